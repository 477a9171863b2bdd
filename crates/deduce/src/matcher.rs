//! The match routine: everything that an INFER finds without using a rule.

use std::rc::Rc;

use semnet_network::{Found, Goal, Network, StatementId, Stop, Trace, Workspace};
use semnet_paths::{Dependency, Follower, PathRules, Retrieve};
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
    paths: Rc<PathRules>,
}

impl Program {
    /// The rules that the matcher uses by following paths.
    pub fn path_rules(&self) -> &PathRules {
        &self.specialists.paths
    }
}

impl Specialists {
    pub(crate) fn new(paths: PathRules) -> Self {
        Self { paths: Rc::new(paths) }
    }

    /// A topic is a goal with only its relation, the type of a `type` and the path of a `path` filled in.
    pub(crate) fn consults(&self, topic: &Goal, network: &Network) -> Vec<Consulted> {
        let plain = |topic| Consulted { topic, base_only: false, negated_by: None, statement: None };
        let mut all: Vec<_> = semnet_retrieve::consults(topic, network).into_iter().map(plain).collect();
        for Dependency { label, base_only, negated_by, statement } in self.paths.dependencies(topic, &network.terms) {
            let topic = Goal::positive([label, None, None]);
            // Base arcs include those that the retriever finds.
            let retrieved = if base_only { semnet_retrieve::consults(&topic, network) } else { Vec::new() };
            all.extend(retrieved.into_iter().map(|topic| Consulted { negated_by, statement, ..plain(topic) }));
            all.push(Consulted { topic, base_only, negated_by, statement });
        }
        all
    }

    /// The topics that definitions add to, so that each is checked for cycles whether or not a rule asks about it.
    pub(crate) fn defined(&self) -> Vec<Goal> {
        self.paths.labels().map(|label| Goal::arc(label, None, None)).collect()
    }

    /// Drops a definition that is part of a cycle without a meaning.
    pub(crate) fn withdraw(&mut self, statement: StatementId) {
        Rc::make_mut(&mut self.paths).withdraw(statement);
    }
}

/// The matcher's state during one run.
pub(crate) struct Matcher {
    pub retriever: Retriever,
    follower: Follower,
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
    pub(crate) fn find(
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

pub(crate) struct Certainty {
    /// Whether a lemma that is still to come could take an answer away. If so, the answers are used only once
    /// everything that the matcher wanted has been derived.
    pub relies_on_absence: bool,
    /// Whether no literal was found twice.
    pub is_distinct: bool,
}
