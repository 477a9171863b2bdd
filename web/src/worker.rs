//! The worker: it holds the stage, and answers each request with a scene.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_worker::{Bincode, Codec};
use js_sys::Date;
use semnet_scene::Stage;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::protocol::{Reply, Request};

const PROGRESS_EVERY_MS: f64 = 100.0;
const TIME_LIMIT_MS: f64 = 120_000.0;

pub(crate) fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply) {
    scope().post_message(&Bincode::encode(reply)).ok();
}

fn answer(stage: &mut Option<Stage>, Request { script, cue }: Request) {
    if let Some(script) = script {
        // The old text goes first, so that two large ones are never held at once.
        *stage = None;
        post(&Reply::Loaded(stage.insert(Stage::new(&script.text, script.ask.as_deref())).outline()));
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
        post(&Reply::Shown(Box::new(stage.show(&cue, Some(Rc::new(watch))))));
    }
}

pub fn serve() {
    if crate::files::worker::is_wanted() {
        return crate::files::worker::serve();
    }
    let mut stage = None;
    let on_message =
        move |event: &web_sys::Event| answer(&mut stage, Bincode::decode(event.unchecked_ref::<MessageEvent>().data()));
    EventListener::new(&scope(), "message", on_message).forget();
    post(&Reply::Ready);
}
