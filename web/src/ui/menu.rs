//! A button that drops a list down.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, Node};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    /// Draws the list, and is called only while it is open. A click in the list closes it.
    pub list: Callback<(), Html>,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn Menu(Props { label, list, class }: &Props) -> Html {
    let (is_open, whole, button) = (use_state(|| false), use_node_ref(), use_node_ref());
    let (setter, inside) = (is_open.setter(), whole.clone());
    use_effect_with(*is_open, move |&is_open| {
        let listeners = ["pointerdown", "focusin"].map(|kind| {
            let (setter, inside) = (setter.clone(), inside.clone());
            let close_if_outside = move |event: &Event| {
                let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
                if !inside.get().is_some_and(|menu| menu.contains(target.as_ref())) {
                    setter.set(false);
                }
            };
            is_open.then(|| EventListener::new(&gloo_utils::document(), kind, close_if_outside))
        });
        move || drop(listeners)
    });
    let close = {
        let (setter, button) = (is_open.setter(), button.clone());
        Callback::from(move |()| {
            setter.set(false);
            button.cast::<HtmlElement>().map(|button| button.focus());
        })
    };
    let (setter, was_open) = (is_open.setter(), *is_open);
    let on_key = close.filter_reform(|event: KeyboardEvent| (event.key() == "Escape").then_some(()));
    html! {
        <div class={classes!("menu", class.clone())} ref={whole} onkeydown={move |event| { on_key.emit(event); }}>
            <button ref={button} aria-expanded={was_open.to_string()} onclick={move |_| setter.set(!was_open)}>
                <span>{label}</span>{super::parts::icon("M4 6l4 4 4-4", false)}
            </button>
            if was_open {
                <div class="list" onclick={close.reform(|_| ())}>{list.emit(())}</div>
            }
        </div>
    }
}
