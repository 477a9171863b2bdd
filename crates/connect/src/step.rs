//! What a search reports as it works.

use crate::{Check, Fault, Length, Link, NodeId};

/// The paths of one search that are equally long, end alike and have one future. Numbered from 0 in each search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub usize);

/// Why a path goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Loop,
    /// A negative constraint names the node.
    AvoidedNode,
    /// A negative constraint names the label.
    AvoidedLabel,
    Check(Fault),
}

impl Refusal {
    /// Whether the path only lost to a shorter one. Such refusals are many, and say nothing about the ontology.
    pub fn is_routine(self) -> bool {
        matches!(self, Self::Loop | Self::Check(Fault { check: Check::Dominance, .. }))
    }
}

/// The part that one search plays in a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leg {
    Whole,
    /// From a via node back to the start.
    FirstHalf,
    /// From a via node on to the goal.
    SecondHalf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A search begins. Its first states are the nodes of `from`, in that order.
    Begin { from: Vec<NodeId>, to: Vec<NodeId>, leg: Leg, is_fallback: bool },
    /// The shortest paths that are waiting have their turn.
    Round { length: Length, states: Vec<(StateId, NodeId)> },
    /// An arc extends `parent`. If `ties`, another path as short has made `state` already.
    Extend { parent: StateId, from: NodeId, link: Link, state: StateId, length: Length, is_free: bool, ties: bool },
    /// An arc may not extend `parent`.
    Prune { parent: StateId, from: NodeId, link: Link, why: Refusal },
    /// A state is not extended at all.
    Drop { state: StateId, node: NodeId, why: Refusal },
    /// These states are at the goal, which ends the search.
    Reach { states: Vec<(StateId, NodeId)>, length: Length },
    /// No path is left to extend.
    Exhausted,
    /// The best walks pass this node twice to get around a check, so the search must begin again and remember it.
    Detour { node: NodeId },
    /// The two halves from a via node are joined.
    Join { via: NodeId, length: Length, repeats: bool },
}
