//! Converting files, off the page's thread. A worker does one task and is ended, which gives its memory back.

use semnet::Sources;
use semnet_formats::{Answers, Exported, File, Imported, Refusal};
use semnet_scene::{Cue, Stage};
use serde::{Deserialize, Serialize};

use crate::protocol::Script;

pub(crate) type Results = Vec<Result<Imported, Refusal>>;
/// Each file's name and bytes.
type Contents = Vec<(String, Vec<u8>)>;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Import(Contents),
    Turtle(String),
    Functional(String),
}

#[derive(Serialize, Deserialize)]
pub enum Done {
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

pub fn convert(task: Task) -> Done {
    match task {
        Task::Import(contents) => import(contents),
        Task::Turtle(text) => Done::Exported(semnet_formats::to_turtle(&Sources::single("text", text))),
        Task::Functional(text) => Done::Exported(semnet_formats::to_functional(&Sources::single("text", text))),
    }
}

/// The name of a worker that is started for [`list_answers`]. That needs the reasoners, so it is in their module.
pub(crate) const ANSWERS: &str = "answers";

pub(crate) fn list_answers((form, script, cue): (Answers, Script, Cue)) -> Exported {
    Stage::new(&script.text, script.ask.as_deref())
        .with_run(&cue, |kb, query, run| form.write(kb, query, run))
        .unwrap_or_default()
}
