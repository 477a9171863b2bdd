//! A text read as a lesson: its `;;` comments are prose, with jumps into its runs, and its `:expect`s are checks.
//!
//! ```
//! use semnet_scene::Stage;
//! use semnet_scene::lesson::Block;
//!
//! let text = r#"
//! ;; -> Climb one link (ask (Bird tweety)) :step "every Canary"
//! (subtype Canary Bird) (type tweety Canary)
//! (ask (Bird tweety) :expect yes)"#;
//! let lesson = Stage::new(text, None).outline().lesson.unwrap();
//! let Block::Jump(jump) = &lesson.blocks[0] else { panic!() };
//! assert_eq!(jump.place.as_ref().unwrap().step, Some(3));
//! assert!(lesson.is_done());
//! ```

mod jump;
mod prose;

use semnet::{KnowledgeBase, Span};
use semnet_syntax::lexer::{TokenKind, tokens};
use serde::{Deserialize, Serialize};

pub use self::jump::{Jump, Place};
use crate::Phrase;
use crate::allowance::Allowance;
use crate::outline::TEXT;

/// What one run may spend, and what all may.
const MOST_STEPS: u64 = 200_000;
const FUEL: u32 = 400;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lesson {
    pub blocks: Vec<Block>,
    pub checks: Vec<Check>,
    /// Where the prose is in the text, so that the editor can fold it away.
    pub prose: Vec<Span>,
}

/// In a phrase of prose, a lit part is an emphasised one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Heading(Phrase),
    Paragraph(Phrase),
    /// Lines of the language, as written.
    Code(String),
    Jump(Jump),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    /// The comment on the line above the query, or else the query and what is expected of it.
    pub label: Phrase,
    pub span: Span,
    /// The query's position in the text, if it could be read.
    pub query: Option<usize>,
    /// How the result differs from what is expected, if it does.
    pub fault: Option<String>,
}

impl Lesson {
    /// The lesson, if the text has a check or a jump.
    pub fn of(kb: &KnowledgeBase) -> Option<Self> {
        let text = &kb.network.sources.iter().next()?.1.text;
        let allowance = Allowance::new(MOST_STEPS, FUEL);
        // They are found among the tokens, so that a check that cannot be read is unmet, and does not vanish.
        let expects =
            tokens(text).filter(|it| it.kind == TokenKind::Name && it.text(text).eq_ignore_ascii_case(":expect"));
        let checks: Vec<Check> =
            expects.map(|it| check(Span { file: TEXT, start: it.start, end: it.end }, kb, &allowance)).collect();
        let prose = prose::passages(text);
        let written = prose.iter().flat_map(|passage| prose::paragraphs(&text[passage.range()]));
        let mut blocks: Vec<Block> = written.map(|it| it.block(kb, &allowance)).collect();
        jump::keep_apart(&mut blocks);
        let lesson = Self { blocks, checks, prose };
        (!lesson.checks.is_empty() || lesson.jumps().next().is_some()).then_some(lesson)
    }

    pub fn jumps(&self) -> impl Iterator<Item = &Jump> {
        self.blocks.iter().filter_map(|block| if let Block::Jump(jump) = block { Some(jump) } else { None })
    }

    /// How many checks are met.
    pub fn met(&self) -> usize {
        self.checks.iter().filter(|check| check.fault.is_none()).count()
    }

    /// Whether there is a task, and it is done.
    pub fn is_done(&self) -> bool {
        !self.checks.is_empty() && self.met() == self.checks.len()
    }
}

/// The check of the `:expect` at `option`.
fn check(option: Span, kb: &KnowledgeBase, allowance: &Allowance) -> Check {
    let at = kb.queries.partition_point(|query| query.span < option).saturating_sub(1);
    let query = kb.queries.get(at).filter(|query| query.span.contains(option));
    let Some((query, expectation)) = query.and_then(|query| Some((query, query.expectation.as_ref()?))) else {
        let label = Phrase::words(format!("The check on line {}", kb.network.sources.line(option)));
        return Check { label, span: option, query: None, fault: Some("it cannot be read: see the messages".into()) };
    };
    let before = &kb.network.sources.get(TEXT).text[..query.span.start as usize];
    let asked = || crate::phrase::say!("{} gives {}", expectation.question.clone(), expectation.text.clone());
    Check {
        label: prose::remark_ending(before).unwrap_or_else(asked),
        span: query.span,
        query: Some(at),
        fault: kb.verdict(query, allowance.budget()).and_then(|verdict| verdict.why),
    }
}
