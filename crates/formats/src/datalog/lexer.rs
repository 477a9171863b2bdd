//! Prolog's tokens. All of them, so that a clause beyond Datalog can be stepped over.

use semnet_syntax::Number;

use crate::Message;

const SYMBOLS: &str = "+-*/\\^<>=~:.?@#&$";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'t> {
    Name(String),
    Variable(&'t str),
    Number(&'t str),
    String(String),
    /// A bracket, a comma or a run of symbols. Also a number that KB text cannot spell.
    Mark(&'t str),
    Comment(&'t str),
    /// The full stop that ends a clause.
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind<'t>,
    pub(super) start: usize,
    pub(super) end: usize,
}

pub(super) struct Lexer<'t> {
    pub(super) text: &'t str,
    pub(super) at: usize,
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || unicode_normalization::char::is_combining_mark(c)
}

/// The content and the length of a quoted token, which ends at one of `closers`.
fn quoted(rest: &str, closers: &[char]) -> Option<(String, usize)> {
    let (mut content, mut chars) = (String::new(), rest.char_indices().skip(1).peekable());
    loop {
        match chars.next()? {
            (_, '\n' | '\r') => return None,
            (_, '\\') => content.push(match chars.next()?.1 {
                'n' => '\n',
                't' => '\t',
                itself => itself,
            }),
            (at, c) if closers.contains(&c) && chars.next_if(|next| next.1 == c).is_none() => {
                return Some((content, at + c.len_utf8()));
            }
            (_, c) => content.push(c),
        }
    }
}

fn number(rest: &str) -> (Kind<'_>, usize) {
    if let Some(c) = rest.strip_prefix("0'").and_then(|it| it.chars().next()) {
        return (Kind::Mark("0'"), 2 + c.len_utf8());
    }
    let mut length = 1 + run(&rest[1..], is_letter).len();
    if let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[length..] {
        length += 1 + run(&rest[length + 1..], is_letter).len();
    }
    (if Number::is_spelled_by(&rest[..length]) { Kind::Number(&rest[..length]) } else { Kind::Mark("0'") }, length)
}

impl<'t> Lexer<'t> {
    pub(super) fn next(&mut self) -> Result<Option<Token<'t>>, Message> {
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        let rest = self.text[self.at..].trim_start_matches(is_space);
        let (start, Some(first)) = (self.text.len() - rest.len(), rest.chars().next()) else { return Ok(None) };
        let unclosed = |what: &str| Message::at(self.text, start, format!("this {what} is never closed"));
        let after = &rest[first.len_utf8()..];
        let (kind, length) = match first {
            '%' => {
                let line = run(rest, |c| c != '\n' && c != '\r');
                (Kind::Comment(line.trim_start_matches('%')), line.len())
            }
            '/' if after.starts_with('*') => {
                let (content, _) = rest[2..].split_once("*/").ok_or_else(|| unclosed("comment"))?;
                (Kind::Comment(content), content.len() + 4)
            }
            '\'' | '‘' | '’' | '"' | '`' | '“' | '”' | '„' => {
                let closers: &[char] = match first {
                    '\'' | '"' | '`' => &[first],
                    '‘' | '’' => &['’', '\''],
                    _ => &['”', '“', '"'],
                };
                let (content, length) = quoted(rest, closers).ok_or_else(|| unclosed("quote"))?;
                (if closers.contains(&'\'') { Kind::Name(content) } else { Kind::String(content) }, length)
            }
            '.' if after.chars().next().is_none_or(|next| is_space(next) || next == '%' || is_letter(next)) => {
                (Kind::End, 1)
            }
            '!' if after.starts_with('=') => (Kind::Mark("!="), 2),
            '0'..='9' => number(rest),
            '-' if after.starts_with(|c: char| c.is_ascii_digit()) => number(rest),
            _ if is_letter(first) => {
                let word = run(rest, is_letter);
                (
                    if first.is_uppercase() || first == '_' { Kind::Variable(word) } else { Kind::Name(word.into()) },
                    word.len(),
                )
            }
            _ => {
                let mark = if SYMBOLS.contains(first) {
                    run(rest, |c| SYMBOLS.contains(c))
                } else {
                    &rest[..first.len_utf8()]
                };
                // `:-\+` is two marks.
                let mark = if mark.starts_with(":-") || mark.starts_with("?-") { &mark[..2] } else { mark };
                (Kind::Mark(mark), mark.len())
            }
        };
        self.at = start + length;
        Ok(Some(Token { kind, start, end: self.at }))
    }
}
