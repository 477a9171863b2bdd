//! Never losing work: what opens first, saving each edit, and following a link pasted into the address bar.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use gloo_utils::window;
use yew::prelude::*;

use super::Page;
use crate::browser::{self, LocalShelf};
use crate::document::Document;
use crate::drafts::{DRAFT_VERSION, Draft, Drafts};
use crate::examples::EXAMPLES;
use crate::state::{Message, Notice, State};

#[derive(Clone)]
pub struct SharedDrafts(pub Rc<RefCell<Drafts<LocalShelf>>>);

impl Default for SharedDrafts {
    fn default() -> Self {
        Self(Rc::new(RefCell::new(Drafts::new(LocalShelf::default()))))
    }
}

impl PartialEq for SharedDrafts {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

fn not_stored() -> Notice {
    let text = "Your changes are not being saved, because this browser’s storage is full or blocked. Delete old drafts, or download the text.";
    Notice { offers_download: true, ..Notice::new(text) }
}

impl SharedDrafts {
    pub fn open(&self, id: String) -> Option<Document> {
        let draft = self.0.borrow_mut().open(&id)?;
        Some(Document::of_draft(id, &draft))
    }

    /// A link, or else this tab's draft, or else the newest draft, or else the first example.
    pub fn first_state(&self) -> State {
        let linked = Document::of_link(&browser::fragment());
        let newest = || self.0.borrow().list().into_iter().next().map(|(id, _)| id);
        let document = (linked.clone().ok().flatten())
            .or_else(|| self.open(browser::remembered_draft()?))
            .or_else(|| self.open(newest()?))
            .unwrap_or_else(|| Document::new(EXAMPLES[0].text));
        let mut state = State::default();
        state.apply(Message::Open(document));
        state.notices.extend(linked.err().map(Notice::new));
        state
    }

    fn save(&self, state: &State, send: &Callback<Message>) {
        let Document { text, file, draft: id, .. } = &state.document;
        let draft = Draft {
            version: DRAFT_VERSION,
            text: text.to_string(),
            file: file.clone(),
            saved: browser::now(),
            pins: state.document.pins(),
        };
        let saved = self.0.borrow_mut().save(id.as_deref(), draft, &browser::fresh_id());
        send.emit(Message::Saved { opened: state.opened, text: text.clone(), id: saved.id });
        if saved.is_forked {
            send.emit(Message::Notify(Notice::new(
                "This draft was changed in another tab, so your changes here go to a new draft. Both are kept.",
            )));
        }
        send.emit(if saved.is_stored { Message::Dismiss(not_stored()) } else { Message::Notify(not_stored()) });
    }
}

/// To save a text longer than this takes long enough to be felt, so it waits for a pause in the typing.
const LONGEST_SAVED_AT_ONCE: usize = 100_000;
const PAUSE_MS: u32 = 700;

#[hook]
pub fn use_keeping(page: &Page, drafts: &SharedDrafts) {
    let unsaved = use_mut_ref(|| None::<State>);
    let flush = {
        let (unsaved, drafts, send) = (unsaved.clone(), drafts.clone(), page.send.clone());
        move || unsaved.take().into_iter().for_each(|state| drafts.save(&state, &send))
    };
    let (latest, save) = (page.state.clone(), flush.clone());
    use_effect_with(
        (page.state.needs_saving, page.state.opened, page.state.document.text.clone(), page.state.document.pins()),
        move |_| {
            if unsaved.borrow().as_ref().is_some_and(|state| state.opened != latest.opened) {
                save();
            }
            unsaved.replace(latest.needs_saving.then(|| (*latest).clone()));
            // The first save never waits: it is what makes a reload open the draft.
            if latest.document.text.len() <= LONGEST_SAVED_AT_ONCE || latest.document.draft.is_none() {
                save();
            }
            let pause = unsaved.borrow().is_some().then(|| Timeout::new(PAUSE_MS, save));
            move || drop(pause)
        },
    );
    use_effect_with(page.state.document.draft.clone(), |draft| {
        if let Some(draft) = draft {
            browser::remember_place(Some(draft), None);
        }
    });

    let (send, drafts) = (page.send.clone(), drafts.clone());
    use_effect_with((), move |()| {
        let on_link =
            EventListener::new(&window(), "hashchange", move |_| match Document::of_link(&browser::fragment()) {
                Ok(document) => document.into_iter().for_each(|document| send.emit(Message::Open(document))),
                Err(why) => send.emit(Message::Notify(Notice::new(why))),
            });
        let options = EventListenerOptions::enable_prevent_default();
        let on_turning_away = ["focusout", "visibilitychange"].map(|event| {
            let save = flush.clone();
            EventListener::new(&gloo_utils::document(), event, move |_| save())
        });
        let on_leaving = EventListener::new_with_options(&window(), "beforeunload", options, move |event| {
            flush();
            if drafts.0.borrow().has_unstored() {
                event.prevent_default();
            }
        });
        move || drop((on_link, on_turning_away, on_leaving))
    });
}
