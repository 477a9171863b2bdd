//! The paths that a run follows, written out, with the part in use lit.

use semnet_network::{OrderedSet, Term};
use semnet_paths::{Direction, Place, RuleId, Step, Subject};
use semnet_syntax::MAX_NESTING;
use semnet_syntax::path::Printed;

use super::Following;
use crate::ask::Asking;
use crate::{Action, Panel, Part, Phrase, Row};

const MOST_ROWS: usize = 4;

impl Following<'_> {
    pub(super) fn printed(&self, path: Term) -> Printed {
        Printed::new(&self.printer.terms.to_expr(path, MAX_NESTING), self.printer.names)
    }

    /// The part of a path that a step is about.
    fn place(&self, step: &Step) -> Option<Place> {
        let rules = self.kb.program.path_rules();
        let whole = |rule: RuleId| Place { whole: rules.rule(rule).defining(), rule: Some(rule), part: 0 };
        match *step {
            Step::Began { subject: Subject::Arcs(label), .. } => rules.defining(label).first().copied().map(whole),
            Step::Inferred { rule, .. } => Some(whole(rule)),
            _ => step.place(),
        }
    }

    /// `prop ← `, or `sub-/sup ← `.
    fn defined(&self, rule: RuleId) -> String {
        let arc = |&(label, direction): &(Term, Direction)| self.printer.term(label) + direction.ordered("", "-")[0];
        self.kb.program.path_rules().rule(rule).defined.iter().map(arc).collect::<Vec<_>>().join("/") + " ← "
    }

    fn row(&self, whole: Term, rule: Option<RuleId>, lit: Option<usize>) -> Row {
        let Printed { text, parts } = self.printed(whole);
        let lit = lit.and_then(|part| parts.get(part).cloned()).unwrap_or(0..0);
        let before = rule.map(|rule| self.defined(rule)).unwrap_or_default() + &text[..lit.start];
        let pieces = [(&before[..], false), (&text[lit.clone()], true), (&text[lit.end..], false)];
        let part = |(text, is_lit): (&str, bool)| Part { text: text.to_owned(), is_code: true, is_lit };
        Row {
            detail: rule.map(|rule| Phrase::words(format!("the path rule on {}", self.line(rule)))),
            action: rule.map(|rule| Action::Reveal(self.span(rule))),
            ..Row::new(Phrase(pieces.into_iter().filter(|piece| !piece.0.is_empty()).map(part).collect()))
        }
    }
}

pub(super) fn panel(moment: &Asking<'_, '_>) -> Option<Panel> {
    let (whole, now) = (Following::new(moment.kb, moment.whole), Following::new(moment.kb, moment.now));
    let active = now.step(moment.step).and_then(|step| now.place(step));
    let of = |place: Place| (place.whole, place.rule);
    let mut shown: OrderedSet<_> = whole.steps().filter_map(|(_, step)| whole.place(step)).map(of).collect();
    shown.truncate(MOST_ROWS);
    shown.extend(active.map(of));
    let row = |&(path, rule): &(Term, Option<RuleId>)| {
        whole.row(path, rule, active.filter(|&place| of(place) == (path, rule)).map(|place| place.part))
    };
    let title = Phrase::words(if shown.len() == 1 { "The path" } else { "The paths" });
    (!shown.is_empty()).then(|| Panel { title, rows: shown.iter().map(row).collect(), controls: Vec::new() })
}
