//! Two ways to draw less: a relation instance folded to arcs between its fillers, and equal names on one node.

use semnet_network::{OrderedMap, OrderedSet, Sign, Term};
use semnet_syntax::Name;

use super::{Fact, Net};
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Line, Stroke};
use crate::moment::Drawing;
use crate::{Action, Control};

/// The option that folds relation instances to arcs.
const FOLDED: &str = "folded";
/// The option that puts equal names on one node.
const JOINED: &str = "joined";

impl Net<'_> {
    /// Adds the switch for an option, and says whether it is on.
    fn toggle(&self, option: &str, label: &str, drawing: &mut Drawing) -> bool {
        let is_on = self.cue.option(option).is_some();
        let action = if is_on { Action::clear(option) } else { Action::set(option, "yes") };
        drawing.controls.push(Control::Toggle { label: label.to_owned(), is_on, action });
        is_on
    }

    pub(super) fn merge(&self, facts: &[Fact], drawing: &mut Drawing) {
        let mut roles = OrderedMap::<Term, Vec<&Fact>>::default();
        for fact in facts.iter().filter(|it| it.literal.sign == Sign::Positive && it.literal.terms[0] == Term::ROLE) {
            // A second filler of a role is only another name for the first.
            let known = roles.entry(fact.literal.terms[1]).or_default();
            if known.iter().all(|it| it.literal.terms[2] != fact.literal.terms[2]) {
                known.push(fact);
            }
        }
        // An instance that has other arcs has to stay a node.
        let others = facts.iter().map(|it| &it.literal.terms[..]).filter(|terms| terms.len() > 2).flat_map(|terms| {
            &terms[if matches!(terms[0].as_name(), Some(Name::ROLE | Name::TYPE | Name::DTYPE)) { 2 } else { 1 }..]
        });
        let tied: OrderedSet<&Term> = others.collect();
        roles.retain(|owner, roles| roles.len() > 1 && !tied.contains(owner));
        if !roles.is_empty() && self.toggle(FOLDED, "Fold instances to arcs", drawing) {
            roles.iter().for_each(|(&owner, roles)| self.fold(owner, roles, facts, &mut drawing.diagram));
        }
        let is_equality = |edge: &Edge| edge.arrow == Arrow::None && edge.stroke != Stroke::Blocked;
        if drawing.diagram.edges.values().any(is_equality) && self.toggle(JOINED, "Equal names as one node", drawing) {
            let is_shown =
                |edge: &&Edge| is_equality(edge) && edge.emphasis != Emphasis::Hidden && edge.from != edge.to;
            while let Some(edge) = drawing.diagram.edges.values().find(is_shown).cloned() {
                join(&edge.from, &edge.to, &mut drawing.diagram);
            }
        }
    }

    /// Replaces the instance with an arc from its first filler to each of the others, labelled with its type.
    fn fold(&self, owner: Term, roles: &[&Fact], facts: &[Fact], diagram: &mut Diagram) {
        let (key, about) = (self.printer.term(owner), || facts.iter().filter(|fact| fact.literal.terms[1] == owner));
        let is_type = |fact: &&Fact| matches!(fact.literal.terms[0].as_name(), Some(Name::TYPE | Name::DTYPE));
        let class = about().filter(|fact| fact.literal.sign == Sign::Positive).find(is_type);
        let class = class.map(|fact| self.printer.value(fact.literal.terms[2]) + " ").unwrap_or_default();
        let is_denied = about().any(|fact| {
            fact.literal.sign == Sign::Negative
                && fact.literal.terms.len() == 2
                && fact.literal.terms[0].is_built_in_relation()
        });
        let edge = |fact: &Fact| diagram.edges.get(&self.printer.literal(fact.literal.as_literal())).cloned();
        let edges: Vec<Edge> = roles.iter().filter_map(|role| edge(role)).collect();
        let Some((first, others)) = edges.split_first() else { return };

        diagram.edges.retain(|_, edge| edge.from != key);
        diagram.nodes.shift_remove(&key);
        for other in others {
            let role = if others.len() > 1 { format!(": {}", other.label) } else { String::new() };
            let emphasis =
                if other.emphasis == Emphasis::Hidden { other.emphasis } else { other.emphasis.max(first.emphasis) };
            let folded = Edge {
                from: first.to.clone(),
                label: Line::new(Face::Detail, &format!("{class}{}{role}", self.printer.value(owner))).text,
                stroke: if is_denied { Stroke::Blocked } else { other.stroke },
                emphasis,
                title: format!("{} {}", first.title, other.title),
                ..other.clone()
            };
            diagram.edges.insert(other.title.clone(), folded);
        }
    }
}

/// Makes one node of two, with both names and the arcs of both.
fn join(kept: &str, gone: &str, diagram: &mut Diagram) {
    let Some((other, node)) = diagram.nodes.shift_remove(gone).zip(diagram.nodes.get_mut(kept)) else {
        return diagram.edges.retain(|_, edge| edge.from != kept || edge.to != gone);
    };
    node.title = format!("{} = {}", node.title, other.title);
    node.lines[0] = Line::new(Face::Main, &node.title);
    let is_new = |line: &Line| {
        node.lines.iter().all(|own| own.text.trim_start_matches("∴ ") != line.text.trim_start_matches("∴ "))
    };
    let lines: Vec<Line> = other.lines.into_iter().skip(1).filter(is_new).collect();
    node.lines.extend(lines);
    node.reserve.clear();
    node.emphasis = node.emphasis.max(other.emphasis);

    let mut edges = OrderedMap::<_, (String, Edge)>::default();
    for (key, mut edge) in std::mem::take(&mut diagram.edges) {
        for end in [&mut edge.from, &mut edge.to].into_iter().filter(|end| *end == gone) {
            kept.clone_into(end);
        }
        if edge.from != edge.to || edge.arrow != Arrow::None || edge.stroke == Stroke::Blocked {
            let alike = (edge.from.clone(), edge.label.clone(), edge.to.clone(), edge.stroke == Stroke::Blocked);
            let emphasis = edge.emphasis;
            let (_, first) = edges.entry(alike).or_insert((key, edge));
            first.emphasis = first.emphasis.max(emphasis);
        }
    }
    diagram.edges = edges.into_values().collect();
}
