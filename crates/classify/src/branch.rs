//! One branch of the tableau: its suppositions, and how far the work on its graph has come.

use rustc_hash::FxHashMap;
use semnet_network::Reached;

use crate::description::Constant;
use crate::graph::{EdgeId, Graph, Mark, NodeId, Origin};
use crate::support::Supports;

/// The edges that need more than one look.
#[derive(Default)]
pub(crate) struct Agenda {
    /// `or` and "at most".
    pub cases: Vec<EdgeId>,
    /// `forsome` and "at least".
    pub existentials: Vec<EdgeId>,
    /// Each `forall` that is not a restriction on a role.
    pub foralls: Vec<EdgeId>,
    /// The edges that define set nodes.
    pub sets: Vec<EdgeId>,
    pub constants: Vec<NodeId>,
}

/// How far each kind of work has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursors {
    pub elaborated: usize,
    pub swept: usize,
    pub cases: usize,
    pub existentials: usize,
    pub examined: usize,
    /// Whether some set is compared with another, so that every pair of sets is worth a test.
    pub compares_sets: bool,
    /// Whether some node is a number or a string.
    pub has_values: bool,
    /// The bounds that kept an existential from getting its nodes.
    pub reached: Reached,
    /// How many edges the graph had when it was last complete, and its [gaps](crate::Classifier::gaps) then.
    pub completed: Option<(usize, Reached)>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    mark: Mark,
    cursors: Cursors,
    agenda: [usize; 5],
    suppositions: usize,
}

#[derive(Default)]
pub(crate) struct Branch {
    pub agenda: Agenda,
    pub cursors: Cursors,
    pub supports: Supports,
    /// Each with the state before it.
    pub suppositions: Vec<(Checkpoint, EdgeId)>,
    /// Where each constant was last put among the agenda's. It may have been withdrawn since.
    places: FxHashMap<Constant, usize>,
}

impl Branch {
    /// The node that was made for a constant, even if it has been merged with another.
    pub fn node_of(&self, constant: &Constant, graph: &Graph) -> Option<NodeId> {
        let node = *self.agenda.constants.get(*self.places.get(constant)?)?;
        matches!(&graph[node].origin, Origin::Constant(own) if own == constant).then_some(node)
    }

    pub fn add_constant(&mut self, constant: &Constant, graph: &mut Graph) -> NodeId {
        let node = graph.add_node(Origin::Constant(constant.clone()), None);
        self.places.insert(constant.clone(), self.agenda.constants.len());
        self.agenda.constants.push(node);
        self.cursors.has_values |= constant.is_value();
        node
    }

    pub fn checkpoint(&self, graph: &Graph) -> Checkpoint {
        let Agenda { cases, existentials, foralls, sets, constants } = &self.agenda;
        let agenda = [cases.len(), existentials.len(), foralls.len(), sets.len(), constants.len()];
        Checkpoint { mark: graph.mark(), cursors: self.cursors, agenda, suppositions: self.suppositions.len() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint, graph: &mut Graph) {
        let [cases, existentials, foralls, sets, constants] = checkpoint.agenda;
        graph.undo(checkpoint.mark);
        self.cursors = checkpoint.cursors;
        self.agenda.cases.truncate(cases);
        self.agenda.existentials.truncate(existentials);
        self.agenda.foralls.truncate(foralls);
        self.agenda.sets.truncate(sets);
        self.agenda.constants.truncate(constants);
        self.suppositions.truncate(checkpoint.suppositions);
    }

    /// The depth of the newest supposition that an edge rests on, or 0 if it is certain.
    pub fn depth_of(&self, edge: EdgeId, graph: &Graph) -> usize {
        self.supports.newest(graph[edge].support)
    }
}
