//! A SKOS thesaurus as a hierarchy of types.

use rustc_hash::FxHashSet;

use super::vocabulary::SKOS;
use super::{Atom, Axiom, Class, Entity, Iri, Ontology, Value};

/// Whether the property leads to a broader concept or to a narrower one, if it does either.
pub(super) fn points_up(property: &str) -> Option<bool> {
    match property.strip_prefix(SKOS)? {
        "broader" | "broaderTransitive" => Some(true),
        "narrower" | "narrowerTransitive" => Some(false),
        _ => None,
    }
}

impl Ontology {
    /// Turns concepts into classes and `broader` into subclass links, and says whether there was any such link.
    ///
    /// Between OWL classes `broader` stays an arc: it often means "part of", and they would inherit along it.
    pub(crate) fn read_skos_as_hierarchy(&mut self) -> bool {
        let mut classes = FxHashSet::<Iri>::default();
        for axiom in &self.axioms {
            if let Axiom::Declare(Entity::Class, iri) = axiom {
                classes.insert(iri.clone());
            }
            for class in axiom.classes() {
                class.walk(&mut |class| {
                    if let Class::Named(iri) = class {
                        classes.insert(iri.clone());
                    }
                });
            }
        }
        let mut any = false;
        for axiom in &mut self.axioms {
            if let Axiom::Fact(Atom::Arc(role, Value::Name(from), Value::Name(to))) = axiom
                && let Some(up) = points_up(&role.name)
                && !classes.contains(from)
                && !classes.contains(to)
            {
                let (narrow, broad) = if up == role.inverse { (to, from) } else { (from, to) };
                *axiom = Axiom::SubClass(Class::Named(narrow.clone()), Class::Named(broad.clone()));
                any = true;
            }
        }
        for axiom in self.axioms.iter_mut().filter(|_| any) {
            if let Axiom::Fact(Atom::Instance(Value::Name(concept), Class::Named(class))) = axiom
                && class.strip_prefix(SKOS) == Some("Concept")
            {
                *axiom = Axiom::Declare(Entity::Class, concept.clone());
            }
        }
        any
    }
}
