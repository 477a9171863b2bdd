//! Node-based inference, after Shapiro and McKay, *Inference with Recursive Rules*.
//!
//! A question builds a graph of processes, and answers flow through it to their *bosses*:
//!
//! | Process | Its job |
//! |---|---|
//! | INFER | derives instances of a formula: from the matcher, and from a CHAIN for each rule that could conclude one |
//! | CHAIN | uses one rule under a *target binding* τ: combines the answers that INFERs give for its antecedents |
//! | SWITCH | holds a *source binding* σ, and turns a CHAIN's answer into the variables of the INFER above it |
//! | FILTER | lets a narrow question use a more general INFER, by passing on only the answers that fit |
//!
//! INFER and CHAIN are *data collectors*: they keep what they have sent, never send it twice, and bring a new boss
//! up to date. A CHAIN that needs what some INFER already derives becomes its boss, so a recursive rule makes a cycle.
//!
//! ```
//! use semnet_deduce::Program;
//! use semnet_network::{Budget, Network};
//!
//! let mut network = Network::from_text(
//!     "(parent ann bob) (parent bob cid)
//!      (=> (parent ?x ?y) (ancestor ?x ?y))
//!      (=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
//!      (=> (ancestor ann ?who) (heir ?who))",
//! );
//! let mut program = Program::compile(&mut network, Default::default(), &mut Vec::new());
//! let heir = semnet_network::Goal::positive([network.names.find("heir").map(Into::into), None]);
//! let run = program.run(&network, &program.ask_goal(&heir), Budget::default());
//! let heirs: Vec<_> = run.answers().map(|(row, _)| run.printer().value(row[0])).collect();
//! assert_eq!(heirs, ["bob", "cid"]);
//! ```
//!
//! # Why it ends
//! There are finitely many INFER formulas, since they are made of the text's constants and cut off at a fixed depth.
//! Without compound terms there are finitely many questions and answers too, and each is handled once. With them a run
//! may be endless: the agenda is fair, so every answer is reached in time, and the budget ends the run.
//!
//! # Departures from the paper
//! - DIVERGENCE: the paper's CHAIN asks for all its antecedents at once, so `(ancestor ann ?who)` ends up deriving
//!   everybody's ancestors. Here a CHAIN asks for them one after another, and passes on what it has bound. To keep the
//!   graph's size fixed, the values do not make new INFERs: an INFER has *given* variables, and a register of the
//!   values that it has been asked about.
//! - DIVERGENCE: a CHAIN is made when a question first fits its consequent, not when its INFER is made.
//! - DIVERGENCE: an INFER over a variable relation serves only questions of that kind, so that no other
//!   question waits for all its relations.
//! - Beyond the paper: `or`, comparisons, well-founded `fail`, refutation, and variables over relations.
//! - From Allen and Frisch: witnesses, working contexts, `forall` as a question, and the three [modes](Mode).

mod ask;
mod clause;
mod describe;
mod engine;
mod graph;
pub mod inferences;
mod matcher;
mod program;
mod run;
mod step;
mod template;
mod unify;

pub use ask::{Ask, Limits, Mode, Written};
pub use clause::{Antecedent, Clause, ClauseId, Test};
pub use describe::Describer;
pub use graph::{Binding, Edge, EdgeKind, Graph, Process, ProcessId, ProcessKind};
pub use matcher::MatchStep;
pub use program::Program;
pub use run::{Contradictions, Run, Status};
pub use step::{Step, Substitution};
pub use template::{Pattern, Template, Var};
