//! The running process graph.

mod agenda;
mod chain;
mod compatibility;
mod echo;
mod index;
mod infer;
mod join;
mod link;
mod listing;
mod modes;
mod pairs;
mod settle;
mod table;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Budget, Found, LiteralBuf, Network, ProofId, Stop, Term, Trace, Workspace};
use semnet_retrieve::{Retriever, Stage};
use semnet_syntax::Name;

use self::agenda::{Agenda, Work};
use self::chain::{Chain, Quota};
use self::infer::Infer;
use self::listing::witnesses;
use self::modes::Setting;
use self::settle::Unsettled;
pub(crate) use self::table::Table;
use crate::matcher::Matcher;
use crate::program::{Depth, Family};
use crate::{
    Ask, Clause, ClauseId, Contradictions, Graph, Mode, ProcessId, ProcessKind, Program, Run, Step, Template, Var,
};

/// When a `fail` succeeds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fail {
    WhenUnprovable,
    /// This gives all that the rules could conclude, and more. Stratification uses it to see what a variable can be.
    Always,
    /// This gives only what no further fact could undo.
    Never,
}

/// What a query has found so far, where that is more than the answers of the run at hand.
#[derive(Default)]
struct Outcome {
    answers: Table,
    assumptions: Vec<Vec<LiteralBuf>>,
    refutation: Option<ProofId>,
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
    setting: Setting,
    outcome: Outcome,
    /// How deep a cyclic rule's witnesses are made, and those that got none of their own for that reason.
    witness_depth: Depth,
    last_witnesses: FxHashSet<Term>,
}

/// The steps after which a busy graph first stops to settle what is waiting for it to be quiet.
const FIRST_SLICE: u64 = 1 << 12;

impl<'k> Engine<'k> {
    pub(crate) fn new(program: &'k Program, network: &'k Network, budget: Budget, fail: Fail) -> Self {
        let workspace = Workspace::new(network);
        Self {
            program,
            shared: Shared { workspace, trace: Trace::new(budget), graph: Graph::default(), agenda: Agenda::default() },
            matcher: Matcher::new(&program.specialists, Retriever::default()),
            found: Found::default(),
            fail,
            infers: Vec::new(),
            chains: Vec::new(),
            infers_of: FxHashMap::default(),
            chains_of: FxHashMap::default(),
            queries: Vec::new(),
            unsettled: Unsettled::default(),
            setting: Setting::default(),
            outcome: Outcome::default(),
            witness_depth: Depth::default(),
            last_witnesses: FxHashSet::default(),
        }
    }

    pub(crate) fn run(mut self, ask: &Ask) -> Run<'k> {
        (self.setting.context, self.witness_depth) = (ask.context, self.program.witness_depth(ask));
        if self.program.features.has(Name::DEFINED_BY_ROLES) {
            let rules = self.program.clauses().filter(|(_, clause)| clause.statement.is_some());
            let slots = rules.flat_map(|(_, clause)| &clause.antecedents).flat_map(|it| &it.pattern.slots);
            self.setting.terms = slots.filter_map(Template::as_term).chain(ask.terms.iter().copied()).collect();
        }
        let stop = self.ask(ask).err().unwrap_or(Stop::Complete);
        let ended_early = stop == Stop::Complete && ask.mode == Mode::Provability && self.open_queries().is_empty();
        self.count_answers();
        let Outcome { mut answers, mut assumptions, refutation } = self.outcome;
        if let Some(limit) = ask.limits.limit.filter(|&limit| limit < answers.len() as u64) {
            let all = std::mem::replace(&mut answers, Table::new(ask.variables.len()));
            (0..limit as usize).map(|at| all.get(at)).for_each(|(row, proof)| _ = answers.collect(row, proof));
            assumptions.truncate(answers.len());
        }
        let Shared { workspace, trace, graph, .. } = self.shared;
        Run {
            witnesses: Rc::new(witnesses(&answers, &workspace.terms)),
            program: self.program,
            workspace,
            trace,
            graph,
            variables: ask.variables.clone(),
            stop,
            ended_early,
            refutation,
            assumptions,
            has_unmade_witnesses: !self.last_witnesses.is_empty(),
            answers,
            undecided: Table::default(),
            reached: Default::default(),
        }
    }

    pub(crate) fn survey_contradictions(mut self) -> Contradictions<'k> {
        let (mut all, mut found) = (modes::Contradictions::default(), Vec::new());
        for context in [None].into_iter().chain(self.program.contexts().map(Some)) {
            self.setting.context = context;
            self.clear();
            let (known, ending) = (all.len(), self.find_contradictions(&[], &mut all));
            found.extend(all[known..].iter().map(|(fact, &proof)| (context, fact.clone(), proof)));
            if ending.is_err() {
                break;
            }
        }
        Contradictions { workspace: self.shared.workspace, found }
    }

    fn ask(&mut self, ask: &Ask) -> Result<(), Stop> {
        ask.generalisations.iter().try_for_each(|generalisation| self.generalise(generalisation))?;
        match ask.mode {
            Mode::Consistency => return self.check_consistency(ask),
            _ if ask.is_one_run() => self.clear(),
            _ => self.begin(Stage::AsItIs, &ask.supposed)?,
        }
        if ask.mode == Mode::Compatibility {
            return self.find_compatible(ask);
        }
        let quota = match ask.limits.limit {
            _ if ask.variables.is_empty() => Quota::One,
            Some(limit) => Quota::AtMost(limit),
            None => Quota::All,
        };
        let ending = self.answer(&ask.proof, ask.refutation.as_ref(), quota);
        self.outcome.refutation = self.refutation();
        self.outcome.answers = self.take_answers();
        ending
    }

    /// Writes into the graph how many answers each data collector has had.
    fn count_answers(&mut self) {
        let collectors =
            self.infers.iter().map(|it| (it.id, &it.answers)).chain(self.chains.iter().map(|it| (it.id, &it.answers)));
        for (id, answers) in collectors {
            let count = &mut self.shared.graph.processes[id.0].answers;
            *count = answers.len().max(*count);
        }
    }

    fn refutation(&self) -> Option<ProofId> {
        self.chains[*self.queries.get(1)?].answers.proof(0)
    }

    /// The listed answers to the latest query.
    fn take_answers(&mut self) -> Table {
        let Some(&query) = self.queries.first() else { return Table::default() };
        let chain = &mut self.chains[query];
        let answers = std::mem::replace(&mut chain.answers, Table::new(chain.columns.len()));
        self.shared.graph.processes[chain.id.0].answers = answers.len();
        // The run may go on with another query, in which this one has no part.
        for link in chain.stages.iter().filter_map(|stage| stage.link.as_ref()) {
            self.infers[link.infer].bosses.retain(|boss| boss.chain != query);
        }
        self.listed(&answers).unwrap_or(answers)
    }

    /// Puts a query and its refutation, and runs until they have what they want.
    fn answer(&mut self, proof: &Rc<Clause>, refutation: Option<&Rc<Clause>>, quota: Quota) -> Result<(), Stop> {
        // Where some answers may not be listed, they cannot be counted as they come.
        let may_hide = self.program.features.has_equality() || !self.program.witnesses.is_empty();
        let (quota, limit) = match quota {
            Quota::AtMost(limit) if may_hide => (Quota::All, Some(limit)),
            _ => (quota, None),
        };
        self.queries.clear();
        self.put(proof, false, quota)?;
        refutation.map_or(Ok(()), |refutation| self.put(refutation, true, Quota::One))?;
        self.run_queries(limit)?;
        self.check_limit(limit)
    }

    fn check_limit(&self, limit: Option<u64>) -> Result<(), Stop> {
        let Some(limit) = limit else { return Ok(()) };
        let answers = &self.chains[self.queries[0]].answers;
        let count = self.listed(answers).map_or(answers.len(), |listed| listed.len());
        if count as u64 >= limit { Err(Stop::AnswerLimit) } else { Ok(()) }
    }

    fn run_queries(&mut self, limit: Option<u64>) -> Result<(), Stop> {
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
                Ok(false) => {
                    self.check_limit(limit)?;
                    slice = slice.saturating_mul(2);
                }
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
            .filter(|query| {
                query.quota != Some(Quota::One) || query.answers.len().max(self.shared.graph[query.id].answers) == 0
            })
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
