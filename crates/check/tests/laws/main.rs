//! The laws of `docs/meaning.md`, on random texts that mix every feature. `PROPTEST_CASES` sets how many.

mod bounds;
mod reply;
mod texts;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet::Bounds;

use self::reply::{Reply, ask, budget, load};
use self::texts::{one_of, question, statements, with_conjuncts_reversed};

fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1991),
        failure_persistence: None,
        max_shrink_iters: 400,
        ..Config::default()
    }
}

fn place() -> impl Strategy<Value = String> {
    one_of(&["", "", "", " :context $c"])
}

/// An open question, or one about particular individuals, or about any at all.
fn query() -> impl Strategy<Value = String> {
    let closed = one_of(&[
        "($p $i)",
        "($r $i $i)",
        "(= $i $i)",
        "(or ($p $i1) ($p $i1))",
        "(exists (?y) (and ($r $i ?y) ($p ?y)))",
        "(=> ($p ?x) ($p ?x))",
        "(subtype $T $T)",
        "(fail (exists (?y) ($p ?y)))",
        "(in-context $c (or ($p $i1) ($p $i1)))",
        "(holds $i) :time $t",
        "($p $i) :mode consistency",
    ]);
    (prop_oneof![question(), closed], place()).prop_map(|(sentence, place)| format!("(ask {sentence}{place})"))
}

const SENTENCES: &[&str] = &[
    "(exists (?y) ($p ?y))",
    "(exists (?y) ($r $i ?y))",
    "(exists (?y) (and ($r $i ?y) ($p ?y)))",
    "(exists (?y) (/= $i ?y))",
    "(or ($p $i) ($p $i))",
];

/// Swaps two names of each kind, which also changes their alphabetical order.
fn renamed(text: &str) -> String {
    let swap = |text: String, [a, b]: [&str; 2]| text.replace(a, "\0").replace(b, a).replace('\0', b);
    [["a_", "c_"], ["K_", "N_"], ["r_", "t_"], ["p_", "q_"]].into_iter().fold(text.to_owned(), swap)
}

fn agree(one: &Reply, other: &Reply, query: &str, text: &str) -> Result<(), TestCaseError> {
    prop_assert!(one.agrees_with(other), "{query}\n{one:?}\n{other:?}\n{text}\n");
    Ok(())
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn order_and_names_change_no_answer(statements in statements(), queries in vec(query(), 1..5), turn in 0..18_usize) {
        let (text, mut others) = (statements.join("\n"), statements);
        others.reverse();
        let turn = turn % others.len();
        others.rotate_left(turn);
        let changed = |text: &str| renamed(&with_conjuncts_reversed(text));
        let asked: Vec<_> = queries.iter().map(|it| changed(it)).collect();
        for ((query, one), other) in queries.iter().zip(ask(&text, &queries)).zip(ask(&changed(&others.join("\n")), &asked)) {
            // Two variables may have changed places too.
            let sorted = |mut row: Vec<String>| { row.sort(); Some(row) };
            let other = other.retain(|row| sorted(row.iter().map(|it| renamed(it)).collect()));
            agree(&one.retain(|row| sorted(row.clone())), &other, query, &text)?;
        }
    }

    #[test]
    fn other_names_and_other_queries_change_no_answer(
        own in statements(),
        foreign in statements(),
        query in query(),
        other_queries in vec(query(), 0..3),
    ) {
        let text = own.join("\n");
        let whole = format!("{}\n{text}", foreign.join("\n").replace('_', "2"));
        let alone = ask(&text, std::slice::from_ref(&query)).remove(0);
        let together = ask(&whole, &[other_queries, vec![query.clone()]].concat()).pop().unwrap();
        agree(&alone, &together.retain(|row| row.iter().all(|it| it.ends_with('_')).then(|| row.clone())), &query, &whole)?;
    }

    #[test]
    fn a_ground_question_agrees_with_the_open_one_and_with_its_fail(statements in statements(), open in question(), place in place()) {
        let (text, names) = (statements.join("\n"), ["a_", "b_", "c_"]);
        let rows: Vec<Vec<&str>> = match open.contains("?y") {
            true => names.iter().flat_map(|&x| names.map(|y| vec![x, y])).collect(),
            false => names.map(|x| vec![x]).into(),
        };
        let ground = |row: &[&str]| open.replace("?x", row[0]).replace("?y", row[row.len() - 1]);
        let both = rows.iter().flat_map(|row| [ground(row), format!("(fail {})", ground(row))]);
        let queries: Vec<_> = [open.clone()].into_iter().chain(both).map(|it| format!("(ask {it}{place})")).collect();
        // An open question lists only what the text mentions.
        let text = format!("{text}\n(things a_ b_ c_)");
        let replies = ask(&text, &queries);
        for ((row, pair), query) in rows.iter().zip(replies[1..].chunks(2)).zip(queries[1..].iter().step_by(2)) {
            let listed = replies[0].clone().retain(|it| (it == row).then(Vec::new));
            agree(&Reply { status: pair[0].status, ..listed }, &pair[0], &format!("{} {query}", queries[0]), &text)?;
            let [holds, fails] = [0, 1].map(|at| !pair[at].answers.is_empty());
            prop_assert!(!(holds && fails), "{query}\n{pair:?}\n{text}\n");
            if pair.iter().all(|it| it.is_exhaustive) {
                prop_assert!(pair.iter().all(|it| it.undecided.is_empty() == (holds || fails)), "{query}\n{pair:?}\n{text}\n");
            }
        }
    }

    #[test]
    fn a_sentence_and_its_fail_never_both_hold(statements in statements(), sentence in one_of(SENTENCES), place in place()) {
        let (text, queries) = (statements.join("\n"), [format!("(ask {sentence}{place})"), format!("(ask (fail {sentence}){place})")]);
        let replies = ask(&text, &queries);
        prop_assert!(replies.iter().any(|it| it.answers.is_empty()), "{}\n{text}\n", queries[0]);
    }

    #[test]
    fn a_context_is_the_same_however_it_is_named(statements in statements(), sentence in one_of(&["($p ?x)", "($r ?x ?y)", "(not ($p $i))", "(= $i ?x)", "(or ($p ?x) ($p ?x))", "(exists (?y) ($p ?y))"]), context in one_of(&["$c"])) {
        let text = statements.join("\n");
        let queries = [format!("(ask {sentence} :context {context})"), format!("(ask (in-context {context} {sentence}))")];
        let replies = ask(&text, &queries);
        agree(&replies[0], &replies[1], &queries[1], &text)?;
    }

    #[test]
    fn subsumes_classify_and_ask_agree(statements in statements(), below in one_of(&["$T"]), above in one_of(&["$T"])) {
        // Unlike `subsumes`, `subtype` is not reflexive.
        if below == above {
            return Ok(());
        }
        let text = statements.join("\n");
        let queries = [
            format!("(subsumes {above} {below})"),
            "(classify)".to_owned(),
            format!("(ask (subtype {below} {above}))"),
            format!("(ask (=> ({below} ?x) ({above} ?x)))"),
        ];
        let mut replies = ask(&text, &queries);
        replies[1] = replies[1].clone().retain(|row| (row[0] == below && [&*above, "(or)"].contains(&&*row[1])).then(Vec::new));
        replies.iter_mut().for_each(|it| it.status = semnet::Status::Unknown);
        agree(&replies[0], &replies[1], &format!("{} (classify)", queries[0]), &text)?;
        // `subsumes` reads a rule as an implication, and `ask` never runs one backwards. Only `ask` sees `closed`.
        if !["(=>", "define-path", "(closed"].iter().any(|it| text.contains(it)) {
            agree(&replies[0], &replies[2], &queries[2], &text)?;
            prop_assert!(replies[0].is_within(&replies[3]), "{}\n{replies:?}\n{text}\n", queries[3]);
        }
    }

    #[test]
    fn every_proof_checks(statements in statements(), queries in vec(query(), 1..5)) {
        let text = statements.join("\n");
        let kb = load(&text, &queries, Bounds::default());
        for query in &kb.queries {
            let checked = semnet_check::check_run(&kb, query, &kb.run(query, budget()));
            prop_assert!(checked.is_ok(), "{}\n{checked:?}\n{text}\n", query.text);
        }
    }
}
