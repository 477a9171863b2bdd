//! Small things that several components draw.

use semnet_scene::{Action, Control, Panel, Phrase, Row};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::Page;
use crate::state::Message;

/// A 16-unit icon from its outline.
pub fn icon(path: &'static str, is_filled: bool) -> Html {
    html! { <svg class={classes!("icon", is_filled.then_some("filled"))} viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
}

/// A short name is kept on one line, where a browser would break it after `?` or `-`.
pub fn code(text: &str) -> Html {
    let word = |word: &str| match word.len() < 24 && word.contains(['?', '-']) {
        true => html! { <span class="name">{word}</span> },
        false => html! { {word} },
    };
    let words =
        text.split(' ').enumerate().flat_map(|(at, it)| (at > 0).then(|| html! { " " }).into_iter().chain([word(it)]));
    html! { <code>{for words}</code> }
}

pub fn phrase(phrase: &Phrase) -> Html {
    let part = |part: &semnet_scene::Part| match (part.is_code, part.is_lit) {
        (true, true) => html! { <mark>{code(&part.text)}</mark> },
        (true, false) => code(&part.text),
        (false, true) => html! { <mark>{&part.text}</mark> },
        (false, false) => html! { {&part.text} },
    };
    phrase.0.iter().map(part).collect()
}

/// A labelled drop-down list, which tells the position chosen.
pub fn choice<'a>(
    label: &str,
    names: impl Iterator<Item = &'a str>,
    chosen: usize,
    on_choice: Callback<usize>,
) -> Html {
    let on_change = on_choice
        .reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize);
    // Once the user has touched an option, its `selected` attribute no longer counts. A new key makes a new option.
    let option = |(at, name): (usize, &str)| html! { <option key={format!("{at} {chosen}")} selected={at == chosen}>{name}</option> };
    html! { <label><span>{label}</span><select onchange={on_change}>{for names.enumerate().map(option)}</select></label> }
}

pub fn control(control: &Control, page: &Page) -> Html {
    match control {
        Control::Choice { label, choices, chosen } => {
            let actions: Vec<Action> = choices.iter().map(|(_, action)| action.clone()).collect();
            let on_choice =
                page.send.reform(move |at: usize| Message::Act(Action::All(Vec::from_iter(actions.get(at).cloned()))));
            choice(label, choices.iter().map(|(name, _)| name.as_str()), *chosen, on_choice)
        }
        Control::Toggle { label, is_on, action } => {
            html! { <button class="toggle" role="switch" aria-checked={is_on.to_string()} onclick={page.act(action)}>{label}</button> }
        }
        Control::Button { label, action } => html! { <button onclick={page.act(action)}>{label}</button> },
        Control::Search { label, option } => {
            let (value, option) =
                (page.state.document.cue.options.get(option).cloned().unwrap_or_default(), option.clone());
            let on_input = page.send.reform(move |event: InputEvent| {
                let text = event.target_unchecked_into::<HtmlInputElement>().value();
                Message::Act(Action::Set(option.clone(), Some(text).filter(|text| !text.is_empty())))
            });
            html! { <label><span>{label}</span><input type="search" {value} oninput={on_input} /></label> }
        }
    }
}

/// A switch for an option that is either set or not. `then` is done as well when it is switched on.
pub fn switch(label: &str, option: &str, then: Option<Action>, page: &Page) -> Html {
    let is_on = page.state.option(option).is_some();
    let action = if is_on {
        Action::clear(option)
    } else {
        Action::All([Action::set(option, "on")].into_iter().chain(then).collect())
    };
    control(&Control::Toggle { label: label.to_owned(), is_on, action }, page)
}

fn row(row: &Row, page: &Page) -> Html {
    let content = html! {
        <>
            if row.is_struck { <s>{phrase(&row.text)}</s> } else { {phrase(&row.text)} }
            if let Some(detail) = &row.detail { <small>{phrase(detail)}</small> }
        </>
    };
    html! {
        <li class={classes!(row.is_active.then_some("active"))}>
            if let Some(action) = &row.action { <button onclick={page.act(action)}>{content}</button> } else { <div>{content}</div> }
        </li>
    }
}

pub fn panel(panel: &Panel, page: &Page) -> Html {
    html! {
        <section class="panel">
            <h2>{phrase(&panel.title)}</h2>
            <ul>{for panel.rows.iter().map(|it| row(it, page))}</ul>
            <div class="controls">{for panel.controls.iter().map(|it| control(it, page))}</div>
        </section>
    }
}
