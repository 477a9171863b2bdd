//! Rules hold in every context. So that `(in-context ?c …)` can use them, each gets a twin that works within one.
//! A working context needs none: there the matcher itself sees that context's facts.

use semnet_network::{Inference, Reason, Sign, Term};
use semnet_syntax::{Name, Variable};

use super::Program;
use crate::{Antecedent, Clause, Pattern, Template, Test};

static CLOSED_THERE: Inference =
    Inference { name: "closed in context", gloss: "What cannot be proved of a closed relation there is false there." };

/// Whether the pattern means the same in every context.
fn is_absolute(pattern: &Pattern, program: &Program) -> bool {
    let is_fixed = |it: Term| it.is_context_marker() || it == Name::SUBCONTEXT.into() || program.witnesses.is_guard(it);
    pattern.is_path() || pattern.relation().is_some_and(is_fixed)
}

fn twin(clause: &Clause, program: &Program) -> Clause {
    let context = clause.variables.len();
    let within = |pattern: &Pattern| pattern.placed(Template::Variable(context));
    let mut antecedents = clause.antecedents.clone();
    for it in &mut antecedents {
        if !matches!(it.test, Test::Compare | Test::IsType) && !is_absolute(&it.pattern, program) {
            it.pattern = within(&it.pattern);
            it.needs.push(context);
        }
    }
    let pattern = within(&Pattern { sign: Sign::Positive, slots: Vec::new() });
    antecedents.push(Antecedent { test: Test::Range, pattern, needs: Vec::new(), span: clause.span });
    let is_taken = clause.variables.iter().any(|variable| variable.as_str() == "?context");
    let name = Variable::new(if is_taken { "?context′" } else { "?context" });
    Clause {
        antecedents,
        consequent: within(&clause.consequent),
        variables: clause.variables.iter().cloned().chain([name]).collect(),
        reason: if let Reason::BuiltIn(_) = clause.reason { Reason::BuiltIn(&CLOSED_THERE) } else { clause.reason },
        ..*clause
    }
}

pub(super) fn add_twins(program: &mut Program) {
    let rules = program.clauses().map(|(_, clause)| clause).filter(|clause| clause.statement.is_some());
    let relative = rules.filter(|clause| !is_absolute(&clause.consequent, program));
    for twin in relative.map(|clause| twin(clause, program)).collect::<Vec<_>>() {
        program.add(twin);
    }
}
