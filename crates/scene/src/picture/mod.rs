//! A laid-out picture, and its renderings.

mod dot;
mod draw;
pub(crate) mod legend;
mod svg;
mod words;

use serde::{Deserialize, Serialize};

pub use self::legend::{Key, Sample};
pub use self::svg::Element;
use crate::diagram::{Edge, Node};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

/// A rectangle, by its centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn left(self) -> f32 {
        self.x - self.width / 2.0
    }

    pub fn top(self) -> f32 {
        self.y - self.height / 2.0
    }

    /// The top left and the bottom right.
    pub fn corners(self) -> [Point; 2] {
        [Point { x: self.left(), y: self.top() }, Point { x: self.left() + self.width, y: self.top() + self.height }]
    }

    /// Where the line from the middle towards `point` leaves it.
    pub(crate) fn exit(self, point: Point) -> Point {
        let (dx, dy) = (point.x - self.x, point.y - self.y);
        let share = (self.width / 2.0 / dx.abs()).min(self.height / 2.0 / dy.abs()).min(1.0);
        Point { x: self.x + dx * share, y: self.y + dy * share }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let grow = |(low, high): (Point, Point), it: Point| {
            (Point { x: low.x.min(it.x), y: low.y.min(it.y) }, Point { x: high.x.max(it.x), y: high.y.max(it.y) })
        };
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), grow);
        Self { x: (low.x + high.x) / 2.0, y: (low.y + high.y) / 2.0, width: high.x - low.x, height: high.y - low.y }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placed {
    pub key: String,
    pub node: Node,
    pub rect: Rect,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub key: String,
    pub edge: Edge,
    pub points: Vec<Point>,
    pub label: Option<Rect>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub title: String,
    pub rect: Rect,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    pub width: f32,
    pub height: f32,
    pub nodes: Vec<Placed>,
    pub edges: Vec<Route>,
    pub frames: Vec<Frame>,
    pub note: Option<String>,
    pub legend: Vec<Key>,
}
