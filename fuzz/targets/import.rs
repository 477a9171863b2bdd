//! Decoding, detection, Datalog, tables, OBO and KRSS.
#![no_main]

use semnet_formats::{File, Format};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let name = ["a", "a.pl", "a.csv", "a.obo", "a.krss"][bytes.len() % 5];
    if let Ok(file) = File::open(name, bytes)
        && !file.format.needs_owl()
        && file.format != Format::Kb
    {
        semnet_fuzz::imports_cleanly(file);
    }
});
