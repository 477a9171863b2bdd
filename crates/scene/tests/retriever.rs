//! What the page shows of the retriever's work.

use semnet_scene::diagram::Emphasis;
use semnet_scene::{Cue, Scene, Stage, View};

const INHERITANCE: &str = include_str!("../../../static/examples/30-typed-variables.kb");
const ROLES: &str = include_str!("../../../static/examples/31-roles.kb");
const EQUALITY: &str = include_str!("../../../static/examples/32-equality.kb");
const CANONICAL: &str = include_str!("../../../static/examples/33-canonical-names.kb");
const CONTEXTS: &str = include_str!("../../../static/examples/34-contexts.kb");
const TIME: &str = include_str!("../../../static/examples/35-time.kb");
const HAT: &str = include_str!("../../../static/examples/36-hat.kb");

fn cue(query: usize, options: &[(&str, &str)]) -> Cue {
    Cue { query, options: options.iter().map(|&(name, value)| (name.into(), value.into())).collect(), ..Cue::default() }
}

fn show(text: &str, cue: &Cue) -> Scene {
    Stage::new(text, None).show(cue, None)
}

/// Every step of a query, in the view that it opens on.
fn steps(text: &str, query: usize) -> Vec<Scene> {
    let mut stage = Stage::new(text, None);
    let count = stage.show(&cue(query, &[]), None).steps;
    (1..=count).map(|step| stage.show(&Cue { step: Some(step), ..cue(query, &[]) }, None)).collect()
}

fn arcs(scene: &Scene) -> Vec<String> {
    let shown = scene.picture.edges.iter().map(|it| &it.edge).filter(|edge| edge.emphasis != Emphasis::Hidden);
    shown.map(|edge| format!("{} {} {}", edge.from, edge.label, edge.to)).collect()
}

fn has_arc(scene: &Scene, arc: &str) -> bool {
    arcs(scene).iter().any(|it| it == arc)
}

fn lines(scene: &Scene, key: &str) -> Vec<String> {
    let placed = scene.picture.nodes.iter().find(|it| it.key == key).unwrap();
    placed.node.lines.iter().map(|line| line.text.clone()).collect()
}

fn inherited(text: &str, node: &str) -> Vec<String> {
    let panel = show(text, &cue(0, &[("node", node)])).panels.remove(1);
    panel.rows.iter().map(|row| format!("{} {}", row.text, row.detail.clone().unwrap())).collect()
}

#[test]
fn a_node_shows_what_it_inherits_and_from_where() {
    assert!(inherited(INHERITANCE, "george").contains(&"(has-two-legs george) from Biped, line 13".into()));
    assert_eq!(
        inherited(INHERITANCE, "Dog"),
        [
            "(type ?x Mammal) through Dog (A.2)",
            "(type ?x Animal) through Mammal (A.2)",
            "(warm-blooded ?x) from Mammal, line 14"
        ]
    );
    assert!(inherited(CANONICAL, "p1").contains(&"(= p1 (Age john 10)) by canonical name".into()));
}

#[test]
fn instances_fold_to_arcs_and_equal_names_share_a_node() {
    assert!(has_arc(&show(HAT, &cue(1, &[])), "e3 actor bill"));
    assert!(has_arc(&show(HAT, &cue(1, &[("folded", "yes")])), "bill Hit e3 hat"));
    assert!(has_arc(&show(EQUALITY, &cue(0, &[])), "the-thief = the-butler"));
    assert_eq!(lines(&show(EQUALITY, &cue(0, &[("joined", "yes")])), "the-thief"), ["the-thief = the-butler", "tall"]);
}

#[test]
fn each_context_is_drawn_with_what_it_sees() {
    assert!(has_arc(&show(CONTEXTS, &cue(1, &[])), "alice fears queen"));
    let elsewhere = show(CONTEXTS, &cue(1, &[("context", "story")]));
    assert_eq!(arcs(&elsewhere), ["alice fears governess", "alice lives-in oxford"]);
    assert_eq!(arcs(&show(CONTEXTS, &cue(1, &[("context", "")]))), ["alice fears governess"]);
}

#[test]
fn the_lattice_and_the_intervals_say_what_holds_in_each() {
    let lattice = show(CONTEXTS, &cue(0, &[]));
    assert_eq!(lattice.view, View::Hierarchy);
    assert_eq!(lines(&lattice, "dream").last().unwrap(), "∴ (is-real rabbit)");
    let in_time = steps(TIME, 0);
    assert_eq!(lines(&in_time[0], "noon"), ["noon"]);
    assert_eq!(lines(in_time.last().unwrap(), "noon"), ["noon", "∴ (holds rain)"]);
}

#[test]
fn what_is_supposed_is_drawn_only_while_it_is() {
    let scenes = steps(HAT, 0);
    let supposed = scenes.iter().position(|it| it.sentence.to_string() == "Suppose that stranger is john.").unwrap();
    assert!(!has_arc(&scenes[supposed - 1], "stranger suppose = john"));
    assert!(has_arc(&scenes[supposed], "stranger suppose = john"));
    let first_answer = show(HAT, &cue(0, &[("answer", "0")]));
    assert!(!has_arc(&first_answer, "stranger suppose = john"));
}

#[test]
fn every_step_is_told_and_nothing_jumps() {
    for (text, query) in
        [(INHERITANCE, 2), (ROLES, 1), (CANONICAL, 0), (CONTEXTS, 0), (CONTEXTS, 1), (HAT, 0), (HAT, 2)]
    {
        let scenes = steps(text, query);
        let places = |scene: &Scene| scene.picture.nodes.iter().map(|it| (it.key.clone(), it.rect)).collect::<Vec<_>>();
        for scene in &scenes {
            let sentence = scene.sentence.to_string();
            assert!(sentence.ends_with('.') && !sentence.contains(" .") && !sentence.contains('|'), "{sentence}");
            assert_eq!(places(scene), places(&scenes[0]), "{sentence}");
        }
    }
}
