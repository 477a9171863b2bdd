//! The running process graph.

mod agenda;
mod chain;
mod infer;
mod join;
mod link;
mod settle;
mod table;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_network::{Budget, Found, Network, Stop, Trace, Workspace};

use self::agenda::{Agenda, Work};
use self::chain::{Chain, Quota};
use self::infer::Infer;
use self::settle::Unsettled;
pub(crate) use self::table::Collection;
use crate::matcher::Matcher;
use crate::program::Family;
use crate::{Ask, Clause, ClauseId, Graph, ProcessId, ProcessKind, Program, Run, Step, Template, Var};

/// When a `fail` succeeds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fail {
    WhenUnprovable,
    /// This gives all that the rules could conclude, and more. Stratification uses it to see what a variable can be.
    Always,
}

/// What every process works with.
struct Shared<'k> {
    workspace: Workspace<'k>,
    trace: Trace<Step>,
    graph: Graph,
    agenda: Agenda,
}

pub(crate) struct Engine<'k> {
    program: &'k Program,
    shared: Shared<'k>,
    matcher: Matcher,
    found: Found,
    fail: Fail,
    infers: Vec<Infer>,
    chains: Vec<Chain>,
    /// The live INFERs, by family and by whether they work for the matcher.
    infers_of: FxHashMap<(Family, bool), Vec<usize>>,
    /// The latest CHAIN for each rule, target binding and set of given variables.
    chains_of: FxHashMap<(ClauseId, Vec<Template>, Vec<Var>), usize>,
    /// The query's own chains: its proof, then its refutation.
    queries: Vec<usize>,
    unsettled: Unsettled,
}

/// The steps after which a busy graph first stops to settle what is waiting for it to be quiet.
const FIRST_SLICE: u64 = 1 << 12;

impl<'k> Engine<'k> {
    pub(crate) fn new(program: &'k Program, network: &'k Network, budget: Budget, fail: Fail) -> Self {
        let mut workspace = Workspace::new(network);
        program.clauses().for_each(|(_, clause)| workspace.base.declare_derivable(&clause.consequent.goal()));
        Self {
            program,
            shared: Shared { workspace, trace: Trace::new(budget), graph: Graph::default(), agenda: Agenda::default() },
            matcher: Matcher::new(&program.specialists, semnet_retrieve::Retriever::default()),
            found: Found::default(),
            fail,
            infers: Vec::new(),
            chains: Vec::new(),
            infers_of: FxHashMap::default(),
            chains_of: FxHashMap::default(),
            queries: Vec::new(),
            unsettled: Unsettled::default(),
        }
    }

    pub(crate) fn run(mut self, ask: &Ask) -> Run<'k> {
        let stop = self.answer(ask).err().unwrap_or(Stop::Complete);
        let ended_early = stop == Stop::Complete && self.open_queries().is_empty();
        let collectors =
            self.infers.iter().map(|it| (it.id, &it.answers)).chain(self.chains.iter().map(|it| (it.id, &it.answers)));
        collectors.for_each(|(id, answers)| self.shared.graph.processes[id.0].answers = answers.len());

        let mut results = self.queries.iter().map(|&query| std::mem::take(&mut self.chains[query].answers));
        let answers = results.next().unwrap_or_default();
        let refutation = results.next().and_then(|refutations| refutations.proofs.first().copied());
        let Shared { workspace, trace, graph, .. } = self.shared;
        let variables = ask.variables.clone();
        Run { program: self.program, workspace, trace, graph, variables, stop, ended_early, refutation, answers }
    }

    fn answer(&mut self, ask: &Ask) -> Result<(), Stop> {
        let quota = match ask.limits.limit {
            _ if ask.variables.is_empty() => Quota::One,
            Some(limit) => Quota::AtMost(limit),
            None => Quota::All,
        };
        self.put(&ask.proof, false, quota)?;
        if let Some(refutation) = &ask.refutation {
            self.put(refutation, true, Quota::One)?;
        }
        let mut slice = FIRST_SLICE;
        loop {
            let open = self.open_queries();
            if open.is_empty() {
                return Ok(());
            }
            if open.len() < self.queries.len() || !self.shared.agenda.attends_all() {
                self.attend(&open);
            }
            let until = self.shared.trace.count() + slice;
            match self
                .work(&open, until)
                .and_then(|is_done| if is_done { Ok(true) } else { self.hurry(slice).map(|()| false) })
            {
                Ok(true) => return Ok(()),
                Ok(false) => slice = slice.saturating_mul(2),
                // A query has the answer that it wanted. Only its own stage was interrupted, so the other can go on.
                Err(Stop::Complete) => {}
                Err(stop) => return Err(stop),
            }
        }
    }

    fn put(&mut self, clause: &Rc<Clause>, refutes: bool, quota: Quota) -> Result<(), Stop> {
        let kind = ProcessKind::Query { clause: clause.clone(), refutes };
        let query = self.shared.graph.add(kind, clause.variables.clone(), None);
        let (at, target) = (self.chains.len(), (0..clause.variables.len()).map(Template::Variable).collect::<Vec<_>>());
        let mut chain = Chain::new((at, query), clause, &target, &[], self.program, &mut self.shared);
        chain.quota = Some(quota);
        self.chains.push(chain);
        self.queries.push(at);
        self.shared.trace.step(|| Step::Start { query })?;
        self.chains[at].begin(&mut self.shared).or_else(|stop| if stop == Stop::Complete { Ok(()) } else { Err(stop) })
    }

    fn open_queries(&self) -> Vec<ProcessId> {
        let queries = self.queries.iter().map(|&query| &self.chains[query]);
        queries
            .filter(|query| query.quota != Some(Quota::One) || query.answers.len() == 0)
            .map(|query| query.id)
            .collect()
    }

    /// Lets only what serves `roots` run, and says whether any of it has work.
    fn attend(&mut self, roots: &[ProcessId]) -> bool {
        let graph = &self.shared.graph;
        self.shared.agenda.attend(graph.serving(roots.iter().map(|&root| graph.current(root))))
    }

    /// Runs what serves `roots` to its fixed point, or gives `false` if that is not reached by step `until`.
    fn work(&mut self, roots: &[ProcessId], until: u64) -> Result<bool, Stop> {
        while self.shared.trace.count() < until {
            match self.shared.agenda.next() {
                Some((process, _)) if self.shared.graph[process].is_eliminated => {}
                Some((_, Work::Infer(infer))) => self.take_questions(infer)?,
                Some((_, Work::Stage(chain, stage))) => self.advance(chain, stage)?,
                None if !self.shared.agenda.attends_all() && self.attend(roots) => {}
                None if self.rematch()? || self.decide_lowest()? => {}
                None => return Ok(true),
            }
        }
        Ok(false)
    }
}
