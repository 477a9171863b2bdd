//! Takes `:expect` off a query before its reasoner reads it, and reads the value once the query's kind is known.

use std::borrow::Cow;

use semnet_network::Network;
use semnet_syntax::{Diagnostic, Kind, Names, Sexp, Span, print};

use super::{Expectation, Row, Wanted};
use crate::ask::Mode;
use crate::{QueryKind, Status};

type Parsed<T> = Result<T, Diagnostic>;

const STATUSES: [Status; 4] = [Status::Yes, Status::No, Status::Conflict, Status::Unknown];

/// An `:expect` and its value, as written.
pub(crate) struct Written {
    query: Span,
    option: Span,
    is_classify: bool,
    value: Sexp,
}

/// The query without its `:expect`, and that option.
pub(crate) fn split<'s>(query: &'s Sexp, names: &Names) -> Parsed<(Cow<'s, Sexp>, Option<Written>)> {
    let items = query.as_list().unwrap_or_default();
    let mut places = (0..items.len()).filter(|&at| items[at].as_word(names) == Some(":expect"));
    let Some(at) = places.next() else { return Ok((Cow::Borrowed(query), None)) };
    if let Some(again) = places.next() {
        return Err(Diagnostic::error(items[again].span, "`:expect` is given twice"));
    }
    let value = items.get(at + 1).filter(|it| !it.as_word(names).is_some_and(|word| word.starts_with(':')));
    let value = value.ok_or_else(|| Diagnostic::error(items[at].span, "`:expect` needs a value after it"))?;
    let rest = Sexp { span: query.span, kind: Kind::List([&items[..at], &items[at + 2..]].concat()) };
    let is_classify = items[0].as_word(names) == Some("classify");
    Ok((
        Cow::Owned(rest),
        Some(Written { query: query.span, option: items[at].span, is_classify, value: value.clone() }),
    ))
}

impl Written {
    pub(crate) fn read(&self, kind: &QueryKind, network: &Network) -> Parsed<Expectation> {
        let text = |start, end| network.sources.text(Span { start, end, ..self.query });
        let (before, after) = (text(self.query.start, self.option.start), text(self.value.span.end, self.query.end));
        Ok(Expectation {
            question: format!("{}{}", print::one_line(before), print::one_line(&format!("_{after}")).split_off(1)),
            text: print::one_line(network.sources.text(self.value.span)),
            wanted: self.wanted(kind, &network.names)?,
        })
    }

    /// A value that no result of this query could meet is refused, with what the query does take.
    fn wanted(&self, kind: &QueryKind, names: &Names) -> Parsed<Wanted> {
        let word = self.value.as_name().map(|name| names.text(name).to_lowercase());
        let status = STATUSES.into_iter().find(|status| word.as_deref() == Some(status.as_str()));
        let proved = status.filter(|status| matches!(status, Status::Yes | Status::Unknown)).map(Wanted::Status);
        let count = match &self.value.kind {
            Kind::Number(number) => number.to_i64().and_then(|it| it.try_into().ok()).map(Wanted::Count),
            _ => None,
        };
        let list = self.value.as_list();
        let (wanted, takes) = match kind {
            QueryKind::Ask(ask) if ask.variables.is_empty() => (
                status.map(Wanted::Status).or(count).or(list.filter(|it| it.is_empty()).map(|_| Wanted::Rows(vec![]))),
                "`yes`, `no`, `unknown` or `conflict`, as the query has no variables",
            ),
            QueryKind::Ask(ask) => (
                (list.map(|items| answers(items, ask.variables.len(), names)).transpose()?)
                    .or(if ask.mode == Mode::Consistency { status.map(Wanted::Status) } else { proved })
                    .or(count),
                "a list of answers such as `(bob cid)`, `()` for none, a count, `yes` or `unknown`",
            ),
            QueryKind::Connect(_) => (
                list.map(|items| paths(items, names)).transpose()?.or(proved).or(count),
                "a list of paths such as `((ann likes bob))`, `()` for none, a count, `yes` or `unknown`",
            ),
            QueryKind::Classify(_) if self.is_classify => (
                list.filter(|it| !it.is_empty()).map(|items| parents(items, names)).transpose()?.or(proved),
                "a list of names, each with its parents, such as `((Cat Animal Pet) (Animal))`",
            ),
            QueryKind::Classify(_) => (proved, "`yes`, or `unknown` for no proof"),
        };
        wanted.ok_or_else(|| Diagnostic::error(self.value.span, format!("here `:expect` takes {takes}")))
    }
}

/// A value as the report prints it.
fn value(sexp: &Sexp, names: &Names) -> Parsed<String> {
    match &sexp.kind {
        Kind::Name(name) => Ok(names.text(*name).to_owned()),
        Kind::Number(number) => Ok(number.to_string()),
        Kind::String(content) => Ok(print::string(content)),
        Kind::List(parts) if !parts.is_empty() => values(parts, names).map(print::list),
        _ => Err(Diagnostic::error(sexp.span, "expected a name, a number, a string or a compound term")),
    }
}

fn values(items: &[Sexp], names: &Names) -> Parsed<Row> {
    items.iter().map(|item| value(item, names)).collect()
}

/// Reads a list of rows that `fit`. A single row may do without brackets of its own.
fn rows(items: &[Sexp], fits: impl Fn(usize) -> bool, shape: &str, names: &Names) -> Parsed<Vec<Row>> {
    if fits(items.len()) && items.first().is_some_and(|first| first.as_list().is_none()) {
        return Ok(vec![values(items, names)?]);
    }
    let row = |item: &Sexp| match item.as_list().filter(|row| fits(row.len())) {
        Some(row) => values(row, names),
        None => Err(Diagnostic::error(item.span, format!("expected {shape}"))),
    };
    items.iter().map(row).collect()
}

fn answers(items: &[Sexp], width: usize, names: &Names) -> Parsed<Wanted> {
    if width > 1 {
        let shape = format!("an answer: a list of {width} values, one for each variable");
        return rows(items, |length| length == width, &shape, names).map(Wanted::Rows);
    }
    let row =
        |item: &Sexp| values(item.as_list().filter(|row| row.len() == 1).unwrap_or(std::slice::from_ref(item)), names);
    items.iter().map(row).collect::<Parsed<_>>().map(Wanted::Rows)
}

fn paths(items: &[Sexp], names: &Names) -> Parsed<Wanted> {
    rows(items, |length| length % 2 == 1, "a path: a list of nodes and labels in turn", names).map(Wanted::Rows)
}

fn parents(items: &[Sexp], names: &Names) -> Parsed<Wanted> {
    let rows = rows(items, |length| length > 0, "a list of a name and its parents", names)?;
    Ok(Wanted::Parents(rows.into_iter().map(|mut row| (row.remove(0), row)).collect()))
}
