//! The search for proofs with few gaps.
//!
//! To try a way, give its variables values from whichever conditions have answers, keep the *cases* in which most
//! conditions hold, and try the ways of each that does not. The search goes deeper in rounds, and keeps what the
//! finished rounds found. It ends because its depth and its work are bounded.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_deduce::{Antecedent, Ask, Pattern, Template, Test};
use semnet_network::{Goal, Literal, OrderedSet, Reason, Sign, Term, Value};
use semnet_retrieve::axioms::{A3, SUBSTITUTION};
use semnet_syntax::{Name, Number};

use crate::axioms;
use crate::oracle::{LARGEST_TERM, Oracle, Spent};
use crate::ways::{Kind, Values, Way, bind, value, ways};

/// How many ways may be used one under another, in each round. The last is also a bound on the call stack.
const DEPTHS: [usize; 7] = [1, 2, 4, 8, 16, 32, 48];
/// How many cases of a way are made, and how many cases, or tries for a goal, are kept.
const MOST_CASES: usize = 96;
const BEAM: usize = 8;
const MOST_STOPS: usize = 8;

pub enum Outcome {
    Holds,
    /// A `fail` that holds, and how it is written.
    Unprovable(Option<Term>),
    Missing,
    Refuted,
    FalseComparison,
    /// A `fail` whose sentence is proved, and how it is written.
    Blocked(Option<Term>),
    /// A `fail` whose sentence is undecided or was not searched to the end, and how it is written.
    Undecided(Option<Term>),
    /// The goal is an exception that runs.
    Overruled,
    Unfinished(Reason, Vec<Rc<Try>>),
}

pub struct Try {
    pub goal: Goal,
    pub outcome: Outcome,
    pub score: Score,
}

#[derive(Clone, Default)]
pub struct Score {
    pub stops: OrderedSet<Goal>,
    /// How many gaps are implausible as facts: refuted, or closing a cycle, or an equality, or about a made-up name.
    pub doubts: usize,
    /// How many conditions of the user's rules hold.
    met: usize,
    pub is_blocked: bool,
    /// Whether it needs two names to be one thing. That would explain almost anything, so it comes after the rest.
    pub is_guess: bool,
    /// Whether a missing arc would leave a node that already has one with that label, so no chain ran out there.
    is_detour: bool,
    /// Whether a missing arc would join one of several branches, where any other might do as well.
    is_arbitrary: bool,
    /// How many lines the proofs of what holds have.
    weight: usize,
}

impl Score {
    fn and(mut self, other: &Self) -> Self {
        self.stops.extend(other.stops.iter().cloned());
        self.doubts = self.doubts.saturating_add(other.doubts);
        self.met = self.met.saturating_add(other.met);
        self.weight = self.weight.saturating_add(other.weight);
        self.is_blocked |= other.is_blocked;
        self.is_guess |= other.is_guess;
        self.is_detour |= other.is_detour;
        self.is_arbitrary |= other.is_arbitrary;
        self
    }

    /// The least is the closest. Where one chain is broken, the longest is best; a guess had better claim little.
    fn rank(&self) -> impl Ord + use<> {
        let length =
            if self.is_detour || self.is_arbitrary || self.is_guess { self.weight } else { usize::MAX - self.weight };
        let gaps = (self.is_guess, self.stops.len(), self.doubts);
        (gaps, Reverse(self.met), !self.is_blocked, self.is_detour, self.is_arbitrary, length)
    }
}

/// The tries in order, without any that stops wherever a closer one does.
fn closest(mut tries: Vec<Rc<Try>>) -> Vec<Rc<Try>> {
    tries.sort_by_key(|it| it.score.rank());
    let mut kept: Vec<Rc<Try>> = Vec::new();
    for it in tries {
        if kept.len() < 2 * BEAM && !kept.iter().any(|closer| closer.score.stops.is_subset(&it.score.stops)) {
            kept.push(it);
        }
    }
    kept
}

fn ground(goal: &Goal) -> Option<Vec<Term>> {
    goal.slots.iter().copied().collect()
}

fn is_comparison(pattern: &Pattern) -> bool {
    pattern.relation().and_then(Term::as_name).is_some_and(Name::is_comparison)
}

pub struct Search<'k> {
    pub oracle: Oracle<'k>,
    pub is_cut_short: bool,
    /// The tries for each goal, and the depth that they had. A goal that is being tried has none, which cuts cycles.
    tried: FxHashMap<Goal, (usize, Vec<Rc<Try>>)>,
    made_up: OrderedSet<Term>,
    /// Whether the goal at hand serves to make two names equal. No further names are made equal for its sake.
    is_equating: bool,
}

impl<'k> Search<'k> {
    pub fn new(oracle: Oracle<'k>) -> Self {
        Self {
            oracle,
            is_cut_short: false,
            tried: FxHashMap::default(),
            made_up: OrderedSet::default(),
            is_equating: false,
        }
    }

    /// The closest tries for a query.
    pub fn run(&mut self, ask: &Ask) -> Vec<Rc<Try>> {
        let (query, mut found) = (&Way { clause: ask.clause().clone(), kind: Kind::Rule }, Vec::new());
        for depth in DEPTHS {
            self.tried.clear();
            (self.is_cut_short, self.is_equating) = (false, false);
            match self.try_way(query, vec![None; query.clause.variables.len()], depth) {
                Ok(tries) => found = tries,
                Err(Spent) => {
                    self.is_cut_short = true;
                    break;
                }
            }
            if !self.is_cut_short {
                break;
            }
        }
        closest(found)
    }

    fn goal(&mut self, pattern: &Pattern, values: &Values) -> Goal {
        Goal::new(pattern.sign, pattern.slots.iter().map(|slot| value(slot, values, &mut self.oracle.network.terms)))
    }

    /// The closest tries for a goal that has no proof. If it is open, each is for some instance of it.
    fn try_goal(&mut self, goal: &Goal, depth: usize) -> Result<Vec<Rc<Try>>, Spent> {
        if let Some((_, tries)) = self.tried.get(goal).filter(|(deep, _)| *deep >= depth) {
            return Ok(tries.clone());
        }
        self.tried.insert(goal.clone(), (usize::MAX, Vec::new()));
        self.oracle.spend(100)?;
        let (mut ways, mut axioms) = (ways(goal, &mut self.oracle), self.axioms(goal)?);
        if depth == 0 || goal.slots.iter().flatten().any(|&it| self.oracle.network.terms.size(it) > LARGEST_TERM) {
            self.is_cut_short |= !ways.is_empty() || !axioms.is_empty();
            (ways, axioms) = Default::default();
        }
        let mut tries = Vec::new();
        for (way, values) in ways {
            tries.extend(self.try_way(&way, values, depth - 1)?);
        }
        let is_concluded = !tries.is_empty();
        for way in axioms {
            let was_equating = self.is_equating;
            self.is_equating |= way.is_by(&A3) || way.is_by(&SUBSTITUTION);
            tries.extend(self.try_way(&way, vec![None; way.clause.variables.len()], depth - 1)?);
            self.is_equating = was_equating;
        }
        tries = closest(tries);
        tries.truncate(BEAM);
        // A relation that only rules conclude is not one that the user means to state.
        let is_stated = goal.key().is_some_and(|key| self.oracle.network.facts.count(key) > 0);
        if !is_concluded || is_stated || matches!(goal.relation(), Some(Term::TYPE | Term::SUBTYPE)) {
            let fact = self.as_fact(goal)?;
            tries.retain(|it| fact.as_ref().is_none_or(|fact| !fact.score.stops.is_subset(&it.score.stops)));
            tries.extend(fact.map(Rc::new));
        }
        self.tried.insert(goal.clone(), (depth, tries.clone()));
        Ok(tries)
    }

    fn axioms(&mut self, goal: &Goal) -> Result<Vec<Way>, Spent> {
        let terms = ground(goal).or_else(|| axioms::stated_elsewhere(goal, &self.oracle));
        let Some(terms) = terms else { return Ok(Vec::new()) };
        let mut ways = axioms::ways(Literal { sign: goal.sign, terms: &terms }, &self.oracle);
        ways.retain(|way| !(self.is_equating && way.is_by(&SUBSTITUTION)));
        // No axiom can help a goal that is refuted.
        Ok(if !ways.is_empty() && ground(goal).is_some() && self.is_refuted(goal)? { Vec::new() } else { ways })
    }

    fn is_refuted(&mut self, goal: &Goal) -> Result<bool, Spent> {
        self.oracle.holds(&Goal { sign: goal.sign.opposite(), ..goal.clone() })
    }

    /// The goal itself as a gap, if it could be stated.
    fn as_fact(&mut self, goal: &Goal) -> Result<Option<Try>, Spent> {
        let terms = ground(goal).filter(|it| goal.sign != Sign::Auxiliary && !matches!(it[..], [Term::PATH, _, _, _]));
        let Some(terms) = terms else { return Ok(None) };
        let is_refuted = self.is_refuted(goal)?;
        let mut is_doubtful = is_refuted || terms.iter().any(|term| self.made_up.contains(term));
        let (mut is_detour, mut is_arbitrary) = (false, false);
        if let (Sign::Positive, &[label, from, to]) = (goal.sign, &terms[..]) {
            let facts = &self.oracle.network.facts;
            let next = |node| facts.matching(&Goal::arc(label, Some(node), None)).next().map(|it| it.0.terms[2]);
            let is_fork = |node| facts.matching(&Goal::arc(label, None, Some(node))).nth(1).is_some();
            is_detour = next(from).is_some();
            is_arbitrary = label == Term::TYPE
                || std::iter::successors(next(to), |&node| next(node)).take(MOST_CASES).any(is_fork);
            let back = self.oracle.network.terms.compound(&[Name::KSTAR.into(), label]);
            let back = Goal::from(Literal::positive(&[Term::PATH, back, to, from]));
            is_doubtful = is_doubtful || label == Term::EQUAL || from == to || self.oracle.holds(&back)?;
        }
        let (stops, doubts) = (OrderedSet::from_iter([goal.clone()]), usize::from(is_doubtful));
        let outcome = if is_refuted { Outcome::Refuted } else { Outcome::Missing };
        Ok(Some(Try {
            goal: goal.clone(),
            outcome,
            score: Score { stops, doubts, is_detour, is_arbitrary, ..Score::default() },
        }))
    }

    fn try_way(&mut self, way: &Way, values: Values, depth: usize) -> Result<Vec<Rc<Try>>, Spent> {
        let mut cases = Vec::new();
        for values in self.cases(way, values, depth)? {
            let goal = self.goal(&way.clause.consequent, &values);
            cases.extend(self.judge(way, &values)?.map(|conditions| (goal, conditions)));
        }
        let score = |conditions: &[Try]| conditions.iter().fold(Score::default(), |sum, it| sum.and(&it.score));
        cases.sort_by_cached_key(|(_, conditions)| score(conditions).rank());
        // Cases that stop at different conditions take turns, so that many of one kind cannot crowd out the other.
        let mut turns = FxHashMap::<Vec<bool>, usize>::default();
        let with_turn = |(goal, conditions): (Goal, Vec<Try>)| {
            let turn = turns.entry(conditions.iter().map(|it| it.score.stops.is_empty()).collect()).or_default();
            *turn += 1;
            (*turn, goal, conditions)
        };
        let mut cases: Vec<_> = cases.into_iter().map(with_turn).collect();
        cases.sort_by_key(|(turn, ..)| *turn);
        let mut tries = Vec::new();
        for (_, goal, conditions) in cases.into_iter().take(BEAM) {
            let mut beam = vec![(Vec::new(), Score { is_guess: way.is_by(&SUBSTITUTION), ..Score::default() })];
            for condition in conditions {
                let is_missing = matches!(condition.outcome, Outcome::Missing);
                let options =
                    if is_missing { self.try_goal(&condition.goal, depth)? } else { vec![Rc::new(condition)] };
                beam.sort_by_key(|(_, score)| score.rank());
                beam.truncate(BEAM);
                self.oracle.spend((beam.len() * options.len()) as u64)?;
                let extended = beam.iter().flat_map(|(done, score)| {
                    options
                        .iter()
                        .map(move |it| ([&done[..], std::slice::from_ref(it)].concat(), score.clone().and(&it.score)))
                });
                beam = extended.filter(|(_, score)| score.stops.len() <= MOST_STOPS).collect();
            }
            tries.extend(beam.into_iter().map(|(conditions, score)| {
                Rc::new(Try { goal: goal.clone(), outcome: Outcome::Unfinished(way.clause.reason, conditions), score })
            }));
        }
        Ok(tries)
    }

    /// What becomes of each condition in one case. `None` if the case is no attempt at all.
    fn judge(&mut self, way: &Way, values: &Values) -> Result<Option<Vec<Try>>, Spent> {
        let (mut judged, mut has_gap) = (Vec::new(), false);
        for (at, Antecedent { test, pattern, .. }) in way.clause.antecedents.iter().enumerate() {
            let goal = self.goal(pattern, values);
            let weight = match (test, ground(&goal)) {
                (Test::Range, _) => continue,
                (Test::IsType, Some(terms)) if self.oracle.network.is_type(terms[0]) => continue,
                (Test::Fail { .. }, _) if way.kind == Kind::Exception && has_gap => continue,
                (Test::Compare, Some(terms)) => {
                    self.oracle.network.terms.satisfy(Literal { sign: goal.sign, terms: &terms }).then_some(1)
                }
                (Test::Fail { .. }, _) | (Test::Derive, Some(_)) => self.oracle.ask(&goal)?.weight,
                _ => return Ok(None),
            };
            let outcome = match (test, weight) {
                (Test::Fail { .. }, Some(_)) if way.kind == Kind::Exception => Outcome::Overruled,
                (Test::Fail { quoted }, _) => {
                    let written = (!quoted.is_empty()).then(|| Template::Compound(quoted[..].into()));
                    let written = written.and_then(|it| value(&it, values, &mut self.oracle.network.terms));
                    match weight {
                        Some(_) => Outcome::Blocked(written),
                        None if self.oracle.ask(&goal)?.is_absent => Outcome::Unprovable(written),
                        None => Outcome::Undecided(written),
                    }
                }
                (_, Some(_)) => Outcome::Holds,
                _ if is_comparison(pattern) => Outcome::FalseComparison,
                _ => Outcome::Missing,
            };
            let mut score = Score::default();
            if matches!(outcome, Outcome::Holds | Outcome::Unprovable(_)) {
                (score.met, score.weight) = (usize::from(way.kind == Kind::Rule), weight.unwrap_or(0));
            } else if matches!(way.kind, Kind::Chain(gap) if gap != at) {
                return Ok(None);
            } else {
                (has_gap, score.is_blocked) = (true, !matches!(outcome, Outcome::Missing));
                score.stops.insert(goal.clone());
            }
            judged.push(Try { goal, outcome, score });
        }
        Ok(has_gap.then_some(judged))
    }

    /// Values for all the variables that the way's conditions bind.
    fn cases(&mut self, way: &Way, given: Values, depth: usize) -> Result<Vec<Values>, Spent> {
        let (mut cases, mut seen, mut pending) = (Vec::new(), OrderedSet::default(), vec![given]);
        while let Some(values) = pending.pop().filter(|_| cases.len() < MOST_CASES) {
            if !seen.insert(values.clone()) {
                continue;
            }
            self.oracle.spend(way.clause.antecedents.len() as u64)?;
            let mut open = Vec::new();
            for (at, it) in way.clause.antecedents.iter().enumerate() {
                let goal = self.goal(&it.pattern, &values);
                let is_ready = it.needs.iter().all(|&variable| values[variable].is_some());
                let binds = matches!(it.test, Test::Derive | Test::Range) && way.kind != Kind::Chain(at);
                open.extend((binds && is_ready && ground(&goal).is_none()).then_some((&it.pattern, goal)));
            }
            let Some((first, goal)) = open.first() else {
                cases.push(values);
                continue;
            };
            let mut next = self.answered(&open, &values)?;
            if next.is_empty() && !matches!(way.kind, Kind::Chain(_)) {
                let instances: Vec<_> = self.try_goal(goal, depth)?.iter().filter_map(|it| ground(&it.goal)).collect();
                next.extend(instances.iter().filter_map(|instance| self.extended(first, instance, &values)));
                next.extend(self.make_up(way, first, &values));
            }
            pending.extend(next.into_iter().rev());
        }
        Ok(cases)
    }

    fn extended(&self, pattern: &Pattern, instance: &[Term], values: &Values) -> Option<Values> {
        let (mut values, terms) = (values.clone(), &self.oracle.network.terms);
        pattern.slots.iter().zip(instance).all(|(slot, &term)| bind(slot, term, &mut values, terms)).then_some(values)
    }

    /// The values extended by each answer to each open condition, the answers of different conditions in turn.
    fn answered(&mut self, open: &[(&Pattern, Goal)], values: &Values) -> Result<Vec<Values>, Spent> {
        let mut next = Vec::new();
        for (pattern, goal) in open {
            let known = self.oracle.ask(goal)?;
            next.extend(known.instances.iter().filter_map(|it| self.extended(pattern, it, values)).enumerate());
        }
        next.sort_by_key(|(turn, _)| *turn);
        Ok(next.into_iter().map(|(_, values)| values).collect())
    }

    /// Gives one open variable of the pattern a value: a number that passes its comparisons, or else a new name.
    fn make_up(&mut self, way: &Way, pattern: &Pattern, values: &Values) -> Option<Values> {
        let variable = pattern.slots.iter().find_map(|slot| open_variable(slot, values))?;
        let with = |term| {
            let mut values = values.clone();
            values[variable] = Some(term);
            values
        };
        let comparisons = way.clause.antecedents.iter().map(|it| &it.pattern);
        let comparisons: Vec<_> =
            comparisons.filter(|it| is_comparison(it) && it.slots.contains(&Template::Variable(variable))).collect();
        let bounds: Vec<Term> = comparisons.iter().flat_map(|it| self.goal(it, values).slots).flatten().collect();
        let terms = &self.oracle.network.terms;
        let integer = |term| if let Value::Number(number) = terms.value(term) { number.to_i64() } else { None };
        let bounds: Vec<i64> = bounds.into_iter().filter_map(integer).collect();
        for near in bounds.into_iter().flat_map(|it| [it, it.saturating_add(1), it.saturating_sub(1)]) {
            let values = with(self.oracle.network.terms.intern(Value::Number(&Number::from(near))));
            let tests: Vec<_> =
                comparisons.iter().filter_map(|it| Some((it.sign, ground(&self.goal(it, &values))?))).collect();
            if tests.iter().all(|(sign, terms)| self.oracle.network.terms.satisfy(Literal { sign: *sign, terms })) {
                return Some(values);
            }
        }
        let spelling = format!("some-{}", way.clause.variables[variable].as_str().trim_start_matches('?'));
        let name = self.oracle.network.names.bare(&spelling).into();
        self.made_up.insert(name);
        Some(with(name))
    }
}

fn open_variable(template: &Template, values: &Values) -> Option<usize> {
    match template {
        Template::Term(_) => None,
        Template::Variable(variable) => values[*variable].is_none().then_some(*variable),
        Template::Compound(parts) => parts.iter().find_map(|part| open_variable(part, values)),
    }
}
