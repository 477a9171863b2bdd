//! The worker that reads OWL and RDF. It is a module apart, fetched only when a file needs it, because its libraries
//! are large and horned-owl is under the LGPL.

use gloo_events::EventListener;
use gloo_worker::{Bincode, Codec};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn main() {
    let scope = || js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>();
    let answer = move |event: &web_sys::Event| {
        let files = Bincode::decode(event.unchecked_ref::<MessageEvent>().data());
        scope().post_message(&Bincode::encode(semnet_owl::import(files))).ok();
    };
    EventListener::new(&scope(), "message", answer).forget();
    // The page waits to hear that the worker listens.
    scope().post_message(&JsValue::NULL).ok();
}
