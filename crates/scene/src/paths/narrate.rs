//! Each step of a search in one sentence, in the knowledge base's own words.

use semnet::KnowledgeBase;
use semnet::ask::Run;
use semnet_network::{ProofId, Reason, Term};
use semnet_paths::{Direction, End, Place, Step, Subject};
use semnet_syntax::Name;

use super::Following;
use super::walk::arcs;
use crate::Phrase;
use crate::ask::narrate::Narrator;
use crate::moment::Narration;
use crate::phrase::say;

/// Tells the step with this number, which the run kept and which is a path's.
pub(crate) fn narrate(kb: &KnowledgeBase, run: &Run<'_>, step: u64) -> Narration {
    let following = Following::new(kb, run);
    let Some(step) = following.step(step) else { return Narration::default() };
    let (sentence, facts) = following.tell(step);
    let rules = match *step {
        Step::Began { subject: Subject::Arcs(label), .. } => kb.program.path_rules().defining(label).to_vec(),
        Step::Inferred { rule, .. } => vec![rule],
        _ => Vec::from_iter(step.place().and_then(|place| place.rule)),
    };
    let mut told = Narrator::new(kb, run).about(sentence, None, &facts);
    let first = if matches!(step, Step::Crossed { .. }) { told.spans.len() } else { 0 };
    told.spans.splice(first..first, rules.into_iter().take(8).map(|rule| following.span(rule)));
    told
}

impl Following<'_> {
    fn name(&self, node: Term) -> String {
        self.printer.term(node)
    }

    fn hops(&self, proof: ProofId) -> Vec<ProofId> {
        self.walk(proof).hops.iter().take(100).map(|hop| hop.arc).collect()
    }

    /// The sentence, and the arcs to light.
    fn tell(&self, step: &Step) -> (Phrase, Vec<ProofId>) {
        match *step {
            Step::Began { subject, start, direction, .. } => (self.beginning(subject, start, direction), Vec::new()),
            Step::Crossed { place: None, arc, .. } => {
                let how = if matches!(self.node(arc).reason, Reason::Stated(_)) { "stated" } else { "known already" };
                (say!("{} is {}, so it needs no path rule.", self.fact(arc), Phrase::words(how)), vec![arc])
            }
            Step::Crossed { start, arc, node, length, is_end, .. } => {
                let end = say!(if is_end { ", and the path can end there." } else { "." });
                let (crossed, reached, start) = (self.fact(arc), self.name(node), self.name(start));
                (say!("Crossing {} reaches {}, {} from {}{}", crossed, reached, arcs(length), start, end), vec![arc])
            }
            Step::Admitted { node, proof, .. } => {
                (say!("{} meets the restriction, since {} holds.", self.name(node), self.fact(proof)), self.hops(proof))
            }
            Step::Met { ends: [from, to], proofs, .. } => {
                let sentence = "Both sides of the intersection lead from {} to {}.";
                (say!(sentence, self.name(from), self.name(to)), proofs.map(|it| self.hops(it)).concat())
            }
            Step::Returned { ends: [node, _], .. } => {
                let sentence = "This path leads from {} back to itself, so the irreflexive restriction drops it.";
                (say!(sentence, self.name(node)), Vec::new())
            }
            Step::Complemented { place, ends: [from, to], rival } => {
                let (denied, from, to) = (self.operand(place), self.name(from), self.name(to));
                let sentence = match rival {
                    Some(_) => say!("{} does lead from {} to {}, so its complement is blocked.", denied, from, to),
                    None => say!("No {} leads from {} to {}, so its complement does.", denied, from, to),
                };
                (sentence, rival.map(|it| self.hops(it)).unwrap_or_default())
            }
            Step::Compared { ends, own, rival, is_blocked, .. } => {
                let winner = rival.filter(|_| is_blocked).unwrap_or(own);
                (self.verdict(ends, own, rival), self.hops(winner.proof))
            }
            Step::Inferred { rule, arc } => {
                let (walk, line) = (self.walk(arc), Phrase::words(self.line(rule)));
                let (from, to) = (self.name(walk.from), self.name(walk.end()));
                let why = match walk.hops.len() {
                    0 => say!("The path rule on {} needs no arc here", line),
                    _ => say!("The path of the rule on {} runs from {} to {}", line, from, to),
                };
                (say!("{}, so {} is a virtual arc.", why, self.fact(arc)), [self.hops(arc), vec![arc]].concat())
            }
        }
    }

    /// The operand of the complement at `place`.
    fn operand(&self, place: Place) -> String {
        let printed = self.printed(place.whole);
        format!("{{{}}}", printed.parts.get(place.part + 1).map_or("", |part| &printed.text[part.clone()]))
    }

    fn beginning(&self, subject: Subject, start: Term, direction: Direction) -> Phrase {
        let (start, is_forward) = (self.name(start), direction == Direction::Forward);
        match subject {
            Subject::Arcs(label) => {
                let way = Phrase::words(if is_forward { "from" } else { "to" });
                let sentence =
                    "The matcher looks for {} arcs {} {}: those that are there, and those that a path makes.";
                say!(sentence, self.name(label), way, start)
            }
            Subject::Path { term, place } => {
                let whole = self.printer.terms.parts(place.whole).unwrap_or_default();
                let is_rival =
                    place.part > 1 && matches!(*whole, [head, _, it] if head == Name::EXCEPTION.into() && it == term);
                let search = say!(if is_rival { "To find any exception, a second search" } else { "A search" });
                let way = say!(if is_forward { "from" } else { "backwards from" });
                say!("{} follows {} {} {}.", search, self.path(term), way, start)
            }
        }
    }

    /// What an exception makes of the two lengths.
    pub(super) fn verdict(&self, [from, to]: [Term; 2], own: End, rival: Option<End>) -> Phrase {
        let is_link = |label: Term| [Name::ISA, Name::TYPE, Name::SUBTYPE].map(Term::of).contains(&label);
        let is_inherited = self.walk(own.proof).hops.first().is_some_and(|hop| is_link(hop.label));
        let (kept, blocked) = match is_inherited {
            true => (say!("{} inherits it", self.name(from)), say!("{} does not inherit it", self.name(from))),
            false => (say!("it stands"), say!("it is blocked")),
        };
        let rest = match rival.map(|rival| rival.length) {
            None => say!("and no exception reaches it, so {}", kept),
            Some(length) if length > own.length => say!("and its exception is {} away, so {}", arcs(length), kept),
            Some(length) if length == own.length => say!("but so is its exception, so {}", blocked),
            Some(length) => say!("but its exception is only {} away, so {}", arcs(length), blocked),
        };
        say!("{} is {} from {}, {}.", self.name(to), arcs(own.length), self.name(from), rest)
    }
}
