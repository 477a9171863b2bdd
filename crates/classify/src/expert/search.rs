//! One question, put to the graph of one cluster.

use rustc_hash::FxHashMap;
use semnet_network::{Bound, OrderedMap, OrderedSet, ProofId, Reached, Sign};
use smallvec::SmallVec;

use super::abox::COMMON;
use super::completion::Constants;
use super::scope::{Bench, Completion, Scope, State};
use super::{Assertion, Finding, witnesses};
use crate::classifier::Run;
use crate::description::{Constant, Description, Relation, Role};
use crate::graph::{NodeId, Nodes};

/// What is asked of the graphs.
pub(super) struct Question {
    /// `None` for every type.
    pub description: Option<Description>,
    pub sign: Sign,
    pub slots: SmallVec<[Option<Constant>; 2]>,
}

/// The answers to a question, each with its premises.
#[derive(Default)]
pub(super) struct Answers {
    pub proved: OrderedMap<Assertion, Vec<ProofId>>,
    pub reached: Reached,
}

impl Question {
    pub fn admits(&self, assertion: &Assertion) -> bool {
        self.description.is_none_or(|it| it == assertion.description)
            && self.slots.len() == assertion.arguments.len()
            && self.slots.iter().zip(&assertion.arguments).all(|(slot, it)| slot.as_ref().is_none_or(|slot| slot == it))
    }

    fn is_open(&self) -> bool {
        self.slots.contains(&None)
    }
}

pub(super) struct Search<'s, 'b, 'c, 'n> {
    pub question: &'s Question,
    pub cluster: usize,
    pub scope: &'s mut Scope,
    pub completion: &'s mut Completion,
    pub bench: &'s mut Bench<'b, 'c, 'n>,
    pub answers: &'s mut Answers,
}

impl Search<'_, '_, '_, '_> {
    pub fn run(&mut self) -> Run {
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
        if self.completion.named_to >= depth
            || self.completion.state != State::Complete
            || !self.scope.unread.is_empty()
        {
            return Ok(false);
        }
        let (classifier, terms) = (&*self.bench.classifier, &self.bench.workspace.terms);
        let (mut new, mut seen) = (Vec::new(), OrderedSet::default());
        for owner in self.scope.abox.members(self.cluster) {
            let node = classifier.living(owner).filter(|&it| witnesses::depth(owner, terms) < depth && seen.insert(it));
            for (existential, role) in node.into_iter().flat_map(|it| classifier.unnamed_fillers(it)) {
                if !self.is_closed(role) || !node.is_some_and(|it| classifier.may_have_named(it, existential)) {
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
        // A number that only a definition has is no individual of the text's.
        let is_mentioned = |it: &&Constant| {
            !it.is_value()
                || self.scope.everyone.contains(it)
                || !self.bench.classifier.terminology.constants.contains(*it)
        };
        (abox.members(self.cluster).filter(is_mentioned).cloned().collect(), blanks.cloned().collect())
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

    /// The filler of a closed relation is taken to be among the named ones, if there are enough.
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
        if has_unnamed && !is_equality && self.name_arcs(role, known.map(|it| it.1))? {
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
        // Each witness would only add to a closure that is too large already.
        let is_allowed =
            depth as u64 <= self.bench.classifier.limit(Bound::UnnamedFillers) && self.scope.unread.is_empty();
        if is_allowed && self.name_fillers(depth)? {
            return Ok(true);
        }
        if is_allowed && self.is_closed(role) {
            return Ok(false);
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
