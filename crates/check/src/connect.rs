//! Checks what `semnet-connect` claims.

use semnet::{KnowledgeBase, Query, connect};

/// Checks every answer of a run, and gives how many there were.
pub(crate) fn check_run(_kb: &KnowledgeBase, query: &Query, _run: &connect::Run<'_>) -> Result<usize, String> {
    Err(format!("no check for {}", query.text))
}
