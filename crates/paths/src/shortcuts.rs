//! Where a rule need not be used inside itself.
//!
//! Taken to the letter, `ISA ← ISA*` starts a search at every node that a search reaches, and so takes cubic time.
//! But a chain of virtual `ISA` arcs is a chain of the arcs that made them. Leaving the rule out there changes neither
//! the ends of a path nor its length.

use std::rc::Rc;

use semnet_network::Term;

use crate::path::{Operator, Path};
use crate::{Direction, PathRule, PathRules, Place, RuleId};

fn is_closure(path: &Path) -> bool {
    matches!(path.operator, Operator::Star | Operator::Plus)
}

fn alternatives(path: &Rc<Path>) -> &[Rc<Path>] {
    if path.operator == Operator::Or { &path.operands } else { std::slice::from_ref(path) }
}

fn is_twice(path: &Path, label: Term) -> bool {
    path.operator == Operator::Compose && path.operands.len() == 2 && path.operands.iter().all(|it| it.is_arc(label))
}

/// The places where the rule's own arcs add nothing to its defining path, when that is followed in `direction`.
pub(crate) fn idle_places(rule: &PathRule, direction: Direction) -> Vec<Place> {
    let ([(label, _)], path) = (&rule.defined[..], &rule.defining) else { return Vec::new() };
    let own = |paths: &[Rc<Path>]| paths.iter().filter(|it| it.is_arc(*label)).map(|it| it.place).collect();
    let closure = if path.operator == Operator::Irreflexive { &path.operands[0] } else { path };
    if is_closure(closure) {
        // r ← (r ∨ X)*, and r ← (r ∨ r-)*
        let members = alternatives(&closure.operands[0]);
        let unturned = |it: &Rc<Path>| if it.operator == Operator::Converse { &it.operands[0] } else { it }.clone();
        let arcs: Vec<_> = members.iter().map(unturned).collect();
        let is_symmetric = arcs.iter().all(|it| it.is_arc(*label)) && members.iter().any(|it| it.is_arc(*label));
        return own(if is_symmetric { &arcs } else { members });
    }
    match (path.operator, &path.operands[..]) {
        // r ← r/r: the arc that is met second.
        (_, [first, second]) if is_twice(path, *label) => vec![direction.ordered(first, second)[1].place],
        // r ← A*/(r ∨ X)/B*
        (Operator::Compose, [before, core, after]) if is_closure(before) && is_closure(after) => {
            own(alternatives(core))
        }
        (Operator::Compose, [beside, core] | [core, beside]) if is_closure(beside) => own(alternatives(core)),
        _ => Vec::new(),
    }
}

/// A rule that says only that the label is transitive, and so adds nothing inside this closure of it.
pub(crate) fn idle_rule(label: Term, closure: Operator, rules: &PathRules) -> Option<RuleId> {
    rules.defining(label).iter().copied().find(|&id| {
        let PathRule { defined, defining: path, .. } = rules.rule(id);
        let is_absorbed = path.operator == Operator::Plus || path.operator == closure;
        defined.len() == 1 && (is_twice(path, label) || (is_absorbed && path.operands[0].is_arc(label)))
    })
}
