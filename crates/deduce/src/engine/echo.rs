//! A query of one open atom has just the answers of its INFER, so it hears each without keeping a copy.

use semnet_network::{Reason, Stop};

use super::Shared;
use super::chain::{Chain, Quota};
use super::infer::Infer;
use super::link::Link;
use crate::Step;
use crate::template::Match;

impl Chain {
    /// Whether its answers are the first of the linked INFER's, row for row and proof for proof, and will stay so.
    pub(super) fn echoes(&self, link: &Link) -> bool {
        let is_column = |(read, column): (&Match, _)| matches!(read, Match::Bind(variable) if variable == column);
        (self.quota, self.reason, self.stages.len()) == (Some(Quota::All), Reason::Part, 1)
            && link.read.len() == self.columns.len()
            && link.read.iter().zip(&self.columns).all(is_column)
            && link.heard == self.answers.len()
            && (self.stages[0].shared, self.stages[0].met) == (0, 1)
    }

    /// Hears the INFER's new answers, and takes each as its own.
    pub(super) fn echo(&mut self, infer: &Infer, shared: &mut Shared<'_>) -> Result<(), Stop> {
        self.first_infer = self.first_infer.or(self.stages[0].link.as_ref().map(|link| link.infer));
        let mut taken = self.answers.len();
        let ending = (taken..infer.answers.len()).try_for_each(|_| self.echo_next(&mut taken, infer, shared));
        self.stages[0].link.iter_mut().for_each(|link| link.heard = taken);
        self.answers.catch_up(&infer.answers, taken);
        ending
    }

    #[inline(never)]
    fn echo_next(&self, taken: &mut usize, infer: &Infer, shared: &mut Shared<'_>) -> Result<(), Stop> {
        let at = *taken;
        shared.trace.step(move || {
            let (proof, span) = (infer.answers.get(at).1, self.stages[0].antecedent.span);
            Step::Heard { from: infer.id, chain: self.id, proof, span }
        })?;
        *taken += 1;
        shared.trace.hold(self.answers.row_bytes())?;
        shared.trace.step(move || {
            let (row, proof) = infer.answers.get(at);
            Step::Answered { query: self.id, answer: self.substitution(&self.columns, row), proof, is_new: true }
        })
    }
}
