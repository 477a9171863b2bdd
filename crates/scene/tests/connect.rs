//! What the page shows of a search, and what its clicks ask.

use semnet_scene::diagram::{Emphasis, Stroke};
use semnet_scene::{Action, Control, Cue, Scene, Stage, View};

const HOUSE: &str = "(partition Opening Door Window) (faces Opening yard) (has Door knob) (near yard shed)";

/// A page without a browser: it does what each action says.
struct Page {
    text: String,
    ask: Option<String>,
    cue: Cue,
}

impl Page {
    fn new(text: &str, ask: &str) -> Self {
        Self { text: text.to_owned(), ask: Some(ask.to_owned()).filter(|ask| !ask.is_empty()), cue: Cue::default() }
    }

    fn scene(&self) -> Scene {
        Stage::new(&self.text, self.ask.as_deref()).show(&self.cue, None)
    }

    fn at(&mut self, step: u64) -> Scene {
        self.cue.step = Some(step);
        self.scene()
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Set(option, Some(value)) => _ = self.cue.options.insert(option, value),
            Action::Set(option, None) => _ = self.cue.options.remove(&option),
            Action::Ask(query) => self.ask = Some(query),
            Action::All(actions) => actions.into_iter().for_each(|action| self.act(action)),
            other => panic!("unexpected {other:?}"),
        }
    }

    fn pick(&mut self, key: &str) {
        let nodes = self.scene().picture.nodes;
        self.act(nodes.into_iter().find(|placed| placed.key == key).unwrap().node.action.unwrap());
    }

    /// Presses a button or a switch, and gives the query that is then asked.
    fn press(&mut self, wanted: &str) -> &str {
        let scene = self.scene();
        let controls = scene.controls.into_iter().chain(scene.outcome.into_iter().flat_map(|outcome| outcome.controls));
        let mut actions = controls.filter_map(|control| match control {
            Control::Button { label, action } | Control::Toggle { label, action, .. } if label == wanted => {
                Some(action)
            }
            _ => None,
        });
        self.act(actions.next().unwrap_or_else(|| panic!("no control {wanted}")));
        self.ask.as_deref().unwrap()
    }
}

fn panel(scene: &Scene, title: &str) -> Vec<String> {
    let panel = scene.panels.iter().find(|panel| panel.title.to_string() == title).unwrap();
    panel.rows.iter().map(|row| row.text.to_string()).collect()
}

#[test]
fn each_step_is_a_sentence_and_each_round_a_milestone() {
    let mut page = Page::new(HOUSE, "(connect Window yard)");
    let Scene { steps, milestones, .. } = page.scene();
    assert_eq!(
        (1..=steps).map(|step| page.at(step).sentence.to_string()).collect::<Vec<_>>(),
        [
            "Search from Window for yard.",
            "The first round starts at Window.",
            "Follow Window subclass-of Opening. Inheritance is free, so the cost stays 0.",
            "The next round has the paths with cost 0 and 1 arc. They end in Opening.",
            "Prune Opening has-subclass Door: Window and Door are disjoint, so nothing is both (check g, disjoint).",
            "Follow Opening faces yard. That brings the cost to 1.",
            "The next round has the paths with cost 1 and 2 arcs. They end in yard.",
            "That reaches yard, with cost 1 and 2 arcs. No path that is still waiting is as short.",
            "The shortest path says: a Window is an Opening, which faces yard.",
        ]
    );
    assert_eq!(milestones, [1, 2, 4, 7, 8]);
}

#[test]
fn a_pruned_arc_is_struck_from_its_step_on_and_nothing_moves() {
    let mut page = Page::new(HOUSE, "(connect Window yard)");
    let struck = |scene: &Scene| {
        let edges = scene.picture.edges.iter().filter(|route| route.edge.stroke == Stroke::Blocked);
        edges.map(|route| route.edge.title.clone()).collect::<Vec<_>>()
    };
    let places = |scene: &Scene| scene.picture.nodes.iter().map(|it| (it.rect.x, it.rect.y)).collect::<Vec<_>>();
    let (before, after) = (page.at(4), page.at(6));
    assert_eq!(struck(&before), [""; 0]);
    assert_eq!(
        struck(&after),
        ["Door subclass-of Opening, pruned: Window and Door are disjoint, so nothing is both (check g, disjoint)"]
    );
    assert_eq!(panel(&after, "Pruned"), ["Opening has-subclass Door"]);
    assert_eq!(panel(&after, "Frontier"), ["Window subclass-of Opening", "Window subclass-of Opening faces yard"]);
    assert_eq!(places(&before), places(&after));
}

#[test]
fn two_picked_nodes_connect_and_a_third_is_passed_or_avoided() {
    let mut page = Page::new(HOUSE, "");
    page.cue.view = Some(View::Network);
    page.pick("knob");
    page.pick("shed");
    assert_eq!(page.press("Connect knob and shed"), "(connect knob shed)");
    page.pick("Door");
    assert_eq!(page.press("Via Door"), "(connect knob shed :via Door)");
    for (node, button, query) in [
        ("Window", "Avoid Window", "(connect knob shed :via Door :avoid Window)"),
        ("yard", "Avoid yard", "(connect knob shed :via Door :avoid (Window yard))"),
        ("Door", "Not via Door", "(connect knob shed :avoid (Window yard))"),
    ] {
        page.pick(node);
        assert_eq!(page.press(button), query);
    }
}

#[test]
fn a_check_that_pruned_can_be_switched_off_and_on() {
    let mut page = Page::new(HOUSE, "(connect Window knob)");
    assert!(page.scene().sentence.to_string().starts_with("No path passes the checks. The fallback fails because"));
    assert_eq!(page.press("Check disjoint"), "(connect Window knob :without disjoint)");
    assert_eq!(page.scene().outcome.unwrap().table.count, 1);
    assert_eq!(page.press("Check disjoint"), "(connect Window knob)");
    assert_eq!(page.press("Inferred arcs"), "(connect Window knob :inferred true)");
}

#[test]
fn a_large_ontology_is_drawn_around_the_path() {
    let tree: String = (1..3000).map(|n| format!("(subtype c{n} c{})", n / 3)).collect();
    let mut page = Page::new(&tree, "(connect c2999 c1000)");
    let picture = page.scene().picture;
    let lit = picture.nodes.iter().filter(|placed| placed.node.emphasis == Emphasis::Active).count();
    assert_eq!((lit, picture.nodes.len()), (4, 16));
    assert!(picture.note.unwrap().starts_with("Showing 16 of 3,000 nodes"));
    page.act(Action::set("find", "C2000"));
    assert!(page.scene().picture.nodes.iter().any(|placed| placed.key == "c2000"));
}

#[test]
fn every_step_of_every_kind_of_search_is_told_and_drawn() {
    let text = format!("{HOUSE} (age knob 3) (age shed 3) (=> (near ?x ?y) (by ?y ?x)) (relinstance i r knob knob)");
    for ask in ["Window knob :via yard", "Window nowhere", "shed knob :inferred true", "Door Window :without all"] {
        let mut page = Page::new(&text, &format!("(connect {ask})"));
        for step in 1..=page.scene().steps {
            let scene = page.at(step);
            assert!(scene.sentence.to_string().ends_with('.') && scene.picture.nodes.len() > 5, "{ask}, step {step}");
        }
    }
}
