//! Showing an `ask`.

pub(crate) mod narrate;
mod processes;
mod slots;

use semnet::ask::Run;
use semnet::{Explanation, KnowledgeBase, Span};
use semnet_deduce::{MatchStep, ProcessKind, Status, Step};
use semnet_network::{LiteralBuf, OrderedMap, OrderedSet, ProofId, Reason, Sign, Term};
use semnet_syntax::print;

use crate::diagram::{Diagram, Emphasis};
use crate::director::Director;
use crate::moment::{Drawing, Moment, Narration};
use crate::net::{Net, SUBCONTEXT};
use crate::{Control, Phrase, View, paths, proof, retrieve};

/// How many inferred links are compared after an edit.
const MOST_INFERRED: usize = 2000;

pub(crate) type Asking<'a, 'k> = Moment<'a, Run<'k>>;

/// The step with this number, if the run kept it.
pub(crate) fn kept<'r>(run: &'r Run<'_>, step: u64) -> Option<&'r Step> {
    run.deduction.trace.get(step)
}

/// What a step newly proves.
pub(crate) fn proved(step: &Step) -> Option<ProofId> {
    match step {
        Step::Concluded { proof, is_new: true, .. } | Step::Matched { proof, .. } => Some(*proof),
        Step::Matcher(MatchStep::Retriever(step)) => retrieve::proved(step),
        _ => None,
    }
}

/// Each literal that the kept steps infer, with the first step that does, and the rule if one did.
fn inferences(kb: &KnowledgeBase, run: &Run<'_>) -> OrderedMap<LiteralBuf, (u64, Option<Span>)> {
    let mut inferences = OrderedMap::default();
    for (step, proof) in run.deduction.trace.kept().filter_map(|(number, step)| Some((number, proved(step)?))) {
        let node = run.deduction.workspace.proofs.node(proof, &kb.network);
        let span = if let Reason::Rule(rule) = node.reason { Some(kb.network.statement(rule).span) } else { None };
        if node.conclusion.sign != Sign::Auxiliary && !matches!(node.reason, Reason::Stated(_)) {
            inferences.entry(node.conclusion).or_insert((step, span));
        }
    }
    inferences
}

/// The stated facts with what the run infers, lit for this step and for the selected answer.
fn net<'a>(moment: &Asking<'a, '_>, selected: Option<&Explanation>) -> Net<'a> {
    let run = &moment.whole.deduction;
    let mut net = Net::within(moment.kb, moment.cue, run.printer(), moment.whole.query.context);
    // What is inferred in one context says nothing of another.
    let (is_elsewhere, in_force) = (net.context != moment.whole.query.context, retrieve::in_force(moment));
    for (literal, (step, span)) in inferences(moment.kb, moment.whole) {
        let is_trivial = matches!(literal.terms[..], [Term::EQUAL, a, b] if a == b);
        let is_seen = !is_elsewhere || literal.terms[0].is_context_marker() || literal.terms[0] == SUBCONTEXT;
        if is_seen && !is_trivial && !matches!(literal.terms[..], [Term::PATH, _, _, _]) {
            let is_to_come = in_force.as_ref().map_or(step > moment.step, |it| !it.contains(&literal));
            net.infer(literal, is_to_come, span);
        }
    }
    for process in &run.graph.processes {
        if let ProcessKind::Query { clause, .. } = &process.kind {
            net.seeds.extend(
                clause.antecedents.iter().flat_map(|it| &it.pattern.slots[1..]).filter_map(|slot| slot.as_term()),
            );
        }
    }
    net.seeds.extend(run.answers().take(8).flat_map(|(row, _)| row));
    selected.iter().flat_map(|it| &it.lines).for_each(|line| net.light(&line.conclusion, Emphasis::Marked));
    moment.told.facts.iter().for_each(|fact| net.light(fact, Emphasis::Active));
    net
}

fn draw_proof(moment: &Asking<'_, '_>, selected: Option<&Explanation>) -> Drawing {
    let first = selected.is_none().then(|| moment.whole.explain(moment.kb, 0)).flatten();
    let Some(explanation) = selected.or(first.as_ref()) else {
        return Diagram::empty(proof::NO_PROOF).into();
    };
    let printer = moment.whole.deduction.printer();
    let later = inferences(moment.kb, moment.whole).into_iter().filter(|(_, (step, _))| *step > moment.step);
    let to_come: OrderedSet<String> = later.map(|(literal, _)| printer.literal(literal.as_literal())).collect();
    proof::draw(explanation, moment.cue, moment.told, &to_come)
}

/// The ending of a run that left something undecided, or reached a bound.
fn doubtful_ending(run: &semnet_deduce::Run<'_>) -> Option<Phrase> {
    let (answers, undecided) = (print::counted(run.answers().len() as u64, "answer"), run.undecided().len());
    let found = match (run.variables.is_empty(), run.status(), undecided) {
        (_, _, 0) if run.reached().is_empty() => return None,
        (true, Status::Unknown, 0) => "no proof".to_owned(),
        (true, Status::Unknown, _) => "the question undecided: neither true nor false".to_owned(),
        (true, Status::No, _) => "a refutation".to_owned(),
        (true, ..) => "a proof".to_owned(),
        (false, _, 0) => answers,
        (false, ..) => format!("{answers}, and {} undecided: neither true nor false", print::grouped(undecided as u64)),
    };
    let more = if run.reached().is_empty() { "" } else { " The search was not exhaustive, so more may follow." };
    Some(Phrase::words(format!("The run ends with {found}.{more}")))
}

impl Director for Run<'_> {
    fn views(&self, kb: &KnowledgeBase) -> (Vec<View>, View) {
        let is_chain = |kind: &ProcessKind| matches!(kind, ProcessKind::Chain { .. });
        let uses_rules = self.deduction.graph.processes.iter().any(|process| is_chain(&process.kind));
        let best = paths::best_view(kb, self).or_else(|| retrieve::best_view(kb, self));
        let best = best.unwrap_or(if uses_rules { View::Processes } else { View::Network });
        (vec![View::Hierarchy, View::Network, View::Processes, View::Proof], best)
    }

    fn milestones(&self) -> Vec<u64> {
        retrieve::milestones(self)
    }

    fn inferred(&self, kb: &KnowledgeBase) -> Vec<String> {
        let printer = self.deduction.printer();
        inferences(kb, self).keys().take(MOST_INFERRED).map(|literal| printer.literal(literal.as_literal())).collect()
    }

    fn narrate(&self, kb: &KnowledgeBase, step: u64) -> Option<Narration> {
        Some(match kept(self, step)? {
            Step::Matcher(MatchStep::Retriever(inner)) => retrieve::narrate(kb, self, inner),
            Step::Matcher(MatchStep::Path(_)) => paths::narrate(kb, self, step),
            it => retrieve::narrate_errand(kb, self, step, it)
                .unwrap_or_else(|| narrate::Narrator::new(kb, self).tell(it)),
        })
    }

    fn ending(&self) -> Phrase {
        let run = &self.deduction;
        if let Some(ending) = doubtful_ending(run).or_else(|| retrieve::ending(self)) {
            return ending;
        }
        Phrase::words(match (run.answers().len(), run.refutation) {
            (1.., Some(_)) => "It is both proved and refuted: a conflict.".to_owned(),
            (0, Some(_)) => "Nothing is left to try: it is refuted, and nothing proves it.".to_owned(),
            (0, None) => {
                "Nothing is left to try, and nothing proves it: it is unknown, which is not to say false.".to_owned()
            }
            _ if run.ended_early => "That is the answer that was wanted, so the run stops here.".to_owned(),
            _ if run.variables.is_empty() => "Nothing is left to try: it is proved, and nothing refutes it.".to_owned(),
            (count, _) => format!(
                "Nothing new can follow, so the run is complete, with {}.",
                print::counted(count as u64, "answer")
            ),
        })
    }

    fn draw(moment: &Moment<'_, Self>, view: View) -> Drawing {
        let selected = moment.cue.answer().and_then(|answer| moment.whole.explain(moment.kb, answer));
        let mut drawing = match view {
            View::Processes => processes::draw(moment),
            View::Proof | View::Definition => draw_proof(moment, selected.as_ref()),
            View::Hierarchy | View::Network => {
                let mut net = net(moment, selected.as_ref());
                retrieve::prepare(moment, view, &mut net);
                paths::prepare(moment, view, &mut net);
                let mut drawing = net.draw(view);
                retrieve::decorate(moment, view, &net, &mut drawing);
                paths::decorate(moment, view, &net, &mut drawing);
                drawing
            }
        };
        if let Some(selected) = selected {
            drawing.related.extend(selected.lines.iter().filter_map(|line| Some(line.source.as_ref()?.span)).take(200));
        }
        drawing
    }

    fn query_controls(moment: &Moment<'_, Self>) -> Vec<Control> {
        retrieve::query_controls(moment)
    }
}
