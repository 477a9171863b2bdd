//! Queries and their runs, whichever reasoner answers them.

use semnet_network::{Budget, Stop};
use semnet_syntax::Span;

use crate::{Details, Expectation, Explanation, KnowledgeBase, QueryResult, Status, ask, classify, connect};

pub struct Query {
    pub span: Span,
    /// The query as written, on one line.
    pub text: String,
    /// Whether it was asked apart from the texts.
    pub is_asked: bool,
    pub kind: QueryKind,
    pub expectation: Option<Expectation>,
}

pub enum QueryKind {
    Ask(ask::Query),
    Connect(connect::Query),
    /// `subsumes` or `classify`.
    Classify(classify::Query),
}

/// What running a query leaves.
pub enum Run<'k> {
    Ask(Box<ask::Run<'k>>),
    Connect(Box<connect::Run<'k>>),
    Classify(Box<classify::Run<'k>>),
}

impl KnowledgeBase {
    /// Runs a query. The same knowledge base always gives the same steps, so any step can be had by running up to it.
    pub fn run<'k>(&'k self, query: &'k Query, budget: Budget) -> Run<'k> {
        match &query.kind {
            QueryKind::Ask(it) => Run::Ask(Box::new(ask::run(self, it, budget))),
            QueryKind::Connect(it) => Run::Connect(Box::new(connect::run(self, it, budget))),
            QueryKind::Classify(it) => Run::Classify(Box::new(classify::run(self, it, budget))),
        }
    }

    /// The queries that a report answers: those asked apart if there were any, or else those in the texts.
    pub fn queries_to_run(&self) -> impl Iterator<Item = &Query> {
        self.queries.iter().filter(|query| query.is_asked == self.was_asked)
    }
}

impl Run<'_> {
    /// How many steps were taken.
    pub fn steps(&self) -> u64 {
        match self {
            Self::Ask(run) => run.steps(),
            Self::Connect(run) => run.steps(),
            Self::Classify(run) => run.steps(),
        }
    }

    pub fn stop(&self) -> Stop {
        match self {
            Self::Ask(run) => run.stop(),
            Self::Connect(run) => run.stop(),
            Self::Classify(run) => run.stop(),
        }
    }

    pub(crate) fn outcome(&self, most: usize) -> (Status, Stop, Details) {
        match self {
            Self::Ask(run) => run.result(most),
            Self::Connect(run) => run.result(most),
            Self::Classify(run) => run.result(most),
        }
    }

    /// The entry for the report. It lists at most `most` answers, and counts them all.
    pub fn result(&self, query: &Query, most: usize) -> QueryResult {
        let (status, stop, details) = self.outcome(most);
        let expect = query.expectation.as_ref().map(|expectation| expectation.judge(self));
        QueryResult {
            query: query.text.clone(),
            status,
            stop,
            details,
            expect,
            proofs: None,
            trace: None,
            why_not: None,
        }
    }

    /// Why the answer at this position holds. For an `ask`, a refutation comes after the answers.
    pub fn explain(&self, kb: &KnowledgeBase, answer: usize) -> Option<Explanation> {
        match self {
            Self::Ask(run) => run.explain(kb, answer),
            Self::Connect(run) => run.explain(kb, answer),
            Self::Classify(run) => run.explain(kb, answer),
        }
    }
}
