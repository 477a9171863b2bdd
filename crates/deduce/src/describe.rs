//! Formulas and bindings as text.

use semnet_network::{Printer, Sign, Term};
use semnet_paths::Follower;
use semnet_retrieve::DENIED;
use semnet_syntax::{Expr, MAX_NESTING, Variable, path, print};

use crate::{Binding, Pattern, Program, Substitution, Template};

pub struct Describer<'a> {
    pub printer: Printer<'a>,
    pub program: &'a Program,
}

impl Describer<'_> {
    pub fn template(&self, template: &Template, variables: &[Variable]) -> String {
        match template {
            Template::Term(term) => self.printer.term(*term),
            Template::Variable(variable) => variables[*variable].to_string(),
            Template::Compound(parts) => match parts[0].as_term().map(|head| self.printer.terms.value(head)) {
                Some(semnet_network::Value::Anonymous(_)) => "_".to_owned(),
                _ => print::list(parts.iter().map(|part| self.template(part, variables))),
            },
        }
    }

    fn expr(&self, template: &Template, variables: &[Variable]) -> Expr {
        match template {
            Template::Term(term) => self.printer.terms.to_expr(*term, MAX_NESTING),
            Template::Variable(variable) => Expr::Variable(variables[*variable].clone()),
            Template::Compound(parts) => {
                let arguments = parts[1..].iter().map(|part| self.expr(part, variables)).collect();
                Expr::Apply(Box::new(self.expr(&parts[0], variables)), arguments)
            }
        }
    }

    /// An auxiliary relation is shown as the `or` or the conjunction that it stands for.
    pub fn pattern(&self, pattern: &Pattern, variables: &[Variable]) -> String {
        if pattern.slots[pattern.context_slots()] == Template::Term(DENIED) {
            let mut denial = pattern.clone();
            denial.slots.remove(pattern.context_slots());
            return self.pattern(&denial, variables);
        } else if Follower::is_rival(&pattern.goal()) {
            return self.pattern(&Pattern { sign: Sign::Positive, slots: pattern.slots[..4].to_vec() }, variables);
        }
        if let (Sign::Auxiliary, Some(part)) = (pattern.sign, pattern.relation().and_then(|it| self.program.part(it))) {
            return self.template(&part.substitute(&mut |argument| pattern.slots[argument + 1].clone()), variables);
        }
        let mut parts: Vec<String> = pattern.slots.iter().map(|slot| self.template(slot, variables)).collect();
        if let (Some(Term::PATH), [_, route, _, _]) = (pattern.relation(), &pattern.slots[..]) {
            parts[1] = format!("{{{}}}", path::infix(&self.expr(route, variables), self.printer.names));
        }
        Printer::signed(pattern.sign, pattern.relation(), parts)
    }

    pub fn literal(&self, literal: semnet_network::Literal<'_>) -> String {
        let slots = literal.terms.iter().copied().map(Template::Term).collect();
        self.pattern(&Pattern { sign: literal.sign, slots }, &[])
    }

    /// In the paper's notation, term before variable: `{ann/?x, ?y/?who}`.
    pub fn binding(&self, binding: &Binding, variables: &[Variable]) -> String {
        let pairs: Vec<_> =
            binding.iter().map(|(variable, term)| format!("{}/{variable}", self.template(term, variables))).collect();
        format!("{{{}}}", pairs.join(", "))
    }

    pub fn substitution(&self, substitution: &Substitution) -> String {
        self.binding(
            &substitution.iter().map(|(variable, term)| (variable.clone(), Template::Term(*term))).collect(),
            &[],
        )
    }
}
