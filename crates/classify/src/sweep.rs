//! The rules that need a search of the whole graph: a general `forall`, and realisation of set members.

use crate::Rule;
use crate::classifier::{Classifier, Run, by};
use crate::description::{Description, Formula, Relation, Shape, Variables};
use crate::graph::{EdgeId, NodeId, Nodes, Premises};

impl Classifier<'_> {
    /// Says whether it added anything.
    pub(crate) fn sweep(&mut self) -> Run<bool> {
        let before = self.graph.live.len();
        if self.branch.cursors.swept == before
            || (self.branch.agenda.foralls.is_empty() && self.branch.agenda.sets.is_empty())
        {
            return Ok(false);
        }
        self.branch.cursors.swept = before;
        for at in 0..self.branch.agenda.foralls.len() {
            self.instantiate(self.branch.agenda.foralls[at])?;
        }
        for at in 0..self.branch.agenda.sets.len() {
            self.find_members(self.branch.agenda.sets[at])?;
        }
        for at in self.branch.cursors.cases..self.branch.agenda.cases.len() {
            if self.graph[self.branch.agenda.cases[at]].nodes.len() != 1 {
                self.take_last_case(self.branch.agenda.cases[at])?;
            }
        }
        Ok(self.graph.live.len() > before)
    }

    /// Every binding of `open` more variables, after those bound to `given`, that satisfies the formula.
    pub(crate) fn bindings(&mut self, formula: Formula, given: &[NodeId], open: u32) -> Run<Vec<(Nodes, Premises)>> {
        let variables: Variables = (0..given.len() as u32 + open).collect();
        let description = self.descriptions.over(formula, &variables);
        let mut bindings = Vec::new();
        for found in self.all_matches(description, given)? {
            let nodes =
                (0..variables.len()).map(|at| found.nodes.get(at).copied().flatten().or(given.get(at).copied()));
            // A variable that no edge mentions may be any individual.
            let mut partial = vec![Nodes::new()];
            for node in nodes {
                let choices: Vec<NodeId> = node.map_or_else(|| self.graph.individuals().collect(), |node| vec![node]);
                self.spend(partial.len() * choices.len())?;
                partial = partial
                    .iter()
                    .flat_map(|first| choices.iter().map(|&next| first.iter().copied().chain([next]).collect()))
                    .collect();
            }
            bindings.extend(partial.into_iter().map(|nodes| (nodes, found.premises.clone())));
        }
        Ok(bindings)
    }

    /// Whatever is in the antecedent's set is in the consequent's.
    fn instantiate(&mut self, forall: EdgeId) -> Run {
        let Shape::Exists(open, body) = self.descriptions.shape(self.graph[forall].description).clone() else {
            return Ok(());
        };
        // An abbreviation may hold where no edge says so, so it cannot tell what the `forall` ranges over.
        let terminology = self.terminology;
        let is_labelled = |part: Description| !terminology.uses(part).is_abbreviation;
        let is_absent = |&part: &Description| {
            self.descriptions.as_named(part).is_some() && is_labelled(part) && self.graph.labelled(part).is_empty()
        };
        let is_conjunction =
            !body.description.is_negated() && matches!(self.descriptions.shape(body.description), Shape::And(_));
        if !self.graph.is_current(forall)
            || (is_conjunction && self.descriptions.parts(body.description).iter().any(is_absent))
        {
            return Ok(());
        }
        let (given, then) = self.descriptions.as_implication(body, is_labelled);
        for (nodes, mut premises) in self.bindings(given, &self.graph[forall].nodes.clone(), open)? {
            premises.insert(0, forall);
            self.derive(then.description, &then.bind(&nodes), by(Rule::MembersUp, &premises))?;
        }
        Ok(())
    }

    fn find_members(&mut self, definition: EdgeId) -> Run {
        let Some(Relation::SetOf(set)) = self.relation_of(definition) else { return Ok(()) };
        if !self.graph.is_current(definition) || !self.is_on(Rule::Realisation) || set.body == Description::BOTTOM {
            return Ok(());
        }
        let nodes = self.graph[definition].nodes.clone();
        let variables: Variables = (0..set.captured + set.members).collect();
        let (captured, members) = variables.split_at(set.captured as usize);
        for (binding, mut premises) in
            self.bindings(self.descriptions.membership(set, members, captured), &nodes[1..], set.members)?
        {
            premises.push(definition);
            let membership = [&binding[captured.len()..], &nodes[..1]].concat();
            self.relate(Relation::In(set.members), &membership, by(Rule::Realisation, &premises))?;
        }
        Ok(())
    }
}
