//! The Export menu.

use semnet_formats::{Answers, Exported};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{download, file_name, png, task};
use crate::browser;
use crate::conversions::{Done, Task};
use crate::state::{Message, Notice, State};
use crate::ui::{Menu, Page};

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Kb,
    Svg,
    Png,
    Dot,
    /// Made in a worker.
    Converted(Conversion),
}

#[derive(Clone, Copy, PartialEq)]
enum Conversion {
    Turtle,
    Functional,
    Answers(Answers),
}

/// What an entry makes, its name in the menu, a hint, and the end of the file's name.
type Entry = (Target, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const KNOWLEDGE: &[Entry] = &[
    (Target::Kb, "KB text", "Opens here again, and runs with the command", ".kb"),
    (Target::Converted(Conversion::Turtle), "Turtle", "OWL for Protégé and RDF tools", ".ttl"),
    (Target::Converted(Conversion::Functional), "OWL functional syntax", "", ".ofn"),
];
const PICTURE: &[Entry] = &[
    (Target::Svg, "SVG", "Sharp at any size", ".svg"),
    (Target::Png, "PNG", "Pastes into any slide", ".png"),
    (Target::Dot, "DOT", "For Graphviz to lay out", ".dot"),
];
#[rustfmt::skip]
const ANSWERS: &[Entry] = &[
    (Target::Converted(Conversion::Answers(Answers::Csv)), "CSV", "Every answer, for a spreadsheet", "-answers.csv"),
    (Target::Converted(Conversion::Answers(Answers::Proofs)), "Proofs as text", "", "-proofs.txt"),
    (Target::Converted(Conversion::Answers(Answers::Json)), "Proofs as JSON", "", "-proofs.json"),
];

async fn convert(conversion: Conversion, state: &State) -> Option<Exported> {
    let task = match conversion {
        Conversion::Turtle => Task::Turtle,
        Conversion::Functional => Task::Functional,
        Conversion::Answers(form) => return task::answers(form, state.script(), state.document.cue.clone()).await,
    };
    match task::plain(task(state.document.text.to_string())).await? {
        Done::Exported(exported) => Some(exported),
        Done::Imported(..) => None,
    }
}

/// `None` if the file could not be made.
async fn export(target: Target, ending: &str, Page { state, send }: &Page) -> Option<()> {
    let picture = || {
        let scene = state.scene()?;
        Some((file_name(state, &format!("-{}-step-{}{ending}", scene.view.name(), scene.step)), &scene.picture))
    };
    match target {
        Target::Kb => super::save(state),
        Target::Svg => picture().map(|(name, picture)| download(&name, &picture.to_svg()))?,
        Target::Dot => picture().map(|(name, picture)| download(&name, &picture.to_dot()))?,
        Target::Png => {
            let (name, picture) = picture()?;
            browser::download(&name, png::of_svg(&picture.to_svg()).await?);
        }
        Target::Converted(conversion) => {
            let exported = convert(conversion, state).await?;
            let name = file_name(state, ending);
            download(&name, &exported.text);
            let remarks: Vec<String> = exported.remarks.into_iter().map(|(_, it)| format!("{name}: {it}")).collect();
            if !remarks.is_empty() {
                send.emit(Message::Notify(Notice::new(remarks.join("\n"))));
            }
        }
    }
    Some(())
}

fn entry(&(target, title, hint, ending): &Entry, page: &Page) -> Html {
    let page = page.clone();
    let start = move |_| {
        let page = page.clone();
        spawn_local(async move {
            let busy = Notice::new(format!("Exporting {title}…"));
            if let Target::Converted(_) = target {
                page.send.emit(Message::Notify(busy.clone()));
            }
            if export(target, ending, &page).await.is_none() {
                page.send.emit(Message::Notify(Notice::new("The export failed, most likely for lack of memory.")));
            }
            page.send.emit(Message::Dismiss(busy));
        });
    };
    html! { <button onclick={start}>{title}if !hint.is_empty() { <small>{hint}</small> }</button> }
}

fn list(page: &Page) -> Html {
    let scene = page.state.scene();
    let section = |title: &str, entries: &[Entry]| {
        html! { <section><h2>{title}</h2>{for entries.iter().map(|it| entry(it, page))}</section> }
    };
    html! {
        <>
            {section("The knowledge base", KNOWLEDGE)}
            if scene.is_some() {
                {section("This view, at this step", PICTURE)}
            }
            if scene.is_some_and(|scene| scene.outcome.is_some()) {
                {section("This query’s answers", ANSWERS)}
            }
        </>
    }
}

#[component]
pub fn Export(page: &Page) -> Html {
    let page = page.clone();
    html! { <Menu class="export" label="Export" list={move |()| list(&page)} /> }
}
