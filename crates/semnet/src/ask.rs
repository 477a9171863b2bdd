//! `ask`: the process graph answers it.

use std::rc::Rc;

use semnet_classify::Expert;
use semnet_deduce::Program;
pub use semnet_deduce::{Ask as Query, Mode, Written};
use semnet_network::{Budget, Builder, Network, Printer, ProofId, ProofNode, Reason, Stop};
use semnet_paths::PathRules;
use semnet_syntax::{Diagnostic, Name, Parser, Sentence, Sexp, Span};
use serde::Serialize;

use crate::{Details, Explanation, KnowledgeBase, Status, contradictions};

/// How many symbols the compound terms of one listing may have. An endless rule can make a million answers of a
/// million symbols each in little memory, but nothing could print them.
const MOST_SYMBOLS: u64 = 1 << 22;
/// The same, for a query that sets its own `:limit` or `:steps`.
const MOST_SYMBOLS_ON_REQUEST: u64 = 1 << 27;

pub(crate) fn read(
    span: Span,
    rest: &[Sexp],
    parser: &mut Parser<'_>,
    builder: &mut Builder,
) -> Result<Written, Diagnostic> {
    let written = Written::read(span, rest, parser)?;
    // Only a hierarchy that the query supposes needs types that the text lacks.
    if written.mode == Mode::Consistency || written.sentence.has_forall() {
        written.sentence.for_each_atom(&mut |relation, arguments| {
            if let Some(relation) = relation.as_name().filter(|&it| it != Name::TYPE) {
                builder.note_types(&Sentence::atom(span, relation, arguments.to_vec()));
            }
        });
    }
    Ok(written)
}

pub(crate) fn compile(
    network: &mut Network,
    paths: PathRules,
    classifier: Expert,
    asks: &[&Written],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Program, Vec<Result<Query, Diagnostic>>) {
    let (program, asks) = Program::with_experts(network, paths, vec![Rc::new(classifier)], asks, diagnostics);
    diagnostics.extend(contradictions::warnings(&program, network));
    (program, asks)
}

pub(crate) fn run<'k>(kb: &'k KnowledgeBase, query: &'k Query, mut budget: Budget) -> Run<'k> {
    budget.steps = budget.steps.min(query.limits.steps.unwrap_or(u64::MAX));
    Run { query, deduction: kb.program.run(&kb.network, query, budget) }
}

pub struct Run<'k> {
    pub query: &'k Query,
    pub deduction: semnet_deduce::Run<'k>,
}

/// What the report says of an `ask`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Answers {
    /// How many were found, which may be more than are listed.
    pub count: usize,
    pub variables: Vec<String>,
    pub answers: Vec<Vec<String>>,
    /// In compatibility mode, the equalities and inequalities that each of `answers` assumes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumptions: Option<Vec<Vec<String>>>,
    /// What else a reader should know, a sentence each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

impl Run<'_> {
    pub fn steps(&self) -> u64 {
        self.deduction.trace.count()
    }

    pub fn stop(&self) -> Stop {
        self.deduction.stop
    }

    pub fn result(&self, most: usize) -> (Status, Stop, Details) {
        let (run, limits) = (&self.deduction, self.query.limits);
        let wanted =
            run.answers().len().min(most).min(limits.show.map_or(most, |show| show.try_into().unwrap_or(most)));
        // A whole listing is for programs. One that is cut anyway is for people, who are better off with short terms.
        let is_whole = most == usize::MAX;
        let printer = if is_whole { run.printer().unabridged() } else { run.printer() };
        let mut room = if limits.limit.or(limits.steps).is_some() { MOST_SYMBOLS_ON_REQUEST } else { MOST_SYMBOLS };
        let mut fits = |row: &[_]| {
            let sizes = row.iter().map(|&term| u64::from(printer.terms.size(term)).saturating_sub(16));
            room.checked_sub(sizes.sum()).map(|left| room = left).is_some()
        };
        let rows = run.answers().take(wanted).map(|(row, _)| row).take_while(|row| !is_whole || fits(row));
        let answers: Vec<Vec<String>> = rows.map(|row| row.iter().map(|&term| printer.value(term)).collect()).collect();

        let stop = if answers.len() < wanted && matches!(run.stop, Stop::Complete | Stop::AnswerLimit) {
            Stop::MemoryLimit
        } else {
            run.stop
        };
        let status = match run.status() {
            semnet_deduce::Status::Yes => Status::Yes,
            semnet_deduce::Status::No => Status::No,
            semnet_deduce::Status::Conflict => Status::Conflict,
            semnet_deduce::Status::Unknown => Status::Unknown,
        };
        let variables = run.variables.iter().map(ToString::to_string).collect();
        let assumed = run.assumptions.iter().take(answers.len());
        let assumed = assumed.map(|facts| facts.iter().map(|fact| printer.literal(fact.as_literal())).collect());
        let assumptions = (self.query.mode == Mode::Compatibility).then(|| assumed.collect());
        let (count, notes) = (run.answers().len(), self.notes(&printer));
        (status, stop, Details::Answers(Answers { count, variables, answers, assumptions, notes }))
    }

    /// The first `most` of the rows that are neither true nor false.
    pub fn undecided(&self, most: usize) -> Vec<Vec<String>> {
        let (printer, limits) = (self.deduction.printer(), self.query.limits);
        let printer = if most == usize::MAX { printer.unabridged() } else { printer };
        let most = limits.show.and_then(|show| show.try_into().ok()).map_or(most, |show| most.min(show));
        let rows = self.deduction.undecided().take(most);
        rows.map(|(row, _)| row.iter().map(|&term| printer.value(term)).collect()).collect()
    }

    fn notes(&self, printer: &Printer<'_>) -> Vec<String> {
        let (run, mut notes) = (&self.deduction, Vec::new());
        if let (Mode::Consistency, Some(proof)) = (self.query.mode, run.refutation.map(|it| run.proof(it))) {
            let shown =
                proof.roots.iter().take(6).map(|&root| printer.literal(proof.nodes[root].conclusion.as_literal()));
            let shown = shown.collect::<Vec<_>>().join(" and ");
            let is_supposed = |node: &ProofNode| node.reason == Reason::BuiltIn(&semnet_retrieve::axioms::ASSUMPTION);
            notes.push(match proof.nodes.iter().any(is_supposed) {
                true => format!("Adding it gives a contradiction: {shown}."),
                false if shown.is_empty() => "Nothing could make it true.".to_owned(),
                false => format!("It contradicts {shown}."),
            });
        } else if self.query.mode == Mode::Consistency && run.answers().len() > 0 {
            notes.push("Adding it gives no contradiction that the retriever can find.".to_owned());
        }
        notes.extend(run.reached().iter().map(|bound| bound.note().to_owned()));
        notes
    }

    /// The proof of the answer at this position. A refutation comes after the answers.
    pub fn proof(&self, answer: usize) -> Option<ProofId> {
        self.deduction.answers().map(|(_, proof)| proof).chain(self.deduction.refutation).nth(answer)
    }

    pub fn explain(&self, kb: &KnowledgeBase, answer: usize) -> Option<Explanation> {
        let printer = self.deduction.printer();
        Some(Explanation::of(&self.deduction.proof(self.proof(answer)?), &kb.network, &printer))
    }
}

impl Answers {
    pub fn table(&self) -> crate::Table {
        let (mut headings, mut rows) = (self.variables.clone(), self.answers.clone());
        if let Some(assumptions) = &self.assumptions {
            headings.push("assuming".to_owned());
            for (row, assumed) in rows.iter_mut().zip(assumptions) {
                row.push(if assumed.is_empty() { "nothing".to_owned() } else { assumed.join(" ") });
            }
        }
        crate::Table { headings, rows, count: self.count, noun: "answer".to_owned(), notes: self.notes.clone() }
    }
}
