//! CSV or TSV with a triple in each row, as spreadsheets save it.

use semnet_syntax::{Number, print};

use crate::import::Conversion;
use crate::spelling::{comment, spell};
use crate::{Message, lines};

/// What people call the columns.
#[rustfmt::skip]
const HEADINGS: [&[&str]; 3] = [
    &["subject", "s", "subj", "source", "from", "head", "start", "entity", "entity1", "node1", "concept", "concept1",
      "sujet", "subjekt", "sujeto", "soggetto"],
    &["predicate", "p", "pred", "relation", "relationship", "rel", "property", "attribute", "arc", "edge", "link",
      "verb", "label", "type", "prédicat", "prädikat", "predicado", "predicato"],
    &["object", "o", "obj", "target", "to", "tail", "end", "value", "entity2", "node2", "concept2",
      "objet", "objekt", "objeto", "oggetto"],
];

/// How many rows are looked at to tell the separator.
const SAMPLE: usize = 200;

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    /// The columns that have something in them.
    fn filled(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&at| !self.cells[at].is_empty()).collect()
    }

    /// The subject's, predicate's and object's columns, if this row names them.
    fn headings(&self) -> Option<[usize; 3]> {
        let cells: Vec<String> = self.cells.iter().map(|cell| cell.to_lowercase().replace([' ', '_'], "")).collect();
        let column = |words: &[&str]| words.iter().find_map(|word| cells.iter().position(|cell| cell == word));
        Some([column(HEADINGS[0])?, column(HEADINGS[1])?, column(HEADINGS[2])?])
    }

    fn as_comment(&self) -> String {
        format!("; {}\n", comment(&self.cells.join(" ")))
    }
}

fn clean(cell: &str) -> String {
    let cell = cell.split(|c: char| c.is_whitespace() || c == '\u{feff}').filter(|it| !it.is_empty());
    let cell = cell.collect::<Vec<_>>().join(" ");
    cell.strip_prefix(['"', '“', '„']).and_then(|it| it.strip_suffix(['"', '”', '“'])).unwrap_or(&cell).to_owned()
}

/// The line with straight quotes around the cells that have curly ones.
fn straightened(line: &str) -> String {
    let (mut straight, mut rest, has_straight) = (String::new(), line, line.contains('"'));
    while let Some((before, after)) = rest.split_once('“').filter(|_| !has_straight)
        && let Some((cell, after)) = after.split_once('”')
    {
        let is_edge = |c: Option<char>| c.is_none_or(|c| matches!(c, ',' | ';' | '\t'));
        let [open, close] =
            if is_edge(before.chars().last()) && is_edge(after.chars().next()) { ["\""; 2] } else { ["“", "”"] };
        straight.extend([before, open, cell, close]);
        rest = after;
    }
    straight + rest
}

/// The rows that are not empty. `text` has LF line ends.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let start = record.position().map_or((1, 0), |it| (it.line() as usize, it.byte() as usize));
        let blank_lines = text.as_bytes()[start.1..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { line: start.0 + blank_lines, cells: record.iter().map(clean).collect() }
    };
    reader.into_records().flatten().map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// The separator that makes the most triples. A comma comes last, since it also stands in text and in numbers.
fn separator(text: &str) -> u8 {
    let triples = |&separator: &u8| rows(text, separator).take(SAMPLE).filter(|row| row.filled().len() >= 3).count();
    [b',', b'|', b';', b'\t'].into_iter().max_by_key(triples).unwrap_or(b',')
}

/// A quote that is never closed takes in every row after it.
fn check_quotes(text: &str, separator: u8) -> Result<(), Message> {
    let marked = format!("{text}\n\0");
    match rows(&marked, separator).last() {
        Some(row) if row.cells != ["\0"] => Err(Message::new(row.line, 1, "a quote in this row is never closed")),
        _ => Ok(()),
    }
}

pub(crate) fn convert(text: &str) -> Result<Conversion, Message> {
    let text = lines(text).map(straightened).collect::<Vec<_>>().join("\n");
    let separator = separator(&text);
    check_quotes(&text, separator)?;
    let sample: Vec<Row> = rows(&text, separator).take(SAMPLE).collect();
    let (first, columns, has_headings) = layout(&sample)?;
    let mut out = Conversion::default();
    if !has_headings && looks_like_headings(&sample[first], &sample[first + 1..], columns) {
        let advice = "this row was read as a triple; if it names the columns, call them subject, predicate and object";
        out.warnings.push(Message::new(sample[first].line, 1, advice));
    }
    for (at, row) in rows(&text, separator).enumerate() {
        let cells = columns.map(|column| row.cells.get(column).map_or("", String::as_str));
        let spills = |column: &usize| sample[first].cells.get(*column).is_none_or(String::is_empty);
        if at < first || (has_headings && row.cells == sample[first].cells) {
            // Excel's `sep=;` line is no title.
            out.body.extend((at < first && !row.cells[0].starts_with("sep=")).then(|| row.as_comment()));
        } else if cells.contains(&"") || row.filled().iter().any(spills) {
            let cause =
                if cells.contains(&"") { "a cell is empty" } else { "too many cells; is a separator unquoted?" };
            out.warnings.push(Message::new(row.line, 1, format!("this row is not a triple: {cause}")));
            out.left_out.add("rows that are not triples");
            out.body += &row.as_comment();
        } else {
            (3..row.filled().len()).for_each(|_| out.left_out.add("cells in further columns"));
            let statement = statement(cells, separator, |doubt| out.warnings.push(Message::new(row.line, 1, doubt)));
            out.body += &statement;
        }
    }
    Ok(out)
}

/// The first row after the titles, the three columns, and whether that row names them.
fn layout(rows: &[Row]) -> Result<(usize, [usize; 3], bool), Message> {
    let wide = || rows.iter().enumerate().filter(|(_, row)| row.filled().len() >= 3);
    if let Some((at, columns)) = wide().take(5).find_map(|(at, row)| Some((at, row.headings()?))) {
        return Ok((at, columns, true));
    }
    let triples: Vec<(usize, [usize; 3])> =
        wide().filter_map(|(at, row)| Some((at, row.filled().try_into().ok()?))).collect();
    match (triples.first(), wide().next()) {
        (Some(&(at, columns)), _) if triples.len() * 2 >= wide().count() => Ok((at, columns, false)),
        (_, Some((_, row))) => {
            let advice = "this table has more than three columns; head three of them subject, predicate and object";
            Err(Message::new(row.line, 1, advice))
        }
        _ => Err(Message::whole("no row has three cells: a subject, a predicate and an object")),
    }
}

/// Headings in words that are not known: nothing in the row comes again, though other predicates do.
fn looks_like_headings(first: &Row, rest: &[Row], [_, predicate, _]: [usize; 3]) -> bool {
    let recurs = |cell: &String| !cell.is_empty() && rest.iter().any(|row| row.cells.contains(cell));
    let mut predicates: Vec<_> = rest.iter().filter_map(|row| row.cells.get(predicate)).collect();
    predicates.sort();
    !first.cells.iter().any(recurs) && predicates.windows(2).any(|pair| pair[0] == pair[1])
}

fn statement([subject, predicate, object]: [&str; 3], separator: u8, mut doubt: impl FnMut(String)) -> String {
    let plain = predicate.to_lowercase().replace([' ', '_', '-'], "");
    let relation = match plain.as_str() {
        "type" | "rdf:type" | "instance" | "instanceof" | "isaninstanceof" => "instance".to_owned(),
        "subtype" | "subtypeof" | "subclassof" | "rdfs:subclassof" | "isasubclassof" | "kindof" | "akindof"
        | "isakindof" => "subtype".to_owned(),
        "label" | "rdfs:label" => return format!("(label {} {})\n", spell(subject), print::string(object)),
        "isa" if predicate.contains(' ') => "isa".to_owned(),
        _ => spell(predicate),
    };
    let mut term = |cell: &str| match cell.split_once(',') {
        _ if matches!(&*relation, "instance" | "subtype") => spell(cell),
        _ if Number::is_spelled_by(cell) => {
            // Where `;` separates cells, a comma marks decimals and a point thousands.
            if separator == b';' && cell.split_once('.').is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3) {
                doubt(format!("`{cell}` was read as a decimal; write a number with no separator between thousands"));
            }
            cell.to_owned()
        }
        Some((whole, fraction)) if Number::is_spelled_by(whole) && Number::is_spelled_by(&format!("0.{fraction}")) => {
            if whole.contains('.') || (fraction.len() == 3 && whole != "0" && separator != b';') {
                doubt(format!("`{cell}` was read as a name; write a number with no separator between thousands"));
                return spell(cell);
            }
            format!("{whole}.{fraction}")
        }
        _ => spell(cell),
    };
    format!("({relation} {} {})\n", term(subject), term(object))
}
