//! Showing the retriever's part in an `ask`: its axioms, its contexts and its three modes.

use semnet::KnowledgeBase;
use semnet::ask::{Mode, Run};
use semnet_deduce::{MatchStep, ProcessId, ProcessKind};
use semnet_network::{Inference, Literal, LiteralBuf, OrderedSet, Printer, ProofId, Reason, Sign, Term};
use semnet_retrieve::{DENIED, Stage, Step, axioms};
use semnet_syntax::{Name, Span};

use crate::ask::Asking;
use crate::ask::narrate::Narrator;
use crate::director::with_option;
use crate::moment::{Drawing, Narration};
use crate::net::{DURING, MOST_CONTEXTS, Net, SUBCONTEXT};
use crate::phrase::say;
use crate::{Action, Control, Phrase, View};

/// How many answers' proofs decide what is drawn.
const MOST_PROOFS: usize = 8;

/// The retriever's steps among those that the run kept, with their numbers.
fn steps<'r>(run: &'r Run<'_>) -> impl DoubleEndedIterator<Item = (u64, &'r Step)> {
    run.deduction.trace.kept().filter_map(|(number, step)| match step {
        semnet_deduce::Step::Matcher(MatchStep::Retriever(step)) => Some((number, step)),
        _ => None,
    })
}

/// The stage that this step is in, and the step that began it. A query of one run has none.
fn stage_at(run: &Run<'_>, step: u64) -> Option<(u64, Stage)> {
    steps(run).rev().find_map(|(number, it)| {
        if let Step::Stage(stage) = it { Some((number, *stage)) } else { None }.filter(|_| number <= step)
    })
}

/// What a step newly proves or supposes.
pub(crate) fn proved(step: &Step) -> Option<ProofId> {
    if let Step::Applied(proof) | Step::Assumed(proof) = step { Some(*proof) } else { None }
}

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

fn uses(kb: &KnowledgeBase, run: &Run<'_>, axioms: &[&Inference]) -> bool {
    let mut reasons = steps(run)
        .filter_map(|(_, step)| proved(step))
        .map(|it| run.deduction.workspace.proofs.node(it, &kb.network).reason);
    reasons.any(|reason| matches!(reason, Reason::BuiltIn(axiom) if axioms.contains(&axiom)))
}

/// The hierarchy that the run climbs, if it is not that of the types.
fn climbed(kb: &KnowledgeBase, run: &Run<'_>) -> Option<Term> {
    let in_time = uses(kb, run, &[&axioms::A10, &axioms::A11]).then_some(DURING);
    in_time
        .or_else(|| (run.query.context.is_none() && uses(kb, run, &[&axioms::A8, &axioms::A9])).then_some(SUBCONTEXT))
}

/// The view to open on, if the retriever does the run's most telling work.
pub(crate) fn best_view(kb: &KnowledgeBase, run: &Run<'_>) -> Option<View> {
    use axioms::{A1, A2, A3, A4, A5, LAST_PART, PART, ROLE_ARC, SUBSTITUTION, WORKING_CONTEXT};
    let has_roles =
        kb.network.names.uses(Name::ROLE) > 0 || kb.network.facts.relations().any(|key| key.relation == Term::ROLE);
    match climbed(kb, run) {
        Some(_) => Some(View::Hierarchy),
        None if run.query.mode != Mode::Provability
            || uses(kb, run, &[&A3, &ROLE_ARC, &SUBSTITUTION, &WORKING_CONTEXT]) =>
        {
            Some(View::Network)
        }
        None if uses(kb, run, &[&A1, &A2, &A4, &A5, &PART, &LAST_PART]) => {
            Some(if has_roles { View::Network } else { View::Hierarchy })
        }
        None => None,
    }
}

/// In a query of several runs, what the run at hand has inferred, or at the end what the answers rest on.
/// Anything else was only supposed, or followed from something that was.
pub(crate) fn in_force(moment: &Asking<'_, '_>) -> Option<OrderedSet<LiteralBuf>> {
    let (run, network) = (&moment.whole.deduction, &moment.kb.network);
    let (began, _) = stage_at(moment.whole, moment.step)?;
    if moment.is_end {
        let answers = moment.cue.answer().map_or(0..MOST_PROOFS, |answer| answer..answer + 1);
        let proofs = answers.filter_map(|answer| moment.whole.proof(answer));
        return Some(proofs.flat_map(|proof| run.proof(proof).nodes).map(|node| node.conclusion).collect());
    }
    let steps = run.trace.kept().filter(|(number, _)| (began..=moment.step).contains(number));
    let proofs = steps.filter_map(|(_, step)| crate::ask::proved(step));
    Some(proofs.map(|proof| run.workspace.proofs.node(proof, network).conclusion).collect())
}

/// Changes which facts the Hierarchy or Network view will draw.
pub(crate) fn prepare(moment: &Asking<'_, '_>, view: View, net: &mut Net<'_>) {
    net.follows = climbed(moment.kb, moment.whole);
    let (run, network) = (&moment.whole.deduction, &moment.kb.network);
    // Some facts are drawn as another that says the same: an arc as its role, a fact in this context as the fact.
    for node in
        steps(moment.whole).filter_map(|(_, step)| proved(step)).map(|it| run.workspace.proofs.node(it, network))
    {
        let is_restated = [&axioms::ROLE_ARC, &axioms::A5, &axioms::A7, &axioms::SYMMETRY]
            .map(Reason::BuiltIn)
            .contains(&node.reason);
        if is_restated {
            let same = run.workspace.proofs.node(node.premises[0], network).conclusion;
            net.draw_as(&node.conclusion, &same);
        }
    }
    let placed: Vec<_> = net.added.values().filter(|fact| fact.literal.terms[0].is_context_marker()).cloned().collect();
    let stated = network.facts.iter().filter(|(fact, _)| fact.in_context().is_some_and(|it| net.seen.contains(&it.0)));
    let stated: Vec<_> = stated.map(|(fact, _)| fact.to_buf()).collect();
    stated.iter().for_each(|fact| net.light_as(fact, &fact.as_literal().bare().to_buf()));
    for fact in
        placed.iter().filter(|it| Some(it.literal.terms[1]) == net.context && view == View::Network).collect::<Vec<_>>()
    {
        let bare = fact.literal.as_literal().bare().to_buf();
        net.infer(bare.clone(), fact.is_to_come, fact.span);
        net.light_as(&fact.literal, &bare);
    }
    // All that the modes rule out, and every witness that was made, would bury the picture: only those that count stay.
    let is_aside = |literal: &LiteralBuf| {
        moment.whole.query.mode != Mode::Provability
            || literal.terms.iter().any(|&term| run.workspace.terms.is_witness(term))
    };
    if net.added.keys().any(is_aside) {
        let proofs = (0..MOST_PROOFS).chain(moment.cue.answer()).filter_map(|at| moment.whole.proof(at));
        let used = proofs.flat_map(|proof| run.proof(proof).nodes).map(|node| node.conclusion);
        let counts: OrderedSet<LiteralBuf> = used.chain(supposed(moment)).collect();
        net.added.retain(|literal, fact| !fact.is_inferred || !is_aside(literal) || counts.contains(literal));
    }
}

/// Everything that the run supposes, at one time or another.
fn supposed<'m>(moment: &'m Asking<'_, '_>) -> impl Iterator<Item = LiteralBuf> + 'm {
    let proofs =
        steps(moment.whole).filter_map(|(_, step)| if let Step::Assumed(proof) = step { Some(*proof) } else { None });
    proofs.map(|proof| moment.whole.deduction.workspace.proofs.node(proof, &moment.kb.network).conclusion)
}

/// Adds to the Hierarchy or Network view once it is drawn.
pub(crate) fn decorate(moment: &Asking<'_, '_>, _view: View, net: &Net<'_>, drawing: &mut Drawing) {
    for fact in supposed(moment).collect::<OrderedSet<_>>() {
        if let Some(edge) = drawing.diagram.edges.get_mut(&net.printer.literal(fact.as_literal())) {
            edge.label = format!("suppose {}", edge.label);
        }
    }
}

/// The mode switch, and the choice of a working context.
pub(crate) fn query_controls(moment: &Asking<'_, '_>) -> Vec<Control> {
    let (query, ask) =
        (moment.whole.query, |option, value: Option<&str>| Action::Ask(with_option(&moment.query.text, option, value)));
    let mode =
        |mode: Mode| (mode.as_str().to_owned(), ask(":mode", (mode != Mode::Provability).then_some(mode.as_str())));
    let chosen = Mode::ALL.iter().position(|&mode| mode == query.mode).unwrap_or(0);
    let mut controls = vec![Control::Choice { label: "Mode".to_owned(), choices: Mode::ALL.map(mode).into(), chosen }];

    let contexts: OrderedSet<Term> = moment.kb.program.contexts().take(MOST_CONTEXTS).chain(query.context).collect();
    if !contexts.is_empty() {
        let names = contexts.iter().map(|&context| moment.kb.network.printer().term(context));
        let choices = [("none".to_owned(), ask(":context", None))]
            .into_iter()
            .chain(names.map(|name| (name.clone(), ask(":context", Some(&name)))));
        let chosen = query.context.and_then(|it| contexts.get_index_of(&it)).map_or(0, |at| at + 1);
        controls.push(Control::Choice { label: "Ask in context".to_owned(), choices: choices.collect(), chosen });
    }
    controls
}
