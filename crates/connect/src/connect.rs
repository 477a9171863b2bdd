//! A whole query: `find-shortest-path`, with positive constraints (figures 7 and 9) and the fallback.

use rustc_hash::FxHashSet;
use semnet_network::{OrderedSet, Stop, Trace};

use crate::checks::Checker;
use crate::disjoint::Disjointness;
use crate::search::Task;
use crate::ties::Ties;
use crate::{Checks, Fault, Label, Leg, Length, Link, NodeId, Ontology, Path, Step};

/// How many tied paths are listed, unless the query says.
pub const DEFAULT_LIMIT: usize = 100;

/// How many tied first halves are tried for a join that repeats no node, unless the query lists more paths than this.
const FIRST_HALVES: usize = 1000;

/// How many states a search may have while it still remembers every node at which a check hindered it.
const SMALL: usize = 256;

/// A query, in the nodes of one ontology.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub from: Vec<NodeId>,
    pub to: Vec<NodeId>,
    /// The positive constraint, if there is one: the path passes one of these.
    pub via: Option<Vec<NodeId>>,
    /// The negative constraints.
    pub avoided_nodes: Vec<NodeId>,
    pub avoided_labels: Vec<Label>,
    pub checks: Checks,
    /// How many tied paths to list.
    pub limit: usize,
}

/// The shortest paths of a query.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Connection {
    /// Those that pass the checks.
    pub paths: Vec<Path>,
    /// If none does: the shortest that fail some.
    pub fallback: Vec<Fallback>,
    /// Whether there may be more tied paths than are listed.
    pub is_cut_short: bool,
    /// How many paths tie, listed or not, if that is known.
    pub count: Option<u64>,
}

/// A path that reaches the goal and fails a check: TULE's `backup-solution`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fallback {
    pub path: Path,
    pub faults: Vec<Fault>,
}

/// Tied paths, each with the number of arcs before its via node.
#[derive(Default)]
struct Listing {
    paths: Vec<(Path, usize)>,
    is_cut_short: bool,
    count: Option<u64>,
}

impl Ontology {
    pub fn find_shortest_path(&self, request: &Request, trace: &mut Trace<Step>) -> Result<Connection, Stop> {
        self.connect(request, SMALL, trace)
    }

    pub(crate) fn connect(&self, request: &Request, small: usize, trace: &mut Trace<Step>) -> Result<Connection, Stop> {
        let disjointness = &Disjointness::new(self, trace)?;
        let checker = |checks| Checker::new(self, disjointness, checks);
        let (strict, lenient) = (checker(request.checks), checker(request.checks.for_fallback()));
        let (goals, avoided) = (request.to.iter().copied().collect(), request.avoided_nodes.iter().copied().collect());
        let task = Task {
            checker: &strict,
            from: &request.from,
            to: &goals,
            avoided_nodes: &avoided,
            avoided_labels: &request.avoided_labels,
            leg: Leg::Whole,
            is_fallback: false,
            small,
        };
        let Listing { paths, is_cut_short, count } = list(&task, request, trace)?;
        if !paths.is_empty() || strict.checks == lenient.checks {
            let paths = paths.into_iter().map(|(path, _)| path).collect();
            return Ok(Connection { paths, fallback: Vec::new(), is_cut_short, count });
        }
        let backup = list(&Task { checker: &lenient, is_fallback: true, ..task }, request, trace)?;
        let fallback = backup
            .paths
            .into_iter()
            .map(|(path, via)| Fallback { faults: faults(&path, via, &strict), path })
            .collect();
        Ok(Connection { paths: Vec::new(), fallback, is_cut_short: backup.is_cut_short, count: Some(0) })
    }
}

fn list(task: &Task<'_>, request: &Request, trace: &mut Trace<Step>) -> Result<Listing, Stop> {
    let most = request.limit.saturating_add(1);
    let mut listing = match &request.via {
        Some(via) => through(task, via, most, trace)?,
        None => match task.run(trace)? {
            Some(ties) => {
                let paths = ties.list(most, |_, _| true, trace)?.into_iter().map(|path| (path, 0)).collect();
                Listing { paths, is_cut_short: false, count: ties.count() }
            }
            None => Listing::default(),
        },
    };
    listing.is_cut_short |= listing.paths.len() > request.limit;
    listing.paths.truncate(request.limit);
    if !listing.is_cut_short {
        listing.count = Some(listing.paths.len() as u64);
    }
    Ok(listing)
}

/// `int-2-find-sh-path`: searches outward from each via node, to the start and to the goal, and joins the halves.
fn through(task: &Task<'_>, via: &[NodeId], most: usize, trace: &mut Trace<Step>) -> Result<Listing, Stop> {
    let starts: OrderedSet<NodeId> = task.from.iter().copied().collect();
    let (mut best, mut listing) = (None, Listing::default());
    for &node in via {
        let from = &[node];
        let Some(first) = Task { from, to: &starts, leg: Leg::FirstHalf, ..*task }.run(trace)? else { continue };
        let Some(second) = Task { from, leg: Leg::SecondHalf, ..*task }.run(trace)? else { continue };
        let Join { paths, repeats, length, is_cut_short } = join(&first, &second, most, trace)?;
        trace.step(|| Step::Join { via: node, length, repeats })?;
        listing.is_cut_short |= is_cut_short;
        if best.is_none_or(|best| (repeats, length) < best) {
            best = Some((repeats, length));
            listing.paths.clear();
        }
        if best == Some((repeats, length)) {
            // A path that passes two via nodes is found from each.
            let known: FxHashSet<Path> = listing.paths.iter().map(|(path, _)| path.clone()).collect();
            let new = paths.into_iter().filter(|path| !known.contains(path)).take(most - known.len());
            listing.paths.extend(new.map(|path| (path, first.length.arcs as usize)));
        }
    }
    Ok(listing)
}

struct Join {
    paths: Vec<Path>,
    repeats: bool,
    length: Length,
    is_cut_short: bool,
}

/// The best joins of two halves. One that repeats no node is best, and then one that makes no turn at the via node.
fn join(first: &Ties, second: &Ties, most: usize, trace: &mut Trace<Step>) -> Result<Join, Stop> {
    let tried = most.max(FIRST_HALVES);
    let halves = first.list(tried, |_, _| true, trace)?;
    let is_cut_short = first.count().is_none_or(|count| count > tried as u64);
    for (repeats, turns) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut paths = Vec::new();
        for half in &halves {
            let passed: FxHashSet<NodeId> = half.nodes().filter(|_| !repeats).collect();
            let turn = half.links.first().map(|link| link.label).filter(|label| label.is_taxonomic() && !turns);
            let allowed =
                |from, link: Link| !passed.contains(&link.to) && (from != half.start || Some(link.label) != turn);
            for rest in second.list(most - paths.len(), allowed, trace)? {
                let mut path = half.reversed();
                trace.hold(32 * path.links.len())?;
                path.links.extend(rest.links);
                paths.push(path);
            }
            if paths.len() == most {
                break;
            }
        }
        if let Some(length) = paths.first().map(Path::length) {
            return Ok(Join { paths, repeats, length, is_cut_short });
        }
    }
    unreachable!("each half has a path, and the last pass allows every join")
}

/// What a fallback fails, judged as it was searched: outward from the node that follows `via` arcs.
fn faults(path: &Path, via: usize, checker: &Checker<'_>) -> Vec<Fault> {
    let (before, after) = path.links.split_at(via);
    let back = Path { start: path.start, links: before.to_vec() }.reversed();
    let mut faults = checker.faults(back.start, &back.links);
    faults.extend(checker.faults(back.start, after));
    if faults.is_empty() {
        // The path is sound by itself, so it lost to another.
        faults.extend(path.nodes().find_map(|node| checker.beaten.borrow().get(&node).copied()));
    }
    faults
}
