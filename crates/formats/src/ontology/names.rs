//! IRIs as names: the local part, with a prefix only where two would clash.

use std::borrow::Cow;

use indexmap::IndexSet;
use percent_encoding::percent_decode_str;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::Iri;
use super::vocabulary::{EXPORTED, OWL, RDF, RDFS, STANDARD_PREFIXES, XSD};
use crate::spelling::spell_apart;

/// The relation that carries labels.
pub(crate) const LABEL: &str = "label";

/// The namespace and the local part.
pub(super) fn split(iri: &str) -> (&str, &str) {
    let trimmed = iri.trim_end_matches(['/', '#']);
    let start = trimmed.rfind(['#', '/']).or_else(|| trimmed.rfind(':')).map_or(0, |at| at + 1);
    if start < trimmed.len() { trimmed.split_at(start) } else { ("", iri) }
}

fn wanted(iri: &str, blanks: &mut usize) -> String {
    let name = match split(iri) {
        _ if iri.starts_with("_:") => {
            *blanks += 1;
            format!("_{blanks}").into()
        }
        (XSD, local) => format!("xsd:{local}").into(),
        (EXPORTED, local) => percent_decode_str(local).decode_utf8_lossy(),
        (_, local) => Cow::Borrowed(local),
    };
    name.nfc().collect()
}

/// A prefix for a namespace that was given none: its last word.
fn invented_prefix(namespace: &str) -> &str {
    let is_word = |part: &&str| {
        part.starts_with(char::is_alphabetic) && !matches!(*part, "owl" | "rdf" | "ttl" | "org" | "com" | "net")
    };
    namespace.rsplit(['/', '#', ':', '.']).find(is_word).unwrap_or("ns")
}

/// How each of `iris` is written. Of several with one local part, a class keeps it, or else that of the largest
/// namespace.
pub(super) fn spellings(
    iris: &IndexSet<Iri, FxBuildHasher>,
    prefixes: &[(String, String)],
    is_class: impl Fn(&Iri) -> bool,
) -> Vec<String> {
    let declared = prefixes.iter().map(|(prefix, namespace)| (&**prefix, &**namespace)).chain(STANDARD_PREFIXES);
    let mut declared: Vec<(&str, &str)> = declared.filter(|(prefix, _)| !prefix.is_empty()).collect();
    declared.sort_unstable();
    let prefix_of: FxHashMap<&str, &str> =
        declared.into_iter().map(|(prefix, namespace)| (namespace, prefix)).collect();

    let mut sizes = FxHashMap::<&str, usize>::default();
    iris.iter().for_each(|iri| *sizes.entry(split(iri).0).or_default() += 1);
    let mut order: Vec<usize> = (0..iris.len()).collect();
    order.sort_by_cached_key(|&at| {
        let namespace = split(&iris[at]).0;
        let comes_last = matches!(namespace, RDF | RDFS | OWL) || iris[at].starts_with("_:");
        (comes_last, !is_class(&iris[at]), std::cmp::Reverse(sizes[namespace]), &iris[at])
    });

    let mut blanks = 0;
    let mut names: Vec<String> = iris.iter().map(|iri| wanted(iri, &mut blanks)).collect();
    let mut taken = FxHashSet::from_iter([LABEL.to_owned()]);
    order.retain(|&at| !taken.insert(names[at].clone()));
    let mut attempts = FxHashMap::<String, usize>::default();
    for at in order {
        let namespace = split(&iris[at]).0;
        let prefix = prefix_of.get(namespace).copied().unwrap_or_else(|| invented_prefix(namespace));
        let (local, mut name) = (names[at].clone(), format!("{prefix}:{}", names[at]));
        let attempt = attempts.entry(name.clone()).or_insert(1);
        while !taken.insert(name.clone()) {
            *attempt += 1;
            name = format!("{prefix}{attempt}:{local}");
        }
        names[at] = name;
    }
    // `label` joins in, so that a class called `Label` gets bars.
    let all: Vec<&str> = names.iter().map(String::as_str).chain([LABEL]).collect();
    let mut spelled = spell_apart(&all);
    spelled.pop();
    spelled
}
