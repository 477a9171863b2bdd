//! Exports, read back by the libraries' parsers.

use semnet_formats::{to_functional, to_turtle};

use crate::*;

fn exports(text: &str) -> [String; 2] {
    [to_turtle, to_functional].map(|export| export(&Sources::single("", text)).text)
}

#[test]
fn export_then_import_gives_the_same_statements() {
    for name in ["garden.kb", "anatomy.obo", "people.nt", "every-axiom.kb"] {
        let text = import(name, sample(name));
        for exported in exports(&text) {
            assert!(!exported.contains("left out"), "{exported}");
            assert_eq!(statements(&import("exported", &exported)), statements(&text), "{exported}");
        }
    }
}

#[test]
fn any_name_and_any_string_survive() {
    let facts = [
        r#"(|<b onclick="x">| |a b/c#d%20| ££鳥)"#,
        r#"(says |12| "a \"quote\", a \\ and\na line")"#,
        "(subtype |Duration| |duration|)",
    ];
    let exports = exports(&facts.join("\n"));
    // The import is lenient about IRIs, and other programs are not.
    oxttl::TurtleParser::new().for_slice(&exports[0]).collect::<Result<Vec<_>, _>>().unwrap();
    for exported in exports {
        assert_says(&import("exported", exported), &facts);
    }
}

#[test]
fn what_owl_cannot_say_is_counted_and_nothing_stronger_is_said() {
    let text =
        "(between a b c) (=> (fail (p ?x)) (q ?x)) (holds raining) (ask (p ?x)) (size a 1) (size b 2) (size c big)
        (define-path r (exception a b))
        (defconcept Odd (?x) :iff-def (and (Whole ?x) (between ?x a b)))";
    for exported in exports(text) {
        for kind in [
            "facts that",
            "rules with",
            "statements about contexts",
            "queries",
            "path rules",
            "statements with parts",
            "statements that mix",
        ] {
            assert!(exported.contains(&format!("# left out: 1 × {kind}")), "{kind} is not in {exported}");
        }
        assert_says(&import("exported", exported), &["(subtype Odd Whole)", "(size a 1)", "(size b 2)"]);
    }
}

#[test]
fn the_languages_own_forms_have_their_owl_meaning() {
    let text = "(partition Pet Cat Dog) (type tom Cat) (unique-names) (type rex Dog) (forall ((?x Cat)) (Furry ?x))
        (defrelation son (?p ?c) :def (and (child ?p ?c) (Male ?c)))";
    let expected = [
        "(subtype Cat Pet)",
        "(subtype Dog Pet)",
        "(disjoint-set (Cat Dog))",
        "(defconcept Pet (?x) :iff-def (or (Cat ?x) (Dog ?x)))",
        "(instance tom Cat)",
        "(instance rex Dog)",
        "(/= tom rex)",
        "(subtype Cat Furry)",
        "(relation son (range Male) (restricts child))",
    ];
    exports(text).iter().for_each(|exported| assert_says(&import("exported", exported), &expected));
}

#[test]
fn distinctness_and_the_one_filler_of_a_role_are_exported() {
    let text = "(dsubtype Cat Animal) (dsubtype Dog Animal) (dsubtype Oak Plant) (dtype tom Cat) (dtype felix Cat)
        (role tom owner ann) (role tom owner mrs-b) (owner felix cy) (owner felix di)";
    let asked =
        ["(not (Dog tom))", "(/= tom felix)", "(= ann mrs-b)", "(owner tom ann)", "(= cy di)", "(not (Oak tom))"];
    let proved = |text: &str| {
        let kb = semnet::KnowledgeBase::load(Sources::single("", text), &asked);
        Vec::from_iter(kb.report(&Default::default()).results.iter().map(|it| it.status == semnet::Status::Yes))
    };
    assert_eq!(proved(text), [true, true, true, true, false, false]);
    exports(text).iter().for_each(|exported| assert_eq!(proved(&import("exported", exported)), proved(text)));
}
