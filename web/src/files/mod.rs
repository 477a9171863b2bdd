//! Opening files, and saving the text as one.

use gloo_file::{Blob, File};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::browser;
use crate::document::Document;
use crate::state::{Message, Notice, State};
use crate::ui::Page;

pub fn save(state: &State) {
    let title = state.title();
    let stem =
        title.rsplit_once('.').filter(|_| state.document.file.is_some()).map_or(title.as_str(), |(stem, _)| stem);
    let stem: String = stem.chars().map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
    browser::download(
        &format!("{stem}.kb"),
        Blob::new_with_options(&*state.document.text, Some("application/octet-stream")),
    );
}

fn open(file: File, send: Callback<Message>) {
    let name = file.name();
    let notify = move |send: &Callback<Message>, name: &str, text: &str| {
        send.emit(Message::Notify(Notice::new(format!("{name}: {text}"))))
    };
    if let Err(refusal) = semnet_formats::check_size(file.size()) {
        return notify(&send, &name, &refusal.text);
    }
    let reader = gloo_file::callbacks::read_as_bytes(&file, move |bytes| {
        match bytes
            .map_err(|error| error.to_string())
            .and_then(|bytes| semnet_formats::decode(&bytes).map_err(|error| error.text))
        {
            Ok(decoded) => {
                send.emit(Message::Open(Document { file: Some(name.clone()), ..Document::new(&decoded.text) }));
                decoded.warning.iter().for_each(|warning| notify(&send, &name, &warning.text));
            }
            Err(why) => notify(&send, &name, &why),
        }
    });
    std::mem::forget(reader);
}

/// The header's buttons for files.
#[component]
pub fn FileButtons(Page { state, send }: &Page) -> Html {
    let input = use_node_ref();
    let choose = {
        let input = input.clone();
        move |_| input.cast::<HtmlInputElement>().into_iter().for_each(|input| input.click())
    };
    let chosen = {
        let send = send.clone();
        move |event: Event| {
            let input: HtmlInputElement = event.target_unchecked_into();
            input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| open(file.into(), send.clone()));
            input.set_value("");
        }
    };
    let state = state.clone();
    html! {
        <>
            <button onclick={choose}>{"Open"}</button>
            <input ref={input} type="file" hidden=true onchange={chosen} />
            <button onclick={move |_| save(&state)}>{"Save"}</button>
        </>
    }
}
