//! From the answer that the user expected to the query that asks for just that.

use semnet_network::Budget;
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{FileId, Severity, print};

use super::WhyNot;
use crate::{KnowledgeBase, Query, QueryKind};

/// The S-expressions of a text, each as it is written. One that does not end takes the rest.
fn items(text: &str) -> Vec<&str> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0_usize, 0);
    for token in tokens(text).filter(|token| token.kind != TokenKind::Comment) {
        if depth == 0 {
            start = token.start as usize;
        }
        match token.kind {
            TokenKind::Open | TokenKind::OpenBrace => depth += 1,
            TokenKind::Close | TokenKind::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        items.extend((depth == 0).then(|| &text[start..token.end as usize]));
    }
    items.extend((depth > 0).then(|| &text[start..]));
    items
}

/// The items of a list.
pub(super) fn parts(list: &str) -> Vec<&str> {
    list.strip_prefix('(').and_then(|it| it.strip_suffix(')')).map(items).unwrap_or_default()
}

/// A query without one of its options, and with more items at its end.
pub(super) fn amended(query: &str, option: &str, more: &[&str]) -> String {
    let mut parts = parts(query);
    if let Some(at) = parts.iter().position(|part| part.eq_ignore_ascii_case(option)) {
        parts.drain(at..parts.len().min(at + 2));
    }
    print::list(parts.iter().chain(more).map(|it| (*it).to_owned()))
}

/// The text with each token that is the first of a pair replaced by the second.
pub(super) fn replaced<'a>(text: &str, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let pairs: Vec<_> = pairs.map(|(old, new)| (old.to_lowercase(), new)).collect();
    let (mut whole, mut end) = (String::new(), 0);
    for token in tokens(text) {
        if let Some((_, new)) = pairs.iter().find(|(old, _)| *old == token.text(text).to_lowercase()) {
            whole.extend([&text[end..token.start as usize], new]);
            end = token.end as usize;
        }
    }
    whole + &text[end..]
}

impl Query {
    /// What to type to name an answer to this query.
    pub fn expects(&self) -> String {
        match &self.kind {
            QueryKind::Ask(ask) if ask.variables.is_empty() => "a sentence".to_owned(),
            QueryKind::Ask(ask) => {
                let variables: Vec<_> = ask.variables.iter().map(ToString::to_string).collect();
                format!("{} for {}", if variables.len() == 1 { "a value" } else { "values" }, variables.join(" "))
            }
            QueryKind::Connect(_) => "a node on the path".to_owned(),
            QueryKind::Classify(_) => "a concept, then its parent".to_owned(),
        }
    }

    fn narrowed(&self, expected: &str) -> Option<String> {
        let text = amended(&self.text, ":expect", &[]);
        let (typed, own) = (items(expected), parts(&text));
        let head = |list| parts(list).first().map(|it| it.to_lowercase());
        match (&self.kind, &typed[..]) {
            // A list is a value, unless it starts as a sentence of the query does or cannot be the whole answer.
            (QueryKind::Ask(ask), _)
                if typed.len() == ask.variables.len()
                    && (typed.len() > 1 || head(typed[0]).is_none() || head(typed[0]) != head(own.get(1)?)) =>
            {
                Some(replaced(&text, ask.variables.iter().map(|it| it.as_str()).zip(typed)))
            }
            (_, [whole]) if whole.starts_with('(') => Some((*whole).to_owned()),
            (QueryKind::Connect(_), [node]) => Some(amended(&text, ":via", &[":via", node])),
            (QueryKind::Classify(_), [specific, general]) => Some(format!("(subsumes {general} {specific})")),
            _ => None,
        }
    }
}

impl KnowledgeBase {
    /// Why `expected` is not among the query's answers. It is what [`Query::expects`] says, or a whole sentence.
    ///
    /// # Errors
    /// A sentence for the user, if `expected` cannot be read as that.
    pub fn why_not_answer(&self, query: &Query, expected: &str, budget: &Budget) -> Result<WhyNot, String> {
        let misfit = || format!("Type {}.", query.expects());
        let kb = self
            .supposing("", &[&query.narrowed(expected).filter(|_| !items(expected).is_empty()).ok_or_else(misfit)?]);
        let asked = FileId(self.network.sources.iter().count() as u32);
        match kb.diagnostics.iter().find(|it| it.severity == Severity::Error && it.span.file >= asked) {
            Some(fault) => Err(format!("That cannot be asked: {}.", fault.message)),
            None => Ok(kb.why_not(kb.queries_to_run().next().ok_or_else(misfit)?, budget)),
        }
    }
}
