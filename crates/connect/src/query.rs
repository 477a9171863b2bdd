//! Reads `(connect FROM TO …)`.

use semnet_network::{OrderedSet, Terms};
use semnet_syntax::{Diagnostic, Expr, Kind, Names, Parser, Sexp};

use crate::build::{find_term, labels_named};
use crate::{Check, Checks, DEFAULT_LIMIT, Ontology, Request};

type Parsed<T> = Result<T, Diagnostic>;

/// `:expect` is taken off before a query comes here. It is listed for the message about a mistyped option.
const OPTIONS: &[&str] = &[":via", ":avoid", ":without", ":inferred", ":limit", ":show", ":steps", ":expect"];

/// A query as written.
#[derive(Clone, Debug)]
pub struct Query {
    pub from: Vec<Expr>,
    pub to: Vec<Expr>,
    pub via: Vec<Expr>,
    pub avoid: Vec<Expr>,
    pub checks: Checks,
    /// Whether the search also walks derived arcs.
    pub inferred: bool,
    pub limit: Option<u64>,
    pub steps: Option<u64>,
}

impl Query {
    /// Reads a form that starts with `connect` or `find-shortest-path`.
    pub fn read(form: &Sexp, parser: &mut Parser<'_>) -> Parsed<Self> {
        let is_option = |sexp: &Sexp| sexp.as_word(parser.names).is_some_and(|word| OPTIONS.contains(&word));
        let (from, to, options) = match form.as_list() {
            Some([_, from, to, options @ ..]) if !is_option(from) && !is_option(to) => (from, to, options),
            _ => {
                let message = "`connect` is written `(connect FROM TO)`, and each is a name or a list of names";
                return Err(Diagnostic::error(form.span, message));
            }
        };
        let options = parser.options(options, OPTIONS)?;
        let mut ends = |sexp: &Sexp| match sexp.as_list() {
            Some([]) => Err(Diagnostic::error(sexp.span, "expected at least one node")),
            _ => nodes(sexp, parser),
        };
        let (from, to) = (ends(from)?, ends(to)?);
        let mut constraint = |option| options.get(option).map_or(Ok(Vec::new()), |sexp| nodes(sexp, parser));
        let (via, avoid) = (constraint(":via")?, constraint(":avoid")?);
        let checks = options.get(":without").map_or(Ok(Checks::ALL), |sexp| checks_without(sexp, parser.names))?;
        let inferred = options.get(":inferred").map_or(Ok(false), |sexp| truth(sexp, parser.names))?;
        let limit = [options.count(":limit", 1)?, options.count(":show", 1)?].into_iter().flatten().min();
        Ok(Self { from, to, via, avoid, checks, inferred, limit, steps: options.count(":steps", 1)? })
    }

    /// The query in the nodes of an ontology. A name that is no node of it is left out, as no path can hold it.
    pub fn request(&self, ontology: &Ontology, names: &Names, terms: &Terms) -> Request {
        let nodes = |exprs: &[Expr]| {
            let nodes = exprs.iter().filter_map(|expr| ontology.find(find_term(expr, terms)?));
            nodes.collect::<OrderedSet<_>>().into_iter().collect::<Vec<_>>()
        };
        let labels = self.avoid.iter().filter_map(Expr::as_name).flat_map(|name| labels_named(name, names));
        Request {
            from: nodes(&self.from),
            to: nodes(&self.to),
            via: (!self.via.is_empty()).then(|| nodes(&self.via)),
            avoided_nodes: nodes(&self.avoid),
            avoided_labels: labels.collect(),
            checks: self.checks,
            limit: self.limit.map_or(DEFAULT_LIMIT, |limit| usize::try_from(limit).unwrap_or(usize::MAX)),
        }
    }
}

/// One item, or a list of them.
fn items(sexp: &Sexp) -> &[Sexp] {
    sexp.as_list().unwrap_or(std::slice::from_ref(sexp))
}

fn nodes(sexp: &Sexp, parser: &mut Parser<'_>) -> Parsed<Vec<Expr>> {
    let mut open = None;
    sexp.walk(&mut |part| {
        open = open.or(matches!(part.kind, Kind::Variable(_) | Kind::Braces(_)).then_some(part.span));
    });
    match open {
        Some(span) => Err(Diagnostic::error(span, "expected the name of a node, or a list of names")),
        None => parser.terms(items(sexp)),
    }
}

fn checks_without(sexp: &Sexp, names: &Names) -> Parsed<Checks> {
    items(sexp).iter().try_fold(Checks::ALL, |checks, item| {
        let word = item.as_name().map(|name| names.text(name).to_lowercase()).unwrap_or_default();
        match Check::from_word(&word) {
            Some(check) => Ok(checks.without(check)),
            // Dominance changes no answer, and without it a search is exponential.
            None if word == "all" => {
                Ok(Check::all().filter(|&it| it != Check::Dominance).fold(checks, Checks::without))
            }
            None => {
                let known = Check::all().map(Check::name).collect::<Vec<_>>().join(", ");
                Err(Diagnostic::error(item.span, format!("expected a check: a letter from a to j, {known}, or all")))
            }
        }
    })
}

fn truth(sexp: &Sexp, names: &Names) -> Parsed<bool> {
    match sexp.as_word(names) {
        Some("true") => Ok(true),
        Some("false") => Ok(false),
        _ => Err(Diagnostic::error(sexp.span, "`:inferred` takes `true` or `false`")),
    }
}
