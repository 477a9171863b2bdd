//! What a complete graph rules out. It describes one model, and a subsumer must hold in every model.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use semnet_network::{Bound, Reached};

use crate::classifier::Classifier;
use crate::description::{Constant, Description, Formula, Order, Relation, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};
use crate::{Rule, Switches};

/// How far into a definition the evaluation looks. What it cannot rule out gets a test.
const DEEPEST_LOOK: usize = 12;

pub(crate) struct Model<'a, 'c> {
    classifier: &'a Classifier<'c>,
    /// The blocked nodes, and the signatures of the other fillers.
    blocking: OnceCell<(FxHashMap<NodeId, bool>, Vec<u64>)>,
    /// Whether the rules are complete for all that the graph has, so that what it lacks is false in it.
    is_faithful: bool,
    falsehoods: FxHashMap<(Description, NodeId), bool>,
}

impl<'c> Classifier<'c> {
    pub(crate) fn model(&self) -> Model<'_, 'c> {
        let cursors = &self.branch.cursors;
        let has_numbers = (cursors.has_values && self.terminology.compares_values)
            || self.edges_of(Relation::Number).next().is_some();
        let is_faithful = self.switches == Switches::default()
            && self.branch.agenda.sets.is_empty()
            && cursors.reached.is_empty()
            && !has_numbers;
        Model { classifier: self, blocking: OnceCell::new(), is_faithful, falsehoods: FxHashMap::default() }
    }

    fn edges_of(&self, relation: Relation) -> impl Iterator<Item = EdgeId> {
        let description = self.descriptions.find(relation);
        description.into_iter().flat_map(|it| self.graph.labelled(it)).copied()
    }

    /// Whether the graph has unknown numbers that are more than held between constants.
    fn has_loose_numbers(&self) -> bool {
        let is_unknown = |node: NodeId| self.value(node).is_none();
        let is_number = |node: NodeId| matches!(self.value(node), Some(Constant::Number(_)));
        let is_loose = |edge: EdgeId| {
            let nodes = &self.graph[edge].nodes;
            self.graph.is_current(edge)
                && nodes.iter().any(|&it| is_unknown(it))
                && !nodes.iter().any(|&it| is_number(it))
        };
        let orders = [Order::AT_LEAST, Order::AT_MOST].into_iter().flat_map(|it| [it, it.opposite()]);
        let orders = orders.filter_map(|it| self.descriptions.find(Relation::Order(it))).flat_map(|it| [it, !it]);
        let differ = self.descriptions.find(Relation::Equal).map(|it| !it);
        let is_kept_apart = |edge: EdgeId| {
            let node = self.graph[edge].nodes[0];
            is_unknown(node) && self.graph[node].links.iter().any(|&it| Some(self.graph[it].description) == differ)
        };
        orders.flat_map(|it| self.graph.labelled(it)).any(|&it| is_loose(it))
            || self.edges_of(Relation::Integer).chain(self.edges_of(Relation::Number)).any(is_kept_apart)
    }

    /// Whether a `forall` could apply in a new way to the fillers that blocking leaves unmade. Those repeat the arcs
    /// between fillers, so it cannot if it spans one arc, or if it follows none of those.
    fn sees_past_blocking(&self, forall: Description) -> bool {
        let (table, graph) = (&self.descriptions, &self.graph);
        let Shape::Exists(count, body) = table.shape(forall) else { return true };
        let parts = table.conjuncts(body.clone());
        let is_plain = |it: &Formula| it.variables.len() < 2 || table.as_named(it.description.unsigned()).is_some();
        let is_filler = |&node: &NodeId| graph[node].origin == Origin::Filler;
        let is_repeated = |it: &Formula| {
            let mut arcs = graph.labelled(it.description).iter().map(|&arc| &graph[arc].nodes);
            it.variables.len() > 1 && arcs.any(|nodes| nodes.iter().filter(|it| is_filler(it)).count() > 1)
        };
        let spans_one_arc = table.arity(forall) + *count as usize <= 2 && parts.iter().all(is_plain);
        !table.is_local(forall) || (!spans_one_arc && parts.iter().any(is_repeated))
    }

    /// Why a complete graph may describe no model after all, so that a proof may have been missed.
    pub(crate) fn gaps(&self) -> Reached {
        let (terminology, agenda, mut gaps) = (self.terminology, &self.branch.agenda, self.branch.cursors.reached);
        let mut note = |bound, is_reached: bool| {
            if is_reached {
                gaps.insert(bound);
            }
        };
        let has_memberships = |&length: &u32| {
            let is_in = self.descriptions.find(Relation::In(length));
            is_in.is_some_and(|it| !self.graph.labelled(it).is_empty() || !self.graph.labelled(!it).is_empty())
        };
        let has_variable_relations = !terminology.membership_lengths.is_empty()
            && (!agenda.foralls.is_empty() || terminology.membership_lengths.iter().any(has_memberships));
        let has_numbers = terminology.compares_values && self.has_loose_numbers();
        note(Bound::SetsAndNumbers, !agenda.sets.is_empty() || has_variable_relations || has_numbers);
        note(Bound::Switches, self.switches != Switches::default());

        let has_fillers = !agenda.existentials.is_empty();
        note(Bound::Chains, has_fillers && (self.memo.unfoldings.is_cut || terminology.chains.are_many()));
        // Blocking looks at one filler and its parent. These rules see further.
        let sees_far = || {
            agenda.foralls.iter().any(|&it| self.sees_past_blocking(self.graph[it].description))
                || (terminology.counts_backwards && !terminology.constants.is_empty())
        };
        note(Bound::Nesting, self.branch.cursors.existentials < agenda.existentials.len() && sees_far());
        gaps
    }

    /// The same for the graph of a relation, which has only the facts and rules that the terminology took in.
    pub(crate) fn note_gaps(&mut self) {
        self.effort.reached |= self.gaps();
        if self.terminology.has_unread_facts && !self.branch.agenda.constants.is_empty() {
            self.effort.reached.insert(Bound::NamedFacts);
        }
        if self.terminology.unread.iter().any(|&it| it == Description::TOP || !self.graph.labelled(it).is_empty()) {
            self.effort.reached.insert(Bound::UnreadRules);
        }
    }
}

impl Model<'_, '_> {
    fn blocking(&self) -> &(FxHashMap<NodeId, bool>, Vec<u64>) {
        self.blocking.get_or_init(|| self.classifier.blocking())
    }

    /// The domain variables, and the equalities by which they were found.
    fn roots(&self) -> (Nodes, Premises) {
        let (Classifier { graph, roots, .. }, mut premises) = (self.classifier, Premises::new());
        (roots.iter().map(|&root| graph.resolve(root, &mut premises)).collect(), premises)
    }

    /// The signatures of its nodes, if they would be satisfiable in any other graph too.
    pub fn satisfiable(&self) -> Vec<u64> {
        let Classifier { graph, branch, roots, terminology, .. } = self.classifier;
        let is_tree = branch.agenda.constants.is_empty()
            && branch.agenda.foralls.is_empty()
            && !graph.present.iter().any(|&node| matches!(graph[node].origin, Origin::Local(_)));
        if !(self.is_faithful && is_tree) {
            return Vec::new();
        }
        let root = roots.first().filter(|_| roots.len() == 1 && !terminology.counts_backwards);
        self.blocking().1.iter().copied().chain(root.map(|&it| graph[it].signature)).collect()
    }

    fn edges_on<'n>(&self, nodes: &'n [NodeId]) -> impl Iterator<Item = EdgeId> + use<'_, 'n> {
        let graph = &self.classifier.graph;
        let edges = if nodes.len() == 1 { &graph[nodes[0]].labels[..] } else { &graph[nodes[0]].links };
        edges.iter().copied().filter(move |&edge| graph[edge].nodes[..] == *nodes)
    }

    /// The defined names that have no edge on these nodes, and may hold of them all the same.
    pub fn suggested(&mut self, nodes: &[NodeId]) -> Vec<Description> {
        let Classifier { graph, terminology, descriptions, .. } = self.classifier;
        let mut suggested = terminology.always_suggested.clone();
        suggested.extend(self.edges_on(nodes).flat_map(|edge| &terminology.uses(graph[edge].description).suggests));
        if !self.classifier.is_on(Rule::Recognition) {
            suggested = descriptions.iter().filter(|&it| !terminology.uses(it).definitions.is_empty()).collect();
        }
        suggested.sort_unstable();
        suggested.dedup();
        suggested.retain(|&name| descriptions.arity(name) == nodes.len() && graph.find(name, nodes).is_none());
        suggested.retain(|&name| !self.rules_out(name, nodes));
        suggested
    }

    /// The names that may hold of the domain variables, each with whether it does whatever was supposed.
    pub fn candidates(&mut self) -> Vec<(Description, bool)> {
        let (Classifier { graph, descriptions, .. }, (roots, equalities)) = (self.classifier, self.roots());
        let is_certain = |edge| equalities.iter().chain([&edge]).all(|&it| graph[it].support.is_empty());
        let is_name_of_roots =
            |it: EdgeId| graph[it].nodes == roots && descriptions.as_named(graph[it].description).is_some();
        // A stated parent of another name on the list needs no place of its own there.
        let is_inherited = |edge: EdgeId| {
            matches!(graph[edge].rule, Rule::PrimitiveExpansion | Rule::RoleHierarchy)
                && graph[edge].premises.iter().all(|&it| is_name_of_roots(it))
        };
        let names = self.edges_on(&roots).filter(|&it| is_name_of_roots(it) && !(is_inherited(it) && is_certain(it)));
        let mut candidates: Vec<_> = names.map(|edge| (graph[edge].description, is_certain(edge))).collect();
        candidates.extend(self.suggested(&roots).into_iter().map(|name| (name, false)));
        candidates
    }

    /// Keeps those of the candidates that are not false of the domain variables here.
    pub fn thin_out(&mut self, candidates: &mut Vec<(Description, bool)>) {
        let roots = self.roots().0;
        candidates.retain(|&(name, _)| !self.rules_out(name, &roots));
    }

    /// Whether the description is false of these living nodes here.
    pub fn rules_out(&mut self, description: Description, nodes: &[NodeId]) -> bool {
        let Classifier { graph, terminology, descriptions, .. } = self.classifier;
        let is_name = descriptions.as_named(description).is_some();
        match *nodes {
            _ if graph.find(!description, nodes).is_some() => true,
            _ if !self.is_faithful && (!is_name || !terminology.uses(description).definitions.is_empty()) => false,
            [node] => self.is_false(description, node, DEEPEST_LOOK),
            _ => is_name && graph.find(description, nodes).is_none(),
        }
    }

    fn is_false(&mut self, description: Description, node: NodeId, depth: usize) -> bool {
        if description.unsigned() == Description::TOP || depth == 0 {
            return description == Description::BOTTOM;
        } else if let Some(&known) = self.falsehoods.get(&(description, node)) {
            return known;
        }
        let is_false = self.evaluate(description, node, depth - 1);
        self.falsehoods.insert((description, node), is_false);
        is_false
    }

    fn is_blocked(&self, node: NodeId) -> bool {
        self.classifier.graph[node].parent.is_some() && self.blocking().0.contains_key(&node)
    }

    fn evaluate(&mut self, description: Description, node: NodeId, depth: usize) -> bool {
        let Classifier { graph, terminology, descriptions, .. } = self.classifier;
        let (is_negated, uses) = (description.is_negated(), terminology.uses(description.unsigned()));
        if graph.find(description, &[node]).is_some() {
            return false;
        } else if graph.find(!description, &[node]).is_some() || terminology.uses(description).is_watched {
            return true;
        }
        match descriptions.shape(description) {
            Shape::Relation(_) if uses.is_abbreviation => {
                self.is_false(uses.definitions[0].0.signed_like(description), node, depth)
            }
            Shape::Relation(Relation::Named(_)) => !is_negated,
            Shape::And(parts) => {
                let mut is_false = |part: &Formula| {
                    part.is_of_subject() && self.is_false(part.description.signed_like(description), node, depth)
                };
                if is_negated { parts.iter().all(&mut is_false) } else { parts.iter().any(is_false) }
            }
            &Shape::Some(role, filler) | &Shape::AtLeast(_, role, filler) if !self.is_blocked(node) => {
                let count =
                    if let Shape::AtLeast(count, ..) = descriptions.shape(description) { *count as usize } else { 1 };
                let fillers = graph.fillers(node, role);
                if is_negated {
                    fillers.filter(|&(it, _)| self.is_false(!filler, it, depth)).count() >= count
                } else {
                    !terminology.chains.compose(role)
                        && fillers.filter(|&(it, _)| !self.is_false(filler, it, depth)).count() < count
                }
            }
            _ => false,
        }
    }
}
