//! Realisation: the instances of a goal that the facts of a world and the terminology entail.

use semnet_network::{
    Bound, Found, Goal, Literal, OrderedMap, OrderedSet, ProofId, Reached, Reason, Sign, Stop, Term, World,
};
use semnet_syntax::Name;

use super::abox::{COMMON, Source};
use super::completion::Constants;
use super::proofs::{self, Citations, REALISATION};
use super::reading::describe;
use super::scope::{Bench, Scope, State};
use super::search::{Answers, Question, Search};
use super::vocabulary::{Extent, View, relation_of};
use super::{Assertion, Others, Reasoner, sentence, witnesses};
use crate::classifier::Classifier;
use crate::description::Constant;

pub(super) struct Realiser {
    reasoner: Reasoner,
    citations: Citations,
    /// The relations of which only the stated facts are read.
    unread: OrderedSet<Name>,
    scopes: OrderedMap<Extent, Scope>,
}

impl Realiser {
    pub fn new<S>(reasoner: Reasoner, unread: OrderedSet<Name>, others: &Others, world: &World<'_, '_, S>) -> Self {
        Self { reasoner, citations: Citations::new(others, world.workspace), unread, scopes: OrderedMap::default() }
    }

    pub fn find<S>(
        &mut self,
        goal: &Goal,
        view: View<'_>,
        world: &mut World<'_, '_, S>,
        found: &mut Found,
    ) -> Result<Reached, Stop> {
        let (network, wants) = (world.workspace.base.network, world.workspace.base.wants());
        let Self { reasoner, citations, unread, scopes } = self;
        if goal.sign == Sign::Positive
            && relation_of(&goal.slots).is_some_and(|it| it.arity == 2 && unread.contains(&it.name))
        {
            return Ok(Bound::PathArcs.into());
        }
        reasoner.with_dependent_mut(|_, classifier| {
            let mut reached = Reached::default();
            let (question, places) = Question::of(goal, classifier, &world.workspace.terms);
            for extent in extents(goal, &question, view, &world.workspace.terms) {
                let new = || Scope::new(&extent, view, unread, classifier, network);
                let scope = if let Some(at) = scopes.get_index_of(&extent) {
                    &mut scopes[at]
                } else {
                    let scope = new();
                    scopes.entry(extent).or_insert(scope)
                };
                for individual in question.slots.iter().flatten() {
                    witnesses::admit(individual, &mut scope.abox, &world.workspace.terms);
                    if scope.closed.iter().any(|it| it.0.arity == 2) {
                        scope.abox.join(std::slice::from_ref(individual));
                    }
                }
                reached |= scope.read(&mut classifier.descriptions, world)?;
                if world.workspace.base.wants() > wants {
                    continue;
                }
                let mut bench = Bench { classifier, workspace: world.workspace, citations };
                if *goal == Goal::contradictions() {
                    reached |= scope.contradictions(&mut bench, found)?;
                    continue;
                }
                let answers = scope.answer(&question, &mut bench)?;
                reached |= answers.reached;
                world.trace.hold(answers.proved.values().map(|it| 32 + 4 * it.len()).sum())?;
                for (assertion, premises) in &answers.proved {
                    deliver(goal, &places, assertion, premises, classifier, world, found);
                }
            }
            // Facts that contradict the declarations say nothing more of who is who.
            let is_news = |it: &Bound| {
                *it != Bound::Contradiction || (goal.sign, goal.relation()) != (Sign::Positive, Some(Term::EQUAL))
            };
            Ok(reached.iter().filter(is_news).collect())
        })
    }
}

/// The extents that bear on a goal.
fn extents(goal: &Goal, question: &Question, view: View<'_>, terms: &semnet_network::Terms) -> OrderedSet<Extent> {
    let (relation, mut extent) = (relation_of(&goal.slots), view.extent(None));
    if let Some((sentence, _)) = goal.as_sentence() {
        let relations: OrderedSet<_> = sentence::literals(sentence, terms).iter().filter_map(|it| it.1).collect();
        let known: OrderedSet<_> =
            relations.iter().filter(|&&it| view.knows(it)).map(|&it| view.extent(Some(it))).collect();
        if known.len() == 1 && relations.iter().all(|it| it.name != Name::EQUAL) {
            extent = known[0].clone();
        }
        extent.others = relations.into_iter().filter(|&it| !view.knows(it) && !it.name.is_comparison()).collect();
        extent.is_joined |= question.slots.len() != 1 || sentence::has_locals(sentence, terms);
    } else if goal.sign == Sign::Auxiliary {
    } else if let Some(relation) = relation {
        if relation.name != Name::EQUAL {
            extent = view.extent(Some(relation));
            extent.others.extend((!view.knows(relation) && !relation.name.is_built_in_relation()).then_some(relation));
        }
        extent.is_joined |= goal.sign == Sign::Negative && relation.arity != 1;
    } else if !view.is_open {
        let types = view.relations(&extent).filter(|it| it.arity == 1 && view.covers_literal(goal.sign, Some(*it)));
        return types.map(|it| view.extent(Some(it))).collect();
    }
    OrderedSet::from_iter([extent])
}

impl Question {
    /// The question, and for a sentence the places of its arguments.
    fn of(
        goal: &Goal,
        classifier: &mut Classifier<'_>,
        terms: &semnet_network::Terms,
    ) -> (Self, Vec<Result<usize, Term>>) {
        let constant = |slot: Option<Term>| slot.map(|it| Constant::of(it, terms));
        if let Some((sentence, arguments)) = goal.as_sentence() {
            let sentence::Translation { description, places } =
                sentence::translate(sentence, &mut classifier.descriptions, terms);
            let slots = places.iter().map(|it| constant(it.map_or_else(Some, |at| arguments[at]))).collect();
            return (Self { description: Some(description), sign: Sign::Auxiliary, slots }, places);
        }
        let relation = relation_of(&goal.slots).filter(|_| goal.sign != Sign::Auxiliary);
        let description = relation.map(|it| describe(goal.sign, it, &mut classifier.descriptions));
        let slots = goal.slots[1..=relation.map_or(1, |it| it.arity)].iter().copied().map(constant).collect();
        (Self { description, sign: goal.sign, slots }, Vec::new())
    }
}

fn deliver<S>(
    goal: &Goal,
    places: &[Result<usize, Term>],
    Assertion { description, arguments }: &Assertion,
    premises: &[ProofId],
    classifier: &Classifier<'_>,
    world: &mut World<'_, '_, S>,
    found: &mut Found,
) {
    let (terms, proofs) = (&mut world.workspace.terms, &mut world.workspace.proofs);
    let arguments: Vec<Term> = arguments.iter().map(|it| it.to_term(terms)).collect();
    if let Some((sentence, given)) = goal.as_sentence() {
        let value = |at: usize| given[at].or_else(|| Some(arguments[places.iter().position(|it| *it == Ok(at))?]));
        let Some(values) = (0..given.len()).map(value).collect::<Option<Vec<Term>>>() else { return };
        let whole = sentence::instantiate(sentence, &values, terms);
        let conclusion = match terms.parts(whole).unwrap_or_default() {
            &[not, atom] if not == Name::NOT.into() => {
                Literal { sign: Sign::Negative, terms: terms.parts(atom).unwrap_or_default() }
            }
            terms => Literal::positive(terms),
        };
        let proof = proofs.add(Reason::BuiltIn(&REALISATION), conclusion, premises);
        return found.push(&[&[Name::OR.into(), sentence], &values[..]].concat(), proof);
    }
    let name = classifier.descriptions.as_named(description.unsigned()).map_or(Term::EQUAL, |it| it.name.into());
    let is_type = arguments.len() == 1 && world.workspace.base.network.is_type(name);
    let fact = if is_type { vec![Term::TYPE, arguments[0], name] } else { [&[name], &arguments[..]].concat() };
    let proof = proofs.add(Reason::BuiltIn(&REALISATION), Literal { sign: goal.sign, terms: &fact }, premises);
    match goal.slots.len() {
        2 => found.push(&[name, arguments[0]], proof),
        _ if goal.relation() == Some(Term::TYPE) => found.push(&[Term::TYPE, arguments[0], name], proof),
        _ => found.push(&fact, proof),
    }
}

impl Scope {
    fn contradictions(&mut self, bench: &mut Bench<'_, '_, '_>, found: &mut Found) -> Result<Reached, Stop> {
        let mut reached = Reached::default();
        for cluster in self.abox.occupied() {
            let mut denials = Vec::new();
            let own = self.visit(cluster, bench, |_, completion, bench| {
                if completion.state == State::Complete {
                    reached |= bench.classifier.complete()?;
                }
                Ok(())
            })?;
            self.denials_of(cluster, &mut denials);
            reached |= own.iter().filter(|&it| it != Bound::Contradiction || denials.is_empty()).collect();
            for (at, denial) in denials {
                let Some((fact, Source::Fact(proof))) = self.abox.assertions.get_index(at) else { continue };
                let sides = if fact.description.is_negated() { [denial, *proof] } else { [*proof, denial] };
                let subject = fact.arguments.first().map_or(Term::TYPE, |it| it.to_term(&mut bench.workspace.terms));
                found.push(&[Name::NOT.into(), subject], proofs::together(&sides, bench.workspace));
            }
        }
        Ok(reached)
    }

    fn answer(&mut self, question: &Question, bench: &mut Bench<'_, '_, '_>) -> Result<Answers, Stop> {
        let known: Constants = question.slots.iter().flatten().cloned().collect();
        let mut clusters = vec![self.abox.cluster_of(&known)];
        if known.is_empty() {
            clusters.extend(self.abox.occupied().into_iter().filter(|&it| it != COMMON));
        }
        let mut answers = Answers::default();
        for cluster in clusters {
            let mut missed = Reached::default();
            let reached = self.visit(cluster, bench, |scope, completion, bench| {
                let mut search = Search { question, cluster, scope, completion, bench, answers: &mut answers };
                let before = std::mem::take(&mut search.answers.reached);
                let ending = search.run();
                missed = std::mem::replace(&mut answers.reached, before);
                ending
            })?;
            // Contradictory facts hide nothing of a type that all their individuals have anyway.
            let is_answer = |it: &Constant| {
                let assertion = question
                    .description
                    .map(|description| Assertion { description, arguments: [it.clone()].into_iter().collect() });
                assertion.is_some_and(|it| self.abox.assertions.contains_key(&it))
            };
            let is_news = |&it: &Bound| it != Bound::Contradiction || !self.abox.members(cluster).all(is_answer);
            answers.reached |= reached.iter().filter(is_news).collect();
            answers.reached |= missed;
            let mut denials = Vec::new();
            self.denials_of(cluster, &mut denials);
            for (at, denial) in denials {
                let fact = &self.abox.assertions.keys()[at];
                let assertion = Assertion { description: !fact.description, ..fact.clone() };
                if question.admits(&assertion)
                    && assertion.description.is_negated() == (question.sign == Sign::Negative)
                {
                    let premises = bench.workspace.proofs.node(denial, bench.workspace.base.network).premises;
                    answers.proved.entry(assertion).or_insert(premises);
                }
            }
        }
        Ok(answers)
    }
}
