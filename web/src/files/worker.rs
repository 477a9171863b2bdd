//! Converting files, off the page's thread. This is the reasoner's own module, started again under the name [`NAME`].
//! It does one task and is ended, which gives its memory back.

use gloo_events::EventListener;
use gloo_worker::{Bincode, Codec};
use semnet::Sources;
use semnet_formats::{Answers, Exported, File, Imported, Refusal};
use semnet_scene::{Cue, Stage};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::MessageEvent;

use crate::protocol::Script;
use crate::worker::scope;

pub(super) const NAME: &str = "files";

pub(super) type Results = Vec<Result<Imported, Refusal>>;
/// Each file's name and bytes.
pub(super) type Contents = Vec<(String, Vec<u8>)>;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Conversion {
    Turtle,
    Functional,
    Answers(Answers),
}

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    Import(Contents),
    Export(Conversion, Script, Cue),
}

#[derive(Serialize, Deserialize)]
pub(super) enum Done {
    /// What is finished, and the files that are left for the worker that reads OWL.
    Imported(Results, Vec<File>),
    Exported(Exported),
}

fn import(contents: Contents) -> Done {
    let mut refusals = Vec::new();
    let open = |(name, bytes): (String, Vec<u8>)| File::open(&name, &bytes).map_err(|it| refusals.push(Err(it))).ok();
    let files: Vec<File> = contents.into_iter().filter_map(open).collect();
    if files.iter().any(|file| file.format.needs_owl()) {
        Done::Imported(refusals, files)
    } else {
        Done::Imported(semnet_formats::import(files, None).into_iter().chain(refusals).collect(), Vec::new())
    }
}

fn export(conversion: Conversion, script: &Script, cue: &Cue) -> Exported {
    match conversion {
        Conversion::Turtle => semnet_formats::to_turtle(&Sources::single("text", &*script.text)),
        Conversion::Functional => semnet_formats::to_functional(&Sources::single("text", &*script.text)),
        Conversion::Answers(form) => Stage::new(&script.text, script.ask.as_deref())
            .with_run(cue, |kb, query, run| form.write(kb, query, run))
            .unwrap_or_default(),
    }
}

/// Whether this worker was started to convert files, and not to reason.
pub(crate) fn is_wanted() -> bool {
    scope().name() == NAME
}

pub(crate) fn serve() {
    let answer = |event: &web_sys::Event| {
        let done = match Bincode::decode(event.unchecked_ref::<MessageEvent>().data()) {
            Task::Import(contents) => import(contents),
            Task::Export(conversion, script, cue) => Done::Exported(export(conversion, &script, &cue)),
        };
        scope().post_message(&Bincode::encode(done)).ok();
    };
    EventListener::new(&scope(), "message", answer).forget();
    // The page waits to hear that the worker listens.
    scope().post_message(&JsValue::NULL).ok();
}
