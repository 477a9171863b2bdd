//! The Ask box, and the result of the query.

use semnet::Status;
use semnet_scene::{Action, Cue, Outcome, Phrase, View};
use semnet_syntax::print;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{Page, parts, source, why_not};
use crate::state::{Difference, Message};

fn why(answer: usize, label: &'static str, page: &Page) -> Html {
    let action = Action::All(vec![Action::select_answer(Some(answer)), Action::View(View::Proof)]);
    let has_proofs = page.state.scene().is_some_and(|scene| scene.views.contains(&View::Proof));
    html! { if has_proofs { <button class="link" onclick={page.act(&action)}>{label}</button> } }
}

fn table(outcome: &Outcome, page: &Page) -> Html {
    let options = &page.state.document.cue.options;
    let (selected, node) = (options.get(Cue::ANSWER).and_then(|at| at.parse().ok()), options.get(Cue::NODE));
    let row = |(at, cells): (usize, &Vec<String>)| {
        let is_selected = selected == Some(at);
        let select = page.act(&Action::select_answer(Some(at).filter(|_| !is_selected)));
        let cell = |(column, text): (usize, &String)| {
            let text = html! { <code class={classes!((node == Some(text)).then_some("chosen"))}>{text}</code> };
            html! {
                <td onclick={select.clone()}>
                    if column == 0 { <button aria-pressed={is_selected.to_string()}>{text}</button> } else { {text} }
                </td>
            }
        };
        let class = classes!(is_selected.then_some("selected"), (at >= outcome.found).then_some("to-come"));
        html! { <tr {class}>{for cells.iter().enumerate().map(cell)}<td class="why">{why(at, "Why?", page)}</td></tr> }
    };
    html! {
        <table>
            <thead><tr>{for outcome.table.headings.iter().map(|it| html! { <th><code>{it}</code></th> })}<td /></tr></thead>
            <tbody>{for outcome.table.rows.iter().enumerate().map(row)}</tbody>
        </table>
    }
}

fn difference(Difference { was, count_was, answers, links }: Difference) -> Html {
    let list = |label: &str, class: &'static str, items: Vec<String>| {
        let is_empty = items.is_empty();
        let items = Phrase::list(items.into_iter().map(Phrase::code));
        html! { if !is_empty { <li {class}><b>{label}</b>{" "}{parts::phrase(&items)}</li> } }
    };
    let ([gained, lost], [links_gained, links_lost]) = (answers, links);
    html! {
        <ul class="difference" aria-label="What the edit changed">
            if let Some(was) = was { <li>{format!("Before this edit it was {}.", was.as_str())}</li> }
            if let Some(was) = count_was { <li>{format!("Before this edit there were {}.", print::grouped(was as u64))}</li> }
            {list("+ Gained", "gained", gained)}
            {list("− Lost", "lost", lost)}
            {list("+ Now inferred", "gained", links_gained)}
            {list("− No longer inferred", "lost", links_lost)}
        </ul>
    }
}

fn result(outcome: &Outcome, page: &Page) -> Html {
    let (step, last) = page.state.position();
    if page.state.option(Cue::PREDICT).is_some() && step < last {
        let found = outcome.table.rows.iter().take(outcome.found).map(|row| Phrase::code(row.join(" ")));
        return html! { <p class="note">{"The result is hidden while you predict. "}{parts::phrase(&Phrase::list(found))}</p> };
    }
    let is_listed = !outcome.table.headings.is_empty() && outcome.table.count > 0;
    let detail = match outcome.status {
        Status::Yes if is_listed && outcome.found < outcome.table.count => {
            html! { {format!("{} of {} so far", print::grouped(outcome.found as u64), print::counted(outcome.table.count as u64, &outcome.table.noun))} }
        }
        Status::Yes if is_listed => html! { {outcome.table.summary()} },
        Status::Yes => why(0, "Why?", page),
        Status::No => html! { <>{"It is known to be false. "}{why(0, "Why?", page)}{why_not::button(page)}</> },
        Status::Conflict => {
            html! { <>{"It is both proved and refuted. "}{why(0, "Why yes?", page)}{why(1, "Why no?", page)}</> }
        }
        Status::Unknown => html! { <>{"No proof was found, which does not make it false. "}{why_not::button(page)}</> },
    };
    html! {
        <>
            <p class="verdict"><b class={classes!("status", outcome.status.as_str())}>{outcome.status.as_str()}</b><span>{detail}</span></p>
            if let Some(why) = &outcome.cut_short {
                <p class="cut-short">
                    {why}
                    if page.state.document.cue.stopped_at.is_some() {
                        <button class="link" onclick={page.on(|| Message::Resume)}>{"Run again"}</button>
                    }
                </p>
            }
            {page.state.difference().map(difference)}
            if is_listed { {table(outcome, page)}{why_not::expected(outcome, page)} }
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
                    <input type="search" value={state.document.ask.clone()} oninput={on_input} placeholder="your own question"
                        spellcheck="false" autocomplete="off" autocapitalize="off" />
                </label>
                {for outcome.into_iter().flat_map(|outcome| &outcome.controls).map(|it| parts::control(it, page))}
            </div>
            <div class={classes!("result", (state.progress.is_some() || state.is_halted).then_some("stale"))} tabindex="0">
                {for marks.iter().map(|mark| html! { <p class={source::severity(mark)}>{&mark.message}</p> })}
                if let Some(outcome) = outcome {
                    if state.document.ask.trim().is_empty() { <p class="query"><code>{&outcome.query}</code></p> }
                    {result(outcome, page)}
                }
            </div>
        </section>
    }
}
