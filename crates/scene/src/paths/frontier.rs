//! The search that is under way: the arcs that it has crossed, and on each node how far that is from its start.

use semnet_network::{OrderedMap, Term};
use semnet_paths::Step;

use super::Following;
use crate::ask::Asking;
use crate::diagram::{Diagram, Emphasis};

fn search_of(step: &Step) -> Option<usize> {
    if let Step::Began { search, .. } | Step::Crossed { search, .. } = *step { Some(search) } else { None }
}

/// The steps so far of the search that takes this step, if a search does.
fn so_far<'a>(now: &Following<'a>, step: u64) -> Vec<&'a Step> {
    let Some(current) = now.step(step).and_then(search_of) else { return Vec::new() };
    now.steps().map(|(_, step)| step).filter(|step| search_of(step) == Some(current)).collect()
}

fn reached(step: &Step) -> Option<(Term, u32)> {
    match *step {
        Step::Began { start, .. } => Some((start, 0)),
        Step::Crossed { node, length, .. } => Some((node, length)),
        _ => None,
    }
}

/// The arcs to mark at this step, as printed.
pub(super) fn crossed(moment: &Asking<'_, '_>) -> Vec<String> {
    let now = Following::new(moment.kb, moment.now);
    let arc = |step: &Step| if let Step::Crossed { arc, .. } = *step { Some(now.fact(arc)) } else { None };
    match now.step(moment.step) {
        Some(Step::Compared { own, rival, .. }) => {
            rival.iter().chain([own]).flat_map(|it| now.crossed_by(it.proof)).collect()
        }
        _ => so_far(&now, moment.step).into_iter().filter_map(arc).collect(),
    }
}

pub(super) fn show(moment: &Asking<'_, '_>, diagram: &mut Diagram) {
    let (whole, now) = (Following::new(moment.kb, moment.whole), Following::new(moment.kb, moment.now));
    // Every node has room for a length, so that none changes size during the run.
    for node in diagram.nodes.values_mut() {
        node.badge.get_or_insert_default();
    }
    let lengths: OrderedMap<Term, u32> = so_far(&now, moment.step).into_iter().filter_map(reached).collect();
    for (node, length) in lengths {
        if let Some(node) = diagram.nodes.get_mut(&whole.printer.term(node)) {
            node.badge = Some((if length < 100 { length.to_string() } else { "99+".to_owned() }, None));
            node.emphasis = node.emphasis.max(Emphasis::Marked);
        }
    }
    if let Some((node, _)) = now.step(moment.step).and_then(reached) {
        diagram.raise_node(&whole.printer.term(node), Emphasis::Active);
    }
}
