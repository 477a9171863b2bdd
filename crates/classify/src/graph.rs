//! An elaborated graph: nodes, edges with their reasons, and a way back to any earlier state.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use semnet_network::OrderedSet;
use smallvec::SmallVec;

use crate::Rule;
use crate::description::{Citation, Constant, Description, Role};
use crate::support::Support;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EdgeId(pub u32);

pub(crate) type Nodes = SmallVec<[NodeId; 4]>;
pub(crate) type Premises = SmallVec<[EdgeId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Constant(Constant),
    /// The domain variable at this position.
    Domain(usize),
    /// Any member of a nested set.
    Member,
    Set,
    Cardinality,
    /// A variable of a `forsome` that is not a restriction on a role.
    Local(Description),
    /// A filler that a restriction calls for. These form trees.
    Filler,
}

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Alive,
    /// It is equal to another node, by this edge, and its edges have moved there.
    Merged(NodeId, EdgeId),
    /// Its parent was merged, and the other node makes its own fillers.
    Dropped,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub origin: Origin,
    pub parent: Option<NodeId>,
    pub fate: Fate,
    /// The edges on this node alone.
    pub labels: Vec<EdgeId>,
    /// Those of them that constrain its fillers: `forall` and "at most".
    pub restrictions: SmallVec<[EdgeId; 4]>,
    /// The edges that join it to other nodes, or to itself.
    pub links: SmallVec<[EdgeId; 4]>,
    /// The sum of the labels' hashes.
    pub signature: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub description: Description,
    pub nodes: Nodes,
    pub rule: Rule,
    pub citation: Citation,
    pub premises: Premises,
    pub support: Support,
    /// Whether the fillers that it calls for have been seen to.
    pub is_expanded: bool,
    /// Whether a step reported it.
    pub is_shown: bool,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Fate(NodeId),
    Expanded(EdgeId),
}

/// A state to return to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    present: usize,
    live: usize,
    changes: usize,
}

/// Nodes and edges are never forgotten, for proofs cite those of cases that failed. They only stop being live.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub present: Vec<NodeId>,
    /// In the order in which they came, which is the order in which they are elaborated.
    pub live: Vec<EdgeId>,
    known: HashTable<EdgeId>,
    by_description: Vec<Vec<EdgeId>>,
    changes: Vec<Change>,
    merged: Vec<NodeId>,
}

pub(crate) fn mix(value: u64) -> u64 {
    let value = (value ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 29).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 32
}

fn hash(description: Description, nodes: &[NodeId]) -> u64 {
    FxBuildHasher
        .hash_one(nodes.iter().fold(description.index() as u64, |hash, node| hash.rotate_left(22) ^ u64::from(node.0)))
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl std::ops::Index<EdgeId> for Graph {
    type Output = Edge;

    fn index(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.0 as usize]
    }
}

impl Graph {
    pub fn add_node(&mut self, origin: Origin, parent: Option<NodeId>) -> NodeId {
        let (id, (labels, restrictions, links, signature)) = (NodeId(self.nodes.len() as u32), Default::default());
        self.nodes.push(Node { origin, parent, fate: Fate::Alive, labels, restrictions, links, signature });
        self.present.push(id);
        id
    }

    pub fn is_alive(&self, node: NodeId) -> bool {
        self[node].fate == Fate::Alive
    }

    pub fn is_current(&self, edge: EdgeId) -> bool {
        self[edge].nodes.iter().all(|&node| self.is_alive(node))
    }

    /// The living node that `node` is equal to. The equalities go into `premises`.
    pub fn resolve(&self, mut node: NodeId, premises: &mut Premises) -> NodeId {
        while let Fate::Merged(into, equality) = self[node].fate {
            premises.push(equality);
            node = into;
        }
        node
    }

    /// The living nodes that stand for variables and constants.
    pub fn individuals(&self) -> impl Iterator<Item = NodeId> {
        let is_individual = |node: &NodeId| !matches!(self[*node].origin, Origin::Set | Origin::Cardinality);
        self.present.iter().copied().filter(|&node| self.is_alive(node)).filter(is_individual)
    }

    /// The nodes that have been merged into others.
    pub fn merged(&self) -> impl Iterator<Item = NodeId> {
        self.merged.iter().copied()
    }

    pub fn set_fate(&mut self, node: NodeId, fate: Fate) {
        self.nodes[node.0 as usize].fate = fate;
        self.merged.extend(matches!(fate, Fate::Merged(..)).then_some(node));
        self.changes.push(Change::Fate(node));
    }

    pub fn set_expanded(&mut self, edge: EdgeId) {
        self.edges[edge.0 as usize].is_expanded = true;
        self.changes.push(Change::Expanded(edge));
    }

    /// The live edges with this description.
    pub fn labelled(&self, description: Description) -> &[EdgeId] {
        self.by_description.get(description.index()).map_or(&[], |edges| edges)
    }

    #[inline]
    pub fn find(&self, description: Description, nodes: &[NodeId]) -> Option<EdgeId> {
        match *self.labelled(description) {
            [] => None,
            [only] => (self[only].nodes[..] == *nodes).then_some(only),
            _ => {
                let is_it = |&edge: &EdgeId| self[edge].description == description && self[edge].nodes[..] == *nodes;
                self.known.find(hash(description, nodes), is_it).copied()
            }
        }
    }

    /// The living fillers of a role, each with its arc.
    pub fn fillers(&self, node: NodeId, role: Role) -> impl Iterator<Item = (NodeId, EdgeId)> {
        let (from, to) = if role.is_inverse { (1, 0) } else { (0, 1) };
        let arcs = self[node]
            .links
            .iter()
            .filter(move |&&arc| self[arc].description == role.relation && self[arc].nodes[from] == node);
        arcs.map(move |&arc| (self[arc].nodes[to], arc)).filter(|&(filler, _)| self.is_alive(filler))
    }

    /// Remembers an edge for proofs to cite, without making it live.
    pub fn record(&mut self, edge: Edge) -> EdgeId {
        self.edges.push(edge);
        EdgeId(self.edges.len() as u32 - 1)
    }

    pub fn insert(&mut self, edge: Edge, is_restriction: bool) -> EdgeId {
        let id = self.record(edge);
        let Self { nodes, edges, live, known, by_description, .. } = self;
        let edge = &edges[id.0 as usize];
        live.push(id);
        let hash_of = |id: &EdgeId| hash(edges[id.0 as usize].description, &edges[id.0 as usize].nodes);
        known.insert_unique(hash_of(&id), id, hash_of);
        if by_description.len() <= edge.description.index() {
            by_description.resize_with(edge.description.index() + 1, Vec::new);
        }
        by_description[edge.description.index()].push(id);
        if let [node] = edge.nodes[..] {
            let node = &mut nodes[node.0 as usize];
            node.labels.push(id);
            node.restrictions.extend(is_restriction.then_some(id));
            node.signature = node.signature.wrapping_add(mix(edge.description.index() as u64));
        } else {
            for node in &edge.nodes {
                let links = &mut nodes[node.0 as usize].links;
                links.extend((links.last() != Some(&id)).then_some(id));
            }
        }
        id
    }

    /// The edges that an edge rests on, itself included, oldest first.
    pub fn grounds(&self, conclusion: EdgeId) -> OrderedSet<EdgeId> {
        let (mut edges, mut at) = (OrderedSet::from_iter([conclusion]), 0);
        while let Some(&edge) = edges.get_index(at) {
            edges.extend(self[edge].premises.iter().copied());
            at += 1;
        }
        edges.sort_unstable();
        edges
    }

    pub fn mark(&self) -> Mark {
        Mark { present: self.present.len(), live: self.live.len(), changes: self.changes.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for id in self.live.drain(mark.live..).rev() {
            let edge = &self.edges[id.0 as usize];
            if let Ok(entry) = self.known.find_entry(hash(edge.description, &edge.nodes), |&it| it == id) {
                entry.remove();
            }
            self.by_description[edge.description.index()].pop();
            for node in &edge.nodes {
                let node = &mut self.nodes[node.0 as usize];
                if edge.nodes.len() == 1 {
                    node.labels.pop();
                    node.signature = node.signature.wrapping_sub(mix(edge.description.index() as u64));
                }
                for list in [&mut node.restrictions, &mut node.links] {
                    list.truncate(list.len() - usize::from(list.last() == Some(&id)));
                }
            }
        }
        for change in self.changes.drain(mark.changes..) {
            match change {
                Change::Fate(node) => {
                    if let Fate::Merged(..) = std::mem::replace(&mut self.nodes[node.0 as usize].fate, Fate::Alive) {
                        self.merged.pop();
                    }
                }
                Change::Expanded(edge) => self.edges[edge.0 as usize].is_expanded = false,
            }
        }
        self.present.truncate(mark.present);
    }

    /// Forgets everything, and keeps the room.
    pub fn clear(&mut self) {
        for &edge in &self.live {
            self.by_description[self.edges[edge.0 as usize].description.index()].clear();
        }
        self.known.clear();
        self.nodes.clear();
        self.edges.clear();
        self.present.clear();
        self.live.clear();
        self.changes.clear();
        self.merged.clear();
    }
}
