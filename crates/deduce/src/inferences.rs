//! The names that proofs give to what the process graph concludes by itself.

use semnet_network::Inference;

pub static FAIL: Inference =
    Inference { name: "fail", gloss: "Everything that could prove this was tried, and nothing did." };

pub static CLOSED: Inference =
    Inference { name: "closed", gloss: "What cannot be proved of a closed relation is false." };

/// A leaf that keeps a proof from being one: a `fail` that is neither true nor false.
pub static UNDECIDED: Inference = Inference { name: "undecided", gloss: "This is neither true nor false." };

/// A leaf of an estimate: something that a bound kept from being looked into.
pub static UNMADE: Inference =
    Inference { name: "not looked into", gloss: "This is about unnamed things that were not made." };
