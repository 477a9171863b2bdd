//! Why a process may have more answers than it has now. A doubt about a process is a doubt about all its bosses.

use std::ops::BitOrAssign;

use semnet_network::Reached;

use super::Engine;
use crate::ProcessId;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Doubt {
    /// Something is not decided, and an estimate can list what might follow from it.
    pub is_unsure: bool,
    /// A search was cut, and not even an estimate can list what it missed.
    pub is_open: bool,
    /// More might be known of an arbitrary individual.
    pub is_arbitrary: bool,
    /// The bounds that are to blame.
    pub reached: Reached,
}

impl Doubt {
    pub(super) fn unsure(reached: Reached) -> Self {
        Self { is_unsure: true, reached, ..Self::default() }
    }

    pub(super) fn cut(reached: Reached) -> Self {
        Self { is_open: !reached.is_empty(), reached, ..Self::default() }
    }

    pub(super) fn arbitrary() -> Self {
        Self { is_open: true, is_arbitrary: true, ..Self::default() }
    }

    pub(super) fn is_none(self) -> bool {
        self == Self::default()
    }

    /// The doubt about a `fail` of something that has this one. Whatever was missed, the `fail` holds or does not.
    pub(super) fn negated(self) -> Self {
        Self { is_unsure: !self.is_none(), is_open: false, ..self }
    }
}

impl BitOrAssign for Doubt {
    fn bitor_assign(&mut self, other: Self) {
        self.is_unsure |= other.is_unsure;
        self.is_open |= other.is_open;
        self.is_arbitrary |= other.is_arbitrary;
        self.reached |= other.reached;
    }
}

impl Engine<'_> {
    /// Records a doubt that will stay.
    pub(super) fn doubt(&mut self, process: ProcessId, doubt: Doubt) {
        if !doubt.is_none() {
            *self.lasting_doubts.entry(process).or_default() |= doubt;
        }
    }

    /// The doubt about each process, from the lasting ones and from what is still waiting.
    pub(super) fn doubts(&self) -> Vec<Doubt> {
        let graph = &self.shared.graph;
        let mut doubts = vec![Doubt::default(); graph.processes.len()];
        let waiting = self.waiting().map(|process| (process, Doubt::unsure(Reached::default())));
        let lasting = self.lasting_doubts.iter().map(|(&process, &doubt)| (process, doubt));
        for (process, doubt) in lasting.chain(waiting).chain(self.cut_consultations()) {
            doubts[graph.current(process).0] |= doubt;
        }
        let mut changed: Vec<usize> = (0..doubts.len()).filter(|&at| !doubts[at].is_none()).collect();
        if changed.is_empty() {
            return doubts;
        }
        let mut bosses = vec![Vec::new(); doubts.len()];
        graph.live_edges().for_each(|edge| bosses[edge.from.0].push((edge.boss, false)));
        for &(from, boss) in self.estimate.iter().flat_map(|estimate| &estimate.negations) {
            bosses[graph.current(from).0].push((graph.current(boss), true));
        }
        while let Some(at) = changed.pop() {
            for &(ProcessId(boss), is_negated) in &bosses[at] {
                let (before, doubt) = (doubts[boss], doubts[at]);
                doubts[boss] |= if is_negated { doubt.negated() } else { doubt };
                changed.extend((doubts[boss] != before).then_some(boss));
            }
        }
        doubts
    }
}
