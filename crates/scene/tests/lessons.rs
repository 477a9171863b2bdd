//! The shipped lessons, each with its solution in `tests/lessons`, and how a text is read as a lesson.

use std::fs;
use std::path::Path;

use semnet_scene::lesson::{Block, Lesson};
use semnet_scene::{Action, Cue, Stage, View};

/// Each lesson's file name, its text, and the statements that solve it.
fn lessons() -> Vec<(String, String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let names = fs::read_dir(root.join("static/lessons")).unwrap().map(|it| it.unwrap().file_name());
    let read = |folder: &str, name: &str| fs::read_to_string(root.join(folder).join(name)).unwrap();
    let names = names.map(|name| name.into_string().unwrap());
    names.map(|name| (name.clone(), read("static/lessons", &name), read("tests/lessons", &name))).collect()
}

fn lesson(text: &str) -> Lesson {
    Stage::new(text, None).outline().lesson.unwrap()
}

#[test]
fn each_task_fails_as_shipped_and_passes_with_its_solution() {
    let mut faults = Vec::new();
    for (name, text, solution) in lessons() {
        for (text, is_solved) in [(text.clone(), false), (text + &solution, true)] {
            let outline = Stage::new(&text, None).outline();
            faults.extend(outline.marks.iter().map(|mark| format!("{name}:{}: {}", mark.line, mark.message)));
            let lesson = outline.lesson.unwrap();
            if lesson.is_done() != is_solved {
                faults.push(format!("{name}: {:?}", lesson.checks.iter().map(|it| &it.fault).collect::<Vec<_>>()));
            }
            faults.extend(lesson.jumps().filter_map(|it| Some(format!("{name}: {}", it.place.as_ref().err()?))));
        }
    }
    assert!(lessons().len() >= 8 && faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn stating_the_answers_does_not_do_a_task_that_asks_for_a_rule() {
    let pairs =
        |relation: &str, pairs: &str| pairs.split(',').map(|it| format!("({relation} {it})")).collect::<String>();
    let trips = "mull ulva,seil oban,seil mull,seil iona,seil ulva,mull mull,iona iona";
    for (number, answers) in [
        ("02", "(type amber Viola) (subtype Viola Fiddle) (blown silver)".to_owned()),
        ("04", "(in-context musical (sings holmes) (lives-in holmes baker-st))".to_owned()),
        ("05", pairs("encloses", "box key,desk box,desk key,desk pen")),
        ("07", pairs("trip", trips)),
        ("10", pairs("subtype", "Cat-Owner Pet-Owner,Busy-Owner Cat-Owner,Busy-Owner Dog-Owner")),
        ("11", pairs("subtype", "Dominant Winning")),
    ] {
        let (name, text, _) = lessons().into_iter().find(|it| it.0.starts_with(number)).unwrap();
        let lesson = lesson(&(text + &answers));
        assert_eq!(lesson.met() + 1, lesson.checks.len(), "{name}: {:?}", lesson.checks);
    }
}

#[test]
fn each_jump_shows_a_picture_of_its_own() {
    for (name, text, _) in lessons() {
        let (mut stage, mut seen) = (Stage::new(&text, None), Vec::new());
        for place in lesson(&text).jumps().filter_map(|jump| jump.place.clone().ok()) {
            let cue = Cue { query: place.query, step: place.step, view: Some(place.view), ..Cue::default() };
            let scene = stage.show(&cue, None);
            assert!(scene.view == place.view && !scene.picture.nodes.is_empty(), "{name}: {cue:?}");
            assert!(!seen.contains(&cue), "{name}: {cue:?}");
            seen.push(cue);
        }
        assert!(seen.len() >= 3, "{name}");
    }
}

#[test]
fn a_text_is_a_lesson_only_if_it_has_a_check_or_a_jump() {
    assert_eq!(Stage::new("\n;; Prose, and :expect in it.\n(p a) (ask (p a))", None).outline().lesson, None);
    assert!(!lesson("\n;; -> Go (ask (p a))\n(p a) (ask (p a))").is_done());
}

#[test]
fn prose_is_read_into_blocks() {
    let text = ";; Title\n;; # Head\n;; One *two*\n;; `a*b*` 2*3 <b>\n;;\n;;     (p\n;;       a)\n; no\n(p a) ;; no\n;; End `\n(ask (p a) :expect yes)";
    let marked = |part: &semnet_scene::Part| match (part.is_code, part.is_lit) {
        (true, _) => format!("[{}]", part.text),
        (_, true) => part.text.to_uppercase(),
        _ => part.text.clone(),
    };
    let shown = |block: &Block| match block {
        Block::Heading(text) => format!("heading {text}"),
        Block::Paragraph(text) => text.0.iter().map(marked).collect(),
        Block::Code(text) => format!("code {text}"),
        Block::Jump(_) => "jump".to_owned(),
    };
    let blocks: Vec<String> = lesson(text).blocks.iter().map(shown).collect();
    assert_eq!(blocks, ["heading Head", "One TWO [a*b*] 2*3 <b>", "code (p\n  a)", "End `"]);
}

#[test]
fn a_jump_finds_its_step_by_its_words_or_says_why_not() {
    let place = |target: &str, facts: &str| {
        let text = format!("\n;; -> See `(p b)` {target}\n{facts} (p b) (ask (p b)) (ask (p ?x) :expect 1)");
        lesson(&text).jumps().next().unwrap().place.clone()
    };
    let target = r#"(ASK  (p ?x)) :view network :step "(P b) is stated" :node b"#;
    let (alone, later) = (place(target, "").unwrap(), place(target, "(p a)").unwrap());
    assert_eq!((alone.query, alone.view, alone.options.last()), (1, View::Network, Some(&Action::set("node", "b"))));
    assert!(alone.step.is_some() && later.step > alone.step);
    for (target, fault) in [
        ("", "needs a query"),
        ("(ask (p", "needs a query"),
        ("(ask (q b))", "has no query"),
        ("(ask (p b)) :step \"never\"", "no step says"),
        ("(ask (p b)) :view definition", "no view"),
        ("(ask (p b)) :view", "written :name value"),
    ] {
        assert!(place(target, "").unwrap_err().contains(fault), "{target}");
    }
}

#[test]
fn a_check_that_is_endless_or_unreadable_is_unmet_and_the_others_still_run() {
    let text = "(nat z) (=> (nat ?n) (nat (s ?n)))\n(ask (nat ?n) :expect yes)\n(ask (nat z) :expect maybe)\n; Zero.\n(ask (nat z) :expect yes)";
    let checks = lesson(text).checks;
    let told: Vec<_> = checks.iter().map(|it| (it.label.to_string(), it.fault.as_deref().map(|it| &it[..9]))).collect();
    let expected =
        [("(ask (nat ?n)) gives yes", Some("cut short")), ("The check on line 3", Some("it cannot")), ("Zero.", None)];
    assert_eq!(told, expected.map(|(label, fault)| (label.to_owned(), fault)));
}
