//! Files to knowledge-base text.

use std::io::Read;
use std::path::{Path, PathBuf};

use semnet::{Message, Severity, Sources};

use crate::Failure;

/// The texts of a call's files, and the messages that came of reading them.
#[derive(Default)]
pub struct Input {
    pub sources: Sources,
    pub messages: Vec<Message>,
}

/// Reads at most one byte past the limit, which is enough to refuse the file. `-` is standard input.
fn bytes_of(path: &Path) -> std::io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == Path::new("-") { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(semnet_formats::MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read(paths: &[PathBuf]) -> Result<Input, Failure> {
    let mut input = Input::default();
    for path in paths {
        let file = path.display().to_string();
        let bytes = bytes_of(path).map_err(|error| Failure::Usage(format!("cannot read {file}: {error}")))?;
        let (text, message) = match semnet_formats::decode(&bytes) {
            Ok(decoded) => (decoded.text, decoded.warning.map(|warning| (Severity::Warning, warning))),
            Err(error) => (String::new(), Some((Severity::Error, error))),
        };
        let located = |(severity, it): (Severity, semnet_formats::Message)| Message {
            severity,
            file: file.clone(),
            line: it.line,
            column: it.column,
            message: it.text,
        };
        input.messages.extend(message.map(located));
        input.sources.add(file, text);
    }
    Ok(input)
}
