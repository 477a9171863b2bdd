//! The one network that every reasoner works on, and what they all share while they run.
//!
//! | | |
//! |---|---|
//! | [`Network`] | a loaded knowledge base: statements, terms and stated facts. It never changes |
//! | [`Workspace`] | what one run adds to it: new terms, proofs, and the facts that rules have concluded |
//! | [`Trace`] | counts a run's steps, keeps the ones asked for, and stops the run at its [`Budget`] |
//! | [`Specialist`] | a reasoner that the process graph calls on demand, in a [`World`] |
//! | [`Bound`] | the one table of what else can cut a search short |
//! | [`theory`] | what each declaration means |
//!
//! ```
//! use semnet_network::{Goal, Network, Term};
//!
//! let network = Network::from_text("(parent ann bob) (parent bob cid)");
//! let term = |spelling| network.names.find(spelling).map(Term::from);
//! let goal = Goal::positive([term("parent"), term("bob"), None]);
//! let found: Vec<_> = network.facts.matching(&goal).map(|(literal, _)| network.printer().literal(literal)).collect();
//! assert_eq!(found, ["(parent bob cid)"]);
//! ```

mod base;
mod bounds;
mod builder;
mod dense_map;
mod facts;
mod found;
mod fuel;
mod literal;
mod network;
mod pair_map;
mod printer;
mod proof;
mod room;
mod rows;
mod specialist;
mod term;
pub mod theory;
mod trace;
mod unrolled;

pub use base::{Base, Instances, WantId, Workspace};
pub use bounds::{Bound, Bounds, Reached};
pub use builder::{Builder, slots_of};
pub use dense_map::DenseMap;
pub use facts::Facts;
pub use found::Found;
pub use fuel::Fuel;
pub use literal::{Goal, Literal, LiteralBuf, RelationKey, Sign};
pub use network::{Network, Statement, StatementId};
pub use pair_map::PairMap;
pub use printer::Printer;
pub use proof::{Inference, Proof, ProofId, ProofNode, Proofs, Reason};
pub use room::make_room;
pub use rows::Rows;
pub use specialist::{Coverage, Expertise, Specialist, Use, World};
pub use term::{Term, Terms, Value};
pub use trace::{Budget, Stop, Trace, Watch};

/// A map that remembers the order of insertion, and so is safe to iterate in a deterministic run.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that remembers the order of insertion.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
