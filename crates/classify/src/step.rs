//! What a run reports while it works.

use semnet_network::StatementId;

use crate::{Position, RelationName, Rule};

/// The condition of the structural test that lets one edge stand for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// 1b: a set node with the same definition.
    SameSet,
    /// 2(i): the same relation.
    SameRelation,
    /// 2(ii): a relation that specialises it.
    Specialises,
    /// 3a and 3b.
    Containment,
    /// 4a to 4d.
    Bound,
}

impl Condition {
    /// As the paper numbers it.
    pub fn number(self) -> &'static str {
        match self {
            Self::SameSet => "1b",
            Self::SameRelation => "2(i)",
            Self::Specialises => "2(ii)",
            Self::Containment => "3",
            Self::Bound => "4",
        }
    }
}

/// A test reports each edge. A taxonomy reports each definition and each test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Elaboration adds an edge. `number` is its place in a [`Drawing`](crate::Drawing).
    Adds {
        number: usize,
        edge: String,
        rule: Rule,
        premises: Vec<String>,
        statements: Vec<StatementId>,
    },
    /// The structural test starts, or starts again after auto-Socratic elaboration.
    Tests {
        is_repeat: bool,
    },
    Matches {
        edge: String,
        partner: Option<String>,
        condition: Condition,
    },
    FindsNoPartner {
        edge: String,
        is_set: bool,
    },
    /// Denying the conclusion left a graph with no open case and no contradiction.
    FindsNoContradiction,
    Decides {
        general: RelationName,
        specific: RelationName,
        is_proved: bool,
    },
    /// A relation's graph is complete. `open` more names may subsume it, and need tests.
    Elaborates {
        relation: RelationName,
        edges: usize,
        recognised: Vec<RelationName>,
        open: usize,
    },
    FindsUnsatisfiable {
        relation: RelationName,
    },
    GivesUp {
        relation: RelationName,
    },
    /// A relation moves from where it was stated to be.
    Places {
        relation: RelationName,
        position: Position,
    },
}
