//! What holds of every picture: of each view of each query of each shipped example, at every step.

mod transcript;

use std::fs;

use semnet_scene::diagram::Emphasis;
use semnet_scene::picture::Rect;
use semnet_scene::{Cue, Picture, Stage, View};

fn examples() -> Vec<(String, String)> {
    let paths = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../static/examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn boxes(picture: &Picture) -> Vec<(&str, Rect)> {
    let labels = picture.edges.iter().filter_map(|route| Some((route.key.as_str(), route.label?)));
    picture.nodes.iter().map(|placed| (placed.key.as_str(), placed.rect)).chain(labels).collect()
}

fn faults(picture: &Picture) -> Vec<String> {
    let (boxes, mut faults) = (boxes(picture), Vec::new());
    for (at, (key, rect)) in boxes.iter().enumerate() {
        let [low, high] = rect.corners();
        if low.x < 0.0 || low.y < 0.0 || high.x > picture.width || high.y > picture.height {
            faults.push(format!("{key} is clipped"));
        }
        let overlaps = |other: &Rect| {
            (rect.x - other.x).abs() * 2.0 < rect.width + other.width
                && (rect.y - other.y).abs() * 2.0 < rect.height + other.height
        };
        faults.extend(
            boxes[..at].iter().filter(|(_, other)| overlaps(other)).map(|(other, _)| format!("{key} overlaps {other}")),
        );
    }
    faults
}

#[test]
fn nothing_overlaps_or_is_clipped_and_nothing_moves_between_steps() {
    let mut all = Vec::new();
    for (name, text) in examples() {
        let mut stage = Stage::new(&text, None);
        for query in 0..stage.outline().queries.len() {
            let first = stage.show(&Cue { query, ..Cue::default() }, None);
            for view in first.views {
                let mut show =
                    |step| stage.show(&Cue { query, view: Some(view), step, ..Cue::default() }, None).picture;
                let end = show(None);
                let mut faults = faults(&end);
                // The Definition view shows one test after another, each with a layout of its own.
                for step in [1, first.steps / 2].into_iter().filter(|_| view != View::Definition) {
                    faults.extend(
                        (boxes(&show(Some(step))) != boxes(&end)).then(|| format!("step {step} has another layout")),
                    );
                }
                all.extend(faults.iter().map(|fault| format!("{name}, query {query}, {view:?}: {fault}")));
            }
        }
    }
    assert!(all.is_empty(), "\n{}", all.join("\n"));
}

#[test]
fn every_step_of_every_example_has_a_sentence() {
    for (name, text) in examples() {
        let stage = Stage::new(&text, None);
        for query in &stage.kb().queries {
            let run = stage.kb().run(query, semnet::Budget { keep: 1..u64::MAX, ..semnet::Budget::default() });
            let is_silent =
                |&step: &u64| semnet_scene::narrate(stage.kb(), &run, step).is_none_or(|it| it.to_string().len() < 10);
            assert_eq!((1..=run.steps()).find(is_silent), None, "{name}: {}", query.text);
        }
    }
}

/// To accept a change, run this with `UPDATE=1`.
#[test]
fn the_frozen_sample_has_the_steps_and_layout_on_record() {
    let transcript = transcript::of_frozen_sample();
    if std::env::var_os("UPDATE").is_some() {
        return fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/transcript/expected.txt"), transcript).unwrap();
    }
    assert_eq!(transcript, transcript::EXPECTED);
}

#[test]
fn an_inferred_arc_appears_at_the_step_that_infers_it() {
    let mut stage = Stage::new("(parent ann bob) (=> (parent ?x ?y) (older ?x ?y)) (ask (older ann ?y))", None);
    let mut show = |step| stage.show(&Cue { step: Some(step), view: Some(View::Network), ..Cue::default() }, None);
    let step = (1..20).find(|&step| show(step).sentence.to_string().contains("follows (older ann bob)")).unwrap();
    let mut arc =
        |step| show(step).picture.edges.into_iter().find(|route| route.key == "(older ann bob)").unwrap().edge.emphasis;
    assert_eq!([arc(step - 1), arc(step), arc(99)], [Emphasis::Hidden, Emphasis::Active, Emphasis::Plain]);
}

#[test]
fn a_large_network_is_focused_and_says_so() {
    let text: String = (0..3000).map(|n| format!("(subtype t{} t{})", n + 1, n / 3)).collect();
    let mut stage = Stage::new(&text, None);
    let picture =
        stage.show(&Cue { options: [("find".into(), "t2999".into())].into(), ..Cue::default() }, None).picture;
    assert!(picture.note.as_ref().unwrap().contains("of 3,001 nodes"));
    assert!(picture.nodes.len() < 50 && picture.nodes.iter().any(|placed| placed.key == "t2999"));
}

#[test]
fn any_step_of_a_long_run_can_be_shown() {
    let mut stage = Stage::new("(nat zero) (=> (nat ?n) (nat (s ?n))) (ask (nat ?n) :steps 60000)", None);
    let scene = stage.show(&Cue { step: Some(50_000), ..Cue::default() }, None);
    assert_eq!((scene.step, scene.steps), (50_000, 60_001));
    assert!(
        scene.sentence.to_string().contains("(s (s")
            && scene.picture.nodes.iter().any(|it| it.node.emphasis == Emphasis::Active)
    );
}
