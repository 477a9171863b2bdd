//! Axioms as Turtle, by OWL 2's mapping to RDF.

use indexmap::IndexSet;

use super::{Sorts, built_in, document, name, prefixes, restriction};
use crate::ontology::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Role, Value};

pub(super) fn write(axioms: &[Axiom], sorts: &Sorts) -> String {
    let mut text: String =
        prefixes().map(|(prefix, namespace)| format!("@prefix {prefix}: <{namespace}> .\n")).collect();
    text += &format!("\n<{}> a owl:Ontology .\n", document());
    for (entity, iri) in &sorts.entities {
        let kind = match entity {
            Entity::Class => "Class",
            Entity::Property if sorts.is_data(iri) => "DatatypeProperty",
            Entity::Property => "ObjectProperty",
            Entity::Individual => "NamedIndividual",
        };
        text += &format!("{} a owl:{kind} .\n", name(iri));
    }
    let atoms = axioms
        .iter()
        .flat_map(|axiom| if let Axiom::Rule(body, head) = axiom { [&body[..], head] } else { [&[][..]; 2] });
    let variables: IndexSet<_> = atoms.flatten().flat_map(Atom::variables).collect();
    text.extend(variables.into_iter().map(|iri| format!("{} a swrl:Variable .\n", name(iri))));
    text.extend(axioms.iter().filter_map(|axiom| Writer(sorts).axiom(axiom)).map(|line| line + " .\n"));
    text
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("( {} )", items.into_iter().collect::<Vec<_>>().join(" "))
}

fn role(role: &Role) -> String {
    if role.inverse { format!("[ owl:inverseOf {} ]", name(&role.name)) } else { name(&role.name) }
}

fn value(value: &Value) -> String {
    super::value(value, true)
}

#[derive(Clone, Copy)]
struct Writer<'a>(&'a Sorts);

impl Writer<'_> {
    fn axiom(self, axiom: &Axiom) -> Option<String> {
        let class = |it| self.class(it, false);
        Some(match axiom {
            Axiom::Declare(..) | Axiom::DefineDatatype(..) => return None,
            Axiom::Label { of, text, .. } => format!("{} rdfs:label {}", name(of), value(&Value::Text(text.clone()))),
            Axiom::SubClass(sub, sup) => format!("{} rdfs:subClassOf {}", class(sub), class(sup)),
            Axiom::Equivalent(first, second) => format!("{} owl:equivalentClass {}", class(first), class(second)),
            Axiom::Disjoint(classes) => match &classes[..] {
                [first, second] => format!("{} owl:disjointWith {}", class(first), class(second)),
                _ => format!("[] a owl:AllDisjointClasses ; owl:members {}", list(classes.iter().map(class))),
            },
            Axiom::SubRole(chain, wider) => match &chain[..] {
                [sub] => format!("{} rdfs:subPropertyOf {}", role(sub), role(wider)),
                _ => format!("{} owl:propertyChainAxiom {}", role(wider), list(chain.iter().map(role))),
            },
            Axiom::Inverse(first, second) if first == second => format!("{} a owl:SymmetricProperty", name(first)),
            Axiom::Inverse(first, second) => format!("{} owl:inverseOf {}", name(first), name(second)),
            Axiom::DisjointRoles(first, second) => format!("{} owl:propertyDisjointWith {}", role(first), role(second)),
            Axiom::Domain(it, range) if it.inverse => {
                format!("{} rdfs:range {}", name(&it.name), self.class(range, self.0.is_data(&it.name)))
            }
            Axiom::Domain(it, domain) => format!("{} rdfs:domain {}", name(&it.name), class(domain)),
            Axiom::Is(Characteristic::Functional, it) if it.inverse => {
                format!("{} a owl:InverseFunctionalProperty", name(&it.name))
            }
            Axiom::Is(characteristic, it) => format!("{} a owl:{characteristic:?}Property", name(&it.name)),
            Axiom::Fact(Atom::Instance(it, of)) => format!("{} a {}", value(it), class(of)),
            Axiom::Fact(Atom::Arc(it, from, to)) => format!("{} {} {}", value(from), role(it), value(to)),
            Axiom::Fact(Atom::Different(first, second)) => {
                format!("{} owl:differentFrom {}", value(first), value(second))
            }
            Axiom::Fact(Atom::Compare(_, first, second)) => format!("{} owl:sameAs {}", value(first), value(second)),
            Axiom::AllDifferent(members) => {
                format!("[] a owl:AllDifferent ; owl:members {}", list(members.iter().map(value)))
            }
            Axiom::NoArc(it, from, to) => format!(
                "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual {} ; owl:assertionProperty {} ; owl:target{} {}",
                value(from),
                role(it),
                if self.0.is_data(&it.name) { "Value" } else { "Individual" },
                value(to)
            ),
            Axiom::Rule(body, head) => {
                let [body, head] = [body, head].map(|atoms| list(atoms.iter().map(|atom| self.atom(atom))));
                format!("[] a swrl:Imp ;\n  swrl:body {body} ;\n  swrl:head {head}")
            }
        })
    }

    fn atom(self, atom: &Atom) -> String {
        let both = |first, second| format!("swrl:argument1 {} ; swrl:argument2 {}", value(first), value(second));
        let inside = match atom {
            Atom::Instance(it, class) => {
                format!("ClassAtom ; swrl:classPredicate {} ; swrl:argument1 {}", self.class(class, false), value(it))
            }
            Atom::Arc(it, from, to) => {
                let sort = if self.0.is_data(&it.name) { "Datavalued" } else { "Individual" };
                format!("{sort}PropertyAtom ; swrl:propertyPredicate {} ; {}", role(it), both(from, to))
            }
            Atom::Different(first, second) => format!("DifferentIndividualsAtom ; {}", both(first, second)),
            Atom::Compare(Comparison::Equal, first, second) => format!("SameIndividualAtom ; {}", both(first, second)),
            Atom::Compare(comparison, first, second) => {
                format!(
                    "BuiltinAtom ; swrl:builtin {} ; swrl:arguments {}",
                    built_in(*comparison),
                    list([first, second].map(value))
                )
            }
        };
        format!("[ a swrl:{inside} ]")
    }

    fn class(self, class: &Class, data: bool) -> String {
        if let Some((datatype, facets)) = restriction(class) {
            let facets = list(facets.iter().map(|facet| format!("[ {facet} ]")));
            return format!("[ a rdfs:Datatype ; owl:onDatatype {datatype} ; owl:withRestrictions {facets} ]");
        }
        let node =
            |inside: String| format!("[ a {} ; owl:{inside} ]", if data { "rdfs:Datatype" } else { "owl:Class" });
        let each = |parts: &[Class]| list(parts.iter().map(|part| self.class(part, data)));
        let on =
            |it: &Role, inside: String| format!("[ a owl:Restriction ; owl:onProperty {} ; owl:{inside} ]", role(it));
        let filler = |it: &Role, class: &Class| self.class(class, self.0.is_data(&it.name));
        match class {
            _ if *class == Class::THING => (if data { "rdfs:Literal" } else { "owl:Thing" }).into(),
            _ if *class == Class::NOTHING && data => node("datatypeComplementOf rdfs:Literal".into()),
            _ if *class == Class::NOTHING => "owl:Nothing".into(),
            Class::Named(iri) | Class::Datatype(iri) => name(iri),
            Class::And(parts) => node(format!("intersectionOf {}", each(parts))),
            Class::Or(parts) => node(format!("unionOf {}", each(parts))),
            Class::Not(inner) if data => node(format!("datatypeComplementOf {}", self.class(inner, data))),
            Class::Not(inner) => node(format!("complementOf {}", self.class(inner, data))),
            Class::OneOf(values) => node(format!("oneOf {}", list(values.iter().map(value)))),
            Class::Some(it, class) => on(it, format!("someValuesFrom {}", filler(it, class))),
            Class::All(it, class) => on(it, format!("allValuesFrom {}", filler(it, class))),
            Class::HasValue(it, to) => on(it, format!("hasValue {}", value(to))),
            Class::HasSelf(it) => on(it, "hasSelf true".into()),
            Class::Count(comparison, count, it, class) => {
                let (plain, qualified) = match comparison {
                    Comparison::AtLeast => ("minCardinality", "minQualifiedCardinality"),
                    Comparison::AtMost => ("maxCardinality", "maxQualifiedCardinality"),
                    _ => ("cardinality", "qualifiedCardinality"),
                };
                let (count, link) = (
                    format!("\"{count}\"^^xsd:nonNegativeInteger"),
                    if self.0.is_data(&it.name) { "onDataRange" } else { "onClass" },
                );
                if **class == Class::THING {
                    on(it, format!("{plain} {count}"))
                } else {
                    on(it, format!("{qualified} {count} ; owl:{link} {}", filler(it, class)))
                }
            }
            Class::Compare(..) | Class::Unknown(_) => {
                unreachable!("a bound is a restriction, and `Ontology::add` lets no unknown in")
            }
        }
    }
}
