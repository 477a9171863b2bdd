//! The worker that converts files. It is fetched when a file is first opened or exported.

fn main() {
    semnet_web::worker::serve_one(semnet_web::conversions::convert);
}
