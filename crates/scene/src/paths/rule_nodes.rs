//! A node-based rule as a network of rule nodes and pattern nodes, like figures 2 and 3 of Shapiro's paper.

use semnet::Span;
use semnet_syntax::{Expr, Form, Name, Names, Sentence, Variable, print};

use super::toggle;
use crate::ask::Asking;
use crate::diagram::{Arrow, Diagram, Edge, Emphasis, Face, Line, Node, Shape, Stroke};
use crate::moment::Drawing;
use crate::{Action, Control};

/// The option that holds the position of the rule that is drawn in place of the facts.
const RULE: &str = "rule";
/// The option that draws an arc from each rule node to each variable that it binds.
const QUANTIFIERS: &str = "quantifiers";
const MOST_RULES: usize = 40;
const MOST_PATTERNS: usize = 24;

struct Figure<'a> {
    names: &'a Names,
    /// The parts of the text that are in use at this step.
    in_use: &'a [Span],
    draws_quantifiers: bool,
    diagram: Diagram,
    rules: usize,
    patterns: usize,
}

impl Figure<'_> {
    fn link(&mut self, from: &str, to: &str, label: &str) {
        self.diagram.edges.insert(format!("{from} {label} {to}"), Edge::new(from, to, label));
    }

    fn term(&mut self, term: &Expr, named: Shape) -> String {
        let shape = match term {
            Expr::Variable(_) => Shape::Variable,
            Expr::Number(_) | Expr::String(_) => Shape::Value,
            _ => named,
        };
        let text = print::expr(term, self.names);
        let key = format!("term {text}");
        self.diagram.nodes.entry(key.clone()).or_insert_with(|| Node::new(shape, &text));
        key
    }

    fn numbered(&mut self, shape: Shape, key: String, text: &str, span: Span) -> String {
        let lines = vec![Line::new(Face::Heading, &key), Line::new(Face::Main, text)];
        let emphasis = if self.in_use.contains(&span) { Emphasis::Active } else { Emphasis::Plain };
        let node = Node { emphasis, action: Some(Action::Reveal(span)), ..Node::with_lines(shape, lines) };
        self.diagram.nodes.insert(key.clone(), node);
        key
    }

    /// A pattern node with its case frame. A consequent is drawn under its terms, which keeps arcs from crossing.
    fn pattern(&mut self, atom: &Sentence, cases: Vec<(String, &Expr)>, is_consequent: bool) -> String {
        self.patterns += 1;
        let text = print::sentence(atom, self.names);
        let key = self.numbered(Shape::Statement, format!("P{}", self.patterns), &text, atom.span);
        for (case, filler) in cases {
            let filler = self.term(filler, if case == "class" { Shape::Type } else { Shape::Individual });
            let edge = match is_consequent {
                true => Edge {
                    arrow: Arrow::Backward,
                    title: format!("{key} {case} {filler}"),
                    ..Edge::new(&filler, &key, &case)
                },
                false => Edge::new(&key, &filler, &case),
            };
            self.diagram.edges.insert(format!("{key} {case}"), edge);
        }
        key
    }

    /// Draws a sentence, and gives the key of its node. A quantifier belongs to the rule node under it.
    fn sentence(&mut self, sentence: &Sentence, bound: &[(&str, Variable)], is_consequent: bool) -> String {
        let each = |label, whole| Sentence::conjuncts(whole).into_iter().map(move |part| (label, part));
        let (operator, parts): (_, Vec<(&str, &Sentence)>) = match &sentence.form {
            Form::Atom(relation, arguments) if bound.is_empty() => {
                return self.pattern(sentence, cases(relation, arguments), is_consequent);
            }
            Form::Forall(variables, body) | Form::Exists(variables, body) => {
                let mark = if matches!(sentence.form, Form::Forall(..)) { "∀" } else { "∃" };
                let all = bound.iter().cloned().chain(variables.iter().map(|it| (mark, it.clone())));
                return self.sentence(body, &all.collect::<Vec<_>>(), is_consequent);
            }
            Form::Implies(given, then) => ("implies", each("ant", given).chain(each("cq", then)).collect()),
            Form::Atom(..) | Form::And(_) => ("and", each("arg", sentence).collect()),
            Form::Or(parts) => ("or", parts.iter().map(|part| ("arg", part)).collect()),
            Form::Not(inner) => ("not", vec![("arg", inner)]),
            Form::Fail(inner) => ("fail", vec![("arg", inner)]),
        };
        self.rules += 1;
        let key = self.numbered(Shape::Rule, format!("R{}", self.rules), operator, sentence.span);
        for (label, part) in parts {
            if self.patterns == MOST_PATTERNS {
                self.diagram.note = Some(format!("Showing the rule's first {MOST_PATTERNS} patterns."));
                break;
            }
            let part = self.sentence(part, &[], label == "cq");
            self.link(&key, &part, label);
        }
        self.quantify(&key, bound);
        key
    }

    fn quantify(&mut self, rule: &str, bound: &[(&str, Variable)]) {
        let marks: Vec<_> = bound.iter().map(|(mark, variable)| format!("{mark}{variable}")).collect();
        self.diagram.nodes[rule].lines.extend((!marks.is_empty()).then(|| Line::new(Face::Detail, &marks.join(" "))));
        for (mark, variable) in if self.draws_quantifiers { bound } else { &[] } {
            let variable = self.term(&Expr::Variable(variable.clone()), Shape::Variable);
            let edge = Edge { stroke: Stroke::Aside, ..Edge::new(rule, &variable, mark) };
            self.diagram.edges.insert(format!("{rule} binds {variable}"), edge);
        }
    }
}

/// The paper's case frames: member and class, or agent, verb and object. A relation is drawn only if it is a variable.
fn cases<'e>(relation: &'e Expr, arguments: &'e [Expr]) -> Vec<(String, &'e Expr)> {
    let verb = matches!(relation, Expr::Variable(_)).then_some(("verb", relation));
    let named = match (relation.as_name(), relation, arguments) {
        (Some(_), _, [member]) => vec![("member", member)],
        (Some(Name::TYPE), _, [member, class]) | (_, class, [member]) => vec![("member", member), ("class", class)],
        (Some(Name::PATH), _, [_, from, to]) => vec![("from", from), ("to", to)],
        (_, _, [agent, object]) => {
            [Some(("agent", agent)), verb, Some(("object", object))].into_iter().flatten().collect()
        }
        _ => {
            let numbered = (1..).zip(arguments).map(|(at, argument)| (format!("{at}"), argument));
            return verb.map(|(case, it)| (case.to_owned(), it)).into_iter().chain(numbered).collect();
        }
    };
    named.into_iter().map(|(case, filler)| (case.to_owned(), filler)).collect()
}

fn figure(rule: &Sentence, moment: &Asking<'_, '_>) -> Diagram {
    let diagram = Diagram { meanings: vec![(Stroke::Aside, "binds a variable")], ..Diagram::default() };
    let (names, in_use) = (&moment.kb.network.names, &moment.told.spans[..]);
    let draws_quantifiers = moment.cue.option(QUANTIFIERS).is_some();
    let mut figure = Figure { names, in_use, draws_quantifiers, diagram, rules: 0, patterns: 0 };
    let bound: Vec<_> = rule.universal_variables().into_iter().map(|variable| ("∀", variable)).collect();
    figure.sentence(rule, &bound, false);
    figure.diagram
}

/// Offers the rules as written, and draws the chosen one in place of the facts.
pub(super) fn show(moment: &Asking<'_, '_>, drawing: &mut Drawing) {
    let network = &moment.kb.network;
    let written = network.rules().filter(|(id, _)| network.statement(*id).implied_by.is_none());
    let rules: Vec<&Sentence> = written.map(|(_, rule)| rule).take(MOST_RULES).collect();
    let chosen = moment.cue.option(RULE).and_then(|at| at.parse().ok()).filter(|&at: &usize| at < rules.len());
    if let Some(rule) = chosen.map(|at| rules[at]) {
        drawing.diagram = figure(rule, moment);
        drawing.controls.push(toggle("Quantifiers as arcs", QUANTIFIERS, moment.cue));
        drawing.related.push(rule.span);
    }
    let choice = |(at, rule): (usize, &&Sentence)| {
        (format!("the rule on line {}", network.sources.line(rule.span)), Action::set(RULE, at))
    };
    let facts = ("the facts".to_owned(), Action::clear(RULE));
    if !rules.is_empty() {
        let choices = [facts].into_iter().chain(rules.iter().enumerate().map(choice)).collect();
        drawing.controls.push(Control::Choice {
            label: "Draw".to_owned(),
            choices,
            chosen: chosen.map_or(0, |at| at + 1),
        });
    }
}
