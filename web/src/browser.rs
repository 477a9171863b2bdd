//! The few things that the page asks of the browser itself.

use gloo_utils::{document, window};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlAnchorElement, Storage, Worker};

use crate::drafts::Shelf;

#[wasm_bindgen]
extern "C" {
    /// See `web/start/modules.ts`.
    #[wasm_bindgen(catch, js_name = startSemnetWorker)]
    pub fn start_worker(module: &str, name: &str) -> Result<Worker, JsValue>;
}

/// The browser's local storage, which may be blocked.
pub struct LocalShelf(Option<Storage>);

impl Default for LocalShelf {
    fn default() -> Self {
        Self(window().local_storage().ok().flatten())
    }
}

impl Shelf for LocalShelf {
    fn keys(&self) -> Vec<String> {
        let keys =
            |storage: &Storage| (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect();
        self.0.as_ref().map(keys).unwrap_or_default()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.0.as_ref()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> bool {
        self.0.as_ref().is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    fn remove(&self, key: &str) {
        self.0.as_ref().map(|storage| storage.remove_item(key));
    }
}

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// The page's address without its fragment.
pub fn address() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

/// The address of the page's icon, which `semnet.html` holds inside it.
pub fn icon() -> Option<String> {
    document().query_selector("link[rel=icon]").ok()??.get_attribute("href")
}

/// Notes in this tab's history what a reload should open: a draft, or what a fragment names.
pub fn remember_place(draft: Option<&str>, fragment: Option<&str>) {
    let url = fragment.map_or_else(address, |fragment| format!("{}#{fragment}", address()));
    let state = draft.map_or(JsValue::NULL, JsValue::from_str);
    window().history().and_then(|history| history.replace_state_with_url(&state, "", Some(&url))).ok();
}

pub fn remembered_draft() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

pub fn now() -> u64 {
    js_sys::Date::now() as u64
}

pub fn fresh_id() -> String {
    format!("{:x}-{:x}", now(), (js_sys::Math::random() * 1e12) as u64)
}

/// A time in the reader's own way of writing it.
pub fn local_time(milliseconds: u64) -> String {
    js_sys::Date::new(&(milliseconds as f64).into()).to_locale_string("default", &JsValue::UNDEFINED).into()
}

pub fn download(name: &str, content: gloo_file::Blob) {
    let url = gloo_file::ObjectUrl::from(content);
    if let Some(anchor) = document().create_element("a").ok().and_then(|it| it.dyn_into::<HtmlAnchorElement>().ok()) {
        anchor.set_href(&url);
        anchor.set_download(name);
        anchor.click();
    }
    // The browser reads the address some time after the click.
    gloo_timers::callback::Timeout::new(60_000, move || drop(url)).forget();
}
