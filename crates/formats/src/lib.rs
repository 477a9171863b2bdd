//! Import and export: other people's files to KB text, and KB text to other people's formats.
//!
//! ```
//! use semnet_formats::{File, import};
//!
//! let file = File::open("family.pl", b"parent(ann, bob).\nchild(Y, X) :- parent(X, Y).").unwrap();
//! let imported = import(vec![file], None).remove(0).unwrap();
//!
//! assert!(imported.text.ends_with("(parent ann bob)\n(=> (parent ?X ?Y) (child ?Y ?X))\n"));
//! ```
//!
//! A file is [decoded](decode), its format is [detected](detect), and it is converted. Datalog and tables are
//! converted statement by statement. Every ontology syntax goes through one [model](ontology), as the exports do.
//! OWL and RDF are read by the `semnet-owl` crate, which is large and which this one does not depend on.
//!
//! What cannot be carried over is [counted](LeftOut), and what is kept always follows from the original.

mod answers;
mod datalog;
mod decode;
mod detect;
mod export;
mod import;
mod left_out;
mod message;
mod obo;
pub mod ontology;
mod spelling;
mod table;

pub use answers::Answers;
pub use decode::{Decoded, MAX_TEXT_BYTES, check_size, decode};
pub use detect::{Format, detect};
pub use export::{Exported, to_functional, to_turtle};
pub use import::{File, Imported, ReadOwl, Refusal, Remark, import};
pub use left_out::{ANNOTATIONS, LeftOut};
pub use message::Message;
use message::lines;
