//! The knowledge-base language, from text to sentences.
//!
//! Reading never fails: it gives what it could read, and one [`Diagnostic`] for each statement it could not.
//!
//! ```
//! use semnet_syntax::{Names, Parser, Sources, print, read};
//!
//! let sources = Sources::single("birds.kb", "(forall ((?x Bird)) (flies ?x))\n(oops");
//! let (mut names, mut diagnostics) = (Names::default(), Vec::new());
//! let forms = read(&sources, &mut names, &mut diagnostics);
//! let rule = Parser::new(&mut names).sentence(&forms[0]).unwrap();
//!
//! assert_eq!(print::sentence(&rule, &names), "(forall (?x) (=> (type ?x Bird) (flies ?x)))");
//! assert_eq!(sources.locate(diagnostics[0].span).line, 2);
//! ```
//!
//! Nothing read here nests deeper than [`MAX_NESTING`], so code may recurse over a [`Sexp`] or a [`Sentence`].

mod diagnostic;
pub mod edit;
mod free;
pub mod lexer;
mod names;
mod number;
mod options;
mod parser;
pub mod path;
pub mod print;
mod reader;
mod sentence;
mod sexp;
mod situate;
mod source;
mod unicode;
pub mod words;

pub use diagnostic::{Diagnostic, Severity};
pub use names::{Name, Names};
pub use number::Number;
pub use options::Options;
pub use parser::Parser;
pub use reader::{MAX_NESTING, read, read_each};
pub use sentence::{Expr, Form, Sentence, Variable};
pub use sexp::{Kind, Sexp};
pub use source::{FileId, Location, MAX_TEXT_BYTES, Source, Sources, Span};
