//! `define-path`: the rules go to the matcher.

use semnet_network::{Builder, Network, StatementId, Term, Terms, Value};
use semnet_paths::{Definition, PathRules, inferences};
use semnet_syntax::{Diagnostic, Expr, Names, Parser, Sexp, Span, print};

#[derive(Default)]
pub(crate) struct Declarations {
    definitions: Vec<(Definition, StatementId, Term)>,
    /// The rules ahead of their statements, since statement order does not matter to what has a length.
    foreseen: PathRules,
}

fn definition(form: &Sexp, parser: &mut Parser<'_>) -> Option<Result<Definition, Diagnostic>> {
    let ("define-path", rest) = form.as_form(parser.names)? else { return None };
    Some(Definition::read(form.span, rest, parser))
}

/// The path as a term, with each variable quoted.
fn quoted(path: &Expr, terms: &mut Terms) -> Option<Term> {
    match path {
        Expr::Variable(variable) => Some(terms.intern(Value::Quoted(variable.as_str()))),
        Expr::Apply(head, operands) => {
            let parts: Option<Vec<_>> = [&**head].into_iter().chain(operands).map(|it| quoted(it, terms)).collect();
            Some(terms.compound(&parts?))
        }
        _ => terms.ground(path),
    }
}

fn unmeasurable(label: Term, span: Span, names: &Names) -> Diagnostic {
    let label = label.as_name().map(|label| print::name(label, names)).unwrap_or_default();
    let message = format!("an exception compares lengths, and `{label}` has none: a bare complement defines it");
    Diagnostic::error(span, message)
}

impl Declarations {
    /// Looks at the path rules before any statement is read.
    pub(crate) fn foresee(&mut self, forms: &[Sexp], parser: &mut Parser<'_>, builder: &mut Builder) {
        let sound = forms.iter().filter_map(|form| definition(form, parser)?.ok());
        let with_term = |it: Definition| builder.terms.ground(&it.defining).map(|term| (it, StatementId(0), term));
        let definitions: Vec<_> = sound.filter_map(with_term).collect();
        self.foreseen = PathRules::new(&definitions, &builder.terms);
    }

    /// Looks at the `path` atoms of any statement or query.
    pub(crate) fn note(&mut self, form: &Sexp, parser: &mut Parser<'_>, terms: &mut Terms) -> Result<(), Diagnostic> {
        let mut fault = None;
        form.walk(&mut |part| {
            let Some(("path", [written, _, _])) = part.as_form(parser.names) else { return };
            let Ok(path) = parser.path(written) else { return };
            let Some(term) = quoted(&path, terms) else { return };
            if let Some(label) = self.foreseen.unmeasurable(term, terms) {
                fault = Some(unmeasurable(label, written.span, parser.names));
            }
        });
        fault.map_or(Ok(()), Err)
    }

    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        form: &Sexp,
        parser: &mut Parser<'_>,
        builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        Some(definition(form, parser)?.and_then(|definition| self.add(definition, builder)))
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
            diagnostics.push(unmeasurable(label, network.statement(statement).span, &network.names));
            rules.withdraw(statement);
        }
        rules
    }
}
