//! Relative IRIs in OWL/XML. horned-owl resolves them against the ontology's IRI, and they belong to `xml:base`.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use semnet_formats::ontology::vocabulary::{OWL, STANDARD_PREFIXES};

/// The prefix that is declared for the base. The text then grows by little, however long the base is.
const PREFIX: &str = "xml-base";

/// The attribute as it stands in the text.
fn attribute<'e>(element: &'e BytesStart, key: &str) -> Option<&'e str> {
    match element.try_get_attribute(key).ok()??.value {
        std::borrow::Cow::Borrowed(bytes) => std::str::from_utf8(bytes).ok(),
        std::borrow::Cow::Owned(_) => None,
    }
}

/// The checked document, with each relative IRI written under a prefix for the base.
pub(super) fn prefixed(text: &str) -> String {
    let mut reader = Reader::from_str(text);
    let events = std::iter::from_fn(|| match reader.read_event().ok()? {
        Event::Eof => None,
        Event::Start(element) | Event::Empty(element) => Some(Some((element, reader.buffer_position() as usize))),
        _ => Some(None),
    });
    let mut elements = events.flatten();
    let Some((root, mut copied)) = elements.next() else { return text.to_owned() };
    let base = attribute(&root, "xml:base").or(attribute(&root, "ontologyIRI")).unwrap_or("file:///");
    let base = base.trim_end_matches('#').replace('"', "&quot;");
    let mut ready = text[..copied].to_owned();
    for (prefix, namespace) in STANDARD_PREFIXES.into_iter().chain([(PREFIX, &*base)]) {
        ready += &format!(r#"<Prefix xmlns="{OWL}" name="{prefix}" IRI="{namespace}"/>"#);
    }
    for (element, end) in elements {
        let iri = match element.local_name().as_ref() {
            b"Prefix" => None,
            b"IRI" => text[end..].split('<').next(),
            _ => attribute(&element, "IRI"),
        };
        if let Some(iri) = iri.filter(|iri| !iri.split(['#', '/']).next().is_some_and(|scheme| scheme.contains(':'))) {
            let start = iri.as_ptr().addr() - text.as_ptr().addr();
            let joint = if base.ends_with('/') || iri.starts_with(['#', '/']) { "" } else { "#" };
            ready.extend([&text[copied..start], PREFIX, ":", joint]);
            copied = start;
        }
    }
    ready + &text[copied..]
}
