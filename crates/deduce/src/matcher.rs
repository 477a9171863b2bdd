//! The match routine: everything that an INFER finds without using a rule.

use std::rc::Rc;

use semnet_network::{
    Coverage, Expertise, Found, Goal, LiteralBuf, Specialist, Stop, Term, Terms, Trace, Workspace, World,
};
use semnet_paths::{Follower, PathRules, Retrieve};
use semnet_retrieve::Retriever;
use semnet_syntax::Name;

use crate::{Program, Step};

/// A step taken inside the matcher.
#[derive(Clone, Debug)]
pub enum MatchStep {
    Retriever(semnet_retrieve::Step),
    Path(semnet_paths::Step),
}

impl From<semnet_paths::Step> for Step {
    fn from(step: semnet_paths::Step) -> Self {
        Step::Matcher(MatchStep::Path(step))
    }
}

impl From<semnet_retrieve::Step> for Step {
    fn from(step: semnet_retrieve::Step) -> Self {
        Step::Matcher(MatchStep::Retriever(step))
    }
}

/// What the matcher knows before any run.
#[derive(Debug)]
pub(crate) struct Specialists {
    paths: Rc<PathRules>,
    pub experts: Vec<Rc<dyn Expertise<Step>>>,
    /// The topics that rules conclude and the experts would not know of.
    pub concluded: Vec<Goal>,
    /// The topics that the retriever and paths want of the experts, as they do of the rules.
    pub wanted: Vec<Goal>,
    /// Whether the subtypes among those are only [extras](semnet_network::Use::Extras).
    pub are_subtypes_extra: bool,
}

impl Program {
    /// The rules that the matcher uses by following paths.
    pub fn path_rules(&self) -> &PathRules {
        &self.specialists.paths
    }
}

impl Specialists {
    pub(crate) fn new(paths: PathRules, experts: Vec<Rc<dyn Expertise<Step>>>) -> Self {
        Self { paths: Rc::new(paths), experts, concluded: Vec::new(), wanted: Vec::new(), are_subtypes_extra: false }
    }

    /// The topics that path rules add to.
    pub(crate) fn defined(&self) -> Vec<Goal> {
        self.paths.labels().map(|label| Goal::arc(label, None, None)).collect()
    }

    pub(crate) fn covers(&self, goal: &Goal, supposed: &[LiteralBuf], terms: &Terms) -> bool {
        self.experts.iter().any(|expert| expert.covers(goal, supposed, terms))
    }
}

/// The matcher's state in one world of one run.
pub(crate) struct Matcher {
    pub retriever: Retriever,
    pub follower: Follower,
}

/// The retriever, as the source of the arcs that paths follow.
struct Arcs<'a>(&'a mut Retriever);

impl Retrieve<Step> for Arcs<'_> {
    fn retrieve(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<Step>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        self.0.retrieve(goal, workspace, trace, found)
    }

    fn has_equality(&mut self, workspace: &Workspace<'_>) -> bool {
        self.0.features(workspace).has_equality()
    }

    fn transitive(&self) -> &'static [Name] {
        &[Name::SUBTYPE, Name::SUBCONTEXT, Name::DURING]
    }
}

impl Matcher {
    pub(crate) fn new(specialists: &Specialists, retriever: Retriever) -> Self {
        Self { retriever, follower: Follower::new(specialists.paths.clone()) }
    }

    /// Finds the instances of `goal`. It may find other literals of the same arity too.
    pub(crate) fn answer(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<Step>,
        found: &mut Found,
    ) -> Result<Certainty, Stop> {
        if !self.follower.finds_all(goal) {
            self.retriever.retrieve(goal, workspace, trace, found)?;
        }
        let relies_on_absence = self.follower.find(goal, &mut Arcs(&mut self.retriever), workspace, trace, found)?;
        Ok(Certainty { relies_on_absence, is_distinct: Follower::never_repeats(goal) })
    }
}

/// The matcher, as the source of the facts that an expert works from.
impl Specialist<Step> for Matcher {
    fn find(&mut self, goal: &Goal, world: &mut World<'_, '_, Step>, found: &mut Found) -> Result<Coverage, Stop> {
        let (workspace, trace) = (&mut *world.workspace, &mut *world.trace);
        self.retriever.read(goal, workspace, trace, found)?;
        if goal.relation().is_some_and(|it| it != Term::PATH) && self.follower.finds_all(goal) {
            // An expert keeps what it has read, so nothing that it reads may be taken back.
            self.follower.defer();
            self.follower.find(goal, &mut Arcs(&mut self.retriever), workspace, trace, found)?;
        }
        Ok(trace.take_reached().into())
    }
}

pub(crate) struct Certainty {
    /// Whether a lemma that is still to come could take an answer away. If so, the answers are used only once
    /// everything that the matcher wanted has been derived.
    pub relies_on_absence: bool,
    /// Whether no literal was found twice.
    pub is_distinct: bool,
}
