//! Why not, as the page is told to show it.

use semnet_scene::{Action, Control, Cue, Scene, Stage, View};

const FAMILY: &str = "(parent ann bob) (parent cid dan)
(=> (parent ?x ?y) (ancestor ?x ?y))
(=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
(ask (ancestor ann ?who))";

fn show(stage: &mut Stage, expected: &str, attempt: &str) -> Scene {
    let options = [(Cue::EXPECTED, expected), (Cue::WHY_NOT, attempt)].map(|(key, it)| (key.into(), it.into()));
    stage.show(&Cue { view: Some(View::Proof), options: options.into(), ..Cue::default() }, None)
}

#[test]
fn an_attempt_is_drawn_and_its_fact_can_be_added() {
    let mut stage = Stage::new(FAMILY, None);
    let scene = show(&mut stage, "dan", "0");
    assert_eq!(
        scene.sentence.to_string(),
        "No proof of (ask (ancestor ann dan)) was found. Attempt 1 stops at (parent bob cid)."
    );
    assert!(scene.picture.to_svg().contains("missing: no proof was found"));
    let add = Control::Button { label: "Add".into(), action: Action::append("(parent bob cid)") };
    assert_eq!(scene.panels[0].controls, [add]);

    let last = show(&mut stage, "dan", "99");
    assert!(last.panels.last().unwrap().rows[0].is_active && !last.panels[0].rows[0].is_active);
    assert_eq!(show(&mut stage, "bob", "0").sentence.to_string(), "(ask (ancestor ann bob)) is proved.");
    assert_eq!(show(&mut stage, "bob dan", "0").sentence.to_string(), "Type a value for ?who.");
}
