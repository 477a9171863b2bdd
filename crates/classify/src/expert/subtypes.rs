//! `subtype`, as the classifier finds it. Each type is classified when a goal first needs it.

use semnet_network::{
    Bound, Coverage, Found, Goal, Literal, OrderedMap, OrderedSet, ProofId, Reached, Reason, Stop, Term, Use, World,
};

use super::proofs::{CLASSIFICATION, Citations};
use super::vocabulary::View;
use super::{Others, Reasoner};
use crate::Rule;
use crate::classifier::{Classifier, Halt, Run};
use crate::description::{Description, RelationName};
use crate::graph::{EdgeId, Premises};

/// After this much work, what has been found is handed over, so that a run that is stopped keeps it.
const INSTALMENT: u64 = 2_000_000;
/// Every type is tried briefly before any is tried at length. These are the allowances before the full one.
const ROUNDS: [u64; 2] = [2_000, 60_000];

/// The types above one, each with the premises that show it.
#[derive(Default)]
struct Subsumers {
    /// `None` stands for every type: the one below is unsatisfiable.
    above: OrderedMap<Option<Term>, Vec<ProofId>>,
    reached: Reached,
    /// The first round that may find more, if one may.
    due: Option<usize>,
}

pub(super) struct Subtypes {
    reasoner: Reasoner,
    citations: Citations,
    classified: OrderedMap<Term, Subsumers>,
    round: usize,
}

impl Subtypes {
    pub fn new<S>(reasoner: Reasoner, others: &Others, world: &World<'_, '_, S>) -> Self {
        Self {
            reasoner,
            citations: Citations::new(others, world.workspace),
            classified: OrderedMap::default(),
            round: 0,
        }
    }

    pub fn find<S>(
        &mut self,
        goal: &Goal,
        view: View<'_>,
        world: &mut World<'_, '_, S>,
        found: &mut Found,
    ) -> Result<Coverage, Stop> {
        let (network, &[_, below, above]) = (world.workspace.base.network, &goal.slots[..]) else {
            return Ok(Coverage::Exhaustive);
        };
        let types = || network.types().map(Term::of);
        let lower: Vec<Term> = match below {
            _ if above.is_some_and(|it| !network.is_type(it)) => Vec::new(),
            Some(below) => vec![below],
            None => {
                let terminology = self.reasoner.borrow_dependent().terminology;
                let names =
                    terminology.in_order_of_use().into_iter().filter_map(|it| terminology.descriptions.as_named(it));
                let may_be_below = |&it: &Term| view.classifies(Some(it)) || view.is_defined(above);
                names.filter(|it| it.arity == 1).map(|it| it.name.into()).filter(may_be_below).collect()
            }
        };
        let (mut reached, start) = (Reached::default(), self.reasoner.borrow_dependent().effort.spent);
        for below in lower.into_iter().filter(|&it| network.is_type(it)) {
            let spent = self.reasoner.borrow_dependent().effort.spent;
            if self.is_due(below) && spent - start > INSTALMENT.max(start / 8) {
                return Ok(Coverage::Waiting);
            }
            reached |= self.subsumers(below, world)?.reached;
            if world.purpose() == Use::Answers && above.is_none_or(|it| it == below) {
                reached |= self.find_cycle(below, world, found)?;
            }
            let skipped =
                if world.purpose() == Use::Answers { Default::default() } else { self.indirect(below, world)? };
            for (general, premises) in self.classified[&below].above.iter().filter(|it| !skipped.contains(it.0)) {
                let generals = general.map_or_else(|| types().collect(), |it| vec![it]);
                for general in
                    generals.into_iter().filter(|&it| above.is_none_or(|above| above == it) && network.is_type(it))
                {
                    if view.may_read_rules([below, general], world.purpose()) || !cites_a_rule(premises, world) {
                        deliver([below, general], premises, world, found)?;
                    }
                }
            }
        }
        let last = ROUNDS.len() - usize::from(world.purpose() == Use::Extras);
        if self.round < last && self.classified.values().any(|it| it.due.is_some()) {
            self.round += 1;
            return Ok(Coverage::Waiting);
        }
        Ok(reached.into())
    }

    fn is_due(&self, class: Term) -> bool {
        self.classified.get(&class).is_none_or(|it| it.due.is_some_and(|due| due <= self.round))
    }

    fn subsumers<S>(&mut self, below: Term, world: &mut World<'_, '_, S>) -> Result<&Subsumers, Stop> {
        if self.is_due(below) {
            let mut subsumers = self.classify(below, world)?;
            if !subsumers.reached.is_empty() {
                self.inherit(below, &mut subsumers);
            }
            world.trace.hold(subsumers.above.values().map(|it| 64 + 4 * it.len()).sum())?;
            self.classified.insert(below, subsumers);
        }
        Ok(&self.classified[&below])
    }

    /// The types above one that are above another of those too. An unsatisfiable type has no direct link.
    fn indirect<S>(&mut self, below: Term, world: &mut World<'_, '_, S>) -> Result<OrderedSet<Option<Term>>, Stop> {
        let mut indirect = OrderedSet::from_iter([None]);
        for middle in Vec::from_iter(self.classified[&below].above.keys().flatten().copied()) {
            self.subsumers(middle, world)?;
        }
        let is_under =
            |one: Term, other: Term| self.classified.get(&one).is_some_and(|it| it.above.contains_key(&Some(other)));
        for &middle in self.classified[&below].above.keys().flatten().filter(|&&it| !is_under(it, below)) {
            let higher = self.classified[&middle].above.keys().flatten().filter(|&&it| !is_under(it, middle));
            indirect.extend(higher.copied().map(Some));
        }
        Ok(indirect)
    }

    /// Adds to a search that was cut what an earlier round found, and what is known to be above its findings.
    fn inherit(&self, below: Term, Subsumers { above, .. }: &mut Subsumers) {
        for (&general, premises) in self.classified.get(&below).into_iter().flat_map(|it| &it.above) {
            above.entry(general).or_insert_with(|| premises.clone());
        }
        for at in 0..above.len() {
            let Some(middle) = above.keys()[at].and_then(|it| self.classified.get(&it)) else { continue };
            for (&general, premises) in middle.above.iter().filter(|it| *it.0 != Some(below)) {
                if !above.contains_key(&general) {
                    above.insert(general, joined(&above[at], premises));
                }
            }
        }
    }

    /// `subtype` is transitive, so a type that has an equivalent is a subtype of itself.
    fn find_cycle<S>(&mut self, class: Term, world: &mut World<'_, '_, S>, found: &mut Found) -> Result<Reached, Stop> {
        let (network, mut reached) = (world.workspace.base.network, Reached::default());
        let generals = self.classified[&class].above.keys().flatten().copied().filter(|&it| network.is_type(it));
        for general in Vec::from_iter(generals) {
            reached |= self.subsumers(general, world)?.reached;
            if let Some(back) = self.classified[&general].above.get(&Some(class)) {
                let premises = joined(&self.classified[&class].above[&Some(general)], back);
                return deliver([class, class], &premises, world, found).map(|()| Reached::default());
            }
        }
        Ok(reached)
    }

    fn classify<S>(&mut self, below: Term, world: &mut World<'_, '_, S>) -> Result<Subsumers, Stop> {
        let (&mut Self { ref mut reasoner, ref mut citations, round, .. }, Some(name)) = (self, below.as_name()) else {
            return Ok(Subsumers::default());
        };
        reasoner.with_dependent_mut(|_, classifier| {
            let (own, left) = (
                classifier.limit(Bound::DefinitionWork),
                classifier.limit(Bound::TaxonomyWork).saturating_sub(classifier.effort.spent),
            );
            let (relation, mut edges) = (RelationName { name, arity: 1 }, Vec::new());
            let (brief, mut due) = (ROUNDS.get(round).copied().unwrap_or(u64::MAX), None);
            classifier.effort.reached = Reached::default();
            match classifier.within(own.min(left).min(brief), |it| it.subsumers(relation, &mut edges)) {
                Ok(()) => {}
                Err(Halt::Clash(clash)) => edges = vec![(None, clash)],
                Err(Halt::Exhausted) => {
                    classifier.effort.reached.insert(if left < own {
                        Bound::TaxonomyWork
                    } else {
                        Bound::DefinitionWork
                    });
                    classifier.certain_subsumers(&mut edges);
                    due = (brief < own.min(left)).then_some(round + 1);
                }
                Err(Halt::Stop(stop)) => return Err(stop),
            }
            let mut above = OrderedMap::default();
            for (general, edge) in edges {
                let general = general.and_then(|it| classifier.descriptions.as_named(it)).map(|it| Term::of(it.name));
                if general != Some(below) {
                    above
                        .entry(general)
                        .or_insert_with(|| citations.premises(edge, classifier, |_| None, world.workspace));
                }
            }
            Ok(Subsumers { above, reached: classifier.effort.reached, due })
        })
    }
}

fn cites_a_rule<S>(premises: &[ProofId], world: &World<'_, '_, S>) -> bool {
    let network = world.workspace.base.network;
    premises.iter().any(|&premise| match world.workspace.proofs.node(premise, network).reason {
        Reason::Stated(id) => network.statement(id).sentence.is_some() && network.statement(id).implied_by.is_none(),
        _ => false,
    })
}

fn joined(first: &[ProofId], second: &[ProofId]) -> Vec<ProofId> {
    first.iter().chain(second).copied().collect::<OrderedSet<_>>().into_iter().collect()
}

fn deliver<S>(
    [below, above]: [Term; 2],
    premises: &[ProofId],
    world: &mut World<'_, '_, S>,
    found: &mut Found,
) -> Result<(), Stop> {
    let link = [Term::SUBTYPE, below, above];
    found.push(&link, world.workspace.proofs.add(Reason::BuiltIn(&CLASSIFICATION), Literal::positive(&link), premises));
    world.trace.hold(32 + 4 * premises.len())
}

impl Classifier<'_> {
    /// Adds each name that holds of the root whatever was supposed, with the edge that says so.
    fn certain_subsumers(&mut self, into: &mut Vec<(Option<Description>, EdgeId)>) {
        let (Some(&root), mut equalities) = (self.roots.first(), Premises::new()) else { return };
        let root = self.graph.resolve(root, &mut equalities);
        for label in self.graph[root].labels.clone() {
            let (description, premises) = (self.graph[label].description, [&[label], &equalities[..]].concat());
            if self.descriptions.as_named(description).is_some()
                && premises.iter().all(|&it| self.graph[it].support.is_empty())
            {
                let edge = self.edge(description, &[root], crate::classifier::by(Rule::Equality, &premises));
                into.push((Some(description), self.graph.record(edge)));
            }
        }
    }

    fn subsumers(&mut self, relation: RelationName, into: &mut Vec<(Option<Description>, EdgeId)>) -> Run {
        let mut doubtful = self.candidate_subsumers(relation)?;
        doubtful.retain(|it| !it.1);
        while let Some((name, _)) = doubtful.pop() {
            if let Some(edge) = self.decide(name, &mut doubtful)? {
                into.push((Some(name), edge));
                self.elaborate()?;
            }
        }
        self.certain_subsumers(into);
        Ok(())
    }
}
