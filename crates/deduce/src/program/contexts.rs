//! Conditions that name a context. Each context is a world of its own, in which every rule works as it does outside.
//! A *bridge* is the clause `F → (in-context ?context F)`, whose CHAIN asks for F in that world.

use semnet_network::{OrderedSet, Reason, Sign, Term};
use semnet_syntax::{Span, Variable};

use super::{Program, placeholder};
use crate::template::variables_of;
use crate::{Antecedent, Clause, Pattern, Template, Test};

/// The variable of a bridge that holds its context.
pub(crate) const CONTEXT: usize = 0;

impl Clause {
    pub(crate) fn is_bridge(&self) -> bool {
        self.consequent.relation() == Some(Term::WITHIN)
    }
}

fn bridge(sign: Sign, length: usize) -> Clause {
    let names = ["?context".to_owned(), "?relation".to_owned()].into_iter().chain((0..length - 1).map(placeholder));
    let (pattern, span) = (Pattern { sign, slots: (1..=length).map(Template::Variable).collect() }, Span::default());
    Clause {
        consequent: pattern.placed(Template::Variable(CONTEXT)),
        antecedents: vec![Antecedent { test: Test::Derive, pattern, needs: Vec::new(), span }],
        variables: names.map(|name| Variable::new(&name)).collect(),
        reason: Reason::Part,
        statement: None,
        span,
    }
}

/// Adds a bridge for each shape of fact that the program or the queries can ask for in a context.
pub(super) fn add_bridges<'a>(program: &mut Program, queries: impl Iterator<Item = &'a Clause>) {
    let mut shapes = OrderedSet::default();
    let mut note = |clause: &Clause| {
        let placed = clause.antecedents.iter().filter(|it| it.pattern.context_slots() > 0);
        shapes.extend(placed.map(|it| (it.pattern.sign, it.pattern.bare().slots.len())));
    };
    queries.for_each(&mut note);
    program.clauses.iter().for_each(|clause| note(clause));
    if program.contexts().next().is_some() {
        shapes.extend(program.features.families().map(|(sign, _, arity)| (sign, arity + 1)));
    }
    shapes.into_iter().for_each(|(sign, length)| program.add(bridge(sign, length)));
}

/// Makes each antecedent wait for its context. One that nothing else gives ranges over the known contexts.
pub(super) fn range_over_contexts(antecedents: &mut Vec<Antecedent>) {
    let mut ranges = Vec::new();
    for it in antecedents.iter_mut().filter(|it| it.test == Test::Derive && it.pattern.context_slots() > 0) {
        let variables = variables_of(&it.pattern.slots[1..2]);
        if !variables.is_empty() {
            let pattern = Pattern { sign: Sign::Positive, slots: it.pattern.slots[..2].to_vec() };
            ranges.push(Antecedent { test: Test::Range, pattern, needs: Vec::new(), span: it.span });
            it.needs.extend(variables);
        }
    }
    antecedents.extend(ranges);
}
