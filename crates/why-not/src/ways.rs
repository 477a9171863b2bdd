//! The ways in which a goal could follow. Rules, path rules, path operators and axioms all take one form here, so
//! one search serves them all.

use std::rc::Rc;

use semnet_deduce::{Antecedent, Clause, Pattern, Template, Test};
use semnet_network::{Goal, Inference, Reason, Sign, Term, Terms};
use semnet_paths::{Direction, inferences};
use semnet_syntax::{Name, Span, Variable};

use crate::axioms::within;
use crate::oracle::Oracle;

/// A value for each variable of a clause that has one.
pub type Values = Vec<Option<Term>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The user wrote it.
    Rule,
    BuiltIn,
    /// A chain with one link missing: only the condition at this position may be a gap.
    Chain(usize),
    /// A path, and the `fail` of its exception.
    Exception,
}

pub struct Way {
    pub clause: Rc<Clause>,
    pub kind: Kind,
}

impl Way {
    pub fn is_by(&self, axiom: &'static Inference) -> bool {
        self.clause.reason == Reason::BuiltIn(axiom)
    }
}

const X: Template = Template::Variable(0);
const Y: Template = Template::Variable(1);
pub const M: Template = Template::Variable(2);
pub const N: Template = Template::Variable(3);

pub fn value(template: &Template, values: &Values, terms: &mut Terms) -> Option<Term> {
    match template {
        Template::Term(term) => Some(*term),
        Template::Variable(variable) => values[*variable],
        Template::Compound(parts) => {
            let parts: Vec<Term> = parts.iter().map(|part| value(part, values, terms)).collect::<Option<_>>()?;
            Some(terms.compound(&parts))
        }
    }
}

/// Gives values to the template's variables so that it is the term, and says whether that can be done.
pub fn bind(template: &Template, term: Term, values: &mut Values, terms: &Terms) -> bool {
    match template {
        Template::Term(own) => *own == term,
        Template::Variable(variable) => *values[*variable].get_or_insert(term) == term,
        Template::Compound(own) => terms.parts(term).is_some_and(|parts| {
            own.len() == parts.len() && own.iter().zip(parts).all(|(own, &part)| bind(own, part, values, terms))
        }),
    }
}

fn arc(label: Term, from: Template, to: Template) -> Pattern {
    Pattern { sign: Sign::Positive, slots: vec![Template::Term(label), from, to] }
}

fn path(route: Term, from: Template, to: Template) -> Pattern {
    Pattern { sign: Sign::Positive, slots: vec![Template::Term(Term::PATH), Template::Term(route), from, to] }
}

/// The condition that a path runs. One arc is said as a plain fact, which could be added.
fn along(route: Term, from: Template, to: Template, terms: &Terms) -> Antecedent {
    match terms.parts(route) {
        None => condition(arc(route, from, to)),
        Some(&[operator, inner]) if operator == Name::CONVERSE.into() => along(inner, to, from, terms),
        Some(&[operator, inner]) if operator == Name::NOT.into() => unless(inner, from, to, terms),
        Some(_) => condition(path(route, from, to)),
    }
}

pub fn condition(pattern: Pattern) -> Antecedent {
    Antecedent { test: Test::Derive, pattern, needs: Vec::new(), span: Span::default() }
}

fn unless(route: Term, from: Template, to: Template, terms: &Terms) -> Antecedent {
    let needs = [&from, &to].into_iter().filter_map(Template::as_variable).collect();
    let pattern = if terms.parts(route).is_some() { path(route, from, to) } else { arc(route, from, to) };
    Antecedent { test: Test::Fail { quoted: Vec::new() }, needs, ..condition(pattern) }
}

pub fn way(consequent: Pattern, antecedents: Vec<Antecedent>, reason: Reason, kind: Kind) -> Way {
    let used = antecedents.iter().flat_map(|it| &it.pattern.slots).filter_map(Template::as_variable).max();
    let variables = (0..=used.unwrap_or(0).max(1)).map(|_| Variable::new("?node")).collect();
    let clause = Clause { antecedents, consequent, variables, reason, statement: None, span: Span::default() };
    Way { clause: Rc::new(clause), kind }
}

/// What the path's outermost operator means.
fn of_path(route: Term, terms: &mut Terms) -> Vec<Way> {
    let parts = terms.parts(route).unwrap_or_default().to_vec();
    let by = |conditions, kind| way(path(route, X, Y), conditions, Reason::BuiltIn(&inferences::PATH), kind);
    let plain = |conditions| vec![by(conditions, Kind::BuiltIn)];
    let whole = |route, terms: &Terms| along(route, X, Y, terms);
    match (parts.first().and_then(|it| it.as_name()), parts.get(1..).unwrap_or_default()) {
        (Some(Name::COMPOSE), steps) => {
            let node = |at: usize| match at {
                0 => X,
                _ if at == steps.len() => Y,
                _ => Template::Variable(at + 1),
            };
            plain(steps.iter().enumerate().map(|(at, &step)| along(step, node(at), node(at + 1), terms)).collect())
        }
        (Some(Name::KSTAR | Name::KPLUS), &[step]) => {
            let any = terms.compound(&[Name::KSTAR.into(), step]);
            let conditions = vec![along(any, X, M, terms), along(step, M, N, terms), along(any, N, Y, terms)];
            vec![by(conditions, Kind::Chain(1))]
        }
        (Some(Name::OR), options) => options.iter().flat_map(|&it| plain(vec![whole(it, terms)])).collect(),
        (Some(Name::AND), all) => plain(all.iter().map(|&it| whole(it, terms)).collect()),
        (Some(Name::EXCEPTION), &[usual, rival]) => {
            vec![by(vec![whole(usual, terms), unless(rival, X, Y, terms)], Kind::Exception)]
        }
        (Some(Name::IRREFLEXIVE_RESTRICT), &[inner]) => {
            plain(vec![whole(inner, terms), unless(Term::EQUAL, X, Y, terms)])
        }
        (Some(Name::DOMAIN_RESTRICT), &[side, node, inner]) => {
            plain(vec![along(side, X, Template::Term(node), terms), whole(inner, terms)])
        }
        (Some(Name::RANGE_RESTRICT), &[inner, side, node]) => {
            plain(vec![whole(inner, terms), along(side, Y, Template::Term(node), terms)])
        }
        _ => plain(vec![whole(route, terms)]),
    }
}

/// The rules and paths that fit the goal, each with the values that the goal gives to its variables.
pub fn ways(goal: &Goal, oracle: &mut Oracle<'_>) -> Vec<(Way, Values)> {
    if let Some((Some(context), bare)) = goal.in_context() {
        let stated = Goal::new(goal.sign, [Some(Term::IN_CONTEXT)].into_iter().chain(goal.slots[1..].iter().copied()));
        let mut all = fitting(&stated, oracle);
        all.extend(fitting(&bare, oracle).into_iter().map(|(way, values)| (within(context, way), values)));
        return all;
    }
    fitting(goal, oracle)
}

fn fitting(goal: &Goal, oracle: &mut Oracle<'_>) -> Vec<(Way, Values)> {
    let (program, terms) = (oracle.program, &mut oracle.network.terms);
    let is_akin = |it: &Pattern| {
        let may_be_any = goal.relation().is_none_or(|it| !it.is_built_in_relation() && it != Term::PATH);
        (it.sign, it.slots.len()) == (goal.sign, goal.slots.len())
            && it.relation().map_or(may_be_any, |own| goal.relation().is_none_or(|wanted| wanted == own))
    };
    let rules = program.clauses().filter(|(_, clause)| is_akin(&clause.consequent));
    let mut ways: Vec<Way> = rules.map(|(_, clause)| Way { clause: clause.clone(), kind: Kind::Rule }).collect();
    match (goal.sign, &goal.slots[..]) {
        (Sign::Positive, &[Some(Term::PATH), Some(route), _, _]) => ways.extend(of_path(route, terms)),
        (Sign::Positive, &[Some(label), _, _]) => {
            for rule in program.path_rules().defining(label).iter().map(|&id| program.path_rules().rule(id)) {
                let [(_, direction)] = rule.defined[..] else { continue };
                let defined = if direction == Direction::Forward { arc(label, X, Y) } else { arc(label, Y, X) };
                let conditions = vec![along(rule.defining(), X, Y, terms)];
                ways.push(way(defined, conditions, Reason::Rule(rule.statement), Kind::BuiltIn));
            }
        }
        _ => {}
    }
    let fitted = |way: Way| {
        let mut values = vec![None; way.clause.variables.len()];
        let mut slots = way.clause.consequent.slots.iter().zip(&goal.slots);
        let fits = slots.all(|(own, slot)| slot.is_none_or(|term| bind(own, term, &mut values, terms)));
        fits.then_some((way, values))
    };
    ways.into_iter().filter_map(fitted).collect()
}
