//! Fewer crossings. Dagre sorts each row by its neighbours from one start, and so leaves some that are easy to avoid.
//! Here its rows are sorted from many starts, and neighbours in a row are swapped where that helps.

use semnet_network::OrderedSet;

use super::layered::solve_in_order;
use super::rows::{Item, Rows};
use super::{Problem, Solution, spread};
use crate::diagram::Flow;

const MOST_STARTS: usize = 24;
const SWEEPS: usize = 6;
const MOST_PASSES: usize = 32;
/// What the starts may cost together. One costs about the number of nodes and bends.
const WORK: usize = 2000;
/// Up to this many nodes and bends, a second run of dagre is quick enough.
const SMALL: usize = 120;

/// Also tries other ranks. Dagre cuts a cycle at the edge that leads back to where it came in, so it is led in there.
pub(super) fn best(problem: &Problem, plain: Solution) -> Solution {
    let is_worth_more = plain.item_count() <= SMALL && plain.crossings() > 0;
    let mut nodes = if is_worth_more { tails_of_cut_edges(problem, &plain) } else { OrderedSet::default() };
    let first = improved(problem, plain);
    if nodes.is_empty() {
        return first;
    }
    nodes.extend(0..problem.nodes.len());
    let (nodes, edges) = (Vec::from_iter(nodes), Vec::from_iter(0..problem.edges.len()));
    let second = improved(problem, solve_in_order(problem, &nodes, &edges));
    let cost = |it: &Solution| (it.crossings(), it.item_count());
    if cost(&second) < cost(&first) { second } else { first }
}

fn tails_of_cut_edges(problem: &Problem, solution: &Solution) -> OrderedSet<usize> {
    let along = |node: usize| if problem.is_upright() { solution.nodes[node].y } else { solution.nodes[node].x };
    let flow = if problem.flow == Flow::Up { -1.0 } else { 1.0 };
    problem.edges.iter().filter(|edge| (along(edge.1) - along(edge.0)) * flow < 0.0).map(|edge| edge.0).collect()
}

pub(super) fn improved(problem: &Problem, solution: Solution) -> Solution {
    let starts = (WORK / solution.item_count().max(1)).min(MOST_STARTS);
    let crossings = if starts == 0 { 0 } else { solution.crossings() };
    if crossings == 0 {
        return solution;
    }
    let upright = solution.clone().transposed(!problem.is_upright());
    let mut rows = Rows::of(problem, &upright);
    rows.order = best_order(&rows, starts);
    spread::apart(&mut rows);
    let untangled = rows.placed(problem, upright).transposed(!problem.is_upright()).framed(problem);
    if untangled.crossings() < crossings { Solution { is_untangled: true, ..untangled } } else { solution }
}

fn best_order(rows: &Rows, starts: usize) -> Vec<Vec<usize>> {
    let mut order = Order { items: &rows.items, rows: rows.order.clone(), places: vec![0; rows.items.len()] };
    order.rows.iter().flat_map(|row| row.iter().enumerate()).for_each(|(place, &it)| order.places[it] = place);
    let (mut best, mut fewest) = (order.rows.clone(), order.crossings());
    for turn in 0..starts * SWEEPS {
        if fewest == 0 {
            break;
        }
        // Dagre's own order gets the first chance.
        match (turn / SWEEPS, turn % SWEEPS) {
            (0, 0) => {}
            (start, 0) => order.shuffle(start as u32),
            (start, sweep) => order.sweep((start + sweep) % 2),
        }
        order.swap_neighbours();
        let crossings = order.crossings();
        if crossings < fewest {
            (best, fewest) = (order.rows.clone(), crossings);
        }
    }
    best
}

struct Order<'a> {
    items: &'a [Item],
    rows: Vec<Vec<usize>>,
    /// Each item's position in its row.
    places: Vec<usize>,
}

impl Order<'_> {
    /// Sorts a row by swaps of neighbours in one zone, and says whether any moved.
    fn sort(&mut self, row: usize, is_wrong: &dyn Fn(&Self, usize, usize) -> bool) -> bool {
        let mut has_moved = false;
        for next in 1..self.rows[row].len() {
            for place in (0..next).rev() {
                let (left, right) = (self.rows[row][place], self.rows[row][place + 1]);
                if self.items[left].zone != self.items[right].zone || !is_wrong(self, left, right) {
                    break;
                }
                self.rows[row].swap(place, place + 1);
                self.places.swap(left, right);
                has_moved = true;
            }
        }
        has_moved
    }

    fn shuffle(&mut self, start: u32) {
        let key = |item: usize| (item as u32 + 1).wrapping_mul(start.wrapping_mul(0x9e37_79b9));
        for row in 0..self.rows.len() {
            self.sort(row, &|_, left, right| key(left) > key(right));
        }
    }

    /// Sorts each row by the mean place of its items' neighbours on one side, starting from that side.
    fn sweep(&mut self, side: usize) {
        let (mut means, count) = (vec![0.0; self.items.len()], self.rows.len());
        for row in (0..count).map(|row| if side == 0 { row } else { count - 1 - row }) {
            // An item with none stays beside the one on its left.
            let mut mean = 0.0;
            for &item in &self.rows[row] {
                let links = &self.items[item].links[side];
                if !links.is_empty() {
                    mean = links.iter().map(|&it| self.places[it]).sum::<usize>() as f32 / links.len() as f32;
                }
                means[item] = mean;
            }
            self.sort(row, &|_, left, right| means[left] > means[right]);
        }
    }

    fn swap_neighbours(&mut self) {
        let tangle = |it: &Self, left, right| it.crossed(left, right, 0) + it.crossed(left, right, 1);
        let is_wrong = |it: &Self, left, right| tangle(it, left, right) > tangle(it, right, left);
        for _ in 0..MOST_PASSES {
            if (0..self.rows.len()).filter(|&row| self.sort(row, &is_wrong)).count() == 0 {
                break;
            }
        }
    }

    /// How often two items' links to one side cross.
    fn crossed(&self, left: usize, right: usize, side: usize) -> usize {
        let (ours, theirs) = (&self.items[left].links[side], &self.items[right].links[side]);
        ours.iter().map(|&our| theirs.iter().filter(|&&their| self.places[our] > self.places[their]).count()).sum()
    }

    fn crossings(&self) -> usize {
        let with_earlier =
            |row: &[usize], at| row[..at].iter().map(|&left| self.crossed(left, row[at], 1)).sum::<usize>();
        self.rows.iter().flat_map(|row| (1..row.len()).map(move |at| with_earlier(row, at))).sum()
    }
}
