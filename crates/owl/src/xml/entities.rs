//! The entities of a DOCTYPE, expanded within a bound.

use rustc_hash::FxHashMap;
use semnet_formats::MAX_TEXT_BYTES;

use crate::text::CURLY_QUOTES;

/// Entities may add this many times the size of the file, and a mebibyte more.
const MAX_GROWTH: usize = 10;
/// How many entities deep one may be defined by another.
const MAX_DEPTH: usize = 16;

pub(super) struct Entities<'t> {
    /// An external entity has no text.
    declared: FxHashMap<&'t str, Option<&'t str>>,
    /// How many more bytes they may add.
    room: usize,
}

/// The length of the comment, quotation or single character at the start of `rest`.
fn piece_length(rest: &str) -> usize {
    let through =
        |start: usize, closer: &str| rest[start..].find(closer).map_or(rest.len(), |at| start + at + closer.len());
    match rest.chars().next() {
        _ if rest.starts_with("<!--") => through(4, "-->"),
        Some('"' | '\'') => through(1, &rest[..1]),
        first => first.map_or(0, char::len_utf8),
    }
}

/// The content of the quotation at the start of `text`.
fn quotation(text: &str) -> Option<&str> {
    match text.chars().next()? {
        mark @ ('"' | '\'') => text[1..].split(mark).next(),
        _ => text.strip_prefix(CURLY_QUOTES)?.split(['“', '”', '"', '<']).next(),
    }
}

impl<'t> Entities<'t> {
    pub(super) fn new(file_size: usize) -> Self {
        let room = (file_size.saturating_mul(MAX_GROWTH) + (1 << 20)).min(MAX_TEXT_BYTES.saturating_sub(file_size));
        Self { declared: FxHashMap::default(), room }
    }

    /// Reads the `<!DOCTYPE …>` at the start of `text`, and gives its length.
    pub(super) fn read_doctype(&mut self, text: &'t str, external: &mut Vec<String>) -> usize {
        let (mut at, mut open) = (0, 0_usize);
        while at < text.len() {
            let piece = &text[at..at + piece_length(&text[at..])];
            if let Some(declaration) = text[at..].strip_prefix("<!ENTITY") {
                self.declare(declaration, external);
            }
            at += piece.len();
            match piece {
                "<" => open += 1,
                ">" if open == 1 => break,
                ">" => open -= 1,
                _ => {}
            }
        }
        at
    }

    fn declare(&mut self, declaration: &'t str, external: &mut Vec<String>) {
        let declaration = declaration.trim_start_matches(|c: char| c.is_whitespace() || c == '%');
        let (name, rest) = declaration.split_at(declaration.find(|c: char| c.is_whitespace() || c == '<').unwrap_or(0));
        let text = quotation(rest.trim_start());
        if text.is_none() {
            let place: String = rest.trim_start().chars().take_while(|&c| c != '>' && c != '<').take(200).collect();
            external.push(format!("{name} ({})", place.trim_end()));
        }
        self.declared.entry(name).or_insert(text);
    }

    pub(super) fn is_external(&self, reference: &str) -> bool {
        let name = reference.strip_prefix('&').and_then(|it| it.strip_suffix(';'));
        name.is_some_and(|name| self.declared.get(name) == Some(&None))
    }

    /// Appends `text` with the declared entities replaced. An external one stays as its own name.
    pub(super) fn expand(&mut self, text: &str, depth: usize, into: &mut String) -> Result<(), String> {
        let mut parts = text.split('&');
        into.extend(parts.next());
        for part in parts {
            let (name, after) = part.split_once(';').unwrap_or_default();
            match self.declared.get(name).copied().filter(|_| !name.is_empty()) {
                None => into.extend(["&", part]),
                Some(None) => into.extend(["&amp;", part]),
                Some(Some(_)) if depth == MAX_DEPTH => {
                    return Err(format!("XML entities here go over the limit of {MAX_DEPTH} inside one another"));
                }
                Some(Some(value)) => {
                    let over = || format!("XML entities here expand over the limit of {MAX_GROWTH} times the file");
                    self.room = self.room.checked_sub(value.len()).ok_or_else(over)?;
                    // On one line, so that later lines keep their numbers.
                    let mut value = value.replace(['\n', '\r'], " ");
                    if !value.contains('<') {
                        value = value.replace('"', "&quot;").replace('\'', "&apos;");
                    }
                    self.expand(&value, depth + 1, into)?;
                    into.push_str(after);
                }
            }
        }
        Ok(())
    }
}
