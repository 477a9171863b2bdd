//! The order in which a CHAIN asks for its antecedents. It depends on what is bound, not on how the rule is written.

use rustc_hash::FxHashSet;
use semnet_network::{Goal, Network, OrderedMap, OrderedSet, Sign, Term, Value};
use semnet_syntax::Name;

use super::topic::{could_answer, topical_slots};
use super::{Program, family, topic};
use crate::{Antecedent, Pattern, Template, Test, Var};

/// The topics that may have no end of instances: those whose rules build terms, and all that depend on them.
pub(super) fn endless_topics(program: &Program, network: &Network) -> FxHashSet<Goal> {
    let builds = |slot: &Template| match slot {
        Template::Compound(parts) => {
            !parts[0].as_term().is_some_and(|it| matches!(network.terms.value(it), Value::Anonymous(_)))
        }
        _ => false,
    };
    let topic_of = |pattern: &Pattern| topic(&pattern.goal());
    let builders = program.clauses().filter(|(_, clause)| clause.consequent.slots.iter().any(builds));
    let mut concluded: OrderedSet<Goal> = builders.map(|(_, clause)| topic_of(&clause.consequent)).collect();
    if concluded.is_empty() {
        return FxHashSet::default();
    }
    let mut askers = OrderedMap::<Goal, Vec<Goal>>::default();
    for (_, clause) in program.clauses() {
        for antecedent in clause.antecedents.iter().filter(|antecedent| antecedent.test.binds()) {
            askers.entry(topic_of(&antecedent.pattern)).or_default().push(topic_of(&clause.consequent));
        }
    }
    let (mut endless, mut at) = (FxHashSet::default(), 0);
    while let Some(source) = concluded.get_index(at).cloned() {
        for (asked, consequents) in askers.iter().filter(|(asked, _)| could_answer(&source, asked)) {
            endless.insert(asked.clone());
            concluded.extend(consequents.iter().cloned());
        }
        endless.insert(source);
        at += 1;
    }
    endless
}

/// What is known of an antecedent before any variable is bound.
struct Prospect {
    variables: OrderedSet<Var>,
    needs: Vec<Var>,
    is_endless: bool,
    /// Whether it would have to try every individual, and so is better used to test one.
    is_test: bool,
    has_constant: bool,
    /// Whether it asks about a larger term than it is given, which a recursive rule could do without end.
    nests: bool,
    is_derived: bool,
}

impl Prospect {
    fn new(antecedent: &Antecedent, program: &Program) -> Self {
        let pattern = &antecedent.pattern;
        let topical = topical_slots(&pattern.goal());
        let mut arguments =
            pattern.slots.iter().enumerate().skip(pattern.context_slots()).filter(|(at, _)| !topical.contains(at));
        let relation = crate::template::variables_of(&pattern.slots[..1]);
        Self {
            variables: pattern.variables(),
            needs: relation.into_iter().collect(),
            is_endless: !program.endless.is_empty() && program.endless.contains(&topic(&pattern.goal())),
            is_test: match pattern.bare().goal().slots[..] {
                [Some(Term::EQUAL), ..] => true,
                [Some(Term::TYPE), _, class]
                    if matches!(class.and_then(Term::as_name), Some(Name::INTEGER | Name::NUMBER)) =>
                {
                    true
                }
                [Some(Term::TYPE | Term::ROLE), ..] => pattern.sign == Sign::Negative,
                _ => false,
            },
            has_constant: arguments.any(|(_, slot)| slot.all_variables(&|_| false)),
            nests: pattern.slots.iter().any(|slot| matches!(slot, Template::Compound(_))),
            is_derived: program.by_consequent.contains_key(&family(pattern)),
        }
    }

    /// Lower goes first.
    fn cost(&self, antecedent: &Antecedent, bound: &OrderedSet<Var>) -> (u8, bool, bool) {
        let known = self.variables.iter().filter(|variable| bound.contains(*variable)).count();
        let is_anchored = known > 0 || self.has_constant;
        let class = match antecedent.test {
            Test::Compare | Test::IsType => 0,
            Test::Fail { .. } => 2,
            _ if known == self.variables.len() => 1,
            Test::Range => 9,
            _ if self.is_test && (!is_anchored || antecedent.pattern.sign != Sign::Positive) => 8,
            _ if self.is_endless => 7 - u8::from(is_anchored),
            _ if !self.needs.iter().all(|variable| bound.contains(variable)) => 6,
            _ if known > 0 => 3,
            _ if self.has_constant => 4,
            _ => 5,
        };
        (class, class == 1 && self.nests, self.is_derived)
    }
}

/// The positions of the antecedents, in the order to ask for them when the variables `given` have values.
pub(crate) fn order(antecedents: &[Antecedent], given: &[Var], program: &Program) -> Vec<usize> {
    let mut bound: OrderedSet<Var> = given.iter().copied().collect();
    let mut left: Vec<_> =
        antecedents.iter().map(|antecedent| Prospect::new(antecedent, program)).enumerate().collect();
    let mut order = Vec::new();
    loop {
        let is_ready = |at: usize| antecedents[at].needs.iter().all(|variable| bound.contains(variable));
        let ready = left.iter().enumerate().filter(|(_, (at, _))| is_ready(*at));
        let Some((best, _)) = ready.min_by_key(|(_, (at, it))| it.cost(&antecedents[*at], &bound)) else {
            return order;
        };
        let (at, prospect) = left.remove(best);
        let before = bound.len();
        if antecedents[at].test.binds() {
            bound.extend(prospect.variables);
        }
        if antecedents[at].test != Test::Range || bound.len() > before {
            order.push(at);
        }
    }
}
