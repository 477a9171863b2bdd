//! Showing the part that paths play in an `ask`.

mod compare;
mod expression;
mod frontier;
mod narrate;
mod rule_nodes;
mod virtual_arcs;
mod walk;

use semnet::ask::Run;
use semnet::{KnowledgeBase, Span};
use semnet_deduce::MatchStep;
use semnet_network::{Printer, ProofId, ProofNode, Term};
use semnet_paths::{RuleId, Step};

pub(crate) use self::narrate::narrate;
use crate::ask::Asking;
use crate::diagram::{Emphasis, Flow};
use crate::moment::Drawing;
use crate::net::Net;
use crate::{Action, Control, Cue, View};

/// A run, read for its paths.
struct Following<'a> {
    kb: &'a KnowledgeBase,
    run: &'a Run<'a>,
    printer: Printer<'a>,
}

impl<'a> Following<'a> {
    fn new(kb: &'a KnowledgeBase, run: &'a Run<'a>) -> Self {
        Self { kb, run, printer: run.deduction.printer() }
    }

    /// The kept steps that are a path's, with their numbers.
    fn steps(&self) -> impl DoubleEndedIterator<Item = (u64, &'a Step)> + use<'a> {
        self.run.deduction.trace.kept().filter_map(|(number, step)| match step {
            semnet_deduce::Step::Matcher(MatchStep::Path(step)) => Some((number, step)),
            _ => None,
        })
    }

    fn step(&self, number: u64) -> Option<&'a Step> {
        self.steps().rev().find(|step| step.0 == number).map(|step| step.1)
    }

    fn node(&self, proof: ProofId) -> ProofNode<ProofId> {
        self.run.deduction.workspace.proofs.node(proof, &self.kb.network)
    }

    fn fact(&self, proof: ProofId) -> String {
        self.printer.literal(self.node(proof).conclusion.as_literal())
    }

    fn path(&self, path: Term) -> String {
        format!("{{{}}}", self.printer.path(path))
    }

    fn span(&self, rule: RuleId) -> Span {
        self.kb.network.statement(self.kb.program.path_rules().rule(rule).statement).span
    }

    fn line(&self, rule: RuleId) -> String {
        format!("line {}", self.kb.network.sources.line(self.span(rule)))
    }
}

/// A switch for an option that is either set or not.
fn toggle(label: &str, option: &str, cue: &Cue) -> Control {
    let is_on = cue.option(option).is_some();
    let action = if is_on { Action::clear(option) } else { Action::set(option, "yes") };
    Control::Toggle { label: label.to_owned(), is_on, action }
}

/// The view to open on, if paths do the run's most telling work.
pub(crate) fn best_view(kb: &KnowledgeBase, run: &Run<'_>) -> Option<View> {
    Following::new(kb, run).steps().next().map(|_| View::Network)
}

/// Changes which facts the Hierarchy or Network view will draw.
pub(crate) fn prepare(moment: &Asking<'_, '_>, _view: View, net: &mut Net<'_>) {
    virtual_arcs::add(moment, net);
    frontier::crossed(moment).iter().for_each(|arc| net.light(arc, Emphasis::Marked));
}

/// Adds to the Hierarchy or Network view once it is drawn.
pub(crate) fn decorate(moment: &Asking<'_, '_>, view: View, _net: &Net<'_>, drawing: &mut Drawing) {
    if Following::new(moment.kb, moment.whole).steps().next().is_some() {
        // A path is long, and the panels leave more height than width.
        if drawing.diagram.flow == Flow::Right {
            drawing.diagram.flow = Flow::Down;
        }
        frontier::show(moment, &mut drawing.diagram);
        drawing.panels.extend(expression::panel(moment));
        virtual_arcs::show(moment, view, drawing);
        compare::show(moment, drawing);
    }
    if view == View::Network {
        rule_nodes::show(moment, drawing);
    }
}
