//! Nodes and edges as sentences of the definition language.

use std::cell::{Cell, OnceCell};

use semnet_syntax::print::{self, list};
use semnet_syntax::{Names, Variable};

use crate::description::{Argument, Constant, Description, Descriptions, Formula, Relation, Role, Set, Shape};
use crate::graph::{EdgeId, Graph, NodeId, Origin};
use crate::pattern::Place;
use crate::substitution::Progress;
use crate::{Condition, Rule, Step};

/// The most parts that one sentence is written with. Descriptions share parts, so the text could be vast.
const MOST_PARTS: usize = 20_000;

pub(crate) struct Writer<'a> {
    names: &'a Names,
    table: &'a Descriptions,
    graph: &'a Graph,
    /// The domain variables, as the definition spells them.
    domain: &'a [Variable],
    /// Each node's number among the nodes of its kind.
    ordinals: OnceCell<Vec<usize>>,
    parts: Cell<usize>,
}

fn form(head: &str, parts: impl IntoIterator<Item = String>) -> String {
    list([head.to_owned()].into_iter().chain(parts))
}

fn stem(origin: &Origin) -> (usize, &'static str) {
    match origin {
        Origin::Set => (0, "?s"),
        Origin::Cardinality => (1, "?card"),
        Origin::Member => (2, "?m"),
        Origin::Filler | Origin::Local(_) => (3, "?y"),
        Origin::Domain(_) | Origin::Constant(_) => (4, "?x"),
    }
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a Names, table: &'a Descriptions, graph: &'a Graph, domain: &'a [Variable]) -> Self {
        Self { names, table, graph, domain, ordinals: OnceCell::new(), parts: Cell::new(0) }
    }

    /// The spelling, with primes until it is not that of a domain variable.
    fn unused(&self, mut spelling: String) -> String {
        while self.domain.iter().any(|it| it.as_str().eq_ignore_ascii_case(&spelling)) {
            spelling.push('\'');
        }
        spelling
    }

    pub fn node(&self, node: NodeId) -> String {
        let ordinals = self.ordinals.get_or_init(|| {
            let mut counts = [0; 5];
            let next = |node: &crate::graph::Node| {
                counts[stem(&node.origin).0] += 1;
                counts[stem(&node.origin).0]
            };
            self.graph.nodes.iter().map(next).collect()
        });
        match &self.graph[node].origin {
            Origin::Constant(constant) => self.constant(constant),
            Origin::Domain(at) if *at < self.domain.len() => self.domain[*at].to_string(),
            Origin::Domain(at) => ["?x", "?y", "?z"].get(*at).map_or_else(|| format!("?x{at}"), |&it| it.into()),
            origin => self.unused(format!("{}{}", stem(origin).1, ordinals[node.0 as usize])),
        }
    }

    pub fn constant(&self, constant: &Constant) -> String {
        print::expr(&constant.to_expr(), self.names)
    }

    pub fn edge(&self, edge: EdgeId) -> String {
        let nodes: Vec<String> = self.graph[edge].nodes.iter().map(|&node| self.node(node)).collect();
        self.said_of(self.graph[edge].description, &nodes)
    }

    pub fn said_of(&self, description: Description, arguments: &[String]) -> String {
        let sentence = self.sentence(description, arguments, 0);
        self.parts.set(0);
        sentence
    }

    /// The name of a node of the general relation's graph. Capitals tell them from the nodes of the other graph.
    pub fn place(&self, progress: &Progress, at: usize) -> String {
        let places = &progress.pattern.places;
        let ordinal = places[..=at].iter().filter(|it| **it == places[at]).count();
        match &places[at] {
            Place::Constant(constant) => self.constant(constant),
            Place::Variable => format!("?X{ordinal}"),
            Place::Set => format!("?S{ordinal}"),
            Place::Cardinality => format!("?N{ordinal}"),
        }
    }

    pub fn pattern_edge(&self, progress: &Progress, at: usize) -> String {
        let edge = &progress.pattern.edges[at];
        let places: Vec<String> = edge.variables.iter().map(|&place| self.place(progress, place as usize)).collect();
        self.said_of(edge.description, &places)
    }

    /// `count` bound variables, after the first `used`.
    fn variables(&self, used: usize, count: u32) -> Vec<String> {
        let spell =
            |at: usize| ["?a", "?b", "?c", "?d", "?e"].get(at).map_or_else(|| format!("?v{at}"), |&it| it.into());
        (used..used + count as usize).map(|at| self.unused(spell(at))).collect()
    }

    fn formula(&self, formula: &Formula, values: &[String], used: usize) -> String {
        self.sentence(formula.description, &formula.bind(values), used)
    }

    /// The conjuncts of the description, or the description alone.
    fn conjuncts(&self, formula: Formula, values: &[String], used: usize) -> Vec<String> {
        self.table.conjuncts(formula).iter().map(|part| self.formula(part, values, used)).collect()
    }

    fn sentence(&self, description: Description, values: &[String], used: usize) -> String {
        self.parts.set(self.parts.get() + 1);
        if self.parts.get() > MOST_PARTS {
            return "…".into();
        }
        let is_negated = description.is_negated();
        let and = |mut parts: Vec<String>| if parts.len() == 1 { parts.remove(0) } else { form("and", parts) };
        match self.table.shape(description) {
            Shape::Relation(Relation::Equal) if is_negated => form("/=", values.iter().cloned()),
            Shape::Relation(_) if is_negated => form("not", [self.sentence(!description, values, used)]),
            Shape::Relation(relation) => self.atom(*relation, values, used),
            Shape::Apply(applied, arguments) => {
                let values: Vec<String> = arguments.iter().map(|it| self.argument(it, values, used)).collect();
                self.sentence(applied.signed_like(description), &values, used)
            }
            Shape::And(parts) if is_negated && parts.len() == 1 => self.formula(&!parts[0].clone(), values, used),
            Shape::And(parts) if is_negated => {
                form("or", parts.iter().map(|part| self.formula(&!part.clone(), values, used)))
            }
            Shape::And(parts) => and(parts.iter().map(|part| self.formula(part, values, used)).collect()),
            Shape::Exists(count, body) => {
                let bound = self.variables(used, *count);
                let (values, used) = ([values, &bound].concat(), used + bound.len());
                if !is_negated {
                    return form("forsome", [list(bound), self.formula(body, &values, used)]);
                }
                let (given, denied): (Vec<_>, Vec<_>) =
                    self.table.conjuncts(body.clone()).into_iter().partition(|it| !it.description.is_negated());
                let given = and(given.iter().map(|it| self.formula(it, &values, used)).collect());
                let mut then: Vec<_> = denied.into_iter().map(|it| self.formula(&!it, &values, used)).collect();
                form(
                    "forall",
                    [
                        list(bound),
                        form("implies", [given, if then.len() == 1 { then.remove(0) } else { form("or", then) }]),
                    ],
                )
            }
            &Shape::Some(role, filler) | &Shape::AtLeast(_, role, filler) => {
                let bound = self.variables(used, 1);
                let arc = self.arc(role, &values[0], &bound[0]);
                let fillers =
                    || and([vec![arc.clone()], self.conjuncts(self.table.formula(filler), &bound, used + 1)].concat());
                match (self.table.shape(description), is_negated, self.table.as_being(filler)) {
                    (Shape::AtLeast(count, ..), ..) => {
                        let size = form("cardinality", [form("setof", [list(bound.clone()), fillers()])]);
                        form(if is_negated { "<=" } else { ">=" }, [size, (count - u32::from(is_negated)).to_string()])
                    }
                    (_, false, Some(value)) => self.arc(role, &values[0], &self.constant(value)),
                    (_, false, None) => form("forsome", [list(bound.clone()), fillers()]),
                    (_, true, _) if filler == Description::TOP => form("not", [form("forsome", [list(bound), arc])]),
                    (_, true, _) => form(
                        "forall",
                        [list(bound.clone()), form("implies", [arc, self.sentence(!filler, &bound, used + 1)])],
                    ),
                }
            }
        }
    }

    fn arc(&self, role: Role, from: &str, to: &str) -> String {
        self.sentence(role.relation, &role.ends(from.to_owned(), to.to_owned()), 0)
    }

    /// The word at the head of an edge with this relation.
    pub fn word(&self, relation: Relation) -> String {
        match relation {
            Relation::Named(named) => return print::name(named.name, self.names).into(),
            Relation::Equal | Relation::SetOf(_) => "=",
            Relation::Order(order) => self.names.text(order.name()),
            Relation::Integer => "Integer",
            Relation::Number => "Number",
            Relation::Cardinality => "cardinality",
            Relation::ContainedIn => "contained-in",
            Relation::Contains => "contains",
            Relation::Intersection => "intersection",
            Relation::In(_) => "in",
        }
        .into()
    }

    fn atom(&self, relation: Relation, values: &[String], used: usize) -> String {
        match relation {
            Relation::SetOf(set) => form("=", [values[0].clone(), self.set(set, &values[1..], used)]),
            _ => form(&self.word(relation), values.iter().cloned()),
        }
    }

    pub fn set(&self, set: Set, captured: &[String], used: usize) -> String {
        let members = self.variables(used, set.members);
        let body = self.sentence(set.body, &[&members, captured].concat(), used + members.len());
        form("setof", [list(members), body])
    }

    fn argument(&self, argument: &Argument, values: &[String], used: usize) -> String {
        match argument {
            Argument::Variable(variable) => values[*variable as usize].clone(),
            Argument::Constant(constant) => self.constant(constant),
            Argument::Set(set, captured) => {
                self.set(*set, &captured.iter().map(|&it| values[it as usize].clone()).collect::<Vec<_>>(), used)
            }
            Argument::Cardinality(set) => form("cardinality", [self.argument(set, values, used)]),
            Argument::Intersection(sets) => {
                form("intersection", sets.iter().map(|set| self.argument(set, values, used)))
            }
        }
    }

    pub fn addition(&self, edge: EdgeId) -> Step {
        Step::Adds {
            number: edge.0 as usize,
            edge: self.edge(edge),
            rule: self.graph[edge].rule,
            premises: self.graph[edge].premises.iter().map(|&premise| self.edge(premise)).collect(),
            statements: self.table.cited(self.graph[edge].citation).into(),
        }
    }

    /// The newest move of a structural test.
    pub fn attempt(&self, progress: &Progress) -> Step {
        let is_set = |at: usize| {
            matches!(self.table.as_relation(progress.pattern.edges[at].description), Some(Relation::SetOf(_)))
        };
        let (at, partner) = match (progress.unmatched, progress.matched.last()) {
            (Some(at), _) => return Step::FindsNoPartner { edge: self.pattern_edge(progress, at), is_set: is_set(at) },
            (None, last) => last.copied().unwrap_or_default(),
        };
        let shown = partner.map(|it| self.partner(it));
        let condition = match partner.map(|it| self.graph[it].rule) {
            _ if is_set(at) => Condition::SameSet,
            Some(Rule::Bounds | Rule::Values) => Condition::Bound,
            Some(Rule::Specialisation) => Condition::Containment,
            _ if shown != partner => Condition::Specialises,
            _ => Condition::SameRelation,
        };
        let shown = shown.filter(|&it| self.graph[it].rule != Rule::Values);
        Step::Matches { edge: self.pattern_edge(progress, at), partner: shown.map(|it| self.edge(it)), condition }
    }

    /// The edge that the paper would call the partner: the more special one, if this one only follows from it.
    pub fn partner(&self, edge: EdgeId) -> EdgeId {
        let is_named = |edge: EdgeId| self.table.as_named(self.graph[edge].description).is_some();
        match (self.graph[edge].rule, &self.graph[edge].premises[..]) {
            (Rule::PrimitiveExpansion | Rule::RoleHierarchy, &[special])
                if is_named(edge) && is_named(special) && self.graph[special].nodes == self.graph[edge].nodes =>
            {
                special
            }
            (Rule::Bounds | Rule::Specialisation, &[tighter, ..]) => tighter,
            _ => edge,
        }
    }
}
