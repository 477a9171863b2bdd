//! What the declarations mean. It is written here once, and the reasoners, why-not and the export all read it.
//!
//! ```
//! use semnet_network::theory::{self, Commitment};
//!
//! let network = semnet_network::Network::from_text("(dsubtype Cat Animal)");
//! let (fact, _) = network.facts.get(0);
//! let axioms: Vec<_> = theory::meaning(fact).iter().map(|(_, axiom)| axiom.name).collect();
//! assert_eq!(axioms, ["A.5", "A.4"]);
//! assert!(matches!(theory::meaning(fact)[0].0, Commitment::Subtype { .. }));
//! ```

use semnet_syntax::Name;
use smallvec::{SmallVec, smallvec};

use crate::{Inference, Literal, Sign, Term, Terms, Value};

macro_rules! axioms {
    ($($axiom:ident $name:literal $gloss:literal)*) => {
        $(#[doc = $gloss] pub static $axiom: Inference = Inference { name: $name, gloss: $gloss };)*
    };
}

axioms! {
    A2 "A.2" "A member of a type is a member of its supertypes."
    A3 "A.3" "A role has one filler, so two fillers of it are equal."
    A4 "A.4" "Two distinct subtypes of one type have no member in common."
    A5 "A.5" "A distinct subtype is a subtype."
    A6 "A.6" "Two distinct members of one type are different."
    A7 "A.7" "A distinct member of a type is a member of it."
    PART "partition" "Each part of a partition is a subtype of the whole."
    LAST_PART "elimination" "A member of a partitioned type that is in no other part is in the one that is left."
    DISJOINT "disjointness" "Two parts of a partition, or two types of a disjoint set, have no member in common."
    ROLE_ARC "role arc" "A role is an arc from its owner to its filler."
}

/// The relations whose facts have a [`meaning`].
pub const DECLARATIONS: [Name; 6] =
    [Name::SUBTYPE, Name::DSUBTYPE, Name::DTYPE, Name::PARTITION, Name::DISJOINT_SET, Name::ROLE];

/// One first-order sentence that a declaration stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Commitment<'a> {
    /// Every `below` is an `above`.
    Subtype {
        below: Term,
        above: Term,
    },
    Member {
        individual: Term,
        class: Term,
    },
    Arc {
        label: Term,
        from: Term,
        to: Term,
    },
    /// Nothing is in two of these types.
    Disjoint(&'a [Term]),
    /// Every `whole` is in one of the `parts`.
    Cover {
        whole: Term,
        parts: &'a [Term],
    },
    /// `class` shares no member with any other type that is distinct under `family`.
    DistinctType {
        class: Term,
        family: Term,
    },
    /// `individual` differs from any other that is distinct in `family`, if both [are spelled out](is_spelled_out).
    DistinctMember {
        individual: Term,
        family: Term,
    },
    /// Whatever else fills this role of `owner` equals `filler`. A mere arc with the role's name need not.
    OnlyFiller {
        owner: Term,
        role: Term,
        filler: Term,
    },
}

/// What a fact commits to beyond itself, each with the axiom that says so. Most facts commit to nothing.
pub fn meaning(fact: Literal<'_>) -> SmallVec<[(Commitment<'_>, &'static Inference); 2]> {
    use Commitment::*;
    match (fact.relation().as_name().filter(|_| fact.sign == Sign::Positive), fact.arguments()) {
        (Some(Name::SUBTYPE), &[below, above]) => smallvec![(Subtype { below, above }, &A2)],
        (Some(Name::DSUBTYPE), &[class, family]) => {
            smallvec![(Subtype { below: class, above: family }, &A5), (DistinctType { class, family }, &A4)]
        }
        (Some(Name::DTYPE), &[individual, family]) => {
            smallvec![(Member { individual, class: family }, &A7), (DistinctMember { individual, family }, &A6)]
        }
        (Some(Name::PARTITION), &[whole, ref parts @ ..]) => {
            let links = parts.iter().map(|&below| (Subtype { below, above: whole }, &PART));
            links.chain([(Disjoint(parts), &DISJOINT), (Cover { whole, parts }, &LAST_PART)]).collect()
        }
        (Some(Name::DISJOINT_SET), types) => smallvec![(Disjoint(types), &DISJOINT)],
        (Some(Name::ROLE), &[owner, role, filler]) => {
            let arc =
                (!role.is_built_in_relation()).then_some((Arc { label: role, from: owner, to: filler }, &ROLE_ARC));
            arc.into_iter().chain([(OnlyFiller { owner, role, filler }, &A3)]).collect()
        }
        _ => SmallVec::new(),
    }
}

/// Whether a text could have written the term. A.6 tells spellings apart, and a witness or an arbitrary individual
/// has none: it may be any of the others.
pub fn is_spelled_out(term: Term, terms: &Terms) -> bool {
    !terms.mentions(term, |value| matches!(value, Value::Anonymous(_) | Value::Quoted(_)))
}
