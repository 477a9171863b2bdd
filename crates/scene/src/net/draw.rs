//! Facts to nodes and arcs: one argument is a line on a node, two are an arc, and more are a node with numbered arcs.

use semnet_network::{Goal, OrderedSet, RelationKey, Sign, Term, Value};
use semnet_syntax::Name;

use super::{Fact, Net};
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Line, Node, Shape, Stroke};
use crate::label::label_of;
use crate::{Action, Cue};

const MOST_PROPERTIES: usize = 6;

impl Net<'_> {
    fn shape(&self, term: Term) -> Shape {
        let facts = &self.kb.network.facts;
        let is_relation = facts.count(RelationKey { sign: Sign::Positive, relation: term, arity: 2 }) > 0;
        let roles = Goal::positive([Some(Term::ROLE), Some(term), None, None]);
        match self.printer.terms.value(term) {
            Value::Number(_) | Value::String(_) => Shape::Value,
            Value::Quoted(_) => Shape::Variable,
            Value::Compound(&[head, _]) if head == Name::TIMED.into() => Shape::Type,
            _ if self.printer.terms.is_witness(term) => Shape::Variable,
            _ if self.kb.network.is_type(term) => Shape::Type,
            _ if is_relation => Shape::Relation,
            _ if facts.matching(&roles).next().is_some() => Shape::Instance,
            // `isa` means nothing to the reasoners, but whoever writes it means a class by its second argument.
            _ if facts.matching(&Goal::arc(Name::ISA.into(), None, Some(term))).next().is_some() => Shape::Type,
            _ => Shape::Individual,
        }
    }

    /// Adds the term's node unless it is there, and gives its key. A new node is hidden until something raises it.
    pub(crate) fn add_node(&self, diagram: &mut Diagram, term: Term) -> String {
        let key = self.printer.term(term);
        diagram.nodes.entry(key.clone()).or_insert_with(|| {
            let is_selected = self.cue.option(Cue::NODE) == Some(&key);
            let action = Some(if is_selected { Action::clear(Cue::NODE) } else { Action::set(Cue::NODE, &key) });
            let mut node = Node::new(self.shape(term), &self.printer.value(term));
            node.lines.extend(
                label_of(term, &self.kb.network).map(|label| Line::new(Face::Detail, &self.printer.value(label))),
            );
            Node { emphasis: Emphasis::Hidden, is_selected, action, ..node }
        });
        key
    }

    pub(super) fn emphasis(&self, fact: &Fact, key: &str) -> Emphasis {
        let is_at_cursor = fact.span.is_some_and(|span| self.cue.is_in(span));
        let usual = if is_at_cursor { Emphasis::Marked } else { Emphasis::Plain };
        if fact.is_to_come { Emphasis::Hidden } else { self.lit.get(key).map_or(usual, |&lit| lit.max(usual)) }
    }

    /// `instances` are the terms that are drawn with their roles. Their types are written on them, to save arcs.
    fn add_fact(&self, diagram: &mut Diagram, fact: &Fact, instances: &OrderedSet<Term>) {
        let (literal, key) = (fact.literal.as_literal(), self.printer.literal(fact.literal.as_literal()));
        let (emphasis, mut relation) = (self.emphasis(fact, &key), self.printer.value(literal.relation()));
        let stroke = match (literal.sign, fact.is_inferred) {
            (Sign::Negative, _) => Stroke::Blocked,
            (_, true) => Stroke::Inferred,
            (_, false) => Stroke::Stated,
        };
        let action = fact.span.map(Action::Reveal);
        let arc = |from: &str, to: &str, label: &str| Edge {
            stroke,
            emphasis,
            title: key.clone(),
            action: action.clone(),
            ..Edge::new(from, to, label)
        };
        let arguments = match *literal.terms {
            [role, subject, _, filler] if role == Name::ROLE.into() => vec![subject, filler],
            [link, subject, class]
                if matches!(link.as_name(), Some(Name::TYPE | Name::DTYPE)) && instances.contains(&subject) =>
            {
                relation = self.printer.value(class);
                vec![subject]
            }
            _ => literal.arguments().to_vec(),
        };
        let ends: Vec<String> = arguments.iter().map(|&term| self.add_node(diagram, term)).collect();
        ends.iter().for_each(|end| diagram.raise_node(end, emphasis));

        match &ends[..] {
            [only] => {
                let text =
                    if fact.is_inferred && stroke != Stroke::Blocked { format!("∴ {relation}") } else { relation };
                let line = Line {
                    emphasis,
                    ..Line::new(if stroke == Stroke::Blocked { Face::Struck } else { Face::Detail }, &text)
                };
                let lines = &mut diagram.nodes[only].lines;
                match lines.len() {
                    ..=MOST_PROPERTIES => lines.push(line),
                    _ => lines[MOST_PROPERTIES] = Line::new(Face::Detail, "…"),
                }
            }
            [from, to] => {
                let label = match *literal.terms {
                    [_, _, role, _] => self.printer.value(role),
                    // A line through `=` cannot be seen.
                    [Term::EQUAL, ..] if stroke == Stroke::Blocked => "equals".to_owned(),
                    _ => relation,
                };
                let arrow = if literal.relation() == Term::EQUAL { Arrow::None } else { Arrow::Forward };
                diagram.edges.insert(key.clone(), Edge { arrow, ..arc(from, to, &label) });
            }
            _ => {
                let node = Node {
                    stroke,
                    emphasis,
                    title: key.clone(),
                    action: action.clone(),
                    ..Node::new(Shape::Instance, &relation)
                };
                diagram.nodes.insert(format!("fact {key}"), node);
                for (number, end) in (1..).zip(&ends) {
                    diagram
                        .edges
                        .insert(format!("{key} {number}"), arc(&format!("fact {key}"), end, &format!("{number}")));
                }
            }
        }
    }
}

pub(super) fn diagram(net: &Net<'_>, facts: &[Fact]) -> Diagram {
    let mut diagram = Diagram::default();
    let instances = facts.iter().filter(|it| it.literal.terms[0] == Term::ROLE).map(|it| it.literal.terms[1]).collect();
    facts.iter().for_each(|fact| net.add_fact(&mut diagram, fact, &instances));
    for node in diagram.nodes.values_mut() {
        node.reserve.push(node.lines.clone());
        node.lines.retain(|line| line.emphasis != Emphasis::Hidden);
    }
    diagram
}
