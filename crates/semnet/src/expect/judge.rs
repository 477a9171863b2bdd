//! Compares a run with what was expected of it, and says how they differ.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::Stop;
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{Number, print};

use super::{Expectation, Row, Verdict, Wanted};
use crate::{Details, Run, Status, ask};

/// How many missing or unexpected rows a verdict names, and how many characters each may have.
const MOST_NAMED: usize = 4;
const LONGEST_NAMED: usize = 200;
/// With this many more answers than expected, a verdict only counts them.
const FAR_TOO_MANY: usize = 1000;

impl Expectation {
    pub(crate) fn judge(&self, run: &Run<'_>) -> Verdict {
        self.verdict(self.difference(run))
    }

    fn difference(&self, run: &Run<'_>) -> Option<String> {
        let (status, _, details) = run.outcome(0);
        let table = details.table();
        let found = || format!("found {}", print::counted(table.count as u64, &table.noun));
        // A limit on answers leaves no doubt that there is one. Nothing else can be said of an unfinished run.
        let is_settled = matches!((run.stop(), &self.wanted), (Stop::AnswerLimit, Wanted::Status(Status::Yes)));
        if run.stop() != Stop::Complete && !is_settled {
            return Some(format!("cut short at the {}", run.stop().as_str().replace('-', " ")));
        }
        let is_proved = matches!(self.wanted, Wanted::Status(wanted) if wanted == status && status != Status::Unknown);
        // What a reasoner never finds can be expected. What it missed only for a limit cannot.
        if let Some(bound) = run.reached().iter().find(|it| it.default_limit().is_some()).filter(|_| !is_proved) {
            let note = bound.note();
            return Some(format!("not exhaustive: {}{}", note[..1].to_lowercase(), note[1..].trim_end_matches('.')));
        }
        match (&self.wanted, run) {
            (Wanted::Status(wanted), _) => (status != *wanted).then(|| format!("the result is {}", status.as_str())),
            (Wanted::Count(wanted), _) => (table.count as u64 != *wanted).then(found),
            (Wanted::Rows(wanted), _) if table.count > wanted.len() + FAR_TOO_MANY => Some(found()),
            (Wanted::Rows(wanted), Run::Ask(run)) => compare(wanted, &answers(run, wanted), str::to_owned),
            (Wanted::Rows(wanted), _) => compare(wanted, &paths(run), str::to_lowercase),
            (Wanted::Parents(wanted), _) => misplaced(wanted, run),
        }
    }
}

/// Every answer, whatever `:show` says. A term too large to be one of those `wanted` is cut short.
fn answers(run: &ask::Run<'_>, wanted: &[Row]) -> Vec<Row> {
    let largest = wanted.iter().flatten().map(String::len).max().unwrap_or(0);
    let (whole, short) = (run.deduction.printer().unabridged(), run.deduction.printer());
    let value = |&term| if whole.terms.size(term) as usize <= largest { whole.value(term) } else { short.value(term) };
    run.deduction.answers().map(|(row, _)| row.iter().map(value).collect()).collect()
}

fn paths(run: &Run<'_>) -> Vec<Row> {
    if let Details::Connect(outcome) = run.outcome(usize::MAX).2 { outcome.paths } else { Vec::new() }
}

/// A piece of a printed row, such that rows are the same if their pieces are.
#[derive(PartialEq, Eq, Hash)]
enum Piece {
    Text(String),
    Number(Number),
    /// Any unnamed thing: its number tells only where it came in a listing.
    Witness,
}

fn pieces(text: &str) -> Vec<Piece> {
    let piece = |kind, text: &str| match Number::parse(text) {
        Some(number) => Piece::Number(number),
        None if kind == TokenKind::Name && text.starts_with("_:") => Piece::Witness,
        None => Piece::Text(text.to_owned()),
    };
    tokens(text).map(|token| piece(token.kind, token.text(text))).collect()
}

/// What is missing from `found`, and what is in it unexpectedly.
fn compare(wanted: &[Row], found: &[Row], spell: fn(&str) -> String) -> Option<String> {
    let key = |row: &Row| row.iter().map(|cell| pieces(&spell(cell))).collect::<Vec<_>>();
    let lacking = |label: &str, rows: &[Row], others: &[Row]| {
        let others: FxHashSet<_> = others.iter().map(key).collect();
        let lacking: Vec<&Row> = rows.iter().filter(|row| !others.contains(&key(row))).collect();
        (!lacking.is_empty()).then(|| format!("{label}: {}", listed(&lacking)))
    };
    joined([lacking("missing", wanted, found), lacking("not expected", found, wanted)].into_iter().flatten())
}

fn listed(rows: &[&Row]) -> String {
    let shown = |row: &&Row| match &row[..] {
        [] => "yes".to_owned(),
        [value] => print::shortened(value, LONGEST_NAMED).into_owned(),
        _ => format!("({})", print::shortened(&row.join(" "), LONGEST_NAMED)),
    };
    let named = rows.iter().take(MOST_NAMED).map(shown).collect::<Vec<_>>().join(", ");
    match rows.len().saturating_sub(MOST_NAMED) {
        0 => named,
        more => format!("{named} and {} more", print::grouped(more as u64)),
    }
}

fn joined(differences: impl Iterator<Item = String>) -> Option<String> {
    differences.take(MOST_NAMED).reduce(|all, next| format!("{all}; {next}"))
}

/// The names whose parents in the taxonomy are not those `wanted`.
fn misplaced(wanted: &[(String, Row)], run: &Run<'_>) -> Option<String> {
    let outcome = if let Details::Classify(outcome) = run.outcome(usize::MAX).2 { outcome } else { Default::default() };
    let folded = |names: &[String]| names.iter().map(|name| name.to_lowercase()).collect::<FxHashSet<_>>();
    let placed: FxHashMap<_, _> = outcome.taxonomy.iter().flatten().map(|(name, it)| (name, &it.parents)).collect();
    joined(wanted.iter().filter_map(|(name, wanted)| match placed.get(name) {
        None if outcome.unsatisfiable.iter().flatten().any(|it| it == name) => Some(format!("nothing can be {name}")),
        None => Some(format!("there is no {name} in the taxonomy")),
        Some(parents) if folded(parents) == folded(wanted) => None,
        Some(parents) if parents.is_empty() => Some(format!("found {name} with no parent")),
        Some(parents) => Some(format!("found {name} right under {}", parents.join(" and "))),
    }))
}
