//! Import and export through the whole of both crates. The samples are in `tests/formats` at the project's root.

mod damaged;
mod export;
mod limits;
mod meaning;
mod saved;

use std::collections::BTreeSet;

use semnet_formats::{File, Imported, Refusal};
use semnet_syntax::{Names, Sources, print};

const GARDENS: [&str; 5] = ["garden.ofn", "garden.omn", "garden.owx", "garden.rdf", "garden.ttl"];
const OTHERS: [&str; 5] = ["anatomy.obo", "animals.csv", "colours.ttl", "family.pl", "people.nt"];

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tests/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn try_import(name: &str, bytes: impl AsRef<[u8]>) -> Result<Imported, Refusal> {
    semnet_owl::import(vec![File::open(name, bytes.as_ref())?]).remove(0)
}

fn import(name: &str, bytes: impl AsRef<[u8]>) -> String {
    try_import(name, bytes).unwrap().text
}

fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    try_import(name, bytes).map(|imported| imported.text.len()).unwrap_err().message.to_string()
}

fn turtle(body: &str) -> String {
    format!("@prefix : <http://example.org/a#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n{body}")
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/a#>) Ontology(\n{axioms})")
}

/// The statements of a KB text, each on one line. The text must read without a message.
fn statements(text: &str) -> BTreeSet<String> {
    let (sources, mut diagnostics) = (Sources::single("", text), Vec::new());
    let forms = semnet_syntax::read(&sources, &mut Names::default(), &mut diagnostics);
    assert_eq!(diagnostics, [], "in\n{text}");
    forms.iter().map(|form| print::one_line(sources.text(form.span))).collect()
}

/// Checks every statement of `text`, apart from bare declarations.
#[track_caller]
fn assert_says(text: &str, expected: &[&str]) {
    let is_bare =
        |it: &str| it.matches('(').count() == 1 && (it.starts_with("(defconcept") || it.starts_with("(relation"));
    let said: BTreeSet<String> = statements(text).into_iter().filter(|it| !is_bare(it)).collect();
    assert_eq!(said, expected.iter().map(|it| it.to_string()).collect(), "in\n{text}");
}
