//! What a node has that is not stated of it: each property that it inherits or rules give it, and where from.

use semnet::Span;
use semnet_deduce::{MatchStep, Run, Step};
use semnet_network::{Budget, Goal, Literal, LiteralBuf, OrderedMap, ProofId, Reason, Sign, Term};
use semnet_retrieve::axioms;
use semnet_syntax::Name;

use super::Net;
use crate::phrase::say;
use crate::{Action, Phrase, Row};

/// What each question about a selected node may spend.
const STEPS: u64 = 20_000;
const MOST_ROWS: usize = 30;

/// A member of the selected type, of which nothing else is known.
const MEMBER: Term = Term::of(Name::ANY);

/// The goals for everything that can be said of a subject.
fn goals(subject: Term) -> Vec<Goal> {
    let about = |sign, relation: Option<Name>, others| {
        Goal::new(sign, [relation.map(Term::of), Some(subject)].into_iter().chain((0..others).map(|_| None)))
    };
    let mut goals = vec![about(Sign::Positive, Some(Name::TYPE), 1), about(Sign::Positive, Some(Name::EQUAL), 1)];
    for sign in [Sign::Positive, Sign::Negative] {
        goals.extend([None, Some(Name::HOLDS), Some(Name::OCCUR), Some(Name::IS_REAL)].map(|it| about(sign, it, 0)));
    }
    goals.extend([about(Sign::Positive, Some(Name::ROLE), 2), about(Sign::Positive, None, 1)]);
    goals
}

impl Net<'_> {
    /// Where a conclusion about `subject` comes from, and the statement to show for it. A stated one has no origin.
    fn origin(&self, run: &Run<'_>, subject: Term, proof: ProofId) -> Option<(Phrase, Option<Span>)> {
        let (network, printer) = (&self.kb.network, run.printer());
        let node = |proof| run.workspace.proofs.node(proof, network);
        let (last, name) = (node(proof), |term| printer.term(term));
        let premises = run.workspace.proofs.without_parts(&last.premises, network);
        let first = premises.first().map(|&it| node(it).conclusion);
        Some(match (last.reason, first.as_ref().map(|it| &it.terms[..])) {
            (Reason::Rule(rule), _) => {
                let span = network.statement(rule).span;
                let line = Phrase::words(format!("line {}", network.sources.line(span)));
                let class = premises.iter().find_map(|&it| match node(it).conclusion.terms[..] {
                    [Term::TYPE, individual, class] if individual == subject => Some(class),
                    _ => None,
                });
                match class {
                    Some(class) => (say!("from {}, {}", name(class), line), Some(span)),
                    None => (say!("by the rule on {}", line), Some(span)),
                }
            }
            (Reason::BuiltIn(it), Some(&[_, _, below])) if *it == axioms::A2 => {
                (say!("through {} (A.2)", name(below)), None)
            }
            (Reason::BuiltIn(it), Some(&[_, other, ..])) if *it == axioms::SUBSTITUTION && other != subject => {
                (say!("under the name {}", name(other)), None)
            }
            (Reason::BuiltIn(it), _) => {
                let is_stated =
                    [&axioms::IDENTITY, &axioms::ROLE_ARC, &axioms::ASSUMPTION, &axioms::WORKING_CONTEXT, &axioms::A7]
                        .contains(&it);
                (!is_stated).then(|| (Phrase::words(format!("by {}", it.name)), None))?
            }
            (Reason::Stated(_) | Reason::Part, _) => return None,
        })
    }

    /// The inferred properties of an individual, or of any member of a type.
    pub(super) fn inherited(&self, term: Term) -> Vec<Row> {
        let (network, program) = (&self.kb.network, &self.kb.program);
        let subject = if network.is_type(term) { MEMBER } else { term };
        let membership = Literal::positive(&[Term::TYPE, MEMBER, term]).to_buf();
        let mut rows = OrderedMap::default();
        for goal in goals(subject) {
            let supposed = Vec::from_iter((subject == MEMBER).then(|| membership.clone()));
            let budget = Budget { steps: STEPS, keep: 1..STEPS, ..Budget::default() };
            let run = program.run(network, &program.ask_goal(&goal).supposing(self.context, supposed), budget);
            let printer = run.printer();
            let proofs = run.answers().map(|(_, proof)| proof).chain(canonical_names(&run, subject));
            for proof in proofs.take(MOST_ROWS) {
                let LiteralBuf { sign, terms } = run.workspace.proofs.node(proof, network).conclusion;
                let Some((origin, span)) = self.origin(&run, subject, proof) else { continue };
                let parts = terms.iter().map(|&it| match it {
                    MEMBER => "?x".to_owned(),
                    _ if printer.terms.is_witness(it) => "?something".to_owned(),
                    _ => printer.term(it),
                });
                let text = semnet_network::Printer::signed(sign, Some(terms[0]), parts.collect());
                let action = span.map(Action::Reveal).or_else(|| {
                    let context = self.context.map(|it| format!(" :context {}", printer.term(it))).unwrap_or_default();
                    (subject != MEMBER).then(|| Action::Ask(format!("(ask {text}{context})")))
                });
                rows.entry(text.clone()).or_insert(Row { detail: Some(origin), action, ..Row::new(text) });
            }
        }
        rows.into_values().take(MOST_ROWS).collect()
    }
}

/// An answer never lists a canonical name beside a real one, so these are taken from the steps.
fn canonical_names<'r>(run: &'r Run<'_>, subject: Term) -> impl Iterator<Item = ProofId> + 'r {
    run.trace.kept().filter_map(move |(_, step)| {
        let Step::Matcher(MatchStep::Retriever(semnet_retrieve::Step::Applied(proof))) = step else { return None };
        let node = run.workspace.proofs.node(*proof, run.workspace.base.network);
        (node.reason == Reason::BuiltIn(&axioms::CANONICAL) && node.conclusion.terms[..2] == [Term::EQUAL, subject])
            .then_some(*proof)
    })
}
