//! What the classifier takes from the other reasoners, and what it gives them.

use semnet_classify::{Classifier, Implied, Knowledge, Realised, Switches, Terminology};
use semnet_deduce::Program;
use semnet_network::{Budget, Fuel, Goal, Literal, Network, OrderedSet, Sign, StatementId, Stop, Term};
use semnet_paths::{Direction, PathRules};
use semnet_syntax::{Expr, MAX_NESTING, Name, Sentence, Variable, print};

/// Rules feed realisation and realisation feeds rules. They take turns until the rules have had this many, or
/// half a turn's steps in all. One more turn of the rules then checks what was realised.
const MOST_TURNS: usize = 6;
/// The steps that the rules may take in one turn, to derive what is known of individuals.
const TURN_STEPS: u64 = 1_000_000;
/// Work that is too small to be a step is reported in batches. This is how many one turn may have.
const TURN_BATCHES: u64 = 500;

const LOSS: &str = "`ask` may miss answers that need cases, counting or an unnamed filler";

/// Each `(define-path r P)` as `(=> (path P ?x ?y) (r ?x ?y))`.
pub(super) fn as_rules(paths: &PathRules, network: &Network) -> Vec<(StatementId, Sentence)> {
    let as_rule = |&id| {
        let rule = paths.rule(id);
        let [(label, Direction::Forward)] = rule.defined[..] else { return None };
        let (span, ends) =
            (network.statement(rule.statement).span, ["?x", "?y"].map(|it| Expr::Variable(Variable::new(it))));
        let path = [network.terms.to_expr(rule.defining(), MAX_NESTING)].into_iter().chain(ends.clone());
        let arc = Sentence::atom(span, label.as_name()?, ends.into());
        Some((rule.statement, Sentence::implies(span, Sentence::atom(span, Name::PATH, path.collect()), arc)))
    };
    paths.labels().flat_map(|label| paths.defining(label)).filter_map(as_rule).collect()
}

pub(super) fn imply(implied: impl IntoIterator<Item = Implied>, network: Network) -> Network {
    let mut implied = implied.into_iter().peekable();
    if implied.peek().is_none() {
        return network;
    }
    let (mut builder, sources, names) = network.reopen();
    implied.for_each(|(sentence, by)| _ = builder.imply(sentence, by));
    builder.finish(sources, names)
}

/// Adds the inferred subtypes, the rules that definitions give, and what only the classifier can say of individuals.
pub(super) fn classify_and_realise(
    network: Network,
    terminology: &Terminology,
    paths: &PathRules,
    warn: &mut dyn FnMut(String),
) -> Network {
    let classifier = |names| Classifier::new(terminology, names, Switches::default(), Budget::default());
    let mut warn_of = |unfinished: &[Name], network: &Network| {
        if let Some(&first) = unfinished.first() {
            let (count, first) = (print::counted(unfinished.len() as u64, "name"), print::name(first, &network.names));
            warn(format!("the classifier ran out of its budget on {count}, starting with `{first}`; {LOSS}"));
        }
    };
    let names = network.names.clone();
    let taxonomy = classifier(&names).classify_briefly();
    warn_of(&taxonomy.unfinished.iter().map(|it| it.name).collect::<Vec<_>>(), &network);
    let network =
        imply([terminology.inferred_subtypes(&taxonomy, &network), terminology.rules(&network)].concat(), network);

    let mut stated = Knowledge::default();
    network.facts.iter().for_each(|(fact, _)| stated.learn(fact, &network.terms, terminology));
    let has_roles = network.facts.relations().any(|it| it.relation == Name::ROLE.into());
    if stated.is_empty() && !has_roles && network.rules().all(|(id, _)| network.statement(id).implied_by.is_some()) {
        return network;
    }
    let (mut realised, mut unfinished) = (Vec::<Realised>::new(), Vec::new());
    let mut realiser = classifier(&names);
    let (mut spent, mut is_cut_short) = (0, false);
    for turn in 0..=MOST_TURNS {
        let may_realise = turn < MOST_TURNS && spent < TURN_STEPS / 2;
        let (knowledge, steps, is_whole) =
            derive(imply(realised.iter().map(|it| it.rule.clone()), network.clone()), terminology, paths);
        (spent, is_cut_short) = (spent + steps, !is_whole);
        let before = realised.len();
        realised.retain(|it| knowledge.upholds(it));
        let kept = realised.len();
        if may_realise {
            let found;
            (found, unfinished) = realiser.realise(&knowledge, &network);
            let key = |it: &Realised| print::sentence(&it.rule.0, &names);
            let mut known: OrderedSet<String> = realised.iter().map(key).collect();
            realised.extend(found.into_iter().filter(|it| known.insert(key(it))));
        }
        if !may_realise || (realised.len() == before && kept == before) {
            break;
        }
    }
    warn_of(&unfinished, &network);
    if is_cut_short && unfinished.is_empty() {
        warn(format!("the rules ran out of their budget while individuals were classified; {LOSS}"));
    }
    imply(realised.into_iter().map(|it| it.rule), network)
}

/// What the rules and paths prove of the terminology's relations, how many steps that took, and if that is all.
fn derive(mut network: Network, terminology: &Terminology, paths: &PathRules) -> (Knowledge, u64, bool) {
    let program = Program::compile(&mut network, paths.clone(), &mut Vec::new());
    let (mut knowledge, mut steps) = (Knowledge::default(), TURN_STEPS);
    network.facts.iter().for_each(|(fact, _)| knowledge.learn(fact, &network.terms, terminology));
    let batches = Fuel::new(TURN_BATCHES);
    let mut derive_all = |relation: Term, arity: usize, knowledge: &mut Knowledge| {
        let goal = Goal::positive([Some(relation)].into_iter().chain(vec![None; arity]));
        // One endless relation must leave steps for the others.
        let watch = batches.watch(batches.left() / 2);
        let budget = Budget { steps: steps / 2 + 1, watch: Some(watch), ..Budget::default() };
        let run = program.run(&network, &program.ask_goal(&goal), budget);
        steps = steps.saturating_sub(run.trace.count());
        for (row, _) in run.answers() {
            let terms = [&[relation], row].concat();
            knowledge.learn(Literal { sign: Sign::Positive, terms: &terms }, &run.workspace.terms, terminology);
        }
        run.stop == Stop::Complete
    };
    let has_all_types = derive_all(Term::TYPE, 2, &mut knowledge);
    let mut is_whole = has_all_types;
    for relation in terminology.relations() {
        let is_type = relation.arity == 1 && network.is_type(relation.name.into());
        let has_all =
            if is_type { has_all_types } else { derive_all(relation.name.into(), relation.arity, &mut knowledge) };
        is_whole &= has_all;
        if has_all && network.facts.proof_of(Literal::positive(&[Name::CLOSED.into(), relation.name.into()])).is_some()
        {
            let concluded = if is_type { Term::TYPE } else { relation.name.into() };
            let written = program
                .clauses()
                .map(|(_, clause)| clause)
                .filter(|it| it.statement.is_some_and(|id| network.statement(id).implied_by.is_none()));
            let has_rules = written
                .map(|it| &it.consequent)
                .any(|it| it.sign == Sign::Positive && it.relation() == Some(concluded));
            knowledge.close(relation, has_rules || !paths.defining(concluded).is_empty(), terminology);
        }
    }
    (knowledge, TURN_STEPS - steps, is_whole)
}
