//! Paths in the infix form, which reads back as the same path.

use std::ops::Range;

use crate::lexer::is_operator;
use crate::{Expr, Name, Names, print};

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Exception,
    Or,
    And,
    Compose,
    Domain,
    Range,
    Complement,
    Postfix,
}

/// A path in the form that goes between braces.
pub fn infix(path: &Expr, names: &Names) -> String {
    Printed::new(path, names).text
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// Where the path and each path inside it stand in `text`: every one before its operands, and those in order.
    pub parts: Vec<Range<usize>>,
}

/// A name as it must be written between braces, where more characters have a meaning.
fn name(name: Name, names: &Names) -> String {
    let text = names.text(name);
    let is_misread = text.contains(is_operator) || text == "&" || text.eq_ignore_ascii_case("or");
    if is_misread { print::barred(text) } else { print::name(name, names).into_owned() }
}

fn level(path: &Expr) -> Level {
    match path.as_apply() {
        Some((Name::EXCEPTION, _)) => Level::Exception,
        Some((Name::OR, _)) => Level::Or,
        Some((Name::AND, _)) => Level::And,
        Some((Name::COMPOSE, _)) => Level::Compose,
        Some((Name::DOMAIN_RESTRICT, _)) => Level::Domain,
        Some((Name::RANGE_RESTRICT, _)) => Level::Range,
        Some((Name::NOT, _)) => Level::Complement,
        _ => Level::Postfix,
    }
}

impl Printed {
    pub fn new(path: &Expr, names: &Names) -> Self {
        let mut printed = Self::default();
        printed.path(path, Level::Exception, names);
        printed
    }

    /// Writes the path, in parentheses if it binds less tightly than `least`.
    fn path(&mut self, path: &Expr, least: Level, names: &Names) {
        let (open, close) = if level(path) < least { ("(", ")") } else { ("", "") };
        self.text += open;
        let at = self.parts.len();
        self.parts.push(self.text.len()..0);
        self.ungrouped(path, names);
        self.parts[at].end = self.text.len();
        self.text += close;
    }

    fn ungrouped(&mut self, path: &Expr, names: &Names) {
        match path.as_apply() {
            Some((Name::EXCEPTION, parts @ [_, _])) => self.joined(parts, " \\ ", Level::Domain, names),
            Some((Name::OR, parts)) => self.joined(parts, " or ", Level::And, names),
            Some((Name::AND, parts)) => self.joined(parts, " & ", Level::Compose, names),
            Some((Name::COMPOSE, parts)) => self.joined(parts, "/", Level::Domain, names),
            Some((Name::DOMAIN_RESTRICT, [side, node, inner])) => {
                self.restriction(side, node, names);
                self.path(inner, Level::Domain, names);
            }
            Some((Name::RANGE_RESTRICT, [inner, side, node])) => {
                self.path(inner, Level::Range, names);
                self.restriction(side, node, names);
            }
            Some((Name::NOT, [inner])) => {
                self.text += "~";
                self.path(inner, Level::Complement, names);
            }
            Some((Name::CONVERSE, [inner])) => {
                let is_bare = inner.as_name().is_some_and(|it| names.as_word(it).is_some());
                self.postfix(inner, "", names);
                self.text += if is_bare && !self.text.ends_with('|') { "-" } else { "^c" };
            }
            Some((Name::KSTAR, [inner])) => self.postfix(inner, "*", names),
            Some((Name::KPLUS, [inner])) => self.postfix(inner, "+", names),
            Some((Name::IRREFLEXIVE_RESTRICT, [inner])) => self.postfix(inner, "^r", names),
            _ => match path.as_name() {
                Some(arc) if names.text(arc).ends_with('-') => self.text += &print::barred(names.text(arc)),
                _ => self.term(path, names),
            },
        }
    }

    fn term(&mut self, term: &Expr, names: &Names) {
        match term {
            Expr::Name(it) => self.text += &name(*it, names),
            Expr::Apply(head, arguments) => {
                self.text += "(";
                self.term(head, names);
                for argument in arguments {
                    self.text += " ";
                    self.term(argument, names);
                }
                self.text += ")";
            }
            _ => self.text += &print::expr(term, names),
        }
    }

    fn joined(&mut self, parts: &[Expr], mark: &str, least: Level, names: &Names) {
        for (at, part) in parts.iter().enumerate() {
            self.text += if at > 0 { mark } else { "" };
            self.path(part, least, names);
        }
    }

    fn postfix(&mut self, inner: &Expr, mark: &str, names: &Names) {
        self.path(inner, Level::Postfix, names);
        self.text += mark;
    }

    fn restriction(&mut self, side: &Expr, node: &Expr, names: &Names) {
        self.text += "(";
        self.path(side, Level::Exception, names);
        self.text += if matches!(node, Expr::Apply(..)) { " = " } else { " " };
        self.term(node, names);
        self.text += ")";
    }
}
