//! `semnet run` and `semnet link`, as a user calls them.

use std::io::Write;
use std::process::{Command, Stdio};

use semnet::link::{Content, Link};
use serde_json::{Value, json};

const BIRDS: &str =
    "(subtype Canary Bird)\n(type tweety Canary)\n(forall ((?x Bird)) (sings ?x 鳥歌))\n(ask (sings ?who ?what))\n";

/// The exit code, standard output and standard error, with `input` on standard input.
fn semnet(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semnet"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A wrong call ends before it reads.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn report(arguments: &[&str], input: &str) -> (i32, Value) {
    let (code, out, _) = semnet(&[&["run", "-", "--json"], arguments].concat(), input);
    (code, serde_json::from_str(&out).unwrap())
}

#[test]
fn a_table_lines_up_and_a_proof_is_a_tree() {
    let expected = "(ask (sings ?who ?what))
  ?who    ?what
  ──────  ─────
  tweety  鳥歌
  1 answer

  (sings tweety 鳥歌)  by the rule on line 3
  └─ (type tweety Bird)  by A.2
     ├─ (type tweety Canary)  stated on line 2
     └─ (subtype Canary Bird)  stated on line 1
";
    assert_eq!(semnet(&["run", "-", "--why"], BIRDS), (0, expected.to_owned(), String::new()));
}

#[test]
fn a_trace_tells_every_step() {
    let (_, out, _) = semnet(&["run", "-", "--trace"], BIRDS);
    assert!(out.contains(" 1  The question is (sings ?who ?what).\n"), "{out}");
    assert!(out.contains("tweety is a Canary and every Canary is a Bird, so tweety is a Bird (A.2)."), "{out}");
    let trace = &report(&["--trace"], BIRDS).1["results"][0]["trace"];
    assert_eq!(trace["steps"], trace["sentences"].as_array().unwrap().len());
}

#[test]
fn the_report_has_its_fixed_form_and_an_error_exits_1() {
    let expected = json!({
        "version": 1,
        "diagnostics": [{"severity": "error", "file": "-", "line": 5, "column": 3, "message": "this `(` is never closed: a `)` is missing"}],
        "results": [{"query": "(ask (sings ?who ?what))", "status": "yes", "stop": "complete", "count": 1,
                     "variables": ["?who", "?what"], "answers": [["tweety", "鳥歌"]]}],
    });
    assert_eq!(report(&[], &format!("{BIRDS}  (oops")), (1, expected));
}

#[test]
fn only_the_queries_given_are_run() {
    let (code, report) = report(&["-q", "(ask (Bird tweety))", "-q", "(type tweety ?t) :show 1"], BIRDS);
    let results = report["results"].as_array().unwrap();
    assert_eq!((code, results.len(), &results[0]["answers"]), (0, 2, &json!([[]])));
    assert_eq!((&results[1]["count"], &results[1]["answers"]), (&json!(2), &json!([["Canary"]])));
}

#[test]
fn a_message_points_at_its_place() {
    let (code, _, errors) = semnet(&["run", "-"], "(p a)\n(=> (p ?x) (q ?y))");
    assert_eq!(code, 1);
    assert!(
        errors.contains(" --> -:2:12\n") && errors.contains("2 | (=> (p ?x) (q ?y))\n  |            ^^^^^^"),
        "{errors}"
    );
}

#[test]
fn a_wrong_call_exits_2() {
    for call in [&["run"][..], &["run", "no-such-file.kb"], &["run", "-", "--nonsense"], &["frobnicate"], &["link"]] {
        let (code, out, errors) = semnet(call, "");
        assert_eq!((code, out.as_str(), errors.is_empty()), (2, "", false), "{call:?}");
    }
}

#[test]
fn each_limit_ends_an_endless_run_and_is_named() {
    let endless = "(nat zero) (=> (nat ?n) (nat (s ?n))) (ask (nat ?n) :show 1)";
    for (flag, value, stop) in
        [("--steps", "99", "step-limit"), ("--seconds", "0", "time-limit"), ("--memory", "1", "memory-limit")]
    {
        assert_eq!(report(&[flag, value], endless).1["results"][0]["stop"], stop);
    }
}

#[test]
fn a_name_cannot_give_orders_to_the_terminal() {
    let (_, out, errors) =
        semnet(&["run", "-", "--why", "--trace"], "(p \u{1b}[2Ja) (ask (p ?x)) (ask (q\u{1b}[2J ?x))");
    assert!(out.contains("[2Ja") && errors.contains("[2J") && !(out + &errors).contains('\u{1b}'));
}

#[test]
fn a_link_holds_the_file_and_the_place() {
    let (code, url, _) =
        semnet(&["link", "-", "--base", "http://127.0.0.1:9/course/", "--step", "4", "--view", "proof"], BIRDS);
    assert!(code == 0 && url.starts_with("http://127.0.0.1:9/course/#v=1&kb="), "{url}");
    let expected = Link { step: Some(4), view: Some("proof".into()), ..Link::to(Content::Text(BIRDS.into())) };
    assert_eq!(Link::parse(url.trim()), Ok(Some(expected)));
}
