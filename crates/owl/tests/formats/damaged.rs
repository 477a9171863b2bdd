//! Damaged files: each is refused, or gives text that reads and that can be exported and imported again.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::*;

/// The sample with some of its words replaced by others of its words, or by nothing.
fn damaged(name: &str, swaps: &[(Index, Option<Index>)]) -> String {
    let text = sample(name);
    let mut words: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for (at, other) in swaps {
        let (at, other) = (at.index(words.len()), other.map_or("", |other| *other.get(&words)));
        words[at] = other;
    }
    words.concat()
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damage_never_gives_unreadable_text(name: Index, swaps in prop::collection::vec(any::<(Index, Option<Index>)>(), 1..4)) {
        let names = [&GARDENS[..], &OTHERS[..], &["every-axiom.kb"; 3]].concat();
        let name = *name.get(&names);
        if let Ok(imported) = try_import(name, damaged(name, &swaps)) {
            if imported.format != semnet_formats::Format::Kb {
                statements(&imported.text);
            }
            for export in [semnet_formats::to_turtle, semnet_formats::to_functional] {
                statements(&import("exported", export(&Sources::single("", &*imported.text)).text));
            }
        }
    }
}
