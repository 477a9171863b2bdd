//! The report: what `semnet run --json` prints. Fields may be added; none is removed or changes its meaning.

use semnet_network::{Budget, Stop};
use semnet_syntax::{Diagnostic, Severity, Sources, print};
use serde::{Deserialize, Serialize};

use crate::{Explanation, KnowledgeBase, Verdict, ask, classify, connect};

pub const REPORT_VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    pub version: u32,
    pub diagnostics: Vec<Message>,
    pub results: Vec<QueryResult>,
}

/// A diagnostic, located for people.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Message {
    pub severity: Severity,
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl Message {
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let (location, file) = (sources.locate(diagnostic.span), sources.get(diagnostic.span.file).name.clone());
        Self {
            severity: diagnostic.severity,
            file,
            line: location.line,
            column: location.column,
            message: diagnostic.message.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Yes,
    No,
    /// Both proved and refuted.
    Conflict,
    /// Neither proved nor refuted, which is not to say false.
    Unknown,
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Conflict => "conflict",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct QueryResult {
    pub query: String,
    pub status: Status,
    pub stop: Stop,
    #[serde(flatten)]
    pub details: Details,
    /// For a query with `:expect`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expect: Option<Verdict>,
    /// On request: one for each answer listed, then one for a refutation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proofs: Option<Vec<Explanation>>,
    /// On request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Told>,
    /// On request, for a query without an answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why_not: Option<crate::why_not::WhyNot>,
}

/// A run's steps in words.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Told {
    /// How many were taken, which may be more than are told.
    pub steps: u64,
    pub sentences: Vec<String>,
}

/// The fields that depend on the kind of query.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Details {
    Answers(ask::Answers),
    Connect(connect::Outcome),
    Classify(classify::Outcome),
}

/// A result for people. Row n is what [`Run::explain`](crate::Run::explain) explains at n.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many rows there are, listed or not.
    pub count: usize,
    /// What a row is, in the singular: `answer`.
    pub noun: String,
    /// Anything else that a reader should know, a sentence each.
    pub notes: Vec<String>,
}

impl Table {
    /// `3 answers`, or `showing 1,000 of 2,785 answers`.
    pub fn summary(&self) -> String {
        let all = print::counted(self.count as u64, &self.noun);
        if self.rows.len() < self.count {
            format!("showing {} of {all}", print::grouped(self.rows.len() as u64))
        } else {
            all
        }
    }
}

impl Details {
    pub(crate) fn table(&self) -> Table {
        match self {
            Self::Answers(answers) => answers.table(),
            Self::Connect(outcome) => outcome.table(),
            Self::Classify(outcome) => outcome.table(),
        }
    }
}

impl QueryResult {
    pub fn table(&self) -> Table {
        self.details.table()
    }

    /// Why the result may be incomplete, if it may.
    pub fn cut_short(&self) -> Option<&'static str> {
        match self.stop {
            Stop::Complete => None,
            Stop::AnswerLimit => Some("Stopped at the answer limit: there may be more."),
            Stop::StepLimit => Some("Stopped at the step limit: there may be more."),
            Stop::TimeLimit => Some("Stopped at the time limit: there may be more."),
            Stop::MemoryLimit => Some("Stopped at the memory limit: there may be more."),
        }
    }
}

impl KnowledgeBase {
    pub fn messages(&self) -> Vec<Message> {
        self.diagnostics.iter().map(|diagnostic| Message::new(diagnostic, &self.network.sources)).collect()
    }

    /// Runs [the queries](KnowledgeBase::queries_to_run), each within `budget`, and lists every answer.
    pub fn report(&self, budget: &Budget) -> Report {
        let results = self.queries_to_run().map(|query| self.run(query, budget.clone()).result(query, usize::MAX));
        Report { version: REPORT_VERSION, diagnostics: self.messages(), results: results.collect() }
    }
}
