//! The names that proofs give to the use of a path. The use of a path rule cites the rule.

use semnet_network::Inference;

pub static PATH: Inference = Inference { name: "path", gloss: "These arcs, followed in turn, make such a path." };

pub static COMPLEMENT: Inference =
    Inference { name: "complement", gloss: "A full search found no such path between these nodes." };

pub static EXCEPTION: Inference = Inference {
    name: "exception",
    gloss: "The first path runs between these nodes, and no path of the second kind is as short.",
};

/// How a rule on a built-in relation, such as `subtype`, reaches the retriever.
pub static DEFINITION: Inference =
    Inference { name: "define-path", gloss: "Wherever the defining path runs, so does the defined one." };
