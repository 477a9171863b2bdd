//! The playground. It never computes: a worker loads the text and runs the query, and the page shows the scene that
//! comes back. Every change of state goes through the reducer in [`state`], which native tests can call.

mod browser;
pub mod conversions;
mod document;
pub mod drafts;
mod editor;
mod examples;
mod files;
mod protocol;
mod reasoner;
mod state;
mod ui;
pub mod worker;

pub use browser::LocalShelf;
pub use ui::App;
