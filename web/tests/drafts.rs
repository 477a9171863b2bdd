use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use semnet_web::drafts::{DRAFT_VERSION, Draft, Drafts, Shelf};

#[derive(Clone, Default)]
struct Memory {
    items: Rc<RefCell<BTreeMap<String, String>>>,
    is_full: Rc<Cell<bool>>,
}

impl Shelf for Memory {
    fn keys(&self) -> Vec<String> {
        self.items.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> bool {
        if !self.is_full.get() {
            self.items.borrow_mut().insert(key.into(), value.into());
        }
        !self.is_full.get()
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }
}

fn draft(text: &str, saved: u64) -> Draft {
    Draft { version: DRAFT_VERSION, text: text.into(), file: None, saved, pins: BTreeMap::new() }
}

fn texts(drafts: &Drafts<Memory>) -> Vec<String> {
    drafts.list().into_iter().map(|(_, draft)| draft.text).collect()
}

#[test]
fn a_draft_of_format_1_opens_whole() {
    let shelf = Memory::default();
    shelf.set("semnet.draft.old", include_str!("../../tests/frozen/v1.draft.json"));
    let opened = Drafts::new(shelf).open("old").unwrap();
    assert_eq!(opened.text, "; Birds\n(subtype Canary 鳥)\n(type tweety Canary)\n(ask (type tweety ?t))\n");
    assert_eq!(opened.file.as_deref(), Some("birds.kb"));
}

#[test]
fn a_tab_saves_over_its_own_work_but_not_over_anothers() {
    let shelf = Memory::default();
    let (mut one, mut other) = (Drafts::new(shelf.clone()), Drafts::new(shelf));
    one.save(None, draft("first", 1), "a");
    assert!(!one.save(Some("a"), draft("second", 2), "b").is_forked);
    other.open("a");
    other.save(Some("a"), draft("other's", 3), "c");
    let saved = one.save(Some("a"), draft("one's", 4), "d");
    assert_eq!((saved.id.as_str(), saved.is_forked), ("d", true));
    assert_eq!(texts(&other), ["one's", "other's"]);
}

#[test]
fn a_draft_that_cannot_be_stored_stays_in_the_tab_until_it_can() {
    let shelf = Memory::default();
    let mut drafts = Drafts::new(shelf.clone());
    drafts.save(None, draft("small", 1), "a");
    shelf.is_full.set(true);
    assert!(!drafts.save(Some("a"), draft("large", 2), "b").is_stored);
    assert_eq!((drafts.open("a").unwrap().text.as_str(), drafts.has_unstored()), ("large", true));
    shelf.is_full.set(false);
    assert_eq!(drafts.save(Some("a"), draft("larger", 3), "c").id, "a");
    assert_eq!((texts(&Drafts::new(shelf)), drafts.has_unstored()), (vec!["larger".to_owned()], false));
}

#[test]
fn what_is_not_a_draft_of_this_format_is_left_alone() {
    let shelf = Memory::default();
    shelf.set("semnet.draft.next", r#"{"version":2,"text":"","file":null,"saved":0}"#);
    shelf.set("semnet.draft.broken", "{");
    assert_eq!((Drafts::new(shelf.clone()).list().len(), shelf.keys().len()), (0, 2));
}
