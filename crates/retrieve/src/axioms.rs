//! The built-in axioms, as proofs name them.

use semnet_network::{Inference, Literal, ProofId, Reason, Stop, Term, Trace, Workspace};

use crate::Step;

pub static A1: Inference = Inference { name: "A.1", gloss: "A subtype of a subtype is a subtype." };
pub static A2: Inference = Inference { name: "A.2", gloss: "A member of a type is a member of its supertypes." };
pub static IDENTITY: Inference = Inference { name: "identity", gloss: "Everything equals itself." };

/// Records one use of an axiom, as a proof and as a step.
pub(crate) fn apply<S: From<Step>>(
    axiom: &'static Inference,
    conclusion: &[Term],
    premises: &[ProofId],
    workspace: &mut Workspace<'_>,
    trace: &mut Trace<S>,
) -> Result<ProofId, Stop> {
    let proof = workspace.proofs.add(Reason::BuiltIn(axiom), Literal::positive(conclusion), premises);
    trace.hold(48)?;
    trace.step(|| Step::Applied(proof))?;
    Ok(proof)
}
