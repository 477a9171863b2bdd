//! What the editor needs to know of a loaded text.

use semnet::{KnowledgeBase, Severity, Span};
use semnet_syntax::{FileId, print, words};
use serde::{Deserialize, Serialize};

/// The text is the first source, and the Ask box the second.
pub(crate) const TEXT: FileId = FileId(0);

/// Completion is no help among more names than this.
const MOST_NAMES: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub span: Span,
    pub line: usize,
    pub severity: Severity,
    pub message: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// The messages about the text.
    pub marks: Vec<Mark>,
    /// The messages about the query in the Ask box.
    pub ask_marks: Vec<Mark>,
    /// The queries in the text.
    pub queries: Vec<Span>,
    /// The knowledge base's own names, as they must be written, each with how often it is.
    pub names: Vec<(String, u32)>,
}

impl Outline {
    pub fn of(kb: &KnowledgeBase) -> Self {
        let (sources, names) = (&kb.network.sources, &kb.network.names);
        let marks = kb.diagnostics.iter().map(|it| Mark {
            span: it.span,
            line: sources.line(it.span),
            severity: it.severity,
            message: it.message.clone(),
        });
        let (marks, ask_marks) = marks.partition(|mark| mark.span.file == TEXT);
        let own = names
            .iter()
            .filter(|&name| !names.as_word(name).is_some_and(|word| word.starts_with(':') || words::is_reserved(word)));
        Self {
            marks,
            ask_marks,
            queries: kb.queries.iter().filter(|query| !query.is_asked).map(|query| query.span).collect(),
            names: own.take(MOST_NAMES).map(|name| (print::name(name, names).into_owned(), names.uses(name))).collect(),
        }
    }

    pub fn errors(&self) -> usize {
        self.marks.iter().filter(|mark| mark.severity == Severity::Error).count()
    }
}
