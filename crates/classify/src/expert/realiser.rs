//! Realisation: the instances of a goal that the facts of a world and the terminology entail.

use rustc_hash::FxHashMap;
use semnet_network::{
    Bound, Found, Goal, Literal, OrderedMap, OrderedSet, ProofId, Reached, Reason, Sign, Stop, Term, World,
};
use semnet_syntax::Name;
use smallvec::SmallVec;

use super::abox::{COMMON, Source};
use super::completion::Constants;
use super::proofs::{self, Citations, REALISATION};
use super::reading::describe;
use super::scope::{Bench, Completion, Scope, State};
use super::vocabulary::{Extent, View, relation_of};
use super::{Assertion, Finding, Others, Reasoner, sentence, witnesses};
use crate::classifier::{Classifier, Run};
use crate::description::{Constant, Description, Relation, Role};
use crate::graph::{NodeId, Nodes};

pub(super) struct Realiser {
    reasoner: Reasoner,
    citations: Citations,
    scopes: OrderedMap<Extent, Scope>,
}

/// What is asked of the graphs.
struct Question {
    /// `None` for every type.
    description: Option<Description>,
    sign: Sign,
    slots: SmallVec<[Option<Constant>; 2]>,
}

/// The answers to a question, each with its premises.
#[derive(Default)]
struct Answers {
    proved: OrderedMap<Assertion, Vec<ProofId>>,
    reached: Reached,
}

impl Realiser {
    pub fn new<S>(reasoner: Reasoner, others: &Others, world: &World<'_, '_, S>) -> Self {
        Self { reasoner, citations: Citations::new(others, world.workspace), scopes: OrderedMap::default() }
    }

    pub fn find<S>(
        &mut self,
        goal: &Goal,
        view: View<'_>,
        world: &mut World<'_, '_, S>,
        found: &mut Found,
    ) -> Result<Reached, Stop> {
        let (network, wants) = (world.workspace.base.network, world.workspace.base.wants());
        let Self { reasoner, citations, scopes } = self;
        reasoner.with_dependent_mut(|_, classifier| {
            let mut reached = Reached::default();
            let (question, places) = Question::of(goal, classifier, &world.workspace.terms);
            for extent in extents(goal, &question, view, &world.workspace.terms) {
                let new = || Scope::new(&extent, view, classifier, network);
                let scope = if let Some(at) = scopes.get_index_of(&extent) {
                    &mut scopes[at]
                } else {
                    let scope = new();
                    scopes.entry(extent).or_insert(scope)
                };
                for individual in question.slots.iter().flatten() {
                    witnesses::admit(individual, &mut scope.abox, &world.workspace.terms);
                    if scope.closed.iter().any(|it| it.0.arity == 2) {
                        scope.abox.join(std::slice::from_ref(individual));
                    }
                }
                reached |= scope.read(&mut classifier.descriptions, world)?;
                if world.workspace.base.wants() > wants {
                    continue;
                }
                let mut bench = Bench { classifier, workspace: world.workspace, citations };
                if *goal == Goal::contradictions() {
                    reached |= scope.contradictions(&mut bench, found)?;
                    continue;
                }
                let answers = scope.answer(&question, &mut bench)?;
                reached |= answers.reached;
                world.trace.hold(answers.proved.values().map(|it| 32 + 4 * it.len()).sum())?;
                for (assertion, premises) in &answers.proved {
                    deliver(goal, &places, assertion, premises, classifier, world, found);
                }
            }
            // Facts that contradict the declarations say nothing more of who is who.
            let is_news = |it: &Bound| {
                *it != Bound::Contradiction || (goal.sign, goal.relation()) != (Sign::Positive, Some(Term::EQUAL))
            };
            Ok(reached.iter().filter(is_news).collect())
        })
    }
}

/// The extents that bear on a goal.
fn extents(goal: &Goal, question: &Question, view: View<'_>, terms: &semnet_network::Terms) -> OrderedSet<Extent> {
    let (relation, mut extent) = (relation_of(&goal.slots), view.extent(None));
    if let Some((sentence, _)) = goal.as_sentence() {
        let relations: OrderedSet<_> = sentence::literals(sentence, terms).iter().filter_map(|it| it.1).collect();
        let known: OrderedSet<_> =
            relations.iter().filter(|&&it| view.knows(it)).map(|&it| view.extent(Some(it))).collect();
        if known.len() == 1 && relations.iter().all(|it| it.name != Name::EQUAL) {
            extent = known[0].clone();
        }
        extent.others = relations.into_iter().filter(|&it| !view.knows(it) && !it.name.is_comparison()).collect();
        extent.is_joined |= question.slots.len() != 1 || sentence::has_locals(sentence, terms);
    } else if goal.sign == Sign::Auxiliary {
    } else if let Some(relation) = relation {
        if relation.name != Name::EQUAL {
            extent = view.extent(Some(relation));
        }
        extent.is_joined |= goal.sign == Sign::Negative && relation.arity != 1;
    } else if !view.is_open {
        let types = view.relations(&extent).filter(|it| it.arity == 1 && view.covers_literal(goal.sign, Some(*it)));
        return types.map(|it| view.extent(Some(it))).collect();
    }
    OrderedSet::from_iter([extent])
}

impl Question {
    /// The question, and for a sentence the places of its arguments.
    fn of(
        goal: &Goal,
        classifier: &mut Classifier<'_>,
        terms: &semnet_network::Terms,
    ) -> (Self, Vec<Result<usize, Term>>) {
        let constant = |slot: Option<Term>| slot.map(|it| Constant::of(it, terms));
        if let Some((sentence, arguments)) = goal.as_sentence() {
            let sentence::Translation { description, places } =
                sentence::translate(sentence, &mut classifier.descriptions, terms);
            let slots = places.iter().map(|it| constant(it.map_or_else(Some, |at| arguments[at]))).collect();
            return (Self { description: Some(description), sign: Sign::Auxiliary, slots }, places);
        }
        let relation = relation_of(&goal.slots).filter(|_| goal.sign != Sign::Auxiliary);
        let description = relation.map(|it| describe(goal.sign, it, &mut classifier.descriptions));
        let slots = goal.slots[1..=relation.map_or(1, |it| it.arity)].iter().copied().map(constant).collect();
        (Self { description, sign: goal.sign, slots }, Vec::new())
    }

    fn admits(&self, assertion: &Assertion) -> bool {
        self.description.is_none_or(|it| it == assertion.description)
            && self.slots.len() == assertion.arguments.len()
            && self.slots.iter().zip(&assertion.arguments).all(|(slot, it)| slot.as_ref().is_none_or(|slot| slot == it))
    }

    fn is_open(&self) -> bool {
        self.slots.contains(&None)
    }
}

fn deliver<S>(
    goal: &Goal,
    places: &[Result<usize, Term>],
    Assertion { description, arguments }: &Assertion,
    premises: &[ProofId],
    classifier: &Classifier<'_>,
    world: &mut World<'_, '_, S>,
    found: &mut Found,
) {
    let (terms, proofs) = (&mut world.workspace.terms, &mut world.workspace.proofs);
    let arguments: Vec<Term> = arguments.iter().map(|it| it.to_term(terms)).collect();
    if let Some((sentence, given)) = goal.as_sentence() {
        let value = |at: usize| given[at].or_else(|| Some(arguments[places.iter().position(|it| *it == Ok(at))?]));
        let Some(values) = (0..given.len()).map(value).collect::<Option<Vec<Term>>>() else { return };
        let whole = sentence::instantiate(sentence, &values, terms);
        let conclusion = match terms.parts(whole).unwrap_or_default() {
            &[not, atom] if not == Name::NOT.into() => {
                Literal { sign: Sign::Negative, terms: terms.parts(atom).unwrap_or_default() }
            }
            terms => Literal::positive(terms),
        };
        let proof = proofs.add(Reason::BuiltIn(&REALISATION), conclusion, premises);
        return found.push(&[&[Name::OR.into(), sentence], &values[..]].concat(), proof);
    }
    let name = classifier.descriptions.as_named(description.unsigned()).map_or(Term::EQUAL, |it| it.name.into());
    let is_type = arguments.len() == 1 && world.workspace.base.network.is_type(name);
    let fact = if is_type { vec![Term::TYPE, arguments[0], name] } else { [&[name], &arguments[..]].concat() };
    let proof = proofs.add(Reason::BuiltIn(&REALISATION), Literal { sign: goal.sign, terms: &fact }, premises);
    match goal.slots.len() {
        2 => found.push(&[name, arguments[0]], proof),
        _ if goal.relation() == Some(Term::TYPE) => found.push(&[Term::TYPE, arguments[0], name], proof),
        _ => found.push(&fact, proof),
    }
}

impl Scope {
    fn contradictions(&mut self, bench: &mut Bench<'_, '_, '_>, found: &mut Found) -> Result<Reached, Stop> {
        let mut reached = Reached::default();
        for cluster in self.abox.occupied() {
            let mut denials = Vec::new();
            let own = self.visit(cluster, bench, |_, completion, bench| {
                if completion.state == State::Complete {
                    reached |= bench.classifier.complete()?;
                }
                Ok(())
            })?;
            self.denials_of(cluster, &mut denials);
            reached |= own.iter().filter(|&it| it != Bound::Contradiction || denials.is_empty()).collect();
            for (at, denial) in denials {
                let Some((fact, Source::Fact(proof))) = self.abox.assertions.get_index(at) else { continue };
                let sides = if fact.description.is_negated() { [denial, *proof] } else { [*proof, denial] };
                let subject = fact.arguments.first().map_or(Term::TYPE, |it| it.to_term(&mut bench.workspace.terms));
                found.push(&[Name::NOT.into(), subject], proofs::together(&sides, bench.workspace));
            }
        }
        Ok(reached)
    }

    fn answer(&mut self, question: &Question, bench: &mut Bench<'_, '_, '_>) -> Result<Answers, Stop> {
        let known: Constants = question.slots.iter().flatten().cloned().collect();
        let mut clusters = vec![self.abox.cluster_of(&known)];
        if known.is_empty() {
            clusters.extend(self.abox.occupied().into_iter().filter(|&it| it != COMMON));
        }
        let mut answers = Answers::default();
        for cluster in clusters {
            let mut missed = Reached::default();
            let reached = self.visit(cluster, bench, |scope, completion, bench| {
                let mut search = Search { question, cluster, scope, completion, bench, answers: &mut answers };
                let before = std::mem::take(&mut search.answers.reached);
                let ending = search.run();
                missed = std::mem::replace(&mut answers.reached, before);
                ending
            })?;
            answers.reached |= reached;
            answers.reached |= missed;
            let mut denials = Vec::new();
            self.denials_of(cluster, &mut denials);
            for (at, denial) in denials {
                let fact = &self.abox.assertions.keys()[at];
                let assertion = Assertion { description: !fact.description, ..fact.clone() };
                if question.admits(&assertion)
                    && assertion.description.is_negated() == (question.sign == Sign::Negative)
                {
                    let premises = bench.workspace.proofs.node(denial, bench.workspace.base.network).premises;
                    answers.proved.entry(assertion).or_insert(premises);
                }
            }
        }
        Ok(answers)
    }
}

/// One question, put to the graph of one cluster.
struct Search<'s, 'b, 'c, 'n> {
    question: &'s Question,
    cluster: usize,
    scope: &'s mut Scope,
    completion: &'s mut Completion,
    bench: &'s mut Bench<'b, 'c, 'n>,
    answers: &'s mut Answers,
}

impl Search<'_, '_, '_, '_> {
    fn run(&mut self) -> Run {
        let (question, table) = (self.question, &self.bench.classifier.descriptions);
        let is_arc = |it| matches!(table.as_relation(it), Some(Relation::Named(_) | Relation::Equal));
        match (question.description, &question.slots[..]) {
            (Some(description), slots) if !question.is_open() => {
                self.test(description, slots.iter().flatten().cloned().collect()).map(drop)
            }
            (_, [_]) => self.members(),
            (Some(description), _) if is_arc(description) && question.sign == Sign::Positive => self.arcs(description),
            (Some(description), _) => self.tuples(description),
            (None, _) => Ok(()),
        }
    }

    /// Completes the graph, unless it cannot be. Says whether it is a model.
    fn complete(&mut self) -> Run<bool> {
        if self.completion.state == State::Complete {
            self.answers.reached |= self.bench.classifier.complete()?;
        }
        Ok(self.completion.state == State::Complete)
    }

    /// Says whether the assertion is entailed, and if it is, makes it an answer.
    fn test(&mut self, description: Description, arguments: Constants) -> Run<bool> {
        let (assertion, classifier) = (Assertion { description, arguments }, &mut *self.bench.classifier);
        if self.answers.proved.contains_key(&assertion) {
            return Ok(true);
        }
        let finding = match self.completion.state {
            State::Complete => classifier.entails(description, &assertion.arguments)?,
            _ => classifier
                .certain(description, &assertion.arguments)
                .map_or(Finding::Unproved(Reached::default()), Finding::Proved),
        };
        match finding {
            Finding::Proved(edge)
                if self.completion.is_fact(edge, &self.scope.abox) && self.question.sign != Sign::Auxiliary => {}
            Finding::Proved(edge) => {
                let premises = self.scope.premises(edge, self.completion, self.bench);
                self.answers.proved.insert(assertion, premises);
            }
            Finding::Unproved(gaps) => {
                self.answers.reached |= gaps;
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn anonymous(&self) -> Vec<NodeId> {
        let classifier = &*self.bench.classifier;
        classifier.graph.individuals().filter(|&it| classifier.is_anonymous(it)).collect()
    }

    /// The descriptions that are asked about, and may hold of each of these nodes.
    fn possible(&self, nodes: &[NodeId]) -> Vec<Vec<Description>> {
        let classifier = &*self.bench.classifier;
        let denials: Vec<Description> = match (self.question.description, self.question.sign) {
            (None, Sign::Negative) => {
                let types = classifier.terminology.relations().filter(|&it| it.arity == 1 && self.scope.contains(it));
                types.filter_map(|it| Some(!classifier.terminology.description(it)?)).collect()
            }
            (description, _) => description.into_iter().collect(),
        };
        let is_model = self.completion.state == State::Complete;
        let mut model = classifier.model();
        let mut of = |&node: &NodeId| {
            if self.question.description.is_some() || self.question.sign == Sign::Negative {
                return denials.iter().copied().filter(|&it| !is_model || !model.rules_out(it, &[node])).collect();
            }
            let labels = classifier.graph[node].labels.iter().map(|&it| classifier.graph[it].description);
            let is_own =
                |&it: &Description| classifier.descriptions.as_named(it).is_some_and(|it| self.scope.contains(it));
            labels.chain(if is_model { model.suggested(&[node]) } else { Vec::new() }).filter(is_own).collect()
        };
        nodes.iter().map(&mut of).collect()
    }

    /// Names the fillers of the individuals that are less than `depth` from a name. Says whether there were any, so
    /// that the graph is out of date.
    fn name_fillers(&mut self, depth: usize) -> Run<bool> {
        if self.completion.named_to >= depth || self.completion.state != State::Complete {
            return Ok(false);
        }
        let (classifier, terms) = (&*self.bench.classifier, &self.bench.workspace.terms);
        let (mut new, mut seen) = (Vec::new(), OrderedSet::default());
        for owner in self.scope.abox.members(self.cluster) {
            let node = classifier.living(owner).filter(|&it| witnesses::depth(owner, terms) < depth && seen.insert(it));
            for (existential, role) in node.into_iter().flat_map(|it| classifier.unnamed_fillers(it)) {
                if !self.is_closed(role) {
                    new.push((existential, owner.clone()));
                }
            }
        }
        let size = self.scope.abox.clusters[self.cluster].size();
        for (existential, owner) in new {
            let witness = witnesses::for_existential(existential, &owner, &mut self.bench.workspace.terms);
            self.scope.define(witness, self.completion, self.bench)?;
        }
        let has_new = self.scope.abox.clusters[self.cluster].size() > size;
        if !has_new {
            self.completion.named_to = depth;
        }
        Ok(has_new)
    }

    /// The individuals that an open slot lists. Those with no facts here come last, and only in the common cluster.
    fn listed(&mut self) -> (Vec<Constant>, Vec<Constant>) {
        let (abox, terms) = (&self.scope.abox, &self.bench.workspace.terms);
        let blanks =
            self.scope.everyone.iter().filter(|it| self.cluster == COMMON && !abox.individuals.contains_key(*it));
        let blanks = blanks.filter(|it| witnesses::owner(it, terms).is_none());
        (abox.members(self.cluster).cloned().collect(), blanks.cloned().collect())
    }

    /// Whether an open question lists the individual. If not, it may be an answer that is left out.
    fn is_near(&self, individual: &Constant) -> bool {
        witnesses::depth(individual, &self.bench.workspace.terms) <= 1
    }

    /// A question with one argument.
    fn members(&mut self) -> Run {
        let (members, blanks) = match &self.question.slots[0] {
            Some(individual) if self.scope.abox.individuals.contains_key(individual) => {
                (vec![individual.clone()], Vec::new())
            }
            Some(individual) => (Vec::new(), vec![individual.clone()]),
            None => self.listed(),
        };
        if self.complete()?
            && self.question.is_open()
            && self.possible(&self.anonymous()).iter().any(|it| !it.is_empty())
        {
            if self.name_fillers(1)? {
                return Ok(());
            }
            self.answers.reached.insert(Bound::UnnamedFillers);
        }
        self.complete()?;
        let (members, nodes): (Vec<_>, Vec<_>) =
            members.into_iter().filter_map(|it| self.bench.classifier.living(&it).map(|node| (it, node))).unzip();
        for (member, descriptions) in members.into_iter().zip(self.possible(&nodes)) {
            if self.question.is_open() && !self.is_near(&member) && !descriptions.is_empty() {
                self.answers.reached.insert(Bound::UnnamedFillers);
                continue;
            }
            for description in descriptions {
                self.test(description, Constants::from_iter([member.clone()]))?;
            }
        }
        self.blanks(blanks)
    }

    /// Individuals without facts are all alike, so what fails of one need not be tried of the next.
    fn blanks(&mut self, blanks: Vec<Constant>) -> Run {
        let mut possible = FxHashMap::<_, Vec<Description>>::default();
        for blank in blanks.into_iter().filter(|_| self.completion.state == State::Complete).collect::<Vec<_>>() {
            let terminology = self.bench.classifier.terminology;
            let is_special = blank.is_value() && terminology.compares_values;
            let kind = (std::mem::discriminant(&blank), is_special.then(|| blank.clone()));
            let descriptions = match possible.remove(&kind) {
                Some(known) => known,
                None => {
                    let node = self.bench.classifier.place(&blank)?;
                    self.possible(&[node]).concat()
                }
            };
            let mut held = Vec::new();
            for description in descriptions {
                if self.test(description, Constants::from_iter([blank.clone()]))? {
                    held.push(description);
                }
            }
            possible.insert(kind, held);
        }
        Ok(())
    }

    fn is_closed(&self, role: Role) -> bool {
        let relation = self.bench.classifier.terminology.descriptions.as_named(role.relation);
        self.scope.closed.iter().any(|it| Some(it.0) == relation)
    }

    /// A positive question about a relation, or about equality. What is entailed is in every model, so in this one.
    fn arcs(&mut self, description: Description) -> Run {
        let question = self.question;
        let known = question.slots.iter().enumerate().find_map(|(at, it)| Some((at, it.as_ref()?)));
        if let Some((_, individual)) = known.filter(|_| self.completion.state == State::Complete) {
            self.bench.classifier.place(individual)?;
        }
        self.complete()?;
        let classifier = &*self.bench.classifier;
        let is_equality = classifier.descriptions.as_named(description).is_none();
        let start = known.and_then(|it| classifier.living(it.1));
        let mut names = OrderedMap::<NodeId, Vec<&Constant>>::default();
        let tuples: Vec<Nodes> = match start {
            _ if is_equality => Vec::new(),
            None if known.is_some() => Vec::new(),
            _ => {
                let edges = start.map_or(classifier.graph.labelled(description), |it| &classifier.graph[it].links);
                let edges =
                    edges.iter().filter(|&&it| classifier.graph.is_current(it)).map(|&it| &classifier.graph[it]);
                let fits = |nodes: &Nodes| known.is_none_or(|it| Some(nodes[it.0]) == start);
                edges.filter(|it| it.description == description && fits(&it.nodes)).map(|it| it.nodes.clone()).collect()
            }
        };
        for merged in classifier.graph.merged() {
            if let Some(constant) = classifier.constant_of(merged) {
                names.entry(classifier.graph.resolve(merged, &mut Default::default())).or_default().push(constant);
            }
        }
        let tuples = if is_equality { names.keys().map(|&it| Nodes::from_slice(&[it, it])).collect() } else { tuples };
        let mut candidates: Vec<Constants> = Vec::new();
        for nodes in &tuples {
            let mut rows = vec![Constants::new()];
            for node in nodes {
                let own =
                    || classifier.constant_of(*node).into_iter().chain(names.get(node).into_iter().flatten().copied());
                rows = rows.iter().flat_map(|row| own().map(|it| row.iter().chain([it]).cloned().collect())).collect();
            }
            candidates.extend(rows.into_iter().filter(|it| !is_equality || it[0] != it[1]));
        }
        let role = Role { relation: description, is_inverse: known.is_some_and(|it| it.0 == 1) };
        // The arcs that chains give are not all added among fillers.
        let has_chains = classifier.terminology.chains.compose(role) && classifier.has_fillers();
        let has_unnamed = has_chains || tuples.iter().flatten().any(|&it| classifier.is_anonymous(it));
        if has_unnamed && !is_equality && !self.is_closed(role) && self.name_arcs(role, known.map(|it| it.1))? {
            return Ok(());
        }
        for arguments in candidates {
            let assertion = Assertion { description, arguments };
            if !question.admits(&assertion) {
            } else if known.is_none() && !is_equality && !assertion.arguments.iter().all(|it| self.is_near(it)) {
                self.answers.reached.insert(Bound::UnnamedFillers);
            } else if !self.test(description, assertion.arguments)? && is_equality {
                self.answers.reached.insert(Bound::UnknownEquals);
            }
        }
        Ok(())
    }

    /// Names the unnamed ends of some arcs, or notes that they are left out. Says whether the graph is out of date.
    fn name_arcs(&mut self, role: Role, owner: Option<&Constant>) -> Run<bool> {
        let depth = owner.map_or(0, |it| witnesses::depth(it, &self.bench.workspace.terms)) + 1;
        let is_allowed = depth as u64 <= self.bench.classifier.limit(Bound::UnnamedFillers);
        if is_allowed && self.name_fillers(depth)? {
            return Ok(true);
        }
        if let Some(owner) =
            owner.filter(|_| self.question.slots.len() == 2 && self.completion.state == State::Complete)
        {
            // There may be a filler in every case, though no one existential holds in them all.
            let (classifier, subject) = (&mut *self.bench.classifier, std::slice::from_ref(owner));
            let any = classifier.descriptions.some(role, Description::TOP);
            if let Finding::Unproved(gaps) = classifier.entails(any, subject)? {
                self.answers.reached |= gaps;
                return Ok(false);
            } else if is_allowed && !classifier.has_named_filler(owner, role) {
                let witness = witnesses::for_role(role, owner, &mut self.bench.workspace.terms);
                let size = self.scope.abox.assertions.len();
                self.scope.define(witness, self.completion, self.bench)?;
                if self.scope.abox.assertions.len() > size {
                    return Ok(true);
                }
            }
        }
        self.answers.reached.insert(Bound::UnnamedFillers);
        Ok(false)
    }

    /// Any other open question: each choice of individuals is tried.
    fn tuples(&mut self, description: Description) -> Run {
        if self.complete()? && !self.anonymous().is_empty() {
            self.answers.reached.insert(Bound::UnnamedFillers);
        }
        let (mut members, blanks) = self.listed();
        let count = members.len();
        members.retain(|it| witnesses::owner(it, &self.bench.workspace.terms).is_none());
        if members.len() < count {
            self.answers.reached.insert(Bound::UnnamedFillers);
        }
        members.extend(blanks);
        let open = self.question.slots.iter().filter(|it| it.is_none()).count();
        for mut number in 0..members.len().saturating_pow(open as u32) {
            let mut next = || {
                let choice = members[number % members.len()].clone();
                number /= members.len();
                choice
            };
            let arguments = self.question.slots.iter().map(|it| it.clone().unwrap_or_else(&mut next)).collect();
            self.bench.classifier.spend(1)?;
            self.test(description, arguments)?;
        }
        Ok(())
    }
}
