//! TULE's search for shortest paths.
