//! The selected node: its facts beside the picture, and its statements in the editor.

use semnet_network::Term;

use super::{Net, focus};
use crate::moment::Drawing;
use crate::phrase::say;
use crate::{Action, Control, Cue, Panel, Phrase, Row};

const MOST_ROWS: usize = 30;

impl Net<'_> {
    /// The term of the selected node.
    pub(crate) fn selected(&self) -> Option<Term> {
        let key = self.cue.option(Cue::NODE)?;
        let named = self.kb.network.names.find(key.trim_matches('|')).map(Term::from);
        let added = self.added.keys().flat_map(|literal| literal.terms[1..].iter().copied());
        named.into_iter().chain(added).chain(self.kb.network.terms.iter()).find(|&term| self.printer.term(term) == key)
    }
}

pub(super) fn show(net: &Net<'_>, drawing: &mut Drawing) {
    let Some(term) = net.selected() else { return };
    let key = net.printer.term(term);
    let mut facts = net.facts_about(term, MOST_ROWS + 1, &|_| true);
    let inherited = net.inherited(term);
    let is_listed = |fact: &super::Fact| {
        inherited.iter().any(|row| row.text.to_string() == net.printer.literal(fact.literal.as_literal()))
    };
    let is_elsewhere = |fact: &super::Fact| fact.literal.as_literal().in_context().is_some_and(|it| it.0 != term);
    facts.retain(|fact| !fact.is_to_come && !is_listed(fact) && !is_elsewhere(fact));
    drawing.related.extend(facts.iter().filter_map(|fact| fact.span));

    let row = |fact: &super::Fact| {
        let place = fact.span.map(|span| format!("line {}", net.kb.network.sources.line(span)));
        let detail = match (fact.is_inferred, place) {
            (true, Some(place)) => format!("inferred from {place}"),
            (true, None) => "inferred".to_owned(),
            (false, place) => place.unwrap_or_default(),
        };
        let text = net.printer.literal(fact.literal.as_literal());
        Row { detail: Some(Phrase::words(detail)), action: fact.span.map(Action::Reveal), ..Row::new(text) }
    };
    let mut rows: Vec<Row> = facts.iter().take(MOST_ROWS).map(row).collect();
    if facts.len() > MOST_ROWS {
        rows.push(Row {
            action: Some(Action::Ask(format!("(or (?r {key} ?x) (?r ?x {key}))"))),
            ..Row::new(Phrase::words("Ask for all its arcs"))
        });
    }
    let mut controls = vec![Control::Button { label: "Close".to_owned(), action: Action::clear(Cue::NODE) }];
    if drawing.controls.iter().any(|control| matches!(control, Control::Search { .. })) {
        let action = Action::All(vec![Action::clear(focus::FIND), Action::set(focus::AROUND, &key)]);
        controls.insert(0, Control::Button { label: "Show its neighbours".to_owned(), action });
    }
    drawing.panels.push(Panel { title: Phrase::code(&key), rows, controls });
    if !inherited.is_empty() {
        let title = if net.kb.network.is_type(term) {
            "What a member of {} inherits"
        } else {
            "What {} inherits, and what follows"
        };
        drawing.panels.push(Panel { title: say!(title, key), rows: inherited, controls: Vec::new() });
    }
}
