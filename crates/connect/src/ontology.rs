//! The ontology as TULE sees it: nodes, and labelled arcs that can be crossed both ways (§2).

use rustc_hash::FxHashSet;
use semnet_network::{OrderedSet, StatementId, Term};
use smallvec::SmallVec;

use crate::Label;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A name that is used in several ways is of the last of those kinds here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum NodeKind {
    #[default]
    Instance,
    Class,
    Relation,
    RelationInstance,
    /// A number or a string.
    Datum,
}

/// An arc, seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub label: Label,
    /// The label from the other end. Only `someval` makes it differ from [`Label::dual`].
    pub dual: Label,
    pub to: NodeId,
    /// The statement of the arc, unless it is derived.
    pub statement: Option<StatementId>,
}

impl Link {
    /// The same arc from its other end, given the end that this link leaves.
    pub fn reversed(self, from: NodeId) -> Self {
        Self { label: self.dual, dual: self.label, to: from, ..self }
    }

    /// The arc in the direction in which a statement gives it, after the node that it then leaves. A symmetric arc
    /// leaves the earlier node.
    pub fn as_stated(self, from: NodeId) -> (NodeId, Self) {
        let is_backwards = if self.label == self.dual { self.to < from } else { self.label.is_dual() };
        if is_backwards { (self.to, self.reversed(from)) } else { (from, self) }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    pub kind: NodeKind,
    /// Sorted by label, then by the node reached.
    pub links: Vec<Link>,
    /// The disjoint sets that list it.
    pub disjoint_sets: SmallVec<[u32; 1]>,
    /// Check (a).
    pub is_topic_relation: bool,
    /// Check (d).
    pub is_top_class: bool,
    /// Check (e): the starts from which a path may come here. Empty if any may.
    pub only_from: SmallVec<[NodeId; 1]>,
    /// Whether it is one of those starts.
    pub opens_a_node: bool,
    /// Check (i).
    pub is_too_general: bool,
    /// Check (j).
    pub has_unrelated_instances: bool,
}

#[derive(Debug, Default)]
pub struct Ontology {
    pub(crate) terms: OrderedSet<Term>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) disjoint_sets: Vec<(Vec<NodeId>, Option<StatementId>)>,
    /// Check (b): the labels that `never-follow` names.
    pub(crate) never_follow: Vec<Label>,
}

impl Ontology {
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn find(&self, term: Term) -> Option<NodeId> {
        self.terms.get_index_of(&term).map(|at| NodeId(at as u32))
    }

    pub fn term(&self, node: NodeId) -> Term {
        self.terms[node.index()]
    }

    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        self.node(node).kind
    }

    /// Every arc that leaves or enters the node, except disjointness.
    pub fn links(&self, node: NodeId) -> &[Link] {
        &self.node(node).links
    }

    /// The `disjoint-from` arcs. They are made on demand: a set of n classes has n² of them.
    pub fn disjoint_links(&self, node: NodeId) -> impl Iterator<Item = Link> {
        let sets = self.node(node).disjoint_sets.iter().map(|&set| &self.disjoint_sets[set as usize]);
        let link = |to, statement| Link { label: Label::DisjointFrom, dual: Label::DisjointFrom, to, statement };
        let mut seen = FxHashSet::from_iter([node]);
        sets.flat_map(move |(members, statement)| members.iter().map(move |&to| link(to, *statement)))
            .filter(move |link| seen.insert(link.to))
    }

    /// The relation and the two ends of the fact that an arc stands for, unless only a declaration can give the arc.
    pub fn fact(&self, from: NodeId, link: Link) -> Option<[Term; 3]> {
        let (from, link) = link.as_stated(from);
        let relation = match link.label {
            Label::SubclassOf => Term::SUBTYPE,
            Label::Instance => Term::TYPE,
            Label::Forward(relation) => relation,
            _ => return None,
        };
        Some([relation, self.term(from), self.term(link.to)])
    }

    /// Appendix B's `get-link-val`: the nodes at the other end of the arcs with this label.
    pub fn along(&self, node: NodeId, label: Label) -> impl Iterator<Item = NodeId> {
        let links = self.links(node);
        let first = links.partition_point(|link| link.label < label);
        links[first..].iter().take_while(move |link| link.label == label).map(|link| link.to)
    }

    pub(crate) fn has(&self, node: NodeId, label: Label) -> bool {
        self.along(node, label).next().is_some()
    }

    /// The node, and all that any number of arcs with this label lead to, nearest first.
    pub fn closure(&self, node: NodeId, label: Label) -> OrderedSet<NodeId> {
        let (mut reached, mut next) = (OrderedSet::from_iter([node]), 0);
        while let Some(&node) = reached.get_index(next) {
            reached.extend(self.along(node, label));
            next += 1;
        }
        reached
    }
}
