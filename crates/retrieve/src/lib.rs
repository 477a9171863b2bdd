//! The retriever of Allen and Frisch, *What's in a Semantic Network?*: the part of the matcher that has the meaning
//! of `type` and `subtype` built in.

pub mod axioms;
mod hierarchy;

use semnet_network::{Found, Goal, Network, ProofId, Sign, Stop, Term, Trace, Workspace};

use crate::hierarchy::Hierarchy;

#[derive(Clone, Debug)]
pub enum Step {
    /// An axiom was applied. The proof's last node says which, and to what.
    Applied(ProofId),
}

/// The retriever's state during one run.
#[derive(Default)]
pub struct Retriever {
    hierarchy: Hierarchy,
}

impl Retriever {
    /// Finds the instances of `goal` that follow from the base by the axioms.
    pub fn retrieve<S: From<Step>>(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        let facts = &workspace.base.network.facts;
        match (goal.sign, &goal.slots[..]) {
            (Sign::Positive, &[Some(Term::SUBTYPE), below, above]) => {
                hierarchy::subtypes(below, above, workspace, trace, found)
            }
            (Sign::Positive, &[Some(Term::TYPE), individual, class]) => {
                self.hierarchy.types(individual, class, workspace, trace, found)
            }
            (Sign::Positive, &[Some(Term::EQUAL), a, b]) => {
                let nodes = || facts.iter().flat_map(|(fact, _)| fact.arguments()).copied().collect();
                let candidates: Vec<Term> = a.or(b).map_or_else(nodes, |term| vec![term]);
                for term in candidates.into_iter().filter(|&term| b.is_none_or(|b| b == term)) {
                    let same = [Term::EQUAL, term, term];
                    found.push(&same, axioms::apply(&axioms::IDENTITY, &same, &[], workspace, trace)?);
                }
                found.extend(facts.matching(goal));
                Ok(())
            }
            (_, &[None, ref arguments @ ..]) => {
                found.extend(facts.matching(goal).filter(|(fact, _)| !fact.relation().is_built_in_relation()));
                for relation in [Term::TYPE, Term::SUBTYPE].into_iter().filter(|_| arguments.len() == 2) {
                    let goal = Goal::new(goal.sign, [Some(relation), arguments[0], arguments[1]]);
                    self.retrieve(&goal, workspace, trace, found)?;
                }
                Ok(())
            }
            _ => {
                found.extend(facts.matching(goal));
                Ok(())
            }
        }
    }
}

/// What else the retriever looks at to answer goals like `topic`. Stratification follows these.
pub fn consults(topic: &Goal, network: &Network) -> Vec<Goal> {
    let (Sign::Positive, &[Some(Term::TYPE), _, class]) = (topic.sign, &topic.slots[..]) else { return Vec::new() };
    let below = Goal::arc(Term::SUBTYPE, None, class);
    let subtypes = network.facts.matching(&below).map(|(fact, _)| Goal::arc(Term::TYPE, None, Some(fact.terms[1])));
    subtypes.chain([Goal::arc(Term::SUBTYPE, None, None)]).collect()
}

/// Whether the retriever could find an instance of this negative goal. A `false` saves looking for a refutation.
pub fn may_refute(goal: &Goal, network: &Network) -> bool {
    network.facts.relations().any(|key| goal.admits(key))
}
