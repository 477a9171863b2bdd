//! The process graph as plain data: every process that a run made, its registers, and who reports to whom.

use std::rc::Rc;

use semnet_network::OrderedSet;
use semnet_syntax::Variable;

use crate::{Clause, ClauseId, Pattern, Template, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcessId(pub usize);

/// Pairs of a variable and its term. The terms are over the variables of the process that holds the binding.
pub type Binding = Vec<(Variable, Template)>;

#[derive(Clone, Debug)]
pub enum ProcessKind {
    /// The user's question, or its refutation. It works like a CHAIN, and has no boss.
    Query {
        clause: Rc<Clause>,
        refutes: bool,
    },
    /// `given` are the variables whose values come with each question. An INFER that works `for_matcher` finds only
    /// what rules conclude, which the matcher then uses.
    Infer {
        formula: Pattern,
        given: Vec<Var>,
        for_matcher: bool,
    },
    Chain {
        clause: ClauseId,
        target: Binding,
        antecedents: Vec<Pattern>,
        consequent: Pattern,
    },
    Switch {
        source: Binding,
    },
    Filter {
        keeps: Binding,
    },
}

#[derive(Clone, Debug)]
pub struct Process {
    pub kind: ProcessKind,
    pub variables: Rc<[Variable]>,
    /// The process that it was made for, and for which of that one's antecedents or rules.
    pub made_for: Option<(ProcessId, usize)>,
    /// The more general INFER that took over from this one.
    pub successor: Option<ProcessId>,
    pub is_eliminated: bool,
    /// How many answers a data collector holds.
    pub answers: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EdgeKind {
    /// Answers for the boss's antecedent at this position.
    Antecedent(usize),
    /// Answers on their way through a SWITCH, or into a FILTER.
    Relay,
    /// The boss's matcher uses what this INFER derives.
    Lemmas,
}

/// `from` sends its answers to `boss`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: ProcessId,
    pub boss: ProcessId,
    pub kind: EdgeKind,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub processes: Vec<Process>,
    /// Every edge that there has been. One is in use while neither of its ends is eliminated.
    pub edges: OrderedSet<Edge>,
}

impl std::ops::Index<ProcessId> for Graph {
    type Output = Process;

    fn index(&self, id: ProcessId) -> &Process {
        &self.processes[id.0]
    }
}

impl Graph {
    pub(crate) fn add(
        &mut self,
        kind: ProcessKind,
        variables: Rc<[Variable]>,
        made_for: Option<(ProcessId, usize)>,
    ) -> ProcessId {
        self.processes.push(Process { kind, variables, made_for, successor: None, is_eliminated: false, answers: 0 });
        ProcessId(self.processes.len() - 1)
    }

    pub(crate) fn join(&mut self, from: ProcessId, boss: ProcessId, kind: EdgeKind) {
        self.edges.insert(Edge { from, boss, kind });
    }

    pub(crate) fn eliminate(&mut self, id: ProcessId) {
        self.processes[id.0].is_eliminated = true;
    }

    pub fn ids(&self) -> impl Iterator<Item = ProcessId> + use<> {
        (0..self.processes.len()).map(ProcessId)
    }

    pub fn live_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().filter(|edge| !self[edge.from].is_eliminated && !self[edge.boss].is_eliminated)
    }

    /// The INFER that now does this one's work.
    pub fn current(&self, infer: ProcessId) -> ProcessId {
        std::iter::successors(Some(infer), |&it| self[it].successor).last().unwrap_or(infer)
    }

    /// For each process, whether its answers can reach one of `roots`.
    pub fn serving(&self, roots: impl IntoIterator<Item = ProcessId>) -> Vec<bool> {
        let mut below = vec![Vec::new(); self.processes.len()];
        self.live_edges().for_each(|edge| below[edge.boss.0].push(edge.from));
        let (mut serving, mut pending) = (vec![false; self.processes.len()], Vec::from_iter(roots));
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut serving[id.0], true) {
                pending.extend(&below[id.0]);
            }
        }
        serving
    }
}
