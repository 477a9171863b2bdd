//! Names, terms and sentences as text that reads back the same.

use std::borrow::Cow;

use crate::lexer::{TokenKind, tokens};
use crate::{Expr, Form, Name, Names, Sentence, Variable, path, words};

fn quoted(content: &str, mark: char) -> String {
    let mut text = String::from(mark);
    for c in content.chars() {
        match c {
            '\n' => text += "\\n",
            '\r' => text += "\\r",
            '\t' => text += "\\t",
            _ if c == mark || c == '\\' => text.extend(['\\', c]),
            _ => text.push(c),
        }
    }
    text.push(mark);
    text
}

pub fn string(content: &str) -> String {
    quoted(content, '"')
}

pub fn barred(spelling: &str) -> String {
    quoted(spelling, '|')
}

/// Whether this spelling needs bars to be read as one name that is not a word of the language.
pub fn needs_bars(spelling: &str) -> bool {
    let whole = |kind, text: &str| kind == TokenKind::Name && text == spelling;
    !tokens(spelling).next().is_some_and(|token| whole(token.kind, token.text(spelling)))
        || words::is_reserved(spelling)
}

/// A name as it must be written in the knowledge base that `names` belongs to.
pub fn name(name: Name, names: &Names) -> Cow<'_, str> {
    let text = names.text(name);
    if names.as_word(name).is_none() && needs_bars(text) { Cow::Owned(barred(text)) } else { Cow::Borrowed(text) }
}

/// `(a b c)` from its parts.
pub fn list(parts: impl IntoIterator<Item = String>) -> String {
    format!("({})", parts.into_iter().collect::<Vec<_>>().join(" "))
}

fn variables(variables: &[Variable]) -> String {
    list(variables.iter().map(Variable::to_string))
}

fn application(head: &Expr, arguments: &[Expr], names: &Names) -> String {
    list(std::iter::once(head).chain(arguments).map(|part| expr(part, names)))
}

pub fn expr(term: &Expr, names: &Names) -> String {
    match term {
        Expr::Variable(variable) => variable.to_string(),
        Expr::Name(it) => name(*it, names).into_owned(),
        Expr::Number(number) => number.to_string(),
        Expr::String(content) => string(content),
        Expr::Apply(head, arguments) => application(head, arguments, names),
        Expr::SetOf(bound, body) => list(["setof".into(), variables(bound), sentence(body, names)]),
        Expr::Set(members) => format!("{{{}}}", members.iter().map(|it| expr(it, names)).collect::<Vec<_>>().join(" ")),
    }
}

pub fn sentence(it: &Sentence, names: &Names) -> String {
    let joined = |word: &str, parts: &mut dyn Iterator<Item = &Sentence>| {
        list(std::iter::once(word.to_owned()).chain(parts.map(|part| sentence(part, names))))
    };
    match &it.form {
        Form::Atom(relation, arguments) => match (relation.as_name(), &arguments[..]) {
            (Some(Name::PATH), [route, from, to]) => {
                list(["path".into(), format!("{{{}}}", path::infix(route, names)), expr(from, names), expr(to, names)])
            }
            (Some(Name::DISJOINT_SET), types) => {
                list(["disjoint-set".into(), list(types.iter().map(|it| expr(it, names)))])
            }
            _ => application(relation, arguments, names),
        },
        Form::Not(inner) => match inner.as_atom() {
            Some((Name::EQUAL, [a, b])) => list(["/=".into(), expr(a, names), expr(b, names)]),
            _ => joined("not", &mut [&**inner].into_iter()),
        },
        Form::Fail(inner) => joined("fail", &mut [&**inner].into_iter()),
        Form::And(parts) => joined("and", &mut parts.iter()),
        Form::Or(parts) => joined("or", &mut parts.iter()),
        Form::Implies(antecedent, consequent) => joined("=>", &mut [&**antecedent, &**consequent].into_iter()),
        Form::Forall(bound, body) => list(["forall".into(), variables(bound), sentence(body, names)]),
        Form::Exists(bound, body) => list(["exists".into(), variables(bound), sentence(body, names)]),
    }
}

/// `text` cut to at most `most` characters, with an ellipsis where it was cut.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most.saturating_sub(1)) {
        Some((at, c)) if at + c.len_utf8() < text.len() => Cow::Owned(format!("{}…", &text[..at])),
        _ => Cow::Borrowed(text),
    }
}

/// A piece of source on one line: without comments, and with single spaces.
pub fn one_line(source: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in tokens(source).filter(|token| token.kind != TokenKind::Comment) {
        if token.start > end && !line.is_empty() && !line.ends_with('(') && token.kind != TokenKind::Close {
            line.push(' ');
        }
        line += token.text(source);
        end = token.end;
    }
    line
}

/// A number with its digits in threes: `2,785`.
pub fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

/// `1 answer`, `2,785 answers`, `2 classes`.
pub fn counted(count: u64, noun: &str) -> String {
    let ending = match (count, noun.ends_with('s')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}
