//! The hierarchies of types, contexts and intervals: breadth-first walks, so that each proof is a shortest one.

use semnet_network::{Goal, Inference, OrderedMap, OrderedSet, ProofId, Term, Value};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A1, A2, NUMBERS};
use crate::retrieval::{Fact, Retrieval, Retrieved, Row};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// A transitive relation, and the axiom that says so.
#[derive(Clone, Copy)]
pub(crate) struct Order(pub Term, pub &'static Inference);

pub(crate) const SUBTYPES: Order = Order(Term::SUBTYPE, &A1);

/// The nodes that a walk has come to, each with the proof of what that means.
pub(crate) type Reached = OrderedMap<Term, ProofId>;

fn fact(relation: Term, from: Term, to: Term, proof: ProofId) -> Fact {
    (Row::from_slice(&[relation, from, to]), proof)
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// The nodes one link away, each with the link's proof.
    fn neighbours(&mut self, relation: Term, node: Term, direction: Direction) -> Retrieved<Vec<(Term, ProofId)>> {
        let (goal, far) = match direction {
            Direction::Up => (Goal::arc(relation, Some(node), None), 2),
            Direction::Down => (Goal::arc(relation, None, Some(node)), 1),
        };
        Ok(self.read(&goal, true)?.into_iter().map(|(link, proof)| (link[far], proof)).collect())
    }

    /// Extends `reached`, from position `at` on, until it holds `target` or all that can be reached.
    /// `extend` proves the claim about a new node from the claim about its neighbour and the link between them.
    fn walk(
        &mut self,
        (relation, direction): (Term, Direction),
        (reached, mut at): (&mut Reached, usize),
        target: Option<Term>,
        mut extend: impl FnMut(&mut Self, Term, [ProofId; 2]) -> Retrieved<ProofId>,
    ) -> Retrieved<()> {
        let has_arrived = |reached: &Reached| target.is_some_and(|target| reached.contains_key(&target));
        while let Some((&node, &so_far)) = reached.get_index(at).filter(|_| !has_arrived(reached)) {
            for (next, link) in self.neighbours(relation, node, direction)? {
                if !has_arrived(reached) && !reached.contains_key(&next) {
                    let premises = if direction == Direction::Up { [so_far, link] } else { [link, so_far] };
                    reached.insert(next, extend(self, next, premises)?);
                }
            }
            at += 1;
        }
        Ok(())
    }

    /// A.1, A.8 and A.10: `(r a b) ∧ (r b c) → (r a c)`. Gives the nodes beyond `start`, as far as `target`.
    pub fn beyond(
        &mut self,
        order: Order,
        start: Term,
        direction: Direction,
        target: Option<Term>,
    ) -> Retrieved<Reached> {
        let (Order(relation, axiom), mut reached) = (order, Reached::default());
        for (node, link) in self.neighbours(relation, start, direction)? {
            reached.entry(node).or_insert(link);
        }
        self.walk((relation, direction), (&mut reached, 0), target, |this, node, premises| {
            let (below, above) = if direction == Direction::Up { (start, node) } else { (node, start) };
            this.affirm(axiom, &[relation, below, above], &premises)
        })?;
        Ok(reached)
    }

    /// The instances of a transitive relation.
    pub fn ordered(&mut self, order: Order, below: Option<Term>, above: Option<Term>) -> Retrieved<Vec<Fact>> {
        if let (None, Some(above)) = (below, above) {
            let reached = self.beyond(order, above, Direction::Down, None)?;
            return Ok(reached.into_iter().map(|(below, proof)| fact(order.0, below, above, proof)).collect());
        }
        let links = self.read(&Goal::arc(order.0, below, None), true)?;
        let mut facts = Vec::new();
        for below in links.iter().map(|(link, _)| link[1]).collect::<OrderedSet<_>>() {
            let reached = self.beyond(order, below, Direction::Up, above)?;
            facts.extend(reached.into_iter().map(|(above, proof)| fact(order.0, below, above, proof)));
        }
        Ok(facts)
    }

    /// The instances of `(type individual class)`.
    pub fn types(&mut self, individual: Option<Term>, class: Option<Term>) -> Retrieved<Vec<Fact>> {
        let individuals = match (individual, class) {
            (Some(individual), _) => OrderedSet::from_iter([individual]),
            (None, Some(class)) => return self.members(class),
            (None, None) => {
                let typed = self.read(&Goal::arc(Term::TYPE, None, None), true)?;
                typed.iter().map(|(it, _)| it[1]).chain(self.timed_concepts()?).collect()
            }
        };
        let mut facts = Vec::new();
        for each in individuals {
            let wanted = individual.is_some() && !class.map_or(Ok(false), |class| self.want_below(each, class))?;
            let reached = self.climb(each, class, wanted)?;
            facts.extend(reached.into_iter().map(|(class, proof)| fact(Term::TYPE, each, class, proof)));
        }
        Ok(facts)
    }

    /// Every type of an individual.
    pub fn types_of(&mut self, individual: Term) -> Retrieved<Reached> {
        self.climb(individual, None, true)
    }

    /// A.2: `(type o a) ∧ (subtype a b) → (type o b)`. Gives the individual's types, as far as `target`.
    fn climb(&mut self, individual: Term, target: Option<Term>, wanted: bool) -> Retrieved<Reached> {
        let mut reached = Reached::default();
        for (terms, proof) in self.read(&Goal::arc(Term::TYPE, Some(individual), None), wanted)? {
            reached.entry(terms[2]).or_insert(proof);
        }
        self.timed_types(individual, &mut reached)?;
        let mut from = 0;
        while from < reached.len() {
            self.walk((Term::SUBTYPE, Direction::Up), (&mut reached, from), target, |this, class, premises| {
                this.affirm(&A2, &[Term::TYPE, individual, class], &premises)
            })?;
            from = reached.len();
            if !target.is_some_and(|target| reached.contains_key(&target)) {
                self.eliminate(individual, &mut reached)?;
            }
        }
        Ok(reached)
    }

    /// Wants only the types that could make `individual` a `class`, so that unrelated rules are left alone.
    /// Gives `false` where any of its types could matter.
    fn want_below(&mut self, individual: Term, class: Term) -> Retrieved<bool> {
        let is_simple = self.view.context.is_none() && !self.features.has(Name::PARTITION);
        let may_grow = |relation: Name| self.workspace.base.is_derivable(&Goal::arc(relation.into(), None, None));
        if !is_simple || self.view.classes.has_equal_types {
            return Ok(false);
        } else if !may_grow(Name::TYPE) {
            return Ok(true);
        }
        if may_grow(Name::SUBTYPE) || may_grow(Name::DSUBTYPE) || !self.view.concluded_below.contains_key(&class) {
            let (mut below, mut at) = (OrderedSet::from_iter([class]), 0);
            while let Some(&next) = below.get_index(at) {
                below.extend(self.neighbours(Term::SUBTYPE, next, Direction::Down)?.into_iter().map(|(it, _)| it));
                at += 1;
            }
            let is_concluded =
                |&class: &Term| self.workspace.base.is_derivable(&Goal::arc(Term::TYPE, None, Some(class)));
            self.view.concluded_below.insert(class, below.into_iter().filter(is_concluded).collect());
        }
        for name in self.view.classes.members(individual) {
            let wants = self.view.concluded_below[&class].iter().map(|&it| Goal::arc(Term::TYPE, Some(name), Some(it)));
            wants.for_each(|goal| self.workspace.base.want(&goal));
        }
        Ok(true)
    }

    /// A.2 from above: the members of the class and of its subtypes.
    pub fn members(&mut self, class: Term) -> Retrieved<Vec<Fact>> {
        let mut facts = self.read(&Goal::arc(Term::TYPE, None, Some(class)), true)?;
        let mut seen: OrderedSet<Term> = facts.iter().map(|(terms, _)| terms[1]).collect();
        let subtypes = self.beyond(SUBTYPES, class, Direction::Down, None)?;
        for (&subtype, &link) in &subtypes {
            for (terms, proof) in self.read(&Goal::arc(Term::TYPE, None, Some(subtype)), true)? {
                if seen.insert(terms[1]) {
                    let proof = self.affirm(&A2, &[Term::TYPE, terms[1], class], &[proof, link])?;
                    facts.push(fact(Term::TYPE, terms[1], class, proof));
                }
            }
        }
        let classes = [class].into_iter().chain(subtypes.into_keys()).collect();
        for individual in self.possible_members(classes)?.into_iter().filter(|it| !seen.contains(it)) {
            let reached = self.climb(individual, Some(class), true)?;
            let proofs = reached.into_iter().filter(|&(it, _)| self.view.classes.are_same(it, class));
            facts.extend(proofs.map(|(class, proof)| fact(Term::TYPE, individual, class, proof)));
        }
        Ok(facts)
    }

    /// Who may be in one of `classes` without being linked to it: timed concepts, and members of a partitioned whole.
    fn possible_members(&mut self, mut classes: OrderedSet<Term>) -> Retrieved<OrderedSet<Term>> {
        let is_timed = self.features.has_time && classes.iter().any(|&class| self.untimed(class).is_some());
        let mut candidates = if is_timed { self.timed_concepts()? } else { OrderedSet::default() };
        let (known, mut at) = (classes.len(), 0);
        while let Some(&class) = classes.get_index(at).filter(|_| self.features.has(Name::PARTITION)) {
            classes.extend(self.partitions(Some(class), None)?.into_iter().map(|(partition, _)| partition[1]));
            if at >= known {
                classes.extend(self.neighbours(Term::SUBTYPE, class, Direction::Down)?.into_iter().map(|(it, _)| it));
                candidates.extend(self.read(&Goal::arc(Term::TYPE, None, Some(class)), true)?.iter().map(|it| it.0[1]));
            }
            at += 1;
        }
        Ok(candidates)
    }

    /// `Integer` or `Number`, whichever says more of the term, if it is a number.
    pub fn number_type(&self, term: Term) -> Option<Term> {
        let Value::Number(number) = self.workspace.terms.value(term) else { return None };
        Some(if number.is_integer() { Name::INTEGER } else { Name::NUMBER }.into())
    }

    pub fn types_of_values(
        &mut self,
        value: Option<Term>,
        class: Option<Term>,
        facts: &mut Vec<Fact>,
    ) -> Retrieved<()> {
        let is_number_type = matches!(class.and_then(Term::as_name), Some(Name::INTEGER | Name::NUMBER));
        if self.features.has_number_types && (is_number_type || class.is_none() && value.is_some()) {
            for value in self.candidates(value)? {
                if let Some(own) = self.number_type(value).filter(|&own| class.is_none_or(|class| class == own)) {
                    facts.push(fact(Term::TYPE, value, own, self.affirm(&NUMBERS, &[Term::TYPE, value, own], &[])?));
                }
            }
        }
        Ok(())
    }
}
