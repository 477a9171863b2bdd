//! Path-based inference, after Shapiro, *Path-Based and Node-Based Inference in Semantic Networks*.
//!
//! | Word | Meaning |
//! |---|---|
//! | path | a relation between two nodes, built from arcs with the operators of the paper's section 9 |
//! | path rule | `defined path ← defining path`: wherever the one on the right runs, so does the one on the left |
//! | base arc | an arc that is stated, that a node-based rule concludes, or that the retriever finds |
//! | virtual arc, virtual node | what a path rule infers. Neither is added to the network |
//! | length | the number of base arcs crossed. A virtual arc is as long as the shortest path that makes it |
//! | search | P\[n\] in the paper: the nodes that the path P leads to from the node n |
//!
//! A path becomes an automaton, and a search moves a frontier over pairs of a node and a state. A virtual arc, and an
//! operator that no automaton can express, calls another search and hears of each node where that one ends. Searches
//! are shared, so a recursive rule is a search that calls itself. A complement or an exception waits until the search
//! that could overrule it is over.
//!
//! ```
//! use semnet_network::{Budget, Found, Goal, Network, Trace, Workspace};
//! use semnet_paths::{Follower, Stated, Step};
//!
//! let mut network = Network::from_text("(isa canary bird) (isa bird animal) (prop animal breathes)");
//! let [isa, prop, canary] = ["isa", "prop", "canary"].map(|name| network.names.find(name).unwrap().into());
//! let ancestors = network.terms.compound(&[semnet_syntax::Name::KSTAR.into(), isa]);
//! let inherited = network.terms.compound(&[semnet_syntax::Name::COMPOSE.into(), ancestors, prop]);
//!
//! let (mut workspace, mut found) = (Workspace::new(&network), Found::default());
//! let mut trace = Trace::<Step>::new(Budget::default());
//! let goal = Goal::positive([Some(semnet_network::Term::PATH), Some(inherited), Some(canary), None]);
//! Follower::default().find(&goal, &mut Stated, &mut workspace, &mut trace, &mut found).unwrap();
//!
//! let ends: Vec<_> = found.iter().map(|(terms, _)| workspace.printer().term(terms[3])).collect();
//! assert_eq!(ends, ["breathes"]);
//! ```
//!
//! # Why it ends
//! There are finitely many automata and nodes, so finitely many searches, each over finitely many pairs. A pair is
//! visited again only by a strictly shorter way, and lengths are whole numbers.
//!
//! # Departures from the paper
//! - DIVERGENCE: the paper builds the irreflexive restriction from `R*` and `R+`, which fails on a cycle. Here it is
//!   what the paper's summary says it is: x ≠ y.
//! - DIVERGENCE: a composition on the left of a rule is never inferred from or to a virtual node. The paper's own
//!   `SUB-/SUP ← (SUB-/SUP)*` would otherwise make nodes without end.
//! - The paper's rule for `PROP` has `PROP` under its own exception. There it means base arcs only.

mod arcs;
mod automaton;
mod definition;
pub mod inferences;
mod node_rules;
mod path;
mod rules;
mod search;
mod shortcuts;
mod step;

pub use arcs::{Retrieve, Stated};
pub use definition::Definition;
pub use node_rules::NodeRules;
pub use path::{Direction, Place};
pub use rules::{Dependency, PathRule, PathRules, RuleId};
pub use search::Follower;
pub use step::{End, Step, Subject};
