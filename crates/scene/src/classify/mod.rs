//! Showing what `semnet-classify` does.

mod definition;
mod hierarchy;
mod narrate;

use semnet::KnowledgeBase;
use semnet::classify::{Finding, Found, Run, explanation};
use semnet_classify::{Group, RelationName, Rule, Step, Switches};
use semnet_network::OrderedSet;
use semnet_syntax::{Name, print};

use crate::diagram::Diagram;
use crate::director::{Director, with_option};
use crate::moment::{Drawing, Moment, Narration};
use crate::net::Net;
use crate::{Action, Control, Panel, Phrase, Row, View, proof};

/// The option that shows the table of rules.
const RULES: &str = "rules";

impl Director for Run<'_> {
    fn views(&self, _: &KnowledgeBase) -> (Vec<View>, View) {
        match self.found {
            Found::Verdict { .. } => (vec![View::Hierarchy, View::Definition, View::Proof], View::Definition),
            Found::Taxonomy(_) => (vec![View::Hierarchy, View::Network, View::Proof], View::Hierarchy),
            Found::Mismatch(_) => (vec![View::Hierarchy, View::Network], View::Hierarchy),
        }
    }

    fn milestones(&self) -> Vec<u64> {
        let is_milestone = |step: &Step| match step {
            Step::Adds { rule, .. } => {
                matches!(rule, Rule::AutoSocratic | Rule::Supposition | Rule::CaseSplit | Rule::Refutation)
            }
            Step::Matches { .. } | Step::Elaborates { .. } => false,
            Step::Decides { is_proved, .. } => *is_proved,
            _ => true,
        };
        self.classifier.trace().kept().filter(|(_, step)| is_milestone(step)).map(|(number, _)| number).collect()
    }

    fn narrate(&self, _: &KnowledgeBase, step: u64) -> Option<Narration> {
        Some(narrate::step(self, step_at(self, step)?))
    }

    fn ending(&self) -> Phrase {
        narrate::ending(self)
    }

    fn draw(moment: &Moment<'_, Self>, view: View) -> Drawing {
        let mut drawing = match view {
            View::Definition => definition::draw(moment),
            View::Proof => draw_proof(moment),
            View::Hierarchy => hierarchy::draw(moment),
            _ => return Net::stated(moment.kb, moment.cue).draw(view),
        };
        let is_open = moment.cue.option(RULES).is_some();
        let action = if is_open { Action::clear(RULES) } else { Action::set(RULES, "yes") };
        drawing.controls.push(Control::Toggle { label: "Rules".to_owned(), is_on: is_open, action });
        drawing
            .panels
            .extend(Group::SWITCHABLE.into_iter().filter(|_| is_open).map(|group| rules_panel(moment, group)));
        drawing
    }

    fn query_controls(moment: &Moment<'_, Self>) -> Vec<Control> {
        let mut controls = vec![switch_group(moment, Group::Beyond, "Beyond the paper")];
        if let Found::Verdict { general, specific, .. } = moment.whole.found {
            let swapped =
                (general.name != Name::OR).then(|| ("Swap the two", test_of(moment.whole, specific, general)));
            let buttons =
                swapped.into_iter().chain([("Classify all", with_switches("(classify)", moment.whole.query.switches))]);
            controls.extend(
                buttons.map(|(label, query)| Control::Button { label: label.to_owned(), action: Action::Ask(query) }),
            );
        }
        controls
    }
}

fn step_at<'a>(run: &'a Run<'_>, number: u64) -> Option<&'a Step> {
    run.classifier.trace().kept().rfind(|(kept, _)| *kept == number).map(|(_, step)| step)
}

fn with_switches(query: &str, switches: Switches) -> String {
    let words = switches.words();
    with_option(query, ":without", (!words.is_empty()).then(|| format!("({})", words.join(" "))).as_deref())
}

/// The query that tests one pair, under the run's own rules.
fn test_of(run: &Run<'_>, general: RelationName, specific: RelationName) -> String {
    let spell = |relation: RelationName| match (
        relation.name,
        print::name(relation.name, &run.kb.network.names),
        relation.arity,
    ) {
        (Name::OR, ..) => "(or)".to_owned(),
        (_, name, 1) => name.into_owned(),
        (_, name, arity) => format!("(the-relation {name} {arity})"),
    };
    with_switches(&format!("(subsumes {} {})", spell(general), spell(specific)), run.query.switches)
}

/// The finding whose row is selected.
fn selected(moment: &Moment<'_, Run<'_>>) -> Option<Finding> {
    moment.whole.findings().get(moment.cue.answer()?).copied()
}

fn draw_proof(moment: &Moment<'_, Run<'_>>) -> Drawing {
    let run = moment.whole;
    let row = if matches!(run.found, Found::Taxonomy(_)) { moment.cue.answer().unwrap_or(0) } else { 0 };
    let Some((_, derivation)) = run.proof(row) else { return Diagram::empty(proof::NO_PROOF).into() };
    let proof = explanation(derivation, &moment.kb.network);
    let added = |(number, step): (u64, &Step)| match step {
        Step::Adds { edge, .. } if number > moment.step => Some(edge.clone()),
        _ => None,
    };
    let to_come: OrderedSet<String> = run.classifier.trace().kept().filter_map(added).collect();
    proof::draw(&proof, moment.cue, moment.told, &to_come)
}

fn ask_with(moment: &Moment<'_, Run<'_>>, switches: Switches) -> Action {
    Action::Ask(with_switches(&moment.query.text, switches))
}

/// A switch for a whole group. It is on while any of the group's rules is.
fn switch_group(moment: &Moment<'_, Run<'_>>, group: Group, label: &str) -> Control {
    let (switches, rules) = (moment.whole.query.switches, || Rule::all().filter(|rule| rule.group() == group));
    let is_on = rules().any(|rule| switches.is_on(rule));
    let turned = rules().filter(|&rule| switches.is_on(rule) == is_on).fold(switches, Switches::toggled);
    Control::Toggle { label: label.to_owned(), is_on, action: ask_with(moment, turned) }
}

/// One group of the table of rules. Selecting a rule asks the query again with it switched off, or back on.
fn rules_panel(moment: &Moment<'_, Run<'_>>, group: Group) -> Panel {
    let switches = moment.whole.query.switches;
    let in_use = if let Some(Step::Adds { rule, .. }) = step_at(moment.now, moment.step) { Some(*rule) } else { None };
    let row = |rule: Rule| Row {
        text: Phrase::code(rule.word()),
        detail: Some(Phrase::words(rule.inference().gloss)),
        is_active: in_use == Some(rule),
        is_struck: !switches.is_on(rule),
        action: Some(ask_with(moment, switches.toggled(rule))),
    };
    let title = match group {
        Group::Inequality => "Table 1: inequality rules",
        Group::Cardinality => "Table 1: cardinality rules",
        Group::ContainedIn => "Table 1: contained-in rules",
        Group::Other => "Table 1: other rules",
        Group::Elaboration => "The paper's other elaborations",
        Group::Beyond | Group::Logic => "Beyond the paper",
    };
    let rows = Rule::all().filter(|rule| rule.group() == group).map(row).collect();
    Panel { title: Phrase::words(title), rows, controls: vec![switch_group(moment, group, "On")] }
}
