//! Why an answer is neither true nor false.

use std::fmt;

use semnet_network::{Network, OrderedMap, Proof};
use semnet_syntax::print;
use serde::Serialize;

use crate::Explanation;

/// How many links of a loop are told.
const MOST_TOLD: usize = 6;

/// A chain of conclusions that each hold unless the next does. It comes back to one of them, or ends at a bound.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Loop {
    /// `(p) holds unless (q) does, and (q) holds unless (p) does.`
    pub sentence: String,
    /// For each link, the proof that would hold if its undecided `fail` did.
    pub explanation: Explanation,
    /// Each undecided `fail` among those lines, with the line that would block it.
    #[serde(skip)]
    pub blocks: Vec<(usize, usize)>,
}

impl Loop {
    pub(crate) fn of(run: &semnet_deduce::Run<'_>, row: usize, network: &Network) -> Option<Self> {
        let (printer, mut next) = (run.printer(), Some(run.undecided().nth(row)?.1));
        let (mut links, mut told, mut whole) = (Vec::new(), OrderedMap::default(), Proof::default());
        let (mut ending, mut blocks, mut blocked) = (String::new(), Vec::new(), None);
        while let Some(id) = next.take() {
            let proof = run.proof(id);
            let roots = proof.roots.iter().map(|&root| printer.literal(proof.nodes[root].conclusion.as_literal()));
            let conclusion = print::shortened(&roots.collect::<Vec<_>>().join(" and "), 200).into_owned();
            if let Some(&root) = told.get(&conclusion) {
                blocks.extend(blocked.zip(root));
                break;
            } else if links.len() == MOST_TOLD {
                ending = ", and so on".to_owned();
                break;
            }
            let first = whole.nodes.len();
            let root = proof.roots.first().map(|root| first + root);
            blocks.extend(blocked.zip(root));
            told.insert(conclusion.clone(), root);
            append(&mut whole, proof);
            let Some((leaf, blocker)) = run.obstacle(id) else { break };
            let fail = run.workspace.proofs.node(leaf, network).conclusion;
            let subject = print::shortened(&printer.term(*fail.terms.last()?), 200).into_owned();
            let is_bare = conclusion == printer.literal(fail.as_literal());
            links.push(format!("{} holds unless {subject} does", if is_bare { "It" } else { &conclusion }));
            if blocker.is_none() {
                ending = format!(", and the search for {subject} was not exhaustive");
            }
            (next, blocked) = (blocker, (first..whole.nodes.len()).find(|&at| whole.nodes[at].conclusion == fail));
        }
        let sentence = match links.is_empty() {
            true => "The search for a contradiction was not exhaustive.".to_owned(),
            false => format!("{}{ending}.", links.join(", and ")),
        };
        Some(Self { sentence, explanation: Explanation::of(&whole, network, &printer), blocks })
    }
}

fn append(whole: &mut Proof, mut part: Proof) {
    let offset = whole.nodes.len();
    part.nodes.iter_mut().flat_map(|node| &mut node.premises).for_each(|premise| *premise += offset);
    whole.roots.extend(part.roots.iter().map(|root| root + offset));
    whole.nodes.append(&mut part.nodes);
}

impl fmt::Display for Loop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Undecided: {}\n{}", self.sentence, self.explanation)
    }
}
