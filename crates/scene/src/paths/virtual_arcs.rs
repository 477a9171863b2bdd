//! Virtual arcs, dashed, and those that an exception blocked, struck through. Each opens to the paths behind it.

use semnet_network::{Literal, OrderedMap, ProofId, Term};
use semnet_paths::{End, Place, Step};

use super::Following;
use super::walk::{Walk, arcs};
use crate::ask::Asking;
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Flow, Line, Node, Shape, Stroke};
use crate::moment::Drawing;
use crate::net::Net;
use crate::phrase::say;
use crate::{Action, Control, Panel, Phrase, Row, View};

/// The option that holds the key of the opened arc.
const OPENED: &str = "arc";
/// More virtual arcs than this hide the network that they come from, so the rest are drawn one step at a time.
const MOST_ARCS: usize = 24;

/// What is behind an arc that a path made, or would have made.
#[derive(Clone, Copy)]
struct Origin {
    step: u64,
    proof: ProofId,
    contest: Option<Contest>,
}

/// The two paths that an exception compared.
#[derive(Clone, Copy)]
struct Contest {
    ends: [Term; 2],
    own: End,
    rival: Option<End>,
    is_blocked: bool,
}

impl Following<'_> {
    /// The label and the key of the arc that the exception at `place` decides. Inside a longer path it has no label.
    fn decided_arc(&self, place: Place, [from, to]: [Term; 2]) -> (Option<Term>, String) {
        let rule = place.rule.filter(|_| place.part == 0).map(|rule| self.kb.program.path_rules().rule(rule));
        match rule.map(|rule| &rule.defined[..]) {
            Some(&[(label, _)]) => (Some(label), self.printer.literal(Literal::positive(&[label, from, to]))),
            _ => (None, format!("{} … {}", self.printer.term(from), self.printer.term(to))),
        }
    }

    fn origins(&self) -> OrderedMap<String, Origin> {
        let mut origins = OrderedMap::<String, Origin>::default();
        for (step, it) in self.steps() {
            match *it {
                Step::Inferred { arc, .. } => {
                    let origin = Origin { step, proof: arc, contest: None };
                    let known = origins.entry(self.fact(arc)).or_insert(origin);
                    // Another rule may make the arc that one exception blocked.
                    if known.contest.is_some_and(|contest| contest.is_blocked) {
                        *known = origin;
                    }
                }
                Step::Compared { place, ends, own, rival, is_blocked } => {
                    let contest = Some(Contest { ends, own, rival, is_blocked });
                    origins.insert(self.decided_arc(place, ends).1, Origin { step, proof: own.proof, contest });
                }
                _ => {}
            }
        }
        origins
    }

    /// Each of the origin's paths, with its title and whether it lost.
    fn sides(&self, origin: Origin) -> Vec<(Walk, Phrase, bool)> {
        let Some(Contest { own, rival, is_blocked, .. }) = origin.contest else {
            return vec![(self.walk(origin.proof), say!("its path"), false)];
        };
        let rival = rival.map(|it| (self.walk(it.proof), say!("exception: {}", arcs(it.length)), !is_blocked));
        [(self.walk(own.proof), say!("path: {}", arcs(own.length)), is_blocked)].into_iter().chain(rival).collect()
    }

    fn panel(&self, key: &str, origin: Origin, control: Control) -> Panel {
        let row = |(walk, title, has_lost): (Walk, Phrase, bool)| Row {
            detail: Some(title),
            is_struck: has_lost,
            ..Row::new(self.spelled(&walk))
        };
        Panel {
            title: Phrase::code(key),
            rows: self.sides(origin).into_iter().map(row).collect(),
            controls: vec![control],
        }
    }

    /// The origin's paths side by side, each a column of its own. `network` gives the nodes their shapes.
    fn columns(&self, origin: Origin, origins: &OrderedMap<String, Origin>, network: &Diagram) -> Diagram {
        let mut diagram = Diagram { flow: Flow::Up, ..Diagram::default() };
        for (side, (walk, title, has_lost)) in self.sides(origin).into_iter().enumerate() {
            let emphasis = if has_lost { Emphasis::Plain } else { Emphasis::Marked };
            let (first, last) = walk.abridged();
            let hops: Vec<_> = first.iter().chain(last).collect();
            let keys: Vec<String> = (0..=hops.len()).map(|at| format!("side {side} node {at}")).collect();
            for (key, term) in keys.iter().zip([walk.from].into_iter().chain(hops.iter().map(|hop| hop.to))) {
                let shape = network.nodes.get(&self.printer.term(term)).map_or(Shape::Individual, |node| node.shape);
                diagram.nodes.insert(key.clone(), Node { emphasis, ..Node::new(shape, &self.printer.value(term)) });
            }
            for (at, hop) in hops.iter().enumerate() {
                let (fact, label) = (self.fact(hop.arc), self.printer.value(hop.label));
                let label = if at == first.len() { format!("… {} more", walk.hops.len() - at) } else { label };
                let edge = Edge {
                    arrow: if hop.is_forward { Arrow::Forward } else { Arrow::Backward },
                    stroke: if hop.arc.as_stated().is_some() { Stroke::Stated } else { Stroke::Inferred },
                    emphasis,
                    action: (hop.arc.as_stated().is_none() && origins.contains_key(&fact))
                        .then(|| Action::set(OPENED, &fact)),
                    title: fact,
                    ..Edge::new(&keys[at], &keys[at + 1], &label)
                };
                diagram.edges.insert(format!("side {side} arc {at}"), edge);
            }
            // A frame is as wide as its nodes, so they keep room for its title.
            let title = title.to_string();
            keys.iter().for_each(|key| diagram.nodes[key].reserve.push(vec![Line::new(Face::Heading, &title)]));
            diagram.groups.push((title, keys));
        }
        diagram.note = origin.contest.map(|it| self.verdict(it.ends, it.own, it.rival).to_string());
        diagram
    }
}

/// Has the net draw the virtual arcs, from the step at which each is made. A path of no arcs is drawn as no arc.
pub(super) fn add(moment: &Asking<'_, '_>, net: &mut Net<'_>) {
    let whole = Following::new(moment.kb, moment.whole);
    let inferred = whole.steps().filter_map(|(step, it)| match *it {
        Step::Inferred { rule, arc } => Some((step, rule, whole.node(arc))),
        _ => None,
    });
    let (empty, made): (Vec<_>, Vec<_>) = inferred.partition(|(.., arc)| arc.premises.is_empty());
    empty.iter().for_each(|(.., arc)| drop(net.added.shift_remove(&arc.conclusion)));
    for (at, (step, rule, arc)) in made.into_iter().enumerate() {
        if at < MOST_ARCS || step == moment.step {
            net.infer(arc.conclusion.clone(), step > moment.step, Some(whole.span(rule)));
        }
        if let Some(fact) = net.added.get_mut(&arc.conclusion) {
            fact.is_to_come &= step > moment.step;
        }
    }
}

fn add_blocked(whole: &Following<'_>, origins: &OrderedMap<String, Origin>, now: u64, diagram: &mut Diagram) {
    let blocked = whole.steps().filter_map(|(step, it)| match *it {
        Step::Compared { place, ends, is_blocked: true, .. } => Some((step, ends, whole.decided_arc(place, ends))),
        _ => None,
    });
    for (step, ends, (label, key)) in blocked.filter(|(step, _, (_, key))| origins[key].step == *step).take(MOST_ARCS) {
        let [from, to] = ends.map(|end| whole.printer.term(end));
        let label = label.map_or("path".to_owned(), |label| whole.printer.value(label));
        let emphasis =
            [Emphasis::Plain, Emphasis::Active, Emphasis::Hidden][usize::from(step >= now) + usize::from(step > now)];
        let edge = Edge {
            stroke: Stroke::Blocked,
            emphasis,
            title: format!("{key}, blocked"),
            ..Edge::new(&from, &to, &label)
        };
        diagram.edges.entry(key).or_insert(edge);
    }
}

pub(super) fn show(moment: &Asking<'_, '_>, view: View, drawing: &mut Drawing) {
    let whole = Following::new(moment.kb, moment.whole);
    let origins = whole.origins();
    if view == View::Network {
        add_blocked(&whole, &origins, moment.step, &mut drawing.diagram);
    }
    for (key, edge) in drawing.diagram.edges.iter_mut().filter(|(_, edge)| edge.stroke != Stroke::Stated) {
        if origins.contains_key(key) {
            edge.action = Some(Action::set(OPENED, key));
        }
    }
    let is_contested =
        |origin: &Origin| origin.step == moment.step && origin.contest.is_some_and(|it| it.rival.is_some());
    if let Some((key, &origin)) = moment.cue.option(OPENED).and_then(|key| origins.get_key_value(key)) {
        let back = Control::Button { label: "Back to the network".to_owned(), action: Action::clear(OPENED) };
        drawing.panels.push(whole.panel(key, origin, back));
        drawing.diagram = whole.columns(origin, &origins, &drawing.diagram);
    } else if let Some((key, &origin)) = origins.iter().find(|(_, origin)| is_contested(origin)) {
        let open = Control::Button { label: "Draw side by side".to_owned(), action: Action::set(OPENED, key) };
        drawing.panels.push(whole.panel(key, origin, open));
    }
}
