//! Consulting the experts: the reasoners that join the graph through [`semnet_network::Expertise`].
//!
//! An expert is asked when the rules have come to rest, and again whenever they add to what it has read.

use semnet_network::{Coverage, Found, Goal, Literal, OrderedMap, Reached, Stop, Term, World};

use super::Engine;
use super::doubt::Doubt;
use super::settle::Reader;
use crate::ProcessId;
use crate::template::{Match, Row};

/// An INFER and a goal for it, with the bounds that the experts last reached on it.
pub(super) type Consultations = OrderedMap<(usize, Goal), Reached>;

impl Engine<'_> {
    /// The goal as the experts know it: an auxiliary relation stands for a sentence.
    fn for_experts(&self, goal: &Goal) -> Goal {
        match goal.relation().and_then(|relation| self.program.sentences.get(&relation)) {
            Some(&sentence) => Goal::sentence(sentence, goal.slots[1..].iter().copied()),
            None => goal.clone(),
        }
    }

    pub(super) fn is_covered(&self, goal: &Goal) -> bool {
        let (specialists, supposed) = (&self.program.specialists, &self.setting.supposed.0);
        !specialists.experts.is_empty()
            && specialists.covers(&self.for_experts(goal), supposed, &self.shared.workspace.terms)
    }

    /// Has the experts give this INFER the instances of a goal.
    pub(super) fn request(&mut self, infer: usize, goal: Goal) -> Result<(), Stop> {
        if !self.is_covered(&goal) {
            return Ok(());
        } else if self.setting.is_brief {
            self.doubt(self.infers[infer].id, Doubt::arbitrary());
            return Ok(());
        }
        let entry = self.consultations.entry((infer, goal));
        if let indexmap::map::Entry::Vacant(entry) = entry {
            self.unsettled.stale.insert(Reader::Consultation(entry.index()));
            entry.insert(Reached::default());
        }
        self.shared.trace.hold(128)
    }

    /// Has the experts answer each new combination's question, at a stage that they can add to.
    pub(super) fn request_for(&mut self, chain: usize, stage: usize) -> Result<(), Stop> {
        let it = &self.chains[chain].stages[stage];
        let Some(infer) = it.link.as_ref().map(|link| link.infer) else { return Ok(()) };
        for combination in it.met..it.combinations.len() {
            let goal = self.chains[chain].goal(stage, combination, &mut self.shared.workspace.terms);
            self.request(infer, goal)?;
        }
        Ok(())
    }

    pub(super) fn cut_consultations(&self) -> impl Iterator<Item = (ProcessId, Doubt)> {
        let cut = self.consultations.iter().filter(|(_, reached)| !reached.is_empty());
        cut.map(|((infer, _), &reached)| (self.infers[*infer].id, Doubt::cut(reached)))
    }

    /// Whether the goal has no open slot, and is proved.
    fn is_answered(&mut self, infer: usize, goal: &Goal) -> Result<bool, Stop> {
        let Some(terms) = goal.slots.iter().copied().collect::<Option<Row>>() else { return Ok(false) };
        // An estimate needs every way to an answer, and the matcher has its lemmas only from what it is told.
        if self.shared.residual.is_some() || self.infers[infer].formula.for_matcher {
            return Ok(false);
        }
        self.catch_up(infer)?;
        let proved = &self.absences.proved[&self.context_of(self.infers[infer].world)];
        Ok(proved.proof_of(Literal { sign: goal.sign, terms: &terms }).is_some())
    }

    pub(super) fn consult(&mut self, at: usize) -> Result<(), Stop> {
        let (asker, goal) = self.consultations.keys()[at].clone();
        let (infer, asked, reader) = (self.current(asker), self.for_experts(&goal), Reader::Consultation(at));
        self.consultations[at] = Reached::default();
        if self.is_answered(infer, &goal)? {
            return Ok(());
        }
        self.enter(self.infers[infer].world);
        for (position, expert) in self.program.specialists.experts.iter().enumerate() {
            if !expert.covers(&asked, &self.setting.supposed.0, &self.shared.workspace.terms) {
                continue;
            }
            let (here, mut found) = (&mut self.worlds[self.here], Found::default());
            let world = World::new(&mut self.shared.workspace, &mut self.shared.trace).asked_by(asker);
            let mut world =
                world.above(&mut here.matcher, &self.program.specialists.concluded).supposing(&self.setting.supposed.0);
            match here.specialists[position].find(&asked, &mut world, &mut found)? {
                Coverage::Waiting => _ = self.unsettled.stale.insert(reader),
                Coverage::Cut(reached) => self.consultations[at] |= reached,
                _ => {}
            }
            let reads = self.shared.workspace.base.take_reads();
            self.shared.trace.work(1 + reads.len())?;
            self.note_certainty(reads.is_empty());
            self.await_exhaustion(reader)?;
            reads.into_iter().try_for_each(|want| self.pursue(want, Reader::Consultations(asker)))?;
            self.take_findings(self.current(infer), &goal, &asked, &found)?;
        }
        if self.is_answered(self.current(infer), &goal)? {
            self.consultations[at] = Reached::default();
        }
        Ok(())
    }

    fn take_findings(&mut self, at: usize, goal: &Goal, asked: &Goal, found: &Found) -> Result<(), Stop> {
        let read = Match::compile(&self.infers[at].formula.pattern.slots, &mut Default::default());
        let mut values = vec![Term::TYPE; self.infers[at].formula.variables.len()];
        for (terms, proof) in found.iter().filter(|&(terms, _)| asked.matches(Literal { sign: goal.sign, terms })) {
            let arguments = &terms[terms.len() - goal.arity()..];
            let terms: Row = [goal.relation().unwrap_or(terms[0])].iter().chain(arguments).copied().collect();
            self.infers[at].take_match((&terms, proof), false, (&read, &mut values), &mut self.shared)?;
            if self.infers[at].formula.for_matcher {
                self.unsettled.findings.push((self.here, Literal { sign: goal.sign, terms: &terms }.to_buf(), proof));
            }
        }
        Ok(())
    }

    /// Makes lemmas of a round of findings. One at a time, each would have the experts read their world again.
    pub(super) fn learn_findings(&mut self) {
        for (world, finding, proof) in std::mem::take(&mut self.unsettled.findings) {
            self.enter(world);
            let wants = self.shared.workspace.base.learn(finding.as_literal(), proof);
            self.wake_readers(wants.into_iter().flatten());
        }
    }
}
