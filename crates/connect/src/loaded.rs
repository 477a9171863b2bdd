//! A small loader for tests, examples and benchmarks. `semnet::KnowledgeBase` is the one for everything else.

use semnet_network::{Builder, Network};
use semnet_syntax::{Diagnostic, Names, Parser, Sources, read};

use crate::{Declarations, Ontology, Query, Request};

/// A text of facts, rules, this crate's declarations, bare `defconcept`s and `connect` queries.
pub struct Loaded {
    pub network: Network,
    pub ontology: Ontology,
    pub requests: Vec<Request>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    pub fn from_text(text: &str) -> Self {
        let (sources, mut names, mut diagnostics) = (Sources::single("text", text), Names::default(), Vec::new());
        let (mut builder, mut declarations, mut queries) = (Builder::default(), Declarations::default(), Vec::new());
        for form in read(&sources, &mut names, &mut diagnostics) {
            let parser = &mut Parser::new(&mut names);
            if declarations.read(&form, parser, &mut builder, &mut diagnostics) {
                continue;
            }
            let read = match form.as_form(parser.names) {
                Some(("connect", _)) => Query::read(&form, parser).map(|query| queries.push(query)),
                Some(("defconcept", [class])) => parser.name(class, "a class").map(|class| builder.declare_type(class)),
                _ => parser.sentence(&form).map(|sentence| _ = builder.assert(sentence)),
            };
            diagnostics.extend(read.err());
        }
        let network = declarations.imply(builder.finish(sources, names));
        let ontology = Ontology::new(&network, &declarations);
        diagnostics.extend(declarations.warnings(&ontology, &network));
        let requests = queries.iter().map(|query| query.request(&ontology, &network.names, &network.terms)).collect();
        Self { network, ontology, requests, diagnostics }
    }
}
