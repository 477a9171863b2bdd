//! Files in and out: the Open button, dropping on the page, and the Export menu.

mod export;
mod open;
mod png;
mod task;

use gloo_file::Blob;
use yew::prelude::*;

use crate::browser;
use crate::state::State;
use crate::ui::Page;

/// A name for a file made from the document.
fn file_name(state: &State, ending: &str) -> String {
    let title = state.title();
    let stem =
        title.rsplit_once('.').filter(|_| state.document.file.is_some()).map_or(title.as_str(), |(stem, _)| stem);
    stem.chars().map(|c| if c.is_alphanumeric() { c } else { '-' }).chain(ending.chars()).collect()
}

fn download(name: &str, text: &str) {
    // With a type that it knows, a browser would add an extension of its own.
    browser::download(name, Blob::new_with_options(text, Some("application/octet-stream")));
}

pub fn save(state: &State) {
    download(&file_name(state, ".kb"), &state.document.text);
}

/// The header's buttons for files.
#[component]
pub fn FileButtons(page: &Page) -> Html {
    let state = page.state.clone();
    html! {
        <>
            <open::Open ..page.clone() />
            <button onclick={move |_| save(&state)}>{"Save"}</button>
            <export::Export ..page.clone() />
        </>
    }
}
