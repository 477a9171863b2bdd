//! What the classifier's proofs say, and what it says when it gives up.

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
fn densely_related_individuals_are_all_recognised() {
    let arcs: String = (0..60).map(|n| format!("(kin p{n} p{})", n + 1)).collect();
    let text = format!(
        "(define-path kin (kplus kin)) (inverse kin kin) {arcs}
         (defconcept Person (?x) :def (forsome (?y) (and (kin ?x ?y) (Elder ?y))))
         (defconcept Related (?x) :iff-def (forsome (?y) (and (kin ?x ?y) (Person ?y))))
         (Person p0)
         (ask (type ?x Related))"
    );
    let kb = KnowledgeBase::load(Sources::single("", text), &[]);
    let query = &kb.queries[0];
    // The last is the unnamed Elder.
    assert_eq!(kb.run(query, Budget::default()).result(query, 0).table().count, 62);
}

#[test]
fn a_definition_that_never_settles_is_given_up_and_the_result_says_so() {
    let text = include_str!("../../../fuzz/seeds/misspelled-function.kb");
    let kb = KnowledgeBase::load(Sources::single("", text), &["(type ?x ?t)"]);
    let run = kb.run(kb.queries.last().unwrap(), Budget::default());
    assert_eq!((run.stop(), run.is_exhaustive()), (semnet::Stop::Complete, false));
}
