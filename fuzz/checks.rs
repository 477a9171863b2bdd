//! What the targets check, beyond the absence of panics and hangs.

use semnet::{KnowledgeBase, Severity, Sources};
use semnet_formats::{File, Format};

/// Imports a file. Whatever is not refused must load without an error.
pub fn imports_cleanly(file: File) {
    let format = file.format;
    let Some(Ok(imported)) = semnet_owl::import(vec![file]).pop() else { return };
    let kb = KnowledgeBase::load(Sources::single("imported", &*imported.text), &[]);
    let error = kb.diagnostics.iter().find(|it| it.severity == Severity::Error);
    // A program may recurse through negation, and a KRSS statement may be faulty: the loader says so.
    assert!(error.is_none() || matches!(format, Format::Datalog | Format::Krss), "{error:?} in\n{}", imported.text);
}
