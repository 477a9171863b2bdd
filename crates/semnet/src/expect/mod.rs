//! `:expect`: what a query should give, and whether it did. It is the same option on every kind of query.
//!
//! ```
//! let report = semnet::run("(parent ann bob) (ask (parent ann ?who) :expect (bob cid))");
//! let verdict = report.results[0].expect.as_ref().unwrap();
//! assert_eq!((verdict.met, verdict.why.as_deref()), (false, Some("missing: cid")));
//! ```

mod judge;
mod read;

pub(crate) use read::{Written, split};
use semnet_network::Budget;
use serde::Serialize;

use crate::{KnowledgeBase, Query, Status};

/// The value of a query's `:expect`.
#[derive(Clone, Debug)]
pub struct Expectation {
    /// The query without the option, on one line.
    pub question: String,
    /// The value as written, on one line.
    pub text: String,
    wanted: Wanted,
}

/// Values as the report prints them.
type Row = Vec<String>;

#[derive(Clone, Debug)]
enum Wanted {
    Status(Status),
    /// How many answers or paths.
    Count(u64),
    /// Every answer or path, in any order.
    Rows(Vec<Row>),
    /// Some names of a taxonomy, each with all its direct parents.
    Parents(Vec<(String, Row)>),
}

/// Whether a run gave what was expected.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Verdict {
    /// The value of `:expect`, as written.
    pub wanted: String,
    pub met: bool,
    /// If it is not met: how the result differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<String>,
}

impl Expectation {
    /// The verdict on a result that differs in this way, or in none.
    pub fn verdict(&self, difference: Option<String>) -> Verdict {
        Verdict { wanted: self.text.clone(), met: difference.is_none(), why: difference }
    }
}

impl KnowledgeBase {
    /// Runs a query if it has an `:expect`, and judges the result.
    pub fn verdict(&self, query: &Query, budget: Budget) -> Option<Verdict> {
        query.expectation.as_ref().map(|expectation| expectation.judge(&self.run(query, budget)))
    }
}
