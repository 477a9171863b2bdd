//! Asking by clicking: connect two picked nodes, add via and avoid, and switch checks off.

use std::collections::BTreeSet;

use semnet_connect::{Check, NodeId, Refusal, Step};
use semnet_syntax::{Expr, print};

use super::Searching;
use crate::director::with_option;
use crate::moment::Drawing;
use crate::{Action, Control, Cue};

/// The option that holds the key of the node that was selected before the selected one.
const PICKED: &str = "picked";

/// Whether a query can name the node with this key. A compound term would read as a list, and a witness has no name.
fn can_name(key: &str) -> bool {
    !key.starts_with('(') && !key.starts_with("_:") && !key.ends_with('…')
}

fn button(label: String, query: String) -> Control {
    let action = Action::All(vec![Action::clear(PICKED), Action::clear(Cue::NODE), Action::Ask(query)]);
    Control::Button { label, action }
}

/// Lets the user pick two nodes, in any picture whose nodes select terms, and connect them.
pub(crate) fn offer(cue: &Cue, drawing: &mut Drawing) {
    let nodes = &mut drawing.diagram.nodes;
    let selected = cue.option(Cue::NODE).filter(|key| can_name(key) && nodes.contains_key(*key));
    let picked = cue.option(PICKED).filter(|&key| can_name(key) && selected.is_some_and(|it| it != key));
    for (key, node) in nodes.iter_mut() {
        if let Some(select) = node.action.take_if(|action| *action == Action::set(Cue::NODE, key)) {
            node.action = Some(Action::All(vec![Action::Set(PICKED.to_owned(), selected.map(str::to_owned)), select]));
            node.is_selected |= picked == Some(key);
        }
    }
    if let Some((from, to)) = picked.zip(selected) {
        let label = format!("Connect {} and {}", print::shortened(from, 24), print::shortened(to, 24));
        drawing.controls.insert(0, button(label, format!("(connect {from} {to})")));
    }
}

pub(super) fn selected(moment: &Searching<'_, '_>) -> Option<NodeId> {
    let (key, ontology, printer) = (moment.cue.option(Cue::NODE)?, moment.whole.ontology(), moment.whole.printer());
    ontology.nodes().find(|&node| printer.term(ontology.term(node)) == key)
}

/// The query with an option that lists `items`, or without the option if there are none.
fn listing(moment: &Searching<'_, '_>, option: &str, items: Vec<String>) -> String {
    let value = match &items[..] {
        [] => None,
        [only] if !only.starts_with('(') => Some(only.clone()),
        _ => Some(print::list(items)),
    };
    with_option(&moment.query.text, option, value.as_deref())
}

/// Buttons that add the selected node to a constraint, or take it out again.
pub(super) fn for_selection(moment: &Searching<'_, '_>) -> Vec<Control> {
    let (run, printer) = (moment.whole, moment.whole.printer());
    let key = selected(moment).map(|node| printer.term(run.ontology().term(node)));
    let Some(key) = key.filter(|key| can_name(key)) else { return Vec::new() };
    let toggle = |option, listed: &[Expr], [add, remove]: [&str; 2]| {
        let mut items: Vec<String> = listed.iter().map(|item| print::expr(item, printer.names)).collect();
        let was_listed = items.contains(&key);
        items.retain(|item| *item != key);
        items.extend((!was_listed).then(|| key.clone()));
        let label = format!("{} {}", if was_listed { remove } else { add }, print::shortened(&key, 24));
        button(label, listing(moment, option, items))
    };
    vec![toggle(":via", &run.query.via, ["Via", "Not via"]), toggle(":avoid", &run.query.avoid, ["Avoid", "Allow"])]
}

/// A switch for derived arcs, and one for each check that is off or has pruned something.
pub(super) fn for_query(moment: &Searching<'_, '_>) -> Vec<Control> {
    let (query, mut controls) = (moment.whole.query, Vec::new());
    let used = moment.whole.trace.kept().filter_map(|(_, step)| match step {
        Step::Prune { why: Refusal::Check(fault), .. } | Step::Drop { why: Refusal::Check(fault), .. } => {
            Some(fault.check)
        }
        _ => None,
    });
    let used: BTreeSet<Check> = used.collect();
    for check in Check::all().filter(|check| used.contains(check) || !query.checks.has(*check)) {
        let off = Check::all().filter(|&other| query.checks.has(other) == (other == check));
        let action = Action::Ask(listing(moment, ":without", off.map(|it| it.name().to_owned()).collect()));
        controls.push(Control::Toggle {
            label: format!("Check {}", check.name()),
            is_on: query.checks.has(check),
            action,
        });
    }
    let action = Action::Ask(with_option(&moment.query.text, ":inferred", (!query.inferred).then_some("true")));
    controls.push(Control::Toggle { label: "Inferred arcs".to_owned(), is_on: query.inferred, action });
    controls
}
