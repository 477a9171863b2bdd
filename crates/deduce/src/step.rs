//! What a run reports while it works: one step for each process made and each message sent.

use semnet_network::{LiteralBuf, ProofId, Term};
use semnet_syntax::{Span, Variable};

use crate::{MatchStep, ProcessId};

/// An answer, as the paper's processes pass it on: a ground term for each variable.
pub type Substitution = Vec<(Variable, Term)>;

#[derive(Clone, Debug)]
pub enum Step {
    /// The question is put.
    Start {
        query: ProcessId,
    },
    /// No INFER derives what `boss` needs, so one is made. It takes over from the narrower ones that it `replaces`.
    NewInfer {
        infer: ProcessId,
        boss: ProcessId,
        replaces: Vec<ProcessId>,
        span: Option<Span>,
    },
    /// An INFER already derives what `boss` needs, and will bring it up to date with the answers it has `collected`.
    NewBoss {
        infer: ProcessId,
        boss: ProcessId,
        filter: Option<ProcessId>,
        collected: usize,
        span: Option<Span>,
    },
    /// A rule could answer an INFER, so a SWITCH joins that rule's CHAIN to it. The CHAIN may be there already.
    NewSwitch {
        infer: ProcessId,
        switch: ProcessId,
        chain: ProcessId,
        is_new_chain: bool,
    },
    /// An INFER is asked about new values of its given variables.
    Question {
        boss: ProcessId,
        infer: ProcessId,
        given: Substitution,
        span: Option<Span>,
    },
    Matcher(MatchStep),
    /// The matcher gave an INFER a new answer.
    Matched {
        infer: ProcessId,
        proof: ProofId,
    },
    /// An INFER's answer reached a FILTER.
    Filtered {
        infer: ProcessId,
        filter: ProcessId,
        proof: ProofId,
        passed: bool,
    },
    /// An answer for the antecedent at `span` reached a CHAIN, from an INFER or its FILTER.
    Heard {
        from: ProcessId,
        chain: ProcessId,
        proof: ProofId,
        span: Span,
    },
    /// A CHAIN has consistent answers for its antecedents so far, and goes on to the one at `span`.
    Combined {
        chain: ProcessId,
        bound: Substitution,
        span: Span,
    },
    /// A CHAIN tested two values.
    Compared {
        chain: ProcessId,
        comparison: LiteralBuf,
        holds: bool,
        span: Span,
    },
    /// A CHAIN decided a `fail`. It is `blocked` by a proof of what should have failed.
    Decided {
        chain: ProcessId,
        infer: ProcessId,
        fail: LiteralBuf,
        blocked: Option<ProofId>,
        span: Span,
    },
    /// A CHAIN has consistent answers for all its antecedents. If the conclusion is not new, it goes no further.
    Concluded {
        chain: ProcessId,
        proof: ProofId,
        is_new: bool,
    },
    /// A SWITCH turned a CHAIN's answer into the variables of its INFER.
    Switched {
        chain: ProcessId,
        switch: ProcessId,
        from: Substitution,
        to: Substitution,
        proof: ProofId,
    },
    /// An answer came up to an INFER. If it is not new, it goes no further.
    Collected {
        switch: ProcessId,
        infer: ProcessId,
        proof: ProofId,
        is_new: bool,
    },
    /// The matcher took a CHAIN's conclusion as a lemma.
    Learned {
        chain: ProcessId,
        proof: ProofId,
    },
    /// The query has an answer.
    Answered {
        query: ProcessId,
        answer: Substitution,
        proof: ProofId,
        is_new: bool,
    },
}
