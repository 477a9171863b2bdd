//! The Ask box, and the result of the query.

use std::rc::Rc;

use semnet::Status;
use semnet_scene::{Action, Cue, Outcome, Phrase, Scene, View};
use semnet_syntax::print;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{Page, parts, source, why_not};
use crate::state::{Difference, Differences, Message, Shown};

fn why(answer: usize, label: &'static str, scene: &Scene, send: &Callback<Message>) -> Html {
    let show = move |_| Message::Act(Action::All(vec![Action::select_answer(Some(answer)), Action::View(View::Proof)]));
    html! { if scene.views.contains(&View::Proof) { <button class="link" onclick={send.reform(show)}>{label}</button> } }
}

#[derive(PartialEq, Properties)]
struct TableProps {
    shown: Rc<Shown>,
    send: Callback<Message>,
}

/// A component of its own, so that its many rows are drawn once for each scene, and not for each key.
#[component]
fn Table(TableProps { shown, send }: &TableProps) -> Html {
    let (Some(outcome), options) = (&shown.scene.outcome, &shown.job.cue.options) else { return Html::default() };
    let (selected, node) = (options.get(Cue::ANSWER).and_then(|at| at.parse().ok()), options.get(Cue::NODE));
    let row = |(at, cells): (usize, &Vec<String>)| {
        let is_selected = selected == Some(at);
        let select = send.reform(move |_| Message::Act(Action::select_answer(Some(at).filter(|_| !is_selected))));
        let cell = |(column, text): (usize, &String)| {
            let is_word = text.len() < 16 && !text.contains(' ');
            let class = classes!((node == Some(text)).then_some("chosen"), is_word.then_some("name"));
            let text = html! { <code {class}>{text}</code> };
            html! {
                <td onclick={select.clone()}>
                    if column == 0 { <button aria-pressed={is_selected.to_string()}>{text}</button> } else { {text} }
                </td>
            }
        };
        let class = classes!(is_selected.then_some("selected"), (at >= outcome.found).then_some("to-come"));
        html! { <tr {class}>{for cells.iter().enumerate().map(cell)}<td class="why">{why(at, "Why?", &shown.scene, send)}</td></tr> }
    };
    let chosen = options.get(Cue::UNDECIDED).and_then(|at| at.parse().ok());
    let undecided = |(at, cells): (usize, &Vec<String>)| {
        let why = send.reform(move |_| Message::Act(Action::why_undecided(at)));
        html! {
            <tr class={classes!("undecided", (chosen == Some(at)).then_some("selected"))} onclick={why}>
                {for cells.iter().map(|text| html! { <td><code>{text}</code></td> })}
                {for outcome.table.headings.iter().skip(cells.len()).map(|_| html! { <td /> })}
                <td class="why"><b class="status undecided">{"undecided"}</b><button class="link">{"Why?"}</button></td>
            </tr>
        }
    };
    html! {
        <table>
            <thead><tr>{for outcome.table.headings.iter().map(|it| html! { <th><code>{it}</code></th> })}<td /></tr></thead>
            <tbody>
                {for outcome.table.rows.iter().enumerate().map(row)}
                {for shown.scene.undecided.iter().flat_map(|it| &it.rows).enumerate().map(undecided)}
            </tbody>
        </table>
    }
}

/// How many of the text's other queries are told of after an edit.
const MOST_OTHERS: usize = 4;

/// `labels` say what was gained, and what was lost.
fn changes(labels: [&str; 2], changes: [Vec<String>; 2]) -> impl Iterator<Item = Html> {
    let kinds = ["gained", "lost"].into_iter().zip(labels).zip(changes).filter(|(_, items)| !items.is_empty());
    kinds.map(|((class, label), items)| {
        let items = Phrase::list(items.into_iter().map(Phrase::code));
        html! { <li {class}><b>{label}</b>{" "}{parts::phrase(&items)}</li> }
    })
}

fn difference(Difference { status, count, answers }: Difference) -> Html {
    let count = count.map(|it| it.map(|count| print::grouped(count as u64)));
    html! {
        <>
            if let Some([was, is]) = status { <li>{format!("It was {}, and is now {}.", was.as_str(), is.as_str())}</li> }
            if let Some([were, are]) = count { <li>{format!("There were {were}, and are now {are}.")}</li> }
            {for changes(["+ Gained", "− Lost"], answers)}
        </>
    }
}

fn differences(Differences { own, others, links }: Differences) -> Html {
    let more = others.len().saturating_sub(MOST_OTHERS);
    let other = |(query, it): (String, _)| html! { <li>{parts::code(&query)}<ul>{difference(it)}</ul></li> };
    html! {
        <ul class="difference" aria-label="What the edit changed">
            {difference(own)}
            {for changes(["+ Now inferred", "− No longer inferred"], links)}
            {for others.into_iter().take(MOST_OTHERS).map(other)}
            if more > 0 { <li>{format!("{} changed too.", print::counted(more as u64, "other result"))}</li> }
        </ul>
    }
}

fn result(shown: &Rc<Shown>, outcome: &Outcome, page: &Page) -> Html {
    let why = |answer, label| why(answer, label, &shown.scene, &page.send);
    let (step, last) = page.state.position();
    if page.state.option(Cue::PREDICT).is_some() && step < last {
        let found = outcome.table.rows.iter().take(outcome.found).map(|row| Phrase::code(row.join(" ")));
        return html! { <p class="note">{"The result is hidden while you predict. "}{parts::phrase(&Phrase::list(found))}</p> };
    }
    let undecided = shown.scene.undecided.as_ref().map_or(0, |it| it.count);
    let is_listed = !outcome.table.headings.is_empty() && outcome.table.count + undecided > 0;
    let is_undecided = outcome.status == Status::Unknown && undecided > 0;
    let status = if is_undecided { "undecided" } else { outcome.status.as_str() };
    let why_undecided = html! { <button class="link" onclick={page.act(&Action::why_undecided(0))}>{"Why?"}</button> };
    let detail = match outcome.status {
        Status::Unknown if is_undecided && !is_listed => {
            html! { <>{"It is neither true nor false. "}{why_undecided}</> }
        }
        Status::Unknown | Status::Yes if is_listed && undecided > 0 && outcome.found == outcome.table.count => {
            let answers = print::counted(outcome.table.count as u64, "answer");
            html! { {format!("{answers}, and {} neither true nor false", print::grouped(undecided as u64))} }
        }
        Status::Yes if is_listed && outcome.found < outcome.table.count => {
            html! { {format!("{} of {} so far", print::grouped(outcome.found as u64), print::counted(outcome.table.count as u64, &outcome.table.noun))} }
        }
        Status::Yes if is_listed => html! { {outcome.table.summary()} },
        Status::Yes => why(0, "Why?"),
        Status::No => html! { <>{"It is known to be false. "}{why(0, "Why?")}{why_not::button(page)}</> },
        Status::Conflict => {
            html! { <>{"It is both proved and refuted. "}{why(0, "Why yes?")}{why(1, "Why no?")}</> }
        }
        Status::Unknown => html! { <>{"No proof was found, which does not make it false. "}{why_not::button(page)}</> },
    };
    html! {
        <>
            <p class="verdict"><b class={classes!("status", status)}>{status}</b><span>{detail}</span></p>
            if let Some(why) = &outcome.cut_short {
                <p class="cut-short">
                    {why}
                    if page.state.document.cue.stopped_at.is_some() {
                        <button class="link" onclick={page.on(|| Message::Resume)}>{"Run again"}</button>
                    }
                </p>
            }
            {page.state.difference().map(differences)}
            if is_listed { <Table shown={shown.clone()} send={page.send.clone()} />{why_not::expected(outcome, page)} }
            {for outcome.table.notes.iter().map(|note| html! { <p class="note">{note}</p> })}
        </>
    }
}

#[component]
pub fn Answers(page: &Page) -> Html {
    let state = &page.state;
    let outcome = state.scene().and_then(|scene| scene.outcome.as_ref());
    let on_input = page.send.reform(|event: InputEvent| {
        Message::Act(Action::Ask(event.target_unchecked_into::<HtmlInputElement>().value()))
    });
    let marks = state
        .outline
        .as_ref()
        .filter(|outline| outline.0.ask.is_some())
        .map_or(&[][..], |outline| &outline.1.ask_marks);
    html! {
        <section class="answers" aria-label="Answers">
            <div class="ask">
                <label>
                    <span>{"Ask"}</span>
                    <input type="search" value={state.document.ask.clone()} oninput={on_input} placeholder="a question"
                        spellcheck="false" autocomplete="off" autocapitalize="off" />
                </label>
                {for outcome.into_iter().flat_map(|outcome| &outcome.controls).map(|it| parts::control(it, page))}
            </div>
            <div class={classes!("result", (state.progress.is_some() || state.is_halted).then_some("stale"))} tabindex="0">
                {for marks.iter().map(|mark| html! { <p class={source::severity(mark)}>{&mark.message}</p> })}
                if let Some((shown, outcome)) = state.shown.as_ref().zip(outcome) {
                    if state.document.ask.trim().is_empty() { <p class="query">{parts::code(&outcome.query)}</p> }
                    {result(shown, outcome, page)}
                } else {
                    {state.difference().map(differences)}
                }
            </div>
        </section>
    }
}
