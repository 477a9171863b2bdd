//! What the editor needs to know of a loaded text.

use semnet::{KnowledgeBase, Severity, Span};
use semnet_syntax::edit::{PlainFact, plain_facts};
use semnet_syntax::{FileId, print, words};
use serde::{Deserialize, Serialize};

use crate::Survey;
use crate::lesson::Lesson;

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
    pub lesson: Option<Lesson>,
    pub survey: Box<Survey>,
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
            lesson: Lesson::of(kb),
            survey: Box::new(Survey::of(kb)),
            queries: kb.queries.iter().filter(|query| !query.is_asked).map(|query| query.span).collect(),
            names: own.take(MOST_NAMES).map(|name| (print::name(name, names).into_owned(), names.uses(name))).collect(),
        }
    }

    pub fn errors(&self) -> usize {
        self.marks.iter().filter(|mark| mark.severity == Severity::Error).count()
    }
}

const MOST_FACTS: usize = 60;

/// The first of the plain facts, or of those about the selected node, and how many there are.
pub(crate) fn facts_in_view(kb: &KnowledgeBase, cue: &crate::Cue) -> (Vec<PlainFact>, usize) {
    let (mut facts, names) = (plain_facts(&kb.network.sources.get(TEXT).text), &kb.network.names);
    if let Some(node) = cue.option(crate::Cue::NODE).filter(|_| facts.len() > MOST_FACTS) {
        let name = |spelling: &str| names.find(spelling.trim_matches('|'));
        facts.retain(|fact| {
            fact.parts.iter().any(|(_, part)| part == node || name(part).is_some_and(|it| Some(it) == name(node)))
        });
    }
    let count = facts.len();
    facts.truncate(MOST_FACTS);
    (facts, count)
}
