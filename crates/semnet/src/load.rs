//! From texts to a knowledge base: each statement goes to the reasoner whose form it is.

use semnet_deduce::Program;
use semnet_network::{Bounds, Builder, Network};
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{Diagnostic, FileId, Names, Parser, Severity, Sexp, Sources, Span, print, words};

use crate::forms::{Forms, is_query};
use crate::{Query, QueryKind, ask, classify, connect, expect, paths, spelling};

/// How many messages a load keeps, and how many characters each may have.
const MOST_MESSAGES: usize = 200;
const LONGEST_MESSAGE: usize = 600;

pub struct KnowledgeBase {
    pub network: Network,
    pub program: Program,
    pub ontology: connect::Loaded,
    pub terminology: classify::Loaded,
    /// The queries that could be read, in order: those in the texts, then those asked apart.
    pub queries: Vec<Query>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether any query was asked apart from the texts, even one that could not be read.
    pub(crate) was_asked: bool,
}

/// A query that is read, and waits for the rest of the knowledge base.
enum Pending {
    Ask(ask::Written),
    Ready(QueryKind),
}

#[derive(Default)]
struct Statements {
    builder: Builder,
    paths: paths::Declarations,
    ontology: connect::Declarations,
    terminology: classify::Declarations,
    queries: Vec<(Span, Pending, Option<expect::Written>)>,
}

impl Statements {
    fn read_query(&mut self, form: &Sexp, parser: &mut Parser<'_>) -> Result<Pending, Diagnostic> {
        match form.as_form(parser.names) {
            Some(("ask", rest)) => ask::read(form.span, rest, parser, &mut self.builder).map(Pending::Ask),
            Some(("subsumes" | "classify", _)) => {
                self.terminology.read_query(form, parser).map(|query| Pending::Ready(QueryKind::Classify(query)))
            }
            _ => self.ontology.read_query(form, parser).map(|query| Pending::Ready(QueryKind::Connect(query))),
        }
    }

    fn read(&mut self, form: &Sexp, is_asked: bool, parser: &mut Parser<'_>) -> Result<(), Diagnostic> {
        self.ontology.note(form, parser);
        self.paths.note(form, parser, &mut self.builder.terms)?;
        if is_query(form, parser.names) {
            let (form, expectation) = expect::split(form, parser.names)?;
            let query = self.read_query(&form, parser)?;
            self.queries.push((form.span, query, expectation));
            return Ok(());
        } else if is_asked {
            return Err(Diagnostic::error(form.span, "only a query can be asked; a statement belongs in the text"));
        }
        let builder = &mut self.builder;
        (self.paths.read(form, parser, builder))
            .or_else(|| self.ontology.read(form, parser, builder))
            .or_else(|| self.terminology.read(form, parser, builder))
            .unwrap_or_else(|| {
                builder.assert(parser.sentence(form)?);
                Ok(())
            })
    }
}

/// A question as people type it, made a whole query: `(p ?x)` and `p ?x` both become `(ask (p ?x))`.
fn as_query(asked: &str) -> String {
    let significant: Vec<_> = tokens(asked).filter(|token| token.kind != TokenKind::Comment).collect();
    let (Some(first), Some(last)) = (significant.first(), significant.last()) else { return "(ask)".to_owned() };
    let text = &asked[first.start as usize..last.end as usize];
    let is_list = first.kind == TokenKind::Open;
    let head = significant.get(usize::from(is_list)).map_or("", |token| token.text(asked));
    match (words::QUERIES.iter().any(|word| word.eq_ignore_ascii_case(head)), is_list) {
        (true, true) => text.to_owned(),
        (true, false) => format!("({text})"),
        (false, true) => format!("(ask {text})"),
        (false, false) => format!("(ask ({text}))"),
    }
}

impl KnowledgeBase {
    /// Loads the sources as one knowledge base. `asked` are further queries, each a whole query or only a sentence.
    ///
    /// Loading never fails: a faulty statement gets a message in `diagnostics` and is left out.
    pub fn load(sources: Sources, asked: &[&str]) -> Self {
        Self::load_within(sources, asked, Bounds::default())
    }

    /// Like [`KnowledgeBase::load`], with other limits on the searches of its queries.
    pub fn load_within(mut sources: Sources, asked: &[&str], bounds: Bounds) -> Self {
        let first_asked = FileId(sources.iter().count() as u32);
        for (number, text) in (1..).zip(asked) {
            sources.add(if asked.len() == 1 { "query".to_owned() } else { format!("query {number}") }, as_query(text));
        }
        let (mut names, mut diagnostics, mut statements) = (Names::default(), Vec::new(), Statements::default());
        statements.builder.bounds = bounds;
        let forms = Forms::read(&sources, first_asked, &mut names, &mut diagnostics);
        let (mut parser, mut plain) = (Parser::new(&mut names), forms.plain_facts());
        statements.paths.foresee(&forms.others, &mut parser, &mut statements.builder);
        for form in &forms.others {
            plain.assert_before(Some(form), &mut statements.builder);
            diagnostics.extend(statements.read(form, form.span.file >= first_asked, &mut parser).err());
        }
        plain.assert_before(None, &mut statements.builder);

        let Statements { builder, paths, ontology, terminology, queries } = statements;
        let mut network = ontology.imply(builder.finish(sources, names));
        let path_rules = paths.finish(&mut network, &mut diagnostics);
        let asks: Vec<_> =
            queries.iter().filter_map(|(_, it, _)| if let Pending::Ask(it) = it { Some(it) } else { None }).collect();
        let walks_inferred =
            |(_, it, _): &(_, Pending, _)| matches!(it, Pending::Ready(QueryKind::Connect(it)) if it.inferred);
        let runs_rules = !asks.is_empty() || queries.iter().any(walks_inferred);
        let (mut network, terminology, expert) = terminology.finish(network, &path_rules, runs_rules, &mut diagnostics);
        let (program, compiled) = ask::compile(&mut network, path_rules, expert, &asks, &mut diagnostics);
        let ontology = ontology.finish(&network, &mut diagnostics);

        let mut compiled = compiled.into_iter();
        let query = |(span, pending, expectation): (Span, _, Option<expect::Written>)| {
            let kind = match pending {
                Pending::Ask(_) => QueryKind::Ask(compiled.next()?.map_err(|fault| diagnostics.push(fault)).ok()?),
                Pending::Ready(kind) => kind,
            };
            let expectation = expectation.map(|it| it.read(&kind, &network)).transpose();
            Some(Query {
                expectation: expectation.map_err(|fault| diagnostics.push(fault)).ok()?,
                span,
                text: print::one_line(network.sources.text(span)),
                is_asked: span.file >= first_asked,
                kind,
            })
        };
        let queries: Vec<Query> = queries.into_iter().filter_map(query).collect();
        diagnostics.extend(spelling::warnings(&forms, &queries, &network));
        Self {
            network,
            program,
            ontology,
            terminology,
            queries,
            diagnostics: capped(diagnostics),
            was_asked: !asked.is_empty(),
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// The gravest messages, in the order of the text, and a count of the rest.
fn capped(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
    diagnostics.dedup();
    let rest = diagnostics.split_off(diagnostics.len().min(MOST_MESSAGES));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    if let Some(first) = rest.first() {
        let message =
            format!("{} more messages are not shown, the first of them here; the limit is {MOST_MESSAGES}", rest.len());
        diagnostics.push(Diagnostic::note(first.span, message));
    }
    for diagnostic in &mut diagnostics {
        diagnostic.message = print::shortened(&diagnostic.message, LONGEST_MESSAGE).into_owned();
    }
    diagnostics
}
