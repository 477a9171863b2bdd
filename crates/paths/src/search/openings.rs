//! How a path can begin. That tells which end is cheaper to start from, and where to start if neither is given.

use std::rc::Rc;

use semnet_network::{Goal, OrderedSet, Stop, Term};

use super::Work;
use crate::automaton::{AutomatonId, Move, START};
use crate::{Direction, RuleId, Step};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Opening {
    Arc(Term, Direction),
    /// An arc that leads on from the rule's virtual node at this position.
    VirtualNode(RuleId, usize),
    /// The path can be empty.
    Stay,
    Jump,
}

/// Counting stops here: a node with more arcs is a hub, whatever their number.
const MANY_ARCS: usize = 1 << 10;

impl<S: From<Step>> Work<'_, '_, S> {
    fn openings(&mut self, id: AutomatonId) -> Rc<[Opening]> {
        if let Some(known) = self.it.openings.get(&id) {
            return known.clone();
        }
        let mut openings = self.first_moves(id, false);
        if openings.contains(&Opening::Stay) {
            openings = self.first_moves(id, true);
        }
        self.it.openings.entry(id).or_insert(openings.into_iter().collect()).clone()
    }

    /// The moves that can come first, with those after a call too if `calls_may_stay`.
    fn first_moves(&mut self, id: AutomatonId, calls_may_stay: bool) -> OrderedSet<Opening> {
        let (mut openings, mut states, mut at) = (OrderedSet::default(), OrderedSet::from_iter([(id, START)]), 0);
        while let Some(&(id, state)) = states.get_index(at) {
            let automaton = self.it.automata.get(id, self.rules);
            let choices = automaton.choices(state);
            openings.extend(choices.conclusion.map(|_| Opening::Stay));
            for transition in choices.transitions.iter().map(|&at| &automaton.transitions[at]) {
                let next = (id, transition.to);
                match transition.action {
                    Move::Cross(label, direction) => drop(openings.insert(Opening::Arc(label, direction))),
                    Move::Jump => drop(openings.insert(Opening::Jump)),
                    Move::CrossAny(callee) | Move::Call(callee) => {
                        states.extend([(callee, START)].into_iter().chain(calls_may_stay.then_some(next)));
                    }
                    Move::CrossBetween(rule, arc, along) => match along.ordered(arc, arc + 1)[0] {
                        position if (1..self.rules.rule(rule).defined.len()).contains(&position) => {
                            openings.insert(Opening::VirtualNode(rule, position));
                        }
                        _ => drop(states.insert((self.defining_automaton(rule, along), START))),
                    },
                    _ => drop(states.insert(next)),
                }
            }
            at += 1;
        }
        openings
    }

    /// About how many first moves there are from this node, or from all nodes.
    pub(super) fn fan_out(&mut self, id: AutomatonId, node: Option<Term>) -> usize {
        let facts = &self.outside.workspace.base.network.facts;
        let count = |opening: &Opening| match (*opening, node) {
            (Opening::Arc(label, direction), Some(_)) => {
                let [from, to] = direction.ordered(node, None);
                facts.matching(&Goal::arc(label, from, to)).take(MANY_ARCS).count()
            }
            (Opening::Arc(label, _), None) => Goal::arc(label, None, None).key().map_or(0, |key| facts.count(key)),
            (Opening::Stay | Opening::VirtualNode(..), Some(_)) => 0,
            _ => facts.len(),
        };
        self.openings(id).iter().map(count).fold(0, usize::saturating_add)
    }

    pub(super) fn may_stay(&mut self, id: AutomatonId) -> bool {
        self.openings(id).contains(&Opening::Stay)
    }

    /// The nodes at which the path could start, but for virtual ones.
    fn base_starts(&mut self, id: AutomatonId) -> Result<OrderedSet<Term>, Stop> {
        let mut starts = OrderedSet::default();
        for &opening in self.openings(id).iter() {
            match opening {
                Opening::Arc(label, way) => self.it.arcs.near_ends(label, way, &mut self.outside, &mut starts)?,
                Opening::Stay | Opening::Jump => starts.extend(self.nodes().iter()),
                Opening::VirtualNode(..) => {}
            }
        }
        Ok(starts)
    }

    /// The nodes at which the path could start.
    pub(super) fn starts(&mut self, id: AutomatonId) -> Result<OrderedSet<Term>, Stop> {
        let mut starts = self.base_starts(id)?;
        for &opening in self.openings(id).iter() {
            let Opening::VirtualNode(rule, position) = opening else { continue };
            let defining = self.defining_automaton(rule, Direction::Forward);
            for from in self.base_starts(defining)? {
                let search = self.search(defining, from, None)?;
                self.run(|_| false)?;
                let ends: Vec<Term> = self.it.searches[search].progress.ends.iter().map(|&(node, _)| node).collect();
                starts.extend(ends.into_iter().filter_map(|to| self.node_between(rule, position, [from, to])));
            }
        }
        Ok(starts)
    }
}
