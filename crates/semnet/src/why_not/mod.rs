//! Why not: the attempts that came closest to an answer, where each stopped, and the facts that would complete it.
//!
//! ```
//! use semnet::{Budget, KnowledgeBase, Sources};
//!
//! let text = "(parent ann bob) (parent cid dan)
//!             (=> (parent ?x ?y) (ancestor ?x ?y))
//!             (=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))";
//! let kb = KnowledgeBase::load(Sources::single("family.kb", text), &["(ancestor ann dan)"]);
//! let why_not = kb.why_not(&kb.queries[0], &Budget::default());
//! assert_eq!(why_not.attempts[0].missing, ["(parent bob cid)"]);
//! ```
//!
//! Each kind of query proposes [drafts](Draft), by heuristics. None is trusted: the text is loaded again with a draft's
//! facts added, and they are offered only if the query is then answered and no contradiction comes of it.

mod ask;
mod connect;
mod expected;
mod forall;
mod subsumes;

use std::fmt;

use semnet_network::{Budget, Stop};
use semnet_syntax::{FileId, Severity};
use serde::Serialize;

use crate::ask::Mode;
use crate::{Explanation, KnowledgeBase, Line, Query, QueryKind, Run, Status};

/// How many attempts are told.
const MOST_ATTEMPTS: usize = 4;
/// The steps of one run of the whole query.
const MOST_STEPS: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WhyNot {
    pub query: String,
    pub status: Status,
    /// The proof, if there is one after all, or else the refutation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Explanation>,
    /// The closest first.
    pub attempts: Vec<Attempt>,
    /// What else a reader should know, a sentence each.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Attempt {
    /// A proof with holes: some of its lines are [gaps](Gap).
    #[serde(flatten)]
    pub tree: Explanation,
    /// Statements with which the query was run and answered. Empty unless `check` is [`Check::Completes`].
    pub missing: Vec<String>,
    pub check: Check,
}

/// What came of running the query with an attempt's gaps filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Check {
    Completes,
    Contradicts,
    FallsShort,
    /// No fact could fill one of the gaps, so nothing was run.
    Blocked,
}

impl Check {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Completes => "Checked: with this added, the answer is yes.",
            Self::Contradicts => "Adding what it lacks would make a contradiction.",
            Self::FallsShort => "Adding what it lacks was tried, and gave no proof.",
            Self::Blocked => "No added fact was found that gets past this.",
        }
    }
}

/// A line of an attempt that is not proved. Its `says` tells why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// It would follow from its premises, but one of them is a gap.
    Unfinished,
    /// Nothing was found that proves it.
    Missing,
    /// Something stands in its way: its premises, if it has any.
    Blocked,
}

impl Gap {
    fn as_str(self) -> &'static str {
        match self {
            Self::Unfinished => "unfinished",
            Self::Missing => "missing",
            Self::Blocked => "blocked",
        }
    }

    pub fn of(line: &Line) -> Option<Self> {
        [Self::Unfinished, Self::Missing, Self::Blocked].into_iter().find(|gap| gap.as_str() == line.reason)
    }

    fn line(self, conclusion: String, says: impl Into<String>, premises: Vec<usize>) -> Line {
        Line { conclusion, reason: self.as_str().to_owned(), says: Some(says.into()), source: None, premises }
    }
}

impl Attempt {
    /// Where it stopped.
    pub fn stops(&self) -> impl Iterator<Item = &Line> {
        self.tree.lines.iter().filter(|line| matches!(Gap::of(line), Some(Gap::Missing | Gap::Blocked)))
    }
}

impl fmt::Display for WhyNot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(proof) = &self.proof {
            write!(f, "\nIt is {}:\n{proof}", if self.status == Status::No { "refuted" } else { "proved" })?;
        }
        for (number, attempt) in (1..).zip(&self.attempts) {
            write!(f, "\nAttempt {number}:\n{}", attempt.tree)?;
            attempt.missing.iter().try_for_each(|fact| writeln!(f, "+ {fact}"))?;
            writeln!(f, "{}", attempt.check.in_words())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "\n{note}"))
    }
}

/// An attempt that is not yet checked.
#[derive(Default)]
struct Draft {
    tree: Explanation,
    facts: Vec<String>,
    /// Whether it has a gap that no fact could fill.
    is_hopeless: bool,
}

impl Draft {
    fn push(&mut self, line: Line) -> usize {
        self.tree.lines.push(line);
        self.tree.lines.len() - 1
    }

    /// Takes in a proof, and gives the places of its roots.
    fn graft(&mut self, proof: Explanation) -> Vec<usize> {
        let offset = self.tree.lines.len();
        let shifted = |places: &[usize]| places.iter().map(|place| place + offset).collect();
        self.tree.lines.extend(proof.lines.into_iter().map(|line| Line { premises: shifted(&line.premises), ..line }));
        shifted(&proof.roots)
    }

    fn topped(mut self, root: Line) -> Self {
        self.tree.roots = vec![self.push(root)];
        self
    }
}

impl KnowledgeBase {
    /// Why the query has no answer. The work is bounded, and `budget` can only lower the bounds.
    pub fn why_not(&self, query: &Query, budget: &Budget) -> WhyNot {
        let budget = &Budget { steps: budget.steps.min(MOST_STEPS), keep: 0..0, ..budget.clone() };
        let run = self.run(query, budget.clone());
        let (status, mut notes) = (run.result(query, 0).status, Vec::new());
        if matches!(run.stop(), Stop::StepLimit | Stop::TimeLimit | Stop::MemoryLimit) && status != Status::Yes {
            notes.push("The run was cut short, so a longer one may find a proof.".to_owned());
        }
        if !matches!(status, Status::Yes | Status::Conflict) {
            notes.extend(run.reached().iter().map(|bound| bound.note().to_owned()));
            notes.extend(run.explain_undecided(self, 0).map(|it| format!("It is undecided: {}", it.sentence)));
        }
        let drafts = match (&query.kind, &run) {
            _ if matches!(status, Status::Yes | Status::Conflict) => Vec::new(),
            (QueryKind::Ask(it), _) if it.mode == Mode::Consistency => {
                notes.push("More facts cannot make a sentence consistent.".to_owned());
                Vec::new()
            }
            (QueryKind::Ask(it), _) => forall::drafts(self, query, budget, &mut notes)
                .unwrap_or_else(|| ask::drafts(self, query, it, budget, &mut notes)),
            (QueryKind::Connect(it), _) => connect::drafts(self, query, it, budget),
            (QueryKind::Classify(_), _) => subsumes::drafts(self, query, &run, budget),
        };
        if drafts.is_empty() && notes.is_empty() && status == Status::Unknown {
            notes.push("No attempt came close.".to_owned());
        }
        let attempt = |Draft { tree, facts, is_hopeless }| {
            let check = if is_hopeless { Check::Blocked } else { self.check(query, &facts, budget) };
            Attempt { tree, missing: if check == Check::Completes { facts } else { Vec::new() }, check }
        };
        let attempts = drafts.into_iter().take(MOST_ATTEMPTS).map(attempt).collect();
        WhyNot { query: query.text.clone(), status, proof: run.explain(self, 0), attempts, notes }
    }

    /// The same texts loaded again, with more statements and one more query.
    fn supposing(&self, added: &str, asked: &[&str]) -> Self {
        let mut sources = self.network.sources.clone();
        sources.add("added", added);
        Self::load_within(sources, asked, self.network.bounds.clone())
    }

    /// Runs the first query that was asked apart, if it could be read.
    fn run_asked(&self, budget: &Budget) -> Option<(Status, Run<'_>)> {
        let query = self.queries_to_run().next()?;
        let run = self.run(query, budget.clone());
        Some((run.result(query, 0).status, run))
    }

    fn check(&self, query: &Query, facts: &[String], budget: &Budget) -> Check {
        let supposed = self.supposing(&facts.join("\n"), &[&query.text]);
        let added = FileId(self.network.sources.iter().count() as u32);
        let is_faulty = supposed.diagnostics.iter().any(|it| it.severity == Severity::Error && it.span.file >= added);
        let clashes = |kb: &Self| kb.diagnostics.iter().filter(|it| it.message.starts_with("contradiction")).count();
        match supposed.run_asked(budget) {
            _ if is_faulty => Check::FallsShort,
            _ if clashes(&supposed) > clashes(self) => Check::Contradicts,
            Some((Status::Conflict, _)) => Check::Contradicts,
            Some((Status::Yes, run)) if subsumes::is_vacuous(&run) => Check::Contradicts,
            Some((Status::Yes, _)) => Check::Completes,
            _ => Check::FallsShort,
        }
    }
}
