//! An SVG tree that the page turns into live elements and an export turns into text, so that both draw the same.

use std::fmt::{self, Write};

use super::Picture;
use crate::Action;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Element {
    pub tag: &'static str,
    /// What keeps the element the same one from step to step.
    pub key: Option<String>,
    pub attributes: Vec<(&'static str, String)>,
    pub text: Option<String>,
    pub children: Vec<Element>,
    pub action: Option<Action>,
}

impl Element {
    pub(super) fn new(tag: &'static str, class: impl Into<String>) -> Self {
        Self { tag, attributes: vec![("class", class.into())], ..Self::default() }
    }

    pub(super) fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub(super) fn text(self, text: &str) -> Self {
        Self { text: Some(text.to_owned()), ..self }
    }

    pub(super) fn holding(mut self, children: impl IntoIterator<Item = Element>) -> Self {
        self.children.extend(children);
        self
    }
}

fn write_escaped(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    text.chars().try_for_each(|c| match c {
        '&' => f.write_str("&amp;"),
        '<' => f.write_str("&lt;"),
        '>' => f.write_str("&gt;"),
        '"' => f.write_str("&quot;"),
        // XML has no way to write these.
        '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
            f.write_char(char::REPLACEMENT_CHARACTER)
        }
        _ => f.write_char(c),
    })
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.tag)?;
        for (name, value) in self.attributes.iter().filter(|(_, value)| !value.is_empty()) {
            write!(f, " {name}=\"")?;
            write_escaped(value, f)?;
            f.write_char('"')?;
        }
        f.write_char('>')?;
        write_escaped(self.text.as_deref().unwrap_or_default(), f)?;
        self.children.iter().try_for_each(|child| child.fmt(f))?;
        write!(f, "</{}>", self.tag)
    }
}

impl Picture {
    /// The style sheet of every picture. Its colours are light ones unless the page sets others.
    pub const STYLE: &str = include_str!("picture.css");

    /// The picture as a document that stands alone, with its note below it.
    pub fn to_svg(&self) -> String {
        let note = self.note.as_deref().unwrap_or_default();
        let width = self.width.max(crate::diagram::Face::Detail.width(note) + 32.0).ceil();
        let height = self.height + if note.is_empty() { 0.0 } else { 28.0 };
        let paper = Element::new("rect", "paper").with("width", width).with("height", height);
        let note = Element::new("text", "line detail").with("x", width / 2.0).with("y", height - 16.0).text(note);
        let document = Element::new("svg", "picture still")
            .with("xmlns", "http://www.w3.org/2000/svg")
            .with("viewBox", format!("0 0 {width} {height}"))
            .with("width", width)
            .with("height", height);
        format!("{}\n", document.holding([Element::new("style", "").text(Self::STYLE), paper, self.element(), note]))
    }
}
