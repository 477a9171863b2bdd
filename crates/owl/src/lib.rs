//! OWL and RDF, in every common syntax, as input to `semnet-formats`.
//!
//! ```
//! use semnet_formats::File;
//!
//! let turtle = "@prefix : <http://example.org/> . :Cat rdfs:subClassOf :Animal .";
//! let file = File::open("pets.ttl", turtle.as_bytes()).unwrap();
//!
//! assert!(semnet_owl::import(vec![file])[0].as_ref().unwrap().text.contains("(subtype Cat Animal)"));
//! ```
//!
//! oxttl and oxrdfxml parse RDF, and horned-owl parses OWL/XML, functional and Manchester syntax. Each text is
//! checked first, so that no library recurses or expands without bound. Nothing is ever fetched.
//!
//! horned-owl is under the LGPL. That, and its size, is why this crate stands apart.

mod horned;
mod manchester;
mod rdf;
mod text;
mod xml;

use semnet_formats::ontology::{MAX_IRI_BYTES, Ontology};
use semnet_formats::{File, Format, Imported, Message, Refusal};
use semnet_syntax::MAX_NESTING;

/// Kinds of axiom that every syntax has, and that are left out.
const KEYS: &str = "keys";
const BUILT_INS: &str = "rules with built-ins other than comparisons";

/// horned-owl needs more stack than a thread has to nest 256 deep. In wasm the stack's size is set when linking.
#[cfg(not(target_arch = "wasm32"))]
const STACK_BYTES: usize = 64 << 20;

/// [`semnet_formats::import`], for every format.
pub fn import(files: Vec<File>) -> Vec<Result<Imported, Refusal>> {
    let import = || semnet_formats::import(files, Some(read));
    #[cfg(not(target_arch = "wasm32"))]
    let import = || stacker::grow(STACK_BYTES, import);
    import()
}

fn read(format: Format, source: &str, ontology: &mut Ontology) -> Result<(), Message> {
    let ready = match format {
        Format::RdfXml | Format::OwlXml => xml::prepare(source, format, &mut ontology.external)?,
        _ => text::prepare(source, format)?,
    };
    match format {
        Format::RdfXml | Format::Turtle => rdf::read(format, &ready, ontology),
        _ => horned::read(format, &ready, ontology),
    }
}

fn too_deep() -> String {
    format!("this nests over the limit of {MAX_NESTING} deep")
}

fn too_long() -> String {
    format!("this IRI is over the limit of {MAX_IRI_BYTES} bytes")
}
