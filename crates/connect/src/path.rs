//! Paths, their cost, and their simplifications (Appendix B.2).

use semnet_network::Printer;

use crate::{Label, Link, NodeId, Ontology};

/// How long a path is. The cost counts first, and the number of arcs breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length {
    pub cost: u32,
    pub arcs: u32,
}

impl Length {
    /// The length once an arc labelled `next` follows one labelled `last`.
    ///
    /// DIVERGENCE: in TULE no taxonomic link counts. Here a turn, from going up to going down or back, costs 1.
    /// Otherwise every zigzag through the taxonomy ties with the straight path.
    pub(crate) fn then(self, last: Option<Label>, next: Label) -> Self {
        let is_free = next.is_taxonomic() && last.is_none_or(|last| last == next || !last.is_taxonomic());
        Self { cost: self.cost + u32::from(!is_free), arcs: self.arcs + 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    pub start: NodeId,
    pub links: Vec<Link>,
}

impl Path {
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        [self.start].into_iter().chain(self.links.iter().map(|link| link.to))
    }

    pub fn end(&self) -> NodeId {
        self.links.last().map_or(self.start, |link| link.to)
    }

    /// Each arc, after the node that it leaves.
    pub fn arcs(&self) -> impl Iterator<Item = (NodeId, Link)> {
        self.nodes().zip(self.links.iter().copied())
    }

    pub fn length(&self) -> Length {
        let labels = self.links.iter().map(|link| link.label);
        labels.fold((Length::default(), None), |(length, last), next| (length.then(last, next), Some(next))).0
    }

    /// The path from its other end, with dual labels: `rev-links`.
    pub fn reversed(&self) -> Self {
        let mut links: Vec<Link> = self.arcs().map(|(from, link)| link.reversed(from)).collect();
        links.reverse();
        Self { start: self.end(), links }
    }

    /// Nodes and labels in turn, as TULE prints a path.
    pub fn items(&self, ontology: &Ontology, printer: &Printer<'_>) -> Vec<String> {
        let node = |node| printer.value(ontology.term(node));
        let rest = self.links.iter().flat_map(|link| [link.label.text(printer), node(link.to)]);
        [node(self.start)].into_iter().chain(rest).collect()
    }

    /// The path with each climb and each descent as one arc.
    pub(crate) fn folded(&self) -> Self {
        let runs = self.links.chunk_by(|first, second| first.label.is_taxonomic() && first.label == second.label);
        Self { start: self.start, links: runs.map(|run| run[run.len() - 1]).collect() }
    }

    /// The path with each stretch of taxonomic arcs as one class: the lowest of a descent (`elim-has-subclass`), and
    /// the uppermost of a climb (`elim-subclass-of`) or of a stretch that turns (`elim-has-subclass-of`).
    ///
    /// DIVERGENCE: the two ends of the path always stay, since they are what was asked about.
    pub fn compact(&self) -> Self {
        let folded = self.folded();
        let stretches: Vec<&[Link]> =
            folded.links.chunk_by(|first, second| first.label.is_taxonomic() && second.label.is_taxonomic()).collect();
        let mut links: Vec<Link> = Vec::new();
        for (at, &stretch) in stretches.iter().enumerate() {
            if !stretch[0].label.is_taxonomic() {
                links.extend(stretch);
                continue;
            }
            let uppermost = stretch.iter().position(|link| link.label == Label::SubclassOf);
            let (before, after) = stretch.split_at(uppermost.unwrap_or(0) + 1);
            match links.last_mut() {
                Some(entry) => entry.to = before[before.len() - 1].to,
                None => links.extend(before),
            }
            if at + 1 == stretches.len() {
                links.extend(after);
            }
        }
        Self { start: self.start, links }
    }
}
