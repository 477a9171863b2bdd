//! Whatever rests on absence: a `fail`, a `closed`, a path's exception or complement. Each waits for its *subject*,
//! the goal that is to have no instance, and all get the same verdict.
//!
//! A subject is *complete* when the graph is quiet and there is no [doubt](super::doubt) about its INFER. That is all
//! that a stratified program needs. Where every subject waits for another, an [estimate](super::estimate) decides.

use std::collections::VecDeque;
use std::rc::Rc;

use semnet_network::{
    Facts, Goal, Instances, Literal, LiteralBuf, OrderedMap, ProofId, Reason, Sign, Stop, Term, Value,
};
use semnet_paths::Follower;
use semnet_syntax::Name;
use smallvec::SmallVec;

use super::Engine;
use super::chain::Origin;
use super::doubt::Doubt;
use super::settle::Reader;
use crate::inferences::{FAIL, UNDECIDED};
use crate::program::{is_in_range, placeholder};
use crate::template::instantiate;
use crate::{ProcessId, Step, Test};

/// About what a subject costs, with its share of the indexes, and what each that waits for it does.
const SUBJECT_BYTES: usize = 200;
const WAITER_BYTES: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub context: Option<Term>,
    pub goal: Goal,
    /// Whether all its instances are wanted, so that one does not settle it.
    pub lists: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Pending,
    /// It has this instance.
    Present(ProofId),
    /// It has no instances but those that are proved. Unless it lists them, that is none.
    Complete,
    Undecided(Doubt),
}

#[derive(Clone, Copy)]
pub(super) enum Waiter {
    Fail { chain: usize, stage: usize, combination: usize },
    Reader(Reader),
}

pub(super) struct Subject {
    /// The INFER that was asked for it, if one was.
    pub infer: Option<usize>,
    pub verdict: Verdict,
    /// For one that is undecided, a proof that would hold if its own undecided leaves did.
    pub possible: Option<ProofId>,
    waiters: SmallVec<[Waiter; 1]>,
}

#[derive(Default)]
pub(super) struct Absences {
    pub subjects: OrderedMap<Key, Subject>,
    /// The subjects that have been asked for, and may have no verdict yet.
    pub pending: Vec<usize>,
    /// Those that an estimate has settled, in an order in which each follows from the ones before.
    pub foreseen: VecDeque<usize>,
    /// Those that may go on, each with its subject.
    released: VecDeque<(Waiter, usize)>,
    /// In each context, the answers of the INFERs that are watched.
    pub proved: OrderedMap<Option<Term>, Facts>,
}

impl Absences {
    pub(super) fn subject(&mut self, key: Key) -> usize {
        let entry = self.subjects.entry(key);
        let at = entry.index();
        entry.or_insert(Subject { infer: None, verdict: Verdict::Pending, possible: None, waiters: SmallVec::new() });
        at
    }

    pub(super) fn instances<'a>(&'a self, key: &'a Key) -> impl Iterator<Item = (Literal<'a>, ProofId)> {
        let all = self.proved.get(&key.context).into_iter().flat_map(|facts| facts.matching(&key.goal));
        all.filter(|(fact, _)| key.goal.relation().is_some() || is_in_range(fact.relation()))
    }

    /// An instance that settles the subject.
    pub(super) fn instance(&self, key: &Key) -> Option<ProofId> {
        if key.lists {
            return None;
        }
        match key.goal.slots.iter().copied().collect::<Option<SmallVec<[Term; 4]>>>() {
            Some(terms) => self.proved.get(&key.context)?.proof_of(Literal { sign: key.goal.sign, terms: &terms }),
            None => self.instances(key).next().map(|(_, proof)| proof),
        }
    }

    pub(super) fn give_verdict(&mut self, at: usize, verdict: Verdict) {
        let subject = &mut self.subjects[at];
        subject.verdict = verdict;
        self.released.extend(subject.waiters.drain(..).map(|waiter| (waiter, at)));
    }
}

impl Engine<'_> {
    /// Has each new combination at a `fail` wait for its subject.
    pub(super) fn await_failure(&mut self, chain: usize, stage: usize) -> Result<(), Stop> {
        let context = self.context_of(self.chains[chain].world);
        for combination in self.chains[chain].stages[stage].met..self.chains[chain].stages[stage].combinations.len() {
            let it = &mut self.chains[chain];
            it.stages[stage].met += 1;
            it.ask(stage, combination, &mut self.infers, &mut self.shared)?;
            let goal = it.goal(stage, combination, &mut self.shared.workspace.terms);
            let infer = it.stages[stage].link.as_ref().map(|link| link.infer);
            self.wait(Key { context, goal, lists: false }, Waiter::Fail { chain, stage, combination }, infer)?;
        }
        Ok(())
    }

    /// Has a reader wait for each goal that it could not exhaust.
    pub(super) fn await_exhaustion(&mut self, reader: Reader) -> Result<(), Stop> {
        let (context, boss) = (self.context_of(self.here), self.process_of(Waiter::Reader(reader)));
        for goal in self.shared.workspace.base.take_unexhausted() {
            let infer = if self.estimate.is_none() { Some(self.demand(&goal, self.here, boss)?) } else { None };
            let lists = goal.slots.contains(&None);
            self.wait(Key { context, goal, lists }, Waiter::Reader(reader), infer)?;
        }
        Ok(())
    }

    fn wait(&mut self, key: Key, waiter: Waiter, infer: Option<usize>) -> Result<(), Stop> {
        let known = self.absences.subjects.len();
        let at = self.absences.subject(key);
        match infer {
            Some(infer) => self.pursue_subject(at, infer),
            None => self.presume(at, at == known, self.process_of(waiter))?,
        }
        match self.absences.subjects[at].verdict {
            Verdict::Pending if self.estimate.is_none() => self.absences.subjects[at].waiters.push(waiter),
            _ => self.absences.released.push_back((waiter, at)),
        }
        self.shared.trace.hold(WAITER_BYTES + if at == known { SUBJECT_BYTES } else { 0 })
    }

    /// Says that this INFER has been asked for the subject.
    pub(super) fn pursue_subject(&mut self, at: usize, infer: usize) {
        self.watch(infer);
        let subject = &mut self.absences.subjects[at];
        if subject.infer.replace(infer).is_none() && subject.verdict == Verdict::Pending {
            self.absences.pending.push(at);
        }
    }

    pub(super) fn watch(&mut self, infer: usize) {
        self.watched.entry(infer).or_insert(0);
    }

    /// Copies the new answers of an INFER that is watched to where goals can be looked up.
    pub(super) fn catch_up(&mut self, at: usize) -> Result<(), Stop> {
        let (infer, copied) = (&self.infers[at], self.watched.entry(at).or_insert(0));
        let facts = self.absences.proved.entry(self.worlds.keys()[infer.world]).or_default();
        let new = std::mem::replace(copied, infer.answers.len())..infer.answers.len();
        self.shared.trace.hold(new.len() * 64)?;
        for (row, proof) in new.map(|answer| infer.answers.get(answer)) {
            let terms = instantiate(&infer.formula.pattern.slots, row, &mut self.shared.workspace.terms);
            let fact = Literal { sign: infer.formula.pattern.sign, terms: &terms };
            if let (false, Some(residual)) = (facts.insert(fact, proof), &mut self.shared.residual) {
                facts.proof_of(fact).into_iter().for_each(|first| residual.alike(first, proof));
            }
        }
        Ok(())
    }

    pub(super) fn catch_up_all(&mut self) -> Result<(), Stop> {
        self.shared.trace.work(self.watched.len())?;
        (0..self.watched.len()).try_for_each(|at| self.catch_up(self.watched.keys()[at]))
    }

    pub(super) fn process_of(&self, waiter: Waiter) -> ProcessId {
        match waiter {
            Waiter::Fail { chain, .. } => self.chains[chain].id,
            Waiter::Reader(reader) => self.infers[self.infer_of(reader)].id,
        }
    }

    /// The processes that wait for a verdict.
    pub(super) fn waiting(&self) -> impl Iterator<Item = ProcessId> {
        let waiters = self.absences.pending.iter().flat_map(|&at| &self.absences.subjects[at].waiters);
        let matches = self.unsettled.provisional.keys().map(|&(infer, _)| self.infers[infer].id);
        waiters.map(|&waiter| self.process_of(waiter)).chain(matches)
    }

    /// The process that works on a subject.
    pub(super) fn worker(&self, at: usize) -> Option<ProcessId> {
        self.absences.subjects[at].infer.map(|infer| self.infers[self.current(infer)].id)
    }

    /// Gives a verdict to each subject that needs no estimate, or else makes one. Says whether anything came of it.
    pub(super) fn decide(&mut self) -> Result<bool, Stop> {
        if self.estimate.is_some() || self.absences.pending.is_empty() && self.unsettled.provisional.is_empty() {
            return Ok(false);
        }
        self.catch_up_all()?;
        self.shared.trace.work(self.shared.graph.edges.len() + self.absences.pending.len())?;
        let (doubts, mut stuck, mut has_decided) = (self.doubts(), Vec::new(), false);
        for at in std::mem::take(&mut self.absences.pending) {
            let Some(worker) = self.worker(at).filter(|_| self.absences.subjects[at].verdict == Verdict::Pending)
            else {
                continue;
            };
            let verdict = match self.absences.instance(&self.absences.subjects.keys()[at]) {
                Some(proof) => Verdict::Present(proof),
                None if self.is_live(worker) && doubts[worker.0].is_none() => Verdict::Complete,
                None => {
                    stuck.extend(self.is_live(worker).then_some(at));
                    self.absences.pending.push(at);
                    continue;
                }
            };
            self.absences.give_verdict(at, verdict);
            has_decided = true;
        }
        if self.confirm_matches(&doubts)? || has_decided || self.defer_matches()? {
            return Ok(true);
        }
        if !stuck.is_empty() {
            self.unstick(&stuck)?;
        }
        Ok(!stuck.is_empty())
    }

    /// Lets those go on whose subjects have a verdict, and says whether there were any.
    pub(super) fn release(&mut self) -> Result<bool, Stop> {
        while self.absences.released.is_empty() {
            let Some(at) = self.absences.foreseen.pop_front() else { return Ok(false) };
            let Subject { infer, verdict, .. } = self.absences.subjects[at];
            infer.map_or(Ok(()), |infer| self.catch_up(self.current(infer)))?;
            match (verdict, self.absences.instance(&self.absences.subjects.keys()[at])) {
                (Verdict::Pending, Some(proof)) => self.absences.give_verdict(at, Verdict::Present(proof)),
                (Verdict::Pending, None) => {}
                _ => self.absences.give_verdict(at, verdict),
            }
        }
        while let Some((waiter, at)) = self.absences.released.pop_front() {
            if let Verdict::Undecided(doubt) = self.absences.subjects[at].verdict {
                self.doubt(self.process_of(waiter), doubt.negated());
            }
            match waiter {
                Waiter::Fail { chain, .. } if self.shared.graph[self.chains[chain].id].is_eliminated => {}
                Waiter::Fail { chain, stage, combination } => self.fail(chain, stage, combination, at)?,
                Waiter::Reader(reader) => self.exhaust(reader, at),
            }
        }
        Ok(true)
    }

    /// The leaf for a `fail` that is not decided. In an estimate it stands for the subject's absence.
    fn undecided_leaf(&mut self, fail: Literal<'_>, subject: usize) -> ProofId {
        let leaf = self.shared.workspace.proofs.add(Reason::BuiltIn(&UNDECIDED), fail, &[]);
        self.estimate.iter_mut().for_each(|estimate| estimate.leaves.push((leaf, subject)));
        leaf
    }

    fn fail(&mut self, chain: usize, stage: usize, combination: usize, subject: usize) -> Result<(), Stop> {
        let it = &mut self.chains[chain];
        it.stages[stage].load(combination, &mut it.values);
        let (antecedent, link) = (&it.stages[stage].antecedent, &it.stages[stage].link);
        let Test::Fail { quoted } = &antecedent.test else { return Ok(()) };
        let terms = instantiate(quoted, &it.values, &mut self.shared.workspace.terms)[..].into();
        let (fail, span) = (LiteralBuf { sign: Sign::Positive, terms }, antecedent.span);
        let (id, infer) = (it.id, link.as_ref().map_or(it.id, |link| self.infers[link.infer].id));
        let outcome = match self.absences.subjects[subject].verdict {
            Verdict::Present(proof) => Err(proof),
            Verdict::Complete => Ok(self.shared.workspace.proofs.add(Reason::BuiltIn(&FAIL), fail.as_literal(), &[])),
            _ if self.estimate.is_some() => Ok(self.undecided_leaf(fail.as_literal(), subject)),
            _ => Err(self.undecided_leaf(fail.as_literal(), subject)),
        };
        self.shared.trace.step(|| Step::Decided { chain: id, infer, fail, blocked: outcome.err(), span })?;
        let Ok(premise) = outcome else { return Ok(()) };
        let it = &mut self.chains[chain];
        it.pass_to(stage + 1, Origin { combination: combination as u32, premise }, &mut self.shared)?;
        it.report(&mut self.infers, &mut self.shared)
    }

    /// Tells the reader's world what instances the subject has, if that is known or may be assumed.
    fn exhaust(&mut self, reader: Reader, subject: usize) {
        let key = self.absences.subjects.keys()[subject].clone();
        let world = self.world_of(key.context);
        self.enter(world);
        let doubt = match self.absences.subjects[subject].verdict {
            Verdict::Present(_) | Verdict::Complete => None,
            _ if self.estimate.is_none() => return,
            _ => {
                let quoted = self.quote(&key.goal);
                Some(self.undecided_leaf(Literal::positive(&[Name::FAIL.into(), quoted]), subject))
            }
        };
        let certain = self.estimate.as_ref().map_or(&self.absences, |estimate| &estimate.certain);
        let facts: Vec<_> = certain.instances(&key).map(|(fact, proof)| (fact.to_buf(), proof)).collect();
        // An estimate may take a subject as present only to keep anything from resting on its absence.
        if facts.is_empty() && matches!(self.absences.subjects[subject].verdict, Verdict::Present(_)) {
            return;
        }
        self.shared.workspace.base.settle(key.goal, Rc::new(Instances::new(facts, doubt)));
        self.unsettled.stale.insert(reader);
    }

    /// The goal as a term, with a variable in each open slot.
    fn quote(&mut self, goal: &Goal) -> Term {
        let (terms, shown) =
            (&mut self.shared.workspace.terms, goal.slots.len() - usize::from(Follower::is_rival(goal)));
        let mut variables = (0..).map(placeholder);
        let mut open = || terms.intern(Value::Quoted(&variables.next().unwrap_or_default()));
        let parts: Vec<Term> = goal.slots[..shown].iter().map(|slot| slot.unwrap_or_else(&mut open)).collect();
        terms.compound(&parts)
    }
}
