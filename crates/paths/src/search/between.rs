//! Rules that define a composition: where the defining path runs from x to y, there are n arcs and n − 1 virtual nodes.
//!
//! The nodes of one such chain are numbered from 0, which is x, to n, which is y. Arc i joins node i to node i + 1.

use semnet_network::{Goal, Literal, OrderedSet, Reason, Stop, Term, Terms, Value};

use super::{Caller, PROOF_BYTES, Work};
use crate::automaton::{AutomatonId, Language};
use crate::{Direction, End, RuleId, Step};

/// The symbol at the head of every virtual node. The witnesses of node-based rules count up from 1.
const VIRTUAL: Value<'static> = Value::Anonymous(0);

/// What tells a rule's virtual node at one position from every other between the same ends.
fn tag(rule: RuleId, position: usize, terms: &mut Terms) -> [Term; 3] {
    [VIRTUAL, Value::Anonymous(rule.0 as u32), Value::Anonymous(position as u32)].map(|it| terms.intern(it))
}

fn is_virtual(node: Term, terms: &Terms) -> bool {
    terms.parts(node).is_some_and(|parts| terms.value(parts[0]) == VIRTUAL)
}

impl<S: From<Step>> Work<'_, '_, S> {
    pub(super) fn defining_automaton(&mut self, rule: RuleId, direction: Direction) -> AutomatonId {
        let rules = self.rules;
        self.it.automata.id(Language::Path(rules.rule(rule).defining.clone()), direction, rules)
    }

    /// The ends of the chain, if `node` is the rule's virtual node at this position.
    fn ends_of(&mut self, node: Term, rule: RuleId, position: usize) -> Option<[Term; 2]> {
        let terms = &mut self.outside.workspace.terms;
        let tag = tag(rule, position, terms);
        terms.parts(node)?.strip_prefix(&tag)?.try_into().ok()
    }

    /// The node at this position of the chain between `ends`, unless the rule makes no chain there.
    pub(super) fn node_between(&mut self, rule: RuleId, position: usize, ends: [Term; 2]) -> Option<Term> {
        let (defined, workspace) = (&self.rules.rule(rule).defined, &mut *self.outside.workspace);
        let mut stated = OrderedSet::from_iter([ends[0]]);
        for &(label, direction) in defined {
            let mut next = OrderedSet::default();
            for [from, to] in stated.into_iter().map(|node| direction.ordered(Some(node), None)) {
                let goal = Goal::arc(label, from, to);
                let arcs = workspace.base.network.facts.matching(&goal);
                next.extend(arcs.map(|(arc, _)| direction.ordered(arc.terms[1], arc.terms[2])[1]));
            }
            stated = next;
        }
        // Where the composition is stated, its nodes are there already.
        if stated.contains(&ends[1]) || ends.iter().any(|&end| is_virtual(end, &workspace.terms)) {
            return None;
        }
        Some(match position {
            0 => ends[0],
            _ if position == defined.len() => ends[1],
            _ => {
                let parts = [&tag(rule, position, &mut workspace.terms)[..], &ends].concat();
                workspace.terms.compound(&parts)
            }
        })
    }

    /// Has the caller hear of each chain whose arc `at` leads on from its node.
    pub(super) fn call_between(
        &mut self,
        caller: Caller,
        rule: RuleId,
        at: usize,
        along: Direction,
    ) -> Result<(), Stop> {
        let (node, position) = (caller.visit.node, along.ordered(at, at + 1)[0]);
        let (direction, start, only) = if position == 0 || position == self.rules.rule(rule).defined.len() {
            (along, Some(node).filter(|&node| !is_virtual(node, &self.outside.workspace.terms)), None)
        } else {
            let ends = self.ends_of(node, rule, position);
            (Direction::Forward, ends.map(|ends| ends[0]), ends.map(|ends| ends[1]))
        };
        let Some(start) = start else { return Ok(()) };
        let defining = self.defining_automaton(rule, direction);
        let callee = self.search(defining, start, only)?;
        self.listen(caller, callee, only)
    }

    /// The virtual arc that leads on from `near`, now that the defining path has been followed to `end`.
    pub(super) fn arc_between(
        &mut self,
        (rule, at, along): (RuleId, usize, Direction),
        near: Term,
        end: Term,
        path: End,
    ) -> Result<Option<(Term, End)>, Stop> {
        let [here, there] = along.ordered(at, at + 1);
        let ends = self.ends_of(near, rule, here).unwrap_or(along.ordered(near, end));
        let Some(far) = self.node_between(rule, there, ends) else { return Ok(None) };
        let (statement, (label, direction)) = (self.rules.rule(rule).statement, self.rules.rule(rule).defined[at]);
        let [before, after] = along.ordered(near, far);
        let [from, to] = direction.ordered(before, after);
        let proofs = &mut self.outside.workspace.proofs;
        let arc = proofs.add(Reason::Rule(statement), Literal::positive(&[label, from, to]), &[path.proof]);
        self.outside.trace.hold(2 * PROOF_BYTES)?;
        self.outside.trace.step(|| Step::Inferred { rule, arc })?;
        // The chain is as long as the path that makes it, and its first arc has all of that length.
        Ok(Some((far, End { length: if at == 0 { path.length } else { 0 }, proof: arc })))
    }
}
