//! The fuzz targets' checks, on their seeds. What a fuzzer has found is among them.

#[path = "../../../fuzz/checks.rs"]
mod checks;

use std::path::Path;

fn check_all(folder: &str, check: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder);
    let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        check(&std::fs::read(path).unwrap());
    }
}

#[test]
fn every_seed_passes() {
    check_all("fuzz/seeds", checks::file);
    check_all("tests/formats", checks::file);
    check_all("tests/frozen", checks::link);
}
