//! What must hold of any input. The fuzz targets call these, and so does a test, on every seed.

use semnet::link::Link;
use semnet::{KnowledgeBase, Severity, Sources};
use semnet_formats::{File, Format, to_functional, to_turtle};

/// Any file, in any format: what is imported must load without an error, and what is exported must import again.
pub fn file(bytes: &[u8]) {
    // The content tells the format. The name settles a doubt, and here the length chooses it.
    let name = ["a", "a.pl", "a.csv", "a.kb", "a.ttl", "a.tkb", "a.obo"][bytes.len() % 7];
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
    let again = File::open("a", exported.as_bytes()).and_then(|file| semnet_owl::import(vec![file]).remove(0));
    if let Err(refusal) = again {
        assert!(refusal.message.text.contains("limit"), "{refusal} in\n{exported}");
    }
}

/// Any fragment is read or refused, and what is read survives being written again.
pub fn link(bytes: &[u8]) {
    if let Ok(Some(link)) = Link::parse(&String::from_utf8_lossy(bytes)) {
        assert_eq!(Link::parse(&format!("#{}", link.fragment())), Ok(Some(link)));
    }
}
