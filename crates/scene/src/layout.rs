//! Layered layout, by dagre. Labels are set in a monospaced face, so they can be measured without a browser.

mod indent;
mod steady;
mod untangle;

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use semnet_network::{OrderedMap, OrderedSet};
use unicode_width::UnicodeWidthStr;

use crate::diagram::{Diagram, Face, Flow, Line, Node, Shape};
use crate::picture::{Frame, Picture, Placed, Point, Rect, Route, legend};

/// A monospaced character's width, as a share of the font size.
const ADVANCE: f32 = 0.6;
/// The room around a picture, and inside a group's frame for its title.
pub(crate) const MARGIN: f32 = 16.0;
pub(crate) const TITLE_ROOM: f32 = 22.0;

impl Face {
    /// The font size, which `picture.css` must agree with.
    fn size(self) -> f32 {
        match self {
            Self::Main => 14.0,
            Self::Heading | Self::Detail | Self::Struck => 12.0,
        }
    }

    pub(crate) fn height(self) -> f32 {
        self.size() + 5.0
    }

    pub(crate) fn width(self, text: &str) -> f32 {
        text.width() as f32 * self.size() * ADVANCE
    }
}

pub(crate) fn height_of(lines: &[Line]) -> f32 {
    lines.iter().map(|line| line.face.height()).sum()
}

fn size_of(node: &Node) -> (f32, f32) {
    let labels = || node.reserve.iter().chain([&node.lines]);
    let width = labels().flatten().map(|line| line.face.width(&line.text)).fold(12.0, f32::max);
    let height = labels().map(|lines| height_of(lines)).fold(0.0, f32::max) + 12.0;
    let sides = match node.shape {
        Shape::Relation | Shape::Instance | Shape::Switch | Shape::Filter => 40.0,
        Shape::Individual | Shape::Variable | Shape::Query => 28.0,
        _ => 22.0,
    };
    ((width + sides + if node.badge.is_some() { 16.0 } else { 0.0 }).ceil(), height)
}

/// All that a layout depends on.
#[derive(Clone, PartialEq)]
struct Problem {
    flow: Flow,
    is_tree: bool,
    is_narrow: bool,
    /// Whether an upward flow runs leftward, so that a wide rank becomes a column.
    is_turned: bool,
    nodes: Vec<(f32, f32)>,
    /// The positions of the two ends, and the label's width.
    edges: Vec<(usize, usize, f32)>,
    /// The positions of each group's members.
    groups: Vec<Vec<usize>>,
}

#[derive(Clone, Default)]
struct Solution {
    nodes: Vec<Rect>,
    edges: Vec<(Vec<Point>, Option<Rect>)>,
    groups: Vec<Rect>,
    size: (f32, f32),
    is_turned: bool,
    /// The order in which dagre was given the nodes and the edges, unless it was their own.
    order: Option<[Vec<usize>; 2]>,
}

impl Problem {
    /// How much a solution has to shrink to fit the room that a page has for it, roughly.
    fn scale(&self, solution: &Solution) -> f32 {
        let (width, height) = if self.is_narrow { (390.0, 400.0) } else { (800.0, 620.0) };
        // A phone scrolls past a tall tree.
        (width / solution.size.0).min(if self.is_tree && self.is_narrow { 1.0 } else { height / solution.size.1 })
    }

    fn turned(&self, is_turned: bool) -> Self {
        Self { is_turned, ..self.clone() }
    }
}

/// Below these scales a tree is tried as an indented list, and a hierarchy on its side.
const SMALLEST_TREE: f32 = 0.85;
const SMALLEST_UPRIGHT: f32 = 0.55;

fn solve_afresh(problem: &Problem) -> Solution {
    let plain = solve(problem);
    let scale = problem.scale(&plain);
    if problem.is_tree && scale < SMALLEST_TREE {
        let list = indent::solve(problem);
        if problem.scale(&list) > 1.1 * scale {
            return list;
        }
    } else if problem.flow == Flow::Up && scale < SMALLEST_UPRIGHT {
        let turned = problem.turned(true);
        let solution = solve(&turned);
        if problem.scale(&solution) > 1.25 * scale {
            return untangle::improved(&turned, solution);
        }
    }
    untangle::improved(problem, plain)
}

/// Lays diagrams out, and remembers the last few so that stepping and switching views cost nothing.
#[derive(Default)]
pub(crate) struct Layouts {
    known: Vec<(Problem, Solution)>,
    /// Where the latest picture has its nodes.
    latest: OrderedMap<String, Point>,
    /// Whether the text has changed since then, so that the next picture is the same one, edited.
    pub is_edited: bool,
}

const REMEMBERED: usize = 8;

impl Layouts {
    pub(crate) fn place(&mut self, mut diagram: Diagram, is_narrow: bool) -> Picture {
        let at = |key: &String| diagram.nodes.get_index_of(key);
        diagram.edges.retain(|_, edge| at(&edge.from).is_some() && at(&edge.to).is_some());
        diagram.groups.retain(|(_, members)| members.iter().any(|member| at(member).is_some()));
        let label = |text: &str| if text.is_empty() { 0.0 } else { Face::Detail.width(text) + 8.0 };
        let problem = Problem {
            flow: diagram.flow,
            is_tree: diagram.is_tree,
            is_narrow,
            is_turned: false,
            nodes: diagram.nodes.values().map(size_of).collect(),
            edges: diagram
                .edges
                .values()
                .filter_map(|it| Some((at(&it.from)?, at(&it.to)?, label(&it.label))))
                .collect(),
            groups: diagram.groups.iter().map(|(_, members)| members.iter().filter_map(at).collect()).collect(),
        };
        let known = self.known.iter().position(|(known, _)| *known == problem);
        let entry = known.map(|at| self.known.remove(at)).unwrap_or_else(|| {
            let solution = self.solve(&problem, &diagram);
            (problem, solution)
        });
        self.known.truncate(REMEMBERED - 1);
        self.known.insert(0, entry);

        let (solution, legend) = (&self.known[0].1, legend::of(&diagram));
        let places = solution.nodes.iter().map(|rect| Point { x: rect.x, y: rect.y });
        (self.latest, self.is_edited) = (diagram.nodes.keys().cloned().zip(places).collect(), false);
        let nodes =
            diagram.nodes.into_iter().zip(&solution.nodes).map(|((key, node), &rect)| Placed { key, node, rect });
        let edges = diagram.edges.into_iter().zip(solution.edges.iter().cloned());
        let frames = diagram.groups.into_iter().zip(&solution.groups).map(|((title, _), &rect)| Frame { title, rect });
        Picture {
            width: solution.size.0,
            height: solution.size.1,
            nodes: nodes.collect(),
            edges: edges.map(|((key, edge), (points, label))| Route { key, edge, points, label }).collect(),
            frames: frames.collect(),
            note: diagram.note,
            legend,
        }
    }

    fn solve(&self, problem: &Problem, diagram: &Diagram) -> Solution {
        let before: Vec<_> = diagram.nodes.keys().map(|key| self.latest.get(key).copied()).collect();
        let is_mostly_same = before.iter().flatten().count() * 2 > before.len();
        match self.known.first() {
            Some(earlier) if self.is_edited && is_mostly_same && !problem.is_tree && earlier.0.flow == problem.flow => {
                steady::solve(&problem.turned(earlier.1.is_turned), earlier, &before)
            }
            _ => solve_afresh(problem),
        }
    }
}

fn run_dagre(problem: &Problem) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (at, &(width, height)) in problem.nodes.iter().enumerate() {
        graph.set_node(
            node_id(at),
            Some(NodeLabel { width: width.into(), height: height.into(), ..NodeLabel::default() }),
        );
    }
    let mut grouped = OrderedSet::default();
    for (group, members) in problem.groups.iter().enumerate() {
        graph.set_node(format!("g{group}"), Some(NodeLabel::default()));
        for &member in members.iter().filter(|&&member| grouped.insert(member)) {
            graph.set_parent(&node_id(member), Some(&format!("g{group}")));
        }
    }
    for (at, &(from, to, width)) in problem.edges.iter().enumerate() {
        let height = if width > 0.0 { Face::Detail.height().into() } else { 0.0 };
        let label = EdgeLabel {
            width: width.into(),
            height,
            labelpos: dagre::layout::types::LabelPos::Center,
            ..EdgeLabel::default()
        };
        graph.set_edge(node_id(from), node_id(to), Some(label), Some(&at.to_string()));
    }
    let (rankdir, nodesep, ranksep) = match problem.flow {
        Flow::Down => (RankDir::TB, 28.0, 34.0),
        Flow::Up if problem.is_turned => (RankDir::RL, if problem.groups.is_empty() { 12.0 } else { 22.0 }, 36.0),
        Flow::Up => (RankDir::BT, 28.0, 40.0),
        Flow::Right => (RankDir::LR, 22.0, 48.0),
    };
    let ranksep = if problem.groups.is_empty() { ranksep } else { f64::max(ranksep, 44.0) };
    dagre::layout(
        &mut graph,
        Some(LayoutOptions {
            rankdir,
            nodesep,
            ranksep,
            edgesep: 16.0,
            tie_keep_first: true,
            ..LayoutOptions::default()
        }),
    );
    graph
}

/// Padded, so that ids sort as their nodes were added.
fn node_id(at: usize) -> String {
    format!("n{at:05}")
}

fn solve(problem: &Problem) -> Solution {
    if problem.nodes.is_empty() {
        return Solution::default();
    }
    let graph = run_dagre(problem);
    let centred = |x: Option<f64>, y: Option<f64>, (width, height)| Rect {
        x: x.unwrap_or(0.0) as f32,
        y: y.unwrap_or(0.0) as f32,
        width,
        height,
    };
    let node =
        |(at, &size)| graph.node(&node_id(at)).map(|it: &NodeLabel| centred(it.x, it.y, size)).unwrap_or_default();
    let mut nodes: Vec<Rect> = problem.nodes.iter().enumerate().map(node).collect();
    let edge = |(at, &(from, to, width)): (usize, &(usize, usize, f32))| {
        let Some(it) = graph.edge(&node_id(from), &node_id(to), Some(&at.to_string())) else {
            return (Vec::new(), None);
        };
        let points: Vec<Point> = it.points.iter().map(|point| Point { x: point.x as f32, y: point.y as f32 }).collect();
        (points, (width > 0.0).then(|| centred(it.x, it.y, (width, Face::Detail.height()))))
    };
    let mut edges: Vec<(Vec<Point>, Option<Rect>)> = problem.edges.iter().enumerate().map(edge).collect();
    let frame = |members: &Vec<usize>| {
        let inner = Rect::around(members.iter().flat_map(|&member| nodes[member].corners()));
        Rect {
            x: inner.x,
            y: inner.y - TITLE_ROOM / 2.0,
            width: inner.width + 16.0,
            height: inner.height + 16.0 + TITLE_ROOM,
        }
    };
    let mut groups: Vec<Rect> = problem.groups.iter().map(frame).collect();

    // Measured here, since dagre's own size leaves out loops and routes that run outside the nodes.
    let rects = nodes.iter().chain(&groups).chain(edges.iter().filter_map(|(_, label)| label.as_ref()));
    let all = Rect::around(
        rects.flat_map(|rect| rect.corners()).chain(edges.iter().flat_map(|(points, _)| points.iter().copied())),
    );
    let (dx, dy) = (MARGIN - all.left(), MARGIN - all.top());
    let shift = |x: &mut f32, y: &mut f32| (*x, *y) = ((*x + dx).round(), (*y + dy).round());
    nodes.iter_mut().chain(&mut groups).for_each(|rect| shift(&mut rect.x, &mut rect.y));
    for (points, label) in &mut edges {
        points.iter_mut().for_each(|point| shift(&mut point.x, &mut point.y));
        label.iter_mut().for_each(|rect| shift(&mut rect.x, &mut rect.y));
    }
    let size = ((all.width + 2.0 * MARGIN).ceil(), (all.height + 2.0 * MARGIN).ceil());
    Solution { nodes, edges, groups, size, is_turned: problem.is_turned, order: None }
}
