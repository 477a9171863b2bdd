//! The views: their tabs, the picture, its legend, and the panels beside it.

use semnet_scene::{Action, Cue, Picture, View};
use yew::prelude::*;

use super::facts::Facts;
use super::viewport::{Viewport, svg};
use super::{Page, parts};

fn legend(picture: &Picture) -> Html {
    let key =
        |key: &semnet_scene::picture::Key| html! { <li>{svg(&key.element(), &mut Vec::new())}{&key.meaning}</li> };
    html! { <ul class="legend" aria-label="Legend">{for picture.legend.iter().map(key)}</ul> }
}

fn outline(picture: &Picture) -> Html {
    let entry = |(node, arcs): (String, Vec<String>)| {
        html! { <li>{node}<ul>{for arcs.into_iter().map(|arc| html! { <li>{arc}</li> })}</ul></li> }
    };
    html! { <ul class="outline" aria-label="Outline of the picture" tabindex="0">{for picture.outline().into_iter().map(entry)}</ul> }
}

/// The option that shows the picture as text.
const OUTLINE: &str = "outline";

#[component]
pub fn Stage(page: &Page) -> Html {
    let Some(shown) = &page.state.shown else { return html! { <section class="stage" aria-label="Picture" /> } };
    let (scene, picture) = (&shown.scene, &shown.scene.picture);
    let tab = |&view: &View| {
        let is_current = (view == scene.view).to_string();
        html! { <button aria-pressed={is_current} onclick={page.act(&Action::View(view))}>{view.title()}</button> }
    };
    let held = page.state.is_held.then_some("The text has an error. This is the last good picture.");
    let note = held.or(picture.note.as_deref().filter(|_| !picture.nodes.is_empty()));
    html! {
        <section class="stage" aria-label="Picture" aria-busy={page.state.is_busy().to_string()}>
            <div class="bar">
                <nav class="tabs" aria-label="Views">{for scene.views.iter().map(tab)}</nav>
                <div class="controls">
                    {for scene.controls.iter().map(|it| parts::control(it, page))}
                    {parts::switch("Edit", Cue::EDIT, None, page)}
                    {parts::switch("As text", OUTLINE, None, page)}
                </div>
            </div>
            <div class="scene">
                <div class="figure">
                    if picture.nodes.is_empty() {
                        <p class="empty">{picture.note.clone()}</p>
                    } else if page.state.option(OUTLINE).is_some() {
                        {outline(picture)}
                    } else {
                        <Viewport shown={shown.clone()} send={page.send.clone()} />
                    }
                    <p class="caption">{note}</p>
                    {legend(picture)}
                </div>
                if scene.facts.is_some() {
                    <Facts ..page.clone() />
                } else if !scene.panels.is_empty() {
                    <aside aria-label="Details" tabindex="0">{for scene.panels.iter().map(|it| parts::panel(it, page))}</aside>
                }
            </div>
        </section>
    }
}
