//! Which answers are listed. Each of several equal names is an answer, but a made-up term only if no name equals it.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{OrderedSet, Term, Terms};

use super::{Engine, Table};
use crate::template::Row;

impl Engine<'_> {
    /// For each witness or unwritten compound term that equals something better, the best such term.
    fn better_names(&self) -> FxHashMap<Term, Term> {
        let classes: Vec<_> = self.worlds.values().flat_map(|world| world.matcher.retriever.equal_terms()).collect();
        let terms = &self.shared.workspace.terms;
        if classes.iter().flatten().all(|&term| terms.parts(term).is_none()) {
            return FxHashMap::default();
        }
        let facts = self.shared.workspace.base.network.facts.iter();
        let written: FxHashSet<Term> = facts.flat_map(|(fact, _)| fact.arguments()).copied().collect();
        let rank = |term: &Term| match terms.parts(*term) {
            Some(_) if terms.is_witness(*term) => 2,
            Some(_) if !written.contains(term) => 1,
            _ => 0,
        };
        let mut better = FxHashMap::default();
        for class in &classes {
            let Some(best) = class.iter().min_by_key(|&term| (rank(term), *term)) else { continue };
            let is_worse = |term: &&Term| *term != best && (rank(term) > rank(best) || rank(term) == 2);
            better.extend(class.iter().filter(is_worse).map(|&term| (term, *best)));
        }
        better
    }

    /// The answers without those that only repeat another, or `None` if all are to be listed.
    pub(super) fn listed(&self, answers: &Table) -> Option<Table> {
        let better = self.better_names();
        if answers.len() == 0 || better.is_empty() {
            return None;
        }
        let all: FxHashSet<&[Term]> = (0..answers.len()).map(|at| answers.get(at).0).collect();
        let mut listed = Table::new(answers.get(0).0.len());
        for (row, proof) in (0..answers.len()).map(|at| answers.get(at)) {
            let best: Row = row.iter().map(|term| *better.get(term).unwrap_or(term)).collect();
            if *best == *row || !all.contains(&best[..]) {
                listed.collect(row, proof);
            }
        }
        Some(listed)
    }
}

/// Every witness, in the order in which to number them: those that are answers first.
pub(super) fn witnesses(answers: &Table, terms: &Terms) -> OrderedSet<Term> {
    let all: Vec<Term> = terms.iter().filter(|&term| terms.is_witness(term)).collect();
    let listed = (0..if all.is_empty() { 0 } else { answers.len() }).flat_map(|at| answers.get(at).0);
    listed.copied().filter(|&term| terms.is_witness(term)).chain(all).collect()
}
