//! The bridge to CodeMirror, whose other half is `web/editor`. Offsets here are bytes, and there UTF-16 units.

use std::collections::BTreeMap;

use semnet::{Severity, Span};
use semnet_scene::Outline;
use semnet_syntax::edit::Edit;
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::words;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use yew::Callback;

use crate::state::Message;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = SemnetEditor)]
    type Bridge;

    #[wasm_bindgen(constructor, js_class = "SemnetEditor")]
    fn new(
        parent: &web_sys::Element,
        tokens: &JsValue,
        on_edit: &JsValue,
        on_cursor: &JsValue,
        on_run: &JsValue,
    ) -> Bridge;
    #[wasm_bindgen(method)]
    fn open(this: &Bridge, text: &str);
    #[wasm_bindgen(method, js_name = setOutline)]
    fn set_outline(this: &Bridge, outline: JsValue);
    #[wasm_bindgen(method, js_name = setMarks)]
    fn set_marks(this: &Bridge, marks: JsValue);
    #[wasm_bindgen(method)]
    fn reveal(this: &Bridge, from: u32, to: u32);
    #[wasm_bindgen(method)]
    fn change(this: &Bridge, edits: JsValue);

    /// Undoes or redoes the latest edit, wherever it was made.
    #[wasm_bindgen(js_namespace = SemnetEditor, js_name = stepHistory)]
    pub fn step_history(is_redo: bool);
}

/// Turns some byte offsets of a text into UTF-16 offsets, in one pass over it.
struct Offsets(BTreeMap<u32, u32>);

impl Offsets {
    fn new(text: &str, spans: impl IntoIterator<Item = Span>) -> Self {
        let mut units: BTreeMap<u32, u32> =
            spans.into_iter().flat_map(|span| [(span.start, 0), (span.end, 0)]).collect();
        let (mut byte, mut unit) = (0, 0);
        for (&next, slot) in &mut units {
            unit += text.get(byte..next as usize).map_or(0, |between| between.encode_utf16().count() as u32);
            (byte, *slot) = (next as usize, unit);
        }
        Self(units)
    }

    fn range(&self, span: Span) -> [u32; 2] {
        [self.0[&span.start], self.0[&span.end]]
    }
}

/// The classes of token, in the order of `CLASSES` in `highlight.ts`.
#[derive(Clone, Copy)]
enum Class {
    Open,
    Close,
    Comment,
    Word,
    Relation,
    Variable,
    Value,
    Option,
    Fault,
}

/// A start, an end and a class for each token that is not a plain name.
fn highlight(text: &str) -> Vec<u32> {
    let (mut marks, mut byte, mut unit, mut is_head) = (Vec::new(), 0, 0, false);
    let mut advance = |to: u32| {
        unit += text[byte..to as usize].encode_utf16().count() as u32;
        byte = to as usize;
        unit
    };
    for token in tokens(text) {
        let class = match token.kind {
            TokenKind::Open | TokenKind::OpenBrace => Some(Class::Open),
            TokenKind::Close | TokenKind::CloseBrace => Some(Class::Close),
            TokenKind::Comment => Some(Class::Comment),
            TokenKind::Variable => Some(Class::Variable),
            TokenKind::Number | TokenKind::String => Some(Class::Value),
            TokenKind::Operator => Some(Class::Word),
            TokenKind::Unclosed => Some(Class::Fault),
            TokenKind::Name if is_head && words::is_reserved(token.text(text)) => Some(Class::Word),
            TokenKind::Name if token.text(text).starts_with(':') => Some(Class::Option),
            TokenKind::Name | TokenKind::Barred => is_head.then_some(Class::Relation),
        };
        is_head = token.kind == TokenKind::Open;
        marks.extend(class.into_iter().flat_map(|class| [advance(token.start), advance(token.end), class as u32]));
    }
    marks
}

#[derive(Serialize)]
struct EditorOutline<'a> {
    messages: Vec<([u32; 2], Severity, &'a str)>,
    queries: Vec<[u32; 2]>,
    prose: Vec<[u32; 2]>,
    names: &'a [(String, u32)],
    words: Vec<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct EditorMarks {
    query: Option<usize>,
    in_use: Vec<[u32; 2]>,
    related: Vec<[u32; 2]>,
}

/// The page's one editor. It lives as long as the page.
pub struct Editor(Bridge);

impl Editor {
    pub fn new(parent: &web_sys::Element, send: &Callback<Message>) -> Self {
        let (edit, cursor, run) = (send.clone(), send.clone(), send.clone());
        let tokens = Closure::<dyn Fn(String) -> Vec<u32>>::new(|text: String| highlight(&text));
        let on_edit = Closure::<dyn Fn(String)>::new(move |text: String| edit.emit(Message::Edit(text.into())));
        let on_cursor = Closure::<dyn Fn(Option<u32>)>::new(move |byte| cursor.emit(Message::Cursor(byte)));
        let on_run = Closure::<dyn Fn(usize)>::new(move |query| run.emit(Message::Run(query)));
        Self(Bridge::new(
            parent,
            &tokens.into_js_value(),
            &on_edit.into_js_value(),
            &on_cursor.into_js_value(),
            &on_run.into_js_value(),
        ))
    }

    /// Starts on another text, with an empty undo history.
    pub fn open(&self, text: &str) {
        self.0.open(text);
    }

    pub fn set_outline(&self, text: &str, outline: &Outline) {
        let prose = outline.lesson.as_ref().map_or(&[][..], |lesson| &lesson.prose);
        let marked = outline.marks.iter().map(|mark| &mark.span);
        let offsets = Offsets::new(text, marked.chain(&outline.queries).chain(prose).copied());
        let outline = EditorOutline {
            messages: outline
                .marks
                .iter()
                .map(|mark| (offsets.range(mark.span), mark.severity, mark.message.as_str()))
                .collect(),
            queries: outline.queries.iter().map(|&query| offsets.range(query)).collect(),
            prose: prose.iter().map(|&passage| offsets.range(passage)).collect(),
            names: &outline.names,
            words: words::all().collect(),
        };
        self.0.set_outline(serde_wasm_bindgen::to_value(&outline).unwrap_or_default());
    }

    pub fn set_marks(&self, text: &str, query: Option<usize>, in_use: &[Span], related: &[Span]) {
        let offsets = Offsets::new(text, in_use.iter().chain(related).copied());
        let ranges = |spans: &[Span]| spans.iter().map(|&span| offsets.range(span)).collect();
        let marks = EditorMarks { query, in_use: ranges(in_use), related: ranges(related) };
        self.0.set_marks(serde_wasm_bindgen::to_value(&marks).unwrap_or_default());
    }

    /// Makes edits of the text `before`, as one step of the undo history.
    pub fn change(&self, before: &str, edits: &[Edit]) {
        let span = |edit: &Edit| Span { start: edit.range.start as u32, end: edit.range.end as u32, ..Span::default() };
        let offsets = Offsets::new(before, edits.iter().map(span));
        let edits: Vec<_> = edits.iter().map(|edit| (offsets.range(span(edit)), &edit.text)).collect();
        self.0.change(serde_wasm_bindgen::to_value(&edits).unwrap_or_default());
    }

    pub fn reveal(&self, text: &str, span: Span) {
        let [from, to] = Offsets::new(text, [span]).range(span);
        self.0.reveal(from, to);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_count_utf16_units() {
        let text = "(鳥 😀 ?x)";
        let span = Span { start: 10, end: 12, ..Span::default() };
        assert_eq!(Offsets::new(text, [span]).range(span), [6, 8]);
        let classes = [Class::Open, Class::Relation, Class::Variable, Class::Close].map(|class| class as u32);
        assert_eq!(highlight(text), [0, 1, classes[0], 1, 2, classes[1], 6, 8, classes[2], 8, 9, classes[3]]);
    }
}
