//! Allen and Frisch's compatibility mode: a query succeeds if some equalities and inequalities can be assumed so
//! that it would succeed in provability mode.
//!
//! Each conjunct is matched against the provable facts of its relation, and wherever two terms differ their equality
//! is assumed. That only proposes. Each set of assumptions is then tried in a run of its own, which must prove the
//! query and find no new contradiction. Sets are tried by size, so each answer comes with as few as will do.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Base, Found, Goal, LiteralBuf, Sign, Stop, Term, Terms};
use semnet_retrieve::{Retriever, Stage};
use smallvec::SmallVec;

use super::chain::Quota;
use super::world::HOME;
use super::{Engine, Table};
use crate::program::{Reading, readings, topical_slots};
use crate::{Ask, Pattern, Template};

/// The steps that a query may take unless it says otherwise. The paper warns that this mode is expensive.
const DEFAULT_STEPS: u64 = 2_000_000;
/// How many tries of a fact count as one step towards that.
const TRIES_A_STEP: u64 = 4;
/// A match that could give more rows than this is tried without a look at whether any would be new.
const MOST_ROWS: usize = 1 << 12;

/// An equality, or with [`Sign::Negative`] an inequality.
type Assumption = (Sign, Term, Term);

/// The provable instances of a conjunct's relation, and their positions by the term in each slot.
#[derive(Default)]
struct Instances {
    rows: Vec<Vec<Term>>,
    by_term: FxHashMap<(usize, Term), Vec<usize>>,
}

/// A match of the conjuncts so far.
#[derive(Clone, Default)]
struct Partial {
    /// For each variable, the names that it has met in the facts. They are all assumed equal.
    names: Vec<SmallVec<[Term; 2]>>,
    assumed: Vec<Assumption>,
}

impl Partial {
    /// The term, and those that it is assumed to equal.
    fn equals(&self, term: Term) -> SmallVec<[Term; 4]> {
        let (mut equals, mut at): (SmallVec<[Term; 4]>, _) = (SmallVec::from_slice(&[term]), 0);
        while let Some(&known) = equals.get(at) {
            for &(_, a, b) in
                self.assumed.iter().filter(|it| it.0 == Sign::Positive && (it.1 == known || it.2 == known))
            {
                let other = if a == known { b } else { a };
                if !equals.contains(&other) {
                    equals.push(other);
                }
            }
            at += 1;
        }
        equals
    }

    fn value(&self, template: &Template) -> Option<Term> {
        template.as_term().or_else(|| self.names[template.as_variable()?].first().copied())
    }

    /// Makes `found` fit the template, by binding or assuming. Gives `false` if no equality of names could.
    fn fit(&mut self, template: &Template, found: Term, terms: &Terms) -> bool {
        match (template.parts(terms), terms.parts(found)) {
            (Some(parts), Some(inner)) if parts.len() == inner.len() && parts[0].as_term() == Some(inner[0]) => {
                return parts.iter().zip(inner).skip(1).all(|(part, &found)| self.fit(part, found, terms));
            }
            _ if matches!(template, Template::Compound(_)) => return false,
            _ => {}
        }
        if let Some(wanted) = self.value(template).filter(|&wanted| !self.equals(wanted).contains(&found)) {
            self.assumed.push((Sign::Positive, found, wanted));
        }
        if let Some(names) = template.as_variable().map(|it| &mut self.names[it]).filter(|it| !it.contains(&found)) {
            names.push(found);
        }
        true
    }
}

struct Search<'a, 'k> {
    engine: &'a mut Engine<'k>,
    ask: &'a Ask,
    /// The matcher as the knowledge base left it, to tell at once what cannot be assumed.
    judge: (Retriever, Base<'k>),
    known: FxHashMap<Assumption, bool>,
    instances: FxHashMap<Goal, Rc<Instances>>,
    /// The answers under each set of assumptions that has been tried. An inconsistent set has none.
    tried: FxHashMap<Vec<Assumption>, Table>,
    answered: FxHashSet<Vec<Term>>,
    /// How many assumptions a match is to have, and whether any had to be dropped for needing more.
    size: usize,
    has_more: bool,
    /// Whether a variable may meet two names. That two events are one says more than that their actors are.
    may_merge: bool,
    tries: u64,
}

/// The goal for every fact that the pattern could be made to match. Relations, types and contexts are not guessed.
fn loosened(pattern: &Pattern) -> Goal {
    let (mut goal, is_placed) = (pattern.goal(), pattern.bare().slots.len() < pattern.slots.len());
    let fixed = topical_slots(&goal);
    (1 + usize::from(is_placed)..goal.slots.len())
        .filter(|at| !fixed.contains(at))
        .for_each(|at| goal.slots[at] = None);
    goal
}

fn literal(&(sign, a, b): &Assumption) -> LiteralBuf {
    LiteralBuf { sign, terms: [Term::EQUAL, a, b][..].into() }
}

impl Engine<'_> {
    pub(super) fn find_compatible(&mut self, ask: &Ask) -> Result<(), Stop> {
        let ending = self.answer_query(ask, Quota::All);
        self.outcome.assumptions = vec![Vec::new(); self.outcome.answers.len()];
        ending?;
        let is_settled =
            self.outcome.refutation.is_some() || ask.variables.is_empty() && self.outcome.answers.len() > 0;
        if is_settled || self.has_enough(ask)? {
            return Ok(());
        }
        if self.outcome.answers.len() == 0 {
            self.outcome.answers = Table::new(ask.variables.len());
        }
        let (readings, reached) = readings(&ask.proof, self.program, &self.shared.workspace)?;
        self.outcome.reached |= reached;
        let mut instances = FxHashMap::default();
        for pattern in readings.iter().flat_map(|it| &it.conjuncts).filter(|it| it.relation() != Some(Term::EQUAL)) {
            if let std::collections::hash_map::Entry::Vacant(entry) = instances.entry(loosened(pattern)) {
                let found = self.instances_of(entry.key())?;
                entry.insert(Rc::new(found));
            }
        }
        let base = self.program.base(self.shared.workspace.base.network);
        self.enter(HOME);
        let retriever = std::mem::take(&mut self.worlds[HOME].matcher.retriever);
        let judge = (retriever, std::mem::replace(&mut self.shared.workspace.base, base));
        let answered = (0..self.outcome.answers.len()).map(|at| self.outcome.answers.get(at).0.to_vec()).collect();
        let (known, tried) = Default::default();
        let mut search = Search {
            engine: self,
            ask,
            judge,
            known,
            instances,
            tried,
            answered,
            size: 0,
            has_more: true,
            may_merge: false,
            tries: 0,
        };
        while std::mem::take(&mut search.has_more) {
            search.size += 1;
            for (may_merge, reading) in [false, true].into_iter().flat_map(|it| readings.iter().map(move |of| (it, of)))
            {
                search.may_merge = may_merge;
                search.extend(
                    reading,
                    0,
                    &Partial { names: vec![SmallVec::new(); reading.width], assumed: Vec::new() },
                )?;
            }
        }
        Ok(())
    }

    fn has_enough(&self, ask: &Ask) -> Result<bool, Stop> {
        let count = self.outcome.answers.len() as u64;
        if ask.limits.limit.is_some_and(|limit| count >= limit) && !ask.variables.is_empty() {
            return Err(Stop::AnswerLimit);
        }
        Ok(ask.variables.is_empty() && count > 0)
    }

    fn instances_of(&mut self, goal: &Goal) -> Result<Instances, Stop> {
        let (answers, mut instances) = (self.solve(&self.program.ask_goal(goal).proof)?, Instances::default());
        for at in 0..answers.len() {
            let mut values = answers.get(at).0.iter().copied();
            let row: Vec<Term> = goal.slots.iter().filter_map(|slot| slot.or_else(|| values.next())).collect();
            row.iter()
                .enumerate()
                .for_each(|(slot, &term)| instances.by_term.entry((slot, term)).or_default().push(at));
            instances.rows.push(row);
        }
        Ok(instances)
    }
}

impl Search<'_, '_> {
    /// Whether the knowledge base proves this.
    fn is_known(&mut self, assumption: Assumption) -> Result<bool, Stop> {
        if let Some(&is_known) = self.known.get(&assumption) {
            return Ok(is_known);
        }
        let (shared, goal, mut found) =
            (&mut self.engine.shared, literal(&assumption).as_literal().into(), Found::default());
        std::mem::swap(&mut shared.workspace.base, &mut self.judge.1);
        let ending = self.judge.0.retrieve(&goal, &mut shared.workspace, &mut shared.trace, &mut found);
        std::mem::swap(&mut shared.workspace.base, &mut self.judge.1);
        ending.and(shared.trace.hold(32))?;
        Ok(*self.known.entry(assumption).or_insert(!found.is_empty()))
    }

    /// Matches the conjuncts from position `at` on.
    fn extend(&mut self, reading: &Reading, at: usize, partial: &Partial) -> Result<(), Stop> {
        let Some(pattern) = reading.conjuncts.get(at) else {
            return if partial.assumed.len() == self.size { self.confirm(partial) } else { Ok(()) };
        };
        if let (Some(Term::EQUAL), [_, a, b]) = (pattern.relation(), &pattern.slots[..]) {
            let mut next = partial.clone();
            match (pattern.sign, partial.value(a), partial.value(b)) {
                (sign, Some(a), Some(b)) if self.is_known((sign, a, b))? => {}
                (Sign::Negative, Some(a), Some(b)) => next.assumed.push((Sign::Negative, a, b)),
                (Sign::Positive, Some(a), Some(b)) => {
                    _ = next.fit(&Template::Term(b), a, &self.engine.shared.workspace.terms)
                }
                (Sign::Positive, Some(known), None) => _ = next.fit(b, known, &self.engine.shared.workspace.terms),
                (Sign::Positive, None, Some(known)) => _ = next.fit(a, known, &self.engine.shared.workspace.terms),
                _ => {}
            }
            return self.go_on(reading, at, partial, &next);
        }
        let (goal, mut next) = (loosened(pattern), partial.clone());
        let (instances, fixed) = (self.instances[&goal].clone(), topical_slots(&goal));
        for row in self.promising(pattern, &instances, partial).into_iter().map(|row| &instances.rows[row]) {
            next.clone_from(partial);
            let terms = &self.engine.shared.workspace.terms;
            let is_exact = |at: usize, next: &Partial| next.value(&pattern.slots[at]).is_none_or(|it| it == row[at]);
            let fits =
                |at| (!fixed.contains(&at) || is_exact(at, &next)) && next.fit(&pattern.slots[at], row[at], terms);
            if (0..row.len()).all(fits) {
                self.go_on(reading, at, partial, &next)?;
            }
        }
        Ok(())
    }

    /// The instances that could match. With no assumption left to make, they must agree with what is known.
    fn promising(&mut self, pattern: &Pattern, instances: &Instances, partial: &Partial) -> Vec<usize> {
        let agreeing = |(slot, template): (usize, &Template)| {
            let is_name = |&term: &Term| self.engine.shared.workspace.terms.parts(term).is_none();
            let equals = partial.equals(partial.value(template).filter(is_name)?);
            Some(equals.iter().filter_map(|&it| instances.by_term.get(&(slot, it))).collect::<Vec<_>>())
        };
        let lists =
            pattern.slots.iter().enumerate().filter(|_| partial.assumed.len() == self.size).filter_map(agreeing);
        let Some(shortest) = lists.min_by_key(|lists| lists.iter().map(|list| list.len()).sum::<usize>()) else {
            return (0..instances.rows.len()).collect();
        };
        let rows: Vec<usize> = shortest.into_iter().flatten().copied().collect();
        self.has_more |= rows.len() < instances.rows.len();
        rows
    }

    /// Goes on to the next conjunct, unless what `next` newly assumes is too much, needless or refuted.
    fn go_on(&mut self, reading: &Reading, at: usize, before: &Partial, next: &Partial) -> Result<(), Stop> {
        self.tries += 1;
        let trace = &mut self.engine.shared.trace;
        trace.work(1)?;
        if trace.count() + self.tries / TRIES_A_STEP > self.ask.limits.steps.unwrap_or(DEFAULT_STEPS) {
            return Err(Stop::StepLimit);
        } else if next.assumed.len() > self.size {
            self.has_more = true;
            return Ok(());
        } else if !self.may_merge && next.names.iter().any(|names| names.len() > 1) {
            return Ok(());
        }
        for &(sign, a, b) in &next.assumed[before.assumed.len()..] {
            if self.is_known((sign.opposite(), a, b))? || self.is_known((sign, a, b))? {
                return Ok(());
            }
        }
        self.extend(reading, at + 1, next)
    }

    /// Tries a whole match's assumptions, if it could give a new answer.
    fn confirm(&mut self, partial: &Partial) -> Result<(), Stop> {
        let terms = &self.engine.shared.workspace.terms;
        let columns = self.ask.proof.consequent.variables().into_iter().map(|variable| &partial.names[variable]);
        let (is_open, mut rows) = (columns.clone().any(|names| names.is_empty()), vec![Vec::new()]);
        for names in columns.clone() {
            let names = || names.iter().filter(|&&name| !terms.is_witness(name));
            rows = rows
                .iter()
                .flat_map(|row| names().map(|name| [&row[..], &[*name]].concat()))
                .take(MOST_ROWS + 1)
                .collect();
        }
        if !is_open && rows.len() <= MOST_ROWS && rows.iter().all(|row| self.answered.contains(row)) {
            return Ok(());
        }
        let mut set: Vec<Assumption> = partial.assumed.iter().map(|&(sign, a, b)| (sign, a.min(b), a.max(b))).collect();
        set.sort_unstable();
        let assumed: Vec<LiteralBuf> = partial.assumed.iter().map(literal).collect();
        if !self.tried.contains_key(&set) {
            self.engine.begin(Stage::Compatibility, &assumed)?;
            let answers = self.engine.solve(&self.ask.proof)?;
            let mut holds = answers.len() > 0;
            if holds {
                let contradiction = self.engine.new_contradiction(&assumed)?;
                holds = contradiction.is_empty();
                if contradiction.proof.is_none() {
                    self.engine.outcome.reached |= contradiction.reached;
                }
            }
            self.tried.insert(set.clone(), if holds { answers } else { Table::default() });
        }
        let answers = &self.tried[&set];
        for (row, proof) in (0..answers.len()).map(|at| answers.get(at)) {
            let is_named = |(names, term): (&SmallVec<[Term; 2]>, &Term)| {
                (names.is_empty() || names.contains(term)) && !self.engine.shared.workspace.terms.is_witness(*term)
            };
            if columns.clone().zip(row).all(is_named) && self.answered.insert(row.to_vec()) {
                self.engine.outcome.answers.collect(row, proof);
                self.engine.outcome.assumptions.push(assumed.clone());
                self.engine
                    .shared
                    .trace
                    .step(|| semnet_retrieve::Step::Compatible(self.engine.outcome.assumptions.len() - 1))?;
                if self.engine.has_enough(self.ask)? {
                    self.engine.outcome.reached = Default::default();
                    return Err(Stop::Complete);
                }
            }
        }
        Ok(())
    }
}
