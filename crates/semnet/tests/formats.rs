//! What users have stored must open in every later release. The samples in `tests/frozen` never change.

use semnet::link::{Content, Link, LinkError, MOST_BYTES};
use serde_json::json;

const KB: &str = include_str!("../../../tests/frozen/v1.kb");
/// Made with zlib, and not with the library that Semnet uses.
const LINK: &str = include_str!("../../../tests/frozen/v1.link");

#[test]
fn a_knowledge_base_of_format_1_gives_its_report() {
    let result = |query, status, variables, answers: serde_json::Value| {
        let count = answers.as_array().unwrap().len();
        json!({"query": query, "status": status, "stop": "complete", "count": count, "variables": variables, "answers": answers})
    };
    let results = [
        result("(ask (and (ancestor ann ?who) (dependant ?who)))", "yes", json!(["?who"]), json!([["cid"]])),
        result(
            "(ask (called ?who ?name) :limit 5 :show 1 :steps 1000)",
            "yes",
            json!(["?who", "?name"]),
            json!([["Ann Smith", r#""Ann \"A\"""#]]),
        ),
        result("(ask (parent cid ann))", "no", json!([]), json!([])),
        result("(ask (likes 鳥 ?x))", "yes", json!(["?x"]), json!([["(friend-of ann)"]])),
    ];
    assert_eq!(json!(semnet::run(KB)), json!({"version": 1, "diagnostics": [], "results": results}));
}

#[test]
fn a_link_of_format_1_opens_whole() {
    let expected = Link {
        content: Content::Text(KB.into()),
        query: Some(1),
        ask: Some("(age ?x 7)".into()),
        step: Some(3),
        view: Some("proof".into()),
        options: [("node".into(), "ann".into())].into(),
    };
    assert_eq!(Link::parse(LINK.trim()), Ok(Some(expected.clone())));
    assert_eq!(Link::parse(&expected.fragment()), Ok(Some(expected)));
}

#[test]
fn a_link_cut_anywhere_in_its_text_says_so() {
    for end in "#v".len()..LINK.find("&q=").unwrap() {
        assert_eq!(Link::parse(&LINK[..end]), Err(LinkError::Damaged), "cut at {end}");
    }
}

#[test]
fn a_link_is_refused_only_beyond_its_limit() {
    let through_link = |length| Link::parse(&Link::to(Content::Text(" ".repeat(length))).fragment()).map(drop);
    assert_eq!((through_link(MOST_BYTES), through_link(MOST_BYTES + 1)), (Ok(()), Err(LinkError::TooLarge)));
}

#[test]
fn an_ordinary_fragment_is_no_link_and_unknown_parameters_are_ignored() {
    assert_eq!(Link::parse("#top"), Ok(None));
    assert_eq!(Link::parse("#v=1&example=roads&later=1&step=x"), Ok(Some(Link::to(Content::Example("roads".into())))));
}

#[test]
fn a_text_as_people_save_it_reads_like_a_clean_one() {
    let clean = "(likes café \"tea\") ; note\n(ask (likes café ?x))\n(oops";
    let saved = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\u{a0}"),
        clean.replace("\"tea\"", "“tea”"),
        clean.replacen('é', "e\u{301}", 1),
    ];
    for text in saved {
        assert_eq!(semnet::run(&text), semnet::run(clean), "{text:?}");
    }
}

#[test]
fn messages_are_capped_and_an_error_is_never_crowded_out() {
    let report = semnet::run(&format!("{}(oops", "(p a\n(f b))\n".repeat(500)));
    assert_eq!(report.diagnostics.len(), 201);
    assert!(report.diagnostics.iter().any(|message| message.severity == semnet::Severity::Error));
}
