//! The worker: it holds the stage, and answers each request with a scene.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_worker::{Bincode, Codec};
use js_sys::Date;
use semnet_scene::Stage;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::conversions::{ANSWERS, list_answers};
use crate::protocol::{Reply, Request};

const PROGRESS_EVERY_MS: f64 = 100.0;
const TIME_LIMIT_MS: f64 = 120_000.0;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply) {
    scope().post_message(&Bincode::encode(reply)).ok();
}

fn answer(stage: &mut Option<Stage>, Request { script, cue }: Request) {
    if let Some(script) = script {
        let next = Stage::succeed(stage.take(), &script.text, script.ask.as_deref());
        post(&Reply::Loaded(stage.insert(next).outline()));
    }
    let (start, reported) = (Date::now(), Cell::new(Date::now()));
    let watch = move |steps| {
        let now = Date::now();
        if now - reported.get() >= PROGRESS_EVERY_MS {
            reported.set(now);
            post(&Reply::Progress(steps));
        }
        now - start < TIME_LIMIT_MS
    };
    if let Some(stage) = stage {
        post(&Reply::Shown(Box::new(stage.show_in_full(&cue, Some(Rc::new(watch))))));
    }
}

/// Serves as a worker that is ended after one task.
pub fn serve_one<Task: DeserializeOwned + 'static, Done: Serialize + 'static>(work: fn(Task) -> Done) {
    let answer = move |event: &web_sys::Event| {
        let done = work(Bincode::decode(event.unchecked_ref::<MessageEvent>().data()));
        scope().post_message(&Bincode::encode(done)).ok();
    };
    EventListener::new(&scope(), "message", answer).forget();
    // The page waits to hear that the worker listens.
    scope().post_message(&JsValue::NULL).ok();
}

pub fn serve() {
    if scope().name() == ANSWERS {
        return serve_one(list_answers);
    }
    let mut stage = None;
    let on_message =
        move |event: &web_sys::Event| answer(&mut stage, Bincode::decode(event.unchecked_ref::<MessageEvent>().data()));
    EventListener::new(&scope(), "message", on_message).forget();
    post(&Reply::Ready);
}
