//! Showing the retriever's part in an `ask`: its axioms, its contexts and its three modes.

mod narrate;

use semnet::KnowledgeBase;
use semnet::ask::{Mode, Run};
use semnet_deduce::MatchStep;
use semnet_network::{Inference, LiteralBuf, OrderedSet, ProofId, Reason, Term};
use semnet_retrieve::{Stage, Step, axioms};
use semnet_syntax::Name;

pub(crate) use self::narrate::{ending, in_words, milestones, narrate, narrate_errand};
use crate::ask::Asking;
use crate::director::with_option;
use crate::moment::Drawing;
use crate::net::{DURING, MOST_CONTEXTS, Net, SUBCONTEXT};
use crate::{Action, Control, View};

/// How many answers' proofs decide what is drawn.
const MOST_PROOFS: usize = 8;

/// The retriever's steps among those that the run kept, with their numbers.
fn steps<'r>(run: &'r Run<'_>) -> impl DoubleEndedIterator<Item = (u64, &'r Step)> {
    run.deduction.trace.kept().filter_map(|(number, step)| match step {
        semnet_deduce::Step::Matcher(MatchStep::Retriever(step)) => Some((number, step)),
        _ => None,
    })
}

/// The stage that this step is in, and the step that began it. A query of one run has none.
fn stage_at(run: &Run<'_>, step: u64) -> Option<(u64, Stage)> {
    steps(run).rev().find_map(|(number, it)| {
        if let Step::Stage(stage) = it { Some((number, *stage)) } else { None }.filter(|_| number <= step)
    })
}

/// What a step newly proves or supposes.
pub(crate) fn proved(step: &Step) -> Option<ProofId> {
    if let Step::Applied(proof) | Step::Assumed(proof) = step { Some(*proof) } else { None }
}

fn uses(kb: &KnowledgeBase, run: &Run<'_>, axioms: &[&Inference]) -> bool {
    let mut reasons = steps(run)
        .filter_map(|(_, step)| proved(step))
        .map(|it| run.deduction.workspace.proofs.node(it, &kb.network).reason);
    reasons.any(|reason| matches!(reason, Reason::BuiltIn(axiom) if axioms.contains(&axiom)))
}

/// The hierarchy that the run climbs, if it is not that of the types.
fn climbed(kb: &KnowledgeBase, run: &Run<'_>) -> Option<Term> {
    let in_time = uses(kb, run, &[&axioms::A10, &axioms::A11]).then_some(DURING);
    in_time
        .or_else(|| (run.query.context.is_none() && uses(kb, run, &[&axioms::A8, &axioms::A9])).then_some(SUBCONTEXT))
}

/// The view to open on, if the retriever does the run's most telling work.
pub(crate) fn best_view(kb: &KnowledgeBase, run: &Run<'_>) -> Option<View> {
    use axioms::{A1, A2, A3, A4, A5, LAST_PART, PART, ROLE_ARC, SUBSTITUTION, WORKING_CONTEXT};
    let has_roles =
        kb.network.names.uses(Name::ROLE) > 0 || kb.network.facts.relations().any(|key| key.relation == Term::ROLE);
    match climbed(kb, run) {
        Some(_) => Some(View::Hierarchy),
        None if run.query.mode != Mode::Provability
            || uses(kb, run, &[&A3, &ROLE_ARC, &SUBSTITUTION, &WORKING_CONTEXT]) =>
        {
            Some(View::Network)
        }
        None if uses(kb, run, &[&A1, &A2, &A4, &A5, &PART, &LAST_PART]) => {
            Some(if has_roles { View::Network } else { View::Hierarchy })
        }
        None => None,
    }
}

/// In a query of several runs, what the run at hand has inferred, or at the end what the answers rest on.
/// Anything else was only supposed, or followed from something that was.
pub(crate) fn in_force(moment: &Asking<'_, '_>) -> Option<OrderedSet<LiteralBuf>> {
    let (run, network) = (&moment.whole.deduction, &moment.kb.network);
    let (began, _) = stage_at(moment.whole, moment.step)?;
    if moment.is_end {
        let answers = moment.cue.answer().map_or(0..MOST_PROOFS, |answer| answer..answer + 1);
        let proofs = answers.filter_map(|answer| moment.whole.proof(answer));
        return Some(proofs.flat_map(|proof| run.proof(proof).nodes).map(|node| node.conclusion).collect());
    }
    let steps = run.trace.kept().filter(|(number, _)| (began..=moment.step).contains(number));
    let proofs = steps.filter_map(|(_, step)| crate::ask::proved(step));
    Some(proofs.map(|proof| run.workspace.proofs.node(proof, network).conclusion).collect())
}

/// Changes which facts the Hierarchy or Network view will draw.
pub(crate) fn prepare(moment: &Asking<'_, '_>, view: View, net: &mut Net<'_>) {
    net.follows = climbed(moment.kb, moment.whole);
    let (run, network) = (&moment.whole.deduction, &moment.kb.network);
    // Some facts are drawn as another that says the same: an arc as its role, a fact in this context as the fact.
    for node in
        steps(moment.whole).filter_map(|(_, step)| proved(step)).map(|it| run.workspace.proofs.node(it, network))
    {
        let is_restated = [&axioms::ROLE_ARC, &axioms::A5, &axioms::A7, &axioms::SYMMETRY]
            .map(Reason::BuiltIn)
            .contains(&node.reason);
        if is_restated {
            let same = run.workspace.proofs.node(node.premises[0], network).conclusion;
            net.draw_as(&node.conclusion, &same);
        }
    }
    let placed: Vec<_> = net.added.values().filter(|fact| fact.literal.terms[0].is_context_marker()).cloned().collect();
    let stated = network.facts.iter().filter(|(fact, _)| fact.in_context().is_some_and(|it| net.seen.contains(&it.0)));
    let stated: Vec<_> = stated.map(|(fact, _)| fact.to_buf()).collect();
    stated.iter().for_each(|fact| net.light_as(fact, &fact.as_literal().bare().to_buf()));
    for fact in
        placed.iter().filter(|it| Some(it.literal.terms[1]) == net.context && view == View::Network).collect::<Vec<_>>()
    {
        let bare = fact.literal.as_literal().bare().to_buf();
        net.infer(bare.clone(), fact.is_to_come, fact.span);
        net.light_as(&fact.literal, &bare);
    }
    // All that the modes rule out, and every witness that was made, would bury the picture: only those that count stay.
    let is_aside = |literal: &LiteralBuf| {
        moment.whole.query.mode != Mode::Provability
            || literal.terms.iter().any(|&term| run.workspace.terms.is_witness(term))
    };
    if net.added.keys().any(is_aside) {
        let proofs = (0..MOST_PROOFS).chain(moment.cue.answer()).filter_map(|at| moment.whole.proof(at));
        let used = proofs.flat_map(|proof| run.proof(proof).nodes).map(|node| node.conclusion);
        let counts: OrderedSet<LiteralBuf> = used.chain(supposed(moment)).collect();
        net.added.retain(|literal, fact| !fact.is_inferred || !is_aside(literal) || counts.contains(literal));
    }
}

/// Everything that the run supposes, at one time or another.
fn supposed<'m>(moment: &'m Asking<'_, '_>) -> impl Iterator<Item = LiteralBuf> + 'm {
    let proofs =
        steps(moment.whole).filter_map(|(_, step)| if let Step::Assumed(proof) = step { Some(*proof) } else { None });
    proofs.map(|proof| moment.whole.deduction.workspace.proofs.node(proof, &moment.kb.network).conclusion)
}

/// Adds to the Hierarchy or Network view once it is drawn.
pub(crate) fn decorate(moment: &Asking<'_, '_>, _view: View, net: &Net<'_>, drawing: &mut Drawing) {
    for fact in supposed(moment).collect::<OrderedSet<_>>() {
        if let Some(edge) = drawing.diagram.edges.get_mut(&net.printer.literal(fact.as_literal())) {
            edge.label = format!("suppose {}", edge.label);
        }
    }
}

/// The mode switch, and the choice of a working context.
pub(crate) fn query_controls(moment: &Asking<'_, '_>) -> Vec<Control> {
    let (query, ask) =
        (moment.whole.query, |option, value: Option<&str>| Action::Ask(with_option(&moment.query.text, option, value)));
    let mode =
        |mode: Mode| (mode.as_str().to_owned(), ask(":mode", (mode != Mode::Provability).then_some(mode.as_str())));
    let chosen = Mode::ALL.iter().position(|&mode| mode == query.mode).unwrap_or(0);
    let mut controls = vec![Control::Choice { label: "Mode".to_owned(), choices: Mode::ALL.map(mode).into(), chosen }];

    let contexts: OrderedSet<Term> = moment.kb.program.contexts().take(MOST_CONTEXTS).chain(query.context).collect();
    if !contexts.is_empty() {
        let names = contexts.iter().map(|&context| moment.kb.network.printer().term(context));
        let choices = [("none".to_owned(), ask(":context", None))]
            .into_iter()
            .chain(names.map(|name| (name.clone(), ask(":context", Some(&name)))));
        let chosen = query.context.and_then(|it| contexts.get_index_of(&it)).map_or(0, |at| at + 1);
        controls.push(Control::Choice { label: "Ask in context".to_owned(), choices: choices.collect(), chosen });
    }
    controls
}
