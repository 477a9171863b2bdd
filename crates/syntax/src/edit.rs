//! Changes to a knowledge base as the smallest edits of its text, which keep its comments and layout.
//!
//! ```
//! use semnet_syntax::edit::{Change, apply};
//!
//! let text = "(likes Ann bob) ; ann is shy\n";
//! let renamed = Change::Rename { from: "ann".into(), to: "Ann Smith".into() };
//! assert_eq!(apply(text, &renamed.edits(text)), "(likes |Ann Smith| bob) ; ann is shy\n");
//! ```

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::lexer::{Token, TokenKind, tokens};
use crate::names::fold;
use crate::{print, words};

/// A fact that is switched off stays where it was, in a comment with these marks.
const OFF: (&str, &str) = ("#|off ", " |#");

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// The text after some edits, which are in order and do not overlap.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut edited, mut at) = (String::new(), 0);
    for edit in edits {
        edited.extend([&text[at..edit.range.start], &edit.text]);
        at = edit.range.end;
    }
    edited + &text[at..]
}

/// A statement that is only a relation and some names or values, or the `not` of one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlainFact {
    pub range: Range<usize>,
    /// The relation, then the arguments, each as written and with its place.
    pub parts: Vec<(Range<usize>, String)>,
    pub is_negated: bool,
    pub is_on: bool,
}

fn range(token: Token, offset: usize) -> Range<usize> {
    offset + token.start as usize..offset + token.end as usize
}

fn plain_fact(statement: &[Token], text: &str, offset: usize) -> Option<PlainFact> {
    let [first, inner @ .., last] = statement else { return None };
    let (inner, is_negated) = match inner {
        [not, open, inner @ .., _] if not.text(text).eq_ignore_ascii_case("not") && open.kind == TokenKind::Open => {
            (inner, true)
        }
        _ => (inner, false),
    };
    let is_simple = |token: &Token| {
        matches!(token.kind, TokenKind::Name | TokenKind::Barred | TokenKind::Number | TokenKind::String)
    };
    let is_query =
        words::QUERIES.iter().any(|word| inner.first().is_some_and(|head| head.text(text).eq_ignore_ascii_case(word)));
    (!inner.is_empty() && inner.iter().all(is_simple) && !is_query).then(|| PlainFact {
        range: range(*first, offset).start..range(*last, offset).end,
        parts: inner.iter().map(|&token| (range(token, offset), token.text(text).to_owned())).collect(),
        is_negated,
        is_on: true,
    })
}

/// The text's plain facts, in order, with those that are switched off.
pub fn plain_facts(text: &str) -> Vec<PlainFact> {
    let (mut facts, mut statement, mut depth) = (Vec::new(), Vec::new(), 0_usize);
    for token in tokens(text) {
        match token.kind {
            TokenKind::Comment if depth == 0 => {
                let Some(inside) = token.text(text).strip_prefix(OFF.0).and_then(|it| it.strip_suffix(OFF.1)) else {
                    continue;
                };
                let inner: Vec<Token> = tokens(inside).filter(|token| token.kind != TokenKind::Comment).collect();
                let fact = plain_fact(&inner, inside, token.start as usize + OFF.0.len());
                facts.extend(fact.map(|fact| PlainFact { range: range(token, 0), is_on: false, ..fact }));
            }
            TokenKind::Comment => {}
            TokenKind::Open => {
                depth += 1;
                statement.push(token);
            }
            _ if depth == 0 => {}
            kind => {
                statement.push(token);
                depth -= usize::from(kind == TokenKind::Close);
                if depth == 0 {
                    facts.extend(plain_fact(&std::mem::take(&mut statement), text, 0));
                }
            }
        }
    }
    facts
}

/// What a user typed for a name or a value, as one token: as it is if it is one, and otherwise between bars.
pub fn as_token(typed: &str) -> String {
    let typed = typed.trim();
    let is_whole = |token: Token| {
        token.text(typed) == typed
            && matches!(token.kind, TokenKind::Name | TokenKind::Barred | TokenKind::Number | TokenKind::String)
    };
    if tokens(typed).next().is_some_and(is_whole) { typed.to_owned() } else { print::barred(typed) }
}

/// Whether a token spells the same name or value as `spelling`, in a text that may have it between bars.
fn is_same(token: &str, spelling: &str, is_barred: bool) -> bool {
    if is_barred {
        token.trim_matches('|') == spelling.trim_matches('|')
    } else if spelling.starts_with('"') {
        token == spelling
    } else {
        fold(token) == fold(spelling)
    }
}

fn is_barred_in(text: &str, spelling: &str) -> bool {
    tokens(text).any(|token| {
        token.kind == TokenKind::Barred && token.text(text).trim_matches('|') == spelling.trim_matches('|')
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    /// Adds a statement: after the last plain fact of its relation, or else the last of any, or else at the end.
    Add(String),
    /// Changes a name or a value wherever it is written.
    Rename { from: String, to: String },
    /// Removes every plain fact that has this argument.
    RemoveNode(String),
    /// Changes one part of a plain fact to what the user typed.
    Replace(Range<usize>, String),
    /// Removes the statement here.
    Remove(Range<usize>),
    /// Switches the plain fact here off, or on again.
    Switch(Range<usize>),
}

fn line_end(text: &str, from: usize) -> usize {
    text[from..].find('\n').map_or(text.len(), |at| from + at)
}

fn add(text: &str, statement: &str) -> Edit {
    let (facts, new) = (plain_facts(text), plain_facts(statement));
    let is_kin = |fact: &&PlainFact| new.first().is_some_and(|new| fold(&new.parts[0].1) == fold(&fact.parts[0].1));
    let Some(before) = facts.iter().rfind(is_kin).or(facts.last()) else {
        let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        return Edit { range: text.len()..text.len(), text: format!("{gap}{statement}\n") };
    };
    // A comment to the end of the line stays with its fact. Anything else there could go on to the next line.
    let rest = text[before.range.end..line_end(text, before.range.end)].trim();
    let (at, gap) = if rest.is_empty() || rest.starts_with(';') {
        (line_end(text, before.range.end), '\n')
    } else {
        (before.range.end, ' ')
    };
    Edit { range: at..at, text: format!("{gap}{statement}") }
}

fn remove(text: &str, statement: Range<usize>) -> Edit {
    let source = &text[statement.clone()];
    let comments =
        tokens(source).filter(|token| token.kind == TokenKind::Comment && !token.text(source).starts_with(OFF.0));
    let kept: String = comments.map(|comment| format!("{}\n", comment.text(source))).collect();
    let (start, end) = (text[..statement.start].rfind('\n').map_or(0, |at| at + 1), line_end(text, statement.end));
    let (before, after) = (&text[start..statement.start], &text[statement.end..end]);
    let range = if before.trim().is_empty() && after.trim().is_empty() {
        start..text.len().min(end + 1)
    } else {
        statement.start..end - after.trim_start().len()
    };
    Edit { range, text: kept }
}

impl Change {
    /// The edits that make this change. There are none if it does not fit the text.
    pub fn edits(&self, text: &str) -> Vec<Edit> {
        match self {
            Self::Add(statement) => vec![add(text, statement)],
            Self::Rename { to, .. } | Self::Replace(_, to) if to.trim().is_empty() => Vec::new(),
            Self::Rename { from, to } => {
                let (is_barred, mut is_head) = (is_barred_in(text, from), false);
                let renamed = |token: &Token| {
                    let is_word = std::mem::replace(&mut is_head, token.kind == TokenKind::Open)
                        && words::is_reserved(token.text(text));
                    !is_word && token.kind != TokenKind::Comment && is_same(token.text(text), from, is_barred)
                };
                // A word of the language would change the meaning of any list that the name heads.
                let to = if words::is_reserved(to.trim()) { print::barred(to.trim()) } else { as_token(to) };
                tokens(text).filter(renamed).map(|token| Edit { range: range(token, 0), text: to.clone() }).collect()
            }
            Self::RemoveNode(node) => {
                let is_barred = is_barred_in(text, node);
                let about = plain_facts(text)
                    .into_iter()
                    .filter(|it| it.parts[1..].iter().any(|(_, part)| is_same(part, node, is_barred)));
                about.map(|fact| remove(text, fact.range)).collect()
            }
            Self::Replace(at, _) | Self::Remove(at) | Self::Switch(at) if text.get(at.clone()).is_none() => Vec::new(),
            Self::Replace(at, typed) => vec![Edit { range: at.clone(), text: as_token(typed) }],
            Self::Remove(at) => vec![remove(text, at.clone())],
            Self::Switch(at) => {
                let source = &text[at.clone()];
                let switched = match source.strip_prefix(OFF.0).and_then(|it| it.strip_suffix(OFF.1)) {
                    Some(fact) => fact.to_owned(),
                    // These would end the comment early, or never let it end.
                    None if source.contains("|#") || source.contains("#|") => return Vec::new(),
                    None => [OFF.0, source, OFF.1].concat(),
                };
                vec![Edit { range: at.clone(), text: switched }]
            }
        }
    }
}
