//! Random terminologies, held against their small models.

use std::cell::Cell;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use semnet::classify::Found;
use semnet::{Budget, KnowledgeBase, Run, Sources};
use semnet_check::Semantics;
use semnet_classify::{Line, RelationName, Rule};
use semnet_network::Watch;

/// Sentences about `X`, in which `Y` is bound. Nesting renames them.
type Text = BoxedStrategy<String>;

fn one_of(options: &'static [&'static str]) -> Text {
    proptest::sample::select(options).prop_map(str::to_owned).boxed()
}

/// The sentence about `Y` that says what `text` says about `X`.
fn deeper(text: &str) -> String {
    text.replace('Y', "Yy").replace('X', "Y")
}

fn arc() -> Text {
    one_of(&["(r X Y)", "(r X Y)", "(s X Y)", "(s X Y)", "(r Y X)", "(t X Y)"])
}

fn count(arc: &str, quality: &str) -> String {
    format!("(cardinality (setof (Y) (and {arc} {})))", deeper(quality))
}

/// Description logic: ALC with inverses, number restrictions and, if asked, the rest of the language.
fn concept(is_general: bool) -> Text {
    let names = one_of(&["(p X)", "(q X)", "(p X)", "(q X)", "(a X)", "(b X)", "(c X)", "(and)"]);
    let others = one_of(&[
        "(r X X)",
        "(s X k)",
        "(in X {k m})",
        "(= X k)",
        "(Integer X)",
        "(> X 1)",
        "(<= X 2.5)",
        "(>= X 2)",
        "(< X 2)",
        "(> (f X) 1)",
        "(p (f X))",
        "(u X X k)",
    ]);
    let leaf = if is_general { prop_oneof![3 => names, 1 => others].boxed() } else { names };
    let order = || one_of(&[">=", ">=", "<=", "<=", "=", ">", "<"]);
    let grow = move |inner: Text| {
        let (one, two, fillers) = (|| inner.clone(), || (inner.clone(), inner.clone()), || (arc(), inner.clone()));
        let logic = prop_oneof![
            3 => two().prop_map(|(one, other)| format!("(and {one} {other})")),
            2 => two().prop_map(|(one, other)| format!("(or {one} {other})")),
            2 => one().prop_map(|it| format!("(not {it})")),
            3 => fillers().prop_map(|(arc, it)| format!("(forsome (Y) (and {arc} {}))", deeper(&it))),
            3 => fillers().prop_map(|(arc, it)| format!("(forall (Y) (implies {arc} {}))", deeper(&it))),
            3 => (order(), fillers(), 0..3).prop_map(|(order, (arc, it), n)| format!("({order} {} {n})", count(&arc, &it))),
        ];
        let set = |(arc, it): &(String, String)| format!("(setof (Y) (and {arc} {}))", deeper(it));
        let beyond = prop_oneof![
            3 => (order(), fillers(), fillers()).prop_map(|(order, one, other)| format!("({order} {} {})", count(&one.0, &one.1), count(&other.0, &other.1))),
            2 => (fillers(), fillers()).prop_map(move |(one, other)| format!("(contained-in {} {})", set(&one), set(&other))),
            1 => (order(), fillers(), fillers(), 0..3).prop_map(move |(order, one, other, n)| format!("({order} (cardinality (intersection {} {})) {n})", set(&one), set(&other))),
            1 => (arc(), fillers()).prop_map(|(first, (arc, it))| format!("(forsome (Y) (and {first} {arc} {}))", deeper(&it))),
            1 => (order(), arc(), fillers(), 0..3).prop_map(|(order, first, (arc, it), n)| format!("({order} {} {n})", count(&format!("{first} {arc}"), &it))),
        ];
        if is_general { prop_oneof![3 => logic, 2 => beyond].boxed() } else { logic.boxed() }
    };
    leaf.prop_recursive(2, 8, 2, grow).boxed()
}

fn terminology(is_general: bool) -> Text {
    let keyword = || one_of(&[":iff-def", ":iff-def", ":iff-def", ":def"]);
    let definition = |name: &'static str| {
        (keyword(), concept(is_general))
            .prop_map(move |(keyword, body)| format!("(defconcept {name} (X) {keyword} {body})"))
    };
    let stated = one_of(&[
        "(subtype p q)",
        "(disjoint-set (p q))",
        "(partition a p q)",
        "(defrelation r (X Y) :def (s X Y))",
        "(defrelation t (X Y) :iff-def (r Y X))",
        "(defrelation s (X Y) :def (and (p X) (q Y)))",
        "(axiom (forall (X) (<= (cardinality (setof (Y) (r X Y))) 1)))",
        "(=> (and (t X Y) (t Y Yy)) (t X Yy))",
        "(=> (and (r X Y) (s Y Yy)) (t X Yy))",
        "(defrelation t (X Y) :iff-def (and (s X Y) (p Y)))",
        "(define-path t (kplus t))",
    ]);
    let axiom = (concept(is_general), concept(is_general))
        .prop_map(|(given, then)| format!("(axiom (forall (X) (implies {given} {then})))"));
    let more = proptest::collection::vec(prop_oneof![5 => stated, 1 => axiom], 0..4);
    let parts = (["a", "b", "c", "d", "e"].map(definition), more);
    parts
        .prop_map(|(definitions, more)| {
            [&definitions[..], &more].concat().join("\n").replace('X', "?x").replace('Y', "?z")
        })
        .boxed()
}

fn load(text: &str, query: &str) -> KnowledgeBase {
    let kb = KnowledgeBase::load(Sources::single("random.kb", text), &[query]);
    assert!(!kb.has_errors(), "{:?} in\n{text}", kb.messages());
    kb
}

/// Checks that no claim has a small counter-model, and that each has a proof that checks. Gives how many there were.
fn claims(text: &str) -> usize {
    let kb = load(text, "(classify)");
    // Some random terminologies are very hard. The watch is called by the work done, so this cut is repeatable.
    let calls = Cell::new(0);
    let watch: Watch = Rc::new(move |_| calls.replace(calls.get() + 1) < 2);
    let whole = kb.run(&kb.queries[0], Budget { watch: Some(watch), ..Budget::default() });
    let (Run::Classify(run), mut semantics) = (&whole, Semantics::new(&kb.network)) else { panic!("not a taxonomy") };
    for finding in run.findings().iter().filter(|finding| !finding.is_stated) {
        let pair = [finding.general, finding.specific];
        let is_wrong = [1, 2, 3].into_iter().any(|size| semantics.has_counter_model(pair, size).unwrap());
        assert!(!is_wrong, "{} is not under {} in\n{text}", run.name(pair[1]), run.name(pair[0]));
    }
    semnet_check::check_run(&kb, &kb.queries[0], &whole).unwrap_or_else(|fault| panic!("{fault} in\n{text}"))
}

/// Checks that each subsumption that is not claimed has a small counter-model. Gives how many there were.
fn omissions(text: &str) -> usize {
    let kb = load(text, "(classify)");
    let Run::Classify(run) = kb.run(&kb.queries[0], Budget::default()) else { panic!("not a taxonomy") };
    let (Found::Taxonomy(taxonomy), mut semantics) = (&run.found, Semantics::new(&kb.network)) else {
        panic!("not a taxonomy")
    };
    let mut omitted = 0;
    for (&specific, position) in taxonomy.positions.iter().filter(|(it, _)| it.arity == 1) {
        let (mut above, mut at) = ([&[specific][..], &position.equivalents].concat(), 0);
        while let Some(next) = above.get(at) {
            above.extend(taxonomy.positions[next].parents.clone());
            at += 1;
        }
        for &general in taxonomy.positions.keys().filter(|it| it.arity == 1 && !above.contains(it)) {
            let is_right =
                [1, 2, 3, 4, 6].into_iter().any(|size| semantics.has_counter_model([general, specific], size).unwrap());
            assert!(is_right, "{} may be under {} in\n{text}", run.name(specific), run.name(general));
            omitted += 1;
        }
    }
    omitted
}

/// The total that `test` gives over many terminologies. `SEMNET_CASES` asks for a longer run.
fn total(terminologies: Text, cases: u32, test: fn(&str) -> usize) -> usize {
    let cases = std::env::var("SEMNET_CASES").ok().and_then(|it| it.parse().ok()).unwrap_or(cases);
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let total = Cell::new(0);
    let add = |text: String| {
        total.set(total.get() + test(&text));
        Ok(())
    };
    TestRunner::new(config).run(&terminologies, add).unwrap();
    total.get()
}

#[test]
fn description_logic_is_sound() {
    assert!(total(terminology(false), 30, claims) > 40);
}

#[test]
fn description_logic_misses_nothing() {
    assert!(total(terminology(false), 15, omissions) > 200);
}

#[test]
fn the_whole_language_is_sound() {
    assert!(total(terminology(true), 12, claims) > 10);
}

#[test]
fn the_checker_rejects_a_proof_that_was_tampered_with() {
    let text = "(defconcept few (?x) :iff-def (<= (cardinality (setof (?y) (and (r ?x ?y) (p ?y)))) 2))
                (defconcept fewer (?x) :iff-def (<= (cardinality (setof (?y) (r ?x ?y))) 2))";
    let kb = load(text, "(subsumes few fewer)");
    let Run::Classify(run) = kb.run(&kb.queries[0], Budget::default()) else { panic!("not a test") };
    let ((claim, proof), mut semantics) = (run.proof(0).unwrap(), Semantics::new(&kb.network));
    assert_eq!(semantics.check(claim, &proof), Ok(()));

    let mut rejects = |claim: [RelationName; 2], change: &dyn Fn(&mut Line)| {
        let mut changed = proof.clone();
        changed.iter_mut().for_each(change);
        semantics.check(claim, &changed).is_err()
    };
    assert!(rejects([claim[1], claim[0]], &|_| {}));
    assert!(rejects(claim, &|line| line.statements.clear()));
    assert!(rejects(claim, &|line| line.sentence = line.sentence.replace("(<= ?card2 2)", "(<= ?card2 1)")));
    assert!(
        rejects(claim, &|line| line.rule = if line.rule == Rule::NestedSets { Rule::Supposition } else { line.rule })
    );
}
