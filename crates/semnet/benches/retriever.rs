//! The time to load, check for contradictions and answer, on generated knowledge bases of a given size.
//!
//! `cargo bench -p semnet --bench retriever [-- SIZE]`

use std::time::Instant;

use semnet::{Budget, KnowledgeBase, Sources};

fn each(size: usize, statement: impl Fn(usize) -> String) -> String {
    (1..=size).map(|at| statement(at) + "\n").collect()
}

/// Each is a title, a text and a query.
fn workloads(size: usize) -> Vec<(&'static str, String, String)> {
    let tree = each(size, |at| format!("(dsubtype T{at} T{}) (type i{at} T{at})", at / 4));
    let witnesses = "(forall ((?x Person)) (exists ((?y Person)) (role ?x mother ?y)))";
    let events = |size| each(size, |at| format!("(dtype e{at} Hit (actor p{at}) (instrument hat{}))", at % 10));
    vec![
        ("a tree of disjoint types, each with a member", tree, format!("(= i{size} i{})", size - 1)),
        ("one chain of equal names", each(size, |at| format!("(= a{at} a{})", at - 1)) + "(p a0)", "(p ?x)".to_owned()),
        (
            "two chains of roles, merged by A.3",
            each(size, |at| format!("(role a{0} next a{at}) (role b{0} next b{at})", at - 1)) + "(= a0 b0)",
            format!("(= a{size} b{size})"),
        ),
        (
            "pairs of relations defined by their roles",
            each(size, |at| {
                format!("(type p{at} Age (of x{at}) (is {at})) (type q{at} Age (of x{at}) (is {at})) (holds p{at})")
            }) + "(defined-by-roles Age of is)",
            "(holds ?p)".to_owned(),
        ),
        (
            "people, each with a mother",
            each(size, |at| format!("(type p{at} Person)")) + witnesses,
            "(mother ?x ?y)".to_owned(),
        ),
        (
            "one chain of contexts",
            each(size, |at| format!("(subcontext c{at} c{}) (holds p{at} c{at})", at - 1)),
            format!("(ask (holds ?p) :context c{size})"),
        ),
        (
            "compatibility, among a hundredth as many events",
            events(size / 100),
            "(ask (and (role ?e actor john) (role ?e instrument hat1)) :mode compatibility)".to_owned(),
        ),
    ]
}

fn main() {
    let size = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(100_000);
    for (title, text, query) in workloads(size) {
        let started = Instant::now();
        let kb = KnowledgeBase::load(Sources::single("generated.kb", text), &[&query]);
        let (loading, started) = (started.elapsed(), Instant::now());
        let result = kb.run(&kb.queries[0], Budget::default()).result(&kb.queries[0], 0);
        let (status, count, stop) = (result.status.as_str(), result.table().count, result.stop.as_str());
        println!("{title}: load {loading:.2?}, answer {:.2?} ({status}, {count} answers, {stop})", started.elapsed());
    }
}
