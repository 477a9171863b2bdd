//! A layered solution as rows of items, which are its nodes and the bends of its edges. Rows run across the flow.

use super::{Problem, Solution};
use crate::picture::{Point, Rect};

/// The room kept on each side of a bend or a label.
const BEND_ROOM: f32 = 11.0;

pub(super) struct Item {
    pub at: Point,
    /// How much of the row it takes, to the left and to the right.
    pub reach: [f32; 2],
    /// The part of the row that it must stay in: inside its frame, or between two frames.
    pub zone: [f32; 2],
    /// Its neighbours in the row before and in the row after.
    pub links: [Vec<usize>; 2],
    pub is_bend: bool,
}

pub(super) struct Rows {
    /// The nodes, and then the bends of each edge.
    pub items: Vec<Item>,
    /// The items of each row, from the left.
    pub order: Vec<Vec<usize>>,
}

fn bends(points: &[Point]) -> &[Point] {
    points.get(1..points.len().saturating_sub(1)).unwrap_or_default()
}

fn zone_at(at: Point, frames: &[Rect]) -> [f32; 2] {
    let beside = frames.iter().filter(|frame| (at.y - frame.y).abs() < frame.height / 2.0);
    beside.fold([f32::MIN, f32::MAX], |[low, high], frame| {
        let (left, right) = (frame.left() - BEND_ROOM, frame.left() + frame.width + BEND_ROOM);
        if at.x < left {
            [low, high.min(left)]
        } else if at.x > right {
            [low.max(right), high]
        } else {
            [low.max(left), high.min(right)]
        }
    })
}

impl Rows {
    /// The solution must flow up or down.
    pub(super) fn of(problem: &Problem, solution: &Solution) -> Self {
        let item = |at, reach: f32, is_bend| Item {
            at,
            reach: [reach; 2],
            zone: zone_at(at, &solution.groups),
            links: Default::default(),
            is_bend,
        };
        let node_room = problem.node_gap() / 2.0;
        let node = |rect: &Rect| item(Point { x: rect.x, y: rect.y }, rect.width / 2.0 + node_room, false);
        let mut items: Vec<Item> = solution.nodes.iter().map(node).collect();
        for (&(from, to, _), (points, label)) in problem.edges.iter().zip(&solution.edges) {
            if from == to {
                // A loop goes with its node.
                let node = &mut items[from];
                for it in points.iter().copied().chain(label.iter().flat_map(|label| label.corners())) {
                    let reach = &mut node.reach[usize::from(it.x > node.at.x)];
                    *reach = reach.max((it.x - node.at.x).abs() + BEND_ROOM);
                }
                continue;
            }
            let first = items.len();
            for &at in bends(points) {
                let width = label.filter(|label| label.y == at.y).map_or(0.0, |label| label.width);
                items.push(item(at, width / 2.0 + BEND_ROOM, true));
            }
            let mut last = from;
            for next in (first..items.len()).chain([to]) {
                let side = usize::from(items[next].at.y > items[last].at.y);
                items[last].links[side].push(next);
                items[next].links[1 - side].push(last);
                last = next;
            }
        }
        let mut all: Vec<usize> = (0..items.len()).collect();
        all.sort_by_key(|&it| (items[it].at.y as i32, items[it].at.x as i32));
        let order = all.chunk_by(|&one, &other| items[one].at.y == items[other].at.y).map(<[_]>::to_vec).collect();
        Self { items, order }
    }

    /// The solution that they were read from, with each item where it is now.
    pub(super) fn placed(&self, problem: &Problem, mut solution: Solution) -> Solution {
        let mut places = self.items[solution.nodes.len()..].iter().map(|item| item.at);
        let moved = |node: usize| Rect { x: self.items[node].at.x, ..solution.nodes[node] };
        for (&(from, to, _), (points, label)) in problem.edges.iter().zip(&mut solution.edges) {
            if from == to {
                let by = moved(from).x - solution.nodes[from].x;
                points.iter_mut().for_each(|it| it.x += by);
                label.iter_mut().for_each(|it| it.x += by);
                continue;
            }
            let bends: Vec<Point> = places.by_ref().take(bends(points).len()).collect();
            let (Some(&first), Some(&last)) = (bends.first(), bends.last()) else { continue };
            if let Some(label) = label {
                label.x = bends.iter().find(|it| it.y == label.y).map_or(label.x, |it| it.x);
            }
            *points = [&[moved(from).exit(first)], &bends[..], &[moved(to).exit(last)]].concat();
        }
        solution.nodes = (0..solution.nodes.len()).map(moved).collect();
        solution
    }
}
