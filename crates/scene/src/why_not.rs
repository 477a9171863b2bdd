//! Why not: in the Proof view, how far an attempt came, and beside it what each attempt lacks.

use semnet::why_not::{Attempt, Gap, WhyNot};
use semnet::{Budget, Explanation, KnowledgeBase, Query, Status};
use semnet_network::OrderedSet;

use crate::diagram::{Diagram, Emphasis, Stroke};
use crate::moment::{Drawing, Narration};
use crate::phrase::say;
use crate::{Action, Control, Cue, Panel, Phrase, Row, View, proof};

impl Cue {
    /// The option that holds the position of the attempt shown. Without it the Proof view shows proofs.
    pub const WHY_NOT: &str = "why-not";
    /// The option that holds the answer that the user expected, as typed.
    pub const EXPECTED: &str = "expected";
}

impl Action {
    /// Shows an attempt at the expected answer, or at the query itself.
    pub fn why_not(expected: Option<&str>, attempt: usize) -> Self {
        Self::All(vec![
            Self::select_answer(None),
            Self::Set(Cue::EXPECTED.to_owned(), expected.map(str::to_owned)),
            Self::set(Cue::WHY_NOT, attempt),
            Self::View(View::Proof),
            Self::Step(u64::MAX),
        ])
    }
}

/// The latest explanation for one query, and the expected answer that it is for. To find it takes several runs.
#[derive(Default)]
pub(crate) struct Inquiry(Option<(Option<String>, Result<WhyNot, String>)>);

impl Inquiry {
    /// A sentence and a drawing, if the cue asks why not.
    pub(crate) fn show(&mut self, kb: &KnowledgeBase, query: &Query, cue: &Cue) -> Option<(Phrase, Drawing)> {
        let (chosen, expected) = (cue.option(Cue::WHY_NOT)?.parse().unwrap_or(0), cue.option(Cue::EXPECTED));
        self.0.take_if(|(known, _)| known.as_deref() != expected);
        let (_, found) = self.0.get_or_insert_with(|| {
            let budget = Budget { bytes: crate::stage::MOST_BYTES, ..Budget::default() };
            let found = match expected {
                Some(expected) => kb.why_not_answer(query, expected, &budget),
                None => Ok(kb.why_not(query, &budget)),
            };
            (expected.map(str::to_owned), found)
        });
        Some(match found {
            Ok(why_not) => show(why_not, chosen.min(why_not.attempts.len().saturating_sub(1)), cue),
            Err(advice) => (Phrase::words(&*advice), Diagram::empty(advice).into()),
        })
    }
}

fn show(why_not: &WhyNot, chosen: usize, cue: &Cue) -> (Phrase, Drawing) {
    let (query, attempt) = (why_not.query.clone(), why_not.attempts.get(chosen));
    let verdict = match why_not.status {
        Status::Yes => say!("{} is proved.", query),
        Status::Conflict => say!("{} is both proved and refuted.", query),
        Status::No => say!("{} is refuted.", query),
        Status::Unknown => say!("No proof of {} was found.", query),
    };
    let mut drawing = match attempt.map(|it| &it.tree).or(why_not.proof.as_ref()) {
        Some(tree) => draw(tree, cue),
        None => Diagram::empty(proof::NO_PROOF).into(),
    };
    drawing.panels.extend(why_not.attempts.iter().enumerate().map(|(at, it)| panel(it, at, at == chosen, cue)));
    if !why_not.notes.is_empty() {
        let rows = why_not.notes.iter().map(|note| Row::new(Phrase::words(note))).collect();
        drawing.panels.push(Panel { title: Phrase::words("Note"), rows, ..Panel::default() });
    }
    let stopped = attempt.map(|it| {
        let stops = Phrase::list(it.stops().map(|line| Phrase::code(&line.conclusion)));
        say!(" Attempt {} stops at {}.", Phrase::words((chosen + 1).to_string()), stops)
    });
    (verdict.then(stopped.unwrap_or_default()), drawing)
}

/// The tree as a proof is drawn, with its gaps marked.
fn draw(tree: &Explanation, cue: &Cue) -> Drawing {
    let mut drawing = proof::draw(tree, cue, &Narration::default(), &OrderedSet::default());
    let diagram = &mut drawing.diagram;
    diagram.meanings.extend([(Stroke::Aside, "not proved"), (Stroke::Blocked, "blocks")]);
    for (at, gap) in tree.lines.iter().enumerate().filter_map(|(at, line)| Some((at, Gap::of(line)?))) {
        let key = format!("line {at}");
        let Some(node) = diagram.nodes.get_mut(&key) else { continue };
        node.stroke = Stroke::Aside;
        if gap != Gap::Unfinished {
            node.emphasis = Emphasis::Active;
        }
        for edge in diagram.edges.values_mut().filter(|edge| edge.to == key) {
            let (stroke, verb) =
                if gap == Gap::Blocked { (Stroke::Blocked, "blocks") } else { (Stroke::Aside, "is needed for") };
            let above = tree.lines.iter().find(|line| line.premises.contains(&at)).map_or("", |it| &it.conclusion);
            (edge.stroke, edge.title) = (stroke, format!("{} {verb} {above}", tree.lines[at].conclusion));
        }
    }
    drawing
}

fn panel(attempt: &Attempt, at: usize, is_shown: bool, cue: &Cue) -> Panel {
    let select = Action::why_not(cue.option(Cue::EXPECTED), at);
    let row = |text: &str, detail: String| Row {
        detail: Some(Phrase::words(detail).capitalised()),
        is_active: is_shown,
        action: Some(select.clone()),
        ..Row::new(Phrase::code(text))
    };
    let stops = attempt.stops().filter(|line| !attempt.missing.contains(&line.conclusion));
    let mut rows: Vec<Row> = stops.map(|line| row(&line.conclusion, line.because(false))).collect();
    rows.extend(attempt.missing.iter().map(|fact| Row { detail: None, ..row(fact, String::new()) }));
    if let Some(last) = rows.last_mut() {
        let before = last.detail.take().map(|it| it.then(Phrase::words(". "))).unwrap_or_default();
        last.detail = Some(before.then(Phrase::words(attempt.check.in_words())));
    }
    let label = if attempt.missing.len() == 1 { "Add" } else { "Add all" }.to_owned();
    let add = Control::Button { label, action: Action::append(attempt.missing.join("\n")) };
    Panel {
        title: Phrase::words(format!(
            "Attempt {}{}",
            at + 1,
            if attempt.missing.is_empty() { " stops at" } else { " lacks" }
        )),
        rows,
        controls: Vec::from_iter((!attempt.missing.is_empty()).then_some(add)),
    }
}
