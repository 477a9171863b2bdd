//! Axioms as statements of the knowledge-base language.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_syntax::MAX_NESTING;

use super::layout::{Statements, Subject, Tree};
use super::sentences::{arc, binder, built_in, conjunction, conjuncts, name, rule_variable, variable};
use super::vocabulary::OWL;
use super::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Iri, Ontology, Role, TOO_MANY_PAIRS, Value};
use crate::{ANNOTATIONS, LeftOut};

/// A datatype's definition is copied to where it is used, so only a small one is.
const MAX_DATATYPE_PARTS: usize = 32;

impl Ontology {
    /// The KB text. What it cannot say is added to `left_out`.
    pub(crate) fn take_text(&mut self) -> String {
        let mut writer = Writer {
            out: Statements::default(),
            left_out: &mut self.left_out,
            datatypes: FxHashMap::default(),
            different: Vec::new(),
        };
        // The order is that of the file, except that datatypes are defined before they are used.
        self.axioms.sort_by_key(|axiom| !matches!(axiom, Axiom::DefineDatatype(..)));
        self.axioms.drain(..).for_each(|axiom| writer.axiom(axiom));
        writer.unique_names();
        writer.out.text(&self.prefixes, &mut self.left_out)
    }
}

pub(super) struct Writer<'a> {
    out: Statements,
    left_out: &'a mut LeftOut,
    pub(super) datatypes: FxHashMap<Iri, Class>,
    /// How many individuals each long list of different ones has.
    different: Vec<usize>,
}

fn about(entity: Entity, iri: &Iri) -> Subject {
    Some((entity, iri.clone()))
}

fn about_value(value: &Value) -> Subject {
    if let Value::Name(iri) = value { about(Entity::Individual, iri) } else { None }
}

impl Writer<'_> {
    pub(super) fn declare(&mut self, entity: Entity, iri: &Iri) -> Tree {
        self.out.by_subject.entry(about(entity, iri)).or_default();
        name(iri)
    }

    fn say(&mut self, subject: Subject, statement: Tree) {
        if statement.depth() > MAX_NESTING {
            return self.left_out.add("axioms whose brackets would nest over 256 deep");
        }
        self.out.by_subject.entry(subject).or_default().insert(statement);
    }

    fn say_of_role(&mut self, role: &Role, statement: Tree) {
        self.say(about(Entity::Property, &role.name), statement);
    }

    fn axiom(&mut self, axiom: Axiom) {
        match axiom {
            Axiom::Declare(entity, iri) if !iri.starts_with(OWL) => _ = self.declare(entity, &iri),
            Axiom::Declare(..) => {}
            Axiom::Label { of, text, rank } => self.label(of, text, rank),
            Axiom::SubClass(sub, sup) => self.subclass(&sub, &sup),
            Axiom::Equivalent(Class::Named(iri), class) | Axiom::Equivalent(class, Class::Named(iri)) => {
                self.define(&iri, ":iff-def", &class);
            }
            Axiom::Equivalent(first, second) => {
                self.subclass(&first, &second);
                self.subclass(&second, &first);
            }
            Axiom::Disjoint(classes) => self.disjoint(&classes),
            Axiom::DefineDatatype(iri, range) => self.define_datatype(iri, range),
            Axiom::SubRole(chain, role) => self.subrole(chain, role),
            Axiom::Inverse(first, second) => {
                let [first, second] = if first <= second { [first, second] } else { [second, first] };
                let statement = Tree::form("inverse", [name(&first), self.declare(Entity::Property, &second)]);
                self.say(about(Entity::Property, &first), statement);
            }
            Axiom::DisjointRoles(first, second) => {
                self.excludes(&first, &second);
                self.excludes(&second, &first);
            }
            Axiom::Domain(role, class) => self.domain(&role, &class),
            Axiom::Is(characteristic, role) => self.characteristic(characteristic, role),
            Axiom::Fact(Atom::Instance(it, class)) => self.instance(&it, &class),
            Axiom::Fact(
                ref atom @ (Atom::Arc(_, ref it, _) | Atom::Different(ref it, _) | Atom::Compare(_, ref it, _)),
            ) => {
                self.out.by_subject.entry(about_value(it)).or_default();
                let statement = self.atom(atom);
                self.say(about_value(it), statement);
            }
            Axiom::AllDifferent(members) => {
                let names: FxHashSet<Tree> = members.iter().map(|it| self.value(it)).collect();
                self.different.push(names.iter().filter(|it| matches!(it, Tree::Name(_))).count());
            }
            Axiom::NoArc(role, from, to) => {
                let statement = Tree::form("not", [arc(&role, self.value(&from), self.value(&to))]);
                self.say(about_value(&from), statement);
            }
            Axiom::Rule(body, head) => self.rule(&body, &head),
        }
    }

    /// A list of every individual there is says the same as `(unique-names)`.
    fn unique_names(&mut self) {
        let all = self.out.by_subject.keys().flatten().filter(|(entity, _)| *entity == Entity::Individual).count();
        if self.different.contains(&all) {
            self.say(None, Tree::form("unique-names", []));
        } else {
            self.different.iter().for_each(|_| self.left_out.add(TOO_MANY_PAIRS));
        }
    }

    fn label(&mut self, of: Iri, text: std::rc::Rc<str>, rank: u8) {
        let other = self.out.labels.get(&of);
        if other.is_some_and(|(_, other)| *other != text) {
            self.left_out.add(ANNOTATIONS);
        }
        if other.is_none_or(|(best, _)| rank < *best) {
            self.out.labels.insert(of, (rank, text));
        }
    }

    fn define_datatype(&mut self, iri: Iri, range: Class) {
        if range.size() > MAX_DATATYPE_PARTS {
            return self.left_out.add("long datatype definitions");
        }
        self.datatypes.insert(iri, range);
    }

    fn subclass(&mut self, sub: &Class, sup: &Class) {
        match (sub, sup) {
            _ if sub == sup || *sup == Class::THING => {
                if let Class::Named(iri) = sub {
                    self.declare(Entity::Class, iri);
                }
            }
            (Class::Named(_), Class::And(parts)) => parts.iter().for_each(|part| self.subclass(sub, part)),
            (Class::Or(parts), Class::Named(_)) => parts.iter().for_each(|part| self.subclass(part, sup)),
            (Class::Named(iri), Class::Named(parent)) => {
                let statement = Tree::form("subtype", [iri, parent].map(|it| self.declare(Entity::Class, it)));
                self.say(about(Entity::Class, iri), statement);
            }
            (Class::Named(iri), _) => self.define(iri, ":def", sup),
            _ => self.general(None, sub, sup),
        }
    }

    fn define(&mut self, iri: &Iri, keyword: &'static str, class: &Class) {
        let head = [self.declare(Entity::Class, iri), binder(0), Tree::Word(keyword.into())];
        let statement = Tree::form("defconcept", head.into_iter().chain([self.sentence(class, &variable(0), 1)]));
        self.say(about(Entity::Class, iri), statement);
    }

    fn general(&mut self, subject: Subject, sub: &Class, sup: &Class) {
        let mut body = self.sentence(sup, &variable(0), 1);
        if *sub != Class::THING {
            body = Tree::form("implies", [self.sentence(sub, &variable(0), 1), body]);
        }
        self.say(subject, Tree::form("axiom", [Tree::form("forall", [binder(0), body])]));
    }

    fn disjoint(&mut self, classes: &[Class]) {
        let mut iris: Vec<&Iri> =
            classes.iter().filter_map(|it| if let Class::Named(iri) = it { Some(iri) } else { None }).collect();
        // Files often state a pair both ways round.
        iris.sort();
        for twice in iris.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.define(twice[0], ":def", &Class::NOTHING);
        }
        iris.dedup();
        let members = iris.iter().map(|iri| self.declare(Entity::Class, iri)).collect();
        if let [first, _, ..] = iris[..] {
            self.say(about(Entity::Class, first), Tree::form("disjoint-set", [Tree::List(members)]));
        }
    }

    fn subrole(&mut self, mut chain: Vec<Role>, mut role: Role) {
        if role.inverse {
            (chain, role) = (chain.into_iter().rev().map(Role::inverted).collect(), role.inverted());
        }
        let step = |it: &Role| if it.inverse { Tree::form("converse", [name(&it.name)]) } else { name(&it.name) };
        let path = match &chain[..] {
            _ if matches!(role.name.strip_prefix(OWL), Some("topObjectProperty" | "topDataProperty")) => return,
            [] => return,
            [sub] if *sub == role => return,
            [sub] if !sub.inverse => {
                let parent = Tree::form("restricts", [self.declare(Entity::Property, &role.name)]);
                return self.say_of_role(sub, Tree::form("relation", [name(&sub.name), parent]));
            }
            [sub] => step(sub),
            [first, second] if *first == role && *second == role => Tree::form("kplus", [step(&role)]),
            _ => Tree::form("compose", chain.iter().map(step)),
        };
        self.say_of_role(&role, Tree::form("define-path", [name(&role.name), path]));
    }

    fn excludes(&mut self, role: &Role, other: &Role) {
        let [given, denied] = [role, other].map(|it| arc(it, variable(0), variable(1)));
        self.say_of_role(role, Tree::form("=>", [given, Tree::form("not", [denied])]));
    }

    fn domain(&mut self, role: &Role, class: &Class) {
        let mut rest = Vec::new();
        for part in conjuncts(class) {
            let simple = match part {
                Class::Named(iri) => Some(self.declare(Entity::Class, iri)),
                Class::Datatype(iri) if self.datatypes.contains_key(iri) => None,
                Class::Datatype(iri) if built_in(iri).is_none() => {
                    self.left_out.add("ranges that are strings, dates and other datatypes");
                    continue;
                }
                Class::Datatype(iri) => built_in(iri),
                _ => None,
            };
            match simple {
                Some(class) => {
                    let end = Tree::form(if role.inverse { "range" } else { "domain" }, [class]);
                    self.say_of_role(role, Tree::form("relation", [name(&role.name), end]));
                }
                None => rest.push(part.clone()),
            }
        }
        let (subject, forward) = (about(Entity::Property, &role.name), Role::named(role.name.clone()));
        match Class::and(rest) {
            rest if rest == Class::THING => {}
            rest if role.inverse => self.general(subject, &Class::THING, &Class::All(forward, rest.into())),
            rest => self.general(subject, &Class::Some(forward, Class::THING.into()), &rest),
        }
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) {
        let subject = about(Entity::Property, &role.name);
        let of_everything = match characteristic {
            Characteristic::Transitive => return self.subrole(vec![role.clone(), role.clone()], role),
            Characteristic::Symmetric => return self.axiom(Axiom::Inverse(role.name.clone(), role.name)),
            Characteristic::Asymmetric => return self.excludes(&role, &role.clone().inverted()),
            Characteristic::Functional => Class::Count(Comparison::AtMost, 1, role, Class::THING.into()),
            Characteristic::Reflexive => Class::HasSelf(role),
            Characteristic::Irreflexive => Class::HasSelf(role).complement(),
        };
        self.general(subject, &Class::THING, &of_everything);
    }

    fn instance(&mut self, individual: &Value, class: &Class) {
        let it = self.value(individual);
        for part in conjuncts(class) {
            let statement = match part {
                Class::Named(iri) => Tree::form("instance", [it.clone(), self.declare(Entity::Class, iri)]),
                Class::HasValue(..) | Class::HasSelf(_) => self.sentence(part, &it, 0),
                Class::Not(inner) if matches!(**inner, Class::Named(_)) => self.sentence(part, &it, 0),
                _ => Tree::form("axiom", [self.sentence(part, &it, 0)]),
            };
            self.say(about_value(individual), statement);
        }
    }

    fn rule(&mut self, body: &[Atom], head: &[Atom]) {
        let is_plain = |atom: &Atom| !matches!(atom, Atom::Instance(_, class) if !matches!(class, Class::Named(_)));
        let binds = |atom: &&Atom| matches!(atom, Atom::Instance(..) | Atom::Arc(..));
        let bound: FxHashSet<&Iri> = body.iter().filter(binds).flat_map(Atom::variables).collect();
        let all_bound = body.iter().chain(head).flat_map(Atom::variables).all(|it| bound.contains(it));
        let all_named = bound.iter().map(|it| rule_variable(it).to_lowercase()).collect::<FxHashSet<_>>();
        let concludes =
            |atom: &Atom| !matches!(atom, Atom::Compare(comparison, ..) if *comparison != Comparison::Equal);
        if body.is_empty() || head.is_empty() || !all_bound || all_named.len() < bound.len() {
            self.left_out.add("rules with no body, no head, or a variable that nothing binds");
        } else if !body.iter().chain(head).all(is_plain) || !head.iter().all(concludes) {
            self.left_out.add("rules with class expressions, or that conclude a comparison");
        } else {
            let sides = [body, head].map(|atoms| conjunction(atoms.iter().map(|atom| self.atom(atom)).collect()));
            self.say(None, Tree::form("=>", sides));
        }
    }
}

impl Atom {
    pub(crate) fn variables(&self) -> impl Iterator<Item = &Iri> {
        let values = match self {
            Self::Instance(it, _) => [it, it],
            Self::Arc(_, first, second) | Self::Different(first, second) | Self::Compare(_, first, second) => {
                [first, second]
            }
        };
        values.into_iter().filter_map(|value| if let Value::Variable(iri) = value { Some(iri) } else { None })
    }
}
