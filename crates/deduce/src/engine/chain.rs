//! CHAIN and SWITCH: one rule under a target binding, and the way its conclusions go up to INFERs.
//!
//! A CHAIN has a stage for each antecedent. A *combination* is a set of consistent answers for the antecedents before
//! some stage. It waits there, and each answer that fits it makes a combination for the next stage.

use std::rc::Rc;

use semnet_network::{Literal, OrderedSet, ProofId, Reason, Stop, Term, Workspace, make_room, unrolled};
use semnet_syntax::Variable;

use super::Shared;
use super::agenda::{Task, Work};
use super::index::Index;
use super::infer::Infer;
use super::link::Link;
use super::residual::Atom;
use super::table::Table;
use super::world::WorldId;
use crate::program::order;
use crate::template::{Row, instantiate, variables_of};
use crate::{Antecedent, Clause, Pattern, ProcessId, Program, Step, Substitution, Template, Test, Var};

/// How many answers a query wants.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quota {
    /// It has no variables, so one answer is all there is.
    One,
    AtMost(u64),
    All,
}

/// How a combination was made: from which one of the stage before, and with what for that stage's antecedent.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub combination: u32,
    /// [`ProofId::NONE`] for a mere test.
    pub premise: ProofId,
}

pub(super) struct Stage {
    /// The antecedent under the target binding.
    pub antecedent: Antecedent,
    /// The antecedent's position in the rule as written.
    pub position: usize,
    /// The variables that a combination keeps: first the `shared` ones of this antecedent, then those needed later.
    pub carried: Vec<Var>,
    pub shared: usize,
    /// Each has its origin's premise for a proof, and the origin's combination in `parents`.
    pub combinations: Table,
    parents: Vec<u32>,
    /// How many combinations have met the answers heard before them.
    pub met: usize,
    /// Whether an expert may add to what its INFER finds.
    pub consults: bool,
    pub by_shared: Index,
    pub link: Option<Link>,
    pub task: Task,
}

pub(super) struct Switch {
    pub id: ProcessId,
    pub infer: usize,
    /// σ, over the columns of the CHAIN's answers.
    source: Vec<Template>,
    /// How many of the CHAIN's answers it has passed on.
    sent: usize,
}

impl Switch {
    pub(super) fn new(id: ProcessId, infer: usize, source: &[Template], columns: &[Var]) -> Self {
        let mut column =
            |variable| Template::Variable(columns.iter().position(|&it| it == variable).unwrap_or_default());
        Self { id, infer, source: source.iter().map(|term| term.substitute(&mut column)).collect(), sent: 0 }
    }
}

pub(super) struct Chain {
    pub id: ProcessId,
    /// Where its antecedents are asked for.
    pub world: WorldId,
    /// Whether it carries answers from that world to another.
    pub is_bridge: bool,
    /// Whether an expert knows its rule, and so has nothing to add to the antecedents that it could not say directly.
    pub is_known: bool,
    pub reason: Reason,
    pub consequent: Pattern,
    variables: Rc<[Variable]>,
    /// The variables of the consequent, which an answer gives values for.
    pub columns: Vec<Var>,
    pub stages: Vec<Stage>,
    /// The premises of the conclusion being proved, in the order in which their antecedents are written.
    premises: Vec<ProofId>,
    /// How many there are in the rule. One that is not needed has no stage.
    antecedents: usize,
    pub answers: Table,
    /// Whether there is one antecedent, and the consequent has all its variables.
    keeps_answers_whole: bool,
    /// The INFER behind the first conclusion. One that takes over from it sends its answers again.
    pub first_infer: Option<usize>,
    pub switches: Vec<Switch>,
    /// How many answers have been offered to the matcher as lemmas.
    pub offered: usize,
    /// Set for a query.
    pub quota: Option<Quota>,
    /// The combination being worked on.
    pub values: Vec<Term>,
}

fn under(antecedent: &Antecedent, target: &[Template]) -> Antecedent {
    let mut value = |variable: Var| target[variable].clone();
    let test = match &antecedent.test {
        Test::Fail { quoted } => Test::Fail { quoted: quoted.iter().map(|part| part.substitute(&mut value)).collect() },
        other => other.clone(),
    };
    let needs = variables_of(antecedent.needs.iter().map(|&variable| &target[variable])).into_iter().collect();
    Antecedent { test, pattern: antecedent.pattern.substitute(value), needs, span: antecedent.span }
}

impl Chain {
    pub(super) fn new(
        (at, id, world): (usize, ProcessId, WorldId),
        clause: &Clause,
        target: &[Template],
        given: &[Var],
        program: &Program,
        shared: &mut Shared<'_>,
    ) -> Self {
        let variables = shared.graph[id].variables.clone();
        let consequent = clause.consequent.substitute(|variable| target[variable].clone());
        let antecedents: Vec<Antecedent> =
            clause.antecedents.iter().map(|antecedent| under(antecedent, target)).collect();
        let (order, columns) = (order(&antecedents, given, program), consequent.variables());

        let mut last_use = vec![0; variables.len()];
        for (stage, &position) in order.iter().enumerate() {
            antecedents[position].pattern.variables().into_iter().for_each(|variable| last_use[variable] = stage);
        }
        columns.iter().for_each(|&variable| last_use[variable] = order.len());
        let mut bound: OrderedSet<Var> = given.iter().copied().collect();
        let stage = |(stage, &position): (usize, &usize)| {
            let (antecedent, own) = (antecedents[position].clone(), antecedents[position].pattern.variables());
            bound.retain(|&variable| last_use[variable] >= stage);
            let (mut carried, later): (Vec<Var>, Vec<Var>) = bound.iter().partition(|variable| own.contains(*variable));
            let in_common = carried.len();
            carried.extend(later);
            if antecedent.test.binds() {
                bound.extend(own);
            }
            Stage {
                antecedent,
                position,
                combinations: Table::new(carried.len()),
                carried,
                shared: in_common,
                parents: Vec::new(),
                met: 0,
                consults: false,
                by_shared: Index::default(),
                link: None,
                task: shared.agenda.register(id, Work::Stage(at, stage)),
            }
        };
        let stages = order.iter().enumerate().map(stage).collect();
        let keeps_answers_whole =
            matches!(&antecedents[..], [only] if only.test.binds() && only.pattern.variables().is_subset(&columns));
        Self {
            id,
            world,
            is_bridge: clause.is_bridge(),
            is_known: program.is_known(clause, shared.workspace.base.network),
            reason: clause.reason,
            consequent,
            answers: Table::new(columns.len()),
            columns: columns.into_iter().collect(),
            stages,
            premises: Vec::new(),
            antecedents: antecedents.len(),
            keeps_answers_whole,
            first_infer: None,
            switches: Vec::new(),
            offered: 0,
            quota: None,
            values: vec![Term::TYPE; variables.len()],
            variables,
        }
    }

    pub(super) fn substitution(&self, variables: &[Var], row: &[Term]) -> Substitution {
        variables.iter().map(|&variable| self.variables[variable].clone()).zip(row.iter().copied()).collect()
    }

    fn row(&self, variables: &[Var]) -> Row {
        variables.iter().map(|&variable| self.values[variable]).collect()
    }

    /// Starts on the values of the given variables that are in `self.values`.
    pub(super) fn begin(&mut self, shared: &mut Shared<'_>) -> Result<(), Stop> {
        self.pass_to(0, Origin { combination: 0, premise: ProofId::NONE }, shared)
    }

    /// `self.values` satisfies the antecedents before this stage.
    #[inline(always)]
    pub(super) fn pass_to(&mut self, stage: usize, origin: Origin, shared: &mut Shared<'_>) -> Result<(), Stop> {
        if stage == self.stages.len() { self.conclude(origin, shared) } else { self.combine(stage, origin, shared) }
    }

    #[inline(never)]
    fn combine(&mut self, stage: usize, origin: Origin, shared: &mut Shared<'_>) -> Result<(), Stop> {
        let next = &mut self.stages[stage];
        let is_new = next.combinations.collect_with(|column| self.values[next.carried[column]], origin.premise);
        if shared.residual.is_some() {
            self.record_combination(stage, origin, is_new, shared);
        }
        if !is_new {
            return shared.trace.work(1);
        }
        let next = &mut self.stages[stage];
        make_room(&mut next.parents, 1);
        next.parents.push(origin.combination);
        shared.agenda.wake(next.task);
        shared.trace.hold(next.combinations.row_bytes())?;
        if stage == 0 {
            return Ok(());
        }
        let next = &self.stages[stage];
        shared.trace.step(|| Step::Combined {
            chain: self.id,
            bound: self.substitution(&next.carried, &self.row(&next.carried)),
            span: next.antecedent.span,
        })
    }

    #[cold]
    fn record_combination(&self, stage: usize, origin: Origin, is_new: bool, shared: &mut Shared<'_>) {
        let (Some(residual), next, 1..) = (&mut shared.residual, &self.stages[stage], stage) else { return };
        let at =
            if is_new { next.combinations.len() - 1 } else { next.combinations.position(&self.row(&next.carried)) };
        residual.derived(Atom::Combination(self.id.0 as u32, stage as u32, at as u32), self.id, stage, origin);
    }

    #[cold]
    fn record_conclusion(&self, origin: Origin, is_new: bool, shared: &mut Shared<'_>) {
        let head = Atom::Proof(self.latest_proof(is_new));
        shared.residual.iter_mut().for_each(|residual| residual.derived(head, self.id, self.stages.len(), origin));
    }

    #[inline(never)]
    fn conclude(&mut self, origin: Origin, shared: &mut Shared<'_>) -> Result<(), Stop> {
        let is_new = (self.keeps_answers_whole && self.cannot_repeat())
            || self.answers.admit(|column| self.values[self.columns[column]]);
        if is_new {
            let (proof, bytes) = self.prove(origin, shared);
            self.answers.append_with(|column| self.values[self.columns[column]], proof);
            shared.trace.hold(self.answers.row_bytes() + bytes)?;
        }
        if shared.residual.is_some() {
            self.record_conclusion(origin, is_new, shared);
        }
        // The closures take copies, since a reference would keep each value in memory even when no step is kept.
        let it = &*self;
        let Some(quota) = it.quota else {
            return shared.trace.step(move || Step::Concluded { chain: it.id, proof: it.latest_proof(is_new), is_new });
        };
        let stepped = shared.trace.step(move || {
            let answer = it.substitution(&it.columns, &it.row(&it.columns));
            Step::Answered { query: it.id, answer, proof: it.latest_proof(is_new), is_new }
        });
        match quota {
            Quota::One if is_new => stepped.and(Err(Stop::Complete)),
            Quota::AtMost(limit) if self.answers.len() as u64 >= limit => Err(Stop::AnswerLimit),
            _ => stepped,
        }
    }

    /// The first proof of the conclusion in `self.values`.
    fn latest_proof(&self, is_new: bool) -> ProofId {
        let at = if is_new { self.answers.len() - 1 } else { self.answers.position(&self.row(&self.columns)) };
        self.answers.get(at).1
    }

    /// Whether every answer so far has come from one INFER, which never repeats itself.
    #[inline(always)]
    fn cannot_repeat(&mut self) -> bool {
        let Some(link) = self.stages.first().and_then(|stage| stage.link.as_ref()) else { return false };
        *self.first_infer.get_or_insert(link.infer) == link.infer
    }

    /// The proof of the conclusion in `self.values`, and about how many bytes it and its new terms take.
    #[inline(always)]
    #[expect(unused_assignments, reason = "in the last turn of the unrolled loop")]
    fn prove(&mut self, last: Origin, shared: &mut Shared<'_>) -> (ProofId, usize) {
        if self.reason == Reason::Part && self.stages.len() == 1 && last.premise != ProofId::NONE {
            if self.quota.is_some() {
                return (last.premise, 0);
            } else if self.is_bridge && shared.residual.is_none() {
                return (self.prove_in_context(last.premise, &mut shared.workspace), 48);
            }
        }
        let workspace = &mut shared.workspace;
        let (mut origin, mut count) = (last, 0);
        if self.premises.len() < self.antecedents {
            self.premises.clear();
            self.premises.resize(self.antecedents, ProofId::NONE);
        }
        let (stages, premises) = (&self.stages[..], &mut self.premises[..]);
        unrolled!(done in stages.len() => {
            let (stage, at) = (&stages[stages.len() - 1 - done], origin.combination as usize);
            premises[stage.position] = origin.premise;
            count += usize::from(origin.premise != ProofId::NONE);
            // The first stage's combinations have no origin, so neither they nor the way to them need be read.
            if done + 1 < stages.len() {
                let combination = if done + 2 < stages.len() { stage.parents[at] } else { 0 };
                origin = Origin { combination, premise: stage.combinations.get(at).1 };
            }
        });
        if count < self.premises.len() {
            self.premises.retain(|&premise| premise != ProofId::NONE);
        }
        let (Workspace { terms, proofs, .. }, Pattern { sign, slots }) = (workspace, &self.consequent);
        let before = terms.bytes();
        let term = |at: usize| slots[at].instantiate(&self.values, terms);
        let premise = |at: usize| self.premises[at];
        let proof = proofs.add_with(self.reason, *sign, (slots.len(), term), (count, premise));
        (proof, 6 * (3 + slots.len() + count) + terms.bytes() - before)
    }

    #[cold]
    fn prove_in_context(&self, there: ProofId, workspace: &mut Workspace<'_>) -> ProofId {
        let terms = instantiate(&self.consequent.slots, &self.values, &mut workspace.terms);
        semnet_retrieve::prove_in_context(Literal { sign: self.consequent.sign, terms: &terms }, there, workspace)
    }

    /// Sends each answer that a SWITCH has not had through it, to its INFER.
    #[inline(always)]
    pub(super) fn report(&mut self, infers: &mut [Infer], shared: &mut Shared<'_>) -> Result<(), Stop> {
        for at in 0..self.switches.len() {
            while self.switches[at].sent < self.answers.len() {
                self.switches[at].sent += 1;
                self.switch(&self.switches[at], infers, shared)?;
            }
        }
        Ok(())
    }

    /// β, which says that Tτβ is derived, leaves the SWITCH as σ\β, which says the same of Q.
    #[inline(never)]
    fn switch(&self, switch: &Switch, infers: &mut [Infer], shared: &mut Shared<'_>) -> Result<(), Stop> {
        let ((answer, proof), infer) = (self.answers.get(switch.sent - 1), &mut infers[switch.infer]);
        let (terms, names) = (&mut shared.workspace.terms, &infer.formula.variables);
        shared.trace.step(move || {
            let to = names.iter().cloned().zip(instantiate(&switch.source, answer, terms)).collect();
            let from = self.substitution(&self.columns, answer);
            Step::Switched { chain: self.id, switch: switch.id, from, to, proof }
        })?;
        let terms = &mut shared.workspace.terms;
        let is_new = match &switch.source[..] {
            [from, to] => {
                let ends = [from.instantiate(answer, terms), to.instantiate(answer, terms)];
                infer.answers.collect_with(|column| ends[column], proof)
            }
            source => infer.answers.collect(&instantiate(source, answer, terms), proof),
        };
        if is_new {
            infer.announce(shared)?;
        } else if let Some(residual) = &mut shared.residual {
            let row = instantiate(&switch.source, answer, &mut shared.workspace.terms);
            residual.alike(infer.answers.first_proof(&row), proof);
        }
        shared.trace.step(move || Step::Collected { switch: switch.id, infer: infer.id, proof, is_new })
    }
}
