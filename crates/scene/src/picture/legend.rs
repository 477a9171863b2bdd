//! The legend: only the signs that a picture uses.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::diagram::{Diagram, Shape, Stroke};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sample {
    Shape(Shape),
    Stroke(Stroke),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    pub sample: Sample,
    pub meaning: String,
}

pub(super) fn meaning_of(shape: Shape) -> &'static str {
    match shape {
        Shape::Type => "type",
        Shape::Individual => "individual",
        Shape::Relation => "relation",
        Shape::Instance => "relation instance",
        Shape::Value => "value",
        Shape::Variable => "variable or unnamed",
        Shape::Set => "set",
        Shape::Rule => "rule",
        Shape::Statement => "sentence",
        Shape::Query => "the question",
        Shape::Infer => "collects instances",
        Shape::Chain => "uses a rule",
        Shape::Switch => "renames variables",
        Shape::Filter => "passes what fits",
    }
}

pub(crate) fn of(diagram: &Diagram) -> Vec<Key> {
    let shapes: BTreeSet<Shape> = diagram.nodes.values().map(|node| node.shape).collect();
    let of_nodes = diagram.nodes.values().map(|node| node.stroke).filter(|&stroke| stroke != Stroke::Stated);
    let strokes: BTreeSet<Stroke> = diagram.edges.values().map(|edge| edge.stroke).chain(of_nodes).collect();
    let stroke = |stroke: Stroke| {
        let usual = match stroke {
            Stroke::Stated => "stated",
            Stroke::Inferred => "inferred",
            Stroke::Blocked => "false or blocked",
            Stroke::Aside => "corresponds",
        };
        let meaning = diagram.meanings.iter().find(|(it, _)| *it == stroke).map_or(usual, |(_, meaning)| meaning);
        Key { sample: Sample::Stroke(stroke), meaning: meaning.to_owned() }
    };
    let shapes =
        shapes.into_iter().map(|shape| Key { sample: Sample::Shape(shape), meaning: meaning_of(shape).to_owned() });
    shapes.chain(strokes.into_iter().map(stroke)).collect()
}
