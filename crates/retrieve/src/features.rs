//! Which of the retriever's parts a knowledge base can need. One that needs none is matched by plain look-up.

use semnet_network::{Goal, Literal, Network, OrderedSet, Sign, Term, slots_of};
use semnet_syntax::{Expr, Form, Name, Sentence};

/// What the facts state and the rules conclude, in any context.
#[derive(Clone, Debug, Default)]
pub struct Features {
    /// Sign, relation and arity. The relation is `None` for a consequent `(?r …)`.
    families: OrderedSet<(Sign, Option<Term>, usize)>,
    /// The positive built-in relations among them, a bit for each. Every link that is read tests these.
    built_in: u64,
    /// The contexts that have facts or a place in the lattice.
    pub(crate) contexts: OrderedSet<Term>,
    /// The facts that rules conclude of contexts that they do not name.
    pub(crate) in_open_contexts: OrderedSet<Goal>,
    /// Whether `t-concept` or `timed` is written anywhere.
    pub(crate) has_time: bool,
    /// Whether a proposition can be a negation, a conjunction or a disjunction.
    pub(crate) has_connectives: bool,
    /// Whether `Integer` or `Number` is written anywhere.
    pub(crate) has_number_types: bool,
}

fn bit(built_in: Name) -> u64 {
    1 << built_in.index()
}

impl Features {
    pub fn of(network: &Network) -> Self {
        let is_written = |name| network.names.uses(name) > 0;
        let mut features = Self {
            has_time: [Name::T_CONCEPT, Name::TIMED, Name::DURING].into_iter().any(is_written),
            has_number_types: is_written(Name::INTEGER) || is_written(Name::NUMBER),
            ..Self::default()
        };
        for key in network.facts.relations() {
            if matches!(key.relation.as_name(), Some(Name::IN_CONTEXT | Name::SUBCONTEXT)) {
                let goal = Goal::new(key.sign, (0..=key.arity).map(|at| (at == 0).then_some(key.relation)));
                network.facts.matching(&goal).for_each(|(fact, _)| features.note(fact));
            } else {
                features.note_family(key.sign, Some(key.relation), key.arity);
            }
        }
        network.rules().for_each(|(_, rule)| features.note_rule(rule, Sign::Positive));
        let heads = network.terms.iter().filter_map(|term| network.terms.parts(term)?[0].as_name());
        heads.for_each(|head| features.note_head(head));
        features
    }

    /// Takes account of one more fact.
    pub(crate) fn note(&mut self, fact: Literal<'_>) {
        let bare = fact.bare();
        self.note_family(fact.sign, Some(bare.relation()), bare.arguments().len());
        if let Some((context, _)) = fact.in_context() {
            self.built_in |= bit(Name::IN_CONTEXT);
            self.contexts.insert(context);
        } else if fact.relation() == Name::SUBCONTEXT.into() {
            self.contexts.extend(fact.arguments());
        }
    }

    /// Takes account of a topic that some other reasoner concludes.
    pub fn declare(&mut self, topic: &Goal) {
        self.note_family(topic.sign, topic.relation(), topic.arity());
    }

    fn note_family(&mut self, sign: Sign, relation: Option<Term>, arity: usize) {
        self.families.insert((sign, relation, arity));
        let built_in = relation.and_then(Term::as_name).filter(|name| name.is_built_in_relation());
        self.built_in |= built_in.filter(|_| sign == Sign::Positive).map_or(0, bit);
    }

    fn note_head(&mut self, head: Name) {
        self.has_time |= head == Name::T_CONCEPT;
        self.has_connectives |= matches!(head, Name::AND | Name::OR | Name::NOT);
    }

    fn note_term(&mut self, term: &Expr) {
        if let Expr::Apply(head, arguments) = term {
            head.as_name().into_iter().for_each(|head| self.note_head(head));
            arguments.iter().for_each(|argument| self.note_term(argument));
        }
    }

    /// Takes account of the terms that a query builds.
    pub fn note_query(&mut self, sentence: &Sentence) {
        sentence.for_each_atom(&mut |_, arguments| arguments.iter().for_each(|it| self.note_term(it)));
    }

    /// Takes account of what the sentence would conclude if it were asserted.
    fn note_rule(&mut self, sentence: &Sentence, sign: Sign) {
        match &sentence.form {
            Form::Atom(relation, arguments) => {
                let mut slots: Vec<&Expr> = slots_of(relation, arguments).collect();
                slots.iter().for_each(|slot| self.note_term(slot));
                if relation.as_name() == Some(Name::IN_CONTEXT) && slots.len() > 2 {
                    self.built_in |= bit(Name::IN_CONTEXT);
                    self.contexts.extend(slots[1].as_name().map(Term::of));
                    if slots[1].as_name().is_none() {
                        let names = slots.iter().map(|slot| slot.as_name().map(Term::of));
                        self.in_open_contexts.insert(Goal::new(sign, names));
                    }
                    slots.drain(..2);
                }
                self.note_family(sign, slots[0].as_name().map(Term::of), slots.len() - 1);
                if slots.len() == 2 && !slots[0].as_name().is_some_and(Name::is_built_in_relation) {
                    self.note_family(sign, Some(Term::TYPE), 2);
                }
            }
            Form::Not(inner) => self.note_rule(inner, sign.opposite()),
            Form::And(parts) | Form::Or(parts) => parts.iter().for_each(|part| self.note_rule(part, sign)),
            Form::Implies(antecedent, consequent) => {
                self.note_query(antecedent);
                self.note_rule(consequent, sign);
            }
            Form::Forall(_, body) | Form::Exists(_, body) => self.note_rule(body, sign),
            Form::Fail(_) => {}
        }
    }

    /// Whether there can be a positive fact of this built-in relation.
    pub fn has(&self, relation: Name) -> bool {
        self.built_in & bit(relation) != 0
    }

    /// Whether two different terms can turn out to be equal.
    pub fn has_equality(&self) -> bool {
        [Name::EQUAL, Name::ROLE, Name::DEFINED_BY_ROLES].into_iter().any(|relation| self.has(relation))
    }

    pub(crate) fn has_disjointness(&self) -> bool {
        [Name::DSUBTYPE, Name::PARTITION, Name::DISJOINT_SET].into_iter().any(|relation| self.has(relation))
    }

    /// Whether only A.1 and A.2 can apply to the facts.
    pub fn is_plain(&self) -> bool {
        let others = [Name::DTYPE, Name::IN_CONTEXT, Name::HOLDS, Name::DURING, Name::SUBCONTEXT];
        !(self.has_equality() || self.has_disjointness() || others.into_iter().any(|relation| self.has(relation)))
    }

    /// The sign, relation and arity of each kind of fact that is stated or concluded. A variable relation is `None`.
    pub fn families(&self) -> impl Iterator<Item = (Sign, Option<Term>, usize)> {
        self.families.iter().copied()
    }

    pub(crate) fn arities(&self, relation: Name) -> Vec<usize> {
        if !self.has(relation) {
            return Vec::new();
        }
        let of_relation = self.families.iter().filter(|it| (it.0, it.1) == (Sign::Positive, Some(relation.into())));
        of_relation.map(|&(.., arity)| arity).collect()
    }

    /// Whether the retriever or a rule could find an instance of this negative goal. A `false` saves looking.
    pub fn may_refute(&self, goal: &Goal) -> bool {
        let goal = goal.in_context().map_or_else(|| goal.clone(), |(_, fact)| fact);
        let is_denied = |relation| self.families.contains(&(Sign::Negative, relation, goal.arity()));
        let by_axiom = match goal.relation().and_then(Term::as_name) {
            Some(Name::TYPE) => self.has_disjointness() || self.has_number_types,
            Some(Name::HOLDS) => self.has_connectives,
            Some(Name::ROLE) => self.has(Name::ROLE),
            Some(name) => name == Name::EQUAL,
            None => true,
        };
        by_axiom || is_denied(goal.relation()) || is_denied(None)
    }

    /// The negative goals, with only their relations filled in, under which a contradiction can show.
    pub fn deniable(&self) -> Vec<Goal> {
        let negative = self.families.iter().filter(|(sign, ..)| *sign == Sign::Negative);
        let mut families: OrderedSet<_> = negative.map(|&(_, relation, arity)| (relation, arity)).collect();
        let by_axiom = [
            (Term::TYPE, 2, self.has_disjointness() || self.has_number_types),
            (Term::EQUAL, 2, self.has_equality()),
            (Name::HOLDS.into(), 1, self.has_connectives && self.has(Name::HOLDS)),
        ];
        families.extend(by_axiom.into_iter().filter(|it| it.2).map(|(relation, arity, _)| (Some(relation), arity)));
        let goal =
            |(relation, arity)| Goal::new(Sign::Negative, (0..=arity).map(|at| if at == 0 { relation } else { None }));
        families.into_iter().map(goal).collect()
    }

    pub fn contexts(&self) -> impl Iterator<Item = Term> {
        self.contexts.iter().copied()
    }

    /// Whether this goal has instances that the same goal with fewer slots filled would not list: `(/= 1 2)` is
    /// true, but `(/= ?x ?y)` cannot list every pair of numbers.
    pub fn is_open_ended(&self, sign: Sign, relation: Term) -> bool {
        match relation.as_name() {
            Some(Name::EQUAL | Name::WITHIN) => true,
            Some(Name::TYPE | Name::ROLE) if sign == Sign::Negative => true,
            Some(Name::TYPE | Name::SUBTYPE) => self.has_time || self.has_number_types,
            Some(Name::HOLDS) => self.has_connectives,
            _ => false,
        }
    }
}
