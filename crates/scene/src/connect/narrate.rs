//! Each step of a search in a sentence.

use semnet::KnowledgeBase;
use semnet::connect::Run;
use semnet_connect::{Leg, Link, Narrator, NodeId, Refusal, Step, Wording};
use semnet_network::{Literal, OrderedSet};
use semnet_syntax::print;

use crate::Phrase;
use crate::moment::Narration;
use crate::phrase::say;

/// The most characters of a path that is read aloud.
const LONGEST_READING: usize = 400;

impl From<Wording> for Phrase {
    fn from(wording: Wording) -> Self {
        Self::fill(&wording.template, wording.names.into_iter().map(Self::code).collect())
    }
}

/// The fact behind an arc as the other views print it, if it is one fact.
pub(super) fn fact(run: &Run<'_>, from: NodeId, link: Link) -> Option<String> {
    Some(run.printer().literal(Literal::positive(&run.ontology().fact(from, link)?)))
}

pub(super) fn step(kb: &KnowledgeBase, run: &Run<'_>, step: &Step) -> Narration {
    let mut told = Narration::from(sentence(&Narrator { ontology: run.ontology(), printer: &run.printer() }, step));
    if let Step::Extend { from, link, .. } | Step::Prune { from, link, .. } = *step {
        told.spans.extend(link.statement.map(|statement| kb.network.statement(statement).span));
        told.facts.extend(fact(run, from, link));
    }
    told
}

fn sentence(narrator: &Narrator<'_>, step: &Step) -> Phrase {
    let list = |nodes: &mut dyn Iterator<Item = NodeId>| match nodes.collect::<OrderedSet<_>>() {
        nodes if nodes.is_empty() => Phrase::words("no node of the network"),
        nodes => Phrase::list(nodes.into_iter().map(|node| Phrase::code(narrator.name(node)))),
    };
    let because = |why: Refusal, node| Phrase::from(narrator.refusal(why, node));
    match *step {
        Step::Begin { ref from, ref to, leg, is_fallback } => {
            let any = Phrase::words(if to.len() > 1 { "any of " } else { "" });
            let (from, to) = (list(&mut from.iter().copied()), any.then(list(&mut to.iter().copied())));
            let search = match leg {
                Leg::Whole => say!("from {} for {}", from, to),
                Leg::FirstHalf => say!("from the via node {} back to {}", from, to),
                Leg::SecondHalf => say!("from the via node {} on to {}", from, to),
            };
            let template = "No path passes the checks. For a fallback, search without them {}.";
            say!(if is_fallback { template } else { "Search {}." }, search)
        }
        Step::Round { length, ref states } => {
            let ends = list(&mut states.iter().map(|&(_, node)| node));
            match length.arcs {
                0 => say!("The first round starts at {}.", ends),
                _ => say!(format!("The next round has the paths with {}. They end in {{}}.", length.in_words()), ends),
            }
        }
        Step::Extend { from, link, length, is_free, ties, .. } => {
            let price = match (is_free, link.label.is_taxonomic()) {
                (true, _) => "Inheritance is free, so the cost stays",
                (false, true) => "A turn in the taxonomy costs 1, which makes",
                (false, false) => "That brings the cost to",
            };
            let tie = if ties { ", in a tie with another path" } else { "" };
            say!(format!("Follow {{}}. {price} {}{tie}.", length.cost), narrator.arc(from, link))
        }
        Step::Prune { from, link, why, .. } => say!("Prune {}: {}.", narrator.arc(from, link), because(why, link.to)),
        Step::Drop { node, why, .. } => say!("Go no further from {}: {}.", narrator.name(node), because(why, node)),
        Step::Reach { ref states, length } => say!(
            format!("That reaches {{}}, with {}. No path that is still waiting is as short.", length.in_words()),
            list(&mut states.iter().map(|&(_, node)| node))
        ),
        Step::Exhausted => say!("No path is left to extend, and none has reached the goal."),
        Step::Detour { node } => say!(
            "That way passes {} twice, to get around a check. Search again, and refuse that loop.",
            narrator.name(node)
        ),
        Step::Join { via, length, repeats } => {
            let caveat = if repeats { " Every such join passes some node twice." } else { "" };
            let template =
                format!("Reverse the first half and join the two at {{}}, for {}.{caveat}", length.in_words());
            say!(template, narrator.name(via))
        }
    }
}

pub(super) fn ending(run: &Run<'_>) -> Phrase {
    let (found, narrator) = (&run.connection, Narrator { ontology: run.ontology(), printer: &run.printer() });
    if let Some(path) = found.paths.first() {
        let reading = path.reading(narrator.ontology, narrator.printer);
        let lead = match found.paths.len() {
            1 => "The shortest path says".to_owned(),
            count => format!("{} tie. The first says", print::counted(count as u64, "path")),
        };
        return Phrase::words(format!("{lead}: {}.", print::shortened(&reading, LONGEST_READING)));
    }
    match found.fallback.first().and_then(|fallback| fallback.faults.first()) {
        Some(&fault) => say!("No path passes the checks. The fallback fails because {}.", narrator.fault(fault)),
        None => say!("No path was found. That does not make the two unrelated: the text may not say how."),
    }
}
