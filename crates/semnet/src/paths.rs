//! `define-path`: the rules go to the matcher.

use semnet_network::{Builder, Network, StatementId, Term};
use semnet_paths::{Definition, PathRules, inferences};
use semnet_syntax::{Diagnostic, Parser, Sexp, Span};

#[derive(Default)]
pub(crate) struct Declarations {
    definitions: Vec<(Definition, StatementId, Term)>,
}

impl Declarations {
    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        form: &Sexp,
        parser: &mut Parser<'_>,
        builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        let ("define-path", rest) = form.as_form(parser.names)? else { return None };
        Some(Definition::read(form.span, rest, parser).and_then(|definition| self.add(definition, builder)))
    }

    fn add(&mut self, definition: Definition, builder: &mut Builder) -> Result<(), Diagnostic> {
        let Some(defining) = builder.terms.ground(&definition.defining) else {
            let message = "a path rule has no variables; for that write `(=> (and … (path {…} ?x ?y)) (ARC ?x ?y))`";
            return Err(Diagnostic::error(definition.span, message));
        };
        if definition.is_for_retriever() {
            builder.imply(definition.as_node_rule(), &inferences::DEFINITION);
        } else {
            let statement = builder.declare(definition.span);
            self.definitions.push((definition, statement, defining));
        }
        Ok(())
    }

    pub(crate) fn finish(self, network: &mut Network, diagnostics: &mut Vec<Diagnostic>) -> PathRules {
        let mut rules = PathRules::new(&self.definitions, &network.terms);
        for (statement, label) in rules.unmeasurable_rules() {
            diagnostics.push(unmeasurable(label, network.statement(statement).span, network));
            rules.withdraw(statement);
        }
        rules
    }
}

fn unmeasurable(label: Term, span: Span, network: &Network) -> Diagnostic {
    let label = network.printer().term(label);
    let message = format!("an exception compares lengths, and `{label}` has none: a bare complement defines it");
    Diagnostic::error(span, message)
}
