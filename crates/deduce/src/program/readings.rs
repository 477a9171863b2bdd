//! The conjunctions that compatibility mode matches: the query's own, and those with a conjunct replaced by the
//! antecedents of a rule that concludes it, so that an assumption can also be what makes a rule apply.

use semnet_network::{Sign, Stop, Term};

use super::topic::{could_answer, topical_slots};
use super::{Program, family, topic};
use crate::{Clause, ClauseId, Pattern, Template, Test};

const MOST_READINGS: usize = 64;
/// The search recurses over the conjuncts.
const MOST_CONJUNCTS: usize = 64;
/// How many rules one reading may go through.
const MOST_RULES: usize = 4;

#[derive(Clone)]
pub(crate) struct Reading {
    /// Equalities and inequalities come last, when their variables have values.
    pub conjuncts: Vec<Pattern>,
    /// How many variables there are. The query's own come first.
    pub width: usize,
}

/// The antecedents that match facts. The others only test, and are left to the run that tries the assumptions.
fn matching(clause: &Clause, program: &Program) -> impl Iterator<Item = Pattern> {
    let is_test = |it: &Pattern| {
        it.is_comparison() || it.is_path() || it.relation().is_some_and(|it| program.witnesses.is_guard(it))
    };
    clause
        .antecedents
        .iter()
        .filter(move |it| it.test == Test::Derive && !is_test(&it.pattern))
        .map(|it| it.pattern.clone())
}

/// The reading with the conjunct at `at` replaced by the clause's antecedents.
fn unfold(reading: &Reading, at: usize, clause: &Clause, program: &Program) -> Option<Reading> {
    let (asked, mut equalities) = (&reading.conjuncts[at], Vec::new());
    let (mut values, fixed) = (vec![None; clause.variables.len()], topical_slots(&asked.goal()));
    for (slot, (asked, head)) in asked.slots.iter().zip(&clause.consequent.slots).enumerate() {
        let head = match head {
            Template::Variable(variable) => values[*variable].get_or_insert_with(|| asked.clone()).clone(),
            Template::Term(_) => head.clone(),
            Template::Compound(_) => return None,
        };
        if head != *asked && fixed.contains(&slot) && asked.as_term().is_some() {
            return None;
        } else if head != *asked {
            equalities
                .push(Pattern { sign: Sign::Positive, slots: vec![Template::Term(Term::EQUAL), head, asked.clone()] });
        }
    }
    let value = |variable: usize| values[variable].clone().unwrap_or(Template::Variable(reading.width + variable));
    let mut conjuncts = reading.conjuncts.clone();
    conjuncts.splice(at..=at, matching(clause, program).map(|it| it.substitute(value)).chain(equalities));
    (conjuncts.len() <= MOST_CONJUNCTS).then(|| Reading { conjuncts, width: reading.width + clause.variables.len() })
}

pub(crate) fn readings(query: &Clause, program: &Program) -> Result<Vec<Reading>, Stop> {
    let own = Reading { conjuncts: matching(query, program).collect(), width: query.variables.len() };
    if own.conjuncts.len() > MOST_CONJUNCTS {
        return Err(Stop::MemoryLimit);
    }
    // Each reading goes with the first conjunct that may still be unfolded, and the rules that it went through.
    let (mut all, mut next) = (vec![(own, 0, Vec::<ClauseId>::new())], 0);
    while let Some((reading, from, used)) = all.get(next).cloned() {
        for (at, asked) in reading.conjuncts.iter().enumerate().skip(from) {
            for id in program.concluding(family(asked)).into_iter().filter(|id| !used.contains(id)) {
                let clause = program.clause(id);
                let is_rule = asked.sign != Sign::Auxiliary;
                let has_room = all.len() < MOST_READINGS && (!is_rule || used.len() < MOST_RULES);
                if has_room && could_answer(&topic(&clause.consequent.goal()), &topic(&asked.goal())) {
                    let used = used.iter().copied().chain(is_rule.then_some(id)).collect();
                    all.extend(unfold(&reading, at, clause, program).map(|reading| (reading, at, used)));
                }
            }
        }
        next += 1;
    }
    let mut readings: Vec<Reading> = all.into_iter().map(|(reading, ..)| reading).collect();
    for reading in &mut readings {
        // An `or` is matched through its branches, each of which is a reading of its own.
        reading.conjuncts.retain(|it| it.sign != Sign::Auxiliary || !program.concluding(family(it)).is_empty());
        reading.conjuncts.sort_by_key(|it| (it.relation() == Some(Term::EQUAL)).then_some(it.sign));
    }
    readings.retain(|reading| reading.conjuncts.iter().all(|it| it.sign != Sign::Auxiliary));
    Ok(readings)
}
