//! Class expressions, values and atoms as sentences of the knowledge-base language.

use semnet_syntax::{MAX_NESTING, print};

use super::layout::Tree;
use super::names::split;
use super::to_kb::Writer;
use super::vocabulary::{COMPARISONS, XSD};
use super::{Atom, Class, Comparison, Entity, Iri, Role, Value};

pub(super) fn variable(depth: usize) -> Tree {
    let common = ["?x", "?y", "?z", "?u", "?v", "?w"].get(depth);
    Tree::Word(common.map_or_else(|| format!("?x{depth}").into(), |&name| name.into()))
}

pub(super) fn binder(depth: usize) -> Tree {
    Tree::List(vec![variable(depth)])
}

pub(super) fn name(iri: &Iri) -> Tree {
    Tree::Name(iri.clone())
}

pub(super) fn arc(role: &Role, from: Tree, to: Tree) -> Tree {
    Tree::List([name(&role.name)].into_iter().chain(role.ends(from, to)).collect())
}

fn compare(comparison: Comparison, first: Tree, second: Tree) -> Tree {
    Tree::form(COMPARISONS[comparison as usize].1, [first, second])
}

pub(super) fn conjunction(mut parts: Vec<Tree>) -> Tree {
    if parts.len() == 1 { parts.remove(0) } else { Tree::form("and", parts) }
}

pub(super) fn conjuncts(class: &Class) -> &[Class] {
    if let Class::And(parts) = class { parts } else { std::slice::from_ref(class) }
}

pub(super) fn built_in(datatype: &str) -> Option<Tree> {
    match datatype.strip_prefix(XSD)? {
        "integer" => Some(Tree::BuiltIn("Integer")),
        "decimal" => Some(Tree::BuiltIn("Number")),
        _ => None,
    }
}

pub(super) fn rule_variable(iri: &str) -> String {
    let letters: String = split(iri).1.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
    format!("?{}", if letters.is_empty() { "v" } else { &letters })
}

impl Writer<'_> {
    pub(super) fn atom(&mut self, atom: &Atom) -> Tree {
        match atom {
            Atom::Instance(it, class) => {
                let it = self.value(it);
                self.sentence(class, &it, 0)
            }
            Atom::Arc(role, from, to) => arc(role, self.value(from), self.value(to)),
            Atom::Different(first, second) => Tree::form("/=", [self.value(first), self.value(second)]),
            Atom::Compare(comparison, first, second) => compare(*comparison, self.value(first), self.value(second)),
        }
    }

    pub(super) fn value(&mut self, value: &Value) -> Tree {
        match value {
            Value::Name(iri) => self.declare(Entity::Individual, iri),
            Value::Number(number) => Tree::Word(number.to_string().into()),
            Value::Text(text) => Tree::Word(print::string(text).into()),
            Value::Variable(iri) => Tree::Word(rule_variable(iri).into()),
        }
    }

    /// Says that `it` is in `class`. The variables from number `fresh` on are free to use.
    pub(super) fn sentence(&mut self, class: &Class, it: &Tree, fresh: usize) -> Tree {
        let mut each = |parts: &[Class]| parts.iter().map(|part| self.sentence(part, it, fresh)).collect::<Vec<_>>();
        match class {
            Class::And(parts) => Tree::form("and", each(parts)),
            Class::Or(parts) => Tree::form("or", each(parts)),
            Class::Not(inner) => Tree::form("not", [self.sentence(inner, it, fresh)]),
            Class::Named(iri) => Tree::List(vec![self.declare(Entity::Class, iri), it.clone()]),
            Class::OneOf(members) => {
                Tree::form("in", [it.clone(), Tree::Set(members.iter().map(|member| self.value(member)).collect())])
            }
            Class::Some(role, filler) => Tree::form("forsome", [binder(fresh), self.fillers(role, filler, it, fresh)]),
            Class::All(role, filler) => {
                let sides =
                    [arc(role, it.clone(), variable(fresh)), self.sentence(filler, &variable(fresh), fresh + 1)];
                Tree::form("forall", [binder(fresh), Tree::form("implies", sides)])
            }
            Class::HasValue(role, value) => arc(role, it.clone(), self.value(value)),
            Class::HasSelf(role) => arc(role, it.clone(), it.clone()),
            Class::Count(comparison, count, role, filler) => {
                let set = Tree::form("setof", [binder(fresh), self.fillers(role, filler, it, fresh)]);
                compare(*comparison, Tree::form("cardinality", [set]), Tree::Word(count.to_string().into()))
            }
            Class::Datatype(iri) => self.datatype(iri, it),
            Class::Compare(comparison, bound) => compare(*comparison, it.clone(), Tree::Word(bound.to_string().into())),
            Class::Unknown(_) => unreachable!("`Ontology::add` lets none in"),
        }
    }

    fn fillers(&mut self, role: &Role, filler: &Class, it: &Tree, fresh: usize) -> Tree {
        let mut parts = vec![arc(role, it.clone(), variable(fresh))];
        parts.extend(conjuncts(filler).iter().map(|part| self.sentence(part, &variable(fresh), fresh + 1)));
        conjunction(parts)
    }

    /// A datatype that is neither built in nor defined stays a bare name, from which nothing wrong can follow.
    fn datatype(&mut self, iri: &Iri, it: &Tree) -> Tree {
        let Some(range) = self.datatypes.get(iri).cloned() else {
            return Tree::List(vec![built_in(iri).unwrap_or_else(|| name(iri)), it.clone()]);
        };
        // Definitions inside a definition stay names too, so that a cycle or a tower of them cannot grow.
        let datatypes = std::mem::take(&mut self.datatypes);
        let sentence = self.sentence(&range, it, MAX_NESTING);
        self.datatypes = datatypes;
        sentence
    }
}
