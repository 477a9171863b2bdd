//! Text to tokens. The reader and the editor's highlighting both use it, so they cannot disagree.

use crate::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Name,
    Barred,
    Variable,
    Number,
    String,
    /// A path operator. Only between braces.
    Operator,
    Comment,
    /// A string, barred name or comment that does not end. It takes the rest of its line.
    Unclosed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    #[inline]
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

/// White space, with the invisible characters that come along when text is pasted.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

#[inline]
pub(crate) fn ends_name(c: char) -> bool {
    matches!(c, '(' | ')' | '{' | '}' | ';' | '"' | '“' | '”' | '„') || is_space(c)
}

pub(crate) fn is_operator(c: char) -> bool {
    matches!(c, '/' | '*' | '+' | '^' | '~' | '\\' | '∨')
}

pub fn tokens(text: &str) -> Tokens<'_> {
    Tokens { text, at: 0, in_braces: None, comments_close: true }
}

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    /// Between braces: how many parentheses have opened there.
    in_braces: Option<u32>,
    /// Cleared by the first block comment that does not end, so that many of them are not quadratic.
    comments_close: bool,
}

fn line_length(rest: &str) -> usize {
    rest.find(['\n', '\r']).unwrap_or(rest.len())
}

/// The token that starts with an opening mark and ends at one of `closers` on the same line.
fn quoted(rest: &str, kind: TokenKind, closers: &[char]) -> (TokenKind, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        if matches!(c, '\n' | '\r') {
            break;
        } else if !escaped && closers.contains(&c) {
            return (kind, at + c.len_utf8());
        }
        escaped = !escaped && c == '\\';
    }
    (TokenKind::Unclosed, line_length(rest))
}

fn block_comment_length(rest: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (rest.as_bytes(), 0_usize, 0);
    while let Some(pair) = bytes.get(at..at + 2) {
        match pair {
            b"#|" => depth += 1,
            b"|#" if depth == 1 => return Some(at + 2),
            b"|#" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    None
}

impl Tokens<'_> {
    fn comment(&mut self, rest: &str) -> (TokenKind, usize) {
        let within = if self.comments_close { rest } else { &rest[..line_length(rest)] };
        block_comment_length(within).map(|length| (TokenKind::Comment, length)).unwrap_or_else(|| {
            self.comments_close = false;
            (TokenKind::Unclosed, line_length(rest))
        })
    }

    fn word(&self, rest: &str) -> (TokenKind, usize) {
        let in_braces = self.in_braces.is_some();
        // Most of a name is ASCII letters and digits, which need no decoding.
        let plain = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let more = match rest.as_bytes().get(plain) {
            Some(b' ' | b')') => Some(0),
            _ => rest[plain..].find(|c| ends_name(c) || (in_braces && is_operator(c))),
        };
        let word = &rest[..more.map_or(rest.len(), |more| plain + more)];
        let kind = match word.as_bytes() {
            [b'?', _, ..] => TokenKind::Variable,
            [b'&'] if in_braces => TokenKind::Operator,
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] if Number::is_spelled_by(word) => TokenKind::Number,
            _ => TokenKind::Name,
        };
        (kind, word.len())
    }

    fn token(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        match first {
            '(' => {
                self.in_braces = self.in_braces.map(|depth| depth + 1);
                (TokenKind::Open, 1)
            }
            ')' => {
                self.in_braces = self.in_braces.and_then(|depth| depth.checked_sub(1));
                (TokenKind::Close, 1)
            }
            '{' => {
                self.in_braces = Some(0);
                (TokenKind::OpenBrace, 1)
            }
            '}' => {
                self.in_braces = None;
                (TokenKind::CloseBrace, 1)
            }
            ';' => (TokenKind::Comment, line_length(rest)),
            '#' if rest.starts_with("#|") => self.comment(rest),
            '"' => quoted(rest, TokenKind::String, &['"']),
            '“' | '”' | '„' => quoted(rest, TokenKind::String, &['”', '“', '"']),
            '|' => quoted(rest, TokenKind::Barred, &['|']),
            '^' if self.in_braces.is_some() && rest[1..].starts_with(['c', 'C', 'r', 'R']) => (TokenKind::Operator, 2),
            _ if self.in_braces.is_some() && is_operator(first) => (TokenKind::Operator, first.len_utf8()),
            _ => self.word(rest),
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let rest = self.text[self.at..].trim_ascii_start();
        let is_plain = rest.as_bytes().first().is_some_and(u8::is_ascii_graphic);
        let rest = if is_plain { rest } else { rest.trim_start_matches(is_space) };
        let first = rest.chars().next()?;
        let start = self.text.len() - rest.len();
        let (kind, length) = self.token(rest, first);
        self.at = start + length;
        Some(Token { kind, start: start as u32, end: self.at as u32 })
    }
}

/// The content of a string or a barred name: without its marks, and with its escapes read.
pub fn unquote(token: &str) -> String {
    let mut chars = token.chars();
    chars.next();
    chars.next_back();
    let mut content = String::with_capacity(token.len());
    while let Some(c) = chars.next() {
        match (c, chars.clone().next()) {
            ('\\', Some(escaped @ ('\\' | '"' | '|' | 'n' | 'r' | 't'))) => {
                chars.next();
                content.push(match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    itself => itself,
                });
            }
            _ => content.push(c),
        }
    }
    content
}
