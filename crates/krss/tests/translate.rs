use semnet_krss::{is_krss, translate};
use semnet_syntax::Severity;

fn lines(krss: &str) -> Vec<String> {
    let translation = translate(krss);
    assert_eq!(translation.diagnostics, []);
    translation.text.replace("\n  ", " ").lines().map(str::to_owned).collect()
}

#[test]
fn restrictions_nest_with_a_variable_each() {
    assert_eq!(
        lines("(DEFINE-CONCEPT A (ALL r (AT-MOST 2 (INV s) B)))"),
        ["(defconcept A (?x) :iff-def (forall (?y) (implies (r ?x ?y) \
          (<= (cardinality (setof (?z) (and (s ?z ?y) (B ?z)))) 2))))"]
    );
}

#[test]
fn inclusions_take_the_plainest_form() {
    assert_eq!(
        lines("(implies A B) (implies A *top*) (implies A (not C)) (implies (or A B) bottom)"),
        [
            "(subtype A B)",
            "(defconcept A)",
            "(defconcept A (?x) :def (not (C ?x)))",
            "(axiom (forall (?x) (implies (or (A ?x) (B ?x)) (or))))"
        ]
    );
}

#[test]
fn role_options_become_conditions_and_axioms() {
    assert_eq!(
        lines("(define-primitive-attribute r :parents (s t) :range C :inverse q :transitive nil)"),
        [
            "(defrelation r (?x ?y) :def (and (s ?x ?y) (t ?x ?y) (C ?y)))",
            "(defrelation r (?x ?y) :iff-def (q ?y ?x))",
            "(axiom (forall (?x) (<= (cardinality (setof (?y) (r ?x ?y))) 1)))"
        ]
    );
}

#[test]
fn members_of_a_group_are_disjoint() {
    let krss = "(define-disjoint-primitive-concept A (g h) top) (define-disjoint-primitive-concept B (g) top)";
    assert_eq!(lines(krss), ["(defconcept A)", "(defconcept B)", "(disjoint-set g (A B))"]);
}

#[test]
fn words_of_the_language_get_bars() {
    assert_eq!(
        lines("(implies Path Number) (implies 12 PATH)"),
        ["(subtype |Path| |Number|)", "(subtype |12| |Path|)"]
    );
}

#[test]
fn a_faulty_statement_is_located_and_the_rest_is_kept() {
    let krss = "(define-concept A (most r))\n(frobnicate)\n(implies A B)";
    let translation = translate(krss);
    let found: Vec<_> = translation.diagnostics.iter().map(|it| (it.severity, &krss[it.span.range()])).collect();
    assert_eq!(found, [(Severity::Error, "(most r)"), (Severity::Warning, "(frobnicate)")]);
    assert_eq!(translation.text, "(subtype A B)\n");
}

#[test]
fn krss_is_told_from_knowledge_base_text() {
    assert!(is_krss("; roles\n(DEFINE-PRIMITIVE-ROLE r)"));
    assert!(!is_krss("(defconcept A) (likes ann (define-concept)) ; (define-concept"));
}

#[test]
fn pairs_are_written_out_up_to_a_limit() {
    let many = |part: &str| (0..301).map(|n| part.replace('N', &n.to_string())).collect::<String>();
    for (krss, lines) in
        [(many("(define-distinct-individual iN)"), 300 * 299 / 2), (format!("(disjoint {})", many("(not AN)")), 0)]
    {
        let translation = translate(&krss);
        assert_eq!(translation.text.lines().count(), lines);
        assert!(matches!(&translation.diagnostics[..], [only] if only.message.contains("limit")));
    }
}
