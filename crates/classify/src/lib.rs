//! A classifier for definitions in the predicate calculus, after MacGregor, *A Description Classifier for the
//! Predicate Calculus*.
//!
//! A subsumes B if the definitions make every B an A. To test that, the classifier maps the graph of A's definition
//! into the graph of B's, which it has first elaborated with all that follows from it.
//!
//! ```
//! use semnet_classify::{Classifier, RelationName, Rule, Switches, Terminology, load};
//! use semnet_network::Budget;
//!
//! let (network, declarations) = load(
//!     "(defconcept Few-Girls (?p) :iff-def (>= 2 (cardinality (setof (?c) (and (child ?p ?c) (Female ?c))))))
//!      (defconcept Few-Children (?p) :iff-def (>= 2 (cardinality (setof (?c) (child ?p ?c)))))",
//! )
//! .unwrap();
//! let terminology = Terminology::new(&network, &declarations, &[]);
//! let concept = |spelling| RelationName { name: network.names.find(spelling).unwrap(), arity: 1 };
//! let classifier = || Classifier::new(&terminology, &network.names, Switches::default(), Budget::default());
//!
//! let proof = classifier().subsumes(concept("Few-Girls"), concept("Few-Children")).proof.unwrap();
//! assert!(proof.iter().any(|line| line.rule == Rule::AutoSocratic));
//! assert_eq!(classifier().classify().positions[&concept("Few-Children")].parents, [concept("Few-Girls")]);
//! ```
//!
//! # Glossary
//! | Word | Meaning | File |
//! |---|---|---|
//! | description | a sentence in canonical form, as a relation over its free variables | `description`, `canonical` |
//! | g(R) | R's canonical graph, never elaborated: the test maps from it | `pattern` |
//! | e-g(R) | R's elaborated graph: the test maps into it. The two are the *dual representations* | `graph` |
//! | elaboration | adding edges that follow from those that are there | `rules`, `elaborate`, `numbers`, `sets` |
//! | structural test | the search for a substitution under which every edge has a partner | `structural`, `substitution` |
//! | auto-Socratic elaboration | adding the set that a failed test wanted, and testing again | `structural`, `nested` |
//! | recognition | adding the edge of a description when its parts are there | `absorb`, `elaborate` |
//! | realisation | finding what a node, or an individual of the knowledge base, belongs to | `sweep`, `expert` |
//! | existential, filler | a `forsome` or "at least" edge, and a node that is made for it | `existentials` |
//! | supposition, clash | an edge that is assumed to split a case, and a contradiction | `tableau`, `branch` |
//! | ABox | the facts about individuals that hold in one world | `expert/abox` |
//! | gap | a reason why a graph without a contradiction may be no model | `model` |
//!
//! # Why it ends
//! Every rule but the making of fillers adds edges among finitely many nodes and descriptions. A filler that repeats
//! an older one is blocked, and gets none of its own. Other `forsome` variables, tests within tests and sets within
//! sets go to a fixed depth. Each failed supposition adds its negation, so no case is tried twice. The number of cases
//! can still be vast, so each definition has an allowance of work, and one that uses it up is named in the result.
//!
//! # Departures from the paper
//! - DIVERGENCE: Table 1's bound on a set of integers is one too small, and its rule for a superset of equal
//!   cardinality fails for infinite sets. [`Rule`] has both mended.
//! - DIVERGENCE: a `forall` or a count along one role stays a single edge until a test asks about its sets. Set nodes
//!   for all of them, on every node, would swamp the graphs of a real terminology.
//! - DIVERGENCE: primitive expansion adds every relation above an edge's own, so condition 2(ii) is a look-up.
//! - DIVERGENCE: e-g(R) is made when R is classified and then dropped. It holds all of R's subsumers by then.
//! - Beyond the paper: [`Group::Beyond`]. Where the structural test fails, the classifier denies A of B, and splits
//!   cases. A contradiction is a proof. A graph without one is a model, and rules out other candidates too.

mod absorb;
mod branch;
mod canonical;
mod chains;
mod classifier;
mod compat;
mod description;
mod drawing;
mod elaborate;
mod existentials;
mod expert;
mod forms;
mod gather;
mod graph;
mod implied;
mod memo;
mod model;
mod nested;
mod numbers;
mod pattern;
mod reasons;
mod rules;
mod sets;
mod step;
mod structural;
mod substitution;
mod subsumes;
mod support;
mod sweep;
mod tableau;
mod taxonomy;
mod terminology;
mod text;
mod translate;

pub use classifier::Classifier;
#[allow(deprecated)]
pub use compat::{Knowledge, Realised};
pub use description::RelationName;
pub use drawing::{Drawing, DrawnEdge, DrawnNode, NodeKind};
pub use expert::{CLASSIFICATION, Expert, NO_OTHERS, REALISATION};
pub use forms::{DECLARATIONS, Declaration, Definition, Mention, Query, load};
pub use implied::Implied;
pub use rules::{Group, Rule, Switches};
pub use step::{Condition, Step};
pub use subsumes::{Derivation, Line, Verdict};
pub use taxonomy::{Position, Taxonomy};
pub use terminology::Terminology;
