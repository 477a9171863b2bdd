//! Opening files, by the button or by dropping them on the page.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo_file::{File, FileList};
use semnet_formats::{Format, Imported, Refusal, Remark};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::task;
use crate::conversions::{Done, Results, Task};
use crate::document::Document;
use crate::state::{Message, Notice};
use crate::ui::Page;

/// How many remarks the notice shows. An imported text has them all at its top.
const MOST_REMARKS: usize = 4;

async fn import(files: &[File]) -> Result<Results, String> {
    let mut contents = Vec::new();
    for file in files {
        let refused = |why: String| format!("{}: {why}", file.name());
        semnet_formats::check_size(file.size()).map_err(|refusal| refused(refusal.text))?;
        let bytes = gloo_file::futures::read_as_bytes(file).await;
        contents.push((file.name(), bytes.map_err(|_| refused("this cannot be read; is it a folder?".into()))?));
    }
    let failed = "The file could not be opened: its reader did not load, or ran out of memory. Your text is intact.";
    let Some(Done::Imported(mut results, rest)) = task::plain(Task::Import(contents)).await else {
        return Err(failed.into());
    };
    if !rest.is_empty() {
        results.extend(task::owl(rest).await.ok_or(failed)?);
    }
    Ok(results)
}

fn located(file: &str, message: &semnet_formats::Message) -> String {
    match (message.line, message.column) {
        (1, 1) => format!("{file}: {}", message.text),
        (line, column) => format!("{file}, line {line}, column {column}: {}", message.text),
    }
}

/// The texts as one document. An ontology has no queries, so it opens classified.
fn document(texts: &[Imported]) -> Option<Document> {
    let is_ontology = |it: &Imported| !matches!(it.format, Format::Kb | Format::Datalog | Format::Table);
    let text = texts.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("\n");
    let ask = if texts.iter().all(is_ontology) { "(classify)" } else { "" };
    Some(Document { file: Some(texts.first()?.name.clone()), ask: ask.into(), ..Document::new(&text) })
}

fn summary(texts: &[Imported]) -> Option<String> {
    let mut remarks: Vec<&Remark> = texts.iter().flat_map(|it| &it.remarks).collect();
    remarks.sort_by_key(|remark| remark.severity);
    let mut lines: Vec<String> = remarks.iter().take(MOST_REMARKS).map(|it| located(&it.file, &it.message)).collect();
    lines.extend((remarks.len() > MOST_REMARKS).then(|| "The rest are listed at the top of the text.".into()));
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// Opens the files as one new draft, and says whether they import an ontology that is not among them.
async fn open(files: &[File], send: &Callback<Message>) -> bool {
    let Some(first) = files.first() else { return false };
    let (busy, notify) =
        (Notice::new(format!("Opening {}…", first.name())), |text| send.emit(Message::Notify(Notice::new(text))));
    send.emit(Message::Notify(busy.clone()));
    let results = import(files).await;
    send.emit(Message::Dismiss(busy));
    let (mut texts, mut refusals) = (Vec::new(), Vec::new());
    for result in results.map_err(notify).unwrap_or_default() {
        texts.extend(result.map_err(|Refusal { file, message }| refusals.push(located(&file, &message))));
    }
    document(&texts).into_iter().for_each(|document| send.emit(Message::Open(document)));
    refusals.into_iter().take(MOST_REMARKS).chain(summary(&texts)).for_each(notify);
    texts.iter().any(|it| it.lacks_imports)
}

/// Calls `on_files` with whatever is dropped anywhere on the page, before the editor can take it for text.
fn listen_for_drops(on_files: Callback<Vec<File>>) -> [EventListener; 2] {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    ["dragover", "drop"].map(|kind| {
        let on_files = on_files.clone();
        EventListener::new_with_options(&gloo_utils::window(), kind, options, move |event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            let Some(transfer) = transfer.filter(|it| it.types().includes(&"Files".into(), 0)) else { return };
            event.prevent_default();
            event.stop_propagation();
            if let Some(files) = transfer.files().filter(|_| kind == "drop") {
                on_files.emit(FileList::from(files).to_vec());
            }
        })
    })
}

/// A button that asks for files.
#[derive(PartialEq, Properties)]
struct Choosing {
    label: AttrValue,
    title: AttrValue,
    on_files: Callback<Vec<File>>,
}

#[component]
fn Choose(Choosing { label, title, on_files }: &Choosing) -> Html {
    let input = use_node_ref();
    let choose = {
        let input = input.clone();
        move |_| input.cast::<HtmlInputElement>().into_iter().for_each(|input| input.click())
    };
    let chosen = on_files.reform(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let files = input.files().map(|files| FileList::from(files).to_vec());
        // So that choosing the same file again is a change.
        input.set_value("");
        files.unwrap_or_default()
    });
    html! {
        <>
            <button onclick={choose} {title}>{label}</button>
            <input ref={input} type="file" multiple=true hidden=true onchange={chosen} />
        </>
    }
}

#[component]
pub fn Open(Page { state, send }: &Page) -> Html {
    // The files last opened, for as long as they lack an import.
    let lacking = use_state(Vec::<File>::new);
    let on_files = use_callback((send.clone(), lacking.setter()), |files: Vec<File>, (send, lacking)| {
        let (send, lacking) = (send.clone(), lacking.clone());
        spawn_local(async move {
            if open(&files, &send).await {
                lacking.set(files);
            } else {
                lacking.set(Vec::new());
            }
        });
    });
    use_effect_with(on_files.clone(), |on_files| {
        let listeners = listen_for_drops(on_files.clone());
        move || drop(listeners)
    });
    let is_lacking = lacking.iter().any(|file| Some(file.name()) == state.document.file);
    let add = on_files.reform(move |more| [(*lacking).clone(), more].concat());
    html! {
        <>
            <Choose label="Open" title="KB text, OWL, RDF, OBO, KRSS, Datalog or CSV. You can also drop files on the page." {on_files} />
            if is_lacking {
                <Choose label="Add imports" title="Open this ontology again, with the files that it imports" on_files={add} />
            }
        </>
    }
}
