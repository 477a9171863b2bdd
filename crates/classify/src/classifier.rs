//! The state of a run, and the few ways in which a rule may change it.

use semnet_network::{Bound, Budget, Reached, Stop, Trace};
use semnet_syntax::Names;

use crate::branch::{Branch, Checkpoint};
use crate::description::{Citation, Constant, Description, Descriptions, Relation, RelationName, Shape};
use crate::graph::{Edge, EdgeId, Graph, NodeId, Nodes, Origin, Premises};
use crate::memo::Memo;
use crate::structural::Tests;
use crate::support::Support;
use crate::terminology::Consequence;
use crate::text::Writer;
use crate::{Rule, Step, Switches, Terminology};

/// Why work on a graph ended early.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// This edge is a contradiction.
    Clash(EdgeId),
    /// The definition at hand has used up its allowance.
    Exhausted,
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub(crate) type Run<T = ()> = Result<T, Halt>;

/// Why an edge holds.
#[derive(Clone, Copy)]
pub(crate) struct Why<'a> {
    pub rule: Rule,
    pub citation: Citation,
    pub premises: &'a [EdgeId],
    /// What it rests on, if that is not just what its premises rest on.
    pub support: Option<Support>,
}

pub(crate) fn by(rule: Rule, premises: &[EdgeId]) -> Why<'_> {
    Why { rule, citation: Citation::default(), premises, support: None }
}

impl Why<'_> {
    pub fn citing(self, citation: Citation) -> Self {
        Self { citation, ..self }
    }

    pub fn resting_on(self, support: Support) -> Self {
        Self { support: Some(support), ..self }
    }
}

/// The work of a run. A unit is about one edge.
pub(crate) struct Effort {
    pub spent: u64,
    /// The amount at which the task at hand is given up.
    pub deadline: u64,
    /// The bounds that may have hidden a subsumption so far.
    pub reached: Reached,
}

/// Runs one query against a [`Terminology`].
pub struct Classifier<'a> {
    pub(crate) terminology: &'a Terminology,
    pub(crate) names: &'a Names,
    pub(crate) switches: Switches,
    pub(crate) trace: Trace<Step>,
    /// Whether edges are too fine to be steps.
    pub(crate) is_quiet: bool,
    pub(crate) effort: Effort,

    pub(crate) descriptions: Descriptions,
    pub(crate) memo: Memo,

    /// The relation whose graph this is, and its domain variables.
    pub(crate) subject: Option<RelationName>,
    pub(crate) roots: Nodes,
    pub(crate) graph: Graph,
    pub(crate) branch: Branch,
    pub(crate) tests: Tests,
}

impl<'a> Classifier<'a> {
    pub fn new(terminology: &'a Terminology, names: &'a Names, switches: Switches, budget: Budget) -> Self {
        Self {
            terminology,
            names,
            switches,
            trace: Trace::new(budget),
            is_quiet: false,
            effort: Effort { spent: 0, deadline: u64::MAX, reached: Reached::default() },
            descriptions: terminology.descriptions.clone(),
            memo: Memo::new(terminology),
            subject: None,
            roots: Nodes::new(),
            graph: Graph::default(),
            branch: Branch::default(),
            tests: Tests::default(),
        }
    }

    pub fn trace(&self) -> &Trace<Step> {
        &self.trace
    }

    /// The bounds that may have hidden a subsumption from the run so far.
    pub fn reached(&self) -> Reached {
        self.effort.reached
    }

    pub(crate) fn limit(&self, bound: Bound) -> u64 {
        self.terminology.bounds.get(bound)
    }

    pub(crate) fn is_on(&self, rule: Rule) -> bool {
        self.switches.is_on(rule)
    }

    pub(crate) fn clear(&mut self) {
        self.graph.clear();
        self.branch.supports.clear();
        self.restore(Checkpoint::default());
    }

    /// Starts the graph of a relation afresh: its domain variables, and the edge that says that they are in it.
    pub(crate) fn begin(&mut self, relation: RelationName) -> Run {
        self.clear();
        self.subject = Some(relation);
        self.roots = (0..relation.arity).map(|at| self.graph.add_node(Origin::Domain(at), None)).collect();
        let (description, roots) = (self.descriptions.as_predicate(relation), self.roots.clone());
        self.add(description, &roots, by(Rule::Given, &[]))?;
        roots.iter().try_for_each(|&root| self.apply_universals(Some(root)))?;
        self.apply_universals(None)
    }

    pub(crate) fn apply_universals(&mut self, node: Option<NodeId>) -> Run {
        let mut universals =
            self.terminology.universals.iter().filter(|it| it.formula.variables.is_empty() == node.is_none());
        universals.try_for_each(|universal| self.conclude(universal, node.as_slice(), &[]))
    }

    pub(crate) fn add_individual(&mut self, origin: Origin, parent: Option<NodeId>) -> Run<NodeId> {
        let node = self.graph.add_node(origin, parent);
        self.apply_universals(Some(node))?;
        Ok(node)
    }

    /// The node of a constant. If it was merged with another, the equalities go into `premises`.
    pub(crate) fn constant(&mut self, constant: &Constant, premises: &mut Premises) -> Run<NodeId> {
        if let Some(node) = self.branch.node_of(constant, &self.graph) {
            return Ok(self.graph.resolve(node, premises));
        }
        let node = self.branch.add_constant(constant, &mut self.graph);
        let being = self.descriptions.being(constant.clone());
        let uses = self.terminology.uses(being);
        if !constant.is_value() || uses.is_watched || !uses.disjoint_sets.is_empty() {
            self.add(being, &[node], by(Rule::Values, &[]))?;
        }
        if !constant.is_value() {
            self.apply_universals(Some(node))?;
        }
        for fact in self.terminology.about.get(constant).into_iter().flatten() {
            self.conclude(fact, &[], &[])?;
        }
        Ok(node)
    }

    pub(crate) fn conclude(&mut self, consequence: &Consequence, nodes: &[NodeId], premises: &[EdgeId]) -> Run {
        let Consequence { formula, rule, citation } = consequence;
        self.derive(formula.description, &formula.bind(nodes), by(*rule, premises).citing(*citation))
    }

    /// Adds an edge, if its rule is on.
    #[inline]
    pub(crate) fn derive(&mut self, description: Description, nodes: &[NodeId], why: Why<'_>) -> Run {
        if self.is_on(why.rule) && description != Description::TOP {
            self.add(description, nodes, why)?;
        }
        Ok(())
    }

    pub(crate) fn relate(&mut self, relation: Relation, nodes: &[NodeId], why: Why<'_>) -> Run {
        let description = self.descriptions.relation(relation);
        self.derive(description, nodes, why)
    }

    pub(crate) fn related(&self, relation: Relation, nodes: &[NodeId]) -> Option<EdgeId> {
        self.graph.find(self.descriptions.find(relation)?, nodes)
    }

    pub(crate) fn relation_of(&self, edge: EdgeId) -> Option<Relation> {
        self.descriptions.as_relation(self.graph[edge].description)
    }

    pub(crate) fn edge(&mut self, description: Description, nodes: &[NodeId], why: Why<'_>) -> Edge {
        let Why { rule, citation, premises, support } = why;
        let union = |all, &premise: &EdgeId| self.branch.supports.union(all, self.graph[premise].support);
        let support = support.unwrap_or_else(|| premises.iter().fold(Support::default(), union));
        let (nodes, premises) = (Nodes::from_slice(nodes), Premises::from_slice(premises));
        Edge { description, nodes, rule, citation, premises, support, is_expanded: false, is_shown: false }
    }

    /// Whether an edge is worth a step. One that only restates others, to index them, is not.
    fn is_news(&self, description: Description, why: Why<'_>) -> bool {
        match why.rule {
            Rule::AsSets | Rule::Values => description == Description::BOTTOM,
            Rule::Recognition => why.citation != Citation::default(),
            Rule::Axiom => {
                self.descriptions.arity(description) > 0
                    || description == Description::BOTTOM
                    || why.premises.is_empty()
            }
            _ => description != Description::TOP,
        }
    }

    /// The edge that says so: the one that is there, or else a new one.
    pub(crate) fn add(&mut self, description: Description, nodes: &[NodeId], why: Why<'_>) -> Run<EdgeId> {
        let nodes = if description.unsigned() == Description::TOP { &[] } else { nodes };
        if let Some(known) = self.graph.find(description, nodes) {
            return Ok(known);
        }
        let is_shown = !self.is_quiet && self.is_news(description, why);
        let edge = Edge { is_shown, ..self.edge(description, nodes, why) };
        let is_restriction = description.is_negated()
            && matches!(self.descriptions.shape(description), Shape::Some(..) | Shape::AtLeast(..));
        let edge = self.graph.insert(edge, is_restriction);
        if is_shown {
            self.step(|writer| writer.addition(edge))?;
        }
        if description == Description::BOTTOM {
            return Err(Halt::Clash(edge));
        } else if let Some(opposite) = self.graph.find(!description, nodes) {
            self.clash(Rule::Contradiction, &[opposite, edge])?;
        }
        self.spend(1)?;
        Ok(edge)
    }

    pub(crate) fn clash(&mut self, rule: Rule, premises: &[EdgeId]) -> Run {
        self.derive(Description::BOTTOM, &[], by(rule, premises))
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Run {
        self.effort.spent += work as u64;
        self.trace.work(work)?;
        if self.effort.spent > self.effort.deadline { Err(Halt::Exhausted) } else { Ok(()) }
    }

    pub(crate) fn writer(&self) -> Writer<'_> {
        Writer::new(self.names, &self.descriptions, &self.graph, self.terminology.variables_of(self.subject))
    }

    pub(crate) fn step(&mut self, describe: impl FnOnce(&Writer<'_>) -> Step) -> Result<(), Stop> {
        let Self { trace, names, descriptions, graph, terminology, subject, .. } = self;
        trace.step(|| describe(&Writer::new(names, descriptions, graph, terminology.variables_of(*subject))))
    }

    /// Does some work whose edges are not steps.
    pub(crate) fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_quiet = std::mem::replace(&mut self.is_quiet, true);
        let result = work(self);
        self.is_quiet = was_quiet;
        result
    }

    /// Does some work, and gives it up when it has cost this much.
    pub(crate) fn within<T>(&mut self, allowance: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.effort.deadline;
        self.effort.deadline = outer.min(self.effort.spent.saturating_add(allowance));
        let result = work(self);
        self.effort.deadline = outer;
        result
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        self.branch.checkpoint(&self.graph)
    }

    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        self.branch.restore(checkpoint, &mut self.graph);
    }
}
