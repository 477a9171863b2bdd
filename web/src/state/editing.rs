//! Changes to the text, from the editor or from outside it, and what they changed in the result.

use std::collections::BTreeSet;
use std::rc::Rc;

use semnet::Status;
use semnet_scene::{Action, Cue, Scene};
use semnet_syntax::edit::{Change, Edit, apply, as_token};

use super::State;

#[derive(Debug, PartialEq)]
pub struct OutsideChange {
    pub before: Rc<str>,
    pub edits: Vec<Edit>,
}

/// What the latest edits gained and lost, each as a pair in that order.
#[derive(Debug, Default, PartialEq)]
pub struct Difference {
    /// The status before, if it was another.
    pub was: Option<Status>,
    /// How many answers there were, if there are too many to compare and that has changed.
    pub count_was: Option<usize>,
    pub answers: [Vec<String>; 2],
    pub links: [Vec<String>; 2],
}

fn gained_and_lost(before: BTreeSet<String>, after: BTreeSet<String>) -> [Vec<String>; 2] {
    [after.difference(&before).cloned().collect(), before.difference(&after).cloned().collect()]
}

fn difference(before: &Scene, after: &Scene) -> Option<Difference> {
    let (old, new) = (before.outcome.as_ref()?, after.outcome.as_ref()?);
    if old.query != new.query || old.cut_short.is_some() || new.cut_short.is_some() {
        return None;
    }
    let is_whole = [old, new].iter().all(|outcome| outcome.table.rows.len() == outcome.table.count);
    let rows = |table: &semnet::Table| {
        table.rows.iter().filter(|row| is_whole && !row.is_empty()).map(|row| row.join(" ")).collect()
    };
    let links = |scene: &Scene| scene.inferred.iter().filter(|_| is_whole).cloned().collect();
    Some(Difference {
        was: Some(old.status).filter(|&was| was != new.status),
        count_was: Some(old.table.count).filter(|&was| !is_whole && was != new.table.count),
        answers: gained_and_lost(rows(&old.table), rows(&new.table)),
        links: gained_and_lost(links(before), links(after)),
    })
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

    pub fn difference(&self) -> Option<Difference> {
        difference(&self.before.as_ref()?.scene, self.scene()?).filter(|it| *it != Difference::default())
    }
}
