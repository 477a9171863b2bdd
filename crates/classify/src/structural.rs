//! The subsumption test: whether the structure of e-g(B) shows that its nodes are in a description.

use std::rc::Rc;

use crate::Rule;
use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Citation, Constant, Description, Relation, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};
use crate::pattern::{Pattern, Reach};
use crate::substitution::Progress;

/// How deep tests may nest, through `or` and through names that were not expanded. What lies deeper is left to the
/// tableau, and so is a test that takes more than this much work.
const DEEPEST_TEST: usize = 24;
pub(crate) const STRUCTURAL_ALLOWANCE: u64 = 100_000;

/// The structural tests that are under way.
#[derive(Default)]
pub(crate) struct Tests {
    /// Outermost first.
    under_way: Vec<(Description, Nodes)>,
    /// How far the one that is on show has come.
    pub progress: Option<Progress>,
    /// How many nested sets deep the work is.
    pub nesting: usize,
}

impl Classifier<'_> {
    pub(crate) fn pattern(&mut self, description: Description, reach: Reach) -> Rc<Pattern> {
        self.memo.pattern(description, reach, self.terminology, &mut self.descriptions)
    }

    /// The edge that says that the nodes are in the description, if the graph has it or its structure shows it.
    pub(crate) fn holds(&mut self, description: Description, nodes: &[NodeId], reach: Reach) -> Run<Option<EdgeId>> {
        let nodes = &nodes[..self.descriptions.arity(description)];
        self.spend(1)?;
        if let Some(edge) = self.graph.find(description, nodes) {
            return Ok(Some(edge));
        }
        let goal = (description, Nodes::from_slice(nodes));
        let is_settled = self.graph.find(!description, nodes).is_some()
            || (reach != Reach::Asking
                && self.terminology.uses(description).is_watched
                && self.is_on(Rule::Recognition));
        if is_settled || self.tests.under_way.len() >= DEEPEST_TEST || self.tests.under_way.contains(&goal) {
            return Ok(None);
        }
        self.tests.under_way.push(goal);
        let edge = self.test(description, nodes, if reach == Reach::Conjuncts { Reach::Looking } else { reach });
        self.tests.under_way.pop();
        edge
    }

    /// The same, with the whole of the paper's method. The graph is left as it was.
    pub(crate) fn test_aside(&mut self, description: Description, nodes: &[NodeId]) -> Run<Option<EdgeId>> {
        let before = self.checkpoint();
        let found = self.within(STRUCTURAL_ALLOWANCE, |this| this.holds(description, nodes, Reach::Asking));
        self.restore(before);
        if let Err(Halt::Exhausted) = found { Ok(None) } else { found }
    }

    fn test(&mut self, description: Description, nodes: &[NodeId], reach: Reach) -> Run<Option<EdgeId>> {
        let mut premises = Premises::new();
        let living: Nodes = nodes.iter().map(|&node| self.graph.resolve(node, &mut premises)).collect();
        if !premises.is_empty() {
            let Some(edge) = self.holds(description, &living, reach)? else { return Ok(None) };
            premises.insert(0, edge);
            return self.add(description, nodes, by(Rule::Equality, &premises)).map(Some);
        }
        let ways: Vec<_> = match (self.descriptions.shape(description), description.is_negated()) {
            (Shape::Relation(Relation::Named(_)), _) => {
                let definitions = self.terminology.uses(description.unsigned()).definitions.iter();
                definitions
                    .map(|&(definition, citation)| {
                        (definition.signed_like(description), Nodes::from_slice(nodes), citation)
                    })
                    .collect()
            }
            (&Shape::Relation(relation), _) => return self.test_built_in(description, relation, nodes, reach),
            (Shape::And(denials), true) => {
                denials.iter().map(|it| (!it.description, it.bind(nodes), Default::default())).collect()
            }
            _ => {
                let Some((premises, citation)) = self.test_graph(description, nodes, reach, false)? else {
                    return Ok(None);
                };
                return self.add(description, nodes, by(Rule::Structural, &premises).citing(citation)).map(Some);
            }
        };
        for (way, arguments, citation) in ways {
            if let Some(edge) = self.holds(way, &arguments, reach)? {
                return self.add(description, nodes, by(Rule::Structural, &[edge]).citing(citation)).map(Some);
            }
        }
        Ok(None)
    }

    fn test_built_in(
        &mut self,
        description: Description,
        relation: Relation,
        nodes: &[NodeId],
        reach: Reach,
    ) -> Run<Option<EdgeId>> {
        let is_denied = description.is_negated();
        if let Some((truth, citation)) = self.evaluate(relation, nodes) {
            return (truth != is_denied)
                .then(|| self.add(description, nodes, by(Rule::Values, &[]).citing(citation)))
                .transpose();
        }
        let one = |edge: Option<EdgeId>| edge.map(|edge| Premises::from_slice(&[edge]));
        let (rule, premises) = match relation {
            Relation::Equal if is_denied => (Rule::Equality, one(self.inequality(nodes[0], nodes[1])?)),
            Relation::Order(order) => {
                (Rule::Bounds, self.compare(if is_denied { order.opposite() } else { order }, nodes[0], nodes[1]))
            }
            Relation::Number if !is_denied => (Rule::Numbers, one(self.related(Relation::Integer, nodes))),
            Relation::ContainedIn if !is_denied && nodes[0] == nodes[1] => (Rule::Reflexivity, Some(Premises::new())),
            Relation::ContainedIn if !is_denied && reach == Reach::Asking => {
                return self.test_containment(nodes[0], nodes[1]);
            }
            Relation::In(length) => (
                Rule::Realisation,
                self.test_membership(description, &nodes[..length as usize], nodes[length as usize], reach)?,
            ),
            _ => return Ok(None),
        };
        premises
            .filter(|_| self.is_on(rule))
            .map(|premises| self.add(description, nodes, by(rule, &premises)))
            .transpose()
    }

    fn test_membership(
        &mut self,
        is_in: Description,
        members: &[NodeId],
        set: NodeId,
        reach: Reach,
    ) -> Run<Option<Premises>> {
        if let Origin::Constant(Constant::Name(name)) = self.graph[set].origin {
            let named = self.descriptions.named(name, members.len()).signed_like(is_in);
            return Ok(self.holds(named, members, reach)?.map(|edge| Premises::from_slice(&[edge])));
        }
        for (definition, set) in
            self.definitions_of(set).into_iter().filter(|it| it.1.members as usize == members.len())
        {
            let body = self.descriptions.body(set);
            let nodes = body.bind(&[members, &self.graph[definition].nodes[1..]].concat());
            if let Some(edge) = self.holds(body.description.signed_like(is_in), &nodes, reach)? {
                return Ok(Some(Premises::from_slice(&[edge, definition])));
            }
        }
        Ok(None)
    }

    /// Condition 3a: the set is in a relation that specialises the one asked for. 3b is its mirror image.
    fn test_containment(&mut self, part: NodeId, whole: NodeId) -> Run<Option<EdgeId>> {
        let above = self.containments(part, 0).into_iter().map(|(edge, between)| (edge, between, whole));
        let below = self.containments(whole, 1).into_iter().map(|(edge, between)| (edge, part, between));
        for (known, lower, upper) in above.chain(below) {
            if self.is_relation(lower) && self.is_relation(upper) {
                self.examine(lower, &[upper])?;
                if let Some(specialises) = self.related(Relation::ContainedIn, &[lower, upper]) {
                    self.relate(
                        Relation::ContainedIn,
                        &[part, whole],
                        by(Rule::Specialisation, &[known, specialises]),
                    )?;
                    return Ok(self.related(Relation::ContainedIn, &[part, whole]));
                }
            }
        }
        self.examine(part, &[whole])?;
        Ok(self.related(Relation::ContainedIn, &[part, whole]))
    }

    /// Maps the description's graph into this one, with auto-Socratic elaboration: where the test fails for want of
    /// a set node, it adds that set, elaborates, and starts again. Gives the partners, and the definitions that it expanded.
    pub(crate) fn test_graph(
        &mut self,
        description: Description,
        nodes: &[NodeId],
        reach: Reach,
        is_shown: bool,
    ) -> Run<Option<(Premises, Citation)>> {
        let pattern = self.pattern(description, reach);
        let is_asking = reach == Reach::Asking;
        if is_asking {
            self.branch.cursors.compares_sets |= pattern.compares_sets;
            // A relation is a constant, and needs no asking for.
            for edge in pattern.edges.iter().filter(|edge| edge.variables.len() == 1) {
                if let Some(relation @ Relation::SetOf(_)) = self.descriptions.as_relation(edge.description) {
                    self.skolemise(relation, &[], Rule::Skolem)?;
                }
            }
        }
        loop {
            if is_asking {
                self.elaborate()?;
            }
            let mut search = self.start(pattern.clone(), nodes, reach, is_shown)?;
            if let Some(found) = self.matches(&mut search, nodes.len(), 1)?.pop() {
                return Ok(Some((found.premises, pattern.citation)));
            } else if search.missing.is_empty() || !is_asking || !self.is_on(Rule::AutoSocratic) {
                return Ok(None);
            }
            let before = self.graph.live.len();
            for (function, inputs) in search.missing {
                self.skolemise(function, &inputs, Rule::AutoSocratic)?;
            }
            if self.graph.live.len() == before {
                return Ok(None);
            }
        }
    }
}
