//! What each query may spend, as the command's flags say it.

use std::rc::Rc;

use js_sys::{Date, Object, Reflect};
use semnet::Budget;
use wasm_bindgen::prelude::*;

/// wasm32 has 4 GiB in all, and a table needs room to grow.
const MOST_MIB: f64 = 3072.0;

pub(crate) struct Limits {
    steps: u64,
    seconds: f64,
    bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: Budget::default().steps, seconds: 30.0, bytes: Budget::default().bytes }
    }
}

impl Limits {
    pub(crate) fn read(given: &JsValue) -> Result<Self, JsError> {
        let mut limits = Self::default();
        if given.is_null_or_undefined() {
            return Ok(limits);
        }
        let given = Object::try_from(given).ok_or_else(|| JsError::new("limits are an object, as in {steps: 1000}"))?;
        for key in Object::keys(given) {
            let (name, value) = (key.as_string().unwrap_or_default(), Reflect::get(given, &key).unwrap_or_default());
            match (name.as_str(), value.as_f64()) {
                _ if value.is_undefined() => {}
                ("steps", Some(steps @ 1.0..)) => limits.steps = steps as u64,
                ("seconds", Some(seconds @ 0.0..)) => limits.seconds = seconds,
                ("memory", Some(size @ 1.0..=MOST_MIB)) => limits.bytes = (size as usize) << 20,
                _ => {
                    let known = format!("`steps` from 1, `seconds` from 0, and `memory` from 1 to {MOST_MIB} MiB");
                    return Err(JsError::new(&format!("the limit `{name}` is wrong: there are {known}")));
                }
            }
        }
        Ok(limits)
    }

    /// A budget whose time starts now.
    pub(crate) fn budget(&self) -> Budget {
        let end = Date::now() + 1000.0 * self.seconds;
        Budget { steps: self.steps, bytes: self.bytes, watch: Some(Rc::new(move |_| Date::now() < end)), keep: 0..0 }
    }
}
