//! The bar at the top: drafts, examples, files and sharing.

use semnet::link::{Content, Link};
use semnet_scene::{Action, Control};
use yew::prelude::*;

use super::Page;
use super::keeping::SharedDrafts;
use super::lesson::LessonMenu;
use super::menu::Menu;
use super::share::Share;
use crate::browser;
use crate::document::{self, Document};
use crate::drafts::Draft;
use crate::examples::{EXAMPLES, Example};
use crate::files::FileButtons;
use crate::state::{LAYOUT, Message};

const NEW_TEXT: &str =
    "; Untitled\n; Write facts, rules and questions. For example:\n\n(likes ann bob)\n\n(ask (likes ?who bob))\n";

pub(super) fn opening(example: &'static Example, page: &Page) -> Callback<MouseEvent> {
    page.on(move || {
        browser::remember_place(None, Some(&Link::to(Content::Example(example.name().to_owned())).fragment()));
        Message::Open(Document::new(example.text))
    })
}

pub(super) fn example(example: &'static Example, page: &Page) -> Html {
    let (title, subtitle) = document::heading(example.text).unwrap_or((example.name(), ""));
    html! { <button onclick={opening(example, page)}>{title}<small>{subtitle}</small></button> }
}

fn examples(page: &Page) -> Html {
    let section = |members: &'static [Example]| {
        html! { <section><h2>{members[0].section()}</h2>{for members.iter().map(|it| example(it, page))}</section> }
    };
    html! { <div>{for EXAMPLES.chunk_by(|a, b| a.section() == b.section()).map(section)}</div> }
}

fn draft((id, draft): (String, Draft), page: &Page, drafts: &SharedDrafts) -> Html {
    let (title, is_open) =
        (document::title(&draft.text, draft.file.as_deref()), page.state.document.draft.as_ref() == Some(&id));
    let open = {
        let (send, drafts, id) = (page.send.clone(), drafts.clone(), id.clone());
        move |_| drafts.open(id.clone()).into_iter().for_each(|document| send.emit(Message::Open(document)))
    };
    let (drafts, question) = (drafts.clone(), format!("Delete the draft “{title}”? This cannot be undone."));
    let delete = move |_| {
        if gloo_utils::window().confirm_with_message(&question) == Ok(true) {
            drafts.0.borrow_mut().delete(&id);
        }
    };
    html! {
        <div class="draft">
            <button onclick={open} aria-current={is_open.then_some("true")}>{&title}<small>{browser::local_time(draft.saved)}</small></button>
            <button onclick={delete} aria-label={format!("Delete {title}")}>{"Delete"}</button>
        </div>
    }
}

fn drafts(page: &Page, drafts: &SharedDrafts) -> Html {
    let all = drafts.0.borrow().list();
    html! {
        <>
            <button onclick={page.on(|| Message::Open(Document::new(NEW_TEXT)))}>{"New knowledge base"}</button>
            <h2>{"Drafts in this browser"}</h2>
            if all.is_empty() {
                <p>{"None yet. Whatever you change is saved here."}</p>
            }
            {for all.into_iter().map(|it| draft(it, page, drafts))}
        </>
    }
}

#[component]
pub fn Header(page: &Page) -> Html {
    let shared = use_context::<SharedDrafts>().unwrap_or_default();
    let layout = page.state.option(LAYOUT);
    if layout == Some("embed") {
        let whole = format!("{}#{}", browser::address(), page.state.link().fragment());
        return html! {
            <header><h1><img src={browser::icon()} alt="" />{page.state.title()}</h1><a href={whole} target="_blank" rel="noopener">{"Open in Semnet"}</a></header>
        };
    }
    let action = if layout.is_some() { Action::clear(LAYOUT) } else { Action::set(LAYOUT, "projector") };
    let projector = Control::Toggle { label: "Projector".to_owned(), is_on: layout.is_some(), action };
    let (for_drafts, for_examples) = (page.clone(), page.clone());
    html! {
        <header>
            <h1><img src={browser::icon()} alt="" />{"Semnet"}</h1>
            <Menu class="drafts" label={page.state.title()} list={move |()| drafts(&for_drafts, &shared)} />
            <Menu class="examples" label="Examples" list={move |()| examples(&for_examples)} />
            <LessonMenu ..page.clone() />
            <FileButtons ..page.clone() />
            {super::parts::control(&projector, page)}
            <Share ..page.clone() />
        </header>
    }
}
