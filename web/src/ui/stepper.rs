//! The stepper, and the sentence for the step.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use semnet_scene::{Action, Cue};
use semnet_syntax::print;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::{Page, parts};
use crate::state::{Message, Move, Player, SPEEDS};

/// What a key does, unless it is meant for whatever has the focus.
fn shortcut(event: &KeyboardEvent) -> Option<Message> {
    let target = event.target()?.dyn_into::<Element>().ok()?;
    let is_within = |selector| target.closest(selector).is_ok_and(|found| found.is_some());
    if event.shift_key()
        || event.ctrl_key()
        || event.alt_key()
        || event.meta_key()
        || is_within("input:not([type=range]), select, dialog, .cm-editor")
    {
        return None;
    }
    Some(match event.key().as_str() {
        "ArrowLeft" => Message::Go(Move::Back),
        "ArrowRight" => Message::Go(Move::Forward),
        "Home" => Message::Go(Move::First),
        "End" => Message::Go(Move::Last),
        " " if !is_within("button, [role=button]") => Message::TogglePlay,
        _ => return None,
    })
}

#[hook]
fn use_playing(page: &Page) {
    let (player, send) = (page.state.player, page.send.clone());
    // Each wait starts when a step is on the page, so a slow step is never skipped.
    use_effect_with((player, page.state.scene().map(|scene| scene.step)), move |_| {
        let timer = player.is_playing.then(|| Timeout::new(SPEEDS[player.speed].1, move || send.emit(Message::Tick)));
        move || drop(timer)
    });
    use_effect_with(page.send.clone(), |send| {
        let (send, options) = (send.clone(), EventListenerOptions::enable_prevent_default());
        let listener = EventListener::new_with_options(&gloo_utils::document(), "keydown", options, move |event| {
            if let Some(message) = event.dyn_ref().and_then(shortcut) {
                event.prevent_default();
                send.emit(message);
            }
        });
        move || drop(listener)
    });
}

fn running(steps: Option<u64>, page: &Page) -> Html {
    let so_far = steps.map(|steps| format!(" {} so far.", print::counted(steps, "step")));
    html! {
        <p class="running">
            <progress aria-label="Running" /><span>{"Running."}{so_far}</span>
            <button class="primary" onclick={page.on(|| Message::Stop)}>{"Stop"}</button>
        </p>
    }
}

#[component]
pub fn Stepper(page: &Page) -> Html {
    use_playing(page);
    let (state, player) = (&page.state, page.state.player);
    let (step, last) = state.position();
    let button = |to: Move, label: &'static str, icon: &'static str, is_spent: bool| {
        // Not `disabled`, which would drop the focus and with it the arrow keys.
        html! {
            <button aria-label={label} title={label} aria-disabled={is_spent.to_string()} onclick={page.on(move || Message::Go(to))}>
                {parts::icon(icon, false)}
            </button>
        }
    };
    let on_slide = page.send.reform(|event: InputEvent| {
        Message::Go(Move::To(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as u64))
    });
    let coarse = state.scene().map_or("the next answer", |scene| &scene.milestone);
    let on_speed = page.send.reform(move |speed| Message::Player(Player { speed, ..player }));
    let on_grain = page.send.reform(move |at: usize| Message::Player(Player { is_coarse: at == 1, ..player }));
    // A range clamps its value to the bound that it had before, so the value is set once both are in place.
    let slider = use_node_ref();
    let range = slider.clone();
    use_effect_with((step, last), move |&(step, _)| {
        range.cast::<HtmlInputElement>().iter().for_each(|it| it.set_value_as_number(step as f64))
    });

    html! {
        <section class="stepper" aria-label="Steps">
            <div class="transport">
                <button class="primary play" disabled={last < 2} onclick={page.on(|| Message::TogglePlay)}>
                    if player.is_playing {
                        {parts::icon("M4 3h2v10H4zM10 3h2v10h-2z", true)}{"Pause"}
                    } else {
                        {parts::icon("M4 3l9 5-9 5z", true)}{"Play"}
                    }
                </button>
                <div class="buttons">
                    {button(Move::First, "First step", "M4 3v10M12 3L7 8l5 5", step <= 1)}
                    {button(Move::Back, "Step back", "M10.5 3l-5 5 5 5", step <= 1)}
                    {button(Move::Forward, "Step forward", "M5.5 3l5 5-5 5", step >= last)}
                    {button(Move::Last, "Last step", "M12 3v10M4 3l5 5-5 5", step >= last)}
                </div>
                <input ref={slider} type="range" aria-label="Step" min="1" max={last.max(1).to_string()} disabled={last < 2} oninput={on_slide} />
                <span class="position">
                    if let Some(scene) = state.scene().filter(|_| last > 0) {
                        {format!("step {} of {}", print::grouped(scene.step), print::grouped(last))}
                    }
                </span>
            </div>
            <div class="telling">
                if let Some(steps) = state.progress {
                    {running(steps, page)}
                } else if state.is_halted {
                    <p class="running"><span>{"Stopped."}</span><button onclick={page.on(|| Message::Resume)}>{"Run again"}</button></p>
                }
                <p class="sentence" aria-live="polite" hidden={state.progress.is_some() || state.is_halted}>
                    {state.scene().map(|scene| parts::phrase(&scene.sentence))}
                </p>
            </div>
            <div class="controls">
                {parts::choice("Step to", ["each step", coarse].into_iter(), usize::from(player.is_coarse), on_grain)}
                {parts::choice("Speed", SPEEDS.iter().map(|(name, _)| *name), player.speed, on_speed)}
                {parts::switch("Predict", Cue::PREDICT, (step == last).then_some(Action::Step(1)), page)}
                <span class="hint"><kbd>{"←"}</kbd><kbd>{"→"}</kbd>{" step, "}<kbd>{"Space"}</kbd>{" plays"}</span>
            </div>
        </section>
    }
}
