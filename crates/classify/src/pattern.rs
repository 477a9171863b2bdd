//! g(R), the canonical graph of a description. It is never elaborated: the structural test maps from it.

use semnet_network::OrderedSet;
use smallvec::SmallVec;

use crate::description::{
    Argument, Citation, Constant, Description, Descriptions, Formula, Relation, Shape, Variables,
};
use crate::terminology::Terminology;

/// A graph stops expanding defined names when it has this many edges, or has expanded as many names.
const LARGEST_EXPANSION: usize = 32;

/// How hard a structural test tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    /// It takes a conjunction apart, and no more.
    Conjuncts,
    /// It uses the whole graph, but only the set nodes that are there.
    Looking,
    /// It may add set nodes, and test them against each other.
    Asking,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Variable,
    Constant(Constant),
    Set,
    Cardinality,
}

#[derive(Debug, Default)]
pub(crate) struct Pattern {
    /// The domain variables come first. The edges' variables are positions here.
    pub places: Vec<Place>,
    pub edges: OrderedSet<Formula>,
    /// The definitions that were expanded.
    pub citation: Citation,
    /// Whether it relates sets in a way that no restriction on a role could.
    pub compares_sets: bool,
}

impl Pattern {
    pub fn new(description: Description, reach: Reach, terminology: &Terminology, table: &mut Descriptions) -> Self {
        let whole = table.formula(description);
        let mut pattern = Self { places: vec![Place::Variable; whole.variables.len()], ..Self::default() };
        if reach == Reach::Conjuncts {
            pattern.edges.extend(table.conjuncts(whole));
            return pattern;
        }
        // Each formula waits with the names whose expansion it is part of, so that recursion stops.
        let (mut pending, mut expansions) = (vec![(whole, SmallVec::<[Description; 4]>::new())], 0);
        while let Some((formula, mut inside)) = pending.pop() {
            let (description, before) = (formula.description, pending.len());
            let said_of = |description, variables: &[u32]| {
                Formula::new(description, variables.iter().copied().take(table.arity(description)))
            };
            let parts = match (table.shape(description).clone(), description.is_negated()) {
                (Shape::And(_), false) => table.conjuncts(formula),
                (Shape::Some(role, filler), false) => {
                    let node = pattern.add(Place::Variable);
                    vec![Formula::new(role.relation, role.ends(formula.variables[0], node)), said_of(filler, &[node])]
                }
                (Shape::Exists(count, body), false) => {
                    let values: Variables =
                        formula.variables.into_iter().chain((0..count).map(|_| pattern.add(Place::Variable))).collect();
                    vec![Formula::new(body.description, body.bind(&values))]
                }
                (Shape::Apply(applied, arguments), _) => {
                    pattern.compares_sets |= table.parts(description).len() > 1;
                    vec![pattern.apply(applied.signed_like(description), &arguments, &formula.variables, table)]
                }
                // A non-primitive edge gives way to a copy of its relation's graph.
                (Shape::Relation(_), false)
                    if expansions.max(pattern.edges.len()) < LARGEST_EXPANSION
                        && !inside.contains(&description)
                        && let [(definition, citation)] = terminology.uses(description).definitions[..] =>
                {
                    let expanded = said_of(definition, &formula.variables);
                    pattern.citation = table.cite_both(pattern.citation, citation);
                    inside.push(description);
                    expansions += 1;
                    vec![expanded]
                }
                (shape, _) => {
                    pattern.compares_sets |= matches!(shape, Shape::Exists(..));
                    match table.as_sets(description).map(|sets| (table.shape(sets.description).clone(), sets)) {
                        Some((Shape::Apply(relation, arguments), sets)) => {
                            vec![pattern.apply(relation, &arguments, &sets.bind(&formula.variables), table)]
                        }
                        _ => {
                            pattern.edges.insert(formula);
                            Vec::new()
                        }
                    }
                }
            };
            pending.extend(parts.into_iter().map(|part| (part, inside.clone())));
            pending[before..].reverse();
        }
        pattern
    }

    fn add(&mut self, place: Place) -> u32 {
        self.places.push(place);
        self.places.len() as u32 - 1
    }

    fn apply(
        &mut self,
        description: Description,
        arguments: &[Argument],
        values: &[u32],
        table: &mut Descriptions,
    ) -> Formula {
        Formula::new(description, arguments.iter().map(|argument| self.place_of(argument, values, table)))
    }

    /// Skolemises a term: its node, and the edge that defines it. A term that occurs twice has one node.
    fn place_of(&mut self, argument: &Argument, values: &[u32], table: &mut Descriptions) -> u32 {
        let (function, place, mut inputs): (_, _, Variables) = match argument {
            Argument::Variable(variable) => return values[*variable as usize],
            Argument::Constant(constant) => {
                let place = Place::Constant(constant.clone());
                return self.places.iter().position(|it| *it == place).map_or_else(|| self.add(place), |at| at as u32);
            }
            Argument::Set(set, captured) => {
                (Relation::SetOf(*set), Place::Set, captured.iter().map(|&it| values[it as usize]).collect())
            }
            Argument::Cardinality(set) => {
                (Relation::Cardinality, Place::Cardinality, [self.place_of(set, values, table)].into_iter().collect())
            }
            Argument::Intersection(sets) => {
                (Relation::Intersection, Place::Set, sets.iter().map(|set| self.place_of(set, values, table)).collect())
            }
        };
        let (description, at) =
            (table.relation(function), if matches!(function, Relation::SetOf(_)) { 0 } else { inputs.len() });
        let is_same = |edge: &&Formula| {
            edge.description == description && edge.variables[..at].iter().chain(&edge.variables[at + 1..]).eq(&inputs)
        };
        if let Some(same) = self.edges.iter().find(is_same) {
            return same.variables[at];
        }
        inputs.insert(at, self.add(place));
        let value = inputs[at];
        self.edges.insert(Formula { description, variables: inputs });
        value
    }

    /// The order in which to match the edges: those that can only fail first, those that branch widely last.
    pub fn order(&self, given: usize, table: &Descriptions) -> Vec<usize> {
        let is_known = |(at, place): (usize, &Place)| at < given || matches!(place, Place::Constant(_));
        let mut bound: Vec<bool> = self.places.iter().enumerate().map(is_known).collect();
        let (mut waiting, mut order): (Vec<usize>, Vec<usize>) = ((0..self.edges.len()).collect(), Vec::new());
        while !waiting.is_empty() {
            let rank = |edge: &Formula| {
                let open: SmallVec<[usize; 4]> =
                    (0..edge.variables.len()).filter(|&at| !bound[edge.variables[at] as usize]).collect();
                match (table.as_relation(edge.description), &open[..]) {
                    (Some(_), []) => 0,
                    (Some(Relation::Cardinality), [1]) | (Some(Relation::Equal), [_]) => 1,
                    (Some(Relation::SetOf(_)), [0]) | (Some(Relation::Intersection), [2]) => 3,
                    (Some(Relation::Named(_)), _) if open.len() < edge.variables.len() => 2,
                    (None, []) => 4,
                    (Some(Relation::In(_)), _) if open.len() < edge.variables.len() => 5,
                    (Some(Relation::Named(_)), _) => 6,
                    _ if table.is_guard(edge.description) => 7,
                    _ => 8,
                }
            };
            // Looking a little way ahead is enough, and keeps a very long conjunction from being quadratic.
            let best = (0..waiting.len().min(256)).min_by_key(|&at| rank(&self.edges[waiting[at]])).unwrap_or(0);
            let next = waiting.remove(best);
            self.edges[next].variables.iter().for_each(|&place| bound[place as usize] = true);
            order.push(next);
        }
        order
    }
}
