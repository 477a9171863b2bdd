//! Why not, for each reasoner. Every suggestion is also run apart from the code that made it.

use semnet::why_not::{Attempt, Check, WhyNot};
use semnet::{Budget, KnowledgeBase, Sources, Status};

const FAMILY: &str = "(parent ann bob) (parent cid dan)
    (=> (parent ?x ?y) (ancestor ?x ?y))
    (=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))";

const BIRDS: &str = r"(isa canary bird) (isa penguin bird) (isa chick young)
    (prop bird can-fly) (prop penguin cannot-fly) (negation cannot-fly can-fly)
    (define-path prop {(isa*/prop) \ (isa*/prop/negation)})";

fn load(text: &str, query: &str) -> KnowledgeBase {
    let kb = KnowledgeBase::load(Sources::single("test.kb", text), &[query]);
    assert!(!kb.has_errors(), "{:?}", kb.messages());
    kb
}

fn status(text: &str, query: &str) -> Status {
    load(text, query).report(&Budget { steps: 100_000, ..Budget::default() }).results[0].status
}

fn why_not(text: &str, query: &str) -> WhyNot {
    let kb = load(text, query);
    let why_not = kb.why_not(kb.queries.last().unwrap(), &Budget { steps: 20_000, ..Budget::default() });
    for attempt in &why_not.attempts {
        assert_eq!(attempt.missing.is_empty(), attempt.check != Check::Completes, "{why_not}");
        assert!(attempt.stops().next().is_some(), "{why_not}");
        if attempt.check == Check::Completes {
            assert_eq!(status(&format!("{text}\n{}", attempt.missing.join("\n")), query), Status::Yes, "{why_not}");
        }
    }
    why_not
}

#[track_caller]
fn assert_closest(text: &str, query: &str, missing: &[&str]) {
    let why_not = why_not(text, query);
    assert_eq!(why_not.attempts[0].missing, missing, "{why_not}");
}

/// The checked statements of each attempt that has any.
fn offers(text: &str, query: &str) -> Vec<String> {
    let attempts = why_not(text, query).attempts.into_iter().filter(|it| it.check == Check::Completes);
    attempts.map(|it| it.missing.join(" ")).collect()
}

fn stops(attempt: &Attempt) -> Vec<String> {
    attempt.stops().map(|line| format!("{}, {}", line.conclusion, line.because(false))).collect()
}

#[test]
fn a_broken_chain_is_mended_at_the_break() {
    assert_closest(FAMILY, "(ancestor ann dan)", &["(parent bob cid)"]);
    let long: String = (0..30).filter(|&at| at != 12).map(|at| format!("(parent n{at} n{})", at + 1)).collect();
    assert_closest(&format!("{FAMILY} {long}"), "(ancestor n0 n30)", &["(parent n12 n13)"]);
    let rules = [
        "(=> (and (next ?x ?y) (after ?y ?z)) (after ?x ?z))",
        "(=> (and (after ?x ?y) (next ?y ?z)) (after ?x ?z))",
        "(=> (and (after ?x ?y) (after ?y ?z)) (after ?x ?z))",
        "(define-path after (kplus next))",
    ];
    for (rule, gap) in rules.iter().flat_map(|rule| [0, 3, 6].map(|gap| (rule, gap))) {
        let arc = |at: usize| format!("(next n{at} n{})", at + 1);
        let facts: String = (0..7).filter(|&at| at != gap).map(arc).collect();
        assert_closest(&format!("{facts} (=> (next ?x ?y) (after ?x ?y)) {rule}"), "(after n0 n7)", &[&arc(gap)]);
    }
}

#[test]
fn an_open_query_gets_the_individual_that_came_closest() {
    let text = "(big box) (big van) (red van) (red pen) (=> (and (big ?x) (red ?x) (fast ?x)) (fire-engine ?x))";
    assert_closest(text, "(fire-engine ?what)", &["(fast van)"]);
    assert_closest(text, "(fire-engine box)", &["(red box)", "(fast box)"]);
    assert_closest(text, "(owns ann ?thing)", &["(owns ann some-thing)"]);
}

#[test]
fn each_side_of_an_or_is_an_attempt() {
    let text = "(adult ann) (=> (and (adult ?x) (or (citizen ?x) (resident ?x))) (votes ?x))";
    let missing: Vec<_> = why_not(text, "(votes ann)").attempts.into_iter().map(|it| it.missing).collect();
    assert_eq!(missing, [["(citizen ann)"], ["(resident ann)"]]);
}

#[test]
fn a_comparison_blocks_or_picks_a_number() {
    let text = "(age tim 12) (=> (and (age ?x ?n) (> ?n 17)) (adult ?x))";
    let attempt = &why_not(text, "(adult tim)").attempts[0];
    assert_eq!(stops(attempt), ["(> 12 17), blocked: the comparison does not hold"]);
    assert_eq!(attempt.check, Check::Blocked);
    assert_closest(text, "(adult ann)", &["(age ann 18)"]);
}

#[test]
fn a_blocked_fail_shows_what_blocks_it() {
    let rule = "(bird pingu) (penguin pingu) (=> (and (bird ?x) (fail (abnormal ?x))) (flies ?x))";
    let why = why_not(&format!("{rule}\n(=> (penguin ?x) (abnormal ?x))"), "(flies pingu)");
    assert_eq!(
        why.to_string(),
        "\nAttempt 1:\n\
         (flies pingu)  would follow by the rule on line 1\n\
         ├─ (bird pingu)  stated on line 1\n\
         └─ (fail (abnormal pingu))  blocked: its sentence is proved\n   \
            └─ (abnormal pingu)  by the rule on line 2\n      \
               └─ (penguin pingu)  stated on line 1\n\
         No added fact was found that gets past this.\n"
    );
    let excused = format!("{rule} (=> (and (penguin ?x) (fail (pilot ?x))) (abnormal ?x))");
    assert_closest(&excused, "(flies pingu)", &["(pilot pingu)"]);
}

#[test]
fn inheritance_lacks_a_subtype_or_a_type() {
    let text = "(subtype Bird Animal) (subtype Fish Animal) (type tweety Canary) (type nemo Fish)
                (forall ((?x Bird)) (has-wings ?x))";
    assert_closest(text, "(has-wings tweety)", &["(subtype Canary Bird)"]);
    assert_closest(text, "(has-wings nemo)", &["(type nemo Bird)"]);

    let why = why_not(&format!("{text} (disjoint-set (Bird Fish))"), "(has-wings nemo)");
    assert_eq!(stops(&why.attempts[0]), ["(type nemo Bird), blocked: it is refuted"]);
    assert!(why.attempts.iter().all(|it| it.check == Check::Contradicts), "{why}");
}

#[test]
fn the_retrievers_axioms_are_looked_into() {
    let theft = "(role theft actor thief) (tall thief) (type cook Servant)";
    let ages = "(defined-by-roles Age object value) (type p1 Age (object jo) (value 9)) (type p2 Age (object jo))";
    let story = "(subcontext story world) (subcontext dream nap) (in-context story (is-real rabbit) (subtype Hare Pet))
                 (in-context dream (type march Hare))";
    let rain = "(during noon morning) (during monday week) (in-time monday (holds rain)) (holds wind)";
    let coins = "(partition Coin Gold Silver) (type florin Coin)";
    let pets = "(dsubtype Cat Pet) (subtype Dog Pet) (dtype tom Cat) (type kit Cat)";
    for (text, query, axiom, missing) in [
        (theft, "(= thief cook)", "A.3", "(role theft actor cook)"),
        (theft, "(tall cook)", "substitution", "(role theft actor cook)"),
        (theft, "(actor party cook)", "role arc", "(role party actor cook)"),
        (ages, "(= p1 p2)", "canonical name", "(role p2 value 9)"),
        (pets, "(/= tom kit)", "A.6", "(dtype kit Cat)"),
        (pets, "(not (type tom Dog))", "A.4", "(dsubtype Dog Pet)"),
        (coins, "(type florin Silver)", "elimination", "(not (type florin Gold))"),
        (story, "(subcontext dream story)", "A.8", "(subcontext nap story)"),
        (story, "(is-real rabbit dream)", "A.9", "(subcontext nap story)"),
        (story, "(ask (is-real rabbit) :context dream)", "A.9", "(subcontext nap story)"),
        (story, "(is-real ?who dream)", "A.9", "(subcontext nap story)"),
        (story, "(ask (is-real ?who) :context dream)", "A.9", "(subcontext nap story)"),
        (story, "(in-context dream (type march Pet))", "A.2", "(subcontext nap story)"),
        (rain, "(during noon monday)", "A.10", "(during morning monday)"),
        (rain, "(ask (holds rain) :time noon)", "A.11", "(during morning monday)"),
        (rain, "(holds (and wind hail))", "holds and", "(holds hail)"),
        (rain, "(type (t-concept rain noon) (timed Weather))", "timed type", "(type rain Weather)"),
    ] {
        let why = why_not(text, query);
        let is_it =
            |it: &Attempt| it.missing == [missing] && it.tree.to_string().contains(&format!("follow by {axiom}"));
        assert!(why.attempts.iter().any(is_it), "{query}: {why}");
    }
}

#[test]
fn what_is_missing_in_a_context_is_offered_only_there() {
    let text = "(subcontext dream world) (in-context dream (small alice)) (=> (and (small ?x) (keen ?x)) (enters ?x))";
    assert_closest(text, "(ask (enters alice) :context dream)", &["(in-context dream (keen alice))"]);
    assert_closest(text, "(in-context dream (enters alice))", &["(in-context dream (keen alice))"]);
}

#[test]
fn a_forall_lacks_a_link_or_a_rule() {
    let text = "(subtype Viola Alto) (subtype Cello Fiddle) (forall ((?x Fiddle)) (bowed ?x))
                (=> (and (bowed ?x) (large ?x)) (deep ?x))";
    let query = "(forall ((?x Viola)) (bowed ?x))";
    assert!(offers(text, query).contains(&"(subtype Alto Fiddle)".to_owned()));
    assert!(why_not(text, query).to_string().contains("(type any-x Viola)  by assumption"));
    assert_closest(text, "(forall ((?c Cello)) (deep ?c))", &["(=> (type ?c Cello) (large ?c))"]);
    assert_closest(
        text,
        "(and (subtype Viola Alto) (forall (?y) (=> (bowed ?y) (deep ?y))))",
        &["(=> (bowed ?y) (large ?y))"],
    );
}

#[test]
fn connect_is_offered_a_relation_that_one_end_has() {
    let text = "(relation hasAuthor (domain Book) (range Writer)) (subclass-of Poet Writer) (defconcept Novel)";
    let expected = ["(subclass-of Novel Book)", "(relation related-to (domain Novel) (range Poet))"];
    assert_eq!(offers(text, "(connect Novel Poet)"), expected);
}

#[test]
fn a_fact_that_defeats_its_own_attempt_is_not_offered() {
    let why = why_not("(=> (p ?x) (q ?x)) (=> (and (p ?x) (fail (q ?x))) (r ?x))", "(r a)");
    assert_eq!(why.attempts[0].check, Check::FallsShort);
}

#[test]
fn a_penguin_loses_flight_to_the_exception() {
    let why = why_not(BIRDS, "(prop penguin can-fly)");
    assert_eq!(
        stops(&why.attempts[0]),
        ["(path {isa*/prop/negation} penguin can-fly), blocked: this exception is at least as short, so it wins"]
    );
    let told = why.attempts[0].tree.to_string();
    assert!(told.contains("(prop bird can-fly)") && told.contains("(prop penguin cannot-fly)"), "{told}");
    assert_eq!(why.attempts.last().unwrap().missing, ["(prop penguin can-fly)"]);
}

#[test]
fn a_path_is_continued_where_it_ran_out() {
    assert_closest(BIRDS, "(path {isa+} chick bird)", &["(isa young bird)"]);
    assert!(why_not(BIRDS, "(prop chick can-fly)").attempts.iter().any(|it| it.missing == ["(isa young bird)"]));
    assert_closest("(parent ann bob)", "(path {parent-/brother} bob tom)", &["(brother ann tom)"]);
}

#[test]
fn endless_rules_end() {
    let why = why_not("(=> (p (s ?x ?x)) (p ?x)) (nat z) (=> (nat ?n) (nat (s ?n)))", "(and (p a) (nat b))");
    assert!(why.notes.iter().any(|note| note.contains("bounds")), "{why}");
}

#[test]
fn connect_says_what_is_unlinked_or_ruled_out() {
    let text = "(likes ann bob) (likes bob cid) (likes dan eve) (=> (likes ?x eve) (knows ?x ann))";
    let unlinked = why_not(text, "(connect ann eve)");
    assert!(stops(&unlinked.attempts[0])[0].ends_with("only with :inferred true"), "{unlinked}");
    assert_eq!(stops(&unlinked.attempts[1]), ["a link from ann to eve, missing: ann is linked only to bob, cid"]);
    assert_eq!(offers(text, "(connect ann eve)"), ["(likes ann eve)", "(related-to ann eve)"]);
    let avoided = why_not(text, "(connect ann cid :avoid bob)");
    assert!(stops(&avoided.attempts[0])[0].ends_with("ruled out by :avoid"), "{avoided}");

    let pruned = why_not("(subtype Cat Thing) (subtype Car Thing) (too-general Thing)", "(connect Cat Car)");
    assert!(stops(&pruned.attempts[0])[0].contains("Thing is too general"), "{pruned}");
}

#[test]
fn subsumes_says_which_part_found_no_partner() {
    let text = "(defconcept Mother (?x) :iff-def (and (Woman ?x) (forsome (?y) (child ?x ?y))))
                (defconcept Aunt (?x) :def (Woman ?x))
                (defconcept Parent (?x) :iff-def (forsome (?y) (child ?x ?y)))";
    assert_closest(text, "(subsumes Mother Parent)", &["(subtype Parent Woman)"]);
    assert_closest(text, "(subsumes Mother Aunt)", &["(defrelation Aunt (?x) :def (exists (?y) (child ?x ?y)))"]);
    assert_closest(text, "(subsumes Aunt Mother)", &["(subtype Mother Aunt)"]);
    let disjoint = why_not(&format!("{text} (disjoint-set (Aunt Mother))"), "(subsumes Aunt Mother)");
    assert_eq!(disjoint.attempts[0].check, Check::Contradicts);
}

#[test]
fn an_expected_answer_narrows_the_query() {
    let asked = |query: &str, expected: &str| {
        let kb = load(FAMILY, query);
        kb.why_not_answer(&kb.queries[0], expected, &Budget::default()).map(|it| it.query)
    };
    assert_eq!(asked("(ask (ancestor ann ?Who) :expect (bob))", "dan").unwrap(), "(ask (ancestor ann dan))");
    assert_eq!(asked("(ancestor ann ?who)", "(son-of bob)").unwrap(), "(ask (ancestor ann (son-of bob)))");
    assert_eq!(asked("(ancestor ann ?who)", "(ancestor bob dan)").unwrap(), "(ask (ancestor bob dan))");
    assert_eq!(asked("(ancestor ?x ?y)", "dan ?y").unwrap(), "(ask (ancestor dan ?y))");
    assert_eq!(asked("(connect ann bob :via ann)", "cid").unwrap(), "(connect ann bob :via cid)");
    assert_eq!(asked("(classify)", "Cat Pet").unwrap(), "(subsumes Pet Cat)");
    assert_eq!(asked("(ancestor ?x ?y)", "dan").unwrap_err(), "Type values for ?x ?y.");
    assert!(asked("(ancestor ann ?who)", "(dan").unwrap_err().starts_with("That cannot be asked"));
}
