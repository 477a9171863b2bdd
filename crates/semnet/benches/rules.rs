//! The rule engine, from text in to count out: `cargo bench -p semnet --bench rules [-- WORDNET/data.noun]`.
//!
//! Each workload runs in a process of its own, so that its peak memory is its own. The time is the best of five.

use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use semnet::{Budget, KnowledgeBase, Sources};

const LINEAR: &str = "(=> (parent ?x ?y) (ancestor ?x ?y)) (=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))";
const TWICE: &str =
    "(=> (parent ?x ?y) (ancestor ?x ?y)) (=> (and (ancestor ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))";
const GENERATION: &str = "(=> (and (parent ?p ?x) (parent ?p ?y)) (ancestor ?x ?y))
                          (=> (and (parent ?p ?x) (ancestor ?p ?q) (parent ?q ?y)) (ancestor ?x ?y))";

fn arcs(pairs: impl Iterator<Item = (u64, u64)>) -> String {
    pairs.map(|(from, to)| format!("(parent n{from} n{to})\n")).collect()
}

/// The hypernym and instance-hypernym pointers of WordNet's nouns.
fn hypernyms(data: &str) -> String {
    let of_line = |line: &str| {
        let fields: Vec<&str> = line.split(" | ").next().unwrap_or_default().split(' ').collect();
        let pointers = fields.windows(3).filter(|it| matches!(it, ["@" | "@i", _, "n"]));
        pointers.map(|it| format!("(parent n{} n{})\n", fields[0], it[1])).collect::<String>()
    };
    data.lines().filter(|line| !line.starts_with(' ')).map(of_line).collect()
}

fn text(workload: &str) -> String {
    let mut seed = 1_u64;
    let mut random = move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) % 1000
    };
    match workload {
        "random-graph" => arcs((0..2000).map(|_| (random(), random()))) + LINEAR,
        "chain" => arcs((0..250).map(|n| (n, n + 1))) + TWICE,
        "same-generation" => arcs((2..1024).map(|n| (n / 2, n))) + GENERATION,
        file => hypernyms(&fs::read_to_string(file).expect("WordNet's data.noun")) + LINEAR,
    }
}

fn peak_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse::<u64>().ok()?
            / 1000,
    )
}

fn measure(workload: &str) {
    let (text, mut peak) = (text(workload), None);
    let mut once = || {
        let start = Instant::now();
        let kb = KnowledgeBase::load(Sources::single("bench", text.as_str()), &["(ancestor ?x ?y)"]);
        let run = kb.run(&kb.queries[0], Budget::default());
        let count = run.result(&kb.queries[0], 0).table().count;
        let elapsed = start.elapsed();
        peak = peak.or_else(peak_megabytes);
        (elapsed, count, run.steps())
    };
    let (time, count, steps) = (0..5).map(|_| once()).min().expect("five runs");
    let peak = peak.map_or("?".to_owned(), |peak| peak.to_string());
    println!(
        "{:<16} {count:>8} answers {steps:>9} steps {:>5} ms {peak:>4} MB",
        workload.rsplit('/').next().unwrap_or_default(),
        time.as_millis()
    );
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let ["--only", workload] = arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        return measure(workload);
    }
    for workload in ["random-graph", "chain", "same-generation"].map(String::from).into_iter().chain(arguments) {
        let child = Command::new(env::current_exe().expect("this program")).args(["--only", &workload]).status();
        assert!(child.is_ok_and(|status| status.success()));
    }
}
