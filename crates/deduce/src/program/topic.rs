//! Topics: the units between which rules make dependencies. Each relation is one, and so is each type, role and path.

use semnet_network::{Goal, Term};
use smallvec::SmallVec;

/// The slots that tell topics apart: the relation, and then the type of a `type`, the role of a `role` or the path of
/// a `path`. For a fact in a context they are the fact's own, after the marker.
pub(crate) fn topical_slots(goal: &Goal) -> SmallVec<[usize; 3]> {
    let start = if goal.relation().is_some_and(Term::is_context_marker) && goal.slots.len() > 2 { 2 } else { 0 };
    let subject = match (goal.slots[start], goal.slots.len() - start) {
        (Some(Term::TYPE), 3) | (Some(Term::ROLE), 4) => Some(start + 2),
        (Some(Term::PATH), 4) => Some(start + 1),
        _ => None,
    };
    (start > 0).then_some(0).into_iter().chain([start]).chain(subject).collect()
}

pub(crate) fn topic(goal: &Goal) -> Goal {
    let topical = topical_slots(goal);
    Goal::new(goal.sign, goal.slots.iter().enumerate().map(|(at, slot)| slot.filter(|_| topical.contains(&at))))
}

/// Whether an antecedent `(?r …)` ranges over this relation.
pub(crate) fn is_in_range(relation: Term) -> bool {
    !relation.is_built_in_relation() || matches!(relation, Term::TYPE | Term::SUBTYPE)
}

/// Whether a consequent of one topic could answer a question of another.
pub(crate) fn could_answer(concluded: &Goal, asked: &Goal) -> bool {
    let relations_meet = match (concluded.relation(), asked.relation()) {
        (None, Some(relation)) => !relation.is_built_in_relation(),
        (Some(relation), None) => is_in_range(relation),
        _ => true,
    };
    let meet = |(a, b): (&Option<Term>, &Option<Term>)| a.is_none() || b.is_none() || a == b;
    relations_meet
        && (concluded.sign, concluded.slots.len()) == (asked.sign, asked.slots.len())
        && concluded.slots.iter().zip(&asked.slots).all(meet)
}
