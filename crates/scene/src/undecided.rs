//! Why an answer is undecided: in the Proof view, the proofs that each wait for the next to fail.

use semnet::{KnowledgeBase, Loop, Run};
use semnet_deduce::inferences::UNDECIDED;
use semnet_network::OrderedSet;

use crate::diagram::{Arrow, Edge, Emphasis, Stroke};
use crate::moment::{Drawing, Narration};
use crate::{Action, Cue, Phrase, View, proof};

impl Cue {
    /// The option that holds the position of the selected undecided row.
    pub const UNDECIDED: &str = "undecided";
}

impl Action {
    /// Shows why a row is undecided.
    pub fn why_undecided(row: usize) -> Self {
        let select = Self::set(Cue::UNDECIDED, row);
        Self::All(vec![Self::select_answer(None), select, Self::View(View::Proof), Self::Step(u64::MAX)])
    }
}

/// A sentence and a drawing, if an undecided row is selected, or is all that the Proof view could show.
pub(crate) fn show(kb: &KnowledgeBase, run: &Run<'_>, cue: &Cue, view: View) -> Option<(Phrase, Drawing)> {
    if view != View::Proof {
        return None;
    }
    let chosen = cue.option(Cue::UNDECIDED).and_then(|row| row.parse().ok());
    let row = chosen.or_else(|| run.explain(kb, 0).is_none().then_some(0))?;
    let found = run.explain_undecided(kb, row).filter(|it| !it.explanation.roots.is_empty())?;
    Some((Phrase::words(format!("Undecided: {}", found.sentence)), draw(&found, cue)))
}

fn draw(Loop { explanation, blocks, .. }: &Loop, cue: &Cue) -> Drawing {
    let (lines, key) = (&explanation.lines, |at: usize| format!("line {at}"));
    let mut drawing = proof::draw(explanation, cue, &Narration::default(), &OrderedSet::default());
    let (diagram, mut undecided) = (&mut drawing.diagram, OrderedSet::default());
    diagram.meanings.extend([(Stroke::Aside, "undecided"), (Stroke::Blocked, "would block")]);
    for (at, line) in lines.iter().enumerate() {
        if line.reason == UNDECIDED.name || line.premises.iter().any(|it| undecided.contains(&key(*it))) {
            undecided.insert(key(at));
        }
    }
    diagram.nodes.iter_mut().filter(|it| undecided.contains(it.0)).for_each(|it| it.1.stroke = Stroke::Aside);
    diagram.edges.values_mut().filter(|it| undecided.contains(&it.to)).for_each(|it| it.stroke = Stroke::Aside);
    for &(fail, blocker) in blocks {
        if [fail, blocker].iter().all(|&at| diagram.nodes.contains_key(&key(at))) {
            let title = format!("{} would block {}", lines[blocker].conclusion, lines[fail].conclusion);
            let edge = Edge::new(&key(fail), &key(blocker), "");
            let edge = Edge { arrow: Arrow::Backward, stroke: Stroke::Blocked, title, ..edge };
            diagram.edges.insert(format!("{fail} {blocker}"), edge);
            diagram.raise_node(&key(fail), Emphasis::Active);
            diagram.is_tree = false;
        }
    }
    drawing
}
