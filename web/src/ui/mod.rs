//! The components. Each only draws the state and sends messages.

mod answers;
mod app;
mod camera;
mod facts;
mod grip;
mod header;
mod keeping;
mod lesson;
mod menu;
mod parts;
mod qr;
mod share;
mod source;
mod stage;
mod stepper;
mod viewport;
mod why_not;

use semnet_scene::Action;
use yew::prelude::*;

pub use self::app::App;
pub use self::menu::Menu;
use crate::state::{Message, State};

/// What every part of the page is given.
#[derive(Clone, PartialEq, Properties)]
pub struct Page {
    pub state: UseReducerHandle<State>,
    pub send: Callback<Message>,
}

impl Page {
    /// A handler that sends the message that `make` gives.
    pub fn on<E: 'static>(&self, make: impl Fn() -> Message + 'static) -> Callback<E> {
        self.send.reform(move |_| make())
    }

    pub fn act<E: 'static>(&self, action: &Action) -> Callback<E> {
        let action = action.clone();
        self.on(move || Message::Act(action.clone()))
    }
}
