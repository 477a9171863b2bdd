//! KB text: reading it, loading it, and exporting it as OWL that imports again.
#![no_main]

use semnet::{KnowledgeBase, Sources};
use semnet_formats::{File, to_functional, to_turtle};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let kb = KnowledgeBase::load(Sources::single("a.kb", text), &[]);
    kb.messages();
    let export = if text.len().is_multiple_of(2) { to_turtle } else { to_functional };
    let exported = export(&kb.network.sources).text;
    if let Ok(file) = File::open("exported", exported.as_bytes())
        && let Some(Err(refusal)) = semnet_owl::import(vec![file]).pop()
    {
        assert!(refusal.message.text.contains("limit"), "{refusal} in\n{exported}");
    }
});
