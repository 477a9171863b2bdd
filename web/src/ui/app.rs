//! The page as a whole, and its ties to the worker.

use gloo_events::EventListener;
use yew::prelude::*;

use super::Page;
use super::answers::Answers;
use super::header::Header;
use super::keeping::{self, use_keeping};
use super::lesson::LessonPane;
use super::source::Source;
use super::stage::Stage;
use super::stepper::Stepper;
use crate::files;
use crate::reasoner::Reasoner;
use crate::state::{LAYOUT, Message, Notice};

/// The widest page, in pixels, on which pictures are laid out for a phone.
const NARROW: i32 = 600;

#[component]
pub fn App() -> Html {
    let drafts = use_state(keeping::SharedDrafts::default);
    let state = use_reducer(|| drafts.first_state());
    let send = use_callback(state.dispatcher(), |message, dispatcher| dispatcher.dispatch(message));
    let page = Page { state, send };

    let reasoner = use_memo((), |()| Reasoner::new(page.send.clone()));
    use_effect_with((page.state.job(), page.state.opened, page.state.wants_live()), move |(job, ..)| {
        reasoner.want(job.clone())
    });
    use_effect_with(page.state.title(), |title| gloo_utils::document().set_title(&format!("{title} · Semnet")));
    use_effect_with(page.state.option(LAYOUT).unwrap_or_default().to_owned(), |layout| {
        gloo_utils::document_element().set_attribute("data-layout", layout).ok();
    });
    use_effect_with(page.send.clone(), |send| {
        let (send, window) = (send.clone(), gloo_utils::window());
        let is_narrow = || gloo_utils::document_element().client_width() <= NARROW;
        send.emit(Message::Narrow(is_narrow()));
        let listener = EventListener::new(&window, "resize", move |_| send.emit(Message::Narrow(is_narrow())));
        move || drop(listener)
    });
    use_keeping(&page, &drafts);

    html! {
        <>
            <ContextProvider<keeping::SharedDrafts> context={(*drafts).clone()}>
                <Header ..page.clone() />
            </ContextProvider<keeping::SharedDrafts>>
            <div class="notices" role="alert">{for page.state.notices.iter().map(|it| notice(it, &page))}</div>
            <main>
                <LessonPane ..page.clone() />
                <Source ..page.clone() />
                <Answers ..page.clone() />
                <Stage ..page.clone() />
                <Stepper ..page.clone() />
            </main>
        </>
    }
}

fn notice(notice: &Notice, page: &Page) -> Html {
    let (dismissed, state) = (notice.clone(), page.state.clone());
    html! {
        <div class="notice">
            <span>{&notice.text}</span>
            if notice.offers_download {
                <button onclick={move |_| files::save(&state)}>{"Download the text"}</button>
            }
            <button onclick={page.on(move || Message::Dismiss(dismissed.clone()))}>{"Dismiss"}</button>
        </div>
    }
}
