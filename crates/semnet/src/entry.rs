//! The whole of what the report says of a query: its result, what is undecided, and whether more may follow.

use std::ops::{Deref, DerefMut};

use semnet_network::{Budget, Reached, Stop};
use semnet_syntax::print;
use serde::Serialize;

use crate::{Details, KnowledgeBase, Loop, Message, Query, QueryResult, REPORT_VERSION, Run, Table};

/// What `semnet run --json` prints. A [`Report`](crate::Report) is the same without the fields of [`Entry`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FullReport {
    pub version: u32,
    pub diagnostics: Vec<Message>,
    pub results: Vec<Entry>,
}

impl FullReport {
    pub fn new(diagnostics: Vec<Message>, results: Vec<Entry>) -> Self {
        Self { version: REPORT_VERSION, diagnostics, results }
    }
}

/// A [`QueryResult`], with how far it can be relied on.
///
/// ```
/// let report = semnet::answer("(=> (fail (p)) (q)) (=> (fail (q)) (p)) (ask (p))");
/// let entry = &report.results[0];
/// assert_eq!((entry.status, entry.exhaustive), (semnet::Status::Unknown, true));
/// assert_eq!(entry.undecided, Some(vec![Vec::new()]));
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Entry {
    #[serde(flatten)]
    pub result: QueryResult,
    /// Whether nothing more follows.
    pub exhaustive: bool,
    /// For an `ask`, the rows that are neither true nor false. A question without variables has one empty row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undecided: Option<Vec<Vec<String>>>,
    /// How many rows are undecided, listed or not.
    #[serde(skip)]
    pub undecided_count: usize,
    /// Why it is not exhaustive, a sentence each. The report has them among its `notes`.
    #[serde(skip)]
    pub caveats: Vec<String>,
    /// The caveats of a query whose details have no `notes` of their own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    /// On request: why each row of `undecided` is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loops: Option<Vec<Loop>>,
}

impl Deref for Entry {
    type Target = QueryResult;

    fn deref(&self) -> &QueryResult {
        &self.result
    }
}

impl DerefMut for Entry {
    fn deref_mut(&mut self) -> &mut QueryResult {
        &mut self.result
    }
}

impl Entry {
    /// The result for people, without the caveats.
    pub fn table(&self) -> Table {
        let mut table = self.result.table();
        table.notes.retain(|note| !self.caveats.contains(note));
        table
    }

    /// The undecided rows for people, if there are any.
    pub fn undecided_table(&self) -> Option<Table> {
        let (Details::Answers(answers), 1..) = (&self.details, self.undecided_count) else { return None };
        let (headings, rows) = (answers.variables.clone(), self.undecided.clone()?);
        Some(Table { headings, rows, count: self.undecided_count, noun: "undecided answer".into(), notes: Vec::new() })
    }

    /// The caveats as one remark, if the result is not exhaustive.
    pub fn warning(&self) -> Option<String> {
        let lead = if self.stop == Stop::Complete { "There may be more. " } else { "" };
        (!self.exhaustive).then(|| print::one_line(&format!("{lead}{}", self.caveats.join(" "))))
    }
}

impl Run<'_> {
    /// The bounds that may have hidden something from it. [`Run::stop`] says whether its budget did.
    pub fn reached(&self) -> Reached {
        match self {
            Self::Ask(run) => run.deduction.reached(),
            Self::Connect(run) => run.reached(),
            Self::Classify(run) => run.reached(),
        }
    }

    /// Whether nothing more follows.
    pub fn is_exhaustive(&self) -> bool {
        self.stop() == Stop::Complete && self.reached().is_empty()
    }

    /// The entry for the report. It lists at most `most` answers and as many undecided rows.
    pub fn entry(&self, query: &Query, most: usize) -> Entry {
        let mut result = self.result(query, most);
        let reasons = result.cut_short().into_iter().chain(self.reached().iter().map(|bound| bound.note()));
        let caveats: Vec<String> = reasons.map(str::to_owned).collect();
        let (mut notes, mut undecided, mut undecided_count) = (caveats.clone(), None, 0);
        if let (Self::Ask(run), Details::Answers(answers)) = (self, &mut result.details) {
            answers.notes.retain(|note| !caveats.contains(note));
            answers.notes.append(&mut notes);
            (undecided, undecided_count) = (Some(run.undecided(most)), run.deduction.undecided().len());
        }
        Entry { result, exhaustive: caveats.is_empty(), undecided, undecided_count, caveats, notes, loops: None }
    }

    /// Why the undecided row at this position is.
    pub fn explain_undecided(&self, kb: &KnowledgeBase, row: usize) -> Option<Loop> {
        if let Self::Ask(run) = self { Loop::of(&run.deduction, row, &kb.network) } else { None }
    }
}

impl KnowledgeBase {
    /// Runs [the queries](KnowledgeBase::queries_to_run), each within `budget`, and lists every answer.
    pub fn full_report(&self, budget: &Budget) -> FullReport {
        let results = self.queries_to_run().map(|query| self.run(query, budget.clone()).entry(query, usize::MAX));
        FullReport::new(self.messages(), results.collect())
    }
}
