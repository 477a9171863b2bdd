//! The built-in axioms, as proofs name them. The paper numbers eleven; it gives the others in words.

use semnet_network::Inference;
pub use semnet_network::theory::{A2, A3, A4, A5, A6, A7, DISJOINT, LAST_PART, PART, ROLE_ARC};

macro_rules! axioms {
    ($($axiom:ident $name:literal $gloss:literal)*) => {
        $(#[doc = $gloss] pub static $axiom: Inference = Inference { name: $name, gloss: $gloss };)*
    };
}

axioms! {
    A1 "A.1" "A subtype of a subtype is a subtype."
    A8 "A.8" "A subcontext of a subcontext is a subcontext."
    A9 "A.9" "What holds in a context holds in its subcontexts."
    A10 "A.10" "An interval during one that is during a third is during the third."
    A11 "A.11" "What holds throughout an interval holds throughout each interval during it."

    NUMBERS "number types" "Every integer is an Integer, every Integer is a Number, and no string is either."
    TIMED "timed type" "Timed concepts have a hierarchy that mirrors the untimed one."

    IDENTITY "identity" "Everything equals itself."
    SYMMETRY "symmetry" "Equality and inequality read the same both ways."
    TRANSITIVITY "transitivity" "Things that equal the same thing are equal."
    CONGRUENCE "congruence" "Terms that are made alike from equal parts are equal."
    SUBSTITUTION "substitution" "What is true of something is true of it under any name."
    CANONICAL "canonical name" "A member of a type that is defined by its roles is named by the type and its fillers."
    VALUES "values" "Different numbers and strings are different things."
    UNIQUE_NAMES "unique names" "Different names stand for different things."
    COMPARISON "comparison" "Numbers, and strings, are compared by value."

    HOLDS_NOT "holds not" "A negation holds exactly when what it negates does not."
    HOLDS_AND "holds and" "A conjunction holds exactly when all its parts do."
    HOLDS_OR "holds or" "A disjunction holds exactly when one of its parts does."

    EVERYWHERE "every context" "A fact outside any context holds in all of them."
    IN_CONTEXT "in context" "This follows from the facts that can be seen from the context."
    WORKING_CONTEXT "working context" "The question is asked in this context."
    ASSUMPTION "assumption" "This is supposed, for this question only."
}
