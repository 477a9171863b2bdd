//! The paper's point, measured: the same question by path rules and by node-based rules, and the work of each run.

use semnet::{Budget, KnowledgeBase, Sources, Span, Stop};
use semnet_deduce::Run;
use semnet_network::OrderedSet;
use semnet_paths::{Definition, NodeRules};
use semnet_syntax::{Parser, Sexp, print, read};

use super::toggle;
use crate::ask::Asking;
use crate::moment::Drawing;
use crate::phrase::say;
use crate::{Panel, Phrase, Row};

/// The option that turns the comparison on.
const COMPARE: &str = "compare";
/// The node rules run again at every step that is shown, so they get little time.
const MOST_STEPS: u64 = 2_000_000;
const MOST_RULES: usize = 8;

/// The knowledge base with node-based rules for its paths, and those rules. An exception has no such rules.
fn translated(kb: &KnowledgeBase) -> Option<(KnowledgeBase, Vec<String>)> {
    let (sources, mut names) = (&kb.network.sources, kb.network.names.clone());
    let forms = read(sources, &mut names, &mut Vec::new());
    let (mut parser, mut rules) = (Parser::new(&mut names), NodeRules::default());
    let mut edits: Vec<(Span, Option<String>)> = Vec::new();
    let mut rewrite = |sexp: &Sexp| match sexp.as_form(parser.names) {
        Some(("define-path", rest)) => {
            let Ok(definition) = Definition::read(sexp.span, rest, &mut parser) else { return };
            edits.push((sexp.span, rules.add(&definition, parser.names).map(|()| String::new())));
        }
        Some(("path", [route, _, _])) => {
            let Ok(path) = parser.path(route) else { return };
            let relation = rules.relation(&path, parser.names).map(|it| format!("({}", print::name(it, parser.names)));
            edits.push((sexp.span.to(route.span), relation));
        }
        _ => {}
    };
    forms.iter().for_each(|form| form.walk(&mut rewrite));

    let mut rewritten = Sources::default();
    for (file, source) in sources.iter() {
        let mut text = source.text.clone();
        for (span, replacement) in edits.iter().rev().filter(|(span, _)| span.file == file) {
            text.replace_range(text.get(span.range()).map(|_| span.range())?, replacement.as_ref()?);
        }
        rewritten.add(source.name.clone(), text);
    }
    let rules: Vec<String> = rules.rules.iter().map(|rule| print::sentence(rule, &names)).collect();
    rewritten.add("node rules", rules.join("\n"));
    Some((KnowledgeBase::load(rewritten, &[]), rules))
}

fn work(title: &str, run: &Run<'_>) -> Row {
    let counts = [(run.trace.count(), "step"), (run.graph.processes.len() as u64, "process")];
    let [steps, processes] = counts.map(|(count, noun)| print::counted(count, noun));
    let answers = print::counted(run.answers().len() as u64, "answer");
    let ending = if matches!(run.stop, Stop::Complete | Stop::AnswerLimit) { "" } else { ", and not finished" };
    let detail = Some(Phrase::words(format!("{processes}, {answers}{ending}")));
    Row { detail, ..Row::new(Phrase::words(format!("{title}: {steps}"))) }
}

fn rows(moment: &Asking<'_, '_>) -> Result<Vec<Row>, Phrase> {
    let no_lengths = || say!("Node rules know no lengths, so they cannot say what an exception says.");
    let (kb, rules) = translated(moment.kb).ok_or_else(no_lengths)?;
    let errors = |kb: &KnowledgeBase| kb.diagnostics.iter().filter(|it| it.severity == semnet::Severity::Error).count();
    let position = moment.kb.queries.iter().position(|query| query.span == moment.query.span);
    let query = position.and_then(|at| kb.queries.get(at)).filter(|_| errors(&kb) <= errors(moment.kb));
    let budget = Budget { steps: MOST_STEPS, bytes: 64 << 20, ..Budget::default() };
    let Some(semnet::Run::Ask(by_nodes)) = query.map(|query| kb.run(query, budget)) else {
        return Err(say!(
            "Written out as node rules, these paths would recur through {} or leave a variable unbound.",
            "fail".to_owned()
        ));
    };
    let mut rows = vec![work("By paths", &moment.whole.deduction), work("By node rules", &by_nodes.deduction)];

    let chains = by_nodes.deduction.graph.processes.iter().filter_map(|process| match process.kind {
        semnet_deduce::ProcessKind::Chain { clause, .. } => kb.program.clause(clause).statement,
        _ => None,
    });
    let sources = &kb.network.sources;
    let used: OrderedSet<&str> = chains.map(|statement| sources.text(kb.network.statement(statement).span)).collect();
    rows.extend(rules.into_iter().filter(|rule| used.contains(rule.as_str())).take(MOST_RULES).map(Row::new));
    Ok(rows)
}

pub(super) fn show(moment: &Asking<'_, '_>, drawing: &mut Drawing) {
    drawing.controls.push(toggle("Compare with node rules", COMPARE, moment.cue));
    if moment.cue.option(COMPARE).is_some() {
        let rows = rows(moment).unwrap_or_else(|why| vec![Row::new(why)]);
        drawing.panels.push(Panel { title: say!("The same question, two ways"), rows, controls: Vec::new() });
    }
}
