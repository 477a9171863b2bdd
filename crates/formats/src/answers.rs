//! Answers as CSV that is safe to open in a spreadsheet.

use semnet_syntax::Number;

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
pub fn to_csv(headings: Vec<String>, rows: Vec<Vec<String>>, status: &str) -> String {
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
