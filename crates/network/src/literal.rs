//! Ground literals, and the patterns that ask for them.

use smallvec::SmallVec;

use crate::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    Positive,
    /// Known to be false. `(/= a b)` is the negative of `(= a b)`.
    Negative,
    /// Part of a rule that was compiled as a relation of its own, such as an `or`. No statement can name one.
    Auxiliary,
}

impl Sign {
    pub fn opposite(self) -> Self {
        if self == Self::Positive { Self::Negative } else { Self::Positive }
    }
}

/// Relations of different arity may share a name, and a relation's negation is stored apart from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RelationKey {
    pub sign: Sign,
    pub relation: Term,
    pub arity: usize,
}

/// A ground literal. `terms[0]` is the relation, so that a variable can stand for it as for any argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal<'a> {
    pub sign: Sign,
    pub terms: &'a [Term],
}

impl<'a> Literal<'a> {
    pub fn positive(terms: &'a [Term]) -> Self {
        Self { sign: Sign::Positive, terms }
    }

    pub fn negative(terms: &'a [Term]) -> Self {
        Self { sign: Sign::Negative, terms }
    }

    #[inline]
    pub fn relation(self) -> Term {
        self.terms[0]
    }

    #[inline]
    pub fn arguments(self) -> &'a [Term] {
        &self.terms[1..]
    }

    #[inline]
    pub fn key(self) -> RelationKey {
        RelationKey { sign: self.sign, relation: self.relation(), arity: self.terms.len() - 1 }
    }

    /// The context and the fact, if this is a fact in a context.
    pub fn in_context(self) -> Option<(Term, Literal<'a>)> {
        let is_placed = self.relation().is_context_marker() && self.terms.len() > 2;
        is_placed.then(|| (self.terms[1], Literal { sign: self.sign, terms: &self.terms[2..] }))
    }

    /// The fact, whether or not it is in a context.
    pub fn bare(self) -> Literal<'a> {
        self.in_context().map_or(self, |(_, fact)| fact)
    }

    pub fn to_buf(self) -> LiteralBuf {
        LiteralBuf { sign: self.sign, terms: self.terms.into() }
    }
}

/// A [`Literal`] that owns its terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LiteralBuf {
    pub sign: Sign,
    pub terms: SmallVec<[Term; 4]>,
}

impl LiteralBuf {
    pub fn as_literal(&self) -> Literal<'_> {
        Literal { sign: self.sign, terms: &self.terms }
    }
}

/// A literal with some of its terms left open. `slots[0]` is the relation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub sign: Sign,
    pub slots: SmallVec<[Option<Term>; 4]>,
}

impl Goal {
    pub fn new(sign: Sign, slots: impl IntoIterator<Item = Option<Term>>) -> Self {
        Self { sign, slots: slots.into_iter().collect() }
    }

    pub fn positive(slots: impl IntoIterator<Item = Option<Term>>) -> Self {
        Self::new(Sign::Positive, slots)
    }

    /// The arcs labelled `relation` between these ends.
    pub fn arc(relation: Term, from: Option<Term>, to: Option<Term>) -> Self {
        Self::positive([Some(relation), from, to])
    }

    pub fn relation(&self) -> Option<Term> {
        self.slots[0]
    }

    /// The goal for the same facts in a context. `marker` is [`Term::IN_CONTEXT`] or [`Term::WITHIN`].
    pub fn placed(&self, marker: Term, context: Option<Term>) -> Self {
        Self::new(self.sign, [Some(marker), context].into_iter().chain(self.slots.iter().copied()))
    }

    /// The context and the goal, if this asks for facts in a context.
    pub fn in_context(&self) -> Option<(Option<Term>, Goal)> {
        let is_placed = self.relation().is_some_and(Term::is_context_marker) && self.slots.len() > 2;
        is_placed.then(|| (self.slots[1], Self::new(self.sign, self.slots[2..].iter().copied())))
    }

    #[inline]
    pub fn arity(&self) -> usize {
        self.slots.len() - 1
    }

    pub fn key(&self) -> Option<RelationKey> {
        Some(RelationKey { sign: self.sign, relation: self.relation()?, arity: self.arity() })
    }

    /// Whether a literal with this key could match.
    #[inline]
    pub fn admits(&self, key: RelationKey) -> bool {
        self.sign == key.sign && self.arity() == key.arity && self.relation().is_none_or(|it| it == key.relation)
    }

    #[inline]
    pub fn matches(&self, literal: Literal<'_>) -> bool {
        self.sign == literal.sign
            && self.slots.len() == literal.terms.len()
            && self.slots.iter().zip(literal.terms).all(|(slot, term)| slot.is_none_or(|wanted| wanted == *term))
    }
}

impl From<Literal<'_>> for Goal {
    fn from(literal: Literal<'_>) -> Self {
        Self::new(literal.sign, literal.terms.iter().copied().map(Some))
    }
}
