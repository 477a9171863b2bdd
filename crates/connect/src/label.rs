//! The labels of arcs, and their duals (Appendix A).

use semnet_network::{Printer, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    SubclassOf,
    HasSubclass,
    Instance,
    HasInstance,
    DomainOf,
    Domain,
    RangeOf,
    /// The dual of a `range` arc that was declared with `someval`.
    NeededValueFor,
    Range,
    Restricts,
    RestrictedBy,
    ArgOf,
    Argument,
    ValueOf,
    Value,
    Relinstance,
    HasRelinstance,
    Inverse,
    DisjointFrom,
    /// An ordinary arc, such as `(likes a b)`, from `a` to `b`.
    Forward(Term),
    /// The same arc from `b` to `a`, written `likes-`.
    Backward(Term),
}

use Label::*;

/// Each structural label, its spelling and its dual.
const STRUCTURAL: [(Label, &str, Label); 19] = [
    (SubclassOf, "subclass-of", HasSubclass),
    (HasSubclass, "has-subclass", SubclassOf),
    (Instance, "instance", HasInstance),
    (HasInstance, "has-instance", Instance),
    (DomainOf, "domain-of", Domain),
    (Domain, "domain", DomainOf),
    (RangeOf, "range-of", Range),
    (NeededValueFor, "needed-value-for", Range),
    (Range, "range", RangeOf),
    (Restricts, "restricts", RestrictedBy),
    (RestrictedBy, "restricted-by", Restricts),
    (ArgOf, "arg-of", Argument),
    (Argument, "argument", ArgOf),
    (ValueOf, "value-of", Value),
    (Value, "value", ValueOf),
    (Relinstance, "relinstance", HasRelinstance),
    (HasRelinstance, "has-relinstance", Relinstance),
    (Inverse, "inverse", Inverse),
    (DisjointFrom, "disjoint-from", DisjointFrom),
];

impl Label {
    /// The structural labels, with their spellings.
    pub fn structural() -> impl Iterator<Item = (Label, &'static str)> {
        STRUCTURAL.iter().map(|&(label, word, _)| (label, word))
    }

    /// The structural label that a lower-case word spells.
    pub fn from_word(word: &str) -> Option<Self> {
        match word {
            "subtype" => Some(SubclassOf),
            "type" | "instance-of" => Some(Instance),
            "relinstance-of" => Some(Relinstance),
            _ => Self::structural().find(|&(_, spelling)| spelling == word).map(|(label, _)| label),
        }
    }

    fn row(self) -> &'static (Label, &'static str, Label) {
        STRUCTURAL.iter().find(|row| row.0 == self).expect("the table has every structural label")
    }

    /// The label of the same arc, crossed the other way.
    pub fn dual(self) -> Self {
        match self {
            Forward(relation) => Backward(relation),
            Backward(relation) => Forward(relation),
            _ => self.row().2,
        }
    }

    /// The label that stands for the other argument of a binary relation.
    pub fn other_arg(self) -> Self {
        match self {
            Domain => Range,
            Range => Domain,
            DomainOf => RangeOf,
            RangeOf | NeededValueFor => DomainOf,
            Argument => Value,
            Value => Argument,
            ArgOf => ValueOf,
            ValueOf => ArgOf,
            _ => self,
        }
    }

    /// Whether it names an arc that is crossed against the direction in which it is stated.
    pub(crate) fn is_dual(self) -> bool {
        matches!(self, HasSubclass | HasInstance | DomainOf | RangeOf | NeededValueFor | RestrictedBy)
            || matches!(self, ArgOf | ValueOf | HasRelinstance | Backward(_))
    }

    pub fn is_taxonomic(self) -> bool {
        matches!(self, SubclassOf | HasSubclass)
    }

    pub fn is_structural(self) -> bool {
        !matches!(self, Forward(_) | Backward(_))
    }

    pub fn text(self, printer: &Printer<'_>) -> String {
        match self {
            Forward(relation) => printer.value(relation),
            Backward(relation) => printer.value(relation) + "-",
            _ => self.row().1.into(),
        }
    }
}
