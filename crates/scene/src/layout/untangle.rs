//! Fewer crossings. Dagre pins leaves and breaks ties by the order in which it is given nodes and edges, and so leaves
//! crossings even in a tree. A small diagram that has some is tried in a few other orders.

use super::{Problem, Solution, solve};
use crate::picture::Point;

const MOST_RETRIES: usize = 7;
/// What the retries may cost together. One costs about the square of the number of nodes and bends.
const WORK: usize = 25_000;

pub(super) fn improved(problem: &Problem, mut best: Solution) -> Solution {
    let size = best.nodes.len() + best.edges.iter().map(|(points, _)| points.len()).sum::<usize>();
    let retries = (WORK / size.max(1) / size.max(1)).min(MOST_RETRIES) as u32;
    let mut fewest = if retries == 0 { 0 } else { crossings(&best) };
    for attempt in 1..=retries {
        if fewest == 0 {
            break;
        }
        let solution =
            solve_in_order(problem, &shuffled(problem.nodes.len(), attempt), &shuffled(problem.edges.len(), attempt));
        let count = crossings(&solution);
        if count < fewest {
            (best, fewest) = (solution, count);
        }
    }
    best
}

/// The numbers below `count`, in an order that depends only on `attempt`.
fn shuffled(count: usize, attempt: u32) -> Vec<usize> {
    let step = attempt.wrapping_mul(0x9e37_79b9);
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&at| (at as u32 + 1).wrapping_mul(step));
    order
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

pub(super) fn crossings(solution: &Solution) -> usize {
    let side = |line: &[Point], it: Point| {
        (line[1].x - line[0].x) * (it.y - line[0].y) - (line[1].y - line[0].y) * (it.x - line[0].x)
    };
    let parts = |line: &[Point], other: &[Point]| side(line, other[0]) * side(line, other[1]) < 0.0;
    let lines: Vec<&[Point]> = solution.edges.iter().flat_map(|(points, _)| points.windows(2)).collect();
    let pairs = lines.iter().enumerate().flat_map(|(at, line)| lines[..at].iter().map(move |other| (line, other)));
    pairs.filter(|(line, other)| parts(line, other) && parts(other, line)).count()
}
