//! Ground terms, interned so that comparing two is comparing two integers.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use semnet_syntax::{Expr, Name, Number, Variable};

use crate::{Literal, Sign};

/// A name, a value or a compound of terms. Names need no table: a name's term is the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) u32);

const IN_TABLE: u32 = 1 << 31;

impl Term {
    pub const TYPE: Term = Term::of(Name::TYPE);
    pub const SUBTYPE: Term = Term::of(Name::SUBTYPE);
    pub const EQUAL: Term = Term::of(Name::EQUAL);
    pub const PATH: Term = Term::of(Name::PATH);
    pub const ROLE: Term = Term::of(Name::ROLE);
    /// `[IN_CONTEXT, c, relation, argument, …]`: the fact is stated of context c, or a rule concludes it of c.
    pub const IN_CONTEXT: Term = Term::of(Name::IN_CONTEXT);
    /// `[WITHIN, c, relation, argument, …]`: the fact can be proved in c. It prints as `in-context` does.
    pub const WITHIN: Term = Term::of(Name::WITHIN);

    pub const fn of(name: Name) -> Self {
        Self(name.index() as u32)
    }

    #[inline(always)]
    pub fn as_name(self) -> Option<Name> {
        (self.0 & IN_TABLE == 0).then(|| Name::from_index(self.0 as usize))
    }

    #[inline]
    pub fn is_built_in_relation(self) -> bool {
        self.as_name().is_some_and(Name::is_built_in_relation)
    }

    /// Whether a literal with this relation is a fact in a context.
    pub fn is_context_marker(self) -> bool {
        matches!(self, Self::IN_CONTEXT | Self::WITHIN)
    }

    /// The term as an integer, for hashing.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0
    }
}

impl From<Name> for Term {
    fn from(name: Name) -> Self {
        Self::of(name)
    }
}

/// What a [`Term`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value<'a> {
    Name(Name),
    Number(&'a Number),
    String(&'a str),
    /// A head and its arguments.
    Compound(&'a [Term]),
    /// A symbol that no text can spell. At the head of a compound it makes a witness: the unnamed thing that an
    /// `exists` promises for those arguments.
    Anonymous(u32),
    /// A variable's spelling, in a sentence that a proof quotes: the `?y` of `(fail (parent ann ?y))`.
    Quoted(&'a str),
}

const SUMMARY: Value<'static> = Value::Anonymous(u32::MAX);

#[derive(Clone, Debug)]
enum Entry {
    Quoted(Rc<str>),
    Number(Number),
    String(Rc<str>),
    Compound { start: u32, length: u32, size: u32 },
    Anonymous(u32),
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    entries: Vec<Entry>,
    parts: Vec<Term>,
    known: HashTable<u32>,
}

fn value_of<'a>(entry: &'a Entry, parts: &'a [Term]) -> Value<'a> {
    match entry {
        Entry::Number(number) => Value::Number(number),
        Entry::String(text) => Value::String(text),
        Entry::Quoted(spelling) => Value::Quoted(spelling),
        Entry::Compound { start, length, .. } => Value::Compound(&parts[*start as usize..][..*length as usize]),
        Entry::Anonymous(number) => Value::Anonymous(*number),
    }
}

impl Terms {
    fn entry(&self, term: Term) -> &Entry {
        &self.entries[(term.0 & !IN_TABLE) as usize]
    }

    pub fn value(&self, term: Term) -> Value<'_> {
        term.as_name().map_or_else(|| value_of(self.entry(term), &self.parts), Value::Name)
    }

    /// The head and arguments of a compound term.
    pub fn parts(&self, term: Term) -> Option<&[Term]> {
        if let Value::Compound(parts) = self.value(term) { Some(parts) } else { None }
    }

    pub fn is_value(&self, term: Term) -> bool {
        matches!(self.value(term), Value::Number(_) | Value::String(_))
    }

    pub fn is_witness(&self, term: Term) -> bool {
        self.parts(term).is_some_and(|parts| matches!(self.value(parts[0]), Value::Anonymous(_)))
    }

    /// Whether the term or any part of it, however deep, passes the test.
    pub fn mentions(&self, term: Term, test: impl Fn(Value<'_>) -> bool) -> bool {
        if self.parts(term).is_none() {
            return test(self.value(term));
        }
        let (mut inside, mut at) = (crate::OrderedSet::from_iter([term]), 0);
        while let Some(&part) = inside.get_index(at) {
            if test(self.value(part)) {
                return true;
            }
            inside.extend(self.parts(part).unwrap_or_default());
            at += 1;
        }
        false
    }

    /// One term that stands for all the witnesses of some `kind` that a bound left unmade. It occurs only in estimates
    /// of what might follow, and nothing is ever taken to be absent of it.
    pub fn summary(&mut self, kind: Term) -> Term {
        let head = self.intern(SUMMARY);
        self.compound(&[head, kind])
    }

    pub fn mentions_summary(&self, term: Term) -> bool {
        self.mentions(term, |value| value == SUMMARY)
    }

    /// Whether the term mentions an individual that a question has made up, of which nothing else is known.
    pub fn mentions_arbitrary(&self, term: Term) -> bool {
        self.mentions(term, |value| matches!(value, Value::Quoted(_)))
    }

    /// How many symbols the term has when written out.
    #[inline]
    pub fn size(&self, term: Term) -> u32 {
        match term.as_name().is_none().then(|| self.entry(term)) {
            Some(Entry::Compound { size, .. }) => *size,
            _ => 1,
        }
    }

    /// Numbers are ordered among themselves, and so are strings. Nothing else is.
    pub fn compare(&self, a: Term, b: Term) -> Option<Ordering> {
        match (self.value(a), self.value(b)) {
            (Value::Number(a), Value::Number(b)) => Some(a.cmp(b)),
            (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    /// Whether a comparison of two values is true. Terms that have no order make it neither true nor false.
    pub fn satisfy(&self, comparison: Literal<'_>) -> bool {
        let is_true = |order: Ordering| match comparison.relation().as_name() {
            Some(Name::LESS) => order.is_lt(),
            Some(Name::AT_MOST) => order.is_le(),
            Some(Name::GREATER) => order.is_gt(),
            _ => order.is_ge(),
        };
        let order = self.compare(comparison.terms[1], comparison.terms[2]);
        order.is_some_and(|order| is_true(order) == (comparison.sign == Sign::Positive))
    }

    /// The term for this value, if it was ever made.
    pub fn find(&self, value: Value<'_>) -> Option<Term> {
        if let Value::Name(name) = value {
            return Some(name.into());
        }
        let same = |&at: &u32| value_of(&self.entries[at as usize], &self.parts) == value;
        self.known.find(FxBuildHasher.hash_one(value), same).map(|at| Term(at | IN_TABLE))
    }

    pub fn intern(&mut self, value: Value<'_>) -> Term {
        if let Some(term) = self.find(value) {
            return term;
        }
        let entry = match value {
            Value::Name(name) => return name.into(),
            Value::Number(number) => Entry::Number(number.clone()),
            Value::String(text) => Entry::String(text.into()),
            Value::Quoted(spelling) => Entry::Quoted(spelling.into()),
            Value::Anonymous(number) => Entry::Anonymous(number),
            Value::Compound(parts) => {
                let is_witness = matches!(self.value(parts[0]), Value::Anonymous(_));
                let size = parts.iter().fold(0_u32, |size, &part| size.saturating_add(self.size(part)));
                let start = self.parts.len() as u32;
                self.parts.extend_from_slice(parts);
                Entry::Compound { start, length: parts.len() as u32, size: if is_witness { 1 } else { size } }
            }
        };
        let at = self.entries.len() as u32;
        self.entries.push(entry);
        let rehash = |&at: &u32| FxBuildHasher.hash_one(value_of(&self.entries[at as usize], &self.parts));
        self.known.insert_unique(FxBuildHasher.hash_one(value), at, rehash);
        Term(at | IN_TABLE)
    }

    pub fn compound(&mut self, parts: &[Term]) -> Term {
        self.intern(Value::Compound(parts))
    }

    /// The term that `expr` spells, unless it holds a variable or a set.
    pub fn ground(&mut self, expr: &Expr) -> Option<Term> {
        Some(match expr {
            Expr::Name(name) => Term::of(*name),
            Expr::Number(number) => self.intern(Value::Number(number)),
            Expr::String(text) => self.intern(Value::String(text)),
            Expr::Apply(head, arguments) => {
                let parts: Option<Vec<Term>> =
                    [&**head].into_iter().chain(arguments).map(|it| self.ground(it)).collect();
                self.compound(&parts?)
            }
            Expr::Variable(_) | Expr::SetOf(..) | Expr::Set(_) => return None,
        })
    }

    /// The term as syntax, down to `depth` levels. What lies deeper, and a witness, becomes `…`.
    pub fn to_expr(&self, term: Term, depth: usize) -> Expr {
        match self.value(term) {
            Value::Name(name) => Expr::Name(name),
            Value::Number(number) => Expr::Number(number.clone()),
            Value::String(text) => Expr::String(text.into()),
            Value::Quoted(spelling) => Expr::Variable(Variable::new(spelling)),
            Value::Compound([head, arguments @ ..]) if depth > 0 && !self.is_witness(term) => {
                let part = |&part: &Term| self.to_expr(part, depth - 1);
                Expr::Apply(Box::new(part(head)), arguments.iter().map(part).collect())
            }
            _ => Expr::Variable(Variable::new("…")),
        }
    }

    /// Every term that is not a name, oldest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        (0..self.entries.len() as u32).map(|at| Term(at | IN_TABLE))
    }

    /// Whether the term is a name or in this table, and not only in a later clone of it.
    pub fn contains(&self, term: Term) -> bool {
        term.as_name().is_some() || ((term.0 & !IN_TABLE) as usize) < self.entries.len()
    }

    /// Roughly the memory held.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>() + self.parts.capacity() * 4 + self.known.capacity() * 5
    }
}
