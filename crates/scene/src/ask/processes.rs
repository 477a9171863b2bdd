//! The Processes view: INFER, CHAIN, SWITCH and FILTER with their registers, each boss above those that report to it.

use semnet_deduce::{EdgeKind, Graph, ProcessId, ProcessKind, Step};
use semnet_network::{OrderedMap, OrderedSet, Sign};
use semnet_syntax::print;

use super::narrate::Narrator;
use super::slots::slots;
use super::{Asking, kept};
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Line, Node, Shape, Stroke};
use crate::moment::Drawing;
use crate::phrase::say;
use crate::{Action, Control, Panel, Phrase, Row};

/// The option that holds the selected slot.
const PROCESS: &str = "process";
const MOST_PROCESSES: usize = 48;
const MOST_ANTECEDENTS: usize = 6;
const MOST_ROWS: usize = 40;

/// The processes that a step is about, in the order in which its message passes them, and whether it is an answer.
fn route(step: &Step) -> (Vec<ProcessId>, bool) {
    match *step {
        Step::Start { query } | Step::Answered { query, .. } => (vec![query], false),
        Step::NewInfer { infer, boss, .. } | Step::Question { infer, boss, .. } => (vec![infer, boss], false),
        Step::NewBoss { infer, boss, filter, .. } => {
            ([Some(infer), filter, Some(boss)].into_iter().flatten().collect(), false)
        }
        Step::NewSwitch { infer, switch, chain, .. } => (vec![chain, switch, infer], false),
        Step::Matched { infer, .. } => (vec![infer], false),
        Step::Decided { infer, chain, .. } => (vec![infer, chain], false),
        Step::Combined { chain, .. }
        | Step::Compared { chain, .. }
        | Step::Concluded { chain, .. }
        | Step::Learned { chain, .. } => (vec![chain], false),
        Step::Filtered { infer: from, filter: to, .. }
        | Step::Heard { from, chain: to, .. }
        | Step::Switched { chain: from, switch: to, .. }
        | Step::Collected { switch: from, infer: to, .. } => (vec![from, to], true),
        _ => (Vec::new(), false),
    }
}

struct Processes<'a> {
    moment: &'a Asking<'a, 'a>,
    narrator: Narrator<'a>,
    whole: &'a Graph,
    now: &'a Graph,
    slots: Vec<ProcessId>,
}

fn key(slot: ProcessId) -> String {
    format!("process {}", slot.0)
}

impl Processes<'_> {
    fn is_live(&self, id: ProcessId) -> bool {
        self.now.processes.get(id.0).is_some_and(|process| !process.is_eliminated)
    }

    fn label(&self, id: ProcessId, answers: usize) -> (Shape, Vec<Line>) {
        let (process, narrator) = (&self.whole[id], &self.narrator);
        let (formula, heading) = (narrator.formula(id), |text: &str| Line::new(Face::Heading, text));
        let collector = |kind: &str| heading(&format!("{kind} · {}", print::counted(answers as u64, "answer")));
        let (shape, head, tail) = match &process.kind {
            ProcessKind::Query { refutes, .. } => {
                (Shape::Query, collector(if *refutes { "REFUTE" } else { "ASK" }), None)
            }
            ProcessKind::Infer { given, for_matcher, .. } => {
                let given: Vec<&str> = given.iter().map(|&variable| process.variables[variable].as_str()).collect();
                let notes = [
                    (!given.is_empty()).then(|| format!("given {}", given.join(" "))),
                    for_matcher.then(|| "by rules only".to_owned()),
                ];
                let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(", ");
                (Shape::Infer, collector("INFER"), (!notes.is_empty()).then(|| Line::new(Face::Detail, &notes)))
            }
            ProcessKind::Switch { .. } => {
                return (
                    Shape::Switch,
                    [vec![heading("SWITCH")], Line::wrapped(Face::Detail, &format!("σ = {formula}"), 2)].concat(),
                );
            }
            ProcessKind::Filter { .. } => {
                return (Shape::Filter, [vec![heading("FILTER")], Line::wrapped(Face::Detail, &formula, 2)].concat());
            }
            ProcessKind::Chain { clause, target, antecedents, consequent } => {
                let written = &self.moment.kb.program.clause(*clause).antecedents;
                let mut lines = vec![collector("CHAIN")];
                let conjuncts =
                    antecedents.iter().zip(written).map(|(pattern, it)| narrator.antecedent(id, pattern, &it.test));
                lines.extend(conjuncts.take(MOST_ANTECEDENTS).map(|text| Line::new(Face::Main, &text)));
                lines.extend((antecedents.len() > MOST_ANTECEDENTS).then(|| Line::new(Face::Detail, "…")));
                lines.extend(
                    (consequent.sign != Sign::Auxiliary).then(|| Line::new(Face::Main, &format!("⇒ {formula}"))),
                );
                let target = format!("τ = {}", narrator.describer.binding(target, &process.variables));
                return (Shape::Chain, [lines, Line::wrapped(Face::Detail, &target, 2)].concat());
            }
        };
        (shape, [vec![head], Line::wrapped(Face::Main, &formula, 4), Vec::from_iter(tail)].concat())
    }

    /// The node for a slot, as the one of its `occupants` that is there at this step.
    fn node(&self, slot: ProcessId, occupants: &[ProcessId]) -> Node {
        let made = || occupants.iter().copied().rev().filter(|id| id.0 < self.now.processes.len());
        let (id, emphasis) = match (made().find(|&id| self.is_live(id)), made().next()) {
            (Some(live), _) => (live, Emphasis::Plain),
            (None, Some(eliminated)) => (eliminated, Emphasis::Faded),
            (None, None) => (slot, Emphasis::Hidden),
        };
        let (shape, lines) = self.label(id, self.now.processes.get(id.0).map_or(0, |process| process.answers));
        // At least two, to make room for the plural.
        let reserve = occupants.iter().map(|&it| self.label(it, self.whole[it].answers.max(2)).1).collect();
        let (rule, cue) = (self.narrator.rule(id), self.moment.cue);
        let is_at_cursor = rule.is_some_and(|span| cue.is_in(span));
        let is_selected = cue.option(PROCESS) == Some(&slot.0.to_string());
        let select = [Action::set(PROCESS, slot.0)].into_iter().chain(rule.map(Action::Reveal));
        Node {
            reserve,
            emphasis: if is_at_cursor && emphasis == Emphasis::Plain { Emphasis::Marked } else { emphasis },
            is_selected,
            action: Some(if is_selected { Action::clear(PROCESS) } else { Action::All(select.collect()) }),
            ..Node::with_lines(shape, lines)
        }
    }

    fn add_edges(&self, diagram: &mut Diagram) {
        for edge in &self.whole.edges {
            let (boss, from) = (key(self.slots[edge.boss.0]), key(self.slots[edge.from.0]));
            let stroke = if edge.kind == EdgeKind::Lemmas { Stroke::Aside } else { Stroke::Stated };
            let new = || Edge {
                arrow: Arrow::Backward,
                stroke,
                emphasis: Emphasis::Hidden,
                title: "reports to its boss".to_owned(),
                ..Edge::new(&boss, &from, "")
            };
            let drawn = diagram.edges.entry(format!("{from} {boss}")).or_insert_with(new);
            if self.now.edges.contains(edge) && self.is_live(edge.from) && self.is_live(edge.boss) {
                drawn.emphasis = Emphasis::Plain;
            }
        }
        // An eliminated process keeps a faint line to its boss, and does not float.
        let is_faded = |key: &String| diagram.nodes.get(key).is_some_and(|node| node.emphasis == Emphasis::Faded);
        for edge in self.now.edges.iter().filter(|edge| !self.is_live(edge.from) || !self.is_live(edge.boss)) {
            let (boss, from) = (key(self.slots[edge.boss.0]), key(self.slots[edge.from.0]));
            if let Some(drawn) =
                diagram.edges.get_mut(&format!("{from} {boss}")).filter(|_| is_faded(&from) || is_faded(&boss))
            {
                drawn.emphasis = drawn.emphasis.max(Emphasis::Faded);
            }
        }
    }

    fn light(&self, step: &Step, diagram: &mut Diagram) {
        let (mut ids, is_answer) = route(step);
        // A question and a `fail` go straight to the INFER, past any FILTER.
        if let [infer, boss] = ids[..] {
            let relays = |filter: &ProcessId| self.now.live_edges().any(|it| (it.from, it.boss) == (*filter, boss));
            let filter = self
                .now
                .live_edges()
                .filter(|it| it.from == infer && matches!(self.now[it.boss].kind, ProcessKind::Filter { .. }))
                .map(|it| it.boss)
                .find(relays);
            ids.splice(1..1, filter.filter(|_| !is_answer));
        }
        let keys: Vec<String> = ids.iter().filter(|&&id| self.is_live(id)).map(|id| key(self.slots[id.0])).collect();
        keys.iter().for_each(|key| diagram.raise_node(key, Emphasis::Active));
        for pair in keys.windows(2) {
            if let Some(edge) = diagram.edges.get_mut(&pair.join(" ")).filter(|edge| edge.emphasis == Emphasis::Plain) {
                (edge.emphasis, edge.carries) = (Emphasis::Active, is_answer);
            }
        }
    }

    /// What a data collector has been asked, and what it holds.
    fn registers(&self, id: ProcessId) -> Panel {
        let (mut asked, mut held) = (Vec::new(), OrderedSet::default());
        let is_it =
            |other: ProcessId| std::iter::successors(Some(other), |&it| self.now[it].successor).any(|it| it == id);
        let steps = self.moment.now.deduction.trace.kept().take_while(|(number, _)| *number <= self.moment.step);
        for (number, step) in steps {
            match step {
                Step::Question { infer, given, .. } if *infer == id => {
                    asked.push(self.narrator.describer.substitution(given))
                }
                Step::Matched { infer: it, proof }
                | Step::Collected { infer: it, proof, is_new: true, .. }
                | Step::Concluded { chain: it, proof, is_new: true }
                    if is_it(*it) =>
                {
                    held.insert((self.narrator.fact(*proof), number));
                }
                Step::Answered { query, answer, is_new: true, .. } if *query == id => {
                    held.insert((self.narrator.describer.substitution(answer), number));
                }
                _ => {}
            }
        }
        let row = |(text, number): (String, u64)| Row {
            detail: Some(Phrase::words(format!("step {}", print::grouped(number)))),
            is_active: number == self.moment.step,
            action: Some(Action::Step(number)),
            ..Row::new(text)
        };
        let mut rows: Vec<Row> = held.into_iter().take(MOST_ROWS).map(row).collect();
        match (&self.now[id].kind, self.now[id].answers.saturating_sub(rows.len())) {
            (ProcessKind::Switch { .. } | ProcessKind::Filter { .. }, _) => {
                rows.push(Row::new(say!("It is not a data collector: it keeps no answers.")))
            }
            (_, 0) if rows.is_empty() => rows.push(Row::new(say!("It has no answers yet."))),
            (_, 0) => {}
            (_, more) => rows.push(Row::new(Phrase::words(format!("and {} more", print::grouped(more as u64))))),
        }
        if !asked.is_empty() {
            rows.push(Row::new(say!("Asked about {}.", Phrase::list(asked.into_iter().map(Phrase::code)))));
        }
        let close = Control::Button { label: "Close".to_owned(), action: Action::clear(PROCESS) };
        Panel { title: Phrase::code(self.narrator.formula(id)), rows, controls: vec![close] }
    }
}

pub(super) fn draw<'a>(moment: &'a Asking<'a, 'a>) -> Drawing {
    let (whole, now) = (&moment.whole.deduction.graph, &moment.now.deduction.graph);
    let view = Processes { moment, narrator: Narrator::new(moment.kb, moment.whole), whole, now, slots: slots(whole) };
    let mut occupants = OrderedMap::<ProcessId, Vec<ProcessId>>::default();
    whole.ids().for_each(|id| occupants.entry(view.slots[id.0]).or_default().push(id));

    let meanings = vec![(Stroke::Stated, "answers go up to a boss"), (Stroke::Aside, "feeds the matcher")];
    let mut diagram = Diagram { meanings, ..Diagram::default() };
    diagram.nodes.extend(occupants.iter().take(MOST_PROCESSES).map(|(&slot, all)| (key(slot), view.node(slot, all))));
    if occupants.len() > MOST_PROCESSES {
        diagram.note = Some(format!(
            "Showing the first {MOST_PROCESSES} of {}.",
            print::counted(occupants.len() as u64, "process")
        ));
    }
    view.add_edges(&mut diagram);
    if let Some(step) = kept(moment.now, moment.step) {
        // The matcher works for the INFER that it next gives an answer to.
        let ahead =
            moment.whole.deduction.trace.kept().skip_while(|(number, _)| *number <= moment.step).map(|(_, step)| step);
        let served = ahead
            .into_iter()
            .find(|step| !matches!(step, Step::Matcher(_)))
            .filter(|next| matches!(next, Step::Matched { .. }));
        view.light(if matches!(step, Step::Matcher(_)) { served.unwrap_or(step) } else { step }, &mut diagram);
    }
    let selected = moment.cue.option(PROCESS).and_then(|slot| occupants.get(&ProcessId(slot.parse().ok()?)));
    let selected = selected.and_then(|all| all.iter().rfind(|id| id.0 < now.processes.len()));
    Drawing { diagram, panels: Vec::from_iter(selected.map(|&id| view.registers(id))), ..Drawing::default() }
}
