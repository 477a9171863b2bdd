//! The two graphs of a test as plain data, for a picture.

use semnet_network::{OrderedSet, StatementId};

use crate::Rule;
use crate::classifier::Classifier;
use crate::description::{Constant, Description, Relation};
use crate::graph::{EdgeId, NodeId, Origin};
use crate::pattern::Place;
use crate::text::Writer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Variable,
    Individual,
    Value,
    Set,
    Cardinality,
}

#[derive(Clone, Debug)]
pub struct DrawnNode {
    /// No other node of its graph has this name.
    pub name: String,
    pub kind: NodeKind,
    /// In the general relation's graph: the node that the substitution maps it to.
    pub image: Option<String>,
}

#[derive(Clone, Debug)]
pub struct DrawnEdge {
    /// Its place in its graph. A run that stops earlier gives the same numbers.
    pub number: usize,
    pub sentence: String,
    /// The relation's name, with `not` if it is denied, unless the edge has parts.
    pub word: Option<String>,
    /// If the edge defines its first node as a set: the `setof`.
    pub set: Option<String>,
    pub nodes: Vec<String>,
    /// `None` in the general relation's graph, which is never elaborated.
    pub rule: Option<Rule>,
    pub statements: Vec<StatementId>,
    /// Whether it is in the graph now. An edge that rested on a withdrawn supposition is not.
    pub is_live: bool,
    pub is_supposed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub nodes: Vec<DrawnNode>,
    pub edges: Vec<DrawnEdge>,
    /// The edges that have partners, each with the partner's number in the other graph.
    pub matched: Vec<(usize, Option<usize>)>,
    /// The edge that found no partner.
    pub unmatched: Option<usize>,
}

fn kind_of(constant: &Constant) -> NodeKind {
    if constant.is_value() { NodeKind::Value } else { NodeKind::Individual }
}

impl Classifier<'_> {
    fn drawn(&self, writer: &Writer<'_>, number: usize, description: Description, nodes: Vec<String>) -> DrawnEdge {
        let relation = self.descriptions.as_relation(description.unsigned());
        let word = relation.map(|relation| match (relation, description.is_negated()) {
            (Relation::Equal, true) => "/=".to_owned(),
            (_, true) => format!("not {}", writer.word(relation)),
            (_, false) => writer.word(relation),
        });
        let set = if let Some(Relation::SetOf(set)) = relation { Some(writer.set(set, &nodes[1..], 0)) } else { None };
        let sentence = writer.said_of(description, &nodes);
        DrawnEdge {
            number,
            sentence,
            word,
            set,
            nodes,
            rule: None,
            statements: Vec::new(),
            is_live: true,
            is_supposed: false,
        }
    }

    /// e-g(B): the first `most` edges that steps have reported, and their nodes.
    pub fn elaborated_graph(&self, most: usize) -> Drawing {
        let writer = self.writer();
        let shown = (0..).map(EdgeId).zip(&self.graph.edges).filter(|(_, edge)| edge.is_shown).take(most);
        let mut nodes: OrderedSet<NodeId> = self.roots.iter().copied().collect();
        let as_drawn = |(id, edge): (EdgeId, &crate::graph::Edge)| {
            nodes.extend(edge.nodes.iter().copied());
            DrawnEdge {
                rule: Some(edge.rule),
                statements: self.descriptions.cited(edge.citation).into(),
                is_live: self.graph.live.binary_search(&id).is_ok(),
                is_supposed: !edge.support.is_empty(),
                ..self.drawn(
                    &writer,
                    id.0 as usize,
                    edge.description,
                    edge.nodes.iter().map(|&it| writer.node(it)).collect(),
                )
            }
        };
        let edges = shown.map(as_drawn).collect();
        let as_node = |node: NodeId| {
            let kind = match &self.graph[node].origin {
                Origin::Constant(constant) => kind_of(constant),
                Origin::Set => NodeKind::Set,
                Origin::Cardinality => NodeKind::Cardinality,
                _ => NodeKind::Variable,
            };
            DrawnNode { name: writer.node(node), kind, image: None }
        };
        Drawing { nodes: nodes.into_iter().map(as_node).collect(), edges, ..Drawing::default() }
    }

    /// g(A), and how much of it the structural test has mapped. There is none before the test starts.
    pub fn canonical_graph(&self) -> Option<Drawing> {
        let (progress, writer) = (self.tests.progress.as_ref()?, self.writer());
        let as_node = |(at, place): (usize, &Place)| {
            let kind = match place {
                Place::Variable => NodeKind::Variable,
                Place::Constant(constant) => kind_of(constant),
                Place::Set => NodeKind::Set,
                Place::Cardinality => NodeKind::Cardinality,
            };
            DrawnNode {
                name: writer.place(progress, at),
                kind,
                image: progress.substitution[at].map(|it| writer.node(it)),
            }
        };
        let nodes: Vec<DrawnNode> = progress.pattern.places.iter().enumerate().map(as_node).collect();
        let names: Vec<String> = nodes.iter().map(|node| node.name.clone()).collect();
        let edges = progress.pattern.edges.iter().enumerate();
        Some(Drawing {
            edges: edges
                .map(|(at, edge)| self.drawn(&writer, at, edge.description, edge.bind(&names).into_vec()))
                .collect(),
            nodes,
            matched: progress
                .matched
                .iter()
                .map(|&(at, partner)| (at, partner.map(|it| writer.partner(it).0 as usize)))
                .collect(),
            unmatched: progress.unmatched,
        })
    }
}
