//! The cache of `connect`, its explanations, and that its checker can fail.

use std::rc::Rc;

use semnet::{Budget, KnowledgeBase, Run, Sources, Stop, connect};
use semnet_connect::Connection;

fn load(text: &str) -> KnowledgeBase {
    KnowledgeBase::load(Sources::single("test.kb", text), &[])
}

fn run(kb: &KnowledgeBase, query: usize, budget: Budget) -> Box<connect::Run<'_>> {
    let Run::Connect(run) = kb.run(&kb.queries[query], budget) else { panic!("not a connect") };
    run
}

#[test]
fn a_repeated_search_comes_from_the_cache_until_an_edit() {
    let text = "(p a b) (p b c) (connect a c) (find-shortest-path (a) (c)) (connect a c :avoid b)";
    let kb = load(text);
    let [first, again, other] = [0, 1, 2].map(|query| run(&kb, query, Budget::default()));
    assert_eq!([first.is_from_cache, again.is_from_cache, other.is_from_cache], [false, true, false]);
    assert_eq!((&again.connection, again.steps()), (&first.connection, first.steps()));

    let edited = load(&format!("{text} (q a c)"));
    assert_eq!(run(&edited, 0, Budget::default()).connection.paths[0].links.len(), 1);
}

#[test]
fn the_cache_hides_neither_steps_nor_limits() {
    let kb = load("(p a b) (p b c) (connect a c)");
    let steps = run(&kb, 0, Budget::default()).steps();
    assert_eq!(run(&kb, 0, Budget { keep: 1..100, ..Budget::default() }).trace.kept().count() as u64, steps);
    assert_eq!(run(&kb, 0, Budget { steps: 2, ..Budget::default() }).stop(), Stop::StepLimit);
}

#[test]
fn endless_rules_cut_an_inferred_search_short() {
    let kb =
        load("(next 0 (s 0)) (=> (next ?x ?y) (next ?y (s ?y))) (connect 0 ((s (s 0))) :inferred true :steps 500)");
    let run = run(&kb, 0, Budget::default());
    assert_eq!((run.stop(), run.connection.paths.len()), (Stop::StepLimit, 1));
}

#[test]
fn an_explanation_cites_each_arc_and_proves_the_derived_ones() {
    let kb = load("(relation owns (range Pet))\n(owns ann rex)\n(connect rex Pet :inferred true)\n(connect owns Pet)");
    let explain = |query| run(&kb, query, Budget::default()).explain(&kb, 0).unwrap().to_string();
    assert_eq!(
        explain(0),
        "rex is a Pet  by shortest path\n\
         └─ rex instance Pet  by inference\n   \
            └─ (type rex Pet)  by range, from line 1\n      \
               └─ (owns ann rex)  stated on line 2\n"
    );
    assert_eq!(explain(1), "the relation owns goes to a Pet  by shortest path\n└─ owns range Pet  stated on line 1\n");
}

#[test]
fn the_checker_refuses_a_path_that_the_text_does_not_give() {
    let kb = load("(p a b) (q b c) (connect a c)");
    let verdict = |tamper: fn(&mut Connection)| {
        let mut run = run(&kb, 0, Budget::default());
        tamper(Rc::make_mut(&mut run.connection));
        semnet_check::check_run(&kb, &kb.queries[0], &Run::Connect(run))
    };
    assert_eq!(verdict(|_| {}), Ok(1));
    assert!(verdict(|found| _ = found.paths[0].links.remove(0)).unwrap_err().contains("nothing supports"));
    assert!(verdict(|found| _ = found.paths[0].links.pop()).unwrap_err().contains("ends elsewhere"));
}
