//! RDF/XML, Turtle, OWL/XML, functional and Manchester syntax.
#![no_main]

use semnet_formats::File;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = File::open("a.ttl", bytes)
        && file.format.needs_owl()
    {
        semnet_fuzz::imports_cleanly(file);
    }
});
