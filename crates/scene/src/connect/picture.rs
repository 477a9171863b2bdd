//! The Network view of a search: the ontology as TULE draws it, with relations as nodes.

use semnet_connect::{CLASSIFICATION, Label, Link, Narrator, NodeId, NodeKind, Path, Step};
use semnet_network::Printer;
use semnet_syntax::print;

use super::focus::{FIND, Focus};
use super::progress::{ArcId, Progress, arc_id};
use super::{Searching, chosen, results};
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Line, Node, Shape, Stroke};
use crate::moment::Drawing;
use crate::{Action, Control, Cue};

struct Picture<'a> {
    moment: &'a Searching<'a, 'a>,
    printer: Printer<'a>,
    diagram: Diagram,
}

pub(super) fn draw<'a>(moment: &'a Searching<'a, 'a>, progress: &Progress<'_>) -> Drawing {
    let (run, focus) = (moment.whole, Focus::of(moment));
    let (shown, all) = (focus.nodes.len(), run.ontology().nodes().len());
    if all == 0 {
        return Diagram::empty("There are no arcs to search yet. Try (likes ann bob).").into();
    }
    let diagram = Diagram { meanings: vec![(Stroke::Blocked, "pruned")], ..Diagram::default() };
    let mut picture = Picture { moment, printer: run.printer(), diagram };
    let starts = run.request.via.as_ref().unwrap_or(&run.request.from);
    focus.outwards(starts).into_iter().for_each(|node| picture.add_node(node));
    focus.arcs.iter().for_each(|&(from, link)| picture.add_edge(from, link));
    let Diagram { nodes, edges, .. } = &mut picture.diagram;
    edges.sort_by_cached_key(|_, edge| (nodes.get_index_of(&edge.from), nodes.get_index_of(&edge.to)));
    picture.show(progress);

    let mut drawing = Drawing::from(picture.diagram);
    if !focus.is_whole {
        let missing = if focus.is_missing { "No name matches. " } else { "" };
        let all = print::counted(all as u64, "node");
        drawing.diagram.note = Some(format!("{missing}Showing {shown} of {all}, and only some arcs between them."));
        drawing.controls.push(Control::Search { label: "Find".to_owned(), option: FIND.to_owned() });
    } else if focus.arcs_left_out > 0 {
        let arcs = print::counted(focus.arcs_left_out as u64, "arc");
        drawing.diagram.note =
            Some(format!("Not shown: {arcs} of crowded nodes, which the checked search never tried."));
    }
    drawing
}

fn cost_line(cost: u32) -> Line {
    Line::new(Face::Heading, &format!("COST {cost}"))
}

fn edge_key((from, label, to): ArcId) -> String {
    format!("{} {label:?} {}", from.index(), to.index())
}

impl Picture<'_> {
    fn key(&self, node: NodeId) -> String {
        self.printer.term(self.moment.whole.ontology().term(node))
    }

    fn add_node(&mut self, node: NodeId) {
        let (run, key) = (self.moment.whole, self.key(node));
        let shape = match run.ontology().kind(node) {
            NodeKind::Class => Shape::Type,
            NodeKind::Instance => Shape::Individual,
            NodeKind::Relation => Shape::Relation,
            NodeKind::RelationInstance => Shape::Instance,
            NodeKind::Datum => Shape::Value,
        };
        let mut drawn = Node::new(shape, &self.printer.value(run.ontology().term(node)));
        let request = &run.request;
        let parts = [
            ("from", &request.from[..]),
            ("via", request.via.as_deref().unwrap_or_default()),
            ("to", &request.to),
            ("avoid", &request.avoided_nodes),
        ];
        let parts: Vec<&str> = parts.iter().filter(|(_, nodes)| nodes.contains(&node)).map(|&(part, _)| part).collect();
        if !parts.is_empty() {
            drawn.lines.insert(0, Line::new(Face::Heading, &parts.join(", ").to_uppercase()));
            drawn.title = format!("{} ({})", drawn.title, parts.join(", "));
        }
        drawn.reserve = vec![drawn.lines.clone(), vec![cost_line(10), Line::new(Face::Main, "")]];
        drawn.is_selected = self.moment.cue.option(Cue::NODE) == Some(&key);
        drawn.action = Some(if drawn.is_selected { Action::clear(Cue::NODE) } else { Action::set(Cue::NODE, &key) });
        self.diagram.nodes.insert(key, drawn);
    }

    fn add_edge(&mut self, from: NodeId, link: Link) {
        let label = link.label.text(&self.printer) + if link.dual == Label::NeededValueFor { " (someval)" } else { "" };
        let statement = link.statement.map(|statement| self.moment.kb.network.statement(statement));
        let is_stated = statement.is_some_and(|it| it.implied_by.is_none_or(|by| by.name != CLASSIFICATION));
        let mut edge = Edge {
            stroke: if is_stated { Stroke::Stated } else { Stroke::Inferred },
            action: statement.map(|statement| Action::Reveal(statement.span)),
            ..Edge::new(&self.key(from), &self.key(link.to), &label)
        };
        // Arcs are laid out away from the start, so the frontier moves down the picture.
        if self.diagram.nodes.get_index_of(&edge.to) < self.diagram.nodes.get_index_of(&edge.from) {
            (edge.from, edge.to, edge.arrow) = (edge.to, edge.from, Arrow::Backward);
        }
        if link.label == link.dual {
            edge.arrow = Arrow::None;
        }
        self.diagram.edges.insert(edge_key((from, link.label, link.to)), edge);
    }

    fn raise_path(&mut self, path: &Path, emphasis: Emphasis) {
        self.diagram.raise_node(&self.key(path.start), emphasis);
        path.arcs().for_each(|(from, link)| _ = self.diagram.raise_edge(&edge_key(arc_id(from, link)), emphasis));
    }

    fn show(&mut self, progress: &Progress<'_>) {
        for &arc in progress.followed.iter().filter(|_| !self.moment.is_end) {
            self.diagram.raise_edge(&edge_key(arc), Emphasis::Marked);
        }
        self.strike(progress);
        for &(node, length) in progress.waiting.values().rev().chain(progress.round.iter().map(|(_, end)| end)) {
            let key = self.key(node);
            if let Some(drawn) = self.diagram.nodes.get_mut(&key) {
                drawn.emphasis = Emphasis::Marked;
                drawn.lines.retain(|line| line.face == Face::Main);
                drawn.lines.insert(0, cost_line(length.cost));
                drawn.title += &format!(", on the frontier at cost {}", length.cost);
            }
        }
        match progress.current {
            Some(&(Step::Extend { from, link, .. } | Step::Prune { from, link, .. })) => {
                self.raise_path(&Path { start: from, links: vec![link] }, Emphasis::Active);
            }
            Some(Step::Round { states, .. }) => {
                states.iter().for_each(|&(_, node)| self.diagram.raise_node(&self.key(node), Emphasis::Active));
            }
            Some(Step::Reach { .. }) => {
                progress.reached.last().into_iter().for_each(|it| self.raise_path(it, Emphasis::Active))
            }
            Some(Step::Join { .. }) => {
                progress.reached.iter().rev().take(2).for_each(|half| self.raise_path(half, Emphasis::Active))
            }
            Some(&(Step::Drop { node, .. } | Step::Detour { node })) => {
                self.diagram.raise_node(&self.key(node), Emphasis::Active);
            }
            _ if self.moment.is_end => {
                results(self.moment.whole).for_each(|path| self.raise_path(path, Emphasis::Marked));
                let path = chosen(self.moment).filter(|_| !self.moment.whole.connection.paths.is_empty());
                path.into_iter().for_each(|path| self.raise_path(path, Emphasis::Active));
            }
            _ => {}
        }
    }

    /// Strikes what is pruned, unless some other path has taken it.
    fn strike(&mut self, progress: &Progress<'_>) {
        let narrator = Narrator { ontology: self.moment.whole.ontology(), printer: &self.printer };
        for pruned in &progress.pruned {
            let is_now = pruned.step == self.moment.step;
            let reason = |node| format!(", pruned: {}", narrator.refusal(pruned.why, node));
            let struck = match pruned.link {
                Some(link) if is_now || !progress.followed.contains(&arc_id(pruned.from, link)) => {
                    let edge = self.diagram.edges.get_mut(&edge_key(arc_id(pruned.from, link)));
                    edge.map(|edge| (&mut edge.stroke, &mut edge.title, link.to))
                }
                None if !pruned.why.is_routine() && !progress.left.contains(&pruned.from) => {
                    let node = self.diagram.nodes.get_mut(&self.printer.term(narrator.ontology.term(pruned.from)));
                    node.map(|node| (&mut node.stroke, &mut node.title, pruned.from))
                }
                _ => None,
            };
            if let Some((stroke, title, node)) = struck.filter(|(stroke, ..)| **stroke != Stroke::Blocked) {
                *stroke = Stroke::Blocked;
                *title += &reason(node);
            }
        }
    }
}
