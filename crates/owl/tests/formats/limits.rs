//! Deep, wide and hostile files: each reads, or is refused with the name of the limit.

use crate::*;

const OWL: &str = "http://www.w3.org/2002/07/owl#";

fn rdf_xml(doctype: &str, body: &str) -> String {
    let namespaces =
        format!(r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="{OWL}" xmlns="http://x/""#);
    format!("<!DOCTYPE rdf:RDF [{doctype}]>\n<rdf:RDF {namespaces}>{body}</rdf:RDF>")
}

fn owl_xml(body: &str) -> String {
    format!(r#"<Ontology xmlns="{OWL}"><SubClassOf><Class IRI="A"/>{body}</SubClassOf></Ontology>"#)
}

/// A complement of a complement of … B, in each syntax.
fn nested(depth: usize) -> [String; 6] {
    let wrap = |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    let in_xml = wrap(
        "<owl:complementOf rdf:parseType='Resource'>",
        "<owl:complementOf rdf:resource='B'/>",
        "</owl:complementOf>",
    );
    [
        turtle(&format!(":A rdfs:subClassOf {} .", wrap("[ owl:complementOf ", ":B", "]"))),
        functional(&format!("SubClassOf(:A {})", wrap("ObjectComplementOf(", ":B", ")"))),
        format!("Class: A SubClassOf: {}", wrap("not (", "B", ")")),
        owl_xml(&wrap("<ObjectComplementOf>", "<Class IRI='B'/>", "</ObjectComplementOf>")),
        rdf_xml("", &format!("<owl:Class rdf:about='A'>{in_xml}</owl:Class>")),
        format!("p(X) :- q(X), {}.", wrap("\\+ ", "r(X)", "")),
    ]
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    for text in nested(250) {
        let imported = import("deep", &text);
        assert!(imported.matches("(not").count().max(imported.matches("(fail").count()) >= 250, "{}", &text[..60]);
        statements(&imported);
    }
}

#[test]
fn nesting_over_the_limit_is_refused() {
    let flat_manchester = ["r some ", "Annotations: ", "Annotations: a b, "];
    let flat_manchester = flat_manchester.map(|part| format!("Class: A SubClassOf: {} B", part.repeat(20_000)));
    for text in nested(260).into_iter().chain(nested(20_000)).chain(flat_manchester) {
        assert!(refusal("deep", &text).contains("256"), "{}", &text[..60]);
    }
}

#[test]
fn an_axiom_that_would_nest_too_deep_as_kb_text_is_counted() {
    let text = import("deep", format!("Class: A SubClassOf: B, {} C", "r some ".repeat(200)));
    assert_says(&text, &["(subtype A B)"]);
    assert!(text.contains("1 × axioms whose brackets would nest over 256 deep"));
}

#[test]
fn flat_owl_xml_cannot_be_made_to_recurse() {
    for part in ["<ObjectComplementOf/>", "<ObjectSomeValuesFrom><ObjectProperty IRI='r'/></ObjectSomeValuesFrom>"] {
        assert!(refusal("flat", owl_xml(&part.repeat(50_000))).contains("missing"));
    }
}

#[test]
fn a_hierarchy_may_be_100_000_deep_and_a_list_as_long() {
    let chain: String = (0..100_000).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1)).collect();
    assert!(import("chain.ttl", turtle(&chain)).contains("(subtype C99999 C100000)"));
    let members: String = (0..20_000).map(|n| format!(":C{n} ")).collect();
    assert!(import("wide.ttl", turtle(&format!(":A owl:unionOf ({members}) ."))).contains("(C19999 ?x)"));
}

#[test]
fn entities_expand_within_a_bound() {
    let tower = |base: &str| {
        let floors: String =
            (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
        rdf_xml(&format!("<!ENTITY e0 '{base}'>{floors}"), "<A><p>&e11;</p></A>")
    };
    let wide = rdf_xml(&format!("<!ENTITY e '{}'>", "x".repeat(50_000)), &"<A p='&e;'/>".repeat(5_000));
    let circle = rdf_xml("<!ENTITY a '&b;'><!ENTITY b '&a;'>", "<A p='&a;'/>");
    for text in [tower("ha"), tower(""), wide, circle] {
        let message = refusal("laughs.rdf", text);
        assert!(
            message.starts_with("2:") && message.contains("XML entities") && message.contains("limit"),
            "{message}"
        );
    }
}

#[test]
fn external_entities_are_named_and_not_read() {
    let doctype = format!("<!ENTITY secret SYSTEM 'file://{}/Cargo.toml'>", env!("CARGO_MANIFEST_DIR"));
    let text = import("a.rdf", rdf_xml(&doctype, "&secret;<A rdf:about='b'><p>&secret;</p></A>"));
    assert_says(&text, &["(instance b A)", "(p b \"&secret;\")"]);
    assert!(text.contains("not fetched: the external entity secret (SYSTEM 'file://"));
}

#[test]
fn sharing_and_long_prefixes_cannot_multiply_the_work() {
    let doubling: String = (0..60).map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) .", n + 1)).collect();
    assert!(refusal("a.ttl", turtle(&format!(":A rdfs:subClassOf _:n0 . {doubling}"))).contains("limit of 16 times"));
    let users: String = (0..2000).map(|n| format!(":C{n} rdfs:subClassOf _:it .")).collect();
    let shared = format!("_:it owl:onProperty :r ; owl:hasValue '{}' . {users}", "x".repeat(100_000));
    assert!(refusal("a.ttl", turtle(&shared)).contains("limit of 16 times"));
    let long = format!("http://x/{}#", "y".repeat(5000));
    for text in [format!("@prefix : <{long}> ."), format!("Prefix(:=<{long}>)"), format!("<rdf:RDF xmlns='{long}'/>")] {
        assert!(refusal("long", text).contains("limit of 4096 bytes"));
    }
}

#[test]
fn a_long_list_of_different_individuals_is_kept_only_if_it_has_them_all() {
    let different = format!("DifferentIndividuals({})", (0..5000).map(|n| format!(":i{n} ")).collect::<String>());
    assert_says(&import("a.ofn", functional(&different)), &["(unique-names)"]);
    let with_another = import("a.ofn", functional(&format!("{different} ClassAssertion(:A :other)")));
    assert_says(&with_another, &["(instance other A)"]);
    assert!(with_another.contains("1 × lists of things that differ"));
}

#[test]
fn messages_are_capped_in_number_and_length() {
    let imports: String = (0..500).map(|n| format!(":o owl:imports <http://x/{n}/{}> .", "y".repeat(2000))).collect();
    let remarks = try_import("a.ttl", turtle(&imports)).unwrap().remarks;
    assert_eq!(remarks.len(), 21);
    assert!(remarks.iter().all(|remark| remark.message.text.chars().count() <= 401));
}

#[test]
fn what_would_make_the_library_panic_is_refused() {
    assert!(refusal("a.ofn", functional("DescriptionGraphRule(Body() Head())")).contains("description graphs"));
    assert!(refusal("a.ofn", functional("SubClassOf(:A ObjectMinCardinality(99999999999 :r))")).contains("limit"));
    assert!(refusal("a.omn", "Class: A SubClassOf: r min 99999999999").starts_with("1:"));
}
