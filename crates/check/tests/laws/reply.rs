//! What a query came to, in a form that two texts can be compared by.

use std::collections::BTreeSet;

use semnet::{Bounds, Budget, Details, KnowledgeBase, Reached, Sources, Status, Stop};
use semnet_network::Fuel;

pub type Rows = BTreeSet<Vec<String>>;

#[derive(Clone, Debug)]
pub struct Reply {
    pub status: Status,
    /// Unnamed things are left out: their numbers tell only where they came in a listing.
    pub answers: Rows,
    pub undecided: Rows,
    pub is_exhaustive: bool,
    pub reached: Reached,
}

impl Reply {
    fn is_refuted(&self) -> bool {
        matches!(self.status, Status::No | Status::Conflict)
    }

    /// Whether it claims nothing that an exhaustive reply lacks.
    pub fn is_within(&self, whole: &Self) -> bool {
        !whole.is_exhaustive || (self.answers.is_subset(&whole.answers) && (!self.is_refuted() || whole.is_refuted()))
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        let are_whole = self.is_exhaustive && other.is_exhaustive;
        self.is_within(other) && other.is_within(self) && (!are_whole || self.undecided == other.undecided)
    }

    pub fn retain(mut self, keep: impl Fn(&Vec<String>) -> Option<Vec<String>>) -> Self {
        self.answers = self.answers.iter().filter_map(&keep).collect();
        self.undecided = self.undecided.iter().filter_map(&keep).collect();
        self
    }
}

pub fn load(text: &str, queries: &[String], bounds: Bounds) -> KnowledgeBase {
    let asked: Vec<&str> = queries.iter().map(String::as_str).collect();
    KnowledgeBase::load_within(Sources::single("random.kb", text), &asked, bounds)
}

/// A few random texts have no end of work. A run that is stopped says so, and is then held to less.
pub fn budget() -> Budget {
    Budget { steps: 50_000, watch: Some(Fuel::new(10).watch(0)), ..Budget::default() }
}

pub fn reply(kb: &KnowledgeBase, query: &semnet::Query) -> Reply {
    let run = kb.run(query, budget());
    let entry = run.entry(query, usize::MAX);
    let named = |rows: &[Vec<String>]| rows.iter().filter(|row| !row.concat().contains("_:")).cloned().collect();
    let answers = match &entry.details {
        Details::Answers(it) => named(&it.answers),
        Details::Classify(_) if entry.status == Status::Yes => match &run {
            semnet::Run::Classify(run) if run.query.pair.is_none() => subsumptions(run),
            _ => [Vec::new()].into(),
        },
        _ => entry.table().rows.into_iter().collect(),
    };
    let undecided = named(entry.undecided.as_deref().unwrap_or_default());
    assert!(entry.exhaustive || !entry.caveats.is_empty());
    assert!(entry.stop == Stop::Complete || !entry.exhaustive);
    Reply { status: entry.status, answers, undecided, is_exhaustive: entry.exhaustive, reached: run.reached() }
}

/// Each pair of a relation and one above it, however far.
fn subsumptions(run: &semnet::classify::Run<'_>) -> Rows {
    let mut pairs = Rows::new();
    for finding in run.findings() {
        let [below, above] = [finding.specific, finding.general].map(|it| run.name(it));
        pairs.extend(finding.is_equivalence.then(|| vec![above.clone(), below.clone()]));
        pairs.insert(vec![below, above]);
    }
    loop {
        let joined = |first: &Vec<String>| {
            let onward = pairs.iter().filter(|second| second[0] == first[1]);
            onward.map(|second| vec![first[0].clone(), second[1].clone()]).collect::<Vec<_>>()
        };
        let (before, more): (_, Vec<_>) = (pairs.len(), pairs.iter().flat_map(joined).collect());
        pairs.extend(more);
        if pairs.len() == before {
            return pairs;
        }
    }
}

pub fn ask(text: &str, queries: &[String]) -> Vec<Reply> {
    let kb = load(text, queries, Bounds::default());
    let replies: Vec<_> = kb.queries_to_run().map(|query| reply(&kb, query)).collect();
    assert_eq!(replies.len(), queries.len(), "{:?} in\n{text}", kb.messages());
    replies
}
