//! One query's run, a step at a time, as the page shows it.

use semnet::Severity;
use semnet_scene::{Cue, Scene, Stage, View};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::limits::Limits;
use crate::{load, to_js};

/// One query's run. Its steps may be read in any order. Call `free()` when done with it.
#[wasm_bindgen]
pub struct Stepper {
    stage: Stage,
    query: usize,
    steps: u64,
}

#[derive(Serialize)]
struct Step {
    step: u64,
    sentence: String,
    lines: Vec<usize>,
    found: usize,
    view: String,
    views: Vec<String>,
    svg: String,
}

fn whole_number(value: &JsValue) -> Option<u64> {
    value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as u64)
}

#[wasm_bindgen]
impl Stepper {
    /// `query` is a position among the text's queries, from 0, or a query of its own. It throws if there is none such.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "number | string")] query: JsValue,
    ) -> Result<Stepper, JsError> {
        let asked = query.as_string();
        let kb = load(&text, asked.as_deref())?;
        let position = if asked.is_some() || query.is_null_or_undefined() { Some(0) } else { whole_number(&query) };
        let count = kb.queries_to_run().count();
        let Some(position) = position.filter(|&position| position < count as u64) else {
            let faults = kb.messages().into_iter().filter(|it| it.severity == Severity::Error);
            let faults = faults.map(|it| format!("\n{}:{}:{}: {}", it.file, it.line, it.column, it.message));
            return Err(JsError::new(&format!("no such query: {count} could be read{}", String::from_iter(faults))));
        };
        let mut stepper = Self { stage: Stage::of(kb, asked.is_some()), query: position as usize, steps: 0 };
        stepper.steps = stepper.scene(None, None).steps;
        Ok(stepper)
    }

    /// How many steps there are. The last tells how the run ended.
    #[wasm_bindgen(getter)]
    pub fn steps(&self) -> f64 {
        self.steps as f64
    }

    /// The messages about the text, as in the report.
    #[wasm_bindgen(getter, unchecked_return_type = "Diagnostic[]")]
    pub fn diagnostics(&self) -> Result<JsValue, JsError> {
        to_js(&self.stage.kb().messages())
    }

    /// The step with this number, from 1 to `steps`, drawn in `view` or else in the view that suits the query.
    #[wasm_bindgen(unchecked_return_type = "Step")]
    pub fn step(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "number")] number: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "View")] view: JsValue,
    ) -> Result<JsValue, JsError> {
        let step = whole_number(&number).filter(|step| (1..=self.steps).contains(step));
        let step = step.ok_or_else(|| JsError::new(&format!("a step is a whole number from 1 to {}", self.steps)))?;
        let named = view.as_string().and_then(|name| View::named(&name));
        if named.is_none() && !view.is_null_or_undefined() {
            return Err(JsError::new(&format!("a view is one of {}", View::ALL.map(View::name).join(", "))));
        }
        let scene = self.scene(Some(step), named);
        to_js(&Step {
            step: scene.step,
            sentence: scene.sentence.to_string(),
            lines: scene.in_use.iter().map(|&span| self.stage.kb().network.sources.line(span)).collect(),
            found: scene.outcome.map_or(0, |outcome| outcome.found),
            view: scene.view.name(),
            views: scene.views.into_iter().map(View::name).collect(),
            svg: scene.picture.to_svg(),
        })
    }

    fn scene(&mut self, step: Option<u64>, view: Option<View>) -> Scene {
        self.stage.show(&Cue { query: self.query, step, view, ..Cue::default() }, Limits::default().budget().watch)
    }
}
