//! Which part of an ontology to draw. It depends on the whole run and not on the step, so that nothing jumps.

use semnet_connect::{Check, Link, NodeId, Path, Step};
use semnet_network::OrderedSet;

use super::{Searching, chosen, results};

/// The option that holds the text to search for.
pub(super) const FIND: &str = "find";

/// An ontology with no more nodes and arcs than this is drawn whole.
const MOST_NODES: usize = 24;
const MOST_ARCS: usize = 36;
/// Of a larger one, this many nodes are drawn, or as many as a path and the query need.
const FOCUSED_NODES: usize = 16;
const LONGEST_PATH: usize = 40;
/// How many branches of one node are drawn, so that a hub does not crowd out the rest.
const MOST_BRANCHES: usize = 2;
const MOST_NEIGHBOURS: usize = 6;
/// A node with this many arcs is a hub.
const HUB: usize = 6;

#[derive(Default)]
pub(super) struct Focus {
    pub nodes: OrderedSet<NodeId>,
    /// Each after the node that it leaves as stated.
    pub arcs: OrderedSet<(NodeId, Link)>,
    /// Whether it has every node, and if so how many arcs it lacks.
    pub is_whole: bool,
    pub arcs_left_out: usize,
    /// Whether the text in the search box matches no name.
    pub is_missing: bool,
}

impl Focus {
    pub(super) fn of(moment: &Searching<'_, '_>) -> Self {
        let (run, mut focus) = (moment.whole, Self::default());
        let (ontology, request) = (run.ontology(), &run.request);
        let ends = request.from.iter().chain(&request.to);
        focus.nodes.extend(ends.chain(request.via.iter().flatten()).chain(&request.avoided_nodes).take(FOCUSED_NODES));
        let links = |node| {
            let disjoint = ontology.disjoint_links(node).filter(|_| !request.checks.has(Check::NotALink));
            ontology.links(node).iter().copied().chain(disjoint).map(move |link| (node, link))
        };
        if ontology.nodes().len() <= MOST_NODES && ontology.nodes().flat_map(links).nth(2 * MOST_ARCS).is_none() {
            focus.add(ontology.nodes().flat_map(links));
            focus.nodes.extend(ontology.nodes());
            focus.thin_out_hubs(moment);
            return Self { is_whole: true, ..focus };
        }
        for (at, path) in results(run).enumerate() {
            let new = path.nodes().filter(|node| !focus.nodes.contains(node)).count();
            if at == 0 || (focus.nodes.len() + new <= FOCUSED_NODES && focus.arcs.len() < MOST_ARCS) {
                focus.add(path.arcs().take(LONGEST_PATH));
            }
        }
        focus.add_branches(moment);
        focus.add(chosen(moment).into_iter().flat_map(Path::arcs).take(LONGEST_PATH));
        if let Some(text) = moment.cue.option(FIND).map(str::trim).filter(|text| !text.is_empty()) {
            let found = sought(moment, &text.to_lowercase());
            focus.nodes.extend(found);
            focus.add(found.into_iter().flat_map(links).take(MOST_NEIGHBOURS));
            focus.is_missing = found.is_none();
        }
        focus
    }

    fn add(&mut self, arcs: impl IntoIterator<Item = (NodeId, Link)>) {
        for (from, link) in arcs {
            self.nodes.extend([from, link.to]);
            self.arcs.insert(link.as_stated(from));
        }
    }

    /// Leaves out the arcs of a hub, such as the top class, that only a fallback's search tries. They tangle the rest.
    fn thin_out_hubs(&mut self, moment: &Searching<'_, '_>) {
        let (run, all) = (moment.whole, self.arcs.len());
        let steps = run.trace.kept().map(|(_, step)| step);
        let checked = steps.take_while(|step| !matches!(step, Step::Begin { is_fallback: true, .. }));
        let tried = checked.filter_map(|step| match *step {
            Step::Extend { from, link, .. } | Step::Prune { from, link, .. } => Some((from, link)),
            _ => None,
        });
        let kept: OrderedSet<_> =
            tried.chain(results(run).flat_map(Path::arcs)).map(|(from, link)| link.as_stated(from)).collect();
        let degree = |node| run.ontology().links(node).len();
        self.arcs.retain(|arc @ &(from, link)| {
            let ends = [from, link.to].map(degree);
            kept.contains(arc) || ends.contains(&1) || ends.iter().all(|&arcs| arcs < HUB)
        });
        self.arcs_left_out = all - self.arcs.len();
    }

    /// Adds where else the search went from the nodes shown: first what a check pruned, then what it followed.
    fn add_branches(&mut self, moment: &Searching<'_, '_>) {
        let steps = || moment.whole.trace.kept().map(|(_, step)| step);
        let pruned = steps().filter_map(|step| match *step {
            Step::Prune { from, link, why, .. } if !why.is_routine() => Some((from, link)),
            _ => None,
        });
        let followed = steps().filter_map(|step| match *step {
            Step::Extend { from, link, .. } => Some((from, link)),
            _ => None,
        });
        let mut branched = Vec::new();
        for (from, link) in pruned.chain(followed) {
            let branches = branched.iter().filter(|&&it| it == from).count();
            let has_room = self.nodes.len() < FOCUSED_NODES && branches < MOST_BRANCHES;
            if has_room && self.nodes.contains(&from) && !self.nodes.contains(&link.to) {
                self.add([(from, link)]);
                branched.push(from);
            }
        }
    }

    /// The nodes in the order of their distance from `starts`, and then those that are apart from them.
    pub(super) fn outwards(&self, starts: &[NodeId]) -> OrderedSet<NodeId> {
        let mut ordered: OrderedSet<NodeId> = starts.iter().copied().filter(|it| self.nodes.contains(it)).collect();
        let both_ways = || self.arcs.iter().flat_map(|&(from, link)| [(from, link.to), (link.to, from)]);
        let neighbours = |node| both_ways().filter(move |&(from, _)| from == node).map(|(_, to)| to);
        let mut next = 0;
        for &apart in &self.nodes {
            while let Some(&node) = ordered.get_index(next) {
                let mut new: Vec<NodeId> = neighbours(node).collect();
                // The layout keeps close to this order. A node that a later branch shares goes next to that branch.
                new.sort_by_key(|&it| neighbours(it).filter_map(|other| ordered.get_index_of(&other)).max());
                ordered.extend(new);
                next += 1;
            }
            ordered.insert(apart);
        }
        ordered
    }
}

/// The node with the shortest name that holds this lower-case text.
fn sought(moment: &Searching<'_, '_>, text: &str) -> Option<NodeId> {
    let (ontology, printer) = (moment.whole.ontology(), moment.whole.printer());
    let names = ontology.nodes().map(|node| (printer.value(ontology.term(node)).to_lowercase(), node));
    names.filter(|(name, _)| name.contains(text)).min_by_key(|(name, _)| name.len()).map(|(_, node)| node)
}
