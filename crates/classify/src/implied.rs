//! What definitions and their taxonomy say, as facts and rules that the rule engine can run.
//!
//! No rule here concludes a `forsome`, so none can make individuals without end, whatever cycles the definitions
//! have. What such rules cannot say is left to the [`Expert`](crate::Expert).

use semnet_network::{Inference, Network, Statement, StatementId};
use semnet_syntax::{Expr, Form, Name, Sentence, Span, Variable};

use crate::Terminology;
use crate::description::{Argument, Description, Relation, RelationName, Shape};
use crate::terminology::Meaning;

static DEFINITION: Inference =
    Inference { name: "definition", gloss: "What a definition requires holds of all that it defines." };
static RECOGNITION: Inference =
    Inference { name: "recognition", gloss: "Whatever satisfies an exact definition is an instance." };
static AXIOM: Inference = Inference { name: "axiom", gloss: "A general axiom holds of everything." };

/// Whether the statement only says again what a definition or an axiom does.
pub(crate) fn is_implied_by_a_definition(statement: &Statement) -> bool {
    statement.implied_by.is_some_and(|it| [&DEFINITION, &RECOGNITION, &AXIOM].contains(&it))
}

/// A fact or a rule, and how it follows.
pub type Implied = (Sentence, &'static Inference);

/// A description, said of terms.
type Case = (Description, Vec<Expr>);

/// Turns one declaration into rules, by way of clauses: lists of cases of which one holds.
struct Clauses<'a> {
    terminology: &'a Terminology,
    span: Span,
    variables: usize,
    /// Whether the rules so far give every positive fact that their clauses do.
    is_horn: bool,
}

/// A clause that is being taken apart.
#[derive(Clone, Default)]
struct Clause {
    pending: Vec<Case>,
    literals: Vec<Case>,
    /// Cases that are an `and`. One is split, and the others become an `or` among the rule's conditions.
    conjunctions: Vec<Case>,
}

fn variable(at: usize) -> Expr {
    Expr::Variable(Variable::new(&["?x", "?y", "?z"].get(at).map_or_else(|| format!("?v{at}"), |&it| it.into())))
}

pub(crate) fn inclusion(span: Span, below: RelationName, above: RelationName) -> Sentence {
    let atom =
        |relation: RelationName| Sentence::atom(span, relation.name, (0..relation.arity).map(variable).collect());
    match below.arity {
        1 => Sentence::atom(span, Name::SUBTYPE, vec![Expr::Name(below.name), Expr::Name(above.name)]),
        _ => Sentence::implies(span, atom(below), atom(above)),
    }
}

impl Terminology {
    /// The subtypes that definitions state in so many words.
    pub fn stated_subtypes(&self, network: &Network) -> Vec<Implied> {
        let mut subtypes = Vec::new();
        for meaning in &self.meanings {
            let Some(below) =
                meaning.defines.and_then(|it| self.descriptions.as_named(it.0)).filter(|it| it.arity == 1)
            else {
                continue;
            };
            let parts = self.descriptions.conjuncts(meaning.body.clone());
            let parents = parts.iter().filter_map(|part| self.descriptions.as_named(part.description));
            let span = network.statement(meaning.statement).span;
            subtypes.extend(
                parents
                    .filter(|it| it.arity == 1 && *it != below)
                    .map(|above| (inclusion(span, below, above), &DEFINITION)),
            );
        }
        subtypes
    }

    /// The statement that best explains where a relation belongs: its definition, or else that of `other`.
    pub fn statement_about(&self, relation: RelationName, other: RelationName) -> Option<StatementId> {
        let of = |relation| {
            let uses = self.uses(self.description(relation)?);
            let citation =
                uses.definitions.first().map(|it| it.1).or(uses.consequences.first().map(|it| it.citation))?;
            self.descriptions.cited(citation).first().copied()
        };
        let (first, second) = if self.is_defined(other) { (other, relation) } else { (relation, other) };
        of(first).or_else(|| of(second)).or(self.meanings.first().map(|it| it.statement))
    }

    /// Rules for the necessary conditions of each definition, for recognising its instances, and for each axiom.
    pub fn rules(&self, network: &Network) -> Vec<Implied> {
        self.meanings.iter().flat_map(|meaning| self.rules_of(meaning, network).0).collect()
    }

    /// The rules of one declaration, and whether they give every positive fact that it does.
    pub(crate) fn rules_of(&self, meaning: &Meaning, network: &Network) -> (Vec<Implied>, bool) {
        let arity = meaning.defines.map_or(0, |it| self.descriptions.arity(it.0));
        let (span, subject) = (network.statement(meaning.statement).span, Vec::from_iter((0..arity).map(variable)));
        let body = (meaning.body.description, meaning.body.bind(&subject).into_vec());
        let (mut rules, mut is_horn) = (Vec::new(), true);
        let mut add = |cases, goal: Option<&Case>, by: &'static Inference| {
            let mut clauses = Clauses { terminology: self, span, variables: arity, is_horn: true };
            rules.extend(clauses.rules(cases, goal).into_iter().map(|rule| (rule, by)));
            is_horn &= clauses.is_horn;
        };
        let Some((name, is_exact)) = meaning.defines else {
            add(vec![body], None, &AXIOM);
            return (rules, is_horn);
        };
        for part in self.descriptions.conjuncts(meaning.body.clone()) {
            let is_subtype =
                arity == 1 && part.is_of_subject() && self.descriptions.as_named(part.description).is_some();
            if !is_subtype {
                let cases = vec![(part.description, part.bind(&subject).into_vec()), (!name, subject.clone())];
                add(cases, None, &DEFINITION);
            }
        }
        if is_exact {
            add(vec![(!body.0, body.1)], Some(&(name, subject)), &RECOGNITION);
        }
        (rules, is_horn)
    }
}

impl Clauses<'_> {
    fn fresh(&mut self) -> Expr {
        self.variables += 1;
        variable(self.variables - 1)
    }

    /// Rules that conclude `goal` when none of the cases holds. Without a goal, they conclude the one positive case.
    fn rules(&mut self, cases: Vec<Case>, goal: Option<&Case>) -> Vec<Sentence> {
        let (mut rules, mut clauses) = (Vec::new(), vec![Clause { pending: cases, ..Clause::default() }]);
        let table = &self.terminology.descriptions;
        while let Some(mut clause) = clauses.pop() {
            if self.reduce(&mut clause).is_none() {
                self.is_horn = false;
                continue;
            }
            // Splitting a second `and` would multiply the clauses.
            let is_hard = |it: &Case| !self.is_recognisable(!it.0);
            let hard: Vec<usize> =
                (0..clause.conjunctions.len()).filter(|&at| is_hard(&clause.conjunctions[at])).collect();
            let split = match (&hard[..], clause.conjunctions.len()) {
                (&[only], _) => only,
                ([], 1) => 0,
                ([], _) => {
                    let rule = self.rule(clause, goal);
                    self.is_horn &= rule.is_some();
                    rules.extend(rule);
                    continue;
                }
                _ => {
                    self.is_horn = false;
                    continue;
                }
            };
            let (conjunction, terms) = clause.conjunctions.remove(split);
            for part in table.conjuncts(table.formula(conjunction)).iter().rev() {
                clauses
                    .push(Clause { pending: vec![(part.description, part.bind(&terms).into_vec())], ..clause.clone() });
            }
        }
        rules
    }

    /// Whether the description is made of names, `and`, `or` and `forsome` along a role, and so can be a condition.
    fn is_recognisable(&self, description: Description) -> bool {
        let table = &self.terminology.descriptions;
        match (table.shape(description), description.is_negated()) {
            _ if table.arity(description) != 1 => false,
            (Shape::And(parts), _) => parts
                .iter()
                .all(|it| it.is_of_subject() && self.is_recognisable(it.description.signed_like(description))),
            (&Shape::Some(_, filler), false) => filler == Description::TOP || self.is_recognisable(filler),
            _ => table.as_named(description).is_some(),
        }
    }

    /// A [recognisable](Self::is_recognisable) description as a condition.
    fn condition(&mut self, description: Description, subject: &Expr) -> Option<Sentence> {
        let (table, span) = (&self.terminology.descriptions, self.span);
        match table.shape(description) {
            Shape::And(parts) => {
                let parts = parts.iter().map(|it| self.condition(it.description.signed_like(description), subject));
                let parts = parts.collect::<Option<_>>()?;
                Some(Sentence { span, form: if description.is_negated() { Form::Or(parts) } else { Form::And(parts) } })
            }
            &Shape::Some(role, filler) => {
                let member = self.fresh();
                let mut parts =
                    vec![self.literal(&(role.relation, role.ends(subject.clone(), member.clone()).into()))?];
                if filler != Description::TOP {
                    parts.push(self.condition(filler, &member)?);
                }
                Some(Sentence::and(span, parts))
            }
            _ => self.literal(&(description, vec![subject.clone()])),
        }
    }

    /// Takes cases apart into literals and conjunctions. It gives `None` for a case that no rule can speak of.
    fn reduce(&mut self, Clause { pending, literals, conjunctions }: &mut Clause) -> Option<()> {
        let table = &self.terminology.descriptions;
        while let Some((description, terms)) = pending.pop() {
            match (table.shape(description), description.is_negated()) {
                (Shape::Relation(_), _) => literals.push((description, terms)),
                (Shape::Apply(applied, arguments), _) => {
                    let as_term = |argument: &Argument| match argument {
                        Argument::Variable(at) => Some(terms[*at as usize].clone()),
                        Argument::Constant(constant) => Some(constant.to_expr()),
                        _ => None,
                    };
                    pending.push((
                        applied.signed_like(description),
                        arguments.iter().map(as_term).collect::<Option<_>>()?,
                    ));
                }
                (Shape::And(parts), true) => {
                    pending.extend(parts.iter().rev().map(|it| (!it.description, it.bind(&terms).into_vec())))
                }
                (Shape::And(_), false) => conjunctions.push((description, terms)),
                (&Shape::Some(role, filler), _) if table.as_being(filler).is_some() => {
                    let ends = role.ends(terms[0].clone(), table.as_being(filler)?.to_expr());
                    literals.push((role.relation.signed_like(description), ends.into()));
                }
                (Shape::Exists(count, body), true) => {
                    let terms: Vec<Expr> = terms.into_iter().chain((0..*count).map(|_| self.fresh())).collect();
                    pending.push((!body.description, body.bind(&terms).into_vec()));
                }
                (shape @ (&Shape::Some(role, filler) | &Shape::AtLeast(1 | 2, role, filler)), true) => {
                    let fillers: Vec<Expr> =
                        (0..if matches!(shape, Shape::AtLeast(2, ..)) { 2 } else { 1 }).map(|_| self.fresh()).collect();
                    if fillers.len() == 2 {
                        pending.push((table.find(Relation::Equal)?, fillers.clone()));
                    }
                    for member in fillers {
                        literals.push((!role.relation, role.ends(terms[0].clone(), member.clone()).into()));
                        pending.push((!filler, vec![member]));
                    }
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn literal(&self, (description, terms): &Case) -> Option<Sentence> {
        let is_denied = description.is_negated();
        let (relation, terms) = match (self.terminology.descriptions.as_relation(description.unsigned())?, &terms[..]) {
            (Relation::Named(relation), _) => (Expr::Name(relation.name), &terms[..]),
            (Relation::Equal, _) => (Expr::Name(Name::EQUAL), &terms[..]),
            (Relation::Order(order), _) if !is_denied => (Expr::Name(order.name()), &terms[..]),
            (Relation::In(_), [members @ .., relation @ Expr::Variable(_)]) if !is_denied => {
                (relation.clone(), members)
            }
            _ => return None,
        };
        let atom = Sentence { span: self.span, form: Form::Atom(relation, terms.into()) };
        Some(if is_denied { atom.negated() } else { atom })
    }

    /// The clause as a rule, if the rule engine can run it: each variable must get its value from a positive condition.
    fn rule(&mut self, Clause { mut literals, conjunctions, .. }: Clause, goal: Option<&Case>) -> Option<Sentence> {
        let table = &self.terminology.descriptions;
        let conclusion =
            match (goal, &(0..literals.len()).filter(|&at| !literals[at].0.is_negated()).collect::<Vec<_>>()[..]) {
                (Some(goal), _) => goal.clone(),
                (None, &[only]) => literals.remove(only),
                (None, []) => literals.pop()?,
                (None, _) => return None,
            };
        let conditions: Vec<Case> = literals.into_iter().map(|(description, terms)| (!description, terms)).collect();
        let binds = |(description, terms): &&Case| {
            table.is_guard(*description)
                || (table.as_relation(*description) == Some(Relation::Equal)
                    && terms.iter().any(|it| !matches!(it, Expr::Variable(_))))
        };
        let bound: Vec<&Expr> = conditions.iter().filter(binds).chain(&conjunctions).flat_map(|it| &it.1).collect();
        let mut terms = conditions.iter().chain([&conclusion]).flat_map(|it| &it.1);
        let can_conclude = match table.as_relation(conclusion.0.unsigned())? {
            Relation::Named(relation) => relation.name != Name::PATH || relation.arity != 3,
            relation => matches!(relation, Relation::Equal | Relation::In(_)),
        };
        if !can_conclude
            || conditions.contains(&conclusion)
            || terms.any(|term| matches!(term, Expr::Variable(_)) && !bound.contains(&term))
        {
            return None;
        }
        // A rule finds a negation only where it is proved outright, and a variable relation only among the named.
        let is_plain = |it: &Case| table.as_relation(it.0).is_some_and(|it| !matches!(it, Relation::In(_)));
        self.is_horn &= conditions.iter().all(is_plain);
        let (mut given, then) =
            (conditions.iter().map(|it| self.literal(it)).collect::<Option<Vec<_>>>()?, self.literal(&conclusion)?);
        for (conjunction, terms) in conjunctions {
            given.push(self.condition(!conjunction, &terms[0])?);
        }
        Some(if given.is_empty() { then } else { Sentence::implies(self.span, Sentence::and(self.span, given), then) })
    }
}
