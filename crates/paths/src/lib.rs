//! Shapiro's path-based inference.

/// A knowledge base's path-based inference rules.
#[derive(Debug, Default)]
pub struct PathRules {}
