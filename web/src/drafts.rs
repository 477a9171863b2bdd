//! Drafts, kept in the browser. Each is stored under a key of its own, and nothing ever writes over another's work.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub const DRAFT_VERSION: u32 = 1;
const PREFIX: &str = "semnet.draft.";

/// Where drafts are kept: the browser's storage, or a map in a test.
pub trait Shelf {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    /// Says whether it worked: storage may be full or blocked.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub version: u32,
    pub text: String,
    /// The name of the file that it came from.
    pub file: Option<String>,
    /// When it was saved, in milliseconds since 1970.
    pub saved: u64,
    /// Where nodes were dragged to, as the options of a link have it.
    #[serde(default)]
    pub pins: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Saved {
    pub id: String,
    /// Whether another tab had changed the draft, so that this one's text became a new draft.
    pub is_forked: bool,
    /// Whether it reached the shelf. If not, it lasts only as long as this tab.
    pub is_stored: bool,
}

pub struct Drafts<S> {
    shelf: S,
    /// What this tab last read or wrote under each id.
    seen: BTreeMap<String, Draft>,
    /// The drafts that the shelf would not take.
    unstored: BTreeMap<String, Draft>,
}

impl<S: Shelf> Drafts<S> {
    pub fn new(shelf: S) -> Self {
        Self { shelf, seen: BTreeMap::new(), unstored: BTreeMap::new() }
    }

    /// A draft of a later format is left alone, for the release that wrote it.
    fn stored(&self, id: &str) -> Option<Draft> {
        serde_json::from_str(&self.shelf.get(&format!("{PREFIX}{id}"))?)
            .ok()
            .filter(|draft: &Draft| draft.version == DRAFT_VERSION)
    }

    /// Newest first.
    pub fn list(&self) -> Vec<(String, Draft)> {
        let ids = self.shelf.keys().into_iter().filter_map(|key| Some(key.strip_prefix(PREFIX)?.to_owned()));
        let stored = ids.filter_map(|id| Some((id.clone(), self.stored(&id)?)));
        let mut all = Vec::from_iter(stored.chain(self.unstored.clone()).collect::<BTreeMap<_, _>>());
        all.sort_by_key(|(_, draft)| std::cmp::Reverse(draft.saved));
        all
    }

    pub fn open(&mut self, id: &str) -> Option<Draft> {
        self.unstored.get(id).cloned().or_else(|| {
            let draft = self.stored(id)?;
            self.seen.insert(id.to_owned(), draft.clone());
            Some(draft)
        })
    }

    /// Saves over the draft `id` if it is as this tab left it, and otherwise as a new draft called `fresh_id`.
    pub fn save(&mut self, id: Option<&str>, draft: Draft, fresh_id: &str) -> Saved {
        let is_forked = id.is_some_and(|id| self.stored(id).is_some_and(|stored| self.seen.get(id) != Some(&stored)));
        let id = id.filter(|_| !is_forked).unwrap_or(fresh_id).to_owned();
        let is_stored = serde_json::to_string(&draft).is_ok_and(|json| self.shelf.set(&format!("{PREFIX}{id}"), &json));
        self.unstored.remove(&id);
        if is_stored { &mut self.seen } else { &mut self.unstored }.insert(id.clone(), draft);
        Saved { id, is_forked, is_stored }
    }

    pub fn delete(&mut self, id: &str) {
        self.shelf.remove(&format!("{PREFIX}{id}"));
        self.unstored.remove(id);
    }

    /// Whether closing the tab would lose work.
    pub fn has_unstored(&self) -> bool {
        !self.unstored.is_empty()
    }
}
