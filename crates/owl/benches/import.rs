//! How the time and memory of an import grow with the size of a file, in each syntax.
//!
//! `cargo bench -p semnet-owl -- [FILE]…` times the files that are named, or else generated ones of two sizes.

use std::process::Command;
use std::time::Instant;

use semnet_formats::File;

/// A file's name, its start, a line to repeat with `N` and `M` for a class and its parent, and its end.
#[rustfmt::skip]
const SYNTAXES: [[&str; 4]; 9] = [
    ["a.ttl", "@prefix : <http://x/> .", ":CN rdfs:subClassOf :CM , [ owl:onProperty :r ; owl:someValuesFrom :CM ] .", ""],
    ["a.rdf", "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://www.w3.org/2000/01/rdf-schema#'>",
     "<Class r:about='http://x/CN'><subClassOf r:resource='http://x/CM'/></Class>", "</r:RDF>"],
    ["a.owx", "<Ontology xmlns='http://www.w3.org/2002/07/owl#'>",
     "<SubClassOf><Class IRI='#CN'/><Class IRI='#CM'/></SubClassOf>", "</Ontology>"],
    ["a.ofn", "Ontology(", "SubClassOf(:CN ObjectIntersectionOf(:CM ObjectSomeValuesFrom(:r :CM)))", ")"],
    ["a.omn", "Ontology:", "Class: CN SubClassOf: CM, r some CM", ""],
    ["a.obo", "format-version: 1.4", "[Term]\nid: X:N\nname: class N\nis_a: X:M\nrelationship: r X:M", ""],
    ["a.tkb", "", "(define-primitive-concept CN (and CM (some r CM)))", ""],
    ["a.pl", "", "parent(personN, personM).", ""],
    ["a.csv", "", "personN,parent,personM", ""],
];

/// The process's peak resident memory, where the system tells.
fn peak() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().to_owned())
}

fn time(name: &str, bytes: &[u8]) {
    let start = Instant::now();
    let imported = File::open(name, bytes).and_then(|file| semnet_owl::import(vec![file]).remove(0));
    let (elapsed, peak) = (start.elapsed(), peak().unwrap_or_else(|| "unknown".to_owned()));
    let mib = |bytes: usize| bytes as f64 / f64::from(1 << 20);
    match imported {
        Ok(it) => println!(
            "{name}: {:.1} MiB to {:.1} MiB in {elapsed:.2?}; peak {peak}",
            mib(bytes.len()),
            mib(it.text.len())
        ),
        Err(refusal) => println!("{refusal}"),
    }
}

fn main() -> std::io::Result<()> {
    let paths: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    for path in &paths {
        time(path, &std::fs::read(path)?);
    }
    let folder = env!("CARGO_TARGET_TMPDIR");
    for [name, start, line, end] in SYNTAXES.into_iter().filter(|_| paths.is_empty()) {
        for classes in [10_000, 100_000] {
            let line = |n: usize| line.replace('N', &(n + 1).to_string()).replace('M', &n.to_string());
            let lines: Vec<String> = (0..classes).map(line).collect();
            std::fs::write(format!("{folder}/{name}"), format!("{start}\n{}\n{end}", lines.join("\n")))?;
            // Each in a process of its own, so that the peak is its own too.
            Command::new(std::env::current_exe()?).current_dir(folder).arg(name).status()?;
        }
    }
    Ok(())
}
