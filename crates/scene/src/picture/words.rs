//! A picture as a text outline, for those who cannot see it.

use super::{Picture, Placed, legend};
use crate::diagram::{Arrow, Emphasis, Face, Stroke};

fn remarks(stroke: Stroke, emphasis: Emphasis) -> impl Iterator<Item = &'static str> {
    let stroke = match stroke {
        Stroke::Stated | Stroke::Aside => None,
        Stroke::Inferred => Some("inferred"),
        Stroke::Blocked => Some("false or blocked"),
    };
    stroke.into_iter().chain((emphasis == Emphasis::Active).then_some("in use"))
}

fn label(placed: &Placed) -> String {
    let lines = placed.node.lines.iter().filter(|line| line.emphasis != Emphasis::Hidden);
    let lines =
        lines.map(|line| if line.face == Face::Struck { format!("not {}", line.text) } else { line.text.clone() });
    lines.collect::<Vec<_>>().join("; ")
}

impl Picture {
    /// Each node that is shown, with the arcs that leave it.
    pub fn outline(&self) -> Vec<(String, Vec<String>)> {
        let entry = |placed: &Placed| {
            let shown = self.edges.iter().map(|route| &route.edge).filter(|edge| edge.emphasis != Emphasis::Hidden);
            let arcs = shown.filter_map(|edge| {
                let (from, to) =
                    if edge.arrow == Arrow::Backward { (&edge.to, &edge.from) } else { (&edge.from, &edge.to) };
                let to = self.nodes.iter().find(|other| other.key == *to).filter(|_| *from == placed.key)?;
                let remarks: String =
                    remarks(edge.stroke, edge.emphasis).map(|remark| format!(" ({remark})")).collect();
                Some(format!("{} {}{remarks}", if edge.label.is_empty() { "to" } else { &edge.label }, label(to)))
            });
            let kind = [legend::meaning_of(placed.node.shape)]
                .into_iter()
                .chain(remarks(placed.node.stroke, placed.node.emphasis));
            (format!("{} ({})", label(placed), kind.collect::<Vec<_>>().join(", ")), arcs.collect())
        };
        self.nodes.iter().filter(|placed| placed.node.emphasis != Emphasis::Hidden).map(entry).collect()
    }
}
