//! Files to knowledge-base text.

use std::io::Read;
use std::path::{Path, PathBuf};

use semnet::{Message, Severity, Sources};
use semnet_formats::{File, Format, Refusal, Remark};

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

impl Input {
    fn tell(&mut self, Remark { severity, file, message }: Remark) {
        self.messages.push(Message {
            severity,
            file,
            line: message.line,
            column: message.column,
            message: message.text,
        });
    }

    fn refuse(&mut self, Refusal { file, message }: Refusal) {
        self.tell(Remark { severity: Severity::Error, file, message });
    }
}

/// Reads the files, whatever their formats. One that is refused gets an error message, and the rest still load.
pub fn read(paths: &[PathBuf]) -> Result<Input, Failure> {
    let (mut input, mut files) = (Input::default(), Vec::new());
    for path in paths {
        let name = path.display().to_string();
        let bytes = bytes_of(path).map_err(|error| Failure::Usage(format!("cannot read {name}: {error}")))?;
        files.extend(File::open(&name, &bytes).map_err(|refusal| input.refuse(refusal)));
    }
    for result in semnet_owl::import(files) {
        let Ok(imported) = result.map_err(|refusal| input.refuse(refusal)) else { continue };
        // Proofs and later messages cite lines of the text that `semnet convert` prints, not of the file.
        let name =
            if imported.format != Format::Kb { format!("{} (as KB text)", imported.name) } else { imported.name };
        input.sources.add(name, imported.text);
        imported.remarks.into_iter().for_each(|remark| input.tell(remark));
    }
    Ok(input)
}
