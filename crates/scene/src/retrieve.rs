//! Showing the retriever's part in an `ask`.

use semnet::KnowledgeBase;
use semnet::ask::Run;
use semnet_network::{ProofId, Reason};
use semnet_retrieve::Step;

use crate::ask::Asking;
use crate::ask::narrate::Narrator;
use crate::moment::{Drawing, Narration};
use crate::net::Net;
use crate::phrase::say;
use crate::{Control, Phrase, View};

/// What a step newly proves.
pub(crate) fn proved(step: &Step) -> Option<ProofId> {
    if let Step::Applied(proof) | Step::Assumed(proof) = step { Some(*proof) } else { None }
}

pub(crate) fn narrate(kb: &KnowledgeBase, run: &Run<'_>, step: &Step) -> Narration {
    let narrator = Narrator::new(kb, run);
    let proof = match *step {
        Step::Applied(proof) => proof,
        Step::Assumed(proof) => return narrator.about(say!("Suppose {}.", narrator.fact(proof)), None, &[proof]),
        Step::Stage(_) | Step::Compatible(_) => return say!("The next run starts, with nothing supposed.").into(),
    };
    let axiom = match run.deduction.workspace.proofs.node(proof, &kb.network).reason {
        Reason::BuiltIn(axiom) => format!(" ({}).", axiom.name),
        _ => ".".to_owned(),
    };
    narrator.inference(proof, Phrase::words(axiom))
}

/// The view to open on, if the retriever does the run's most telling work.
pub(crate) fn best_view(_kb: &KnowledgeBase, run: &Run<'_>) -> Option<View> {
    let mut steps = run.deduction.trace.kept();
    steps.any(|(_, step)| matches!(step, semnet_deduce::Step::Matcher(_))).then_some(View::Hierarchy)
}

/// Changes which facts the Hierarchy or Network view will draw.
pub(crate) fn prepare(_moment: &Asking<'_, '_>, _view: View, _net: &mut Net<'_>) {}

/// Adds to the Hierarchy or Network view once it is drawn.
pub(crate) fn decorate(_moment: &Asking<'_, '_>, _view: View, _net: &Net<'_>, _drawing: &mut Drawing) {}

pub(crate) fn query_controls(_moment: &Asking<'_, '_>) -> Vec<Control> {
    Vec::new()
}
