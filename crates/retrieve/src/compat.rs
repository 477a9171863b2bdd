//! Items of the last release that nothing here uses: the process graph finds dependencies as it runs.
#![allow(deprecated)]

use semnet_network::{Goal, Network, Sign, Term};
use semnet_syntax::Name;

use crate::Features;

fn any(sign: Sign, relation: impl Into<Term>, arity: usize) -> Goal {
    Goal::new(sign, [Some(relation.into())].into_iter().chain((0..arity).map(|_| None)))
}

/// The topics that answers to `topic` are made from.
#[deprecated(note = "the process graph finds dependencies as it runs")]
pub fn consults(topic: &Goal, network: &Network) -> Vec<Goal> {
    if let Some((_, fact)) = topic.in_context().filter(|_| topic.relation() == Some(Term::WITHIN)) {
        let inner = consults(&fact, network).into_iter().map(|goal| goal.placed(Term::WITHIN, None));
        return inner.chain([fact.placed(Term::IN_CONTEXT, None), any(Sign::Positive, Name::SUBCONTEXT, 2)]).collect();
    }
    let is_written = |name: Name| network.names.uses(name) > 0;
    match (topic.sign, &topic.slots[..]) {
        (Sign::Positive, &[Some(Term::TYPE), _, class]) => {
            let mut topics = vec![any(Sign::Positive, Name::SUBTYPE, 2)];
            topics.extend(is_written(Name::DTYPE).then(|| any(Sign::Positive, Name::DTYPE, 2)));
            for link in [Name::SUBTYPE, Name::DSUBTYPE] {
                let below = Goal::arc(link.into(), None, class);
                let subtypes = network.facts.matching(&below).map(|(fact, _)| fact.terms[1]);
                topics.extend(subtypes.map(|subtype| Goal::arc(Term::TYPE, None, Some(subtype))));
            }
            topics
        }
        (Sign::Positive, &[Some(Term::SUBTYPE), _, _]) => vec![any(Sign::Positive, Name::DSUBTYPE, 2)],
        (Sign::Positive, &[label, _, _])
            if is_written(Name::ROLE) && !label.is_some_and(Term::is_built_in_relation) =>
        {
            vec![Goal::positive([Some(Term::ROLE), None, label, None])]
        }
        _ => Vec::new(),
    }
}

impl Features {
    /// The topics that may also bear on `topic`, such as those that make names equal.
    #[deprecated(note = "the process graph finds dependencies as it runs")]
    pub fn may_consult(&self, topic: &Goal, network: &Network) -> Vec<Goal> {
        if let Some((_, fact)) = topic.in_context() {
            let inner = self.may_consult(&fact, network).into_iter().filter(|goal| goal.in_context().is_none());
            let is_asked = topic.relation() == Some(Term::WITHIN);
            return inner.filter(|_| is_asked).map(|goal| goal.placed(Term::WITHIN, None)).collect();
        }
        let (positive, mut topics) = (Sign::Positive, Vec::new());
        if self.has(Name::IN_CONTEXT) && topic.sign != Sign::Auxiliary {
            topics.extend([topic.placed(Term::IN_CONTEXT, None), any(positive, Name::SUBCONTEXT, 2)]);
        }
        if self.has_equality() {
            topics.push(any(positive, Name::EQUAL, 2));
        }
        match (topic.sign, topic.relation().and_then(Term::as_name)) {
            (Sign::Positive, Some(Name::EQUAL)) => {
                topics.push(any(positive, Name::ROLE, 3));
                for arity in self.arities(Name::DEFINED_BY_ROLES) {
                    let definitions = any(positive, Name::DEFINED_BY_ROLES, arity);
                    let classes = network.facts.matching(&definitions).map(|(fact, _)| fact.terms[1]);
                    topics.extend(classes.map(|class| Goal::arc(Term::TYPE, None, Some(class))));
                }
            }
            (Sign::Positive, Some(Name::TYPE)) => {
                for arity in self.arities(Name::PARTITION) {
                    let partitions = any(positive, Name::PARTITION, arity);
                    let is_about = |types: &[Term]| topic.slots[2].is_none_or(|class| types.contains(&class));
                    let partitions = network.facts.matching(&partitions).map(|(fact, _)| fact.arguments());
                    for &class in partitions.filter(|types| is_about(types)).flatten() {
                        let goal = |sign| Goal::new(sign, [Some(Term::TYPE), None, Some(class)]);
                        topics.extend([goal(positive), goal(Sign::Negative)]);
                    }
                }
            }
            (Sign::Negative, Some(Name::TYPE)) if self.has_disjointness() => topics.push(any(positive, Name::TYPE, 2)),
            (Sign::Negative, Some(Name::EQUAL)) => {
                topics.extend(self.has_disjointness().then(|| any(positive, Name::TYPE, 2)));
                topics.push(any(positive, Name::DTYPE, 2));
            }
            (Sign::Negative, Some(Name::ROLE)) => topics.push(any(Sign::Negative, Name::EQUAL, 2)),
            (sign, Some(Name::HOLDS)) => {
                topics.extend(self.has_connectives.then(|| any(sign.opposite(), Name::HOLDS, 1)));
                topics.push(any(positive, Name::DURING, 2));
            }
            _ => {}
        }
        topics
    }
}
