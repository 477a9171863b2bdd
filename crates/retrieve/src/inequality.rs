//! Inequality. Names may co-refer, so two things differ only where something shows it.

use semnet_network::theory::is_spelled_out;
use semnet_network::{Goal, OrderedMap, ProofId, Sign, Term};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A3, A6, SYMMETRY, UNIQUE_NAMES, VALUES};
use crate::retrieval::{Fact, Retrieval, Retrieved, Row};
use crate::separation::negative;

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// Why two terms are different as they are spelled, if there is a reason that needs only them.
    pub fn spelled_apart(&mut self, a: Term, b: Term) -> Retrieved<Option<ProofId>> {
        let (terms, is_value) = ([Term::EQUAL, a, b], [a, b].map(|it| self.workspace.terms.is_value(it)));
        if a == b {
            return Ok(None);
        } else if is_value == [true; 2] {
            return self.deny(&VALUES, &terms, &[]).map(Some);
        }
        // A.6: (dtype a t) ∧ (dtype b t) ∧ ¬IDENTICAL(a, b) → a ≠ b
        let dtype = |individual, class| Goal::arc(Name::DTYPE.into(), Some(individual), class);
        let has_names =
            self.features.has(Name::DTYPE) && [a, b].iter().all(|&it| is_spelled_out(it, &self.workspace.terms));
        for (first, proof) in if has_names { self.stored(&dtype(a, None), true)? } else { Vec::new() } {
            if let Some((_, second)) = self.stored(&dtype(b, Some(first[2])), true)?.pop() {
                return self.deny(&A6, &terms, &[proof, second]).map(Some);
            }
        }
        let are_constants = [a, b].iter().zip(is_value).all(|(term, is_value)| is_value || term.as_name().is_some());
        match self.all_stored(Name::UNIQUE_NAMES)?.pop() {
            Some((_, proof)) if are_constants => self.deny(&UNIQUE_NAMES, &terms, &[proof]).map(Some),
            _ => Ok(None),
        }
    }

    /// The names of a term that [`Self::spelled_apart`] can tell from others.
    pub fn telling_names(&mut self, term: Term) -> Retrieved<Vec<Term>> {
        let (has_unique_names, mut telling) = (self.features.has(Name::UNIQUE_NAMES), Vec::new());
        for name in self.view.classes.members(term) {
            let dtypes = Goal::arc(Name::DTYPE.into(), Some(name), None);
            if has_unique_names || self.workspace.terms.is_value(name) || !self.stored(&dtypes, true)?.is_empty() {
                telling.push(name);
            }
        }
        Ok(telling)
    }

    /// A proof that a and b differ that does not look at their roles.
    fn told_apart(&mut self, a: Term, b: Term) -> Retrieved<Option<ProofId>> {
        let terms = [Term::EQUAL, a, b];
        if let Some((_, proof)) = self.read(&negative(&terms.map(Some)), true)?.pop() {
            return Ok(Some(proof));
        } else if let Some((_, proof)) = self.read(&negative(&[Term::EQUAL, b, a].map(Some)), true)?.pop() {
            return self.deny(&SYMMETRY, &terms, &[proof]).map(Some);
        } else if a == b {
            return Ok(None);
        }
        let others = self.telling_names(b)?;
        for first in self.telling_names(a)? {
            for &second in &others {
                if let Some(proof) = self.spelled_apart(first, second)? {
                    let known = (Row::from_slice(&[Term::EQUAL, first, second]), proof);
                    return self.reword(Sign::Negative, &known, &terms).map(Some);
                }
            }
        }
        self.typed_apart(a, b)
    }

    /// A proof that a and b differ. By A.3 they do if their fillers of some role do, so this searches down the roles.
    fn distinct(&mut self, a: Term, b: Term) -> Retrieved<Option<ProofId>> {
        let mut pairs = OrderedMap::from_iter([((a, b), None::<(usize, [ProofId; 2])>)]);
        let mut at = 0;
        while let Some((&(x, y), &came_by)) = pairs.get_index(at) {
            if let Some(mut proof) = self.told_apart(x, y)? {
                let mut came_by = came_by;
                while let Some((owners, [first, second])) = came_by {
                    let Some((&(x, y), &before)) = pairs.get_index(owners) else { break };
                    proof = self.deny(&A3, &[Term::EQUAL, x, y], &[first, second, proof])?;
                    came_by = before;
                }
                return Ok(Some(proof));
            }
            if self.features.has(Name::ROLE) && !self.view.classes.are_same(x, y) {
                for (first, proof) in self.read(&Goal::positive([Some(Term::ROLE), Some(x), None, None]), true)? {
                    let same_role = Goal::positive([Some(Term::ROLE), Some(y), Some(first[2]), None]);
                    for (second, other) in self.read(&same_role, true)? {
                        if !self.view.classes.are_same(first[3], second[3]) {
                            pairs.entry((first[3], second[3])).or_insert(Some((at, [proof, other])));
                        }
                    }
                }
            }
            at += 1;
        }
        Ok(None)
    }

    /// The instances of `(/= a b)`.
    pub fn inequalities(&mut self, a: Option<Term>, b: Option<Term>) -> Retrieved<Vec<Fact>> {
        let (mut firsts, mut seconds) = (self.candidates(a)?, self.candidates(b)?);
        if a.and(b).is_none() {
            let concluded = self.read(&negative(&[Some(Term::EQUAL), None, None]), true)?;
            for (slot, candidates) in [(a, &mut firsts), (b, &mut seconds)] {
                candidates.extend(concluded.iter().filter(|_| slot.is_none()).flat_map(|(terms, _)| &terms[1..]));
            }
        }
        let mut facts = Vec::new();
        for (&a, &b) in firsts.iter().flat_map(|a| seconds.iter().map(move |b| (a, b))) {
            facts.extend(self.distinct(a, b)?.map(|proof| (Row::from_slice(&[Term::EQUAL, a, b]), proof)));
        }
        Ok(facts)
    }

    /// A.3: `(role e r v) ∧ v ≠ w → (not (role e r w))`.
    pub fn unfilled(&mut self, goal: &Goal) -> Retrieved<Vec<Fact>> {
        let mut facts = self.read(goal, true)?;
        let filled = self.read(&Goal::positive([Some(Term::ROLE), goal.slots[1], goal.slots[2], None]), true)?;
        let others = self.candidates(goal.slots[3])?;
        for ((role, proof), &other) in filled.iter().flat_map(|role| others.iter().map(move |other| (role, other))) {
            if !self.view.classes.are_same(role[3], other)
                && let Some(differs) = self.distinct(role[3], other)?
            {
                let terms = Row::from_slice(&[Term::ROLE, role[1], role[2], other]);
                let proof = self.deny(&A3, &terms, &[*proof, differs])?;
                facts.push((terms, proof));
            }
        }
        Ok(facts)
    }
}
