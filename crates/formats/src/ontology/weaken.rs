//! Leaving a part out of an axiom without making it say more.
//!
//! Dropping a conjunct from `A ≡ B ⊓ X` would make every B an A. So an unknown part becomes "anything" on the right
//! of ⊑ and "nothing" on the left, and the two change places under a complement or an upper bound.

use super::{Atom, Axiom, Class, Comparison};

#[derive(Clone, Copy, PartialEq)]
enum Bound {
    /// A class that contains the real one.
    Upper,
    /// A class that the real one contains.
    Lower,
}

impl Bound {
    fn opposite(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }
}

impl Class {
    pub(crate) fn first_unknown(&self) -> Option<&'static str> {
        let mut first = None;
        self.walk(&mut |class| {
            if let Class::Unknown(kind) = class {
                first = first.or(Some(*kind));
            }
        });
        first
    }

    fn bounded(&self, bound: Bound) -> Class {
        let extreme = if bound == Bound::Upper { Class::THING } else { Class::NOTHING };
        match self {
            Class::Unknown(_) => extreme,
            Class::And(parts) => Class::and(parts.iter().map(|part| part.bounded(bound))),
            Class::Or(parts) => Class::or(parts.iter().map(|part| part.bounded(bound))),
            Class::Not(inner) => inner.bounded(bound.opposite()).complement(),
            Class::Some(role, filler) => match filler.bounded(bound) {
                filler if filler == Class::NOTHING => filler,
                filler => Class::Some(role.clone(), filler.into()),
            },
            Class::All(role, filler) => match filler.bounded(bound) {
                filler if filler == Class::THING => filler,
                filler => Class::All(role.clone(), filler.into()),
            },
            Class::Count(Comparison::AtLeast, count, role, filler) => {
                Class::Count(Comparison::AtLeast, *count, role.clone(), filler.bounded(bound).into())
            }
            Class::Count(.., filler) if filler.first_unknown().is_some() => extreme,
            _ => self.clone(),
        }
    }
}

impl Axiom {
    /// The classes that the axiom mentions, outermost only.
    pub(crate) fn classes(&self) -> Vec<&Class> {
        match self {
            Axiom::SubClass(first, second) | Axiom::Equivalent(first, second) => vec![first, second],
            Axiom::Disjoint(classes) => classes.iter().collect(),
            Axiom::DefineDatatype(_, class) | Axiom::Domain(_, class) | Axiom::Fact(Atom::Instance(_, class)) => {
                vec![class]
            }
            Axiom::Rule(body, head) => (body.iter().chain(head))
                .filter_map(|atom| if let Atom::Instance(_, class) = atom { Some(class) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn first_unknown(&self) -> Option<&'static str> {
        self.classes().into_iter().find_map(Class::first_unknown)
    }

    /// Axioms with no unknown parts that follow from this one.
    pub(super) fn weakened(self) -> Vec<Axiom> {
        let below = |sub: &Class, sup: &Class| Axiom::SubClass(sub.bounded(Bound::Lower), sup.bounded(Bound::Upper));
        let mut axioms = match self {
            Axiom::SubClass(sub, sup) => vec![below(&sub, &sup)],
            Axiom::Equivalent(first, second) => vec![below(&first, &second), below(&second, &first)],
            Axiom::Domain(role, class) => vec![Axiom::Domain(role, class.bounded(Bound::Upper))],
            Axiom::Fact(Atom::Instance(it, class)) => {
                vec![Axiom::Fact(Atom::Instance(it, class.bounded(Bound::Upper)))]
            }
            _ => Vec::new(),
        };
        axioms.retain(|axiom| !matches!(axiom, Axiom::SubClass(sub, _) if *sub == Class::NOTHING));
        axioms
    }
}
