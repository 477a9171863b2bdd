//! Whether some literals satisfy a sentence as it is written: a search for the values of its variables.

use semnet_network::{Literal, Sign, Term, Value, slots_of};
use semnet_syntax::{Expr, Form, Name, Sentence, Variable};

use crate::{Checker, Claim};

type Values = Vec<(Variable, Term)>;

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
                None if matches!(value, Value::Quoted(spelling) if spelling.starts_with('?')) => true,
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
        let (slots, mut terms): (Vec<&Expr>, _) = (slots_of(relation, arguments).collect(), terms.to_vec());
        let start = if terms[0].is_context_marker() { 2 } else { 0 };
        if start > 0 {
            terms[0] = Term::IN_CONTEXT;
        }
        if let (Some(&[Term::TYPE, individual, class]), true) = (terms.get(start..), slots.len() == start + 2) {
            terms.splice(start.., [class, individual]);
        }
        if let (Some(&[class, individual]), true) = (terms.get(start..), slots.len() == start + 3) {
            terms.splice(start.., [Term::TYPE, individual, class]);
        }
        let is_same = slots.len() == terms.len()
            && slots.iter().zip(terms).all(|(slot, term)| self.unify(slot, term, &mut values));
        is_same.then_some(values)
    }

    fn is_arbitrary(&self, term: Term) -> bool {
        matches!(self.checker.terms.value(term), Value::Quoted(spelling) if spelling.starts_with("_:"))
    }

    /// Whether each of the variables that has a value has an arbitrary individual of its own.
    fn are_arbitrary(&self, variables: &[Variable], values: &Values) -> bool {
        let is_own = |term| {
            self.is_arbitrary(term)
                && values.iter().filter(|(it, other)| *other == term && variables.contains(it)).count() == 1
        };
        values.iter().all(|(variable, term)| !variables.contains(variable) || is_own(*term))
    }

    /// `values`, if a conjunct of `restriction` is of a closed relation, and a `fail` says that no instance will do.
    fn exhausted(&self, restriction: &Sentence, values: &Values) -> Option<Values> {
        let (relation, arguments) = match &restriction.form {
            Form::And(parts) => return parts.iter().find_map(|part| self.exhausted(part, values)),
            Form::Atom(relation, arguments) => (relation, arguments),
            _ => return None,
        };
        let slots: Vec<_> = slots_of(relation, arguments).map(Expr::as_name).collect();
        let subject = match slots[if slots[0] == Some(Name::IN_CONTEXT) { 2 } else { 0 }..] {
            [Some(Name::TYPE), _, class] => class?,
            ref slots => slots[0]?,
        };
        let closed = [Name::CLOSED, subject].map(Term::of);
        let mut fails = self.premises.iter().filter(|premise| premise.relation() == Name::FAIL.into());
        let is_closed = self.premises.contains(&Literal::positive(&closed));
        fails.find_map(|premise| self.is_quoted(restriction, premise.terms[1], values)).filter(|_| is_closed)
    }

    /// Every extension of `values` under which the premises prove the sentence, or refute it.
    fn satisfy(&self, sentence: &Sentence, sign: Sign, values: &Values) -> Vec<Values> {
        // The classifier proves an `and` or an `or` whole, when no one case of it holds.
        let connective = match (&sentence.form, sign) {
            (Form::And(_), Sign::Positive) | (Form::Or(_), Sign::Negative) => Name::AND,
            (Form::And(_) | Form::Or(_), _) | (Form::Implies(..), Sign::Positive) => Name::OR,
            (Form::Implies(..), _) => Name::AND,
            _ => return self.satisfy_by_parts(sentence, sign, values),
        };
        let wholes =
            self.premises.iter().filter(|it| it.sign == Sign::Positive && it.bare().relation() == connective.into());
        let by_cases = wholes.filter_map(|it| {
            let place = &it.terms[..it.terms.len() - it.bare().terms.len()];
            let whole = self.checker.terms.find(Value::Compound(it.bare().terms))?;
            let of_some_branches = || {
                let (Form::Or(parts), Sign::Positive) = (&sentence.form, sign) else { return None };
                let kept = parts.iter().filter(|part| self.is_quoted_in(place, part, whole, values).is_some());
                let some = Sentence { span: sentence.span, form: Form::Or(kept.cloned().collect()) };
                let is_all = matches!(&some.form, Form::Or(kept) if kept.len() + 1 == it.bare().terms.len());
                self.is_quoted_in(place, &some, whole, values).filter(|_| is_all)
            };
            self.is_quoted_in(place, sentence, whole, values).or_else(of_some_branches)
        });
        by_cases.chain(self.satisfy_by_parts(sentence, sign, values)).collect()
    }

    fn satisfy_by_parts(&self, sentence: &Sentence, sign: Sign, values: &Values) -> Vec<Values> {
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let fitting = self.premises.iter().filter(|premise| premise.sign == sign);
                fitting.filter_map(|premise| self.atom(relation, arguments, premise.terms, values)).collect()
            }
            (Form::Not(inner), _) => self.satisfy(inner, sign.opposite(), values),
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
                let is_general = |values: &Values| self.are_arbitrary(variables, values);
                self.satisfy(body, sign, values)
                    .into_iter()
                    .filter(is_general)
                    .chain(self.exhausted(body, values))
                    .collect()
            }
            (Form::Forall(variables, body), Sign::Positive) => {
                self.satisfy(body, sign, values).into_iter().filter(|it| self.are_arbitrary(variables, it)).collect()
            }
            (Form::Forall(_, body), _) => self.satisfy(body, sign, values),
            (Form::Implies(given, then), Sign::Positive) => {
                let by_denial = self.satisfy(given, Sign::Negative, values);
                self.satisfy(then, sign, values)
                    .into_iter()
                    .chain(self.exhausted(given, values))
                    .chain(by_denial)
                    .collect()
            }
            (Form::Implies(given, then), _) => self.satisfy_all(vec![(given, Sign::Positive), (then, sign)], values),
        }
    }

    fn satisfy_all(&self, parts: Vec<(&Sentence, Sign)>, values: &Values) -> Vec<Values> {
        let extend =
            |all: Vec<Values>, (part, sign)| all.iter().flat_map(|values| self.satisfy(part, sign, values)).collect();
        parts.into_iter().fold(vec![values.clone()], extend)
    }

    /// `values`, extended so that every atom of the sentence is among those that `quoted` holds.
    fn is_quoted(&self, sentence: &Sentence, quoted: Term, values: &Values) -> Option<Values> {
        self.is_quoted_in(&[], sentence, quoted, values)
    }

    /// `place` goes before each atom, to say which context it is in.
    fn is_quoted_in(&self, place: &[Term], sentence: &Sentence, quoted: Term, values: &Values) -> Option<Values> {
        let (mut atoms, mut pending) = (Vec::new(), vec![quoted]);
        while let Some(parts) = pending.pop().and_then(|term| self.checker.terms.parts(term)) {
            match parts[0].as_name() {
                Some(Name::AND | Name::OR | Name::NOT | Name::FAIL) => pending.extend(&parts[1..]),
                Some(Name::IN_CONTEXT) => atoms.push([&parts[..2], self.checker.terms.parts(parts[2])?].concat()),
                _ => atoms.push([place, parts].concat()),
            }
        }
        atoms.reverse();
        let (mut all, mut atoms) = (Some(values.clone()), atoms.into_iter());
        sentence.for_each_atom(&mut |relation, arguments| {
            all = all.take().and_then(|values| atoms.find_map(|terms| self.atom(relation, arguments, &terms, &values)));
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
            (Form::Not(inner), _) => self.concludes(inner, sign.opposite(), given, unnamed, goal),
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

/// Whether the claim is a use of this fact or rule. A rule can be used within a context, on what holds there.
pub(crate) fn concludes(checker: &Checker<'_>, sentence: &Sentence, Claim { conclusion, premises }: Claim<'_>) -> bool {
    let sentence = renamed(sentence, &[]);
    let follows = |premises: &[Literal<'_>], goal| {
        Search { checker, premises }.concludes(&sentence, Sign::Positive, &[], &[], goal)
    };
    let follows_within = |(context, fact)| {
        let here = premises.iter().filter_map(|premise| premise.in_context().filter(|it| it.0 == context));
        follows(&here.map(|(_, premise)| premise).chain(premises.iter().copied()).collect::<Vec<_>>(), fact)
    };
    follows(premises, conclusion) || conclusion.in_context().is_some_and(follows_within)
}

/// Whether the fact is one of the sentence's own literals, with arbitrary individuals for its variables.
pub(crate) fn says_of_anything(checker: &Checker<'_>, sentence: &Sentence, fact: Literal<'_>) -> bool {
    let (search, opposite) = (Search { checker, premises: &[] }, Literal { sign: fact.sign.opposite(), ..fact });
    match &sentence.form {
        Form::Atom(relation, arguments) => {
            let values =
                search.atom(relation, arguments, fact.terms, &Vec::new()).filter(|_| fact.sign == Sign::Positive);
            values.is_some_and(|values| values.iter().all(|&(_, term)| search.is_arbitrary(term)))
        }
        Form::Not(inner) => says_of_anything(checker, inner, opposite),
        Form::And(parts) | Form::Or(parts) => parts.iter().any(|part| says_of_anything(checker, part, fact)),
        Form::Exists(_, body) | Form::Forall(_, body) => says_of_anything(checker, body, fact),
        Form::Implies(given, then) => {
            says_of_anything(checker, given, opposite) || says_of_anything(checker, then, fact)
        }
        Form::Fail(_) => false,
    }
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
