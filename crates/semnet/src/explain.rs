//! Proofs for people: as plain data, as JSON, and as an indented tree.

use std::fmt;

use semnet_network::{Network, Printer, Proof, Reason, StatementId};
use semnet_syntax::{Sources, Span, print};
use serde::Serialize;

/// A proof in words. Premises are positions in `lines`, and come before what they support.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Explanation {
    pub lines: Vec<Line>,
    /// The lines that together make the answer.
    pub roots: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Line {
    pub conclusion: String,
    /// `stated`, `rule`, or the name of an axiom.
    pub reason: String,
    /// What the rule or the axiom says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub says: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Citation>,
    pub premises: Vec<usize>,
}

/// Where a statement is.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Citation {
    pub file: String,
    pub line: usize,
    #[serde(skip)]
    pub span: Span,
}

impl Citation {
    pub fn new(span: Span, sources: &Sources) -> Self {
        Self { file: sources.get(span.file).name.clone(), line: sources.line(span), span }
    }
}

impl Line {
    /// A line without premises.
    pub fn new(conclusion: String, reason: Reason, network: &Network) -> Self {
        let cite = |statement: StatementId, reason: &str| {
            let statement = network.statement(statement);
            let source = Some(Citation::new(statement.span, &network.sources));
            match statement.implied_by {
                Some(inference) => (inference.name.to_owned(), Some(inference.gloss.to_owned()), source),
                None if reason == "stated" => (reason.to_owned(), None, source),
                None => {
                    let rule = print::one_line(&print::shortened(network.sources.text(statement.span), 2000));
                    (reason.to_owned(), Some(rule), source)
                }
            }
        };
        let (reason, says, source) = match reason {
            Reason::Stated(statement) => cite(statement, "stated"),
            Reason::Rule(statement) => cite(statement, "rule"),
            Reason::BuiltIn(inference) => (inference.name.to_owned(), Some(inference.gloss.to_owned()), None),
            Reason::Part => ("part of a rule".to_owned(), None, None),
        };
        Self { conclusion, reason, says, source, premises: Vec::new() }
    }

    /// The reason as it follows the conclusion: `by the rule on line 4`.
    pub fn because(&self, with_file: bool) -> String {
        if let (Some(_), Some(says)) = (crate::why_not::Gap::of(self), &self.says) {
            return says.clone();
        }
        let place = self.source.as_ref().map(|Citation { file, line, .. }| match with_file {
            true => format!("line {line} of {file}"),
            false => format!("line {line}"),
        });
        if let Some(phrase) = crate::classify::phrase(self) {
            return format!("{phrase} ({}{})", self.reason, place.map(|it| format!(", {it}")).unwrap_or_default());
        }
        match (self.reason.as_str(), place) {
            ("stated", Some(place)) => format!("stated on {place}"),
            ("rule", Some(place)) => format!("by the rule on {place}"),
            ("fail", None) => "nothing proves it".to_owned(),
            ("undecided", None) => "undecided".to_owned(),
            (reason, Some(place)) => format!("by {reason}, from {place}"),
            (reason, None) => format!("by {reason}"),
        }
    }
}

impl Explanation {
    pub fn of(proof: &Proof, network: &Network, printer: &Printer<'_>) -> Self {
        let line = |node: &semnet_network::ProofNode| Line {
            premises: node.premises.clone(),
            ..Line::new(printer.literal(node.conclusion.as_literal()), node.reason, network)
        };
        Self { lines: proof.nodes.iter().map(line).collect(), roots: proof.roots.clone() }
    }
}

/// Beyond this depth the tree is indented no further, and each line says its depth.
const DEEPEST_INDENT: usize = 24;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut files = self.lines.iter().filter_map(|line| Some(&line.source.as_ref()?.file));
        let with_file = files.next().is_some_and(|first| files.any(|other| other != first));
        let mut shown = vec![false; self.lines.len()];
        // For each level above the current line, whether more lines follow on it.
        let mut more = Vec::new();
        let mut pending: Vec<(usize, usize, bool)> = self.roots.iter().rev().map(|&root| (root, 0, false)).collect();
        while let Some((at, depth, has_next)) = pending.pop() {
            more.truncate(depth.saturating_sub(1));
            more.iter().take(DEEPEST_INDENT).try_for_each(|&more| f.write_str(if more { "│  " } else { "   " }))?;
            if depth > DEEPEST_INDENT + 1 {
                write!(f, "[{depth}] ")?;
            }
            if depth > 0 {
                f.write_str(if has_next { "├─ " } else { "└─ " })?;
                more.push(has_next);
            }
            let line = &self.lines[at];
            if std::mem::replace(&mut shown[at], true) && !line.premises.is_empty() {
                writeln!(f, "{}  shown above", line.conclusion)?;
            } else {
                writeln!(f, "{}  {}", line.conclusion, line.because(with_file))?;
                pending.extend(
                    line.premises.iter().rev().enumerate().map(|(from_last, &it)| (it, depth + 1, from_last > 0)),
                );
            }
        }
        Ok(())
    }
}
