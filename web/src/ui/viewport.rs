//! A picture that can be panned, zoomed and clicked.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use semnet_scene::Action;
use semnet_scene::picture::{Element as Shape, Point};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;
use yew::virtual_dom::{VTag, VText};

use super::camera::{Camera, Pair};
use super::grip::Grip;
use super::parts::icon;
use crate::state::{Message, Shown};

/// How far Shift and an arrow key move a node. They pan the picture three times as far.
const NUDGE: f32 = 20.0;

/// The element as live SVG. Each action is added to `actions`, and its element is marked with its position there.
pub fn svg(element: &Shape, actions: &mut Vec<Action>) -> Html {
    let mut tag = VTag::new(element.tag);
    tag.key = element.key.as_deref().map(Into::into);
    for (name, value) in &element.attributes {
        tag.add_attribute(name, value.clone());
    }
    if let Some(action) = &element.action {
        [("data-action", actions.len().to_string()), ("role", "button".into()), ("tabindex", "0".into())]
            .into_iter()
            .for_each(|(name, value)| tag.add_attribute(name, value));
        actions.push(action.clone());
    }
    tag.add_children(element.text.iter().map(|text| VText::new(text.clone()).into()));
    tag.add_children(element.children.iter().map(|child| svg(child, actions)).collect::<Vec<_>>());
    tag.into()
}

#[hook]
fn use_size(node: &NodeRef) -> Pair {
    let size = use_state_eq(|| (0.0, 0.0));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let measured = node.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            measured
                .cast::<Element>()
                .iter()
                .for_each(|it| setter.set((it.client_width().into(), it.client_height().into())));
        });
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok();
        observer.iter().zip(node.cast::<Element>()).for_each(|(observer, element)| observer.observe(&element));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop(measure);
        }
    });
    *size
}

/// The key and the place of the node that an event is on.
fn node_at(event: &Event, shown: &Shown) -> Option<(String, Point)> {
    let key = event.target_dyn_into::<Element>()?.closest("[data-key]").ok()??.get_attribute("data-key")?;
    let rect = shown.scene.picture.nodes.iter().find(|placed| placed.key == key)?.rect;
    Some((key, Point { x: rect.x, y: rect.y }))
}

fn position(event: &MouseEvent, within: &NodeRef) -> Pair {
    let corner =
        within.cast::<Element>().map(|it| it.get_bounding_client_rect()).map_or((0.0, 0.0), |it| (it.left(), it.top()));
    (f64::from(event.client_x()) - corner.0, f64::from(event.client_y()) - corner.1)
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Rc<Shown>,
    pub send: Callback<Message>,
}

#[component]
pub fn Viewport(Props { shown, send }: &Props) -> Html {
    let (frame, grip, redraw) = (use_node_ref(), use_mut_ref(Grip::default), use_force_update());
    let (size, picture) = (use_size(&frame), &shown.scene.picture);
    let drawn = use_memo(shown.clone(), |shown| {
        let mut actions = Vec::new();
        (svg(&shown.scene.picture.element(), &mut actions), actions)
    });
    // Another layout starts fitted. Stepping keeps the layout, and so the camera.
    let extent = (f64::from(picture.width), f64::from(picture.height));
    use_memo((shown.scene.view, extent), |_| grip.borrow_mut().refit());
    let Camera { corner: (x, y), scale } = grip.borrow_mut().camera(Camera::fit(extent, size));

    let press = {
        let (grip, frame, shown) = (grip.clone(), frame.clone(), shown.clone());
        move |event: PointerEvent| {
            if event.button() == 0 {
                grip.borrow_mut().press(
                    event.pointer_id(),
                    event.is_primary(),
                    position(&event, &frame),
                    node_at(&event, &shown),
                );
            }
        }
    };
    let drag = {
        let (grip, frame, redraw, send, view) =
            (grip.clone(), frame.clone(), redraw.clone(), send.clone(), shown.scene.view);
        move |event: PointerEvent| {
            if event.buttons() != 0 && grip.borrow_mut().follow(event.pointer_id(), position(&event, &frame)) {
                frame.cast::<Element>().map(|frame| frame.set_pointer_capture(event.pointer_id()));
                let held = grip.borrow().node.clone();
                held.into_iter().for_each(|(key, at)| send.emit(Message::Act(Action::pin(view, &key, at))));
                redraw.force_update();
            }
        }
    };
    let release = {
        let grip = grip.clone();
        Callback::from(move |event: PointerEvent| grip.borrow_mut().release(event.pointer_id()))
    };
    {
        let (grip, redraw) = (grip.clone(), redraw.clone());
        use_effect_with(frame.clone(), move |frame| {
            let within = frame.clone();
            let zoom = move |event: &Event| {
                event.prevent_default();
                let event: &WheelEvent = event.unchecked_ref();
                let factor =
                    (-event.delta_y().clamp(-120.0, 120.0) * if event.ctrl_key() { 0.008 } else { 0.002 }).exp();
                grip.borrow_mut().change(|camera| camera.zoom(factor, position(event, &within)));
                redraw.force_update();
            };
            let options = EventListenerOptions::enable_prevent_default();
            let listener = frame.get().map(|frame| EventListener::new_with_options(&frame, "wheel", options, zoom));
            move || drop(listener)
        });
    }
    let zoom = |factor: Option<f64>| {
        let (grip, redraw) = (grip.clone(), redraw.clone());
        move |_| {
            match factor {
                Some(factor) => grip.borrow_mut().change(|camera| camera.zoom(factor, (size.0 / 2.0, size.1 / 2.0))),
                None => grip.borrow_mut().refit(),
            }
            redraw.force_update();
        }
    };
    let (actions, nudged, nudge) = (drawn.clone(), shown.clone(), send.clone());
    let send = send.clone();
    let activate = Callback::from(move |event: Event| {
        let marked = event.target_dyn_into::<Element>().and_then(|target| target.closest("[data-action]").ok()?);
        if let Some(action) =
            marked.and_then(|it| actions.1.get(it.get_attribute("data-action")?.parse::<usize>().ok()?))
        {
            event.prevent_default();
            send.emit(Message::Act(action.clone()));
        }
    });
    let on_click = activate.reform(|event: MouseEvent| event.into());
    let (panned, repaint) = (grip.clone(), redraw.clone());
    let on_key = move |event: KeyboardEvent| {
        let (dx, dy) = match event.key().as_str() {
            "Enter" | " " => return activate.emit(event.into()),
            "ArrowLeft" => (-NUDGE, 0.0),
            "ArrowRight" => (NUDGE, 0.0),
            "ArrowUp" => (0.0, -NUDGE),
            "ArrowDown" => (0.0, NUDGE),
            _ => return,
        };
        if !event.shift_key() {
            return;
        }
        event.prevent_default();
        if let Some((key, at)) = node_at(&event, &nudged) {
            nudge.emit(Message::Act(Action::pin(nudged.scene.view, &key, Point { x: at.x + dx, y: at.y + dy })));
        } else {
            panned.borrow_mut().change(|camera| camera.pan((f64::from(-3.0 * dx), f64::from(-3.0 * dy))));
            repaint.force_update();
        }
    };
    let class = classes!("picture", grip.borrow().node.is_some().then_some("still"));
    // On a phone the style sheet gives the picture the height that it needs.
    let style = format!("--width: {}; --height: {}", picture.width, picture.height);
    html! {
        <div class={classes!("viewport", shown.scene.view.name())} {style} onkeydown={on_key}>
            <div class="frame" ref={frame} onpointerdown={press} onpointermove={drag} onpointerup={release.clone()} onpointercancel={release}>
                <svg {class} role="group" aria-label={format!("{} view", shown.scene.view.title())} onclick={on_click}>
                    <g key={shown.scene.view.title()} class="camera" transform={format!("translate({x:.1} {y:.1}) scale({scale:.4})")}>{drawn.0.clone()}</g>
                </svg>
            </div>
            <div class="buttons">
                <button aria-label="Zoom out" title="Zoom out" onclick={zoom(Some(0.8))}>{icon("M3 8h10", false)}</button>
                <button aria-label="Zoom in" title="Zoom in" onclick={zoom(Some(1.25))}>{icon("M3 8h10M8 3v10", false)}</button>
                <button title="Fit the picture" onclick={zoom(None)}>{"Fit"}</button>
            </div>
        </div>
    }
}
