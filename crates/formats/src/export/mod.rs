//! KB text as OWL. A comment at the top counts what OWL cannot express.

mod classes;
mod declarations;
mod functional;
mod sorts;
mod statements;
mod turtle;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use semnet_syntax::{Severity, Sources};
use serde::{Deserialize, Serialize};

use self::sorts::Sorts;

use crate::ontology::vocabulary::{COMPARISONS, EXPORTED, STANDARD_PREFIXES, SWRL, SWRLB};
use crate::ontology::{Axiom, Class, Comparison, Entity, Iri, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exported {
    pub text: String,
    /// What the text lacks.
    pub remarks: Vec<(Severity, String)>,
}

pub fn to_turtle(sources: &Sources) -> Exported {
    export(sources, turtle::write)
}

pub fn to_functional(sources: &Sources) -> Exported {
    export(sources, functional::write)
}

fn export(sources: &Sources, write: fn(&[Axiom], &Sorts) -> String) -> Exported {
    let (mut ontology, has_unique_names) = statements::read(sources);
    let sorts = Sorts::of(&mut ontology);
    let individuals = sorts.entities.iter().filter(|(entity, _)| has_unique_names && *entity == Entity::Individual);
    let individuals: Vec<Value> = individuals.map(|(_, iri)| Value::Name(iri.clone())).collect();
    ontology.axioms.extend((individuals.len() > 1).then_some(Axiom::AllDifferent(individuals)));
    let mut text = String::from("# Exported from Semnet.\n");
    text.extend(ontology.left_out.lines().map(|(_, line)| format!("# {line}\n")));
    text += "\n";
    text += &write(&ontology.axioms, &sorts);
    Exported { text, remarks: ontology.left_out.lines().collect() }
}

fn prefixes() -> impl Iterator<Item = (&'static str, &'static str)> {
    [("", EXPORTED)].into_iter().chain(STANDARD_PREFIXES).chain([("swrl", SWRL), ("swrlb", SWRLB)])
}

/// The ontology's own IRI.
fn document() -> &'static str {
    EXPORTED.trim_end_matches('#')
}

fn iri_of(name: &str) -> Iri {
    const ESCAPED: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'#')
        .add(b'%')
        .add(b'/')
        .add(b'<')
        .add(b'>')
        .add(b'[')
        .add(b'\\')
        .add(b']')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    let mut iri = String::from(EXPORTED);
    for (at, c) in name.char_indices() {
        // An IRI may hold letters of any script, and is easier to read with them.
        if c.is_alphanumeric() && c <= '\u{d7ff}' {
            iri.push(c);
        } else {
            iri.extend(utf8_percent_encode(&name[at..at + c.len_utf8()], ESCAPED));
        }
    }
    iri.into()
}

/// An IRI as both syntaxes write it.
fn name(iri: &str) -> String {
    let is_plain = |local: &str| {
        local.starts_with(|c: char| c.is_ascii_alphabetic())
            && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let short =
        |(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace).filter(|it| is_plain(it))?));
    prefixes().find_map(short).unwrap_or_else(|| format!("<{iri}>"))
}

/// A value as both syntaxes write it. Functional syntax has no escape for a line end, and needs none.
fn value(value: &Value, escape_line_ends: bool) -> String {
    match value {
        Value::Name(iri) | Value::Variable(iri) => name(iri),
        Value::Number(number) => {
            format!("\"{number}\"^^xsd:{}", if number.as_str().contains('.') { "decimal" } else { "integer" })
        }
        Value::Text(text) => {
            let quoted = format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
            if escape_line_ends { quoted.replace('\n', "\\n").replace('\r', "\\r") } else { quoted }
        }
    }
}

/// The datatype, and each facet with its value, if the class is a bound or a datatype with bounds.
fn restriction(class: &Class) -> Option<(String, Vec<String>)> {
    let (datatype, bounds) = match class {
        Class::And(parts) => match parts.split_first()? {
            (Class::Datatype(iri), bounds) => (name(iri), bounds),
            _ => return None,
        },
        _ => ("xsd:decimal".to_owned(), std::slice::from_ref(class)),
    };
    let facet = |bound: &Class| {
        let Class::Compare(comparison, number) = bound else { return None };
        Some(format!("xsd:{} {}", COMPARISONS[*comparison as usize].2, value(&Value::Number(number.clone()), false)))
    };
    Some((datatype, bounds.iter().map(facet).collect::<Option<_>>()?))
}

fn built_in(comparison: Comparison) -> String {
    name(&format!("{SWRLB}{}", COMPARISONS[comparison as usize].3))
}
