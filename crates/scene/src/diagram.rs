//! A picture before layout, in the one visual grammar: shape for kind; solid for stated, dashed for inferred, struck
//! through for blocked. Colour is never the only sign.

use semnet_network::OrderedMap;
use semnet_syntax::print;
use serde::{Deserialize, Serialize};

use crate::Action;

/// The most characters on one line of a label.
pub const LONGEST_LINE: usize = 44;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Shape {
    Type,
    Individual,
    Relation,
    /// One fact or event as a node, with an arc for each of its arguments or roles.
    Instance,
    Value,
    /// A variable, or a thing without a name.
    Variable,
    Set,
    Rule,
    /// A sentence: a line of a proof, or a pattern in a rule.
    Statement,
    Query,
    Infer,
    Chain,
    Switch,
    Filter,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Stroke {
    #[default]
    Stated,
    Inferred,
    /// Known false, overridden or pruned.
    Blocked,
    /// Not a fact but a correspondence: a mapping, an equality of names, a helping process.
    Aside,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Emphasis {
    /// Still to come. It keeps its place.
    Hidden,
    Faded,
    #[default]
    Plain,
    /// Reached by a search, or part of what is selected.
    Marked,
    /// In use at this step.
    Active,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Face {
    /// Small capitals that name a kind: `INFER`.
    Heading,
    Main,
    Detail,
    /// A detail that is known false.
    Struck,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub text: String,
    pub face: Face,
    pub emphasis: Emphasis,
}

impl Line {
    pub fn new(face: Face, text: &str) -> Self {
        let text = print::shortened(text, LONGEST_LINE).replace(char::is_control, " ");
        Self { text, face, emphasis: Emphasis::Plain }
    }

    /// The text on as many lines as it needs, up to `most`, broken at spaces.
    pub fn wrapped(face: Face, text: &str, most: usize) -> Vec<Self> {
        Self::wrapped_at(LONGEST_LINE, face, text, most)
    }

    pub(crate) fn wrapped_at(columns: usize, face: Face, text: &str, most: usize) -> Vec<Self> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            let is_last = lines.len() >= most;
            match lines.last_mut() {
                Some(line) if is_last || line.chars().count() + word.chars().count() < columns => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(word.to_owned()),
            }
        }
        lines.iter().map(|line| Self::new(face, line)).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub shape: Shape,
    pub lines: Vec<Line>,
    /// The other labels that it has during the run, so that it is large enough for all of them.
    #[serde(skip)]
    pub reserve: Vec<Vec<Line>>,
    pub stroke: Stroke,
    pub emphasis: Emphasis,
    pub is_selected: bool,
    /// Up to three characters in a circle on its right side, which may be a button. An empty one only keeps the room.
    pub badge: Option<(String, Option<Action>)>,
    /// The whole text, for a tooltip and for screen readers.
    pub title: String,
    pub action: Option<Action>,
}

impl Node {
    pub fn new(shape: Shape, label: &str) -> Self {
        Self { title: label.to_owned(), ..Self::with_lines(shape, vec![Line::new(Face::Main, label)]) }
    }

    pub fn with_lines(shape: Shape, lines: Vec<Line>) -> Self {
        let title = lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join(" ");
        let (stroke, emphasis) = Default::default();
        Self {
            shape,
            lines,
            reserve: Vec::new(),
            stroke,
            emphasis,
            is_selected: false,
            badge: None,
            title,
            action: None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Arrow {
    #[default]
    Forward,
    /// It points at `from`, and is laid out as if it did not.
    Backward,
    None,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub from: String,
    pub to: String,
    pub label: String,
    pub arrow: Arrow,
    pub stroke: Stroke,
    pub emphasis: Emphasis,
    /// Whether something travels along it at this step.
    pub carries: bool,
    pub title: String,
    pub action: Option<Action>,
}

impl Edge {
    pub fn new(from: &str, to: &str, label: &str) -> Self {
        let title = [from, label, to].join(" ");
        Self {
            from: from.to_owned(),
            to: to.to_owned(),
            label: Line::new(Face::Detail, label).text,
            title,
            ..Self::default()
        }
    }
}

/// The way that edges run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Down,
    Up,
    Right,
}

/// Nodes and edges by key. For a run to be laid out once, every step must give the same keys in the same order.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub flow: Flow,
    /// Whether it has no cycles and no labels on its edges, so that it can be an indented list where room is short.
    pub is_tree: bool,
    pub nodes: OrderedMap<String, Node>,
    pub edges: OrderedMap<String, Edge>,
    /// Titled frames, each with the keys of the nodes inside it.
    pub groups: Vec<(String, Vec<String>)>,
    /// What was left out ("showing 80 of 2,785"), or why there is nothing to draw.
    pub note: Option<String>,
    /// What a stroke means here, where that is not stated, inferred or blocked.
    pub meanings: Vec<(Stroke, &'static str)>,
}

impl Diagram {
    pub fn empty(why: &str) -> Self {
        Self { note: Some(why.to_owned()), ..Self::default() }
    }

    /// Raises an edge, and the nodes at its ends, to at least this emphasis. Says whether there is such an edge.
    pub fn raise_edge(&mut self, key: &str, emphasis: Emphasis) -> bool {
        let Some(edge) = self.edges.get_mut(key) else { return false };
        edge.emphasis = edge.emphasis.max(emphasis);
        for end in [edge.from.clone(), edge.to.clone()] {
            self.raise_node(&end, emphasis);
        }
        true
    }

    pub fn raise_node(&mut self, key: &str, emphasis: Emphasis) {
        if let Some(node) = self.nodes.get_mut(key) {
            node.emphasis = node.emphasis.max(emphasis);
        }
    }
}
