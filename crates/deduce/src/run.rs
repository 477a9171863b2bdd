//! What a run leaves: its answers, their proofs, its process graph and the steps that were kept.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_network::{LiteralBuf, OrderedSet, Printer, Proof, ProofId, Reached, Reason, Stop, Term, Trace, Workspace};
use semnet_syntax::Variable;

use crate::engine::Table;
use crate::inferences::UNDECIDED;
use crate::{Describer, Graph, ProcessId, Program, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes,
    No,
    Conflict,
    /// Neither proved nor refuted, which is not to say false.
    Unknown,
}

pub struct Run<'k> {
    pub program: &'k Program,
    pub workspace: Workspace<'k>,
    pub trace: Trace<Step>,
    pub graph: Graph,
    pub variables: Vec<Variable>,
    pub stop: Stop,
    /// Whether the run ended because it had the answer it wanted, and not at the fixed point.
    pub ended_early: bool,
    pub refutation: Option<ProofId>,
    /// In compatibility mode, the equalities and inequalities that each answer assumes.
    pub assumptions: Vec<Vec<LiteralBuf>>,
    /// Whether a cyclic `exists` had witnesses beyond those that the question could reach, which were not made.
    pub has_unmade_witnesses: bool,
    /// The witnesses, in the order of their numbers. A replay takes those of the whole run, so that none changes.
    pub witnesses: Rc<OrderedSet<Term>>,
    pub(crate) answers: Table,
    pub(crate) undecided: Table,
    pub(crate) reached: Reached,
    pub(crate) loops: FxHashMap<ProofId, ProofId>,
    pub(crate) contexts: FxHashMap<ProcessId, Term>,
}

/// What a knowledge base both proves and refutes, as far as a budget allows.
pub struct Contradictions<'k> {
    pub workspace: Workspace<'k>,
    /// The context, if it takes one to show it; the fact; and a proof whose two roots prove and refute it.
    pub found: Vec<(Option<Term>, LiteralBuf, ProofId)>,
}

impl Run<'_> {
    /// Each answer's terms, in the order of `variables`, and its proof.
    pub fn answers(&self) -> impl ExactSizeIterator<Item = (&[Term], ProofId)> {
        (0..self.answers.len()).map(|at| self.answers.get(at))
    }

    /// The rows that are neither true nor false, each with a proof that would hold if its undecided leaves did.
    pub fn undecided(&self) -> impl ExactSizeIterator<Item = (&[Term], ProofId)> {
        (0..self.undecided.len()).map(|at| self.undecided.get(at))
    }

    /// Why an undecided row is: the first undecided leaf of its proof, and an undecided proof of what would block
    /// that leaf. There is no such proof if it is a bound that left the leaf undecided.
    pub fn obstacle(&self, proof: ProofId) -> Option<(ProofId, Option<ProofId>)> {
        let (mut inside, mut at) = (OrderedSet::from_iter([proof]), 0);
        while let Some(&id) = inside.get_index(at) {
            let node = self.workspace.proofs.node(id, self.workspace.base.network);
            if node.reason == Reason::BuiltIn(&UNDECIDED) {
                return Some((id, self.loops.get(&id).copied()));
            }
            inside.extend(node.premises);
            at += 1;
        }
        None
    }

    /// The context that a process works in, if that is not the query's own.
    pub fn context_of(&self, process: ProcessId) -> Option<Term> {
        self.contexts.get(&process).copied()
    }

    /// The bounds that may have hidden an answer.
    pub fn reached(&self) -> Reached {
        self.reached
    }

    /// Whether nothing more follows.
    pub fn is_exhaustive(&self) -> bool {
        self.stop == Stop::Complete && self.reached.is_empty()
    }

    pub fn status(&self) -> Status {
        match (self.answers.len() > 0, self.refutation.is_some()) {
            (true, false) => Status::Yes,
            (false, true) => Status::No,
            (true, true) => Status::Conflict,
            (false, false) => Status::Unknown,
        }
    }

    pub fn proof(&self, root: ProofId) -> Proof {
        self.workspace.proofs.extract(root, self.workspace.base.network)
    }

    pub fn printer(&self) -> Printer<'_> {
        self.workspace.printer().numbering(self.witnesses.clone())
    }

    pub fn describer(&self) -> Describer<'_> {
        Describer { printer: self.printer(), program: self.program }
    }
}
