//! Triples in the order of the file, with an index by subject.

use indexmap::{IndexMap, IndexSet};
use oxrdf::Term;
use oxrdfxml::RdfXmlParser;
use oxttl::TurtleParser;
use rustc_hash::{FxBuildHasher, FxHashMap};
use semnet_formats::ontology::vocabulary::{OWL, RDF, RDFS, STANDARD_PREFIXES, SWRL};
use semnet_formats::ontology::{Iri, MAX_IRI_BYTES, Ontology, Value};
use semnet_formats::{Format, Message};

use crate::too_long;

/// What relative IRIs are resolved against, where the file names no base.
const BASE: &str = "file:///";

/// An index into [`Graph::nodes`].
pub(super) type Id = usize;

pub(super) enum Node {
    /// The IRI, and its local part if it is a word of RDF, RDFS, OWL or SWRL.
    Named(Iri, Box<str>),
    Blank(Iri),
    /// The value and its language.
    Literal(Value, Box<str>),
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: IndexMap<Term, Node, FxBuildHasher>,
    pub(super) triples: IndexSet<[Id; 3], FxBuildHasher>,
    /// For a subject and a predicate that is a word: its object, or `None` if it has several.
    objects: FxHashMap<(Id, Id), Option<Id>>,
    words: FxHashMap<Box<str>, Id>,
}

/// The four vocabularies share no word that matters here, and files often confuse their namespaces.
fn word_of(iri: &str) -> &str {
    [RDF, RDFS, OWL, SWRL].into_iter().find_map(|namespace| iri.strip_prefix(namespace)).unwrap_or_default()
}

impl Graph {
    pub(super) fn parse(format: Format, text: &str, ontology: &mut Ontology) -> Result<Self, Message> {
        let mut graph = Self::default();
        let owned = |(prefix, namespace): (&str, &str)| (prefix.to_owned(), namespace.to_owned());
        // Lenient, because real files have spaces in IRIs and digits at the start of an `rdf:ID`.
        if format == Format::Turtle {
            let parser = STANDARD_PREFIXES
                .into_iter()
                .try_fold(TurtleParser::new(), |it, (prefix, iri)| it.with_prefix(prefix, iri));
            let mut parser =
                parser.and_then(|it| it.with_base_iri(BASE)).expect("valid IRIs").lenient().for_slice(text);
            for triple in &mut parser {
                let triple = triple.map_err(|error| {
                    let start = error.location().start;
                    Message::at(text, start.offset as usize, error.message())
                })?;
                graph.insert(triple, ontology).map_err(Message::whole)?;
            }
            ontology.prefixes.extend(parser.prefixes().map(owned));
        } else {
            let mut parser = RdfXmlParser::new().with_base_iri(BASE).expect("a valid IRI").lenient().for_slice(text);
            while let Some(triple) = parser.next() {
                if graph.triples.is_empty() {
                    ontology.prefixes.extend(parser.prefixes().map(owned));
                }
                let inserted = triple.map_err(|error| error.to_string()).and_then(|it| graph.insert(it, ontology));
                inserted
                    .map_err(|why| Message::at(text, (parser.buffer_position() as usize).saturating_sub(1), why))?;
            }
        }
        Ok(graph)
    }

    fn insert(&mut self, triple: oxrdf::Triple, ontology: &Ontology) -> Result<(), String> {
        let [subject, predicate, object] =
            [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| self.intern(term, ontology));
        let (subject, predicate, object) = (subject?, predicate?, object?);
        if self.triples.insert([subject, predicate, object]) && !self.word(predicate).is_empty() {
            let predicate = self.words[self.word(predicate)];
            self.objects.entry((subject, predicate)).and_modify(|it| *it = None).or_insert(Some(object));
        }
        Ok(())
    }

    fn intern(&mut self, term: Term, ontology: &Ontology) -> Result<Id, String> {
        if let Some(id) = self.nodes.get_index_of(&term) {
            return Ok(id);
        }
        let id = self.nodes.len();
        let node = match &term {
            Term::NamedNode(it) if it.as_str().len() > MAX_IRI_BYTES => return Err(too_long()),
            Term::NamedNode(it) => Node::Named(it.as_str().into(), word_of(it.as_str()).into()),
            // The parsers' own labels are random.
            Term::BlankNode(_) => Node::Blank(ontology.blank(&id.to_string())),
            Term::Literal(it) => Node::Literal(
                Value::literal(it.value(), it.datatype().as_str()),
                it.language().unwrap_or_default().into(),
            ),
        };
        if let Node::Named(_, word) = &node {
            self.words.entry(word.clone()).or_insert(id);
        }
        self.nodes.insert(term, node);
        Ok(id)
    }

    pub(super) fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    pub(super) fn is_blank(&self, id: Id) -> bool {
        matches!(self.node(id), Node::Blank(_))
    }

    /// The word that the node is, or nothing.
    pub(super) fn word(&self, id: Id) -> &str {
        if let Node::Named(_, word) = self.node(id) { word } else { "" }
    }

    pub(super) fn iri(&self, id: Id) -> Option<Iri> {
        if let Node::Named(iri, _) = self.node(id) { Some(iri.clone()) } else { None }
    }

    pub(super) fn value(&self, id: Id) -> Value {
        match self.node(id) {
            Node::Named(iri, _) | Node::Blank(iri) => Value::Name(iri.clone()),
            Node::Literal(value, _) => value.clone(),
        }
    }

    pub(super) fn has(&self, subject: Id, word: &str) -> bool {
        self.words.get(word).is_some_and(|&predicate| self.objects.contains_key(&(subject, predicate)))
    }

    /// The object of the one triple with this subject and this word for its predicate.
    pub(super) fn only(&self, subject: Id, word: &str) -> Option<Id> {
        *self.objects.get(&(subject, *self.words.get(word)?))?
    }
}
