//! The retriever of Allen and Frisch, *What's in a Semantic Network?*: the part of the matcher that has the meaning
//! of types, roles, equality, contexts and time built in.
//!
//! The paper defines a retriever by axioms, and so does [`axioms`]. The code is those axioms specialised: walks over
//! hierarchies, union-find, and hashing on roles. Each use of an axiom is a step and a node of a proof.
//!
//! | Word | Meaning |
//! |---|---|
//! | base | the stated facts, and the *lemmas* that rules have concluded so far |
//! | role, filler | `(role e r v)`: e's role r is filled by v, and by nothing else (A.3) |
//! | distinct subtype, distinct member | `dsubtype` and `dtype`: disjoint from, or different from, the others of that type |
//! | canonical name | `(T filler …)`, for a member of a type T that is defined by its roles |
//! | context | a place where facts hold. It sees the facts of the contexts above it (A.9) |
//! | timed concept | `(t-concept x t)`: x during the interval t |
//!
//! ```
//! use semnet_network::{Budget, Found, Goal, Network, Term, Trace, Workspace};
//! use semnet_retrieve::{Retriever, Step};
//!
//! let network = Network::from_text("(role theft actor thief) (role theft actor butler) (tall thief)");
//! let goal = Goal::positive([network.names.find("tall").map(Term::from), None]);
//! let (mut workspace, mut found) = (Workspace::new(&network), Found::default());
//! let mut trace = Trace::<Step>::new(Budget::default());
//! Retriever::default().retrieve(&goal, &mut workspace, &mut trace, &mut found).unwrap();
//! let tall: Vec<_> = found.iter().map(|(terms, _)| workspace.printer().value(terms[1])).collect();
//! assert_eq!(tall, ["thief", "butler"]);
//! ```
//!
//! # Why it ends
//! A walk visits each node once, and each union leaves one class fewer. The only terms that a retrieval makes are a
//! canonical name for an individual that has none, a timed form of an untimed type or concept, and a written term
//! with other names for its arguments, and of each there are finitely many.
//!
//! # Departures from the paper
//! - DIVERGENCE: A.9 is given for `holds`, `occur` and `is-real`. Here any fact can be in a context, so that a story
//!   can have its own types and equalities.
//! - DIVERGENCE: the paper leaves out conditional equalities. Here rules can conclude them, as they can any fact.
//! - DIVERGENCE: two different values are never joined, so that a contradiction about one does not spread.
//!
//! The three modes of retrieval use rules too, so they are in `semnet-deduce`.

pub mod axioms;
mod classes;
mod compat;
mod contexts;
mod equality;
mod features;
mod hierarchy;
mod holds;
mod inequality;
mod retrieval;
mod separation;
mod time;

use std::rc::Rc;

use semnet_network::{Facts, Found, Goal, Literal, OrderedMap, ProofId, Reason, Sign, Stop, Term, Trace, Workspace};
use semnet_syntax::Name;

#[allow(deprecated)]
pub use crate::compat::consults;
pub use crate::contexts::prove_in_context;
pub use crate::features::Features;
use crate::hierarchy::{Order, SUBTYPES};
use crate::retrieval::{Fact, Retrieval, Retrieved, View};

#[derive(Clone, Debug)]
pub enum Step {
    /// An axiom was applied. The proof's last node says which, and to what.
    Applied(ProofId),
    /// A fact is supposed, until the next [`Stage`].
    Assumed(ProofId),
    /// A query that takes several runs starts the next, with nothing supposed.
    Stage(Stage),
    /// In compatibility mode, the answer at this position holds under what is supposed.
    Compatible(usize),
}

/// What one of a query's runs is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// To prove the body of a `forall` of an arbitrary individual.
    Arbitrary,
    /// To answer from the knowledge base as it is.
    AsItIs,
    /// To see whether what is supposed leads to a contradiction.
    Consistency,
    /// To see which contradictions the knowledge base has anyway.
    Baseline,
    /// To see whether a match holds under some equalities and inequalities.
    Compatibility,
}

/// `[DENIED, relation, argument, …]` asks for the negative facts that a search for contradictions has to try.
pub const DENIED: Term = Term::of(Name::DENIED);

/// The retriever's state during one run.
#[derive(Default)]
pub struct Retriever {
    /// Found at the first retrieval, unless they are given.
    features: Option<Rc<Features>>,
    is_plain: Option<bool>,
    home: Option<Term>,
    assumed: Facts,
    asked: Vec<Term>,
    views: OrderedMap<Option<Term>, View>,
}

impl Retriever {
    /// A retriever that works in `context`, for a query that has these ground terms.
    pub fn new(features: Rc<Features>, context: Option<Term>, asked: Vec<Term>) -> Self {
        Self { features: Some(features), home: context, asked, ..Self::default() }
    }

    /// Supposes a fact. It must come before the first retrieval.
    pub fn assume<S: From<Step>>(
        &mut self,
        fact: Literal<'_>,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
    ) -> Result<(), Stop> {
        let proof = workspace.proofs.add(Reason::BuiltIn(&axioms::ASSUMPTION), fact, &[]);
        self.grant(fact, proof, workspace);
        trace.step(|| Step::Assumed(proof))
    }

    /// Adds a fact that was proved in another run. It must come before the first retrieval.
    pub fn grant(&mut self, fact: Literal<'_>, proof: ProofId, workspace: &Workspace<'_>) {
        Rc::make_mut(self.features(workspace)).note(fact);
        self.assumed.insert(fact, proof);
    }

    /// What the facts, the rules and what is supposed can need.
    pub fn features(&mut self, workspace: &Workspace<'_>) -> &mut Rc<Features> {
        self.features.get_or_insert_with(|| Rc::new(Features::of(workspace.base.network)))
    }

    /// Whether only A.1 and A.2 can apply, so that any other goal is answered by the stated facts alone.
    pub fn is_plain(&mut self, workspace: &Workspace<'_>) -> bool {
        self.is_plain.unwrap_or_else(|| {
            let is_plain = self.features(workspace).is_plain() && self.assumed.is_empty();
            *self.is_plain.insert(is_plain)
        })
    }

    /// Finds the instances of `goal` that follow from the base by the axioms. It may find other literals of the same
    /// arity too, and may leave out a lemma to which no axiom applies.
    pub fn retrieve<S: From<Step>>(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        let is_plain = self.is_plain(workspace);
        match goal.relation() {
            _ if goal.sign == Sign::Auxiliary => found.extend(self.assumed.matching(goal)),
            Some(relation) if is_plain && !relation.is_built_in_relation() => {
                found.extend(workspace.base.network.facts.matching(goal));
            }
            Some(Term::WITHIN) => self.retrieve_within(goal, workspace, trace, found)?,
            _ => self.retrieval(self.home, workspace, trace).answer(goal, found)?,
        }
        Ok(())
    }

    /// The facts that match `goal` as they stand, for another reasoner to work from. Equality gives a link from the
    /// first name of each class to each of the others, and then each individual as equal to itself.
    pub fn read<S: From<Step>>(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        let mut retrieval = self.retrieval(self.home, workspace, trace);
        retrieval.survey_contexts()?;
        retrieval.survey_equalities()?;
        let facts = match (goal.sign, goal.relation()) {
            (Sign::Positive, Some(Term::EQUAL)) => retrieval.spanning_equalities()?,
            _ => retrieval.linked(goal, false)?,
        };
        facts.iter().for_each(|(terms, proof)| found.push(terms, *proof));
        Ok(())
    }

    /// The classes of terms that the run has found to be equal, in each context that it has looked into.
    pub fn equal_terms(&self) -> Vec<Vec<Term>> {
        self.views.values().flat_map(|view| view.classes.joined()).collect()
    }

    fn retrieval<'r, 'n, S>(
        &'r mut self,
        context: Option<Term>,
        workspace: &'r mut Workspace<'n>,
        trace: &'r mut Trace<S>,
    ) -> Retrieval<'r, 'n, S> {
        let remembers = !self.is_plain(workspace);
        let features = self.features.get_or_insert_default();
        let view = self.views.entry(context).or_insert_with(|| View::new(context, self.asked.clone()));
        Retrieval { workspace, trace, features, assumed: &self.assumed, view, remembers }
    }
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    fn answer(&mut self, goal: &Goal, found: &mut Found) -> Retrieved<()> {
        self.survey_contexts()?;
        self.survey_equalities()?;
        if goal.relation() == Some(DENIED) {
            for (mut terms, proof) in self.denials(&Goal::new(Sign::Negative, goal.slots[1..].iter().copied()))? {
                terms.insert(0, DENIED);
                found.push(&terms, proof);
            }
            return Ok(());
        }
        let facts = self.instances(goal)?;
        self.deliver(goal, facts, found)?;
        if let &[None, from, to] = &goal.slots[..] {
            for relation in [Term::TYPE, Term::SUBTYPE] {
                self.answer(&Goal::new(goal.sign, [Some(relation), from, to]), found)?;
            }
        }
        Ok(())
    }

    fn instances(&mut self, goal: &Goal) -> Retrieved<Vec<Fact>> {
        let (is_positive, relation) = (goal.sign == Sign::Positive, goal.relation().and_then(Term::as_name));
        match (relation, &goal.slots[1..]) {
            (Some(Name::TYPE), &[individual, class]) if is_positive => self.types(individual, class),
            (Some(Name::TYPE), &[individual, class]) => self.exclusions(individual, class),
            (Some(Name::SUBTYPE), &[below, above]) if is_positive => self.ordered(SUBTYPES, below, above),
            (Some(Name::DURING), &[below, above]) if is_positive => self.ordered(time::INTERVALS, below, above),
            (Some(Name::SUBCONTEXT), &[below, above]) if is_positive => {
                self.ordered(Order(Name::SUBCONTEXT.into(), &axioms::A8), below, above)
            }
            (Some(Name::EQUAL), &[a, b]) if is_positive => self.equalities(a, b),
            (Some(Name::EQUAL), &[a, b]) => self.inequalities(a, b),
            (Some(Name::ROLE), [_, _, _]) if !is_positive => self.unfilled(goal),
            (Some(Name::HOLDS), &[proposition]) => self.propositions(goal.sign, proposition),
            (Some(name), &[Some(a), Some(b)]) if name.is_comparison() => self.compare(goal.sign, [name.into(), a, b]),
            // What rules conclude reaches an INFER without the matcher, unless it has to be given other names.
            _ => self.read(goal, !self.view.classes.is_trivial()),
        }
    }
}
