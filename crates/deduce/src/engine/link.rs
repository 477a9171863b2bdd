//! Finding the INFER for an antecedent: an extant one, through a FILTER if it is more general, or a new one, which
//! takes over from any that are narrower.

use semnet_network::{OrderedSet, Stop, Terms};
use semnet_syntax::{Span, Variable};

use super::Engine;
use super::index::Index;
use super::infer::{Boss, Formula};
use super::world::WorldId;
use crate::program::{family, placeholder};
use crate::template::{Match, instantiate};
use crate::unify::specialise;
use crate::{Edge, EdgeKind, Pattern, ProcessId, ProcessKind, Step, Template, Test, Var};

/// How a stage of a CHAIN talks to its INFER.
pub(super) struct Link {
    pub infer: usize,
    pub filter: Option<ProcessId>,
    /// The values of the INFER's given variables, over the CHAIN's.
    pub question: Vec<Template>,
    /// Reads an answer into the CHAIN's variables. It fails on just those that the FILTER keeps out.
    pub read: Box<[Match]>,
    /// Like `read`, and checks the answer against a combination.
    pub fit: Box<[Match]>,
    /// How many of the INFER's answers the stage has heard. A new boss starts at none, and so is brought up to date.
    pub heard: usize,
    pub by_shared: Index,
}

/// Below this depth a formula leaves a term open, so that a rule that nests terms cannot make INFERs without end.
const DEEPEST: usize = 4;

impl Formula {
    /// The formula for `pattern`, where the variables that are `bound` will have values.
    pub(super) fn new(pattern: &Pattern, bound: &[Var], names: &[Variable], terms: &Terms, for_matcher: bool) -> Self {
        let mut formula = Abstraction { bound, terms, stand_for: OrderedSet::default() };
        let is_path = |at: usize| at == 1 + pattern.context_slots() && pattern.bare().is_path();
        let slot = |(at, slot): (usize, &Template)| match slot {
            Template::Term(_) if is_path(at) => slot.clone(),
            _ => formula.of(slot, 0),
        };
        let pattern = Pattern { sign: pattern.sign, slots: pattern.slots.iter().enumerate().map(slot).collect() };
        let stand_for = formula.stand_for;
        let given = (0..stand_for.len()).filter(|&at| stand_for[at].all_variables(&|it| bound.contains(&it))).collect();
        let named = |template: &Template| names.get(template.as_variable()?).cloned();
        let taken: Vec<Variable> = stand_for.iter().filter_map(named).collect();
        let mut unused = (0..).map(|at| Variable::new(&placeholder(at))).filter(|name| !taken.contains(name));
        let variables = stand_for.iter().filter_map(|template| named(template).or_else(|| unused.next())).collect();
        Self { pattern, given, variables, for_matcher, is_open_ended: false }
    }

    /// What its variables are in `pattern`, if it derives all the instances that are needed of that.
    fn serves(&self, pattern: &Pattern, bound: &[Var], terms: &Terms) -> Option<Vec<Template>> {
        let values = specialise(&self.pattern, self.variables.len(), pattern, terms)?;
        let fits = |(at, value): (usize, &Template)| match value.all_variables(&|it| bound.contains(&it)) {
            true => !self.is_open_ended || self.given.contains(&at),
            false => !self.given.contains(&at),
        };
        values.iter().enumerate().all(fits).then_some(values)
    }

    pub(super) fn question(&self, values: &[Template]) -> Vec<Template> {
        self.given.iter().map(|&given| values[given].clone()).collect()
    }
}

/// Puts a variable in the place of each term that an INFER's formula does not spell out.
struct Abstraction<'a> {
    bound: &'a [Var],
    terms: &'a Terms,
    stand_for: OrderedSet<Template>,
}

impl Abstraction<'_> {
    fn of(&mut self, template: &Template, depth: usize) -> Template {
        match template {
            Template::Term(term) if self.terms.parts(*term).is_none() => template.clone(),
            Template::Compound(parts) if depth < DEEPEST && !template.all_variables(&|it| self.bound.contains(&it)) => {
                Template::Compound(parts.iter().map(|part| self.of(part, depth + 1)).collect())
            }
            _ => Template::Variable(self.stand_for.insert_full(template.clone()).0),
        }
    }
}

/// An INFER for some antecedent, and what its variables are there.
pub(super) struct Server {
    pub infer: usize,
    pub values: Vec<Template>,
    /// If it is new, the INFERs that it took over from.
    replaces: Option<Vec<ProcessId>>,
}

/// What a boss needs: the instances of `pattern` for some values of the `bound` variables.
pub(super) struct Need<'a> {
    pub pattern: &'a Pattern,
    pub bound: &'a [Var],
    pub names: &'a [Variable],
    pub for_matcher: bool,
    pub world: WorldId,
    pub made_for: (ProcessId, usize),
}

impl Engine<'_> {
    pub(super) fn server(&mut self, need: &Need<'_>) -> Result<Server, Stop> {
        let kin =
            self.infers_of.get(&(family(need.pattern), need.for_matcher, need.world)).cloned().unwrap_or_default();
        self.shared.trace.work(kin.len())?;
        let terms = &self.shared.workspace.terms;
        let serves =
            |&infer: &usize| Some((infer, self.infers[infer].formula.serves(need.pattern, need.bound, terms)?));
        if let Some((infer, values)) = kin.iter().find_map(serves) {
            return Ok(Server { infer, values, replaces: None });
        }
        let is_open_ended =
            |relation| !need.for_matcher && self.program.features.is_open_ended(need.pattern.sign, relation);
        let formula = Formula {
            is_open_ended: need.pattern.relation().is_some_and(is_open_ended),
            ..Formula::new(need.pattern, need.bound, need.names, terms, need.for_matcher)
        };
        let values = formula.serves(need.pattern, need.bound, terms).unwrap_or_default();
        let infer = self.make_infer(formula, need.world, need.made_for)?;
        let mut replaces = Vec::new();
        for old in kin {
            let (narrow, terms) = (&self.infers[old].formula, &self.shared.workspace.terms);
            if let Some(values) = self.infers[infer].formula.serves(&narrow.pattern, &narrow.given, terms) {
                self.take_over(infer, old, &values)?;
                replaces.push(self.infers[old].id);
            }
        }
        Ok(Server { infer, values, replaces: Some(replaces) })
    }

    /// Reports how a boss got its INFER.
    pub(super) fn announce(
        &mut self,
        server: Server,
        boss: ProcessId,
        filter: Option<ProcessId>,
        span: Option<Span>,
    ) -> Result<(), Stop> {
        let (infer, collected) = (self.infers[server.infer].id, self.infers[server.infer].answers.len());
        self.shared.trace.step(|| match server.replaces {
            Some(replaces) => Step::NewInfer { infer, boss, replaces, span },
            None => Step::NewBoss { infer, boss, filter, collected, span },
        })
    }

    /// Gives a stage its INFER.
    pub(super) fn connect(&mut self, chain: usize, stage: usize) -> Result<(), Stop> {
        let (boss, it) = (self.chains[chain].id, &self.chains[chain].stages[stage]);
        let (antecedent, bound) = (it.antecedent.clone(), it.carried[..it.shared].to_vec());
        let names = self.shared.graph[boss].variables.clone();
        let (made_for, world) = ((boss, it.position), self.chains[chain].world);
        self.chains[chain].stages[stage].consults = !self.chains[chain].is_known
            && antecedent.test != Test::Range
            && self.is_covered(&antecedent.pattern.goal());
        let server = self.server(&Need {
            pattern: &antecedent.pattern,
            bound: &bound,
            names: &names,
            for_matcher: false,
            world,
            made_for,
        })?;
        // A CHAIN is eliminated along with its INFER when it asks for something more general than that.
        let filter =
            (!self.shared.graph[boss].is_eliminated).then(|| self.link(chain, stage, server.infer, &server.values));
        self.announce(server, boss, filter.flatten(), Some(antecedent.span))
    }

    /// Makes the stage a boss of the INFER, and gives the FILTER if one is needed.
    fn link(&mut self, chain: usize, stage: usize, at: usize, values: &[Template]) -> Option<ProcessId> {
        let (boss, infer, graph) = (self.chains[chain].id, &mut self.infers[at], &mut self.shared.graph);
        let it = &mut self.chains[chain].stages[stage];
        let (read, names) = (Match::compile(values, &mut OrderedSet::default()), &infer.formula.variables);
        // A compound that the INFER is given comes back as it was sent, so it needs no FILTER.
        let is_narrowed = |at: usize| match read[at] {
            Match::Bind(_) => false,
            Match::Parts(_) => !infer.formula.given.contains(&at),
            Match::Is(_) | Match::Same(_) => true,
        };
        let is_repeated = |at: usize| values.iter().filter(|&other| *other == values[at]).count() > 1;
        let kept = (0..values.len()).filter(|&at| is_narrowed(at) || is_repeated(at));
        let keeps: Vec<_> = kept.map(|at| (names[at].clone(), values[at].clone())).collect();
        let filter = (!keeps.is_empty()).then(|| {
            let filter =
                graph.add(ProcessKind::Filter { keeps }, graph[boss].variables.clone(), Some((boss, it.position)));
            graph.join(infer.id, filter, EdgeKind::Relay);
            filter
        });
        graph.join(filter.unwrap_or(infer.id), boss, EdgeKind::Antecedent(it.position));

        let fit = Match::compile(values, &mut it.carried.iter().copied().collect());
        let question = infer.formula.question(values);
        let link = Link { infer: at, filter, question, read, fit, heard: 0, by_shared: Index::default() };
        it.link.replace(link).and_then(|old| old.filter).into_iter().for_each(|old| graph.eliminate(old));
        infer.bosses.push(Boss { chain, stage, task: it.task });
        self.shared.agenda.wake(it.task);
        filter
    }

    /// The general INFER takes the old one's answers, questions and bosses, and the old one is eliminated.
    /// `values` are what the general one's variables are in the old formula.
    fn take_over(&mut self, general: usize, old: usize, values: &[Template]) -> Result<(), Stop> {
        let question = self.infers[general].formula.question(values);
        for at in 0..self.infers[old].questions.len() {
            let asked = instantiate(&question, &self.infers[old].values_for(at), &mut self.shared.workspace.terms);
            self.infers[general].ask(&asked, &mut self.shared)?;
        }
        for at in 0..self.infers[old].answers.len() {
            let (answer, proof) = self.infers[old].answers.get(at);
            let row = instantiate(values, answer, &mut self.shared.workspace.terms);
            self.infers[general].collect(&row, proof, &mut self.shared)?;
        }
        self.eliminate(old, general);
        for Boss { chain, stage, .. } in std::mem::take(&mut self.infers[old].bosses) {
            let (it, terms) = (&self.chains[chain].stages[stage], &self.shared.workspace.terms);
            if let Some(values) = self.infers[general].formula.serves(&it.antecedent.pattern, &it.carried, terms) {
                self.link(chain, stage, general, &values);
            }
        }
        Ok(())
    }

    /// Eliminates an INFER, its SWITCHes, and each CHAIN that is left without a boss.
    fn eliminate(&mut self, old: usize, successor: usize) {
        self.infers[old].successor = Some(successor);
        if self.watched.contains_key(&old) {
            self.watch(successor);
        }
        let (graph, infer) = (&mut self.shared.graph, &self.infers[old]);
        let (id, heir) = (infer.id, self.infers[successor].id);
        graph.eliminate(id);
        graph.processes[id.0].successor = Some(heir);
        // The heir takes over the readers of its lemmas, and what its consultations have read.
        let is_inherited = |edge: &&Edge| edge.kind == EdgeKind::Lemmas && (edge.from == id || edge.boss == id);
        for edge in graph.edges.iter().filter(is_inherited).copied().collect::<Vec<_>>() {
            graph.join(graph.current(edge.from), graph.current(edge.boss), EdgeKind::Lemmas);
        }
        let key = (family(&infer.formula.pattern), infer.formula.for_matcher, infer.world);
        self.infers_of.entry(key).or_default().retain(|&it| it != old);

        for at in infer.rules.iter().flat_map(|rule| &rule.chains).copied().collect::<Vec<_>>() {
            let chain = &mut self.chains[at];
            chain.switches.extract_if(.., |switch| switch.infer == old).for_each(|switch| graph.eliminate(switch.id));
            if chain.switches.is_empty() {
                graph.eliminate(chain.id);
                for link in chain.stages.iter().filter_map(|stage| stage.link.as_ref()) {
                    link.filter.into_iter().for_each(|filter| graph.eliminate(filter));
                    self.infers[link.infer].bosses.retain(|boss| boss.chain != at);
                }
            }
        }
    }
}
