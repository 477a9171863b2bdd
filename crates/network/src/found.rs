//! What the matcher gives back.

use crate::{Literal, ProofId, Rows, Term};

/// The matcher's answers to one goal: the terms of each literal, relation first, and its proof. Repeats do no harm.
#[derive(Debug, Default)]
pub struct Found(Rows);

impl Found {
    #[inline(always)]
    pub fn push(&mut self, terms: &[Term], proof: ProofId) {
        if self.is_empty() {
            self.0.reset(terms.len());
        }
        self.0.push_with(|at| terms[at], proof);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn clear(&mut self) {
        self.0.reset(self.0.width());
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Term], ProofId)> {
        (0..self.len()).map(|at| self.0.get(at))
    }

    /// Hands over each answer in turn, and frees their memory as it goes, for `take` to use.
    #[inline(always)]
    pub fn drain<E>(&mut self, take: impl FnMut(&[Term], ProofId) -> Result<(), E>) -> Result<(), E> {
        self.0.drain(take)
    }
}

impl<'a> Extend<(Literal<'a>, ProofId)> for Found {
    fn extend<I: IntoIterator<Item = (Literal<'a>, ProofId)>>(&mut self, facts: I) {
        facts.into_iter().for_each(|(literal, proof)| self.push(literal.terms, proof));
    }
}
