//! Lowering an `ask`: what proves it, what refutes it, and what its mode supposes.

use std::rc::Rc;

use semnet_network::{Bound, Goal, LiteralBuf, Sign, Term, Value};
use semnet_syntax::{Diagnostic, Form, Sentence, Span, print};

use super::condition::Condition;
use super::lower::{Lowered, Lowering};
use super::query_clause;
use crate::ask::{Case, Generalisation};
use crate::{Ask, Clause, Mode, Pattern, Template, Var, Written};

/// A [`Case`] that is still to be lowered: its facts, and what would refute each of its other parts.
type Way = (Vec<LiteralBuf>, Vec<Condition>);

impl Lowering<'_> {
    pub(super) fn query(mut self, written: &Written) -> Lowered<Ask> {
        let (mut sentence, span) = (written.sentence.clone(), written.sentence.span);
        let denial = Goal::new(Sign::Negative, [Some(Term::TYPE), None, None]);
        self.scope.may_deny =
            written.mode == Mode::Provability && self.program.specialists.covers(&denial, &[], self.scope.terms);
        let mut ask = if written.mode == Mode::Consistency {
            // To add a sentence with free variables is to add that something makes it true.
            if let free @ [_, ..] = &sentence.free_variables()[..] {
                sentence = Sentence { span, form: Form::Exists(free.to_vec(), Box::new(sentence)) };
            }
            let cases = self.ways(&sentence, Sign::Positive)?.into_iter().map(|(assumed, refutations)| Case {
                assumed,
                refutation: self.refuting(Condition::any(refutations, span), span),
            });
            Ask { cases: cases.collect(), ..Ask::of(self.root(&Condition::And(Vec::new()), &[], span)?) }
        } else {
            let condition = self.scope.condition(&sentence, Sign::Positive)?;
            let outside_fail = condition.variables(false);
            let listed: Vec<Var> = self.scope.free.iter().copied().filter(|free| outside_fail.contains(free)).collect();
            let condition = self.by_cases(condition, &listed, span);
            Ask::of(self.root(&condition, &listed, span)?)
        };
        // A refutation that cannot be compiled is no fault of the query.
        if ask.variables.is_empty()
            && let Ok(condition) = self.scope.condition(&sentence, Sign::Negative)
        {
            ask.refutation = self.refuting(condition, span);
        }
        for it in std::mem::take(&mut self.scope.hypotheticals) {
            let (listed, relation) = (Vec::from_iter(it.head.variables()), it.head.relation().unwrap_or(Term::TYPE));
            let text = print::one_line(&print::shortened(self.scope.network.sources.text(it.span), 200));
            self.program.parts.insert(relation, Template::Term(self.scope.terms.intern(Value::Quoted(&text))));
            let body = Rc::new(self.root(&it.body, &listed, it.span)?);
            ask.generalisations.push(Generalisation { assumed: it.assumed, body, relation, left_out: it.left_out });
        }
        if let Some((context, span)) = &written.context {
            let fault = || Diagnostic::error(*span, "`:context` takes a name; to ask where, write `(in-context ?c …)`");
            ask.context = Some(self.scope.terms.ground(context).ok_or_else(fault)?);
        }
        let clauses = ask.roots().map(|root| &**root).chain(&self.clauses);
        let slots = clauses.flat_map(|clause| &clause.antecedents).flat_map(|antecedent| &antecedent.pattern.slots);
        let terms = slots.filter_map(Template::as_term).collect();
        self.finish();
        Ok(Ask { limits: written.limits, mode: written.mode, terms, ..ask })
    }

    /// An `exists` may hold though no one thing is known to satisfy it. Where an expert could show that, the
    /// condition becomes an `or` of one part, which is put to the expert whole.
    fn by_cases(&mut self, condition: Condition, listed: &[Var], span: Span) -> Condition {
        let is_whole = !matches!(condition, Condition::Or(..)) && self.is_covered_whole(&condition, listed);
        if is_whole { Condition::Or(vec![condition], span) } else { condition }
    }

    /// Whether the condition has variables beyond those `listed`, and an expert could prove that some values fit.
    pub(super) fn is_covered_whole(&mut self, condition: &Condition, listed: &[Var]) -> bool {
        condition.variables(true).len() > listed.len() && self.is_covered(condition, listed)
    }

    pub(super) fn is_covered(&mut self, condition: &Condition, listed: &[Var]) -> bool {
        let Some((_, bare)) = condition.in_one_context().filter(|it| it.1.is_first_order()) else { return false };
        let goal = Goal::sentence(self.scope.as_sentence(&bare, listed), vec![None; listed.len()]);
        self.program.specialists.covers(&goal, &[], self.scope.terms)
    }

    fn root(&mut self, condition: &Condition, listed: &[Var], span: Span) -> Lowered<Clause> {
        let antecedents = self.antecedents(&condition.conjuncts(), listed)?;
        self.check_bound(&antecedents, &[], listed, span)?;
        Ok(query_clause(antecedents, listed, self.scope.variables.clone().into(), span))
    }

    /// The clause for a refutation, unless nothing could satisfy it.
    fn refuting(&mut self, condition: Condition, span: Span) -> Option<Rc<Clause>> {
        let possible = condition.without(&|it| self.is_irrefutable(it))?;
        let possible = self.by_cases(possible, &[], span);
        self.root(&possible, &[], span).ok().map(Rc::new)
    }

    fn is_irrefutable(&self, pattern: &Pattern) -> bool {
        pattern.sign == Sign::Negative
            && !pattern.is_comparison()
            && self.scope.closure_of(pattern).is_none()
            && !self.program.features.may_refute(&pattern.goal())
            && !self.program.specialists.covers(&pattern.bare().goal(), &self.scope.supposed, self.scope.terms)
    }

    /// The ways in which the sentence could be true, or with [`Sign::Negative`] false.
    fn ways(&mut self, sentence: &Sentence, sign: Sign) -> Lowered<Vec<Way>> {
        let most = self.scope.network.bounds.count(Bound::Cases);
        let ways = match (&sentence.form, sign) {
            (Form::Not(inner), _) => self.ways(inner, sign.opposite())?,
            (Form::Or(parts), Sign::Positive) | (Form::And(parts), Sign::Negative) => {
                parts.iter().map(|part| self.ways(part, sign)).collect::<Lowered<Vec<_>>>()?.concat()
            }
            (Form::And(parts) | Form::Or(parts), _) => {
                let mut ways = vec![Way::default()];
                for part in parts {
                    let more = self.ways(part, sign)?;
                    let both = |a: &Way, b: &Way| ([&a.0[..], &b.0].concat(), [&a.1[..], &b.1].concat());
                    ways = ways
                        .iter()
                        .flat_map(|a| more.iter().map(move |b| both(a, b)))
                        .take(most.saturating_add(1))
                        .collect();
                }
                ways
            }
            (Form::Exists(variables, body), Sign::Positive) | (Form::Forall(variables, body), Sign::Negative) => {
                self.scope.name_arbitrarily(variables);
                let ways = self.ways(body, sign)?;
                self.scope.leave(variables);
                ways
            }
            (Form::Implies(given, then), Sign::Negative) => {
                let parts = vec![(**given).clone(), (**then).clone().negated()];
                self.ways(&Sentence::and(sentence.span, parts), Sign::Positive)?
            }
            // A rule, or that nothing is so, cannot be supposed as facts. It is contradicted by an instance.
            (form, _) => {
                let fact = match form {
                    Form::Atom(relation, arguments) => {
                        Some(self.scope.pattern(relation, arguments, sign, sentence.span)?)
                    }
                    _ => None,
                };
                match fact
                    .filter(|it| !it.is_comparison() && !it.bare().is_path())
                    .and_then(|it| it.ground(self.scope.terms))
                {
                    Some(fact) => vec![(vec![fact], Vec::new())],
                    None => vec![(Vec::new(), vec![self.scope.condition(sentence, sign.opposite())?])],
                }
            }
        };
        if ways.len() > most {
            let message = format!("this could be true in more than {most} ways, which is too many to try");
            return Err(Diagnostic::error(sentence.span, message));
        }
        Ok(ways)
    }
}
