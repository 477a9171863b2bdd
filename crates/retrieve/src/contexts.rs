//! Contexts: what can be seen from each, and goals that name one.

use semnet_network::{Found, Goal, Literal, OrderedSet, ProofId, Reason, Stop, Term, Trace, Workspace};
use semnet_syntax::Name;

use crate::axioms::{A8, A9, EVERYWHERE, IN_CONTEXT, WORKING_CONTEXT};
use crate::retrieval::{Fact, Index, Retrieval, Retrieved, Row};
use crate::{Retriever, Step};

const SUBCONTEXT: Term = Term::of(Name::SUBCONTEXT);

fn placed(context: Term, terms: &[Term]) -> Row {
    [Term::WITHIN, context].iter().chain(terms).copied().collect()
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// A.8: `(subcontext c d) ∧ (subcontext d e) → (subcontext c e)`. Finds the contexts above this one.
    pub fn survey_contexts(&mut self) -> Retrieved<()> {
        let Some(context) = self.view.context else { return Ok(()) };
        self.refresh(Index::Contexts, |this| {
            let (mut next, mut at) = (Some((context, None)), 0);
            while let Some((below, so_far)) = next {
                let goal = Goal::arc(SUBCONTEXT, Some(below), None);
                let links = this.workspace.base.read(&goal).chain(this.assumed.matching(&goal));
                for (above, link) in links.map(|(link, proof)| (link.terms[2], proof)).collect::<Vec<_>>() {
                    if above != context && !this.view.above.contains_key(&above) {
                        let proof = match so_far {
                            Some(so_far) => this.affirm(&A8, &[SUBCONTEXT, context, above], &[so_far, link])?,
                            None => link,
                        };
                        this.view.above.insert(above, proof);
                    }
                }
                next = this.view.above.get_index(at).map(|(&above, &proof)| (above, Some(proof)));
                at += 1;
            }
            Ok(())
        })
    }

    /// A.9: `(subcontext c d) ∧ (in-context d F) → (in-context c F)`. Adds the facts of this context and those above.
    pub fn inherit_from_contexts(&mut self, goal: &Goal, facts: &mut Vec<Fact>) -> Retrieved<()> {
        let Some(context) = self.view.context else { return Ok(()) };
        if !self.features.has(Name::IN_CONTEXT) {
            return Ok(());
        }
        let anywhere = goal.placed(Term::IN_CONTEXT, None);
        let is_seen = |source| source == context || self.view.above.contains_key(&source);
        let stated = self.workspace.base.read(&anywhere).chain(self.assumed.matching(&anywhere));
        let stated = stated.filter(|(fact, _)| is_seen(fact.terms[1]));
        let stated: Vec<_> =
            stated.map(|(fact, proof)| (fact.terms[1], Row::from_slice(&fact.terms[2..]), proof)).collect();
        for (source, terms, mut proof) in stated {
            let fact = Literal { sign: goal.sign, terms: &terms };
            if let Some(&link) = self.view.above.get(&source) {
                let seen = Literal { sign: goal.sign, terms: &placed(context, &terms) };
                proof = self.conclude(&A9, seen, &[link, proof])?;
            }
            let proof = self.conclude(&WORKING_CONTEXT, fact, &[proof])?;
            facts.push((terms, proof));
        }
        Ok(())
    }
}

/// The proof of `(in-context c F)`, which is `placed`, from a proof of F that was found in c.
pub fn prove_in_context(placed: Literal<'_>, there: ProofId, workspace: &mut Workspace<'_>) -> ProofId {
    let node = workspace.proofs.node(there, workspace.base.network);
    match node.reason {
        Reason::BuiltIn(axiom) if *axiom == WORKING_CONTEXT => node.premises[0],
        Reason::Stated(_) => workspace.proofs.add(Reason::BuiltIn(&EVERYWHERE), placed, &[there]),
        _ => workspace.proofs.add(Reason::BuiltIn(&IN_CONTEXT), placed, &[there]),
    }
}

impl Retriever {
    /// Every context that has a place in the lattice or facts of its own.
    fn contexts(&mut self, workspace: &Workspace<'_>) -> OrderedSet<Term> {
        let (features, base) = (self.features(workspace), &workspace.base);
        let mut contexts: OrderedSet<Term> = features.contexts().collect();
        contexts.extend(base.read(&Goal::arc(SUBCONTEXT, None, None)).flat_map(|(link, _)| link.arguments()));
        for goal in &features.in_open_contexts {
            contexts.extend(base.read(goal).map(|(fact, _)| fact.terms[1]));
        }
        contexts
    }

    /// Answers a goal that starts `[WITHIN, context]`. With nothing after that, it asks only for the contexts.
    pub(crate) fn retrieve_within<S: From<Step>>(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        let (fact, mut answers) = (goal.in_context().map(|(_, fact)| fact), Found::default());
        for context in goal.slots[1].map_or_else(|| self.contexts(workspace), |it| OrderedSet::from_iter([it])) {
            let Some(fact) = &fact else {
                let terms = placed(context, &[]);
                found.push(&terms, workspace.proofs.add(Reason::Part, Literal::positive(&terms), &[]));
                continue;
            };
            answers.clear();
            self.retrieval(Some(context), workspace, trace).answer(fact, &mut answers)?;
            for (terms, proof) in answers.iter().filter(|&(terms, _)| fact.matches(Literal { sign: goal.sign, terms }))
            {
                let terms = placed(context, terms);
                found.push(&terms, prove_in_context(Literal { sign: goal.sign, terms: &terms }, proof, workspace));
            }
        }
        Ok(())
    }
}
