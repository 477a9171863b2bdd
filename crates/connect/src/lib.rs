//! TULE's ontology, and its search for the shortest paths between concepts.
//!
//! The source is the TULE documentation, *Search for Shortest Paths in Semantic Interpretation*. To understand
//! "the door of the wall", an interpreter looks for the shortest sensible path from one concept to the other.
//!
//! ```
//! use semnet_connect::Loaded;
//! use semnet_network::{Budget, Trace};
//!
//! let Loaded { network, ontology, requests, .. } = Loaded::from_text(
//!     "(subclass-of Door Opening)
//!      (relation hasOpening (domain Wall) (range Opening))
//!      (connect Wall Door)",
//! );
//! let found = ontology.find_shortest_path(&requests[0], &mut Trace::new(Budget::default())).unwrap();
//! let path = found.paths[0].items(&ontology, &network.printer());
//! assert_eq!(path.join(" "), "Wall domain-of hasOpening range Opening has-subclass Door");
//! ```
//!
//! # Glossary
//!
//! | | |
//! |---|---|
//! | structural arc | one whose [`Label`] TULE defines, such as `subclass-of` or `domain`. Any other is *plain* |
//! | dual | the label of an arc that is crossed backwards: `has-subclass`, `domain-of` |
//! | taxonomic link | `subclass-of` or `has-subclass`. It costs nothing, which is how the search inherits |
//! | turn | a taxonomic link right after its dual. It costs 1, as every other arc does: see [`Length`] |
//! | restriction | a subrelation |
//! | check | a reason not to extend a path: see [`Check`] |
//! | positive constraint | a node to pass, `:via`. Two searches go outward from it, and their paths are joined |
//! | negative constraint | a node or a label not to pass, `:avoid` |
//! | state | all the equally long paths to one node that the checks cannot tell apart |
//! | round | the states of one [`Length`], which are extended together |
//! | fallback | the shortest path that fails a check, given when no path passes them all |
//!
//! # Why it terminates
//!
//! A state is a node, a few facts about the last arcs, and a set of remembered nodes, so there are finitely many.
//! Every arc makes a path longer and rounds go by length, so each state is extended once. A search begins again only
//! with more nodes to remember, and no walk passes a remembered node twice, so it does so at most once for each node.

mod build;
mod checks;
mod connect;
mod declarations;
mod disjoint;
pub mod inspect;
mod label;
mod loaded;
pub mod meaning;
mod narration;
mod ontology;
mod path;
mod query;
mod reading;
mod search;
mod step;
#[cfg(test)]
mod tests;
mod ties;
mod warnings;

pub use build::CLASSIFICATION;
pub use checks::{Check, Checks, Fault};
pub use connect::{Connection, DEFAULT_LIMIT, Fallback, Request};
pub use declarations::Declarations;
pub use label::Label;
pub use loaded::Loaded;
pub use narration::{Narrator, Wording};
pub use ontology::{Link, NodeId, NodeKind, Ontology};
pub use path::{Length, Path};
pub use query::Query;
pub use step::{Leg, Refusal, StateId, Step};
