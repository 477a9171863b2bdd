//! Why a `connect` found no path: one fails a check, or the query rules it out, or the ends are not linked.

use semnet_connect::{Narrator, NodeId, Ontology, Step};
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
    let (mut draft, mut premises) = (Draft::default(), Vec::new());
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
        draft.facts.push(format!("(related-to {start} {end})"));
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
    drafts.push(draft.topped(top("needs a path", premises)));
    drafts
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
