//! OWL keeps things apart from data values, and each property leads to one sort only. KB text does not say which.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ontology::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Iri, Ontology, Role, Value};

impl Value {
    fn is_data(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Text(_))
    }
}

impl Class {
    /// Whether it is a range of data values.
    pub(super) fn is_data(&self) -> bool {
        match self {
            Self::Datatype(_) | Self::Compare(..) => true,
            Self::OneOf(values) => values.iter().any(Value::is_data),
            Self::And(parts) | Self::Or(parts) => parts.iter().any(Self::is_data),
            Self::Not(inner) => inner.is_data(),
            _ => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Sorts {
    /// Every name, for its declaration.
    pub(super) entities: IndexSet<(Entity, Iri)>,
    data_properties: FxHashSet<Iri>,
    /// For each property, how many more of its uses lead to data than to things.
    votes: IndexMap<Iri, isize>,
}

impl Sorts {
    /// Gives each property the sort of most of its values, and takes out the axioms that do not fit.
    pub(super) fn of(ontology: &mut Ontology) -> Self {
        let (mut sorts, mut related) = (Self::default(), FxHashMap::<Iri, Vec<Iri>>::default());
        for axiom in &ontology.axioms {
            sorts.fits(axiom);
            if let Axiom::SubRole(chain, wider) = axiom
                && let [role] = &chain[..]
            {
                related.entry(role.name.clone()).or_default().push(wider.name.clone());
                related.entry(wider.name.clone()).or_default().push(role.name.clone());
            }
        }
        let mut pending: Vec<Iri> = sorts.votes.iter().filter(|it| *it.1 > 0).map(|it| it.0.clone()).collect();
        while let Some(property) = pending.pop() {
            let undecided = |it: &Iri| sorts.votes.get(it).is_none_or(|&votes| votes == 0);
            pending.extend(related.remove(&property).into_iter().flatten().filter(undecided));
            sorts.data_properties.insert(property);
        }
        let before = ontology.axioms.len();
        ontology.axioms.retain(|axiom| sorts.fits(axiom));
        (ontology.axioms.len()..before)
            .for_each(|_| ontology.left_out.add("statements that mix things with data values"));
        let is_empty = |axiom: &Axiom| match axiom {
            Axiom::SubClass(_, class) | Axiom::Domain(_, class) => *class == Class::THING,
            Axiom::Disjoint(classes) => classes.len() < 2,
            Axiom::SubRole(chain, _) => chain.is_empty(),
            _ => false,
        };
        ontology.axioms.retain(|axiom| !is_empty(axiom));
        sorts
    }

    pub(super) fn is_data(&self, property: &str) -> bool {
        self.data_properties.contains(property)
    }

    /// The variables of a rule that stand for data values.
    pub(super) fn data_variables<'a>(&self, body: &'a [Atom]) -> FxHashSet<&'a Iri> {
        let variable = |atom: &'a Atom| match atom {
            Atom::Arc(role, _, Value::Variable(it)) if self.is_data(&role.name) => Some(it),
            _ => None,
        };
        body.iter().filter_map(variable).collect()
    }

    /// Notes a use of `role`, and says whether it leads to data.
    fn leads(&mut self, role: &Role, to_data: Option<bool>) -> bool {
        self.entities.insert((Entity::Property, role.name.clone()));
        *self.votes.entry(role.name.clone()).or_default() += to_data.map_or(0, |data| if data { 1 } else { -1 });
        self.is_data(&role.name)
    }

    fn between_things(&mut self, role: &Role) -> bool {
        !self.leads(role, Some(false))
    }

    fn value_fits(&mut self, value: &Value, data: bool) -> bool {
        if let Value::Name(iri) = value {
            self.entities.insert((Entity::Individual, iri.clone()));
        }
        matches!(value, Value::Variable(_)) || value.is_data() == data
    }

    fn arc_fits(&mut self, role: &Role, to: &Value) -> bool {
        let data = self.leads(role, (!matches!(to, Value::Variable(_))).then(|| to.is_data()));
        self.value_fits(to, data) && !(data && role.inverse)
    }

    fn filler_fits(&mut self, role: &Role, filler: &Class) -> bool {
        let data = self.leads(role, (*filler != Class::THING && *filler != Class::NOTHING).then(|| filler.is_data()));
        self.class_fits(filler, data) && !(data && role.inverse)
    }

    /// `&` for `&&` throughout, so that every part is noted.
    fn class_fits(&mut self, class: &Class, data: bool) -> bool {
        match class {
            Class::Named(iri) => {
                self.entities.insert((Entity::Class, iri.clone()));
                !data
            }
            Class::And(parts) | Class::Or(parts) => parts.iter().filter(|it| !self.class_fits(it, data)).count() == 0,
            Class::Not(inner) => self.class_fits(inner, data),
            Class::OneOf(values) => values.iter().all(|value| self.value_fits(value, data)),
            Class::Some(role, filler) | Class::All(role, filler) | Class::Count(.., role, filler) => {
                self.filler_fits(role, filler) & !data
            }
            Class::HasValue(role, value) => self.arc_fits(role, value) & !data,
            Class::HasSelf(role) => self.between_things(role) & !data,
            Class::Datatype(_) | Class::Compare(..) | Class::Unknown(_) => data,
        }
    }

    /// `in_rule` holds the rule's data variables, if the atom is in one.
    fn atom_fits(&mut self, atom: &Atom, in_rule: Option<&FxHashSet<&Iri>>) -> bool {
        let is_data = |it: &Value| {
            it.is_data() || matches!(it, Value::Variable(it) if in_rule.is_some_and(|data| data.contains(it)))
        };
        match atom {
            Atom::Instance(it, class) => self.value_fits(it, false) & self.class_fits(class, false) & !is_data(it),
            // Valid in a rule, but horned-owl could not read it back.
            Atom::Arc(role, Value::Name(_), _) if self.is_data(&role.name) && in_rule.is_some() => false,
            Atom::Arc(role, from, to) => {
                self.value_fits(from, false) & self.arc_fits(role, to)
                    && !is_data(from)
                    && is_data(to) == self.is_data(&role.name)
            }
            Atom::Different(first, second) | Atom::Compare(Comparison::Equal, first, second) => {
                [first, second].iter().all(|it| self.value_fits(it, false) && !is_data(it))
            }
            Atom::Compare(_, first, second) => is_data(first) && is_data(second) && in_rule.is_some(),
        }
    }

    /// Notes the axiom's names and how it uses them, and says whether it fits the sorts as they stand.
    fn fits(&mut self, axiom: &Axiom) -> bool {
        match axiom {
            Axiom::Declare(entity, iri) => {
                self.entities.insert((*entity, iri.clone()));
                true
            }
            Axiom::Label { .. } | Axiom::AllDifferent(_) => true,
            Axiom::SubClass(..) | Axiom::Equivalent(..) | Axiom::Disjoint(_) | Axiom::DefineDatatype(..) => {
                axiom.classes().into_iter().filter(|class| !self.class_fits(class, false)).count() == 0
            }
            Axiom::SubRole(chain, wider) if chain.len() != 1 => {
                chain.iter().chain([wider]).all(|it| self.between_things(it))
            }
            Axiom::SubRole(chain, second) => self.alike(&chain[0], second),
            Axiom::DisjointRoles(first, second) => self.alike(first, second),
            Axiom::Inverse(first, second) => {
                [first, second].iter().all(|&it| self.between_things(&Role::named(it.clone())))
            }
            Axiom::Domain(role, class) if role.inverse => self.filler_fits(&role.clone().inverted(), class),
            Axiom::Domain(role, class) => self.filler_fits(role, &Class::THING) & self.class_fits(class, false),
            Axiom::Is(Characteristic::Functional, role) => self.filler_fits(role, &Class::THING),
            Axiom::Is(_, role) => self.between_things(role),
            Axiom::Fact(atom) => self.atom_fits(atom, None),
            Axiom::NoArc(role, from, to) => self.value_fits(from, false) & self.arc_fits(role, to),
            Axiom::Rule(body, head) => {
                let data_variables = self.data_variables(body);
                body.iter().chain(head).filter(|atom| !self.atom_fits(atom, Some(&data_variables))).count() == 0
            }
        }
    }

    fn alike(&mut self, first: &Role, second: &Role) -> bool {
        let data = self.leads(first, None);
        data == self.leads(second, None) && !(data && (first.inverse || second.inverse))
    }
}
