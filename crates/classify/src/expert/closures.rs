//! The recursive path rules whose arcs are too many to read. Finding them all would itself be the cost to avoid, so
//! they are counted along the stated facts.

use rustc_hash::FxHashMap;
use semnet_network::{Bound, Goal, Network, OrderedMap, OrderedSet, StatementId, Term};
use semnet_syntax::{Expr, Form, Name, Sentence};

/// A relation, and whether it is followed backwards.
type Step = (Name, bool);

/// The relations that `path_rules` define by repeating steps, and that have more arcs than [`Bound::PathArcs`].
pub(super) fn too_large(network: &Network, path_rules: &[(StatementId, Sentence)]) -> OrderedSet<Name> {
    let (mut sources, mut recursive) = (FxHashMap::<Name, Vec<Step>>::default(), OrderedSet::default());
    for mut rule in network.rules().map(|it| it.1).chain(path_rules.iter().map(|it| &it.1)) {
        while let Form::Forall(_, body) = &rule.form {
            rule = body;
        }
        let Form::Implies(given, then) = &rule.form else { continue };
        match (given.as_atom(), then.as_atom()) {
            (Some((Name::PATH, [path, _, _])), Some((label, _))) => {
                let steps = steps(path);
                recursive
                    .extend(steps.iter().any(|it| [label, Name::KPLUS, Name::KSTAR].contains(&it.0)).then_some(label));
                sources.entry(label).or_default().extend(steps);
            }
            (Some((source, [from, _])), Some((label, [start, _]))) => {
                sources.entry(label).or_default().push((source, from != start));
            }
            _ => {}
        }
    }
    recursive.retain(|&label| {
        let (mut steps, mut at) = (OrderedSet::from_iter([(label, false)]), 0);
        while let Some(&(relation, is_backwards)) = steps.get_index(at) {
            steps.extend(sources.get(&relation).into_iter().flatten().map(|it| (it.0, it.1 != is_backwards)));
            at += 1;
        }
        has_large_closure(&steps, network)
    });
    recursive
}

/// The labels and the operators of a path.
fn steps(path: &Expr) -> Vec<Step> {
    let (mut steps, mut pending) = (Vec::new(), vec![(path, false)]);
    while let Some((part, is_backwards)) = pending.pop() {
        let Some((name, operands)) = part.as_name().map(|it| (it, &[][..])).or(part.as_apply()) else { continue };
        steps.push((name, is_backwards));
        pending.extend(operands.iter().map(|it| (it, is_backwards != (name == Name::CONVERSE))));
    }
    steps
}

fn has_large_closure(steps: &OrderedSet<Step>, network: &Network) -> bool {
    let mut next = OrderedMap::<Term, OrderedSet<Term>>::default();
    for &(relation, is_backwards) in steps {
        for (fact, _) in network.facts.matching(&Goal::arc(relation.into(), None, None)) {
            let [from, to] = [is_backwards, !is_backwards].map(|it| fact.terms[1 + usize::from(it)]);
            next.entry(from).or_default().insert(to);
        }
    }
    let mut room = network.bounds.count(Bound::PathArcs);
    next.values().any(|first| {
        let (mut reached, mut at) = (first.clone(), 0);
        while let Some(node) = reached.get_index(at).filter(|_| reached.len() <= room) {
            reached.extend(next.get(node).into_iter().flatten());
            at += 1;
        }
        room.checked_sub(reached.len()).map(|left| room = left).is_none()
    })
}
