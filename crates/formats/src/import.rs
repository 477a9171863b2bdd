//! Files in any format to KB text, with a header that says what was left out.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use semnet_syntax::Severity;
use serde::{Deserialize, Serialize};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::ontology::Ontology;
use crate::spelling::comment;
use crate::{Format, LeftOut, MAX_TEXT_BYTES, Message, datalog, decode, detect, obo, table};

/// How many imports, entities or skipped statements a header names before it only counts them.
const MAX_LISTED: usize = 20;

/// Reads one of the formats for which [`Format::needs_owl`] holds.
pub type ReadOwl = fn(Format, &str, &mut Ontology) -> Result<(), Message>;

/// A file that has been decoded, and whose format is known.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
    pub format: Format,
    warning: Option<Message>,
}

impl File {
    pub fn open(name: &str, bytes: &[u8]) -> Result<Self, Refusal> {
        let refused = |message| Refusal { file: name.to_owned(), message };
        let decoded = decode(bytes).map_err(refused)?;
        let format = detect(name, &decoded.text).map_err(refused)?;
        Ok(Self { name: name.to_owned(), text: decoded.text, format, warning: decoded.warning })
    }

    fn refusal(&self, message: Message) -> Refusal {
        let text = format!("{} (read as {})", message.text, self.format.title());
        Refusal { file: self.name.clone(), message: Message { text, ..message } }
    }

    /// With accents composed, so that a name is the same name however it was typed.
    fn composed(&self) -> Cow<'_, str> {
        if is_nfc(&self.text) { Cow::Borrowed(&self.text) } else { Cow::Owned(self.text.nfc().collect()) }
    }
}

/// The one reason why a file gave no text. The place is in the file itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{file}:{message}")]
pub struct Refusal {
    pub file: String,
    pub message: Message,
}

/// Something to tell the user about a file that was imported. The place is in the file itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remark {
    /// A warning if conclusions may be missing, else a note. An error only for a faulty KRSS statement.
    pub severity: Severity,
    pub file: String,
    pub message: Message,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Imported {
    /// The name of the file, or of the first of several ontologies.
    pub name: String,
    pub text: String,
    /// What it was. KB text only has its accents composed.
    pub format: Format,
    /// Whether it imports an ontology that was not given.
    pub lacks_imports: bool,
    pub remarks: Vec<Remark>,
}

/// What a reader of single statements gives.
#[derive(Default)]
pub(crate) struct Conversion {
    pub(crate) body: String,
    pub(crate) left_out: LeftOut,
    pub(crate) warnings: Vec<Message>,
}

/// Converts each file. All the ontologies become one text, since their names must be chosen together.
///
/// Without `read_owl`, a file that needs it is refused.
pub fn import(files: Vec<File>, read_owl: Option<ReadOwl>) -> Vec<Result<Imported, Refusal>> {
    let (mut results, mut merged, mut ontologies) = (Vec::new(), Ontology::default(), Vec::new());
    for (number, file) in files.into_iter().enumerate() {
        match file.format {
            Format::Kb => results.push(Ok(unchanged(file))),
            Format::Krss => results.push(krss(&file)),
            Format::Datalog => results.push(converted(&file, datalog::convert)),
            Format::Table => results.push(converted(&file, table::convert)),
            format => {
                let mut ontology = Ontology::of_file(number);
                let read = match read_owl {
                    _ if format == Format::Obo => obo::read(&file.composed(), &mut ontology),
                    Some(read_owl) => read_owl(format, &file.composed(), &mut ontology),
                    None => Err(Message::whole("the reader for OWL and RDF is not loaded")),
                };
                match read {
                    Ok(()) => {
                        merged.merge(ontology);
                        ontologies.push(File { text: String::new(), ..file });
                    }
                    Err(message) => results.push(Err(file.refusal(message))),
                }
            }
        }
    }
    if !ontologies.is_empty() {
        results.insert(0, written(merged, &ontologies));
    }
    results
}

fn unchanged(file: File) -> Imported {
    let text = file.composed().into_owned();
    let remark = |message| Remark { severity: Severity::Warning, file: file.name.clone(), message };
    let remarks = file.warning.map(remark).into_iter().collect();
    Imported { name: file.name, text, format: Format::Kb, lacks_imports: false, remarks }
}

fn krss(file: &File) -> Result<Imported, Refusal> {
    let (translation, mut imported) =
        (semnet_krss::translate(&file.text), Imported::headed(std::slice::from_ref(file)));
    imported.list(translation.diagnostics.iter(), |it| {
        (it.severity, Message::at(&file.text, it.span.start as usize, &it.message))
    });
    imported.finish(&format!("\n{}", translation.text), &LeftOut::default())
}

fn converted(file: &File, convert: fn(&str) -> Result<Conversion, Message>) -> Result<Imported, Refusal> {
    let conversion = convert(&file.composed()).map_err(|message| file.refusal(message))?;
    let mut imported = Imported::headed(std::slice::from_ref(file));
    imported.list(conversion.warnings.into_iter(), |it| (Severity::Warning, it));
    imported.finish(&format!("\n{}", conversion.body), &conversion.left_out)
}

fn written(mut ontology: Ontology, files: &[File]) -> Result<Imported, Refusal> {
    let mut imported = Imported::headed(files);
    if ontology.read_skos_as_hierarchy() {
        imported
            .remark(Severity::Note, Message::whole("SKOS concepts are written as types, and `broader` as `subtype`"));
    }
    // An import is often named by where it is kept, so a file of that name answers it too.
    let by_iri: FxHashSet<&str> = ontology.iris.iter().map(|iri| iri.trim_end_matches(['/', '#'])).collect();
    let by_name: FxHashSet<&str> = files.iter().filter(|_| files.len() > 1).map(|file| stem(&file.name)).collect();
    let is_given = |iri: &str| by_iri.contains(iri.trim_end_matches(['/', '#'])) || by_name.contains(stem(iri));
    let missing: IndexSet<_> = ontology.imports.iter().filter(|iri| !is_given(iri)).collect();
    imported.lacks_imports = !missing.is_empty();
    let not_fetched = |what| (Severity::Warning, Message::whole(format!("not fetched: {what}")));
    imported.list(missing.into_iter(), |iri| not_fetched(format!("the import <{iri}>; to include it, add its file")));
    imported.list(ontology.external.iter(), |entity| not_fetched(format!("the external entity {entity}")));
    let body = ontology.take_text();
    imported.finish(&body, &ontology.left_out)
}

/// `pizza` for `http://example.org/pizza.owl#` and for `examples/pizza.ttl`.
fn stem(path: &str) -> &str {
    let name = path.trim_end_matches(['/', '#']).rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

impl Imported {
    fn headed(files: &[File]) -> Self {
        let mut imported = Self {
            name: String::new(),
            text: String::new(),
            format: files[0].format,
            lacks_imports: false,
            remarks: Vec::new(),
        };
        for file in files {
            let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
            imported.text += &format!("; Imported from {} ({}).\n", comment(name), file.format.title());
            imported.name.clone_from(&file.name);
            file.warning.iter().for_each(|warning| imported.remark(Severity::Warning, warning.clone()));
        }
        Self { name: files[0].name.clone(), ..imported }
    }

    /// Adds a line to the header, and a remark that says the same.
    fn remark(&mut self, severity: Severity, message: Message) {
        let place = if message.line > 1 { format!("line {}: ", message.line) } else { String::new() };
        self.text += &format!("; {place}{}\n", comment(&message.text));
        self.remarks.push(Remark { severity, file: self.name.clone(), message });
    }

    fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, say: impl Fn(T) -> (Severity, Message)) {
        let more = items.len().saturating_sub(MAX_LISTED);
        items.take(MAX_LISTED).map(say).for_each(|(severity, message)| self.remark(severity, message));
        if more > 0 {
            self.remark(Severity::Warning, Message::whole(format!("and {more} more like these")));
        }
    }

    fn finish(mut self, body: &str, left_out: &LeftOut) -> Result<Self, Refusal> {
        left_out.lines().for_each(|(severity, line)| self.remark(severity, Message::whole(line)));
        if self.text.len() + body.len() > MAX_TEXT_BYTES {
            let message = format!("as KB text this file is over the limit of {} MiB", MAX_TEXT_BYTES >> 20);
            return Err(Refusal { file: self.name, message: Message::whole(message) });
        }
        self.text += body;
        Ok(self)
    }
}
