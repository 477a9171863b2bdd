//! Lays diagrams out. Labels are set in a monospaced face, so they can be measured without a browser.

mod indent;
mod layered;
mod rows;
mod solution;
mod spread;
mod steady;
mod untangle;

use semnet_network::OrderedMap;
use unicode_width::UnicodeWidthStr;

use self::solution::Solution;
use crate::diagram::{Diagram, Face, Flow, Line, Node, Shape};
use crate::picture::{Frame, Picture, Placed, Point, Route, legend};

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

impl Problem {
    /// How much a solution has to shrink to fit the room that a page has for it, roughly.
    fn scale(&self, solution: &Solution) -> f32 {
        let (width, height) = if self.is_narrow { (390.0, 400.0) } else { (800.0, 620.0) };
        // A phone scrolls past a tall tree.
        (width / solution.size.0).min(if self.is_tree && self.is_narrow { 1.0 } else { height / solution.size.1 })
    }

    /// Whether it flows up or down.
    fn is_upright(&self) -> bool {
        self.flow != Flow::Right && !self.is_turned
    }

    /// The least room between two nodes of a rank.
    fn node_gap(&self) -> f32 {
        match self.flow {
            _ if self.is_upright() => 28.0,
            Flow::Up if self.groups.is_empty() => 12.0,
            _ => 22.0,
        }
    }

    fn turned(&self, is_turned: bool) -> Self {
        Self { is_turned, ..self.clone() }
    }
}

/// Below these scales a tree is tried as an indented list, and a hierarchy on its side.
const SMALLEST_TREE: f32 = 0.85;
const SMALLEST_UPRIGHT: f32 = 0.55;

fn solve_afresh(problem: &Problem) -> Solution {
    let plain = layered::solve(problem);
    let scale = problem.scale(&plain);
    if problem.is_tree && scale < SMALLEST_TREE {
        let list = indent::solve(problem);
        if problem.scale(&list) > 1.1 * scale {
            return list;
        }
    } else if problem.flow == Flow::Up && scale < SMALLEST_UPRIGHT {
        let turned = problem.turned(true);
        let solution = layered::solve(&turned);
        if problem.scale(&solution) > 1.25 * scale {
            return untangle::best(&turned, solution);
        }
    }
    untangle::best(problem, plain)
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
