//! The matcher at work, and matching again when the rules have added to what it read.

use semnet_network::{
    Bound, Budget, Found, Goal, Literal, LiteralBuf, OrderedMap, OrderedSet, ProofId, Reason, Sign, Stop, Term, Trace,
    WantId,
};
use semnet_paths::Follower;

use super::doubt::Doubt;
use super::infer::Infer;
use super::link::Need;
use super::world::WorldId;
use super::{Engine, Shared};
use crate::program::topic;
use crate::template::{Match, Row, instantiate};
use crate::{EdgeKind, Pattern, ProcessId, Step, Template, Var};

/// An INFER's position, and the position of one of its questions.
type Question = (usize, usize);

/// Something that reads a world, and has to read it again when that grows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reader {
    Match(Question),
    /// The position of one of the engine's consultations.
    Consultation(usize),
    /// All those of one INFER. They read much the same, so a want lists them as one.
    Consultations(usize),
}

pub(super) struct Want {
    /// The INFER that was asked to derive it.
    infer: ProcessId,
    readers: OrderedSet<Reader>,
}

#[derive(Default)]
pub(super) struct Unsettled {
    pub stale: OrderedSet<Reader>,
    /// The questions whose answers passed a complement or an exception, with the wants that could yet overrule them.
    pub provisional: OrderedMap<Question, OrderedSet<WantId>>,
    /// What the experts have found for the matcher in the round at hand.
    pub findings: Vec<(WorldId, LiteralBuf, ProofId)>,
}

impl Infer {
    /// Collects what the matcher found, if it fits the question whose terms are in `values`.
    #[inline(never)]
    pub(super) fn take_match(
        &mut self,
        (terms, proof): (&[Term], ProofId),
        is_known_new: bool,
        (read, values): (&[Match], &mut [Term]),
        shared: &mut Shared<'_>,
    ) -> Result<(), Stop> {
        let fits = Match::all(read, terms, values, &shared.workspace.terms);
        let is_new = fits && (is_known_new || self.answers.admit(|at| values[at]));
        if let (true, Some(residual)) = (fits, &mut shared.residual) {
            residual.matched(if is_new { proof } else { self.answers.first_proof(values) }, proof);
        }
        if !is_new {
            return Ok(());
        }
        self.answers.append_with(|at| values[at], proof);
        self.announce(shared)?;
        shared.trace.step(move || Step::Matched { infer: self.id, proof })
    }
}

impl Engine<'_> {
    /// Puts a question to the matcher. `settled` are the wants that can have no more lemmas.
    pub(super) fn match_question(
        &mut self,
        at: usize,
        question: usize,
        settled: &OrderedSet<WantId>,
    ) -> Result<(), Stop> {
        self.enter(self.infers[at].world);
        let (id, goal) = (self.infers[at].id, self.infers[at].goal(question, &mut self.shared.workspace.terms));
        if goal.relation() == Some(Term::WITHIN) && !self.infers[at].rules.is_empty() {
            return Ok(());
        }
        self.found.clear();
        self.look_for_doubts(id, &goal)?;
        let Shared { workspace, trace, .. } = &mut self.shared;
        let certainty = self.worlds[self.here].matcher.answer(&goal, workspace, trace, &mut self.found)?;
        trace.work(1 + self.found.len())?;
        let (reads, reached) = (workspace.base.take_reads(), trace.take_reached());
        self.doubt(id, Doubt::cut(reached));
        self.note_certainty(reads.is_empty());

        if certainty.relies_on_absence && !reads.is_subset(settled) {
            self.unsettled.provisional.insert((at, question), reads.clone());
        } else if !self.found.is_empty() {
            let infer = &mut self.infers[at];
            let read = Match::compile(&infer.formula.pattern.slots, &mut infer.formula.given.iter().copied().collect());
            let mut values = infer.values_for(question);
            let are_new = certainty.is_distinct && infer.answers.len() == 0;
            self.found.drain(|terms, proof| {
                infer.take_match((terms, proof), are_new, (&read, &mut values), &mut self.shared)
            })?;
        }
        let reader = Reader::Match((at, question));
        if self.shared.workspace.base.has_unexhausted() {
            self.await_exhaustion(reader)?;
        }
        reads.into_iter().try_for_each(|want| self.pursue(want, reader))
    }

    /// Tells an estimate whether what was just found could rest on anything that it assumes.
    pub(super) fn note_certainty(&mut self, reads_no_lemmas: bool) {
        if let Some(residual) = &mut self.shared.residual {
            let assumes = self.shared.workspace.base.has_exhausted() || !self.setting.doubted.is_empty();
            residual.is_matching_certain = reads_no_lemmas && !assumes;
        }
    }

    /// Finds the reasons that lie in the goal itself for which it may have more instances than can be found.
    fn look_for_doubts(&mut self, id: ProcessId, goal: &Goal) -> Result<(), Stop> {
        if self.setting.is_arbitrary && self.may_be_about_anybody(goal)? {
            self.doubt(id, Doubt::arbitrary());
        }
        let Some(relation) = goal.relation().filter(|_| goal.sign == Sign::Auxiliary) else { return Ok(()) };
        if let Some(&reached) = self.program.left_out.get(&relation) {
            self.doubt(id, Doubt::cut(reached));
        } else if let Some(&(_, reached)) = self.setting.unfinished.iter().find(|it| it.0 == relation) {
            self.doubt(id, Doubt { is_unsure: true, ..Doubt::cut(reached) });
        } else if self.program.witnesses.is_guard(relation) {
            self.guard(id, &Row::from_iter(goal.slots.iter().flatten().copied()));
        }
        Ok(())
    }

    /// Whether the goal is about an arbitrary individual, or could hold if that were one of those that it names.
    fn may_be_about_anybody(&mut self, goal: &Goal) -> Result<bool, Stop> {
        let (workspace, matcher) = (&self.shared.workspace, &self.worlds[self.here].matcher);
        let is_arbitrary = |term: &Term| workspace.terms.mentions_arbitrary(*term);
        let Some(terms) = goal.slots.iter().copied().collect::<Option<Row>>() else { return Ok(true) };
        let supposed = self.setting.supposed.0.iter().map(|it| it.as_literal().bare());
        let supposed: Vec<Literal<'_>> = supposed.filter(|it| it.terms.iter().any(is_arbitrary)).collect();
        let may_give = |fact: &Literal<'_>| match fact.relation() {
            Term::TYPE => false,
            relation if relation.is_built_in_relation() => true,
            _ if fact.terms.len() == 3 && (matcher.follower.finds_all(goal) || Follower::is_rival(goal)) => true,
            _ => {
                fact.terms.len() == terms.len() && fact.terms.iter().zip(&terms).all(|(a, b)| a == b || is_arbitrary(a))
            }
        };
        if terms.iter().any(is_arbitrary) || supposed.iter().any(may_give) {
            return Ok(true);
        }
        let members = supposed.iter().filter(|it| it.relation() == Term::TYPE && goal.relation() == Some(Term::TYPE));
        let is_covered = !supposed.is_empty() && self.is_covered(goal);
        for member in Vec::from_iter(members.map(|it| it.terms[1])) {
            if !self.retrieve_aside(&Goal::new(goal.sign, [Term::TYPE, member, terms[2]].map(Some)))?.is_empty() {
                return Ok(true);
            }
        }
        Ok(is_covered)
    }

    /// What the retriever has of a goal so far, found without a step.
    pub(super) fn retrieve_aside(&mut self, goal: &Goal) -> Result<Vec<Row>, Stop> {
        let (mut found, mut aside) = (Found::default(), Trace::<Step>::new(Budget::default()));
        self.worlds[self.here].matcher.retriever.retrieve(goal, &mut self.shared.workspace, &mut aside, &mut found)?;
        self.shared.trace.work(aside.count() as usize)?;
        let instances = found.iter().filter(|&(terms, _)| goal.matches(Literal { sign: goal.sign, terms }));
        Ok(instances.map(|(terms, _)| Row::from_slice(terms)).collect())
    }

    /// Answers the guard of a witness, if it may be made.
    fn guard(&mut self, id: ProcessId, witness: &[Term]) {
        let (workspace, depth) = (&mut self.shared.workspace, &self.setting.witness_depth);
        if self.program.witnesses.allows(witness, depth, &workspace.terms) {
            let proof = workspace.proofs.add(Reason::Part, Literal { sign: Sign::Auxiliary, terms: witness }, &[]);
            return self.found.push(witness, proof);
        }
        self.outcome.has_unmade_witnesses = true;
        let mut doubt = Doubt::unsure(Bound::WitnessDepth.into());
        if let Some(estimate) = &mut self.estimate {
            let summaries = self.program.summarise(witness, depth, &mut workspace.terms);
            doubt.is_open = summaries.is_none();
            estimate.summaries.extend(summaries.into_iter().flatten());
        }
        self.doubt(id, doubt);
    }

    /// The INFER that a reader works for.
    pub(super) fn infer_of(&self, reader: Reader) -> usize {
        match reader {
            Reader::Match((infer, _)) => infer,
            Reader::Consultations(infer) => self.current(infer),
            Reader::Consultation(at) => self.current(self.consultations.keys()[at].0),
        }
    }

    /// Has the rules derive what the reader wanted.
    pub(super) fn pursue(&mut self, want: WantId, reader: Reader) -> Result<(), Stop> {
        let (boss, world) = (self.infers[self.infer_of(reader)].id, self.here);
        while self.worlds[world].wants.len() <= want.0 {
            let goal = self.shared.workspace.base.wanted(WantId(self.worlds[world].wants.len()));
            let infer = self.put_to_infer(&goal, world, boss, true)?;
            self.worlds[world].wants.push(Want { infer: self.infers[infer].id, readers: OrderedSet::default() });
            self.shared.trace.hold(256)?;
            if self.program.specialists.wanted.iter().any(|it| (it.sign, it.key()) == (goal.sign, goal.key())) {
                self.request(infer, goal)?;
            }
        }
        let (want, graph) = (&mut self.worlds[world].wants[want.0], &mut self.shared.graph);
        graph.join(graph.current(want.infer), graph.current(boss), EdgeKind::Lemmas);
        if want.readers.insert(reader) { self.shared.trace.hold(48) } else { Ok(()) }
    }

    /// Has every reasoner derive the instances of a goal, and gives the INFER that collects them.
    pub(super) fn ask_for(&mut self, goal: &Goal, world: WorldId, boss: ProcessId) -> Result<usize, Stop> {
        let infer = self.put_to_infer(goal, world, boss, false)?;
        self.request(infer, goal.clone())?;
        Ok(infer)
    }

    /// Like [`Self::ask_for`], for a boss whose work depends on them.
    pub(super) fn demand(&mut self, goal: &Goal, world: WorldId, boss: ProcessId) -> Result<usize, Stop> {
        let infer = self.ask_for(goal, world, boss)?;
        let (from, boss) = (self.infers[infer].id, self.shared.graph.current(boss));
        if from != boss {
            self.shared.graph.join(from, boss, EdgeKind::Lemmas);
        }
        Ok(infer)
    }

    fn put_to_infer(&mut self, goal: &Goal, world: WorldId, boss: ProcessId, for_matcher: bool) -> Result<usize, Stop> {
        // Only the topic is spelled out. The other terms are given, so that one INFER serves all goals of a kind.
        let pattern = Pattern::of_goal(&topic(goal));
        let filled = pattern
            .slots
            .iter()
            .zip(&goal.slots)
            .filter_map(|(slot, term)| Some((Template::as_variable(slot)?, *term)));
        let (bound, values): (Vec<Option<Var>>, Vec<Term>) =
            filled.map(|(variable, term)| (term.map(|_| variable), term.unwrap_or(Term::TYPE))).unzip();
        let bound: Vec<Var> = bound.into_iter().flatten().collect();
        let (made_for, known) = ((boss, self.shared.graph.processes.len()), self.infers.len());
        let need = Need { pattern: &pattern, bound: &bound, names: &[], for_matcher, world, made_for };
        let server = self.server(&need)?;

        let (at, infer) = (server.infer, self.infers[server.infer].id);
        let question =
            instantiate(&self.infers[at].formula.question(&server.values), &values, &mut self.shared.workspace.terms);
        if at >= known {
            // An estimate keeps its edges for what answers flow along.
            if for_matcher || self.estimate.is_none() {
                self.shared.graph.join(infer, boss, EdgeKind::Lemmas);
            }
            self.announce(server, boss, None, None)?;
        }
        if self.infers[at].ask(&question, &mut self.shared)? && !question.is_empty() {
            let given = || self.infers[at].given(&question);
            self.shared.trace.step(|| Step::Question { boss, infer, given: given(), span: None })?;
        }
        Ok(at)
    }

    /// Gives each world the conclusions that its matcher may want.
    fn offer_lemmas(&mut self) -> Result<(), Stop> {
        self.shared.trace.work(self.chains.len())?;
        for at in 0..self.chains.len() {
            let chain = &self.chains[at];
            if chain.quota.is_some() || chain.offered == chain.answers.len() || chain.is_bridge {
                continue;
            }
            let consequent = chain.consequent.goal();
            self.enter(chain.world);
            if !self.shared.workspace.base.has_want_like(&consequent) {
                continue;
            }
            let (chain, Shared { workspace, trace, .. }) = (&mut self.chains[at], &mut self.shared);
            let mut answered = OrderedSet::<WantId>::default();
            while let Some(proof) = chain.answers.proof(chain.offered) {
                chain.offered += 1;
                let lemma = workspace.proofs.node(proof, workspace.base.network).conclusion;
                let Some(wants) = workspace.base.learn(lemma.as_literal(), proof) else { continue };
                answered.extend(&wants);
                trace.hold(96)?;
                if !wants.is_empty() {
                    trace.step(|| Step::Learned { chain: chain.id, proof })?;
                }
            }
            self.wake_readers(answered);
        }
        Ok(())
    }

    /// Marks those that read these wants of the world at hand too early.
    pub(super) fn wake_readers(&mut self, answered: impl IntoIterator<Item = WantId>) {
        let wants = answered.into_iter().filter_map(|want| self.worlds[self.here].wants.get(want.0));
        self.unsettled.stale.extend(wants.flat_map(|want| &want.readers));
    }

    pub(super) fn is_live(&self, process: ProcessId) -> bool {
        self.shared.agenda.attends(process) && !self.shared.graph[process].is_eliminated
    }

    /// Has the stale readers read again, and says whether there were any. The experts cost most, so they wait until
    /// nothing else is left to do, unless the graph `is_busy` with a rule that may never end.
    pub(super) fn reread(&mut self, is_busy: bool) -> Result<bool, Stop> {
        if self.worlds.values().any(|world| !world.wants.is_empty()) {
            self.offer_lemmas()?;
        }
        let mut stale = std::mem::take(&mut self.unsettled.stale);
        if stale.iter().any(|it| matches!(it, Reader::Consultations(_))) {
            let woken =
                self.consultations.keys().enumerate().filter(|it| stale.contains(&Reader::Consultations(it.1.0)));
            stale.extend(Vec::from_iter(woken.map(|it| Reader::Consultation(it.0))));
            stale.retain(|it| !matches!(it, Reader::Consultations(_)));
        }
        let is_live = |&reader: &Reader| self.is_live(self.infers[self.infer_of(reader)].id);
        let is_match = |reader: &Reader| matches!(reader, Reader::Match(_));
        let experts_wait = match is_busy {
            true => self.program.endless.is_empty(),
            false => stale.iter().any(|it| is_match(it) && is_live(it)),
        };
        let (now, later): (OrderedSet<_>, _) =
            stale.into_iter().partition(|it| is_live(it) && (is_match(it) || !experts_wait));
        self.unsettled.stale = later;
        for &reader in &now {
            match reader {
                Reader::Match(question) if self.unsettled.provisional.contains_key(&question) => {}
                Reader::Match((infer, question)) => self.match_question(infer, question, &OrderedSet::default())?,
                Reader::Consultation(at) => self.consult(at)?,
                Reader::Consultations(_) => {}
            }
        }
        self.learn_findings();
        Ok(!now.is_empty())
    }

    /// Matches again, for good, each provisional question whose wants can have no more lemmas.
    pub(super) fn confirm_matches(&mut self, doubts: &[Doubt]) -> Result<bool, Stop> {
        let is_settled = |&(infer, _): &Question, wants: &OrderedSet<WantId>| {
            let (infer, graph) = (&self.infers[infer], &self.shared.graph);
            let workers = wants.iter().map(|want| graph.current(self.worlds[infer.world].wants[want.0].infer));
            self.is_live(infer.id) && workers.into_iter().all(|worker| doubts[worker.0].is_none())
        };
        let (ready, waiting): (OrderedMap<_, _>, _) =
            self.unsettled.provisional.clone().into_iter().partition(|(question, wants)| is_settled(question, wants));
        self.unsettled.provisional = waiting;
        self.unsettled.provisional.retain(|&(infer, _), _| !self.shared.graph[self.infers[infer].id].is_eliminated);
        ready.iter().try_for_each(|(&(infer, question), wants)| self.match_question(infer, question, wants))?;
        Ok(!ready.is_empty())
    }

    /// Where the arcs under a complement or an exception are in doubt, the graph has to decide it as it does a `fail`.
    pub(super) fn defer_matches(&mut self) -> Result<bool, Stop> {
        let questions = self.unsettled.provisional.keys().copied();
        let stuck: Vec<Question> = questions.filter(|&(infer, _)| self.is_live(self.infers[infer].id)).collect();
        for &question in &stuck {
            self.unsettled.provisional.swap_remove(&question);
            self.worlds[self.infers[question.0].world].matcher.follower.defer();
            self.unsettled.stale.insert(Reader::Match(question));
        }
        Ok(!stuck.is_empty())
    }

    /// An endless rule never lets the graph be quiet. So that absences are still decided, what each one waits for is
    /// run by itself now and then, for up to `slice` steps.
    pub(super) fn run_subgoals(&mut self, slice: u64) -> Result<(), Stop> {
        self.release()?;
        self.reread(true)?;
        let subjects = self.absences.pending.iter().filter_map(|&at| self.worker(at));
        let matches = self.unsettled.provisional.keys().map(|&(infer, _)| self.infers[infer].id);
        let awaited: OrderedSet<ProcessId> = subjects.chain(matches).filter(|&it| self.is_live(it)).collect();
        for root in awaited {
            self.attend(&[root]);
            self.work(&[root], self.shared.trace.count() + slice)?;
        }
        Ok(())
    }
}
