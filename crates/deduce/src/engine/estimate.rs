//! Van Gelder's alternating fixpoint, on demand.
//!
//! The run that is on show derives only what is certain. When all that is left waits for something else, a silent run
//! *estimates* what might follow, by taking every subject that is not proved to be absent. What even that cannot
//! derive is absent, so the certain run can go on. When an estimate settles nothing, its subjects are undecided.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use semnet_network::{Bound, Budget, LiteralBuf, OrderedSet, ProofId, Reached, Reason, Stop, Term, Watch};

use super::absence::{Absences, Verdict};
use super::chain::Quota;
use super::doubt::Doubt;
use super::residual::{Atom, Residual};
use super::{Engine, Table};
use crate::inferences::UNMADE;
use crate::{Clause, EdgeKind, ProcessId, ProcessKind};

/// Beyond its bound, an estimate may take this many steps for each that the certain run has.
const STEPS_A_STEP: u64 = 16;

/// What makes an engine an estimate.
pub(super) struct Estimate {
    /// The subjects of the certain run, and what it has proved.
    pub certain: Absences,
    /// Whether it is for the query's own answers, which may not rest on absence about an arbitrary individual.
    is_final: bool,
    /// Each leaf that assumes an absence, with its subject.
    pub leaves: Vec<(ProofId, usize)>,
    /// The INFER of each subject, with a process that assumes its absence.
    pub negations: OrderedSet<(ProcessId, ProcessId)>,
    /// What the witnesses that it left unmade come to.
    pub summaries: OrderedSet<LiteralBuf>,
}

/// What a query might answer beyond what it has.
#[derive(Default)]
pub(super) struct Possible {
    /// The undecided answers of its proof.
    pub rows: Table,
    /// A proof of its refutation that is undecided.
    pub refutation: Option<ProofId>,
    /// The bounds that may hide others.
    pub reached: Reached,
}

impl<'k> Engine<'k> {
    /// In an estimate, gives a subject its verdict from the certain run, or has it derived while it is taken as absent.
    pub(super) fn presume(&mut self, at: usize, is_new: bool, boss: ProcessId) -> Result<(), Stop> {
        let (Some(estimate), key) = (&self.estimate, &self.absences.subjects.keys()[at]) else { return Ok(()) };
        if is_new {
            let terms = &self.shared.workspace.terms;
            let known = estimate.certain.subjects.get(key);
            let verdict = match (estimate.certain.instance(key), known.map(|it| it.verdict)) {
                (Some(proof), _) => Verdict::Present(proof),
                _ if key.goal.slots.iter().flatten().chain(&key.context).any(|&it| terms.mentions_summary(it)) => {
                    Verdict::Undecided(Doubt::unsure(Bound::WitnessDepth.into()))
                }
                (_, Some(Verdict::Undecided(it))) if it.is_arbitrary && estimate.is_final => {
                    Verdict::Present(ProofId::NONE)
                }
                (_, verdict) => verdict.unwrap_or(Verdict::Pending),
            };
            let (key, possible) = (key.clone(), known.and_then(|it| it.possible));
            (self.absences.subjects[at].verdict, self.absences.subjects[at].possible) = (verdict, possible);
            if verdict == Verdict::Pending {
                let world = self.world_of(key.context);
                let infer = self.ask_for(&key.goal, world, boss)?;
                self.pursue_subject(at, infer);
            }
        }
        if let (Some(worker), Some(estimate)) = (self.worker(at), &mut self.estimate) {
            estimate.negations.insert((worker, boss));
        }
        Ok(())
    }

    /// Runs an estimate of some subjects and queries. It gives `None` if too much might follow.
    fn run_estimate(&mut self, subjects: &[usize], queries: &[Rc<Clause>]) -> Result<Option<Box<Engine<'k>>>, Stop> {
        self.catch_up_all()?;
        loop {
            let mut side = Box::new(Engine::new(self.program, self.shared.workspace.base.network, self.allowance()));
            let (leaves, negations, summaries) = Default::default();
            let (certain, is_final) = (std::mem::take(&mut self.absences), !queries.is_empty());
            side.estimate = Some(Estimate { certain, is_final, leaves, negations, summaries });
            side.setting = self.setting.clone();
            side.shared.residual = (!is_final).then(Box::default);
            let before = self.shared.workspace.proofs.bytes() + self.shared.workspace.terms.bytes();
            self.swap_terms(&mut side);
            let ending = side.derive_all(subjects, queries);
            self.swap_terms(&mut side);
            let Some(estimate) = &mut side.estimate else { return Ok(None) };
            self.absences = std::mem::take(&mut estimate.certain);
            self.estimated_steps += side.shared.trace.count();
            let after = self.shared.workspace.proofs.bytes() + self.shared.workspace.terms.bytes();
            self.shared.trace.hold(after.saturating_sub(before))?;
            self.shared.trace.work(side.shared.trace.count() as usize)?;
            match ending {
                Err(Stop::TimeLimit) => return Err(Stop::TimeLimit),
                Err(_) => return Ok(None),
                Ok(()) if self.assume_summaries(std::mem::take(&mut estimate.summaries)) => {}
                Ok(()) => return Ok(Some(side)),
            }
        }
    }

    /// An estimate gets half of what is left, so that one endless estimate does not starve the rest.
    fn allowance(&self) -> Budget {
        let (trace, bounds) = (&self.shared.trace, &self.shared.workspace.base.network.bounds);
        let all = bounds.get(Bound::EstimateSteps).saturating_add(STEPS_A_STEP * trace.count());
        let count = trace.count();
        Budget {
            steps: all.saturating_sub(self.estimated_steps) / 2,
            bytes: trace.budget().bytes.saturating_sub(trace.bytes()) / 2,
            watch: trace.budget().watch.clone().map(|watch| Rc::new(move |_| watch(count)) as Watch),
            keep: 0..0,
        }
    }

    /// Terms and proofs mean the same in every run of a query, so an estimate borrows them.
    fn swap_terms(&mut self, side: &mut Engine<'k>) {
        std::mem::swap(&mut self.shared.workspace.terms, &mut side.shared.workspace.terms);
        std::mem::swap(&mut self.shared.workspace.proofs, &mut side.shared.workspace.proofs);
    }

    /// Says whether any was new, so that the estimate has to be made again.
    fn assume_summaries(&mut self, mut summaries: OrderedSet<LiteralBuf>) -> bool {
        self.setting.doubted.iter().for_each(|(fact, _)| _ = summaries.swap_remove(fact));
        for fact in &summaries {
            let leaf = self.shared.workspace.proofs.add(Reason::BuiltIn(&UNMADE), fact.as_literal(), &[]);
            self.setting.doubted.push((fact.clone(), leaf));
        }
        !summaries.is_empty()
    }

    fn derive_all(&mut self, subjects: &[usize], queries: &[Rc<Clause>]) -> Result<(), Stop> {
        self.go_home();
        let root = self.shared.graph.add(ProcessKind::Filter { keeps: Vec::new() }, Rc::new([]), None);
        for &at in subjects {
            let Some(key) = self.estimate.as_ref().map(|it| it.certain.subjects.keys()[at].clone()) else { break };
            let own = self.absences.subject(key);
            self.presume(own, true, root)?;
        }
        queries.iter().try_for_each(|clause| self.put(clause, false, Quota::All))?;
        self.work(&[], u64::MAX)?;
        self.catch_up_all()
    }

    /// The subjects of this estimate that are settled, each with whether it has an instance.
    fn settled(&mut self, certain: &Absences, doubts: &[Doubt]) -> Vec<(usize, bool)> {
        let (Some(mut residual), Some(estimate)) = (self.shared.residual.take(), &self.estimate) else {
            return Vec::new();
        };
        let residual: &mut Residual = &mut residual;
        estimate.leaves.iter().for_each(|&(leaf, subject)| residual.absent(leaf, subject));
        for (at, key) in self.absences.subjects.keys().enumerate() {
            if self.worker(at).is_none_or(|worker| doubts[worker.0].is_open) {
                residual.add(Atom::Subject(at), [Some(Atom::Unknown), None]);
            }
            let is_known = |fact| certain.proved.get(&key.context).is_some_and(|it| it.proof_of(fact).is_some());
            for (_, proof) in self.absences.instances(key).filter(|&(fact, _)| !is_known(fact)) {
                residual.add(Atom::Subject(at), [Some(Atom::Proof(proof)), None]);
            }
        }
        std::mem::take(residual).solve(self.absences.subjects.len())
    }

    /// Takes over what an estimate has settled, and asks for the subjects that it met and this run has not.
    /// Says whether there was anything of either kind.
    fn adopt(&mut self, side: &mut Engine<'k>, doubts: &[Doubt], boss: ProcessId) -> Result<bool, Stop> {
        let mut has_news = false;
        for (at, has_instance) in side.settled(&self.absences, doubts) {
            let own = self.absences.subject(side.absences.subjects.keys()[at].clone());
            if self.absences.subjects[own].verdict == Verdict::Pending {
                self.absences.foreseen.push_back(own);
                if !has_instance {
                    (self.absences.subjects[own].verdict, has_news) = (Verdict::Complete, true);
                }
            }
        }
        for (key, _) in side.absences.subjects.iter().filter(|(_, it)| it.verdict == Verdict::Pending) {
            let own = self.absences.subject(key.clone());
            match self.worker(own) {
                _ if self.absences.subjects[own].verdict != Verdict::Pending => continue,
                Some(worker) if self.is_live(worker) => continue,
                Some(worker) => self.shared.graph.join(worker, boss, EdgeKind::Lemmas),
                None => {
                    let world = self.world_of(key.context);
                    let infer = self.demand(&key.goal, world, boss)?;
                    self.pursue_subject(own, infer);
                }
            }
            has_news = true;
        }
        Ok(has_news)
    }

    /// Remembers how each of an estimate's leaves could come to be blocked.
    fn note_loops(&mut self, side: &Engine<'k>) {
        let leaves = side.estimate.iter().flat_map(|estimate| &estimate.leaves);
        self.outcome.loops.extend(leaves.filter_map(|&(leaf, at)| Some((leaf, side.absences.subjects[at].possible?))));
    }

    /// Makes an estimate for subjects that all wait for something.
    pub(super) fn unstick(&mut self, stuck: &[usize]) -> Result<(), Stop> {
        let Some((mut side, boss)) = self.run_estimate(stuck, &[])?.zip(self.worker(stuck[0])) else {
            let verdict = Verdict::Undecided(Doubt::unsure(Bound::EstimateSteps.into()));
            stuck.iter().for_each(|&at| self.absences.give_verdict(at, verdict));
            return Ok(());
        };
        let doubts = side.doubts();
        if self.adopt(&mut side, &doubts, boss)? {
            return Ok(());
        }
        for at in 0..side.absences.subjects.len() {
            let (Some(worker), key) = (side.worker(at), side.absences.subjects.keys()[at].clone()) else { continue };
            let possible = side.absences.instances(&key).next().map(|(_, proof)| proof);
            let own = self.absences.subject(key);
            (side.absences.subjects[at].possible, self.absences.subjects[own].possible) = (possible, possible);
            self.absences.give_verdict(own, Verdict::Undecided(Doubt { is_unsure: true, ..doubts[worker.0] }));
        }
        self.note_loops(&side);
        Ok(())
    }

    /// What the queries at hand might answer, once they have all that is certain.
    pub(super) fn possible(&mut self) -> Result<Possible, Stop> {
        loop {
            let (open, doubts, mut doubt) = (self.open_queries(), self.doubts(), Doubt::default());
            open.iter().for_each(|query| doubt |= doubts[query.0]);
            if !doubt.is_unsure {
                return Ok(Possible { reached: doubt.reached, ..Possible::default() });
            }
            let clause = |&query: &ProcessId| match &self.shared.graph[query].kind {
                ProcessKind::Query { clause, .. } => Some(clause.clone()),
                _ => None,
            };
            let clauses: Vec<_> = open.iter().filter_map(clause).collect();
            let Some(mut side) = self.run_estimate(&[], &clauses)? else {
                doubt.reached.insert(Bound::EstimateSteps);
                return Ok(Possible { reached: doubt.reached, ..Possible::default() });
            };
            let doubts = side.doubts();
            if !self.adopt(&mut side, &doubts, open[0])? {
                self.note_loops(&side);
                return Ok(self.compare(&mut side, &open, &doubts));
            }
            self.run_queries(None)?;
        }
    }

    /// The answers that the estimate has for the `open` queries, and this run has not.
    fn compare(&mut self, side: &mut Engine<'k>, open: &[ProcessId], doubts: &[Doubt]) -> Possible {
        let mut possible = Possible::default();
        for (&query, estimated) in open.iter().zip(side.queries.clone()) {
            self.swap_terms(side);
            let listed = side.listed(&side.chains[estimated].answers);
            self.swap_terms(side);
            let (answers, doubt) =
                (listed.as_ref().unwrap_or(&side.chains[estimated].answers), doubts[side.chains[estimated].id.0]);
            let Some(own) = self.queries.iter().position(|&it| self.chains[it].id == query) else { continue };
            let certain = &self.chains[self.queries[own]];
            let known: FxHashSet<&[Term]> = (0..certain.answers.len()).map(|at| certain.answers.row(at)).collect();
            let more: Vec<_> =
                (0..answers.len()).map(|at| answers.get(at)).filter(|it| !known.contains(it.0)).collect();
            if doubt.is_open || !more.is_empty() {
                possible.reached |= doubt.reached;
            }
            let mut rows = Table::new(certain.columns.len());
            for (row, proof) in more {
                if self.rests_on_the_unmade(proof) {
                    possible.reached.insert(Bound::WitnessDepth);
                } else {
                    rows.collect(row, proof);
                }
            }
            if own == 0 { possible.rows = rows } else { possible.refutation = rows.proof(0) }
        }
        possible
    }

    /// Whether the proof uses a summary. Its answer is then not undecided: it was only not looked into.
    fn rests_on_the_unmade(&self, proof: ProofId) -> bool {
        let workspace = &self.shared.workspace;
        let nodes = || workspace.proofs.extract(proof, workspace.base.network).nodes;
        !self.setting.doubted.is_empty() && nodes().iter().any(|node| node.reason == Reason::BuiltIn(&UNMADE))
    }
}
