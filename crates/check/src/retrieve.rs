//! Allen and Frisch's axioms, and what it is to answer an `ask`.

use semnet::{KnowledgeBase, Query, ask};
use semnet_network::{Sign, Term};

use crate::{Checker, Claim, rules};

/// Checks that each answer's proof is sound and proves the query, and that a refutation refutes it.
pub(crate) fn check_ask(kb: &KnowledgeBase, query: &Query, run: &ask::Run<'_>) -> Result<usize, String> {
    let run = &run.deduction;
    let checker = Checker::new(&kb.network, &run.workspace.terms);
    let sentence = checker.reread(query.span, |form, parser| parser.sentence(form.as_list()?.get(1)?).ok());
    let sentence = sentence.ok_or("the query cannot be read again")?;

    let answers = run.answers().map(|(row, proof)| (row, proof, Sign::Positive));
    let claims: Vec<_> = answers.chain(run.refutation.map(|proof| (&[][..], proof, Sign::Negative))).collect();
    for &(row, proof, sign) in &claims {
        let proof = run.proof(proof);
        checker.proof(&proof)?;
        let values = run.variables.iter().cloned().zip(row.iter().copied()).collect();
        let roots: Vec<_> = proof.roots.iter().map(|&root| proof.nodes[root].conclusion.as_literal()).collect();
        if !rules::satisfies(&checker, &sentence, sign, &values, &roots) {
            return Err(format!("a proof for {} proves something else", query.text));
        }
    }
    Ok(claims.len())
}

/// Whether the claim is a use of the axiom, or `None` if the retriever has none of that name.
pub(crate) fn by_axiom(_checker: &Checker<'_>, name: &str, claim: Claim<'_>) -> Option<bool> {
    let is_positive = claim.premises.iter().chain([&claim.conclusion]).all(|literal| literal.sign == Sign::Positive);
    let premises: Vec<&[Term]> = claim.premises.iter().map(|premise| premise.terms).collect();
    let follows = match (name, &premises[..]) {
        ("A.1", &[&[Term::SUBTYPE, a, b], &[Term::SUBTYPE, b2, c]]) => {
            b == b2 && claim.conclusion.terms == [Term::SUBTYPE, a, c]
        }
        ("A.2", &[&[Term::TYPE, o, a], &[Term::SUBTYPE, a2, b]]) => {
            a == a2 && claim.conclusion.terms == [Term::TYPE, o, b]
        }
        ("identity", []) => matches!(*claim.conclusion.terms, [Term::EQUAL, a, b] if a == b),
        _ => return None,
    };
    Some(is_positive && follows)
}
