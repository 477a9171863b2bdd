//! What must hold in a browser in particular: its small stack, its 32-bit words, and its storage.
#![cfg(target_arch = "wasm32")]

use semnet_scene::{Cue, Stage, View};
use semnet_web::LocalShelf;
use semnet_web::drafts::{DRAFT_VERSION, Draft, Drafts};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

#[path = "../../crates/scene/tests/transcript/mod.rs"]
mod transcript;

/// A native test holds the same file, so a link to a step means the same in the page as in the command.
#[wasm_bindgen_test]
fn steps_and_layout_are_the_same_as_natively() {
    assert_eq!(transcript::of_frozen_sample(), transcript::EXPECTED);
}

fn count(text: &str, view: View) -> usize {
    Stage::new(text, None).show(&Cue { view: Some(view), ..Cue::default() }, None).outcome.unwrap().table.count
}

#[wasm_bindgen_test]
fn a_hierarchy_100_000_deep_is_answered_and_explained() {
    let links: String = (0..100_000).map(|n| format!("(subtype t{n} t{})", n + 1)).collect();
    assert_eq!(count(&format!("{links} (type a t0) (ask (type a t100000))"), View::Proof), 1);
}

#[wasm_bindgen_test]
fn a_term_20_000_deep_is_derived_and_drawn() {
    assert_eq!(count("(nat zero) (=> (nat ?n) (nat (s ?n))) (ask (nat ?n) :limit 20000)", View::Network), 20_000);
}

#[wasm_bindgen_test]
fn the_browser_folds_case_and_composes_accents_as_the_command_does() {
    assert_eq!(count("(p Zo\u{eb}) (p ZOE\u{308}) (p |Zo\u{e9}|) (p |Zoe\u{301}|) (ask (p ?x))", View::Network), 2);
}

#[wasm_bindgen_test]
fn a_draft_is_kept_in_the_browsers_storage() {
    let draft =
        Draft { version: DRAFT_VERSION, text: "(鳥 \"😀\")".into(), file: None, saved: 1, pins: Default::default() };
    assert!(Drafts::new(LocalShelf::default()).save(None, draft.clone(), "kept").is_stored);
    assert_eq!(Drafts::new(LocalShelf::default()).open("kept"), Some(draft));
}
