//! What the pointers on a picture do: one pans it or drags a node, and two zoom it.

use semnet_scene::picture::Point;

use super::camera::{Camera, Pair};

/// How far a pointer moves before it is dragging and not clicking.
const SLACK: f64 = 4.0;

#[derive(Default)]
pub struct Grip {
    /// The pointers that are down, and where each last was.
    pointers: Vec<(i32, Pair)>,
    is_dragging: bool,
    /// The node that is held, and where it has been dragged to.
    pub node: Option<(String, Point)>,
    fitted: Option<Camera>,
    /// Unset until the user moves the picture.
    moved: Option<Camera>,
}

impl Grip {
    pub fn camera(&mut self, fitted: Camera) -> Camera {
        self.fitted = Some(fitted);
        self.moved.unwrap_or(fitted)
    }

    pub fn change(&mut self, change: impl FnOnce(Camera) -> Camera) {
        self.moved = self.moved.or(self.fitted).map(change);
    }

    /// Not while a node is dragged: that changes the picture's size, and the node would slip from under the pointer.
    pub fn refit(&mut self) {
        self.moved = self.moved.filter(|_| self.is_dragging && self.node.is_some());
    }

    pub fn press(&mut self, pointer: i32, is_first: bool, at: Pair, node: Option<(String, Point)>) {
        self.pointers.retain(|_| !is_first);
        self.pointers.push((pointer, at));
        (self.is_dragging, self.node) = (false, node.filter(|_| is_first));
    }

    pub fn release(&mut self, pointer: i32) {
        self.pointers.retain(|&(id, _)| id != pointer);
        self.node = None;
    }

    /// Says whether anything moved.
    pub fn follow(&mut self, pointer: i32, to: Pair) -> bool {
        let Some(at) = self.pointers.iter().position(|&(id, _)| id == pointer) else { return false };
        let from = self.pointers[at].1;
        let by = (to.0 - from.0, to.1 - from.1);
        self.is_dragging |= by.0.hypot(by.1) > SLACK;
        if !self.is_dragging {
            return false;
        }
        self.pointers[at].1 = to;
        self.moved = self.moved.or(self.fitted);
        let scale = self.moved.map_or(1.0, |camera| camera.scale);
        match (self.pointers.iter().copied().find(|&(id, _)| id != pointer), &mut self.node) {
            (Some((_, anchor)), _) => self.change(|camera| camera.pinch(anchor, from, to)),
            (None, Some((_, node))) => {
                (node.x, node.y) = (node.x + (by.0 / scale) as f32, node.y + (by.1 / scale) as f32)
            }
            (None, None) => self.change(|camera| camera.pan(by)),
        }
        true
    }
}
