//! What must wait until the graph is quiet: matching again with new lemmas, and deciding what rests on absence.

use semnet_network::{Goal, Literal, OrderedMap, OrderedSet, ProofId, Reason, Sign, Stop, Term, WantId};

use super::infer::Infer;
use super::link::Need;
use super::{Engine, Fail, Shared};
use crate::program::topic;
use crate::template::{Match, Row, instantiate};
use crate::{EdgeKind, Pattern, ProcessId, Step, Template, Var};

/// An INFER's position, and the position of one of its questions.
type Question = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Decision {
    /// The matcher's answers to the question rest on there being no more lemmas.
    Match(Question),
    /// A CHAIN's stage is a `fail`, and has combinations waiting.
    Fail(usize, usize),
}

struct Want {
    /// The INFER that was asked to derive it.
    infer: ProcessId,
    readers: OrderedSet<Question>,
}

#[derive(Default)]
pub(super) struct Unsettled {
    wants: Vec<Want>,
    /// The questions that were matched before a lemma that they read.
    stale: OrderedSet<Question>,
    decisions: OrderedSet<Decision>,
}

impl Unsettled {
    pub(super) fn wait_to_decide(&mut self, chain: usize, stage: usize) {
        self.decisions.insert(Decision::Fail(chain, stage));
    }
}

impl Infer {
    /// Collects what the matcher found, if it fits the question whose terms are in `values`.
    #[inline(never)]
    fn take_match(
        &mut self,
        (terms, proof): (&[Term], ProofId),
        is_known_new: bool,
        (read, values): (&[Match], &mut [Term]),
        shared: &mut Shared<'_>,
    ) -> Result<(), Stop> {
        let fits = Match::all(read, terms, values, &shared.workspace.terms);
        if !(fits && (is_known_new || self.answers.admit(|at| values[at]))) {
            return Ok(());
        }
        self.answers.append_with(|at| values[at], proof);
        self.announce(shared)?;
        shared.trace.step(move || Step::Matched { infer: self.id, proof })
    }
}

impl Engine<'_> {
    /// Puts a question to the matcher. If the graph is quiet, `settled` is how many wants there were when it became so.
    pub(super) fn match_question(&mut self, at: usize, question: usize, settled: Option<usize>) -> Result<(), Stop> {
        let goal = self.infers[at].goal(question, &mut self.shared.workspace.terms);
        self.found.clear();
        self.guard(&goal);
        let certainty =
            self.matcher.find(&goal, &mut self.shared.workspace, &mut self.shared.trace, &mut self.found)?;
        self.shared.trace.work(1 + self.found.len())?;
        let reads = self.shared.workspace.base.take_reads();

        let is_open = |want: &WantId| want.0 >= settled.unwrap_or(0);
        if certainty.relies_on_absence && self.fail != Fail::Always && reads.iter().any(is_open) {
            self.unsettled.decisions.insert(Decision::Match((at, question)));
        } else if !self.found.is_empty() {
            let infer = &mut self.infers[at];
            let read = Match::compile(&infer.formula.pattern.slots, &mut infer.formula.given.iter().copied().collect());
            let mut values = infer.values_for(question);
            let are_new = certainty.is_distinct && infer.answers.len() == 0;
            self.found.drain(|terms, proof| {
                infer.take_match((terms, proof), are_new, (&read, &mut values), &mut self.shared)
            })?;
        }
        reads.into_iter().try_for_each(|want| self.pursue(want, (at, question)))
    }

    /// Answers the goal if it is the guard of a witness that may be made.
    fn guard(&mut self, goal: &Goal) {
        if goal.sign != Sign::Auxiliary || !goal.relation().is_some_and(|it| self.program.witnesses.is_guard(it)) {
            return;
        }
        let (workspace, witness) = (&mut self.shared.workspace, Row::from_iter(goal.slots.iter().flatten().copied()));
        if self.program.witnesses.allows(&witness, &self.witness_depth, &workspace.terms) {
            let proof = workspace.proofs.add(Reason::Part, Literal { sign: goal.sign, terms: &witness }, &[]);
            self.found.push(&witness, proof);
        } else {
            self.last_witnesses.extend(witness[1..].iter().filter(|&&term| workspace.terms.is_witness(term)));
        }
    }

    /// Has the rules derive what the matcher wanted while it matched `reader`.
    fn pursue(&mut self, want: WantId, reader: Question) -> Result<(), Stop> {
        let boss = self.infers[reader.0].id;
        if want.0 == self.unsettled.wants.len() {
            self.derive_for_matcher(&self.shared.workspace.base.wanted(want), boss)?;
        }
        let want = &mut self.unsettled.wants[want.0];
        self.shared.graph.join(self.shared.graph.current(want.infer), boss, EdgeKind::Lemmas);
        if want.readers.insert(reader) { self.shared.trace.hold(48) } else { Ok(()) }
    }

    fn derive_for_matcher(&mut self, goal: &Goal, boss: ProcessId) -> Result<(), Stop> {
        // Only the topic is spelled out. The other terms are given, so that one INFER serves all wants of a kind.
        let pattern = Pattern::of_goal(&topic(goal));
        let filled = pattern
            .slots
            .iter()
            .zip(&goal.slots)
            .filter_map(|(slot, term)| Some((Template::as_variable(slot)?, *term)));
        let (bound, values): (Vec<Option<Var>>, Vec<Term>) =
            filled.map(|(variable, term)| (term.map(|_| variable), term.unwrap_or(Term::TYPE))).unzip();
        let bound: Vec<Var> = bound.into_iter().flatten().collect();
        let made_for = (boss, self.unsettled.wants.len());
        let known = self.infers.len();
        let server =
            self.server(&Need { pattern: &pattern, bound: &bound, names: &[], for_matcher: true, made_for })?;

        let (at, infer) = (server.infer, self.infers[server.infer].id);
        let question =
            instantiate(&self.infers[at].formula.question(&server.values), &values, &mut self.shared.workspace.terms);
        self.unsettled.wants.push(Want { infer, readers: OrderedSet::default() });
        self.shared.graph.join(infer, boss, EdgeKind::Lemmas);
        self.shared.trace.hold(256)?;
        if at >= known {
            self.announce(server, boss, None, None)?;
        }
        if self.infers[at].ask(&question, &mut self.shared)? && !question.is_empty() {
            self.shared.trace.step(|| Step::Question {
                boss,
                infer,
                given: self.infers[at].given(&question),
                span: None,
            })?;
        }
        Ok(())
    }

    /// Gives the matcher the conclusions that it may want, and marks the questions that read too early.
    fn offer_lemmas(&mut self) -> Result<(), Stop> {
        let (workspace, trace) = (&mut self.shared.workspace, &mut self.shared.trace);
        trace.work(self.chains.len())?;
        let mut answered = OrderedSet::<WantId>::default();
        for chain in self.chains.iter_mut().filter(|chain| chain.quota.is_none() && chain.offered < chain.answers.len())
        {
            if !workspace.base.has_want_like(&chain.consequent.goal()) {
                continue;
            }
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
        }
        let wants = answered.iter().filter_map(|want| self.unsettled.wants.get(want.0));
        self.unsettled.stale.extend(wants.flat_map(|want| &want.readers));
        Ok(())
    }

    fn is_live(&self, process: ProcessId) -> bool {
        self.shared.agenda.attends(process) && !self.shared.graph[process].is_eliminated
    }

    /// Matches the stale questions again, and says whether there were any.
    pub(super) fn rematch(&mut self) -> Result<bool, Stop> {
        if self.unsettled.wants.is_empty() {
            return Ok(false);
        }
        self.offer_lemmas()?;
        let stale = std::mem::take(&mut self.unsettled.stale).into_iter();
        let (now, later): (OrderedSet<_>, _) = stale.partition(|&(infer, _)| self.is_live(self.infers[infer].id));
        self.unsettled.stale = later;
        for &(infer, question) in &now {
            if !self.unsettled.decisions.contains(&Decision::Match((infer, question))) {
                self.match_question(infer, question, None)?;
            }
        }
        Ok(!now.is_empty())
    }

    /// The live decisions, by the order in which they can be taken: a topic's matches come before a `fail` of it.
    fn decisions_by_rank(&mut self) -> OrderedMap<(usize, bool), Vec<Decision>> {
        let mut ranked = OrderedMap::<_, Vec<_>>::default();
        for &decision in &self.unsettled.decisions {
            let (process, rank) = match decision {
                Decision::Match((at, question)) => {
                    let goal = self.infers[at].goal(question, &mut self.shared.workspace.terms);
                    (self.infers[at].id, (self.program.strata.rank(&goal), false))
                }
                Decision::Fail(at, stage) => {
                    let chain = &self.chains[at];
                    (chain.id, (self.program.strata.rank_of_fail(&chain.stages[stage].antecedent), true))
                }
            };
            if self.is_live(process) && self.fail != Fail::Never {
                ranked.entry(rank).or_default().push(decision);
            }
        }
        ranked.sort_keys();
        ranked
    }

    /// With the graph quiet, nothing more can come of the lowest stratum that has decisions waiting. Takes those.
    pub(super) fn decide_lowest(&mut self) -> Result<bool, Stop> {
        let Some((_, lowest)) = self.decisions_by_rank().into_iter().next() else { return Ok(false) };
        let settled = self.unsettled.wants.len();
        for decision in lowest {
            self.unsettled.decisions.swap_remove(&decision);
            match decision {
                Decision::Match((infer, question)) => self.match_question(infer, question, Some(settled))?,
                Decision::Fail(chain, stage) => {
                    let ready = self.chains[chain].stages[stage].met;
                    self.chains[chain].decide(stage, ready, &mut self.infers, &mut self.shared)?;
                }
            }
        }
        Ok(true)
    }

    /// An endless rule never lets the graph be quiet. So that decisions are still taken, what each one waits for is
    /// run by itself now and then, for up to `slice` steps.
    pub(super) fn hurry(&mut self, slice: u64) -> Result<(), Stop> {
        self.rematch()?;
        let mut hurried = OrderedSet::default();
        for decision in self.decisions_by_rank().into_values().flatten() {
            let (infer, ready) = match decision {
                Decision::Match((infer, _)) => (hurried.insert(infer).then_some(infer), 0),
                Decision::Fail(chain, stage) => {
                    let stage = &self.chains[chain].stages[stage];
                    (stage.link.as_ref().filter(|_| stage.decided < stage.met).map(|link| link.infer), stage.met)
                }
            };
            let Some(roots) = infer.map(|infer| [self.infers[infer].id]) else { continue };
            self.attend(&roots);
            let is_quiet = self.work(&roots, self.shared.trace.count() + slice)?;
            if let (true, Decision::Fail(chain, stage)) = (is_quiet, decision)
                && !self.shared.graph[self.chains[chain].id].is_eliminated
            {
                self.chains[chain].decide(stage, ready, &mut self.infers, &mut self.shared)?;
            }
        }
        Ok(())
    }
}
