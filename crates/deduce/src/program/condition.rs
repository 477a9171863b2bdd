//! Antecedents and queries as trees, with negation pushed down to the literals and variables numbered.

use rustc_hash::FxHashSet;
use semnet_network::{LiteralBuf, Network, OrderedSet, Reached, RelationKey, Sign, Term, Terms, Value, slots_of};
use semnet_syntax::{Diagnostic, Expr, Form, Name, Sentence, Span, Variable};

use super::quantifiers::Hypothetical;
use crate::{Pattern, Template, Var};

#[derive(Clone, Debug)]
pub(super) enum Condition {
    Literal(Pattern, Span),
    Fail(Box<Condition>, Span),
    And(Vec<Condition>),
    Or(Vec<Condition>, Span),
}

impl Condition {
    /// The disjunction of `parts`, or the only part.
    pub(super) fn any(mut parts: Vec<Condition>, span: Span) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Or(parts, span) }
    }

    /// Its variables: all of them, or only those that occur outside any `fail`.
    pub(super) fn collect_variables(&self, inside_fail: bool, into: &mut OrderedSet<Var>) {
        match self {
            Self::Literal(pattern, _) => pattern.slots.iter().for_each(|slot| slot.collect_variables(into)),
            Self::Fail(inner, _) if inside_fail => inner.collect_variables(inside_fail, into),
            Self::Fail(..) => {}
            Self::And(parts) | Self::Or(parts, _) => {
                parts.iter().for_each(|part| part.collect_variables(inside_fail, into))
            }
        }
    }

    pub(super) fn variables(&self, inside_fail: bool) -> OrderedSet<Var> {
        let mut variables = OrderedSet::default();
        self.collect_variables(inside_fail, &mut variables);
        variables
    }

    pub(super) fn conjuncts(&self) -> Vec<&Condition> {
        if let Self::And(parts) = self { parts.iter().flat_map(Self::conjuncts).collect() } else { vec![self] }
    }

    /// What is left when the literals that cannot hold are taken out. `None` if nothing is.
    pub(super) fn without(self, impossible: &impl Fn(&Pattern) -> bool) -> Option<Condition> {
        match self {
            Self::Literal(ref pattern, _) => (!impossible(pattern)).then_some(self),
            Self::Fail(..) => Some(self),
            Self::And(parts) => {
                parts.into_iter().map(|part| part.without(impossible)).collect::<Option<_>>().map(Self::And)
            }
            Self::Or(parts, span) => {
                let mut left: Vec<_> = parts.into_iter().filter_map(|part| part.without(impossible)).collect();
                if left.len() > 1 { Some(Self::Or(left, span)) } else { left.pop() }
            }
        }
    }

    /// Whether it is a sentence of the predicate calculus, with no `fail`, context, path or variable relation.
    pub(super) fn is_first_order(&self) -> bool {
        match self {
            Self::Literal(it, _) => {
                let is_fixed = super::topical_slots(&it.goal()).into_iter().all(|at| it.slots[at].as_term().is_some());
                is_fixed && it.sign != Sign::Auxiliary && it.context_slots() == 0 && !it.is_path()
            }
            Self::Fail(..) => false,
            Self::And(parts) | Self::Or(parts, _) => parts.iter().all(Self::is_first_order),
        }
    }

    /// The context that all its literals are in, and the condition as it reads there.
    pub(super) fn in_one_context(&self) -> Option<(Option<Template>, Condition)> {
        let each = |parts: &[Condition]| {
            let (contexts, parts): (Vec<_>, Vec<_>) = parts.iter().map(Self::in_one_context).collect::<Option<_>>()?;
            contexts.iter().all(|it| *it == contexts[0]).then(|| (contexts.first().cloned().flatten(), parts))
        };
        match self {
            Self::Literal(it, span) => {
                Some(((it.context_slots() > 0).then(|| it.slots[1].clone()), Self::Literal(it.bare(), *span)))
            }
            Self::Fail(..) => None,
            Self::And(parts) => each(parts).map(|(context, parts)| (context, Self::And(parts))),
            Self::Or(parts, span) => each(parts).map(|(context, parts)| (context, Self::Or(parts, *span))),
        }
    }

    /// The condition as a term, for a proof or a picture to show.
    pub(super) fn quoted(&self) -> Template {
        let form = |head: Name, parts: Vec<Template>| {
            Template::Compound([Template::Term(head.into())].into_iter().chain(parts).collect())
        };
        match self {
            Self::Literal(pattern, _) => {
                let mut atom = Template::Compound(pattern.bare().slots.into());
                if pattern.context_slots() > 0 {
                    atom = form(Name::IN_CONTEXT, vec![pattern.slots[1].clone(), atom]);
                }
                if pattern.sign == Sign::Negative { form(Name::NOT, vec![atom]) } else { atom }
            }
            Self::Fail(inner, _) => form(Name::FAIL, vec![inner.quoted()]),
            Self::And(parts) | Self::Or(parts, _) if parts.len() == 1 => parts[0].quoted(),
            Self::And(parts) => form(Name::AND, parts.iter().map(Self::quoted).collect()),
            Self::Or(parts, _) => form(Name::OR, parts.iter().map(Self::quoted).collect()),
        }
    }
}

/// Numbers the variables of one statement, and turns its sentences into templates and conditions.
pub(super) struct Scope<'a> {
    pub network: &'a Network,
    pub terms: &'a mut Terms,
    pub variables: Vec<Variable>,
    /// The variables that no quantifier binds, in order of first appearance.
    pub free: Vec<Var>,
    /// What the enclosing quantifiers' variables stand for, innermost last.
    pub quantified: Vec<(Variable, Template)>,
    /// How many anonymous symbols the program has.
    pub symbols: u32,
    /// Only a query can suppose things, and so have a `forall` as a condition.
    pub is_query: bool,
    /// Whether an expert may deny a type of an individual of which nothing is known.
    pub may_deny: bool,
    /// What the enclosing `forall`s suppose.
    pub supposed: Vec<LiteralBuf>,
    /// Why some of their restrictions are not among that.
    pub unsupposed: Reached,
    pub hypotheticals: Vec<Hypothetical>,
    /// The spellings of the arbitrary individuals so far.
    pub arbitrary: FxHashSet<String>,
    /// How many quantifiers have used a `closed`.
    pub closings: usize,
    /// The auxiliary relations that stand for what a bound left out.
    pub left_out: Vec<(Term, Reached)>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(network: &'a Network, terms: &'a mut Terms, symbols: u32, is_query: bool) -> Self {
        let (variables, free, quantified, supposed, hypotheticals, arbitrary, closings) = Default::default();
        Self {
            network,
            terms,
            variables,
            free,
            quantified,
            symbols,
            is_query,
            may_deny: false,
            supposed,
            hypotheticals,
            arbitrary,
            closings,
            unsupposed: Reached::default(),
            left_out: Vec::new(),
        }
    }

    pub(super) fn symbol(&mut self) -> Term {
        self.symbols += 1;
        self.terms.intern(Value::Anonymous(self.symbols))
    }

    /// `Integer` and `Number` are types too, unless the text has facts of its own under those names.
    fn is_type(&self, relation: Term) -> bool {
        let is_stated = || self.network.facts.count(RelationKey { sign: Sign::Positive, relation, arity: 1 }) > 0;
        self.network.is_type(relation)
            || matches!(relation.as_name(), Some(Name::INTEGER | Name::NUMBER)) && !is_stated()
    }

    pub(super) fn fresh(&mut self, variable: &Variable) -> Var {
        self.variables.push(variable.clone());
        self.variables.len() - 1
    }

    pub(super) fn variable(&mut self, variable: &Variable) -> Template {
        if let Some((_, meaning)) = self.quantified.iter().rfind(|(bound, _)| bound == variable) {
            return meaning.clone();
        }
        let known = self.free.iter().copied().find(|&free| self.variables[free] == *variable);
        Template::Variable(known.unwrap_or_else(|| {
            let fresh = self.fresh(variable);
            self.free.push(fresh);
            fresh
        }))
    }

    /// Opens a quantifier, and gives its variables. [`Scope::leave`] closes it.
    pub(super) fn enter(&mut self, variables: &[Variable]) -> Vec<Var> {
        let numbers: Vec<Var> = variables.iter().map(|variable| self.fresh(variable)).collect();
        self.quantified.extend(variables.iter().cloned().zip(numbers.iter().copied().map(Template::Variable)));
        numbers
    }

    pub(super) fn leave(&mut self, variables: &[Variable]) {
        self.quantified.truncate(self.quantified.len() - variables.len());
    }

    fn template(&mut self, expr: &Expr, span: Span) -> Result<Template, Diagnostic> {
        match (self.terms.ground(expr), expr) {
            (Some(term), _) => Ok(Template::Term(term)),
            (_, Expr::Variable(variable)) => Ok(self.variable(variable)),
            (_, Expr::Apply(head, arguments)) => Ok(Template::Compound(self.templates(head, arguments, span)?.into())),
            _ => Err(Diagnostic::error(span, "a set, with `setof` or between braces, belongs in a definition")),
        }
    }

    fn templates(&mut self, head: &Expr, arguments: &[Expr], span: Span) -> Result<Vec<Template>, Diagnostic> {
        [head].into_iter().chain(arguments).map(|expr| self.template(expr, span)).collect()
    }

    /// The atom as a pattern. `(A a)` becomes `(type a A)` where A is a type.
    pub(super) fn pattern(
        &mut self,
        relation: &Expr,
        arguments: &[Expr],
        sign: Sign,
        span: Span,
    ) -> Result<Pattern, Diagnostic> {
        let slots = slots_of(relation, arguments).map(|expr| self.template(expr, span)).collect::<Result<_, _>>()?;
        let pattern = Pattern { sign, slots };
        let is_typed = matches!(pattern.slots[pattern.context_slots()..], [Template::Term(it), _] if self.is_type(it));
        // A query makes no name a type. What is stated of a name that is none is stated as `(A a)`.
        if let (context, [Template::Term(Term::TYPE), individual, Template::Term(class)]) =
            pattern.slots.split_at(pattern.context_slots())
            && self.is_query
            && class.as_name().is_some_and(|it| !matches!(it, Name::INTEGER | Name::NUMBER))
            && !self.is_type(*class)
        {
            return Ok(Pattern { sign, slots: [context, &[Template::Term(*class), individual.clone()]].concat() });
        }
        Ok(if is_typed { as_type(&pattern) } else { pattern })
    }

    /// What proves the sentence, or with [`Sign::Negative`] what refutes it.
    pub(super) fn condition(&mut self, sentence: &Sentence, sign: Sign) -> Result<Condition, Diagnostic> {
        let (span, positive) = (sentence.span, sign == Sign::Positive);
        Ok(match &sentence.form {
            Form::Atom(relation, arguments) => {
                let pattern = self.pattern(relation, arguments, sign, span)?;
                // A rule or an equality may still make a type of a name that no statement does.
                let is_untyped = pattern.slots.len() < slots_of(relation, arguments).count();
                let pattern = pattern.asked();
                if is_untyped || matches!(pattern.slots[pattern.context_slots()..], [Template::Variable(_), _]) {
                    Condition::Or(
                        vec![Condition::Literal(as_type(&pattern), span), Condition::Literal(pattern, span)],
                        span,
                    )
                } else {
                    Condition::Literal(pattern, span)
                }
            }
            Form::Not(inner) => self.condition(inner, sign.opposite())?,
            Form::Fail(inner) if positive => Condition::Fail(Box::new(self.condition(inner, sign)?), span),
            Form::Fail(inner) => self.condition(inner, Sign::Positive)?,
            Form::And(parts) | Form::Or(parts) => {
                let parts = parts.iter().map(|part| self.condition(part, sign)).collect::<Result<Vec<_>, _>>()?;
                let is_conjunction = matches!(sentence.form, Form::And(_)) == positive || parts.len() == 1;
                if is_conjunction { Condition::And(parts) } else { Condition::Or(parts, span) }
            }
            Form::Exists(variables, body) if positive => {
                self.enter(variables);
                let body = self.condition(body, sign)?;
                self.leave(variables);
                body
            }
            Form::Exists(variables, body) => self.refute_exists(variables, body, span)?,
            Form::Forall(variables, body) if self.is_query && positive => self.prove_forall(variables, body, span)?,
            Form::Forall(variables, body) if self.is_query => self.refute_forall(variables, body)?,
            Form::Implies(..) if self.is_query && positive => self.prove_forall(&[], sentence, span)?,
            Form::Implies(..) if self.is_query => self.refute_forall(&[], sentence)?,
            Form::Implies(..) | Form::Forall(..) => {
                let message = "a rule cannot be a condition; for \"no exceptions\", write `(fail (and … (fail …)))`";
                return Err(Diagnostic::error(span, message));
            }
        })
    }

    /// The condition as the term of a [`Goal::sentence`](semnet_network::Goal::sentence) with these arguments.
    pub(super) fn as_sentence(&mut self, condition: &Condition, arguments: &[Var]) -> Term {
        let spelling = |variable: Var| match arguments.iter().position(|&it| it == variable) {
            Some(at) => format!("?{at}"),
            None => format!("{}′{variable}", self.variables[variable]),
        };
        let spellings: Vec<String> = (0..self.variables.len()).map(spelling).collect();
        let values: Vec<Term> = spellings.iter().map(|it| self.terms.intern(Value::Quoted(it))).collect();
        condition.quoted().instantiate(&values, self.terms)
    }

    /// A template in which the variables outside `kept` are only spelled.
    pub(super) fn spell_others(&mut self, template: &Template, kept: impl Fn(Var) -> Option<Var>) -> Template {
        template.substitute(&mut |variable| match kept(variable) {
            Some(kept) => Template::Variable(kept),
            None => Template::Term(self.terms.intern(Value::Quoted(self.variables[variable].as_str()))),
        })
    }
}

/// `(type a A)` for `(A a)`.
pub(super) fn as_type(unary: &Pattern) -> Pattern {
    let (context, atom) = unary.slots.split_at(unary.context_slots());
    Pattern {
        sign: unary.sign,
        slots: [context, &[Template::Term(Term::TYPE), atom[1].clone(), atom[0].clone()]].concat(),
    }
}
