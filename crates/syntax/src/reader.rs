//! Tokens to S-expressions, one for each statement, with recovery from unbalanced brackets.

use rustc_hash::FxHashMap;

use crate::lexer::{Token, TokenKind, Tokens, is_space, tokens, unquote};
use crate::names::fold;
use crate::{Diagnostic, FileId, Kind, Names, Number, Sexp, Source, Sources, Span, Variable, words};

/// How deep brackets may nest.
pub const MAX_NESTING: usize = 256;

/// How many tokens back to look for the start of a line, so that one very long line is not quadratic.
const FAR: usize = 1000;

/// About how many tokens are held at a time, so that they stay in the processor's cache.
const BATCH: usize = 16 * FAR;

/// Reads every statement of every source.
pub fn read(sources: &Sources, names: &mut Names, diagnostics: &mut Vec<Diagnostic>) -> Vec<Sexp> {
    let mut forms = Vec::new();
    read_each(sources, names, diagnostics, &mut |form, _| forms.push(form));
    forms
}

/// Takes a statement, with the names so far.
type Take<'a> = &'a mut dyn FnMut(Sexp, &Names);

/// Like [`read`], but hands over each statement as soon as it is read.
pub fn read_each(sources: &Sources, names: &mut Names, diagnostics: &mut Vec<Diagnostic>, take: Take<'_>) {
    for (_, source) in sources.iter().filter(|(_, source)| source.text.contains('|')) {
        for token in tokens(&source.text).filter(|token| token.kind == TokenKind::Barred) {
            names.declare_barred(&unquote(token.text(&source.text)));
        }
    }
    for (file, source) in sources.iter() {
        let (mut rest, mut batch) = (tokens(&source.text), Batch::default());
        while let Some(at) = batch.refill(&mut rest) {
            let (tokens, variables) = (&batch.tokens[..], FxHashMap::default());
            Reader { file, source, tokens, at, names, variables }.statements(&batch.closers, take, diagnostics);
        }
    }
}

/// The tokens of some whole statements, after the last few before them.
#[derive(Default)]
struct Batch {
    tokens: Vec<Token>,
    /// For each opening parenthesis, the index of the token that closes it.
    closers: Vec<Option<u32>>,
    /// The parenthesis that starts the next batch.
    held: Option<Token>,
}

impl Batch {
    /// Takes the next statements, and gives the index of their first token, if there are any.
    fn refill(&mut self, rest: &mut Tokens<'_>) -> Option<usize> {
        self.tokens.drain(..self.tokens.len().saturating_sub(FAR + 1));
        self.closers.truncate(self.tokens.len());
        let (first, mut open) = (self.tokens.len(), Vec::new());
        while let Some(token) = self.held.take().or_else(|| rest.next()) {
            let at = self.tokens.len();
            match token.kind {
                TokenKind::Comment => continue,
                TokenKind::Open if at >= BATCH && open.is_empty() => {
                    self.held = Some(token);
                    break;
                }
                TokenKind::Open => open.push(at),
                TokenKind::Close => open.pop().into_iter().for_each(|opener| self.closers[opener] = Some(at as u32)),
                _ => {}
            }
            self.tokens.push(token);
            self.closers.push(None);
        }
        (first < self.tokens.len()).then_some(first)
    }
}

struct Reader<'a> {
    file: FileId,
    source: &'a Source,
    tokens: &'a [Token],
    at: usize,
    names: &'a mut Names,
    /// The current statement's variables, by case-folded spelling.
    variables: FxHashMap<String, Variable>,
}

impl Reader<'_> {
    fn span(&self, token: Token) -> Span {
        Span { file: self.file, start: token.start, end: token.end }
    }

    fn statements(&mut self, closers: &[Option<u32>], take: Take<'_>, diagnostics: &mut Vec<Diagnostic>) {
        while let Some(&first) = self.tokens.get(self.at) {
            let start = self.at;
            if first.kind != TokenKind::Open {
                self.at += self.tokens[start..].iter().take_while(|token| token.kind != TokenKind::Open).count();
                diagnostics.push(self.stray(first));
                continue;
            }
            self.variables.clear();
            let end = closers[start].map_or(self.tokens.len(), |closer| closer as usize + 1);
            match closers[start].map(|_| self.sexp(0, false)) {
                Some(Ok(form)) if !self.has_swallowed_statements(&form) => {
                    diagnostics.extend(self.doubtful_argument(&form));
                    take(form, self.names);
                    self.at = end;
                }
                Some(Err(error)) if self.tokens[self.at - 1].kind != TokenKind::Unclosed => {
                    diagnostics.push(error);
                    self.at = end;
                }
                // An unclosed string hides the rest of its line, so any `)` that seems to match is some other's.
                _ => {
                    self.at = self.next_statement(start, end);
                    let cause = self.tokens[start..self.at].iter().find(|token| token.kind == TokenKind::Unclosed);
                    diagnostics.push(self.unclosed(*cause.unwrap_or(&first)));
                }
            }
        }
    }

    /// How far the token's line is indented, if the token is the first thing on it.
    fn indentation(&self, at: usize) -> Option<usize> {
        let gap_start = at.checked_sub(1).map_or(0, |previous| self.tokens[previous].end as usize);
        let gap = &self.source.text[gap_start..self.tokens[at].start as usize];
        let line = gap.rfind(['\n', '\r']).map(|newline| &gap[newline + 1..]).or((at == 0).then_some(gap))?;
        Some(line.chars().take_while(|&c| is_space(c)).filter(|&c| c != '\u{feff}').count())
    }

    /// After a statement that never closes: the next line that opens one, and is not indented under this one.
    fn next_statement(&self, start: usize, end: usize) -> usize {
        let line_start = (start.saturating_sub(FAR)..=start).rev().find_map(|at| self.indentation(at));
        let starts_one = |at: usize| {
            self.tokens[at].kind == TokenKind::Open
                && self.indentation(at).is_some_and(|by| by <= line_start.unwrap_or(0))
        };
        (start + 1..end).find(|&at| starts_one(at)).unwrap_or(end)
    }

    fn is_list_at_margin(&self, item: &Sexp) -> bool {
        item.as_list().is_some() && self.source.text[..item.span.start as usize].ends_with(['\n', '\r'])
    }

    /// A missing `)` and a spare one further down balance out, and turn the statements between them into arguments.
    fn has_swallowed_statements(&self, form: &Sexp) -> bool {
        let Some([head, _, .., before, last]) = form.as_list() else { return false };
        let lists_sentences =
            matches!(head.as_word(self.names), Some("and" | "or" | "in-context" | "relation" | "rel-restr"));
        !lists_sentences && self.is_list_at_margin(before) && self.is_list_at_margin(last)
    }

    /// One such argument could be meant, so it gets only a warning.
    fn doubtful_argument(&self, form: &Sexp) -> Option<Diagnostic> {
        let (head, arguments) = form.as_list()?.split_first()?;
        let inner = arguments.iter().find(|item| self.is_list_at_margin(item))?;
        let message = "this is read as an argument of the statement above it; is a `)` missing there?";
        (!head.as_word(self.names).is_some_and(words::is_reserved)).then(|| Diagnostic::warning(inner.span, message))
    }

    fn unclosed(&self, token: Token) -> Diagnostic {
        let message = match token.text(&self.source.text).chars().next() {
            Some('(') => "this `(` is never closed: a `)` is missing",
            Some('{') => "this `{` is never closed: a `}` is missing",
            Some('#') => "this comment is never closed: a `|#` is missing",
            Some('|') => "this barred name does not end on its line: a `|` is missing",
            _ => "this string does not end on its line: a `\"` is missing",
        };
        Diagnostic::error(self.span(token), message)
    }

    fn stray(&self, token: Token) -> Diagnostic {
        let message = match token.kind {
            TokenKind::Unclosed => return self.unclosed(token),
            TokenKind::Close => "this `)` closes nothing",
            TokenKind::CloseBrace => "this `}` closes nothing",
            _ => "a statement starts with `(`, as in `(parent ann bob)`; a comment starts with `;`",
        };
        Diagnostic::error(self.span(token), message)
    }

    fn sexp(&mut self, depth: usize, is_head: bool) -> Result<Sexp, Diagnostic> {
        let token = self.tokens[self.at];
        let text = token.text(&self.source.text);
        self.at += 1;
        let kind = match token.kind {
            TokenKind::Open | TokenKind::OpenBrace => return self.bracketed(token, depth),
            TokenKind::Name if is_head && self.names.find_barred(text).is_some() && words::is_reserved(text) => {
                Kind::Name(self.names.word(text))
            }
            TokenKind::Name => Kind::Name(self.names.bare(text)),
            TokenKind::Barred => Kind::Name(self.names.barred(&unquote(text))),
            TokenKind::Variable => {
                Kind::Variable(self.variables.entry(fold(text).into()).or_insert_with(|| Variable::new(text)).clone())
            }
            TokenKind::Number => Kind::Number(Number::parse(text).ok_or_else(|| self.stray(token))?),
            TokenKind::String => Kind::String(unquote(text).into()),
            TokenKind::Operator => Kind::Operator(text.chars().last().unwrap_or('^').to_ascii_lowercase()),
            TokenKind::Close | TokenKind::CloseBrace | TokenKind::Unclosed | TokenKind::Comment => {
                return Err(self.stray(token));
            }
        };
        Ok(Sexp { span: self.span(token), kind })
    }

    fn bracketed(&mut self, opener: Token, depth: usize) -> Result<Sexp, Diagnostic> {
        if depth >= MAX_NESTING {
            return Err(Diagnostic::error(self.span(opener), format!("brackets may nest at most {MAX_NESTING} deep")));
        }
        let is_list = opener.kind == TokenKind::Open;
        // Room for an arc, which most lists are.
        let mut items = Vec::with_capacity(3);
        // The statement's parentheses balance, so a `)` comes before the tokens run out.
        while !matches!(self.tokens[self.at].kind, TokenKind::Close | TokenKind::CloseBrace) {
            items.push(self.sexp(depth + 1, is_list && items.is_empty())?);
        }
        let closer = self.tokens[self.at];
        self.at += 1;
        let kind = match (is_list, closer.kind) {
            (true, TokenKind::Close) => Kind::List(items),
            (false, TokenKind::CloseBrace) => Kind::Braces(items),
            (true, _) => return Err(self.stray(closer)),
            (false, _) => return Err(self.unclosed(opener)),
        };
        Ok(Sexp { span: self.span(opener).to(self.span(closer)), kind })
    }
}
