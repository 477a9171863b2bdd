//! What the matcher works from: the stated facts, and those that rules have concluded so far.
//!
//! The matcher is a function of this base. When it reads something that a rule could add to, the read is recorded
//! as a *want*. The process graph derives what is wanted, adds it here as *lemmas*, and asks the matcher again.
//! So paths and the retriever see what rules conclude without knowing that there are rules.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    Facts, Goal, Literal, LiteralBuf, Network, OrderedMap, OrderedSet, Printer, ProofId, Proofs, Sign, Term, Terms,
};

/// Everything that one run adds to a network. The network itself is left as it was.
pub struct Workspace<'n> {
    pub base: Base<'n>,
    pub terms: Terms,
    pub proofs: Proofs,
}

impl<'n> Workspace<'n> {
    pub fn new(network: &'n Network) -> Self {
        Self { base: Base::new(network), terms: network.terms.clone(), proofs: Proofs::default() }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.base.network.names, &self.terms)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WantId(pub usize);

/// All the instances that a goal has.
#[derive(Debug)]
#[non_exhaustive]
pub struct Instances {
    pub facts: Vec<(LiteralBuf, ProofId)>,
    /// In an estimate, the leaf that says that it is only assumed that there are no others. A proof that rests on
    /// that lists it as a premise.
    pub doubt: Option<ProofId>,
}

impl Instances {
    pub fn new(facts: Vec<(LiteralBuf, ProofId)>, doubt: Option<ProofId>) -> Self {
        Self { facts, doubt }
    }
}

/// The terms that rules can conclude in one slot: these, or any at all.
type SlotRange = Option<FxHashSet<Term>>;

#[derive(Default)]
struct Wants {
    goals: OrderedSet<Goal>,
    /// The wants read since they were last taken.
    read: OrderedSet<WantId>,
    /// Which slots are filled in each kind of want, to find the wants that a lemma answers.
    shapes: OrderedSet<(Sign, SmallVec<[bool; 4]>)>,
    relations: FxHashSet<(Sign, usize, Option<Term>)>,
    /// The goals that were to be exhausted since they were last taken, and are not yet.
    unexhausted: OrderedSet<Goal>,
}

pub struct Base<'n> {
    pub network: &'n Network,
    lemmas: Facts,
    /// By sign, arity and relation, which is `None` for a consequent `(?r …)`.
    derivable: OrderedMap<(Sign, usize, Option<Term>), Vec<SlotRange>>,
    wants: RefCell<Wants>,
    exhausted: OrderedMap<Goal, Rc<Instances>>,
}

impl<'n> Base<'n> {
    pub fn new(network: &'n Network) -> Self {
        let (lemmas, derivable, wants, exhausted) = Default::default();
        Self { network, lemmas, derivable, wants, exhausted }
    }

    /// The stated facts and lemmas that match. If a rule could conclude more, the goal becomes a want.
    pub fn read<'a>(&'a self, goal: &'a Goal) -> impl Iterator<Item = (Literal<'a>, ProofId)> {
        self.want(goal);
        self.peek(goal)
    }

    /// Like [`Base::read`], but wants nothing. The caller must want whatever its answer depends on.
    pub fn peek<'a>(&'a self, goal: &'a Goal) -> impl Iterator<Item = (Literal<'a>, ProofId)> {
        self.network.facts.matching(goal).chain(self.lemmas.matching(goal))
    }

    /// Says that the question being matched must be matched again if a rule concludes an instance of `goal`.
    pub fn want(&self, goal: &Goal) {
        if !self.is_derivable(goal) {
            return;
        }
        let wants = &mut *self.wants.borrow_mut();
        let id = wants.goals.get_index_of(goal).unwrap_or_else(|| {
            wants.shapes.insert((goal.sign, goal.slots.iter().map(Option::is_some).collect()));
            wants.relations.insert((goal.sign, goal.arity(), goal.relation()));
            wants.goals.insert_full(goal.clone()).0
        });
        wants.read.insert(WantId(id));
    }

    /// Every instance of `goal` that any reasoner can prove, once it is known that there are no others. This is the
    /// only way for a specialist to rest on absence. After `None` it is asked again, if that is ever known.
    ///
    /// While the process graph estimates what might follow, the list may lack instances that the base has.
    pub fn exhaust(&self, goal: &Goal) -> Option<Rc<Instances>> {
        let instances = self.exhausted.get(goal).cloned();
        if instances.is_none() {
            self.wants.borrow_mut().unexhausted.insert(goal.clone());
        }
        instances
    }

    /// Gives [`Base::exhaust`] its answer.
    pub fn settle(&mut self, goal: Goal, instances: Rc<Instances>) {
        self.exhausted.insert(goal, instances);
    }

    /// The goals for which [`Base::exhaust`] has had no answer since the last call.
    pub fn take_unexhausted(&mut self) -> OrderedSet<Goal> {
        std::mem::take(&mut self.wants.get_mut().unexhausted)
    }

    pub fn has_unexhausted(&self) -> bool {
        !self.wants.borrow().unexhausted.is_empty()
    }

    /// Whether [`Base::exhaust`] has an answer for any goal.
    pub fn has_exhausted(&self) -> bool {
        !self.exhausted.is_empty()
    }

    /// A number that grows whenever the base does.
    pub fn revision(&self) -> usize {
        self.lemmas.len() + self.exhausted.len()
    }

    /// How many different goals have been wanted.
    pub fn wants(&self) -> usize {
        self.wants.borrow().goals.len()
    }

    /// Whether some rule might conclude an instance of `goal`.
    pub fn is_derivable(&self, goal: &Goal) -> bool {
        let fits = |ranges: &Vec<SlotRange>| {
            goal.slots.iter().zip(ranges).all(|pair| match pair {
                (Some(term), Some(range)) => range.contains(term),
                _ => true,
            })
        };
        let of = |relation| self.derivable.get(&(goal.sign, goal.arity(), relation)).is_some_and(fits);
        match goal.relation() {
            // A consequent `(?r …)` never concludes a built-in relation.
            Some(relation) => of(Some(relation)) || (!relation.is_built_in_relation() && of(None)),
            None => self.derivable.keys().any(|&(_, _, relation)| of(relation)),
        }
    }

    /// The lemmas so far, oldest first. A reasoner that keeps an index of its own reads on from where it stopped.
    pub fn lemmas(&self) -> &Facts {
        &self.lemmas
    }

    /// Says that some rule's consequent has this shape.
    pub fn declare_derivable(&mut self, consequent: &Goal) {
        let key = (consequent.sign, consequent.arity(), consequent.relation());
        let ranges = self.derivable.entry(key).or_insert_with(|| vec![Some(FxHashSet::default()); key.1 + 1]);
        for (range, slot) in ranges.iter_mut().zip(&consequent.slots) {
            match (range.as_mut(), slot) {
                (Some(terms), Some(term)) => drop(terms.insert(*term)),
                _ => *range = None,
            }
        }
    }

    /// The wants read since the last call, old or new. New ones are numbered on from the old.
    pub fn take_reads(&mut self) -> OrderedSet<WantId> {
        std::mem::take(&mut self.wants.get_mut().read)
    }

    /// Reads these wants again, for a reasoner that answers from an index that it built from them.
    pub fn reread(&mut self, wants: &OrderedSet<WantId>) {
        self.wants.get_mut().read.extend(wants);
    }

    pub fn wanted(&self, id: WantId) -> Goal {
        self.wants.borrow().goals[id.0].clone()
    }

    /// Whether any want is about the relation of this consequent.
    pub fn has_want_like(&self, consequent: &Goal) -> bool {
        let wants = self.wants.borrow();
        let of = |relation| wants.relations.contains(&(consequent.sign, consequent.arity(), relation));
        match consequent.relation() {
            Some(relation) => of(Some(relation)) || of(None),
            None => !wants.goals.is_empty(),
        }
    }

    /// Adds a rule's conclusion. If it is news, gives the wants that it answers.
    pub fn learn(&mut self, lemma: Literal<'_>, proof: ProofId) -> Option<Vec<WantId>> {
        if self.network.facts.proof_of(lemma).is_some() || !self.lemmas.insert(lemma, proof) {
            return None;
        }
        let wants = self.wants.get_mut();
        let shapes =
            wants.shapes.iter().filter(|(sign, filled)| *sign == lemma.sign && filled.len() == lemma.terms.len());
        let goals = shapes.map(|(sign, filled)| {
            Goal::new(*sign, filled.iter().zip(lemma.terms).map(|(filled, &term)| filled.then_some(term)))
        });
        Some(goals.filter_map(|goal| wants.goals.get_index_of(&goal).map(WantId)).collect())
    }
}
