//! Nodes in ranks along the flow, by dagre.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use semnet_network::OrderedSet;

use super::{Problem, Solution};
use crate::diagram::{Face, Flow};
use crate::picture::{Point, Rect};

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
    let (rankdir, ranksep) = match problem.flow {
        Flow::Down => (RankDir::TB, 34.0),
        Flow::Up if problem.is_turned => (RankDir::RL, 36.0),
        Flow::Up => (RankDir::BT, 40.0),
        Flow::Right => (RankDir::LR, 48.0),
    };
    let ranksep = if problem.groups.is_empty() { ranksep } else { f64::max(ranksep, 44.0) };
    dagre::layout(
        &mut graph,
        Some(LayoutOptions {
            rankdir,
            nodesep: problem.node_gap().into(),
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

pub(super) fn solve(problem: &Problem) -> Solution {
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
    let nodes: Vec<Rect> = problem.nodes.iter().enumerate().map(node).collect();
    let edge = |(at, &(from, to, width)): (usize, &(usize, usize, f32))| {
        let Some(it) = graph.edge(&node_id(from), &node_id(to), Some(&at.to_string())) else {
            return (Vec::new(), None);
        };
        let points: Vec<Point> = it.points.iter().map(|point| Point { x: point.x as f32, y: point.y as f32 }).collect();
        (points, (width > 0.0).then(|| centred(it.x, it.y, (width, Face::Detail.height()))))
    };
    let edges: Vec<(Vec<Point>, Option<Rect>)> = problem.edges.iter().enumerate().map(edge).collect();
    Solution { nodes, edges, is_turned: problem.is_turned, ..Solution::default() }.framed(problem)
}

/// Gives dagre the nodes and edges at these positions, in this order.
pub(super) fn solve_in_order(problem: &Problem, nodes: &[usize], edges: &[usize]) -> Solution {
    let [node_places, edge_places] = [nodes, edges].map(|order| {
        let mut places: Vec<usize> = (0..order.len()).collect();
        places.sort_by_key(|&place| order[place]);
        places
    });
    let moved = |(from, to, label): (usize, usize, f32)| (node_places[from], node_places[to], label);
    let solution = solve(&Problem {
        nodes: nodes.iter().map(|&at| problem.nodes[at]).collect(),
        edges: edges.iter().map(|&at| moved(problem.edges[at])).collect(),
        groups: problem.groups.iter().map(|members| members.iter().map(|&at| node_places[at]).collect()).collect(),
        ..*problem
    });
    Solution {
        nodes: node_places.iter().map(|&place| solution.nodes[place]).collect(),
        edges: edge_places.iter().map(|&place| solution.edges[place].clone()).collect(),
        order: Some([nodes.to_vec(), edges.to_vec()]),
        ..solution
    }
}
