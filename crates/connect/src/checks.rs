//! The checks that keep a search from unreasonable paths (§3.1, §3.2 and figure 11).

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::Label::*;
use crate::disjoint::Disjointness;
use crate::{Label, Link, NodeId, NodeKind, Ontology};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    TopicRelation,
    NotALink,
    SameEnd,
    TopClass,
    OnlyFrom,
    SameRelation,
    Disjoint,
    TwoRestrictions,
    TooGeneral,
    UnrelatedInstances,
    TwoInstances,
    Inverse,
    DataValue,
    PruneRels,
    Dominance,
}

/// Each check and its name in a query. The first ten are the document's (a) to (j).
const NAMES: [(Check, &str); 15] = [
    (Check::TopicRelation, "topic-relation"),
    (Check::NotALink, "not-a-link"),
    (Check::SameEnd, "same-end"),
    (Check::TopClass, "top-class"),
    (Check::OnlyFrom, "only-from"),
    (Check::SameRelation, "same-relation"),
    (Check::Disjoint, "disjoint"),
    (Check::TwoRestrictions, "two-restrictions"),
    (Check::TooGeneral, "too-general"),
    (Check::UnrelatedInstances, "unrelated-instances"),
    (Check::TwoInstances, "two-instances"),
    (Check::Inverse, "inverse"),
    (Check::DataValue, "data-value"),
    (Check::PruneRels, "prune-rels"),
    (Check::Dominance, "dominance"),
];

impl Check {
    pub fn all() -> impl Iterator<Item = Check> {
        NAMES.iter().map(|&(check, _)| check)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Its letter in the document, if it has one.
    pub fn letter(self) -> Option<char> {
        ('a'..='j').nth(self as usize)
    }

    /// The check with this name or letter.
    pub fn from_word(word: &str) -> Option<Self> {
        Self::all().find(|check| check.name() == word || check.letter().is_some_and(|it| word.chars().eq([it])))
    }
}

/// The checks that are switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checks(u16);

impl Checks {
    pub const ALL: Self = Self((1 << NAMES.len()) - 1);

    pub fn has(self, check: Check) -> bool {
        self.0 & 1 << check as u16 != 0
    }

    pub fn without(self, check: Check) -> Self {
        Self(self.0 & !(1 << check as u16))
    }

    /// The checks that even a fallback must pass: what they refuse is no path at all, or never the shortest.
    pub(crate) fn for_fallback(self) -> Self {
        let kept = [Check::NotALink, Check::DataValue, Check::Dominance];
        Check::all().filter(|check| !kept.contains(check)).fold(self, Self::without)
    }
}

/// A check that failed, and the two nodes that a sentence about it must name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub check: Check,
    pub about: [NodeId; 2],
}

/// All that the checks need to know of the path so far. Paths that agree on it, and on their end, have one future.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    /// The last label, if it is structural.
    pub label: Option<Label>,
    /// The relation that the path has just left, or left an instance of, if a check may ask.
    relation: Option<NodeId>,
    /// While the path goes up the taxonomy and then down: where it began to go up, if that has a disjoint class.
    pub foot: Option<NodeId>,
    /// The start of the path, if `only-from` names it.
    pub origin: Option<NodeId>,
}

pub(crate) struct Checker<'a> {
    pub ontology: &'a Ontology,
    pub disjointness: &'a Disjointness,
    pub checks: Checks,
    /// Work that the trace has not been told of yet.
    pub work: Cell<usize>,
    /// The relations at which `prune-rels` has dropped a path. No path by itself shows that.
    pub beaten: RefCell<FxHashMap<NodeId, Fault>>,
}

impl<'a> Checker<'a> {
    pub fn new(ontology: &'a Ontology, disjointness: &'a Disjointness, checks: Checks) -> Self {
        Self { ontology, disjointness, checks, work: Cell::default(), beaten: RefCell::default() }
    }

    pub fn start(&self, node: NodeId) -> Context {
        Context {
            label: None,
            relation: None,
            foot: None,
            origin: self.ontology.node(node).opens_a_node.then_some(node),
        }
    }

    /// The context of a path that ends in `end`, once `link` is added to it.
    pub fn after(&self, context: Context, end: NodeId, link: Link) -> Context {
        let ontology = self.ontology;
        let has_kin = || [Restricts, RestrictedBy, Inverse].iter().any(|&label| ontology.has(end, label));
        let relation = match link.label {
            Domain | Range if ontology.node(end).is_topic_relation || has_kin() => Some(end),
            Argument | Value => ontology.along(end, Relinstance).next(),
            _ => None,
        };
        let foot = match (context.label, link.label) {
            (Some(SubclassOf), SubclassOf) | (_, HasSubclass) => context.foot,
            (_, SubclassOf) if self.checks.has(Check::Disjoint) => self.disjointness.representative(end),
            _ => None,
        };
        Context { label: link.label.is_structural().then_some(link.label), relation, foot, ..context }
    }

    /// Appendix B's `is-restriction-of`.
    pub fn is_restriction_of(&self, relation: NodeId, general: NodeId) -> bool {
        if !self.ontology.has(relation, Restricts) || !self.ontology.has(general, RestrictedBy) {
            return relation == general;
        }
        let above = self.ontology.closure(relation, Restricts);
        self.work.set(self.work.get() + above.len());
        above.contains(&general)
    }

    fn fails(&self, check: Check, about: [NodeId; 2], holds: impl FnOnce() -> bool) -> Option<Fault> {
        (self.checks.has(check) && holds()).then_some(Fault { check, about })
    }

    /// A path that has reached a number or a string goes no further: anything may have the same value.
    pub fn check_end(&self, end: NodeId) -> Option<Fault> {
        self.fails(Check::DataValue, [end, end], || self.ontology.kind(end) == NodeKind::Datum)
    }

    /// The checks that refuse an arc to every path alike.
    pub fn check_arc(&self, end: NodeId, link: Link) -> Option<Fault> {
        let (other, about) = (self.ontology.node(link.to), [end, link.to]);
        // (b) Disjointness and inverses are information about the ontology, and no links.
        let is_no_link =
            || matches!(link.label, Inverse | DisjointFrom) || self.ontology.never_follow.contains(&link.label);
        self.fails(Check::NotALink, about, is_no_link)
            // (d) <… subclass-of ££entity>
            .or_else(|| self.fails(Check::TopClass, about, || link.label == SubclassOf && other.is_top_class))
            // (i) <… subclass-of C>, where C is too general
            .or_else(|| self.fails(Check::TooGeneral, about, || link.label == SubclassOf && other.is_too_general))
    }

    /// (e) The path reaches ££dialogue-topic, and does not start from ££dialogue.
    pub fn check_origin(&self, context: Context, link: Link) -> Option<Fault> {
        let starts = &self.ontology.node(link.to).only_from;
        let about = [link.to, *starts.first()?];
        self.fails(Check::OnlyFrom, about, || context.origin.is_none_or(|origin| !starts.contains(&origin)))
    }

    /// The checks that depend on how the path came to its end.
    pub fn check_sequence(&self, context: Context, end: NodeId, link: Link) -> Option<Fault> {
        let (ontology, other) = (self.ontology, link.to);
        let between = |check, holds: &dyn Fn(NodeId) -> bool| {
            let left = context.relation?;
            self.fails(check, [left, other], || holds(left))
        };
        let are_kin = |left| self.is_restriction_of(left, other) || self.is_restriction_of(other, left);
        match (context.label?, link.label) {
            // (a) <R1 domain C domain-of R2>, where anything may be the topic of R1 or of R2
            (Domain, DomainOf) => [Some(other), context.relation]
                .into_iter()
                .flatten()
                .find_map(|it| self.fails(Check::TopicRelation, [it, end], || ontology.node(it).is_topic_relation))
                // (f) <R1 domain C domain-of R2>, where one restricts the other
                .or_else(|| between(Check::SameRelation, &are_kin)),
            // (f) <R1 range C range-of R2>
            (Range, RangeOf | NeededValueFor) => between(Check::SameRelation, &are_kin),
            // (c) <domain-of R domain> and <range-of R range>
            (DomainOf, Domain) | (RangeOf | NeededValueFor, Range) => self.fails(Check::SameEnd, [end, other], || true),
            // (g) <C1 subclass-of C has-subclass C2>, with any number of each arc, as in `check-disjointness`
            (_, HasSubclass) => self.fails(Check::Disjoint, self.disjointness.between(context.foot?, other)?, || true),
            // (h) <R1 restricts R restricted-by R2>
            (Restricts, RestrictedBy) => self.fails(Check::TwoRestrictions, [end, other], || true),
            // (j) <… instance C has-instance>
            (Instance, HasInstance) => {
                self.fails(Check::UnrelatedInstances, [end, other], || ontology.node(end).has_unrelated_instances)
            }
            // Figure 11: two instances of one relation, by way of the relation or of an end that they share.
            // A chain, in which the value of one is the argument of the next, says something new and is allowed.
            (Relinstance, HasRelinstance) => self.fails(Check::TwoInstances, [end, other], || true),
            (Argument, ArgOf) | (Value, ValueOf) => {
                between(Check::TwoInstances, &|left| ontology.along(other, Relinstance).any(|it| it == left))
            }
            // Figure 11: <R1 range C domain-of R2>, where R2 is the inverse of R1; and the same path backwards
            (Range, DomainOf) | (Domain, RangeOf | NeededValueFor) => {
                between(Check::Inverse, &|left| ontology.along(left, Inverse).any(|it| it == other))
            }
            _ => None,
        }
    }

    /// The checks that a whole path fails, in the order of its arcs.
    pub fn faults(&self, start: NodeId, links: &[Link]) -> Vec<Fault> {
        let (mut faults, mut context, mut end) = (Vec::new(), self.start(start), start);
        for &link in links {
            let found =
                [self.check_arc(end, link), self.check_origin(context, link), self.check_sequence(context, end, link)];
            faults.extend(found.into_iter().flatten());
            (context, end) = (self.after(context, end, link), link.to);
        }
        faults
    }
}
