//! What holds. The search never decides that for itself: it asks the reasoners, and remembers what they said.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_deduce::{Limits, Program, Run};
use semnet_network::{Budget, Goal, Network, Sign, Term};
use semnet_retrieve::Features;

/// How many instances of an open goal are looked at.
const MOST_INSTANCES: u64 = 32;
/// The most symbols in a term that is followed up.
pub const LARGEST_TERM: u32 = 64;
/// The work of one search, in steps. To start a run is worth some, and more if it has many terms to copy.
const WORK: u64 = 3_000_000;
const STEPS_A_RUN: u64 = 100_000;
const WORK_TO_START: u64 = 600;

/// The search has done all the work that it may.
pub struct Spent;

#[derive(Default)]
pub struct Known {
    /// The slots of each instance that can be written down.
    pub instances: Vec<Vec<Term>>,
    /// How many lines the first proof has, if there is one.
    pub weight: Option<usize>,
    /// Whether it is certain that there is none.
    pub is_absent: bool,
}

pub struct Oracle<'k> {
    pub(crate) program: &'k Program,
    /// A copy, which takes the terms that the search makes.
    pub network: Network,
    /// Whether some run ended before it could tell.
    pub was_cut_short: bool,
    pub context: Option<Term>,
    /// Whether any two names could turn out to be one thing.
    pub(crate) has_equality: bool,
    budget: Budget,
    work: u64,
    known: FxHashMap<Goal, Rc<Known>>,
}

impl<'k> Oracle<'k> {
    pub fn new(program: &'k Program, network: &Network, context: Option<Term>, budget: &Budget) -> Self {
        let (network, known) = (network.clone(), FxHashMap::default());
        let budget = Budget { steps: budget.steps.min(STEPS_A_RUN), ..budget.clone() };
        let has_equality = Features::of(&network).has_equality();
        Self { program, network, was_cut_short: false, context, has_equality, budget, work: 0, known }
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Spent> {
        self.work += work;
        if self.work > WORK { Err(Spent) } else { Ok(()) }
    }

    /// Asks for up to `limit` instances of the goal.
    pub fn run(&self, goal: &Goal, limit: u64) -> Run<'_> {
        // No condition asks for a part of a rule in a context, so there is no bridge for one.
        let (context, goal) = match goal.in_context() {
            Some((context @ Some(_), part)) if part.sign == Sign::Auxiliary => (context, part),
            _ => (self.context, goal.clone()),
        };
        let mut ask = self.program.ask_goal(&goal);
        ask.context = context;
        ask.limits = Limits { limit: Some(limit), ..Limits::default() };
        self.program.run(&self.network, &ask, self.budget.clone())
    }

    pub(crate) fn ask(&mut self, goal: &Goal) -> Result<Rc<Known>, Spent> {
        self.spend(10)?;
        if let Some(known) = self.known.get(goal) {
            return Ok(known.clone());
        } else if self.budget.watch.as_ref().is_some_and(|watch| !watch(self.work)) {
            return Err(Spent);
        }
        let run = self.run(goal, MOST_INSTANCES);
        let terms = &run.workspace.terms;
        let written = |term: &Term| (terms.size(*term) <= LARGEST_TERM).then(|| terms.to_expr(*term, usize::MAX));
        let rows: Vec<Vec<_>> = run.answers().filter_map(|(row, _)| row.iter().map(written).collect()).collect();
        let weight = run.answers().next().map(|(_, proof)| run.proof(proof).nodes.len());
        let work = run.trace.count() + WORK_TO_START + terms.iter().len() as u64 / 16;
        let is_exhaustive = run.is_exhaustive();
        let is_absent = weight.is_none() && is_exhaustive && run.undecided().len() == 0;
        drop(run);

        self.was_cut_short |= weight.is_none() && !is_exhaustive;
        let instance = |row: Vec<_>| {
            let mut row = row.iter();
            goal.slots.iter().map(|slot| slot.or_else(|| self.network.terms.ground(row.next()?))).collect()
        };
        let known = Rc::new(Known { instances: rows.into_iter().filter_map(instance).collect(), weight, is_absent });
        self.known.insert(goal.clone(), known.clone());
        self.spend(work).map(|()| known)
    }

    pub(crate) fn holds(&mut self, goal: &Goal) -> Result<bool, Spent> {
        Ok(self.ask(goal)?.weight.is_some())
    }
}
