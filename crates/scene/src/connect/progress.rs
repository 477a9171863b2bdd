//! How far a search has come at one step, gathered from its steps so far.

use rustc_hash::FxHashMap;
use semnet_connect::{Label, Length, Link, NodeId, Path, Refusal, StateId, Step};
use semnet_network::{OrderedMap, OrderedSet};

use super::Searching;

/// An arc in the direction in which it is stated, however it is crossed.
pub(super) type ArcId = (NodeId, Label, NodeId);

pub(super) fn arc_id(from: NodeId, link: Link) -> ArcId {
    let (from, link) = link.as_stated(from);
    (from, link.label, link.to)
}

pub(super) struct Pruned {
    pub step: u64,
    pub from: NodeId,
    /// The arc that was refused, or none if the path was dropped at `from`.
    pub link: Option<Link>,
    pub why: Refusal,
}

#[derive(Default)]
pub(super) struct Progress<'a> {
    pub followed: OrderedSet<ArcId>,
    /// The nodes that some path has gone on from.
    pub left: OrderedSet<NodeId>,
    pub pruned: Vec<Pruned>,
    /// The states that have not had their round, each with its end and length.
    pub waiting: OrderedMap<StateId, (NodeId, Length)>,
    /// Those of this round that are not yet done with.
    pub round: Vec<(StateId, (NodeId, Length))>,
    /// The paths that earlier searches found: a first half, say.
    pub reached: Vec<Path>,
    pub current: Option<&'a Step>,
    /// The last arc of each state's first path.
    ways_in: FxHashMap<StateId, (StateId, NodeId, Link)>,
    is_fallback: bool,
}

impl<'a> Progress<'a> {
    pub(super) fn of(moment: &Searching<'a, '_>) -> Self {
        let mut progress = Self::default();
        // The ending shows why the checked search failed, and not the fallback's search, which prunes next to nothing.
        let is_wanted = |step: &Step| !(moment.is_end && matches!(step, Step::Begin { is_fallback: true, .. }));
        for (number, step) in moment.now.trace.kept().take_while(|(_, step)| is_wanted(step)) {
            progress.take(number, step);
        }
        if moment.is_end {
            (progress.waiting, progress.round, progress.reached, progress.current) = Default::default();
        }
        progress
    }

    fn take(&mut self, number: u64, step: &'a Step) {
        if let Step::Extend { parent, .. } | Step::Prune { parent, .. } = *step {
            self.round.drain(..self.round.iter().position(|&(state, _)| state == parent).unwrap_or(0));
        }
        match *step {
            Step::Begin { ref from, is_fallback, .. } => {
                if is_fallback != self.is_fallback || matches!(self.current, Some(Step::Detour { .. })) {
                    *self = Self { is_fallback, ..Self::default() };
                }
                (self.round, self.ways_in) = Default::default();
                self.waiting = (0..).map(StateId).zip(from.iter().map(|&node| (node, Length::default()))).collect();
            }
            Step::Round { length, ref states } => {
                self.waiting.retain(|_, &mut (_, waits)| waits > length);
                self.round = states.iter().map(|&(state, node)| (state, (node, length))).collect();
            }
            Step::Extend { parent, from, link, state, length, .. } => {
                self.followed.insert(arc_id(from, link));
                self.left.insert(from);
                self.ways_in.entry(state).or_insert((parent, from, link));
                self.waiting.insert(state, (link.to, length));
            }
            Step::Prune { from, link, why, .. } => {
                self.pruned.push(Pruned { step: number, from, link: Some(link), why })
            }
            Step::Drop { state, node, why } => {
                self.round.retain(|&(other, _)| other != state);
                self.pruned.push(Pruned { step: number, from: node, link: None, why });
            }
            Step::Reach { ref states, .. } => {
                let paths: Vec<Path> = states.iter().take(1).map(|&(state, node)| self.path(state, node)).collect();
                self.reached.extend(paths);
                (self.waiting, self.round) = Default::default();
            }
            Step::Exhausted => self.round.clear(),
            Step::Detour { .. } | Step::Join { .. } => {}
        }
        self.current = Some(step);
    }

    /// The first path of a state that ends in `end`, as far back as the kept steps tell.
    pub(super) fn path(&self, mut state: StateId, end: NodeId) -> Path {
        let mut path = Path { start: end, links: Vec::new() };
        while let Some(&(parent, from, link)) = self.ways_in.get(&state) {
            path.links.push(link);
            (path.start, state) = (from, parent);
        }
        path.links.reverse();
        path
    }
}
