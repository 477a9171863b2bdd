//! Shapiro's path operators. A step's premises are a small network, and its path must run through that.
//!
//! That a complement or an exception is not overruled is a claim of absence, which no proof can show. The property
//! tests hold those against the operators' definitions.

use std::collections::BTreeSet;

use semnet_network::{Literal, Sign, StatementId, Term, Terms, Value};
use semnet_syntax::{Expr, Name};

use crate::{Checker, Claim};

type Nodes = BTreeSet<Term>;

struct Premises<'a> {
    terms: &'a Terms,
    literals: &'a [Literal<'a>],
}

impl Premises<'_> {
    fn have(&self, path: Term, from: Term, to: Term) -> bool {
        self.literals.contains(&Literal::positive(&[Term::PATH, path, from, to]))
    }

    /// Where the path leads from any of `nodes`.
    fn follow(&self, path: Term, nodes: &Nodes, is_forward: bool) -> Nodes {
        let given = self.literals.iter().filter(|it| it.sign == Sign::Positive).filter_map(|it| match *it.terms {
            [label, from, to] | [Term::PATH, label, from, to] if label == path => Some((from, to)),
            _ => None,
        });
        let turned = given.map(|(from, to)| if is_forward { (from, to) } else { (to, from) });
        let mut reached: Nodes = turned.filter(|(near, _)| nodes.contains(near)).map(|(_, far)| far).collect();
        if let Some([operator, operands @ ..]) = self.terms.parts(path) {
            reached.extend(operator.as_name().into_iter().flat_map(|it| self.operate(it, operands, nodes, is_forward)));
        }
        reached
    }

    fn operate(&self, operator: Name, operands: &[Term], nodes: &Nodes, is_forward: bool) -> Nodes {
        let along = |nodes: Nodes, &path: &Term| self.follow(path, &nodes, is_forward);
        let kept = |nodes: Nodes, side, z| nodes.into_iter().filter(|&node| self.have(side, node, z)).collect();
        match (operator, operands) {
            (Name::CONVERSE, &[inner]) => self.follow(inner, nodes, !is_forward),
            (Name::COMPOSE, parts) if is_forward => parts.iter().fold(nodes.clone(), along),
            (Name::COMPOSE, parts) => parts.iter().rfold(nodes.clone(), along),
            (Name::OR, parts) => parts.iter().flat_map(|part| along(nodes.clone(), part)).collect(),
            (Name::KSTAR | Name::KPLUS, [inner]) => {
                let mut reached = if operator == Name::KSTAR { nodes.clone() } else { Nodes::new() };
                let mut frontier = nodes.clone();
                while !frontier.is_empty() {
                    frontier = along(frontier, inner).into_iter().filter(|&node| reached.insert(node)).collect();
                }
                reached
            }
            (Name::DOMAIN_RESTRICT, &[side, z, inner]) | (Name::RANGE_RESTRICT, &[inner, side, z]) => {
                match is_forward == (operator == Name::DOMAIN_RESTRICT) {
                    true => along(kept(nodes.clone(), side, z), &inner),
                    false => kept(along(nodes.clone(), &inner), side, z),
                }
            }
            _ => Nodes::new(),
        }
    }

    /// The node, and the names that a premise says are equal to it.
    fn names(&self, node: Term) -> Nodes {
        let alone = Nodes::from([node]);
        [true, false].into_iter().flat_map(|way| self.follow(Term::EQUAL, &alone, way)).chain([node]).collect()
    }

    fn make(&self, path: Term, from: Term, to: Term) -> bool {
        match self.terms.parts(path).and_then(|parts| Some((parts[0].as_name()?, &parts[1..]))) {
            _ if self.have(path, from, to) => true,
            Some((Name::AND, parts)) => parts.iter().all(|&part| self.have(part, from, to)),
            Some((Name::IRREFLEXIVE_RESTRICT, &[inner])) => from != to && self.have(inner, from, to),
            _ => !self.follow(path, &self.names(from), true).is_disjoint(&self.names(to)),
        }
    }
}

fn term(expr: &Expr, terms: &Terms) -> Option<Term> {
    match expr {
        Expr::Name(name) => Some((*name).into()),
        Expr::Number(number) => terms.find(Value::Number(number)),
        Expr::String(text) => terms.find(Value::String(text)),
        Expr::Apply(head, arguments) => {
            let parts: Option<Vec<Term>> = [&**head].into_iter().chain(arguments).map(|it| term(it, terms)).collect();
            terms.find(Value::Compound(&parts?))
        }
        _ => None,
    }
}

/// The labels of a defined path in order, each with whether it runs forward.
fn arcs(defined: &Expr) -> Vec<(Term, bool)> {
    match defined.as_apply() {
        Some((Name::CONVERSE, [inner])) => arcs(inner).into_iter().rev().map(|(label, way)| (label, !way)).collect(),
        Some((_, parts)) => parts.iter().flat_map(arcs).collect(),
        None => defined.as_name().map(|label| (label.into(), true)).into_iter().collect(),
    }
}

/// Whether the claim is a use of the `define-path` at this statement.
pub(crate) fn by_definition(checker: &Checker<'_>, statement: StatementId, claim: Claim<'_>) -> bool {
    let sides = checker.reread(checker.network.statement(statement).span, |form, parser| {
        let ("define-path", [left, right]) = form.as_form(parser.names)? else { return None };
        Some((arcs(&parser.path(left).ok()?), term(&parser.path(right).ok()?, checker.terms)?))
    });
    let (Some((arcs, defining)), Sign::Positive, &[label, a, b]) =
        (sides, claim.conclusion.sign, claim.conclusion.terms)
    else {
        return false;
    };
    let premises = Premises { terms: checker.terms, literals: claim.premises };
    let mut fitting = arcs.iter().enumerate().filter(|(_, arc)| arc.0 == label);
    fitting.any(|(at, &(_, is_forward))| {
        let (before, after) = if is_forward { (a, b) } else { (b, a) };
        // A node inside a composition is a witness of the two ends.
        let ends =
            |node: Term| Some(*checker.terms.parts(node).filter(|_| checker.terms.is_witness(node))?.last_chunk()?);
        let joined = match (at == 0, at + 1 == arcs.len()) {
            (true, true) => Some([before, after]),
            (true, false) => ends(after).filter(|ends| ends[0] == before),
            (false, true) => ends(before).filter(|ends| ends[1] == after),
            (false, false) => ends(before).filter(|&both| ends(after) == Some(both)),
        };
        joined.is_some_and(|[from, to]| premises.make(defining, from, to))
    })
}

/// Whether the claim is a use of the operator, or `None` if paths have none of that name.
pub(crate) fn by_operator(checker: &Checker<'_>, name: &str, claim: Claim<'_>) -> Option<bool> {
    let (Sign::Positive, &[Term::PATH, path, from, to]) = (claim.conclusion.sign, claim.conclusion.terms) else {
        return None;
    };
    let (premises, parts) = (Premises { terms: checker.terms, literals: claim.premises }, checker.terms.parts(path));
    let operand = |operator: Name| parts.filter(|parts| parts[0] == operator.into())?.get(1).copied();
    match name {
        "path" => Some(premises.make(path, from, to)),
        "complement" => Some(operand(Name::NOT).is_some() && claim.premises.is_empty()),
        "exception" => Some(operand(Name::EXCEPTION).is_some_and(|own| premises.have(own, from, to))),
        _ => None,
    }
}
