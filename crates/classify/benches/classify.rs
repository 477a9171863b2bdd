//! Classifies each KRSS or KB file named on the command line, from text in to taxonomy out.
//!
//! `cargo bench -p semnet-classify -- galen2.tkb`

use std::time::Instant;

use semnet_classify::{Classifier, Switches, Terminology, load};
use semnet_network::Budget;

/// The process's peak resident memory, where the system tells.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MB", kilobytes / 1024))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let (text, start) = (std::fs::read_to_string(&path)?, Instant::now());
        let text = if semnet_krss::is_krss(&text) { semnet_krss::translate(&text).text } else { text };
        let (network, declarations) = load(&text).map_err(|fault| fault.message)?;
        let terminology = Terminology::new(&network, &declarations, &[]);
        let loaded = start.elapsed();
        let taxonomy = Classifier::new(&terminology, &network.names, Switches::default(), Budget::default()).classify();
        println!(
            "{path}: {} relations, {} unsatisfiable, {} unfinished, {} tests; {:.0?} in all, {loaded:.0?} to load; peak {}",
            taxonomy.positions.len() + taxonomy.unsatisfiable.len(),
            taxonomy.unsatisfiable.len(),
            taxonomy.unfinished.len(),
            taxonomy.tests,
            start.elapsed(),
            peak_memory().as_deref().unwrap_or("unknown"),
        );
    }
    Ok(())
}
