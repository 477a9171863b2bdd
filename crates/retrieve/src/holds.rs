//! `holds`: it moves through negation, conjunction and disjunction, and down the `during` hierarchy.

use rustc_hash::FxHashMap;
use semnet_network::{Goal, Inference, Literal, OrderedMap, ProofId, Sign, Term};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A11, HOLDS_AND, HOLDS_NOT, HOLDS_OR};
use crate::hierarchy::Direction;
use crate::retrieval::{Fact, Index, Retrieval, Retrieved, Row};
use crate::time::{INTERVALS, T_CONCEPT};

const HOLDS: Term = Term::of(Name::HOLDS);

/// That a proposition holds, or with [`Sign::Negative`] that it does not.
type Claim = (Sign, Term);

/// The stored claims, and those that taking them apart gives.
#[derive(Default)]
pub(crate) struct Truths(OrderedMap<Claim, ProofId>);

/// What a claim about a compound proposition comes to.
struct Meaning {
    axiom: &'static Inference,
    parts: Vec<Claim>,
    /// Whether it claims all of the parts, and not just one.
    is_all: bool,
}

fn holds(proposition: Term) -> Row {
    Row::from_slice(&[HOLDS, proposition])
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// A connective is the same within a time as around it: `(and p q)` during t is p during t and q during t.
    fn meaning(&mut self, (sign, proposition): Claim) -> Option<Meaning> {
        let (untimed, time) = self.as_timed_concept(proposition).map_or((proposition, None), |it| (it.0, Some(it.1)));
        let whole = Row::from_slice(self.workspace.terms.parts(untimed)?);
        let (axiom, sign, is_all) = match whole[0].as_name()? {
            Name::NOT if whole.len() == 2 => (&HOLDS_NOT, sign.opposite(), true),
            Name::AND => (&HOLDS_AND, sign, sign == Sign::Positive),
            Name::OR => (&HOLDS_OR, sign, sign == Sign::Negative),
            _ => return None,
        };
        let mut timed = |part| time.map_or(part, |time| self.workspace.terms.compound(&[T_CONCEPT, part, time]));
        Some(Meaning { axiom, parts: whole[1..].iter().map(|&part| (sign, timed(part))).collect(), is_all })
    }

    /// A.11 for a compound proposition, whose parts may not pass down by themselves: that `(not p)` holds all day
    /// says more than that p does not hold all day.
    fn pass_down(&mut self, (sign, proposition): Claim, proof: ProofId) -> Retrieved<()> {
        let Some((concept, time)) = self.as_timed_concept(proposition).filter(|_| sign == Sign::Positive) else {
            return Ok(());
        };
        for (shorter, link) in self.beyond(INTERVALS, time, Direction::Down, None)? {
            let within = self.workspace.terms.compound(&[T_CONCEPT, concept, shorter]);
            self.add_truth(&A11, (sign, within), &[proof, link])?;
        }
        Ok(())
    }

    fn claim(&mut self, axiom: &'static Inference, claim: Claim, premises: &[ProofId]) -> Retrieved<ProofId> {
        self.conclude(axiom, Literal { sign: claim.0, terms: &holds(claim.1) }, premises)
    }

    /// Notes a truth under each name of its proposition.
    fn note_truth(&mut self, (sign, proposition): Claim, proof: ProofId) -> Retrieved<()> {
        for name in self.names_for(proposition)? {
            if !self.view.truths.0.contains_key(&(sign, name)) {
                let proof = self.reword(sign, &(holds(proposition), proof), &holds(name))?;
                self.view.truths.0.insert((sign, name), proof);
            }
        }
        Ok(())
    }

    fn survey_truths(&mut self) -> Retrieved<()> {
        self.refresh(Index::Truths, |this| {
            this.view.truths.0.clear();
            for sign in [Sign::Positive, Sign::Negative] {
                for (terms, proof) in this.stored(&Goal::new(sign, [Some(HOLDS), None]), true)? {
                    this.note_truth((sign, terms[1]), proof)?;
                }
            }
            let (mut at, mut choices) = (0, Vec::new());
            while at < this.view.truths.0.len() {
                while let Some((&claim, &proof)) = this.view.truths.0.get_index(at) {
                    let meaning = this.meaning(claim);
                    if meaning.as_ref().is_some_and(|it| it.axiom != &HOLDS_AND) {
                        this.pass_down(claim, proof)?;
                    }
                    match meaning {
                        Some(Meaning { axiom, parts, is_all: true }) => {
                            parts.into_iter().try_for_each(|part| this.add_truth(axiom, part, &[proof]))?;
                        }
                        Some(choice) => choices.push((choice, proof)),
                        None => {}
                    }
                    at += 1;
                }
                choices.iter().try_for_each(|(choice, proof)| this.settle_choice(choice, *proof))?;
            }
            Ok(())
        })
    }

    fn add_truth(&mut self, axiom: &'static Inference, claim: Claim, premises: &[ProofId]) -> Retrieved<()> {
        if self.view.truths.0.contains_key(&claim) {
            return Ok(());
        }
        let proof = self.claim(axiom, claim, premises)?;
        self.note_truth(claim, proof)
    }

    /// Where one of the parts is so and all but one are not, that one is.
    fn settle_choice(&mut self, choice: &Meaning, proof: ProofId) -> Retrieved<()> {
        let (mut premises, mut open) = (vec![proof], Vec::new());
        for &(sign, part) in &choice.parts {
            match self.evaluate((sign.opposite(), part))? {
                // A part that is both so and not so settles nothing.
                Some(_) if self.view.truths.0.contains_key(&(sign, part)) => return Ok(()),
                Some(refutation) => premises.push(refutation),
                None => open.push((sign, part)),
            }
        }
        if let [last] = open[..] { self.add_truth(choice.axiom, last, &premises) } else { Ok(()) }
    }

    /// A proof of the claim that does not take its proposition apart.
    fn look_up(&mut self, (sign, proposition): Claim) -> Retrieved<Option<ProofId>> {
        for name in self.view.classes.members(proposition) {
            if let Some(&proof) = self.view.truths.0.get(&(sign, name)) {
                return self.reword(sign, &(holds(name), proof), &holds(proposition)).map(Some);
            }
        }
        // A.11: (holds (t-concept p t)) ∧ (during s t) → (holds (t-concept p s))
        let Some((concept, time)) = self.as_timed_concept(proposition).filter(|_| sign == Sign::Positive) else {
            return Ok(None);
        };
        for (longer, link) in self.beyond(INTERVALS, time, Direction::Up, None)? {
            let throughout = self.workspace.terms.compound(&[T_CONCEPT, concept, longer]);
            self.survey_equalities()?;
            for name in self.view.classes.members(throughout) {
                if let Some(&proof) = self.view.truths.0.get(&(sign, name)) {
                    let proof = self.reword(sign, &(holds(name), proof), &holds(throughout))?;
                    return self.claim(&A11, (sign, proposition), &[proof, link]).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// A proof of the claim, put together from its parts if need be. A proposition can be of any depth.
    fn evaluate(&mut self, claim: Claim) -> Retrieved<Option<ProofId>> {
        let (mut proofs, mut pending) = (FxHashMap::<Claim, Option<ProofId>>::default(), vec![(claim, false)]);
        while let Some((next, has_parts)) = pending.pop() {
            self.trace.work(1)?;
            if proofs.contains_key(&next) {
                continue;
            }
            let known = if has_parts { None } else { self.look_up(next)? };
            // That p does not hold throughout t does not show that `(not p)` does.
            let is_timed = next.0 == Sign::Positive && self.as_timed_concept(next.1).is_some();
            let is_open = |it: &Meaning| known.is_none() && !(is_timed && it.axiom == &HOLDS_NOT);
            let proof = match self.meaning(next).filter(is_open) {
                None => known,
                Some(Meaning { parts, .. }) if !has_parts => {
                    pending.push((next, true));
                    pending.extend(parts.into_iter().rev().map(|part| (part, false)));
                    continue;
                }
                Some(Meaning { axiom, parts, is_all }) => {
                    let mut parts = parts.iter().map(|part| proofs[part]);
                    let premises = if is_all { parts.collect() } else { parts.find_map(|it| Some(vec![it?])) };
                    premises.map(|premises: Vec<_>| self.claim(axiom, next, &premises)).transpose()?
                }
            };
            proofs.insert(next, proof);
        }
        Ok(proofs[&claim])
    }

    /// The instances of `(holds proposition)`, or of its negation.
    pub fn propositions(&mut self, sign: Sign, proposition: Option<Term>) -> Retrieved<Vec<Fact>> {
        if !self.features.has_connectives && !self.features.has_time {
            return self.read(&Goal::new(sign, [Some(HOLDS), proposition]), true);
        }
        self.survey_truths()?;
        let mut facts = Vec::new();
        let named = match proposition {
            Some(proposition) => self.view.classes.members(proposition).to_vec(),
            None => {
                let truths = self.view.truths.0.iter().filter(|(claim, _)| claim.0 == sign);
                facts.extend(truths.map(|(claim, &proof)| (holds(claim.1), proof)));
                self.view.classes.joined().concat()
            }
        };
        for name in named {
            if proposition.is_some() || self.meaning((sign, name)).is_some() {
                facts.extend(self.evaluate((sign, name))?.map(|proof| (holds(name), proof)));
            }
        }
        for at in 0..if proposition.is_none() && sign == Sign::Positive { facts.len() } else { 0 } {
            let Some((concept, time)) = self.as_timed_concept(facts[at].0[1]) else { continue };
            for (shorter, link) in self.beyond(INTERVALS, time, Direction::Down, None)? {
                let within = self.workspace.terms.compound(&[T_CONCEPT, concept, shorter]);
                facts.push((holds(within), self.claim(&A11, (sign, within), &[facts[at].1, link])?));
            }
        }
        self.survey_equalities()?;
        Ok(facts)
    }
}
