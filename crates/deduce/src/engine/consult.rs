//! Consulting the experts: the reasoners that join the graph through [`semnet_network::Expertise`].
//!
//! An expert is asked when the rules have come to rest, and again whenever they add to what it has read.

use semnet_network::{
    Bound, Coverage, Found, Goal, Literal, OrderedMap, OrderedSet, ProofId, Reached, Sign, Stop, Term, Use, World,
};
use semnet_retrieve::prove_in_context;

use super::Engine;
use super::doubt::Doubt;
use super::residual::Atom;
use super::settle::Reader;
use super::world::WorldId;
use crate::template::{Match, Row};
use crate::{ProcessId, Template};

/// An INFER and a goal for it, with the bounds that the experts last reached on it.
pub(super) type Consultations = OrderedMap<(usize, Goal), Reached>;

impl Engine<'_> {
    /// The goal as the experts know it: an auxiliary relation stands for a sentence.
    fn for_experts(&self, goal: &Goal) -> Goal {
        match goal.relation().and_then(|relation| self.program.sentences.get(&relation)) {
            Some(&(sentence, _)) => Goal::sentence(sentence, goal.slots[1..].iter().copied()),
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

    /// The world in which a goal of this INFER's is put to the experts, unless its context has no value.
    fn world_for(&mut self, infer: usize, goal: &Goal) -> Option<WorldId> {
        let Some((_, Some(context))) = goal.relation().and_then(|it| self.program.sentences.get(&it)) else {
            return Some(self.infers[infer].world);
        };
        let context = match *context {
            Template::Variable(at) => goal.slots[at + 1]?,
            _ => context.as_term().filter(|&it| !self.shared.workspace.terms.mentions_arbitrary(it))?,
        };
        Some(self.world_of(Some(context)))
    }

    /// The proofs of the instances of a goal that an INFER has.
    fn proofs_of(&mut self, infer: usize, goal: &Goal) -> Result<Vec<ProofId>, Stop> {
        self.catch_up(infer)?;
        let proved = &self.absences.proved[&self.context_of(self.infers[infer].world)];
        Ok(proved.matching(goal).map(|(_, proof)| proof).collect())
    }

    pub(super) fn consult(&mut self, at: usize) -> Result<(), Stop> {
        let (asker, goal) = self.consultations.keys()[at].clone();
        let (asked, reader, is_ground) =
            (self.for_experts(&goal), Reader::Consultation(at), !goal.slots.contains(&None));
        let purpose = match self.infers[asker].formula.for_matcher {
            false => Use::Answers,
            true if self.program.specialists.are_subtypes_extra && goal.relation() == Some(Term::SUBTYPE) => {
                Use::Extras
            }
            true => Use::Links,
        };
        self.consultations[at] = Reached::default();
        // An estimate needs every way to an answer, and the matcher has its lemmas only from what it is told.
        let wants_one = is_ground && self.shared.residual.is_none() && purpose == Use::Answers;
        if wants_one && !self.proofs_of(self.current(asker), &goal)?.is_empty() {
            return Ok(());
        }
        let Some(place) = self.world_for(asker, &goal) else {
            self.consultations[at] = Bound::AnyContext.into();
            return Ok(());
        };
        for (position, expert) in self.program.specialists.experts.iter().enumerate() {
            if !expert.covers(&asked, &self.setting.supposed.0, &self.shared.workspace.terms) {
                continue;
            }
            self.enter(place);
            let (here, mut found) = (&mut self.worlds[self.here], Found::default());
            let world = World::new(&mut self.shared.workspace, &mut self.shared.trace).asked_by(asker, purpose);
            let mut world =
                world.above(&mut here.matcher, &self.program.specialists.concluded).supposing(&self.setting.supposed.0);
            match here.specialists[position].find(&asked, &mut world, &mut found)? {
                Coverage::Waiting => _ = self.unsettled.stale.insert(reader),
                Coverage::Cut(reached) if purpose != Use::Extras => self.consultations[at] |= reached,
                _ => {}
            }
            let reads = self.shared.workspace.base.take_reads();
            self.shared.trace.work(1 + reads.len())?;
            self.note_certainty(reads.is_empty());
            self.await_exhaustion(reader)?;
            reads.into_iter().try_for_each(|want| self.pursue(want, Reader::Consultations(asker)))?;
            self.take_findings(self.current(asker), &goal, &asked, &found)?;
        }
        if is_ground || self.shared.residual.is_some() {
            let proofs = self.proofs_of(self.current(asker), &goal)?;
            if is_ground && !proofs.is_empty() {
                self.consultations[at] = Reached::default();
            }
            // An expert does not tell every way to what it has read as a fact.
            if let Some(residual) = &mut self.shared.residual {
                proofs.into_iter().for_each(|proof| residual.add(Atom::Proof(proof), [Some(Atom::Unknown), None]));
            }
        }
        Ok(())
    }

    fn take_findings(&mut self, at: usize, goal: &Goal, asked: &Goal, found: &Found) -> Result<(), Stop> {
        let read = Match::compile(&self.infers[at].formula.pattern.slots, &mut Default::default());
        let mut values = vec![Term::TYPE; self.infers[at].formula.variables.len()];
        let elsewhere = self.context_of(self.here).filter(|_| self.here != self.infers[at].world);
        let inherited = self.inherited(at, goal, found)?;
        for (terms, mut proof) in found.iter().filter(|&(terms, _)| asked.matches(Literal { sign: goal.sign, terms })) {
            let arguments = &terms[terms.len() - goal.arity()..];
            let terms: Row = [goal.relation().unwrap_or(terms[0])].iter().chain(arguments).copied().collect();
            if let Some(context) = elsewhere {
                let workspace = &mut self.shared.workspace;
                let there = workspace.proofs.node(proof, workspace.base.network).conclusion;
                let placed = [&[Term::WITHIN, context], &there.terms[..]].concat();
                proof = prove_in_context(Literal { sign: there.sign, terms: &placed }, proof, workspace);
            }
            self.infers[at].take_match((&terms, proof), false, (&read, &mut values), &mut self.shared)?;
            if self.infers[at].formula.for_matcher && !inherited.contains(&terms) {
                self.unsettled.findings.push((self.here, Literal { sign: goal.sign, terms: &terms }.to_buf(), proof));
            }
        }
        Ok(())
    }

    /// The types that the retriever has, or will inherit from others that were found. As a lemma, such a type would
    /// be an arc of length one.
    fn inherited(&mut self, infer: usize, goal: &Goal, found: &Found) -> Result<OrderedSet<Row>, Stop> {
        let mut inherited = OrderedSet::default();
        if !self.infers[infer].formula.for_matcher || (goal.sign, goal.relation()) != (Sign::Positive, Some(Term::TYPE))
        {
            return Ok(inherited);
        }
        inherited.extend(self.retrieve_aside(goal)?);
        for (terms, _) in found.iter() {
            // In a cycle, the first type that is met stands for the others.
            if !inherited.contains(terms) {
                let above = self.retrieve_aside(&Goal::arc(Term::SUBTYPE, Some(terms[2]), None))?;
                let types = above.iter().filter(|it| it[2] != terms[2]);
                inherited.extend(types.map(|it| Row::from_slice(&[Term::TYPE, terms[1], it[2]])));
            }
        }
        self.shared.workspace.base.take_reads();
        Ok(inherited)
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
