//! The context switcher: which context's facts are drawn, and the hierarchies of contexts and of intervals.

use semnet_network::{Budget, Goal, Literal, OrderedSet, Sign, Term};
use semnet_syntax::Name;

use super::{Fact, Net};
use crate::diagram::{Diagram, Face, Line};
use crate::moment::Drawing;
use crate::phrase::say;
use crate::{Action, Control, Panel, Phrase, Row, View};

/// The option that holds the context to draw. An empty one means none, even if the query has one.
const CONTEXT: &str = "context";
/// How many contexts a switch offers.
pub(crate) const MOST_CONTEXTS: usize = 30;
const MOST_LINES: usize = 6;

pub(crate) const SUBCONTEXT: Term = Term::of(Name::SUBCONTEXT);
pub(crate) const DURING: Term = Term::of(Name::DURING);

impl Net<'_> {
    /// Adds the facts that can be seen from the context that the user chose, or else from `usual`.
    pub(super) fn enter(&mut self, usual: Option<Term>) {
        let named = |name| self.kb.program.contexts().find(|&context| self.printer.term(context) == name);
        self.context = self.cue.option(CONTEXT).map_or(usual, named);
        let Some(context) = self.context else { return };
        let above = self.kb.program.ask_goal(&Goal::arc(SUBCONTEXT, Some(context), None));
        let run = self.kb.program.run(&self.kb.network, &above, Budget { steps: 100_000, ..Budget::default() });
        self.seen = [context].into_iter().chain(run.answers().map(|(row, _)| row[0])).collect();
        for (stated, proof) in self.kb.network.facts.iter() {
            if let Some((_, fact)) = stated.in_context().filter(|(source, _)| self.seen.contains(source)) {
                let fact = Fact { literal: fact.to_buf(), ..self.stated_fact((stated, proof)) };
                self.added.entry(fact.literal.clone()).or_insert(fact);
            }
        }
    }

    fn switch_to(&self, context: Option<Term>) -> Action {
        Action::set(CONTEXT, context.map(|it| self.printer.term(it)).unwrap_or_default())
    }

    /// The switcher, and the lattice as a list.
    pub(super) fn offer_contexts(&self, drawing: &mut Drawing) {
        let contexts: OrderedSet<Term> = self.kb.program.contexts().take(MOST_CONTEXTS).chain(self.context).collect();
        if contexts.is_empty() {
            return;
        }
        let choice = |&context: &Term| (self.printer.term(context), self.switch_to(Some(context)));
        let choices = [("none".to_owned(), self.switch_to(None))].into_iter().chain(contexts.iter().map(choice));
        let chosen = self.context.and_then(|it| contexts.get_index_of(&it)).map_or(0, |at| at + 1);
        drawing.controls.push(Control::Choice { label: "Draw context".to_owned(), choices: choices.collect(), chosen });

        let Some(current) = self.context else { return };
        let row = |&context: &Term| {
            let goal = Goal::arc(SUBCONTEXT, Some(context), None);
            let parents =
                self.kb.network.facts.matching(&goal).map(|(link, _)| self.printer.term(link.terms[2]).into());
            let (parents, is_seen) = (Phrase::list(parents), self.seen.contains(&context));
            let state = if is_seen { "its facts are drawn" } else { "its facts are not seen from here" };
            Row {
                detail: Some(if parents.0.is_empty() {
                    say!(state)
                } else {
                    say!("inside {}; {}", parents, say!(state))
                }),
                is_active: context == current,
                action: Some(self.switch_to(Some(context))),
                ..Row::new(self.printer.term(context))
            }
        };
        let (title, rows) = (say!("Seen from {}", self.printer.term(current)), contexts.iter().map(row).collect());
        drawing.panels.push(Panel { title, rows, controls: Vec::new() });
    }

    /// Where in the hierarchy of `relation` the fact belongs, and what it says there.
    fn place_in(&self, relation: Term, literal: Literal<'_>) -> Option<(Term, String)> {
        if relation == SUBCONTEXT {
            return literal.in_context().map(|(context, fact)| (context, self.printer.literal(fact)));
        }
        let &[verb, timed] = literal.terms else { return None };
        let &[head, concept, time] = self.printer.terms.parts(timed)? else { return None };
        let untimed = self.printer.literal(Literal { sign: literal.sign, terms: &[verb, concept] });
        (head == Name::T_CONCEPT.into()).then_some((time, untimed))
    }

    /// Writes on each context, or each interval, what holds there.
    pub(super) fn fill_places(&self, relation: Term, diagram: &mut Diagram) {
        if ![SUBCONTEXT, DURING].contains(&relation) {
            return;
        }
        let stated = self.kb.network.facts.iter().filter(|(literal, _)| self.place_in(relation, *literal).is_some());
        let mut written = OrderedSet::default();
        for fact in stated.map(|fact| self.stated_fact(fact)).chain(self.added.values().cloned()) {
            let literal = fact.literal.as_literal();
            let Some((place, text)) = self.place_in(relation, literal).filter(|_| literal.sign != Sign::Auxiliary)
            else {
                continue;
            };
            let Some(node) = diagram.nodes.get_mut(&self.printer.term(place)) else { continue };
            if !written.insert((place, text.clone())) || node.reserve[0].len() > MOST_LINES {
                continue;
            }
            let text = match node.reserve[0].len() {
                MOST_LINES => "…".to_owned(),
                _ if fact.is_inferred => format!("∴ {text}"),
                _ => text,
            };
            let line = Line {
                emphasis: self.emphasis(&fact, &self.printer.literal(literal)),
                ..Line::new(Face::Detail, &text)
            };
            node.reserve[0].push(line.clone());
            node.lines.extend((!fact.is_to_come).then_some(line));
        }
        for context in self.kb.program.contexts().filter(|_| relation == SUBCONTEXT) {
            if let Some(node) = diagram.nodes.get_mut(&self.printer.term(context)) {
                node.is_selected = self.context == Some(context);
                node.action = Some(Action::All(vec![self.switch_to(Some(context)), Action::View(View::Network)]));
            }
        }
    }
}
