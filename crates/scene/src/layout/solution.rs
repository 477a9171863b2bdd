//! Where a layout puts everything.

use super::{MARGIN, Problem, TITLE_ROOM};
use crate::picture::{Point, Rect};

#[derive(Clone, Default)]
pub(super) struct Solution {
    pub nodes: Vec<Rect>,
    pub edges: Vec<(Vec<Point>, Option<Rect>)>,
    pub groups: Vec<Rect>,
    pub size: (f32, f32),
    pub is_turned: bool,
    /// The order in which dagre was given the nodes and the edges, unless it was their own.
    pub order: Option<[Vec<usize>; 2]>,
    /// Whether dagre's rows were sorted again.
    pub is_untangled: bool,
}

impl Solution {
    fn rects(&mut self) -> impl Iterator<Item = &mut Rect> {
        self.nodes.iter_mut().chain(&mut self.groups).chain(self.edges.iter_mut().flat_map(|(_, label)| label))
    }

    /// Moves every point, and the middle of every box.
    pub(super) fn moved(mut self, change: &dyn Fn(f32, f32) -> (f32, f32)) -> Self {
        self.rects().for_each(|it| (it.x, it.y) = change(it.x, it.y));
        self.edges.iter_mut().flat_map(|(points, _)| points).for_each(|it| (it.x, it.y) = change(it.x, it.y));
        self
    }

    /// With across and down exchanged, if wanted.
    pub(super) fn transposed(mut self, is_wanted: bool) -> Self {
        if !is_wanted {
            return self;
        }
        self.rects().for_each(|it| (it.width, it.height) = (it.height, it.width));
        self.moved(&|x, y| (y, x))
    }

    /// With a frame around each group and its labels, and a margin around it all.
    pub(super) fn framed(mut self, problem: &Problem) -> Self {
        let frame = |members: &Vec<usize>| {
            let within = problem
                .edges
                .iter()
                .zip(&self.edges)
                .filter(|(edge, _)| members.contains(&edge.0) && members.contains(&edge.1));
            let boxes = members.iter().map(|&member| self.nodes[member]).chain(within.filter_map(|(_, route)| route.1));
            let inner = Rect::around(boxes.flat_map(Rect::corners));
            Rect {
                x: inner.x,
                y: inner.y - TITLE_ROOM / 2.0,
                width: inner.width + 16.0,
                height: inner.height + 16.0 + TITLE_ROOM,
            }
        };
        self.groups = problem.groups.iter().map(frame).collect();
        // Measured here, since dagre's own size leaves out loops and routes that run outside the nodes.
        let corners: Vec<Point> = self.rects().flat_map(|rect| rect.corners()).collect();
        let all = Rect::around(corners.iter().chain(self.edges.iter().flat_map(|(points, _)| points)).copied());
        self.size = ((all.width + 2.0 * MARGIN).ceil(), (all.height + 2.0 * MARGIN).ceil());
        let (dx, dy) = (MARGIN - all.left(), MARGIN - all.top());
        self.moved(&|x, y| ((x + dx).round(), (y + dy).round()))
    }

    /// How many nodes and bends it has, which is what work on it costs.
    pub(super) fn item_count(&self) -> usize {
        self.nodes.len() + self.edges.iter().map(|(points, _)| points.len()).sum::<usize>()
    }

    pub(super) fn crossings(&self) -> usize {
        let side = |line: &[Point], it: Point| {
            (line[1].x - line[0].x) * (it.y - line[0].y) - (line[1].y - line[0].y) * (it.x - line[0].x)
        };
        let parts = |line: &[Point], other: &[Point]| side(line, other[0]) * side(line, other[1]) < 0.0;
        let lines: Vec<&[Point]> = self.edges.iter().flat_map(|(points, _)| points.windows(2)).collect();
        let pairs = lines.iter().enumerate().flat_map(|(at, line)| lines[..at].iter().map(move |other| (line, other)));
        pairs.filter(|(line, other)| parts(line, other) && parts(other, line)).count()
    }
}
