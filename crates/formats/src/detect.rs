//! Telling a file's format. The content decides; the name only settles what the content leaves open.

use serde::{Deserialize, Serialize};

use crate::{Message, lines};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Kb,
    Krss,
    Datalog,
    Table,
    Obo,
    RdfXml,
    /// N-Triples too, which is part of it.
    Turtle,
    OwlXml,
    Functional,
    Manchester,
}

impl Format {
    pub fn title(self) -> &'static str {
        match self {
            Self::Kb => "KB text",
            Self::Krss => "KRSS",
            Self::Datalog => "Datalog",
            Self::Table => "a table of triples",
            Self::Obo => "OBO",
            Self::RdfXml => "RDF/XML",
            Self::Turtle => "Turtle",
            Self::OwlXml => "OWL/XML",
            Self::Functional => "OWL functional syntax",
            Self::Manchester => "Manchester syntax",
        }
    }

    /// Whether reading it takes the `semnet-owl` crate.
    pub fn needs_owl(self) -> bool {
        matches!(self, Self::RdfXml | Self::Turtle | Self::OwlXml | Self::Functional | Self::Manchester)
    }

    fn of_name(name: &str) -> Option<Self> {
        Some(match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "kb" => Self::Kb,
            "tkb" | "krss" | "racer" => Self::Krss,
            "pl" | "pro" | "prolog" | "dl" | "datalog" | "lp" => Self::Datalog,
            "csv" | "tsv" | "tab" => Self::Table,
            "obo" => Self::Obo,
            "owl" | "rdf" | "rdfs" | "xml" => Self::RdfXml,
            "ttl" | "nt" | "n3" | "turtle" => Self::Turtle,
            "owx" => Self::OwlXml,
            "ofn" | "fss" => Self::Functional,
            "omn" => Self::Manchester,
            _ => return None,
        })
    }
}

/// The format of `text`, or why it is none that can be read.
pub fn detect(name: &str, text: &str) -> Result<Format, Message> {
    let named = Format::of_name(name);
    let start = after_comments(text);
    if let Some(format) = announced(start) {
        return Ok(format);
    }
    let is_table = || lines(text).take(20).any(|line| [',', ';', '\t'].iter().any(|&it| line.matches(it).count() >= 2));
    let has_statement = || lines(start).take(200).any(|line| line.starts_with('('));
    Ok(match (start.chars().next(), named) {
        (Some('<'), _) if is_xml(start) => return of_xml(start),
        (_, Some(Format::Table)) if is_table() => Format::Table,
        (Some('('), Some(Format::Krss)) => Format::Krss,
        (Some('('), _) if semnet_krss::is_krss(text) => Format::Krss,
        (Some('(') | None, _) => Format::Kb,
        (_, Some(Format::Kb)) if has_statement() => Format::Kb,
        (Some('<'), _) => Format::Turtle,
        (Some('{' | '['), _) if start[1..].trim_start().starts_with(['"', '{']) => {
            return Err(Message::whole("this file is JSON, which cannot be read; save JSON-LD as Turtle or RDF/XML"));
        }
        (_, None | Some(Format::Kb | Format::Table)) if is_clause(start) => Format::Datalog,
        (_, Some(format)) => format,
        _ if is_table() && !has_statement() => Format::Table,
        _ => Format::Kb,
    })
}

/// The text from its first character that is not in a comment of any of the formats.
fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let end = match text.as_bytes() {
            [b'#', b'|', ..] => text.find("|#").map(|at| at + 2),
            [b'/', b'*', ..] => text.find("*/").map(|at| at + 2),
            [b'#' | b';' | b'%' | b'!', ..] => text.find(['\n', '\r']).or(Some(text.len())),
            _ => None,
        };
        let Some(end) = end else { return text };
        text = &text[end..];
    }
}

/// The format, where the first word can belong to only one.
fn announced(start: &str) -> Option<Format> {
    let (word, rest) = start.split_at(start.find(|c: char| !c.is_alphabetic() && !"@-_[".contains(c))?);
    let declares = || lines(rest).next().is_some_and(|line| line.contains('<') && line.contains('>'));
    Some(match (word, rest.trim_start().chars().next()?) {
        ("Prefix" | "Ontology", '(') => Format::Functional,
        ("Prefix" | "Ontology" | "Class" | "ObjectProperty" | "Individual", _) if rest.starts_with(':') => {
            Format::Manchester
        }
        ("@prefix" | "@base", _) | ("_", ':') => Format::Turtle,
        ("PREFIX" | "prefix" | "Prefix" | "BASE" | "base", _) if declares() => Format::Turtle,
        ("format-version" | "data-version" | "ontology", ':') if !rest.contains(":-") || word != "ontology" => {
            Format::Obo
        }
        ("[Term" | "[Typedef" | "[Instance", ']') => Format::Obo,
        _ => return None,
    })
}

fn is_xml(start: &str) -> bool {
    let tag = start.split('>').next().unwrap_or_default();
    tag.starts_with("<?")
        || tag.starts_with("<!")
        || tag.contains("xmlns")
        || matches!(tag, "<html" | "<Ontology" | "<rdf:RDF")
        || tag.starts_with("<html ")
}

fn of_xml(mut text: &str) -> Result<Format, Message> {
    while let Some((_, tag)) = text.split_once('<') {
        text = tag.strip_prefix("!--").map_or(tag, |comment| comment.split_once("-->").unwrap_or_default().1);
        if tag.starts_with(char::is_alphabetic) {
            let tag = tag.split('>').next().unwrap_or_default();
            return match tag
                .split(|c: char| c.is_whitespace() || c == '/')
                .next()
                .and_then(|name| name.rsplit(':').next())
            {
                Some("html" | "HTML") => {
                    Err(Message::whole("this file is a web page; go back to where it came from and save the raw file"))
                }
                Some("Ontology") if !tag.contains("about=") => Ok(Format::OwlXml),
                Some("RDF") => Ok(Format::RdfXml),
                _ if tag.contains("22-rdf-syntax-ns") => Ok(Format::RdfXml),
                _ => Err(Message::whole("this file is XML, but neither RDF/XML nor OWL/XML")),
            };
        }
    }
    Ok(Format::RdfXml)
}

/// Whether the text starts like `parent(ann, bob).`, `rain :- …` or `?- …`.
fn is_clause(start: &str) -> bool {
    let rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let line = lines(rest).next().unwrap_or_default();
    let is_fact = rest.starts_with('(') && (line.contains(").") || line.contains(":-"));
    is_fact || line.trim_start().starts_with(":-") || start.starts_with("?-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_decides_whatever_the_name() {
        let cases = [
            ("; a comment, with, commas\n(isa a b)", Format::Kb),
            ("#| block\ncomment |# (isa a b)", Format::Kb),
            ("(define-primitive-concept A B)", Format::Krss),
            ("# a comment\n@prefix : <http://x/> .", Format::Turtle),
            ("PREFIX : <http://x/>", Format::Turtle),
            ("<http://x/a> <http://x/p> <http://x/b> .", Format::Turtle),
            ("Prefix(:=<http://x/>)", Format::Functional),
            ("Prefix: : <http://x/>", Format::Manchester),
            ("format-version: 1.2", Format::Obo),
            ("[Term]\nid: a", Format::Obo),
            ("<?xml version='1.0'?><!-- <html> --><rdf:RDF/>", Format::RdfXml),
            ("<!DOCTYPE Ontology [<!ENTITY a 'b'>]><Ontology xmlns='x'/>", Format::OwlXml),
        ];
        for (text, format) in cases {
            for name in ["x", "x.owl", "x.kb", "x.txt", "x.pl"] {
                assert_eq!(detect(name, text), Ok(format), "{name}: {text}");
            }
        }
    }

    #[test]
    fn clauses_and_tables_need_no_name() {
        assert_eq!(detect("x.txt", "% family\nparent(ann, bob, 3)."), Ok(Format::Datalog));
        assert_eq!(detect("x.txt", "Animals\n\ncat;isa;animal"), Ok(Format::Table));
        assert_eq!(detect("x.csv", "(draft),,\ncat,isa,animal"), Ok(Format::Table));
    }

    #[test]
    fn a_slip_at_the_top_of_a_kb_is_left_to_its_own_reader() {
        assert_eq!(detect("x.kb", "isa(a, b).\n(isa b c)"), Ok(Format::Kb));
        assert_eq!(detect("x.kb", "cats, dogs, birds"), Ok(Format::Kb));
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        for (text, word) in
            [("<!DOCTYPE html><html>", "web page"), ("{\"@context\": 1}", "JSON"), ("<?xml?><svg>", "XML")]
        {
            assert!(detect("x.owl", text).unwrap_err().text.contains(word), "{text}");
        }
    }
}
