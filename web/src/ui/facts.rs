//! Editing without syntax: the selected node, a form for a new arc, and the table of facts.

use semnet_scene::{Action, Cue};
use semnet_syntax::edit::{Change, PlainFact, as_token};
use semnet_syntax::print;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::{Page, parts};
use crate::state::Message;

/// How many names are offered as one types.
const MOST_NAMES: usize = 300;

fn value(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

fn edit(change: Change) -> Message {
    Message::Act(Action::Edit(change))
}

/// The fact that the form's three boxes spell. Without a relation it adds a node, and without a second end a property.
fn statement([from, relation, to]: &[String; 3]) -> Option<String> {
    let [from, relation, to] = [from, relation, to].map(|typed| (!typed.trim().is_empty()).then(|| as_token(typed)));
    Some(match (from?, relation, to) {
        (node, None, None) => format!("(type {node} Thing)"),
        (from, relation, to) => print::list([relation?, from].into_iter().chain(to)),
    })
}

#[component]
fn NewArc(page: &Page) -> Html {
    let boxes = use_state(<[String; 3]>::default);
    let filled = boxes.clone();
    // A node that is clicked in the picture goes into the first end that is empty.
    use_effect_with(page.state.option(Cue::NODE).map(str::to_owned), move |node| {
        let mut next = (*filled).clone();
        if let Some(node) = node.clone().filter(|node| *node != next[0]) {
            next[if next[0].is_empty() { 0 } else { 2 }] = node;
            filled.set(next);
        }
    });
    let input = |(at, label): (usize, &'static str)| {
        let (boxes, typed) = (boxes.clone(), boxes[at].clone());
        let on_input = move |event: InputEvent| {
            let mut next = (*boxes).clone();
            next[at] = value(&event);
            boxes.set(next);
        };
        html! { <input aria-label={label} placeholder={label} list="names" autocapitalize="off" value={typed} oninput={on_input} /> }
    };
    let (send, new, emptied) = (page.send.clone(), statement(&boxes), boxes.setter());
    let is_incomplete = new.is_none();
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        new.iter()
            .for_each(|new| send.emit(Message::Act(Action::All(vec![Action::append(new), Action::clear(Cue::NODE)]))));
        emptied.set(Default::default());
    };
    let names = page.state.outline.iter().flat_map(|outline| &outline.1.names).map(|(name, _)| name.as_str());
    html! {
        <form class="panel" onsubmit={on_submit}>
            <h2>{"Add an arc"}</h2>
            <small>{"Click two nodes, or type names. A new name makes a new node."}</small>
            <div class="fact">
                {for ["from", "relation", "to"].into_iter().enumerate().map(input)}
                <button class="primary" disabled={is_incomplete}>{"Add"}</button>
            </div>
            <datalist id="names">{for ["type", "subtype"].into_iter().chain(names).take(MOST_NAMES).map(|name| html! { <option value={name.to_owned()} /> })}</datalist>
        </form>
    }
}

#[derive(PartialEq, Properties)]
struct CellProps {
    label: AttrValue,
    text: AttrValue,
    #[prop_or_default]
    class: Classes,
    on_change: Callback<String>,
}

/// A text box that tells its text once the user is done. Yew would write a `value` over what is half typed.
#[component]
fn Cell(CellProps { label, text, class, on_change }: &CellProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), text.clone(), label.clone()), |(input, text, _)| {
        input.cast::<HtmlInputElement>().iter().for_each(|input| input.set_value(text));
    });
    let on_change = on_change.reform(|event: Event| value(&event));
    html! { <input ref={input} class={class.clone()} aria-label={label} autocapitalize="off" onchange={on_change} /> }
}

fn node(key: &str, page: &Page) -> Html {
    let (from, removed) = (key.to_owned(), Change::RemoveNode(key.to_owned()));
    let unselect = |change| Action::All(vec![Action::Edit(change), Action::clear(Cue::NODE)]);
    let rename = page.send.reform(move |to| Message::Act(unselect(Change::Rename { from: from.clone(), to })));
    html! {
        <section class="panel">
            <h2>{"The selected node"}</h2>
            <div class="fact">
                <Cell label="Rename the node everywhere" text={key.to_owned()} on_change={rename} />
                <button onclick={page.act(&unselect(removed))}>{"Delete it and its facts"}</button>
            </div>
        </section>
    }
}

fn row(fact: &PlainFact, page: &Page) -> Html {
    let text = print::list(fact.parts.iter().map(|(_, part)| part.clone()));
    let is_chosen = page.state.revealed.is_some_and(|(span, _)| span.range() == fact.range);
    let is_about = fact.parts[1..].iter().any(|(_, part)| page.state.option(Cue::NODE) == Some(part));
    // An arc reads from one end to the other, so its relation goes in the middle.
    let order = (0..fact.parts.len()).map(|at| if fact.parts.len() == 3 && at < 2 { 1 - at } else { at });
    let cell = |at: usize| {
        let (range, part) = fact.parts[at].clone();
        let label = if at == 0 { format!("Relation of {text}") } else { format!("Argument {at} of {text}") };
        let on_change = page.send.reform(move |typed| edit(Change::Replace(range.clone(), typed)));
        html! { <Cell class={classes!((at == 0).then_some("relation"))} {label} text={part} {on_change} /> }
    };
    html! {
        <li class={classes!("fact", is_chosen.then_some("chosen"), is_about.then_some("about"), (!fact.is_on).then_some("off"))}>
            <input type="checkbox" checked={fact.is_on} aria-label={format!("Use {text}")} title="Switch it off to see what depends on it"
                onchange={page.act(&Action::Edit(Change::Switch(fact.range.clone())))} />
            if fact.is_negated { <span>{"not"}</span> }
            {for order.map(cell)}
            <button aria-label={format!("Delete {text}")} title="Delete" onclick={page.act(&Action::Edit(Change::Remove(fact.range.clone())))}>
                {parts::icon("M4 4l8 8M12 4l-8 8", false)}
            </button>
        </li>
    }
}

#[component]
pub fn Facts(page: &Page) -> Html {
    let list = use_node_ref();
    let within = list.clone();
    use_effect_with(page.state.revealed, move |_| {
        let chosen = within.cast::<Element>().and_then(|list| list.query_selector(".chosen .relation").ok()?);
        if let Some(input) = chosen.and_then(|it| wasm_bindgen::JsCast::dyn_into::<HtmlInputElement>(it).ok()) {
            input.focus().ok();
            input.select();
        }
    });
    let Some((facts, count)) = page.state.scene().and_then(|scene| scene.facts.as_ref()) else { return html! {} };
    let history = |is_redo| move |_| crate::editor::step_history(is_redo);
    html! {
        <aside class="editing" aria-label="Edit the facts">
            <NewArc ..page.clone() />
            {page.state.option(Cue::NODE).map(|key| node(key, page))}
            <section class="panel">
                <div class="fact">
                    <h2>{"Facts"}</h2>
                    <button onclick={history(false)}>{"Undo"}</button>
                    <button onclick={history(true)}>{"Redo"}</button>
                </div>
                if facts.len() < *count {
                    <small>{format!("Showing {} of {}. Select a node to see its own.", facts.len(), print::grouped(*count as u64))}</small>
                }
                <ul ref={list}>{for facts.iter().map(|fact| row(fact, page))}</ul>
            </section>
        </aside>
    }
}
