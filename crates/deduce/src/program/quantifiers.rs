//! What a quantifier in a condition comes to, where no single instance decides it.

use semnet_network::{Bound, Literal, LiteralBuf, Reached, Sign, StatementId, Term, Value};
use semnet_syntax::{Diagnostic, Form, Name, Sentence, Span, Variable};

use super::condition::{Condition, Scope};
use crate::{Pattern, Template};

/// A `forall` that is still to be lowered. See [`crate::ask::Generalisation`].
pub(super) struct Hypothetical {
    pub assumed: Vec<LiteralBuf>,
    pub body: Condition,
    /// The auxiliary relation, over the outer variables of the body.
    pub head: Pattern,
    pub span: Span,
    /// Why its restrictions say more than is assumed, if they do.
    pub left_out: Reached,
}

/// The alternatives, if the sentence is a disjunction.
fn alternatives(sentence: &Sentence) -> Option<Vec<Sentence>> {
    match &sentence.form {
        Form::Or(parts) => Some(parts.clone()),
        Form::Not(inner) => match &inner.form {
            Form::And(parts) => Some(parts.iter().cloned().map(Sentence::negated).collect()),
            _ => None,
        },
        _ => None,
    }
}

/// How many cases the disjunctions among some conjuncts make.
fn count_cases(conjuncts: &[&Sentence]) -> u64 {
    let of_or =
        |parts: Vec<Sentence>| parts.iter().fold(0_u64, |sum, it| sum.saturating_add(count_cases(&it.conjuncts())));
    conjuncts.iter().filter_map(|it| alternatives(it)).map(of_or).fold(1, u64::saturating_mul)
}

/// The restrictions and the rest of a `forall`'s body.
fn restricted(body: &Sentence) -> (Vec<&Sentence>, &Sentence) {
    if let Form::Implies(given, then) = &body.form { (given.conjuncts(), then) } else { (Vec::new(), body) }
}

impl Scope<'_> {
    /// The `(closed r)` fact that covers this pattern, and its statement.
    pub(super) fn closure_of(&self, pattern: &Pattern) -> Option<([Term; 2], StatementId)> {
        let pattern = pattern.bare();
        let subject =
            if pattern.relation()? == Term::TYPE { pattern.slots[2].as_term()? } else { pattern.relation()? };
        let fact = [Name::CLOSED.into(), subject];
        Some((fact, self.network.origin(self.network.facts.proof_of(Literal::positive(&fact))?)?))
    }

    /// What refutes an `exists`. One refuted instance does not: only a conjunct that is free of its variables
    /// does, or the refutation of every instance that a closed relation allows, or of an arbitrary one.
    pub(super) fn refute_exists(
        &mut self,
        variables: &[Variable],
        body: &Sentence,
        span: Span,
    ) -> Result<Condition, Diagnostic> {
        let bound = self.enter(variables);
        let refutation = self.condition(body, Sign::Negative)?;
        self.leave(variables);
        let is_instance = |pattern: &Pattern| pattern.variables().iter().any(|variable| bound.contains(variable));
        let closed = self.exhaust(variables, &body.conjuncts(), None, span)?;
        let mut ways: Vec<_> = refutation.without(&is_instance).into_iter().chain(closed).collect();
        let is_type = |it: &&Sentence| match it.as_atom() {
            Some((Name::TYPE, [_, class])) => class.as_name().is_some(),
            Some((class, [_])) => self.network.is_type(class.into()),
            _ => false,
        };
        if self.may_deny
            && body.conjuncts().iter().filter(|it| is_type(it)).count() > 1
            && body.free_variables().iter().all(|it| variables.contains(it))
        {
            ways.extend(self.prove_forall(variables, &body.clone().negated(), span).ok());
        }
        Ok(Condition::any(ways, span))
    }

    fn is_about_closed(&self, parts: &[&Sentence]) -> bool {
        let is_closed =
            |name: Name| self.network.facts.proof_of(Literal::positive(&[Name::CLOSED.into(), name.into()]));
        parts.iter().filter_map(|part| part.as_atom()).any(|atom| match atom {
            (Name::TYPE, [_, class]) => class.as_name().and_then(is_closed).is_some(),
            (relation, _) => relation == Name::IN_CONTEXT || is_closed(relation).is_some(),
        })
    }

    /// That no values of `variables` make all of `parts` true and `unless` false, if some part is of a closed relation.
    fn exhaust(
        &mut self,
        variables: &[Variable],
        parts: &[&Sentence],
        unless: Option<&Sentence>,
        span: Span,
    ) -> Result<Option<Condition>, Diagnostic> {
        // Using `closed` reads a quantifier's body a second time, so nested ones could double the work without end.
        if self.closings >= self.network.bounds.count(Bound::Closings) && self.is_about_closed(parts) {
            let relation = self.symbol();
            self.left_out.push((relation, Bound::Closings.into()));
            let pattern = Pattern { sign: Sign::Auxiliary, slots: vec![Template::Term(relation)] };
            return Ok(Some(Condition::Literal(pattern, span)));
        }
        let (first_own, bound) = (self.variables.len(), self.enter(variables));
        let (mut outer, mut instance, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for &part in parts {
            let Form::Atom(relation, arguments) = &part.form else {
                others.push((part, Sign::Negative));
                continue;
            };
            let pattern = self.pattern(relation, arguments, Sign::Positive, part.span)?.asked();
            match self.closure_of(&pattern) {
                Some((fact, _)) => {
                    let closed = Pattern { sign: Sign::Positive, slots: fact.map(Template::Term).into() };
                    outer.push(Condition::Literal(closed, part.span));
                    instance.push(Condition::Literal(pattern, part.span));
                }
                None => others.push((part, Sign::Negative)),
            }
        }
        self.closings += usize::from(!instance.is_empty());
        let covered = Condition::And(instance.clone()).variables(true);
        for (part, sign) in
            others.into_iter().chain(unless.map(|it| (it, Sign::Positive))).filter(|_| !outer.is_empty())
        {
            let excuse = self.condition(part, sign)?;
            if excuse.variables(true).iter().all(|it| covered.contains(it) || !bound.contains(it)) {
                instance.push(Condition::Fail(Box::new(excuse), part.span));
            }
        }
        self.leave(variables);
        if outer.is_empty() {
            return Ok(None);
        }
        let none = Condition::Fail(Box::new(Condition::And(instance)), span);
        // An outer variable that occurs only inside a `fail` would be taken as local to it.
        for variable in none.variables(true).into_iter().filter(|it| *it < first_own || self.free.contains(it)) {
            let slots = vec![Template::Term(Term::EQUAL), Template::Variable(variable), Template::Variable(variable)];
            outer.push(Condition::Literal(Pattern { sign: Sign::Positive, slots }, span));
        }
        outer.push(none);
        Ok(Some(Condition::And(outer)))
    }

    /// What refutes a `forall`: a counterexample.
    pub(super) fn refute_forall(&mut self, variables: &[Variable], body: &Sentence) -> Result<Condition, Diagnostic> {
        let (given, then) = restricted(body);
        self.enter(variables);
        let parts = given.into_iter().map(|it| (it, Sign::Positive)).chain([(then, Sign::Negative)]);
        let parts = parts.map(|(part, sign)| self.condition(part, sign)).collect::<Result<_, _>>()?;
        self.leave(variables);
        Ok(Condition::And(parts))
    }

    /// What proves a `forall`: its body holds of arbitrary individuals, or of all that a closed relation allows.
    pub(super) fn prove_forall(
        &mut self,
        variables: &[Variable],
        body: &Sentence,
        span: Span,
    ) -> Result<Condition, Diagnostic> {
        let (given, then) = restricted(body);
        let has_room = count_cases(&given) <= self.network.bounds.get(Bound::Cases);
        let choice = given.iter().enumerate().find_map(|(at, part)| Some((at, alternatives(part)?)));
        if let Some((at, parts)) = choice.filter(|_| has_room) {
            let case = |part: Sentence| {
                let mut given: Vec<Sentence> = given.iter().copied().cloned().collect();
                given[at] = part;
                self.prove_forall(variables, &Sentence::implies(span, Sentence::and(span, given), then.clone()), span)
            };
            return parts.into_iter().map(case).collect::<Result<_, _>>().map(Condition::And);
        }
        let closed = self.exhaust(variables, &given, Some(then), span)?;
        let (first_own, known, in_scope) = (self.variables.len(), self.supposed.len(), self.quantified.len());
        self.name_arbitrarily(variables);
        let (mut open, outer) = (None, self.unsupposed);
        for part in given {
            open = open.or(self.suppose(part, Sign::Positive)?);
        }
        if !has_room {
            self.unsupposed.insert(Bound::Cases);
        }
        let hypothetical = match open {
            None => Some((self.supposed.clone(), self.condition(then, Sign::Positive)?)),
            Some(_) if closed.is_some() => None,
            Some(span) => {
                let message = "a `forall` can be restricted by an outer variable only through a `closed` relation; \
                               for \"no known exceptions\", write `(fail (and … (fail …)))`";
                return Err(Diagnostic::error(span, message));
            }
        };
        self.supposed.truncate(known);
        let left_out = std::mem::replace(&mut self.unsupposed, outer);
        self.quantified.truncate(in_scope);
        let general = hypothetical.map(|(assumed, body)| {
            let relation = Template::Term(self.symbol());
            let outer = body.variables(false).into_iter().filter(|it| *it < first_own || self.free.contains(it));
            let head = Pattern {
                sign: Sign::Auxiliary,
                slots: [relation].into_iter().chain(outer.map(Template::Variable)).collect(),
            };
            self.hypotheticals.push(Hypothetical { assumed, body, head: head.clone(), span, left_out });
            Condition::Literal(head, span)
        });
        Ok(Condition::any(general.into_iter().chain(closed).collect(), span))
    }

    /// Lets each variable stand for an individual of which nothing is known: `_:x` for `?x`.
    pub(super) fn name_arbitrarily(&mut self, variables: &[Variable]) {
        for variable in variables {
            let mut spelling = variable.as_str().replacen('?', "_:", 1);
            while !self.arbitrary.insert(spelling.clone()) {
                spelling.push('′');
            }
            let individual = self.terms.intern(Value::Quoted(&spelling));
            self.quantified.push((variable.clone(), Template::Term(individual)));
        }
    }

    /// Adds the facts that the sentence gives to those supposed. What is not a fact is left out, which can only make
    /// less provable. Gives the place of a fact that cannot be supposed because it has a variable.
    fn suppose(&mut self, sentence: &Sentence, sign: Sign) -> Result<Option<Span>, Diagnostic> {
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let pattern = self.pattern(relation, arguments, sign, sentence.span)?;
                match pattern.ground(self.terms) {
                    None => return Ok(Some(sentence.span)),
                    Some(_) if pattern.is_comparison() || pattern.bare().is_path() => {
                        self.unsupposed.insert(Bound::Restriction);
                    }
                    Some(fact) => self.supposed.push(fact),
                }
                Ok(None)
            }
            (Form::Not(inner), _) => self.suppose(inner, sign.opposite()),
            (Form::And(parts), Sign::Positive) | (Form::Or(parts), Sign::Negative) => {
                parts.iter().try_fold(None, |open: Option<Span>, part| Ok(open.or(self.suppose(part, sign)?)))
            }
            (Form::Exists(variables, body), Sign::Positive) => {
                self.name_arbitrarily(variables);
                let open = self.suppose(body, sign)?;
                self.leave(variables);
                Ok(open)
            }
            _ => {
                self.unsupposed.insert(Bound::Restriction);
                Ok(None)
            }
        }
    }
}
