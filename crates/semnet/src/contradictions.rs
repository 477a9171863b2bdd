//! The warning for a knowledge base that both proves and refutes something. It still answers everything else.

use semnet_deduce::Program;
use semnet_network::{Budget, Fuel, Network, OrderedSet, Printer, Proof, Reason};
use semnet_syntax::{Diagnostic, Span, print};

use crate::Line;

/// The search runs at every load, so it gets this many steps, and some more for each fact.
const STEPS: u64 = 100_000;
const STEPS_A_FACT: u64 = 16;
/// Work that is too small to be a step is reported in batches. One batch is taken to be worth this many steps.
const STEPS_A_BATCH: u64 = 1_000;

const MOST_CONTRADICTIONS: usize = 100;
/// How many statements are marked for one contradiction.
const MOST_STATEMENTS: usize = 8;

fn budget(network: &Network) -> Budget {
    let steps = STEPS + STEPS_A_FACT * network.facts.len() as u64;
    Budget { steps, bytes: 256 << 20, watch: Some(Fuel::new(steps / STEPS_A_BATCH).watch(0)), keep: 0..0 }
}

/// The statements that the node rests on, in the order of the text.
fn statements(proof: &Proof, root: usize, network: &Network) -> Vec<Span> {
    let (mut used, mut spans) = (vec![false; proof.nodes.len()], Vec::new());
    used[root] = true;
    for (at, node) in proof.nodes.iter().enumerate().rev() {
        if used[at] {
            node.premises.iter().for_each(|&premise| used[premise] = true);
            if let Reason::Stated(statement) | Reason::Rule(statement) = node.reason {
                spans.push(network.statement(statement).span);
            }
        }
    }
    spans.sort();
    spans.dedup();
    spans
}

/// One side's proof in short: its conclusion, its last step, and the lines that it comes from.
fn side(proof: &Proof, root: usize, network: &Network, printer: &Printer<'_>) -> String {
    let node = &proof.nodes[root];
    let conclusion = print::shortened(&printer.literal(node.conclusion.as_literal()), 80).into_owned();
    let line = Line::new(String::new(), node.reason, network);
    let because = line.because(false);
    // An implied rule is already told as being from the line that implies it.
    let from = if line.source.is_some() && line.reason != "rule" { "and" } else { "from" };
    let premises = node.premises.iter().flat_map(|&premise| statements(proof, premise, network));
    let mut lines: Vec<usize> = premises.map(|span| network.sources.line(span)).collect();
    lines.sort_unstable();
    lines.dedup();
    let mut listed: Vec<String> = lines.iter().take(MOST_STATEMENTS).map(ToString::to_string).collect();
    listed.extend((lines.len() > MOST_STATEMENTS).then(|| "…".to_owned()));
    match lines.len() {
        0 => format!("`{conclusion}`, {because}"),
        1 => format!("`{conclusion}`, {because} {from} line {}", listed[0]),
        _ => format!("`{conclusion}`, {because} {from} lines {}", listed.join(", ")),
    }
}

pub(crate) fn warnings(program: &Program, network: &Network) -> Vec<Diagnostic> {
    let Some(contradictions) = program.contradictions(network, budget(network)) else { return Vec::new() };
    let (printer, mut warnings) = (contradictions.workspace.printer(), Vec::new());
    // Equal names give one contradiction many spellings, so a statement is marked only for the first.
    let mut marked = OrderedSet::default();
    for (context, fact, proof) in contradictions.found.iter().take(MOST_CONTRADICTIONS) {
        let proof = contradictions.workspace.proofs.extract(*proof, network);
        let &[proved, refuted] = &proof.roots[..] else { continue };
        let sides = [proved, refuted].map(|root| statements(&proof, root, network));
        let spans = sides.iter().flat_map(|spans| spans.iter().rev().take(MOST_STATEMENTS / 2));
        let spans: Vec<Span> = spans.copied().filter(|&span| marked.insert(span)).collect();
        let (place, option) =
            context.map(|it| printer.term(it)).map(|it| (format!(" in {it}"), format!(" :context {it}"))).unzip();
        let message = format!(
            "contradiction{}: {}; but {}. `(ask {}{})` gives both proofs",
            place.unwrap_or_default(),
            side(&proof, proved, network, &printer),
            side(&proof, refuted, network, &printer),
            printer.literal(fact.as_literal()),
            option.unwrap_or_default(),
        );
        warnings.extend(spans.into_iter().map(|span| Diagnostic::warning(span, message.clone())));
    }
    warnings
}
