//! Lists `static/examples` and `static/lessons`, so that a new one is only a new file, and sizes a stack.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // horned-owl needs more than wasm's usual mebibyte of stack to nest 256 deep.
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        println!("cargo::rustc-link-arg-bin=import=-zstack-size={}", 16 << 20);
    }
    ["examples", "lessons"].into_iter().try_for_each(list)
}

fn list(name: &str) -> io::Result<()> {
    let folder = format!("../static/{name}");
    println!("cargo::rerun-if-changed={folder}");
    let mut files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>()?;
    files.retain(|path| path.extension().is_some_and(|extension| extension == "kb"));
    files.sort();
    let entry = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(format!("Example {{ file: {stem:?}, text: {:?} }},", fs::read_to_string(path)?))
    };
    let entries = files.iter().map(entry).collect::<io::Result<String>>()?;
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join(name).with_extension("rs"),
        format!("&[{entries}]"),
    )
}
