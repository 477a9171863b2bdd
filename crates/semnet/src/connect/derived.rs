//! The arcs that `:inferred true` adds to a search.

use rustc_hash::FxHashMap;
use semnet_classify::{CLASSIFICATION, REALISATION};
use semnet_connect::inspect::INSPECTION;
use semnet_connect::{Link, NodeId, Ontology, Query};
use semnet_network::{Bound, Budget, Goal, Literal, Network, OrderedSet, ProofId, Reason, Term};
use semnet_syntax::Name;

use crate::KnowledgeBase;

pub struct Derived<'k> {
    /// The stated arcs and the derived ones.
    pub ontology: Ontology,
    pub deduction: semnet_deduce::Run<'k>,
    /// By relation and ends.
    proofs: FxHashMap<[Term; 3], ProofId>,
}

impl<'k> Derived<'k> {
    pub(super) fn new(kb: &'k KnowledgeBase, query: &Query, budget: &Budget) -> Self {
        let (network, every_arc) = (&kb.network, kb.program.ask_goal(&Goal::positive([None; 3])));
        // These steps are apart from the search's own, so that showing it at one of them does not change its arcs.
        let steps = query.steps.unwrap_or(network.bounds.get(Bound::InferredArcs));
        let budget = Budget { steps, keep: 0..0, ..budget.clone() };
        let deduction = kb.program.run(network, &every_arc, budget);
        let all = || deduction.answers().filter_map(|(row, proof)| Some((<[Term; 3]>::try_from(row).ok()?, proof)));
        let mut above = FxHashMap::<[Term; 2], OrderedSet<Term>>::default();
        for ([link, from, to], _) in all().filter(|it| [Term::TYPE, Term::SUBTYPE].contains(&it.0[0])) {
            above.entry([link, from]).or_default().insert(to);
        }
        let is_under = |below, general| above.get(&[Term::SUBTYPE, below]).is_some_and(|it| it.contains(&general));
        let skips = |[link, from, to]: [Term; 3]| {
            let is_between = |&it: &Term| is_under(it, to) && !is_under(to, it) && !is_under(it, from);
            above.get(&[link, from]).is_some_and(|all| from == to || all.iter().any(is_between))
        };
        let arcs: Vec<_> = all().filter(|&(arc, proof)| is_news(arc, proof, skips, &deduction, network)).collect();
        let facts: Vec<_> = arcs.iter().map(|(arc, _)| Literal::positive(arc)).collect();
        let ontology = Ontology::with_derived(network, &kb.ontology.declarations, &deduction.workspace.terms, &facts);
        Self { ontology, deduction, proofs: arcs.into_iter().collect() }
    }

    /// The proof of a derived arc.
    pub fn proof(&self, from: NodeId, link: Link) -> Option<ProofId> {
        self.proofs.get(&self.ontology.fact(from, link)?).copied()
    }
}

/// Whether the search lacks this arc. It inherits by itself, so what only skips up the taxonomy is no news to it.
fn is_news(
    arc: [Term; 3],
    proof: ProofId,
    skips: impl Fn([Term; 3]) -> bool,
    deduction: &semnet_deduce::Run<'_>,
    network: &Network,
) -> bool {
    let proofs = &deduction.workspace.proofs;
    let Some(&root) = proofs.without_parts(&[proof], network).first() else { return false };
    let is_built_in = arc[0].as_name().is_some_and(Name::is_built_in_relation);
    match proofs.node(root, network).reason {
        Reason::Rule(rule) => network.statement(rule).implied_by != Some(&INSPECTION),
        Reason::BuiltIn(inference) => {
            !is_built_in || ([&REALISATION, &CLASSIFICATION].contains(&inference) && !skips(arc))
        }
        Reason::Stated(_) | Reason::Part => false,
    }
}
