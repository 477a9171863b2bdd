//! Tokens to clauses.

use std::ops::Range;

use semnet_syntax::MAX_NESTING;

use super::lexer::{Kind, Lexer, Token};
use crate::Message;

/// A comparison as Prolog spells it, and as KB text does.
pub(super) type Comparison = (&'static str, &'static str);

#[rustfmt::skip]
const COMPARISONS: &[Comparison] = &[
    ("=", "="), ("==", "="), ("=:=", "="), ("\\=", "/="), ("\\==", "/="), ("=\\=", "/="), ("!=", "/="),
    ("<", "<"), ("=<", "<="), ("<=", "<="), (">", ">"), (">=", ">="),
];

#[derive(Debug)]
pub(super) enum Term<'t> {
    Variable(&'t str),
    Number(&'t str),
    String(String),
    /// With no arguments, a constant.
    Apply(String, Vec<Term<'t>>),
}

#[derive(Debug)]
pub(super) enum Goal<'t> {
    Call(String, Vec<Term<'t>>),
    Compare(Comparison, [Term<'t>; 2]),
    Not(Box<Goal<'t>>),
    And(Vec<Goal<'t>>),
    Or(Vec<Goal<'t>>),
}

#[derive(Debug)]
pub(super) enum Item<'t> {
    Comment(&'t str),
    /// A fact has the body `And([])`.
    Clause(String, Vec<Term<'t>>, Goal<'t>),
    Query(Goal<'t>),
    Directive,
    /// Prolog that is not Datalog: the name of its head if it has one, and whether it has a cut.
    Beyond(Option<String>, bool),
}

/// The items of a program, each with its place.
pub(super) fn parse(text: &str) -> Result<Vec<(Range<usize>, Item<'_>)>, Message> {
    let (mut lexer, mut items, mut tokens) = (Lexer { text, at: 0 }, Vec::new(), Vec::<Token>::new());
    while let Some(token) = lexer.next()? {
        match token.kind {
            Kind::Comment(content) => items.push((token.start..token.end, Item::Comment(content))),
            Kind::End | Kind::Mark("?") => {
                let range = tokens.first().map_or(token.start, |first| first.start)..token.end;
                tokens.push(token);
                items.push((range, item(text, &tokens)?));
                tokens.clear();
            }
            _ => tokens.push(token),
        }
    }
    match tokens.last() {
        Some(last) => Err(Message::at(text, last.end, "a full stop is missing at the end of this clause")),
        None => Ok(items),
    }
}

fn item<'t>(text: &str, tokens: &[Token<'t>]) -> Result<Item<'t>, Message> {
    let mut parser = Parser { tokens, at: 0 };
    parser.item().or_else(|fault| match fault {
        Fault::TooDeep => {
            Err(Message::at(text, parser.peek().start, format!("brackets may nest at most {MAX_NESTING} deep")))
        }
        Fault::Expected(_) if tokens.iter().any(is_beyond_datalog) => {
            let head = if let Kind::Name(name) = &tokens[0].kind { Some(name.clone()) } else { None };
            Ok(Item::Beyond(head, tokens.iter().any(|token| token.kind == Kind::Mark("!"))))
        }
        Fault::Expected(what) => Err(Message::at(text, parser.peek().start, format!("expected {what} here"))),
    })
}

/// Such a token shows a clause that does not parse to be Prolog, and no slip of the pen.
fn is_beyond_datalog(token: &Token) -> bool {
    match &token.kind {
        Kind::Mark(mark) => !["(", ")", ",", ";", ":-", "?-", "?", "\\+"].contains(mark) && comparison(token).is_none(),
        Kind::Name(name) => matches!(
            name.as_str(),
            "is" | "mod" | "findall" | "forall" | "bagof" | "setof" | "assert" | "assertz" | "asserta"
        ),
        Kind::Number(digits) => digits.starts_with('-'),
        _ => false,
    }
}

fn comparison(token: &Token) -> Option<Comparison> {
    COMPARISONS.iter().find(|(mark, _)| token.kind == Kind::Mark(mark)).copied()
}

enum Fault {
    Expected(&'static str),
    TooDeep,
}

/// Reads one clause, whose last token is its full stop or question mark.
struct Parser<'a, 't> {
    tokens: &'a [Token<'t>],
    at: usize,
}

impl<'t> Parser<'_, 't> {
    fn peek(&self) -> &Token<'t> {
        &self.tokens[self.at.min(self.tokens.len() - 1)]
    }

    fn take(&mut self, mark: &str) -> bool {
        let is_next = matches!(self.peek().kind, Kind::Mark(it) if it == mark);
        self.at += usize::from(is_next);
        is_next
    }

    fn item(&mut self) -> Result<Item<'t>, Fault> {
        let item = if self.take(":-") {
            return Ok(Item::Directive);
        } else if self.take("?-") || self.tokens.last().is_some_and(|last| last.kind != Kind::End) {
            Item::Query(self.disjunction(0)?)
        } else if let Term::Apply(name, arguments) = self.term(0)? {
            Item::Clause(name, arguments, if self.take(":-") { self.disjunction(0)? } else { Goal::And(Vec::new()) })
        } else {
            self.at = 0;
            return Err(Fault::Expected("the name of a predicate, which starts with a small letter,"));
        };
        if self.at + 1 == self.tokens.len() { Ok(item) } else { Err(Fault::Expected("a comma or a full stop")) }
    }

    fn separated<T>(
        &mut self,
        mark: &str,
        mut part: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut parts = vec![part(self)?];
        while self.take(mark) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn closed<T>(&mut self, inside: T) -> Result<T, Fault> {
        if self.take(")") { Ok(inside) } else { Err(Fault::Expected("a comma or `)`")) }
    }

    fn disjunction(&mut self, depth: usize) -> Result<Goal<'t>, Fault> {
        let joined = |mut goals: Vec<_>, join: fn(_) -> _| if goals.len() == 1 { goals.remove(0) } else { join(goals) };
        let conjunction = |it: &mut Self| Ok(joined(it.separated(",", |it| it.goal(depth))?, Goal::And));
        Ok(joined(self.separated(";", conjunction)?, Goal::Or))
    }

    fn goal(&mut self, depth: usize) -> Result<Goal<'t>, Fault> {
        if depth >= MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        let is_not = matches!(&self.peek().kind, Kind::Name(name) if name == "not");
        self.at += usize::from(is_not);
        if is_not || self.take("\\+") {
            return Ok(Goal::Not(self.goal(depth + 1)?.into()));
        } else if self.take("(") {
            let inside = self.disjunction(depth + 1)?;
            return self.closed(inside);
        }
        let left = self.term(depth)?;
        if let Some(word) = comparison(self.peek()) {
            self.at += 1;
            return Ok(Goal::Compare(word, [left, self.term(depth)?]));
        }
        Ok(match left {
            Term::Apply(name, arguments) if name == "true" && arguments.is_empty() => Goal::And(Vec::new()),
            Term::Apply(name, arguments) if name == "dif" => arguments
                .try_into()
                .map_or_else(|arguments| Goal::Call(name, arguments), |two| Goal::Compare(("dif", "/="), two)),
            Term::Apply(name, arguments) => Goal::Call(name, arguments),
            variable @ Term::Variable(_) => Goal::Call("call".into(), vec![variable]),
            _ => return Err(Fault::Expected("a comparison")),
        })
    }

    fn term(&mut self, depth: usize) -> Result<Term<'t>, Fault> {
        let mut term = match self.peek().kind.clone() {
            Kind::Variable(name) => Term::Variable(name),
            Kind::Number(digits) => Term::Number(digits),
            Kind::String(text) => Term::String(text),
            Kind::Name(name) => Term::Apply(name, Vec::new()),
            _ => return Err(Fault::Expected("a name, a variable or a number")),
        };
        self.at += 1;
        if let Term::Apply(_, arguments) = &mut term
            && self.take("(")
        {
            if depth >= MAX_NESTING {
                return Err(Fault::TooDeep);
            }
            let inside = self.separated(",", |it| it.term(depth + 1))?;
            *arguments = self.closed(inside)?;
        }
        Ok(term)
    }
}
