//! Witnesses: the unnamed things that an `exists` promises.
//!
//! Every person has a mother, who is a person, so there is no end of them. But a question can look only so many arcs
//! away from a name. A rule that comes round to its own witnesses makes them to that depth, and no deeper,
//! and only along the arcs that the question can follow.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Goal, OrderedSet, Sign, Term, Terms};

use super::topic::topical_slots;
use super::{Family, Program, family, topic};
use crate::{Antecedent, Ask, Clause, Pattern, Template, Test};

/// How far the rules alone are taken to look. A recursive rule looks without end.
const FARTHEST: usize = 6;
/// A witness's ancestry is not traced through a term larger than this.
const LARGEST_TRACED: u32 = 64;

#[derive(Debug, Default)]
pub(crate) struct Witnesses {
    /// For each witness's symbol, which of `conditions` its rule has. Rules with the same are one cycle.
    kinds: FxHashMap<Term, usize>,
    conditions: OrderedSet<Vec<Goal>>,
    /// Each witness's symbol, with the label of each arc that leads to or from it.
    labels: OrderedSet<(Term, Option<Term>)>,
    /// How many arcs a proof of each family can span.
    reaches: FxHashMap<Family, usize>,
}

/// How deep one query needs cyclic witnesses.
#[derive(Debug, Default)]
pub(crate) struct Depth {
    levels: usize,
    /// The symbols of the witnesses that it can reach. Of the others, one level is made.
    reached: FxHashSet<Term>,
}

/// The relation of an arc or the name of a role. A variable, or a path, could be any.
fn label(pattern: &Pattern) -> Option<Term> {
    let bare = pattern.bare();
    if bare.relation() == Some(Term::ROLE) {
        bare.slots[2].as_term()
    } else {
        bare.relation().filter(|_| !bare.is_path())
    }
}

impl Witnesses {
    pub(crate) fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// A witness's symbol is also the relation of its *guard*: the antecedent that says that it may be made.
    pub(crate) fn is_guard(&self, relation: Term) -> bool {
        self.kinds.contains_key(&relation)
    }

    /// The guard of a witness, given as its symbol and its arguments, in a clause with these antecedents.
    pub(super) fn guard(
        &mut self,
        symbol: Term,
        witness: &[Template],
        consequent: &Pattern,
        others: &[Antecedent],
    ) -> Option<Antecedent> {
        self.labels.insert((symbol, label(consequent)));
        let condition =
            others.iter().filter(|it| it.pattern.sign != Sign::Auxiliary).map(|it| topic(&it.pattern.goal()));
        let (pattern, span) = (Pattern { sign: Sign::Auxiliary, slots: witness.to_vec() }, others.first()?.span);
        let kind = self.conditions.insert_full(condition.collect()).0;
        self.kinds.entry(symbol).or_insert(kind);
        Some(Antecedent { test: Test::Derive, needs: pattern.variables().into_iter().collect(), pattern, span })
    }

    /// Whether the witness with this symbol and these arguments is within `depth`, or is the first of its kind.
    pub(crate) fn allows(&self, witness: &[Term], depth: &Depth, terms: &Terms) -> bool {
        let depth = if depth.reached.contains(&witness[0]) { depth.levels } else { 1 };
        let (mut level, mut levels, mut is_cyclic) = (OrderedSet::from_iter(witness[1..].iter().copied()), 0, false);
        while !level.is_empty() && (!is_cyclic || levels < depth) {
            let compounds =
                level.iter().filter(|&&it| terms.size(it) <= LARGEST_TRACED).filter_map(|&it| terms.parts(it));
            let kinds: Vec<_> = compounds.clone().filter_map(|parts| self.kinds.get(&parts[0])).collect();
            levels += usize::from(!kinds.is_empty());
            is_cyclic |= kinds.into_iter().any(|kind| Some(kind) == self.kinds.get(&witness[0]));
            level = compounds.flat_map(|parts| &parts[1..]).copied().collect();
        }
        !is_cyclic || levels < depth
    }

    fn reach(&self, clause: &Clause) -> usize {
        let asked = clause.antecedents.iter().filter(|it| !matches!(it.test, Test::Compare | Test::Range));
        let through_rules = |pattern: &Pattern| self.reaches.get(&family(pattern)).copied().unwrap_or(0);
        asked.map(|it| own_reach(&it.pattern).max(through_rules(&it.pattern))).sum()
    }
}

impl Program {
    pub(crate) fn witness_depth(&self, ask: &Ask) -> Depth {
        if self.witnesses.is_empty() {
            return Depth::default();
        }
        let levels = |root: &Clause| {
            let own: usize = root.antecedents.iter().map(|it| own_reach(&it.pattern)).sum();
            self.witnesses.reach(root).min(FARTHEST).max(own)
        };
        let followed = self.labels_followed(ask);
        let is_followed =
            |label: &Option<Term>| label.is_none() || followed.contains(label) || followed.contains(&None);
        Depth {
            levels: ask.roots().map(|root| levels(root)).max().unwrap_or(0).max(1),
            reached: self.witnesses.labels.iter().filter(|it| is_followed(&it.1)).map(|it| it.0).collect(),
        }
    }

    /// The labels of the arcs that the query, or a rule that it can use, asks for.
    fn labels_followed(&self, ask: &Ask) -> FxHashSet<Option<Term>> {
        let (mut followed, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let defined: FxHashSet<_> = self.specialists.defined().iter().map(Goal::relation).collect();
        // Any arc may come from a role.
        let roles = self.concluding((Sign::Positive, 4, Some(Term::ROLE))).into_iter().map(|id| self.clause(id));
        let mut pending: Vec<_> = ask.roots().chain(roles).collect();
        while let Some(clause) = pending.pop() {
            for pattern in clause.antecedents.iter().map(|antecedent| &antecedent.pattern) {
                if own_reach(pattern) > 0 {
                    followed.insert(label(pattern).filter(|&it| !defined.contains(&Some(it))));
                }
                if seen.insert(family(pattern)) {
                    pending.extend(self.concluding(family(pattern)).into_iter().map(|id| self.clause(id)));
                }
            }
        }
        followed
    }
}

fn own_reach(pattern: &Pattern) -> usize {
    let bare = pattern.bare();
    let ends = bare.slots.len() - topical_slots(&bare.goal()).len();
    match bare.relation() {
        _ if pattern.is_path() => FARTHEST,
        Some(Term::EQUAL) => 0,
        _ => usize::from(ends > 1 && pattern.sign != Sign::Auxiliary),
    }
}

/// Finds how far each family's rules look.
pub(super) fn measure(program: &mut Program) {
    let defined = program.specialists.defined().into_iter().map(|arc| (family(&Pattern::of_goal(&arc)), FARTHEST));
    program.witnesses.reaches.extend(defined);
    for _ in 0..if program.witnesses.is_empty() { 0 } else { FARTHEST } {
        let reaches: Vec<_> =
            program.clauses().map(|(_, it)| (family(&it.consequent), program.witnesses.reach(it))).collect();
        for (family, reach) in reaches {
            let known = program.witnesses.reaches.entry(family).or_default();
            *known = reach.min(FARTHEST).max(*known);
        }
    }
}
