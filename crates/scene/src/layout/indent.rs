//! A tree as an indented list, one node under another. It is for a proof that is too wide to be read as a tree.

use super::{MARGIN, Problem, Solution};
use crate::picture::{Point, Rect};

const INDENT: f32 = 26.0;
const GAP: f32 = 14.0;
/// Deeper nodes are indented no further.
const DEEPEST: usize = 12;

pub(super) fn solve(problem: &Problem) -> Solution {
    let mut nodes = vec![None::<Rect>; problem.nodes.len()];
    // The edge by which each node is first reached.
    let mut branches = Vec::new();
    let is_root = |&node: &usize| problem.edges.iter().all(|edge| edge.1 != node);
    let mut pending: Vec<_> = (0..nodes.len()).rev().filter(is_root).map(|root| (root, 0, None)).collect();
    let (mut right, mut top) = (0.0_f32, MARGIN);
    while let Some((node, depth, edge)) = pending.pop() {
        if nodes[node].is_some() {
            continue;
        }
        let ((width, height), left) = (problem.nodes[node], MARGIN + INDENT * depth.min(DEEPEST) as f32);
        nodes[node] = Some(Rect { x: left + width / 2.0, y: top + height / 2.0, width, height });
        (right, top) = (right.max(left + width), top + height + GAP);
        branches.extend(edge);
        let leaving = problem.edges.iter().enumerate().rev().filter(|(_, edge)| edge.0 == node);
        pending.extend(leaving.map(|(at, edge)| (edge.1, depth + 1, Some(at))));
    }

    let nodes: Vec<Rect> = nodes.into_iter().map(Option::unwrap_or_default).collect();
    let point = |(x, y)| Point { x, y };
    let route = |(at, &(from, to, _)): (usize, &(usize, usize, f32))| {
        let ([corner, end], [_, other_end], to) = (nodes[from].corners(), nodes[to].corners(), nodes[to]);
        let points = if branches.contains(&at) {
            let x = (corner.x + INDENT / 2.0).min(to.left() - INDENT / 2.0);
            vec![(x, end.y), (x, to.y), (to.left(), to.y)]
        } else {
            // A node with a second parent is reached round the right side, under the badges.
            right += 10.0;
            let (lane, y, other_y) = (right + 14.0, end.y - 7.0, other_end.y - 7.0);
            vec![(end.x, y), (lane, y), (lane, other_y), (other_end.x, other_y)]
        };
        (points.into_iter().map(point).collect(), None)
    };
    let edges = problem.edges.iter().enumerate().map(route).collect();
    Solution { nodes, edges, size: (right + MARGIN + 4.0, top - GAP + MARGIN), ..Solution::default() }
}
