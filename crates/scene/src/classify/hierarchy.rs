//! The Hierarchy view of a taxonomy: stated beside inferred, with what moved marked.

use semnet::classify::{Finding, Found, Run, explanation};
use semnet_classify::{Position, RelationName, Step, Taxonomy};
use semnet_network::{OrderedMap, OrderedSet, Value};
use semnet_syntax::{Name, print};

use super::{selected, step_at, test_of};
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Flow, Line, Node, Shape, Stroke};
use crate::label::label_of;
use crate::moment::{Drawing, Moment};
use crate::net::Net;
use crate::phrase::say;
use crate::{Action, Control, Cue, Panel, Phrase, Row, View};

/// The option that says which hierarchies are drawn, and its values.
const SIDES: &str = "sides";
const CHOICES: [(&str, &str); 3] = [("both", "Both"), ("stated", "Stated"), ("inferred", "Inferred")];
const FIND: &str = "find";
/// How many relations are drawn on each side when there are two, and when there is one.
const MOST_BESIDE: usize = 14;
const MOST_ALONE: usize = 30;
/// How many lines of a proof are listed.
const MOST_ROWS: usize = 60;

struct Hierarchy<'a, 'k> {
    moment: &'a Moment<'a, Run<'k>>,
    taxonomy: &'a Taxonomy,
    findings: Vec<Finding>,
    /// The step that places each relation that moves, where the run kept it.
    placed_at: OrderedMap<RelationName, u64>,
    /// The relations that the step shown is about.
    active: Vec<RelationName>,
}

pub(super) fn draw(moment: &Moment<'_, Run<'_>>) -> Drawing {
    let Found::Taxonomy(taxonomy) = &moment.whole.found else { return of_one_test(moment) };
    let placed = |(at, step): (u64, &Step)| match step {
        Step::Places { relation, .. } | Step::FindsUnsatisfiable { relation } => Some((*relation, at)),
        _ => None,
    };
    let active = match step_at(moment.now, moment.step).filter(|_| !moment.is_end) {
        Some(Step::Decides { general, specific, .. }) => vec![*specific, *general],
        Some(
            Step::Elaborates { relation, .. }
            | Step::Places { relation, .. }
            | Step::FindsUnsatisfiable { relation }
            | Step::GivesUp { relation },
        ) => vec![*relation],
        _ => Vec::new(),
    };
    let placed_at = moment.whole.classifier.trace().kept().filter_map(placed).collect();
    Hierarchy { moment, taxonomy, findings: moment.whole.findings(), placed_at, active }.draw()
}

/// The stated hierarchy, with the one link that a test proves.
fn of_one_test(moment: &Moment<'_, Run<'_>>) -> Drawing {
    let mut net = Net::stated(moment.kb, moment.cue);
    if let Found::Verdict { general, specific, verdict } = &moment.whole.found {
        net.seeds.extend([specific, general].map(|it| semnet_network::Term::of(it.name)));
        if verdict.proof.is_some() && general.arity == 1 && general.name != Name::OR {
            let terms = [Name::SUBTYPE, specific.name, general.name].map(semnet_network::Term::of);
            net.infer(semnet_network::Literal::positive(&terms).to_buf(), moment.step < moment.whole.steps(), None);
        }
    }
    net.draw(View::Hierarchy)
}

impl Hierarchy<'_, '_> {
    fn name(&self, relation: RelationName) -> String {
        self.moment.whole.name(relation)
    }

    fn label(&self, relation: RelationName) -> Option<&str> {
        let network = &self.moment.kb.network;
        let label = label_of(relation.name.into(), network)?;
        if let Value::String(text) = network.terms.value(label) { Some(text) } else { None }
    }

    fn is_called(&self, relation: RelationName, sought: &str) -> bool {
        [&self.name(relation), self.label(relation).unwrap_or_default()]
            .iter()
            .any(|it| it.to_lowercase().contains(sought))
    }

    fn stated_parents(&self, relation: RelationName) -> Vec<RelationName> {
        self.moment.kb.terminology.stated_parents(relation)
    }

    fn neighbours(&self, relation: RelationName) -> Vec<RelationName> {
        let Position { parents, equivalents } = self.taxonomy.positions.get(&relation).cloned().unwrap_or_default();
        [parents, equivalents, self.stated_parents(relation)].concat()
    }

    /// The relations to draw, and how many there are with any link. What is selected or sought comes first, then what
    /// moved, each with what is right above it.
    fn focus(&self, most: usize) -> (OrderedSet<RelationName>, usize) {
        let (cue, terminology) = (self.moment.cue, &self.moment.kb.terminology);
        let linked: OrderedSet<RelationName> =
            self.findings.iter().flat_map(|it| [it.specific, it.general]).filter(|it| it.name != Name::OR).collect();
        if linked.len() <= most {
            let all = || terminology.relations().filter(|it| linked.contains(it) || linked.is_empty()).take(most);
            return (all().collect(), linked.len());
        }
        let sought = cue.option(FIND).map(str::to_lowercase).filter(|it| !it.is_empty());
        let chosen = linked.iter().copied().find(|&it| Some(&self.name(it)[..]) == cue.option(Cue::NODE));
        let children =
            self.findings.iter().filter(|it| Some(it.general) == chosen).map(|it| it.specific).take(most / 2);
        let matching =
            linked.iter().copied().filter(|&it| sought.as_ref().is_some_and(|sought| self.is_called(it, sought)));
        let wanted: Vec<_> = selected(self.moment)
            .map(|it| it.specific)
            .into_iter()
            .chain(matching.take(most))
            .chain(chosen)
            .chain(children)
            .collect();
        let seeds = if wanted.is_empty() {
            self.findings.iter().map(|it| it.specific).take(20 * most).collect()
        } else {
            wanted
        };

        let mut shown = OrderedSet::default();
        for seed in seeds {
            let group: Vec<_> =
                [seed].into_iter().chain(self.neighbours(seed)).filter(|it| !shown.contains(it)).collect();
            if shown.is_empty() || shown.len() + group.len() <= most {
                shown.extend(group.into_iter().take(most));
            }
        }
        let mut at = 0;
        while let Some(&next) = shown.get_index(at) {
            let room = most.saturating_sub(shown.len());
            shown.extend(self.neighbours(next).into_iter().take(room));
            at += 1;
        }
        (shown, linked.len())
    }

    fn is_placed(&self, relation: RelationName) -> bool {
        self.moment.is_end || self.placed_at.get(&relation).is_some_and(|&at| at <= self.moment.step)
    }

    fn node(&self, relation: RelationName, is_inferred_side: bool) -> Node {
        let name = self.name(relation);
        let mut node = Node::new(if relation.arity == 1 { Shape::Type } else { Shape::Relation }, &name);
        node.lines.extend(self.label(relation).map(|label| Line::new(Face::Detail, label)));
        let is_empty = self.taxonomy.unsatisfiable.contains(&relation);
        let has_moved = self.findings.iter().take_while(|it| !it.is_stated).any(|it| it.specific == relation);
        if is_inferred_side && has_moved {
            let emphasis = if self.is_placed(relation) { Emphasis::Plain } else { Emphasis::Hidden };
            node.lines
                .push(Line { emphasis, ..Line::new(Face::Detail, if is_empty { "unsatisfiable" } else { "moved" }) });
        }
        node.stroke =
            if is_inferred_side && is_empty && self.is_placed(relation) { Stroke::Blocked } else { Stroke::Stated };
        node.emphasis = match () {
            () if self.active.contains(&relation) => Emphasis::Active,
            () if has_moved && self.is_placed(relation) => Emphasis::Marked,
            () => Emphasis::Plain,
        };
        node.is_selected = self.moment.cue.option(Cue::NODE) == Some(&name);
        let why = self.findings.iter().position(|it| it.specific == relation && !it.is_stated);
        node.action = Some(Action::All(vec![Action::set(Cue::NODE, name), Action::select_answer(why)]));
        node
    }

    fn add_stated(&self, shown: &OrderedSet<RelationName>, diagram: &mut Diagram) {
        let key = |relation| format!("stated {}", self.name(relation));
        for &relation in shown {
            diagram.nodes.insert(key(relation), self.node(relation, false));
            for parent in self.stated_parents(relation).into_iter().filter(|it| shown.contains(it)) {
                let title = format!("{} is stated to be under {}", self.name(relation), self.name(parent));
                diagram.edges.insert(title.clone(), Edge { title, ..Edge::new(&key(relation), &key(parent), "") });
            }
        }
    }

    fn add_inferred(&self, shown: &OrderedSet<RelationName>, diagram: &mut Diagram) {
        diagram.nodes.extend(shown.iter().map(|&relation| (self.name(relation), self.node(relation, true))));
        for &relation in self.taxonomy.unsatisfiable.iter().filter(|it| shown.contains(*it)) {
            for parent in self.stated_parents(relation).into_iter().filter(|it| shown.contains(it)) {
                let (below, above) = (self.name(relation), self.name(parent));
                let stroke = if self.is_placed(relation) { Stroke::Blocked } else { Stroke::Stated };
                diagram
                    .edges
                    .insert(format!("{below} was under {above}"), Edge { stroke, ..Edge::new(&below, &above, "") });
            }
        }
        let is_drawn = |it: &Finding| {
            shown.contains(&it.specific)
                && shown.contains(&it.general)
                && (!it.is_equivalence || it.general < it.specific)
        };
        for (row, finding) in self.findings.iter().enumerate().filter(|(_, it)| is_drawn(it)) {
            let (below, above) = (self.name(finding.specific), self.name(finding.general));
            let is_stated = finding.is_stated && !finding.is_equivalence;
            let emphasis = match () {
                () if !is_stated && !self.is_placed(finding.specific) => Emphasis::Hidden,
                () if self.moment.cue.answer() == Some(row) || (!is_stated && self.active == [finding.specific]) => {
                    Emphasis::Active
                }
                () => Emphasis::Plain,
            };
            let title = format!("{below} is {} {above}", if finding.is_equivalence { "the same as" } else { "under" });
            // An arc is selected by its label.
            let label = match (finding.is_equivalence, is_stated) {
                (true, _) => "same",
                (_, false) => "why?",
                (_, true) => "",
            };
            let edge = Edge {
                stroke: if is_stated { Stroke::Stated } else { Stroke::Inferred },
                arrow: if finding.is_equivalence { Arrow::None } else { Arrow::Forward },
                emphasis,
                title: title.clone(),
                action: Some(Action::select_answer(Some(row))),
                ..Edge::new(&below, &above, label)
            };
            diagram.edges.insert(title, edge);
        }
    }

    fn draw(&self) -> Drawing {
        // Two hierarchies side by side are unreadable on a phone.
        let at_first = if self.moment.cue.is_narrow() { 2 } else { 0 };
        let chosen = CHOICES.iter().position(|it| Some(it.0) == self.moment.cue.option(SIDES)).unwrap_or(at_first);
        let (shown, all) = self.focus(if chosen == 0 { MOST_BESIDE } else { MOST_ALONE });
        if shown.is_empty() {
            return Diagram::empty("There is nothing to classify yet. Try (defconcept Dog (?x) :def (Animal ?x)).")
                .into();
        }
        let meanings =
            vec![(Stroke::Stated, "stated"), (Stroke::Inferred, "inferred"), (Stroke::Blocked, "unsatisfiable")];
        let mut diagram = Diagram { flow: Flow::Up, meanings, ..Diagram::default() };
        for (side, add) in [(1, Self::add_stated as fn(&Self, &_, &mut _)), (2, Self::add_inferred)] {
            let before = diagram.nodes.len();
            if chosen == 0 || chosen == side {
                add(self, &shown, &mut diagram);
            }
            if chosen == 0 {
                diagram.groups.push((CHOICES[side].1.to_owned(), diagram.nodes.keys().skip(before).cloned().collect()));
            }
        }
        let choices = CHOICES.iter().map(|(value, label)| ((*label).to_owned(), Action::set(SIDES, value))).collect();
        let mut controls = vec![Control::Choice { label: "Show".to_owned(), choices, chosen }];
        if shown.len() < all {
            diagram.note = Some(format!(
                "Showing {} of {}. Select or find one to see around it.",
                shown.len(),
                print::counted(all as u64, "relation")
            ));
            controls.push(Control::Search { label: "Find".to_owned(), option: FIND.to_owned() });
        }
        let (panels, related) = selected(self.moment)
            .map(|finding| self.why(finding))
            .map_or_else(Default::default, |(panel, spans)| (vec![panel], spans));
        Drawing { diagram, panels, controls, related }
    }

    /// The proof of a link, from the definitions down, and the statements that it uses.
    fn why(&self, finding: Finding) -> (Panel, Vec<semnet::Span>) {
        let (run, below, above) = (self.moment.whole, self.name(finding.specific), self.name(finding.general));
        let lines =
            run.prove(finding).map(|(_, proof)| explanation(proof, &self.moment.kb.network).lines).unwrap_or_default();
        let row = |line: &semnet::Line| Row {
            detail: Some(Phrase::words(line.because(false))),
            action: line.source.as_ref().map(|it| Action::Reveal(it.span)),
            ..Row::new(print::shortened(&line.conclusion, 200).into_owned())
        };
        let mut rows: Vec<Row> = lines.iter().take(MOST_ROWS).map(row).collect();
        if lines.len() > MOST_ROWS {
            let more = Phrase::words(format!(
                "{} more, in the Proof view",
                print::counted((lines.len() - MOST_ROWS) as u64, "line")
            ));
            rows.push(Row { action: Some(Action::View(View::Proof)), ..Row::new(more) });
        }
        let title = if finding.general.name == Name::OR {
            say!("Why nothing can be {}", below)
        } else {
            say!("Why {} is under {}", below, above)
        };
        let test = Action::All(vec![
            Action::select_answer(None),
            Action::Ask(test_of(run, finding.general, finding.specific)),
            Action::View(View::Definition),
        ]);
        let controls = [("Step through it", test), ("Close", Action::select_answer(None))];
        let controls = controls.map(|(label, action)| Control::Button { label: label.to_owned(), action }).into();
        (Panel { title, rows, controls }, lines.iter().filter_map(|line| Some(line.source.as_ref()?.span)).collect())
    }
}
