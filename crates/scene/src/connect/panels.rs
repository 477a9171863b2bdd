//! The lists beside the picture of a search: the frontier, what was pruned and why, and the selected node's arcs.

use semnet_connect::{Link, Narrator, Path, Step};
use semnet_network::OrderedSet;
use semnet_syntax::print;

use super::progress::{Progress, Pruned};
use super::{Searching, chosen, controls};
use crate::moment::Drawing;
use crate::{Action, Control, Cue, Panel, Phrase, Row};

const MOST_PATHS: usize = 8;
const MOST_ROWS: usize = 20;
/// How many nodes and labels of a path's end are shown.
const MOST_ITEMS: usize = 9;

pub(super) fn add(moment: &Searching<'_, '_>, progress: &Progress<'_>, drawing: &mut Drawing) {
    let narrator = Narrator { ontology: moment.whole.ontology(), printer: &moment.whole.printer() };
    let span = |statement| moment.kb.network.statement(statement).span;
    if let Some(node) = controls::selected(moment) {
        let links = narrator.ontology.links(node);
        let row = |&link: &Link| Row {
            action: link.statement.map(span).map(Action::Reveal),
            ..Row::new(narrator.arc(node, link))
        };
        let rows = with_rest(links.iter().take(MOST_ROWS).map(row).collect(), links.len());
        let close = Control::Button { label: "Close".to_owned(), action: Action::clear(Cue::NODE) };
        drawing.panels.push(Panel { title: Phrase::code(narrator.name(node)), rows, controls: vec![close] });
        drawing.related.extend(links.iter().take(MOST_ROWS).filter_map(|link| link.statement).map(span));
    } else if let Some(path) = chosen(moment).filter(|_| moment.cue.answer().is_some()) {
        drawing.related.extend(path.links.iter().take(200).filter_map(|link| link.statement).map(span));
    }
    // Both stay while a search is stepped through, so that the picture keeps its size.
    if !moment.is_end {
        drawing.panels.push(frontier(progress, &narrator));
    }
    let pruned = pruned(moment, progress, &narrator);
    drawing.panels.extend((!moment.is_end || !pruned.rows.is_empty()).then_some(pruned));
}

/// The rows, and a count of those left out of `all`.
fn with_rest(mut rows: Vec<Row>, all: usize) -> Vec<Row> {
    let rest = (all - rows.len()) as u64;
    rows.extend((rest > 0).then(|| Row::new(Phrase::words(format!("and {} more", print::grouped(rest))))));
    rows
}

fn tail(path: &Path, narrator: &Narrator<'_>) -> String {
    let items = path.items(narrator.ontology, narrator.printer);
    let cut = items.len().saturating_sub(MOST_ITEMS);
    format!("{}{}", if cut > 0 { "… " } else { "" }, items[cut..].join(" "))
}

fn frontier(progress: &Progress<'_>, narrator: &Narrator<'_>) -> Panel {
    let extending = match progress.current {
        Some(Step::Extend { parent, .. } | Step::Prune { parent, .. }) => Some(*parent),
        _ => None,
    };
    let mut waiting: Vec<_> = progress.waiting.iter().map(|(&state, &end)| (state, end)).collect();
    waiting.sort_by_key(|&(_, (_, length))| length);
    let round = progress.round.iter();
    let states: Vec<_> = round.map(|it| (it, "this round")).chain(waiting.iter().map(|it| (it, "waiting"))).collect();
    let rows = states.iter().take(MOST_PATHS).map(|&(&(state, (end, length)), turn)| Row {
        detail: Some(Phrase::words(format!("{}: {turn}", length.in_words()))),
        is_active: extending == Some(state),
        ..Row::new(tail(&progress.path(state, end), narrator))
    });
    Panel { title: Phrase::words("Frontier"), rows: with_rest(rows.collect(), states.len()), controls: Vec::new() }
}

/// The latest first. Paths that only lost to shorter ones come after the rest.
fn pruned(moment: &Searching<'_, '_>, progress: &Progress<'_>, narrator: &Narrator<'_>) -> Panel {
    let mut seen = OrderedSet::default();
    let mut all: Vec<&Pruned> = progress.pruned.iter().rev().filter(|it| seen.insert((it.from, it.link))).collect();
    all.sort_by_key(|pruned| pruned.why.is_routine() && pruned.step != moment.step);
    let rows = all.iter().take(MOST_ROWS).map(|&&Pruned { step, from, link, why }| Row {
        text: Phrase::code(link.map_or_else(|| narrator.name(from), |link| narrator.arc(from, link))),
        detail: Some(Phrase::from(narrator.refusal(why, link.map_or(from, |link| link.to))).capitalised()),
        is_active: step == moment.step,
        is_struck: true,
        action: Some(Action::Step(step)),
    });
    Panel { title: Phrase::words("Pruned"), rows: with_rest(rows.collect(), all.len()), controls: Vec::new() }
}
