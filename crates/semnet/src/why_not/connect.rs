//! Why a `connect` found no path: one fails a check, or the query rules it out, or the ends are not linked.

use semnet_connect::{Label, Narrator, NodeId, NodeKind, Ontology, Step};
use semnet_network::{Budget, OrderedSet, Stop};
use semnet_syntax::{Expr, print};

use super::{Draft, Gap};
use crate::{KnowledgeBase, Line, Query, Status, connect};

/// How many steps are searched for prunings, how many of those are told, and how many nodes are named.
const KEPT_STEPS: u64 = 20_000;
const MOST_PRUNINGS: usize = 3;
const MOST_NAMED: usize = 5;

pub(super) fn drafts(kb: &KnowledgeBase, query: &Query, connect: &connect::Query, budget: &Budget) -> Vec<Draft> {
    let run = connect::run(kb, connect, Budget { keep: 1..KEPT_STEPS, ..budget.clone() });
    if run.stop() != Stop::Complete {
        return Vec::new();
    }
    let printer = run.printer();
    let narrator = Narrator { ontology: run.ontology(), printer: &printer };
    let top = |says: &str, premises| Gap::Unfinished.line(query.text.clone(), says, premises);
    let mut drafts = Vec::new();

    for fallback in run.connection.fallback.iter().take(2) {
        let mut draft = Draft { is_hopeless: true, ..Draft::default() };
        let faults: Vec<_> = fallback.faults.iter().map(|&fault| narrator.fault(fault).to_string()).collect();
        let stated = |(from, link): (NodeId, semnet_connect::Link)| {
            Some(Line::new(narrator.arc(from, link), semnet_network::Reason::Stated(link.statement?), &kb.network))
        };
        let arcs = fallback.path.arcs().filter_map(stated).map(|line| draft.push(line)).collect();
        let path = fallback.path.items(narrator.ontology, &printer).join(" ");
        let stop = draft.push(Gap::Blocked.line(path, format!("blocked: {}", faults.join(", and ")), arcs));
        drafts.push(draft.topped(top("a path reaches the goal, but fails a check", vec![stop])));
    }
    drafts.extend(loosened(kb, query, connect, budget));

    let name = |it: &[Expr]| it.first().map(|it| print::expr(it, &kb.network.names));
    let ends = [&connect.from, &connect.via, &connect.to].map(|it| name(it));
    let nodes = [Some(&run.request.from), run.request.via.as_ref(), Some(&run.request.to)];
    let ends: Vec<_> = ends.into_iter().zip(nodes).filter_map(|(name, nodes)| name.zip(nodes)).collect();
    let (mut draft, mut premises, mut options) = (Draft::default(), Vec::new(), Vec::new());
    let legs = || ends.iter().zip(ends.iter().skip(1));
    let is_linked = |from: &[NodeId], to: &[NodeId]| reach(narrator.ontology, from).iter().any(|it| to.contains(it));
    let is_broken = legs().any(|((_, from), (_, to))| !is_linked(from, to));
    for ((start, from), (end, to)) in legs().filter(|((_, from), (_, to))| !is_broken || !is_linked(from, to)) {
        let says = match (from.is_empty(), to.is_empty()) {
            (true, _) => format!("missing: no arc touches {start}"),
            (_, true) => format!("missing: no arc touches {end}"),
            _ if is_broken => format!("missing: {start} is linked only to {}", neighbours(&narrator, from)),
            _ => "missing: every route was pruned".to_owned(),
        };
        let ends = [(start, from), (end, to)].map(|(name, nodes)| End { name, node: nodes.first().copied() });
        options.push(bridges(&narrator, ends, is_broken));
        premises.push(draft.push(Gap::Missing.line(format!("a link from {start} to {end}"), says, Vec::new())));
    }
    let pruning = |(_, step): (u64, &Step)| match *step {
        Step::Prune { from, link, why, .. } if !why.is_routine() && !is_broken => {
            Some((narrator.arc(from, link), format!("blocked: {}", narrator.refusal(why, link.to))))
        }
        _ => None,
    };
    for (arc, says) in run.trace.kept().filter_map(pruning).collect::<OrderedSet<_>>().into_iter().take(MOST_PRUNINGS) {
        premises.push(draft.push(Gap::Blocked.line(arc, says, Vec::new())));
    }
    let tree = draft.topped(top("needs a path", premises)).tree;
    for at in 0..options.iter().map(Vec::len).max().unwrap_or(0) {
        let facts = options.iter().filter_map(|it| it.get(at).or(it.last()).cloned()).collect();
        drafts.push(Draft { tree: tree.clone(), facts, is_hopeless: false });
    }
    drafts
}

#[derive(Clone, Copy)]
struct End<'a> {
    name: &'a str,
    /// `None` if no arc touches it.
    node: Option<NodeId>,
}

/// Statements that would each join two ends. Where they are not linked at all, those come first that use a relation
/// which one end already has.
fn bridges(narrator: &Narrator<'_>, [from, to]: [End<'_>; 2], is_broken: bool) -> Vec<String> {
    let is_class = |end: End<'_>| end.node.map(|node| narrator.ontology.kind(node) == NodeKind::Class);
    let are_classes = is_class(from).or(is_class(to)) == Some(true) && is_class(to) != Some(false);
    let inherited = |(end, other): (End<'_>, End<'_>)| {
        let class = narrator.printer.term(narrator.ontology.term(related_class(narrator.ontology, other.node?)?));
        let link = if is_class(end).unwrap_or(are_classes) { "subclass-of" } else { "type" };
        Some(format!("({link} {} {class})", end.name))
    };
    let alike = |(end, other): (End<'_>, End<'_>)| {
        narrator.ontology.links(other.node?).iter().find_map(|link| match link.label {
            Label::Forward(relation) => {
                Some(format!("({} {} {})", narrator.printer.term(relation), other.name, end.name))
            }
            Label::Backward(relation) => {
                Some(format!("({} {} {})", narrator.printer.term(relation), end.name, other.name))
            }
            _ => None,
        })
    };
    let new = match (are_classes, from.name, to.name) {
        (true, from, to) => format!("(relation related-to (domain {from}) (range {to}))"),
        (false, from, to) => format!("(related-to {from} {to})"),
    };
    let ways = [(from, to), (to, from)];
    let known = [ways.into_iter().find_map(inherited), ways.into_iter().find_map(alike)];
    known.into_iter().flatten().filter(|_| is_broken).chain([new]).collect()
}

/// The class at the other end of the nearest relation that the node has or inherits.
fn related_class(ontology: &Ontology, node: NodeId) -> Option<NodeId> {
    let classes = [node].into_iter().chain(ontology.along(node, Label::Instance));
    let links = classes.flat_map(|it| ontology.closure(it, Label::SubclassOf)).flat_map(|it| ontology.links(it));
    let mut relations = links.filter(|link| matches!(link.dual, Label::Domain | Label::Range));
    relations.find_map(|link| ontology.along(link.to, link.dual.other_arg()).next())
}

/// A path that a looser query finds: one without the constraints, or one that also walks derived arcs.
fn loosened(kb: &KnowledgeBase, query: &Query, connect: &connect::Query, budget: &Budget) -> Option<Draft> {
    let without = |option, more: &[&str]| super::expected::amended(&query.text, option, more);
    let looser = [
        (!connect.avoid.is_empty()).then(|| (without(":avoid", &[]), "blocked: this path is ruled out by :avoid")),
        (!connect.via.is_empty()).then(|| (without(":via", &[]), "blocked: this path is ruled out by :via")),
        (!connect.inferred).then(|| {
            (without(":inferred", &[":inferred", "true"]), "blocked: derived arcs are walked only with :inferred true")
        }),
    ];
    looser.into_iter().flatten().find_map(|(asked, says)| {
        let kb = kb.supposing("", &[&asked]);
        let (_, run) = kb.run_asked(budget).filter(|(status, _)| *status == Status::Yes)?;
        let mut draft = Draft { is_hopeless: true, ..Draft::default() };
        let path = draft.graft(run.explain(&kb, 0)?);
        Some(draft.topped(Gap::Blocked.line(query.text.clone(), says, path)))
    })
}

/// The nodes that any arcs lead to, whatever the checks say.
fn reach(ontology: &Ontology, from: &[NodeId]) -> OrderedSet<NodeId> {
    let (mut reached, mut next) = (from.iter().copied().collect::<OrderedSet<_>>(), 0);
    while let Some(&node) = reached.get_index(next) {
        reached.extend(ontology.links(node).iter().map(|link| link.to));
        next += 1;
    }
    reached
}

fn neighbours(narrator: &Narrator<'_>, from: &[NodeId]) -> String {
    let others: Vec<NodeId> = reach(narrator.ontology, from).into_iter().skip(1).collect();
    let mut names: Vec<String> = others.iter().take(MOST_NAMED).map(|&node| narrator.name(node)).collect();
    names.extend((others.len() > MOST_NAMED).then(|| format!("and {} more", others.len() - MOST_NAMED)));
    if names.is_empty() { "itself".to_owned() } else { names.join(", ") }
}
