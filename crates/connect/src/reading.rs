//! A path read aloud: "a Wall has an opening, which may be a Door".
//!
//! The grammar is guessed from how a relation is spelled. The path itself is the answer; this only helps to read it.

use semnet_network::{Printer, Term};

use crate::Label::*;
use crate::{Link, NodeId, NodeKind, Ontology, Path};

const PREPOSITIONS: &[&str] = &[
    "about", "above", "after", "as", "at", "before", "behind", "below", "beside", "by", "for", "from", "in", "inside",
    "into", "near", "of", "on", "over", "than", "to", "under", "with",
];

/// The name without the marks by which TULE tells its kinds apart.
fn bare(name: &str) -> &str {
    Some(name.trim_start_matches(['£', '&', '§', '$'])).filter(|rest| !rest.is_empty()).unwrap_or(name)
}

/// The lower-case words of `hasWallOpening` or `has-wall-opening`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in bare(name).chars() {
        if follows_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        follows_lower = letter.is_lowercase();
    }
    spaced.split([' ', '-', '_']).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn with_article(noun: &str) -> String {
    let lower = noun.to_lowercase();
    let sounds_like_you = ["uni", "use", "eu"].iter().any(|start| lower.starts_with(start));
    let article = if lower.starts_with(['a', 'e', 'i', 'o', 'u']) && !sounds_like_you { "an" } else { "a" };
    format!("{article} {noun}")
}

/// How a relation's name reads.
enum Grammar {
    /// `hasOpening`, `colour`: the value is a thing that the argument has.
    Noun(String),
    /// `likes`, `rests-on`, `part-of`: the words that go between the argument and the value.
    Verb(String),
}

impl Grammar {
    fn of(name: &str) -> Self {
        let words = words(name);
        let all = words.join(" ");
        let is_verb = |word: &str| word.ends_with('s') && !["ss", "us", "sis"].iter().any(|end| word.ends_with(end));
        let is_participle = |word: &str| word == "made" || word.ends_with("ed");
        match all.as_str() {
            "isa" => Self::Verb("is a".into()),
            _ if !all.contains(char::is_alphabetic) => Self::Verb(name.into()),
            _ => match words.iter().position(|word| word == "has").filter(|at| at + 1 < words.len()) {
                Some(has) => Self::Noun(words[has + 1..].join(" ")),
                None if is_verb(&words[0]) || words[0] == "can" => Self::Verb(all),
                None if all.ends_with(" of") && !is_participle(&words[0]) => {
                    Self::Verb(format!("is {}", with_article(&all)))
                }
                None if PREPOSITIONS.contains(&&*words[words.len() - 1]) => Self::Verb(format!("is {all}")),
                None => Self::Noun(all),
            },
        }
    }
}

struct Reader<'a> {
    ontology: &'a Ontology,
    printer: &'a Printer<'a>,
}

impl Path {
    /// The path as an English sentence, without a capital or a full stop.
    pub fn reading(&self, ontology: &Ontology, printer: &Printer<'_>) -> String {
        let (reader, folded) = (Reader { ontology, printer }, self.folded());
        let (mut clauses, mut rest) = (Vec::new(), &folded.links[..]);
        while !rest.is_empty() {
            let (clause, arcs) =
                reader.crossing(rest).map_or_else(|| (reader.single(rest[0]), 1), |clause| (clause, 2));
            clauses.push(clause);
            rest = &rest[arcs..];
        }
        let subject = reader.phrase(self.start);
        if clauses.is_empty() {
            format!("{subject} is itself the goal")
        } else {
            format!("{subject} {}", clauses.join(", which "))
        }
    }
}

impl Reader<'_> {
    fn name(&self, node: NodeId) -> String {
        self.printer.value(self.ontology.term(node))
    }

    fn phrase(&self, node: NodeId) -> String {
        let name = self.name(node);
        match self.ontology.kind(node) {
            NodeKind::Class => with_article(bare(&name)),
            NodeKind::Relation => format!("the relation {}", bare(&name)),
            NodeKind::RelationInstance => format!("the pair {}", bare(&name)),
            NodeKind::Instance | NodeKind::Datum => bare(&name).into(),
        }
    }

    /// Two arcs that cross a relation, or an instance of one, from one of its ends to the other.
    fn crossing(&self, links: &[Link]) -> Option<String> {
        let [into, out, ..] = *links else { return None };
        let relation = match (into.label, out.label) {
            (DomainOf, Range) | (RangeOf | NeededValueFor, Domain) => into.to,
            (ArgOf, Value) | (ValueOf, Argument) => self.ontology.along(into.to, Relinstance).next()?,
            _ => return None,
        };
        Some(self.related(self.ontology.term(relation), matches!(out.label, Range | Value), out.to))
    }

    fn related(&self, relation: Term, is_forward: bool, to: NodeId) -> String {
        let other = self.phrase(to);
        match (Grammar::of(&self.printer.value(relation)), is_forward) {
            (Grammar::Noun(noun), true) => {
                let class = words(&self.name(to)).join(" ");
                let ends_with = |long: &str, short: &str| long == short || long.ends_with(&format!(" {short}"));
                match self.ontology.kind(to) {
                    NodeKind::Class if ends_with(&class, &noun) || ends_with(&noun, &class) => {
                        format!("has {}", with_article(&noun))
                    }
                    NodeKind::Class => format!("has as its {noun} {other}"),
                    _ => format!("has the {noun} {other}"),
                }
            }
            (Grammar::Noun(noun), false) => format!("is {} of {other}", with_article(&noun)),
            (Grammar::Verb(verb), true) if verb == "is a" => format!("is {}", with_article(bare(&self.name(to)))),
            (Grammar::Verb(verb), false) if verb == "is a" => format!("may be {other}"),
            (Grammar::Verb(verb), true) => format!("{verb} {other}"),
            (Grammar::Verb(verb), false) => format!("is what {other} {verb}"),
        }
    }

    fn single(&self, link: Link) -> String {
        let words = match link.label {
            Forward(relation) => return self.related(relation, true, link.to),
            Backward(relation) => return self.related(relation, false, link.to),
            SubclassOf | Instance => "is",
            HasSubclass | HasInstance => "may be",
            DomainOf => "is in the domain of",
            RangeOf => "is in the range of",
            NeededValueFor => "is a needed value for",
            Domain | Argument => "goes from",
            Range | Value => "goes to",
            Restricts => "is a special case of",
            RestrictedBy => "has as a special case",
            ArgOf => "is the argument of",
            ValueOf => "is the value of",
            Relinstance => "is an instance of",
            HasRelinstance => "holds of",
            Inverse => "is the inverse of",
            DisjointFrom => "is never",
        };
        format!("{words} {}", self.phrase(link.to))
    }
}
