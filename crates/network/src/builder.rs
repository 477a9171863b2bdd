//! Gathers statements into a [`Network`].

use semnet_syntax::{Expr, Form, Name, Names, Sentence, Sources, Span};
use smallvec::SmallVec;

use crate::{
    Bounds, Facts, Inference, Literal, LiteralBuf, Network, OrderedSet, ProofId, Sign, Statement, StatementId, Term,
    Terms,
};

/// Statement order does not matter, so facts wait here until every type is known.
#[derive(Debug, Default)]
pub struct Builder {
    pub terms: Terms,
    pub bounds: Bounds,
    statements: Vec<Statement>,
    facts: Vec<(LiteralBuf, StatementId)>,
    rules: Vec<StatementId>,
    types: OrderedSet<Name>,
}

/// The slots of an atom's literal. A fact in a context is spread out, so that it is indexed like any other.
pub fn slots_of<'e>(relation: &'e Expr, arguments: &'e [Expr]) -> impl Iterator<Item = &'e Expr> {
    let (before, head, rest) = match (relation.as_name(), arguments) {
        (Some(Name::IN_CONTEXT), [context, Expr::Apply(head, rest)]) => (Some([relation, context]), &**head, &rest[..]),
        _ => (None, relation, arguments),
    };
    before.into_iter().flatten().chain([head]).chain(rest)
}

impl Builder {
    /// Registers a statement that some reasoner reads for itself, so that proofs can cite it.
    pub fn declare(&mut self, span: Span) -> StatementId {
        self.push(Statement { span, sentence: None, implied_by: None })
    }

    pub fn declare_type(&mut self, name: Name) {
        self.types.insert(name);
    }

    /// Adds a fact or a rule as written.
    pub fn assert(&mut self, sentence: Sentence) -> StatementId {
        self.add(sentence, None)
    }

    /// Adds facts that are each a relation with no built-in meaning, and names. It is [`Builder::assert`], but quicker.
    pub fn assert_plain<'a>(&mut self, facts: impl ExactSizeIterator<Item = (Span, &'a [Name])>) {
        // With some over, so that the few rules after a long run of facts do not move them.
        let room = facts.len() + facts.len() / 8;
        self.statements.reserve(room);
        self.facts.reserve(room);
        for (span, names) in facts {
            let (mut terms, id) = (SmallVec::new(), self.declare(span));
            names.iter().for_each(|&name| terms.push(name.into()));
            self.facts.push((LiteralBuf { sign: Sign::Positive, terms }, id));
        }
    }

    /// Adds a fact or a rule that the declaration at `sentence.span` implies.
    pub fn imply(&mut self, sentence: Sentence, by: &'static Inference) -> StatementId {
        self.add(sentence, Some(by))
    }

    fn push(&mut self, statement: Statement) -> StatementId {
        self.statements.push(statement);
        StatementId(self.statements.len() as u32 - 1)
    }

    fn add(&mut self, sentence: Sentence, implied_by: Option<&'static Inference>) -> StatementId {
        self.note_types(&sentence);
        let (id, before) = (StatementId(self.statements.len() as u32), self.facts.len());
        let is_rule = self.gather_facts(&sentence, Sign::Positive, id).is_none();
        if is_rule {
            self.facts.truncate(before);
            self.rules.push(id);
        }
        let span = sentence.span;
        let sentence = (is_rule || implied_by.is_some()).then(|| Box::new(sentence));
        self.push(Statement { span, sentence, implied_by })
    }

    /// Takes the sentence as ground facts, or gives `None` if it says more than that.
    fn gather_facts(&mut self, sentence: &Sentence, sign: Sign, id: StatementId) -> Option<()> {
        match (&sentence.form, sign) {
            (Form::Atom(relation, arguments), _) => {
                let name = relation.as_name()?;
                let mut terms = SmallVec::new();
                slots_of(relation, arguments).try_for_each(|it| self.terms.ground(it).map(|term| terms.push(term)))?;
                if name.is_comparison() || matches!(Literal { sign, terms: &terms }.bare().terms, [Term::PATH, _, _, _])
                {
                    return None;
                }
                self.facts.push((LiteralBuf { sign, terms }, id));
                Some(())
            }
            (Form::Not(inner), Sign::Positive) => self.gather_facts(inner, Sign::Negative, id),
            (Form::Not(inner), _) => self.gather_facts(inner, Sign::Positive, id),
            (Form::And(parts), Sign::Positive) | (Form::Or(parts), Sign::Negative) => {
                parts.iter().try_for_each(|part| self.gather_facts(part, sign, id))
            }
            _ => None,
        }
    }

    /// Declares the names that the sentence uses as types.
    pub fn note_types(&mut self, sentence: &Sentence) {
        sentence.for_each_atom(&mut |relation, arguments| {
            if let Some(relation) = relation.as_name() {
                self.note_types_of(relation, arguments);
            }
        });
    }

    fn note_types_of(&mut self, relation: Name, arguments: &[Expr]) {
        let types = match (relation, arguments) {
            (Name::SUBTYPE | Name::DSUBTYPE | Name::PARTITION | Name::DISJOINT_SET | Name::TIMED, types) => types,
            (Name::TYPE | Name::DTYPE, [_, class]) | (Name::DEFINED_BY_ROLES, [class, ..]) => {
                std::slice::from_ref(class)
            }
            (Name::IN_CONTEXT, [_, fact]) => {
                return fact.as_apply().into_iter().for_each(|(inner, parts)| self.note_types_of(inner, parts));
            }
            _ => &[],
        };
        for class in types {
            match class.as_apply() {
                Some((Name::TIMED, untimed)) => self.note_types_of(Name::TIMED, untimed),
                _ => self.types.extend(class.as_name()),
            }
        }
    }

    /// Declares the names that are stated to equal a type.
    fn note_equal_types(&mut self) {
        let mut equals = rustc_hash::FxHashMap::<Name, Vec<Name>>::default();
        for (fact, _) in self.facts.iter().filter(|it| it.0.sign == Sign::Positive) {
            if let [Term::EQUAL, one, other] = fact.terms[..]
                && let Some((one, other)) = one.as_name().zip(other.as_name())
            {
                equals.entry(one).or_default().push(other);
                equals.entry(other).or_default().push(one);
            }
        }
        let mut at = 0;
        while let Some(class) = self.types.get_index(at).filter(|_| !equals.is_empty()) {
            self.types.extend(equals.remove(class).into_iter().flatten());
            at += 1;
        }
    }

    pub fn finish(mut self, sources: Sources, names: Names) -> Network {
        self.note_equal_types();
        let (mut facts, mut origins) = (Facts::with_capacity(self.facts.len()), Vec::with_capacity(self.facts.len()));
        for (literal, statement) in &self.facts {
            let (typed, placed);
            let terms = match literal.terms[..] {
                [class, individual] if class.as_name().is_some_and(|name| self.types.contains(&name)) => {
                    typed = [Term::TYPE, individual, class];
                    &typed[..]
                }
                [Term::IN_CONTEXT, context, class, individual]
                    if class.as_name().is_some_and(|name| self.types.contains(&name)) =>
                {
                    placed = [Term::IN_CONTEXT, context, Term::TYPE, individual, class];
                    &placed[..]
                }
                _ => &literal.terms[..],
            };
            if facts.insert(Literal { sign: literal.sign, terms }, ProofId::stated(facts.len())) {
                origins.push(*statement);
            }
        }
        let Self { terms, bounds, statements, rules, types, .. } = self;
        Network { sources, names, terms, facts, bounds, statements, origins, rules, types }
    }
}

impl Network {
    /// Takes the network apart, so that what a reasoner inferred from it can be added. Statements keep their ids.
    pub fn reopen(self) -> (Builder, Sources, Names) {
        let Self { sources, names, terms, facts, bounds, statements, origins, rules, types } = self;
        let facts = facts.iter().map(|(literal, _)| literal.to_buf()).zip(origins).collect();
        (Builder { terms, bounds, statements, facts, rules, types }, sources, names)
    }
}
