use semnet_syntax::{Severity, print};

use super::paths;
use crate::Loaded;

/// The rules and the implied facts.
fn meaning(text: &str) -> Vec<String> {
    let Loaded { network, diagnostics, .. } = Loaded::from_text(text);
    assert_eq!(diagnostics, []);
    let sentences = network.statements().filter_map(|(_, statement)| statement.sentence.as_ref());
    sentences.map(|sentence| print::sentence(sentence, &network.names)).collect()
}

/// Each message, after the text that it points at.
fn messages(text: &str, severity: Severity) -> Vec<String> {
    let Loaded { network, diagnostics, .. } = Loaded::from_text(text);
    assert!(diagnostics.iter().all(|it| it.severity == severity), "{diagnostics:?}");
    diagnostics.iter().map(|it| format!("{}: {}", network.sources.text(it.span), it.message)).collect()
}

#[test]
fn declarations_become_facts_and_rules() {
    assert_eq!(
        meaning("(relation r (domain A) (range (union B)) (restricts s) (funct 1 N))"),
        ["(=> (r ?x ?y) (type ?x A))", "(=> (r ?x ?y) (type ?y B))", "(=> (r ?x ?y) (s ?x ?y))"]
    );
    assert_eq!(meaning("(inverse r s)"), ["(=> (r ?x ?y) (s ?y ?x))", "(=> (s ?x ?y) (r ?y ?x))"]);
    assert_eq!(meaning("(inverse r r)"), ["(=> (r ?x ?y) (r ?y ?x))"]);
    assert_eq!(meaning("(relinstance i r x 3) (disjoint-concepts A B T)"), ["(r x 3)", "(disjoint-set (A B))"]);
}

#[test]
fn only_a_single_class_types_the_end_of_an_arc() {
    for range in ["(union A B)", "(one-of x)", "(someval A)", "good"] {
        assert_eq!(meaning(&format!("(rel-restr r (range {range})) (instance good Mark)")), [""; 0], "{range}");
    }
}

#[test]
fn a_class_that_only_a_relation_names_is_a_type() {
    assert_eq!(paths("(A x) (relation r (domain (union A B)))", "x r"), ["x instance A domain-of r"]);
}

#[test]
fn someval_has_a_dual_of_its_own() {
    for kb in ["(relation r (range (someval A)))", "(relation r (someval A))", "(needed-value-for A r)"] {
        assert_eq!([paths(kb, "A r"), paths(kb, "r A")], [["A needed-value-for r"], ["r range A"]]);
    }
}

#[test]
fn a_relation_instance_is_crossed_through_its_node_unless_the_arc_is_stated_too() {
    assert_eq!(paths("(relinstance i r a b)", "a b"), ["a arg-of i value b"]);
    assert_eq!(paths("(relinstance i r a b) (r a b)", "a b"), ["a r b"]);
}

#[test]
fn part_of_and_barred_words_are_plain_arcs() {
    assert_eq!(
        paths("(part-of a b) (|inverse| b c) (domain c d)", "a d"),
        ["a part-of b |inverse| c domain d".replace('|', "")]
    );
}

#[test]
fn what_is_not_used_gets_a_note() {
    let notes =
        messages("(relconstr c (refconc A)) (A (disjoint-sets (d))) (relation r (constraints x))", Severity::Note);
    assert_eq!(notes.len(), 3);
    assert!(notes.iter().all(|note| note.contains("kept but not used")), "{notes:?}");
}

#[test]
fn a_faulty_form_gets_one_located_error() {
    for (text, start) in [
        ("(relation)", "(relation): `relation` is written"),
        ("(relation r (domian A))", "(domian A): expected `(domain CLASS)`"),
        ("(relation r (domain (union)))", "(union): expected a class"),
        ("(relation r (domain (someval A)))", "(someval A): expected a class"),
        ("(relation r (funct 0 1))", "0: expected a bound"),
        ("(relation type (domain A))", "type: `type` is built in"),
        ("(inverse r)", "(inverse r): `inverse` is written"),
        ("(relinstance i r ?x b)", "?x: expected a name or a value"),
        ("(too-general 3)", "3: expected a name"),
        ("(connect a)", "(connect a): `connect` is written"),
        ("(connect a :via b)", "(connect a :via b): `connect` is written"),
        ("(connect () b)", "(): expected at least one node"),
        ("(connect a (b ?x))", "?x: expected the name of a node"),
        ("(connect a b :without k)", "k: expected a check"),
        ("(connect a b :inferred 1)", "1: `:inferred` takes"),
    ] {
        let errors = messages(text, Severity::Error);
        assert!(errors.len() == 1 && errors[0].starts_with(start), "{errors:?}");
    }
}

#[test]
fn funct_bounds_each_side() {
    let warnings = |funct: &str| {
        let text = format!("(relation r (funct {funct})) (relinstance i r a b) (relinstance j r a c) (r d b) (r a b)");
        messages(&text, Severity::Warning)
    };
    let values = "(relinstance j r a c): the `funct` of `r` allows 1 value for each argument, and `a` already has `b`";
    assert_eq!(warnings("N 1"), [values]);
    assert_eq!(
        warnings("1 N"),
        ["(r d b): the `funct` of `r` allows 1 argument for each value, and `b` already has `a`"]
    );
    assert_eq!((warnings("1 1").len(), warnings("M N").len(), warnings("2 2").len()), (2, 0, 0));
}

#[test]
fn funct_counts_the_arcs_of_restrictions_and_inverses() {
    let text = "(relation r (funct N 1)) (relation s (restricts r)) (inverse r t) (s a b) (t b a) (t c a)";
    let warnings = messages(text, Severity::Warning);
    assert!(warnings.len() == 1 && warnings[0].starts_with("(t c a): the `funct` of `r`"), "{warnings:?}");
}

#[test]
fn an_end_in_a_disjoint_class_gets_a_warning() {
    let warnings = |rest: &str| messages(&format!("(disjoint-set (A B C)) (subtype A1 A) {rest}"), Severity::Warning);
    assert_eq!(
        warnings("(type e A1) (relation r (range B)) (relinstance i r x e)"),
        ["(relinstance i r x e): `e` is in `A1`, which is disjoint from the range of `r`, `B`"]
    );
    assert_eq!(warnings("(type e A1) (relation r (domain (union B C))) (r e x)").len(), 1);
    assert_eq!(warnings("(type e A1) (relation r (domain (union B D))) (r e x)").len(), 0);
    assert_eq!(warnings("(relation r (domain A) (range B)) (r x y) (r y z)").len(), 1);
}

#[test]
fn two_relation_instances_with_one_name_get_a_warning() {
    let warnings = messages("(relinstance i r a b) (relinstance i r a b) (relinstance i r a c)", Severity::Warning);
    assert_eq!(warnings, ["(relinstance i r a c): `i` already names another relation instance"]);
}
