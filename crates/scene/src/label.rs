//! The labels that imports give to names.

use semnet_network::{Goal, Network, Term};

/// The value of the term's first `(label NAME "text")` fact.
pub(crate) fn label_of(term: Term, network: &Network) -> Option<Term> {
    let goal = Goal::arc(network.names.find("label")?.into(), Some(term), None);
    let (fact, _) = network.facts.matching(&goal).next()?;
    Some(fact.terms[2])
}
