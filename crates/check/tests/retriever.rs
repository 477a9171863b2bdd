//! The retriever against its axioms, run naively to their fixed point over random knowledge bases.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet::{Budget, Details, KnowledgeBase, Sources, Status, Stop};

/// A relation and its arguments. A negative relation starts with `-`, and `(throughout p t)` is a timed `holds`.
type Fact = Vec<&'static str>;
type Facts = BTreeSet<Fact>;

/// `premise, … => conclusion`. `!` says that two terms are not IDENTICAL. A.9 is in [`Case::closure`].
const AXIOMS: &[&str] = &[
    "subtype ?a ?b, subtype ?b ?c => subtype ?a ?c",          // A.1
    "type ?o ?a, subtype ?a ?b => type ?o ?b",                // A.2
    "role ?o ?r ?v, role ?o ?r ?w => = ?v ?w",                // A.3
    "dsubtype ?a ?t, dsubtype ?b ?t, ! ?a ?b => apart ?a ?b", // A.4
    "apart ?a ?b, type ?i ?a, type ?j ?b => -= ?i ?j",        // A.4
    "dsubtype ?a ?t => subtype ?a ?t",                        // A.5
    "dtype ?i ?t, dtype ?j ?t, ! ?i ?j => -= ?i ?j",          // A.6
    "dtype ?i ?t => type ?i ?t",                              // A.7
    "subcontext ?a ?b, subcontext ?b ?c => subcontext ?a ?c", // A.8
    "during ?a ?b, during ?b ?c => during ?a ?c",             // A.10
    "throughout ?p ?t, during ?s ?t => throughout ?p ?s",     // A.11
    "role ?o ?r ?v => ?r ?o ?v",
    "role ?i ?r ?v, role ?j ?r ?w, -= ?v ?w => -= ?i ?j",
    "role ?o ?r ?v, -= ?v ?w => -role ?o ?r ?w",
    "partition ?t ?a ?b => subtype ?a ?t",
    "partition ?t ?a ?b => partition ?t ?b ?a",
    "partition ?t ?a ?b, ! ?a ?b => apart ?a ?b",
    "partition ?t ?a ?b, type ?i ?t, -type ?i ?a => type ?i ?b",
    "disjoint-set ?a ?b, ! ?a ?b => apart ?a ?b",
    "apart ?a ?b => apart ?b ?a",
    "apart ?a ?b, type ?i ?a => -type ?i ?b",
    "apart ?a ?b, type ?i ?a, subtype ?c ?b => -type ?i ?c",
    "defined-by-roles ?t ?r, type ?i ?t, role ?i ?r ?v, role ?j ?r ?v, type ?j ?t => = ?i ?j",
    "unique-names, = ?i ?i, = ?j ?j, ! ?i ?j => -= ?i ?j",
    "= ?a ?b => = ?b ?a",
    "-= ?a ?b => -= ?b ?a",
];

/// The user's rules that a case picks from.
const RULES: &[&str] = &[
    "type ?x K => p ?x",
    "p ?x => type ?x L",
    "q ?x ?y => q ?y ?x",
    "q ?x ?y, q ?y ?z => q ?x ?z",
    "q ?x ?y, p ?y => = ?x ?y",
    "q ?x ?y => role ?x r ?y",
    "r ?x ?y, type ?y M => type ?x N",
    "type ?x N => role ?x s a",
    "-= ?x a, p ?x => q ?x b",
    "-type ?x M, p ?x => -q ?x ?x",
    "p ?x => -= ?x d",
    "p b => dsubtype M K",
    "throughout ?x t1 => p ?x",
];

const NAMES: &[&str] = &["a", "b", "c", "d"];
const THINGS: &[&str] = &["a", "b", "c", "d", "1", "2"];
const TYPES: &[&str] = &["K", "L", "M", "N"];
const ROLES: &[&str] = &["r", "s"];
const CONTEXTS: &[&str] = &["c1", "c2", "c3"];
const TIMES: &[&str] = &["t1", "t2", "t3"];

/// Each relation, how often it is stated, and what its arguments can be.
const SHAPES: &[(&str, u32, &[&[&str]])] = &[
    ("type", 10, &[NAMES, TYPES]),
    ("-type", 2, &[NAMES, TYPES]),
    ("subtype", 4, &[TYPES, TYPES]),
    ("role", 9, &[NAMES, ROLES, THINGS]),
    ("=", 3, &[NAMES, THINGS]),
    ("-=", 1, &[NAMES, THINGS]),
    ("p", 5, &[THINGS]),
    ("q", 5, &[NAMES, NAMES]),
    ("-q", 1, &[NAMES, NAMES]),
    ("during", 3, &[TIMES, TIMES]),
    ("throughout", 3, &[NAMES, TIMES]),
    ("r", 1, &[NAMES, THINGS]),
    // The shapes from here on are stated but never asked.
    ("dtype", 3, &[NAMES, TYPES]),
    ("dsubtype", 4, &[TYPES, TYPES]),
    ("partition", 2, &[TYPES, &["K", "L"], &["M", "N"]]),
    ("disjoint-set", 1, &[TYPES, TYPES]),
    ("defined-by-roles", 2, &[TYPES, ROLES]),
    ("subcontext", 5, &[CONTEXTS, CONTEXTS]),
    ("unique-names", 1, &[]),
];
const ASKED: usize = 12;

fn atoms(text: &'static str) -> Vec<Fact> {
    text.split(", ").flat_map(|it| it.split(" => ")).map(|atom| atom.split(' ').collect()).collect()
}

fn written(fact: &[&str]) -> String {
    match fact {
        ["throughout", concept, time] => format!("(holds (t-concept {concept} {time}))"),
        ["disjoint-set", types @ ..] => format!("(disjoint-set ({}))", types.join(" ")),
        [relation, ..] if relation.starts_with('-') => format!("(not ({}))", &fact.join(" ")[1..]),
        _ => format!("({})", fact.join(" ")),
    }
}

type Values = BTreeMap<&'static str, &'static str>;

fn matches(pattern: &Fact, facts: &Facts, values: &Values) -> Vec<Values> {
    if let ["!", a, b] = pattern[..] {
        return Vec::from_iter((values[a] != values[b]).then(|| values.clone()));
    }
    let fit = |fact: &Fact| {
        let mut values = values.clone();
        let mut pairs = pattern.iter().zip(fact);
        pairs
            .all(|(slot, term)| term == if slot.starts_with('?') { values.entry(slot).or_insert(term) } else { slot })
            .then_some(values)
    };
    facts.range(vec![pattern[0]]..).take_while(|fact| fact[0] == pattern[0]).filter_map(fit).collect()
}

fn close(mut facts: Facts, rules: &[&'static str]) -> Facts {
    facts.extend(THINGS.iter().map(|&thing| vec!["=", thing, thing]).chain([vec!["-=", "1", "2"]]));
    loop {
        let mut next = facts.clone();
        for mut rule in AXIOMS.iter().chain(rules).map(|rule| atoms(rule)) {
            let conclusion = rule.pop().unwrap();
            let extend = |all: Vec<Values>, premise| all.iter().flat_map(|it| matches(premise, &facts, it)).collect();
            for values in rule.iter().fold(vec![Values::new()], extend) {
                next.insert(conclusion.iter().map(|slot| *values.get(slot).unwrap_or(slot)).collect());
            }
        }
        let equalities: Vec<_> = facts.iter().filter(|it| it[0] == "=" && it[1] != it[2]).collect();
        for (equality, fact) in equalities.iter().flat_map(|it| facts.iter().map(move |fact| (it, fact))) {
            for at in (1..fact.len()).filter(|&at| fact[at] == equality[1] && fact[0] != "dtype") {
                next.insert([&fact[..at], &equality[2..], &fact[at + 1..]].concat());
            }
        }
        if next.len() == facts.len() {
            return facts;
        }
        facts = next;
    }
}

fn opposite(fact: &Fact) -> Fact {
    let all = ["-type", "-subtype", "-role", "-=", "-p", "-q", "-r", "-during", "-throughout"];
    let relation = fact[0].strip_prefix('-').or(all.into_iter().find(|it| it[1..] == *fact[0]));
    [&[relation.unwrap_or("none")], &fact[1..]].concat()
}

fn is_contradictory(facts: &Facts) -> bool {
    facts.iter().any(|fact| facts.contains(&opposite(fact)))
}

#[derive(Clone, Debug)]
struct Case {
    facts: Vec<(Fact, Option<&'static str>)>,
    rules: Vec<&'static str>,
}

struct Reply {
    /// The classifier finds more than these axioms do, and the checker has found no counter-model to its steps.
    used_classifier: bool,
    status: Status,
    rows: Vec<Vec<String>>,
    assumptions: Vec<Vec<String>>,
}

impl Case {
    /// All that holds in the context, once `more` is added.
    fn closure(&self, context: Option<&str>, more: &[Fact]) -> Facts {
        let lattice = close(self.facts.iter().map(|it| it.0.clone()).filter(|it| it[0] == "subcontext").collect(), &[]);
        let is_below = |above| lattice.iter().any(|it| it[..] == ["subcontext", context.unwrap_or(""), above]);
        let seen =
            self.facts.iter().filter(|(_, place)| place.is_none_or(|place| Some(place) == context || is_below(place)));
        close(seen.map(|it| it.0.clone()).chain(more.iter().cloned()).collect(), &self.rules)
    }

    fn text(&self) -> String {
        let facts = self.facts.iter().map(|(fact, context)| match context {
            Some(context) => format!("(in-context {context} {})\n", written(fact)),
            None => written(fact) + "\n",
        });
        let rules = self.rules.iter().map(|rule| {
            let mut parts: Vec<_> = atoms(rule).iter().map(|atom| written(atom)).collect();
            let conclusion = parts.pop().unwrap();
            format!("(=> (and {}) {conclusion})\n", parts.join(" "))
        });
        // So that every thing and every type is one that a variable ranges over.
        facts.chain(rules).collect::<String>()
            + "(things a b c d 1 2) (disjoint-set (K)) (disjoint-set (L)) (disjoint-set (M)) (disjoint-set (N))"
    }

    /// Asks, and checks every proof.
    fn ask(&self, queries: &[String]) -> Vec<Reply> {
        let asked: Vec<&str> = queries.iter().map(String::as_str).collect();
        let kb = KnowledgeBase::load(Sources::single("case", self.text()), &asked);
        assert!(!kb.has_errors(), "{:?}", kb.diagnostics);
        let reply = |query: &semnet::Query| {
            let run = kb.run(query, Budget::default());
            let (result, checked) = (run.result(query, usize::MAX), semnet_check::check_run(&kb, query, &run));
            assert!(
                checked.is_ok() && result.stop == Stop::Complete,
                "{checked:?} for {}\n{}",
                query.text,
                self.text()
            );
            let Details::Answers(it) = result.details else { panic!("not an ask") };
            let mut proofs = (0..).map_while(|at| run.explain(&kb, at));
            let used_classifier = proofs
                .any(|proof| proof.lines.iter().any(|line| ["realisation", "classification"].contains(&&*line.reason)));
            Reply {
                used_classifier,
                status: result.status,
                rows: it.answers,
                assumptions: it.assumptions.unwrap_or_default(),
            }
        };
        kb.queries.iter().map(reply).collect()
    }
}

fn fact(shapes: &'static [(&'static str, u32, &'static [&'static [&'static str]])]) -> impl Strategy<Value = Fact> {
    let shape = |&(relation, weight, slots): &(&'static str, u32, &'static [&'static [&'static str]])| {
        let arguments: Vec<_> = slots.iter().map(|&choices| prop::sample::select(choices)).collect();
        (weight, arguments.prop_map(move |arguments| [vec![relation], arguments].concat()))
    };
    prop::strategy::Union::new_weighted(shapes.iter().map(shape).collect())
}

fn context(weight: f64) -> impl Strategy<Value = Option<&'static str>> {
    prop::option::weighted(weight, prop::sample::select(CONTEXTS))
}

fn case() -> impl Strategy<Value = Case> {
    let placed = (fact(SHAPES), context(0.25)).prop_map(|(fact, context)| {
        let context = context.filter(|_| fact[0] != "subcontext");
        (fact, context)
    });
    let rules = prop::sample::subsequence(RULES, 0..4);
    (prop::collection::vec(placed, 3..14), rules).prop_map(|(facts, rules)| Case { facts, rules })
}

/// A fact with some of its arguments made variables.
fn pattern() -> impl Strategy<Value = Fact> {
    (fact(&SHAPES[..ASKED]), 0..8_usize).prop_map(|(mut fact, open)| {
        (1..fact.len()).filter(|at| open >> (at - 1) & 1 == 1).for_each(|at| fact[at] = ["?x", "?y", "?z"][at - 1]);
        fact
    })
}

fn status(is_proved: bool, is_refuted: bool) -> Status {
    [[Status::Unknown, Status::No], [Status::Yes, Status::Conflict]][usize::from(is_proved)][usize::from(is_refuted)]
}

fn option(context: Option<&str>) -> String {
    context.map_or(String::new(), |context| format!(" :context {context}"))
}

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1982),
        failure_persistence: None,
        max_global_rejects: 1 << 20,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn provability_agrees_with_the_axioms(case in case(), patterns in prop::collection::vec(pattern(), 8), context in context(0.5)) {
        let all = case.closure(context, &[]);
        prop_assume!(!is_contradictory(&all));
        let mut queries: Vec<_> = patterns.iter().map(|it| format!("(ask {}{})", written(it), option(context))).collect();
        queries.extend(context.iter().flat_map(|c| patterns.iter().map(move |it| format!("(in-context {c} {})", written(it)))));
        for ((pattern, query), reply) in patterns.iter().cycle().zip(&queries).zip(case.ask(&queries)) {
            let row = |values: &Values| values.values().map(ToString::to_string).collect::<Vec<_>>();
            let wanted: BTreeSet<_> = matches(pattern, &all, &Values::new()).iter().map(row).collect();
            // Intervals and contexts are individuals too, of which the axioms here know no equalities.
            let is_known = |term: &String| ![TIMES, CONTEXTS].concat().contains(&term.as_str());
            let is_about_things = matches!(pattern[0], "=" | "-=");
            // Timed types and canonical names, which they know nothing of either, have cases of their own.
            let is_compared = |row: &Vec<String>| row.iter().all(|term| !term.starts_with('(') && (!is_about_things || is_known(term)));
            let rows: BTreeSet<_> = reply.rows.into_iter().filter(is_compared).collect();
            prop_assert!(rows == wanted || (reply.used_classifier && rows.is_superset(&wanted)), "{}\n{}", query, case.text());
            if !query.contains('?') && !reply.used_classifier {
                prop_assert_eq!(reply.status, status(!wanted.is_empty(), all.contains(&opposite(pattern))), "{}\n{}", query, case.text());
            }
        }
    }

    #[test]
    fn a_warning_is_given_just_when_the_axioms_contradict(case in case()) {
        let mut contexts = [None].into_iter().chain(CONTEXTS.iter().copied().map(Some));
        let is_wanted = contexts.any(|context| is_contradictory(&case.closure(context, &[])));
        let kb = KnowledgeBase::load(Sources::single("case", case.text()), &[]);
        prop_assert_eq!(kb.diagnostics.iter().any(|it| it.message.starts_with("contradiction")), is_wanted, "{}", case.text());
    }

    #[test]
    fn consistency_agrees_with_the_axioms(case in case(), added in prop::collection::vec(fact(&SHAPES[..ASKED]), 1..4), context in context(0.3)) {
        prop_assume!(!is_contradictory(&case.closure(context, &[])));
        let sentence: Vec<_> = added.iter().map(|fact| written(fact)).collect();
        let query = format!("(ask (and {}) :mode consistency{})", sentence.join(" "), option(context));
        let is_refuted = is_contradictory(&case.closure(context, &added));
        prop_assert_eq!(case.ask(std::slice::from_ref(&query))[0].status, status(!is_refuted, is_refuted), "{}\n{}", query, case.text());
    }

    #[test]
    fn compatibility_assumes_enough_and_finds_what_one_equality_gives(case in case(), filler in prop::sample::select(THINGS)) {
        let all = case.closure(None, &[]);
        prop_assume!(!is_contradictory(&all));
        let query = format!("(ask (and (role ?e r {filler}) (p ?e)) :mode compatibility)");
        let reply = case.ask(std::slice::from_ref(&query)).remove(0);
        let holds = |name: &str, assumed: &[Fact]| {
            let all = case.closure(None, assumed);
            let has = |fact: &[&str]| all.iter().any(|it| it[..] == *fact);
            !is_contradictory(&all) && has(&["role", name, "r", filler]) && has(&["p", name])
        };
        let word = |word: &str| *["=", "-="].iter().chain(THINGS).chain(TIMES).find(|it| **it == word.replace('/', "-")).expect(word);
        for (row, assumed) in reply.rows.iter().zip(&reply.assumptions) {
            let assumed: Vec<Fact> = assumed.iter().map(|it| it.trim_matches(['(', ')']).split(' ').map(word).collect()).collect();
            prop_assert!(holds(&row[0], &assumed), "{:?} under {:?}\n{}", row, assumed, case.text());
        }
        prop_assert!(reply.assumptions.is_sorted_by_key(Vec::len));
        for role in all.iter().filter(|it| it[0] == "role" && it[2] == "r" && all.contains(&vec!["p", it[1]])) {
            let at = reply.rows.iter().position(|row| row[0] == role[1]);
            let most = usize::from(!holds(role[1], &[]));
            let is_found = at.is_some_and(|at| reply.assumptions[at].len() <= most);
            prop_assert!(is_found || !holds(role[1], &[vec!["=", role[3], filler]]), "{:?} for {}\n{}", role, query, case.text());
        }
    }
}
