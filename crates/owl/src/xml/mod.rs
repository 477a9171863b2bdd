//! A first pass over XML: expands its entities, undoes what word processors do, and checks the limits.

mod base;
mod entities;

use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use semnet_formats::ontology::MAX_IRI_BYTES;
use semnet_formats::ontology::vocabulary::OWL;
use semnet_formats::{Format, Message};
use semnet_syntax::MAX_NESTING;

use self::entities::Entities;
use crate::text::{CURLY_QUOTES, is_space};
use crate::{too_deep, too_long};

/// Finding a repeated attribute takes the parsers quadratic time.
const MAX_ATTRIBUTES: usize = 1024;

/// The document with no declaration, DOCTYPE or entities of its own. Lines keep their numbers.
pub(crate) fn prepare(source: &str, format: Format, external: &mut Vec<String>) -> Result<String, Message> {
    let ready = flatten(source, external)?;
    check(&ready, format)?;
    Ok(if format == Format::OwlXml { base::prefixed(&ready) } else { ready })
}

fn flatten(source: &str, external: &mut Vec<String>) -> Result<String, Message> {
    let (mut entities, mut ready) = (Entities::new(source.len()), String::with_capacity(source.len()));
    let (mut rest, mut depth) = (source, 0_isize);
    while !rest.is_empty() {
        let through = |closer: &str| &rest[..rest.find(closer).map_or(rest.len(), |at| at + closer.len())];
        let located = |text| Message::at(source, source.len() - rest.len(), text);
        let piece = if let Some(section) = rest.strip_prefix("<![CDATA[") {
            // horned-owl takes a CDATA section's marks for part of its text.
            ready += &quick_xml::escape::partial_escape(section.split("]]>").next().unwrap_or_default());
            through("]]>")
        } else if rest.starts_with("<!") || rest.starts_with("<?") {
            let piece = match rest.as_bytes() {
                [_, b'?', ..] => through("?>"),
                [_, _, b'-', ..] => through("-->"),
                _ => &rest[..entities.read_doctype(rest, external)],
            };
            ready.extend(piece.chars().filter(|c| matches!(c, '\n' | '\r')));
            piece
        } else if rest.starts_with('<') {
            let (piece, tag) = plain_tag(rest);
            depth += if tag.starts_with("</") { -1 } else { isize::from(!tag.ends_with("/>")) };
            entities.expand(&mended(tag), 0, &mut ready).map_err(located)?;
            piece
        } else {
            let piece = &rest[..rest.find('<').unwrap_or(rest.len())];
            // Only whole statements can be missing from directly under the root, and that does no harm.
            let is_gap = |word: &str| word.is_empty() || (depth == 1 && entities.is_external(word));
            if piece.split(is_space).all(is_gap) {
                ready.extend(piece.chars().map(|c| if c.is_ascii_whitespace() { c } else { ' ' }));
            } else {
                entities.expand(piece, 0, &mut ready).map_err(located)?;
            }
            piece
        };
        rest = &rest[piece.len()..];
    }
    Ok(if ready.contains('\r') { ready.replace("\r\n", "\n").replace('\r', "\n") } else { ready })
}

/// The tag at the start of `rest`, as it stands and with plain spaces and quotes around its attributes.
fn plain_tag(rest: &str) -> (&str, String) {
    let (mut tag, mut opener) = (String::new(), None);
    for (at, c) in rest.char_indices() {
        let is_curly = CURLY_QUOTES.contains(&c);
        match opener {
            None if c == '>' => return (&rest[..=at], tag + ">"),
            None if c == '"' || c == '\'' || is_curly => opener = Some(c),
            Some(mark) if c == mark || (CURLY_QUOTES.contains(&mark) && (is_curly || c == '"')) => opener = None,
            Some(_) => {
                tag.push(c);
                continue;
            }
            None => {}
        }
        tag.push(match c {
            _ if is_curly => '"',
            _ if is_space(c) && !c.is_ascii() => ' ',
            _ => c,
        });
    }
    (rest, tag)
}

/// The tag in a form that the libraries read as other programs do.
fn mended(tag: String) -> String {
    let name = tag[1..].split(|c: char| c.is_whitespace() || c == '/' || c == '>').next().unwrap_or_default();
    let has_content = matches!(
        name.rsplit(':').next(),
        Some("Literal" | "IRI" | "AbbreviatedIRI" | "Import" | "Ontology" | "Body" | "Head")
    );
    // Old Protégé wrote an `rdf:ID` that is not an XML name, such as `3D`.
    let is_odd = |id: &str| {
        !id.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || id.contains(|c: char| c.is_ascii_punctuation() && !"_-.".contains(c) || c == ' ')
    };
    match (tag.strip_suffix("/>"), tag.split_once("rdf:ID=\"")) {
        (_, Some((before, after))) if after.split('"').next().is_some_and(is_odd) => {
            format!("{before}rdf:about=\"#{after}")
        }
        // horned-owl reads on past `<Literal/>`, looking for its end.
        (Some(open), _) if has_content => format!("{open}></{name}>"),
        _ => tag,
    }
}

/// How many children an OWL/XML element must have. horned-owl would take missing ones from whatever follows, and
/// so misread the file, or recurse once for each element of a flat one.
fn least_children(element: &[u8]) -> usize {
    match std::str::from_utf8(element).unwrap_or_default() {
        "Ontology"
        | "Prefix"
        | "Import"
        | "IRI"
        | "AbbreviatedIRI"
        | "Literal"
        | "Class"
        | "Datatype"
        | "Variable"
        | "ObjectProperty"
        | "DataProperty"
        | "AnnotationProperty"
        | "NamedIndividual"
        | "AnonymousIndividual"
        | "Body"
        | "Head" => 0,
        name if name.ends_with("ValuesFrom") || name.ends_with("HasValue") || name.starts_with("Sub") => 2,
        _ => 1,
    }
}

fn check_attributes(element: &BytesStart) -> Result<(), String> {
    for (count, attribute) in element.attributes().with_checks(false).map_while(Result::ok).enumerate() {
        let key = attribute.key.as_ref();
        let is_base = key.starts_with(b"xmlns") || key == b"xml:base" || key.ends_with(b"IRI");
        if count == MAX_ATTRIBUTES {
            return Err(format!("this element is over the limit of {MAX_ATTRIBUTES} attributes"));
        } else if is_base && attribute.value.len() > MAX_IRI_BYTES {
            return Err(too_long());
        }
    }
    Ok(())
}

fn check(text: &str, format: Format) -> Result<(), Message> {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // For each open element: where it starts, and how many children it still needs.
    let mut open: Vec<(usize, usize)> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_resolved_event() {
            Ok((namespace, Event::Start(element))) => {
                check_attributes(&element).map_err(|why| Message::at(text, start, why))?;
                let is_owl = matches!(namespace, ResolveResult::Bound(it) if it.as_ref() == OWL.as_bytes());
                if format == Format::OwlXml && !is_owl {
                    return Err(Message::at(text, start, format!("this element is not in the namespace <{OWL}>")));
                } else if open.len() == MAX_NESTING {
                    return Err(Message::at(text, start, too_deep()));
                }
                open.last_mut().into_iter().for_each(|(_, needs)| *needs = needs.saturating_sub(1));
                open.push((
                    start,
                    if format == Format::OwlXml { least_children(element.local_name().as_ref()) } else { 0 },
                ));
            }
            Ok((_, Event::End(_))) => {
                if let Some((start, 1..)) = open.pop() {
                    return Err(Message::at(text, start, "a part of this element is missing"));
                }
            }
            Ok((_, Event::DocType(_))) => return Err(Message::at(text, start, "an entity may not hold a DOCTYPE")),
            Ok((_, Event::Eof)) => {
                let cut =
                    |&(start, _): &(usize, usize)| Message::at(text, start, "the file ends before this element does");
                return open.last().map(cut).map_or(Ok(()), Err);
            }
            Ok(_) => {}
            Err(error) => return Err(Message::at(text, start, error.to_string())),
        }
    }
}
