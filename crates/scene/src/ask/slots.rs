//! Where processes stand. An INFER that takes over stands where the old one stood, and so do its SWITCHes, CHAINs and
//! FILTERs. The picture then changes in place, and has no holes where eliminated processes were.

use rustc_hash::FxHashMap;
use semnet_deduce::{Graph, ProcessId, ProcessKind};

/// For each process, the first process that stood in its place.
pub(super) fn slots(graph: &Graph) -> Vec<ProcessId> {
    let mut slots: Vec<ProcessId> = Vec::with_capacity(graph.processes.len());
    let mut predecessors = FxHashMap::default();
    // The latest process of each kind that was made for some part of the process in some slot.
    let mut occupants = FxHashMap::<_, ProcessId>::default();
    for id in graph.ids() {
        let process = &graph[id];
        let earlier = match (&process.kind, process.made_for) {
            (ProcessKind::Infer { .. }, _) => predecessors.get(&id).copied(),
            (kind, Some((boss, part))) => occupants
                .insert((std::mem::discriminant(kind), slots[boss.0], part), id)
                .filter(|&old| graph[old].is_eliminated),
            (_, None) => None,
        };
        slots.push(earlier.map_or(id, |earlier| slots[earlier.0]));
        if let Some(successor) = process.successor {
            predecessors.entry(successor).or_insert(id);
        }
    }
    slots
}
