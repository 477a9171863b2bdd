//! Why a question has no answer: the search for proofs with few gaps.
//!
//! It reads rules, path operators and the retriever's axioms backwards, and asks the reasoners what holds. What it
//! finds are proposals. `semnet` tells them in words, and checks each one by running the query with its gaps filled.
//!
//! ```
//! use semnet_deduce::Program;
//! use semnet_network::{Budget, Goal, Network};
//! use semnet_why_not::{Oracle, Search};
//!
//! let mut network = Network::from_text("(small alice) (=> (and (small ?x) (keen ?x)) (enters ?x))");
//! let program = Program::compile(&mut network, Default::default(), &mut Vec::new());
//! let goal = |words: [&str; 2]| Goal::positive(words.map(|it| network.names.find(it).map(Into::into)));
//! let mut search = Search::new(Oracle::new(&program, &network, None, &Budget::default()));
//! let closest = search.run(&program.ask_goal(&goal(["enters", "alice"])));
//! assert!(closest[0].score.stops.contains(&goal(["keen", "alice"])));
//! ```

mod axioms;
mod oracle;
mod search;
mod ways;

pub use oracle::Oracle;
pub use search::{Outcome, Score, Search, Try};
