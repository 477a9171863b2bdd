//! One retrieval in one context, and the way it reads the base. Each layer adds to the one before:
//!
//! | | |
//! |---|---|
//! | `stored` | the facts and lemmas that can be seen from the context (A.9) |
//! | `linked` | the links that those stand for (A.5, A.7, partitions, roles as arcs) |
//! | `read` | the same, under any name of the goal's terms |
//! | `deliver` | each answer under every name of its other terms |

use semnet_network::{
    Facts, Found, Goal, Inference, Literal, OrderedMap, OrderedSet, ProofId, Reason, Sign, Stop, Term, Trace, WantId,
    Workspace,
};
use semnet_syntax::Name;
use smallvec::SmallVec;

use crate::axioms::{A5, A7, NUMBERS, PART, ROLE_ARC, SUBSTITUTION};
use crate::classes::Classes;
use crate::holds::Truths;
use crate::separation::Separations;
use crate::{Features, Step};

pub(crate) type Row = SmallVec<[Term; 4]>;
/// A literal's terms, without its context, and its proof.
pub(crate) type Fact = (Row, ProofId);
pub(crate) type Retrieved<T> = Result<T, Stop>;

/// When an index was built, and from what.
#[derive(Default)]
pub(crate) struct Stamp {
    lemmas: Option<usize>,
    wants: OrderedSet<WantId>,
}

/// What is kept between retrievals in one context.
#[derive(Default)]
pub(crate) struct View {
    /// Outside any context, only the facts that are outside count.
    pub context: Option<Term>,
    /// The contexts above it, each with the proof of that.
    pub above: OrderedMap<Term, ProofId>,
    pub classes: Classes,
    pub separations: Separations,
    pub truths: Truths,
    /// The types and roles that canonical names have by their form.
    pub canonical: Facts,
    /// For a type, itself and its subtypes, as far as rules conclude them. Kept while no rule concludes `subtype`.
    pub concluded_below: OrderedMap<Term, Vec<Term>>,
    /// What the axioms have concluded, so that no step is taken twice.
    pub concluded: Facts,
    /// The ground terms of the query and the rules.
    pub asked: Vec<Term>,
    stamps: [Stamp; 4],
}

impl View {
    pub fn new(context: Option<Term>, asked: Vec<Term>) -> Self {
        Self { context, asked, ..Self::default() }
    }
}

/// The indexes of a [`View`].
#[derive(Clone, Copy)]
pub(crate) enum Index {
    Contexts,
    Classes,
    Separations,
    Truths,
}

pub(crate) struct Retrieval<'r, 'n, S> {
    pub workspace: &'r mut Workspace<'n>,
    pub trace: &'r mut Trace<S>,
    pub features: &'r Features,
    pub assumed: &'r Facts,
    pub view: &'r mut View,
    /// Whether a conclusion is worth remembering. A plain hierarchy is faster without.
    pub remembers: bool,
}

/// With more ways than this to name a goal's terms, it is cheaper to read the whole relation.
const MOST_SPELLINGS: usize = 4096;

/// Whether the relation is about its arguments as they are spelled: the paper's IDENTICAL, in A.4 and A.6.
fn is_lexical(relation: Option<Term>) -> bool {
    use Name as N;
    let name = relation.and_then(Term::as_name);
    matches!(name, Some(N::DTYPE | N::DSUBTYPE | N::PARTITION | N::DISJOINT_SET | N::DEFINED_BY_ROLES | N::CLOSED))
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// Records one use of an axiom, as a proof and as a step.
    pub fn conclude(
        &mut self,
        axiom: &'static Inference,
        conclusion: Literal<'_>,
        premises: &[ProofId],
    ) -> Retrieved<ProofId> {
        if self.remembers
            && let Some(proof) = self.view.concluded.proof_of(conclusion)
        {
            return self.trace.work(1).map(|()| proof);
        }
        let proof = self.step(axiom, conclusion, premises)?;
        if self.remembers {
            self.view.concluded.insert(conclusion, proof);
            self.trace.hold(64)?;
        }
        Ok(proof)
    }

    /// Like [`Self::conclude`], for a conclusion that is to stand exactly as given.
    pub fn step(
        &mut self,
        axiom: &'static Inference,
        conclusion: Literal<'_>,
        premises: &[ProofId],
    ) -> Retrieved<ProofId> {
        let proof = self.workspace.proofs.add(Reason::BuiltIn(axiom), conclusion, premises);
        self.trace.hold(48)?;
        self.trace.step(|| Step::Applied(proof))?;
        Ok(proof)
    }

    pub fn affirm(&mut self, axiom: &'static Inference, terms: &[Term], premises: &[ProofId]) -> Retrieved<ProofId> {
        self.conclude(axiom, Literal::positive(terms), premises)
    }

    pub fn deny(&mut self, axiom: &'static Inference, terms: &[Term], premises: &[ProofId]) -> Retrieved<ProofId> {
        self.conclude(axiom, Literal::negative(terms), premises)
    }

    /// Brings an index up to date if there are new lemmas. Either way, this retrieval wants what it was built from.
    pub fn refresh(&mut self, index: Index, build: impl FnOnce(&mut Self) -> Retrieved<()>) -> Retrieved<()> {
        let lemmas = Some(self.workspace.base.lemmas().len());
        // An index never goes stale if no rule can add to its sources, nor to those of the indexes before it.
        let is_fixed = self.view.stamps[..=index as usize].iter().all(|stamp| stamp.wants.is_empty());
        let stamp = &mut self.view.stamps[index as usize];
        let is_fixed = is_fixed && stamp.lemmas.is_some() && !self.features.has(Name::DEFINED_BY_ROLES);
        if std::mem::replace(&mut stamp.lemmas, lemmas) != lemmas && !is_fixed {
            let outer = self.workspace.base.take_reads();
            let built = build(self);
            self.view.stamps[index as usize].wants = self.workspace.base.take_reads();
            self.workspace.base.reread(&outer);
            built?;
        }
        self.workspace.base.reread(&self.view.stamps[index as usize].wants);
        Ok(())
    }

    /// The facts that can be seen from here. Rules are asked for more if they are `wanted`.
    pub fn stored(&mut self, goal: &Goal, wanted: bool) -> Retrieved<Vec<Fact>> {
        let (base, mut facts) = (&self.workspace.base, Vec::new());
        let own = |(fact, proof): (Literal<'_>, ProofId)| (Row::from_slice(fact.bare().terms), proof);
        if wanted {
            facts.extend(base.read(goal).map(own));
        } else {
            facts.extend(base.peek(goal).map(own));
        }
        for more in [self.assumed, &self.view.canonical].into_iter().filter(|more| !more.is_empty()) {
            facts.extend(more.matching(goal).map(own));
        }
        self.inherit_from_contexts(goal, &mut facts)?;
        if goal.relation().is_none() {
            facts.retain(|(terms, _)| !terms[0].is_built_in_relation());
        }
        self.trace.work(1 + facts.len())?;
        Ok(facts)
    }

    /// Every stored fact of a relation that takes any number of arguments.
    pub fn all_stored(&mut self, relation: Name) -> Retrieved<Vec<Fact>> {
        let mut facts = Vec::new();
        for arity in self.features.arities(relation) {
            facts.extend(
                self.stored(&Goal::positive((0..=arity).map(|at| (at == 0).then_some(relation.into()))), true)?,
            );
        }
        Ok(facts)
    }

    pub fn linked(&mut self, goal: &Goal, wanted: bool) -> Retrieved<Vec<Fact>> {
        let mut facts = self.stored(goal, wanted)?;
        let (Sign::Positive, &[relation, from, to]) = (goal.sign, &goal.slots[..]) else { return Ok(facts) };
        match relation {
            Some(Term::SUBTYPE) => {
                // A.5: (dsubtype a b) → (subtype a b)
                self.weaken(Name::DSUBTYPE, &A5, goal, &mut facts)?;
                self.partition_links(from, to, &mut facts)?;
                self.timed_links(from, to, &mut facts)?;
                let link = [Term::SUBTYPE, Name::INTEGER.into(), Name::NUMBER.into()];
                if self.features.has_number_types && from.or(to).is_some() && goal.matches(Literal::positive(&link)) {
                    facts.push((Row::from_slice(&link), self.affirm(&NUMBERS, &link, &[])?));
                }
            }
            Some(Term::TYPE) => {
                // A.7: (dtype i t) → (type i t)
                self.weaken(Name::DTYPE, &A7, goal, &mut facts)?;
                self.types_of_values(from, to, &mut facts)?;
            }
            // (role e r v) → (r e v)
            _ if self.features.has(Name::ROLE) && !relation.is_some_and(Term::is_built_in_relation) => {
                for (role, proof) in self.read(&Goal::positive([Some(Term::ROLE), from, relation, to]), true)? {
                    let arc = Row::from_slice(&[role[2], role[1], role[3]]);
                    if !arc[0].is_built_in_relation() {
                        let proof = self.affirm(&ROLE_ARC, &arc, &[proof])?;
                        facts.push((arc, proof));
                    }
                }
            }
            _ => {}
        }
        Ok(facts)
    }

    /// Adds the instances of `goal` that follow from a `stronger` relation between the same ends.
    fn weaken(
        &mut self,
        stronger: Name,
        axiom: &'static Inference,
        goal: &Goal,
        facts: &mut Vec<Fact>,
    ) -> Retrieved<()> {
        if let (true, &[Some(relation), from, to]) = (self.features.has(stronger), &goal.slots[..]) {
            for (mut terms, proof) in self.stored(&Goal::arc(stronger.into(), from, to), true)? {
                terms[0] = relation;
                let proof = self.affirm(axiom, &terms, &[proof])?;
                facts.push((terms, proof));
            }
        }
        Ok(())
    }

    /// (partition t … a …) → (subtype a t)
    fn partition_links(&mut self, below: Option<Term>, above: Option<Term>, facts: &mut Vec<Fact>) -> Retrieved<()> {
        if !self.features.has(Name::PARTITION) {
            return Ok(());
        }
        for (partition, proof) in self.partitions(below, above)? {
            for &part in partition[2..].iter().filter(|&&part| below.is_none_or(|below| below == part)) {
                let link = [Term::SUBTYPE, part, partition[1]];
                facts.push((Row::from_slice(&link), self.affirm(&PART, &link, &[proof])?));
            }
        }
        Ok(())
    }

    /// The facts that match `goal` under any of the names of its terms, reworded to use the names that it does.
    pub fn read(&mut self, goal: &Goal, wanted: bool) -> Retrieved<Vec<Fact>> {
        if self.view.classes.is_trivial() || is_lexical(goal.relation()) {
            return self.linked(goal, wanted);
        }
        let mut spellings = vec![goal.clone()];
        for (at, term) in goal.slots.iter().enumerate().skip(1).filter_map(|(at, slot)| Some((at, (*slot)?))) {
            let mut names: Vec<_> = self.view.classes.members(term).into_iter().map(Some).collect();
            if spellings.len() * names.len() > MOST_SPELLINGS {
                names = vec![None];
            }
            let respell = |goal: &Goal, name| {
                let mut goal = goal.clone();
                goal.slots[at] = name;
                goal
            };
            spellings = spellings.iter().flat_map(|goal| names.iter().map(|&name| respell(goal, name))).collect();
        }
        let mut facts = OrderedMap::default();
        for spelling in spellings {
            for fact in self.linked(&spelling, wanted)? {
                let asked: Row = goal.slots.iter().zip(&fact.0).map(|(slot, &term)| slot.unwrap_or(term)).collect();
                let fits = asked.iter().zip(&fact.0).all(|(&a, &b)| self.view.classes.are_same(a, b));
                if fits && !facts.contains_key(&asked) {
                    let proof = self.reword(goal.sign, &fact, &asked)?;
                    facts.insert(asked, proof);
                }
            }
        }
        Ok(facts.into_iter().collect())
    }

    /// F(a) ∧ a = b → F(b), for each of the fact's terms that `terms` names differently.
    pub fn reword(&mut self, sign: Sign, (known, proof): &Fact, terms: &[Term]) -> Retrieved<ProofId> {
        let mut premises = OrderedSet::from_iter([*proof]);
        for (&from, &to) in known.iter().zip(terms).filter(|(from, to)| from != to) {
            premises.insert(self.prove_equal(from, to)?);
        }
        match premises.len() {
            1 if known[..] == *terms => Ok(*proof),
            _ => self.conclude(&SUBSTITUTION, Literal { sign, terms }, &Vec::from_iter(premises)),
        }
    }

    /// Gives the answers to `goal`: each fact that fits it, with every name for the terms in its open slots.
    pub fn deliver(&mut self, goal: &Goal, facts: Vec<Fact>, found: &mut Found) -> Retrieved<()> {
        let is_exact =
            self.view.classes.is_trivial() || goal.relation() == Some(Term::EQUAL) && goal.sign == Sign::Positive;
        if is_exact || is_lexical(goal.relation()) {
            facts.iter().for_each(|(terms, proof)| found.push(terms, *proof));
            return Ok(());
        }
        let mut answers: OrderedMap<Row, ProofId> = facts.iter().rev().cloned().collect();
        answers.reverse();
        answers.retain(|terms, _| goal.matches(Literal { sign: goal.sign, terms }));
        for fact in &facts {
            let mut rows = vec![fact.0.clone()];
            for at in 1..goal.slots.len() {
                let names = match goal.slots[at] {
                    Some(asked) => Vec::from_iter(self.view.classes.are_same(asked, fact.0[at]).then_some(asked)),
                    None => self.names_for(fact.0[at])?,
                };
                self.trace.hold(rows.len().saturating_mul(names.len().saturating_sub(1)).saturating_mul(8))?;
                let respell = |row: &Row, name| {
                    let mut row = row.clone();
                    row[at] = name;
                    row
                };
                rows = rows.iter().flat_map(|row| names.iter().map(|&name| respell(row, name))).collect();
            }
            self.trace.work(rows.len())?;
            for row in rows {
                if !answers.contains_key(&row) {
                    let proof = self.reword(goal.sign, fact, &row)?;
                    answers.insert(row, proof);
                }
            }
        }
        answers.iter().for_each(|(terms, proof)| found.push(terms, *proof));
        Ok(())
    }

    /// What a variable ranges over when nothing else binds it: the things that the facts speak of.
    pub fn individuals(&mut self) -> Retrieved<OrderedSet<Term>> {
        let network = self.workspace.base.network;
        self.trace.work(network.facts.len())?;
        let mut individuals = OrderedSet::default();
        for fact in network.facts.iter().chain(self.assumed.iter()).map(|(fact, _)| fact.bare()) {
            match *fact.terms {
                [Term::ROLE, owner, _, filler] => individuals.extend([owner, filler]),
                [relation, individual, _] if matches!(relation.as_name(), Some(Name::TYPE | Name::DTYPE)) => {
                    individuals.insert(individual);
                }
                [relation, ..] if relation == Term::SUBTYPE || is_lexical(Some(relation)) => {}
                _ => individuals.extend(fact.arguments()),
            }
        }
        Ok(individuals)
    }

    /// The term itself, or if there is none, every individual.
    pub fn candidates(&mut self, slot: Option<Term>) -> Retrieved<OrderedSet<Term>> {
        slot.map_or_else(|| self.individuals(), |term| Ok(OrderedSet::from_iter([term])))
    }
}
