//! What is said about a file that is not yet KB text.

use serde::{Deserialize, Serialize};

/// Libraries quote the input in their errors, and a line of input may be megabytes long.
const MAX_CHARACTERS: usize = 400;

/// One sentence about one place in a file. Lines and columns count from 1, in characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{line}:{column}: {text}")]
pub struct Message {
    pub line: usize,
    pub column: usize,
    pub text: String,
}

impl Message {
    pub fn new(line: usize, column: usize, text: impl AsRef<str>) -> Self {
        let mut characters = text.as_ref().chars().map(|c| if c.is_control() { ' ' } else { c });
        let mut text: String = characters.by_ref().take(MAX_CHARACTERS).collect();
        text.extend(characters.next().map(|_| '…'));
        Self { line, column, text }
    }

    /// About the file as a whole.
    pub fn whole(text: impl AsRef<str>) -> Self {
        Self::new(1, 1, text)
    }

    /// About the byte of `source` at `offset`.
    pub fn at(source: &str, offset: usize, text: impl AsRef<str>) -> Self {
        let end = (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0);
        let (line, last) = (1..).zip(lines(&source[..end])).last().unwrap_or_default();
        Self::new(line, last.chars().count() + 1, text)
    }
}

/// The lines of `text`, whether they end in LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let (line, after) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
        rest = after.strip_prefix("\r\n").or(after.get(1..));
        Some(line)
    })
}
