//! Lists every pair that `arc+` joins: `cargo bench -p semnet-paths -- [FILE LABEL]…`.
//! A file holds only facts. Without one, it takes a random graph and a random tree.

use std::time::Instant;

use semnet_network::{Budget, Found, Goal, Network, Term, Trace, Workspace};
use semnet_paths::{Follower, Stated, Step};
use semnet_syntax::Name;

fn measure(title: &str, text: &str, label: &str) {
    let mut network = Network::from_text(text);
    let label = network.names.find(label).expect("the label occurs in the file");
    let path = network.terms.compound(&[Name::KPLUS.into(), label.into()]);
    let goal = Goal::positive([Some(Term::PATH), Some(path), None, None]);
    let run = |_| {
        let (start, mut workspace, mut found) = (Instant::now(), Workspace::new(&network), Found::default());
        let mut trace = Trace::<Step>::new(Budget::default());
        let outcome = Follower::default().find(&goal, &mut Stated, &mut workspace, &mut trace, &mut found);
        outcome.expect("the search is within the default budget");
        (start.elapsed(), found.len(), workspace.proofs.bytes() >> 20)
    };
    let (time, answers, proofs) = (0..9).map(run).min().unwrap_or_default();
    println!(
        "{title}: {} arcs, {answers} answers, {time:.0?} (best of 9), {proofs} MiB of proofs",
        network.facts.len()
    );
}

fn main() -> std::io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    for pair in arguments.chunks_exact(2) {
        measure(&pair[0], &std::fs::read_to_string(&pair[0])?, &pair[1]);
    }
    if arguments.is_empty() {
        let mut state = 1978_u64;
        let mut below = |bound: u64| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) % bound
        };
        let graph: String = (0..2000).map(|_| format!("(arc n{} n{})", below(1000), below(1000))).collect();
        measure("a random graph of 1,000 nodes", &graph, "arc");
        let tree: String = (1..82_000).map(|node| format!("(arc n{node} n{})", below(node))).collect();
        measure("a random tree of 82,000 nodes", &tree, "arc");
    }
    Ok(())
}
