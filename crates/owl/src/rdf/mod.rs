//! RDF triples as axioms, by OWL 2's mapping to RDF read backwards. A triple that is not OWL is an arc.
//!
//! DIVERGENCE from using horned-owl here too: its RDF reader wants each property declared, which plain RDF does not
//! do, and gives its axioms in hash order.

mod expressions;
mod graph;

use rustc_hash::FxHashSet;
use semnet_formats::ontology::vocabulary::is_annotation;
use semnet_formats::ontology::{Atom, Axiom, Characteristic, Comparison, Entity, Ontology, Role, Value};
use semnet_formats::{ANNOTATIONS, Format, Message};

use self::expressions::{CONSTRUCTORS, Expressions, MALFORMED};
use self::graph::{Graph, Id, Node};

/// Predicates that are read as part of something larger.
#[rustfmt::skip]
const PARTS: &[&str] = &[
    "onProperty", "onProperties", "onClass", "onDataRange", "onDatatype", "valuesFrom", "assertionProperty",
    "targetIndividual", "targetValue", "annotatedSource", "annotatedProperty", "annotatedTarget", "head", "argument1",
    "argument2", "classPredicate", "propertyPredicate", "dataRange", "builtin", "arguments",
];

pub(crate) fn read(format: Format, text: &str, ontology: &mut Ontology) -> Result<(), Message> {
    let graph = Graph::parse(format, text, ontology)?;
    let mut reader =
        Reader { graph: &graph, parts: Expressions::new(&graph), data_lists: data_lists(&graph), ontology };
    for &triple in &graph.triples {
        if reader.triple(triple).is_none() {
            reader.ontology.left_out.add(MALFORMED);
        }
        reader.parts.check().map_err(Message::whole)?;
    }
    Ok(())
}

/// Whether the predicate makes an ordinary arc: it is no word, or a word of RDF's containers and statements.
fn is_data_word(word: &str) -> bool {
    matches!(word, "" | "first" | "rest" | "value" | "member" | "subject" | "predicate" | "object")
        || word.starts_with('_')
}

/// The cells of the lists that are the values of ordinary properties, and so belong to no axiom.
fn data_lists(graph: &Graph) -> FxHashSet<Id> {
    let mut cells = FxHashSet::default();
    for &[_, _, object] in graph.triples.iter().filter(|triple| graph.word(triple[1]).is_empty()) {
        let mut cell = Some(object);
        while let Some(it) = cell.filter(|&it| graph.has(it, "first") && cells.insert(it)) {
            cell = graph.only(it, "rest");
        }
    }
    cells
}

struct Reader<'a> {
    graph: &'a Graph,
    parts: Expressions<'a>,
    data_lists: FxHashSet<Id>,
    ontology: &'a mut Ontology,
}

impl Reader<'_> {
    fn is_any(&self, node: Id, kinds: &[&str]) -> bool {
        kinds.iter().any(|kind| self.parts.is(node, kind))
    }

    fn is_annotation_property(&self, node: Id) -> bool {
        let is_declared = self.parts.is(node, "AnnotationProperty");
        (is_declared && !self.is_any(node, &["ObjectProperty", "DatatypeProperty"]))
            || self.graph.iri(node).is_some_and(|iri| is_annotation(&iri))
    }

    /// `None` if the triple is part of something malformed.
    fn triple(&mut self, [subject, predicate, object]: [Id; 3]) -> Option<()> {
        let (graph, parts) = (self.graph, &self.parts);
        let (class, role) = (|node| parts.class(node), |node| parts.role(node));
        let axiom = match graph.word(predicate) {
            "type" => return self.typing(subject, object),
            "subPropertyOf" | "domain" | "range" | "equivalentProperty" if self.is_annotation_property(subject) => {
                return self.leave_out(ANNOTATIONS);
            }
            "subClassOf" => Axiom::SubClass(class(subject), class(object)),
            "equivalentClass" if parts.is(subject, "Datatype") => {
                Axiom::DefineDatatype(graph.iri(subject)?, class(object))
            }
            "equivalentClass" => Axiom::Equivalent(class(subject), class(object)),
            word if CONSTRUCTORS.contains(&word) => match graph.iri(subject) {
                Some(iri) if parts.is(subject, "Datatype") => {
                    Axiom::DefineDatatype(iri, parts.constructed(subject, word, object))
                }
                Some(_) => Axiom::Equivalent(class(subject), parts.constructed(subject, word, object)),
                None => return Some(()),
            },
            "subPropertyOf" => Axiom::SubRole(vec![role(subject)?], role(object)?),
            "propertyChainAxiom" => Axiom::SubRole(parts.roles(object)?, role(subject)?),
            "propertyDisjointWith" => Axiom::DisjointRoles(role(subject)?, role(object)?),
            "domain" => Axiom::Domain(role(subject)?, class(object)),
            "range" => Axiom::Domain(role(subject)?.inverted(), class(object)),
            "inverseOf" if graph.is_blank(subject) => return Some(()),
            "inverseOf" => Axiom::Inverse(graph.iri(subject)?, graph.iri(object)?),
            "sameAs" => Axiom::Fact(Atom::Compare(Comparison::Equal, graph.value(subject), graph.value(object))),
            "differentFrom" => Axiom::Fact(Atom::Different(graph.value(subject), graph.value(object))),
            "sourceIndividual" => {
                let target = graph.only(subject, "targetIndividual").or(graph.only(subject, "targetValue"))?;
                Axiom::NoArc(role(graph.only(subject, "assertionProperty")?)?, graph.value(object), graph.value(target))
            }
            "body" => match (parts.atoms(subject, "body"), parts.atoms(subject, "head")) {
                (Some(body), Some(head)) => Axiom::Rule(body, head),
                _ => return self.leave_out(crate::BUILT_INS),
            },
            _ => return self.other([subject, predicate, object]),
        };
        self.ontology.add(axiom);
        Some(())
    }

    fn leave_out(&mut self, kind: &'static str) -> Option<()> {
        self.ontology.left_out.add(kind);
        Some(())
    }

    /// A triple that stands for several axioms, or for none.
    fn other(&mut self, [subject, predicate, object]: [Id; 3]) -> Option<()> {
        let (graph, parts) = (self.graph, &self.parts);
        match graph.word(predicate) {
            "disjointWith" => self.ontology.add_disjoint(vec![parts.class(subject), parts.class(object)]),
            "disjointUnionOf" => self.ontology.add_disjoint_union(parts.class(subject), parts.classes(object)?),
            "equivalentProperty" => self.ontology.add_equivalent_roles(parts.role(subject)?, parts.role(object)?),
            "members" if parts.is(subject, "AllDisjointClasses") => self.ontology.add_disjoint(parts.classes(object)?),
            "members" if parts.is(subject, "AllDisjointProperties") => {
                self.ontology.add_pairwise(&parts.roles(object)?, Axiom::DisjointRoles);
            }
            word @ ("members" | "distinctMembers") => {
                let members = parts.list(object).filter(|_| word != "members" || parts.is(subject, "AllDifferent"))?;
                self.ontology.add_different(members.into_iter().map(|it| graph.value(it)).collect());
            }
            "imports" => self.ontology.imports.push(graph.iri(object)?),
            "versionIRI" => self.ontology.iris.extend(graph.iri(object)),
            "hasKey" => self.ontology.left_out.add(crate::KEYS),
            "first" | "rest" if !self.data_lists.contains(&subject) => {}
            word if PARTS.contains(&word) || parts.is_facet(subject) && graph.is_blank(subject) => {}
            // `<owl:Class rdf:resource="…"/>` is a slip for `rdf:about`, but it does name a class.
            "Class" => self.ontology.add(Axiom::Declare(Entity::Class, graph.iri(object)?)),
            word if !is_data_word(word) && !self.is_annotation_property(predicate) => {
                self.ontology.left_out.add("triples with a predicate that RDFS and OWL do not have");
            }
            _ => self.arc([subject, predicate, object])?,
        }
        Some(())
    }

    fn arc(&mut self, [subject, predicate, object]: [Id; 3]) -> Option<()> {
        let (graph, Value::Name(from)) = (self.graph, self.graph.value(subject)) else { return None };
        let language = if let Node::Literal(_, language) = graph.node(object) { Some(&**language) } else { None };
        // A text about a class or a property documents it, unless the file says that it is data.
        let documents = language.is_some()
            && self.is_any(subject, &["Class", "Property", "ObjectProperty", "DatatypeProperty", "Datatype"])
            && !self.parts.is(predicate, "DatatypeProperty");
        let is_about_the_file = self.is_any(subject, &["Ontology", "Axiom", "Annotation", "AnnotationProperty", "Imp"]);
        if is_about_the_file && !self.is_any(subject, &["ObjectProperty", "DatatypeProperty"]) {
            self.ontology.left_out.add(ANNOTATIONS);
        } else if documents || self.is_annotation_property(predicate) {
            self.ontology.annotate(from, graph.iri(predicate)?, graph.value(object), language.unwrap_or_default());
        } else {
            let role = Role::named(graph.iri(predicate)?);
            self.ontology.add(Axiom::Fact(Atom::Arc(role, Value::Name(from), graph.value(object))));
        }
        Some(())
    }

    fn typing(&mut self, subject: Id, kind: Id) -> Option<()> {
        let declare = |entity| self.graph.iri(subject).map(|iri| Axiom::Declare(entity, iri));
        let is = |characteristic| self.parts.role(subject).map(|role| Axiom::Is(characteristic, role));
        let axiom = match self.graph.word(kind) {
            "Class" | "DeprecatedClass" if !self.parts.is(subject, "Datatype") => declare(Entity::Class),
            "Property" | "ObjectProperty" | "DatatypeProperty" if !self.is_annotation_property(subject) => {
                declare(Entity::Property)
            }
            "NamedIndividual" | "Thing" | "Resource" => declare(Entity::Individual),
            "FunctionalProperty" => is(Characteristic::Functional),
            "InverseFunctionalProperty" => {
                self.parts.role(subject).map(|it| Axiom::Is(Characteristic::Functional, it.inverted()))
            }
            "TransitiveProperty" => is(Characteristic::Transitive),
            "SymmetricProperty" => is(Characteristic::Symmetric),
            "AsymmetricProperty" => is(Characteristic::Asymmetric),
            "ReflexiveProperty" => is(Characteristic::Reflexive),
            "IrreflexiveProperty" => is(Characteristic::Irreflexive),
            "Ontology" => {
                self.ontology.iris.extend(self.graph.iri(subject));
                None
            }
            "" | "Nothing" | "Statement" | "Bag" | "Seq" | "Alt" if !self.parts.is(subject, "Ontology") => {
                Some(Axiom::Fact(Atom::Instance(self.graph.value(subject), self.parts.class(kind))))
            }
            _ => None,
        };
        axiom.into_iter().for_each(|axiom| self.ontology.add(axiom));
        Some(())
    }
}
