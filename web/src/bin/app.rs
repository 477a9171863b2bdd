//! The page and the worker that reasons. They are one module, so that what they share is downloaded once.

fn main() {
    console_error_panic_hook::set_once();
    match web_sys::window().and_then(|window| window.document()) {
        None => semnet_web::worker::serve(),
        Some(page) => {
            if let Some(root) = page.get_element_by_id("app") {
                yew::Renderer::<semnet_web::App>::with_root(root).render();
            }
        }
    }
}
