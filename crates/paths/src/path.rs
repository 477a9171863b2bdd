//! A path's term, taken apart into its operators.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use semnet_network::{Term, Terms};
use semnet_syntax::Name;
use semnet_syntax::path::MAX_DEPTH;

use crate::RuleId;

/// Which way an arc or a path is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// The two ends in the order in which a fact has them, from the order in which a search met them, or the reverse.
    pub fn ordered<T>(self, near: T, far: T) -> [T; 2] {
        if self == Self::Forward { [near, far] } else { [far, near] }
    }
}

/// Where a path stands in the whole path that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub whole: Term,
    /// The rule of which `whole` is the defining path, unless it is in a `path` atom.
    pub rule: Option<RuleId>,
    /// A position in [`semnet_syntax::path::Printed::parts`].
    pub part: usize,
}

/// The operators of section 9. P and Q are the operands, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// An arc labelled with the path's term.
    Arc,
    /// The same without virtual arcs: a rule's own arc under its exception or complement.
    BaseArc,
    Converse,
    Compose,
    Star,
    Plus,
    Or,
    And,
    Not,
    Irreflexive,
    Exception,
    /// `(P z)Q`
    Domain(Term),
    /// `P(Q z)`
    Range(Term),
}

#[derive(Debug)]
pub(crate) struct Path {
    pub term: Term,
    pub place: Place,
    pub operator: Operator,
    pub operands: Vec<Rc<Path>>,
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}

/// A rule can build a path of any size out of shared parts. Beyond this many symbols it is only a label.
const MOST_SYMBOLS: u32 = 1 << 20;

fn operation(parts: &[Term]) -> Option<(Operator, Vec<Term>)> {
    let operator = match (parts[0].as_name()?, &parts[1..]) {
        (Name::DOMAIN_RESTRICT, &[side, node, inner]) => return Some((Operator::Domain(node), vec![side, inner])),
        (Name::RANGE_RESTRICT, &[inner, side, node]) => return Some((Operator::Range(node), vec![inner, side])),
        (Name::CONVERSE, [_]) => Operator::Converse,
        (Name::COMPOSE, [_, ..]) => Operator::Compose,
        (Name::KSTAR, [_]) => Operator::Star,
        (Name::KPLUS, [_]) => Operator::Plus,
        (Name::OR, [_, ..]) => Operator::Or,
        (Name::AND, [_, ..]) => Operator::And,
        (Name::NOT, [_]) => Operator::Not,
        (Name::IRREFLEXIVE_RESTRICT, [_]) => Operator::Irreflexive,
        (Name::EXCEPTION, [_, _]) => Operator::Exception,
        _ => return None,
    };
    Some((operator, parts[1..].to_vec()))
}

struct Reading<'a> {
    terms: &'a Terms,
    /// The labels that the rule defines.
    own: &'a [Term],
    next: Place,
}

impl Reading<'_> {
    fn path(&mut self, term: Term, is_negated: bool, depth: usize) -> Rc<Path> {
        let place = self.next;
        self.next.part += 1;
        let parts = self.terms.parts(term).filter(|_| depth < MAX_DEPTH && self.terms.size(term) <= MOST_SYMBOLS);
        let arc = if is_negated && self.own.contains(&term) { Operator::BaseArc } else { Operator::Arc };
        let (operator, operands) = parts.and_then(operation).unwrap_or((arc, Vec::new()));
        let is_negated = is_negated || operator.negation().is_some();
        let operands = operands.into_iter().map(|operand| self.path(operand, is_negated, depth + 1)).collect();
        Rc::new(Path { term, place, operator, operands })
    }
}

impl Operator {
    /// The operator's word, if more arcs under it can mean fewer paths.
    pub(crate) fn negation(self) -> Option<&'static str> {
        match self {
            Self::Not => Some("not"),
            Self::Exception => Some("exception"),
            _ => None,
        }
    }
}

impl Path {
    /// The path of a `path` atom.
    pub(crate) fn asked(whole: Term, terms: &Terms) -> Rc<Self> {
        Reading { terms, own: &[], next: Place { whole, rule: None, part: 0 } }.path(whole, false, 0)
    }

    /// The path of the rule that defines the labels `own`.
    pub(crate) fn defining(whole: Term, rule: RuleId, own: &[Term], terms: &Terms) -> Rc<Self> {
        Reading { terms, own, next: Place { whole, rule: Some(rule), part: 0 } }.path(whole, false, 0)
    }

    /// The part of this path that is at a position of the whole.
    pub(crate) fn part(self: &Rc<Self>, part: usize) -> Option<Rc<Self>> {
        if self.place.part == part {
            return Some(self.clone());
        }
        self.operands.iter().rfind(|operand| operand.place.part <= part)?.part(part)
    }

    /// Whether some part was too large or too deep to take apart.
    pub(crate) fn is_cut(&self, terms: &Terms) -> bool {
        let is_label_only = self.operands.is_empty() && terms.parts(self.term).and_then(operation).is_some();
        is_label_only || self.operands.iter().any(|operand| operand.is_cut(terms))
    }

    pub(crate) fn is_arc(&self, label: Term) -> bool {
        self.operator == Operator::Arc && self.term == label
    }

    /// Visits each arc, with the nearest negating operator above it.
    pub(crate) fn for_each_arc(
        &self,
        negated_by: Option<&'static str>,
        visit: &mut impl FnMut(&Path, Option<&'static str>),
    ) {
        if self.operands.is_empty() {
            visit(self, negated_by);
        }
        self.operands.iter().for_each(|operand| operand.for_each_arc(self.operator.negation().or(negated_by), visit));
    }
}
