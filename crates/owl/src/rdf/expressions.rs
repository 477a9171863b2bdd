//! The things that OWL spreads over several triples: lists, class expressions, inverse roles and the atoms of rules.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_formats::ontology::vocabulary::XSD;
use semnet_formats::ontology::{Atom, Class, Comparison, Role, Value};
use semnet_syntax::MAX_NESTING;

use super::graph::{Graph, Id, Node};

pub(super) const MALFORMED: &str = "class expressions and lists that are malformed or circular";

/// The predicates each of which says what a class is.
#[rustfmt::skip]
pub(super) const CONSTRUCTORS: &[&str] = &[
    "intersectionOf", "unionOf", "complementOf", "datatypeComplementOf", "oneOf", "withRestrictions",
    "someValuesFrom", "allValuesFrom", "hasValue", "hasSelf", "minCardinality", "maxCardinality", "cardinality",
    "minQualifiedCardinality", "maxQualifiedCardinality", "qualifiedCardinality",
];

/// Blank nodes can be shared, so a few triples can stand for a huge expression. Parts read, for each triple.
const MAX_PARTS_PER_TRIPLE: usize = 16;

pub(super) struct Expressions<'g> {
    graph: &'g Graph,
    /// Each node with each word that it has for a type.
    types: FxHashSet<(Id, &'g str)>,
    /// The predicate and object of each node that is a facet of a datatype restriction.
    facets: FxHashMap<Id, (Id, Id)>,
    /// How many more parts may be read.
    fuel: Cell<usize>,
    too_deep: Cell<bool>,
}

impl<'g> Expressions<'g> {
    pub(super) fn new(graph: &'g Graph) -> Self {
        let (mut types, mut facets) = (FxHashSet::default(), FxHashMap::default());
        for &[subject, predicate, object] in &graph.triples {
            match graph.node(predicate) {
                Node::Named(_, word) if **word == *"type" => _ = types.insert((subject, graph.word(object))),
                Node::Named(iri, _) if iri.starts_with(XSD) => _ = facets.insert(subject, (predicate, object)),
                _ => {}
            }
        }
        for &[subject, predicate, object] in &graph.triples {
            if graph.word(predicate) == "equivalentClass" && types.contains(&(object, "Datatype")) {
                types.insert((subject, "Datatype"));
            }
        }
        let fuel = Cell::new(graph.triples.len() * MAX_PARTS_PER_TRIPLE + 100_000);
        Self { graph, types, facets, fuel, too_deep: Cell::new(false) }
    }

    /// The limit that has been passed, if one has.
    pub(super) fn check(&self) -> Result<(), String> {
        if self.too_deep.get() {
            Err(format!("a class expression nests over the limit of {MAX_NESTING} deep"))
        } else if self.fuel.get() == 0 {
            Err(format!("shared blank nodes expand over the limit of {MAX_PARTS_PER_TRIPLE} times the file"))
        } else {
            Ok(())
        }
    }

    fn spend(&self) -> Option<()> {
        self.fuel.get().checked_sub(1).map(|left| self.fuel.set(left))
    }

    pub(super) fn is(&self, node: Id, kind: &str) -> bool {
        self.types.contains(&(node, kind))
    }

    pub(super) fn is_facet(&self, node: Id) -> bool {
        self.facets.contains_key(&node)
    }

    pub(super) fn list(&self, mut node: Id) -> Option<Vec<Id>> {
        let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
        while self.graph.word(node) != "nil" {
            self.spend().filter(|()| seen.insert(node))?;
            members.push(self.graph.only(node, "first")?);
            node = self.graph.only(node, "rest")?;
        }
        Some(members)
    }

    pub(super) fn role(&self, node: Id) -> Option<Role> {
        let inverse = || Some(Role::named(self.graph.iri(self.graph.only(node, "inverseOf")?)?).inverted());
        self.graph.iri(node).map(Role::named).or_else(inverse)
    }

    pub(super) fn roles(&self, list: Id) -> Option<Vec<Role>> {
        self.list(list)?.into_iter().map(|node| self.role(node)).collect()
    }

    pub(super) fn class(&self, node: Id) -> Class {
        self.class_within(node, &mut Vec::new())
    }

    pub(super) fn classes(&self, list: Id) -> Option<Vec<Class>> {
        Some(self.list(list)?.into_iter().map(|node| self.class(node)).collect())
    }

    /// What one of the [`CONSTRUCTORS`] says that `node` is.
    pub(super) fn constructed(&self, node: Id, word: &str, object: Id) -> Class {
        self.construct(node, word, object, &mut Vec::new()).unwrap_or(Class::Unknown(MALFORMED))
    }

    /// `outer` holds the blank nodes that this one is part of.
    fn class_within(&self, node: Id, outer: &mut Vec<Id>) -> Class {
        if let Some(iri) = self.graph.iri(node) {
            return if self.is(node, "Datatype") { Class::datatype(iri) } else { Class::of(iri) };
        }
        self.too_deep.set(self.too_deep.get() || outer.len() == MAX_NESTING);
        if self.too_deep.get() || self.spend().is_none() || outer.contains(&node) {
            return Class::Unknown(MALFORMED);
        }
        let words: Vec<&str> = CONSTRUCTORS.iter().copied().filter(|word| self.graph.has(node, word)).collect();
        outer.push(node);
        let part = |word: &&str| self.construct(node, word, self.graph.only(node, word)?, outer);
        let parts: Option<Vec<Class>> = words.iter().map(part).collect();
        outer.pop();
        // A value may be long, and is copied with the node that holds it.
        let values = parts
            .iter()
            .flatten()
            .filter(|_| words.iter().any(|it| matches!(*it, "hasValue" | "oneOf" | "withRestrictions")));
        self.fuel.set(self.fuel.get().saturating_sub(values.map(Class::size).sum()));
        // Old files put a least and a greatest number in one restriction, and mean both.
        parts.filter(|parts| !parts.is_empty()).map_or(Class::Unknown(MALFORMED), Class::and)
    }

    fn construct(&self, node: Id, word: &str, object: Id, outer: &mut Vec<Id>) -> Option<Class> {
        let graph = self.graph;
        let mut class = |node| self.class_within(node, outer);
        let role = || self.role(graph.only(node, "onProperty")?);
        Some(match word {
            "intersectionOf" => Class::and(self.list(object)?.into_iter().map(class)),
            "unionOf" => Class::or(self.list(object)?.into_iter().map(class)),
            "complementOf" | "datatypeComplementOf" => class(object).complement(),
            "oneOf" => Class::OneOf(self.list(object)?.into_iter().map(|member| graph.value(member)).collect()),
            "withRestrictions" => {
                let facet = |node| {
                    self.facets
                        .get(&node)
                        .and_then(|&(facet, bound)| Some(Class::facet(&graph.iri(facet)?, graph.value(bound))))
                };
                let facets: Vec<Class> = self.list(object)?.into_iter().map(facet).collect::<Option<_>>()?;
                Class::and([Class::datatype(graph.iri(graph.only(node, "onDatatype")?)?)].into_iter().chain(facets))
            }
            "someValuesFrom" => Class::Some(role()?, class(object).into()),
            "allValuesFrom" => Class::All(role()?, class(object).into()),
            "hasValue" => Class::HasValue(role()?, graph.value(object)),
            "hasSelf" => role().filter(|_| graph.value(object) == Value::Text("true".into())).map(Class::HasSelf)?,
            _ => {
                let bound = match &word[..3] {
                    "min" => Comparison::AtLeast,
                    "max" => Comparison::AtMost,
                    _ => Comparison::Equal,
                };
                let filler =
                    match ["onClass", "onDataRange", "valuesFrom"].into_iter().find(|link| graph.has(node, link)) {
                        Some(link) => class(graph.only(node, link)?),
                        None if word.contains("ualified") => return None,
                        None => Class::THING,
                    };
                Class::Count(bound, self.count(object)?, role()?, filler.into())
            }
        })
    }

    fn count(&self, node: Id) -> Option<u32> {
        match self.graph.value(node) {
            Value::Number(number) => number.to_i64()?.try_into().ok(),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        }
    }

    /// The atoms of a rule's `body` or `head`.
    pub(super) fn atoms(&self, rule: Id, side: &str) -> Option<Vec<Atom>> {
        self.list(self.graph.only(rule, side)?)?.into_iter().map(|node| self.atom(node)).collect()
    }

    fn atom(&self, node: Id) -> Option<Atom> {
        let part = |word| self.graph.only(node, word);
        let term = |node| match self.graph.value(node) {
            Value::Name(iri) if self.is(node, "Variable") => Value::Variable(iri),
            value => value,
        };
        let (first, second) = (part("argument1").map(term), part("argument2").map(term));
        Some(match self.graph.word(part("type")?) {
            "ClassAtom" => Atom::Instance(first?, self.class(part("classPredicate")?)),
            "DataRangeAtom" => Atom::Instance(first?, self.class(part("dataRange")?)),
            "IndividualPropertyAtom" | "DatavaluedPropertyAtom" => {
                Atom::Arc(self.role(part("propertyPredicate")?)?, first?, second?)
            }
            "SameIndividualAtom" => Atom::Compare(Comparison::Equal, first?, second?),
            "DifferentIndividualsAtom" => Atom::Different(first?, second?),
            _ => Atom::built_in(
                &self.graph.iri(part("builtin")?)?,
                self.list(part("arguments")?)?.into_iter().map(term).collect(),
            )?,
        })
    }
}
