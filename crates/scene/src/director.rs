//! What each kind of run must say about itself to be shown.

use semnet::{KnowledgeBase, Run};
use semnet_syntax::lexer::{TokenKind, tokens};

use crate::moment::{Drawing, Moment, Narration};
use crate::{Control, Phrase, View};

pub(crate) trait Director: Sized {
    /// The views that have something to show, in the order of their tabs, and the one to open on.
    fn views(&self, kb: &KnowledgeBase) -> (Vec<View>, View);

    /// The steps that the coarse stepper stops at, from those that the run kept.
    fn milestones(&self) -> Vec<u64>;

    /// What the coarse stepper moves to.
    fn milestone(&self) -> &'static str {
        "the next answer"
    }

    /// The links that the run infers beside its result, as printed.
    fn inferred(&self, _kb: &KnowledgeBase) -> Vec<String> {
        Vec::new()
    }

    /// Tells a step, if the run kept it.
    fn narrate(&self, kb: &KnowledgeBase, step: u64) -> Option<Narration>;

    /// Says how the run ended, if it ended by itself.
    fn ending(&self) -> Phrase;

    fn draw(moment: &Moment<'_, Self>, view: View) -> Drawing;

    /// Other ways to ask the same query, shown beside the Ask box.
    fn query_controls(moment: &Moment<'_, Self>) -> Vec<Control>;
}

/// Calls `$call` with `$it` bound to whichever kind of run `$run` holds.
macro_rules! directed {
    ($run:expr, $it:ident => $call:expr) => {
        match $run {
            semnet::Run::Ask($it) => $call,
            semnet::Run::Connect($it) => $call,
            semnet::Run::Classify($it) => $call,
        }
    };
}
pub(crate) use directed;

/// One step of a run in a sentence, if the run kept that step.
pub fn narrate(kb: &KnowledgeBase, run: &Run<'_>, step: u64) -> Option<Phrase> {
    Some(directed!(run, it => it.narrate(kb, step))?.sentence)
}

/// A query's one-line text with an option set to `value`, or taken away.
pub(crate) fn with_option(query: &str, option: &str, value: Option<&str>) -> String {
    let (mut parts, mut depth, mut start) = (Vec::new(), 0, 0);
    for token in tokens(query) {
        if depth == 1 {
            start = token.start as usize;
        }
        match token.kind {
            TokenKind::Open | TokenKind::OpenBrace => depth += 1,
            TokenKind::Close | TokenKind::CloseBrace => depth -= 1,
            _ => {}
        }
        if depth == 1 && token.start > 0 {
            parts.push(&query[start..token.end as usize]);
        }
    }
    if let Some(at) = parts.iter().position(|part| part.eq_ignore_ascii_case(option)) {
        parts.drain(at..parts.len().min(at + 2));
    }
    parts.extend(value.into_iter().flat_map(|value| [option, value]));
    format!("({})", parts.join(" "))
}

#[cfg(test)]
mod tests {
    use super::with_option;

    #[test]
    fn an_option_is_added_replaced_and_removed() {
        assert_eq!(with_option("(ask (p :a ?x))", ":a", Some("1")), "(ask (p :a ?x) :a 1)");
        assert_eq!(
            with_option("(connect a b :via (c d) :avoid e)", ":via", Some("f")),
            "(connect a b :avoid e :via f)"
        );
        assert_eq!(with_option("(ask (path {a*} ?x b) :LIMIT 3)", ":limit", None), "(ask (path {a*} ?x b))");
    }
}
