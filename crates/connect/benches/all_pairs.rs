//! Connects every two classes of an ontology: `cargo bench -p semnet-connect -- FILE…`.
//! With `--sample`, it takes one pair in 53.

use std::time::{Duration, Instant};

use semnet_connect::{Checks, DEFAULT_LIMIT, Loaded, NodeKind, Request};
use semnet_network::{Budget, Trace};

fn main() -> std::io::Result<()> {
    let stride = if std::env::args().any(|argument| argument == "--sample") { 53 } else { 1 };
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let Loaded { network, ontology, .. } = Loaded::from_text(&std::fs::read_to_string(&file)?);
        let classes: Vec<_> = ontology.nodes().filter(|&node| ontology.kind(node) == NodeKind::Class).collect();
        let time = |[from, to]: [_; 2]| {
            let (avoided_nodes, avoided_labels) = Default::default();
            let (from, to, checks) = (vec![from], vec![to], Checks::ALL);
            let request = Request { from, to, via: None, avoided_nodes, avoided_labels, checks, limit: DEFAULT_LIMIT };
            let start = Instant::now();
            let found = ontology.find_shortest_path(&request, &mut Trace::new(Budget::default()));
            (start.elapsed(), !found.expect("the search is within the default budget").paths.is_empty())
        };
        let pairs = classes.iter().flat_map(|&from| classes.iter().map(move |&to| [from, to]));
        let mut timings: Vec<_> = pairs.step_by(stride).map(|pair| (time(pair), pair)).collect();
        timings.sort();
        let Some(&((median, _), _)) = timings.get(timings.len() / 2) else { continue };
        let connected = timings.iter().filter(|((_, is_connected), _)| *is_connected).count();
        // On a busy machine one timing may include another program's turn. So the slowest are timed again.
        let (mut slowest, mut pair) = (Duration::ZERO, timings[0].1);
        for &((first, _), candidate) in timings.iter().rev() {
            if first <= slowest {
                break;
            }
            let best = (0..5).map(|_| time(candidate).0).fold(first, Duration::min);
            (slowest, pair) = (slowest, pair).max((best, candidate));
        }
        let [from, to] = pair.map(|node| network.printer().term(ontology.term(node)));
        println!("{file}: {} classes, {connected} of {} pairs connect", classes.len(), timings.len());
        println!("  median {median:.2?}, slowest {slowest:.2?} ({from} to {to})");
    }
    Ok(())
}
