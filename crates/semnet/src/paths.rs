//! `define-path`: the rules go to the matcher.

use semnet_network::{Builder, Network};
use semnet_paths::PathRules;
use semnet_syntax::{Diagnostic, Parser, Sexp};

#[derive(Default)]
pub(crate) struct Declarations {}

impl Declarations {
    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        _form: &Sexp,
        _parser: &mut Parser<'_>,
        _builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        None
    }

    pub(crate) fn finish(self, _network: &mut Network, _diagnostics: &mut Vec<Diagnostic>) -> PathRules {
        PathRules::default()
    }
}
