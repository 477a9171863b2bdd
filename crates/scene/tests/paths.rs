//! What the page shows of paths, on the examples that it ships.

use semnet_scene::diagram::{Emphasis, Shape, Stroke};
use semnet_scene::{Action, Cue, Scene, Stage, View};

const PENGUINS: &str = include_str!("../../../static/examples/00-penguins.kb");
const SUPPORTS: &str = include_str!("../../../static/examples/43-supports.kb");
const WITHOUT_EXCEPTIONS: [&str; 5] = [
    include_str!("../../../static/examples/40-canaries.kb"),
    include_str!("../../../static/examples/41-possess.kb"),
    include_str!("../../../static/examples/42-siblings.kb"),
    include_str!("../../../static/examples/44-dr-smith.kb"),
    SUPPORTS,
];

fn show(text: &str, options: &[(&str, &str)]) -> Scene {
    let options = options.iter().map(|&(option, value)| (option.to_owned(), value.to_owned())).collect();
    Stage::new(text, None).show(&Cue { options, ..Cue::default() }, None)
}

fn steps(text: &str, query: usize) -> Vec<Scene> {
    let mut stage = Stage::new(text, None);
    let last = stage.show(&Cue { query, ..Cue::default() }, None).steps;
    (1..=last).map(|step| stage.show(&Cue { query, step: Some(step), ..Cue::default() }, None)).collect()
}

fn saying<'s>(scenes: &'s [Scene], words: &str) -> &'s Scene {
    scenes
        .iter()
        .find(|scene| scene.sentence.to_string().contains(words))
        .unwrap_or_else(|| panic!("no step says {words}"))
}

fn rows(scene: &Scene) -> Vec<String> {
    let rows = scene.panels.last().unwrap().rows.iter();
    rows.map(|row| format!("{} [{}]", row.text, row.detail.clone().unwrap_or_default())).collect()
}

#[test]
fn every_step_is_told_and_nothing_moves() {
    for text in WITHOUT_EXCEPTIONS.into_iter().chain([PENGUINS]) {
        let scenes = steps(text, 0);
        let places = |scene: &Scene| scene.picture.nodes.iter().map(|it| (it.key.clone(), it.rect)).collect::<Vec<_>>();
        for scene in &scenes {
            assert_eq!((scene.view, places(scene)), (View::Network, places(&scenes[0])));
            assert!(scene.sentence.to_string().ends_with('.'), "{}", scene.sentence);
        }
    }
}

#[test]
fn the_frontier_shows_lengths_and_lights_its_part_of_the_path() {
    let scenes = steps(PENGUINS, 0);
    let scene = saying(&scenes, "Crossing (negation cannot-fly can-fly)");
    let length = |key: &str| scene.picture.nodes.iter().find(|it| it.key == key).unwrap().node.badge.clone().unwrap().0;
    assert_eq!(["penguin", "cannot-fly", "can-fly", "flying-penguin"].map(length), ["0", "1", "2", ""]);
    let parts: Vec<_> = scene.panels[0].rows[0].text.0.iter().map(|part| (part.text.as_str(), part.is_lit)).collect();
    assert_eq!(parts, [("prop ← (isa*/prop) \\ (isa*/prop/", false), ("negation", true), (")", false)]);
}

#[test]
fn an_exception_blocks_an_arc_and_shows_both_paths() {
    const ARC: &str = "(prop penguin can-fly)";
    let scenes = steps(PENGUINS, 0);
    let scene = saying(&scenes, "can-fly is 2 arcs from penguin, but so is its exception");
    let arc = |scene: &Scene| scene.picture.edges.iter().find(|it| it.key == ARC).unwrap().edge.clone();
    assert_eq!(arc(&scenes[scene.step as usize - 2]).emphasis, Emphasis::Hidden);
    assert_eq!((arc(scene).stroke, arc(scene).action), (Stroke::Blocked, Some(Action::set("arc", ARC))));
    assert_eq!(
        rows(scene),
        [
            "penguin –isa→ bird –prop→ can-fly [path: 2 arcs]",
            "penguin –prop→ cannot-fly –negation→ can-fly [exception: 2 arcs]"
        ]
    );
    let opened = show(PENGUINS, &[("arc", ARC)]).picture;
    let titles: Vec<_> = opened.frames.iter().map(|frame| frame.title.as_str()).collect();
    assert_eq!((titles, opened.nodes.len()), (vec!["path: 2 arcs", "exception: 2 arcs"], 6));
}

#[test]
fn a_virtual_arc_opens_to_its_walk_without_side_paths() {
    let scene = show(WITHOUT_EXCEPTIONS[3], &[("arc", "(agent saving john-smith)")]);
    assert_eq!(rows(&scene), ["saving –agent→ dr-smith ←equiv– same –equiv→ john-smith [its path]"]);
}

#[test]
fn node_rules_give_as_many_answers_in_more_steps() {
    for text in WITHOUT_EXCEPTIONS {
        let scene = show(text, &[("compare", "yes")]);
        let numbers =
            |row: &String| -> Vec<u64> { row.replace(',', "").split([' ', '[']).flat_map(str::parse).collect() };
        let [paths, nodes] = [0, 1].map(|at| numbers(&rows(&scene)[at]));
        assert_eq!(paths[0], scene.steps - 1);
        assert!(paths[0] < nodes[0] && paths[2] == nodes[2], "{:?}", rows(&scene));
    }
    assert!(rows(&show(PENGUINS, &[("compare", "yes")]))[0].contains("know no lengths"));
}

#[test]
fn a_rule_is_drawn_as_rule_nodes_and_pattern_nodes() {
    let picture = show(SUPPORTS, &[("rule", "1"), ("quantifiers", "yes")]).picture;
    let count = |shape| picture.nodes.iter().filter(|it| it.node.shape == shape).count();
    assert_eq!([Shape::Rule, Shape::Statement, Shape::Variable].map(count), [2, 4, 4]);
    let labelled = |label| picture.edges.iter().filter(|it| it.edge.label == label).count();
    assert_eq!(["ant", "cq", "verb", "∀"].map(labelled), [3, 2, 3, 4]);
}
