//! A picture as PNG: the browser draws its SVG on a canvas.

use gloo_file::{Blob, ObjectUrl};
use js_sys::Promise;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement};

use super::task::next_event;

/// Sharp enough for a projector.
const SCALE: f64 = 3.0;
/// What every browser's canvas can hold.
const MOST_PIXELS: f64 = 16_000_000.0;
const LONGEST_SIDE: f64 = 16_000.0;

pub(super) async fn of_svg(svg: &str) -> Option<Blob> {
    let (url, image) =
        (ObjectUrl::from(Blob::new_with_options(svg, Some("image/svg+xml"))), HtmlImageElement::new().ok()?);
    image.set_src(&url);
    next_event(&image, "load").await?;
    let [width, height] = [image.width(), image.height()].map(f64::from);
    let scale = SCALE.min((MOST_PIXELS / (width * height)).sqrt()).min(LONGEST_SIDE / width.max(height));
    let canvas: HtmlCanvasElement = gloo_utils::document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width * scale, height * scale).ok()?;
    let encoded = Promise::new(&mut |resolve, reject| {
        drop(canvas.to_blob(&resolve).or_else(|error| reject.call1(&error, &error).map(drop)))
    });
    Some(JsFuture::from(encoded).await.ok()?.dyn_into::<web_sys::Blob>().ok()?.into())
}
