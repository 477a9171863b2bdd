//! Why an `ask` has no answer: the search's closest tries, told as proofs with holes.

use semnet_network::{Budget, Goal, Literal, Reason, Sign, Term};
use semnet_syntax::{Name, print};
use semnet_why_not::{Oracle, Outcome, Search, Try};

use super::{Draft, Gap, MOST_ATTEMPTS};
use crate::{Explanation, KnowledgeBase, Line, Query};

/// Of a longer proof of a condition that holds, only the last step is told.
const LONGEST_PROOF: usize = 6;

pub(super) fn drafts(
    kb: &KnowledgeBase,
    query: &Query,
    ask: &crate::ask::Query,
    budget: &Budget,
    notes: &mut Vec<String>,
) -> Vec<Draft> {
    let mut search = Search::new(Oracle::new(&kb.program, &kb.network, ask.context, budget));
    let tries = search.run(ask);
    if search.is_cut_short || search.oracle.was_cut_short {
        notes.push("The search reached its bounds, so there may be closer attempts.".to_owned());
    }
    // To state the very thing that was asked explains least, so it comes last.
    let is_direct = |it: &&std::rc::Rc<Try>| match &it.outcome {
        Outcome::Unfinished(_, parts) => {
            matches!(&parts[..], [only] if matches!(only.outcome, Outcome::Missing | Outcome::Refuted))
        }
        _ => false,
    };
    let (mut direct, mut others): (Vec<_>, Vec<_>) = tries.iter().partition(is_direct);
    let least = others.first().map_or(0, |it| it.score.stops.len());
    let doubts = others.iter().chain(&direct).filter(|it| !it.score.is_guess).map(|it| it.score.doubts).min();
    others.retain(|it| it.score.stops.len() <= least + 1);
    let (mut others, mut doubtful): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|it| doubts.is_none_or(|doubts| it.score.doubts <= doubts));
    direct.truncate(1);
    others.truncate(MOST_ATTEMPTS - direct.len());
    // Where nothing else came close, an implausible attempt still shows what does hold.
    doubtful.retain(|it| others.is_empty() && it.score.stops.len() == 1 && !it.score.is_blocked);
    doubtful.truncate(1);

    let sentence = super::expected::parts(&query.text).get(1).map_or(query.text.as_str(), |it| it).to_owned();
    let mut drafts: Vec<Draft> =
        others.into_iter().chain(direct).chain(doubtful).map(|it| told(it, &sentence, &search.oracle)).collect();
    if drafts.is_empty() && ask.variables.is_empty() {
        let draft = Draft { facts: vec![sentence.clone()], ..Draft::default() };
        drafts.push(draft.topped(Gap::Missing.line(sentence, UNPROVED, Vec::new())));
    }
    drafts
}

const UNPROVED: &str = "missing: no proof was found";

fn told(whole: &Try, sentence: &str, oracle: &Oracle<'_>) -> Draft {
    let mut draft = Draft::default();
    match tell(whole, oracle, &mut draft)[..] {
        [only] => Draft { tree: Explanation { roots: vec![only], ..draft.tree }, ..draft },
        ref parts => draft.topped(Gap::Unfinished.line(sentence.to_owned(), "needs all of these", parts.to_vec())),
    }
}

/// The proof of the goal's first instance.
fn explain(goal: &Goal, oracle: &Oracle<'_>) -> Explanation {
    let run = oracle.run(goal, 1);
    let proof = run.answers().next().map(|(_, proof)| run.proof(proof)).unwrap_or_default();
    Explanation::of(&proof, &oracle.network, &run.printer())
}

fn text(goal: &Goal, oracle: &Oracle<'_>) -> String {
    let printer = oracle.network.printer();
    match goal.slots.iter().copied().collect::<Option<Vec<Term>>>() {
        Some(terms) => printer.literal(Literal { sign: goal.sign, terms: &terms }),
        None => print::list(goal.slots.iter().map(|slot| slot.map_or("?".to_owned(), |term| printer.term(term)))),
    }
}

/// Adds the try's lines to the draft, and gives the places of those on top. A part of a rule has no line of its own.
fn tell(it: &Try, oracle: &Oracle<'_>, draft: &mut Draft) -> Vec<usize> {
    // What is missing in a working context is wanted there, and need not hold everywhere.
    let is_local = matches!(it.outcome, Outcome::Missing | Outcome::Refuted)
        && it.goal.relation().is_some_and(|it| it != Name::SUBCONTEXT.into() && !it.is_context_marker());
    let said = match oracle.context {
        Some(context) if is_local => text(&it.goal.placed(Term::IN_CONTEXT, Some(context)), oracle),
        _ => text(&it.goal, oracle),
    };
    let fail = |written: &Option<Term>| {
        written.map_or_else(|| format!("(fail {said})"), |term| oracle.network.printer().term(term))
    };
    let line = match &it.outcome {
        Outcome::Holds => return holding(&it.goal, oracle, draft),
        Outcome::Unprovable(written) => {
            Line { reason: "fail".to_owned(), ..Line::new(fail(written), Reason::Part, &oracle.network) }
        }
        Outcome::Missing => {
            draft.need(&said);
            Gap::Missing.line(said, UNPROVED, Vec::new())
        }
        Outcome::Refuted => {
            draft.need(&said);
            let refutation = explain(&Goal { sign: it.goal.sign.opposite(), ..it.goal.clone() }, oracle);
            Gap::Blocked.line(said, "blocked: it is refuted", draft.graft(refutation))
        }
        Outcome::FalseComparison => {
            draft.is_hopeless = true;
            Gap::Blocked.line(said, "blocked: the comparison does not hold", Vec::new())
        }
        Outcome::Blocked(written) => {
            let blocker = explain(&it.goal, oracle);
            // What rests on a `fail` of its own is undone by that `fail`'s sentence.
            let mut defaults = blocker.lines.iter().filter(|line| line.reason == "fail");
            match defaults.find_map(|line| super::expected::parts(&line.conclusion).get(1).copied()) {
                Some(undoing) => draft.need(undoing),
                None => draft.is_hopeless = true,
            }
            Gap::Blocked.line(fail(written), "blocked: its sentence is proved", draft.graft(blocker))
        }
        Outcome::Undecided(written) => {
            draft.is_hopeless = true;
            Gap::Blocked.line(fail(written), "undecided: its sentence is neither proved nor ruled out", Vec::new())
        }
        Outcome::Overruled => {
            draft.is_hopeless = true;
            let says = "blocked: this exception is at least as short, so it wins";
            let proof = explain(&it.goal, oracle);
            let roots = draft.graft(proof);
            // The exception's own line becomes the stop, unless it is one stated arc.
            match roots[..] {
                [root] if !draft.tree.lines[root].premises.is_empty() => {
                    let premises = std::mem::take(&mut draft.tree.lines[root].premises);
                    draft.tree.lines[root] = Gap::Blocked.line(said, says, premises);
                    return roots;
                }
                _ => Gap::Blocked.line(said, says, roots),
            }
        }
        Outcome::Unfinished(reason, conditions) => {
            let premises = conditions.iter().flat_map(|condition| tell(condition, oracle, draft)).collect();
            if it.goal.sign == Sign::Auxiliary {
                return premises;
            }
            let used = Line::new(said, *reason, &oracle.network);
            let says = format!("would follow {}", used.because(false));
            Line { source: used.source, ..Gap::Unfinished.line(used.conclusion, says, premises) }
        }
    };
    vec![draft.push(line)]
}

fn holding(goal: &Goal, oracle: &Oracle<'_>, draft: &mut Draft) -> Vec<usize> {
    if let [Some(relation), ..] = goal.slots[..]
        && relation.as_name().is_some_and(|name| name.is_comparison())
    {
        let line = Line::new(text(goal, oracle), Reason::Part, &oracle.network);
        return vec![draft.push(Line { reason: "comparison".to_owned(), ..line })];
    }
    let proof = explain(goal, oracle);
    match goal.slots[..] {
        // A path of no arcs is nothing to show.
        [Some(Term::PATH), _, from, to] if from == to && proof.lines.len() <= 1 => Vec::new(),
        _ if proof.lines.len() <= LONGEST_PROOF => draft.graft(proof),
        _ => {
            proof.roots.iter().map(|&at| draft.push(Line { premises: Vec::new(), ..proof.lines[at].clone() })).collect()
        }
    }
}

impl Draft {
    fn need(&mut self, fact: &str) {
        if !self.facts.iter().any(|known| known == fact) {
            self.facts.push(fact.to_owned());
        }
    }
}
