//! One run written out whole. The native tests and the wasm tests compare it with the same file.

use semnet_scene::{Cue, Stage, View};

pub const EXPECTED: &str = include_str!("expected.txt");

/// Every step's sentence, then where each view puts each node.
pub fn of_frozen_sample() -> String {
    let mut stage = Stage::new(include_str!("../../../../tests/frozen/v1.kb"), None);
    let steps = stage.show(&Cue::default(), None).steps;
    let mut lines = Vec::new();
    for step in 1..=steps {
        lines.push(format!("{step} {}\n", stage.show(&Cue { step: Some(step), ..Cue::default() }, None).sentence));
    }
    for view in [View::Hierarchy, View::Network, View::Processes, View::Proof] {
        let picture = stage.show(&Cue { view: Some(view), ..Cue::default() }, None).picture;
        lines
            .extend(picture.nodes.iter().map(|it| format!("{view:?} {},{} {}\n", it.rect.x, it.rect.y, it.node.title)));
    }
    lines.concat()
}
