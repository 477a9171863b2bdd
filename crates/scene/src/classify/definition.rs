//! The Definition view: the canonical graph of the general relation, beside the elaborated graph of the specific one.
//!
//! An edge about one node, or that compares it with a number, is a line inside that node. The others are arcs.

use semnet::classify::{Found, Run};
use semnet_classify::{Drawing as Graph, DrawnEdge, NodeKind, Rule, Step};
use semnet_network::{OrderedMap, OrderedSet};
use semnet_syntax::print;

use super::{narrate, step_at};
use crate::diagram::{Diagram, Edge, Emphasis, Face, Line, Node, Shape, Stroke};
use crate::moment::{Drawing, Moment};
use crate::phrase::say;
use crate::{Action, Cue, Panel, Phrase, Row};

/// How many edges of the elaborated graph are looked at, and how many nodes and lines in a node are drawn.
const MOST_EDGES: usize = 4000;
const MOST_NODES: usize = 14;
const MOST_LINES: usize = 9;
/// How many of the edges added so far are listed.
const MOST_ROWS: usize = 40;

/// How an edge looks at this step.
#[derive(Clone, Copy)]
struct Look {
    stroke: Stroke,
    emphasis: Emphasis,
}

/// One of the two graphs, on its way into the diagram.
struct Side<'a> {
    prefix: &'static str,
    graph: &'a Graph,
    look: &'a dyn Fn(&DrawnEdge) -> Look,
    /// Which edges to draw first, where not all fit.
    matters: &'a dyn Fn(&DrawnEdge) -> bool,
    selected: Option<&'a str>,
}

impl Side<'_> {
    fn key(&self, node: &str) -> String {
        format!("{} {node}", self.prefix)
    }

    fn is_value(&self, name: &str) -> bool {
        self.graph.nodes.iter().any(|node| node.name == name && node.kind == NodeKind::Value)
    }

    /// The node that an edge is written in, and its text there.
    fn as_line<'e>(&self, edge: &'e DrawnEdge) -> Option<(&'e str, String)> {
        match (&edge.nodes[..], &edge.word, &edge.set) {
            ([node, ..], _, Some(set)) => Some((node, set.clone())),
            ([node], Some(word), _) => Some((node, word.clone())),
            ([node], None, _) => Some((node, edge.sentence.clone())),
            ([node, value], Some(word), _) if self.is_value(value) && !self.is_value(node) => {
                Some((node, format!("{word} {value}")))
            }
            _ => None,
        }
    }

    /// Adds the graph to the diagram. Gives the keys of its nodes, and how many nodes were left out.
    fn draw(&self, diagram: &mut Diagram) -> (Vec<String>, usize) {
        let edges = || self.graph.edges.iter().filter(|edge| is_drawn(edge));
        let ends = |edge: &'_ DrawnEdge| {
            edge.nodes
                .iter()
                .filter(|it| self.as_line(edge).is_none() || !self.is_value(it))
                .cloned()
                .collect::<Vec<_>>()
        };
        let first = self.graph.nodes.first().map(|node| node.name.clone());
        let wanted: OrderedSet<String> =
            first.into_iter().chain(edges().filter(|it| (self.matters)(it)).chain(edges()).flat_map(ends)).collect();
        let kept = &wanted[..wanted.len().min(MOST_NODES)];
        let is_kept = |name: &String| kept.iter().any(|it| it == name);

        let (before, mut lines) = (diagram.nodes.len(), OrderedMap::<&str, Vec<(&DrawnEdge, String)>>::default());
        edges().for_each(|edge| {
            self.as_line(edge).into_iter().for_each(|(node, text)| lines.entry(node).or_default().push((edge, text)))
        });
        for drawn in self.graph.nodes.iter().filter(|node| is_kept(&node.name)) {
            let shape = match drawn.kind {
                NodeKind::Variable => Shape::Variable,
                NodeKind::Individual => Shape::Individual,
                NodeKind::Value | NodeKind::Cardinality => Shape::Value,
                NodeKind::Set => Shape::Set,
            };
            let title = |image: &str| Line::new(Face::Main, &format!("{} ↦ {image}", drawn.name));
            let mut node = Node::new(shape, &drawn.name);
            node.lines.splice(
                ..,
                drawn
                    .image
                    .iter()
                    .filter(|it| **it != drawn.name)
                    .map(|it| title(it))
                    .chain(node.lines.clone())
                    .take(1)
                    .collect::<Vec<_>>(),
            );
            node.lines.extend(self.lines(lines.get(&drawn.name[..]).map_or(&[], |it| it)));
            if self.prefix == GENERAL {
                node.reserve = vec![[&[title("?card99")], &node.lines[1..]].concat()];
            }
            let touching = self.graph.edges.iter().filter(|edge| edge.nodes.contains(&drawn.name));
            node.emphasis = touching.map(|edge| (self.look)(edge).emphasis).max().unwrap_or_default();
            node.is_selected = self.selected == Some(&self.key(&drawn.name));
            node.action = Some(if node.is_selected {
                Action::clear(Cue::NODE)
            } else {
                Action::set(Cue::NODE, self.key(&drawn.name))
            });
            diagram.nodes.insert(self.key(&drawn.name), node);
        }
        for edge in edges().filter(|edge| ends(edge).iter().all(is_kept)) {
            self.draw_edge(edge, diagram);
        }
        (diagram.nodes.keys().skip(before).cloned().collect(), wanted.len() - kept.len())
    }

    fn lines(&self, own: &[(&DrawnEdge, String)]) -> Vec<Line> {
        let (first, rest): (Vec<_>, Vec<_>) =
            own.iter().partition(|(edge, _)| (self.matters)(edge) || edge.word.is_some());
        let mut chosen: Vec<_> = first
            .iter()
            .filter(|it| (self.matters)(it.0))
            .chain(first.iter().filter(|it| !(self.matters)(it.0)))
            .chain(&rest)
            .collect();
        chosen.truncate(MOST_LINES);
        chosen.sort_by_key(|(edge, _)| edge.number);
        let mut lines = Vec::new();
        for (edge, text) in chosen.into_iter().copied() {
            let Look { stroke, emphasis } = (self.look)(edge);
            let face = if stroke == Stroke::Blocked { Face::Struck } else { Face::Detail };
            lines.extend(wrapped(text).iter().map(|text| Line { emphasis, ..Line::new(face, text) }));
        }
        lines.extend(
            (own.len() > MOST_LINES)
                .then(|| Line { emphasis: Emphasis::Faded, ..Line::new(Face::Detail, "… select for more") }),
        );
        lines
    }

    fn draw_edge(&self, edge: &DrawnEdge, diagram: &mut Diagram) {
        let (Look { stroke, emphasis }, key) = ((self.look)(edge), format!("{} edge {}", self.prefix, edge.number));
        let mut arc = |at: usize, from: &str, to: &str, label: &str, arrow| {
            let drawn = Edge { stroke, emphasis, arrow, title: edge.sentence.clone(), ..Edge::new(from, to, label) };
            diagram.edges.insert(format!("{key} {at}"), drawn);
        };
        let (forward, backward) = (crate::diagram::Arrow::Forward, crate::diagram::Arrow::Backward);
        match (&edge.nodes[..], &edge.word) {
            ([set, captured @ ..], _) if edge.set.is_some() => {
                captured
                    .iter()
                    .enumerate()
                    .for_each(|(at, node)| arc(at, &self.key(node), &self.key(set), "of", backward));
            }
            _ if self.as_line(edge).is_some() => {}
            ([from, to], Some(word)) => arc(0, &self.key(from), &self.key(to), word, forward),
            (nodes, word) => {
                nodes
                    .iter()
                    .enumerate()
                    .for_each(|(at, node)| arc(at, &self.key(node), &key, &(at + 1).to_string(), backward));
                let text =
                    if edge.sentence == "(or)" { "contradiction" } else { word.as_ref().unwrap_or(&edge.sentence) };
                let lines = wrapped(text).iter().map(|it| Line::new(Face::Detail, it)).collect();
                diagram.nodes.insert(
                    key,
                    Node {
                        stroke,
                        emphasis,
                        title: edge.sentence.clone(),
                        ..Node::with_lines(Shape::Statement, lines)
                    },
                );
            }
        }
    }
}

/// The text on up to three narrow lines.
fn wrapped(text: &str) -> Vec<String> {
    const WIDTH: usize = 27;
    let mut lines: Vec<String> = Vec::new();
    // A line breaks before a parenthesis, so that an atom stays whole.
    for word in text.replace(" (", "\n(").split('\n') {
        let is_last = lines.len() == 3;
        match lines.last_mut() {
            Some(line) if is_last || line.chars().count() + word.chars().count() < WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| print::shortened(line, WIDTH + 12).into_owned()).collect()
}

/// An edge that another one restates would only crowd the picture. It is still a step, and is listed.
fn is_drawn(edge: &DrawnEdge) -> bool {
    let is_inverse = matches!(
        edge.rule,
        Some(
            Rule::InverseAtLeast
                | Rule::InverseAtMost
                | Rule::InverseGreater
                | Rule::InverseLess
                | Rule::InverseContainedIn
        )
    );
    let is_about_sets =
        edge.word.is_none() && edge.rule.is_some_and(|it| it != Rule::Supposition) && edge.sentence.contains("(setof");
    !(is_inverse || is_about_sets || (edge.nodes.is_empty() && edge.sentence != "(or)"))
}

const GENERAL: &str = "general";
const SPECIFIC: &str = "specific";

pub(super) fn draw(moment: &Moment<'_, Run<'_>>) -> Drawing {
    let Found::Verdict { general, specific, verdict } = &moment.whole.found else { return Drawing::default() };
    let (whole, now) =
        (moment.whole.classifier.elaborated_graph(MOST_EDGES), moment.now.classifier.elaborated_graph(MOST_EDGES));
    let step = step_at(moment.now, moment.step).filter(|_| !moment.is_end);
    let last = moment.whole.classifier.canonical_graph().unwrap_or_default();
    let pattern = moment.now.classifier.canonical_graph().unwrap_or_else(|| {
        let nodes = last.nodes.iter().map(|node| semnet_classify::DrawnNode { image: None, ..node.clone() }).collect();
        Graph { nodes, edges: last.edges.clone(), ..Graph::default() }
    });
    let newest = pattern.matched.last().copied().filter(|_| matches!(step, Some(Step::Matches { .. })));
    let added = if let Some(Step::Adds { number, .. }) = step { Some(*number) } else { None };
    let in_proof: OrderedSet<&str> = verdict.proof.iter().flatten().map(|line| &line.sentence[..]).collect();

    let look_general = |edge: &DrawnEdge| match pattern.matched.iter().find(|it| it.0 == edge.number) {
        _ if pattern.unmatched == Some(edge.number) => Look { stroke: Stroke::Blocked, emphasis: Emphasis::Active },
        found => {
            let lit = if found.copied() == newest { Emphasis::Active } else { Emphasis::Marked };
            Look { stroke: Stroke::Stated, emphasis: found.map_or(Emphasis::Plain, |_| lit) }
        }
    };
    let look_specific = |edge: &DrawnEdge| {
        let is_stated = matches!(
            edge.rule,
            Some(Rule::Given | Rule::Expansion | Rule::Conjunct | Rule::Terms | Rule::Skolem | Rule::Witness)
        );
        let state = now.edges.binary_search_by_key(&edge.number, |it| it.number).ok().map(|at| &now.edges[at]);
        let emphasis = match state {
            None => Emphasis::Hidden,
            _ if added == Some(edge.number) || newest.is_some_and(|it| it.1 == Some(edge.number)) => Emphasis::Active,
            Some(it) if !it.is_live => Emphasis::Faded,
            _ if pattern.matched.iter().any(|it| it.1 == Some(edge.number)) => Emphasis::Marked,
            _ => Emphasis::Plain,
        };
        Look {
            stroke: if edge.is_supposed {
                Stroke::Aside
            } else if is_stated {
                Stroke::Stated
            } else {
                Stroke::Inferred
            },
            emphasis,
        }
    };
    // What a fruitless supposition led to is listed as it comes, but not drawn: it would double the picture.
    let mut drawn = whole.clone();
    // Nor are the members of sets, where a proof does without them.
    let has_sets = verdict.proof.is_some() && whole.edges.iter().any(|edge| edge.set.is_some());
    let is_member = |edge: &DrawnEdge| matches!(edge.rule, Some(Rule::HasMember | Rule::Witness | Rule::Realisation));
    drawn
        .edges
        .retain(|edge| in_proof.contains(&edge.sentence[..]) || !(edge.is_supposed || (has_sets && is_member(edge))));
    let matters = |edge: &DrawnEdge| {
        in_proof.contains(&edge.sentence[..]) || last.matched.iter().any(|it| it.1 == Some(edge.number))
    };

    let meanings = vec![
        (Stroke::Stated, "defined"),
        (Stroke::Inferred, "elaborated"),
        (Stroke::Aside, "supposed"),
        (Stroke::Blocked, "no partner"),
    ];
    let (mut diagram, selected) = (Diagram { meanings, ..Diagram::default() }, moment.cue.option(Cue::NODE));
    let sides = [
        (
            format!("g({})", moment.whole.name(*general)),
            Side { prefix: GENERAL, graph: &pattern, look: &look_general, matters: &|_| false, selected },
        ),
        (
            format!("e-g({})", moment.whole.name(*specific)),
            Side { prefix: SPECIFIC, graph: &drawn, look: &look_specific, matters: &matters, selected },
        ),
    ];
    let mut left_out = 0;
    for (title, side) in sides {
        let (members, more) = side.draw(&mut diagram);
        diagram.groups.push((title, members));
        left_out += more;
    }
    diagram.note =
        (left_out > 0).then(|| format!("Leaving out {}, the least needed.", print::counted(left_out as u64, "node")));
    let panels = substitution(&pattern).into_iter().chain([elaboration(moment, &now, added)]).collect();
    Drawing { diagram, panels, ..Drawing::default() }
}

fn substitution(pattern: &Graph) -> Option<Panel> {
    let mapped =
        pattern.nodes.iter().filter_map(|node| Some((&node.name, node.image.as_ref().filter(|it| **it != node.name)?)));
    let pairs: Vec<String> = mapped.map(|(name, image)| format!("{name} ↦ {image}")).collect();
    let mut rows = Vec::from_iter((!pairs.is_empty()).then(|| Row::new(pairs.join(", "))));
    let unmatched = pattern.unmatched.and_then(|at| pattern.edges.get(at));
    rows.extend(unmatched.map(|edge| Row {
        detail: Some(say!("finds no partner")),
        is_active: true,
        ..Row::new(edge.sentence.clone())
    }));
    (!rows.is_empty()).then(|| Panel { title: Phrase::words("Substitution σ"), rows, controls: Vec::new() })
}

/// The edges so far, newest first, each with its rule. With a node selected, only its own.
fn elaboration(moment: &Moment<'_, Run<'_>>, now: &Graph, added: Option<usize>) -> Panel {
    let node = moment.cue.option(Cue::NODE).and_then(|key| key.strip_prefix(SPECIFIC)).map(str::trim_start);
    let as_step =
        |(at, step): (u64, &Step)| if let Step::Adds { number, .. } = step { Some((*number, at)) } else { None };
    let steps: OrderedMap<usize, u64> = moment.whole.classifier.trace().kept().filter_map(as_step).collect();
    let row = |edge: &DrawnEdge| Row {
        text: Phrase::code(print::shortened(&edge.sentence, 160)),
        detail: edge.rule.map(narrate::rule),
        is_active: added == Some(edge.number),
        is_struck: !edge.is_live,
        action: steps.get(&edge.number).map(|&at| Action::Step(at)),
    };
    let edges = now.edges.iter().rev().filter(|edge| node.is_none_or(|node| edge.nodes.iter().any(|it| it == node)));
    let title = node.map_or_else(|| say!("Elaboration, newest first"), |node| say!("Edges on {}", node.to_owned()));
    Panel {
        title,
        rows: edges.filter(|edge| edge.is_live || !moment.is_end).take(MOST_ROWS).map(row).collect(),
        controls: Vec::new(),
    }
}
