fn main() {
    console_error_panic_hook::set_once();
    if let Some(root) = gloo_utils::document().get_element_by_id("app") {
        yew::Renderer::<semnet_web::App>::with_root(root).render();
    }
}
