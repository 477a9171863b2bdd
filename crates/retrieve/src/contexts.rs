//! Contexts: what can be seen from each, and goals that name one.

use semnet_network::{Found, Goal, Literal, OrderedSet, ProofId, Reason, Stop, Term, Trace, Workspace};
use semnet_syntax::Name;

use crate::axioms::{A8, A9, EVERYWHERE, WORKING_CONTEXT};
use crate::retrieval::{Fact, Index, Retrieval, Retrieved, Row, Viewpoint};
use crate::{Retriever, Step};

const SUBCONTEXT: Term = Term::of(Name::SUBCONTEXT);

fn placed(context: Term, terms: &[Term]) -> Row {
    [Term::WITHIN, context].iter().chain(terms).copied().collect()
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// A.8: `(subcontext c d) ∧ (subcontext d e) → (subcontext c e)`. Finds the contexts above this one.
    pub fn survey_contexts(&mut self) -> Retrieved<()> {
        let (Viewpoint::Working(context) | Viewpoint::Named(context)) = self.view.viewpoint else { return Ok(()) };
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
        let (Viewpoint::Working(context) | Viewpoint::Named(context)) = self.view.viewpoint else { return Ok(()) };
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
            let link = self.view.above.get(&source).copied();
            if let Viewpoint::Working(_) = self.view.viewpoint {
                if let Some(link) = link {
                    proof = self.conclude(
                        &A9,
                        Literal { sign: goal.sign, terms: &placed(context, &terms) },
                        &[link, proof],
                    )?;
                }
                proof = self.conclude(&WORKING_CONTEXT, fact, &[proof])?;
            } else if let Some(link) = link {
                proof = self.conclude(&A9, fact, &[link, proof])?;
            }
            facts.push((terms, proof));
        }
        Ok(())
    }

    /// The proof that a fact holds in the named context, from one that may not mention it.
    fn place(&mut self, fact: Literal<'_>, proof: ProofId) -> Retrieved<ProofId> {
        let node = self.workspace.proofs.node(proof, self.workspace.base.network);
        if node.conclusion.as_literal().in_context().is_some() {
            return Ok(proof);
        }
        self.conclude(&EVERYWHERE, fact, &[proof])
    }
}

impl Retriever {
    /// The context itself, or if there is none, every one that has a place in the lattice or facts of its own.
    fn contexts(&self, context: Option<Term>, goal: Option<&Goal>, workspace: &Workspace<'_>) -> OrderedSet<Term> {
        if let Some(context) = context {
            return OrderedSet::from_iter([context]);
        }
        let mut contexts: OrderedSet<Term> = self.features.iter().flat_map(|it| it.contexts()).collect();
        let (base, lattice) = (&workspace.base, Goal::arc(SUBCONTEXT, None, None));
        contexts.extend(base.read(&lattice).flat_map(|(link, _)| link.arguments()));
        if let Some(goal) = goal {
            contexts.extend(base.read(&goal.placed(Term::IN_CONTEXT, None)).map(|(fact, _)| fact.terms[1]));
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
        let fact = goal.in_context().map(|(_, fact)| fact);
        let mut answers = Found::default();
        for context in self.contexts(goal.slots[1], fact.as_ref(), workspace) {
            let Some(fact) = &fact else {
                let terms = placed(context, &[]);
                found.push(&terms, workspace.proofs.add(Reason::Part, Literal::positive(&terms), &[]));
                continue;
            };
            let mut retrieval = self.retrieval(Viewpoint::Named(context), workspace, trace);
            answers.clear();
            retrieval.answer(fact, &mut answers)?;
            for (terms, proof) in answers.iter() {
                let answer = Literal { sign: goal.sign, terms };
                if fact.matches(answer) {
                    found.push(&placed(context, terms), retrieval.place(answer, proof)?);
                }
            }
        }
        Ok(())
    }
}
