//! Realisation: the types of an individual that only the classifier can show, by cases, by counting or by `closed`.
//!
//! What is known around an individual becomes a graph, and is classified as the graph of a definition would be.

use rustc_hash::FxHashMap;
use semnet_network::{Inference, Literal, Network, OrderedMap, OrderedSet, Sign, Term, Terms};
use semnet_syntax::{Expr, Form, Name, Sentence, Span, Variable};

use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Constant, Description, Formula, Relation, RelationName, Role, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};
use crate::{Implied, Rule, Terminology};

static REALISATION: Inference =
    Inference { name: "realisation", gloss: "The classifier proves it from the definitions and these facts." };

/// How much of what is known goes into an individual's graph.
#[derive(Clone, Copy)]
struct Scope {
    /// How many arcs from the individual it reaches.
    radius: usize,
    /// Whether it takes a closed relation as complete though rules may yet add to it.
    closes_all: bool,
}

/// Each is tried if the one before led to a contradiction, or cost too much.
const SCOPES: [Scope; 3] = [
    Scope { radius: 3, closes_all: true },
    Scope { radius: 3, closes_all: false },
    Scope { radius: 1, closes_all: false },
];
/// How many facts one graph takes in.
const MOST_FACTS: usize = 400;
/// The work allowed for one individual.
const ALLOWANCE: u64 = 300_000;
/// The work allowed for all of them: so much, and some more for each stated fact, up to a limit.
const TOTAL_ALLOWANCE: u64 = 1_500_000;
const ALLOWANCE_A_FACT: u64 = 400;
const MOST_IN_ALL: u64 = 30_000_000;
/// A scope is given up when it has been too costly for this many more individuals than it has suited.
const PATIENCE: u32 = 2;
/// If most individuals are unfinished, and more than this many, nothing is kept of the others either.
const FEW: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fact {
    description: Description,
    /// `None` is something without a name.
    arguments: Vec<Option<Constant>>,
}

/// That a closed relation has no more than `count` facts with `subject` at this place.
#[derive(Clone, Debug, PartialEq)]
struct Closure {
    relation: Description,
    place: usize,
    subject: Constant,
    count: usize,
}

/// What the knowledge base proves of the relations in a terminology.
#[derive(Default)]
pub struct Knowledge {
    facts: OrderedSet<Fact>,
    by_constant: OrderedMap<Constant, Vec<usize>>,
    /// Each with whether a written rule could conclude it.
    closed: OrderedMap<Description, bool>,
}

/// A rule about one individual: its conditions are the facts that the proof used.
#[derive(Clone, Debug, PartialEq)]
pub struct Realised {
    pub rule: Implied,
    closures: Vec<Closure>,
}

impl Knowledge {
    /// Takes in a literal, if the terminology speaks of its relation.
    pub fn learn(&mut self, literal: Literal<'_>, terms: &Terms, terminology: &Terminology) {
        let (head, arguments) = match literal.terms {
            [Term::TYPE, _, class] => (*class, &literal.terms[1..2]),
            _ => (literal.relation(), literal.arguments()),
        };
        let relation = head.as_name().map(|name| match name {
            Name::EQUAL => Relation::Equal,
            _ => Relation::Named(RelationName { name, arity: arguments.len() }),
        });
        let Some(description) = relation.and_then(|it| terminology.descriptions.find(it)) else { return };
        let description = if literal.sign == Sign::Negative { !description } else { description };
        let arguments: Vec<_> = arguments.iter().map(|&term| Constant::of(terms.value(term))).collect();
        if let (at, true) = self.facts.insert_full(Fact { description, arguments: arguments.clone() }) {
            arguments.into_iter().flatten().for_each(|constant| self.by_constant.entry(constant).or_default().push(at));
        }
    }

    /// Says that every fact of the relation has been learnt, and that there are no others.
    pub fn close(&mut self, relation: RelationName, has_rules: bool, terminology: &Terminology) {
        self.closed.extend(terminology.description(relation).filter(|_| relation.arity <= 2).map(|it| (it, has_rules)));
    }

    pub fn is_empty(&self) -> bool {
        self.by_constant.is_empty()
    }

    /// Whether some closed relation may yet gain facts by a rule.
    fn has_open_closures(&self) -> bool {
        self.closed.values().any(|&has_rules| has_rules)
    }

    fn about(&self, subject: &Constant) -> impl Iterator<Item = &Fact> {
        self.by_constant.get(subject).into_iter().flatten().map(|&at| &self.facts[at])
    }

    fn matching(&self, relation: Description, place: usize, subject: &Constant) -> impl Iterator<Item = &Fact> {
        self.about(subject)
            .filter(move |fact| fact.description == relation && fact.arguments[place].as_ref() == Some(subject))
    }

    /// Whether the closed relations that a conclusion counted on have gained no facts since.
    pub fn upholds(&self, realised: &Realised) -> bool {
        let holds = |it: &Closure| {
            self.closed.contains_key(&it.relation)
                && self.matching(it.relation, it.place, &it.subject).count() <= it.count
        };
        realised.closures.iter().all(holds)
    }
}

/// Where the edges of an individual's graph came from.
#[derive(Default)]
struct Sources {
    facts: FxHashMap<EdgeId, Fact>,
    closures: FxHashMap<EdgeId, Closure>,
}

impl Classifier<'_> {
    /// What follows for each individual beyond what is known, and the individuals that used up their allowance.
    /// One whose own facts contradict the definitions gets nothing. A later call skips those of which no more is known.
    pub fn realise(&mut self, knowledge: &Knowledge, network: &Network) -> (Vec<Realised>, Vec<Name>) {
        let (mut realised, mut unfinished) = (Vec::new(), Vec::new());
        self.is_quiet = true;
        let total = (TOTAL_ALLOWANCE + ALLOWANCE_A_FACT * network.facts.len() as u64).min(MOST_IN_ALL);
        let (mut patience, mut individuals) = ([PATIENCE; SCOPES.len()], 0);
        for subject in knowledge.by_constant.keys() {
            let Constant::Name(name) = *subject else { continue };
            let (mut is_done, before) = (false, realised.len());
            for (at, scope) in SCOPES.into_iter().enumerate() {
                let allowance = (total.saturating_sub(self.spent) / 4).min(ALLOWANCE);
                if patience[at] == 0 || allowance == 0 || (scope.closes_all && !knowledge.has_open_closures()) {
                    continue;
                }
                let result =
                    self.within(allowance, |this| this.realise_one(subject, scope, knowledge, network, &mut realised));
                is_done = matches!(result, Ok(()) | Err(Halt::Clash(_)));
                match result {
                    Ok(()) => {
                        patience[at] += 1;
                        break;
                    }
                    Err(Halt::Clash(_)) => realised.truncate(before),
                    Err(_) => patience[at] -= 1,
                }
            }
            unfinished.extend((!is_done).then_some(name));
            individuals += 1;
        }
        // Conclusions about a few that happened to come first would cost every query time, and answer little.
        if unfinished.len() > (individuals / 2).max(FEW) {
            realised.clear();
        }
        (realised, unfinished)
    }

    fn realise_one(
        &mut self,
        subject: &Constant,
        scope: Scope,
        knowledge: &Knowledge,
        network: &Network,
        into: &mut Vec<Realised>,
    ) -> Run {
        self.clear();
        let root = self.constant(subject, &mut Premises::new())?;
        self.roots = Nodes::from_slice(&[root]);
        self.apply_universals(None)?;
        let sources = self.take_in(subject, scope, knowledge)?;
        if self.realised.get(subject) == Some(&sources.facts.len()) {
            return Ok(());
        }
        self.elaborate()?;
        self.search()?;
        let mut doubtful = self.model().candidates();
        self.withdraw(1);

        let mut conclude = |this: &Self, edge: EdgeId, conclusion: &dyn Fn(Span) -> Sentence| {
            into.extend(this.as_rule(edge, conclusion, &sources, knowledge, network));
        };
        for edge in self.unnamed_fillers(root, knowledge) {
            conclude(self, edge, &|span| self.promise(edge, subject, span));
        }
        doubtful.retain(|&(name, _)| knowledge.matching(name, 0, subject).next().is_none());
        while let Some((name, _)) = doubtful.pop() {
            if let (Some(edge), Some(relation)) = (self.decide(name, &mut doubtful)?, self.descriptions.as_named(name))
            {
                conclude(self, edge, &|span| Sentence::atom(span, relation.name, vec![subject.to_expr()]));
                self.elaborate()?;
            }
        }
        if scope.closes_all || !knowledge.has_open_closures() {
            self.realised.insert(subject.clone(), sources.facts.len());
        }
        Ok(())
    }

    /// Adds an edge for each fact near the subject, nearest first, and for what `closed` rules out.
    fn take_in(&mut self, subject: &Constant, scope: Scope, knowledge: &Knowledge) -> Run<Sources> {
        let (mut sources, mut reached, mut at) = (Sources::default(), OrderedMap::from_iter([(subject.clone(), 0)]), 0);
        while let Some((constant, distance)) =
            reached.get_index(at).map(|(constant, &distance)| (constant.clone(), distance))
        {
            at += 1;
            for fact in knowledge.about(&constant).take(MOST_FACTS.saturating_sub(sources.facts.len())) {
                let Some(arguments) = fact.arguments.iter().map(Option::as_ref).collect::<Option<Vec<_>>>() else {
                    continue;
                };
                let goes_on = distance < scope.radius && matches!(constant, Constant::Name(_));
                if goes_on || arguments.iter().all(|&it| reached.contains_key(it)) {
                    let nodes =
                        arguments.iter().map(|it| self.constant(it, &mut Premises::new())).collect::<Run<Nodes>>()?;
                    sources.facts.insert(self.add(fact.description, &nodes, by(Rule::Known, &[]))?, fact.clone());
                    arguments.into_iter().for_each(|it| _ = reached.entry(it.clone()).or_insert(distance + 1));
                }
            }
            for (&relation, _) in knowledge.closed.iter().filter(|(_, has_rules)| scope.closes_all || !**has_rules) {
                for place in 0..self.descriptions.arity(relation) {
                    let count = knowledge.matching(relation, place, &constant).take(MOST_FACTS).count();
                    let closure = Closure { relation, place, subject: constant.clone(), count };
                    if let Some(description) = self.no_others(&closure, knowledge).filter(|_| count < MOST_FACTS) {
                        let node = self.constant(&constant, &mut Premises::new())?;
                        sources.closures.insert(self.add(description, &[node], by(Rule::Known, &[]))?, closure);
                    }
                }
            }
        }
        Ok(sources)
    }

    /// That the subject is not in a closed type, or that each of its fillers is one of those that are known.
    fn no_others(&mut self, closure: &Closure, knowledge: &Knowledge) -> Option<Description> {
        let Closure { relation, place, subject, count } = closure;
        if self.descriptions.arity(*relation) == 1 {
            return (*count == 0).then_some(!*relation);
        }
        let fillers =
            knowledge.matching(*relation, *place, subject).take(*count).map(|fact| fact.arguments[1 - place].clone());
        let cases: Vec<_> =
            fillers.map(|it| Some(Formula::new(self.descriptions.being(it?), [0]))).collect::<Option<_>>()?;
        let listed = self.descriptions.or(cases).description;
        Some(!self.descriptions.some(Role { relation: *relation, is_inverse: *place == 1 }, !listed))
    }

    /// The `forsome` edges of a node that no named individual is known to satisfy.
    fn unnamed_fillers(&self, node: NodeId, knowledge: &Knowledge) -> Vec<EdgeId> {
        let is_unnamed = |&edge: &EdgeId| {
            let description = self.graph[edge].description;
            let Shape::Some(role, filler) = *self.descriptions.shape(description) else { return false };
            let fits = |(other, _): (NodeId, EdgeId)| {
                matches!(self.graph[other].origin, Origin::Constant(_))
                    && (filler == Description::TOP || self.graph.find(filler, &[other]).is_some())
            };
            !description.is_negated()
                && matches!(
                    self.graph[edge].rule,
                    Rule::Expansion | Rule::PrimitiveExpansion | Rule::Conjunct | Rule::HasMember | Rule::Axiom
                )
                && !knowledge.closed.contains_key(&role.relation)
                && !self.graph.fillers(node, role).any(fits)
        };
        self.graph[node].labels.iter().copied().filter(is_unnamed).collect()
    }

    /// A `forsome` edge as a consequent, with the types of its filler.
    fn promise(&self, edge: EdgeId, subject: &Constant, span: Span) -> Sentence {
        let (variable, mut parts) = (Variable::new("?y"), Vec::new());
        let mut atom = |description, arguments| {
            parts.extend(self.descriptions.as_named(description).map(|it| Sentence::atom(span, it.name, arguments)));
        };
        if let Shape::Some(role, filler) = *self.descriptions.shape(self.graph[edge].description) {
            atom(role.relation, role.ends(subject.to_expr(), Expr::Variable(variable.clone())).into());
            for part in
                self.descriptions.conjuncts(self.descriptions.formula(filler)).iter().filter(|it| it.is_of_subject())
            {
                atom(part.description, vec![Expr::Variable(variable.clone())]);
            }
        }
        Sentence { span, form: Form::Exists(vec![variable], Box::new(Sentence::and(span, parts))) }
    }

    fn stated(&self, fact: &Fact, span: Span) -> Option<Sentence> {
        let name = self.descriptions.as_named(fact.description.unsigned()).map_or(Name::EQUAL, |it| it.name);
        let atom = Sentence::atom(
            span,
            name,
            fact.arguments.iter().map(|it| Some(it.as_ref()?.to_expr())).collect::<Option<_>>()?,
        );
        Some(if fact.description.is_negated() { atom.negated() } else { atom })
    }

    /// The rule from the facts behind an edge to `conclusion`. There is none unless a definition or an axiom was used:
    /// ordinary rules alone are never run backwards.
    fn as_rule(
        &self,
        edge: EdgeId,
        conclusion: &dyn Fn(Span) -> Sentence,
        sources: &Sources,
        knowledge: &Knowledge,
        network: &Network,
    ) -> Option<Realised> {
        let grounds = self.grounds(edge);
        let mut cited = grounds.iter().rev().flat_map(|&it| self.descriptions.cited(self.graph[it].citation));
        let is_declared =
            |statement: &&_| self.terminology.meanings.binary_search_by_key(*statement, |it| it.statement).is_ok();
        let span = network.statement(*cited.find(is_declared)?).span;

        let closures: Vec<Closure> = grounds.iter().filter_map(|it| sources.closures.get(it)).cloned().collect();
        let listed = closures.iter().flat_map(|it| knowledge.matching(it.relation, it.place, &it.subject));
        let facts: OrderedSet<&Fact> = grounds.iter().filter_map(|it| sources.facts.get(it)).chain(listed).collect();
        let closed: OrderedSet<Name> =
            closures.iter().filter_map(|it| Some(self.descriptions.as_named(it.relation)?.name)).collect();
        let closed = closed.into_iter().map(|name| Sentence::atom(span, Name::CLOSED, vec![Expr::Name(name)]));
        let given: Vec<Sentence> = facts.into_iter().filter_map(|fact| self.stated(fact, span)).chain(closed).collect();
        let rule = if given.is_empty() {
            conclusion(span)
        } else {
            Sentence::implies(span, Sentence::and(span, given), conclusion(span))
        };
        Some(Realised { rule: (rule, &REALISATION), closures })
    }
}
