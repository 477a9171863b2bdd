//! What ontologies become.

use semnet_formats::File;
use semnet_syntax::Severity;

use crate::*;

#[test]
fn every_syntax_gives_the_same_statements() {
    for name in GARDENS {
        let text = import("garden", sample(name));
        assert_eq!(statements(&text), statements(&sample("garden.kb")), "{name}");
        assert!(text.contains("; left out: 2 × annotations"), "{name}");
        assert!(text.contains("; not fetched: the import <http://example.org/soil>"), "{name}");
    }
}

#[test]
fn obo_keeps_cardinalities_chains_and_conditions() {
    let said = statements(&import("anatomy.obo", sample("anatomy.obo")));
    for statement in [
        "(label AN_0002 \"hand\")",
        "(defconcept AN_0006 (?x) :iff-def (and (AN_0005 ?x) (= (cardinality (setof (?y) (and (has_part ?x ?y) (AN_0003 ?y)))) 0)))",
        "(define-path near (compose near part_of))",
        "(axiom (forall (?x) (implies (and (AN_0003 ?x) (forsome (?y) (and (part_of ?x ?y) (AN_0002 ?y)))) (AN_0005 ?x))))",
    ] {
        assert!(said.contains(statement), "{statement} is not in {said:#?}");
    }
    assert!(!said.contains("(subtype AN_0003 AN_0005)"));
    assert_says(&import("cut.obo", "[Term]\nid: a\nintersection_of: b"), &["(subtype a b)"]);
}

#[test]
fn skos_is_a_hierarchy_except_between_owl_classes() {
    let expected =
        ["(label warm \"warm colour\")", "(subtype red warm)", "(subtype crimson red)", "(related crimson rosé)"];
    assert_says(&import("colours.ttl", sample("colours.ttl")), &expected);
    let classes = turtle(":Wheel a owl:Class ; <http://www.w3.org/2004/02/skos/core#broader> :Car .");
    assert_says(&import("car.ttl", classes), &["(broader Wheel Car)"]);
}

#[test]
fn plain_rdf_needs_no_declarations() {
    let expected = ["(instance zoë Person)", "(knows zoë _1)", "(age zoë 31)", r#"(name _1 "Ann \"Nan\" Lee")"#];
    assert_says(&import("people.nt", sample("people.nt")), &expected);
    assert_says(&import("list.ttl", turtle(":a :likes (:b) .")), &["(likes a _1)", "(first _1 b)", "(rest _1 nil)"]);
}

#[test]
fn leaving_a_part_out_never_says_more() {
    let coded = "DataSomeValuesFrom(:code DatatypeRestriction(xsd:string xsd:pattern \"x.*\"))";
    let some_string = "(forsome (?y) (and (code ?x ?y) (xsd:string ?y)))";
    let defined = import("a.ofn", functional(&format!("EquivalentClasses(:A ObjectIntersectionOf(:B {coded}))")));
    assert_says(&defined, &["(subtype A B)", &format!("(defconcept A (?x) :def {some_string})")]);
    assert!(defined.contains("; left out: 1 × conditions on the pattern"));
    assert_says(&import("a.ofn", functional(&format!("SubClassOf({coded} :A)"))), &[]);
    assert_says(&import("a.ofn", functional(&format!("DisjointClasses(:A {coded})"))), &[]);
    assert_says(&import("a.ofn", functional(&format!("SubClassOf(:A ObjectMaxCardinality(1 :r {coded}))"))), &[]);
    assert_says(&import("a.ofn", functional(&format!("SubClassOf(ObjectUnionOf(:B {coded}) :A)"))), &["(subtype B A)"]);
}

#[test]
fn malformed_rdf_is_left_out_safely() {
    let cases = [
        (":A owl:intersectionOf (:B [ owl:onProperty :r ]) .", &["(subtype A B)"][..]),
        (":A owl:unionOf [ rdf:first :B ] .", &[]),
        (":A owl:unionOf _:list . _:list rdf:first :B ; rdf:rest _:list .", &[]),
        (":A owl:equivalentClass _:it . _:it owl:complementOf _:it .", &[]),
        (":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxQualifiedCardinality 1 ] .", &[]),
        ("[ owl:onProperty :r ; owl:someValuesFrom :B , :C ] rdfs:subClassOf :A .", &[]),
    ];
    for (triples, expected) in cases {
        let text = import("a.ttl", turtle(triples));
        assert_says(&text, expected);
        assert!(text.contains("left out: 1 × class expressions and lists that are malformed"), "{text}");
    }
}

#[test]
fn no_two_names_become_one_and_none_becomes_a_word() {
    let triples = ":Duration rdfs:subClassOf :Integer . :a :duration :b ; :role :c ; :label 1 ; rdfs:label 'A' .
        :Duration rdfs:subClassOf <http://example.org/time/Duration> . :size rdfs:range xsd:integer .
        :Few owl:oneOf (<http://example.org/a#x+y> :12) .";
    let expected = [
        "(subtype |Duration| |Integer|)",
        "(subtype |Duration| time:Duration)",
        "(|duration| a b)",
        "(|role| a c)",
        "(a:label a 1)",
        "(label a \"A\")",
        "(relation size (range integer))",
        "(defconcept Few (?x) :iff-def (in ?x {|x+y| |12|}))",
    ];
    assert_says(&import("a.ttl", turtle(triples)), &expected);
}

#[test]
fn files_given_together_answer_each_others_imports() {
    let soil = "@prefix : <http://example.org/soil#> . <http://example.org/soil> a owl:Ontology .
        :Stone rdfs:subClassOf :Mineral . _:x a :Stone .";
    let files = [("garden.ttl", sample("garden.ttl") + "_:x a :Tree ."), ("b.ttl", soil.into())];
    let results = semnet_owl::import(files.map(|(name, text)| File::open(name, text.as_bytes()).unwrap()).into());
    let [Ok(imported)] = &results[..] else { panic!("{results:?}") };
    assert!(imported.remarks.iter().all(|remark| remark.severity == Severity::Note));
    for statement in ["(subtype soil:Stone Mineral)", "(instance _1 Tree)", "(instance _2 soil:Stone)"] {
        assert!(imported.text.contains(statement), "{statement} is not in {}", imported.text);
    }
}

#[test]
fn rules_and_datatypes_come_along() {
    let axioms = "DatatypeDefinition(:small DataOneOf(\"1\"^^xsd:int \"2.5E0\"^^xsd:double))
        SubClassOf(:A DataAllValuesFrom(:size :small))
        DLSafeRule(Body(DataPropertyAtom(:size Variable(:x) Variable(:n))
            BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> Variable(:n) \"3\"^^xsd:integer))
          Head(ClassAtom(:A Variable(:x))))
        DLSafeRule(Body(BuiltInAtom(<http://www.w3.org/2003/11/swrlb#add> Variable(:n))) Head(ClassAtom(:A :a)))";
    let expected = [
        "(defconcept A (?x) :def (forall (?y) (implies (size ?x ?y) (in ?y {1 2.5}))))",
        "(=> (and (size ?x ?n) (< ?n 3)) (A ?x))",
    ];
    assert_says(&import("a.ofn", functional(axioms)), &expected);
}

#[test]
fn a_slip_gets_one_message_from_the_right_parser() {
    let cases = [
        ("garden.ttl", ":Rosé rdfs:subClassOf", ":Rosé nope:subClassOf", "10:7: ", "Turtle"),
        ("garden.ofn", "SubClassOf(:Tree :Plant)", "SubClassOf(:Tree)", "9:17: ", "functional"),
        ("garden.omn", "eats min 3", "eats min three", "15:39: ", "Manchester"),
        ("garden.rdf", "arbre</rdfs:label>", "arbre</rdfs:lable>", "11:36: ", "RDF/XML"),
        ("garden.owx", "<Class IRI=\"Tree\"/><Class abbreviatedIRI", "<Class abbreviatedIRI", "10:3: ", "OWL/XML"),
        ("anatomy.obo", "name: hand", "name hand", "11:1: ", "OBO"),
        ("family.pl", "age(bob, 40).", "age(bob, 40)", "6:1: ", "Datalog"),
    ];
    for (name, good, bad, place, format) in cases {
        let message = refusal("slip.txt", sample(name).replace(good, bad));
        assert!(message.starts_with(place) && message.contains(format), "{name}: {message}");
    }
}

#[test]
fn what_protege_writes_beyond_the_grammar_is_read() {
    assert_says(&import("a.omn", "Class: A SubClassOf: r some Self"), &["(defconcept A (?x) :def (r ?x ?x))"]);
    assert_says(&import("a.ofn", "Ontology(<mine> SubClassOf(<#A> <#B>))"), &["(subtype A B)"]);
    let sized = "(defconcept A (?x) :def (forsome (?y) (and (size ?x ?y) (Integer ?y) (< ?y 5))))";
    assert_says(&import("a.omn", "Class: A SubClassOf: size some integer[<5]"), &[sized]);
    let literals = ["<Literal/>", "<Literal><![CDATA[a<b]]></Literal>"].map(|it| {
        format!(
            "<DataPropertyAssertion><DataProperty IRI='#p'/><NamedIndividual IRI='#i'/>{it}</DataPropertyAssertion>"
        )
    });
    let owl_xml = format!("<Ontology xmlns='http://www.w3.org/2002/07/owl#'>{}</Ontology>", literals.concat());
    assert_says(&import("a.owx", owl_xml), &["(p i \"\")", "(p i \"a<b\")"]);
    assert!(
        import("a.rdf", sample("garden.rdf").replace("ID=\"Snail", "ID=\"3D+Snail"))
            .contains("(subtype 3D+Snail Animal)")
    );
}
