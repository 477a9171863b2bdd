//! Whether a sound proof is also a proof of what was asked, in the mode and the context that it was asked in.

use semnet::{KnowledgeBase, Query, ask};
use semnet_deduce::Mode;
use semnet_network::{Literal, LiteralBuf, OrderedSet, Proof, Reason, Sign, Term};
use semnet_syntax::{Form, Sentence};

use crate::{Checker, rules};

/// What the proof supposes.
fn assumptions(proof: &Proof) -> impl Iterator<Item = Literal<'_>> {
    let nodes = proof.nodes.iter().filter(|node| matches!(node.reason, Reason::BuiltIn(it) if it.name == "assumption"));
    nodes.map(|node| node.conclusion.as_literal())
}

/// Whether each fact of a context is used only there: in the query's own context, or under a step `in context`.
fn keeps_to_its_contexts(proof: &Proof, home: Option<Term>) -> bool {
    let (mut visits, mut next) = (OrderedSet::from_iter(proof.roots.iter().map(|&root| (root, home))), 0);
    while let Some(&(at, mut context)) = visits.get_index(next) {
        let (node, of) = (&proof.nodes[at], |it: &LiteralBuf| it.as_literal().in_context().map(|it| it.0));
        match node.reason {
            Reason::BuiltIn(axiom) if axiom.name == "in context" => context = of(&node.conclusion),
            Reason::BuiltIn(axiom)
                if axiom.name == "working context"
                    && node.premises.first().and_then(|&it| of(&proof.nodes[it].conclusion)) != context =>
            {
                return false;
            }
            _ => {}
        }
        visits.extend(node.premises.iter().map(|&premise| (premise, context)));
        next += 1;
    }
    true
}

/// The sentence and all its parts.
fn parts(sentence: &Sentence) -> Vec<&Sentence> {
    let inner: Vec<&Sentence> = match &sentence.form {
        Form::Atom(..) => Vec::new(),
        Form::Not(inner) | Form::Fail(inner) | Form::Forall(_, inner) | Form::Exists(_, inner) => vec![inner],
        Form::And(parts) | Form::Or(parts) => parts.iter().collect(),
        Form::Implies(antecedent, consequent) => vec![antecedent, consequent],
    };
    [sentence].into_iter().chain(inner.into_iter().flat_map(parts)).collect()
}

/// Whether the query lets this fact be supposed: as a restriction of a `forall`, or as what its mode adds.
fn may_suppose(checker: &Checker<'_>, written: &ask::Written, listed: &[LiteralBuf], fact: Literal<'_>) -> bool {
    let restrictions = parts(&written.sentence).into_iter().filter_map(|part| match &part.form {
        Form::Implies(antecedent, _) => Some(&**antecedent),
        _ => None,
    });
    let mut sources = restrictions.chain((written.mode == Mode::Consistency).then_some(&written.sentence));
    listed.contains(&fact.to_buf()) || sources.any(|source| rules::says_of_anything(checker, source, fact))
}

/// Whether the literals show that adding the sentence gives a contradiction.
fn contradict(checker: &Checker<'_>, sentence: &Sentence, roots: &[Literal<'_>]) -> bool {
    let oppose = |a: &Literal<'_>, b: &Literal<'_>| {
        a.bare().terms == b.bare().terms
            && a.sign != b.sign
            && a.in_context().map(|it| it.0) == b.in_context().map(|it| it.0)
    };
    let is_opposed = |part: &&Sentence| rules::satisfies(checker, part, Sign::Negative, &Vec::new(), roots);
    let some = Sentence { span: sentence.span, form: Form::Exists(sentence.free_variables(), sentence.clone().into()) };
    roots.iter().any(|a| roots.iter().any(|b| oppose(a, b))) || parts(&some).iter().any(is_opposed)
}

/// Checks that each answer's proof is sound and proves the query, and that a refutation refutes it.
///
/// That a sentence is consistent, like a `fail`, says that something has no proof, which no proof can show: the
/// property tests hold those answers against the axioms run naively.
pub(crate) fn check_ask(kb: &KnowledgeBase, query: &Query, run: &ask::Run<'_>) -> Result<usize, String> {
    let (context, run) = (run.query.context, &run.deduction);
    let checker = Checker::new(&kb.network, &run.workspace.terms);
    let written =
        checker.reread(query.span, |form, parser| ask::Written::read(form.span, &form.as_list()?[1..], parser).ok());
    let written = written.ok_or("the query cannot be read again")?;

    let answers = run.answers().map(|(row, proof)| (row, proof, Sign::Positive));
    let claims: Vec<_> = answers.chain(run.refutation.map(|proof| (&[][..], proof, Sign::Negative))).collect();
    for (at, &(row, proof, sign)) in claims.iter().enumerate() {
        let (proof, listed) = (run.proof(proof), run.assumptions.get(at).map_or(&[][..], |listed| listed));
        checker.proof(&proof)?;
        if !assumptions(&proof).all(|fact| may_suppose(&checker, &written, listed, fact)) {
            return Err(format!("a proof for {} supposes something that the query does not", query.text));
        }
        if !keeps_to_its_contexts(&proof, context) {
            return Err(format!("a proof for {} works in another context", query.text));
        }
        let values = run.variables.iter().cloned().zip(row.iter().copied()).collect();
        let roots: Vec<_> = proof.roots.iter().map(|&root| proof.nodes[root].conclusion.as_literal()).collect();
        let is_proof = match (written.mode, sign) {
            (Mode::Consistency, Sign::Positive) => roots.is_empty(),
            (Mode::Consistency, _) => contradict(&checker, &written.sentence, &roots),
            _ => rules::satisfies(&checker, &written.sentence, sign, &values, &roots),
        };
        if !is_proof {
            return Err(format!("a proof for {} proves something else", query.text));
        }
    }
    Ok(claims.len())
}
