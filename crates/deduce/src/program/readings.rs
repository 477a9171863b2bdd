//! The conjunctions that compatibility mode matches to propose assumptions: the query's own, and those with a conjunct
//! replaced by the antecedents of a rule or the arcs of a path, so that an assumption can be what makes one apply.

use semnet_network::{Bound, Reached, Sign, Stop, Term, Terms, Workspace};
use semnet_paths::Direction;
use semnet_syntax::Name;

use super::topic::{could_answer, topical_slots};
use super::{Program, family, topic};
use crate::{Clause, ClauseId, Pattern, Template, Test};

/// The search recurses over the conjuncts.
const MOST_CONJUNCTS: usize = 64;

#[derive(Clone)]
pub(crate) struct Reading {
    /// Equalities and inequalities come last, when their variables have values.
    pub conjuncts: Vec<Pattern>,
    /// How many variables there are. The query's own come first.
    pub width: usize,
}

/// The antecedents that match facts. The others only test, and are left to the run that tries the assumptions.
fn matching(clause: &Clause, program: &Program) -> impl Iterator<Item = Pattern> {
    let is_test = |it: &Pattern| it.is_comparison() || it.relation().is_some_and(|it| program.witnesses.is_guard(it));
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
            // The run that tries the assumptions sees to what is inside.
            Template::Compound(_) => continue,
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
    Some(Reading { conjuncts, width: reading.width + clause.variables.len() })
}

fn along(route: Term, from: &Template, to: &Template, terms: &Terms) -> Pattern {
    let head = if terms.parts(route).is_some() { vec![Term::PATH, route] } else { vec![route] };
    Pattern {
        sign: Sign::Positive,
        slots: head.into_iter().map(Template::Term).chain([from.clone(), to.clone()]).collect(),
    }
}

/// The conjunctions that give a path by its outermost operator, with new variables from `width` on. Says too
/// whether those are all.
fn walks(route: Term, ends: [&Template; 2], width: usize, terms: &Terms) -> (Vec<Vec<Pattern>>, bool) {
    let ([from, to], parts) = (ends, terms.parts(route).unwrap_or_default());
    let whole = |&route: &Term| along(route, from, to, terms);
    let in_turn = |steps: &[Term]| {
        let between = (width..width + steps.len().saturating_sub(1)).map(Template::Variable);
        let stops: Vec<Template> = [from.clone()].into_iter().chain(between).chain([to.clone()]).collect();
        steps.iter().zip(stops.windows(2)).map(|(&step, ends)| along(step, &ends[0], &ends[1], terms)).collect()
    };
    match (parts.first().and_then(|it| it.as_name()), parts.get(1..).unwrap_or_default()) {
        (None, _) => (vec![vec![whole(&route)]], true),
        (Some(Name::COMPOSE), steps) => (vec![in_turn(steps)], true),
        (Some(Name::CONVERSE), &[inner]) => (vec![vec![along(inner, to, from, terms)]], true),
        (Some(Name::OR), options) => (options.iter().map(|it| vec![whole(it)]).collect(), true),
        (Some(Name::AND), all) => (vec![all.iter().map(whole).collect()], true),
        (Some(Name::KSTAR | Name::KPLUS), &[step]) => (vec![vec![whole(&step)], in_turn(&[step, step])], false),
        (Some(Name::EXCEPTION | Name::RELATIVE_COMPLEMENT | Name::IRREFLEXIVE_RESTRICT), [usual, ..]) => {
            (vec![vec![whole(usual)]], false)
        }
        _ => (Vec::new(), false),
    }
}

/// What one reading has gone through. It goes through none of them twice.
#[derive(Clone, Copy, PartialEq)]
enum Used {
    Rule(ClauseId),
    PathRule(Term),
}

/// The readings, and the bound if there would be more.
pub(crate) fn readings(
    query: &Clause,
    program: &Program,
    workspace: &Workspace<'_>,
) -> Result<(Vec<Reading>, Reached), Stop> {
    let own = Reading { conjuncts: matching(query, program).collect(), width: query.variables.len() };
    if own.conjuncts.len() > MOST_CONJUNCTS {
        return Err(Stop::MemoryLimit);
    }
    let (terms, most) = (&workspace.terms, workspace.base.network.bounds.count(Bound::Readings));
    // Each reading goes with the first conjunct that may still be unfolded.
    let (mut all, mut next, mut is_whole) = (vec![(own, 0, Vec::new())], 0, true);
    while let Some((reading, from, used)) = all.get(next).cloned() {
        for (at, asked) in reading.conjuncts.iter().enumerate().skip(from) {
            let with = |conjuncts: Vec<Pattern>| {
                let mut longer = Reading { width: reading.width + conjuncts.len(), ..reading.clone() };
                longer.conjuncts.splice(at..=at, conjuncts);
                longer
            };
            let mut unfolded: Vec<(Reading, Option<Used>)> = Vec::new();
            for id in program.concluding(family(asked)) {
                let clause = program.clause(id);
                if could_answer(&topic(&clause.consequent.goal()), &topic(&asked.goal())) {
                    // An assumption can also be what makes a comparison true, or a rule apply in another context.
                    is_whole &= !clause.is_bridge() && clause.antecedents.iter().all(|it| !it.pattern.is_comparison());
                    let step = (asked.sign != Sign::Auxiliary).then_some(Used::Rule(id));
                    unfolded.extend(
                        unfold(&reading, at, clause, program).filter(|_| !clause.is_bridge()).map(|it| (it, step)),
                    );
                }
            }
            match (asked.sign, &asked.slots[..]) {
                (Sign::Positive, [_, route, start, end]) if asked.is_path() => {
                    let (walks, are_all) = route
                        .as_term()
                        .map_or_else(Default::default, |it| walks(it, [start, end], reading.width, terms));
                    is_whole &= are_all;
                    unfolded.extend(walks.into_iter().map(|it| (with(it), None)));
                }
                (Sign::Positive, [Template::Term(label), start, end]) => {
                    for rule in program.path_rules().defining(*label).iter().map(|&it| program.path_rules().rule(it)) {
                        let is_plain = rule.defined[..] == [(*label, Direction::Forward)];
                        let walk = with(vec![along(rule.defining(), start, end, terms)]);
                        unfolded.extend(is_plain.then_some((walk, Some(Used::PathRule(rule.defining())))));
                        is_whole &= is_plain;
                    }
                }
                _ => {}
            }
            is_whole &= asked.relation() == Some(Term::EQUAL) || !program.specialists.covers(&asked.goal(), &[], terms);
            for (reading, step) in unfolded {
                if all.len() < most
                    && reading.conjuncts.len() <= MOST_CONJUNCTS
                    && step.is_none_or(|it| !used.contains(&it))
                {
                    all.push((reading, at, used.iter().copied().chain(step).collect()));
                } else {
                    is_whole = false;
                }
            }
        }
        next += 1;
    }
    let mut readings: Vec<Reading> = all.into_iter().map(|(reading, ..)| reading).collect();
    for reading in &mut readings {
        // An `or` is matched through its branches, each of which is a reading of its own.
        let is_matched = |it: &Pattern| it.sign != Sign::Auxiliary || !program.concluding(family(it)).is_empty();
        reading.conjuncts.retain(|it| is_matched(it) && !it.is_path());
        reading.conjuncts.sort_by_key(|it| (it.relation() == Some(Term::EQUAL)).then_some(it.sign));
    }
    readings.retain(|reading| reading.conjuncts.iter().all(|it| it.sign != Sign::Auxiliary));
    Ok((readings, if is_whole { Reached::default() } else { Bound::Readings.into() }))
}
