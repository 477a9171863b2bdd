//! Whether some literals satisfy a sentence as it is written: a search for the values of its variables.

use semnet_network::{Literal, Sign, Term, Value};
use semnet_syntax::{Expr, Form, Name, Sentence, Variable};

use crate::{Checker, Claim};

type Values = Vec<(Variable, Term)>;

fn flipped(sign: Sign) -> Sign {
    if sign == Sign::Positive { Sign::Negative } else { Sign::Positive }
}

/// The sentence with each quantifier's variables renamed apart, so that one list can hold all their values.
fn renamed(sentence: &Sentence, scope: &[(Variable, Variable)]) -> Sentence {
    fn term(expr: &Expr, scope: &[(Variable, Variable)]) -> Expr {
        match expr {
            Expr::Variable(it) => {
                Expr::Variable(scope.iter().rfind(|(old, _)| old == it).map_or(it, |(_, new)| new).clone())
            }
            Expr::Apply(head, parts) => {
                Expr::Apply(Box::new(term(head, scope)), parts.iter().map(|it| term(it, scope)).collect())
            }
            other => other.clone(),
        }
    }
    let inner = |it: &Sentence| Box::new(renamed(it, scope));
    let each = |parts: &[Sentence]| parts.iter().map(|part| renamed(part, scope)).collect();
    let form = match &sentence.form {
        Form::Atom(relation, arguments) => {
            Form::Atom(term(relation, scope), arguments.iter().map(|it| term(it, scope)).collect())
        }
        Form::Not(it) => Form::Not(inner(it)),
        Form::Fail(it) => Form::Fail(inner(it)),
        Form::And(parts) => Form::And(each(parts)),
        Form::Or(parts) => Form::Or(each(parts)),
        Form::Implies(antecedent, consequent) => Form::Implies(inner(antecedent), inner(consequent)),
        Form::Forall(old, body) | Form::Exists(old, body) => {
            let new: Vec<_> =
                old.iter().map(|it| Variable::new(&format!("{it} {} {}", sentence.span.start, scope.len()))).collect();
            let scope: Vec<_> = scope.iter().cloned().chain(old.iter().cloned().zip(new.clone())).collect();
            let body = Box::new(renamed(body, &scope));
            if matches!(sentence.form, Form::Forall(..)) { Form::Forall(new, body) } else { Form::Exists(new, body) }
        }
    };
    Sentence { span: sentence.span, form }
}

struct Search<'a> {
    checker: &'a Checker<'a>,
    premises: &'a [Literal<'a>],
}

impl Search<'_> {
    fn unify(&self, expr: &Expr, term: Term, values: &mut Values) -> bool {
        match (expr, self.checker.terms.value(term)) {
            (Expr::Variable(variable), value) => match values.iter().find(|(known, _)| known == variable) {
                Some(&(_, known)) => known == term,
                None if matches!(value, Value::Quoted(_)) => true,
                None => {
                    values.push((variable.clone(), term));
                    true
                }
            },
            (Expr::Name(a), Value::Name(b)) => *a == b,
            (Expr::Number(a), Value::Number(b)) => a == b,
            (Expr::String(a), Value::String(b)) => **a == *b,
            (Expr::Apply(head, arguments), Value::Compound(parts)) => self.unify_all(head, arguments, parts, values),
            _ => false,
        }
    }

    fn unify_all(&self, head: &Expr, arguments: &[Expr], terms: &[Term], values: &mut Values) -> bool {
        terms.len() == arguments.len() + 1
            && [head].into_iter().chain(arguments).zip(terms).all(|(expr, &term)| self.unify(expr, term, values))
    }

    /// `values`, extended so that the atom is `terms`. `(A a)` is also `(type a A)`.
    fn atom(&self, relation: &Expr, arguments: &[Expr], terms: &[Term], values: &Values) -> Option<Values> {
        let mut values = values.clone();
        let is_same = match (arguments, terms) {
            ([_], &[Term::TYPE, individual, class]) => {
                self.unify_all(relation, arguments, &[class, individual], &mut values)
            }
            _ => self.unify_all(relation, arguments, terms, &mut values),
        };
        is_same.then_some(values)
    }

    /// Every extension of `values` under which the premises prove the sentence, or refute it.
    fn satisfy(&self, sentence: &Sentence, sign: Sign, values: &Values) -> Vec<Values> {
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let fitting = self.premises.iter().filter(|premise| premise.sign == sign);
                fitting.filter_map(|premise| self.atom(relation, arguments, premise.terms, values)).collect()
            }
            (Form::Not(inner), _) => self.satisfy(inner, flipped(sign), values),
            (Form::And(parts), Sign::Positive) | (Form::Or(parts), Sign::Negative) => {
                self.satisfy_all(parts.iter().map(|part| (part, sign)).collect(), values)
            }
            (Form::And(parts) | Form::Or(parts), _) => {
                parts.iter().flat_map(|part| self.satisfy(part, sign, values)).collect()
            }
            (Form::Fail(inner), Sign::Positive) => {
                let fails = self.premises.iter().filter(|premise| premise.relation() == Name::FAIL.into());
                fails.filter_map(|premise| self.is_quoted(inner, premise.terms[1], values)).collect()
            }
            (Form::Fail(inner), _) => self.satisfy(inner, Sign::Positive, values),
            (Form::Exists(_, body), Sign::Positive) => self.satisfy(body, sign, values),
            (Form::Exists(variables, body), _) => {
                let is_general = |values: &Values| values.iter().all(|(variable, _)| !variables.contains(variable));
                self.satisfy(body, sign, values).into_iter().filter(is_general).collect()
            }
            (Form::Implies(..) | Form::Forall(..), _) => Vec::new(),
        }
    }

    fn satisfy_all(&self, parts: Vec<(&Sentence, Sign)>, values: &Values) -> Vec<Values> {
        let extend =
            |all: Vec<Values>, (part, sign)| all.iter().flat_map(|values| self.satisfy(part, sign, values)).collect();
        parts.into_iter().fold(vec![values.clone()], extend)
    }

    /// `values`, extended so that every atom of the sentence is among those that `quoted` holds.
    fn is_quoted(&self, sentence: &Sentence, quoted: Term, values: &Values) -> Option<Values> {
        let (mut atoms, mut pending) = (Vec::new(), vec![quoted]);
        while let Some(parts) = pending.pop().and_then(|term| self.checker.terms.parts(term)) {
            match parts[0].as_name() {
                Some(Name::AND | Name::OR | Name::NOT | Name::FAIL) => pending.extend(&parts[1..]),
                _ => atoms.push(parts),
            }
        }
        atoms.reverse();
        let (mut all, mut atoms) = (Some(values.clone()), atoms.into_iter());
        sentence.for_each_atom(&mut |relation, arguments| {
            all = all.take().and_then(|values| atoms.find_map(|terms| self.atom(relation, arguments, terms, &values)));
        });
        all
    }

    /// Whether `goal` is a consequent of the sentence, under antecedents (`given` and its own) that the premises satisfy.
    fn concludes<'s>(
        &self,
        sentence: &'s Sentence,
        sign: Sign,
        given: &[&'s Sentence],
        unnamed: &[Variable],
        goal: Literal<'_>,
    ) -> bool {
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let Some(values) = self.atom(relation, arguments, goal.terms, &Vec::new()) else { return false };
                let is_witness = |(variable, term): &(Variable, Term)| {
                    !unnamed.contains(variable) || self.checker.terms.is_witness(*term)
                };
                let antecedents = given.iter().map(|&it| (it, Sign::Positive)).collect();
                sign == goal.sign && values.iter().all(is_witness) && !self.satisfy_all(antecedents, &values).is_empty()
            }
            (Form::Not(inner), _) => self.concludes(inner, flipped(sign), given, unnamed, goal),
            (Form::And(parts), Sign::Positive) | (Form::Or(parts), Sign::Negative) => {
                parts.iter().any(|part| self.concludes(part, sign, given, unnamed, goal))
            }
            (Form::Implies(antecedent, consequent), Sign::Positive) => {
                self.concludes(consequent, sign, &[given, &[antecedent]].concat(), unnamed, goal)
            }
            (Form::Forall(_, body), Sign::Positive) => self.concludes(body, sign, given, unnamed, goal),
            (Form::Exists(variables, body), Sign::Positive) => {
                self.concludes(body, sign, given, &[unnamed, variables].concat(), goal)
            }
            _ => false,
        }
    }
}

/// Whether the claim is a use of this fact or rule.
pub(crate) fn concludes(checker: &Checker<'_>, sentence: &Sentence, claim: Claim<'_>) -> bool {
    Search { checker, premises: claim.premises }.concludes(
        &renamed(sentence, &[]),
        Sign::Positive,
        &[],
        &[],
        claim.conclusion,
    )
}

/// Whether these literals prove the sentence, or refute it, for these values of its free variables.
pub(crate) fn satisfies(
    checker: &Checker<'_>,
    sentence: &Sentence,
    sign: Sign,
    values: &Values,
    premises: &[Literal<'_>],
) -> bool {
    !Search { checker, premises }.satisfy(&renamed(sentence, &[]), sign, values).is_empty()
}
