//! The completion graph of some facts, and what it entails.
//!
//! The graph stays complete between questions, suppositions and all. A question is one more supposition on top, so
//! it costs only what it changes.

use rustc_hash::FxHashMap;
use semnet_network::{Bound, Reached};
use smallvec::SmallVec;

use crate::Rule;
use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Constant, Description};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};

pub(crate) type Constants = SmallVec<[Constant; 2]>;

/// A description, said of individuals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Assertion {
    pub description: Description,
    pub arguments: Constants,
}

/// For each edge that was given, the number of its assertion.
pub(crate) type Given = FxHashMap<EdgeId, usize>;

pub(crate) enum Finding {
    Proved(EdgeId),
    /// With the reasons why a proof may have been missed.
    Unproved(Reached),
}

impl Classifier<'_> {
    /// The nodes that were made for these constants, even if they have been merged since.
    fn nodes_of(&mut self, constants: &[Constant]) -> Run<Nodes> {
        let node_of = |constant| match self.branch.node_of(constant, &self.graph) {
            Some(node) => Ok(node),
            None => self.constant(constant, &mut Premises::new()),
        };
        constants.iter().map(node_of).collect()
    }

    /// The living node of a constant, if it has one.
    pub(crate) fn living(&self, constant: &Constant) -> Option<NodeId> {
        Some(self.graph.resolve(self.branch.node_of(constant, &self.graph)?, &mut Premises::new()))
    }

    /// The living node of a constant in the complete graph. It is made if there is none.
    pub(crate) fn place(&mut self, constant: &Constant) -> Run<NodeId> {
        loop {
            if let Err(halt) = self.nodes_of(std::slice::from_ref(constant)) {
                let Halt::Clash(clash) = halt else { return Err(halt) };
                self.backjump(clash)?;
            }
            self.complete()?;
            if let Some(node) = self.living(constant) {
                return Ok(node);
            }
        }
    }

    pub(crate) fn constant_of(&self, node: NodeId) -> Option<&Constant> {
        if let Origin::Constant(constant) = &self.graph[node].origin { Some(constant) } else { None }
    }

    /// Starts the graph of some individuals and their facts afresh, and completes it.
    pub(crate) fn take_in<'a>(
        &mut self,
        individuals: impl Iterator<Item = &'a Constant>,
        assertions: impl Iterator<Item = (usize, &'a Assertion)>,
        given: &mut Given,
    ) -> Run {
        self.clear();
        given.clear();
        (self.subject, self.roots) = (None, Nodes::new());
        self.apply_universals(None)?;
        for (number, Assertion { description, arguments }) in assertions {
            let nodes = self.nodes_of(arguments)?;
            if self.graph.find(*description, &nodes).is_none() {
                given.insert(EdgeId(self.graph.edges.len() as u32), number);
                self.add(*description, &nodes, by(Rule::Known, &[]))?;
            }
        }
        individuals.into_iter().try_for_each(|it| self.nodes_of(std::slice::from_ref(it)).map(drop))?;
        self.elaborate()?;
        self.complete().map(drop)
    }

    /// The graph's gaps, if it is complete.
    fn completed(&self) -> Option<Reached> {
        self.branch.cursors.completed.filter(|it| it.0 == self.graph.live.len()).map(|it| it.1)
    }

    /// Makes the graph complete, and gives its gaps.
    pub(crate) fn complete(&mut self) -> Run<Reached> {
        while self.completed().is_none() {
            match self.search() {
                Ok(()) => self.branch.cursors.completed = Some((self.graph.live.len(), self.gaps())),
                Err(Halt::Clash(clash)) => self.backjump(clash)?,
                Err(halt) => return Err(halt),
            }
        }
        Ok(self.completed().unwrap_or_default())
    }

    /// The edge that says so whatever was supposed, if the graph has one already.
    pub(crate) fn certain(&self, description: Description, arguments: &[Constant]) -> Option<EdgeId> {
        let nodes = arguments.iter().map(|it| self.branch.node_of(it, &self.graph)).collect::<Option<Nodes>>()?;
        self.graph.find(description, &nodes).filter(|&edge| self.graph[edge].support.is_empty())
    }

    /// Whether the facts of the graph entail that the individuals are in the description.
    pub(crate) fn entails(&mut self, description: Description, arguments: &[Constant]) -> Run<Finding> {
        let arguments = &arguments[..self.descriptions.arity(description)];
        if let Some(edge) = self.certain(description, arguments) {
            return Ok(Finding::Proved(edge));
        } else if self.certain(!description, arguments).is_some() {
            return Ok(Finding::Unproved(Reached::default()));
        }
        if let (Some(gaps), Some(nodes)) =
            (self.completed(), arguments.iter().map(|it| self.living(it)).collect::<Option<Nodes>>())
            && self.model().rules_out(description, &nodes)
        {
            return Ok(Finding::Unproved(gaps));
        }
        loop {
            match self.try_to_deny(description, arguments) {
                Ok(Some(Finding::Unproved(gaps))) if gaps.iter().any(is_for_the_structural_test) => {
                    self.withdraw(1);
                    let nodes = self.nodes_of(arguments)?;
                    self.elaborate()?;
                    return Ok(self.test_aside(description, &nodes)?.map_or(Finding::Unproved(gaps), Finding::Proved));
                }
                Ok(Some(finding)) => return Ok(finding),
                Ok(None) => {}
                Err(Halt::Clash(clash)) => self.backjump(clash)?,
                Err(halt) => return Err(halt),
            }
        }
    }

    /// Gives `None` after withdrawing a supposition that was in the way.
    fn try_to_deny(&mut self, description: Description, arguments: &[Constant]) -> Run<Option<Finding>> {
        let nodes = self.nodes_of(arguments)?;
        if let Some(edge) = self.graph.find(description, &nodes) {
            let depth @ 1.. = self.branch.depth_of(edge, &self.graph) else { return Ok(Some(Finding::Proved(edge))) };
            self.withdraw(depth);
            return Ok(None);
        }
        let (was_complete, depth) = (self.completed().is_some(), self.branch.suppositions.len() + 1);
        self.suppose(!description, &nodes, Rule::Supposition)?;
        self.search()?;
        let gaps = self.gaps();
        if was_complete {
            self.withdraw(depth);
        } else {
            // A model in which the description is false is as good a model as any.
            self.branch.cursors.completed = Some((self.graph.live.len(), gaps));
        }
        Ok(Some(Finding::Unproved(gaps)))
    }
}

/// Whether MacGregor's rules for sets may see what the tableau could not.
fn is_for_the_structural_test(gap: Bound) -> bool {
    matches!(gap, Bound::SetsAndNumbers | Bound::Fillers)
}
