//! What to draw and say at a step of a run, as plain data. The page only shows it.
//!
//! A [`Stage`] holds a loaded text. Given a [`Cue`] (which query, step and view), it gives a [`Scene`]: the result, one
//! sentence, the statements in use, a laid-out [`Picture`], panels and controls. Whatever can be clicked carries an
//! [`Action`].
//!
//! ```
//! use semnet_scene::{Cue, Stage};
//!
//! let mut stage = Stage::new("(subtype Canary Bird) (type tweety Canary) (ask (Bird tweety))", None);
//! let scene = stage.show(&Cue { step: Some(3), ..Cue::default() }, None);
//! assert_eq!(scene.sentence.to_string(), "tweety is a Canary and every Canary is a Bird, so tweety is a Bird (A.2).");
//! assert!(scene.picture.to_svg().contains("Canary"));
//! ```
//!
//! No trace is stored: step n is shown by running the query again for n steps. A view describes everything that the
//! whole run will show, with what is still to come hidden, so a run is laid out once and nothing jumps.

mod allowance;
mod ask;
mod classify;
mod connect;
pub mod diagram;
mod director;
mod label;
mod layout;
pub mod lesson;
mod milestones;
mod moment;
mod net;
mod outline;
mod paths;
mod phrase;
pub mod picture;
mod pins;
mod predict;
mod proof;
mod retrieve;
mod scene;
mod stage;
mod survey;
mod undecided;
mod why_not;

pub use director::narrate;
pub use outline::{Mark, Outline};
pub use phrase::{Part, Phrase};
pub use picture::Picture;
pub use scene::{Action, Control, Cue, FullScene, Outcome, Panel, Row, Scene, View};
pub use stage::Stage;
pub use survey::Survey;
