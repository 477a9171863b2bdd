//! The properties that Shapiro and McKay claim for the graph of processes.

use std::collections::{BTreeSet, HashSet};

use semnet::{Budget, KnowledgeBase, Run, Sources};
use semnet_deduce::{ProcessId, ProcessKind, Step};
use semnet_syntax::Variable;

const ANCESTOR: &str =
    "(=> (parent ?x ?y) (ancestor ?x ?y)) (=> (and (ancestor ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))";

fn chain_of(length: usize) -> String {
    (0..length).map(|n| format!("(parent p{n} p{})", n + 1)).collect()
}

fn with_run<T>(text: &str, query: &str, read: impl FnOnce(&semnet_deduce::Run<'_>) -> T) -> T {
    let kb = KnowledgeBase::load(Sources::single("test.kb", text), &[query]);
    let Run::Ask(run) = kb.run(&kb.queries[0], Budget { keep: 1..1_000_000, ..Budget::default() }) else {
        unreachable!()
    };
    read(&run.deduction)
}

/// A process by what it does. Variables go by position, since their names are those of whoever asked first.
fn describe(run: &semnet_deduce::Run<'_>, id: ProcessId) -> String {
    let (process, describer) = (&run.graph[id], run.describer());
    let names: Vec<_> = (0..process.variables.len()).map(|at| Variable::new(&format!("?{at}"))).collect();
    let terms = |binding: &semnet_deduce::Binding| {
        binding.iter().map(|(_, term)| describer.template(term, &names)).collect::<Vec<_>>()
    };
    match &process.kind {
        ProcessKind::Query { .. } => "QUERY".to_owned(),
        ProcessKind::Infer { formula, given, .. } => {
            format!("INFER {} {given:?} {}", describer.pattern(formula, &names), process.answers)
        }
        ProcessKind::Chain { clause, target, .. } => format!("CHAIN {clause:?} {:?}", terms(target)),
        ProcessKind::Switch { source } => format!("SWITCH {:?}", terms(source)),
        ProcessKind::Filter { keeps } => format!("FILTER {:?}", terms(keeps)),
    }
}

/// The edges that serve the query when the run ends.
fn shape(run: &semnet_deduce::Run<'_>) -> BTreeSet<String> {
    let serving = run.graph.serving([ProcessId(0)]);
    let edges = run.graph.live_edges().filter(|edge| serving[edge.boss.0]);
    edges.map(|edge| format!("{} → {}", describe(run, edge.from), describe(run, edge.boss))).collect()
}

fn takeovers(run: &semnet_deduce::Run<'_>) -> usize {
    run.trace.kept().filter(|(_, step)| matches!(step, Step::NewInfer { replaces, .. } if !replaces.is_empty())).count()
}

#[test]
fn the_graph_is_the_same_whether_the_general_or_the_narrow_question_comes_first() {
    // A slow conjunct ahead of one question makes the other come first, and leaves both orders with the same rules.
    let text = |slow: &str, fast: &str| {
        let delay: String = (0..40).map(|n| format!("(=> (wait{n}) (wait{}))", n + 1)).collect();
        format!(
            "{} {ANCESTOR} (wait0) {delay} (=> (wait40) ({slow})) ({fast})
             (=> (and (narrow-turn) (ancestor p1 ?y)) (found ?y)) (=> (and (general-turn) (ancestor ?x ?y)) (found ?y))",
            chain_of(4)
        )
    };
    let about_ancestors = |run: &semnet_deduce::Run<'_>| {
        let edges: BTreeSet<_> = shape(run)
            .into_iter()
            .filter(|edge| ["ancestor", "parent", "FILTER"].iter().any(|it| edge.contains(it)))
            .collect();
        (edges, takeovers(run))
    };
    let (narrow_first, taken_over) = with_run(&text("general-turn", "narrow-turn"), "(found ?y)", about_ancestors);
    let (general_first, not_taken_over) = with_run(&text("narrow-turn", "general-turn"), "(found ?y)", about_ancestors);
    assert!(taken_over > 0 && not_taken_over == 0, "the two orders must really differ");
    assert!(general_first.iter().any(|edge| edge.contains("FILTER")));
    assert_eq!(narrow_first, general_first);
}

#[test]
fn the_graph_does_not_grow_with_the_number_of_times_a_rule_is_used() {
    for query in ["(ancestor p0 ?y)", "(ancestor ?x p3)", "(ancestor ?x ?y)"] {
        let size =
            |length| with_run(&format!("{} {ANCESTOR}", chain_of(length)), query, |run| run.graph.processes.len());
        assert_eq!(size(4), size(30), "{query}");
    }
    let size = |depth: usize| {
        let query = format!("(nat {}zero{})", "(s ".repeat(depth), ")".repeat(depth));
        with_run("(nat zero) (=> (nat ?n) (nat (s ?n)))", &query, |run| {
            (run.graph.processes.len(), run.answers().len())
        })
    };
    assert_eq!((size(2), size(2).1), (size(100), 1));
}

#[test]
fn a_data_collector_sends_each_answer_to_each_boss_once() {
    with_run(&format!("{} (parent p5 p0) {ANCESTOR}", chain_of(5)), "(ancestor p0 ?y)", |run| {
        let (mut sent, mut repeats) = (HashSet::new(), 0);
        let fact = |proof| run.workspace.proofs.node(proof, run.workspace.base.network).conclusion;
        for (_, step) in run.trace.kept() {
            match *step {
                Step::Heard { from, chain, proof, span } => {
                    assert!(sent.insert((from, chain, Some(span), fact(proof))))
                }
                Step::Switched { chain, switch, proof, .. } => assert!(sent.insert((chain, switch, None, fact(proof)))),
                Step::Concluded { is_new: false, .. } | Step::Collected { is_new: false, .. } => repeats += 1,
                _ => {}
            }
        }
        assert!(repeats > 0, "the cycle must derive something twice");
    });
}

#[test]
fn a_late_boss_is_brought_up_to_date() {
    with_run(&chain_of(3), "(and (parent ?a ?b) (parent ?c ?d))", |run| {
        assert!(run.trace.kept().any(|(_, step)| matches!(step, Step::NewBoss { collected: 3, .. })));
        assert_eq!(run.answers().len(), 9);
    });
}

#[test]
fn a_bound_question_touches_only_what_it_needs() {
    let steps = |length: usize| {
        with_run(&format!("{} {ANCESTOR}", chain_of(length)), "(ancestor ?x p3)", |run| run.trace.count())
    };
    assert_eq!(steps(5), steps(500));
}

#[test]
fn a_run_stopped_at_any_step_is_the_start_of_the_whole_run() {
    let kb =
        KnowledgeBase::load(Sources::single("test.kb", format!("{} {ANCESTOR}", chain_of(3))), &["(ancestor p0 ?y)"]);
    let steps = |budget| {
        let Run::Ask(run) = kb.run(&kb.queries[0], budget) else { unreachable!() };
        run.deduction.trace.kept().map(|step| format!("{step:?}")).collect::<Vec<_>>()
    };
    let whole = steps(Budget { keep: 1..u64::MAX, ..Budget::default() });
    for (step, expected) in (1..).zip(&whole) {
        assert_eq!(
            steps(Budget { steps: step, keep: step..step + 1, ..Budget::default() }),
            std::slice::from_ref(expected)
        );
    }
}

#[test]
fn a_query_keeps_each_answer_once_when_its_infer_is_taken_over() {
    let rules = "(=> (parent ?x ?y) (kin ?x ?y)) (=> (and (kin ?x ?y) (kin ?any ?other) (parent ?y ?z)) (kin ?x ?z))";
    with_run(&format!("{} {rules}", chain_of(5)), "(kin p1 ?y)", |run| {
        assert!(takeovers(run) > 0);
        let mut found: Vec<_> = run.answers().map(|(row, _)| run.printer().term(row[0])).collect();
        found.sort();
        assert_eq!(found, ["p2", "p3", "p4", "p5"]);
    });
}

#[test]
fn a_run_stopped_at_any_step_has_the_first_answers_of_the_whole_run() {
    let kb =
        KnowledgeBase::load(Sources::single("test.kb", format!("{} {ANCESTOR}", chain_of(4))), &["(ancestor ?x ?y)"]);
    let run = |steps| {
        let Run::Ask(run) = kb.run(&kb.queries[0], Budget { steps, keep: 1..u64::MAX, ..Budget::default() }) else {
            unreachable!()
        };
        let run = &run.deduction;
        let told = run.trace.kept().filter(|(_, step)| matches!(step, Step::Answered { .. })).count();
        (run.answers().map(|(row, _)| row.to_vec()).collect::<Vec<_>>(), told, run.trace.count())
    };
    let (whole, _, steps) = run(u64::MAX);
    assert_eq!(whole.len(), 10);
    for step in 1..=steps {
        let (answers, told, _) = run(step);
        // An answer is held just before the step that tells it.
        assert!(whole.starts_with(&answers) && (told..=told + 1).contains(&answers.len()), "step {step}");
    }
}
