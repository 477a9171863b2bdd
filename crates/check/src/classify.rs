//! Checks what `semnet-classify` claims.

use semnet::{KnowledgeBase, Query, classify};

/// Checks every answer of a run, and gives how many there were.
pub(crate) fn check_run(_kb: &KnowledgeBase, query: &Query, _run: &classify::Run<'_>) -> Result<usize, String> {
    Err(format!("no check for {}", query.text))
}
