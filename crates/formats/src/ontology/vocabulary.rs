//! The IRIs that have a meaning of their own, whatever the syntax.

use semnet_syntax::Number;

use super::{Atom, Axiom, Class, Comparison, Iri, Ontology, Role, Value};
use crate::ANNOTATIONS;

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
/// The namespace of exported names.
pub const EXPORTED: &str = "http://example.org/semnet#";

/// The prefixes that need no declaration.
pub const STANDARD_PREFIXES: [(&str, &str); 4] = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];

/// Each comparison, its word in KB text, its XSD facet and its SWRL built-in.
pub(crate) const COMPARISONS: [(Comparison, &str, &str, &str); 5] = [
    (Comparison::Less, "<", "maxExclusive", "lessThan"),
    (Comparison::AtMost, "<=", "maxInclusive", "lessThanOrEqual"),
    (Comparison::Equal, "=", "enumeration", "equal"),
    (Comparison::AtLeast, ">=", "minInclusive", "greaterThanOrEqual"),
    (Comparison::Greater, ">", "minExclusive", "greaterThan"),
];

/// XSD's kinds of integer, each with its least and greatest value.
const INTEGERS: &[(&str, &str, &str)] = &[
    ("integer", "", ""),
    ("nonNegativeInteger", "0", ""),
    ("positiveInteger", "1", ""),
    ("nonPositiveInteger", "", "0"),
    ("negativeInteger", "", "-1"),
    ("long", "-9223372036854775808", "9223372036854775807"),
    ("int", "-2147483648", "2147483647"),
    ("short", "-32768", "32767"),
    ("byte", "-128", "127"),
    ("unsignedLong", "0", "18446744073709551615"),
    ("unsignedInt", "0", "4294967295"),
    ("unsignedShort", "0", "65535"),
    ("unsignedByte", "0", "255"),
];

pub(crate) fn xsd(local: &str) -> Iri {
    format!("{XSD}{local}").into()
}

impl Class {
    /// The class or datatype that an IRI stands for.
    pub fn of(iri: Iri) -> Self {
        match (iri.strip_prefix(OWL), iri.strip_prefix(RDFS), iri.strip_prefix(RDF)) {
            (Some("Thing"), ..) | (_, Some("Resource" | "Literal"), _) => Self::THING,
            (Some("Nothing"), ..) => Self::NOTHING,
            (Some("real" | "rational"), ..) | (.., Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML")) => {
                Self::Datatype(iri)
            }
            _ if iri.starts_with(XSD) => Self::datatype(iri),
            _ => Self::Named(iri),
        }
    }

    pub fn datatype(iri: Iri) -> Self {
        let bound = |comparison, digits| Number::parse(digits).map(|number| Self::Compare(comparison, number));
        match INTEGERS.iter().find(|(name, ..)| iri.strip_prefix(XSD) == Some(name)) {
            Some((_, least, most)) => {
                let bounds = [bound(Comparison::AtLeast, least), bound(Comparison::AtMost, most)];
                Self::and([Self::Datatype(xsd("integer"))].into_iter().chain(bounds.into_iter().flatten()))
            }
            None if iri.strip_prefix(RDFS) == Some("Literal") => Self::THING,
            None if iri.strip_prefix(XSD) == Some("boolean") => {
                Self::OneOf(["true", "false"].map(|it| Value::Text(it.into())).into())
            }
            None => Self::Datatype(iri),
        }
    }

    /// The values that pass one facet of a datatype restriction.
    pub fn facet(facet: &str, bound: Value) -> Self {
        match (COMPARISONS.iter().find(|entry| facet.strip_prefix(XSD) == Some(entry.2)), bound) {
            (Some(entry), Value::Number(number)) => Self::Compare(entry.0, number),
            _ => Self::Unknown("conditions on the pattern, length or date of a value"),
        }
    }
}

impl Value {
    /// A number if the datatype is numeric, else the text.
    pub fn literal(text: &str, datatype: &str) -> Self {
        let trimmed = text.trim();
        let exact = || Number::parse(trimmed.trim_start_matches('+').trim_end_matches('.'));
        let number = match datatype.strip_prefix(XSD).unwrap_or_default() {
            "boolean" if matches!(trimmed, "1" | "true") => return Self::Text("true".into()),
            "boolean" if matches!(trimmed, "0" | "false") => return Self::Text("false".into()),
            "float" | "double" => exact()
                .or_else(|| Number::parse(&trimmed.trim_end_matches(['f', 'F']).parse::<f64>().ok()?.to_string())),
            kind if kind == "decimal" || INTEGERS.iter().any(|(name, ..)| *name == kind) => exact(),
            _ => None,
        };
        number.map_or_else(|| Self::Text(text.into()), Self::Number)
    }
}

impl Atom {
    /// A SWRL built-in, if it is a comparison.
    pub fn built_in(iri: &str, arguments: Vec<Value>) -> Option<Self> {
        let (name, [first, second]) = (iri.strip_prefix(SWRLB)?, <[Value; 2]>::try_from(arguments).ok()?);
        match COMPARISONS.iter().find(|entry| entry.3 == name) {
            Some(entry) => Some(Self::Compare(entry.0, first, second)),
            None => (name == "notEqual").then_some(Self::Different(first, second)),
        }
    }
}

/// Whether the property is one that documents a name, even where no file declares it so.
pub fn is_annotation(property: &str) -> bool {
    let [owl, skos] = [OWL, SKOS].map(|namespace| property.strip_prefix(namespace).unwrap_or_default());
    matches!(property.strip_prefix(RDFS), Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
        || matches!(owl, "deprecated" | "versionInfo" | "priorVersion" | "backwardCompatibleWith" | "incompatibleWith")
        || matches!(skos, "note" | "definition" | "example")
        || skos.ends_with("Label")
        || skos.ends_with("Note")
}

impl Ontology {
    /// Keeps an annotation that is a label or a SKOS link, and counts any other.
    pub fn annotate(&mut self, subject: Iri, property: Iri, value: Value, language: &str) {
        let preferred = property.strip_prefix(SKOS) == Some("prefLabel");
        match value {
            Value::Text(text) if preferred || property.strip_prefix(RDFS) == Some("label") => {
                let foreign = !matches!(language.split('-').next(), Some("" | "en" | "EN"));
                self.add(Axiom::Label { of: subject, text, rank: 2 * u8::from(foreign) + u8::from(!preferred) });
            }
            Value::Name(_) if super::skos::points_up(&property).is_some() => {
                self.add(Axiom::Fact(Atom::Arc(Role::named(property), Value::Name(subject), value)));
            }
            _ => self.left_out.add(ANNOTATIONS),
        }
    }
}
