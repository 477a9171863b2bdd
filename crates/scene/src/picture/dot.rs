//! A picture in Graphviz's DOT, for people who want to lay it out or style it themselves.

use super::Picture;
use crate::diagram::{Arrow, Emphasis, Shape, Stroke};

fn quoted(text: &str) -> String {
    // Graphviz reads entities even in a quoted label.
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

fn style(stroke: Stroke, emphasis: Emphasis) -> String {
    let style = match stroke {
        Stroke::Stated => "solid",
        Stroke::Inferred => "dashed",
        Stroke::Blocked | Stroke::Aside => "dotted",
    };
    format!("style={style}, penwidth={}", if emphasis >= Emphasis::Marked { 2.5 } else { 1.0 })
}

impl Picture {
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph semnet {\n");
        let id = |key: &String| self.nodes.iter().position(|placed| placed.key == *key).unwrap_or_default();
        for (at, placed) in self.nodes.iter().enumerate().filter(|(_, it)| it.node.emphasis != Emphasis::Hidden) {
            let (node, lines) =
                (&placed.node, placed.node.lines.iter().filter(|line| line.emphasis != Emphasis::Hidden));
            let shape = match node.shape {
                Shape::Individual | Shape::Variable | Shape::Query => "ellipse",
                Shape::Relation | Shape::Switch => "hexagon",
                Shape::Instance => "parallelogram",
                Shape::Filter => "trapezium",
                Shape::Value => "note",
                _ => "box",
            };
            let label = quoted(&lines.map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n"));
            dot += &format!("  n{at} [label={label}, shape={shape}, {}];\n", style(node.stroke, node.emphasis));
        }
        for edge in self.edges.iter().map(|route| &route.edge).filter(|edge| edge.emphasis != Emphasis::Hidden) {
            let direction = match edge.arrow {
                Arrow::Forward => "forward",
                Arrow::Backward => "back",
                Arrow::None => "none",
            };
            let label = quoted(&if edge.stroke == Stroke::Blocked {
                format!("✗ {}", edge.label)
            } else {
                edge.label.clone()
            });
            let (from, to, style) = (id(&edge.from), id(&edge.to), style(edge.stroke, edge.emphasis));
            dot += &format!("  n{from} -> n{to} [label={label}, dir={direction}, {style}];\n");
        }
        dot + "}\n"
    }
}
