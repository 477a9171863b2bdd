//! The page's end of the workers that convert files.

use gloo_events::EventListener;
use gloo_worker::{Bincode, Codec};
use js_sys::Promise;
use semnet_formats::{Answers, Exported, File};
use semnet_scene::Cue;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, EventTarget, MessageEvent};

use crate::browser::start_worker;
use crate::conversions::{ANSWERS, Done, Results, Task};
use crate::protocol::Script;

/// The target's next event of this kind, unless an error comes first.
pub(super) async fn next_event(target: &EventTarget, kind: &'static str) -> Option<Event> {
    let mut listeners = Vec::new();
    let promise = Promise::new(&mut |resolve, reject| {
        for (kind, settle) in [(kind, resolve), ("error", reject)] {
            listeners.push(EventListener::once(target, kind, move |event| drop(settle.call1(&JsValue::NULL, event))));
        }
    });
    Some(JsFuture::from(promise).await.ok()?.unchecked_into())
}

/// `None` if the worker could not be fetched, or crashed.
async fn run<Reply: DeserializeOwned>(module: &str, name: &str, task: impl Serialize) -> Option<Reply> {
    let worker = start_worker(module, name).ok()?;
    let reply = async {
        next_event(&worker, "message").await?;
        worker.post_message(&Bincode::encode(task)).ok()?;
        Some(Bincode::decode(next_event(&worker, "message").await?.unchecked_into::<MessageEvent>().data()))
    };
    let reply = reply.await;
    worker.terminate();
    reply
}

pub(super) async fn plain(task: Task) -> Option<Done> {
    run("files", "files", task).await
}

pub(super) async fn owl(files: Vec<File>) -> Option<Results> {
    run("import", "import", files).await
}

pub(super) async fn answers(form: Answers, script: Script, cue: Cue) -> Option<Exported> {
    run("app", ANSWERS, (form, script, cue)).await
}
