//! The npm package: `run` for the report, and `Stepper` to walk through a run. `package/README.md` shows their use.

#[cfg(target_arch = "wasm32")]
mod heap;
mod limits;
mod stepper;

use semnet::{FullReport, KnowledgeBase, MAX_TEXT_BYTES, Sources};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::limits::Limits;

// wasm-bindgen would copy a string a character at a time.
#[wasm_bindgen]
extern "C" {
    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    #[wasm_bindgen(method)]
    fn encode(this: &TextEncoder, text: &JsValue) -> Vec<u8>;
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

/// Loads a text, and answers its queries in order. A faulty statement gets a diagnostic and is left out.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn run(
    #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: JsValue,
) -> Result<JsValue, JsError> {
    let (limits, kb) = (Limits::read(&limits)?, load(&text, None)?);
    let results = kb.queries_to_run().map(|query| kb.run(query, limits.budget()).entry(query, usize::MAX));
    to_js(&FullReport::new(kb.messages(), results.collect()))
}

fn load(text: &JsValue, asked: Option<&str>) -> Result<KnowledgeBase, JsError> {
    if !text.is_string() {
        return Err(JsError::new("the text must be a string"));
    }
    let text = String::from_utf8(TextEncoder::new().encode(text))?;
    if text.len() > MAX_TEXT_BYTES {
        return Err(JsError::new(&format!("the text is over the limit of {} MiB", MAX_TEXT_BYTES >> 20)));
    }
    // Each growth of wasm's memory may set off the host's garbage collector, so what loading needs is taken at once.
    let mut room = Vec::<u8>::new();
    room.try_reserve(text.len().saturating_mul(8)).ok();
    drop(std::hint::black_box(room));
    Ok(KnowledgeBase::load(Sources::single("input.kb", text), asked.as_slice()))
}

/// Through JSON, which gives just the object that the command prints, and is quicker than a call for each string.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    js_sys::JSON::parse(&serde_json::to_string(value)?).map_err(|_| JsError::new("the result is too large to list"))
}
