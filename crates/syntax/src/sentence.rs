//! Sentences and terms, with synonyms and typed variables already spelled out.

use std::fmt;
use std::rc::Rc;

use crate::{Name, Number, Span};

/// A variable, spelled as it first was in its statement, `?` included.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable(Rc<str>);

impl Variable {
    pub fn new(spelling: &str) -> Self {
        Self(spelling.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A term as written.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Variable(Variable),
    Name(Name),
    Number(Number),
    String(Rc<str>),
    /// A compound term. The head is a name or a variable.
    Apply(Box<Expr>, Vec<Expr>),
    /// MacGregor's `(setof (?v …) SENTENCE)`.
    SetOf(Vec<Variable>, Box<Sentence>),
    /// An enumerated set: `{a b c}`.
    Set(Vec<Expr>),
}

impl Expr {
    pub fn apply(head: Name, arguments: Vec<Expr>) -> Self {
        Self::Apply(Box::new(Self::Name(head)), arguments)
    }

    pub fn as_name(&self) -> Option<Name> {
        if let Self::Name(name) = self { Some(*name) } else { None }
    }

    /// The head and arguments of a compound term whose head is a name.
    pub fn as_apply(&self) -> Option<(Name, &[Expr])> {
        if let Self::Apply(head, arguments) = self { Some((head.as_name()?, arguments)) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sentence {
    pub span: Span,
    pub form: Form,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// A relation, which is a name or a variable, and its arguments. `(/= a b)` is the `Not` of an `=` atom.
    Atom(Expr, Vec<Expr>),
    Not(Box<Sentence>),
    Fail(Box<Sentence>),
    And(Vec<Sentence>),
    Or(Vec<Sentence>),
    Implies(Box<Sentence>, Box<Sentence>),
    /// `(forall ((?x T)) S)` is `(forall (?x) (=> (type ?x T) S))`.
    Forall(Vec<Variable>, Box<Sentence>),
    /// `(exists ((?x T)) S)` is `(exists (?x) (and (type ?x T) S))`.
    Exists(Vec<Variable>, Box<Sentence>),
}

impl Sentence {
    pub fn atom(span: Span, relation: Name, arguments: Vec<Expr>) -> Self {
        Self { span, form: Form::Atom(Expr::Name(relation), arguments) }
    }

    /// The conjunction of `parts`, or the only part.
    pub fn and(span: Span, mut parts: Vec<Sentence>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self { span, form: Form::And(parts) } }
    }

    pub fn implies(span: Span, antecedent: Sentence, consequent: Sentence) -> Self {
        Self { span, form: Form::Implies(Box::new(antecedent), Box::new(consequent)) }
    }

    pub fn negated(self) -> Self {
        Self { span: self.span, form: Form::Not(Box::new(self)) }
    }

    /// The sentence as a conjunction, however its `and`s nest.
    pub fn conjuncts(&self) -> Vec<&Sentence> {
        if let Form::And(parts) = &self.form { parts.iter().flat_map(Self::conjuncts).collect() } else { vec![self] }
    }

    /// The relation and arguments of an atom whose relation is a name.
    pub fn as_atom(&self) -> Option<(Name, &[Expr])> {
        if let Form::Atom(relation, arguments) = &self.form { Some((relation.as_name()?, arguments)) } else { None }
    }

    /// Whether it has a `forall` or a `=>` anywhere outside its terms.
    pub fn has_forall(&self) -> bool {
        match &self.form {
            Form::Atom(..) => false,
            Form::Forall(..) | Form::Implies(..) => true,
            Form::Not(inner) | Form::Fail(inner) | Form::Exists(_, inner) => inner.has_forall(),
            Form::And(parts) | Form::Or(parts) => parts.iter().any(Self::has_forall),
        }
    }

    /// Visits every atom, in the order written, but not those inside terms.
    pub fn for_each_atom<'s>(&'s self, visit: &mut impl FnMut(&'s Expr, &'s [Expr])) {
        match &self.form {
            Form::Atom(relation, arguments) => visit(relation, arguments),
            Form::Not(inner) | Form::Fail(inner) | Form::Forall(_, inner) | Form::Exists(_, inner) => {
                inner.for_each_atom(visit);
            }
            Form::And(parts) | Form::Or(parts) => parts.iter().for_each(|part| part.for_each_atom(visit)),
            Form::Implies(antecedent, consequent) => {
                antecedent.for_each_atom(visit);
                consequent.for_each_atom(visit);
            }
        }
    }
}
