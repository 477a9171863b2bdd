//! OWL/XML, functional and Manchester syntax, from horned-owl's model to ours.

use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, ofn, omn, owx};
use horned_owl::model::{self as owl, AnnotatedComponent, Component, RcStr};
use semnet_formats::ontology::vocabulary::STANDARD_PREFIXES;
use semnet_formats::ontology::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Iri, Ontology, Role, Value};
use semnet_formats::{ANNOTATIONS, Format, Message};

use crate::manchester;

/// The components in the order of the file. horned-owl's own ontologies are hash sets.
#[derive(Default)]
struct InOrder(Vec<AnnotatedComponent<RcStr>>);

impl IntoIterator for InOrder {
    type Item = AnnotatedComponent<RcStr>;
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl owl::Ontology<RcStr> for InOrder {
    type ComponentIter<'c> = std::slice::Iter<'c, AnnotatedComponent<RcStr>>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.0.iter()
    }
}

impl owl::MutableOntology<RcStr> for InOrder {
    fn insert<C: Into<AnnotatedComponent<RcStr>>>(&mut self, component: C) -> bool {
        self.0.push(component.into());
        true
    }

    fn take(&mut self, component: &AnnotatedComponent<RcStr>) -> Option<AnnotatedComponent<RcStr>> {
        self.0.iter().position(|it| it == component).map(|at| self.0.remove(at))
    }
}

pub(crate) fn read(format: Format, text: &str, ontology: &mut Ontology) -> Result<(), Message> {
    // The standard prefixes need no declaration, and a bare Manchester name needs no default prefix.
    let declare = |(prefix, namespace): (&str, &str)| match format {
        Format::Functional => format!("Prefix({prefix}:=<{namespace}>)"),
        Format::Manchester => format!("Prefix: {prefix}: <{namespace}> "),
        _ => String::new(),
    };
    let preamble: String = STANDARD_PREFIXES.into_iter().chain([("", "file:///#")]).map(declare).collect();
    let (whole, config) = (format!("{preamble}{text}"), ParserConfiguration::default());
    let parsed: Result<(InOrder, _), _> = match format {
        Format::Functional => ofn::reader::read(&mut whole.as_bytes(), config),
        Format::Manchester => {
            manchester::one_clause_each(&whole).and_then(|it| omn::reader::read(it.as_bytes(), config))
        }
        _ => owx::reader::read(&mut whole.as_bytes(), config),
    };
    let (components, prefixes) = parsed.map_err(|error| message(&error, text, preamble.len()))?;
    ontology.prefixes.extend(prefixes.mappings().map(|(prefix, namespace)| (prefix.clone(), namespace.clone())));
    for AnnotatedComponent { component, ann } in components {
        ann.iter().for_each(|_| ontology.left_out.add(ANNOTATIONS));
        add(component, ontology);
    }
    Ok(())
}

fn message(error: &HornedError, text: &str, preamble: usize) -> Message {
    let (said, location) = match error {
        HornedError::ParserError(cause, location) => (cause.to_string(), location),
        HornedError::ValidityError(said, location) => (said.clone(), location),
        other => (other.to_string(), &Location::Unknown),
    };
    let offset = match location {
        Location::BytePosition(at) | Location::ByteSpan(std::ops::Range { start: at, .. }) => *at as usize,
        Location::Unknown => 0,
    };
    let offset = offset.saturating_sub(preamble);
    // A grammar's error draws the line, and then lists rules by names that mean nothing to the user.
    let found: Option<String> =
        text.get(offset..).and_then(|rest| Some(rest.split_whitespace().next()?.chars().take(40).collect()));
    let said = match found {
        _ if !said.contains("-->") => said,
        Some(found) => format!("`{found}` cannot stand here"),
        None => "the file ends too soon; is a `)` missing?".to_owned(),
    };
    Message::at(text, offset, said)
}

fn iri(it: &owl::IRI<RcStr>) -> Iri {
    it.underlying()
}

fn role(it: &owl::ObjectPropertyExpression<RcStr>) -> Role {
    match it {
        owl::ObjectPropertyExpression::ObjectProperty(it) => Role::named(iri(&it.0)),
        owl::ObjectPropertyExpression::InverseObjectProperty(it) => Role::named(iri(&it.0)).inverted(),
    }
}

fn data_role(it: &owl::DataProperty<RcStr>) -> Role {
    Role::named(iri(&it.0))
}

fn literal(it: &owl::Literal<RcStr>) -> Value {
    Value::literal(it.literal(), if let owl::Literal::Datatype { datatype_iri, .. } = it { datatype_iri } else { "" })
}

fn range(it: &owl::DataRange<RcStr>) -> Class {
    use owl::DataRange::*;
    match it {
        Datatype(it) => Class::datatype(iri(&it.0)),
        DataIntersectionOf(parts) => Class::and(parts.iter().map(range)),
        DataUnionOf(parts) => Class::or(parts.iter().map(range)),
        DataComplementOf(inner) => range(inner).complement(),
        DataOneOf(values) => Class::OneOf(values.iter().map(literal).collect()),
        DatatypeRestriction(base, facets) => {
            let facets = facets.iter().map(|it| Class::facet(it.f.as_ref(), literal(&it.l)));
            Class::and([Class::datatype(iri(&base.0))].into_iter().chain(facets))
        }
    }
}

/// Converts what may hold an anonymous individual, which is named after the ontology's file.
#[derive(Clone, Copy)]
struct Within<'a>(&'a Ontology);

impl Within<'_> {
    fn individual(self, it: &owl::Individual<RcStr>) -> Value {
        Value::Name(match it {
            owl::Individual::Named(it) => iri(&it.0),
            owl::Individual::Anonymous(it) => self.0.blank(it),
        })
    }

    fn individuals(self, them: &[owl::Individual<RcStr>]) -> Vec<Value> {
        them.iter().map(|it| self.individual(it)).collect()
    }

    fn classes(self, them: &[owl::ClassExpression<RcStr>]) -> Vec<Class> {
        them.iter().map(|it| self.class(it)).collect()
    }

    fn class(self, it: &owl::ClassExpression<RcStr>) -> Class {
        use owl::ClassExpression as Owl;
        let count = |bound, n: &u32, role, filler: Class| Class::Count(bound, *n, role, filler.into());
        match it {
            Owl::Class(it) => Class::of(iri(&it.0)),
            Owl::ObjectIntersectionOf(parts) => Class::and(self.classes(parts)),
            Owl::ObjectUnionOf(parts) => Class::or(self.classes(parts)),
            Owl::ObjectComplementOf(inner) => self.class(inner).complement(),
            Owl::ObjectOneOf(members) => Class::OneOf(self.individuals(members)),
            Owl::ObjectSomeValuesFrom { ope, bce } => Class::Some(role(ope), self.class(bce).into()),
            Owl::ObjectAllValuesFrom { ope, bce } => Class::All(role(ope), self.class(bce).into()),
            Owl::ObjectHasValue { ope, i } => Class::HasValue(role(ope), self.individual(i)),
            Owl::ObjectHasSelf(ope) => Class::HasSelf(role(ope)),
            Owl::ObjectMinCardinality { n, ope, bce } => count(Comparison::AtLeast, n, role(ope), self.class(bce)),
            Owl::ObjectMaxCardinality { n, ope, bce } => count(Comparison::AtMost, n, role(ope), self.class(bce)),
            Owl::ObjectExactCardinality { n, ope, bce } => count(Comparison::Equal, n, role(ope), self.class(bce)),
            Owl::DataSomeValuesFrom { dp, dr } => Class::Some(data_role(dp), range(dr).into()),
            Owl::DataAllValuesFrom { dp, dr } => Class::All(data_role(dp), range(dr).into()),
            Owl::DataHasValue { dp, l } => Class::HasValue(data_role(dp), literal(l)),
            Owl::DataMinCardinality { n, dp, dr } => count(Comparison::AtLeast, n, data_role(dp), range(dr)),
            Owl::DataMaxCardinality { n, dp, dr } => count(Comparison::AtMost, n, data_role(dp), range(dr)),
            Owl::DataExactCardinality { n, dp, dr } => count(Comparison::Equal, n, data_role(dp), range(dr)),
        }
    }

    fn atom(self, it: &owl::Atom<RcStr>) -> Option<Atom> {
        let thing = |it: &_| match it {
            owl::IArgument::Individual(it) => self.individual(it),
            owl::IArgument::Variable(it) => Value::Variable(iri(&it.0)),
        };
        let datum = |it: &_| match it {
            owl::DArgument::Literal(it) => literal(it),
            owl::DArgument::Variable(it) => Value::Variable(iri(&it.0)),
        };
        Some(match it {
            owl::Atom::BuiltInAtom { pred, args } => Atom::built_in(pred, args.iter().map(datum).collect())?,
            owl::Atom::ClassAtom { pred, arg } => Atom::Instance(thing(arg), self.class(pred)),
            owl::Atom::DataRangeAtom { pred, arg } => Atom::Instance(datum(arg), range(pred)),
            owl::Atom::ObjectPropertyAtom { pred, args } => Atom::Arc(role(pred), thing(&args.0), thing(&args.1)),
            owl::Atom::DataPropertyAtom { pred, args } => Atom::Arc(data_role(pred), datum(&args.0), datum(&args.1)),
            owl::Atom::SameIndividualAtom(a, b) => Atom::Compare(Comparison::Equal, thing(a), thing(b)),
            owl::Atom::DifferentIndividualsAtom(a, b) => Atom::Different(thing(a), thing(b)),
        })
    }

    /// The component as one axiom of ours, or the kind that it is counted under.
    fn axiom(self, component: &Component<RcStr>) -> Result<Axiom, &'static str> {
        use Component::*;
        let is = |characteristic, it| Axiom::Is(characteristic, role(it));
        Ok(match component {
            DeclareClass(it) => Axiom::Declare(Entity::Class, iri(&it.0.0)),
            DeclareObjectProperty(it) => Axiom::Declare(Entity::Property, iri(&it.0.0)),
            DeclareDataProperty(it) => Axiom::Declare(Entity::Property, iri(&it.0.0)),
            DeclareNamedIndividual(it) => Axiom::Declare(Entity::Individual, iri(&it.0.0)),
            SubClassOf(it) => Axiom::SubClass(self.class(&it.sub), self.class(&it.sup)),
            SubObjectPropertyOf(it) => match &it.sub {
                owl::SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    Axiom::SubRole(chain.iter().map(role).collect(), role(&it.sup))
                }
                owl::SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    Axiom::SubRole(vec![role(sub)], role(&it.sup))
                }
            },
            SubDataPropertyOf(it) => Axiom::SubRole(vec![data_role(&it.sub)], data_role(&it.sup)),
            InverseObjectProperties(it) => Axiom::Inverse(iri(&it.0.0), iri(&it.1.0)),
            ObjectPropertyDomain(it) => Axiom::Domain(role(&it.ope), self.class(&it.ce)),
            ObjectPropertyRange(it) => Axiom::Domain(role(&it.ope).inverted(), self.class(&it.ce)),
            DataPropertyDomain(it) => Axiom::Domain(data_role(&it.dp), self.class(&it.ce)),
            DataPropertyRange(it) => Axiom::Domain(data_role(&it.dp).inverted(), range(&it.dr)),
            FunctionalObjectProperty(it) => is(Characteristic::Functional, &it.0),
            InverseFunctionalObjectProperty(it) => Axiom::Is(Characteristic::Functional, role(&it.0).inverted()),
            FunctionalDataProperty(it) => Axiom::Is(Characteristic::Functional, data_role(&it.0)),
            ReflexiveObjectProperty(it) => is(Characteristic::Reflexive, &it.0),
            IrreflexiveObjectProperty(it) => is(Characteristic::Irreflexive, &it.0),
            SymmetricObjectProperty(it) => is(Characteristic::Symmetric, &it.0),
            AsymmetricObjectProperty(it) => is(Characteristic::Asymmetric, &it.0),
            TransitiveObjectProperty(it) => is(Characteristic::Transitive, &it.0),
            DatatypeDefinition(it) => Axiom::DefineDatatype(iri(&it.kind.0), range(&it.range)),
            ClassAssertion(it) => Axiom::Fact(Atom::Instance(self.individual(&it.i), self.class(&it.ce))),
            ObjectPropertyAssertion(it) => {
                Axiom::Fact(Atom::Arc(role(&it.ope), self.individual(&it.from), self.individual(&it.to)))
            }
            DataPropertyAssertion(it) => {
                Axiom::Fact(Atom::Arc(data_role(&it.dp), self.individual(&it.from), literal(&it.to)))
            }
            NegativeObjectPropertyAssertion(it) => {
                Axiom::NoArc(role(&it.ope), self.individual(&it.from), self.individual(&it.to))
            }
            NegativeDataPropertyAssertion(it) => {
                Axiom::NoArc(data_role(&it.dp), self.individual(&it.from), literal(&it.to))
            }
            Rule(it) => {
                let [body, head] =
                    [&it.body, &it.head].map(|atoms| atoms.iter().map(|it| self.atom(it)).collect::<Option<_>>());
                body.zip(head).map(|(body, head)| Axiom::Rule(body, head)).ok_or(crate::BUILT_INS)?
            }
            HasKey(_) => return Err(crate::KEYS),
            _ => return Err(ANNOTATIONS),
        })
    }
}

fn add(component: Component<RcStr>, ontology: &mut Ontology) {
    use Component::*;
    let within = Within(ontology);
    let equivalent = |roles: Vec<Role>, ontology: &mut Ontology| {
        roles.windows(2).for_each(|pair| ontology.add_equivalent_roles(pair[0].clone(), pair[1].clone()));
    };
    match &component {
        DocIRI(_) | DeclareAnnotationProperty(_) | DeclareDatatype(_) => {}
        OntologyID(it) => ontology.iris.extend(it.iri.iter().chain(&it.viri).map(iri)),
        Import(it) => ontology.imports.push(iri(&it.0)),
        EquivalentClasses(it) => ontology.add_equivalent(within.classes(&it.0)),
        DisjointClasses(it) => ontology.add_disjoint(within.classes(&it.0)),
        DisjointUnion(it) => ontology.add_disjoint_union(Class::of(iri(&it.0.0)), within.classes(&it.1)),
        EquivalentObjectProperties(it) => equivalent(it.0.iter().map(role).collect(), ontology),
        EquivalentDataProperties(it) => equivalent(it.0.iter().map(data_role).collect(), ontology),
        DisjointObjectProperties(it) => ontology.add_pairwise(&it.0, |a, b| Axiom::DisjointRoles(role(&a), role(&b))),
        DisjointDataProperties(it) => {
            ontology.add_pairwise(&it.0, |a, b| Axiom::DisjointRoles(data_role(&a), data_role(&b)))
        }
        DifferentIndividuals(it) => ontology.add_different(within.individuals(&it.0)),
        SameIndividual(it) => {
            for pair in within.individuals(&it.0).windows(2) {
                ontology.add(Axiom::Fact(Atom::Compare(Comparison::Equal, pair[0].clone(), pair[1].clone())));
            }
        }
        AnnotationAssertion(it) => annotate(it, ontology),
        _ => match within.axiom(&component) {
            Ok(axiom) => ontology.add(axiom),
            Err(kind) => ontology.left_out.add(kind),
        },
    }
}

fn annotate(assertion: &owl::AnnotationAssertion<RcStr>, ontology: &mut Ontology) {
    let subject = match &assertion.subject {
        owl::AnnotationSubject::IRI(it) => iri(it),
        owl::AnnotationSubject::AnonymousIndividual(it) => ontology.blank(it),
    };
    let (value, language) = match &assertion.ann.av {
        owl::AnnotationValue::Literal(it @ owl::Literal::Language { lang, .. }) => (literal(it), lang.as_str()),
        owl::AnnotationValue::Literal(it) => (literal(it), ""),
        owl::AnnotationValue::IRI(it) => (Value::Name(iri(it)), ""),
        owl::AnnotationValue::AnonymousIndividual(it) => (Value::Name(ontology.blank(it)), ""),
    };
    ontology.annotate(subject, iri(&assertion.ann.ap.0), value, language);
}
