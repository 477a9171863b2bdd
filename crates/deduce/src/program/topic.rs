//! Topics: the units between which rules make dependencies. Each relation is one, and so is each type and each path.

use semnet_network::{Goal, Term};

/// The slot, besides the relation, that tells this relation's topics apart.
pub(crate) fn subject_slot(relation: Option<Term>, slots: usize) -> Option<usize> {
    match (relation?, slots) {
        (Term::TYPE, 3) => Some(2),
        (Term::PATH, 4) => Some(1),
        _ => None,
    }
}

pub(crate) fn topic(goal: &Goal) -> Goal {
    let subject = subject_slot(goal.relation(), goal.slots.len());
    Goal::new(
        goal.sign,
        goal.slots.iter().enumerate().map(|(at, slot)| slot.filter(|_| at == 0 || Some(at) == subject)),
    )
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
