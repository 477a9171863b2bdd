//! A query's answers as CSV that is safe to open in a spreadsheet, and their proofs as text or JSON.

use semnet::{KnowledgeBase, Query, Run, Status};
use semnet_syntax::{Number, Severity, print};
use serde::{Deserialize, Serialize};

use crate::Exported;

/// Each proof may be as long as the knowledge base.
const MOST_PROOFS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answers {
    Csv,
    /// Indented trees.
    Proofs,
    /// The query's entry in the report, with proofs.
    Json,
}

impl Answers {
    pub fn write(self, kb: &KnowledgeBase, query: &Query, run: &Run<'_>) -> Exported {
        let mut result = run.entry(query, if self == Self::Csv { usize::MAX } else { MOST_PROOFS });
        let table = result.table();
        let mut remarks = Vec::from_iter(result.warning().map(|why| (Severity::Warning, why)));
        if let Some(undecided) = result.undecided_table().filter(|_| self != Self::Json) {
            let count = print::counted(undecided.count as u64, &undecided.noun);
            remarks.push((Severity::Warning, format!("This leaves out {count}. The JSON has them.")));
        }
        if self == Self::Csv {
            return Exported { text: to_csv(table.headings, table.rows, result.status.as_str()), remarks };
        } else if table.rows.len() < table.count {
            let limit = print::grouped(MOST_PROOFS as u64);
            remarks.push((
                Severity::Warning,
                format!("Only the first {limit} proofs are written: ask a narrower question."),
            ));
        }
        // A verdict, or the refutation in a conflict, comes after the rows.
        let verdict = (table.count == 0 || result.status == Status::Conflict).then_some(table.count);
        let proofs: Vec<_> = (0..table.rows.len()).chain(verdict).filter_map(|row| run.explain(kb, row)).collect();
        let text = if self == Self::Proofs {
            let trees: String = proofs.iter().map(|proof| format!("\n{proof}")).collect();
            format!("{}  {}\n{trees}", query.text, result.status.as_str())
        } else {
            result.proofs = Some(proofs);
            serde_json::to_string_pretty(&result).expect("a result is plain data") + "\n"
        };
        Exported { text, remarks }
    }
}

/// A spreadsheet runs a cell that starts like a formula. An apostrophe before it makes it text.
fn defused(cell: &str) -> String {
    let is_formula = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula && !Number::is_spelled_by(cell) { format!("'{cell}") } else { cell.to_owned() }
}

/// A table of answers as CSV, or the `status` alone for a question that has no columns.
///
/// It starts with a byte-order mark, without which Excel garbles accents.
/// Every text is quoted, so that a `;` or a tab starts no new cell where a spreadsheet takes it for the separator.
fn to_csv(headings: Vec<String>, rows: Vec<Vec<String>>, status: &str) -> String {
    let (headings, rows) =
        if headings.is_empty() { (vec!["status".into()], vec![vec![status.into()]]) } else { (headings, rows) };
    let mut builder = csv::WriterBuilder::new();
    builder.flexible(true).terminator(csv::Terminator::CRLF).quote_style(csv::QuoteStyle::NonNumeric);
    let mut writer = builder.from_writer("\u{feff}".as_bytes().to_vec());
    for row in [headings].into_iter().chain(rows) {
        writer.write_record(row.iter().map(|cell| defused(cell))).expect("writing to memory");
    }
    String::from_utf8(writer.into_inner().expect("writing to memory")).expect("the cells were text")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_is_a_formula_and_numbers_stay_numbers() {
        let row = ["=1+1", " @SUM(A1)", "-2", "-2+3", "a;=b", "say \"hi\"", "\t=x"].map(String::from);
        let expected = "\u{feff}\"'=1+1\",\"' @SUM(A1)\",-2,\"'-2+3\",\"a;=b\",\"say \"\"hi\"\"\",\"'\t=x\"\r\n";
        assert_eq!(to_csv(row.to_vec(), Vec::new(), "yes"), expected);
    }
}
