//! A first pass over Turtle, functional and Manchester syntax: undoes what word processors do, and checks the limits.

use std::num::IntErrorKind;

use semnet_formats::ontology::MAX_IRI_BYTES;
use semnet_formats::{Format, Message};
use semnet_syntax::MAX_NESTING;
pub(crate) use semnet_syntax::lexer::is_space;

use crate::{too_deep, too_long};

pub(crate) const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// The text with plain spaces, line ends and quotes between its tokens. Lines keep their numbers.
pub(crate) fn prepare(source: &str, format: Format) -> Result<String, Message> {
    let (mut ready, mut rest) = (String::with_capacity(source.len()), source);
    let mut depth = Depth::default();
    while let Some(first) = rest.chars().next() {
        let refusal = |text| Message::at(source, source.len() - rest.len(), text);
        let token = &rest[..token_length(rest, first, format)];
        check(token, depth.after(token, format), format).map_err(refusal)?;
        match first {
            '\r' if !rest.starts_with("\r\n") => ready.push('\n'),
            _ if is_space(first) && !first.is_ascii() => ready.push(' '),
            _ if CURLY_QUOTES.contains(&first) => ready += &token.replace(CURLY_QUOTES, "\""),
            // What Protégé reads or writes, and horned-owl does not.
            _ if format == Format::Manchester && matches!(token, "integer" | "decimal" | "float" | "string") => {
                ready.extend(["xsd:", token])
            }
            _ if token == "that" && format == Format::Manchester => ready += "and ",
            _ if token == "some" && format == Format::Manchester && is_self(&rest[token.len()..]) => ready += "    ",
            '<' if format != Format::Turtle && is_relative(token, rest) => ready.extend(["<file:///", &token[1..]]),
            _ => ready += token,
        }
        rest = &rest[token.len()..];
    }
    Ok(ready)
}

fn check(token: &str, depth: usize, format: Format) -> Result<(), String> {
    match format {
        _ if token.starts_with('<') && token.len() > MAX_IRI_BYTES => Err(too_long()),
        _ if depth > MAX_NESTING => Err(too_deep()),
        // horned-owl's grammar has these two, and then it panics.
        Format::Functional if token.parse::<u32>().is_err_and(|it| *it.kind() == IntErrorKind::PosOverflow) => {
            Err(format!("this cardinality is over the limit of {}", u32::MAX))
        }
        Format::Functional if matches!(token, "DescriptionGraph" | "DescriptionGraphRule") => {
            Err("description graphs are not part of OWL 2".to_owned())
        }
        _ => Ok(()),
    }
}

fn is_self(text: &str) -> bool {
    text.trim_start().strip_prefix("Self").is_some_and(|after| !after.starts_with(is_in_name))
}

fn is_relative(iri: &str, rest: &str) -> bool {
    !iri.contains(':') && rest[iri.len()..].starts_with('>')
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | ':' | '.')
}

fn token_length(rest: &str, first: char, format: Format) -> usize {
    let until = |ends: &dyn Fn(char) -> bool| rest.find(ends).unwrap_or(rest.len()).max(first.len_utf8());
    let is_turtle = format == Format::Turtle;
    match first {
        // horned-owl parses what follows this comment, on its own line too.
        '#' if format == Format::Manchester && rest.starts_with("# General axioms") => 1,
        '#' => until(&|c| c == '\n' || c == '\r'),
        '"' | '\'' if is_turtle && rest[1..].starts_with(&first.to_string().repeat(2)) => {
            string_length(rest, 3, &[&rest[..3]])
        }
        '"' => string_length(rest, 1, &["\""]),
        '\'' if is_turtle => string_length(rest, 1, &["'"]),
        '“' | '”' | '„' => string_length(rest, first.len_utf8(), &["”", "“", "\""]),
        // In Manchester syntax `<` is also a facet, as in `xsd:integer[<5]`.
        '<' if is_turtle || rest[1..].starts_with(|c: char| c.is_alphabetic() || c == '#') => {
            until(&|c| matches!(c, '>' | '\n' | '\r'))
        }
        '\\' => rest.chars().take(2).map(char::len_utf8).sum(),
        _ => until(&|c| !is_in_name(c)),
    }
}

fn string_length(rest: &str, opener: usize, closers: &[&str]) -> usize {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip_while(|&(at, _)| at < opener) {
        if let Some(closer) = closers.iter().find(|closer| !escaped && rest[at..].starts_with(**closer)) {
            return at + closer.len();
        }
        escaped = !escaped && c == '\\';
    }
    rest.len()
}

/// How deep a recursive parser would be.
#[derive(Default)]
struct Depth {
    /// The depth outside each open bracket.
    outer: Vec<usize>,
    now: usize,
    /// How many `Annotations:` this Manchester clause has had. Each may be inside the one before.
    annotations: usize,
}

impl Depth {
    fn after(&mut self, token: &str, format: Format) -> usize {
        let inside_bracket = self.outer.last().map_or(0, |outer| outer + 1);
        let is = |words: &[&str]| format == Format::Manchester && words.iter().any(|it| it.eq_ignore_ascii_case(token));
        match token {
            "(" | "[" | "{" => {
                self.outer.push(self.now);
                self.now += 1;
            }
            ")" | "]" | "}" => self.now = self.outer.pop().unwrap_or(0),
            _ if format != Format::Manchester => {}
            // Manchester syntax also nests with no brackets, as in `r some r some …`.
            _ if is(&["some", "only", "min", "max", "exactly"]) => self.now += 1,
            _ if token == "," || is(&["and", "or", "that"]) => self.now = inside_bracket,
            _ => match token.to_ascii_lowercase().matches("annotations:").count() {
                0 if token.ends_with(':') => (self.now, self.annotations) = (inside_bracket, 0),
                count => self.annotations += count,
            },
        }
        self.now.max(self.annotations)
    }
}
