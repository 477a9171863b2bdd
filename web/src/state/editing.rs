//! Changes to the text, from the editor or from outside it.

use std::rc::Rc;

use semnet_scene::{Action, Cue};
use semnet_syntax::edit::{Change, Edit, apply, as_token};

use super::State;

#[derive(Debug, PartialEq)]
pub struct OutsideChange {
    pub before: Rc<str>,
    pub edits: Vec<Edit>,
}

impl State {
    /// A stretch of typing counts as one edit.
    pub(super) fn edit(&mut self, text: Rc<str>, is_typed: bool) {
        if text == self.document.text {
            return;
        }
        if !(is_typed && self.is_typing) {
            self.before = self.shown.clone();
        }
        (self.document.text, self.needs_saving, self.is_typing) = (text, true, is_typed);
        self.restart();
    }

    pub(super) fn change(&mut self, change: &Change) {
        let before = self.document.text.clone();
        // A place means something only in the text that the scene was made from.
        let has_place = matches!(change, Change::Replace(..) | Change::Remove(_) | Change::Switch(_));
        if has_place && self.shown.as_ref().is_none_or(|shown| shown.job.script.text != before) {
            return;
        }
        let edits = change.edits(&before);
        if let Change::Rename { from, to } = change {
            self.rename_pins(from, &as_token(to));
        }
        self.edit(apply(&before, &edits).into(), false);
        self.outside_change = Some(Rc::new(OutsideChange { before, edits }));
    }

    fn rename_pins(&mut self, from: &str, to: &str) {
        for view in semnet_scene::View::ALL {
            let option = |node| format!("{}{}.{node}", Cue::PIN, view.name());
            if let Some(place) = self.document.cue.options.remove(&option(from)) {
                self.act(Action::set(&option(to), place));
            }
        }
    }
}
