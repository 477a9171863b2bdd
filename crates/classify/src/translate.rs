//! Sentences to descriptions.

use semnet_network::OrderedSet;
use semnet_syntax::{self as syntax, Diagnostic, Expr, Form, Name, Names, Sentence, Span};

use crate::canonical::round;
use crate::description::{
    Argument, Constant, Description, Descriptions, Formula, Order, Relation, RelationName, Role, Variable,
};

type Translated<T> = Result<T, Diagnostic>;

/// Which language a sentence is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Definition,
    /// An ordinary rule: its free variables are universal, its compound terms are not functions, and the words for
    /// sets are names like any other.
    Rule,
}

pub(crate) struct Translator<'a> {
    pub descriptions: &'a mut Descriptions,
    names: &'a Names,
    dialect: Dialect,
    scope: Vec<(syntax::Variable, Variable)>,
    next: Variable,
    /// The free variables of a rule.
    free: Vec<(syntax::Variable, Variable)>,
    /// The relations that were used as functions.
    pub functions: OrderedSet<RelationName>,
    pub constants: OrderedSet<Constant>,
    /// Whether some walks of a path were left out.
    pub is_partial: bool,
    /// Whether it has met something that rests on absence.
    pub has_absence: bool,
}

/// The skolem variables of one atom's function terms, and the edges that give their values.
#[derive(Default)]
struct Skolems {
    variables: Vec<Variable>,
    edges: Vec<Formula>,
}

fn misshapen(span: Span, word: &str, shape: &str) -> Diagnostic {
    let message = format!("`{word}` is written `({word} {shape})`; write `|{word}|` for a relation of your own");
    Diagnostic::error(span, message)
}

impl<'a> Translator<'a> {
    pub fn new(descriptions: &'a mut Descriptions, names: &'a Names, dialect: Dialect) -> Self {
        let (scope, next, free, functions, constants, is_partial, has_absence) = Default::default();
        Self { descriptions, names, dialect, scope, next, free, functions, constants, is_partial, has_absence }
    }

    fn fresh(&mut self) -> Variable {
        self.next += 1;
        self.next - 1
    }

    /// Translates `body` with `variables` bound, and gives their numbers too.
    pub fn within(&mut self, variables: &[syntax::Variable], body: &Sentence) -> Translated<(Vec<Variable>, Formula)> {
        let numbers: Vec<Variable> = variables.iter().map(|_| self.fresh()).collect();
        self.scope.extend(variables.iter().cloned().zip(numbers.iter().copied()));
        let body = self.sentence(body)?;
        self.scope.truncate(self.scope.len() - variables.len());
        Ok((numbers, body))
    }

    pub fn sentence(&mut self, sentence: &Sentence) -> Translated<Formula> {
        Ok(match &sentence.form {
            Form::Atom(relation, arguments) => {
                let mut skolems = Skolems::default();
                let atom = self.atom(sentence.span, relation, arguments, &mut skolems)?;
                if skolems.variables.is_empty() {
                    return Ok(atom);
                }
                let body = self.descriptions.and(skolems.edges.into_iter().chain([atom]));
                self.descriptions.exists(&skolems.variables, body)
            }
            Form::Not(inner) => !self.sentence(inner)?,
            Form::Fail(_) => {
                self.has_absence = true;
                return Err(Diagnostic::error(sentence.span, "`fail` cannot be part of a definition; `not` can"));
            }
            Form::And(parts) => {
                let parts = parts.iter().map(|part| self.sentence(part)).collect::<Translated<Vec<_>>>()?;
                self.descriptions.and(parts)
            }
            Form::Or(parts) => {
                let parts = parts.iter().map(|part| self.sentence(part)).collect::<Translated<Vec<_>>>()?;
                self.descriptions.or(parts)
            }
            Form::Implies(given, then) => {
                let cases = [!self.sentence(given)?, self.sentence(then)?];
                self.descriptions.or(cases)
            }
            Form::Forall(variables, body) => {
                let (variables, body) = self.within(variables, body)?;
                !self.descriptions.exists(&variables, !body)
            }
            Form::Exists(variables, body) => {
                let (variables, body) = self.within(variables, body)?;
                self.descriptions.exists(&variables, body)
            }
        })
    }

    /// Translates an ordinary rule, and gives the variables that it holds for.
    pub fn rule(&mut self, mut rule: &Sentence) -> Translated<(Vec<Variable>, Formula)> {
        while let Form::Forall(_, body) = &rule.form {
            rule = body;
        }
        let formula = if let Form::Implies(given, then) = &rule.form
            && let Some((Name::PATH, [path, Expr::Variable(from), Expr::Variable(to)])) = given.as_atom()
        {
            // A rule that fires on a path fires on any of its walks, so it is sound to read only some of them.
            let (from, to) = (self.variable(given.span, from)?, self.variable(given.span, to)?);
            let cases = [!self.walks(path, from, to, true), self.sentence(then)?];
            // Two steps are as good as any number only if what they give is a step again.
            if let Some((Name::KPLUS, [step])) = path.as_apply() {
                self.is_partial = step.as_name().is_none() || then.as_atom().map(|it| it.0) != step.as_name();
            }
            self.descriptions.or(cases)
        } else {
            self.sentence(rule)?
        };
        Ok((self.free.iter().map(|&(_, variable)| variable).collect(), formula))
    }

    /// Walks along a path. The outermost closure is taken once or twice, which makes `r` from `r+` transitive.
    fn walks(&mut self, path: &Expr, from: Variable, to: Variable, may_repeat: bool) -> Formula {
        match (path.as_name(), path.as_apply()) {
            (Some(arc), _) => Formula::new(self.descriptions.named(arc, 2), [from, to]),
            (_, Some((Name::CONVERSE, [inner]))) => self.walks(inner, to, from, may_repeat),
            (_, Some((Name::COMPOSE, steps @ [_, ..]))) => {
                let between: Vec<Variable> = (1..steps.len()).map(|_| self.fresh()).collect();
                let stops = [&[from][..], &between, &[to]].concat();
                let legs =
                    steps.iter().zip(stops.windows(2)).map(|(step, ends)| self.walks(step, ends[0], ends[1], false));
                let legs: Vec<_> = legs.collect();
                let legs = self.descriptions.and(legs);
                self.descriptions.exists(&between, legs)
            }
            (_, Some((Name::KPLUS | Name::KSTAR, [inner]))) if may_repeat => {
                self.is_partial = true;
                let twice = Expr::apply(Name::COMPOSE, vec![inner.clone(), inner.clone()]);
                self.walks(&Expr::apply(Name::OR, vec![inner.clone(), twice]), from, to, false)
            }
            (_, Some((Name::KPLUS | Name::KSTAR, [inner]))) => {
                self.is_partial = true;
                self.walks(inner, from, to, false)
            }
            (_, Some((word @ (Name::AND | Name::OR), parts))) => {
                let parts: Vec<_> = parts.iter().map(|part| self.walks(part, from, to, may_repeat)).collect();
                if word == Name::AND { self.descriptions.and(parts) } else { self.descriptions.or(parts) }
            }
            (_, operator) => {
                let is_absence = |it| matches!(it, Name::EXCEPTION | Name::NOT | Name::RELATIVE_COMPLEMENT);
                self.has_absence |= operator.is_some_and(|it| is_absence(it.0));
                self.is_partial = true;
                Formula::new(Description::BOTTOM, [])
            }
        }
    }

    /// The word for sets that this head is, if it is one.
    fn word(&self, head: &Expr) -> Option<&'a str> {
        self.names.as_word(head.as_name()?).filter(|_| self.dialect == Dialect::Definition)
    }

    fn atom(&mut self, span: Span, head: &Expr, terms: &[Expr], skolems: &mut Skolems) -> Translated<Formula> {
        match (self.word(head), terms) {
            (Some(word @ ("contained-in" | "contains")), [one, other]) => {
                let (part, whole) = if word == "contains" { (other, one) } else { (one, other) };
                return self.containment(span, part, whole, skolems);
            }
            (Some(word @ ("contained-in" | "contains")), _) => return Err(misshapen(span, word, "SET SET")),
            (Some("in"), [members @ .., set]) if !members.is_empty() => {
                let set = self.set(span, set, members.len(), skolems)?;
                let members = self.terms(span, members, skolems)?;
                return Ok(self.membership(members, set));
            }
            (Some("in"), _) => return Err(misshapen(span, "in", "MEMBER SET")),
            (Some("cardinality"), [inputs @ .., value]) | (Some("intersection"), [inputs @ .., value]) => {
                let function = self.term(span, &Expr::Apply(Box::new(head.clone()), inputs.to_vec()), skolems)?;
                let value = self.term(span, value, skolems)?;
                return Ok(self.equation(function, value));
            }
            _ => {}
        }
        let name = match (head.as_name(), terms) {
            (Some(Name::TYPE), [individual, class @ (Expr::Name(_) | Expr::Variable(_))]) => {
                return self.atom(span, class, std::slice::from_ref(individual), skolems);
            }
            (Some(Name::PATH), [_, _, _]) | (Some(Name::IN_CONTEXT), _) => {
                return Err(Diagnostic::error(span, "a definition cannot speak of paths or contexts"));
            }
            (None, _) if self.dialect == Dialect::Rule => return Err(Diagnostic::error(span, "a variable relation")),
            (None, _) => {
                let (relation, members) = (self.term(span, head, skolems)?, self.terms(span, terms, skolems)?);
                return Ok(self.membership(members, relation));
            }
            (Some(name), _) => name,
        };
        // A role's filler is on an arc of that name too.
        if let (Name::ROLE, [subject, role @ Expr::Name(_), filler]) = (name, terms) {
            let arc = self.atom(span, role, &[subject.clone(), filler.clone()], skolems)?;
            skolems.edges.push(arc);
            skolems.variables.push(self.fresh());
        }
        let arguments = self.terms(span, terms, skolems)?;
        Ok(self.predication(name, arguments))
    }

    fn predication(&mut self, name: Name, mut arguments: Vec<Argument>) -> Formula {
        let relation = match (name, arguments.len(), Order::named(name)) {
            (Name::EQUAL, 2, _) => return self.equation(arguments.remove(0), arguments.remove(0)),
            (_, 2, Some(order)) => return self.comparison(order, arguments.remove(0), arguments.remove(0)),
            (_, arity, _) => self.descriptions.as_predicate(RelationName { name, arity }),
        };
        // An arc to a constant is a restriction on its other end.
        match &arguments[..] {
            [Argument::Variable(subject), Argument::Constant(value)]
            | [Argument::Constant(value), Argument::Variable(subject)] => {
                let role = Role { relation, is_inverse: matches!(arguments[0], Argument::Constant(_)) };
                let filler = self.descriptions.being(value.clone());
                Formula::new(self.descriptions.some(role, filler), [*subject])
            }
            _ => self.descriptions.apply(relation, &arguments),
        }
    }

    fn equation(&mut self, left: Argument, right: Argument) -> Formula {
        match (&left, &right) {
            (Argument::Constant(_), Argument::Variable(_) | Argument::Cardinality(_)) => self.equation(right, left),
            (Argument::Cardinality(_), Argument::Cardinality(_) | Argument::Constant(Constant::Number(_))) => {
                let bounds =
                    [Order::AT_LEAST, Order::AT_MOST].map(|it| self.comparison(it, left.clone(), right.clone()));
                self.descriptions.and(bounds)
            }
            (Argument::Set(one, of_one), Argument::Set(other, of_other)) if one.members == other.members => {
                let (one, other) = ((*one, &of_one[..]), (*other, &of_other[..]));
                let both_ways = [self.descriptions.inclusion(one, other), self.descriptions.inclusion(other, one)];
                self.descriptions.and(both_ways)
            }
            _ => self.descriptions.relate(Relation::Equal, &[left, right]),
        }
    }

    fn comparison(&mut self, order: Order, left: Argument, right: Argument) -> Formula {
        if matches!(left, Argument::Constant(_)) && !matches!(right, Argument::Constant(_)) {
            return self.comparison(order.inverse(), right, left);
        }
        if let (Argument::Cardinality(set), Argument::Constant(Constant::Number(bound))) = (&left, &right)
            && let Argument::Set(set, captured) = &**set
            && let Some(count) = round(if order.is_above { order } else { order.opposite() }, bound)
            && let Some(at_least) = self.descriptions.at_least(count, *set, captured)
        {
            return if order.is_above { at_least } else { !at_least };
        }
        self.descriptions.relate(Relation::Order(order), &[left, right])
    }

    fn containment(&mut self, span: Span, part: &Expr, whole: &Expr, skolems: &mut Skolems) -> Translated<Formula> {
        // A bare name takes its arity from the other side.
        let is_part_named = part.as_name().is_some();
        let first = self.set(span, if is_part_named { whole } else { part }, 1, skolems)?;
        let arity = if let Argument::Set(set, _) = first { set.members as usize } else { 1 };
        let second = self.set(span, if is_part_named { part } else { whole }, arity, skolems)?;
        let sets = if is_part_named { [second, first] } else { [first, second] };
        match &sets {
            [Argument::Set(part, of_part), Argument::Set(whole, of_whole)] if part.members == whole.members => {
                Ok(self.descriptions.inclusion((*part, of_part), (*whole, of_whole)))
            }
            [Argument::Set(..), Argument::Set(..)] => {
                Err(Diagnostic::error(span, "these two sets do not have the same number of variables"))
            }
            _ => Ok(self.descriptions.relate(Relation::ContainedIn, &sets)),
        }
    }

    fn membership(&mut self, mut members: Vec<Argument>, set: Argument) -> Formula {
        if let Argument::Set(set, captured) = &set
            && set.members as usize == members.len()
        {
            members.extend(captured.iter().copied().map(Argument::Variable));
            let body = self.descriptions.body(*set);
            let applied = self.descriptions.apply(body.description.unsigned(), &body.bind(&members));
            return Formula { description: applied.description.signed_like(body.description), ..applied };
        }
        let relation = Relation::In(members.len() as u32);
        members.push(set);
        self.descriptions.relate(relation, &members)
    }

    fn terms(&mut self, span: Span, terms: &[Expr], skolems: &mut Skolems) -> Translated<Vec<Argument>> {
        terms.iter().map(|term| self.term(span, term, skolems)).collect()
    }

    /// A term where a set is expected. There a name stands for the relation of that name.
    fn set(&mut self, span: Span, term: &Expr, arity: usize, skolems: &mut Skolems) -> Translated<Argument> {
        match term {
            Expr::Name(name) => Ok(self.the_relation(*name, arity)),
            Expr::Number(_) | Expr::String(_) => Err(Diagnostic::error(span, "expected a set here, not a value")),
            _ => self.term(span, term, skolems),
        }
    }

    fn the_relation(&mut self, name: Name, arity: usize) -> Argument {
        let members: Vec<Variable> = (0..arity).map(|_| self.fresh()).collect();
        let body = self.predication(name, members.iter().copied().map(Argument::Variable).collect());
        self.descriptions.set_of(&members, body)
    }

    fn constant(&mut self, constant: Constant) -> Argument {
        self.constants.insert(constant.clone());
        Argument::Constant(constant)
    }

    fn variable(&mut self, span: Span, variable: &syntax::Variable) -> Translated<Variable> {
        if let Some(&(_, number)) = self.scope.iter().rev().chain(&self.free).find(|(known, _)| known == variable) {
            return Ok(number);
        } else if self.dialect == Dialect::Definition {
            let message = format!("`{variable}` is not bound: add it to the variables, or put it under `forsome`");
            return Err(Diagnostic::error(span, message));
        }
        let number = self.fresh();
        self.free.push((variable.clone(), number));
        Ok(number)
    }

    fn term(&mut self, span: Span, term: &Expr, skolems: &mut Skolems) -> Translated<Argument> {
        Ok(match term {
            Expr::Variable(variable) => Argument::Variable(self.variable(span, variable)?),
            Expr::Name(name) => self.constant(Constant::Name(*name)),
            Expr::Number(number) => self.constant(Constant::Number(number.clone())),
            Expr::String(text) => self.constant(Constant::String(text.clone())),
            _ if self.dialect == Dialect::Rule => return Err(Diagnostic::error(span, "a compound term")),
            Expr::SetOf(variables, _) if variables.is_empty() => {
                return Err(Diagnostic::error(span, "`setof` needs a variable, as in `(setof (?c) (child ?p ?c))`"));
            }
            Expr::SetOf(variables, body) => {
                let (members, body) = self.within(variables, body)?;
                self.descriptions.set_of(&members, body)
            }
            Expr::Set(members) => {
                let member = self.fresh();
                let members = self.terms(span, members, skolems)?;
                let cases: Vec<_> =
                    members.into_iter().map(|it| self.equation(Argument::Variable(member), it)).collect();
                let body = self.descriptions.or(cases);
                self.descriptions.set_of(&[member], body)
            }
            Expr::Apply(head, inputs) => self.function(span, head, inputs, skolems)?,
        })
    }

    fn function(&mut self, span: Span, head: &Expr, inputs: &[Expr], skolems: &mut Skolems) -> Translated<Argument> {
        match (self.word(head), inputs) {
            (Some("cardinality"), [set]) => Ok(Argument::Cardinality(Box::new(self.set(span, set, 1, skolems)?))),
            (Some("cardinality"), _) => Err(misshapen(span, "cardinality", "SET")),
            (Some("intersection"), [one, other]) => {
                let sets = [self.set(span, one, 1, skolems)?, self.set(span, other, 1, skolems)?];
                Ok(Argument::Intersection(Box::new(sets)))
            }
            (Some("intersection"), _) => Err(misshapen(span, "intersection", "SET SET")),
            (Some("the-relation"), [Expr::Name(name), Expr::Number(arity)]) => match arity.to_i64() {
                Some(arity @ 1..=255) => Ok(self.the_relation(*name, arity as usize)),
                _ => Err(Diagnostic::error(span, "the arity of a relation is a whole number from 1 to 255")),
            },
            (Some("the-relation"), _) => Err(misshapen(span, "the-relation", "NAME ARITY")),
            (Some("setof"), _) => Err(misshapen(span, "setof", "(VARIABLE …) SENTENCE")),
            _ => {
                let name = head.as_name().filter(|name| !name.is_built_in_relation());
                let name = name.ok_or_else(|| Diagnostic::error(span, "a function is the name of a relation"))?;
                let (mut arguments, value) = (self.terms(span, inputs, skolems)?, self.fresh());
                arguments.push(Argument::Variable(value));
                self.functions.insert(RelationName { name, arity: arguments.len() });
                skolems.edges.push(self.predication(name, arguments));
                skolems.variables.push(value);
                Ok(Argument::Variable(value))
            }
        }
    }
}

/// That a relation has at most one value for each choice of its other arguments.
pub(crate) fn single_valued(descriptions: &mut Descriptions, function: RelationName) -> Formula {
    let (relation, value) = (descriptions.named(function.name, function.arity), function.arity as u32 - 1);
    if let Argument::Set(set, captured) = descriptions.set_of(&[value], descriptions.formula(relation))
        && let Some(two) = descriptions.at_least(2, set, &captured)
    {
        return !descriptions.exists(&captured, two);
    }
    let differ = !Formula::new(descriptions.relation(Relation::Equal), [value, value + 1]);
    let both = [descriptions.formula(relation), Formula::new(relation, (0..value).chain([value + 1])), differ];
    !descriptions.quantify(&(0..value + 2).collect::<Vec<_>>(), both.into())
}
