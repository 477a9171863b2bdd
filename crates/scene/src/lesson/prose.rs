//! From `;;` comments to headings, paragraphs, code and jumps. The marks are a few of Markdown's.

use semnet::{KnowledgeBase, Span};
use semnet_syntax::lexer::{TokenKind, tokens};

use super::{Allowance, Block, Jump};
use crate::outline::TEXT;
use crate::{Part, Phrase};

/// The runs of lines that start with `;;`. The first line of a text is its title, and no part of them.
pub(super) fn passages(text: &str) -> Vec<Span> {
    let mut passages: Vec<Span> = Vec::new();
    for token in tokens(text).filter(|it| it.kind == TokenKind::Comment && it.text(text).starts_with(";;")) {
        let line = Span { file: TEXT, start: token.start, end: token.end };
        match passages.last_mut() {
            _ if !text[..line.start as usize].ends_with('\n') => {}
            Some(last) if text[last.end as usize..line.start as usize].trim().is_empty() => *last = last.to(line),
            _ => passages.push(line),
        }
    }
    passages
}

/// A block as written, without its marks.
pub(super) enum Written {
    Heading(String),
    Paragraph(String),
    Code(String),
    Jump(String),
}

pub(super) fn paragraphs(passage: &str) -> Vec<Written> {
    let (mut all, mut is_open) = (Vec::new(), false);
    for line in passage.lines().map(|line| line.trim_start_matches(';')) {
        let (words, code) = (line.trim(), line.strip_prefix("     "));
        if let Some(heading) = words.strip_prefix("# ") {
            all.push(Written::Heading(heading.to_owned()));
        } else if let Some(jump) = words.strip_prefix("-> ") {
            all.push(Written::Jump(jump.to_owned()));
        } else if !words.is_empty() {
            match (all.last_mut().filter(|_| is_open), code) {
                (Some(Written::Code(text)), Some(code)) => text.extend(["\n", code]),
                (Some(Written::Paragraph(text) | Written::Jump(text)), _) => text.extend([" ", words]),
                (_, Some(code)) => all.push(Written::Code(code.to_owned())),
                (_, None) => all.push(Written::Paragraph(words.to_owned())),
            }
        }
        is_open = !words.is_empty();
    }
    all
}

impl Written {
    pub(super) fn block(self, kb: &KnowledgeBase, allowance: &Allowance) -> Block {
        match self {
            Self::Heading(text) => Block::Heading(phrase(&text)),
            Self::Paragraph(text) => Block::Paragraph(phrase(&text)),
            Self::Code(text) => Block::Code(text),
            Self::Jump(text) => Block::Jump(Jump::resolve(&text, kb, allowance)),
        }
    }
}

/// Sets what is between backticks as code, and lights what is between asterisks. A mark without a partner is text.
pub(super) fn phrase(text: &str) -> Phrase {
    let between = |text, mark| {
        let pieces = str::split(text, mark).count();
        (0..).zip(str::splitn(text, pieces - usize::from(pieces % 2 == 0), mark)).map(|(at, it)| (at % 2 == 1, it))
    };
    let mut parts = Vec::new();
    for (is_code, piece) in between(text, '`') {
        let part = |(is_lit, text): (bool, &str)| Part { text: text.to_owned(), is_code, is_lit };
        match is_code {
            true => parts.push(part((false, piece))),
            false => parts.extend(between(piece, '*').map(part)),
        }
    }
    parts.retain(|part| !part.text.is_empty());
    Phrase(parts)
}

/// The `;` comment that is the last line of `text`, unless it is the title.
pub(super) fn remark_ending(text: &str) -> Option<Phrase> {
    let (_, line) = text.strip_suffix('\n')?.rsplit_once('\n')?;
    line.strip_prefix("; ").map(|remark| phrase(remark.trim()))
}
