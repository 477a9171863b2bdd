//! The proofs that the process graph gets. Each is one step, from the facts and the statements that were used.

use rustc_hash::FxHashMap;
use semnet_network::{Inference, Literal, OrderedSet, ProofId, Reason, Sign, StatementId, Term, Value, Workspace};
use semnet_syntax::{Name, print};

use super::Others;
use crate::Classifier;
use crate::graph::EdgeId;

pub static REALISATION: Inference =
    Inference { name: "realisation", gloss: "The classifier proves it from these facts and declarations." };
pub static CLASSIFICATION: Inference =
    Inference { name: "classification", gloss: "The classifier proves it from the definitions." };
pub static NO_OTHERS: Inference =
    Inference { name: "no others", gloss: "A closed relation has no facts but those that can be proved." };

/// How many characters of a statement a proof quotes.
const LONGEST_QUOTE: usize = 2000;

/// A leaf for each statement that the classifier cites.
pub(super) struct Citations(FxHashMap<StatementId, ProofId>);

impl Citations {
    pub fn new(others: &Others, workspace: &Workspace<'_>) -> Self {
        let numbers = (workspace.base.network.statements().count() as u32..).map(StatementId);
        Self(numbers.zip(others.values().copied()).collect())
    }

    fn leaf(&mut self, statement: StatementId, workspace: &mut Workspace<'_>) -> ProofId {
        *self.0.entry(statement).or_insert_with(|| {
            let network = workspace.base.network;
            let text = network.sources.text(network.statement(statement).span);
            let inside = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(text);
            let quoted =
                workspace.terms.intern(Value::Quoted(&print::one_line(&print::shortened(inside, LONGEST_QUOTE))));
            workspace.proofs.add(Reason::Stated(statement), Literal::positive(&[quoted]), &[])
        })
    }

    /// The proofs of the facts that an edge rests on, and then a leaf for each statement.
    pub fn premises(
        &mut self,
        edge: EdgeId,
        classifier: &Classifier<'_>,
        fact: impl Fn(EdgeId) -> Option<ProofId>,
        workspace: &mut Workspace<'_>,
    ) -> Vec<ProofId> {
        let grounds = classifier.graph.grounds(edge);
        let mut premises: OrderedSet<ProofId> = grounds.iter().filter_map(|&it| fact(it)).collect();
        let cited = grounds.iter().flat_map(|&it| classifier.descriptions.cited(classifier.graph[it].citation));
        premises.extend(cited.map(|&it| self.leaf(it, workspace)));
        premises.into_iter().collect()
    }
}

/// The premises as one part, which a proof lists in its place.
pub(super) fn together(premises: &[ProofId], workspace: &mut Workspace<'_>) -> ProofId {
    workspace.proofs.add(Reason::Part, Literal { sign: Sign::Auxiliary, terms: &[Name::AND.into()] }, premises)
}

/// `(forall (?y) (=> (child ann ?y) (or (= ?y bob) …)))`, from the proofs of those fillers.
pub(super) fn no_others(
    (relation, is_inverse): (Name, bool),
    subject: Term,
    fillers: &[(Term, ProofId)],
    premises: impl Iterator<Item = ProofId>,
    workspace: &mut Workspace<'_>,
) -> ProofId {
    let terms = &mut workspace.terms;
    let [forall, implies, any] = ["forall", "=>", "?y"].map(|it| terms.intern(Value::Quoted(it)));
    let arc =
        terms.compound(&if is_inverse { [relation.into(), any, subject] } else { [relation.into(), subject, any] });
    let cases = fillers.iter().map(|it| terms.compound(&[Term::EQUAL, any, it.0]));
    let cases: Vec<Term> = [Name::OR.into()].into_iter().chain(cases).collect();
    let body = match fillers {
        [] => vec![Name::NOT.into(), arc],
        [_] => vec![implies, arc, cases[1]],
        _ => vec![implies, arc, terms.compound(&cases)],
    };
    let conclusion = [forall, terms.compound(&[any]), terms.compound(&body)];
    let premises: Vec<ProofId> = premises.chain(fillers.iter().map(|it| it.1)).collect();
    workspace.proofs.add(Reason::BuiltIn(&NO_OTHERS), Literal::positive(&conclusion), &premises)
}
