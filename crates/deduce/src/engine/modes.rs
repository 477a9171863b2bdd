//! Queries that take several runs of the process graph, each with something supposed: `forall`, and Allen and
//! Frisch's consistency mode. What is supposed goes with the run, so nothing is left behind in the knowledge base.

use std::rc::Rc;

use semnet_network::{
    Goal, Literal, LiteralBuf, OrderedMap, OrderedSet, ProofId, ProofNode, Reached, Reason, Sign, Stop, Term,
};
use semnet_paths::inferences::{COMPLEMENT, EXCEPTION};
use semnet_retrieve::{DENIED, Stage, axioms};
use semnet_syntax::{Name, Span};

use super::chain::Quota;
use super::{Engine, Table};
use crate::ask::Generalisation;
use crate::program::clause_for;
use crate::{Antecedent, Ask, Clause, Pattern, Template, Test};

/// Each fact that is both refuted and proved, with a proof whose two roots show that.
pub(super) type Contradictions = OrderedMap<LiteralBuf, ProofId>;

/// What a search for a proof came to.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    pub proof: Option<ProofId>,
    /// Failing that, a proof that is undecided.
    pub undecided: Option<ProofId>,
    /// The bounds that may have hidden one.
    pub reached: Reached,
}

impl Search {
    /// Whether it is certain that there is no proof.
    pub(super) fn is_empty(self) -> bool {
        self.proof.or(self.undecided).is_none() && self.reached.is_empty()
    }

    fn or(mut self, other: Self) -> Self {
        self.reached |= other.reached;
        Self { proof: self.proof.or(other.proof), undecided: self.undecided.or(other.undecided), ..self }
    }
}

impl Engine<'_> {
    /// Forgets every process and lemma, and supposes these facts instead. The steps, terms and proofs so far are kept.
    pub(super) fn clear(&mut self, supposed: &[LiteralBuf]) {
        self.count_answers();
        (self.infers, self.chains, self.queries, self.infers_of, self.chains_of) = Default::default();
        (self.unsettled, self.shared.agenda, self.consultations) = Default::default();
        (self.absences, self.watched, self.lasting_doubts) = Default::default();
        self.setting.doubted.retain(|(fact, _)| fact.sign == Sign::Auxiliary);
        let proofs = &mut self.shared.workspace.proofs;
        let leaves = supposed.iter().map(|it| proofs.add(Reason::BuiltIn(&axioms::ASSUMPTION), it.as_literal(), &[]));
        self.setting.supposed = (supposed.to_vec(), leaves.collect());
        self.go_home();
    }

    /// Starts the next run, in which `assumed` is supposed.
    pub(super) fn begin(&mut self, stage: Stage, assumed: &[LiteralBuf]) -> Result<(), Stop> {
        self.setting.is_arbitrary = stage == Stage::Arbitrary;
        self.clear(assumed);
        let trace = &mut self.shared.trace;
        trace.work(self.program.clauses().count())?;
        trace.step(|| semnet_retrieve::Step::Stage(stage))?;
        self.setting.supposed.1.iter().try_for_each(|&proof| trace.step(|| semnet_retrieve::Step::Assumed(proof)))
    }

    /// Every answer to a clause in the run at hand. The outcome takes note of any bound that may hide more.
    pub(super) fn solve(&mut self, clause: &Rc<Clause>) -> Result<Table, Stop> {
        self.answer(clause, None, Quota::All)?;
        let reached = self.possible()?.reached;
        self.outcome.reached |= reached;
        Ok(self.take_answers())
    }

    /// Looks for a proof of a clause without variables. The run at hand cannot go on afterwards.
    fn refute(&mut self, clause: &Rc<Clause>) -> Result<Search, Stop> {
        self.queries.clear();
        self.put(clause, true, Quota::One)?;
        self.run_queries(None)?;
        let possible = self.possible()?;
        Ok(Search { proof: self.take_answers().proof(0), undecided: possible.rows.proof(0), reached: possible.reached })
    }

    /// Proves a `forall` of individuals of which only its restrictions are known.
    pub(super) fn generalise(&mut self, generalisation: &Generalisation) -> Result<(), Stop> {
        let Generalisation { assumed, body, relation, left_out } = generalisation;
        self.begin(Stage::Arbitrary, assumed)?;
        let is_ground = body.consequent.slots.len() == 1;
        self.answer(body, None, if is_ground { Quota::One } else { Quota::All })?;
        let (mut possible, mut answers) = (self.possible()?, self.take_answers());
        if is_ground && answers.len() == 0 {
            let search = self.find_impossibility(assumed)?;
            possible.reached |= search.reached;
            if let Some(proof) = search.proof {
                answers.collect(&[], proof);
                possible = Default::default();
            }
        }
        let (terms, setting) = (&self.shared.workspace.terms, &mut self.setting);
        for (rows, into) in [(&answers, &mut setting.granted), (&possible.rows, &mut setting.doubted)] {
            for (row, proof) in (0..rows.len()).map(|at| rows.get(at)) {
                if !row.iter().any(|&term| terms.mentions_arbitrary(term)) {
                    let terms = [relation].into_iter().chain(row).copied().collect();
                    into.push((LiteralBuf { sign: Sign::Auxiliary, terms }, proof));
                }
            }
        }
        if !is_ground || answers.len() == 0 {
            possible.reached |= *left_out;
        }
        if possible.rows.len() > 0 || !possible.reached.is_empty() {
            setting.unfinished.push((*relation, possible.reached));
        }
        setting.is_arbitrary = false;
        Ok(())
    }

    /// A proof, from the declarations and definitions alone, that nothing can be what the run at hand supposes.
    fn find_impossibility(&mut self, assumed: &[LiteralBuf]) -> Result<Search, Stop> {
        let mut search = Search::default();
        for (fact, supposition) in assumed.iter().zip(self.setting.supposed.1.clone()) {
            let denial = Goal { sign: fact.sign.opposite(), ..Goal::from(fact.as_literal()) };
            if !self.is_covered(&denial) {
                continue;
            }
            self.answer(&self.program.ask_goal(&denial).proof, None, Quota::One)?;
            let doubts = self.doubts();
            self.open_queries().iter().for_each(|query| search.reached |= doubts[query.0].reached);
            let Some(proof) = self.take_answers().proof(0) else { continue };
            let network = self.shared.workspace.base.network;
            let is_first_order = |node: &ProofNode| match node.reason {
                Reason::Rule(rule) => network.statement(rule).implied_by.is_some(),
                _ => node.conclusion.terms[0] != Name::FAIL.into() && node.conclusion.terms[0] != Name::CLOSED.into(),
            };
            if self.shared.workspace.proofs.extract(proof, network).nodes.iter().all(is_first_order) {
                return Ok(Search { proof: Some(self.together(&[supposition, proof])), ..search });
            }
        }
        Ok(search)
    }

    /// Consistency mode: the sentence is consistent if some way for it to be true brings no new contradiction.
    pub(super) fn check_consistency(&mut self, ask: &Ask) -> Result<(), Stop> {
        if let Some(refutation) = &ask.refutation {
            self.begin(Stage::AsItIs, &[])?;
            self.outcome.refutation = self.refute(refutation)?.proof.filter(|&proof| !self.rests_on_a_default(proof));
            if self.outcome.refutation.is_some() {
                return Ok(());
            }
        }
        let (mut contradictions, mut doubtful) = (Vec::new(), Search::default());
        for case in &ask.cases {
            self.begin(Stage::Consistency, &case.assumed)?;
            let mut search = self.new_contradiction(&case.assumed)?;
            if let (None, Some(refutation)) = (search.proof, &case.refutation) {
                self.begin(Stage::Consistency, &case.assumed)?;
                search = search.or(self.refute(refutation)?);
            }
            if search.is_empty() {
                let nothing = self.together(&[]);
                self.outcome.answers.collect(&[], nothing);
                return Ok(());
            }
            match search.proof {
                Some(contradiction) => contradictions.push(contradiction),
                None => doubtful = doubtful.or(search),
            }
        }
        if doubtful.is_empty() {
            self.outcome.refutation = Some(self.together(&contradictions));
        } else {
            let proof = self.together(doubtful.undecided.as_slice());
            self.outcome.undecided.collect(&[], proof);
            self.outcome.reached = doubtful.reached;
        }
        Ok(())
    }

    fn together(&mut self, proofs: &[ProofId]) -> ProofId {
        self.shared.workspace.proofs.add(
            Reason::Part,
            Literal { sign: Sign::Auxiliary, terms: &[Name::AND.into()] },
            proofs,
        )
    }

    /// Whether the proof passes a rule's `fail`, an exception or a complement, so that adding a fact could undo it.
    fn rests_on_a_default(&self, proof: ProofId) -> bool {
        let nodes = self.shared.workspace.proofs.extract(proof, self.shared.workspace.base.network).nodes;
        let is_fail = |&premise: &usize| nodes[premise].conclusion.terms[0] == Name::FAIL.into();
        nodes.iter().any(|node| match node.reason {
            Reason::Rule(_) => node.premises.iter().any(is_fail),
            reason => reason == Reason::BuiltIn(&EXCEPTION) || reason == Reason::BuiltIn(&COMPLEMENT),
        })
    }

    fn rests_on_an_assumption(&self, proof: ProofId) -> bool {
        let nodes = self.shared.workspace.proofs.extract(proof, self.shared.workspace.base.network).nodes;
        nodes.iter().any(|node| node.reason == Reason::BuiltIn(&axioms::ASSUMPTION))
    }

    /// Looks for a contradiction that comes of what the run at hand supposes. It may start another run.
    pub(super) fn new_contradiction(&mut self, assumed: &[LiteralBuf]) -> Result<Search, Stop> {
        let contexts: OrderedSet<Term> =
            assumed.iter().filter_map(|fact| Some(fact.as_literal().in_context()?.0)).collect();
        let (contexts, mut found) = (Vec::from_iter(contexts), Contradictions::default());
        let mut search = self.find_contradictions(&contexts, &mut found)?;
        if !found.is_empty() && !self.outcome.baseline.contains_key(&contexts) {
            let mut anyway = Contradictions::default();
            self.begin(Stage::Baseline, &[])?;
            self.find_contradictions(&contexts, &mut anyway)?;
            self.outcome.baseline.insert(contexts.clone(), anyway.into_keys().collect());
        }
        let mut new = found.into_iter().filter(|(fact, _)| !self.outcome.baseline[&contexts].contains(fact));
        // One that does not use what is supposed may still come of it, if that blocks a default.
        let first = new.clone().next();
        search.proof = new.find(|&(_, proof)| self.rests_on_an_assumption(proof)).or(first).map(|(_, proof)| proof);
        Ok(search)
    }

    /// Asks, of each relation that can be denied, for an instance that is denied and can be proved, and then asks the
    /// experts. It looks where the run works, and in `contexts`. What it has found is kept even if the budget runs out.
    pub(super) fn find_contradictions(
        &mut self,
        contexts: &[Term],
        found: &mut Contradictions,
    ) -> Result<Search, Stop> {
        let deniable = self.worlds[self.here].matcher.retriever.features(&self.shared.workspace).deniable();
        let mut searches: Vec<_> = deniable.iter().map(both_ways).collect();
        if self.is_covered(&Goal::contradictions()) && !self.setting.is_brief {
            let pattern = Pattern::of_goal(&Goal::contradictions());
            searches.push((Clause::clone(&self.program.ask_goal(&pattern.goal()).proof), pattern));
        }
        let (home, mut search) = (self.setting.context, Search::default());
        for context in [home].into_iter().chain(contexts.iter().copied().map(Some)) {
            if context != self.setting.context {
                self.setting.context = context;
                self.clear(&self.setting.supposed.0.clone());
            }
            for (clause, fact) in &searches {
                let ending = self.answer(&Rc::new(clause.clone()), None, Quota::All);
                let is_brief = self.setting.is_brief;
                let ending = ending.and_then(|()| if is_brief { Ok(Default::default()) } else { self.possible() });
                let answers = self.take_answers();
                for (row, proof) in (0..answers.len()).map(|at| answers.get(at)) {
                    let terms = crate::template::instantiate(&fact.slots, row, &mut self.shared.workspace.terms);
                    found.entry(Literal::positive(&terms).to_buf()).or_insert(proof);
                }
                let possible = ending?;
                let mut proofs = (0..possible.rows.len()).map(|at| possible.rows.get(at).1);
                let undecided = proofs.find(|&proof| self.rests_on_an_assumption(proof));
                search = search.or(Search { proof: None, undecided, reached: possible.reached });
            }
        }
        self.setting.context = home;
        Ok(search)
    }
}

/// The query for the instances of a negative goal that can also be proved, and the pattern of those facts.
fn both_ways(goal: &Goal) -> (Clause, Pattern) {
    let negative = Pattern::of_goal(goal);
    let denied = Pattern { slots: [&[Template::Term(DENIED)], &negative.slots[..]].concat(), ..negative };
    let fact = Pattern { sign: Sign::Positive, ..negative };
    let antecedent = |pattern, needs| Antecedent { test: Test::Derive, pattern, needs, span: Span::default() };
    let needs = fact.variables().into_iter().collect();
    (clause_for(vec![antecedent(fact.clone(), needs), antecedent(denied, Vec::new())]), fact)
}
