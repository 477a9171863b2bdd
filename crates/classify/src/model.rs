//! What a graph with no open case rules out. It describes one model, and a subsumer must hold in every model.

use rustc_hash::FxHashMap;

use crate::classifier::Classifier;
use crate::description::{Description, Relation, Shape};
use crate::graph::{NodeId, Nodes, Origin, Premises};
use crate::{Rule, Switches};

/// How far into a definition the evaluation looks.
const DEEPEST_LOOK: usize = 12;

pub(crate) struct Model<'a, 'c> {
    classifier: &'a Classifier<'c>,
    /// The domain variables, and the equalities by which they were found.
    pub roots: (Nodes, Premises),
    blocked: FxHashMap<NodeId, bool>,
    /// The signatures of its nodes, if they would be as harmless in any other graph.
    pub harmless: Vec<u64>,
    /// Whether the rules are complete for all that the graph has, so that what it lacks is false in it.
    is_faithful: bool,
    falsehoods: FxHashMap<(Description, NodeId), bool>,
}

impl<'c> Classifier<'c> {
    pub(crate) fn model(&self) -> Model<'_, 'c> {
        let mut premises = Premises::new();
        let roots = self.roots.iter().map(|&root| self.graph.resolve(root, &mut premises)).collect();
        let has_values =
            self.agenda.constants.iter().any(|&node| self.value(node).is_some() && !self.graph[node].links.is_empty())
                || self.descriptions.find(Relation::Number).is_some_and(|it| !self.graph.labelled(it).is_empty());
        let is_faithful = self.switches == Switches::default()
            && self.agenda.sets.is_empty()
            && !self.cursors.is_cut_short
            && !has_values;
        let (blocked, mut harmless) = self.blocking();
        let is_tree = self.agenda.constants.is_empty()
            && self.agenda.foralls.is_empty()
            && !self.graph.present.iter().any(|&node| matches!(self.graph[node].origin, Origin::Local(_)));
        if let ([root], false) = (&self.roots[..], self.terminology.counts_backwards) {
            harmless.push(self.graph[*root].signature);
        }
        if !(is_faithful && is_tree) {
            harmless.clear();
        }
        Model {
            classifier: self,
            roots: (roots, premises),
            blocked,
            harmless,
            is_faithful,
            falsehoods: FxHashMap::default(),
        }
    }
}

impl Model<'_, '_> {
    /// The names that may hold of the domain variables, each with whether it does whatever was supposed.
    pub fn candidates(&mut self) -> Vec<(Description, bool)> {
        let Classifier { graph, terminology, descriptions, .. } = self.classifier;
        let (roots, equalities) = &self.roots;
        let is_certain = |edge| equalities.iter().chain([&edge]).all(|&it| graph[it].support.is_empty());
        let (mut candidates, mut suggested) = (Vec::new(), terminology.always_suggested.clone());
        let edges = if roots.len() == 1 { &graph[roots[0]].labels[..] } else { &graph[roots[0]].links };
        for &edge in edges.iter().filter(|&&edge| graph[edge].nodes == *roots) {
            let description = graph[edge].description;
            suggested.extend(&terminology.uses(description).suggests);
            // A stated parent of another name on the list needs no place of its own there.
            let is_inherited = matches!(graph[edge].rule, Rule::PrimitiveExpansion | Rule::RoleHierarchy)
                && graph[edge]
                    .premises
                    .iter()
                    .all(|&it| graph[it].nodes == *roots && descriptions.as_named(graph[it].description).is_some());
            if descriptions.as_named(description).is_some() && !(is_inherited && is_certain(edge)) {
                candidates.push((description, is_certain(edge)));
            }
        }
        if !self.classifier.is_on(Rule::Recognition) {
            suggested = descriptions.iter().filter(|&it| !terminology.uses(it).definitions.is_empty()).collect();
        }
        suggested.sort_unstable();
        suggested.dedup();
        suggested.retain(|&name| descriptions.arity(name) == roots.len() && graph.find(name, roots).is_none());
        candidates.extend(suggested.into_iter().filter(|&name| !self.rules_out(name)).map(|name| (name, false)));
        candidates
    }

    /// Whether the name is false of the domain variables here.
    pub fn rules_out(&mut self, name: Description) -> bool {
        let Classifier { graph, terminology, .. } = self.classifier;
        match self.roots.0[..] {
            _ if !self.is_faithful && !terminology.uses(name).definitions.is_empty() => false,
            [root] => self.is_false(name, root, DEEPEST_LOOK),
            ref roots => graph.find(name, roots).is_none(),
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
                let mut is_false = |part: &crate::description::Formula| {
                    part.is_of_subject() && self.is_false(part.description.signed_like(description), node, depth)
                };
                if is_negated { parts.iter().all(&mut is_false) } else { parts.iter().any(is_false) }
            }
            &Shape::Some(role, filler) | &Shape::AtLeast(_, role, filler) if !self.blocked.contains_key(&node) => {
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
