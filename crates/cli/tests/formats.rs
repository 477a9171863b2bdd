//! Import, export and bad input, through the command.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/formats");

struct Output {
    code: Option<i32>,
    out: String,
    err: String,
}

fn semnet(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semnet"));
    command.args(arguments).current_dir(SAMPLES).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The command stops reading what is over the limit.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Output { code: output.status.code(), out, err }
}

fn report(file: &str, query: &str, input: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&semnet(&["run", file, "--json", "-q", query], input).out).unwrap()
}

fn result(file: &str, query: &str, input: impl AsRef<[u8]>) -> Value {
    let report = report(file, query, input);
    assert!(report["diagnostics"].as_array().unwrap().iter().all(|it| it["severity"] != "error"), "{report}");
    report["results"][0].clone()
}

#[test]
fn every_reasoner_works_on_what_was_imported() {
    let answers = [
        ("garden.owx", "(harms ?who ?what)", json!([["brian", "oak"]])),
        ("garden.omn", "(Giant ?x)", json!([["oak"]])),
        ("garden.rdf", "(label Tree ?text)", json!([["\"woody plant\""]])),
        ("colours.ttl", "(subtype ?x warm)", json!([["red"], ["crimson"]])),
        ("family.pl", "(childless ?x)", json!([["Cy Jr"]])),
        ("animals.csv", "(and (weighs ?x ?kg) (< ?kg 1))", json!([["canary", "0.02"]])),
    ];
    for (file, query, expected) in answers {
        assert_eq!(result(file, query, "")["answers"], expected, "{file}");
    }
    assert_eq!(result("anatomy.obo", "(subsumes AN_0004 AN_0003)", "")["status"], "yes");
    assert_eq!(result("people.nt", "(connect zoë _1)", "")["paths"], json!([["zoë", "knows", "_1"]]));
}

#[test]
fn export_then_import_keeps_the_taxonomy() {
    let taxonomy = result("garden.ttl", "(classify)", "")["taxonomy"].clone();
    assert_eq!(taxonomy["Snail"]["parents"], json!(["Herbivore"]));
    for format in ["kb", "turtle", "ofn"] {
        let exported = semnet(&["convert", "garden.ttl", "--to", format], "").out;
        assert_eq!(result("-", "(classify)", exported)["taxonomy"], taxonomy, "{format}");
    }
}

#[test]
fn a_refused_file_gets_one_located_error_and_the_rest_still_load() {
    let output = semnet(&["run", "-", "family.pl", "--json"], "@prefix : <http://x/> .\n:a :b .");
    let report: Value = serde_json::from_str(&output.out).unwrap();
    let errors: Vec<_> =
        report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error").collect();
    assert_eq!((output.code, errors.len(), &errors[0]["line"]), (Some(1), 1, &json!(2)));
    assert_eq!(report["results"][0]["count"], 2);
}

#[test]
fn kb_text_reads_alike_however_it_was_saved() {
    let clean = "; Drinks\n(serves café \"thé\")\n(serves café milk)\n";
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        format!("\u{feff}{}", clean.replace('\n', "\r")).into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.replace("\"thé\"", "“thé”").into(),
        clean.replace('é', "e\u{301}").into(),
    ];
    for bytes in saved {
        assert_eq!(result("-", "(serves café ?x)", bytes)["answers"], json!([["\"thé\""], ["milk"]]));
    }
}

#[test]
fn each_limit_is_named() {
    let too_much = [
        (" ".repeat((64 << 20) + 1), "64 MiB"),
        (format!("{}{}", "(a ".repeat(100_000), ")".repeat(100_000)), "256"),
        ("<!DOCTYPE a [<!ENTITY e '&e;&e;'>]><rdf:RDF>&e;</rdf:RDF>".to_owned(), "XML entities"),
        ("(a\n".repeat(5000), "the limit is 200"),
    ];
    for (input, limit) in too_much {
        let output = semnet(&["run", "-"], input);
        assert!(output.code == Some(1) && output.err.contains(limit) && output.err.len() < 100_000, "{limit}");
    }
}

#[test]
fn markup_stays_text_in_every_export() {
    let text = "(isa |<script>&\"x\\\\| |=cmd()|) (says |=cmd()| \"</svg>]]>\u{1b}[2J\")\n(ask (isa ?a ?b))";
    let convert = |options: &[&str]| semnet(&[&["convert", "-", "--to"], options].concat(), text).out;
    for view in ["hierarchy", "network", "processes", "proof"] {
        let svg = convert(&["svg", "--view", view]);
        assert!(view == "processes" || svg.contains("&lt;script&gt;"), "{view}");
        assert!(!svg.contains("<script") && !svg.contains('\u{1b}'), "{view}");
        assert_eq!(svg.matches("</svg>").count(), 1);
    }
    assert!(convert(&["dot"]).contains(r#"\"x\\"#));
    assert_eq!(convert(&["csv"]), "\u{feff}\"?a\",\"?b\"\r\n\"<script>&\"\"x\\\",\"'=cmd()\"\r\n");
    assert!(convert(&["proof"]).contains("stated on line 1"));
    let json: Value = serde_json::from_str(&convert(&["json"])).unwrap();
    assert_eq!(json["answers"], json!([["<script>&\"x\\", "=cmd()"]]));
    assert_eq!(json["proofs"][0]["lines"][0]["reason"], "stated");
    assert!(!semnet(&["run", "-", "-q", "(says ?x ?y)", "--why"], text).out.contains('\u{1b}'));
}

#[test]
fn a_wrong_call_exits_with_2() {
    for call in [
        &["convert", "garden.kb", "--to", "pdf"][..],
        &["convert", "garden.kb", "--to", "csv"],
        &["convert", "none", "--to", "kb"],
    ] {
        assert_eq!(semnet(call, "").code, Some(2), "{call:?}");
    }
}
