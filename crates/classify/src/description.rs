//! Descriptions: the canonical form of every sentence, each held once.
//!
//! A description is a relation over numbered variables. Its negation costs nothing, so the table holds only
//! `and`, `forsome` and "at least"; `or`, `forall` and "at most" are their negations.

use std::ops::Not;
use std::rc::Rc;

use semnet_network::{OrderedSet, StatementId, Term, Terms, Value};
use semnet_syntax::{Expr, Name, Number};
use smallvec::SmallVec;

pub(crate) type Variable = u32;
pub(crate) type Variables = SmallVec<[Variable; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Description(u32);

impl Description {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }

    /// This description, negated if `other` is.
    pub fn signed_like(self, other: Self) -> Self {
        Self(self.0 ^ (other.0 & 1))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Description {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A description, said of some variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula {
    pub description: Description,
    pub variables: Variables,
}

impl Formula {
    pub fn new(description: Description, variables: impl IntoIterator<Item = Variable>) -> Self {
        Self { description, variables: variables.into_iter().collect() }
    }

    /// The formula's arguments, when variable `n` stands for `values[n]`.
    pub fn bind<T: Clone>(&self, values: &[T]) -> SmallVec<[T; 4]> {
        self.variables.iter().map(|&variable| values[variable as usize].clone()).collect()
    }

    /// Whether its one argument is the first variable.
    pub fn is_of_subject(&self) -> bool {
        self.variables[..] == [0]
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self { description: !self.description, ..self }
    }
}

/// A name and an arity: relations of different arity may share a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelationName {
    pub name: Name,
    pub arity: usize,
}

impl RelationName {
    /// `(or)`, which holds of nothing. It subsumes just the unsatisfiable relations.
    pub fn nothing(arity: usize) -> Self {
        Self { name: Name::OR, arity }
    }
}

/// `>=`, `>`, `<=` or `<`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Order {
    /// Whether the right side is the lower one.
    pub is_above: bool,
    pub is_strict: bool,
}

impl Order {
    pub const AT_LEAST: Self = Self { is_above: true, is_strict: false };
    pub const AT_MOST: Self = Self { is_above: false, is_strict: false };

    pub fn named(name: Name) -> Option<Self> {
        let is_above = matches!(name, Name::GREATER | Name::AT_LEAST);
        name.is_comparison().then_some(Self { is_above, is_strict: matches!(name, Name::GREATER | Name::LESS) })
    }

    pub fn name(self) -> Name {
        [[Name::AT_MOST, Name::LESS], [Name::AT_LEAST, Name::GREATER]][usize::from(self.is_above)]
            [usize::from(self.is_strict)]
    }

    pub fn inverse(self) -> Self {
        Self { is_above: !self.is_above, ..self }
    }

    /// What holds between two numbers when this does not.
    pub fn opposite(self) -> Self {
        Self { is_above: !self.is_above, is_strict: !self.is_strict }
    }

    pub fn admits(self, ordering: std::cmp::Ordering) -> bool {
        if ordering.is_eq() { !self.is_strict } else { ordering.is_gt() == self.is_above }
    }
}

/// A `setof`. The body's first variables are the members; the others are captured from around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Set {
    pub body: Description,
    pub members: u32,
    pub captured: u32,
}

/// What labels an edge that has no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Named(RelationName),
    Equal,
    Order(Order),
    Integer,
    Number,
    Cardinality,
    ContainedIn,
    Contains,
    Intersection,
    /// A tuple of this length, then the set or relation that it is in.
    In(u32),
    /// A set node, then the nodes that its definition captures.
    SetOf(Set),
}

impl Relation {
    fn arity(self) -> usize {
        match self {
            Self::Named(name) => name.arity,
            Self::Integer | Self::Number => 1,
            Self::Equal | Self::Order(_) | Self::Cardinality | Self::ContainedIn | Self::Contains => 2,
            Self::Intersection => 3,
            Self::In(length) => length as usize + 1,
            Self::SetOf(set) => set.captured as usize + 1,
        }
    }
}

/// A named binary relation, read forwards or backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Role {
    pub relation: Description,
    pub is_inverse: bool,
}

impl Role {
    pub fn inverse(self) -> Self {
        Self { is_inverse: !self.is_inverse, ..self }
    }

    /// The relation's arguments, when the role runs from `from` to `to`.
    pub fn ends<T>(self, from: T, to: T) -> [T; 2] {
        if self.is_inverse { [to, from] } else { [from, to] }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Name(Name),
    Number(Number),
    String(Rc<str>),
    /// A compound term, a witness or an arbitrary individual. No definition names one.
    Other(Term),
}

impl Constant {
    pub fn of(term: Term, terms: &Terms) -> Self {
        match terms.value(term) {
            Value::Name(name) => Self::Name(name),
            Value::Number(number) => Self::Number(number.clone()),
            Value::String(text) => Self::String(text.into()),
            _ => Self::Other(term),
        }
    }

    pub fn to_term(&self, terms: &mut Terms) -> Term {
        match self {
            Self::Name(name) => Term::of(*name),
            Self::Number(number) => terms.intern(Value::Number(number)),
            Self::String(text) => terms.intern(Value::String(text)),
            Self::Other(term) => *term,
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self, Self::Number(_) | Self::String(_))
    }

    pub fn to_expr(&self) -> Expr {
        match self {
            Self::Name(name) => Expr::Name(*name),
            Self::Number(number) => Expr::Number(number.clone()),
            Self::String(text) => Expr::String(text.clone()),
            Self::Other(_) => Expr::Variable(semnet_syntax::Variable::new("…")),
        }
    }
}

/// A term that always has exactly one value. A user's function may have none, and becomes a variable instead.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Variable(Variable),
    Constant(Constant),
    Set(Set, Variables),
    Cardinality(Box<Argument>),
    Intersection(Box<[Argument; 2]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Relation(Relation),
    /// A description, said of terms that are not all variables.
    Apply(Description, Rc<[Argument]>),
    And(Rc<[Formula]>),
    /// This many more variables, numbered on from the description's own, satisfy the formula.
    Exists(u32, Formula),
    /// Some filler of the role is in the description.
    Some(Role, Description),
    /// The set of such fillers has at least this cardinality.
    AtLeast(u32, Role, Description),
}

/// The statements that a step rests on, beside its premises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Citation(u32);

#[derive(Clone, Debug)]
pub(crate) struct Descriptions {
    shapes: OrderedSet<(Shape, u32)>,
    depths: Vec<u32>,
    citations: OrderedSet<SmallVec<[StatementId; 2]>>,
}

impl Default for Descriptions {
    fn default() -> Self {
        let mut table = Self { shapes: OrderedSet::default(), depths: Vec::new(), citations: OrderedSet::default() };
        table.intern(Shape::And(Rc::new([])), 0);
        table.cite([]);
        table
    }
}

impl Descriptions {
    pub fn intern(&mut self, shape: Shape, arity: usize) -> Description {
        let depth = match &shape {
            Shape::Relation(_) | Shape::Apply(..) => 0,
            Shape::And(parts) => parts.iter().map(|part| self.depth(part.description) + 1).max().unwrap_or(0),
            Shape::Exists(_, body) => self.depth(body.description) + 1,
            Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => self.depth(*filler) + 1,
        };
        let (at, is_new) = self.shapes.insert_full((shape, arity as u32));
        if is_new {
            self.depths.push(depth);
        }
        Description(at as u32 * 2)
    }

    pub fn relation(&mut self, relation: Relation) -> Description {
        self.intern(Shape::Relation(relation), relation.arity())
    }

    pub fn named(&mut self, name: Name, arity: usize) -> Description {
        self.relation(Relation::Named(RelationName { name, arity }))
    }

    /// What a name means at the head of an atom: a relation of its own, unless it is built in.
    pub fn as_predicate(&mut self, relation: RelationName) -> Description {
        self.relation(match (relation.name, relation.arity) {
            (Name::INTEGER, 1) => Relation::Integer,
            (Name::NUMBER, 1) => Relation::Number,
            (Name::OR, _) => return Description::BOTTOM,
            _ => Relation::Named(relation),
        })
    }

    /// The description of a relation, if anything has mentioned it.
    pub fn find(&self, relation: Relation) -> Option<Description> {
        let at = self.shapes.get_index_of(&(Shape::Relation(relation), relation.arity() as u32))?;
        Some(Description(at as u32 * 2))
    }

    pub fn some(&mut self, role: Role, filler: Description) -> Description {
        self.intern(Shape::Some(role, filler), 1)
    }

    /// The shape of the description, or of what it negates.
    pub fn shape(&self, description: Description) -> &Shape {
        &self.shapes[description.index() / 2].0
    }

    pub fn arity(&self, description: Description) -> usize {
        self.shapes[description.index() / 2].1 as usize
    }

    /// How deep its connectives and quantifiers nest.
    pub fn depth(&self, description: Description) -> u32 {
        self.depths[description.index() / 2]
    }

    /// The relation, if the description is one and is not negated.
    pub fn as_relation(&self, description: Description) -> Option<Relation> {
        match self.shape(description) {
            Shape::Relation(relation) if !description.is_negated() => Some(*relation),
            _ => None,
        }
    }

    pub fn as_named(&self, description: Description) -> Option<RelationName> {
        if let Some(Relation::Named(name)) = self.as_relation(description) { Some(name) } else { None }
    }

    /// The descriptions that this one is made of.
    pub fn parts(&self, description: Description) -> Vec<Description> {
        fn within(argument: &Argument, parts: &mut Vec<Description>) {
            match argument {
                Argument::Variable(_) | Argument::Constant(_) => {}
                Argument::Set(set, _) => parts.push(set.body),
                Argument::Cardinality(set) => within(set, parts),
                Argument::Intersection(sets) => sets.iter().for_each(|set| within(set, parts)),
            }
        }
        match self.shape(description) {
            Shape::Relation(_) => Vec::new(),
            Shape::Apply(applied, arguments) => {
                let mut parts = vec![*applied];
                arguments.iter().for_each(|argument| within(argument, &mut parts));
                parts
            }
            Shape::And(parts) => parts.iter().map(|part| part.description).collect(),
            Shape::Exists(_, body) => vec![body.description],
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => vec![role.relation, *filler],
        }
    }

    /// These descriptions and all that they are made of, however deep, each without its sign.
    pub fn all_parts(&self, wholes: impl IntoIterator<Item = Description>) -> OrderedSet<Description> {
        let (mut parts, mut at) = (OrderedSet::from_iter(wholes.into_iter().map(Description::unsigned)), 0);
        while let Some(&part) = parts.get_index(at) {
            parts.extend(self.parts(part).into_iter().map(Description::unsigned));
            at += 1;
        }
        parts
    }

    /// The description with this [index](Description::index).
    pub fn at(&self, index: usize) -> Option<Description> {
        (index < self.count()).then_some(Description(index as u32))
    }

    /// The description, said of its own variables.
    pub fn formula(&self, description: Description) -> Formula {
        Formula::new(description, 0..self.arity(description) as u32)
    }

    /// Every description that is not a negation, each after its parts.
    pub fn iter(&self) -> impl Iterator<Item = Description> + use<> {
        (0..self.shapes.len() as u32).map(|at| Description(at * 2))
    }

    /// One more than the largest [`Description::index`].
    pub fn count(&self) -> usize {
        self.shapes.len() * 2
    }

    pub fn cite(&mut self, statements: impl IntoIterator<Item = StatementId>) -> Citation {
        let mut statements: SmallVec<[StatementId; 2]> = statements.into_iter().collect();
        statements.sort_unstable();
        statements.dedup();
        Citation(self.citations.insert_full(statements).0 as u32)
    }

    pub fn cite_both(&mut self, one: Citation, other: Citation) -> Citation {
        let statements = [self.cited(one), self.cited(other)].concat();
        self.cite(statements)
    }

    pub fn cited(&self, citation: Citation) -> &[StatementId] {
        &self.citations[citation.0 as usize]
    }
}
