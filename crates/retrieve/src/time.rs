//! Timed concepts: `(t-concept x t)` is x as it is during t, and its types mirror those of x.

use semnet_network::{Goal, OrderedSet, Term};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A10, TIMED};
use crate::hierarchy::{Order, Reached};
use crate::retrieval::{Fact, Retrieval, Retrieved, Row};

pub(crate) const T_CONCEPT: Term = Term::of(Name::T_CONCEPT);
pub(crate) const INTERVALS: Order = Order(Term::of(Name::DURING), &A10);

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// The concept and the interval of a timed concept.
    pub fn as_timed_concept(&self, term: Term) -> Option<(Term, Term)> {
        if let &[T_CONCEPT, concept, time] = self.workspace.terms.parts(term)? { Some((concept, time)) } else { None }
    }

    /// T, for `(timed T)`.
    pub fn untimed(&self, class: Term) -> Option<Term> {
        let &[head, untimed] = self.workspace.terms.parts(class)? else { return None };
        (head == Name::TIMED.into()).then_some(untimed)
    }

    fn timed(&mut self, class: Term) -> Term {
        self.workspace.terms.compound(&[Name::TIMED.into(), class])
    }

    /// The timed concepts that the facts speak of.
    pub fn timed_concepts(&mut self) -> Retrieved<OrderedSet<Term>> {
        if !self.features.has_time {
            return Ok(OrderedSet::default());
        }
        Ok(self.individuals()?.into_iter().filter(|&term| self.as_timed_concept(term).is_some()).collect())
    }

    /// `(type x T) → (type (t-concept x t) (timed T))`, where x is untimed.
    pub fn timed_types(&mut self, individual: Term, reached: &mut Reached) -> Retrieved<()> {
        if !self.features.has_time {
            return Ok(());
        }
        let is_timed = |this: &mut Self, term| {
            this.view.classes.members(term).into_iter().any(|name| this.as_timed_concept(name).is_some())
        };
        for name in self.view.classes.members(individual) {
            let Some((concept, _)) = self.as_timed_concept(name).filter(|it| !is_timed(self, it.0)) else { continue };
            for (class, proof) in self.types_of(concept)? {
                let class = self.timed(class);
                let terms = Row::from_slice(&[Term::TYPE, name, class]);
                let proof = self.affirm(&TIMED, &terms, &[proof])?;
                let proof =
                    self.reword(semnet_network::Sign::Positive, &(terms, proof), &[Term::TYPE, individual, class])?;
                reached.entry(class).or_insert(proof);
            }
        }
        Ok(())
    }

    /// `(subtype A B) → (subtype (timed A) (timed B))`, where A and B are untimed.
    pub fn timed_links(&mut self, below: Option<Term>, above: Option<Term>, facts: &mut Vec<Fact>) -> Retrieved<()> {
        let Some(start) = below.or(above).filter(|_| self.features.has_time).and_then(|it| self.untimed(it)) else {
            return Ok(());
        };
        if self.view.classes.members(start).into_iter().any(|name| self.untimed(name).is_some()) {
            return Ok(());
        }
        let (from, to) = if below.is_some() { (Some(start), None) } else { (None, Some(start)) };
        for (link, proof) in self.read(&Goal::arc(Term::SUBTYPE, from, to), true)? {
            let mirrored = Row::from_slice(&[Term::SUBTYPE, self.timed(link[1]), self.timed(link[2])]);
            let proof = self.affirm(&TIMED, &mirrored, &[proof])?;
            facts.push((mirrored, proof));
        }
        Ok(())
    }
}
