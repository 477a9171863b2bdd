//! `connect` queries and their ontology: reads them, and starts the runs of `semnet-connect`.

mod derived;
mod outcome;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
pub use semnet_connect::Query;
use semnet_connect::inspect::{Inspection, PREDICATES};
use semnet_connect::{Connection, Label, Ontology, Request, Step};
use semnet_network::{Bound, Budget, Builder, Network, Printer, Reached, Stop, Trace};
use semnet_syntax::{Diagnostic, Parser, Sexp};

pub use self::derived::Derived;
pub use self::outcome::Outcome;
use crate::KnowledgeBase;

/// How many results the cache holds before it starts afresh.
const MOST_CACHED: usize = 256;

#[derive(Default)]
pub(crate) struct Declarations {
    ontology: semnet_connect::Declarations,
    inspection: Inspection,
    notes: Vec<Diagnostic>,
}

/// What the knowledge base keeps for this reasoner.
pub struct Loaded {
    declarations: semnet_connect::Declarations,
    stated: OnceCell<Ontology>,
    /// TULE's cache: each result, and the steps that it took. An edit makes a new knowledge base, and so empties it.
    cache: RefCell<FxHashMap<Request, (Rc<Connection>, u64)>>,
}

impl Loaded {
    /// The stated arcs of the knowledge base's own network. They are gathered when something first needs them.
    pub fn stated(&self, network: &Network) -> &Ontology {
        self.stated.get_or_init(|| Ontology::new(network, &self.declarations))
    }
}

/// Whether this is the label of a structural arc or an inspection predicate, which no statement needs to introduce.
pub(crate) fn is_word(word: &str) -> bool {
    Label::from_word(word).is_some() || is_predicate(word)
}

pub(crate) fn is_predicate(word: &str) -> bool {
    PREDICATES.contains(&word)
}

impl Declarations {
    /// Looks for inspection predicates in any statement or query.
    pub(crate) fn note(&mut self, form: &Sexp, parser: &mut Parser<'_>) {
        self.inspection.note(form, parser);
    }

    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        form: &Sexp,
        parser: &mut Parser<'_>,
        builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        self.ontology.read(form, parser, builder, &mut self.notes).then_some(Ok(()))
    }

    pub(crate) fn read_query(&mut self, form: &Sexp, parser: &mut Parser<'_>) -> Result<Query, Diagnostic> {
        Query::read(form, parser)
    }

    /// Adds what the declarations imply, once every statement and query is read.
    pub(crate) fn imply(&self, network: Network) -> Network {
        let network = self.ontology.imply(network);
        if self.inspection.is_empty() {
            return network;
        }
        let ontology = Ontology::new(&network, &self.ontology);
        self.inspection.imply(network, &ontology)
    }

    pub(crate) fn finish(self, network: &Network, diagnostics: &mut Vec<Diagnostic>) -> Loaded {
        let loaded = Loaded { declarations: self.ontology, stated: OnceCell::new(), cache: RefCell::default() };
        diagnostics.extend(self.notes);
        if !loaded.declarations.is_empty() {
            diagnostics.extend(loaded.declarations.warnings(loaded.stated(network), network));
        }
        loaded
    }
}

pub struct Run<'k> {
    kb: &'k KnowledgeBase,
    pub query: &'k Query,
    pub request: Request,
    /// Empty if the search was stopped.
    pub connection: Rc<Connection>,
    pub trace: Trace<Step>,
    /// With `:inferred true`.
    pub derived: Option<Derived<'k>>,
    pub is_from_cache: bool,
    steps: u64,
    stop: Stop,
}

pub(crate) fn run<'k>(kb: &'k KnowledgeBase, query: &'k Query, mut budget: Budget) -> Run<'k> {
    budget.steps = budget.steps.min(query.steps.unwrap_or(u64::MAX));
    let derived = query.inferred.then(|| Derived::new(kb, query, &budget));
    let (ontology, terms) = match &derived {
        Some(derived) => (&derived.ontology, &derived.deduction.workspace.terms),
        None => (kb.ontology.stated(&kb.network), &kb.network.terms),
    };
    let request = query.request(ontology, &kb.network.names, terms);
    // The cache has no steps to show, and its nodes are those of the stated ontology.
    let cache = Some(&kb.ontology.cache).filter(|_| budget.keep.is_empty() && derived.is_none());
    let cached = cache.and_then(|cache| cache.borrow().get(&request).cloned()).filter(|it| it.1 < budget.steps);
    let (is_from_cache, mut trace) = (cached.is_some(), Trace::new(budget));
    let found =
        cached.map_or_else(|| Ok((Rc::new(ontology.find_shortest_path(&request, &mut trace)?), trace.count())), Ok);
    if let (Some(cache), Ok(found)) = (cache, &found) {
        let cache = &mut *cache.borrow_mut();
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(request.clone(), found.clone());
    }
    let ((connection, steps), stop) = match (found, derived.as_ref().map_or(Stop::Complete, |it| it.deduction.stop)) {
        (Err(stop), _) => ((Rc::default(), trace.count()), stop),
        (Ok(found), Stop::Complete) if found.0.is_cut_short => (found, Stop::AnswerLimit),
        (Ok(found), stop) => (found, stop),
    };
    Run { kb, query, request, connection, trace, derived, is_from_cache, steps, stop }
}

impl Run<'_> {
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The bounds that may have hidden an inferred arc.
    pub fn reached(&self) -> Reached {
        let Some(Derived { deduction, .. }) = &self.derived else { return Reached::default() };
        let mut reached = deduction.reached();
        if deduction.stop == Stop::StepLimit && self.query.steps.is_none() {
            reached.insert(Bound::InferredArcs);
        }
        reached
    }

    /// The ontology that was searched.
    pub fn ontology(&self) -> &Ontology {
        self.derived.as_ref().map_or_else(|| self.kb.ontology.stated(&self.kb.network), |derived| &derived.ontology)
    }

    pub fn printer(&self) -> Printer<'_> {
        self.derived.as_ref().map_or_else(|| self.kb.network.printer(), |derived| derived.deduction.printer())
    }
}
