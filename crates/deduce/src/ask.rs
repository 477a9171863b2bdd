//! A compiled `ask`.

use std::rc::Rc;

use semnet_syntax::{Diagnostic, Parser, Sentence, Sexp, Span, Variable};

use crate::Clause;

/// An `ask` as written.
#[derive(Clone, Debug)]
pub struct Written {
    pub sentence: Sentence,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Stop after this many answers.
    pub limit: Option<u64>,
    /// Find every answer, and list this many.
    pub show: Option<u64>,
    pub steps: Option<u64>,
}

impl Written {
    /// Reads what follows `ask` in the form at `span`.
    pub fn read(span: Span, rest: &[Sexp], parser: &mut Parser<'_>) -> Result<Self, Diagnostic> {
        let [sentence, options @ ..] = rest else {
            return Err(Diagnostic::error(span, "`ask` is written `(ask SENTENCE)`"));
        };
        let sentence = parser.sentence(sentence)?;
        if let Some(second) = options.first().filter(|option| option.as_list().is_some()) {
            return Err(Diagnostic::error(second.span, "`ask` takes one sentence; join several with `(and …)`"));
        }
        let options = parser.options(options, &[":limit", ":show", ":steps"])?;
        let limits = Limits {
            limit: options.count(":limit", 1)?,
            show: options.count(":show", 0)?,
            steps: options.count(":steps", 1)?,
        };
        Ok(Self { sentence, limits })
    }
}

#[derive(Clone, Debug)]
pub struct Ask {
    /// The free variables, in order of first appearance.
    pub variables: Vec<Variable>,
    pub limits: Limits,
    /// The clause whose consequent lists the variables.
    pub(crate) proof: Rc<Clause>,
    /// For a query without free variables, the clause that refutes it, if anything could.
    pub(crate) refutation: Option<Rc<Clause>>,
}
