//! The process graph against a naive evaluator, on random programs with recursion, through `fail` too.
//!
//! The evaluator is Van Gelder's alternating fixpoint.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet::{Budget, Details, KnowledgeBase, Sources, Status};

/// Each relation's name, arity and stratum. `not-p` is written `(not (p …))`. T0 and T1 are types.
const RELATIONS: [(&str, usize, usize); 9] = [
    ("e", 2, 0),
    ("p", 2, 0),
    ("T0", 1, 0),
    ("T1", 1, 0),
    ("q", 2, 1),
    ("u", 1, 1),
    ("not-p", 2, 1),
    ("r", 2, 2),
    ("w", 3, 2),
];
const CONSTANTS: usize = 4;
const VARIABLES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Term {
    Constant(usize),
    Variable(usize),
}

#[derive(Clone, Debug)]
struct Atom(usize, Vec<Term>);

#[derive(Clone, Debug)]
enum Conjunct {
    Holds(Atom),
    Either(Atom, usize),
    Fails(Vec<Atom>),
    Less(Term, Term),
}

#[derive(Clone, Debug)]
struct Rule(Vec<Conjunct>, Atom);

type Model = BTreeSet<(usize, Vec<usize>)>;

fn term() -> impl Strategy<Value = Term> {
    prop_oneof![1 => (0..CONSTANTS).prop_map(Term::Constant), 5 => (0..VARIABLES).prop_map(Term::Variable)]
}

fn atom() -> impl Strategy<Value = Atom> {
    (0..RELATIONS.len(), vec(term(), 3))
        .prop_map(|(relation, terms)| Atom(relation, terms[..RELATIONS[relation].1].to_vec()))
}

fn conjuncts() -> impl Strategy<Value = Vec<Conjunct>> {
    let conjunct = prop_oneof![
        8 => atom().prop_map(Conjunct::Holds),
        1 => (atom(), 0..RELATIONS.len()).prop_map(|(atom, other)| Conjunct::Either(atom, other)),
        3 => vec(atom(), 1..3).prop_map(Conjunct::Fails),
        1 => (term(), term()).prop_map(|(a, b)| Conjunct::Less(a, b)),
    ];
    vec(conjunct, 1..4)
}

/// The variables that positive conjuncts bind.
fn bound(body: &[Conjunct]) -> Vec<usize> {
    let binds = |conjunct: &Conjunct, variable| match conjunct {
        Conjunct::Holds(atom) | Conjunct::Either(atom, _) => atom.1.contains(&Term::Variable(variable)),
        _ => false,
    };
    (0..VARIABLES).filter(|&variable| body.iter().any(|conjunct| binds(conjunct, variable))).collect()
}

/// Makes a body safe, and keeps it within what a consequent of this stratum may depend on.
fn repaired(mut body: Vec<Conjunct>, stratum: usize) -> Vec<Conjunct> {
    let level = |relation: usize| RELATIONS[relation].2;
    body.retain(|conjunct| match conjunct {
        Conjunct::Holds(atom) => level(atom.0) <= stratum,
        Conjunct::Either(atom, other) => {
            level(atom.0).max(level(*other)) <= stratum && RELATIONS[*other].1 == atom.1.len()
        }
        Conjunct::Fails(atoms) => atoms.iter().all(|atom| level(atom.0) < stratum),
        Conjunct::Less(..) => true,
    });
    let bound = bound(&body);
    let is_safe = |term: &Term| !matches!(term, Term::Variable(variable) if !bound.contains(variable));
    body.retain(|conjunct| !matches!(conjunct, Conjunct::Less(a, b) if !is_safe(a) || !is_safe(b)));
    body
}

fn rule() -> impl Strategy<Value = Rule> {
    (conjuncts(), atom(), any::<bool>()).prop_map(|(body, Atom(relation, terms), is_stratified)| {
        let body = repaired(body, if is_stratified { RELATIONS[relation].2 } else { 3 });
        let bound = bound(&body);
        let safe = |term| match term {
            Term::Variable(variable) if bound.is_empty() => Term::Constant(variable % CONSTANTS),
            Term::Variable(variable) => Term::Variable(bound[variable % bound.len()]),
            constant => constant,
        };
        Rule(body, Atom(relation, terms.into_iter().map(safe).collect()))
    })
}

fn value(term: Term, values: &[usize]) -> usize {
    match term {
        Term::Constant(constant) => constant,
        Term::Variable(variable) => values[variable],
    }
}

fn ground(Atom(relation, terms): &Atom, values: &[usize]) -> (usize, Vec<usize>) {
    (*relation, terms.iter().map(|&term| value(term, values)).collect())
}

/// Every way to give values to the variables in `free`, keeping the others as they are.
fn assignments(values: &[usize], free: &[usize]) -> Vec<Vec<usize>> {
    let with = |values: &Vec<usize>, variable: usize, constant| {
        [&values[..variable], &[constant], &values[variable + 1..]].concat()
    };
    let extend = |all: Vec<Vec<usize>>, &variable: &usize| {
        all.iter().flat_map(|values| (0..CONSTANTS).map(move |constant| with(values, variable, constant))).collect()
    };
    free.iter().fold(vec![values.to_vec()], extend)
}

/// A `fail` is held against `assumed`, and everything else against `model`.
fn solutions(body: &[Conjunct], model: &Model, assumed: &Model) -> Vec<Vec<usize>> {
    let bound = bound(body);
    let local: Vec<usize> = (0..VARIABLES).filter(|variable| !bound.contains(variable)).collect();
    let holds = |conjunct: &Conjunct, values: &[usize]| match conjunct {
        Conjunct::Holds(atom) => model.contains(&ground(atom, values)),
        Conjunct::Either(atom, other) => {
            [atom.0, *other].iter().any(|&it| model.contains(&(it, ground(atom, values).1)))
        }
        Conjunct::Fails(atoms) => {
            !assignments(values, &local).iter().any(|it| atoms.iter().all(|atom| assumed.contains(&ground(atom, it))))
        }
        Conjunct::Less(a, b) => value(*a, values) < value(*b, values),
    };
    assignments(&[0; VARIABLES], &bound).into_iter().filter(|values| body.iter().all(|it| holds(it, values))).collect()
}

fn least_model(rules: &[Rule], assumed: &Model) -> Model {
    let inheritance = Rule(vec![Conjunct::Holds(Atom(2, vec![Term::Variable(0)]))], Atom(3, vec![Term::Variable(0)]));
    let mut model = Model::new();
    loop {
        let derive = |Rule(body, head): &Rule| {
            solutions(body, &model, assumed).iter().map(|it| ground(head, it)).collect::<Vec<_>>()
        };
        let next: Model = rules.iter().chain([&inheritance]).flat_map(derive).collect();
        if next == model {
            return model;
        }
        model = next;
    }
}

/// What is true, and what is true or undecided.
fn well_founded(rules: &[Rule]) -> [Model; 2] {
    let mut certain = Model::new();
    loop {
        let possible = least_model(rules, &certain);
        let next = least_model(rules, &possible);
        if next == certain {
            return [certain, possible];
        }
        certain = next;
    }
}

fn write_term(term: &Term) -> String {
    match term {
        Term::Constant(constant) => constant.to_string(),
        Term::Variable(variable) => format!("?{variable}"),
    }
}

fn write_atom(Atom(relation, terms): &Atom) -> String {
    let terms = terms.iter().map(write_term).collect::<Vec<_>>().join(" ");
    let name = RELATIONS[*relation].0;
    name.strip_prefix("not-").map_or(format!("({name} {terms})"), |name| format!("(not ({name} {terms}))"))
}

fn write_body(body: &[Conjunct]) -> String {
    let conjunct = |conjunct: &Conjunct| match conjunct {
        Conjunct::Holds(atom) => write_atom(atom),
        Conjunct::Either(atom, other) => {
            format!("(or {} {})", write_atom(atom), write_atom(&Atom(*other, atom.1.clone())))
        }
        Conjunct::Fails(atoms) if atoms.len() == 1 => format!("(fail {})", write_atom(&atoms[0])),
        Conjunct::Fails(atoms) => format!("(fail (and {}))", atoms.iter().map(write_atom).collect::<String>()),
        Conjunct::Less(a, b) => format!("(< {} {})", write_term(a), write_term(b)),
    };
    format!("(and {})", body.iter().map(conjunct).collect::<String>())
}

fn write(rules: &[Rule], queries: &[Vec<Conjunct>]) -> String {
    let rule = |Rule(body, head): &Rule| match body.is_empty() {
        true => write_atom(head) + "\n",
        false => format!("(=> {} {})\n", write_body(body), write_atom(head)),
    };
    let queries = queries.iter().map(|query| format!("(ask {})\n", write_body(query)));
    rules.iter().map(rule).chain(["(subtype T0 T1)\n".to_owned()]).chain(queries).collect()
}

fn agree(rules: &[Rule], queries: &[Vec<Conjunct>], [model, possible]: &[Model; 2]) -> Result<(), TestCaseError> {
    let text = write(rules, queries);
    let kb = KnowledgeBase::load(Sources::single("random.kb", text.clone()), &[]);
    prop_assert!(!kb.has_errors(), "{:?} in\n{text}", kb.messages());
    for (body, query) in queries.iter().zip(&kb.queries) {
        let run = kb.run(query, Budget::default());
        let result = run.entry(query, usize::MAX);
        let Details::Answers(found) = &result.details else { unreachable!() };
        let listed: Vec<usize> = found.variables.iter().map(|name| name[1..].parse().unwrap()).collect();
        let row = |values: &Vec<usize>| listed.iter().map(|&variable| values[variable].to_string()).collect();
        let expected: BTreeSet<Vec<String>> = solutions(body, model, possible).iter().map(row).collect();
        let open: BTreeSet<Vec<String>> = solutions(body, possible, model).iter().map(row).collect();

        let (mut answers, mut undecided) = (found.answers.clone(), result.undecided.clone().unwrap());
        answers.sort();
        undecided.sort();
        prop_assert_eq!(
            (answers, undecided, result.exhaustive),
            (Vec::from_iter(expected.clone()), Vec::from_iter(&open - &expected), true),
            "{} in\n{}",
            query.text,
            text
        );
        if let [Conjunct::Holds(atom @ Atom(1, _))] = &body[..]
            && listed.is_empty()
        {
            let is_refuted = model.contains(&(6, ground(atom, &[]).1));
            prop_assert_eq!(
                matches!(result.status, Status::No | Status::Conflict),
                is_refuted,
                "{} in\n{}",
                query.text,
                text
            );
        }
        let checked = semnet_check::check_run(&kb, query, &run);
        prop_assert!(checked.is_ok(), "{checked:?} for {} in\n{text}", query.text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1980), failure_persistence: None, ..Config::default() })]

    #[test]
    fn answers_are_the_naive_ones_in_any_order(
        facts in vec((0..6_usize, vec(0..CONSTANTS, 3)), 4..16),
        rules in vec(rule(), 2..12),
        queries in vec(conjuncts(), 3),
        (a, b) in (0..CONSTANTS, 0..CONSTANTS),
    ) {
        let fact = |(relation, constants): (usize, Vec<usize>)| {
            Rule(Vec::new(), Atom(relation, constants.into_iter().take(RELATIONS[relation].1).map(Term::Constant).collect()))
        };
        let mut queries: Vec<_> = queries.into_iter().map(|body| repaired(body, 3)).collect();
        queries.push(vec![Conjunct::Holds(Atom(1, vec![Term::Constant(a), Term::Constant(b)]))]);
        queries.extend(rules.iter().take(3).map(|Rule(_, head)| vec![Conjunct::Holds(head.clone())]));
        let mut rules: Vec<Rule> = facts.into_iter().map(fact).chain(rules).collect();
        let model = well_founded(&rules);
        agree(&rules, &queries, &model)?;

        rules.reverse();
        rules.iter_mut().map(|rule| &mut rule.0).chain(&mut queries).for_each(|body| body.reverse());
        agree(&rules, &queries, &model)?;
    }
}
