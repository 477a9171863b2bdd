//! After an edit, nodes stay near where they were. Dagre cannot be told places, only an order, so a few layouts are
//! tried, each also mirrored, and the one that moves least is taken.

use super::layered::{self, solve_in_order};
use super::untangle::improved;
use super::{Problem, Solution};
use crate::picture::Point;

/// To avoid one crossing is worth moving every node this far.
const CROSSING: f32 = 40.0;

/// `earlier` is the picture before the edit, and `before` holds where each node was in it, if it was there.
pub(super) fn solve(problem: &Problem, earlier: &(Problem, Solution), before: &[Option<Point>]) -> Solution {
    let is_upright = problem.is_upright();
    let cost = |it: &Solution| (movement(it, before) + CROSSING * it.crossings() as f32) as u32;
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
        let again = again.unwrap_or_else(|| layered::solve(problem));
        return best(vec![if earlier.1.is_untangled { improved(problem, again) } else { again }]);
    }

    let across = |node: usize| before[node].map_or(f32::MAX, |at| if is_upright { at.x } else { at.y });
    let mut nodes: Vec<usize> = (0..problem.nodes.len()).collect();
    nodes.sort_by_key(|&node| across(node) as i32);
    let mut edges: Vec<usize> = (0..problem.edges.len()).collect();
    edges.sort_by_key(|&edge| (across(problem.edges[edge].0) + across(problem.edges[edge].1)) as i32);
    let plain = [layered::solve(problem), solve_in_order(problem, &nodes, &edges)];
    best([plain.clone(), plain.map(|it| improved(problem, it))].concat())
}

fn mirrored(solution: Solution, is_upright: bool) -> Solution {
    let (width, height) = solution.size;
    solution.moved(&|x, y| if is_upright { (width - x, y) } else { (x, height - y) })
}

/// How far the nodes move on average, apart from moving all together.
fn movement(solution: &Solution, before: &[Option<Point>]) -> f32 {
    let moves =
        solution.nodes.iter().zip(before).filter_map(|(now, was)| was.map(|was| (now.x - was.x, now.y - was.y)));
    let count = moves.clone().count() as f32;
    let (x, y) = moves.clone().fold((0.0, 0.0), |sum, it| (sum.0 + it.0 / count, sum.1 + it.1 / count));
    moves.map(|it| ((it.0 - x).abs() + (it.1 - y).abs()) / count).sum()
}
