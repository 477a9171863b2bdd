//! Rules in the one form that a CHAIN runs: A1 ∧ … ∧ An → T.

use std::rc::Rc;

use semnet_network::{Reason, StatementId};
use semnet_syntax::{Span, Variable};

use crate::template::{Pattern, Template, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseId(pub(crate) usize);

#[derive(Clone, Debug)]
pub struct Clause {
    pub antecedents: Vec<Antecedent>,
    pub consequent: Pattern,
    pub variables: Rc<[Variable]>,
    /// What a proof cites when the clause is used.
    pub reason: Reason,
    /// The statement that the clause came from. A query has none.
    pub statement: Option<StatementId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Antecedent {
    pub test: Test,
    pub pattern: Pattern,
    /// The variables that other antecedents must bind first.
    pub needs: Vec<Var>,
    pub span: Span,
}

/// What makes an antecedent hold.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// An INFER derives an instance of the pattern.
    Derive,
    /// Like `Derive`, but only to give a variable a range. It is left out where the variable is given.
    Range,
    /// An INFER has derived all it can, and no instance is among it. `quoted` is the `(fail …)` that a proof shows.
    Fail { quoted: Vec<Template> },
    /// The pattern is a true comparison of two values.
    Compare,
    /// The pattern's relation is the name of a type.
    IsType,
}

impl Test {
    pub(crate) fn binds(&self) -> bool {
        matches!(self, Self::Derive | Self::Range)
    }
}
