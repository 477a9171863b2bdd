//! The search for a substitution that maps each edge of g(A) to a partner in e-g(B).

use std::rc::Rc;

use crate::Step;
use crate::classifier::{Classifier, Run};
use crate::description::{Constant, Description, Formula, Relation, Set};
use crate::graph::{EdgeId, NodeId, Nodes, Premises};
use crate::pattern::{Pattern, Place, Reach};

/// What an edge of the pattern maps to.
#[derive(Clone)]
struct Partner {
    nodes: Nodes,
    /// `None` where the nodes are enough, as for `(= ?x ?x)`.
    edge: Option<EdgeId>,
}

/// How far the test that is being shown has come.
#[derive(Clone)]
pub(crate) struct Progress {
    pub pattern: Rc<Pattern>,
    pub substitution: Vec<Option<NodeId>>,
    /// The edges of the pattern that have partners.
    pub matched: Vec<(usize, Option<EdgeId>)>,
    pub unmatched: Option<usize>,
}

/// One edge of the pattern during the search: the partners not yet tried, the places that it binds, and its partner now.
type Choice = (Vec<Partner>, Vec<u32>, Option<EdgeId>);

/// One pass over a pattern.
pub(crate) struct Search {
    pattern: Rc<Pattern>,
    reach: Reach,
    is_shown: bool,
    substitution: Vec<Option<NodeId>>,
    /// The equalities by which constants were found.
    premises: Premises,
    /// Set nodes that the pattern has and the graph lacks: a function and its inputs.
    pub missing: Vec<(Relation, Nodes)>,
}

pub(crate) struct Match {
    pub nodes: Vec<Option<NodeId>>,
    pub premises: Premises,
}

impl Classifier<'_> {
    /// Every way of satisfying the conjuncts of a description, with its first variables bound to `nodes`.
    pub(crate) fn all_matches(&mut self, description: Description, nodes: &[NodeId]) -> Run<Vec<Match>> {
        let pattern = self.pattern(description, Reach::Conjuncts);
        let mut search = self.start(pattern, nodes, Reach::Conjuncts, false)?;
        self.matches(&mut search, nodes.len(), usize::MAX)
    }

    /// Domain variables map to domain variables. Condition 1a: a constant maps to itself.
    pub(crate) fn start(
        &mut self,
        pattern: Rc<Pattern>,
        nodes: &[NodeId],
        reach: Reach,
        is_shown: bool,
    ) -> Run<Search> {
        let (mut substitution, mut premises) = (Vec::new(), Premises::new());
        for (at, place) in pattern.places.iter().enumerate() {
            substitution.push(match (place, nodes.get(at)) {
                (Place::Constant(constant), _) => Some(self.constant(constant, &mut premises)?),
                (_, node) => node.map(|&node| self.graph.resolve(node, &mut premises)),
            });
        }
        if is_shown {
            let is_repeat = self.tests.progress.as_ref().is_some_and(|it| Rc::ptr_eq(&it.pattern, &pattern));
            let substitution = substitution.clone();
            self.tests.progress =
                Some(Progress { pattern: pattern.clone(), substitution, matched: Vec::new(), unmatched: None });
            self.step(|_| Step::Tests { is_repeat })?;
        }
        Ok(Search { pattern, reach, is_shown, substitution, premises, missing: Vec::new() })
    }

    /// Tries the partners of each edge in turn, depth first, until `enough` substitutions are found.
    pub(crate) fn matches(&mut self, search: &mut Search, given: usize, enough: usize) -> Run<Vec<Match>> {
        let (pattern, mut found) = (search.pattern.clone(), Vec::new());
        let order = pattern.order(given, &self.descriptions);
        let mut stack: Vec<Choice> = Vec::new();
        let mut furthest: Option<Progress> = None;
        loop {
            if let Some(&at) = order.get(stack.len()) {
                let edge = &pattern.edges[at];
                let mut partners = self.partners(edge, search)?;
                if partners.is_empty() && search.is_shown {
                    self.show(search, &order, &stack, Some(at))?;
                    if furthest.as_ref().is_none_or(|it| it.matched.len() < stack.len()) {
                        furthest.clone_from(&self.tests.progress);
                    }
                }
                partners.reverse();
                let open =
                    edge.variables.iter().copied().filter(|&place| search.substitution[place as usize].is_none());
                stack.push((partners, open.collect(), None));
            } else {
                let premises = stack.iter().filter_map(|it| it.2).chain(search.premises.iter().copied()).collect();
                found.push(Match { nodes: search.substitution.clone(), premises });
                if found.len() == enough {
                    return Ok(found);
                }
            }
            while let Some((_, open, _)) = stack.pop_if(|(partners, ..)| partners.is_empty()) {
                open.iter().for_each(|&place| search.substitution[place as usize] = None);
            }
            let depth = stack.len();
            let Some((partner, chosen)) =
                stack.last_mut().and_then(|(partners, _, chosen)| Some((partners.pop()?, chosen)))
            else {
                if search.is_shown {
                    self.tests.progress = furthest;
                }
                return Ok(found);
            };
            *chosen = partner.edge;
            for (&place, node) in pattern.edges[order[depth - 1]].variables.iter().zip(partner.nodes) {
                search.substitution[place as usize] = Some(node);
            }
            self.spend(1)?;
            if search.is_shown {
                self.show(search, &order, &stack, None)?;
            }
        }
    }

    fn show(&mut self, search: &Search, order: &[usize], stack: &[Choice], unmatched: Option<usize>) -> Run {
        let matched = order.iter().copied().zip(stack.iter().map(|it| it.2)).collect();
        let progress =
            Progress { pattern: search.pattern.clone(), substitution: search.substitution.clone(), matched, unmatched };
        self.tests.progress = Some(progress.clone());
        Ok(self.step(|writer| writer.attempt(&progress))?)
    }

    /// Condition 2: the edges of this graph that an edge of the pattern can map to.
    fn partners(&mut self, edge: &Formula, search: &mut Search) -> Run<Vec<Partner>> {
        let slots = edge.bind(&search.substitution);
        let (known, relation): (Nodes, _) =
            (slots.iter().flatten().copied().collect(), self.descriptions.as_relation(edge.description));
        let fits = |nodes: &[NodeId]| {
            let agrees = |at: usize| {
                edge.variables.iter().zip(nodes).all(|(place, node)| *place != edge.variables[at] || *node == nodes[at])
            };
            (0..nodes.len()).all(|at| slots[at].is_none_or(|it| it == nodes[at]) && agrees(at))
        };
        if known.len() == slots.len() {
            let partner = self.holds(edge.description, &known, search.reach)?;
            return Ok(partner.map(|edge| Partner { nodes: known, edge: Some(edge) }).into_iter().collect());
        } else if let (Some(Relation::Equal), &[node]) = (relation, &known[..]) {
            return Ok(vec![Partner { nodes: [node, node].into_iter().collect(), edge: None }]);
        }
        let mut partners = Vec::new();
        if self.descriptions.is_guard(edge.description) {
            let all = self.graph.labelled(edge.description);
            let near = known
                .first()
                .map(|&node| &self.graph[node].links[..])
                .filter(|near| near.len() < all.len())
                .unwrap_or(all);
            let is_partner = |&&it: &&EdgeId| {
                self.graph[it].description == edge.description
                    && self.graph.is_current(it)
                    && fits(&self.graph[it].nodes)
            };
            partners.extend(
                near.iter()
                    .filter(is_partner)
                    .map(|&it| Partner { nodes: self.graph[it].nodes.clone(), edge: Some(it) }),
            );
            self.spend(near.len() / 4)?;
        }
        let open: Vec<usize> = (0..slots.len()).filter(|&at| slots[at].is_none()).collect();
        let choices: Vec<NodeId> = match (relation, &open[..]) {
            // Condition 1b: a set node maps to a set node with the same definition.
            (Some(function @ Relation::SetOf(_)), [0]) | (Some(function @ Relation::Intersection), [2])
                if partners.is_empty() =>
            {
                search.missing.push((function, known));
                return Ok(partners);
            }
            (Some(Relation::In(length)), &[.., at]) if at == length as usize && search.reach == Reach::Asking => {
                self.name_relations(&known, at, search)?;
                self.graph.individuals().collect()
            }
            (Some(Relation::In(_)), _) if slots.last().is_some_and(Option::is_some) => {
                self.graph.individuals().collect()
            }
            (Some(Relation::Named(_)), _) if self.terminology.uses(edge.description).is_abbreviation => {
                self.graph.individuals().collect()
            }
            _ if self.descriptions.is_guard(edge.description) => return Ok(partners),
            _ => self.graph.individuals().collect(),
        };
        let mut nodes: Nodes = slots.iter().map(|slot| slot.unwrap_or(NodeId(0))).collect();
        let stated = partners.len();
        for mut number in 0..choices.len().saturating_pow(open.len() as u32) {
            for &at in &open {
                (nodes[at], number) = (choices[number % choices.len()], number / choices.len());
            }
            self.spend(1)?;
            if fits(&nodes) && partners[..stated].iter().all(|it| it.nodes != nodes) {
                partners.extend(
                    self.holds(edge.description, &nodes, search.reach)?
                        .map(|edge| Partner { nodes: nodes.clone(), edge: Some(edge) }),
                );
            }
        }
        Ok(partners)
    }

    /// Gives a variable over relations something to stand for: the name of each relation of this arity that holds
    /// of some of these nodes. The relation as a set is asked for too.
    fn name_relations(&mut self, nodes: &[NodeId], arity: usize, search: &mut Search) -> Run {
        let edges = nodes.iter().flat_map(|&node| self.graph[node].labels.iter().chain(&self.graph[node].links));
        for body in edges.map(|&edge| self.graph[edge].description).collect::<Vec<_>>() {
            if let Some(relation) = self.descriptions.as_named(body).filter(|it| it.arity == arity) {
                self.constant(&Constant::Name(relation.name), &mut Premises::new())?;
                search.missing.push((Relation::SetOf(Set { body, members: arity as u32, captured: 0 }), Nodes::new()));
            }
        }
        Ok(())
    }
}
