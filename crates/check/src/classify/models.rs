//! Looks for a small model of some sentences of the definition language. A SAT solver does the search.
//!
//! This is the meaning of the language, written down once more and with no regard for speed: each quantifier is
//! spelled out over a finite domain, each set is a list of truth values, and each count is counted.

use std::collections::BTreeMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use semnet_syntax::{Expr, Form, Name, Names, Number, Sentence, Variable};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Thing {
    Element(usize),
    Number(Number),
    String(String),
}

/// What a term stands for.
#[derive(Clone)]
enum Meaning {
    /// Each thing that it may be, with the condition under which it is. A function may have no value.
    OneOf(Vec<(Thing, Lit)>),
    /// An arity, and whether each tuple is a member.
    Set(usize, Vec<Lit>),
}

/// What is being searched for.
#[derive(Default)]
pub struct Question {
    /// Free variables stand for the same things in all of them.
    pub sentences: Vec<Sentence>,
    /// Free variables that are short for terms.
    pub abbreviations: Vec<(Variable, Expr)>,
    /// The numbers that quantifiers range over, beside `elements` things that are not values.
    pub numbers: Vec<Number>,
    pub elements: usize,
}

struct Grounder<'a> {
    question: &'a Question,
    names: &'a Names,
    solver: BasicSolver,
    truth: Lit,
    domain: Vec<Thing>,
    /// By relation, or for `None` by the last thing, which stands for a relation.
    atoms: BTreeMap<(Option<Name>, Vec<Thing>), Lit>,
    constants: BTreeMap<Name, Vec<(Thing, Lit)>>,
    free: BTreeMap<String, Meaning>,
    scope: Vec<(Variable, Thing)>,
    has_unique_names: bool,
}

impl Question {
    pub fn has_model(&self, names: &Names) -> bool {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        let mut numbers = self.numbers.clone();
        numbers.sort();
        numbers.dedup();
        let domain = (0..self.elements).map(Thing::Element).chain(numbers.into_iter().map(Thing::Number)).collect();
        let (atoms, constants, free, scope) = Default::default();
        let mut this = Grounder {
            question: self,
            names,
            solver,
            truth,
            domain,
            atoms,
            constants,
            free,
            scope,
            has_unique_names: false,
        };
        this.require(vec![truth]);
        for sentence in &self.sentences {
            let holds = this.sentence(sentence);
            this.require(vec![holds]);
        }
        if this.has_unique_names {
            let constants: Vec<_> = this.constants.values().cloned().collect();
            for (at, thing) in this.domain.clone().iter().enumerate() {
                let bearers: Vec<Lit> = constants.iter().map(|choices| choices[at].1).collect();
                this.at_most_one(&bearers);
                bearers
                    .into_iter()
                    .filter(|_| !matches!(thing, Thing::Element(_)))
                    .for_each(|it| this.require(vec![!it]));
            }
        }
        this.solver.solve_limited(&[]) == lbool::TRUE
    }
}

impl Grounder<'_> {
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn require(&mut self, mut clause: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut clause);
    }

    fn at_most_one(&mut self, options: &[Lit]) {
        (0..options.len())
            .for_each(|at| options[..at].iter().for_each(|&other| self.require(vec![!other, !options[at]])));
    }

    fn constant(&self, truth: bool) -> Lit {
        if truth { self.truth } else { !self.truth }
    }

    fn all(&mut self, mut parts: Vec<Lit>) -> Lit {
        parts.retain(|&part| part != self.truth);
        match parts[..] {
            _ if parts.contains(&!self.truth) => !self.truth,
            [] => self.truth,
            [only] => only,
            _ => {
                let whole = self.fresh();
                parts.iter().for_each(|&part| self.require(vec![!whole, part]));
                self.require(parts.iter().map(|&part| !part).chain([whole]).collect());
                whole
            }
        }
    }

    fn any(&mut self, parts: Vec<Lit>) -> Lit {
        !self.all(parts.into_iter().map(|part| !part).collect())
    }

    fn tuples(&self, length: usize) -> Vec<Vec<Thing>> {
        (0..length).fold(vec![Vec::new()], |tuples, _| {
            tuples
                .iter()
                .flat_map(|tuple| self.domain.iter().map(move |it| [&tuple[..], std::slice::from_ref(it)].concat()))
                .collect()
        })
    }

    /// The truth of `body` for each tuple of values of the variables.
    fn instances(&mut self, variables: &[Variable], body: &Sentence) -> Vec<Lit> {
        let tuples = self.tuples(variables.len());
        let instance = |tuple: Vec<Thing>| {
            self.scope.extend(variables.iter().cloned().zip(tuple));
            let holds = self.sentence(body);
            self.scope.truncate(self.scope.len() - variables.len());
            holds
        };
        tuples.into_iter().map(instance).collect()
    }

    fn sentence(&mut self, sentence: &Sentence) -> Lit {
        let parts = match &sentence.form {
            Form::Atom(relation, arguments) => return self.atom(relation, arguments),
            Form::Not(inner) | Form::Fail(inner) => return !self.sentence(inner),
            Form::And(parts) | Form::Or(parts) => parts.iter().map(|part| self.sentence(part)).collect(),
            Form::Implies(given, then) => vec![!self.sentence(given), self.sentence(then)],
            Form::Forall(variables, body) | Form::Exists(variables, body) => self.instances(variables, body),
        };
        if matches!(sentence.form, Form::And(_) | Form::Forall(..)) { self.all(parts) } else { self.any(parts) }
    }

    fn choice(&mut self) -> Vec<(Thing, Lit)> {
        let options: Vec<Lit> = (0..self.domain.len()).map(|_| self.fresh()).collect();
        self.at_most_one(&options);
        self.require(options.clone());
        self.domain.iter().cloned().zip(options).collect()
    }

    fn fact(&mut self, relation: Option<Name>, things: &[Thing]) -> Lit {
        let is_ordered = |wanted: fn(std::cmp::Ordering) -> bool| match things {
            [one @ Thing::Number(_), other @ Thing::Number(_)] | [one @ Thing::String(_), other @ Thing::String(_)] => {
                wanted(one.cmp(other))
            }
            _ => false,
        };
        self.constant(match (relation, things) {
            (Some(Name::EQUAL), [one, other]) => one == other,
            (Some(Name::LESS), _) => is_ordered(|it| it.is_lt()),
            (Some(Name::AT_MOST), _) => is_ordered(|it| it.is_le()),
            (Some(Name::GREATER), _) => is_ordered(|it| it.is_gt()),
            (Some(Name::AT_LEAST), _) => is_ordered(|it| it.is_ge()),
            (Some(Name::INTEGER), [thing]) => matches!(thing, Thing::Number(it) if it.is_integer()),
            (Some(Name::NUMBER), [thing]) => matches!(thing, Thing::Number(_)),
            _ => {
                let fresh = self.atoms.get(&(relation, things.into())).copied().unwrap_or_else(|| self.fresh());
                return *self.atoms.entry((relation, things.into())).or_insert(fresh);
            }
        })
    }

    /// Whether `test` holds of the values that the terms have.
    fn of_values(&mut self, terms: &[Expr], test: &mut dyn FnMut(&mut Self, &[Thing]) -> Lit) -> Lit {
        let mut cases = vec![(Vec::new(), Vec::new())];
        for term in terms {
            let Meaning::OneOf(options) = self.term(term) else { return self.fresh() };
            let extended = |(things, conditions): &(Vec<Thing>, Vec<Lit>)| {
                let with = |(thing, condition): &(Thing, Lit)| {
                    ([&things[..], std::slice::from_ref(thing)].concat(), [&conditions[..], &[*condition]].concat())
                };
                options.iter().map(with).collect::<Vec<_>>()
            };
            cases = cases.iter().flat_map(extended).collect();
        }
        let mut ways = Vec::new();
        for (things, mut conditions) in cases {
            conditions.push(test(self, &things));
            ways.push(self.all(conditions));
        }
        self.any(ways)
    }

    fn atom(&mut self, relation: &Expr, terms: &[Expr]) -> Lit {
        let name = relation.as_name();
        match (name.and_then(|it| self.names.as_word(it)), terms) {
            (Some("type"), [individual, class]) => self.atom(class, std::slice::from_ref(individual)),
            (Some("path"), [path, from, to]) => {
                self.of_values(&[from.clone(), to.clone()], &mut |this, ends| this.path(path, &ends[0], &ends[1]))
            }
            (Some("unique-names"), []) => {
                self.has_unique_names = true;
                self.truth
            }
            (Some("role"), [subject, role @ Expr::Name(_), filler]) => {
                let both = vec![
                    self.atom(role, &[subject.clone(), filler.clone()]),
                    self.of_values(terms, &mut |this, things| this.fact(name, things)),
                ];
                self.all(both)
            }
            (Some("contained-in"), [part, whole]) | (Some("contains"), [whole, part]) => self.is_within(part, whole),
            (Some("in"), [members @ .., set]) => self.is_in(members, set),
            (Some("cardinality" | "intersection"), [inputs @ .., value]) => self.atom(
                &Expr::Name(Name::EQUAL),
                &[Expr::Apply(Box::new(relation.clone()), inputs.into()), value.clone()],
            ),
            (Some("="), [one, other]) if terms.iter().any(|it| matches!(self.term(it), Meaning::Set(..))) => {
                let both = vec![self.is_within(one, other), self.is_within(other, one)];
                self.all(both)
            }
            _ if name.is_none() => self.is_in(terms, relation),
            _ => self.of_values(terms, &mut |this, things| this.fact(name, things)),
        }
    }

    fn path(&mut self, path: &Expr, from: &Thing, to: &Thing) -> Lit {
        let parts = match (path.as_name(), path.as_apply()) {
            (Some(arc), _) => return self.fact(Some(arc), &[from.clone(), to.clone()]),
            (_, Some((Name::CONVERSE, [inner]))) => return self.path(inner, to, from),
            (_, Some((Name::COMPOSE, []))) => return self.constant(from == to),
            (_, Some((Name::COMPOSE, [first, rest @ ..]))) => {
                let domain = self.domain.clone();
                let through = |between: Thing| {
                    let legs = vec![
                        self.path(first, from, &between),
                        self.path(&Expr::apply(Name::COMPOSE, rest.into()), &between, to),
                    ];
                    self.all(legs)
                };
                domain.into_iter().map(through).collect()
            }
            (_, Some((word @ (Name::KPLUS | Name::KSTAR), [inner]))) => {
                let lengths = usize::from(word == Name::KPLUS)..=self.domain.len().min(3);
                lengths
                    .map(|length| self.path(&Expr::apply(Name::COMPOSE, vec![inner.clone(); length]), from, to))
                    .collect()
            }
            (_, Some((word @ (Name::AND | Name::OR), parts))) => {
                let parts = parts.iter().map(|part| self.path(part, from, to)).collect();
                return if word == Name::AND { self.all(parts) } else { self.any(parts) };
            }
            _ => Vec::new(),
        };
        self.any(parts)
    }

    fn is_in(&mut self, members: &[Expr], set: &Expr) -> Lit {
        let (tuples, (arity, within)) = (self.tuples(members.len()), self.set(set, members.len()));
        // A name that stands where a variable over relations could is a thing whose members are its relation's.
        for (tuple, &named) in tuples.iter().zip(&within).filter(|_| set.as_name().is_some()) {
            let own =
                self.of_values(std::slice::from_ref(set), &mut |this, thing| this.fact(None, &[tuple, thing].concat()));
            self.require(vec![named, !own]);
            self.require(vec![!named, own]);
        }
        self.of_values(members, &mut |this, things| match tuples.iter().position(|it| it == things) {
            Some(at) if arity == members.len() => within[at],
            _ => !this.truth,
        })
    }

    fn is_within(&mut self, part: &Expr, whole: &Expr) -> Lit {
        let arity = [part, whole]
            .into_iter()
            .find_map(|it| if let Meaning::Set(arity, _) = self.term(it) { Some(arity) } else { None });
        let [(_, part), (_, whole)] = [part, whole].map(|it| self.set(it, arity.unwrap_or(1)));
        let strays = part.into_iter().zip(whole).map(|(inside, outside)| self.all(vec![inside, !outside])).collect();
        !self.any(strays)
    }

    /// A term as a set. A name is its relation, and any other thing has members of its own.
    fn set(&mut self, term: &Expr, arity: usize) -> (usize, Vec<Lit>) {
        if let (None, Meaning::Set(arity, members)) = (term.as_name(), self.term(term)) {
            return (arity, members);
        }
        let tuples = self.tuples(arity);
        let is_member = |tuple: Vec<Thing>| match term.as_name() {
            Some(name) => self.fact(Some(name), &tuple),
            None => {
                self.of_values(std::slice::from_ref(term), &mut |this, set| this.fact(None, &[&tuple, set].concat()))
            }
        };
        (arity, tuples.into_iter().map(is_member).collect())
    }

    fn term(&mut self, term: &Expr) -> Meaning {
        let surely = |thing, truth| Meaning::OneOf(vec![(thing, truth)]);
        match term {
            Expr::Number(number) => surely(Thing::Number(number.clone()), self.truth),
            Expr::String(text) => surely(Thing::String(text.to_string()), self.truth),
            Expr::Name(name) => {
                let choice = self.constants.get(name).cloned().unwrap_or_else(|| self.choice());
                Meaning::OneOf(self.constants.entry(*name).or_insert(choice).clone())
            }
            Expr::Variable(variable) => {
                if let Some((_, thing)) = self.scope.iter().rfind(|(bound, _)| bound == variable) {
                    surely(thing.clone(), self.truth)
                } else if let Some((_, long)) = self.question.abbreviations.iter().find(|(short, _)| short == variable)
                {
                    self.term(long)
                } else {
                    let choice =
                        self.free.get(variable.as_str()).cloned().unwrap_or_else(|| Meaning::OneOf(self.choice()));
                    self.free.entry(variable.to_string()).or_insert(choice).clone()
                }
            }
            Expr::SetOf(variables, body) => Meaning::Set(variables.len(), self.instances(variables, body)),
            Expr::Set(members) => {
                let is_listed = |this: &mut Self, thing: Thing| {
                    let cases = members
                        .chunks(1)
                        .map(|it| this.of_values(it, &mut |this, value| this.constant(value[0] == thing)))
                        .collect();
                    this.any(cases)
                };
                Meaning::Set(1, self.domain.clone().into_iter().map(|thing| is_listed(self, thing)).collect())
            }
            Expr::Apply(head, inputs) => self.function(head.as_name(), inputs),
        }
    }

    fn function(&mut self, name: Option<Name>, inputs: &[Expr]) -> Meaning {
        match (name.and_then(|it| self.names.as_word(it)), inputs) {
            (Some("cardinality"), [set]) => {
                let mut counts = vec![self.truth];
                for member in self.set(set, 1).1 {
                    let (same, more) = ([&counts[..], &[!self.truth]].concat(), [&[!self.truth], &counts[..]].concat());
                    let next = |(same, more)| {
                        let ways = vec![self.all(vec![same, !member]), self.all(vec![more, member])];
                        self.any(ways)
                    };
                    counts = same.into_iter().zip(more).map(next).collect();
                }
                Meaning::OneOf((0..).map(|count| Thing::Number(Number::from(count))).zip(counts).collect())
            }
            (Some("intersection"), [one, other]) => {
                let ((arity, one), (_, other)) = (self.set(one, 1), self.set(other, 1));
                Meaning::Set(arity, one.into_iter().zip(other).map(|(one, other)| self.all(vec![one, other])).collect())
            }
            (Some("the-relation"), [relation, Expr::Number(arity)]) => {
                let (arity, members) = self.set(relation, arity.to_i64().unwrap_or(1) as usize);
                Meaning::Set(arity, members)
            }
            _ => {
                let domain = self.domain.clone();
                let with = |tuple: &[Thing], value: &Thing| [tuple, std::slice::from_ref(value)].concat();
                for tuple in self.tuples(inputs.len()) {
                    let values: Vec<Lit> = domain.iter().map(|value| self.fact(name, &with(&tuple, value))).collect();
                    self.at_most_one(&values);
                }
                let option = |value: Thing| {
                    (value.clone(), self.of_values(inputs, &mut |this, tuple| this.fact(name, &with(tuple, &value))))
                };
                Meaning::OneOf(domain.into_iter().map(option).collect())
            }
        }
    }
}
