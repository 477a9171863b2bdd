//! The retriever's steps, in sentences.

use semnet::KnowledgeBase;
use semnet::ask::{Mode, Run};
use semnet_deduce::{MatchStep, ProcessId, ProcessKind};
use semnet_network::{Literal, Printer, Reason, Sign, Term};
use semnet_retrieve::{DENIED, Stage, Step};
use semnet_syntax::{Name, Span};

use super::stage_at;
use crate::Phrase;
use crate::ask::narrate::Narrator;
use crate::moment::Narration;
use crate::phrase::say;

/// A literal as people would say it, where the retriever gives its relation a meaning.
pub(crate) fn in_words(literal: Literal<'_>, printer: &Printer<'_>) -> Option<Phrase> {
    if let Some((context, fact)) = literal.in_context() {
        return Some(say!("{} in {}", Phrase::of_literal(fact, printer), printer.term(context)));
    }
    let name = |&term: &Term| Phrase::code(printer.term(term));
    let either = |yes, no| Phrase::words(if literal.sign == Sign::Positive { yes } else { no });
    let (is, list) = (either("is", "is not"), |terms: &[Term]| Phrase::list(terms.iter().map(name)));
    let timed = |concept: &Term, verb: Phrase, joint: &str| match printer.terms.parts(*concept) {
        Some([head, concept, time]) if *head == Name::T_CONCEPT.into() => {
            say!("{} {} {} {}", name(concept), verb, say!(joint), name(time))
        }
        _ => say!("{} {}", name(concept), verb),
    };
    Some(match (literal.relation().as_name()?, literal.arguments()) {
        (Name::DTYPE, [individual, class]) => say!("{} {} a distinct member of {}", name(individual), is, name(class)),
        (Name::DSUBTYPE, [below, above]) => say!("{} {} a distinct subtype of {}", name(below), is, name(above)),
        (Name::PARTITION, [whole, parts @ ..]) => say!("{} {} split into {}", name(whole), is, list(parts)),
        (Name::DISJOINT_SET, types) => say!("{} {} disjoint", list(types), either("are", "are not")),
        (Name::DEFINED_BY_ROLES, [class, roles @ ..]) => say!("{} {} defined by {}", name(class), is, list(roles)),
        (Name::ROLE, [owner, role, filler]) => say!("the {} of {} {} {}", name(role), name(owner), is, name(filler)),
        (Name::UNIQUE_NAMES, []) => say!("names {} unique", either("are", "are not")),
        (Name::HOLDS, [proposition]) => timed(proposition, either("holds", "does not hold"), "throughout"),
        (Name::OCCUR, [event]) => timed(event, either("occurs", "does not occur"), "during"),
        (Name::IS_REAL, [object]) => timed(object, either("is real", "is not real"), "during"),
        (Name::SUBCONTEXT, [below, above]) => say!("{} {} inside {}", name(below), is, name(above)),
        (Name::DURING, [shorter, longer]) => say!("{} {} during {}", name(shorter), is, name(longer)),
        _ => return None,
    })
}

pub(crate) fn narrate(kb: &KnowledgeBase, run: &Run<'_>, step: &Step) -> Narration {
    let narrator = Narrator::new(kb, run);
    let (printer, node) =
        (&narrator.describer.printer, |proof| run.deduction.workspace.proofs.node(proof, &kb.network));
    match *step {
        Step::Applied(proof) => {
            let ending = match node(proof).reason {
                Reason::BuiltIn(axiom) if axiom.name.starts_with("A.") => format!(" ({}).", axiom.name),
                Reason::BuiltIn(axiom) => format!(". {}", axiom.gloss),
                _ => ".".to_owned(),
            };
            narrator.inference(proof, Phrase::words(ending))
        }
        Step::Assumed(proof) => narrator.about(
            say!("Suppose that {}.", Phrase::of_literal(node(proof).conclusion.as_literal(), printer)),
            None,
            &[proof],
        ),
        Step::Stage(stage) => say!(match stage {
            Stage::Arbitrary => "To prove it of all, prove it of an individual of which nothing else is known.",
            Stage::AsItIs => "Ask the knowledge base as it is, with nothing supposed.",
            Stage::Consistency => "Add the sentence for a moment, and see whether a contradiction follows.",
            Stage::Baseline => "With nothing supposed, see whether the knowledge base has that contradiction anyway.",
            Stage::Compatibility =>
                "Some facts nearly match. See whether they do once the difference is supposed away.",
        })
        .into(),
        Step::Compatible(at) => {
            let Some((row, proof)) = run.deduction.answers().nth(at) else { return Narration::default() };
            let values = run
                .deduction
                .variables
                .iter()
                .zip(row)
                .map(|(it, &term)| format!("{it} = {}", printer.term(term)).into());
            let answer = if row.is_empty() {
                say!("the question is compatible")
            } else {
                say!("{} is an answer", Phrase::list(values))
            };
            let assumed = run.deduction.assumptions[at].iter();
            let listed = Phrase::list(assumed.clone().map(|it| Phrase::of_literal(it.as_literal(), printer)));
            let facts = run.deduction.workspace.proofs.without_parts(&[proof], &kb.network);
            let mut told = narrator.about(
                say!("Nothing contradicts that, so {}, assuming that {}.", answer, listed),
                None,
                &facts,
            );
            told.facts.extend(assumed.map(|it| printer.literal(it.as_literal())));
            told
        }
    }
}

/// Tells a step of a question that a mode puts for its own ends, and which is not the user's.
pub(crate) fn narrate_errand(
    kb: &KnowledgeBase,
    run: &Run<'_>,
    number: u64,
    step: &semnet_deduce::Step,
) -> Option<Narration> {
    use semnet_deduce::Step::{Answered, Combined, Start};
    let (Start { query } | Answered { query, .. } | Combined { chain: query, .. }) = *step else { return None };
    let ProcessKind::Query { clause, .. } = &run.deduction.graph[query].kind else { return None };
    if run.query.is_one_run() {
        return None;
    }
    let (narrator, stage) = (Narrator::new(kb, run), stage_at(run, number)?.1);
    let is_denial = |it: &semnet_deduce::Antecedent| it.pattern.slots.iter().any(|slot| slot.as_term() == Some(DENIED));
    let first =
        |query: ProcessId| narrator.antecedent(query, &clause.antecedents[0].pattern, &clause.antecedents[0].test);
    let (sentence, proof) = match (step, clause.antecedents.iter().any(is_denial), clause.span == Span::default()) {
        (Start { .. }, true, _) => {
            (say!("Look for an instance of {} that is both proved and refuted.", first(query)), None)
        }
        (Start { .. }, _, true) => {
            (say!("Collect every instance of {}, to see which nearly match.", first(query)), None)
        }
        (Combined { .. }, true, _) => (say!("That is refuted. Can it be proved as well?"), None),
        (Answered { proof, .. }, true, _) => (say!("That is a contradiction."), Some(*proof)),
        (Answered { proof, .. }, _, true) => (say!("{} is one to try.", narrator.fact(*proof)), Some(*proof)),
        (Answered { proof, .. }, ..) if stage == Stage::Compatibility => {
            (say!("So the question is proved, if what is supposed is consistent."), Some(*proof))
        }
        (Answered { proof, .. }, ..) if stage == Stage::Arbitrary => {
            (say!("That holds of an arbitrary individual, and so of every one."), Some(*proof))
        }
        _ => return None,
    };
    Some(narrator.about(sentence, None, &run.deduction.workspace.proofs.without_parts(proof.as_slice(), &kb.network)))
}

/// The steps that the coarse stepper stops at: each answer, and in a query of several runs, each thing supposed.
pub(crate) fn milestones(run: &Run<'_>) -> Vec<u64> {
    let mut stage = Stage::AsItIs;
    let is_milestone = |(_, step): &(u64, &semnet_deduce::Step)| match step {
        semnet_deduce::Step::Answered { query, is_new: true, .. } => {
            let is_own = matches!(&run.deduction.graph[*query].kind, ProcessKind::Query { clause, .. } if clause.span != Span::default());
            if is_own {
                stage != Stage::Compatibility
            } else {
                matches!(stage, Stage::Consistency | Stage::Compatibility)
            }
        }
        semnet_deduce::Step::Matcher(MatchStep::Retriever(step)) => {
            if let Step::Stage(next) = step {
                stage = *next;
            }
            matches!(step, Step::Assumed(_) | Step::Compatible(_))
        }
        _ => false,
    };
    run.deduction.trace.kept().filter(is_milestone).map(|(number, _)| number).collect()
}

/// How a run in consistency or compatibility mode ended.
pub(crate) fn ending(run: &Run<'_>) -> Option<Phrase> {
    Some(match (run.query.mode, run.deduction.answers().len(), run.deduction.refutation) {
        (Mode::Consistency, 1.., _) => say!("No contradiction was found, so it is consistent. Nothing has been added."),
        (Mode::Consistency, ..) => say!("Adding it would give a contradiction, so it is not consistent."),
        (Mode::Compatibility, 1.., None) => {
            say!("Those are the answers, each with the fewest assumptions that give it.")
        }
        (Mode::Compatibility, 0, None) => say!("No equalities that could be assumed make it match: it is unknown."),
        _ => return None,
    })
}
