//! Witnesses: the unnamed things that an `exists` promises.
//!
//! Every person has a mother, who is a person, so there is no end of them. But a question can look only so many arcs
//! away from a name. A rule that comes round to its own witnesses makes them to that depth, and no deeper,
//! and only along the arcs that the question can follow. An estimate of what might follow puts one *summary* in the
//! place of all that are left unmade, which shows whether they could matter.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Bound, Goal, LiteralBuf, Network, OrderedSet, Sign, Term, Terms};

use super::topic::topical_slots;
use super::{Family, Program, family, topic};
use crate::{Antecedent, Ask, Clause, Pattern, Template, Test};

/// A witness's ancestry is not traced through a term larger than this. That can only make more witnesses.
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
    /// How far the rules alone are taken to look. A recursive rule looks without end.
    farthest: usize,
}

/// How deep one query needs cyclic witnesses.
#[derive(Clone, Debug, Default)]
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
        if witness[1..].iter().any(|&argument| terms.mentions_summary(argument)) {
            return false;
        }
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

    fn own_reach(&self, pattern: &Pattern) -> usize {
        let bare = pattern.bare();
        let ends = bare.slots.len() - topical_slots(&bare.goal()).len();
        match bare.relation() {
            _ if bare.is_path() => self.farthest,
            Some(Term::EQUAL) => 0,
            _ => usize::from(ends > 1 && pattern.sign != Sign::Auxiliary),
        }
    }

    fn reach(&self, clause: &Clause) -> usize {
        let asked = clause.antecedents.iter().filter(|it| !matches!(it.test, Test::Compare | Test::Range));
        let through_rules = |pattern: &Pattern| self.reaches.get(&family(&pattern.bare())).copied().unwrap_or(0);
        asked.map(|it| self.own_reach(&it.pattern).max(through_rules(&it.pattern))).sum()
    }
}

impl Program {
    pub(crate) fn witness_depth(&self, ask: &Ask) -> Depth {
        if self.witnesses.is_empty() {
            return Depth::default();
        }
        let levels = |root: &Clause| {
            let own: usize = root.antecedents.iter().map(|it| self.witnesses.own_reach(&it.pattern)).sum();
            self.witnesses.reach(root).min(self.witnesses.farthest).max(own)
        };
        let followed = self.labels_followed(ask);
        let is_followed =
            |label: &Option<Term>| label.is_none() || followed.contains(label) || followed.contains(&None);
        Depth {
            levels: ask.roots().map(|root| levels(root)).max().unwrap_or(0).max(1),
            reached: self.witnesses.labels.iter().filter(|it| is_followed(&it.1)).map(|it| it.0).collect(),
        }
    }

    /// What the rules would say of a witness that is not made, said of summaries. `None` if that cannot be told.
    pub(crate) fn summarise(&self, witness: &[Term], depth: &Depth, terms: &mut Terms) -> Option<Vec<LiteralBuf>> {
        let mut facts = Vec::new();
        for clause in &self.clauses {
            let mut guards = clause.antecedents.iter().map(|antecedent| &antecedent.pattern);
            let Some(guard) = guards.find(|it| it.relation() == Some(witness[0])) else { continue };
            if !clause.consequent.variables().is_subset(&guard.variables()) {
                return None;
            }
            let mut values = vec![Term::TYPE; clause.variables.len()];
            guard.variables().into_iter().zip(&witness[1..]).for_each(|(variable, &term)| values[variable] = term);
            let slots = clause.consequent.slots.iter().map(|slot| self.fold(slot, &values, depth, terms));
            facts.push(LiteralBuf { sign: clause.consequent.sign, terms: slots.collect() });
        }
        Some(facts)
    }

    /// The term, with a summary for each witness in it that may not be made.
    fn fold(&self, template: &Template, values: &[Term], depth: &Depth, terms: &mut Terms) -> Term {
        let Template::Compound(parts) = template else { return template.instantiate(values, terms) };
        let parts: Vec<Term> = parts.iter().map(|part| self.fold(part, values, depth, terms)).collect();
        if self.witnesses.is_guard(parts[0]) && !self.witnesses.allows(&parts, depth, terms) {
            return terms.summary(parts[0]);
        }
        terms.compound(&parts)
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
                if self.witnesses.own_reach(pattern) > 0 {
                    followed.insert(label(pattern).filter(|&it| !defined.contains(&Some(it))));
                }
                let family = family(&pattern.bare());
                if seen.insert(family) {
                    pending.extend(self.concluding(family).into_iter().map(|id| self.clause(id)));
                }
            }
        }
        followed
    }
}

/// Finds how far each family's rules look.
pub(super) fn measure(program: &mut Program, network: &Network) {
    let farthest = network.bounds.count(Bound::WitnessDepth);
    program.witnesses.farthest = farthest;
    let defined = program.specialists.defined().into_iter().map(|arc| (family(&Pattern::of_goal(&arc)), farthest));
    program.witnesses.reaches.extend(defined);
    for _ in 0..if program.witnesses.is_empty() { 0 } else { farthest } {
        let reaches: Vec<_> =
            program.clauses().map(|(_, it)| (family(&it.consequent), program.witnesses.reach(it))).collect();
        for (family, reach) in reaches {
            let known = program.witnesses.reaches.entry(family).or_default();
            *known = reach.min(farthest).max(*known);
        }
    }
}
