//! KRSS, the Lisp syntax of the description-logic benchmarks, translated to knowledge-base text.
//!
//! ```
//! let translation = semnet_krss::translate("(define-concept Parent (and Person (some child top)))");
//! assert_eq!(
//!     translation.text,
//!     "(defconcept Parent (?x) :iff-def (and (Person ?x) (forsome (?y) (child ?x ?y))))\n"
//! );
//! ```

mod expression;
mod statement;

use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{Diagnostic, Names, Sources, read};

use crate::expression::Writer;

/// A KRSS file as knowledge-base text.
#[derive(Clone, Debug)]
pub struct Translation {
    pub text: String,
    /// One for each statement that was left out. The spans are in the KRSS text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Translates every statement that it can, in order.
pub fn translate(krss: &str) -> Translation {
    let (sources, mut names, mut diagnostics) = (Sources::single("", krss), Names::default(), Vec::new());
    let forms = read(&sources, &mut names, &mut diagnostics);
    let mut writer = Writer::new(&sources, &names);
    let mut text = String::new();
    for form in &forms {
        match writer.statement(form) {
            Ok(lines) => text.extend(lines.into_iter().map(|line| line + "\n")),
            Err(fault) => diagnostics.push(fault),
        }
    }
    text.extend(writer.closing_statements().into_iter().map(|line| line + "\n"));
    diagnostics.sort_by_key(|it| it.span);
    Translation { text, diagnostics }
}

/// Whether some statement starts with a word that KRSS has and the knowledge-base language has not.
pub fn is_krss(text: &str) -> bool {
    let (mut depth, mut opens_statement) = (0_usize, false);
    tokens(text).any(|token| {
        let is_head = std::mem::replace(&mut opens_statement, token.kind == TokenKind::Open && depth == 0);
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_head && statement::DEFINERS.iter().any(|word| word.eq_ignore_ascii_case(token.text(text)))
    })
}
