//! After an edit, nodes stay near where they were. Dagre cannot be told places, only an order, so a few layouts are
//! tried, each also mirrored, and the one that moves least is taken.

use super::untangle::{crossings, improved, solve_in_order};
use super::{Problem, Solution};
use crate::diagram::Flow;
use crate::picture::Point;

/// To avoid one crossing is worth moving every node this far.
const CROSSING: f32 = 40.0;

/// `earlier` is the picture before the edit, and `before` holds where each node was in it, if it was there.
pub(super) fn solve(problem: &Problem, earlier: &(Problem, Solution), before: &[Option<Point>]) -> Solution {
    let is_upright = problem.flow != Flow::Right && !problem.is_turned;
    let cost = |it: &Solution| (movement(it, before) + CROSSING * crossings(it) as f32) as u32;
    let best = |mut all: Vec<Solution>| {
        // Which of two frames comes first has a meaning.
        if problem.groups.is_empty() {
            all.extend(all.clone().into_iter().map(|solution| mirrored(solution, is_upright)));
        }
        all.into_iter().min_by_key(cost).unwrap_or_default()
    };
    let ends = |it: &Problem| (it.nodes.len(), Vec::from_iter(it.edges.iter().map(|edge| (edge.0, edge.1))));
    if ends(problem) == ends(&earlier.0) {
        // Only sizes have changed, as when a name is being typed.
        let again = earlier.1.order.as_ref().map(|[nodes, edges]| solve_in_order(problem, nodes, edges));
        return best(vec![again.unwrap_or_else(|| super::solve(problem))]);
    }

    let across = |node: usize| before[node].map_or(f32::MAX, |at| if is_upright { at.x } else { at.y });
    let mut nodes: Vec<usize> = (0..problem.nodes.len()).collect();
    nodes.sort_by_key(|&node| across(node) as i32);
    let mut edges: Vec<usize> = (0..problem.edges.len()).collect();
    edges.sort_by_key(|&edge| (across(problem.edges[edge].0) + across(problem.edges[edge].1)) as i32);
    let near = best(vec![super::solve(problem), solve_in_order(problem, &nodes, &edges)]);
    if crossings(&near) <= crossings(&earlier.1) { near } else { best(vec![near.clone(), improved(problem, near)]) }
}

fn mirrored(mut solution: Solution, is_upright: bool) -> Solution {
    let (width, height) = solution.size;
    let turn = |x: &mut f32, y: &mut f32| if is_upright { *x = width - *x } else { *y = height - *y };
    solution.nodes.iter_mut().for_each(|it| turn(&mut it.x, &mut it.y));
    for (points, label) in &mut solution.edges {
        points.iter_mut().for_each(|it| turn(&mut it.x, &mut it.y));
        label.iter_mut().for_each(|it| turn(&mut it.x, &mut it.y));
    }
    solution
}

/// How far the nodes move on average, apart from moving all together.
fn movement(solution: &Solution, before: &[Option<Point>]) -> f32 {
    let moves =
        solution.nodes.iter().zip(before).filter_map(|(now, was)| was.map(|was| (now.x - was.x, now.y - was.y)));
    let count = moves.clone().count() as f32;
    let (x, y) = moves.clone().fold((0.0, 0.0), |sum, it| (sum.0 + it.0 / count, sum.1 + it.1 / count));
    moves.map(|it| ((it.0 - x).abs() + (it.1 - y).abs()) / count).sum()
}
