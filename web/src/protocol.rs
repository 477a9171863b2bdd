//! The messages between the page and its worker.

use std::rc::Rc;

use semnet_scene::{Cue, FullScene, Outline};
use serde::{Deserialize, Serialize};

/// A text, and the query in the Ask box if there is one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Script {
    pub text: Rc<str>,
    pub ask: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Request {
    /// `None` means the same as last time.
    pub script: Option<Script>,
    pub cue: Cue,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has started, and listens.
    Ready,
    Loaded(Outline),
    /// So many steps have been taken, and the run goes on.
    Progress(u64),
    Shown(Box<FullScene>),
}
