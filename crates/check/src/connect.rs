//! Checks what `semnet-connect` claims: that each path joins what was asked, over arcs that the text states.
//!
//! That no shorter path exists is not a thing a path can show. The crate's own tests hold it against exhaustive search.

use semnet::{KnowledgeBase, Query, connect};
use semnet_connect::{Label, Link, NodeId, Path};
use semnet_network::{OrderedSet, Printer, Term};
use semnet_syntax::{Expr, Kind, Name, Names, Sexp, print};

use crate::{Checker, Verdict};

/// An arc in the direction in which it is written: a label and two ends, as text.
type Arc = [String; 3];

/// Checks every answer of a run, and gives how many there were.
pub(crate) fn check_run(kb: &KnowledgeBase, query: &Query, run: &connect::Run<'_>) -> Result<usize, String> {
    let printer = run.printer().unabridged();
    let walker = Walker { checker: Checker::new(&kb.network, printer.terms), run, printer };
    let found = &run.connection;
    let mut paths = found.paths.iter().chain(found.fallback.iter().map(|fallback| &fallback.path));
    paths.try_for_each(|path| walker.path(path)).map_err(|fault| format!("in {}, {fault}", query.text))?;
    Ok(found.paths.len())
}

struct Walker<'a> {
    checker: Checker<'a>,
    run: &'a connect::Run<'a>,
    printer: Printer<'a>,
}

impl Walker<'_> {
    fn name(&self, node: NodeId) -> String {
        self.printer.term(self.run.ontology().term(node))
    }

    fn path(&self, path: &Path) -> Verdict {
        let (query, nodes) = (self.run.query, path.nodes().map(|node| self.name(node)).collect::<Vec<_>>());
        let meets = |wanted: &[Expr], nodes: &[String]| {
            wanted.iter().any(|it| nodes.contains(&print::expr(it, self.printer.names)))
        };
        let faults = [
            (!meets(&query.from, &nodes[..1]), "starts elsewhere"),
            (!meets(&query.to, &nodes[nodes.len() - 1..]), "ends elsewhere"),
            (!query.via.is_empty() && !meets(&query.via, &nodes), "passes no via node"),
            (meets(&query.avoid, &nodes), "passes an avoided node"),
            (query.via.is_empty() && nodes.iter().collect::<OrderedSet<_>>().len() < nodes.len(), "loops"),
        ];
        match faults.into_iter().find(|(is_so, _)| *is_so) {
            Some((_, fault)) => Err(format!("a path {fault}")),
            None => path.arcs().try_for_each(|(from, link)| self.arc(from, link)),
        }
    }

    fn arc(&self, from: NodeId, link: Link) -> Verdict {
        let (from, link) = link.as_stated(from);
        let label = if let Label::Forward(relation) = link.label {
            self.printer.term(relation)
        } else {
            link.label.text(&self.printer)
        };
        let arc = [label, self.name(from), self.name(link.to)];
        let holds = match (link.statement.map(|id| self.checker.network.statement(id)), &self.run.derived) {
            (Some(statement), _) => {
                let mut arcs = Vec::new();
                match statement.sentence.as_deref() {
                    Some(implied) => implied.for_each_atom(&mut |relation, arguments| {
                        let parts =
                            [relation].into_iter().chain(arguments).map(|it| print::expr(it, self.printer.names));
                        of_fact(&parts.collect::<Vec<_>>(), &mut arcs);
                    }),
                    None => {
                        _ = self.checker.reread(statement.span, |form, parser| of_form(form, parser.names, &mut arcs))
                    }
                }
                arcs.iter().any(|it| it[1..] == arc[1..] && it[0].eq_ignore_ascii_case(&arc[0]))
            }
            (None, Some(derived)) if link.label != Label::DisjointFrom => {
                let proof = derived.deduction.proof(derived.proof(from, link).ok_or("a derived arc has no proof")?);
                self.checker.proof(&proof)?;
                let mut arcs = Vec::new();
                let terms = proof.roots.iter().flat_map(|&root| &proof.nodes[root].conclusion.terms);
                of_fact(&terms.map(|&term| self.printer.term(term)).collect::<Vec<_>>(), &mut arcs);
                arcs.contains(&arc)
            }
            (None, _) => self.are_dsubtypes(from, link.to),
        };
        holds.then_some(()).ok_or_else(|| format!("nothing supports the arc ({})", arc.join(" ")))
    }

    /// Whether they are disjoint by A.4.
    fn are_dsubtypes(&self, first: NodeId, second: NodeId) -> bool {
        let parents = |node| {
            let stated = self.checker.network.facts.iter().map(|(fact, _)| fact.terms);
            let start = [Term::of(Name::DSUBTYPE), self.run.ontology().term(node)];
            stated.filter(move |terms| terms.starts_with(&start)).map(|terms| terms[2])
        };
        parents(first).any(|parent| parents(second).any(|other| other == parent))
    }
}

fn text(sexp: &Sexp, names: &Names) -> String {
    match &sexp.kind {
        Kind::Name(name) => print::name(*name, names).into(),
        Kind::Number(number) => number.to_string(),
        Kind::String(content) => print::string(content),
        Kind::List(items) => print::list(items.iter().map(|item| text(item, names))),
        _ => String::new(),
    }
}

fn arc(label: &str, from: &str, to: &str) -> Arc {
    [label, from, to].map(String::from)
}

fn pairwise(classes: &[String]) -> impl Iterator<Item = Arc> {
    classes.iter().flat_map(move |a| classes.iter().map(move |b| arc("disjoint-from", a, b)))
}

/// The arcs of a fact or of a flat declaration, given as its words.
fn of_fact(parts: &[String], arcs: &mut Vec<Arc>) {
    let Some((head, rest)) = parts.split_first() else { return };
    match (head.to_lowercase().as_str(), rest) {
        ("subtype" | "subclass-of" | "dsubtype", [a, b]) => arcs.push(arc("subclass-of", a, b)),
        ("type" | "instance" | "dtype", [a, b]) => arcs.push(arc("instance", a, b)),
        ("partition", [whole, parts @ ..]) => {
            arcs.extend(parts.iter().map(|part| arc("subclass-of", part, whole)).chain(pairwise(parts)));
        }
        ("disjoint-set", classes) => arcs.extend(pairwise(classes)),
        ("role", [event, role, filler]) => arcs.push(arc(role, event, filler)),
        ("inverse", [a, b]) => arcs.extend([arc("inverse", a, b), arc("inverse", b, a)]),
        ("needed-value-for", [class, relation]) => arcs.push(arc("range", relation, class)),
        ("relinstance", [id, relation, a, b]) => {
            arcs.extend([arc("relinstance", id, relation), arc("argument", id, a), arc("value", id, b)]);
        }
        (_, [a, b]) => arcs.push(arc(head, a, b)),
        (_, [individual]) => arcs.push(arc("instance", individual, head)),
        _ => {}
    }
}

/// The arcs that a statement's text gives.
fn of_form(form: &Sexp, names: &Names, arcs: &mut Vec<Arc>) -> Option<()> {
    let texts = |items: &[Sexp]| items.iter().map(|item| text(item, names)).collect::<Vec<_>>();
    match form.as_form(names) {
        Some(("and", parts)) => parts.iter().for_each(|part| _ = of_form(part, names, arcs)),
        Some(("disjoint-set", [.., classes])) => arcs.extend(pairwise(&texts(classes.as_list()?))),
        Some(("relation" | "rel-restr", [relation, clauses @ ..])) => {
            let relation = text(relation, names);
            for (word, values) in clauses.iter().filter_map(|clause| clause.as_form(names)) {
                let label = if word == "someval" { "range" } else { word };
                let mut add = |part: &Sexp| {
                    arcs.push(arc(label, &relation, &text(part, names)));
                    arcs.extend((word == "inverse").then(|| arc(label, &text(part, names), &relation)));
                };
                values.iter().for_each(|value| value.walk(&mut add));
            }
        }
        _ => of_fact(&texts(form.as_list()?), arcs),
    }
    Some(())
}
