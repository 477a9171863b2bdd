//! The proof of a path, as the arcs that it crosses from one end to the other.

use semnet_network::{OrderedSet, ProofId, ProofNode, Reason, Term};
use semnet_syntax::{Name, print};

use super::Following;
use crate::Phrase;

/// A longer walk is written with a gap in the middle.
const MOST_HOPS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub arc: ProofId,
    pub label: Term,
    pub is_forward: bool,
    pub to: Term,
}

pub(super) struct Walk {
    pub from: Term,
    pub hops: Vec<Hop>,
}

impl Walk {
    pub(super) fn end(&self) -> Term {
        self.hops.last().map_or(self.from, |hop| hop.to)
    }

    /// The hops to show: the first few, and the last if some lie between.
    pub(super) fn abridged(&self) -> (&[Hop], Option<&Hop>) {
        if self.hops.len() > MOST_HOPS { (&self.hops[..MOST_HOPS - 2], self.hops.last()) } else { (&self.hops, None) }
    }

    fn reversed(&self) -> Vec<Hop> {
        let starts = [self.from].into_iter().chain(self.hops.iter().map(|hop| hop.to));
        let turned = self.hops.iter().zip(starts).map(|(hop, to)| Hop { to, is_forward: !hop.is_forward, ..*hop });
        turned.collect::<Vec<_>>().into_iter().rev().collect()
    }
}

pub(super) fn arcs(length: u32) -> Phrase {
    Phrase::words(print::counted(length.into(), "arc"))
}

impl Following<'_> {
    /// A node's premises in order. Unlike a proof's, they list an arc as often as it is crossed.
    fn premises(&self, node: &ProofNode<ProofId>) -> Vec<ProofId> {
        let (mut whole, mut pending) = (Vec::new(), Vec::from_iter(node.premises.iter().rev().copied()));
        while let Some(proof) = pending.pop() {
            match self.node(proof) {
                ProofNode { reason: Reason::Part, premises, .. } => pending.extend(premises.into_iter().rev()),
                _ => whole.push(proof),
            }
        }
        whole
    }

    /// Whether the path has the restriction `(side node)`.
    fn restricts(&self, path: Term, side: Term, node: Term) -> bool {
        let (mut paths, mut at) = (OrderedSet::from_iter([path]), 0);
        while let Some(parts) = paths.get_index(at).map(|&it| self.printer.terms.parts(it).unwrap_or_default()) {
            match (parts.first().and_then(|head| head.as_name()), parts) {
                (Some(Name::DOMAIN_RESTRICT), &[_, q, z, inner]) | (Some(Name::RANGE_RESTRICT), &[_, inner, q, z]) => {
                    if (q, z) == (side, node) {
                        return true;
                    }
                    paths.extend([q, inner]);
                }
                _ => paths.extend(parts.iter().skip(1)),
            }
            at += 1;
        }
        false
    }

    /// The walk behind a `path` atom or a virtual arc. Of an intersection it is the walk of one operand.
    pub(super) fn walk(&self, proof: ProofId) -> Walk {
        let (node, rules) = (self.node(proof), self.kb.program.path_rules());
        let (path, from, to) = match (&node.conclusion.terms[..], node.reason) {
            (&[Term::PATH, path, from, to], _) => (Some(path), from, to),
            (&[_, from, to], Reason::Rule(statement)) => {
                match rules.stated_by(statement).map(|rule| rules.rule(rule)) {
                    Some(rule) if rule.defined.len() > 1 => return self.walk(node.premises[0]),
                    rule => (rule.map(|rule| rule.defining()), from, to),
                }
            }
            _ => (None, Term::PATH, Term::PATH),
        };
        let is_intersection =
            path.and_then(|it| self.printer.terms.parts(it)).is_some_and(|it| it[0] == Name::AND.into());
        let mut walk = Walk { from, hops: Vec::new() };
        for premise in path.map(|_| self.premises(&node)).unwrap_or_default() {
            let here = walk.end();
            match self.node(premise).conclusion.terms[..] {
                _ if is_intersection && here == to && !walk.hops.is_empty() => break,
                [label, a, b] => {
                    let (is_forward, to) = if a == here { (true, b) } else { (false, a) };
                    walk.hops.push(Hop { arc: premise, label, is_forward, to });
                }
                [_, side, _, z] if path.is_some_and(|path| self.restricts(path, side, z)) => {}
                [_, _, a, _] if a == here => walk.hops.extend(self.walk(premise).hops),
                _ => walk.hops.extend(self.walk(premise).reversed()),
            }
        }
        walk
    }

    /// The arcs of the walk, as printed.
    pub(super) fn crossed_by(&self, proof: ProofId) -> Vec<String> {
        self.walk(proof).hops.iter().take(500).map(|hop| self.fact(hop.arc)).collect()
    }

    /// `penguin –isa→ bird –prop→ can-fly`
    pub(super) fn spelled(&self, walk: &Walk) -> Phrase {
        let hop = |hop: &Hop| {
            let (label, to) = (self.printer.value(hop.label), self.printer.value(hop.to));
            if hop.is_forward { format!(" –{label}→ {to}") } else { format!(" ←{label}– {to}") }
        };
        let (first, last) = walk.abridged();
        let hops: String = first.iter().map(hop).chain(last.map(|last| format!(" …{}", hop(last)))).collect();
        Phrase::code(self.printer.value(walk.from) + &hops)
    }
}
