//! Which classes are disjoint (§2.2), as declared or by inheritance.

use rustc_hash::FxHashMap;
use semnet_network::{Stop, Trace};

use crate::{Label, NodeId, Ontology};

/// A disjoint set, and a member of it that the class is a subclass of.
type Mark = (usize, NodeId);

#[derive(Default)]
pub(crate) struct Disjointness {
    /// Each class's marks, in the order of the sets. Empty if the ontology has no disjoint set.
    marks: Vec<Vec<Mark>>,
    representatives: Vec<Option<NodeId>>,
}

impl Disjointness {
    pub fn new<S>(ontology: &Ontology, trace: &mut Trace<S>) -> Result<Self, Stop> {
        if ontology.disjoint_sets.is_empty() {
            return Ok(Self::default());
        }
        let mut marks = vec![Vec::new(); ontology.nodes().len()];
        for (set, (members, _)) in ontology.disjoint_sets.iter().enumerate() {
            for &member in members {
                let subclasses = ontology.closure(member, Label::HasSubclass);
                trace.work(subclasses.len())?;
                trace.hold(subclasses.len() * 32)?;
                subclasses.iter().for_each(|class| marks[class.index()].push((set, member)));
            }
        }
        let mut first_with = FxHashMap::default();
        let representatives = (ontology.nodes().zip(&marks))
            .map(|(node, marks)| (!marks.is_empty()).then(|| *first_with.entry(marks).or_insert(node)))
            .collect();
        Ok(Self { marks, representatives })
    }

    /// One class for all that are disjoint from just the same classes as this one, unless those are none.
    pub fn representative(&self, class: NodeId) -> Option<NodeId> {
        *self.representatives.get(class.index())?
    }

    /// Appendix B's `are-disjoint`. Gives the two classes or superclasses that were declared so.
    pub fn between(&self, first: NodeId, second: NodeId) -> Option<[NodeId; 2]> {
        let others = self.marks.get(second.index())?;
        self.marks[first.index()].iter().find_map(|&(set, member)| {
            let in_set = others[others.partition_point(|mark| mark.0 < set)..].iter().take_while(|mark| mark.0 == set);
            in_set.map(|mark| [member, mark.1]).find(|[member, other]| member != other)
        })
    }
}
