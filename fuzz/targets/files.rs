//! Any file, in any format: what is imported must load without an error, and what is exported must import again.
#![no_main]

use semnet::{KnowledgeBase, Severity, Sources};
use semnet_formats::{File, Format, to_functional, to_turtle};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let name = ["a", "a.pl", "a.csv", "a.kb", "a.ttl"][bytes.len() % 5];
    let Ok(file) = File::open(name, bytes) else { return };
    let Some(Ok(imported)) = semnet_owl::import(vec![file]).pop() else { return };
    let kb = KnowledgeBase::load(Sources::single("imported", &*imported.text), &[]);
    // A program may recurse through negation, and the other two are taken as they were written.
    if !matches!(imported.format, Format::Datalog | Format::Krss | Format::Kb) {
        let error = kb.messages().into_iter().find(|it| it.severity == Severity::Error);
        assert_eq!(error, None, "in\n{}", imported.text);
    }
    let export = if bytes.len().is_multiple_of(2) { to_turtle } else { to_functional };
    let exported = export(&kb.network.sources).text;
    if let Some(Err(refusal)) = semnet_owl::import(vec![File::open("a", exported.as_bytes()).unwrap()]).pop() {
        assert!(refusal.message.text.contains("limit"), "{refusal} in\n{exported}");
    }
});
