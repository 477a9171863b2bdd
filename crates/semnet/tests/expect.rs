//! `:expect`: what each kind of value is met by, and what is refused.

const FAMILY: &str = r#"(parent ann bob) (parent ann cid) (parent bob dee) (not (parent dee ann))
    (size ann 2.50) (says ann "hi") (next zero (s zero)) (likes |Ann Lee| |x|) (likes |Ann Lee| |X|)
    (forall ((?x Dog)) (exists (?y) (owns ?y ?x))) (type rex Dog)"#;
const ENDLESS: &str = "(nat zero) (=> (nat ?n) (nat (s ?n)))";

/// `met`, how the result differs, or the error that the query gets.
fn judged(text: &str, query: &str) -> String {
    let mut report = semnet::run(&format!("{text}\n{query}"));
    let Some(result) = report.results.pop() else { return report.diagnostics.remove(0).message };
    let verdict = result.expect.unwrap();
    assert_eq!(verdict.met, verdict.why.is_none());
    verdict.why.unwrap_or_else(|| "met".to_owned())
}

fn assert_all(text: &str, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        let found = judged(text, query);
        assert!(found.starts_with(expected), "{query}: {found}");
    }
}

#[test]
fn a_status_or_a_count_is_compared() {
    let cases = [
        ("(ask (parent ann bob) :expect YES)", "met"),
        ("(ask (parent dee ann) :expect no)", "met"),
        ("(ask (parent bob ann) :expect no)", "the result is unknown"),
        ("(ask (parent ?x ?y) :expect 3 :show 1)", "met"),
        ("(ask (parent ?x ?y) :expect 2)", "found 3 answers"),
    ];
    assert_all(FAMILY, &cases);
}

#[test]
fn answers_are_compared_as_a_set_of_values() {
    let cases = [
        ("(ask (parent ann ?x) :show 1 :expect (CID bob bob))", "met"),
        ("(ask (parent ann ?x) :expect ((bob) (cid)))", "met"),
        ("(ask (parent ann ?x) :expect (bob dee))", "missing: dee; not expected: cid"),
        ("(ask (parent ann ?x) :expect (a b c d e f bob cid))", "missing: a, b, c, d and 2 more"),
        ("(ask (parent ?x ?y) :expect ((bob dee) (ann cid) (ann bob)))", "met"),
        ("(ask (parent ?x ?y) :expect ((dee bob) (ann cid) (ann bob)))", "missing: (dee bob); not expected: (bob dee)"),
        ("(ask (parent cid ?x) :expect ())", "met"),
        ("(ask (parent bob ?x) :expect ())", "not expected: dee"),
        ("(ask (size ?x ?y) :expect (ann 2.5))", "met"),
        ("(ask (says ann ?x) :expect (\"hi\"))", "met"),
        ("(ask (says ann ?x) :expect (hi))", "missing: hi"),
        ("(ask (next zero ?x) :expect ((s zero)))", "met"),
        ("(ask (likes ?x ?y) :expect ((|Ann Lee| |x|)))", "not expected: (Ann Lee X)"),
        ("(ask (owns ?x rex) :expect (_:7))", "met"),
    ];
    assert_all(FAMILY, &cases);
}

#[test]
fn paths_are_compared_whole() {
    let cases = [
        ("(connect cid bob :expect ((cid parent- ann parent bob)))", "met"),
        ("(connect ann bob :expect (ann parent bob))", "met"),
        ("(connect ann bob :expect (ann likes bob))", "missing: (ann likes bob); not expected: (ann parent bob)"),
        ("(connect ann rex :expect ())", "met"),
        ("(connect ann bob :expect 2)", "found 1 path"),
    ];
    assert_all(FAMILY, &cases);
}

#[test]
fn a_taxonomy_is_compared_by_the_names_listed() {
    let text = "(subtype Cat Animal) (subtype Cat Pet) (disjoint-set (Cat Dog))
        (defconcept Both (?x) :iff-def (and (Cat ?x) (Dog ?x)))";
    let cases = [
        ("(classify :expect ((cat Pet Animal) (Animal)))", "met"),
        ("(classify :expect (Cat Pet))", "found Cat right under"),
        ("(classify :expect ((Pet Animal) (Emu)))", "found Pet with no parent; there is no Emu"),
        ("(classify :expect (Both Cat Dog))", "nothing can be Both"),
        ("(classify :expect 3)", "here `:expect` takes a list of names"),
        ("(subsumes Animal Cat :expect yes)", "met"),
        ("(subsumes Cat Animal :expect yes)", "the result is unknown"),
        ("(subsumes Cat Animal :expect no)", "here `:expect` takes `yes`, or `unknown`"),
    ];
    assert_all(text, &cases);
}

#[test]
fn a_run_that_was_cut_short_does_not_pass_for_a_whole_one() {
    let cases = [
        ("(ask (nat ?n) :limit 1 :expect yes)", "met"),
        ("(ask (nat ?n) :limit 1 :expect (zero))", "cut short at the answer limit"),
        ("(ask (nat ?n) :limit 3 :expect 3)", "cut short at the answer limit"),
        ("(ask (nat ?n) :steps 50 :expect yes)", "cut short at the step limit"),
        ("(ask (nat (s (s zero))) :steps 1 :expect unknown)", "cut short at the step limit"),
    ];
    assert_all(ENDLESS, &cases);
}

#[test]
fn a_value_that_cannot_be_met_is_an_error() {
    let cases = [
        ("(ask (parent ann bob) :expect)", "`:expect` needs a value"),
        ("(ask (parent ann bob) :expect :limit 1)", "`:expect` needs a value"),
        ("(ask (parent ann bob) :expect yes :expect no)", "`:expect` is given twice"),
        ("(ask (parent ann bob) :expect true)", "here `:expect` takes `yes`, `no`"),
        ("(ask (parent ann ?x) :expect no)", "here `:expect` takes a list of answers"),
        ("(ask (parent ann ?x) :expect -1)", "here `:expect` takes a list of answers"),
        ("(ask (parent ann ?x) :expect (?y))", "expected a name"),
        ("(ask (parent ?x ?y) :expect (ann bob cid))", "expected an answer: a list of 2 values"),
        ("(connect ann bob :expect ((ann bob)))", "expected a path"),
    ];
    assert_all(FAMILY, &cases);
}

#[test]
fn the_question_is_the_query_without_the_option() {
    let text = "(p a) (ask (p ?x) ; why\n :expect ( a ) :limit 2) (ask (p a)\n  :expect yes)";
    let kb = semnet::KnowledgeBase::load(semnet::Sources::single("text", text), &[]);
    let questions: Vec<_> = kb.queries.iter().map(|it| &it.expectation.as_ref().unwrap().question).collect();
    assert_eq!(questions, ["(ask (p ?x) :limit 2)", "(ask (p a))"]);
}

#[test]
fn a_task_may_name_what_is_not_yet_written_but_a_slip_is_pointed_out() {
    let report = semnet::run("(parent ann bob) (ask (uncle ?x ?y) :expect 1) (ask (parnet ?x ?y) :expect 1)");
    let messages: Vec<_> = report.diagnostics.iter().map(|it| &it.message).collect();
    assert_eq!(messages, ["`parnet` occurs nowhere else; the nearest spelling is `parent`"]);
}

#[test]
fn a_mistyped_option_is_told_of_expect() {
    for query in ["(ask (p a) :expcet yes)", "(connect a b :expcet yes)"] {
        let message = semnet::run(&format!("(p a b) {query}")).diagnostics.remove(0).message;
        assert!(message.starts_with("expected an option") && message.ends_with(":expect"), "{message}");
    }
}
