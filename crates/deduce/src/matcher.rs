//! The match routine: everything that an INFER finds without using a rule.

use semnet_network::{Found, Goal, Network, StatementId, Stop, Trace, Workspace};
use semnet_paths::PathRules;
use semnet_retrieve::Retriever;

use crate::Step;

/// A step taken inside the matcher.
#[derive(Clone, Debug)]
pub enum MatchStep {
    Retriever(semnet_retrieve::Step),
}

impl From<semnet_retrieve::Step> for Step {
    fn from(step: semnet_retrieve::Step) -> Self {
        Step::Matcher(MatchStep::Retriever(step))
    }
}

/// Something else that the matcher looks at when it answers goals of some topic.
pub(crate) struct Consulted {
    pub topic: Goal,
    /// Whether it looks only at stated and rule-derived facts of the topic, and not at all that it could match.
    pub base_only: bool,
    /// Set where more facts of the topic can mean fewer answers: the operator that makes it so.
    pub negated_by: Option<&'static str>,
    /// The definition that says to look, if one does.
    pub statement: Option<StatementId>,
}

/// What the matcher knows before any run.
#[derive(Debug)]
pub(crate) struct Specialists {
    _paths: PathRules,
}

impl Specialists {
    pub(crate) fn new(paths: PathRules) -> Self {
        Self { _paths: paths }
    }

    /// A topic is a goal with only its relation, the type of a `type` and the path of a `path` filled in.
    pub(crate) fn consults(&self, topic: &Goal, network: &Network) -> Vec<Consulted> {
        let plain = |topic| Consulted { topic, base_only: false, negated_by: None, statement: None };
        semnet_retrieve::consults(topic, network).into_iter().map(plain).collect()
    }

    /// The topics that definitions add to, so that each is checked for cycles whether or not a rule asks about it.
    pub(crate) fn defined(&self) -> Vec<Goal> {
        Vec::new()
    }

    /// Drops a definition that is part of a cycle without a meaning.
    pub(crate) fn withdraw(&mut self, _statement: StatementId) {}
}

/// The matcher's state during one run.
pub(crate) struct Matcher {
    pub retriever: Retriever,
}

impl Matcher {
    pub(crate) fn new(_specialists: &Specialists, retriever: Retriever) -> Self {
        Self { retriever }
    }

    /// Finds the instances of `goal`. It may find other literals of the same arity too.
    pub(crate) fn find(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<Step>,
        found: &mut Found,
    ) -> Result<Certainty, Stop> {
        self.retriever.retrieve(goal, workspace, trace, found)?;
        Ok(Certainty { relies_on_absence: false })
    }
}

pub(crate) struct Certainty {
    /// Whether a lemma that is still to come could take an answer away. If so, the answers are used only once
    /// everything that the matcher wanted has been derived.
    pub relies_on_absence: bool,
}
