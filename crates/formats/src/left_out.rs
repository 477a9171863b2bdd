//! The count of what an import or an export could not carry over.

use indexmap::IndexMap;
use semnet_syntax::Severity;

/// The kinds whose loss costs no conclusion.
pub const ANNOTATIONS: &str = "annotations (comments, synonyms, further labels)";
pub(crate) const QUERIES: &str = "queries";
pub(crate) const DIRECTIVES: &str = "directives";

/// Kinds of thing, each a phrase in the plural, in the order first met.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LeftOut(IndexMap<&'static str, usize>);

impl LeftOut {
    pub fn add(&mut self, kind: &'static str) {
        *self.0.entry(kind).or_default() += 1;
    }

    pub(crate) fn merge(&mut self, other: Self) {
        for (kind, count) in other.0 {
            *self.0.entry(kind).or_default() += count;
        }
    }

    /// One line for each kind: a warning if conclusions may be missing because of it, else a note.
    pub fn lines(&self) -> impl Iterator<Item = (Severity, String)> {
        self.0.iter().map(|(&kind, count)| {
            let severity =
                if matches!(kind, ANNOTATIONS | QUERIES | DIRECTIVES) { Severity::Note } else { Severity::Warning };
            (severity, format!("left out: {count} × {kind}"))
        })
    }
}
