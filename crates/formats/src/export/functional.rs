//! Axioms in OWL 2's functional-style syntax.

use super::{Sorts, built_in, document, name, prefixes, restriction};
use crate::ontology::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Role, Value};

pub(super) fn write(axioms: &[Axiom], sorts: &Sorts) -> String {
    let mut text: String = prefixes().map(|(prefix, namespace)| format!("Prefix({prefix}:=<{namespace}>)\n")).collect();
    text += &format!("\nOntology(<{}>\n", document());
    for (entity, iri) in &sorts.entities {
        let kind = match entity {
            Entity::Class => "Class",
            Entity::Property if sorts.is_data(iri) => "DataProperty",
            Entity::Property => "ObjectProperty",
            Entity::Individual => "NamedIndividual",
        };
        text += &format!("Declaration({kind}({}))\n", name(iri));
    }
    text.extend(axioms.iter().filter_map(|axiom| Writer(sorts).axiom(axiom)).map(|line| line + "\n"));
    text + ")\n"
}

fn call(head: impl AsRef<str>, parts: impl IntoIterator<Item = String>) -> String {
    format!("{}({})", head.as_ref(), parts.into_iter().collect::<Vec<_>>().join(" "))
}

fn role(role: &Role) -> String {
    if role.inverse { call("ObjectInverseOf", [name(&role.name)]) } else { name(&role.name) }
}

fn value(value: &Value) -> String {
    let written = super::value(value, false);
    if let Value::Variable(_) = value { call("Variable", [written]) } else { written }
}

fn sort(data: bool) -> &'static str {
    if data { "Data" } else { "Object" }
}

#[derive(Clone, Copy)]
struct Writer<'a>(&'a Sorts);

impl Writer<'_> {
    fn sort_of(self, role: &Role) -> &'static str {
        sort(self.0.is_data(&role.name))
    }

    fn axiom(self, axiom: &Axiom) -> Option<String> {
        let classes = || axiom.classes().into_iter().map(|it| self.class(it, false));
        Some(match axiom {
            Axiom::Declare(..) | Axiom::DefineDatatype(..) => return None,
            Axiom::Label { of, text, .. } => {
                call("AnnotationAssertion", ["rdfs:label".into(), name(of), value(&Value::Text(text.clone()))])
            }
            Axiom::SubClass(..) => call("SubClassOf", classes()),
            Axiom::Equivalent(..) => call("EquivalentClasses", classes()),
            Axiom::Disjoint(_) => call("DisjointClasses", classes()),
            Axiom::SubRole(chain, wider) => {
                let sub = if let [one] = &chain[..] {
                    role(one)
                } else {
                    call("ObjectPropertyChain", chain.iter().map(role))
                };
                call(format!("Sub{}PropertyOf", self.sort_of(wider)), [sub, role(wider)])
            }
            Axiom::Inverse(first, second) if first == second => call("SymmetricObjectProperty", [name(first)]),
            Axiom::Inverse(first, second) => call("InverseObjectProperties", [name(first), name(second)]),
            Axiom::DisjointRoles(first, second) => {
                call(format!("Disjoint{}Properties", self.sort_of(first)), [role(first), role(second)])
            }
            Axiom::Domain(it, class) => {
                let class = self.class(class, it.inverse && self.0.is_data(&it.name));
                let end = if it.inverse { "Range" } else { "Domain" };
                call(format!("{}Property{end}", self.sort_of(it)), [name(&it.name), class])
            }
            Axiom::Is(Characteristic::Functional, it) if it.inverse => {
                call("InverseFunctionalObjectProperty", [name(&it.name)])
            }
            Axiom::Is(characteristic, it) => {
                call(format!("{characteristic:?}{}Property", self.sort_of(it)), [role(it)])
            }
            Axiom::Fact(atom) => {
                self.atom(atom, ["ClassAssertion", "PropertyAssertion", "SameIndividual", "DifferentIndividuals"])
            }
            Axiom::AllDifferent(members) => call("DifferentIndividuals", members.iter().map(value)),
            Axiom::NoArc(it, from, to) => {
                call(format!("Negative{}PropertyAssertion", self.sort_of(it)), [role(it), value(from), value(to)])
            }
            Axiom::Rule(body, head) => {
                let words = ["ClassAtom", "PropertyAtom", "SameIndividualAtom", "DifferentIndividualsAtom"];
                let side = |word, atoms: &[Atom]| call(word, atoms.iter().map(|atom| self.atom(atom, words)));
                call("DLSafeRule", [side("Body", body), side("Head", head)])
            }
        })
    }

    fn atom(self, atom: &Atom, [instance, arc, same, different]: [&str; 4]) -> String {
        match atom {
            Atom::Instance(it, class) => call(instance, [self.class(class, false), value(it)]),
            Atom::Arc(it, from, to) => call(format!("{}{arc}", self.sort_of(it)), [role(it), value(from), value(to)]),
            Atom::Different(first, second) => call(different, [value(first), value(second)]),
            Atom::Compare(Comparison::Equal, first, second) => call(same, [value(first), value(second)]),
            Atom::Compare(comparison, first, second) => {
                call("BuiltInAtom", [built_in(*comparison), value(first), value(second)])
            }
        }
    }

    fn class(self, class: &Class, data: bool) -> String {
        if let Some((datatype, facets)) = restriction(class) {
            return call("DatatypeRestriction", [datatype].into_iter().chain(facets));
        }
        let joined = |word: &str, parts: &[Class]| {
            call(format!("{}{word}", sort(data)), parts.iter().map(|it| self.class(it, data)))
        };
        let filler = |it: &Role, class: &Class| self.class(class, self.0.is_data(&it.name));
        match class {
            _ if *class == Class::THING => (if data { "rdfs:Literal" } else { "owl:Thing" }).into(),
            _ if *class == Class::NOTHING => {
                (if data { "DataComplementOf(rdfs:Literal)" } else { "owl:Nothing" }).into()
            }
            Class::Named(iri) | Class::Datatype(iri) => name(iri),
            Class::And(parts) => joined("IntersectionOf", parts),
            Class::Or(parts) => joined("UnionOf", parts),
            Class::Not(inner) => joined("ComplementOf", std::slice::from_ref(inner)),
            Class::OneOf(values) => call(format!("{}OneOf", sort(data)), values.iter().map(value)),
            Class::Some(it, class) => {
                call(format!("{}SomeValuesFrom", self.sort_of(it)), [role(it), filler(it, class)])
            }
            Class::All(it, class) => call(format!("{}AllValuesFrom", self.sort_of(it)), [role(it), filler(it, class)]),
            Class::HasValue(it, to) => call(format!("{}HasValue", self.sort_of(it)), [role(it), value(to)]),
            Class::HasSelf(it) => call("ObjectHasSelf", [role(it)]),
            Class::Count(comparison, count, it, class) => {
                let bound = match comparison {
                    Comparison::AtLeast => "Min",
                    Comparison::AtMost => "Max",
                    _ => "Exact",
                };
                call(
                    format!("{}{bound}Cardinality", self.sort_of(it)),
                    [count.to_string(), role(it), filler(it, class)],
                )
            }
            Class::Compare(..) | Class::Unknown(_) => {
                unreachable!("a bound is a restriction, and `Ontology::add` lets no unknown in")
            }
        }
    }
}
