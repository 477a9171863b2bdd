//! The Lessons menu, and the lesson beside the text: its prose, its jumps and its checks.

use std::cell::Cell;

use semnet_scene::lesson::{Block, Check, Jump, Lesson};
use semnet_scene::{Action, Part, Phrase};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::header::{example, opening};
use super::menu::Menu;
use super::{Page, parts};
use crate::document;
use crate::examples::LESSONS;
use crate::state::Message;

#[component]
pub fn LessonMenu(page: &Page) -> Html {
    let page = page.clone();
    let list = move |()| html! { <ol>{for LESSONS.iter().map(|it| html! { <li>{example(it, &page)}</li> })}</ol> };
    html! { <Menu class="lessons" label="Lessons" {list} /> }
}

fn prose(phrase: &Phrase) -> Html {
    let part = |part: &Part| match (part.is_code, part.is_lit) {
        (true, _) => parts::code(&part.text),
        (false, true) => html! { <b>{&part.text}</b> },
        (false, false) => html! { {&part.text} },
    };
    phrase.0.iter().map(part).collect()
}

fn element(selector: &str) -> Option<HtmlElement> {
    gloo_utils::document().query_selector(selector).ok()??.dyn_into().ok()
}

/// On a phone the parts of the page are one below another. Elsewhere the page does not scroll, and this does nothing.
fn scroll_to(selector: &str) {
    if let Some(part) = element(selector) {
        let top = part.get_bounding_client_rect().top();
        gloo_utils::window().scroll_by_with_x_and_y(0.0, top);
    }
}

thread_local! {
    /// How far the page was scrolled when a jump or a check last led away from the lesson.
    static BOOKMARK: Cell<f64> = const { Cell::new(0.0) };
}

fn leave_for(selector: &str) {
    BOOKMARK.set(gloo_utils::window().scroll_y().unwrap_or_default());
    scroll_to(selector);
}

fn go_back() {
    gloo_utils::window().scroll_to_with_x_and_y(0.0, BOOKMARK.get());
}

fn jump(Jump { label, place }: &Jump, page: &Page) -> Html {
    let (document, scene) = (&page.state.document, page.state.scene());
    let is_current = place.as_ref().is_ok_and(|place| {
        let shown = scene.map(|scene| (scene.query, document.cue.step, scene.view));
        document.cue.view.is_some() && shown == Some((Some(place.query), place.step, place.view))
    });
    let go = place.clone().ok().map(|place| {
        page.on(move || {
            leave_for(".stage");
            Message::Jump(place.clone())
        })
    });
    html! {
        <button class="jump" disabled={go.is_none()} onclick={go} aria-current={is_current.then_some("step")}>
            {parts::icon("M3 8h10M9 4l4 4-4 4", false)}
            <span>{prose(label)}if let Err(why) = place { <small>{why}</small> }</span>
        </button>
    }
}

fn block(block: &Block, page: &Page) -> Html {
    match block {
        Block::Heading(text) => html! { <h3>{prose(text)}</h3> },
        Block::Paragraph(text) => html! { <p>{prose(text)}</p> },
        Block::Code(text) => html! { <pre><code>{text}</code></pre> },
        Block::Jump(it) => jump(it, page),
    }
}

fn check(check: &Check, page: &Page) -> Html {
    let (send, query, span) = (page.send.clone(), check.query, check.span);
    let show = move |_| {
        query.into_iter().for_each(|query| send.emit(Message::Run(query)));
        send.emit(Message::Act(Action::Reveal(span)));
        leave_for(".answers");
    };
    let (class, state, mark) = match check.fault {
        None => ("met", "Met: ", "M3 8.5l3.5 3.5 6.5-8"),
        Some(_) => ("unmet", "Not yet: ", "M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 1 0 0-11"),
    };
    html! {
        <li {class}>
            <button onclick={show}>
                {parts::icon(mark, false)}
                <span>
                    <span class="unseen">{state}</span>{prose(&check.label)}
                    if let Some(fault) = &check.fault { <small>{Phrase::words(fault).capitalised().to_string()}</small> }
                </span>
            </button>
        </li>
    }
}

/// What follows a task that is done: the next of the site's lessons, if this is one of them.
fn ending(title: &str, page: &Page) -> Html {
    let title_of = |text| document::heading(text).map_or("", |(title, _)| title);
    let next = LESSONS.iter().skip_while(|it| title_of(it.text) != title).nth(1);
    html! {
        <p class="done">
            {"Every check is met."}
            if let Some(next) = next {
                <button class="primary" onclick={opening(next, page)}>{format!("Next: {}", title_of(next.text))}</button>
            }
        </p>
    }
}

fn progress(lesson: &Lesson) -> String {
    format!("{} of {} met", lesson.met(), lesson.checks.len())
}

#[component]
pub fn LessonPane(page: &Page) -> Html {
    let state = &page.state;
    use_effect_with(state.opened, |_| {
        BOOKMARK.set(0.0);
        go_back();
    });
    let Some((script, outline)) = state.outline.as_deref() else { return Html::default() };
    let Some(lesson) = &outline.lesson else { return Html::default() };
    let (title, subtitle) = document::heading(&script.text).unwrap_or(("Lesson", ""));
    html! {
        <section class="lesson" aria-label="Lesson" key={state.opened}>
            <div class="reading" tabindex="0">
                <h2>{title}<small>{subtitle}</small></h2>
                {for lesson.blocks.iter().map(|it| block(it, page))}
                <div class="checks">
                    <ul aria-label="Checks">{for lesson.checks.iter().map(|it| check(it, page))}</ul>
                    if lesson.is_done() { {ending(title, page)} }
                </div>
            </div>
            <div class={classes!("progress", lesson.is_done().then_some("done"))}>
                <button class="link back" onclick={|_| go_back()}>{"The lesson"}</button>
                <button class="link edit" onclick={|_| scroll_to(".source")}>{"The text"}</button>
                if !lesson.checks.is_empty() {
                    <button class="link" onclick={|_| element(".lesson .checks").iter().for_each(|it| it.scroll_into_view())}>
                        {"Checks: "}<span role="status">{progress(lesson)}</span>
                    </button>
                }
            </div>
        </section>
    }
}
