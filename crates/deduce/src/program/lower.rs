//! Sentences to clauses. An `or`, or a `fail` of more than a literal, becomes an auxiliary relation.

use rustc_hash::FxHashMap;
use semnet_network::{Goal, Network, OrderedSet, Reason, Sign, StatementId, Term, Terms, Value};
use semnet_syntax::{Diagnostic, Form, Name, Sentence, Span, Variable};

use super::condition::{Condition, Scope, as_type};
use super::{Program, contexts, placeholder, topic};
use crate::inferences::CLOSED;
use crate::template::variables_of;
use crate::{Antecedent, Clause, Pattern, Template, Test, Var};

pub(super) type Lowered<T> = Result<T, Diagnostic>;

pub(super) struct Lowering<'a> {
    pub program: &'a mut Program,
    pub scope: Scope<'a>,
    statement: Option<StatementId>,
    /// They join the program only if the whole statement is sound.
    pub clauses: Vec<Clause>,
}

/// The variables that have values once every antecedent that can run has run.
fn bound_by(antecedents: &[Antecedent], given: &[Var]) -> OrderedSet<Var> {
    let mut bound: OrderedSet<Var> = given.iter().copied().collect();
    loop {
        let before = bound.len();
        for antecedent in antecedents.iter().filter(|antecedent| antecedent.test.binds()) {
            if antecedent.needs.iter().all(|variable| bound.contains(variable)) {
                bound.extend(antecedent.pattern.variables());
            }
        }
        if bound.len() == before {
            return bound;
        }
    }
}

/// Whether a `fail` of the pattern is about a [`Goal`], once the `shared` variables have values.
fn is_goal(pattern: &Pattern, shared: &[Var]) -> bool {
    let is_given = |slot: &Template| slot.all_variables(&|it| shared.contains(&it));
    let open: Vec<_> = pattern.slots.iter().filter(|slot| !is_given(slot)).collect();
    let locals: OrderedSet<Var> = open.iter().filter_map(|slot| slot.as_variable()).collect();
    let has_context = pattern.context_slots() == 0 || is_given(&pattern.slots[1]);
    locals.len() == open.len() && has_context && !pattern.is_comparison() && !pattern.bare().is_path()
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        program: &'a mut Program,
        network: &'a Network,
        terms: &'a mut Terms,
        statement: Option<StatementId>,
    ) -> Self {
        let scope = Scope::new(network, terms, program.symbols, statement.is_none());
        Self { program, scope, statement, clauses: Vec::new() }
    }

    pub(super) fn rule(mut self, sentence: &Sentence) -> Lowered<()> {
        let lowered = self.assert(sentence, Sign::Positive, &mut Vec::new(), sentence.span);
        if lowered.is_err() {
            self.clauses.clear();
        }
        self.finish();
        lowered
    }

    /// Adds the clauses to the program.
    pub(super) fn finish(self) {
        self.program.symbols = self.scope.symbols;
        self.program.left_out.extend(self.scope.left_out);
        self.clauses.into_iter().for_each(|clause| self.program.add(clause));
    }

    /// Makes the clauses that conclude `sentence` under the conditions `given`.
    fn assert(&mut self, sentence: &Sentence, sign: Sign, given: &mut Vec<Condition>, whole: Span) -> Lowered<()> {
        let span = sentence.span;
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let consequent = self.scope.pattern(relation, arguments, sign, span)?;
                self.conclude(consequent, given, span, whole)
            }
            (Form::Not(inner), _) => self.assert(inner, sign.opposite(), given, whole),
            (Form::And(parts), Sign::Positive) | (Form::Or(parts), Sign::Negative) => {
                parts.iter().try_for_each(|part| self.assert(part, sign, given, whole))
            }
            (Form::Implies(antecedent, consequent), Sign::Positive) => {
                given.push(self.scope.condition(antecedent, Sign::Positive)?);
                self.assert(consequent, sign, given, whole)?;
                given.pop();
                Ok(())
            }
            (Form::Forall(variables, body), Sign::Positive) => {
                self.scope.enter(variables);
                self.assert(body, sign, given, whole)?;
                self.scope.leave(variables);
                Ok(())
            }
            (Form::Exists(variables, body), Sign::Positive) => {
                self.make_witnesses(variables, body);
                self.assert(body, sign, given, whole)?;
                self.scope.leave(variables);
                Ok(())
            }
            (Form::Fail(_), _) => Err(Diagnostic::error(
                span,
                "`fail` can only be a condition; to state that something is false, use `not`",
            )),
            _ => Err(Diagnostic::error(
                span,
                "this leaves a choice open, and a fact or a consequent must be definite: use `and`, `exists`, or `not` of an atom",
            )),
        }
    }

    /// Lets each variable stand for a witness: one for each choice of the outer variables that `body` mentions.
    fn make_witnesses(&mut self, variables: &[Variable], body: &Sentence) {
        let mentioned = body.free_variables().into_iter().filter(|it| !variables.contains(it));
        let outer: Vec<Template> = mentioned.map(|variable| self.scope.variable(&variable)).collect();
        let arguments = variables_of(&outer);
        for variable in variables {
            let parts = [Template::Term(self.scope.symbol())]
                .into_iter()
                .chain(arguments.iter().copied().map(Template::Variable));
            self.scope.quantified.push((variable.clone(), Template::Compound(parts.collect())));
        }
    }

    fn conclude(&mut self, consequent: Pattern, given: &[Condition], span: Span, whole: Span) -> Lowered<()> {
        if consequent.is_comparison() || consequent.bare().is_path() {
            return Err(Diagnostic::error(
                span,
                "a comparison or a path can be asked about, but not stated or concluded",
            ));
        }
        let needed: Vec<Var> = consequent.variables().into_iter().collect();
        let mut antecedents =
            self.antecedents(&given.iter().flat_map(Condition::conjuncts).collect::<Vec<_>>(), &needed)?;
        self.check_bound(&antecedents, &[], &needed, span)?;
        consequent.slots.iter().for_each(|slot| self.guard_witnesses(slot, &consequent, &mut antecedents));
        let reason = self.statement.map_or(Reason::Part, Reason::Rule);
        if consequent.relation().is_none() && consequent.slots.len() == 2 {
            let needs = variables_of(&consequent.slots[..1]).into_iter().collect();
            let pattern = Pattern { sign: Sign::Positive, slots: consequent.slots[..1].to_vec() };
            let guarded = antecedents.iter().cloned().chain([Antecedent { test: Test::IsType, pattern, needs, span }]);
            self.push(guarded.collect(), as_type(&consequent), reason, whole);
        }
        self.push(antecedents, consequent, reason, whole);
        Ok(())
    }

    /// Gives each witness in the template the antecedent that keeps a cyclic rule from running away.
    fn guard_witnesses(&mut self, template: &Template, consequent: &Pattern, antecedents: &mut Vec<Antecedent>) {
        let Template::Compound(parts) = template else { return };
        let is_anonymous = |&head: &Term| matches!(self.scope.terms.value(head), Value::Anonymous(_));
        let Some(symbol) = parts[0].as_term().filter(is_anonymous) else {
            return parts.iter().for_each(|part| self.guard_witnesses(part, consequent, antecedents));
        };
        if parts.len() > 1 && antecedents.iter().all(|it| it.pattern.relation() != Some(symbol)) {
            antecedents.extend(self.program.witnesses.guard(symbol, parts, consequent, antecedents));
            let shown = [Template::Term(self.scope.terms.intern(Value::Quoted("witness-for")))];
            let arguments = (0..parts.len() - 1).map(Template::Variable);
            self.program.parts.insert(symbol, Template::Compound(shown.into_iter().chain(arguments).collect()));
        }
    }

    fn push(&mut self, antecedents: Vec<Antecedent>, consequent: Pattern, reason: Reason, span: Span) {
        let variables = self.scope.variables.clone().into();
        self.clauses.push(Clause { antecedents, consequent, variables, reason, statement: self.statement, span });
    }

    pub(super) fn check_bound(
        &self,
        antecedents: &[Antecedent],
        given: &[Var],
        needed: &[Var],
        span: Span,
    ) -> Lowered<()> {
        let bound = bound_by(antecedents, given);
        let mut needs = antecedents.iter().map(|it| (&it.needs[..], it.span)).chain([(needed, span)]);
        let unbound = needs.find_map(|(needs, span)| Some((*needs.iter().find(|it| !bound.contains(*it))?, span)));
        let Some((variable, span)) = unbound else { return Ok(()) };
        let name = &self.scope.variables[variable];
        let advice = match antecedents {
            [] => format!(
                "a fact cannot have a variable; for a rule write `(=> CONDITION …)` or `(forall (({name} TYPE)) …)`, and for a question `(ask …)`"
            ),
            _ => {
                "it must also occur in a positive conjunct (in every branch of an `or`), or be given a type".to_owned()
            }
        };
        Err(Diagnostic::error(span, format!("nothing binds `{name}`: {advice}")))
    }

    /// `outside` are the variables that the clause's consequent shares with the conjuncts.
    pub(super) fn antecedents(&mut self, conjuncts: &[&Condition], outside: &[Var]) -> Lowered<Vec<Antecedent>> {
        // In how many places each variable occurs: anywhere, and outside a `fail`.
        let mut places: FxHashMap<Var, [usize; 2]> = outside.iter().map(|&variable| (variable, [1, 1])).collect();
        for (conjunct, (at, inside_fail)) in conjuncts.iter().flat_map(|it| [(it, (0, true)), (it, (1, false))]) {
            conjunct
                .variables(inside_fail)
                .into_iter()
                .for_each(|variable| places.entry(variable).or_default()[at] += 1);
        }
        let lower = |&conjunct: &&Condition| {
            let own = conjunct.variables(false);
            let is_shared =
                |variable: &Var| if own.contains(variable) { places[variable][0] > 1 } else { places[variable][1] > 0 };
            let shared: Vec<Var> = conjunct.variables(true).into_iter().filter(is_shared).collect();
            self.antecedent(conjunct, shared)
        };
        let mut antecedents = conjuncts.iter().map(lower).collect::<Lowered<_>>()?;
        contexts::range_over_contexts(&mut antecedents);
        Ok(antecedents)
    }

    fn antecedent(&mut self, conjunct: &Condition, shared: Vec<Var>) -> Lowered<Antecedent> {
        Ok(match conjunct {
            Condition::Literal(pattern, span) => {
                self.close(pattern);
                let (test, needs) = match pattern {
                    // The matcher knows which value a name equals.
                    _ if pattern.is_comparison() && self.program.may_equate => (Test::Derive, pattern.variables()),
                    _ if pattern.is_comparison() => (Test::Compare, pattern.variables()),
                    _ if pattern.bare().is_path() => (Test::Derive, variables_of(&pattern.bare().slots[1..2])),
                    _ => (Test::Derive, OrderedSet::default()),
                };
                Antecedent { test, pattern: pattern.clone(), needs: needs.into_iter().collect(), span: *span }
            }
            Condition::Fail(inner, span) => {
                let quoted = self.scope.spell_others(&inner.quoted(), |it| shared.contains(&it).then_some(it));
                // There may be an instance in every case, though no one individual is in them all.
                let is_by_cases = shared.is_empty() && self.is_covered_whole(inner, &[]);
                let pattern = match &**inner {
                    Condition::Literal(pattern, _) if is_goal(pattern, &shared) && !is_by_cases => {
                        self.close(pattern);
                        pattern.clone()
                    }
                    _ => self.auxiliary(inner, &shared, *span)?.pattern,
                };
                let quoted = vec![Template::Term(Name::FAIL.into()), quoted];
                Antecedent { test: Test::Fail { quoted }, pattern, needs: shared, span: *span }
            }
            Condition::Or(_, span) => self.auxiliary(conjunct, &shared, *span)?,
            Condition::And(_) => self.auxiliary(conjunct, &shared, Span::default())?,
        })
    }

    /// A new relation over `shared`, with a clause for each branch of the condition.
    fn auxiliary(&mut self, condition: &Condition, shared: &[Var], span: Span) -> Lowered<Antecedent> {
        let relation = self.scope.symbol();
        let slots = [Template::Term(relation)].into_iter().chain(shared.iter().copied().map(Template::Variable));
        let pattern = Pattern { sign: Sign::Auxiliary, slots: slots.collect() };
        let quoted = self.scope.spell_others(&condition.quoted(), |it| shared.iter().position(|&other| other == it));
        self.program.parts.insert(relation, quoted);
        let mut branches =
            if let Condition::Or(branches, _) = condition { branches.clone() } else { vec![condition.clone()] };
        if self.program.specialists.experts.is_empty() {
        } else if let Some((context, bare)) = condition.in_one_context().filter(|it| it.1.is_first_order()) {
            let context =
                context.map(|it| self.scope.spell_others(&it, |it| shared.iter().position(|&other| other == it)));
            self.program.sentences.insert(relation, (self.scope.as_sentence(&bare, shared), context));
        } else {
            // Those of the branches that are first-order may still hold by cases.
            let (plain, others): (Vec<_>, Vec<_>) = branches.iter().cloned().partition(Condition::is_first_order);
            if let whole @ Condition::Or(..) = Condition::any(plain, span)
                && self.is_covered(&whole, shared)
            {
                branches = [vec![whole], others].concat();
            }
        }
        let mut needs = OrderedSet::default();
        for branch in &branches {
            let antecedents = self.antecedents(&branch.conjuncts(), shared)?;
            let bound = bound_by(&antecedents, &[]);
            let given: Vec<Var> = shared.iter().copied().filter(|variable| !bound.contains(variable)).collect();
            self.check_bound(&antecedents, &given, &[], span)?;
            needs.extend(given);
            self.push(antecedents, pattern.clone(), Reason::Part, span);
        }
        Ok(Antecedent { test: Test::Derive, pattern, needs: needs.into_iter().collect(), span })
    }

    /// Closes every type and relation that is declared closed and can have facts. The retriever reads their
    /// negations whether or not a condition asks for them.
    pub(super) fn close_all(mut self) {
        let declared = Goal::positive([Some(Name::CLOSED.into()), None]);
        let (network, features) = (self.scope.network, self.program.features.clone());
        for name in network.facts.matching(&declared).map(|(fact, _)| fact.terms[1]) {
            let arities = features.families().filter(|it| it.1 == Some(name)).map(|it| it.2);
            let is_type = network.is_type(name);
            let relations = arities
                .filter(|&arity| arity != 1 || !is_type)
                .map(|arity| Goal::new(Sign::Negative, (0..=arity).map(|at| (at == 0).then_some(name))));
            let class = is_type.then(|| Goal::new(Sign::Negative, [Some(Term::TYPE), None, Some(name)]));
            relations.chain(class).for_each(|goal| self.close(&Pattern::of_goal(&goal)));
        }
    }

    /// `(closed r) ∧ (fail (r x …)) → (not (r x …))`, unless the program has it.
    fn close(&mut self, asked: &Pattern) {
        let Some((fact, statement)) = self.scope.closure_of(asked).filter(|_| asked.sign == Sign::Negative) else {
            return;
        };
        let negative: Goal = topic(&asked.bare().goal());
        if !self.program.closures.insert(negative.clone()) {
            return;
        }
        let (consequent, span) = (Pattern::of_goal(&negative), self.scope.network.statement(statement).span);
        let variables: Vec<Var> = consequent.variables().into_iter().collect();
        let positive = |slots: Vec<Template>| Pattern { sign: Sign::Positive, slots };
        let antecedent = |test, pattern, needs| Antecedent { test, pattern, needs, span };

        let mut antecedents = vec![antecedent(Test::Derive, positive(fact.map(Template::Term).into()), Vec::new())];
        antecedents.extend(variables.iter().map(|&variable| {
            let slots = vec![Template::Term(Term::EQUAL), Template::Variable(variable), Template::Variable(variable)];
            antecedent(Test::Range, positive(slots), Vec::new())
        }));
        let quoted = vec![Template::Term(Name::FAIL.into()), Template::Compound(consequent.slots.clone().into())];
        antecedents.push(antecedent(Test::Fail { quoted }, positive(consequent.slots.clone()), variables.clone()));
        let variables = variables.iter().map(|&at| Variable::new(&placeholder(at))).collect();
        let (reason, statement) = (Reason::BuiltIn(&CLOSED), Some(statement));
        self.program.add(Clause { antecedents, consequent, variables, reason, statement, span });
    }
}
