//! What a search has found: where it has been, and where it ends.

use semnet_network::{PairMap, Term};

use super::Visit;
use crate::End;

/// In the place of a state, it makes the key of an end.
const ENDED: u32 = u32::MAX;

/// It is kept apart from its search so that the next one can use the same memory.
#[derive(Default)]
pub(super) struct Progress {
    /// In the order of the breadth-first search: those after `expanded` are the frontier.
    pub visits: Vec<Visit>,
    pub expanded: usize,
    /// In the order in which they were first reached.
    pub ends: Vec<(Term, End)>,
    /// For a state and a node, one more than the position of the shortest visit. Likewise for an end.
    positions: PairMap,
}

impl Progress {
    pub(super) fn clear(&mut self) {
        self.visits.clear();
        self.ends.clear();
        self.positions.clear();
        self.expanded = 0;
    }

    /// Puts the visit in the frontier, and gives its position, unless one as short has been made.
    #[inline(always)]
    pub(super) fn reach(&mut self, visit: Visit) -> Option<usize> {
        let position = self.positions.entry([visit.state, visit.node.bits()]);
        if let Some(known) = (*position as usize).checked_sub(1) {
            if self.visits[known].length <= visit.length {
                return None;
            } else if known >= self.expanded {
                self.visits[known] = visit;
                return Some(known);
            }
        }
        self.visits.push(visit);
        *position = self.visits.len() as u32;
        Some(self.visits.len() - 1)
    }

    /// Whether its state and node have been reached by a shorter way.
    pub(super) fn has_outdone(&self, visit: &Visit) -> bool {
        let known = (self.positions.get([visit.state, visit.node.bits()]) as usize).checked_sub(1);
        known.is_some_and(|known| self.visits[known].length < visit.length)
    }

    #[inline(always)]
    pub(super) fn position_of_end(&self, node: Term) -> Option<usize> {
        (self.positions.get([ENDED, node.bits()]) as usize).checked_sub(1)
    }

    #[inline(always)]
    pub(super) fn end_at(&self, node: Term) -> Option<End> {
        self.position_of_end(node).map(|at| self.ends[at].1)
    }

    #[inline(always)]
    pub(super) fn set_end(&mut self, node: Term, end: End) {
        let position = self.positions.entry([ENDED, node.bits()]);
        if let Some(known) = (*position as usize).checked_sub(1) {
            self.ends[known].1 = end;
        } else {
            self.ends.push((node, end));
            *position = self.ends.len() as u32;
        }
    }
}
