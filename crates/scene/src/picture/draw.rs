//! Shapes, arrows and labels as SVG elements.

use super::{Element, Frame, Key, Picture, Placed, Point, Rect, Route, Sample};
use crate::diagram::{Arrow, Edge, Emphasis, Face, Node, Shape, Stroke};
use crate::layout::{TITLE_ROOM, height_of};

const ARROW_LENGTH: f32 = 9.0;

fn class(of: impl std::fmt::Debug) -> String {
    format!("{of:?}").to_ascii_lowercase()
}

fn polygon(points: &[(f32, f32)]) -> String {
    format!("M{}Z", points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect::<Vec<_>>().join("L"))
}

fn rounded(w: f32, h: f32, r: f32) -> String {
    let (x, y) = (w - r, h - r);
    let corner = |x: f32, y: f32| format!("A{r} {r} 0 0 1 {x} {y}");
    format!("M{} {}H{x}{}V{y}{}H{}{}V{}{}Z", -x, -h, corner(w, -y), corner(x, h), -x, corner(-w, y), -y, corner(-x, -h))
}

/// A shape's outline about the origin.
fn outline(shape: Shape, width: f32, height: f32) -> String {
    let (w, h) = (width / 2.0, height / 2.0);
    let cut = h.min(13.0);
    match shape {
        Shape::Type | Shape::Chain => rounded(w, h, 1.0),
        Shape::Statement => rounded(w, h, 4.0),
        Shape::Infer => rounded(w, h, h.min(10.0) * 0.8),
        Shape::Individual | Shape::Variable | Shape::Query => rounded(w, h, h.min(18.0).min(w)),
        Shape::Relation | Shape::Switch => {
            polygon(&[(-w, 0.0), (cut - w, -h), (w - cut, -h), (w, 0.0), (w - cut, h), (cut - w, h)])
        }
        Shape::Instance => polygon(&[(cut - w, -h), (w, -h), (w - cut, h), (-w, h)]),
        Shape::Filter => polygon(&[(cut - w, -h), (w - cut, -h), (w, h), (-w, h)]),
        Shape::Value => polygon(&[(-w, -h), (w - cut * 0.7, -h), (w, cut * 0.7 - h), (w, h), (-w, h)]),
        Shape::Set => rounded(w, h, 6.0) + &rounded(w - 3.0, h - 3.0, 3.5),
        Shape::Rule => rounded(w, h, 1.0) + &format!("M{} {}V{h}M{} {}V{h}", 4.0 - w, -h, w - 4.0, -h),
    }
}

fn strike(width: f32) -> Element {
    Element::new("path", "strike").with("d", format!("M{} 0H{}", -width / 2.0, width / 2.0))
}

fn badge((text, action): &(String, Option<crate::Action>), rect: Rect) -> Element {
    let width = (Face::Detail.width(text) + 8.0).max(20.0);
    let parts = [
        Element::new("path", "").with("d", rounded(width / 2.0, 10.0, 10.0)),
        Element::new("text", "line detail").text(text),
    ];
    let at = format!("translate({} 0)", rect.width / 2.0);
    Element { action: action.clone(), ..Element::new("g", "badge").with("transform", at).holding(parts) }
}

fn node(Placed { key, node, rect }: &Placed) -> Element {
    let mut y = -height_of(&node.lines) / 2.0;
    let lines = node.lines.iter().map(|line| {
        y += line.face.height();
        let classes = format!("line {} {}", class(line.face), class(line.emphasis));
        Element::new("text", classes).with("y", y - line.face.height() / 2.0).text(&line.text)
    });
    let shape = Element::new("path", "outline").with("d", outline(node.shape, rect.width, rect.height));
    let body = Element::new("g", "body").holding([Element::new("title", "").text(&node.title), shape]);
    let name_at = node.lines.iter().position(|line| line.face == Face::Main).unwrap_or(0);
    let name_y = height_of(&node.lines[..name_at]) + (Face::Main.height() - height_of(&node.lines)) / 2.0;
    let struck = || strike(rect.width - 12.0).with("transform", format!("translate(0 {name_y})"));
    let body = body.holding(lines).holding((node.stroke == Stroke::Blocked).then(struck));
    let is_shown = node.emphasis != Emphasis::Hidden;
    let body = Element { action: node.action.clone().filter(|_| is_shown), ..body };

    let selected = if node.is_selected { " selected" } else { "" };
    let classes = format!("node {} {} {}{selected}", class(node.shape), class(node.stroke), class(node.emphasis));
    let whole = Element::new("g", classes).with("transform", format!("translate({} {})", rect.x, rect.y));
    let whole = whole.with("data-key", key);
    Element {
        key: Some(format!("node {key}")),
        ..whole.holding([body]).holding(node.badge.iter().filter(|it| !it.0.is_empty()).map(|it| badge(it, *rect)))
    }
}

fn between(a: Point, b: Point, share: f32) -> Point {
    Point { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share }
}

/// A smooth line from the first point to the last, which rounds the corners at those between.
fn curve(points: &[Point]) -> String {
    let at = |point: Point| format!("{:.1} {:.1}", point.x, point.y);
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    let reach = |from: Point, to: Point| (28.0 / (to.x - from.x).hypot(to.y - from.y).max(1.0)).min(0.5);
    let corners = points.windows(3).map(|it| {
        let (before, after) = (between(it[1], it[0], reach(it[1], it[0])), between(it[1], it[2], reach(it[1], it[2])));
        format!("L{}Q{} {}", at(before), at(it[1]), at(after))
    });
    format!("M{}{}L{}", at(first), corners.collect::<String>(), at(last))
}

/// Draws the head at the end of `points`, and shortens the line so that it does not show through the tip.
fn arrowhead(points: &mut [Point]) -> Option<Element> {
    let (tip, rest) = points.split_last_mut()?;
    let from = *rest.iter().rfind(|point| (point.x - tip.x).hypot(point.y - tip.y) > 1.0)?;
    let length = (tip.x - from.x).hypot(tip.y - from.y);
    let base = between(*tip, from, ARROW_LENGTH / length);
    let (dx, dy) = ((tip.y - base.y) * 0.45, (base.x - tip.x) * 0.45);
    let head = polygon(&[(tip.x, tip.y), (base.x + dx, base.y + dy), (base.x - dx, base.y - dy)]);
    *tip = between(*tip, from, (ARROW_LENGTH * 0.8 / length).min(0.9));
    Some(Element::new("path", "head").with("d", head))
}

fn edge_class(edge: &Edge) -> String {
    format!("edge {} {}", class(edge.stroke), class(edge.emphasis))
}

fn edge(Route { key, edge, points, label }: &Route) -> Element {
    let mut points = points.clone();
    if edge.arrow == Arrow::Backward {
        points.reverse();
    }
    let middle = points.len().checked_sub(1).map(|last| between(points[last / 2], points[last.div_ceil(2)], 0.5));
    let head = if edge.arrow == Arrow::None { None } else { arrowhead(&mut points) };
    let line = curve(&points);
    let cross = middle.filter(|_| edge.stroke == Stroke::Blocked && label.is_none());
    let cross = cross.map(|it| {
        Element::new("path", "strike").with("d", format!("M{} {}l10 10m0 -10l-10 10", it.x - 5.0, it.y - 5.0))
    });
    let message = edge.carries.then(|| Element::new("path", "message").with("d", &line).with("pathLength", 100));
    let parts = [Element::new("title", "").text(&edge.title), Element::new("path", "wire").with("d", line)];
    let whole = Element::new("g", edge_class(edge)).holding(parts).holding(head).holding(cross).holding(message);
    Element { key: Some(format!("edge {key}")), ..whole }
}

/// Labels are drawn after all the lines, so that no line crosses one.
fn edge_label(Route { key, edge, label, .. }: &Route) -> Option<Element> {
    let rect = (*label)?;
    let parts = [
        Element::new("title", "").text(&edge.title),
        Element::new("path", "paper").with("d", rounded(rect.width / 2.0, rect.height / 2.0, 3.0)),
        Element::new("text", "line detail").text(&edge.label),
    ];
    let whole = Element::new("g", edge_class(edge)).with("transform", format!("translate({} {})", rect.x, rect.y));
    let whole = whole.holding(parts).holding((edge.stroke == Stroke::Blocked).then(|| strike(rect.width)));
    Some(Element {
        key: Some(format!("label {key}")),
        action: edge.action.clone().filter(|_| edge.emphasis != Emphasis::Hidden),
        ..whole
    })
}

fn frame((at, Frame { title, rect }): (usize, &Frame)) -> Element {
    let title = semnet_syntax::print::shortened(title, (rect.width / Face::Detail.width("m")) as usize);
    let parts = [
        Element::new("path", "").with("d", rounded(rect.width / 2.0, rect.height / 2.0, 8.0)),
        Element::new("text", "line heading").with("y", (TITLE_ROOM - rect.height) / 2.0 + 3.0).text(&title),
    ];
    let whole = Element::new("g", "frame").with("transform", format!("translate({} {})", rect.x, rect.y));
    Element { key: Some(format!("frame {at}")), ..whole.holding(parts) }
}

impl Picture {
    pub fn element(&self) -> Element {
        let whole = Element::new("g", "")
            .holding(self.frames.iter().enumerate().map(frame))
            .holding(self.edges.iter().map(edge));
        whole.holding(self.edges.iter().filter_map(edge_label)).holding(self.nodes.iter().map(node))
    }
}

impl Key {
    /// A small `svg` with the sign.
    pub fn element(&self) -> Element {
        let sign = match self.sample {
            Sample::Shape(shape) => {
                let rect = Rect { x: 15.0, y: 9.0, width: 27.0, height: 14.0 };
                node(&Placed { key: String::new(), node: Node::with_lines(shape, Vec::new()), rect })
            }
            Sample::Stroke(stroke) => {
                let points = vec![Point { x: 1.0, y: 9.0 }, Point { x: 29.0, y: 9.0 }];
                edge(&Route {
                    key: String::new(),
                    edge: Edge { stroke, arrow: Arrow::None, ..Edge::default() },
                    points,
                    label: None,
                })
            }
        };
        Element::new("svg", "picture").with("viewBox", "0 0 30 18").with("aria-hidden", true).holding([sign])
    }
}
