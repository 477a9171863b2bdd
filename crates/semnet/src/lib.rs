//! Semantic-network inference. One text is one knowledge base, and every reasoner works on all of it.
//!
//! ```
//! let report = semnet::answer(
//!     "(subtype Canary Bird) (type tweety Canary)
//!      (forall ((?x Bird)) (flies ?x))
//!      (ask (flies ?who))",
//! );
//! let json = serde_json::to_value(&report).unwrap();
//! assert_eq!(json["results"][0]["answers"], serde_json::json!([["tweety"]]));
//! ```
//!
//! To step through a run or explain its answers, load a [`KnowledgeBase`] and [run](KnowledgeBase::run) a query:
//!
//! ```
//! use semnet::{Budget, KnowledgeBase, Sources};
//!
//! let text = "(subtype Canary Bird)\n(type tweety Canary)";
//! let kb = KnowledgeBase::load(Sources::single("birds.kb", text), &["(Bird tweety)"]);
//! let run = kb.run(&kb.queries[0], Budget::default());
//! assert_eq!(
//!     run.explain(&kb, 0).unwrap().to_string(),
//!     "(type tweety Bird)  by A.2\n\
//!      ├─ (type tweety Canary)  stated on line 2\n\
//!      └─ (subtype Canary Bird)  stated on line 1\n"
//! );
//! ```

pub mod ask;
pub mod classify;
pub mod connect;
mod contradictions;
mod entry;
mod expect;
mod explain;
mod forms;
pub mod link;
mod load;
mod paths;
mod query;
mod report;
mod spelling;
mod undecided;
pub mod why_not;

pub use entry::{Entry, FullReport};
pub use expect::{Expectation, Verdict};
pub use explain::{Citation, Explanation, Line};
pub use load::KnowledgeBase;
pub use query::{Query, QueryKind, Run};
pub use report::{Details, Message, QueryResult, REPORT_VERSION, Report, Status, Table, Told};
pub use semnet_network::{Bound, Bounds, Budget, Reached, Stop};
pub use semnet_syntax::{Diagnostic, MAX_TEXT_BYTES, Severity, Sources, Span};
pub use undecided::Loop;

/// Loads a text, runs its queries in order within the default budget, and reports.
pub fn answer(text: &str) -> FullReport {
    KnowledgeBase::load(Sources::single("input.kb", text), &[]).full_report(&Budget::default())
}

/// Like [`answer`], without what is undecided and whether each result is exhaustive.
pub fn run(text: &str) -> Report {
    KnowledgeBase::load(Sources::single("input.kb", text), &[]).report(&Budget::default())
}
