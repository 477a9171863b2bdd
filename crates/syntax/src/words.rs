//! The words of the language.

/// Words that start a query.
pub const QUERIES: &[&str] = &["ask", "connect", "find-shortest-path", "subsumes", "classify"];

/// Words that join or quantify sentences.
pub const CONNECTIVES: &[&str] = &["and", "or", "not", "fail", "=>", "implies", "forall", "exists", "forsome"];

/// Relations with a built-in meaning, and the words that start a declaration.
#[rustfmt::skip]
pub const STATEMENTS: &[&str] = &[
    "type", "instance", "subtype", "subclass-of", "dtype", "dsubtype", "partition", "disjoint-set",
    "role", "=", "/=", "<", "<=", ">", ">=", "unique-names", "defined-by-roles", "closed",
    "holds", "occur", "is-real", "subcontext", "in-context", "during", "in-time", "path", "define-path",
    "defconcept", "defrelation", "axiom", "relation", "rel-restr", "inverse", "relinstance",
    "relconstr", "disjoint-concepts", "needed-value-for", "too-general", "only-from", "topic-relation",
    "unrelated-instances", "never-follow",
];

/// Words with a meaning only inside some other form.
#[rustfmt::skip]
pub const PARTS: &[&str] = &[
    "t-concept", "timed", "domain", "range", "restricts", "funct", "union", "one-of", "someval",
    "converse", "compose", "kstar", "kplus", "relative-complement", "irreflexive-restrict", "exception",
    "domain-restrict", "range-restrict",
    "setof", "cardinality", "contained-in", "contains", "in", "intersection", "the-relation",
];

pub fn all() -> impl Iterator<Item = &'static str> {
    [QUERIES, CONNECTIVES, STATEMENTS, PARTS].into_iter().flatten().copied()
}

/// Whether this spelling, bare and at the head of a list, is a word of the language.
pub fn is_reserved(spelling: &str) -> bool {
    all().any(|word| word.eq_ignore_ascii_case(spelling))
}
