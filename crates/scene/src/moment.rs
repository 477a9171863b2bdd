//! What a view is given to work from, and what it gives back.

use semnet::{KnowledgeBase, Query, Span};
use semnet_network::OrderedSet;

use crate::diagram::Diagram;
use crate::outline::TEXT;
use crate::{Control, Cue, Panel, Phrase};

/// How many steps a run keeps: the first so many of the whole run, and the last so many up to the step shown.
pub(crate) const KEPT_STEPS: u64 = 20_000;

/// One step of one run. `R` is the reasoner's own kind of run.
pub(crate) struct Moment<'a, R> {
    pub kb: &'a KnowledgeBase,
    pub query: &'a Query,
    /// The run to its end. Views take their layout from it.
    pub whole: &'a R,
    /// The run as far as `step`. Its terms, proofs and processes have the same numbers as in `whole`.
    pub now: &'a R,
    pub step: u64,
    /// The ending is shown as one more step, after the last that the run took.
    pub is_end: bool,
    pub cue: &'a Cue,
    /// What is said of this step.
    pub told: &'a Narration,
}

impl Cue {
    pub(crate) fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str)
    }

    pub(crate) fn is_narrow(&self) -> bool {
        self.option(Self::NARROW).is_some()
    }

    /// Whether the editor's cursor is in this statement.
    pub(crate) fn is_in(&self, span: Span) -> bool {
        span.file == TEXT && self.cursor.is_some_and(|cursor| (span.start..=span.end).contains(&cursor))
    }

    pub(crate) fn answer(&self) -> Option<usize> {
        self.option(Self::ANSWER)?.parse().ok()
    }
}

/// One step, told.
#[derive(Clone, Debug, Default)]
pub(crate) struct Narration {
    pub sentence: Phrase,
    /// The statements in use, the most telling first.
    pub spans: Vec<Span>,
    /// The literals in use, as printed. Every view lights those that it shows.
    pub facts: OrderedSet<String>,
}

impl From<Phrase> for Narration {
    fn from(sentence: Phrase) -> Self {
        Self { sentence, ..Self::default() }
    }
}

/// A view at one step.
#[derive(Default)]
pub(crate) struct Drawing {
    pub diagram: Diagram,
    pub panels: Vec<Panel>,
    pub controls: Vec<Control>,
    /// The statements behind what is selected.
    pub related: Vec<Span>,
}

impl From<Diagram> for Drawing {
    fn from(diagram: Diagram) -> Self {
        Self { diagram, ..Self::default() }
    }
}
