//! Loading: plain facts take a short way in, which must not show.

use semnet::{KnowledgeBase, Sources};

#[test]
fn statements_keep_the_order_of_the_text() {
    let written = ["(likes ann bob)", "(likes ann 3)", "(likes ann cid)", "(=> (a ?x) (b ?x))", "(rains)", "(a dee)"];
    let text = written.join("\n");
    let kb = KnowledgeBase::load(Sources::single("test.kb", &text), &[]);
    let loaded: Vec<_> = kb.network.statements().map(|(_, statement)| &text[statement.span.range()]).collect();
    assert_eq!(loaded, written);
    let report = semnet::run(&format!("{text} (ask (likes ann ?who) :expect (bob 3 cid))"));
    assert!(report.diagnostics.is_empty() && report.results[0].expect.as_ref().is_some_and(|it| it.met));
}
