//! Steps, and the reasons for pruning, in the knowledge base's own words.

use semnet_network::Printer;

use crate::{Check, Fault, Leg, Length, Link, NodeId, Ontology, Refusal, Step};

/// How many nodes a sentence lists before it counts the rest.
const LISTED: usize = 4;

pub struct Narrator<'a> {
    pub ontology: &'a Ontology,
    pub printer: &'a Printer<'a>,
}

impl Length {
    /// As in "cost 2 and 3 arcs".
    pub fn in_words(self) -> String {
        format!("cost {} and {} arc{}", self.cost, self.arcs, if self.arcs == 1 { "" } else { "s" })
    }
}

impl Check {
    /// As in "check g", or "prune-rels".
    pub fn in_words(self) -> String {
        self.letter().map_or_else(|| self.name().to_owned(), |letter| format!("check {letter}"))
    }
}

impl Narrator<'_> {
    fn name(&self, node: NodeId) -> String {
        self.printer.value(self.ontology.term(node))
    }

    fn list(&self, nodes: impl IntoIterator<Item = NodeId>, conjunction: &str) -> String {
        let nodes: semnet_network::OrderedSet<NodeId> = nodes.into_iter().collect();
        let mut names: Vec<String> = nodes.iter().take(LISTED).map(|&node| self.name(node)).collect();
        names.extend((nodes.len() > LISTED).then(|| format!("{} more", nodes.len() - LISTED)));
        match names.split_last() {
            None => "no node of the network".into(),
            Some((only, [])) => only.clone(),
            Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        }
    }

    pub fn arc(&self, from: NodeId, link: Link) -> String {
        format!("{} {} {}", self.name(from), link.label.text(self.printer), self.name(link.to))
    }

    /// Why a path fails a check, as a clause that ends with the name of the check.
    pub fn fault(&self, fault: Fault) -> String {
        let [first, second] = fault.about.map(|node| self.name(node));
        let reason = match fault.check {
            Check::TopicRelation => format!("{first} applies to anything, so sharing {second} with it says nothing"),
            Check::NotALink => format!("that arc from {first} to {second} is not a link to follow"),
            Check::SameEnd => format!("the path would leave {first} by the same end as it came in by"),
            Check::TopClass => format!("anything at all can be linked through {second}"),
            Check::OnlyFrom => format!("only a path that starts from {second} may reach {first}"),
            Check::SameRelation => format!("one of {first} and {second} restricts the other, so this only goes back"),
            Check::Disjoint => format!("{first} and {second} are disjoint, so nothing is both"),
            Check::TwoRestrictions => format!("{second} would be a second restriction of {first} on the path"),
            Check::TooGeneral => format!("{second} is too general to climb to"),
            Check::UnrelatedInstances => format!("being instances of {first} does not relate two things"),
            Check::TwoInstances => format!("{second} would be a second instance of {first} on the path"),
            Check::Inverse => format!("{second} is the inverse of {first}, so this only goes back"),
            Check::DataValue => format!("{first} is a value, and unrelated things may share it"),
            Check::PruneRels => format!("an equally short path ends in {second}, which is more specific than {first}"),
            Check::Dominance => format!("a shorter path has already reached {first}"),
        };
        format!("{reason} ({})", fault.check.in_words())
    }

    /// Why a path may not go to `node`, or on from it, as a clause.
    pub fn refusal(&self, why: Refusal, node: NodeId) -> String {
        match why {
            Refusal::Loop => format!("the path has already passed {}", self.name(node)),
            Refusal::AvoidedNode => format!("the query avoids {}", self.name(node)),
            Refusal::AvoidedLabel => "the query avoids arcs with that label".into(),
            Refusal::Check(fault) => self.fault(fault),
        }
    }

    /// One step, as a sentence or two.
    pub fn step(&self, step: &Step) -> String {
        match *step {
            Step::Begin { ref from, ref to, leg, is_fallback } => {
                let (from, to) = (self.list(from.iter().copied(), "and"), self.list(to.iter().copied(), "or"));
                let search = match leg {
                    Leg::Whole => format!("from {from} for {to}"),
                    Leg::FirstHalf => format!("from the via node {from} back to the start, {to}"),
                    Leg::SecondHalf => format!("from the via node {from} on to the goal, {to}"),
                };
                if is_fallback {
                    format!("No path passes the checks. For a fallback, search without them {search}.")
                } else {
                    format!("Search {search}.")
                }
            }
            Step::Round { length, ref states } => {
                let ends = self.list(states.iter().map(|&(_, node)| node), "and");
                if length.arcs == 0 {
                    format!("The first round has only the start: {ends}.")
                } else {
                    format!("Next round: the paths with {}, which end in {ends}.", length.in_words())
                }
            }
            Step::Extend { from, link, length, ties, is_free, .. } => {
                let price = match (is_free, link.label.is_taxonomic()) {
                    (true, _) => "Inheritance is free, so the cost stays",
                    (false, true) => "A turn in the taxonomy costs 1, which makes",
                    (false, false) => "That brings the cost to",
                };
                let tie = if ties { ", and ties with another path" } else { "" };
                format!("Follow {}. {price} {}{tie}.", self.arc(from, link), length.cost)
            }
            Step::Prune { from, link, why, .. } => {
                format!("Prune {}: {}.", self.arc(from, link), self.refusal(why, link.to))
            }
            Step::Drop { node, why, .. } => {
                format!("Go no further from {}: {}.", self.name(node), self.refusal(why, node))
            }
            Step::Reach { ref states, length } => {
                let goals = self.list(states.iter().map(|&(_, node)| node), "and");
                format!("Reached {goals}, with {}. No path that is still waiting is as short.", length.in_words())
            }
            Step::Exhausted => "No path is left to extend, and none has reached the goal.".into(),
            Step::Detour { node } => {
                format!(
                    "That way passes {} twice, to get around a check. Search again, and refuse that loop.",
                    self.name(node)
                )
            }
            Step::Join { via, length, repeats } => {
                let caveat = if repeats { " Every join passes some node twice." } else { "" };
                format!(
                    "Reverse the first half and join it to the second at {}: {}.{caveat}",
                    self.name(via),
                    length.in_words()
                )
            }
        }
    }
}
