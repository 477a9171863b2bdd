//! MacGregor's classifier.
