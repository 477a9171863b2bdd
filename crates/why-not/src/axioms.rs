//! The retriever's axioms as ways, each read backwards from a goal without variables.

use semnet_deduce::{Antecedent, Clause, Pattern, Template, Test};
use semnet_network::{Goal, Inference, Literal, Reason, Sign, Term};
use semnet_retrieve::axioms::{self, A1, A2, A3, A4, A6, A8, A9, A10, A11};
use semnet_syntax::Name;

use crate::oracle::Oracle;
use crate::ways::{Kind, M, N, Way, condition, way};

const SUBCONTEXT: Term = Term::of(Name::SUBCONTEXT);
const DURING: Term = Term::of(Name::DURING);
const HOLDS: Term = Term::of(Name::HOLDS);
const T_CONCEPT: Term = Term::of(Name::T_CONCEPT);

fn it(term: impl Into<Term>) -> Template {
    Template::Term(term.into())
}

fn so(relation: impl Into<Term>, arguments: &[Template]) -> Pattern {
    Pattern { sign: Sign::Positive, slots: [&[it(relation)], arguments].concat() }
}

fn pattern(literal: Literal<'_>) -> Pattern {
    Pattern { sign: literal.sign, slots: literal.terms.iter().copied().map(it).collect() }
}

fn placed(marker: Term, context: Template, fact: &Pattern) -> Pattern {
    Pattern { sign: fact.sign, slots: [&[it(marker), context], &fact.slots[..]].concat() }
}

/// The ways found so far for one goal.
struct Axioms<'a> {
    goal: Literal<'a>,
    oracle: &'a Oracle<'a>,
    ways: Vec<Way>,
}

impl Axioms<'_> {
    fn add(&mut self, axiom: &'static Inference, kind: Kind, conditions: Vec<Pattern>) {
        let conditions = conditions.into_iter().map(condition).collect();
        self.ways.push(way(pattern(self.goal), conditions, Reason::BuiltIn(axiom), kind));
    }

    /// The stated facts of a relation of any arity, without the relation.
    fn declarations(&self, relation: Name) -> Vec<Vec<Term>> {
        let facts = &self.oracle.network.facts;
        let keys = facts
            .relations()
            .filter(|key| key.relation == relation.into() && key.sign == Sign::Positive && key.arity > 0);
        let goals = keys.map(|key| Goal::positive((0..=key.arity).map(|at| (at == 0).then_some(key.relation))));
        goals
            .flat_map(|goal| Vec::from_iter(facts.matching(&goal).map(|(fact, _)| fact.arguments().to_vec())))
            .collect()
    }

    /// A.1, A.2, A.8 and A.10: one link from x to m, and one from m to y.
    fn climb(&mut self, axiom: &'static Inference, [lower, upper]: [Term; 2], x: Term, y: Term) {
        for gap in [1, 0] {
            self.add(axiom, Kind::Chain(gap), vec![so(lower, &[it(x), M]), so(upper, &[M, it(y)])]);
        }
    }

    fn membership(&mut self, x: Term, class: Term) {
        self.climb(&A2, [Term::TYPE, Term::SUBTYPE], x, class);
        for partition in self.declarations(Name::PARTITION).iter().filter(|it| it[1..].contains(&class)) {
            let outside = |&part| pattern(Literal::negative(&[Term::TYPE, x, part]));
            let others = partition[1..].iter().filter(|&&part| part != class).map(outside);
            let conditions = [so(Term::TYPE, &[it(x), it(partition[0])])].into_iter().chain(others).collect();
            self.add(&axioms::LAST_PART, Kind::BuiltIn, conditions);
        }
        let terms = &self.oracle.network.terms;
        if let (Some(&[T_CONCEPT, concept, _]), Some(&[timed, untimed])) = (terms.parts(x), terms.parts(class))
            && timed == Name::TIMED.into()
        {
            self.add(&axioms::TIMED, Kind::BuiltIn, vec![so(Term::TYPE, &[it(concept), it(untimed)])]);
        }
    }

    /// A.4: x is in one distinct subtype, and the class is another.
    fn exclusion(&mut self, x: Term, class: Term) {
        for gap in [0, 2] {
            let distinct = |class| so(Name::DSUBTYPE, &[class, N]);
            let conditions = vec![so(Term::TYPE, &[it(x), M]), distinct(M), distinct(it(class))];
            self.add(&A4, Kind::Chain(gap), conditions);
        }
    }

    /// A.3, and the canonical name that two members share if they agree on their type's defining roles.
    fn equality(&mut self, x: Term, y: Term) {
        for gap in [1, 0] {
            self.add(&A3, Kind::Chain(gap), [x, y].map(|filler| so(Term::ROLE, &[M, N, it(filler)])).into());
        }
        for definition in self.declarations(Name::DEFINED_BY_ROLES) {
            let members = [x, y].map(|member| so(Term::TYPE, &[it(member), it(definition[0])]));
            let agreed = |(at, &role): (usize, &Term)| {
                [x, y].map(|owner| so(Term::ROLE, &[it(owner), it(role), Template::Variable(at)]))
            };
            let conditions = members.into_iter().chain(definition[1..].iter().enumerate().flat_map(agreed));
            self.add(&axioms::CANONICAL, Kind::BuiltIn, conditions.collect());
        }
    }

    /// A.6: both are distinct members of one type.
    fn inequality(&mut self, x: Term, y: Term) {
        for gap in [1, 0] {
            self.add(&A6, Kind::Chain(gap), [x, y].map(|member| so(Name::DTYPE, &[it(member), M])).into());
        }
    }

    /// `holds` of a conjunction, a disjunction or a negation, and A.11.
    fn truth(&mut self, proposition: Term) {
        let Some((head, parts)) = self.oracle.network.terms.parts(proposition).and_then(<[_]>::split_first) else {
            return;
        };
        let sign = self.goal.sign;
        let claim = |sign, &part: &Term| Pattern { sign, ..so(HOLDS, &[it(part)]) };
        match (head.as_name(), parts) {
            (Some(Name::NOT), [part]) => {
                self.add(&axioms::HOLDS_NOT, Kind::BuiltIn, vec![claim(sign.opposite(), part)])
            }
            (Some(word @ (Name::AND | Name::OR)), _) => {
                let axiom = if word == Name::AND { &axioms::HOLDS_AND } else { &axioms::HOLDS_OR };
                let needed = if (word == Name::AND) == (sign == Sign::Positive) { parts.len().max(1) } else { 1 };
                for parts in parts.chunks(needed) {
                    self.add(axiom, Kind::BuiltIn, parts.iter().map(|part| claim(sign, part)).collect());
                }
            }
            (Some(Name::T_CONCEPT), &[concept, time]) if sign == Sign::Positive => {
                let throughout = Template::Compound([it(T_CONCEPT), it(concept), M].into());
                self.add(&A11, Kind::Chain(1), vec![so(HOLDS, &[throughout]), so(DURING, &[it(time), M])]);
            }
            _ => {}
        }
    }

    /// The goal holds of something else, which might be the same as one of its individuals.
    fn substitution(&mut self) {
        let first = if self.goal.relation() == Term::ROLE { 3 } else { 1 };
        for (at, &term) in self.goal.terms.iter().enumerate().skip(first) {
            if !self.oracle.network.is_type(term) {
                let mut other = pattern(self.goal);
                other.slots[at] = M;
                self.add(&axioms::SUBSTITUTION, Kind::Chain(1), vec![other, so(Term::EQUAL, &[M, it(term)])]);
            }
        }
    }

    /// A.9: the fact holds in a context that `context` is not inside. Best is one of which it is stated.
    fn inheritance(&mut self, context: Term, fact: Literal<'_>) {
        let stated = Goal::from(fact).placed(Term::IN_CONTEXT, None);
        let source = self.oracle.network.facts.matching(&stated).next().map_or(M, |(fact, _)| it(fact.terms[1]));
        let link = so(SUBCONTEXT, &[it(context), source.clone()]);
        self.add(&A9, Kind::Chain(1), vec![placed(Term::WITHIN, source, &pattern(fact)), link]);
    }

    /// The axioms that do not depend on where the goal is asked.
    fn anywhere(&mut self) {
        let Self { goal, oracle, .. } = *self;
        let is_role = |role| {
            let goal = Goal::positive([Some(Term::ROLE), None, Some(role), None]);
            oracle.network.facts.matching(&goal).next().is_some()
        };
        match (goal.sign == Sign::Positive, goal.terms) {
            (_, &[Term::PATH, ..]) => return,
            (true, &[Term::SUBTYPE, x, y]) => return self.climb(&A1, [Term::SUBTYPE; 2], x, y),
            (true, &[SUBCONTEXT, x, y]) => return self.climb(&A8, [SUBCONTEXT; 2], x, y),
            (true, &[DURING, x, y]) => return self.climb(&A10, [DURING; 2], x, y),
            (true, &[Term::EQUAL, x, y]) => return self.equality(x, y),
            (false, &[Term::EQUAL, x, y]) => self.inequality(x, y),
            (true, &[Term::TYPE, x, class]) => self.membership(x, class),
            (false, &[Term::TYPE, x, class]) => self.exclusion(x, class),
            (_, &[HOLDS, proposition]) => self.truth(proposition),
            (true, &[role, x, y]) if is_role(role) => {
                self.add(&axioms::ROLE_ARC, Kind::BuiltIn, vec![so(Term::ROLE, &[it(x), it(role), it(y)])]);
            }
            _ => {}
        }
        if oracle.has_equality {
            self.substitution();
        }
    }
}

/// The same way, with all that it needs and gives in one context.
pub fn within(context: Term, Way { clause, kind }: Way) -> Way {
    let inside = |fact: &Pattern| placed(Term::WITHIN, it(context), fact);
    let moved = |it: &Antecedent| {
        let is_placed = it
            .pattern
            .relation()
            .is_some_and(|it| it.is_context_marker() || it.as_name().is_some_and(Name::is_comparison));
        let stays = is_placed || !matches!(it.test, Test::Derive | Test::Fail { .. });
        Antecedent { pattern: if stays { it.pattern.clone() } else { inside(&it.pattern) }, ..it.clone() }
    };
    let (antecedents, consequent) = (clause.antecedents.iter().map(moved).collect(), inside(&clause.consequent));
    Way { clause: Clause { antecedents, consequent, ..(*clause).clone() }.into(), kind }
}

/// For an open goal in a context: an instance of it that is stated of another.
pub fn stated_elsewhere(goal: &Goal, oracle: &Oracle<'_>) -> Option<Vec<Term>> {
    let (context, fact) = goal.in_context().unwrap_or_else(|| (oracle.context, goal.clone()));
    let anywhere = context.map(|_| fact.placed(Term::IN_CONTEXT, None))?;
    let (stated, _) = oracle.network.facts.matching(&anywhere).next()?;
    let marker = goal.slots[..goal.slots.len() - fact.slots.len()].iter().flatten();
    Some(marker.chain(stated.bare().terms).copied().collect())
}

pub fn ways(goal: Literal<'_>, oracle: &Oracle<'_>) -> Vec<Way> {
    let mut axioms = Axioms { goal: goal.bare(), oracle, ways: Vec::new() };
    if goal.sign == Sign::Auxiliary {
        return axioms.ways;
    }
    axioms.anywhere();
    axioms.goal = goal;
    if let Some((context, fact)) = goal.in_context() {
        axioms.ways = axioms.ways.into_iter().map(|way| within(context, way)).collect();
        axioms.inheritance(context, fact);
    } else if let Some(context) = oracle.context {
        axioms.inheritance(context, goal);
    }
    axioms.ways
}
