//! INFER: derives the instances of a formula, from the matcher and from a CHAIN for each rule that fits.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_network::{Goal, OrderedSet, ProofId, Stop, Term, Terms};
use semnet_syntax::Variable;
use smallvec::SmallVec;

use super::agenda::{Task, Work};
use super::chain::{Chain, Switch};
use super::table::Table;
use super::world::WorldId;
use super::{Engine, Shared};
use crate::program::{CONTEXT, family};
use crate::template::{Match, variables_of};
use crate::unify::{Unifier, factored};
use crate::{ClauseId, EdgeKind, Pattern, ProcessId, ProcessKind, Step, Substitution, Template, Var};

/// What an INFER derives: instances of `pattern`, for the values of `given` that it is asked about.
#[derive(Clone, Debug)]
pub(super) struct Formula {
    pub pattern: Pattern,
    pub given: Vec<Var>,
    pub variables: Rc<[Variable]>,
    pub for_matcher: bool,
    /// Whether it has instances that the matcher finds only when it is given their terms.
    pub is_open_ended: bool,
}

/// A stage of a CHAIN that hears an INFER's answers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Boss {
    pub chain: usize,
    pub stage: usize,
    pub task: Task,
}

/// A rule whose consequent unifies with an INFER's formula.
pub(super) struct Rule {
    clause: ClauseId,
    unifier: Unifier,
    /// Turns a question into values for the CHAIN's variables, if the question fits the consequent.
    question: Box<[Match]>,
    /// Made when a question first fits. A bridge has one for each context.
    pub chains: SmallVec<[usize; 1]>,
}

pub(super) struct Infer {
    pub id: ProcessId,
    pub world: WorldId,
    /// The more general INFER that took over from it.
    pub successor: Option<usize>,
    pub formula: Formula,
    /// The values of the given variables that it has been asked about.
    pub questions: Table,
    /// How many questions it has passed to the matcher and its rules.
    taken: usize,
    pub answers: Table,
    pub bosses: Vec<Boss>,
    pub rules: Vec<Rule>,
    /// The rules that fit only one value of a given variable, under that variable's position and value.
    rules_by_value: FxHashMap<(usize, Term), Vec<usize>>,
    other_rules: Vec<usize>,
    task: Task,
}

impl Infer {
    /// Says whether the question is new.
    pub(super) fn ask(&mut self, question: &[Term], shared: &mut Shared<'_>) -> Result<bool, Stop> {
        let is_new = self.questions.collect(question, ProofId::NONE);
        if is_new {
            shared.agenda.wake(self.task);
            shared.trace.hold(self.questions.row_bytes())?;
        }
        Ok(is_new)
    }

    /// Stores an answer for all its bosses, unless it has it already.
    pub(super) fn collect(&mut self, row: &[Term], proof: ProofId, shared: &mut Shared<'_>) -> Result<bool, Stop> {
        let is_new = self.answers.collect(row, proof);
        if is_new {
            self.announce(shared)?;
        } else if let Some(residual) = &mut shared.residual {
            residual.alike(self.answers.first_proof(row), proof);
        }
        Ok(is_new)
    }

    /// Tells its bosses that it has a new answer.
    #[inline(always)]
    pub(super) fn announce(&self, shared: &mut Shared<'_>) -> Result<(), Stop> {
        for boss in &self.bosses {
            shared.agenda.wake(boss.task);
        }
        shared.trace.hold(self.answers.row_bytes())
    }

    pub(super) fn given(&self, question: &[Term]) -> Substitution {
        self.formula.given.iter().map(|&it| self.formula.variables[it].clone()).zip(question.iter().copied()).collect()
    }

    /// A value for each variable, of which only the given ones mean anything.
    pub(super) fn values_for(&self, question: usize) -> Vec<Term> {
        let mut values = vec![Term::TYPE; self.formula.variables.len()];
        self.formula
            .given
            .iter()
            .zip(self.questions.row(question))
            .for_each(|(&variable, &term)| values[variable] = term);
        values
    }

    pub(super) fn goal(&self, question: usize, terms: &mut Terms) -> Goal {
        let (Formula { pattern, given, .. }, values) = (&self.formula, self.values_for(question));
        let slot =
            |slot: &Template| slot.all_variables(&|it| given.contains(&it)).then(|| slot.instantiate(&values, terms));
        Goal::new(pattern.sign, pattern.slots.iter().map(slot))
    }

    fn rules_for(&self, question: &[Term]) -> Vec<usize> {
        let by_value = question.iter().enumerate().filter_map(|(at, &value)| self.rules_by_value.get(&(at, value)));
        by_value.flatten().chain(&self.other_rules).copied().collect()
    }

    fn add_rule(&mut self, clause: ClauseId, unifier: Unifier) {
        let asked = || self.formula.given.iter().map(|&variable| &unifier.source[variable]);
        match asked().enumerate().find_map(|(at, term)| Some((at, term.as_term()?))) {
            Some(key) => self.rules_by_value.entry(key).or_default().push(self.rules.len()),
            None => self.other_rules.push(self.rules.len()),
        }
        let question = Match::compile(asked(), &mut OrderedSet::default());
        self.rules.push(Rule { clause, unifier, question, chains: SmallVec::new() });
    }
}

/// About what a process costs before it holds any answers.
const PROCESS_BYTES: usize = 1024;

impl Engine<'_> {
    /// The INFER that now does this one's work.
    pub(super) fn current(&self, infer: usize) -> usize {
        std::iter::successors(Some(infer), |&it| self.infers[it].successor).last().unwrap_or(infer)
    }

    /// Remembers the context of a process that works in another than the query's.
    fn place(&mut self, process: ProcessId, world: WorldId) {
        let context = self.context_of(world).filter(|_| world != super::world::HOME);
        self.outcome.contexts.extend(context.map(|context| (process, context)));
    }

    pub(super) fn make_infer(
        &mut self,
        formula: Formula,
        world: WorldId,
        made_for: (ProcessId, usize),
    ) -> Result<usize, Stop> {
        let (at, width) = (self.infers.len(), formula.variables.len());
        let Formula { pattern, given, variables, for_matcher, .. } = formula.clone();
        let kind = ProcessKind::Infer { formula: pattern, given, for_matcher };
        let id = self.shared.graph.add(kind, variables, Some(made_for));
        self.place(id, world);
        let mut infer = Infer {
            id,
            world,
            successor: None,
            questions: Table::new(formula.given.len()),
            taken: 0,
            answers: Table::new(width),
            bosses: Vec::new(),
            rules: Vec::new(),
            rules_by_value: FxHashMap::default(),
            other_rules: Vec::new(),
            task: self.shared.agenda.register(id, Work::Infer(at)),
            formula,
        };
        let clauses = self.program.concluding(family(&infer.formula.pattern));
        self.shared.trace.work(clauses.len())?;
        for id in clauses {
            let (clause, pattern) = (self.program.clause(id), &infer.formula.pattern);
            let clashes = |(a, b): (&Template, &Template)| a.as_term().zip(b.as_term()).is_some_and(|(a, b)| a != b);
            if pattern.slots.iter().zip(&clause.consequent.slots).any(clashes) {
                continue;
            }
            let consequent = (&clause.consequent, clause.variables.len());
            if let Some(unifier) = factored((pattern, width), consequent, &self.shared.workspace.terms)? {
                infer.add_rule(id, unifier);
            }
        }
        self.shared.trace.hold(PROCESS_BYTES * (1 + infer.rules.len() / 4))?;
        self.infers_of.entry((family(&infer.formula.pattern), for_matcher, world)).or_default().push(at);
        self.infers.push(infer);
        Ok(at)
    }

    /// Passes an INFER's new questions to the matcher, and to every rule that they fit.
    pub(super) fn take_questions(&mut self, at: usize) -> Result<(), Stop> {
        for question in self.infers[at].taken..self.infers[at].questions.len() {
            self.infers[at].taken += 1;
            if !self.infers[at].formula.for_matcher {
                self.match_question(at, question, &OrderedSet::default())?;
            }
            let asked = crate::template::Row::from(self.infers[at].questions.row(question));
            for rule in self.infers[at].rules_for(&asked) {
                self.use_rule(at, rule, &asked)?;
            }
        }
        Ok(())
    }

    fn use_rule(&mut self, infer: usize, rule: usize, question: &[Term]) -> Result<(), Stop> {
        let Rule { clause, unifier, question: fit, .. } = &self.infers[infer].rules[rule];
        let mut values = crate::template::Row::from_elem(Term::TYPE, unifier.target.len() + unifier.borrowed.len());
        if !Match::all(fit, question, &mut values, &self.shared.workspace.terms) {
            return self.shared.trace.work(1);
        }
        let mut world = self.infers[infer].world;
        if self.program.clause(*clause).is_bridge() {
            let context = unifier.target[CONTEXT].instantiate(&values, &mut self.shared.workspace.terms);
            let known = self.worlds.len();
            world = self.world_of(Some(context));
            self.shared
                .trace
                .hold((self.worlds.len() - known) * PROCESS_BYTES * (4 + self.program.clauses().count() / 4))?;
        }
        let chain = self.infers[infer].rules[rule].chains.iter().rfind(|&&it| self.chains[it].world == world);
        let at = chain.copied().map_or_else(|| self.join_chain(infer, rule, world), Ok)?;
        let chain = &mut self.chains[at];
        chain.values.copy_from_slice(&values);
        chain.begin(&mut self.shared)?;
        chain.report(&mut self.infers, &mut self.shared)
    }

    /// Makes a SWITCH between an INFER and the CHAIN for one of its rules, and the CHAIN too unless there is one.
    fn join_chain(&mut self, at: usize, rule: usize, world: WorldId) -> Result<usize, Stop> {
        let Infer { id: infer, formula, rules, .. } = &mut self.infers[at];
        let (infer, Rule { clause: id, unifier, chains: slot, .. }) = (*infer, &mut rules[rule]);
        let clause = self.program.clause(*id);
        let mut given = Vec::from_iter(variables_of(formula.given.iter().map(|&variable| &unifier.source[variable])));
        given.sort_unstable();
        let borrowed =
            unifier.borrowed.iter().map(|&variable| Variable::new(&format!("{}′", formula.variables[variable])));
        let variables: Rc<[Variable]> = clause.variables.iter().cloned().chain(borrowed).collect();

        let source = formula.variables.iter().cloned().zip(unifier.source.iter().cloned()).collect();
        let switch = self.shared.graph.add(ProcessKind::Switch { source }, variables.clone(), Some((infer, id.0)));
        let key = (*id, unifier.target.clone(), given, world);
        let extant =
            self.chains_of.get(&key).copied().filter(|&it| !self.shared.graph[self.chains[it].id].is_eliminated);
        let position = extant.unwrap_or(self.chains.len());
        if extant.is_none() {
            let apply = |pattern: &Pattern| pattern.substitute(|variable| unifier.target[variable].clone());
            let target =
                clause.consequent.variables().into_iter().map(|it| (variables[it].clone(), unifier.target[it].clone()));
            let antecedents = clause.antecedents.iter().map(|antecedent| apply(&antecedent.pattern)).collect();
            let kind = ProcessKind::Chain {
                clause: *id,
                target: target.collect(),
                antecedents,
                consequent: apply(&clause.consequent),
            };
            let process = self.shared.graph.add(kind, variables, Some((switch, 0)));
            self.chains.push(Chain::new(
                (position, process, world),
                clause,
                &unifier.target,
                &key.2,
                self.program,
                &mut self.shared,
            ));
            self.chains_of.insert(key, position);
        }
        slot.push(position);
        let chain = &mut self.chains[position];
        chain.switches.push(Switch::new(switch, at, &unifier.source, &chain.columns));
        self.shared.graph.join(chain.id, switch, EdgeKind::Relay);
        self.shared.graph.join(switch, infer, EdgeKind::Relay);
        self.shared.trace.hold(PROCESS_BYTES * (1 + clause.antecedents.len()))?;
        let chain = chain.id;
        self.place(chain, world);
        self.shared.trace.step(|| Step::NewSwitch { infer, switch, chain, is_new_chain: extant.is_none() })?;
        Ok(position)
    }
}
