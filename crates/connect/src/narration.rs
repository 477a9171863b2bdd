//! The reasons for pruning, in the knowledge base's own words.

use std::fmt;

use semnet_network::Printer;
use semnet_syntax::print;

use crate::{Check, Fault, Length, Link, NodeId, Ontology, Refusal};

/// A clause whose names are kept apart, so that a page can set them as code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wording {
    /// With `{}` for each name.
    pub template: String,
    pub names: Vec<String>,
}

impl fmt::Display for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.names.iter().map(String::as_str).chain([""]);
        self.template.split("{}").zip(names).try_for_each(|(words, name)| write!(f, "{words}{name}"))
    }
}

impl Length {
    /// As in "cost 2 and 3 arcs".
    pub fn in_words(self) -> String {
        format!("cost {} and {}", self.cost, print::counted(self.arcs.into(), "arc"))
    }
}

impl Check {
    /// As in "check g, disjoint".
    pub fn in_words(self) -> String {
        self.letter().map_or_else(|| self.name().to_owned(), |letter| format!("check {letter}, {}", self.name()))
    }
}

pub struct Narrator<'a> {
    pub ontology: &'a Ontology,
    pub printer: &'a Printer<'a>,
}

impl Narrator<'_> {
    pub fn name(&self, node: NodeId) -> String {
        self.printer.value(self.ontology.term(node))
    }

    pub fn arc(&self, from: NodeId, link: Link) -> String {
        format!("{} {} {}", self.name(from), link.label.text(self.printer), self.name(link.to))
    }

    fn wording(&self, template: impl Into<String>, nodes: &[NodeId]) -> Wording {
        Wording { template: template.into(), names: nodes.iter().map(|&node| self.name(node)).collect() }
    }

    /// Why a path fails a check, and the name of the check.
    pub fn fault(&self, fault: Fault) -> Wording {
        let [first, second] = fault.about;
        let (reason, nodes): (_, &[NodeId]) = match fault.check {
            Check::TopicRelation => ("{} applies to anything, so sharing {} with it says nothing", &[first, second]),
            Check::NotALink => ("that arc from {} to {} is not a link to follow", &[first, second]),
            Check::SameEnd => ("the path would leave {} by the same end as it came in by", &[first]),
            Check::TopClass => ("anything at all can be linked through {}", &[second]),
            Check::OnlyFrom => ("only a path that starts from {} may reach {}", &[second, first]),
            Check::SameRelation => ("one of {} and {} restricts the other, so this only goes back", &[first, second]),
            Check::Disjoint => ("{} and {} are disjoint, so nothing is both", &[first, second]),
            Check::TwoRestrictions => ("{} would be a second restriction of {} on the path", &[second, first]),
            Check::TooGeneral => ("{} is too general to climb to", &[second]),
            Check::UnrelatedInstances => ("being instances of {} does not relate two things", &[first]),
            Check::TwoInstances => ("{} would be a second instance of {} on the path", &[second, first]),
            Check::Inverse => ("{} is the inverse of {}, so this only goes back", &[second, first]),
            Check::DataValue => ("{} is a value, and unrelated things may share it", &[first]),
            Check::PruneRels => ("an equally short path ends in {}, which is more specific than {}", &[second, first]),
            Check::Dominance => ("a shorter path has already reached {}", &[first]),
        };
        self.wording(format!("{reason} ({})", fault.check.in_words()), nodes)
    }

    /// Why a path may not go to `node`, or on from it.
    pub fn refusal(&self, why: Refusal, node: NodeId) -> Wording {
        match why {
            Refusal::Loop => self.wording("the path has already passed {}", &[node]),
            Refusal::AvoidedNode => self.wording("the query avoids {}", &[node]),
            Refusal::AvoidedLabel => self.wording("the query avoids arcs with that label", &[]),
            Refusal::Check(fault) => self.fault(fault),
        }
    }
}
