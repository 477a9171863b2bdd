//! A set of ground literals, indexed by relation and by argument.

use std::cell::OnceCell;
use std::hash::BuildHasher;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::{DenseMap, Goal, Literal, OrderedMap, ProofId, RelationKey, Sign, Term};

/// The positions of a relation's facts, by the term of one argument.
#[derive(Clone, Debug, Default)]
struct Column {
    /// One more than each term's position in `lists`.
    places: DenseMap,
    lists: Vec<SmallVec<[u32; 2]>>,
}

impl Column {
    fn add(&mut self, term: Term, fact: u32) {
        let place = self.places.entry(term.bits());
        if *place == 0 {
            self.lists.push(SmallVec::new());
            *place = self.lists.len() as u32;
        }
        self.lists[*place as usize - 1].push(fact);
    }

    fn facts_of(&self, term: Term) -> &[u32] {
        self.places.get(term.bits()).checked_sub(1).map_or(&[], |place| &self.lists[place as usize])
    }
}

#[derive(Clone, Debug)]
struct Fact {
    sign: Sign,
    start: u32,
    length: u32,
    proof: ProofId,
}

#[derive(Clone, Debug)]
struct Relation {
    facts: Vec<u32>,
    /// One for each argument, built when a goal first fills that argument.
    columns: Vec<OnceCell<Column>>,
}

/// Facts, each with its proof, in the order in which they came.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    facts: Vec<Fact>,
    terms: Vec<Term>,
    known: HashTable<u32>,
    relations: OrderedMap<RelationKey, Relation>,
}

#[inline(always)]
fn literal_of<'a>(fact: &Fact, terms: &'a [Term]) -> Literal<'a> {
    Literal { sign: fact.sign, terms: &terms[fact.start as usize..][..fact.length as usize] }
}

impl Facts {
    pub(crate) fn with_capacity(count: usize) -> Self {
        let (facts, terms) = (Vec::with_capacity(count), Vec::with_capacity(3 * count));
        Self { facts, terms, known: HashTable::with_capacity(count), relations: OrderedMap::default() }
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    /// The fact that came at this position.
    #[inline(always)]
    pub fn get(&self, at: usize) -> (Literal<'_>, ProofId) {
        (literal_of(&self.facts[at], &self.terms), self.facts[at].proof)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Literal<'_>, ProofId)> {
        (0..self.len()).map(|at| self.get(at))
    }

    pub fn relations(&self) -> impl Iterator<Item = RelationKey> {
        self.relations.keys().copied()
    }

    /// How many facts the relation has.
    pub fn count(&self, key: RelationKey) -> usize {
        self.relations.get(&key).map_or(0, |relation| relation.facts.len())
    }

    pub fn proof_of(&self, literal: Literal<'_>) -> Option<ProofId> {
        let at = self.known.find(FxBuildHasher.hash_one(literal), |&at| self.get(at as usize).0 == literal)?;
        Some(self.facts[*at as usize].proof)
    }

    /// Adds a fact, and says whether it is new. A fact keeps its first proof.
    pub fn insert(&mut self, literal: Literal<'_>, proof: ProofId) -> bool {
        let (hash, at) = (FxBuildHasher.hash_one(literal), self.facts.len() as u32);
        let stored = |&at: &u32| literal_of(&self.facts[at as usize], &self.terms);
        match self.known.entry(hash, |at| stored(at) == literal, |at| FxBuildHasher.hash_one(stored(at))) {
            Entry::Occupied(_) => return false,
            Entry::Vacant(place) => drop(place.insert(at)),
        }
        let (start, length) = (self.terms.len() as u32, literal.terms.len() as u32);
        self.facts.push(Fact { sign: literal.sign, start, length, proof });
        self.terms.extend_from_slice(literal.terms);

        let key = literal.key();
        let empty = || Relation { facts: Vec::new(), columns: vec![OnceCell::new(); key.arity] };
        let relation = self.relations.entry(key).or_insert_with(empty);
        relation.facts.push(at);
        for (column, argument) in relation.columns.iter_mut().zip(literal.arguments()) {
            if let Some(column) = column.get_mut() {
                column.add(*argument, at);
            }
        }
        true
    }

    /// The shortest list of the relation's facts that holds all that match `goal`.
    fn candidates<'a>(&'a self, relation: &'a Relation, goal: &Goal) -> &'a [u32] {
        let mut shortest = &relation.facts[..];
        for (argument, (slot, column)) in goal.slots[1..].iter().zip(&relation.columns).enumerate() {
            let Some(term) = slot.filter(|_| shortest.len() > 4) else { continue };
            let column = column.get_or_init(|| {
                let mut column = Column::default();
                for &at in &relation.facts {
                    column.add(self.get(at as usize).0.arguments()[argument], at);
                }
                column
            });
            let facts = column.facts_of(term);
            if facts.len() < shortest.len() {
                shortest = facts;
            }
        }
        shortest
    }

    pub fn matching<'a>(&'a self, goal: &'a Goal) -> impl Iterator<Item = (Literal<'a>, ProofId)> {
        let relations = match goal.key() {
            Some(key) => self.relations.get_index_of(&key).map_or(0..0, |at| at..at + 1),
            None => 0..self.relations.len(),
        };
        (self.relations[relations].iter())
            .filter(|(key, _)| goal.admits(**key))
            .flat_map(|(_, relation)| self.candidates(relation, goal))
            .map(|&at| self.get(at as usize))
            .filter(|(literal, _)| goal.matches(*literal))
    }
}
