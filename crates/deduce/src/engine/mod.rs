//! The running process graph.

mod absence;
mod agenda;
mod chain;
mod compatibility;
mod consult;
mod doubt;
mod echo;
mod estimate;
mod index;
mod infer;
mod join;
mod link;
mod listing;
mod modes;
mod pairs;
mod residual;
mod settle;
mod table;
mod world;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Budget, Found, LiteralBuf, Network, OrderedMap, ProofId, Reached, Stop, Term, Trace, Workspace};
use semnet_retrieve::Stage;
use semnet_syntax::Name;

use self::absence::Absences;
use self::agenda::{Agenda, Work};
use self::chain::{Chain, Quota};
use self::consult::Consultations;
use self::doubt::Doubt;
use self::estimate::Estimate;
use self::infer::Infer;
use self::listing::witnesses;
use self::residual::Residual;
use self::settle::Unsettled;
pub(crate) use self::table::Table;
use self::world::{HOME, Setting, World, WorldId};
use crate::program::Family;
use crate::{
    Ask, Clause, ClauseId, Contradictions, Graph, Mode, ProcessId, ProcessKind, Program, Run, Step, Template, Var,
};

/// What a query has found so far, over all its runs.
#[derive(Default)]
struct Outcome {
    answers: Table,
    undecided: Table,
    assumptions: Vec<Vec<LiteralBuf>>,
    refutation: Option<ProofId>,
    reached: Reached,
    has_unmade_witnesses: bool,
    /// For each undecided leaf, an undecided proof of what would block it.
    loops: FxHashMap<ProofId, ProofId>,
    contexts: FxHashMap<ProcessId, Term>,
    /// The contradictions that the knowledge base has anyway in some contexts, once they are needed.
    baseline: OrderedMap<Vec<Term>, FxHashSet<LiteralBuf>>,
}

/// What every process works with.
struct Shared<'k> {
    workspace: Workspace<'k>,
    trace: Trace<Step>,
    graph: Graph,
    agenda: Agenda,
    /// Kept only by an estimate.
    residual: Option<Box<Residual>>,
}

pub(crate) struct Engine<'k> {
    program: &'k Program,
    shared: Shared<'k>,
    setting: Setting,
    /// By context.
    worlds: OrderedMap<Option<Term>, World<'k>>,
    here: WorldId,
    found: Found,
    infers: Vec<Infer>,
    chains: Vec<Chain>,
    /// The live INFERs, by family, by whether they work for the matcher, and by world.
    infers_of: FxHashMap<(Family, bool, WorldId), Vec<usize>>,
    /// The latest CHAIN for each rule, target binding, set of given variables and world.
    chains_of: FxHashMap<(ClauseId, Vec<Template>, Vec<Var>, WorldId), usize>,
    /// The query's own chains: its proof, then its refutation.
    queries: Vec<usize>,
    unsettled: Unsettled,
    consultations: Consultations,
    absences: Absences,
    /// The INFERs whose answers are looked up by goal, each with how many have been copied for that.
    watched: OrderedMap<usize, usize>,
    lasting_doubts: OrderedMap<ProcessId, Doubt>,
    /// Set if this engine is a silent estimate for another.
    estimate: Option<Estimate>,
    estimated_steps: u64,
    outcome: Outcome,
}

/// The steps after which a busy graph first stops to settle what is waiting for it to be quiet.
const FIRST_SLICE: u64 = 1 << 12;

impl<'k> Engine<'k> {
    pub(crate) fn new(program: &'k Program, network: &'k Network, budget: Budget) -> Self {
        let (workspace, trace) = (Workspace::new(network), Trace::new(budget));
        Self {
            program,
            shared: Shared { workspace, trace, graph: Graph::default(), agenda: Agenda::default(), residual: None },
            setting: Setting::default(),
            worlds: OrderedMap::default(),
            here: HOME,
            found: Found::default(),
            infers: Vec::new(),
            chains: Vec::new(),
            infers_of: FxHashMap::default(),
            chains_of: FxHashMap::default(),
            queries: Vec::new(),
            unsettled: Unsettled::default(),
            consultations: Consultations::default(),
            absences: Absences::default(),
            watched: OrderedMap::default(),
            lasting_doubts: OrderedMap::default(),
            estimate: None,
            estimated_steps: 0,
            outcome: Outcome::default(),
        }
    }

    pub(crate) fn run(mut self, ask: &Ask) -> Run<'k> {
        (self.setting.context, self.setting.witness_depth) = (ask.context, self.program.witness_depth(ask));
        if self.program.features.has(Name::DEFINED_BY_ROLES) {
            let rules = self.program.clauses().filter(|(_, clause)| clause.statement.is_some());
            let slots = rules.flat_map(|(_, clause)| &clause.antecedents).flat_map(|it| &it.pattern.slots);
            self.setting.terms = slots.filter_map(Template::as_term).chain(ask.terms.iter().copied()).collect();
        }
        let stop = self.ask(ask).err().unwrap_or(Stop::Complete);
        let ended_early = stop == Stop::Complete && ask.mode == Mode::Provability && self.open_queries().is_empty();
        self.count_answers();
        self.enter(HOME);
        let Outcome { mut answers, mut assumptions, refutation, undecided, reached, loops, contexts, .. } =
            self.outcome;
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
            has_unmade_witnesses: self.outcome.has_unmade_witnesses,
            answers,
            undecided,
            reached,
            loops,
            contexts,
        }
    }

    pub(crate) fn survey_contradictions(mut self) -> Contradictions<'k> {
        self.setting.is_brief = true;
        let (mut all, mut found) = (modes::Contradictions::default(), Vec::new());
        for context in [None].into_iter().chain(self.program.contexts().map(Some)) {
            self.setting.context = context;
            self.clear(&[]);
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
            _ if ask.is_one_run() => self.clear(&[]),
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
        self.answer_query(ask, quota)
    }

    /// Makes the outcome that of the query in the run at hand, even if the budget runs out.
    fn answer_query(&mut self, ask: &Ask, quota: Quota) -> Result<(), Stop> {
        let ending = self.answer(&ask.proof, ask.refutation.as_ref(), quota).and_then(|()| self.possible());
        self.outcome.refutation = self.refutation();
        self.outcome.answers = self.take_answers();
        let possible = ending?;
        (self.outcome.undecided, self.outcome.reached) = (possible.rows, possible.reached);
        Ok(())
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
                .and_then(|is_done| if is_done { Ok(true) } else { self.run_subgoals(slice).map(|()| false) })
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
        let mut chain = Chain::new((at, query, HOME), clause, &target, &[], self.program, &mut self.shared);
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
                None if self.release()? => {}
                None if !self.shared.agenda.attends_all() && self.attend(roots) => {}
                None if self.reread(false)? || self.decide()? => {}
                None => return Ok(true),
            }
        }
        Ok(false)
    }
}
