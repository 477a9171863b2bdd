//! Path expressions. A path is held as a term, so that rules can carry one like any other argument.

use crate::{Diagnostic, Expr, Names, Parser, Sexp, print};

impl Parser<'_> {
    pub fn path(&mut self, sexp: &Sexp) -> Result<Expr, Diagnostic> {
        Err(Diagnostic::error(sexp.span, "path expressions are not supported"))
    }
}

/// A path in the form that goes between braces.
pub fn infix(path: &Expr, names: &Names) -> String {
    print::expr(path, names)
}
