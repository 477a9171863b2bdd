//! Inheritance: breadth-first walks over `subtype` links, so that each proof is a shortest one.

use rustc_hash::FxHashMap;
use semnet_network::{Found, Goal, OrderedMap, OrderedSet, ProofId, Stop, Term, Trace, Workspace};

use crate::Step;
use crate::axioms::{A1, A2, apply};

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

/// The types one `subtype` link away, each with the link's proof.
fn neighbours(class: Term, direction: Direction, workspace: &Workspace<'_>) -> Vec<(Term, ProofId)> {
    let (goal, far) = match direction {
        Direction::Up => (Goal::arc(Term::SUBTYPE, Some(class), None), 2),
        Direction::Down => (Goal::arc(Term::SUBTYPE, None, Some(class)), 1),
    };
    workspace.base.read(&goal).map(|(link, proof)| (link.terms[far], proof)).collect()
}

/// Extends `reached` over `subtype` links until it holds `target` or all that can be reached.
/// `extend` proves the claim about a new type from the claim about its neighbour and the link between them.
fn walk<'n, S>(
    reached: &mut OrderedMap<Term, ProofId>,
    direction: Direction,
    target: Option<Term>,
    (workspace, trace): (&mut Workspace<'n>, &mut Trace<S>),
    mut extend: impl FnMut(Term, [ProofId; 2], &mut Workspace<'n>, &mut Trace<S>) -> Result<ProofId, Stop>,
) -> Result<(), Stop> {
    let mut at = 0;
    while let Some((&class, &so_far)) = reached.get_index(at) {
        for (next, link) in neighbours(class, direction, workspace) {
            if target.is_some_and(|target| reached.contains_key(&target)) {
                return Ok(());
            } else if !reached.contains_key(&next) {
                let premises = if direction == Direction::Up { [so_far, link] } else { [link, so_far] };
                reached.insert(next, extend(next, premises, workspace, trace)?);
            }
        }
        at += 1;
    }
    Ok(())
}

/// A.1: `(subtype a b) ∧ (subtype b c) → (subtype a c)`. Gives the types beyond `start`, as far as `target`.
fn beyond<S: From<Step>>(
    start: Term,
    direction: Direction,
    target: Option<Term>,
    workspace: &mut Workspace<'_>,
    trace: &mut Trace<S>,
) -> Result<OrderedMap<Term, ProofId>, Stop> {
    let mut reached = neighbours(start, direction, workspace).into_iter().collect();
    walk(&mut reached, direction, target, (workspace, trace), |class, premises, workspace, trace| {
        let (below, above) = if direction == Direction::Up { (start, class) } else { (class, start) };
        apply(&A1, &[Term::SUBTYPE, below, above], &premises, workspace, trace)
    })?;
    Ok(reached)
}

/// The first arguments of the facts that match `goal`, once each.
fn subjects(goal: &Goal, workspace: &Workspace<'_>) -> OrderedSet<Term> {
    workspace.base.read(goal).map(|(fact, _)| fact.terms[1]).collect()
}

pub(crate) fn subtypes<S: From<Step>>(
    below: Option<Term>,
    above: Option<Term>,
    workspace: &mut Workspace<'_>,
    trace: &mut Trace<S>,
    found: &mut Found,
) -> Result<(), Stop> {
    if let (None, Some(above)) = (below, above) {
        for (below, proof) in beyond(above, Direction::Down, None, workspace, trace)? {
            found.push(&[Term::SUBTYPE, below, above], proof);
        }
        return Ok(());
    }
    for below in subjects(&Goal::arc(Term::SUBTYPE, below, None), workspace) {
        for (class, proof) in beyond(below, Direction::Up, above, workspace, trace)? {
            found.push(&[Term::SUBTYPE, below, class], proof);
        }
    }
    Ok(())
}

#[derive(Default)]
pub(crate) struct Hierarchy {
    /// For a type, itself and its subtypes, as far as rules conclude them. Kept while no rule concludes `subtype`.
    concluded_below: FxHashMap<Term, Vec<Term>>,
}

impl Hierarchy {
    /// A.2: `(type o a) ∧ (subtype a b) → (type o b)`.
    pub(crate) fn types<S: From<Step>>(
        &mut self,
        individual: Option<Term>,
        class: Option<Term>,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        match (individual, class) {
            (None, Some(class)) => return members(class, workspace, trace, found),
            (Some(_), Some(class)) => self.want_below(individual, class, workspace),
            (_, None) => workspace.base.want(&Goal::arc(Term::TYPE, individual, None)),
        }
        let direct = Goal::arc(Term::TYPE, individual, None);
        let mut known = OrderedMap::<Term, OrderedMap<Term, ProofId>>::default();
        for (fact, proof) in workspace.base.peek(&direct) {
            known.entry(fact.terms[1]).or_default().insert(fact.terms[2], proof);
        }
        for (individual, mut reached) in known {
            walk(&mut reached, Direction::Up, class, (workspace, trace), |above, premises, workspace, trace| {
                apply(&A2, &[Term::TYPE, individual, above], &premises, workspace, trace)
            })?;
            reached.into_iter().for_each(|(class, proof)| found.push(&[Term::TYPE, individual, class], proof));
        }
        Ok(())
    }

    /// Wants only the types that could make `individual` a `class`, so that unrelated rules are left alone.
    fn want_below(&mut self, individual: Option<Term>, class: Term, workspace: &Workspace<'_>) {
        let base = &workspace.base;
        if !base.is_derivable(&Goal::arc(Term::TYPE, None, None)) {
            return;
        }
        if base.is_derivable(&Goal::arc(Term::SUBTYPE, None, None)) {
            self.concluded_below.remove(&class);
        }
        let concluded = self.concluded_below.entry(class).or_insert_with(|| {
            let (mut below, mut at) = (OrderedSet::from_iter([class]), 0);
            while let Some(&next) = below.get_index(at) {
                below.extend(neighbours(next, Direction::Down, workspace).into_iter().map(|(class, _)| class));
                at += 1;
            }
            below.into_iter().filter(|&class| base.is_derivable(&Goal::arc(Term::TYPE, None, Some(class)))).collect()
        });
        concluded.iter().for_each(|&class| base.want(&Goal::arc(Term::TYPE, individual, Some(class))));
    }
}

fn members<S: From<Step>>(
    class: Term,
    workspace: &mut Workspace<'_>,
    trace: &mut Trace<S>,
    found: &mut Found,
) -> Result<(), Stop> {
    let direct = Goal::arc(Term::TYPE, None, Some(class));
    found.extend(workspace.base.read(&direct));
    let mut seen = subjects(&direct, workspace);
    for (subtype, link) in beyond(class, Direction::Down, None, workspace, trace)? {
        let goal = Goal::arc(Term::TYPE, None, Some(subtype));
        let members: Vec<_> = workspace.base.read(&goal).map(|(fact, proof)| (fact.terms[1], proof)).collect();
        for (individual, proof) in members.into_iter().filter(|&(individual, _)| seen.insert(individual)) {
            let conclusion = [Term::TYPE, individual, class];
            found.push(&conclusion, apply(&A2, &conclusion, &[proof, link], workspace, trace)?);
        }
    }
    Ok(())
}
