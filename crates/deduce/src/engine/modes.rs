//! Queries that take several runs of the process graph, each with something supposed: `forall`, and Allen and
//! Frisch's consistency mode. What is supposed goes with the run, so nothing is left behind in the knowledge base.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use semnet_network::{Goal, Literal, LiteralBuf, OrderedMap, OrderedSet, ProofId, Reason, Sign, Stop, Term, Value};
use semnet_retrieve::{DENIED, Retriever, Stage, axioms};
use semnet_syntax::{Name, Span};

use super::chain::Quota;
use super::{Engine, Fail, Table};
use crate::ask::Generalisation;
use crate::matcher::Matcher;
use crate::program::clause_for;
use crate::{Antecedent, Ask, Clause, Pattern, Template, Test};

/// Each fact that is both refuted and proved, with a proof whose two roots show that.
pub(super) type Contradictions = OrderedMap<LiteralBuf, ProofId>;

/// What the runs of one query share.
#[derive(Default)]
pub(super) struct Setting {
    pub context: Option<Term>,
    pub terms: Vec<Term>,
    /// What the runs for `forall`s have proved.
    granted: Vec<(LiteralBuf, ProofId)>,
    /// The contradictions that the knowledge base has anyway, once they are needed.
    baseline: OrderedMap<Vec<Term>, FxHashSet<LiteralBuf>>,
}

impl Engine<'_> {
    /// Forgets every process and lemma. The steps, terms and proofs so far are kept.
    pub(super) fn clear(&mut self) {
        self.count_answers();
        (self.infers, self.chains, self.queries, self.infers_of, self.chains_of) = Default::default();
        (self.unsettled, self.shared.agenda) = Default::default();
        self.shared.workspace.base = self.program.base(self.shared.workspace.base.network);
        let Setting { context, terms, granted, .. } = &self.setting;
        let mut retriever = Retriever::new(self.program.features.clone(), *context, terms.clone());
        granted.iter().for_each(|(fact, proof)| retriever.grant(fact.as_literal(), *proof, &self.shared.workspace));
        self.matcher = Matcher::new(&self.program.specialists, retriever);
    }

    /// Starts the next run, in which `assumed` is supposed.
    pub(super) fn begin(&mut self, stage: Stage, assumed: &[LiteralBuf]) -> Result<(), Stop> {
        self.clear();
        let (workspace, trace) = (&mut self.shared.workspace, &mut self.shared.trace);
        trace.work(self.program.clauses().count())?;
        trace.step(|| semnet_retrieve::Step::Stage(stage))?;
        assumed.iter().try_for_each(|fact| self.matcher.retriever.assume(fact.as_literal(), workspace, trace))
    }

    /// Every answer to a clause, in the run at hand.
    pub(super) fn solve(&mut self, clause: &Rc<Clause>) -> Result<Table, Stop> {
        self.answer(clause, None, Quota::All)?;
        Ok(self.take_answers())
    }

    /// A proof of a clause without variables. The run at hand cannot go on afterwards.
    fn refute(&mut self, clause: &Rc<Clause>) -> Result<Option<ProofId>, Stop> {
        self.queries.clear();
        self.put(clause, true, Quota::One)?;
        self.run_queries(None)?;
        Ok(self.take_answers().proof(0))
    }

    /// Proves a `forall` of individuals of which only its restrictions are known.
    pub(super) fn generalise(
        &mut self,
        Generalisation { assumed, body, relation }: &Generalisation,
    ) -> Result<(), Stop> {
        self.begin(Stage::Arbitrary, assumed)?;
        // That nothing is known of an arbitrary individual says nothing of the real ones.
        self.fail = Fail::Never;
        let is_ground = body.consequent.slots.len() == 1;
        self.answer(body, None, if is_ground { Quota::One } else { Quota::All })?;
        self.fail = Fail::WhenUnprovable;
        let answers = self.take_answers();
        for (row, proof) in (0..answers.len()).map(|at| answers.get(at)) {
            if !self.mentions_arbitrary(row) {
                let terms = [relation].into_iter().chain(row).copied().collect();
                self.setting.granted.push((LiteralBuf { sign: Sign::Auxiliary, terms }, proof));
            }
        }
        Ok(())
    }

    fn mentions_arbitrary(&self, row: &[Term]) -> bool {
        let (terms, mut inside, mut at) = (&self.shared.workspace.terms, OrderedSet::from_iter(row.iter().copied()), 0);
        while let Some(&term) = inside.get_index(at) {
            inside.extend(terms.parts(term).unwrap_or_default());
            at += 1;
        }
        inside.iter().any(|&term| matches!(terms.value(term), Value::Quoted(_)))
    }

    /// Consistency mode: the sentence is consistent if some way for it to be true brings no new contradiction.
    pub(super) fn check_consistency(&mut self, ask: &Ask) -> Result<(), Stop> {
        if let Some(refutation) = &ask.refutation {
            self.begin(Stage::AsItIs, &[])?;
            self.outcome.refutation = self.refute(refutation)?.filter(|&proof| !self.rests_on_a_default(proof));
            if self.outcome.refutation.is_some() {
                return Ok(());
            }
        }
        let mut contradictions = Vec::new();
        for case in &ask.cases {
            self.begin(Stage::Consistency, &case.assumed)?;
            let mut contradiction = self.new_contradiction(&case.assumed)?;
            if let (None, Some(refutation)) = (contradiction, &case.refutation) {
                self.begin(Stage::Consistency, &case.assumed)?;
                contradiction = self.refute(refutation)?;
            }
            match contradiction {
                Some(contradiction) => contradictions.push(contradiction),
                None => {
                    let nothing = self.together(&[]);
                    self.outcome.answers.collect(&[], nothing);
                    return Ok(());
                }
            }
        }
        self.outcome.refutation = Some(self.together(&contradictions));
        Ok(())
    }

    fn together(&mut self, proofs: &[ProofId]) -> ProofId {
        self.shared.workspace.proofs.add(
            Reason::Part,
            Literal { sign: Sign::Auxiliary, terms: &[Name::AND.into()] },
            proofs,
        )
    }

    /// Whether a rule in the proof has a `fail`, so that adding a fact could undo it.
    fn rests_on_a_default(&self, proof: ProofId) -> bool {
        let nodes = self.shared.workspace.proofs.extract(proof, self.shared.workspace.base.network).nodes;
        let mut premises =
            nodes.iter().filter(|node| matches!(node.reason, Reason::Rule(_))).flat_map(|node| &node.premises);
        premises.any(|&premise| nodes[premise].conclusion.terms[0] == Name::FAIL.into())
    }

    /// A contradiction that rests on what the run at hand supposes. It may start another run.
    pub(super) fn new_contradiction(&mut self, assumed: &[LiteralBuf]) -> Result<Option<ProofId>, Stop> {
        let contexts: OrderedSet<Term> =
            assumed.iter().filter_map(|fact| Some(fact.as_literal().in_context()?.0)).collect();
        let (contexts, mut found) = (Vec::from_iter(contexts), Contradictions::default());
        self.find_contradictions(&contexts, &mut found)?;
        let workspace = &self.shared.workspace;
        found.retain(|_, &mut proof| {
            let nodes = workspace.proofs.extract(proof, workspace.base.network).nodes;
            nodes.iter().any(|node| node.reason == Reason::BuiltIn(&axioms::ASSUMPTION))
        });
        if !found.is_empty() && !self.setting.baseline.contains_key(&contexts) {
            let mut anyway = Contradictions::default();
            self.begin(Stage::Baseline, &[])?;
            self.find_contradictions(&contexts, &mut anyway)?;
            self.setting.baseline.insert(contexts.clone(), anyway.into_keys().collect());
        }
        Ok(found.into_iter().find(|(fact, _)| !self.setting.baseline[&contexts].contains(fact)).map(|(_, proof)| proof))
    }

    /// Asks, of each relation that can be denied, for an instance that is denied and can be proved. It looks where
    /// the run works, and in `contexts`. What it has found is kept even if the budget runs out.
    pub(super) fn find_contradictions(&mut self, contexts: &[Term], found: &mut Contradictions) -> Result<(), Stop> {
        let deniable = self.matcher.retriever.features(&self.shared.workspace).deniable();
        for context in [None].into_iter().chain(contexts.iter().copied().map(Some)) {
            for goal in &deniable {
                let (clause, fact) = both_ways(goal, context);
                let ending = self.answer(&Rc::new(clause), None, Quota::All);
                let answers = self.take_answers();
                for (row, proof) in (0..answers.len()).map(|at| answers.get(at)) {
                    let terms = crate::template::instantiate(&fact.slots, row, &mut self.shared.workspace.terms);
                    found.entry(Literal::positive(&terms).to_buf()).or_insert(proof);
                }
                ending?;
            }
        }
        Ok(())
    }
}

/// The query for the instances of a negative goal that can also be proved, and the pattern of those facts.
fn both_ways(goal: &Goal, context: Option<Term>) -> (Clause, Pattern) {
    let negative = Pattern::of_goal(goal);
    let denied = Pattern { slots: [&[Template::Term(DENIED)], &negative.slots[..]].concat(), ..negative };
    let [denied, fact] = [denied, Pattern { sign: Sign::Positive, ..negative }].map(|pattern| match context {
        Some(context) => pattern.placed(Template::Term(context)),
        None => pattern,
    });
    let antecedent = |pattern, needs| Antecedent { test: Test::Derive, pattern, needs, span: Span::default() };
    let needs = fact.variables().into_iter().collect();
    (clause_for(vec![antecedent(fact.clone(), needs), antecedent(denied, Vec::new())]), fact)
}
