//! What the searches report while they work.

use semnet_network::{ProofId, Term};

use crate::{Direction, Place, RuleId};

/// What a search follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The base arcs and the virtual arcs with this label.
    Arcs(Term),
    Path {
        term: Term,
        place: Place,
    },
}

/// The shortest way that a search knows to a node where it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    pub length: u32,
    pub proof: ProofId,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// A search sets out. The searches of a run are numbered.
    Began { search: usize, subject: Subject, start: Term, direction: Direction },
    /// The search from `start` crossed an arc to `node`. A base arc of the label that is searched for has no `place`.
    Crossed { search: usize, start: Term, place: Option<Place>, arc: ProofId, node: Term, length: u32, is_end: bool },
    /// The restriction whose side path is at `place` let `node` through.
    Admitted { place: Place, node: Term, proof: ProofId },
    /// Both operands of the intersection at `place` run between the same nodes.
    Met { place: Place, ends: [Term; 2], proofs: [ProofId; 2] },
    /// The irreflexive restriction at `place` dropped a path that came back to where it started.
    Returned { place: Place, ends: [Term; 2] },
    /// The complement at `place` was decided. It fails if there is a `rival`: the path that it denies.
    Complemented { place: Place, ends: [Term; 2], rival: Option<ProofId> },
    /// The exception at `place` compared the shortest path of its first kind with the shortest of its second.
    Compared { place: Place, ends: [Term; 2], own: End, rival: Option<End>, is_blocked: bool },
    /// A rule made a virtual arc.
    Inferred { rule: RuleId, arc: ProofId },
}

impl Step {
    /// The part of a written path that the step is about, if it is about one part.
    pub fn place(&self) -> Option<Place> {
        match *self {
            Self::Began { subject: Subject::Arcs(_), .. } | Self::Inferred { .. } => None,
            Self::Crossed { place, .. } => place,
            Self::Began { subject: Subject::Path { place, .. }, .. }
            | Self::Admitted { place, .. }
            | Self::Met { place, .. }
            | Self::Returned { place, .. }
            | Self::Complemented { place, .. }
            | Self::Compared { place, .. } => Some(place),
        }
    }
}
