//! A stage at work. Each new combination meets the answers heard so far, and each new answer meets the combinations
//! met so far, so every pair meets exactly once.

use semnet_network::{Goal, Literal, ProofId, Reason, Stop, Term, Terms, unrolled};
use semnet_retrieve::axioms::COMPARISON;

use super::chain::{Chain, Origin, Stage};
use super::index::digest;
use super::infer::Infer;
use super::link::Link;
use super::{Engine, Shared};
use crate::template::{Match, instantiate};
use crate::{Step, Template, Test};

impl Engine<'_> {
    pub(super) fn advance(&mut self, chain: usize, stage: usize) -> Result<(), Stop> {
        let it = &self.chains[chain].stages[stage];
        let is_fail = matches!(it.antecedent.test, Test::Fail { .. });
        if !it.antecedent.test.binds() && !is_fail {
            return self.chains[chain].test(stage, &mut self.infers, &mut self.shared);
        } else if it.link.is_none() && !(is_fail && self.estimate.is_some()) {
            return self.connect(chain, stage);
        } else if it.consults {
            self.request_for(chain, stage)?;
        }
        if is_fail {
            return self.await_failure(chain, stage);
        }
        let (chain, infers, shared) = (&mut self.chains[chain], &mut self.infers[..], &mut self.shared);
        for combination in chain.stages[stage].met..chain.stages[stage].combinations.len() {
            chain.stages[stage].met += 1;
            chain.ask(stage, combination, infers, shared)?;
            chain.meet_answers(stage, combination, infers, shared)?;
            chain.report(infers, shared)?;
        }
        let Some(link) = chain.stages[stage].link.as_ref() else { return Ok(()) };
        if chain.echoes(link) {
            return chain.echo(&infers[link.infer], shared);
        }
        for _ in link.heard..infers[link.infer].answers.len() {
            chain.hear_and_report(stage, infers, shared)?;
        }
        Ok(())
    }
}

impl Stage {
    /// Puts a combination's values into `values`, and gives the digest of the shared ones.
    #[inline(always)]
    pub(super) fn load(&self, combination: usize, values: &mut [Term]) -> u32 {
        let row = self.combinations.row(combination);
        self.carried.iter().zip(row).for_each(|(&variable, &term)| values[variable] = term);
        digest(row[..self.shared].iter().copied())
    }

    /// The digest of the shared values.
    #[inline(always)]
    fn key(&self, values: &[Term]) -> u32 {
        match self.carried[..self.shared] {
            [only] => values[only].bits(),
            ref shared => digest(shared.iter().map(|&variable| values[variable])),
        }
    }

    /// Files the combinations met so far by their shared values.
    #[inline(never)]
    fn index_combinations(&mut self) {
        for at in self.by_shared.len()..self.met {
            self.by_shared.push(Some(digest(self.combinations.row(at)[..self.shared].iter().copied())));
        }
    }

    /// Puts a combination's values into `values`, if it agrees with the shared ones there.
    #[inline(always)]
    fn extends(&self, combination: usize, values: &mut [Term]) -> bool {
        let (row, carried) = (self.combinations.row(combination), &self.carried[..]);
        unrolled!(at in row.len() => {
            let value = &mut values[carried[at]];
            if at < self.shared && *value != row[at] {
                return false;
            }
            *value = row[at];
        });
        true
    }

    /// Files the answers heard so far by their shared values. It overwrites `values`.
    fn index_answers(&mut self, infers: &[Infer], values: &mut [Term], shared: &Shared<'_>) {
        let Some(link) = &mut self.link else { return };
        for at in link.by_shared.len()..link.heard {
            let passes = Match::all(&link.read, infers[link.infer].answers.get(at).0, values, &shared.workspace.terms);
            link.by_shared.push(passes.then(|| digest(self.carried[..self.shared].iter().map(|&it| values[it]))));
        }
    }
}

impl Link {
    /// From the answer at `next` on, the first in its group that fits `values`, whose other variables it binds.
    #[inline(always)]
    fn next_fit(
        &self,
        next: &mut Option<usize>,
        infer: &Infer,
        values: &mut [Term],
        shared: &Shared<'_>,
    ) -> Option<ProofId> {
        while let Some(at) = *next {
            *next = self.by_shared.after(at);
            let (answer, proof) = infer.answers.get(at);
            if Match::all(&self.fit, answer, values, &shared.workspace.terms) {
                return Some(proof);
            }
        }
        None
    }
}

fn origin(combination: usize, premise: Option<ProofId>) -> Origin {
    Origin { combination: combination as u32, premise: premise.unwrap_or(ProofId::NONE) }
}

impl Chain {
    /// What a combination asks for at its stage.
    pub(super) fn goal(&mut self, stage: usize, combination: usize, terms: &mut Terms) -> Goal {
        let it = &self.stages[stage];
        it.load(combination, &mut self.values);
        let is_given = |slot: &Template| slot.all_variables(&|variable| it.carried[..it.shared].contains(&variable));
        let slots = it.antecedent.pattern.slots.iter();
        Goal::new(
            it.antecedent.pattern.sign,
            slots.map(|slot| is_given(slot).then(|| slot.instantiate(&self.values, terms))),
        )
    }

    /// Asks the stage's INFER about the values that a combination gives it.
    #[inline(never)]
    pub(super) fn ask(
        &mut self,
        stage: usize,
        combination: usize,
        infers: &mut [Infer],
        shared: &mut Shared<'_>,
    ) -> Result<(), Stop> {
        let it = &self.stages[stage];
        let Some(link) = &it.link else { return Ok(()) };
        it.load(combination, &mut self.values);
        let before = shared.workspace.terms.bytes();
        let (question, infer) =
            (instantiate(&link.question, &self.values, &mut shared.workspace.terms), &mut infers[link.infer]);
        shared.trace.hold(shared.workspace.terms.bytes() - before)?;
        if infer.ask(&question, shared)? && !question.is_empty() {
            let span = Some(it.antecedent.span);
            shared.trace.step(|| Step::Question {
                boss: self.id,
                infer: infer.id,
                given: infer.given(&question),
                span,
            })?;
        }
        Ok(())
    }

    #[inline(never)]
    fn meet_answers(
        &mut self,
        stage: usize,
        combination: usize,
        infers: &[Infer],
        shared: &mut Shared<'_>,
    ) -> Result<(), Stop> {
        self.stages[stage].index_answers(infers, &mut self.values, shared);
        let key = self.stages[stage].load(combination, &mut self.values);
        let mut next = self.stages[stage].link.as_ref().and_then(|link| link.by_shared.first(key));
        while let Some(link) = &self.stages[stage].link
            && let Some(proof) = link.next_fit(&mut next, &infers[link.infer], &mut self.values, shared)
        {
            self.pass_to(stage + 1, origin(combination, Some(proof)), shared)?;
        }
        Ok(())
    }

    /// A browser optimises a wasm function only between calls of it, so what loops for long must call what is hot.
    #[inline(never)]
    fn hear_and_report(&mut self, stage: usize, infers: &mut [Infer], shared: &mut Shared<'_>) -> Result<(), Stop> {
        self.hear(stage, infers, shared)?;
        self.report(infers, shared)
    }

    /// Takes the INFER's next answer, through the FILTER if there is one.
    #[inline(always)]
    fn hear(&mut self, stage: usize, infers: &[Infer], shared: &mut Shared<'_>) -> Result<(), Stop> {
        let it = &mut self.stages[stage];
        let Some(link) = &mut it.link else { return Ok(()) };
        let infer = &infers[link.infer];
        let (answer, proof) = infer.answers.get(link.heard);
        link.heard += 1;
        let passed = Match::all(&link.read, answer, &mut self.values, &shared.workspace.terms);
        if let Some(filter) = link.filter {
            shared.trace.step(move || Step::Filtered { infer: infer.id, filter, proof, passed })?;
        }
        if !passed {
            return shared.trace.work(1);
        }
        let (filter, chain, span) = (&link.filter, &self.id, &it.antecedent.span);
        shared.trace.step(move || Step::Heard {
            from: filter.unwrap_or(infer.id),
            chain: *chain,
            proof,
            span: *span,
        })?;

        if it.by_shared.len() < it.met {
            it.index_combinations();
        }
        let mut next = it.by_shared.first(it.key(&self.values));
        while let Some(combination) = next {
            let it = &self.stages[stage];
            next = it.by_shared.after(combination);
            if it.extends(combination, &mut self.values) {
                self.pass_to(stage + 1, origin(combination, Some(proof)), shared)?;
            }
        }
        Ok(())
    }

    /// Runs a stage that needs no INFER.
    fn test(&mut self, stage: usize, infers: &mut [Infer], shared: &mut Shared<'_>) -> Result<(), Stop> {
        for combination in self.stages[stage].met..self.stages[stage].combinations.len() {
            let it = &mut self.stages[stage];
            it.met += 1;
            it.load(combination, &mut self.values);
            let (pattern, span) = (&it.antecedent.pattern, it.antecedent.span);
            let (holds, premise) = match it.antecedent.test {
                Test::Compare => {
                    let terms = instantiate(&pattern.slots, &self.values, &mut shared.workspace.terms);
                    let comparison = Literal { sign: pattern.sign, terms: &terms };
                    let holds = shared.workspace.terms.satisfy(comparison);
                    let proof =
                        holds.then(|| shared.workspace.proofs.add(Reason::BuiltIn(&COMPARISON), comparison, &[]));
                    shared.trace.hold(LEAF_BYTES)?;
                    shared.trace.step(|| Step::Compared {
                        chain: self.id,
                        comparison: comparison.to_buf(),
                        holds,
                        span,
                    })?;
                    (holds, proof)
                }
                Test::IsType => {
                    let relation = pattern.slots[0].instantiate(&self.values, &mut shared.workspace.terms);
                    (shared.workspace.base.network.is_type(relation), None)
                }
                _ => (true, None),
            };
            if holds {
                self.pass_to(stage + 1, origin(combination, premise), shared)?;
                self.report(infers, shared)?;
            }
        }
        Ok(())
    }
}

/// About what a proof without premises costs.
const LEAF_BYTES: usize = 40;
