//! The editor, and the list of its messages.

use semnet::Severity;
use semnet_scene::{Action, Mark};
use yew::prelude::*;

use super::Page;
use crate::editor::Editor;

/// Something to do to the editor, given its text.
type Change = dyn FnOnce(&Editor, &str);

const MOST_LISTED: usize = 50;

pub(super) fn severity(mark: &Mark) -> &'static str {
    match mark.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

#[component]
pub fn Source(page: &Page) -> Html {
    let (host, editor) = (use_node_ref(), use_mut_ref(|| None::<Editor>));
    let (state, text) = (&page.state, &page.state.document.text);
    {
        let (host, editor, send, text) = (host.clone(), editor.clone(), page.send.clone(), text.clone());
        use_effect_with(state.opened, move |_| {
            if let Some(host) = host.cast() {
                editor.borrow_mut().get_or_insert_with(|| Editor::new(&host, &send)).open(&text);
            }
        });
    }
    let with_editor = |change: Box<Change>| {
        let (editor, text) = (editor.clone(), text.clone());
        move || {
            if let Some(editor) = &*editor.borrow() {
                change(editor, &text);
            }
        }
    };

    let change = state.outside_change.clone();
    let made = change.clone();
    let update =
        with_editor(Box::new(move |editor, _| made.iter().for_each(|it| editor.change(&it.before, &it.edits))));
    use_effect_with(change.as_ref().map(std::rc::Rc::as_ptr), move |_| update());

    // Spans mean something only in the text that they came from. Until new ones come, the editor moves the old.
    let outline = state.outline.clone().filter(|outline| outline.0.text == *text);
    let fresh = outline.clone();
    let update = with_editor(Box::new(move |editor, text| {
        fresh.iter().for_each(|outline| editor.set_outline(text, &outline.1))
    }));
    use_effect_with((state.opened, outline), move |_| update());

    let shown = state.shown.as_ref().filter(|shown| shown.job.script.text == *text).map(|shown| &shown.scene);
    let query = state.scene().and_then(|scene| scene.query);
    let marks =
        (state.opened, query, shown.map(|scene| (scene.in_use.clone(), scene.related.clone())).unwrap_or_default());
    let (in_use, related) = marks.2.clone();
    let update = with_editor(Box::new(move |editor, text| editor.set_marks(text, query, &in_use, &related)));
    use_effect_with(marks, move |_| update());

    let revealed = state.revealed;
    let update =
        with_editor(Box::new(move |editor, text| revealed.iter().for_each(|&(span, _)| editor.reveal(text, span))));
    use_effect_with(revealed, move |_| update());

    let marks = state.outline.as_ref().map_or(&[][..], |outline| &outline.1.marks);
    let message = |mark: &Mark| {
        html! {
            <li class={severity(mark)}>
                <button onclick={page.act(&Action::Reveal(mark.span))}>
                    <b>{format!("Line {}, {}: ", mark.line, severity(mark))}</b>{&mark.message}
                </button>
            </li>
        }
    };
    html! {
        <section class="source" aria-label="Knowledge base">
            <div class="editor" ref={host} />
            <ul class="messages" aria-label="Messages">
                {for marks.iter().take(MOST_LISTED).map(message)}
                if marks.len() > MOST_LISTED {
                    <li class="note">{format!("{} more are marked in the text.", marks.len() - MOST_LISTED)}</li>
                }
            </ul>
        </section>
    }
}
