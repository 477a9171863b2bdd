//! The Share button and its dialog.

use semnet::link::{MOST_BYTES, SAFE_LENGTH};
use semnet_syntax::print;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{HtmlDialogElement, HtmlInputElement};
use yew::prelude::*;

use super::Page;
use super::qr::qr_code;
use crate::state::LAYOUT;
use crate::{browser, files};

fn snippet(url: &str) -> String {
    let source = format!("{url}&o.{LAYOUT}=embed").replace('&', "&amp;").replace('"', "&quot;");
    format!(
        r#"<iframe src="{source}" title="Semnet" width="100%" height="640" style="border: 1px solid #ccc"></iframe>"#
    )
}

#[component]
pub fn Share(page: &Page) -> Html {
    let (dialog, url, outcome) = (use_node_ref(), use_state(|| None::<String>), use_state(|| ""));
    let open = {
        let (dialog, url, outcome, state) = (dialog.clone(), url.setter(), outcome.setter(), page.state.clone());
        move |_| {
            let fits = state.document.text.len() <= MOST_BYTES;
            url.set(fits.then(|| format!("{}#{}", browser::address(), state.link().fragment())));
            outcome.set("");
            dialog.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
        }
    };
    let close = {
        let dialog = dialog.clone();
        move |_| dialog.cast::<HtmlDialogElement>().into_iter().for_each(|dialog| dialog.close())
    };
    let copyable = |label: &'static str, text: String| {
        let (copied, outcome) = (text.clone(), outcome.setter());
        let copy = move |_| {
            let (text, outcome, window) = (copied.clone(), outcome.clone(), gloo_utils::window());
            spawn_local(async move {
                // A page that is not served securely has no clipboard.
                let is_copied = window.is_secure_context()
                    && JsFuture::from(window.navigator().clipboard().write_text(&text)).await.is_ok();
                outcome.set(if is_copied {
                    "Copied."
                } else {
                    "This browser would not copy it. Select it, and copy it yourself."
                });
            });
        };
        html! {
            <div class="row">
                <input readonly=true aria-label={label} value={text}
                    onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                <button class="primary" onclick={copy}>{"Copy"}</button>
            </div>
        }
    };
    let warning = match &*url {
        None => Some("This text is over 8 MiB, which is the limit for a link. Send it as a file.".to_owned()),
        Some(url) => (url.len() > SAFE_LENGTH).then(|| {
            format!(
                "This link has {} characters, and mail or chat may cut it off. A file is safer.",
                print::grouped(url.len() as u64)
            )
        }),
    };
    let state = page.state.clone();
    html! {
        <>
            <button class="primary share" onclick={open}>{"Share"}</button>
            <dialog ref={dialog} aria-labelledby="share-title">
                <h2 id="share-title">{"Share this step"}</h2>
                <p>{"The link holds the whole text, the query, the step and the view. No server sees them."}</p>
                if let Some(url) = &*url {
                    {copyable("Link", url.clone())}
                    <details><summary>{"Embed it in a page"}</summary>{copyable("HTML to embed", snippet(url))}</details>
                    <details><summary>{"Show a QR code"}</summary>{qr_code(url)}</details>
                }
                if let Some(warning) = warning {
                    <div class="notice"><span>{warning}</span><button onclick={move |_| files::save(&state)}>{"Download the file"}</button></div>
                }
                <div class="row"><p role="status">{*outcome}</p><button onclick={close}>{"Close"}</button></div>
            </dialog>
        </>
    }
}
