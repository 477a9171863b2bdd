//! What holds of every picture: of each view of each query of each shipped example and lesson, at every step.

mod transcript;

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet_scene::diagram::Emphasis;
use semnet_scene::picture::{Point, Rect};
use semnet_scene::{Cue, Picture, Stage, View};

/// The examples and the lessons.
fn examples() -> Vec<(String, String)> {
    let folder = |name| fs::read_dir(format!("{}/../../static/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let paths = ["examples", "lessons"].into_iter().flat_map(folder).map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn boxes(picture: &Picture) -> Vec<(&str, Rect)> {
    let labels = picture.edges.iter().filter_map(|route| Some((route.key.as_str(), route.label?)));
    picture.nodes.iter().map(|placed| (placed.key.as_str(), placed.rect)).chain(labels).collect()
}

fn faults(picture: &Picture) -> Vec<String> {
    let frames: Vec<_> = picture.frames.iter().map(|frame| (frame.title.as_str(), frame.rect)).collect();
    [faults_among(&boxes(picture), picture), faults_among(&frames, picture)].concat()
}

fn faults_among(boxes: &[(&str, Rect)], picture: &Picture) -> Vec<String> {
    let mut faults = Vec::new();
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
        for query in 0..stage.kb().queries.len() {
            let first = stage.show(&Cue { query, ..Cue::default() }, None);
            for view in first.views {
                let mut show =
                    |step| stage.show(&Cue { query, view: Some(view), step, ..Cue::default() }, None).picture;
                let end = show(None);
                let mut faults = faults(&end);
                for step in [1, first.steps / 2] {
                    let picture = show(Some(step));
                    // The Definition view shows one test after another, each with a layout of its own.
                    if view == View::Definition {
                        faults.extend(self::faults(&picture));
                    } else if boxes(&picture) != boxes(&end) {
                        faults.push(format!("step {step} has another layout"));
                    }
                }
                // Those that a phone may lay out otherwise.
                if view == View::Proof || (view != View::Processes && end.width > 700.0) {
                    let options = [(Cue::NARROW.into(), "on".into())].into();
                    let narrow = stage.show(&Cue { query, view: Some(view), options, ..Cue::default() }, None).picture;
                    faults.extend(self::faults(&narrow));
                    faults.extend((view == View::Proof && narrow.width > 640.0).then(|| "too wide for a phone".into()));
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
    assert!(picture.width < 1400.0 && faults(&picture).is_empty());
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

#[test]
fn predicting_and_coarse_steps_work_late_in_a_long_run() {
    let text: String = (0..400).map(|n| format!("(parent n{n} n{})", n + 1)).collect();
    let rules = "(=> (parent ?x ?y) (above ?x ?y)) (=> (and (parent ?x ?y) (above ?y ?z)) (above ?x ?z))";
    let mut stage = Stage::new(&format!("{text} {rules} (ask (above ?x ?y) :steps 150000)"), None);
    let mut show = |step, option: &str| {
        stage.show(&Cue { step: Some(step), options: [(option.into(), "on".into())].into(), ..Cue::default() }, None)
    };
    let (choices, next) = (show(40_000, Cue::PREDICT).panels.remove(0).rows, show(40_001, "").sentence);
    assert!(choices.len() == 3 && choices.iter().any(|row| row.text == next), "{choices:?}");

    // The stops are sought in stretches, and one of those ends here.
    let stops = show(120_000, Cue::COARSE).milestones;
    let after = stops.partition_point(|&stop| stop <= 120_000);
    assert!(stops[after - 1] > 100_000);
    for stop in [stops[after - 1], stops[after]] {
        assert!(show(stop, "").sentence.to_string().starts_with("An answer"));
    }
    let mut found = |step| show(step, "").outcome.unwrap().found;
    assert_eq!(found(stops[after]), found(stops[after - 1]) + 1);
}

#[test]
fn after_an_edit_nodes_move_less_than_in_a_fresh_layout() {
    let cue = Cue { view: Some(View::Network), ..Cue::default() };
    let (mut kept, mut fresh) = (0.0, 0.0);
    for (_, text) in examples().into_iter().filter(|(name, _)| name.starts_with(['0', '4'])) {
        let mut stage = Stage::new(&text, None);
        let before = stage.show(&cue, None).picture;
        let Some(last) = before.nodes.last() else { continue };
        let edited = format!("(likes newcomer {})\n{text}", last.key);
        let movement = |mut stage: Stage| {
            let after = stage.show(&cue, None).picture;
            assert_eq!(faults(&after), Vec::<String>::new());
            let across = |picture: &Picture, key: &str| {
                Some(picture.nodes.iter().find(|it| it.key == key)?.rect.x - picture.width / 2.0)
            };
            before
                .nodes
                .iter()
                .filter_map(|it| Some((across(&before, &it.key)? - across(&after, &it.key)?).abs()))
                .sum::<f32>()
        };
        kept += movement(Stage::succeed(Some(stage), &edited, None));
        fresh += movement(Stage::new(&edited, None));
    }
    assert!(kept < 0.6 * fresh, "{kept} against {fresh}");
}

fn has_crossing(picture: &Picture) -> bool {
    let turn = |a: Point, b: Point, c: Point| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    let parts = |one: &[Point], other: &[Point]| turn(one[0], one[1], other[0]) * turn(one[0], one[1], other[1]) < 0.0;
    let lines = || picture.edges.iter().flat_map(|route| route.points.windows(2));
    lines().any(|one| lines().any(|other| parts(one, other) && parts(other, one)))
}

#[test]
fn networks_that_dagre_alone_tangles_have_no_crossing() {
    let is_chosen = |name: &str| ["penguins", "canaries", "partition"].iter().any(|it| name.contains(it));
    for (name, text) in examples().into_iter().filter(|(name, _)| is_chosen(name)) {
        let mut stage = Stage::new(&text, None);
        for query in 0..stage.kb().queries.len() {
            let picture = stage.show(&Cue { query, view: Some(View::Network), ..Cue::default() }, None).picture;
            assert!(!has_crossing(&picture), "{name}, query {query}");
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn nothing_overlaps_in_a_tangle_of_cycles_and_loops(arcs in proptest::collection::vec((0..8_usize, 0..8_usize), 1..16)) {
        let text: String = arcs.iter().map(|(from, to)| format!("(likes n{from} n{to})")).collect();
        let scene = Stage::new(&text, None).show(&Cue { view: Some(View::Network), ..Cue::default() }, None);
        prop_assert_eq!(faults(&scene.picture), Vec::<String>::new());
    }
}
