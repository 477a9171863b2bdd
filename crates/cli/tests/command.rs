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
                     "variables": ["?who", "?what"], "answers": [["tweety", "鳥歌"]], "exhaustive": true, "undecided": []}],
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

#[test]
fn a_run_says_whether_each_expectation_is_met() {
    let text = "(p a) (ask (p a) :expect yes) (ask (p ?x) :expect (b))";
    let (code, out, _) = semnet(&["run", "-"], text);
    assert!(code == 0 && out.contains("  yes\n  ✓ as expected\n"), "{out}");
    assert!(out.ends_with("  ✗ expected (b); missing: b; not expected: a\n"), "{out}");
    assert_eq!(report(&[], text).1["results"][0]["expect"], json!({"wanted": "yes", "met": true}));
}

/// A fresh folder that holds these files.
fn folder(name: &str, files: &[(&str, &[u8])]) -> String {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::remove_dir_all(&folder).ok();
    for (file, bytes) in files {
        std::fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        std::fs::write(folder.join(file), bytes).unwrap();
    }
    folder.display().to_string()
}

#[test]
fn a_folder_is_graded_by_the_teachers_queries_whatever_is_in_it() {
    let files: [(&str, &[u8]); 7] = [
        ("tests.kb", b"(p b)\n(ask (q ?x) :expect (b))"),
        ("a-endless.kb", b"(q b) (=> (q ?x) (q (s ?x)))"),
        ("b-binary.kb", b"%PDF-1.4"),
        ("c-own-tests.kb", b"(q c) (ask (q ?x) :expect (c))"),
        ("d/right.kb", b"(=> (p ?x) (q ?x)) (ask (q ?x) :expect ())"),
        ("e-faulty.kb", b"(q b) (oops"),
        ("notes.txt", b""),
    ];
    let class = folder("class", &files);
    let call = ["check", &class, "--against", &format!("{class}/tests.kb"), "--steps", "999"];
    let (code, out, errors) = semnet(&[&call[..], &["--json"]].concat(), "");
    assert!(code == 1 && errors.contains("left out 1 file"), "{errors}");
    let grades: Value = serde_json::from_str(&out).unwrap();
    let brief = |it: &Value| json!([it["passed"], it["met"], it["total"], it["checks"][0]["why"]]);
    let expected = json!([
        [false, 0, 1, "cut short at the step limit"],
        [false, 0, 1, "it could not be run"],
        [false, 0, 1, "missing: b; not expected: c"],
        [true, 1, 1, null],
        [false, 1, 1, null]
    ]);
    assert_eq!(grades["submissions"].as_array().unwrap().iter().map(brief).collect::<Value>(), expected);
    let (_, table, _) = semnet(&call, "");
    assert!(table.ends_with("1 of 1      fail: 1 error\n  1 of 5 passed\n"), "{table}");
}

#[test]
fn a_check_exits_by_its_worst_submission() {
    let right = "(p a) (ask (p a) :expect yes)";
    for (text, code) in [(right, 0), ("(p a) (ask (p b) :expect yes)", 1), ("(p a) (ask (p a))", 1)] {
        assert_eq!(semnet(&["check", "-"], text).0, code, "{text}");
    }
    let (code, out, _) = semnet(&["check", "no-such-file.kb", "-"], right);
    assert!(code == 2 && out.ends_with("1 of 2 passed\n"), "{out}");
}

#[test]
fn tests_that_cannot_grade_are_pointed_out() {
    let one = folder("one", &[("a.kb", b"(p a)")]);
    for (tests, code, part) in [
        ("(ask (p a))", 2, "has no query with `:expect`"),
        ("(ask (p a) :expect yes) (oops", 2, "nothing was graded"),
        ("(p a) (ask (p a) :expect yes)", 0, "an empty submission passes"),
    ] {
        let (found, _, errors) = semnet(&["check", &one, "--against", "-"], tests);
        assert!(found == code && errors.contains(part), "{tests}: {errors}");
    }
}

#[test]
fn why_not_offers_a_fact_only_where_there_is_no_answer() {
    let queries = ["--why-not", "-q", "(sings rex 鳥歌)", "-q", "(Bird tweety)"];
    let (_, out, _) = semnet(&[&["run", "-"], &queries[..]].concat(), BIRDS);
    assert!(out.contains("  + (type rex Bird)\n  Checked"), "{out}");
    let (_, report) = report(&queries, BIRDS);
    assert_eq!(report["results"][0]["why_not"]["attempts"][0]["missing"], json!(["(type rex Bird)"]));
    assert_eq!(report["results"][1].get("why_not"), None);
}
