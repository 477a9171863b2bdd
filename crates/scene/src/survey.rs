//! All that follows from a text, in short: the results of its queries and the links that it infers. The page compares
//! two surveys to tell what an edit gained and lost.

use semnet::{KnowledgeBase, Status, Stop, Table};
use semnet_network::{Goal, Sign, Term};
use serde::{Deserialize, Serialize};

use crate::allowance::Allowance;
use crate::stage::MOST_ROWS;

/// A longer text is not surveyed: every keystroke would wait for it.
const LONGEST_TEXT: usize = 50_000;
const MOST_STEPS: u64 = 20_000;
const FUEL: u32 = 64;
const MOST_LINKS: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    /// Each query of the text that ran to its end, with its result.
    pub results: Vec<(String, Status, Table)>,
    /// Every inferred link and property that has no unnamed thing in it, unless there are too many to find.
    pub links: Option<Vec<String>>,
}

impl Survey {
    pub(crate) fn of(kb: &KnowledgeBase) -> Self {
        if kb.network.sources.iter().any(|(_, source)| source.text.len() > LONGEST_TEXT) {
            return Self::default();
        }
        let allowance = Allowance::new(MOST_STEPS, FUEL);
        let links = links(kb, &allowance);
        let queries = kb.queries.iter().filter(|query| !query.is_asked);
        let results = queries.map(|query| kb.run(query, allowance.budget()).entry(query, MOST_ROWS));
        let whole = results.filter(|result| result.exhaustive);
        Self { results: whole.map(|it| (it.query.clone(), it.status, it.table())).collect(), links }
    }
}

fn links(kb: &KnowledgeBase, allowance: &Allowance) -> Option<Vec<String>> {
    let (network, program, mut links) = (&kb.network, &kb.program, Vec::new());
    let any =
        [Sign::Positive, Sign::Negative].into_iter().flat_map(|sign| [2, 3].map(|it| Goal::new(sign, vec![None; it])));
    for goal in any.chain([Goal::arc(Term::EQUAL, None, None)]) {
        let run = program.run(network, &program.ask_goal(&goal), allowance.budget());
        if run.stop != Stop::Complete || links.len() + run.answers().len() > MOST_LINKS {
            return None;
        }
        let printer = run.printer();
        let is_stated = |proof| network.origin(proof).is_some_and(|it| network.statement(it).implied_by.is_none());
        for (_, proof) in run.answers() {
            let fact = run.workspace.proofs.node(proof, network).conclusion;
            let is_trivial = matches!(fact.terms[..], [Term::EQUAL, a, b] if a >= b);
            let is_named = fact.terms.iter().all(|&term| !printer.terms.is_witness(term));
            if is_named && !is_trivial && !network.facts.proof_of(fact.as_literal()).is_some_and(is_stated) {
                links.push(printer.literal(fact.as_literal()));
            }
        }
    }
    Some(links)
}
