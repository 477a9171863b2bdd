//! The worker that reads OWL and RDF. It is a module apart, fetched only when a file needs it, because its libraries
//! are large and horned-owl is under the LGPL.

fn main() {
    semnet_web::worker::serve_one(semnet_owl::import);
}
