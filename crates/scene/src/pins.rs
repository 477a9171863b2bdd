//! Nodes that the user has dragged. They stay where they were put, and their arcs follow.

use crate::layout::MARGIN;
use crate::picture::Point;
use crate::{Action, Control, Cue, Picture, View};

/// How far from the corner a node may be put.
const FARTHEST: f32 = 20_000.0;
/// The room between arcs that join the same two nodes.
const APART: f32 = 34.0;

fn prefix(view: View) -> String {
    format!("{}{}.", Cue::PIN, view.name())
}

impl Action {
    pub fn pin(view: View, node: &str, at: Point) -> Self {
        Self::set(&(prefix(view) + node), format!("{:.0},{:.0}", at.x, at.y))
    }
}

fn point(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    let number = |text: &str| text.parse::<i32>().ok().map(|it| (it as f32).min(FARTHEST));
    Some(Point { x: number(x)?, y: number(y)? })
}

/// Moves the pinned nodes, and gives the button that unpins them if there are any.
pub(crate) fn apply(picture: &mut Picture, view: View, cue: &Cue) -> Option<Control> {
    let (prefix, mut moved, mut unpin) = (prefix(view), Vec::new(), Vec::new());
    for placed in &mut picture.nodes {
        let option = format!("{prefix}{}", placed.key);
        let Some(at) = cue.option(&option).and_then(point) else { continue };
        let rect = &mut placed.rect;
        let (x, y) = (at.x.max(rect.width / 2.0 + MARGIN), at.y.max(rect.height / 2.0 + MARGIN));
        moved.push((placed.key.clone(), x - rect.x, y - rect.y));
        (rect.x, rect.y) = (x, y);
        picture.width = picture.width.max(x + rect.width / 2.0 + MARGIN);
        picture.height = picture.height.max(y + rect.height / 2.0 + MARGIN);
        unpin.push(Action::clear(&option));
    }
    let rect = |key: &String| {
        picture.nodes.iter().find(|placed| placed.key == *key).map(|placed| placed.rect).unwrap_or_default()
    };
    let pairs: Vec<[String; 2]> = picture
        .edges
        .iter()
        .map(|it| [it.edge.from.clone().min(it.edge.to.clone()), it.edge.from.clone().max(it.edge.to.clone())])
        .collect();
    for (at, route) in picture.edges.iter_mut().enumerate() {
        let Some(&(_, dx, dy)) = moved.iter().find(|(key, ..)| pairs[at].contains(key)) else { continue };
        if route.edge.from == route.edge.to {
            route.points.iter_mut().for_each(|it| (it.x, it.y) = (it.x + dx, it.y + dy));
            route.label.iter_mut().for_each(|it| (it.x, it.y) = (it.x + dx, it.y + dy));
            continue;
        }
        let (one, other) = (rect(&pairs[at][0]), rect(&pairs[at][1]));
        let alike = |all: &[[String; 2]]| all.iter().filter(|pair| **pair == pairs[at]).count() as f32;
        let aside = (alike(&pairs[..at]) - (alike(&pairs) - 1.0) / 2.0) * APART
            / (other.x - one.x).hypot(other.y - one.y).max(1.0);
        let middle = Point {
            x: (one.x + other.x) / 2.0 + (other.y - one.y) * aside * 2.0,
            y: (one.y + other.y) / 2.0 - (other.x - one.x) * aside,
        };
        route.points = vec![rect(&route.edge.from).exit(middle), middle, rect(&route.edge.to).exit(middle)];
        route.label.iter_mut().for_each(|it| (it.x, it.y) = (middle.x, middle.y));
    }
    (!unpin.is_empty()).then(|| Control::Button { label: "Unpin nodes".to_owned(), action: Action::All(unpin) })
}
