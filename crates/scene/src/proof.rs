//! The Proof view: the tree behind an answer, with the conclusion on top. Any branch folds.

use semnet::Explanation;
use semnet_network::{OrderedMap, OrderedSet};
use semnet_syntax::print;

use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, LONGEST_LINE, Line, Node, Shape, Stroke};
use crate::moment::{Drawing, Narration};
use crate::{Action, Control, Cue, Panel, Phrase, Row};

/// The option that lists the lines whose folding the user has turned round.
const TOGGLED: &str = "fold";
/// The option that holds the selected line.
const LINE: &str = "line";
/// A line starts folded if opening it would show more lines than this.
const OPEN_LINES: usize = 12;
const MOST_LINES: usize = 120;
/// The most characters on one line of a label, on a phone.
const NARROW_LINE: usize = 30;

/// What to say where a query has no proof.
pub(crate) const NO_PROOF: &str = "No proof was found, so there is none to show. That does not make it false.";

/// `to_come` are the conclusions that the run reaches only after the step shown.
pub(crate) fn draw(proof: &Explanation, cue: &Cue, told: &Narration, to_come: &OrderedSet<String>) -> Drawing {
    if proof.roots.is_empty() {
        return Diagram::empty("This holds without any premise.").into();
    }
    let toggled: OrderedSet<usize> =
        cue.option(TOGGLED).unwrap_or_default().split('.').filter_map(|it| it.parse().ok()).collect();
    let selected = cue.option(LINE).and_then(|line| line.parse().ok());
    let shown = unfold(proof, &toggled);
    let meanings = vec![(Stroke::Stated, "supports"), (Stroke::Inferred, "inferred")];
    let columns = if cue.is_narrow() { NARROW_LINE } else { LONGEST_LINE };
    let mut diagram = Diagram { meanings, is_tree: true, ..Diagram::default() };

    for (&at, &is_open) in &shown {
        let line = &proof.lines[at];
        let mut lines = Line::wrapped_at(columns, Face::Main, &line.conclusion, 4);
        lines.extend(Line::wrapped_at(columns, Face::Detail, &line.because(false), 3));
        let is_at_cursor = line.source.as_ref().is_some_and(|it| cue.is_in(it.span));
        let emphasis = match &line.conclusion {
            conclusion if to_come.contains(conclusion) => Emphasis::Faded,
            conclusion if told.facts.contains(conclusion) => Emphasis::Active,
            _ if is_at_cursor => Emphasis::Marked,
            _ => Emphasis::Plain,
        };
        let turned: Vec<String> =
            toggled.symmetric_difference(&OrderedSet::from_iter([at])).map(usize::to_string).collect();
        let fold = (if is_open { "−" } else { "+" }.to_owned(), Some(Action::set(TOGGLED, turned.join("."))));
        let select = [Action::set(LINE, at)].into_iter().chain(line.source.as_ref().map(|it| Action::Reveal(it.span)));
        let node = Node {
            stroke: if line.reason == "stated" { Stroke::Stated } else { Stroke::Inferred },
            emphasis,
            is_selected: selected == Some(at),
            badge: (!line.premises.is_empty()).then_some(fold),
            title: format!("{}, {}", line.conclusion, line.because(false)),
            action: Some(Action::All(select.collect())),
            ..Node::with_lines(Shape::Statement, lines)
        };
        diagram.nodes.insert(format!("line {at}"), node);
        for premise in line.premises.iter().filter(|_| is_open) {
            let title = format!("{} supports {}", proof.lines[*premise].conclusion, line.conclusion);
            let edge = Edge::new(&format!("line {at}"), &format!("line {premise}"), "");
            diagram.edges.insert(format!("{at} {premise}"), Edge { arrow: Arrow::Backward, emphasis, title, ..edge });
        }
    }
    if shown.len() < proof.lines.len() {
        diagram.note = Some(format!(
            "Showing {} of {}. Press + to open one.",
            shown.len(),
            print::counted(proof.lines.len() as u64, "line")
        ));
    }
    let related = proof.lines.iter().filter_map(|line| Some(line.source.as_ref()?.span)).take(MOST_LINES).collect();
    Drawing {
        diagram,
        panels: Vec::from_iter(selected.and_then(|at| panel(proof.lines.get(at)?))),
        related,
        ..Drawing::default()
    }
}

/// The lines in view, each with whether its premises are.
fn unfold(proof: &Explanation, toggled: &OrderedSet<usize>) -> OrderedMap<usize, bool> {
    let walk = |is_open: &dyn Fn(usize, usize) -> bool| {
        let mut shown: OrderedMap<usize, bool> =
            proof.roots.iter().take(MOST_LINES).map(|&root| (root, false)).collect();
        let mut next = 0;
        while let Some((&at, _)) = shown.get_index(next) {
            let premises = &proof.lines[at].premises;
            let after = shown.len() + premises.iter().filter(|premise| !shown.contains_key(*premise)).count();
            if is_open(at, after) {
                shown[next] = true;
                premises.iter().take(MOST_LINES).for_each(|&premise| _ = shown.entry(premise).or_insert(false));
            }
            next += 1;
        }
        shown
    };
    let at_first = walk(&|at, after| after <= OPEN_LINES || proof.roots == [at]);
    walk(&|at, after| {
        (at_first.get(&at) == Some(&true)) != toggled.contains(&at) && (after <= MOST_LINES || proof.roots == [at])
    })
}

fn panel(line: &semnet::Line) -> Option<Panel> {
    let action = line.source.as_ref().map(|source| Action::Reveal(source.span));
    let says =
        line.says.clone().map(|says| if line.reason == "rule" { Phrase::code(says) } else { Phrase::words(says) });
    let row = Row { detail: says, action, ..Row::new(Phrase::words(line.because(false)).capitalised()) };
    let close = Control::Button { label: "Close".to_owned(), action: Action::clear(LINE) };
    Some(Panel { title: Phrase::code(&line.conclusion), rows: vec![row], controls: vec![close] })
}

impl Action {
    /// Selects an answer, whose proof starts afresh.
    pub fn select_answer(at: Option<usize>) -> Self {
        Self::All(vec![
            Self::Set(Cue::ANSWER.to_owned(), at.map(|at| at.to_string())),
            Self::clear(TOGGLED),
            Self::clear(LINE),
            Self::clear(Cue::UNDECIDED),
            Self::clear(Cue::WHY_NOT),
            Self::clear(Cue::EXPECTED),
        ])
    }
}
