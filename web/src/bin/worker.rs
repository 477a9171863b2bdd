fn main() {
    console_error_panic_hook::set_once();
    semnet_web::worker::serve();
}
