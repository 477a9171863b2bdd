//! Runs every `.kb` file in `tests/cases` and `static/examples`. A new test is a new file.
//!
//! Each `;=>` line holds an expectation for the query before it, and each `;!! error: TEXT` (or `warning`) one for a
//! message on the line before it. A file gets no other error, an example no other warning, and every proof checks.

use std::fs;
use std::path::{Path, PathBuf};

use semnet::{Budget, KnowledgeBase, Severity, Sources};
use serde_json::Value;

fn files(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder);
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "kb"));
    files.sort();
    assert!(!files.is_empty());
    files
}

fn sorted(items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_lowercase()).collect();
    items.sort();
    items
}

fn names(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().map(|name| name.as_str().unwrap().to_owned()).collect()
}

fn rows(list: &Value) -> Vec<String> {
    sorted(list.as_array().into_iter().flatten().map(|row| names(row).join(" ")))
}

fn meets(expectation: &str, result: &Value) -> bool {
    let (kind, rest) = expectation.split_once(' ').unwrap_or((expectation, ""));
    let words = |text: &str| text.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
    let listed = sorted(rest.split('|').map(|row| words(row).join(" ")).filter(|row| !row.is_empty()));
    match kind {
        "yes" | "no" | "unknown" | "conflict" => result["status"] == kind,
        "count" => result[kind] == rest.parse::<u64>().unwrap(),
        "stop" => result[kind] == rest,
        "exhaustive" => result[kind] == (rest == "true"),
        "yes-or-flagged" => {
            result["status"] == "yes" || (result["exhaustive"] == false && result["notes"][0].is_string())
        }
        "answers" | "paths" | "fallback" | "undecided" => rows(&result[kind]) == listed,
        "includes" | "excludes" => {
            listed.iter().all(|row| rows(&result["answers"]).contains(row) == (kind == "includes"))
        }
        "unsatisfiable" => sorted(names(&result[kind])) == sorted(words(rest)),
        "parents" | "equivalent" => {
            let (name, wanted) = rest.split_once(':').unwrap();
            let entry = result["taxonomy"]
                .as_object()
                .unwrap()
                .iter()
                .find(|(key, _)| key.to_lowercase() == name.to_lowercase());
            entry.is_some_and(|(_, entry)| sorted(names(&entry[kind])) == sorted(words(wanted)))
        }
        _ => panic!("unknown expectation: {expectation}"),
    }
}

fn faults_of(path: &Path, forbidden: &[Severity]) -> Vec<String> {
    let (name, text) = (path.file_name().unwrap().to_string_lossy(), fs::read_to_string(path).unwrap());
    let kb = KnowledgeBase::load(Sources::single(name.clone(), text.clone()), &[]);
    let marked = |mark: &'static str| {
        (1..).zip(text.lines()).filter_map(move |(line, text)| Some((line, text.strip_prefix(mark)?.trim())))
    };
    let mut faults = Vec::new();

    let mut messages = kb.messages();
    for (line, expected) in marked(";!! ") {
        let (severity, part) = expected.split_once(": ").unwrap();
        let fits = |it: &semnet::Message| {
            it.line + 1 == line && serde_json::json!(it.severity) == severity && it.message.contains(part)
        };
        match messages.iter().position(fits) {
            Some(at) => drop(messages.remove(at)),
            None => faults.push(format!("{name}:{line}: no such message")),
        }
    }
    // A text that says it is about a contradiction is meant to get the warnings for one.
    messages.retain(|it| !(it.message.starts_with("contradiction") && text.contains("contradiction")));
    let unexpected = messages.iter().filter(|message| forbidden.contains(&message.severity));
    faults.extend(unexpected.map(|message| format!("{name}:{}: {}", message.line, message.message)));

    let starts: Vec<usize> =
        kb.queries.iter().map(|query| kb.network.sources.line(query.span)).chain([usize::MAX]).collect();
    for (query, lines) in kb.queries.iter().zip(starts.windows(2)) {
        let run = kb.run(query, Budget { steps: 5_000_000, ..Budget::default() });
        let result = serde_json::to_value(run.entry(query, usize::MAX)).unwrap();
        for (line, expectation) in marked(";=> ").filter(|(line, _)| (lines[0]..lines[1]).contains(line)) {
            if !meets(expectation, &result) {
                faults.push(format!("{name}:{line}: wanted {expectation}, got {result}"));
            }
        }
        faults.extend(
            semnet_check::check_run(&kb, query, &run).err().map(|fault| format!("{name}:{}: {fault}", lines[0])),
        );
    }
    faults
}

fn check_all(folder: &str, forbidden: &[Severity]) {
    let faults: Vec<String> = files(folder).iter().flat_map(|path| faults_of(path, forbidden)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn cases_give_their_expected_answers() {
    check_all("tests/cases", &[Severity::Error]);
}

#[test]
fn examples_load_cleanly_and_their_proofs_check() {
    check_all("static/examples", &[Severity::Error, Severity::Warning]);
}
