//! Showing what `semnet-connect` does: the frontier round by round, and what is pruned.

mod controls;
mod focus;
mod narrate;
mod panels;
mod picture;
mod progress;

use semnet::KnowledgeBase;
use semnet::connect::Run;
use semnet_connect::{Path, Step};
use semnet_network::OrderedSet;

pub(crate) use self::controls::offer;
use self::progress::Progress;
use crate::diagram::{Diagram, Emphasis};
use crate::director::Director;
use crate::moment::{Drawing, Moment, Narration};
use crate::net::Net;
use crate::{Control, Phrase, View, proof};

type Searching<'a, 'k> = Moment<'a, Run<'k>>;

/// The paths of the result or, failing those, the fallbacks.
fn results<'r>(run: &'r Run<'_>) -> impl Iterator<Item = &'r Path> {
    run.connection.paths.iter().chain(run.connection.fallback.iter().map(|fallback| &fallback.path))
}

/// The path to show at the end: the selected one, or the first.
fn chosen<'a>(moment: &Searching<'a, '_>) -> Option<&'a Path> {
    moment.cue.answer().and_then(|answer| moment.whole.connection.paths.get(answer)).or(results(moment.whole).next())
}

fn draw_hierarchy(moment: &Searching<'_, '_>) -> Drawing {
    let (run, mut net) = (moment.whole, Net::new(moment.kb, moment.cue, moment.whole.printer()));
    let path = chosen(moment);
    let nodes = run.request.from.iter().chain(&run.request.to).copied().chain(path.into_iter().flat_map(Path::nodes));
    net.seeds.extend(nodes.map(|node| run.ontology().term(node)));
    for (from, link) in path.filter(|_| moment.is_end).into_iter().flat_map(Path::arcs) {
        narrate::fact(run, from, link).iter().for_each(|fact| net.light(fact, Emphasis::Marked));
    }
    moment.told.facts.iter().for_each(|fact| net.light(fact, Emphasis::Active));
    net.draw(View::Hierarchy)
}

fn draw_proof(moment: &Searching<'_, '_>) -> Drawing {
    let explain = |answer| moment.whole.explain(moment.kb, answer);
    match moment.cue.answer().and_then(explain).or_else(|| explain(0)) {
        Some(explanation) => proof::draw(&explanation, moment.cue, moment.told, &OrderedSet::default()),
        None => Diagram::empty("No path was found, so there is none to explain. Network shows what was pruned.").into(),
    }
}

impl Director for Run<'_> {
    fn views(&self, _kb: &KnowledgeBase) -> (Vec<View>, View) {
        (vec![View::Hierarchy, View::Network, View::Proof], View::Network)
    }

    fn milestones(&self) -> Vec<u64> {
        let is_milestone = |step: &Step| !matches!(step, Step::Extend { .. } | Step::Prune { .. } | Step::Drop { .. });
        self.trace.kept().filter(|(_, step)| is_milestone(step)).map(|(number, _)| number).collect()
    }

    fn milestone(&self) -> &'static str {
        "the next round"
    }

    fn narrate(&self, kb: &KnowledgeBase, step: u64) -> Option<Narration> {
        let mut steps = self.trace.kept().peekable();
        let first = steps.peek()?.0;
        Some(narrate::step(kb, self, steps.nth(usize::try_from(step.checked_sub(first)?).ok()?)?.1))
    }

    fn ending(&self) -> Phrase {
        narrate::ending(self)
    }

    fn draw(moment: &Moment<'_, Self>, view: View) -> Drawing {
        let mut drawing = match view {
            View::Proof => return draw_proof(moment),
            View::Hierarchy => draw_hierarchy(moment),
            _ => {
                let progress = Progress::of(moment);
                let mut drawing = picture::draw(moment, &progress);
                panels::add(moment, &progress, &mut drawing);
                drawing
            }
        };
        drawing.controls.splice(..0, controls::for_selection(moment));
        drawing
    }

    fn query_controls(moment: &Moment<'_, Self>) -> Vec<Control> {
        controls::for_query(moment)
    }
}
