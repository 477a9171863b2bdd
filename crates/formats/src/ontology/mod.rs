//! What every ontology syntax is read into, and written from: OWL 2's axioms, with synonyms merged.
//!
//! The knowledge-base language does not tell object properties from data properties, or classes from data ranges,
//! so neither does this model.

mod layout;
pub(crate) mod names;
mod sentences;
mod skos;
mod to_kb;
pub mod vocabulary;
mod weaken;

use std::rc::Rc;

use semnet_syntax::Number;

use crate::LeftOut;

/// A full IRI, or `_:…` for a blank node.
pub type Iri = Rc<str>;

/// A short prefix can stand for an IRI of any length. The limit keeps the work in step with the size of the file.
pub const MAX_IRI_BYTES: usize = 4096;

/// Saying that n things differ takes n² statements. This is how much one file's lists may come to.
const MAX_PAIRWISE: usize = 100_000;
const TOO_MANY_PAIRS: &str = "lists of things that differ, too long to write out in pairs";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Name(Iri),
    Number(Number),
    Text(Rc<str>),
    /// Only in rules.
    Variable(Iri),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Role {
    pub name: Iri,
    pub inverse: bool,
}

impl Role {
    pub fn named(name: Iri) -> Self {
        Self { name, inverse: false }
    }

    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    /// The arguments of the named relation, for an arc of this role from `from` to `to`.
    pub(crate) fn ends<T>(&self, from: T, to: T) -> [T; 2] {
        if self.inverse { [to, from] } else { [from, to] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Class {
    Named(Iri),
    And(Vec<Class>),
    Or(Vec<Class>),
    Not(Box<Class>),
    OneOf(Vec<Value>),
    Some(Role, Box<Class>),
    All(Role, Box<Class>),
    HasValue(Role, Value),
    HasSelf(Role),
    /// At least, at most or exactly so many fillers of a class.
    Count(Comparison, u32, Role, Box<Class>),
    Datatype(Iri),
    /// The numbers on one side of a bound.
    Compare(Comparison, Number),
    /// Something that cannot be said, and its kind for the count. [`Ontology::add`] takes it out safely.
    Unknown(&'static str),
}

impl Class {
    pub const THING: Self = Self::And(Vec::new());
    pub const NOTHING: Self = Self::Or(Vec::new());

    /// The intersection of `parts`, flattened.
    pub fn and(parts: impl IntoIterator<Item = Class>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Self::And(inner) = part { inner } else { vec![part] });
        match flat.collect::<Vec<_>>() {
            parts if parts.contains(&Self::NOTHING) => Self::NOTHING,
            mut parts if parts.len() == 1 => parts.remove(0),
            parts => Self::And(parts),
        }
    }

    /// The union of `parts`, flattened.
    pub fn or(parts: impl IntoIterator<Item = Class>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Self::Or(inner) = part { inner } else { vec![part] });
        match flat.collect::<Vec<_>>() {
            parts if parts.contains(&Self::THING) => Self::THING,
            mut parts if parts.len() == 1 => parts.remove(0),
            parts => Self::Or(parts),
        }
    }

    pub fn complement(self) -> Self {
        match self {
            _ if self == Self::THING => Self::NOTHING,
            _ if self == Self::NOTHING => Self::THING,
            _ => Self::Not(Box::new(self)),
        }
    }

    /// Roughly how many words it takes to write.
    pub fn size(&self) -> usize {
        let of = |value: &Value| match value {
            Value::Text(text) => 1 + text.len() / 16,
            Value::Number(number) => 1 + number.as_str().len() / 16,
            _ => 1,
        };
        let mut size = 0;
        self.walk(&mut |part| {
            size += match part {
                Self::OneOf(values) => values.iter().map(of).sum(),
                Self::HasValue(_, value) => of(value),
                Self::Compare(_, bound) => of(&Value::Number(bound.clone())),
                _ => 1,
            }
        });
        size
    }

    /// Visits this class and every class inside it.
    pub(crate) fn walk<'c>(&'c self, visit: &mut impl FnMut(&'c Class)) {
        visit(self);
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Self::Not(inner) | Self::Some(_, inner) | Self::All(_, inner) | Self::Count(.., inner) => inner.walk(visit),
            _ => {}
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entity {
    Class,
    Property,
    Individual,
}

/// Inverse functional is [`Characteristic::Functional`], said of the inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Characteristic {
    Functional,
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Instance(Value, Class),
    Arc(Role, Value, Value),
    Different(Value, Value),
    /// With [`Comparison::Equal`], the two may be individuals.
    Compare(Comparison, Value, Value),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axiom {
    Declare(Entity, Iri),
    /// Of the labels of one name, the first of the lowest rank is kept.
    Label {
        of: Iri,
        text: Rc<str>,
        rank: u8,
    },
    SubClass(Class, Class),
    Equivalent(Class, Class),
    Disjoint(Vec<Class>),
    DefineDatatype(Iri, Class),
    /// A chain of one role or more, and the role that holds between its ends.
    SubRole(Vec<Role>, Role),
    Inverse(Iri, Iri),
    DisjointRoles(Role, Role),
    /// A range is the domain of the inverse.
    Domain(Role, Class),
    Is(Characteristic, Role),
    Fact(Atom),
    /// Individuals that differ, and are not to be written in pairs.
    AllDifferent(Vec<Value>),
    NoArc(Role, Value, Value),
    /// Body, then head.
    Rule(Vec<Atom>, Vec<Atom>),
}

#[derive(Clone, Debug, Default)]
pub struct Ontology {
    /// The IRIs that it goes by, which `imports` may name.
    pub iris: Vec<Iri>,
    pub imports: Vec<Iri>,
    /// External XML entities, which are never fetched either.
    pub external: Vec<String>,
    /// Each prefix and its namespace, to tell clashing names apart.
    pub prefixes: Vec<(String, String)>,
    pub left_out: LeftOut,
    pub(crate) axioms: Vec<Axiom>,
    /// Keeps the blank nodes of different files apart.
    file: usize,
    /// How much of [`MAX_PAIRWISE`] is spent.
    pairwise: usize,
}

impl Ontology {
    pub(crate) fn of_file(file: usize) -> Self {
        Self { file, ..Self::default() }
    }

    pub fn blank(&self, label: &str) -> Iri {
        format!("_:{}-{label}", self.file).into()
    }

    /// Adds as much of `axiom` as follows from it whatever its [`Class::Unknown`] parts mean.
    pub fn add(&mut self, axiom: Axiom) {
        match axiom.first_unknown() {
            None => self.axioms.push(axiom),
            Some(kind) => {
                self.left_out.add(kind);
                self.axioms.extend(axiom.weakened());
            }
        }
    }

    /// Adds an axiom for each pair of `members`.
    pub fn add_pairwise<T: Clone>(&mut self, members: &[T], axiom: impl Fn(T, T) -> Axiom) {
        self.add_pairs(members, members.len(), axiom);
    }

    pub fn add_different(&mut self, individuals: Vec<Value>) {
        if self.cost_of_pairs(individuals.len(), individuals.len()).is_some() {
            self.add_pairwise(&individuals, |first, second| Axiom::Fact(Atom::Different(first, second)));
        } else {
            self.add(Axiom::AllDifferent(individuals));
        }
    }

    /// `None` if it is more than is left.
    fn cost_of_pairs(&self, members: usize, size: usize) -> Option<usize> {
        Some(if members > 3 { members.saturating_mul(size) } else { 0 })
            .filter(|&it| it <= MAX_PAIRWISE - self.pairwise)
    }

    /// `size` is that of all the members together.
    fn add_pairs<T: Clone>(&mut self, members: &[T], size: usize, axiom: impl Fn(T, T) -> Axiom) {
        let Some(cost) = self.cost_of_pairs(members.len(), size) else { return self.left_out.add(TOO_MANY_PAIRS) };
        self.pairwise += cost;
        for (at, first) in members.iter().enumerate() {
            members[at + 1..].iter().for_each(|second| self.add(axiom(first.clone(), second.clone())));
        }
    }

    pub fn add_disjoint(&mut self, classes: Vec<Class>) {
        if classes.iter().all(|class| matches!(class, Class::Named(_))) {
            self.add(Axiom::Disjoint(classes));
        } else {
            self.add_pairs(&classes, classes.iter().map(Class::size).sum(), |first, second| {
                Axiom::SubClass(first, second.complement())
            });
        }
    }

    pub fn add_disjoint_union(&mut self, whole: Class, parts: Vec<Class>) {
        self.add(Axiom::Equivalent(whole, Class::or(parts.clone())));
        self.add_disjoint(parts);
    }

    /// A named class, if there is one, is defined by each of the others.
    pub fn add_equivalent(&mut self, mut classes: Vec<Class>) {
        match classes.iter().position(|class| matches!(class, Class::Named(_))) {
            Some(at) => {
                let named = classes.remove(at);
                classes.into_iter().for_each(|other| self.add(Axiom::Equivalent(named.clone(), other)));
            }
            None => classes.windows(2).for_each(|pair| self.add(Axiom::Equivalent(pair[0].clone(), pair[1].clone()))),
        }
    }

    pub fn add_equivalent_roles(&mut self, first: Role, second: Role) {
        self.add(Axiom::SubRole(vec![first.clone()], second.clone()));
        self.add(Axiom::SubRole(vec![second], first));
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.iris.extend(other.iris);
        self.imports.extend(other.imports);
        self.external.extend(other.external);
        self.prefixes.extend(other.prefixes);
        self.left_out.merge(other.left_out);
        self.axioms.extend(other.axioms);
    }
}
