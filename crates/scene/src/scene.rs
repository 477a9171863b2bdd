//! What passes between the page and the stage.

use std::collections::BTreeMap;

use semnet::{Span, Status, Table};
use semnet_syntax::edit::{Change, PlainFact};
use serde::{Deserialize, Serialize};

use crate::{Phrase, Picture};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum View {
    Hierarchy,
    Network,
    Processes,
    Definition,
    Proof,
}

impl View {
    pub const ALL: [View; 5] = [View::Hierarchy, View::Network, View::Processes, View::Definition, View::Proof];

    pub fn title(self) -> &'static str {
        match self {
            Self::Hierarchy => "Hierarchy",
            Self::Network => "Network",
            Self::Processes => "Processes",
            Self::Definition => "Definition",
            Self::Proof => "Proof",
        }
    }

    /// As a link spells it.
    pub fn name(self) -> String {
        self.title().to_ascii_lowercase()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.title().eq_ignore_ascii_case(name))
    }
}

/// What to show. With the text, it is all that a link holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cue {
    /// The query's position among those in the text. A query asked apart takes its place.
    pub query: usize,
    /// `None` is the end.
    pub step: Option<u64>,
    /// `None` is the view that suits the query best.
    pub view: Option<View>,
    /// What is selected, and how the views are set.
    pub options: BTreeMap<String, String>,
    /// Where the editor's cursor is, in bytes.
    pub cursor: Option<u32>,
    /// Set once the user has stopped the run: how many steps of it to show.
    pub stopped_at: Option<u64>,
}

impl Cue {
    /// The option that holds the position of the selected answer.
    pub const ANSWER: &str = "answer";
    /// The option that holds the key of the selected node, which for a term is its text.
    pub const NODE: &str = "node";
    /// The option that is set while the facts are edited in a table.
    pub const EDIT: &str = "edit";
    /// The option that is set while the student predicts each step.
    pub const PREDICT: &str = "predict";
    /// The option that is set on a narrow screen.
    pub const NARROW: &str = "narrow";
    /// The option that is set while stepping from one milestone to the next, so that those of a long run are sought.
    pub const COARSE: &str = "coarse";
    /// Starts the options that each hold where a node was dragged to.
    pub const PIN: &str = "pin.";
}

/// What a click does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Sets one of the cue's options, or clears it.
    Set(String, Option<String>),
    /// Puts a query in the Ask box, and runs it.
    Ask(String),
    Step(u64),
    View(View),
    /// Scrolls the editor to a statement, and marks it.
    Reveal(Span),
    /// Changes the text, on the editor's undo history.
    Edit(Change),
    All(Vec<Action>),
}

impl Action {
    pub fn set(option: &str, value: impl ToString) -> Self {
        Self::Set(option.to_owned(), Some(value.to_string()))
    }

    /// Adds a statement to the text.
    pub fn append(statement: impl Into<String>) -> Self {
        Self::Edit(Change::Add(statement.into()))
    }

    pub fn clear(option: &str) -> Self {
        Self::Set(option.to_owned(), None)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Control {
    Choice {
        label: String,
        choices: Vec<(String, Action)>,
        chosen: usize,
    },
    Toggle {
        label: String,
        is_on: bool,
        action: Action,
    },
    Button {
        label: String,
        action: Action,
    },
    /// A text box that sets an option as one types.
    Search {
        label: String,
        option: String,
    },
}

/// A list beside the picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub title: Phrase,
    pub rows: Vec<Row>,
    pub controls: Vec<Control>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub text: Phrase,
    /// Set smaller, below the text: where it comes from, or why.
    pub detail: Option<Phrase>,
    pub is_active: bool,
    pub is_struck: bool,
    pub action: Option<Action>,
}

impl Row {
    pub fn new(text: impl Into<Phrase>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// A query's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub query: String,
    pub status: Status,
    pub table: Table,
    /// How many of the rows have been found by the step shown.
    pub found: usize,
    /// Why the result may be incomplete, if it may.
    pub cut_short: Option<String>,
    /// What to type to name an answer that is not there.
    pub expects: String,
    /// Other ways to ask the same query.
    pub controls: Vec<Control>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    /// The position of the query among those in the text, unless it was asked apart or there is none.
    pub query: Option<usize>,
    pub outcome: Option<Outcome>,
    pub step: u64,
    pub steps: u64,
    /// The steps that the coarse stepper stops at, in order.
    pub milestones: Vec<u64>,
    /// What the next of those is: `the next answer`.
    pub milestone: String,
    pub sentence: Phrase,
    /// The statements in use at this step, the most telling first.
    pub in_use: Vec<Span>,
    /// The statements behind what is selected.
    pub related: Vec<Span>,
    pub view: View,
    /// The views that have something to show for this query.
    pub views: Vec<View>,
    pub picture: Picture,
    /// The first of the links that the whole run infers, to tell what an edit changed.
    pub inferred: Vec<String>,
    /// While facts are edited: the first of those in view, and how many there are.
    pub facts: Option<(Vec<PlainFact>, usize)>,
    pub panels: Vec<Panel>,
    pub controls: Vec<Control>,
}

/// A [`Scene`], with the rows of its result that are neither true nor false.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FullScene {
    pub scene: Scene,
    pub undecided: Option<Table>,
}

impl std::ops::Deref for FullScene {
    type Target = Scene;

    fn deref(&self) -> &Scene {
        &self.scene
    }
}
