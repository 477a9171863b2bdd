//! The commitments of [`theory`] as axioms.

use indexmap::IndexMap;
use semnet_network::theory::{self, Commitment};
use semnet_network::{Literal, OrderedSet, Term, Terms};
use semnet_syntax::{Expr, Name};

use super::classes::Translator;
use super::iri_of;
use crate::ontology::{Atom, Axiom, Characteristic, Class, Iri, Ontology, Role, Value};

/// What can be written only once every declaration has been read.
#[derive(Default)]
pub(super) struct Declarations {
    terms: Terms,
    /// By family.
    distinct_types: IndexMap<Term, IndexMap<Term, Class>>,
    distinct_members: IndexMap<Term, IndexMap<Term, Value>>,
    /// Each role's own property, and the relation that it is under.
    roles: OrderedSet<(Iri, Iri)>,
}

impl Declarations {
    /// The axioms of one declaration, or `None` if OWL has no name for one of its arguments.
    pub(super) fn read(&mut self, relation: Name, arguments: &[Expr], translator: Translator) -> Option<Vec<Axiom>> {
        let ground = arguments.iter().map(|it| self.terms.ground(it));
        let fact: Vec<Term> = [Some(relation.into())].into_iter().chain(ground).collect::<Option<_>>()?;
        let value = |term: Term| translator.value(&self.terms.to_expr(term, 1));
        let name = |term: Term| term.as_name().map(|it| Value::Name(translator.iri(it)));
        let class = |term: Term| term.as_name().map(|it| translator.named_class(it));
        let classes = |terms: &[Term]| terms.iter().copied().map(class).collect::<Option<Vec<_>>>();
        let arc = |label: Iri, from, to| Some(Axiom::Fact(Atom::Arc(Role::named(label), name(from)?, value(to)?)));
        let mut axioms = Vec::new();
        for (commitment, _) in theory::meaning(Literal::positive(&fact)) {
            match commitment {
                Commitment::Subtype { below, above } => axioms.push(Axiom::SubClass(class(below)?, class(above)?)),
                Commitment::Member { individual, class: of } => {
                    axioms.push(Axiom::Fact(Atom::Instance(name(individual)?, class(of)?)));
                }
                Commitment::Arc { label, from, to } => axioms.push(arc(translator.iri(label.as_name()?), from, to)?),
                Commitment::Disjoint(types) => axioms.push(Axiom::Disjoint(classes(types)?)),
                Commitment::Cover { whole, parts } => {
                    axioms.push(Axiom::Equivalent(class(whole)?, Class::or(classes(parts)?)));
                }
                Commitment::DistinctType { class: distinct, family } => {
                    self.distinct_types.entry(family).or_default().insert(distinct, class(distinct)?);
                }
                Commitment::DistinctMember { individual, family } => {
                    self.distinct_members.entry(family).or_default().insert(individual, name(individual)?);
                }
                Commitment::OnlyFiller { owner, role, filler } => {
                    let role = role.as_name().filter(|it| !it.is_built_in_relation())?;
                    let own = property_of(role, translator);
                    axioms.push(arc(own.clone(), owner, filler)?);
                    self.roles.insert((own, translator.iri(role)));
                }
                _ => return None,
            }
        }
        Some(axioms)
    }

    pub(super) fn finish(self, ontology: &mut Ontology) {
        self.distinct_types.into_values().for_each(|it| ontology.add_disjoint(it.into_values().collect()));
        self.distinct_members.into_values().for_each(|it| ontology.add_different(it.into_values().collect()));
        for (own, relation) in self.roles {
            ontology.add(Axiom::SubRole(vec![Role::named(own.clone())], Role::named(relation)));
            ontology.add(Axiom::Is(Characteristic::Functional, Role::named(own)));
        }
    }
}

/// A mere arc with a role's name may have many fillers, so the functional property is one of its own.
fn property_of(role: Name, translator: Translator) -> Iri {
    let mut name = format!("{}-as-role", translator.names.text(role));
    while translator.names.find(&name).is_some() {
        name.push('_');
    }
    iri_of(&name)
}
