//! Each step of the classifier in one sentence.

use semnet::classify::{Found, Run};
use semnet_classify::{Condition, Group, RelationName, Rule, Step};
use semnet_syntax::{Name, print};

use crate::Phrase;
use crate::moment::Narration;
use crate::phrase::say;

/// The most characters of one edge that a sentence quotes.
const LONGEST_EDGE: usize = 120;

fn edge(text: &str) -> Phrase {
    if text == "(or)" { Phrase::words("a contradiction") } else { Phrase::code(print::shortened(text, LONGEST_EDGE)) }
}

/// The rule's name, and where it comes from.
pub(super) fn rule(rule: Rule) -> Phrase {
    let source = match rule.group() {
        Group::Inequality | Group::Cardinality | Group::ContainedIn | Group::Other => "Table 1: ",
        Group::Beyond => "beyond the paper: ",
        Group::Elaboration | Group::Logic => "",
    };
    Phrase::words(format!("{source}{}", rule.word()))
}

fn addition(added: &str, by: Rule, premises: &[String]) -> Phrase {
    let (added, gloss) = (edge(added), Phrase::words(by.inference().gloss));
    let all = Phrase::list(premises.iter().map(|it| edge(it)));
    let first = || premises.first().map_or_else(Phrase::default, |it| edge(it));
    match by {
        Rule::Given => say!("Take anything at all such that {}, and elaborate its graph.", added),
        Rule::Supposition => say!("Suppose {}, to see whether that leads to a contradiction.", added),
        Rule::CaseSplit => say!("Supposing {} led to a contradiction, so that case is withdrawn: {}.", first(), added),
        Rule::Refutation => say!("Supposing {} led to a contradiction in every case, so {}.", first(), added),
        Rule::Skolem => say!("The term gets a node of its own: {}.", added),
        Rule::Terms => say!("Said of its nodes, that is {}.", added),
        Rule::AutoSocratic => say!(
            "The classifier asks itself about the missing set, and adds it: {} (auto-Socratic elaboration).",
            added
        ),
        Rule::Expansion | Rule::PrimitiveExpansion => say!("By definition, {} gives {} ({}).", all, added, rule(by)),
        Rule::Witness => say!("What {} promises gets a node: {}.", all, added),
        Rule::Contradiction => say!("{} cannot all hold: a contradiction.", all),
        Rule::NestedSets | Rule::DomainVariable => {
            say!("Any member of the one set passes the test for the other, so {} ({}).", added, rule(by))
        }
        Rule::IntegerRange | Rule::Enumeration => say!("{}, so {} ({}).", gloss.capitalised(), added, rule(by)),
        _ if premises.is_empty() => say!("{}, so {} ({}).", gloss.capitalised(), added, rule(by)),
        _ => say!("From {} follows {}, since {} ({}).", all, added, gloss, rule(by)),
    }
}

fn verdict(run: &Run<'_>, general: RelationName, specific: RelationName, is_proved: bool) -> Phrase {
    match (is_proved, general.name) {
        (true, _) => say!("So {} subsumes {}.", run.name(general), run.name(specific)),
        (false, Name::OR) => say!("No contradiction was found in {}.", run.name(specific)),
        (false, _) => say!("No proof was found that {} subsumes {}.", run.name(general), run.name(specific)),
    }
}

fn names(run: &Run<'_>, relations: &[RelationName]) -> Phrase {
    Phrase::list(relations.iter().map(|&it| Phrase::code(run.name(it))))
}

pub(super) fn step(run: &Run<'_>, step: &Step) -> Narration {
    let network = &run.kb.network;
    let defined = |relation: &RelationName| run.kb.terminology.statement_about(*relation, *relation);
    let (mut statements, mut facts) = (Vec::new(), Vec::new());
    let general = if let Found::Verdict { general, .. } = &run.found { Some(general) } else { None };
    let sentence = match step {
        Step::Adds { edge, rule, premises, statements: cited, .. } => {
            statements.extend(cited);
            facts.push(edge.clone());
            addition(edge, *rule, premises)
        }
        Step::Tests { is_repeat: false } => {
            say!("Elaboration is done. Now each edge of the general graph needs a partner in it.")
        }
        Step::Tests { is_repeat: true } => say!("With the new set in the graph, the test starts again."),
        Step::Matches { edge: own, partner: Some(partner), condition } => {
            let how = match condition {
                Condition::SameSet => "a set with the same definition",
                Condition::SameRelation => "the same relation",
                Condition::Specialises => "a more special relation",
                Condition::Containment => "within a more special relation",
                Condition::Bound => "a bound that is at least as tight",
            };
            facts.push(partner.clone());
            say!(
                "{} maps to {}: {}.",
                edge(own),
                edge(partner),
                Phrase::words(format!("{how} (condition {})", condition.number()))
            )
        }
        Step::Matches { edge: own, .. } => say!("{} is true of the nodes that it maps to.", edge(own)),
        Step::FindsNoPartner { edge: own, is_set: true } => say!("The elaborated graph has no set like {}.", edge(own)),
        Step::FindsNoPartner { edge: own, .. } => say!("{} finds no partner.", edge(own)),
        Step::FindsNoContradiction => {
            say!("No contradiction follows, so the supposition is withdrawn, and proves nothing.")
        }
        Step::Decides { general, specific, is_proved } => {
            statements.extend([general, specific].into_iter().filter_map(defined));
            verdict(run, *general, *specific, *is_proved)
        }
        Step::Elaborates { relation, edges, recognised, open } => {
            statements.extend(defined(relation));
            let size = say!(
                "The graph of {} elaborates to {}",
                run.name(*relation),
                Phrase::words(print::counted(*edges as u64, "edge"))
            );
            let seen =
                if recognised.is_empty() { say!(".") } else { say!(", and puts it under {}.", names(run, recognised)) };
            let rest = Phrase::words(format!(" It leaves {} to test.", print::counted(*open as u64, "name")));
            size.then(seen).then(if *open > 0 { rest } else { Phrase::default() })
        }
        Step::FindsUnsatisfiable { relation } => {
            statements.extend(defined(relation));
            say!("{} leads to a contradiction, so it is unsatisfiable: nothing can be one.", run.name(*relation))
        }
        Step::GivesUp { relation } => {
            say!("{} has used up its budget, so it may have more subsumers.", run.name(*relation))
        }
        Step::Places { relation, position } => {
            statements.extend(defined(relation));
            let under =
                (!position.parents.is_empty()).then(|| say!("belongs right under {}", names(run, &position.parents)));
            let same = (!position.equivalents.is_empty())
                .then(|| say!("is the same as {}", names(run, &position.equivalents)));
            say!("{} {}.", run.name(*relation), Phrase::list(same.into_iter().chain(under)))
        }
    };
    if matches!(step, Step::Tests { .. } | Step::Matches { .. } | Step::FindsNoPartner { .. }) {
        statements.extend(general.and_then(defined));
    }
    let spans = statements.into_iter().map(|id| network.statement(id).span).collect();
    Narration { sentence, spans, facts: facts.into_iter().collect() }
}

pub(super) fn ending(run: &Run<'_>) -> Phrase {
    match &run.found {
        Found::Verdict { specific, verdict, .. } if verdict.is_unsatisfiable => {
            say!("{} is unsatisfiable, so every relation subsumes it. The Proof view shows why.", run.name(*specific))
        }
        Found::Verdict { general, specific, verdict } if verdict.proof.is_some() => {
            say!(
                "{} subsumes {}: by the definitions, whatever is in the second is in the first.",
                run.name(*general),
                run.name(*specific)
            )
        }
        Found::Verdict { general, specific, verdict: found } => {
            let why = found.unmatched.as_ref().map(|it| say!(" The edge {} found no partner.", edge(it)));
            verdict(run, *general, *specific, false)
                .then(why.unwrap_or_default())
                .then(say!(" That does not make it false."))
        }
        Found::Taxonomy(taxonomy) => {
            let counted = |count: usize, noun| Phrase::words(print::counted(count as u64, noun));
            let inferred = taxonomy.inferred_links(&run.kb.terminology).count();
            let all = taxonomy.positions.len() + taxonomy.unsatisfiable.len();
            let empty = (!taxonomy.unsatisfiable.is_empty())
                .then(|| say!(" Nothing can be {}.", names(run, &taxonomy.unsatisfiable)));
            say!(
                "The taxonomy of {} has {}, and took {}.",
                counted(all, "relation"),
                counted(inferred, "inferred link"),
                counted(taxonomy.tests as usize, "pairwise test")
            )
            .then(empty.unwrap_or_default())
        }
        Found::Mismatch(why) => Phrase::words(format!("{why}.")),
    }
}
