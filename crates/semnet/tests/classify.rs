//! What the classifier's proofs say, and what it costs a load.

use semnet::{Budget, KnowledgeBase, Sources};

#[test]
fn a_proof_gives_its_reasons_in_the_texts_own_words() {
    let text = "(defconcept Sundae (?x) :def (forsome (?t) (topping ?x ?t)))
        (relation topping (domain Pizza))
        (disjoint-set (Sundae Pizza))
        (subsumes (or) Sundae)";
    let kb = KnowledgeBase::load(Sources::single("", text), &[]);
    let proof = kb.run(&kb.queries[0], Budget::default()).explain(&kb, 0).unwrap();
    let reasons: Vec<String> = proof.lines.iter().map(|line| line.because(false)).collect();
    let expected = [
        "take any Sundae (given)",
        "true of every Sundae (primitive-expansion, line 1)",
        "there is one: call it ?y1 (witness)",
        "true wherever topping starts (domain-and-range, line 2)",
        "nothing is both Sundae and Pizza (disjointness, line 3)",
    ];
    assert_eq!(reasons, expected);
}

#[test]
fn densely_related_individuals_use_up_a_budget_and_the_rules_still_answer() {
    let arcs: String = (0..60).map(|n| format!("(kin p{n} p{})", n + 1)).collect();
    let text = format!(
        "(define-path kin (kplus kin)) (inverse kin kin) {arcs}
         (defconcept Person (?x) :def (forsome (?y) (and (kin ?x ?y) (Elder ?y))))
         (defconcept Related (?x) :iff-def (forsome (?y) (and (kin ?x ?y) (Person ?y))))
         (Person p0)
         (ask (type ?x Related))"
    );
    let kb = KnowledgeBase::load(Sources::single("", text), &[]);
    assert!(kb.diagnostics.iter().any(|it| it.message.contains("ran out of its budget")), "{:?}", kb.diagnostics);
    let query = &kb.queries[0];
    assert_eq!(kb.run(query, Budget::default()).result(query, 0).table().count, 61);
}

#[test]
fn a_definition_that_never_settles_is_given_up_while_loading() {
    let kb = KnowledgeBase::load(Sources::single("", include_str!("../../../fuzz/seeds/misspelled-function.kb")), &[]);
    assert!(kb.diagnostics.iter().any(|it| it.message.contains("ran out of its budget")), "{:?}", kb.diagnostics);
}
