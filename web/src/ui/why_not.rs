//! The two ways to ask why not: beside a verdict, and under a list of answers.

use semnet_scene::{Action, Cue, Outcome};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::Page;
use crate::state::Message;

pub fn button(page: &Page) -> Html {
    html! { <button class="link" onclick={page.act(&Action::why_not(None, 0))}>{"Why not?"}</button> }
}

pub fn expected(outcome: &Outcome, page: &Page) -> Html {
    let value = page.state.document.cue.options.get(Cue::EXPECTED).cloned().unwrap_or_default();
    let on_input = page.send.reform(|event: InputEvent| {
        let typed = event.target_unchecked_into::<HtmlInputElement>().value();
        Message::Act(if typed.is_empty() { Action::select_answer(None) } else { Action::why_not(Some(&typed), 0) })
    });
    html! {
        <label class="expected">
            <span>{"Expected another? Why not?"}</span>
            <input type="search" {value} oninput={on_input} placeholder={outcome.expects.clone()}
                spellcheck="false" autocomplete="off" autocapitalize="off" />
        </label>
    }
}
