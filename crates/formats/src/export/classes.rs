//! Sentences about one thing, rolled up into class expressions.

use semnet_syntax::{Expr, Form, Name, Names, Sentence};

use super::iri_of;
use crate::ontology::vocabulary::{EXPORTED, xsd};
use crate::ontology::{Atom, Class, Comparison, Iri, Role, Value};

const BEYOND: Class = Class::Unknown("statements with parts that OWL cannot express");

fn comparison(relation: Name) -> Option<Comparison> {
    Some(match relation {
        Name::LESS => Comparison::Less,
        Name::AT_MOST => Comparison::AtMost,
        Name::EQUAL => Comparison::Equal,
        Name::AT_LEAST => Comparison::AtLeast,
        Name::GREATER => Comparison::Greater,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub(super) struct Translator<'a> {
    pub(super) names: &'a Names,
}

impl Translator<'_> {
    pub(super) fn iri(self, name: Name) -> Iri {
        iri_of(self.names.text(name))
    }

    pub(super) fn named_class(self, name: Name) -> Class {
        match (name, self.names.text(name).strip_prefix("xsd:")) {
            (Name::INTEGER, _) => Class::Datatype(xsd("integer")),
            (Name::NUMBER, _) => Class::Datatype(xsd("decimal")),
            (_, Some(local)) if local.chars().all(|c| c.is_ascii_alphabetic()) => Class::Datatype(xsd(local)),
            _ => Class::Named(self.iri(name)),
        }
    }

    pub(super) fn value(self, term: &Expr) -> Option<Value> {
        Some(match term {
            Expr::Name(name) => Value::Name(self.iri(*name)),
            Expr::Number(number) => Value::Number(number.clone()),
            Expr::String(text) => Value::Text(text.clone()),
            Expr::Variable(variable) => {
                let local = iri_of(&variable.as_str()[1..]);
                Value::Variable(format!("urn:swrl:var#{}", &local[EXPORTED.len()..]).into())
            }
            _ => return None,
        })
    }

    fn constant(self, term: &Expr) -> Option<Value> {
        self.value(term).filter(|value| !matches!(value, Value::Variable(_)))
    }

    /// Whether the relation is the user's own, and so an ordinary class or property.
    fn is_ordinary(self, relation: Name) -> bool {
        !relation.is_built_in_relation()
            && !matches!(self.names.as_word(relation), Some("in" | "contains" | "contained-in"))
    }

    /// A predication of one or two simple terms.
    pub(super) fn atom(self, sentence: &Sentence) -> Option<Atom> {
        if let Form::Not(inner) = &sentence.form {
            let Atom::Compare(Comparison::Equal, first, second) = self.atom(inner)? else { return None };
            return Some(Atom::Different(first, second));
        }
        Some(match sentence.as_atom()? {
            (Name::TYPE, [it, Expr::Name(class)]) => Atom::Instance(self.value(it)?, self.named_class(*class)),
            (relation, [it]) if self.is_ordinary(relation) => {
                Atom::Instance(self.value(it)?, self.named_class(relation))
            }
            (relation, [from, to]) if self.is_ordinary(relation) => {
                Atom::Arc(Role::named(self.iri(relation)), self.value(from)?, self.value(to)?)
            }
            (relation, [first, second]) => {
                Atom::Compare(comparison(relation)?, self.value(first)?, self.value(second)?)
            }
            _ => return None,
        })
    }

    /// The class of the things of which `sentence` holds, when they are put for `it`.
    pub(super) fn class(self, sentence: &Sentence, it: &Expr) -> Class {
        match &sentence.form {
            Form::And(parts) => self.all_of(parts.iter(), it),
            Form::Or(parts) => Class::or(parts.iter().map(|part| self.class(part, it))),
            Form::Not(inner) => self.class(inner, it).complement(),
            Form::Implies(given, then) => Class::or([self.class(given, it).complement(), self.class(then, it)]),
            Form::Exists(variables, body) => match self.fillers(variables, body, it) {
                Some((role, filler)) => Class::Some(role, filler.into()),
                None => BEYOND,
            },
            Form::Forall(variables, body) => self.restriction(variables, body, it).unwrap_or(BEYOND),
            Form::Atom(..) => self.simple(sentence, it).or_else(|| self.count(sentence, it)).unwrap_or(BEYOND),
            Form::Fail(_) => BEYOND,
        }
    }

    pub(super) fn all_of<'s>(self, parts: impl Iterator<Item = &'s Sentence>, it: &Expr) -> Class {
        Class::and(parts.map(|part| self.class(part, it)))
    }

    fn simple(self, sentence: &Sentence, it: &Expr) -> Option<Class> {
        if let (relation, [member, Expr::Set(members)]) = sentence.as_atom()? {
            let members: Vec<Value> = members.iter().map(|member| self.constant(member)).collect::<Option<_>>()?;
            let class = if members.is_empty() { Class::NOTHING } else { Class::OneOf(members) };
            return (member == it && self.names.as_word(relation) == Some("in")).then_some(class);
        }
        let it = self.value(it)?;
        let is_constant = |value: &Value| !matches!(value, Value::Variable(_));
        Some(match self.atom(sentence)? {
            Atom::Instance(member, class) if member == it => class,
            Atom::Arc(role, from, to) if from == it && to == it => Class::HasSelf(role),
            Atom::Arc(role, from, to) if from == it && is_constant(&to) => Class::HasValue(role, to),
            Atom::Arc(role, from, to) if to == it && is_constant(&from) => Class::HasValue(role.inverted(), from),
            Atom::Compare(Comparison::Equal, left, right) if left == it && is_constant(&right) => {
                Class::OneOf(vec![right])
            }
            Atom::Compare(Comparison::Equal, ..) => return None,
            Atom::Compare(comparison, left, Value::Number(bound)) if left == it => Class::Compare(comparison, bound),
            _ => return None,
        })
    }

    /// The role that leads from `it` to the one bound variable, and the class that the rest of `body` puts that in.
    pub(super) fn fillers(
        self,
        variables: &[semnet_syntax::Variable],
        body: &Sentence,
        it: &Expr,
    ) -> Option<(Role, Class)> {
        let [variable] = variables else { return None };
        let (filler, mut parts) = (Expr::Variable(variable.clone()), body.conjuncts());
        let ends = [self.value(it)?, self.value(&filler)?];
        let link = |(at, part): (usize, &&Sentence)| match self.atom(part)? {
            Atom::Arc(role, from, to) if from == ends[0] && to == ends[1] => Some((at, role)),
            Atom::Arc(role, from, to) if from == ends[1] && to == ends[0] => Some((at, role.inverted())),
            _ => None,
        };
        let (at, role) = parts.iter().enumerate().find_map(link).filter(|_| filler != *it)?;
        parts.remove(at);
        Some((role, self.all_of(parts.into_iter(), &filler)))
    }

    fn restriction(self, variables: &[semnet_syntax::Variable], body: &Sentence, it: &Expr) -> Option<Class> {
        let Form::Implies(given, then) = &body.form else { return None };
        let (role, narrowed) = self.fillers(variables, given, it)?;
        let filler = Class::or([narrowed.complement(), self.class(then, &Expr::Variable(variables[0].clone()))]);
        Some(Class::All(role, filler.into()))
    }

    fn count(self, sentence: &Sentence, it: &Expr) -> Option<Class> {
        let (relation, [size, Expr::Number(count)]) = sentence.as_atom()? else { return None };
        let (function, [Expr::SetOf(variables, body)]) = size.as_apply()? else { return None };
        let count =
            u32::try_from(count.to_i64()?).ok().filter(|_| self.names.as_word(function) == Some("cardinality"))?;
        let (comparison, count) = match comparison(relation)? {
            Comparison::Less => (Comparison::AtMost, count.checked_sub(1)?),
            Comparison::Greater => (Comparison::AtLeast, count.checked_add(1)?),
            comparison => (comparison, count),
        };
        let (role, filler) = self.fillers(variables, body, it)?;
        Some(Class::Count(comparison, count, role, filler.into()))
    }
}
