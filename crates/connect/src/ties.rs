//! The tied shortest paths of one search, as a graph of states from which any number of them can be listed.

use rustc_hash::FxHashSet;
use semnet_network::{OrderedMap, OrderedSet, Stop, Trace};

use crate::search::State;
use crate::{Length, Link, NodeId, Path, StateId, Step};

struct Tie {
    node: NodeId,
    arcs: u32,
    /// Each last arc, after the position of the tie that it extends. A start has none.
    ways_in: Vec<(usize, Link)>,
}

/// The states from which the goal is reached. The goal's come first, and each comes before those that it extends.
pub(crate) struct Ties {
    ties: Vec<Tie>,
    goals: usize,
    pub length: Length,
}

impl Ties {
    pub fn new(states: &[State], goals: &[StateId]) -> Self {
        let (mut useful, mut ties) = (goals.iter().copied().collect::<OrderedSet<_>>(), Vec::new());
        while let Some(state) = useful.get_index(ties.len()).map(|id| &states[id.0]) {
            let ways_in = state.ways_in.iter().map(|&(parent, link)| (useful.insert_full(parent).0, link)).collect();
            ties.push(Tie { node: state.node(), arcs: state.length.arcs, ways_in });
        }
        Self { ties, goals: goals.len(), length: states[goals[0].0].length }
    }

    /// The nodes that some walk passes twice.
    pub fn repeated_nodes(&self, trace: &mut Trace<Step>) -> Result<OrderedSet<NodeId>, Stop> {
        let mut by_node = OrderedMap::<NodeId, Vec<usize>>::default();
        self.ties.iter().enumerate().for_each(|(at, tie)| by_node.entry(tie.node).or_default().push(at));
        let mut repeated = OrderedSet::default();
        for (node, mut pending) in by_node {
            let earliest = self.ties[pending[pending.len() - 1]].arcs;
            let mut seen = FxHashSet::default();
            while let Some(tie) = pending.pop().map(|at| &self.ties[at]) {
                trace.work(1)?;
                for &(before, _) in tie.ways_in.iter().filter(|_| tie.arcs > earliest) {
                    if self.ties[before].node == node {
                        repeated.insert(node);
                    } else if seen.insert(before) {
                        pending.push(before);
                    }
                }
            }
        }
        Ok(repeated)
    }

    /// For each tie, how many paths lead to it over arcs that are `allowed` after the node that they leave.
    fn counts(&self, allowed: &impl Fn(NodeId, Link) -> bool) -> Vec<u64> {
        let mut counts = vec![0_u64; self.ties.len()];
        for (at, tie) in self.ties.iter().enumerate().rev() {
            let ways = tie.ways_in.iter().filter(|&&(before, link)| allowed(self.ties[before].node, link));
            counts[at] = ways.fold(u64::from(tie.arcs == 0), |sum, &(before, _)| sum.saturating_add(counts[before]));
        }
        counts
    }

    /// How many paths there are, if that fits in 64 bits.
    pub fn count(&self) -> Option<u64> {
        let sum = self.counts(&|_, _| true)[..self.goals].iter().fold(0_u64, |sum, &count| sum.saturating_add(count));
        (sum < u64::MAX).then_some(sum)
    }

    /// The first `most` paths whose arcs are all `allowed`.
    pub fn list(
        &self,
        most: usize,
        allowed: impl Fn(NodeId, Link) -> bool,
        trace: &mut Trace<Step>,
    ) -> Result<Vec<Path>, Stop> {
        trace.work(self.ties.len())?;
        let counts = self.counts(&allowed);
        // Each entry is a tie, the arc that leaves it, and how many arcs follow that one.
        let mut pending: Vec<(usize, Option<Link>, usize)> = (0..self.goals).rev().map(|at| (at, None, 0)).collect();
        let (mut paths, mut backwards) = (Vec::new(), Vec::new());
        while let Some((at, link, following)) = pending.pop().filter(|_| paths.len() < most) {
            let tie = &self.ties[at];
            backwards.truncate(following);
            backwards.extend(link);
            if tie.arcs == 0 {
                trace.hold(64 + 32 * backwards.len())?;
                trace.work(backwards.len())?;
                paths.push(Path { start: tie.node, links: backwards.iter().rev().copied().collect() });
            }
            let is_open =
                |&&(before, link): &&(usize, Link)| counts[before] > 0 && allowed(self.ties[before].node, link);
            let ways = tie.ways_in.iter().rev().filter(is_open);
            pending.extend(ways.map(|&(before, link)| (before, Some(link), backwards.len())));
        }
        Ok(paths)
    }
}
