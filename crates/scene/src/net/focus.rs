//! Large means focused: which facts to draw when there are too many.

use semnet_network::{Goal, Literal, OrderedMap, OrderedSet, Term};
use semnet_syntax::print;

use super::{Fact, Net};

/// The option that holds the text to search for.
pub(super) const FIND: &str = "find";
/// The option that holds the key of the node whose neighbourhood is shown.
pub(super) const AROUND: &str = "around";

const MOST_NODES: usize = 40;
const MOST_FACTS: usize = 70;
/// When not all fit, fewer are drawn, so that they can be read.
const FOCUSED_NODES: usize = 24;
/// How many of one node's facts are taken on each turn, so that a hub does not crowd out the rest.
const FACTS_A_TURN: usize = 6;

pub(super) struct Focus {
    pub facts: Vec<Fact>,
    /// What is left out, if anything is.
    pub note: Option<String>,
}

impl Net<'_> {
    /// The stated facts that have `term` as an argument, then the added ones.
    pub(crate) fn facts_about(&self, term: Term, most: usize, belongs: &dyn Fn(Literal<'_>) -> bool) -> Vec<Fact> {
        let (facts, mut about) = (&self.kb.network.facts, Vec::new());
        let widest = facts.relations().map(|key| key.arity).max().unwrap_or(0);
        for (argument, key) in (1..=widest.min(8)).flat_map(|at| facts.relations().map(move |key| (at, key))) {
            let slots =
                (0..=key.arity).map(|at| if at == 0 { Some(key.relation) } else { (at == argument).then_some(term) });
            let goal = Goal::new(key.sign, slots);
            if argument <= key.arity {
                let fitting = facts.matching(&goal).filter(|(literal, _)| belongs(*literal) && (self.admits)(*literal));
                about.extend(fitting.take(most - about.len()).map(|fact| self.stated_fact(fact)));
            }
        }
        let added = self
            .added
            .values()
            .filter(|fact| fact.literal.terms[1..].contains(&term) && belongs(fact.literal.as_literal()));
        about.extend(added.take(most).cloned());
        about
    }

    /// The terms that the user asked to see.
    fn sought(&self, all: &OrderedSet<Term>) -> Vec<Term> {
        let around =
            self.cue.option(AROUND).and_then(|key| all.iter().copied().find(|&term| self.printer.term(term) == key));
        let Some(text) = self.cue.option(FIND).map(str::to_lowercase).filter(|text| !text.trim().is_empty()) else {
            return Vec::from_iter(around);
        };
        let (facts, text) = (&self.kb.network.facts, text.trim());
        let labels = Goal::positive([self.kb.network.names.find("label").map(Term::from), None, None]);
        let labelled = labels
            .relation()
            .into_iter()
            .flat_map(|_| facts.matching(&labels))
            .map(|(it, _)| (it.terms[1], it.terms[2]));
        let spelled = all.iter().map(|&term| (term, term)).chain(labelled.filter(|(term, _)| all.contains(term)));
        let mut matches: Vec<(usize, Term)> = (spelled
            .map(|(term, spelling)| (term, self.printer.value(spelling).to_lowercase())))
        .filter_map(|(term, spelling)| spelling.contains(text).then_some((spelling.len(), term)))
        .collect();
        matches.sort_by_key(|&(length, _)| length);
        matches.into_iter().take(3).map(|(_, term)| term).collect()
    }
}

pub(super) fn choose(net: &Net<'_>, belongs: &dyn Fn(Literal<'_>) -> bool) -> Focus {
    let stated = || net.kb.network.facts.iter().filter(|(literal, _)| belongs(*literal) && (net.admits)(*literal));
    let added = || net.added.values().filter(|fact| belongs(fact.literal.as_literal()));
    let literals = stated().map(|(literal, _)| literal).chain(added().map(|fact| fact.literal.as_literal()));
    let (mut all, mut count) = (OrderedSet::default(), 0);
    for literal in literals {
        all.extend(literal.arguments());
        count += 1;
    }
    if all.len() <= MOST_NODES && count <= MOST_FACTS {
        return Focus {
            facts: stated().map(|fact| net.stated_fact(fact)).chain(added().cloned()).collect(),
            note: None,
        };
    }

    let sought = net.sought(&all);
    let is_missing = sought.is_empty() && net.cue.option(FIND).is_some_and(|text| !text.trim().is_empty());
    let seeds: Vec<Term> = if sought.is_empty() {
        net.seeds.iter().copied().filter(|seed| all.contains(seed)).take(8).collect()
    } else {
        sought
    };
    let mut shown: OrderedSet<Term> =
        if seeds.is_empty() { all.iter().copied().take(1).collect() } else { seeds.into_iter().collect() };
    let mut facts = OrderedMap::default();
    for turn in 1..=4 {
        let mut at = 0;
        while let Some(&term) = shown.get_index(at) {
            for fact in net.facts_about(term, turn * FACTS_A_TURN, belongs) {
                let new = fact.literal.terms[1..].iter().filter(|term| !shown.contains(*term)).count();
                if shown.len() + new <= FOCUSED_NODES && facts.len() < MOST_FACTS * FOCUSED_NODES / MOST_NODES {
                    shown.extend(&fact.literal.terms[1..]);
                    facts.entry(fact.literal.clone()).or_insert(fact);
                }
            }
            at += 1;
        }
    }
    let note = format!(
        "{}Showing {} of {}, and {} of {}.",
        if is_missing { "No name matches. " } else { "" },
        shown.len(),
        print::counted(all.len() as u64, "node"),
        facts.len(),
        print::counted(count as u64, "fact"),
    );
    Focus { facts: facts.into_values().collect(), note: Some(note) }
}
