//! The facts of some relations in one world, and the graphs of their clusters.

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Bound, Literal, Network, OrderedMap, OrderedSet, ProofId, Reached, Reason, Stop, Workspace};
use semnet_syntax::Name;

use super::abox::{ABox, Source};
use super::completion::Given;
use super::proofs::{self, Citations, REALISATION};
use super::reading::Reading;
use super::vocabulary::{Extent, View};
use super::{Assertion, Finding, witnesses};
use crate::branch::Branch;
use crate::classifier::{Classifier, Halt, Run};
use crate::description::{Constant, Description, RelationName};
use crate::gather::ROLE;
use crate::graph::{EdgeId, Graph};

/// The graph of a smaller cluster is made again when it is needed again.
const WORTH_KEEPING: usize = 64;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum State {
    #[default]
    Complete,
    /// It was too much work to complete. The edges that rest on no supposition still hold.
    Partial,
    /// No choice of facts to leave out was found that has a model.
    Contradictory,
}

/// The graph of a cluster. While it is in use, the classifier has `graph` and `branch`.
#[derive(Default)]
pub(super) struct Completion {
    /// The cluster, and its size when the graph was made.
    of: Option<(usize, usize)>,
    graph: Graph,
    branch: Branch,
    given: Given,
    pub state: State,
    pub reached: Reached,
    /// For each fact that was left out, its position, and a proof that it is false.
    pub denials: Vec<(usize, ProofId)>,
    /// The assertions that were left out.
    dropped: FxHashSet<usize>,
    /// The witnesses of its individuals down to this depth have been named.
    pub named_to: usize,
}

pub(super) struct Scope {
    pub relations: OrderedSet<RelationName>,
    /// Whether it has every type too, since any may come to be declared.
    has_every_type: bool,
    /// Those of which only the stated facts are read, since a path rule gives too many more.
    pub unread: Vec<RelationName>,
    /// Its closed relations, each with the proof that it is.
    pub closed: Vec<(RelationName, ProofId)>,
    /// For each closed relation, how many individuals have been told so.
    pub closed_up_to: OrderedMap<RelationName, usize>,
    pub reading: Option<Reading>,
    pub abox: ABox,
    /// The individuals of the world, whether or not they have facts here.
    pub everyone: Vec<Constant>,
    /// The witnesses that have their facts in the ABox.
    defined: FxHashSet<Constant>,
    kept: FxHashMap<usize, Completion>,
    latest: Completion,
}

/// Everything that a question about one cluster works with.
pub(super) struct Bench<'b, 'c, 'n> {
    pub classifier: &'b mut Classifier<'c>,
    pub workspace: &'b mut Workspace<'n>,
    pub citations: &'b mut Citations,
}

impl Scope {
    pub fn new(
        extent: &Extent,
        view: View<'_>,
        unread: &OrderedSet<Name>,
        classifier: &Classifier<'_>,
        network: &Network,
    ) -> Self {
        let terminology = classifier.terminology;
        let mut relations: OrderedSet<_> = view.relations(extent).collect();
        let declared =
            |it: &RelationName| network.facts.proof_of(Literal::positive(&[Name::CLOSED.into(), it.name.into()]));
        let closed = relations.iter().filter_map(|it| Some((*it, declared(it)?))).collect();
        relations.insert(RelationName { name: Name::EQUAL, arity: 2 });
        let mut abox = ABox::new(extent.is_joined);
        if extent.module.is_none() {
            relations.extend(terminology.description(ROLE).map(|_| ROLE));
            let numbers = [Name::INTEGER, Name::NUMBER].map(|name| RelationName { name, arity: 1 });
            relations.extend(numbers.into_iter().filter(|_| terminology.compares_values));
            terminology.constants.iter().for_each(|it| _ = abox.join(std::slice::from_ref(it)));
        }
        let (closed_up_to, reading, everyone, defined, kept, latest) = Default::default();
        Self {
            unread: relations.iter().copied().filter(|it| it.arity == 2 && unread.contains(&it.name)).collect(),
            relations,
            has_every_type: view.is_open,
            closed,
            closed_up_to,
            reading,
            abox,
            everyone,
            defined,
            kept,
            latest,
        }
    }

    pub fn contains(&self, relation: RelationName) -> bool {
        (self.has_every_type && relation.arity == 1) || self.relations.contains(&relation)
    }

    /// Adds the [denials](Completion::denials) of the cluster that was last visited.
    pub fn denials_of(&self, cluster: usize, into: &mut Vec<(usize, ProofId)>) {
        into.extend(&self.kept.get(&cluster).unwrap_or(&self.latest).denials);
    }

    /// Does some work on the graph of a cluster. If that shows the facts to contradict each other, it leaves some out
    /// and starts again. It gives the bounds that were reached.
    pub fn visit(
        &mut self,
        cluster: usize,
        bench: &mut Bench<'_, '_, '_>,
        mut work: impl FnMut(&mut Self, &mut Completion, &mut Bench<'_, '_, '_>) -> Run,
    ) -> Result<Reached, Stop> {
        let mut completion = self.kept.remove(&cluster).unwrap_or_else(|| std::mem::take(&mut self.latest));
        if completion.of.is_none_or(|it| it.0 != cluster) {
            completion.of = None;
            completion.named_to = 0;
        }
        completion.swap(bench.classifier);
        let ending = self.work_on(cluster, &mut completion, bench, &mut work);
        completion.swap(bench.classifier);
        let reached = completion.reached;
        if self.abox.clusters[cluster].size() >= WORTH_KEEPING {
            self.kept.insert(cluster, completion);
        } else {
            self.latest = completion;
        }
        ending.map(|mut more| {
            more |= reached;
            more
        })
    }

    fn work_on(
        &mut self,
        cluster: usize,
        completion: &mut Completion,
        bench: &mut Bench<'_, '_, '_>,
        work: &mut impl FnMut(&mut Self, &mut Completion, &mut Bench<'_, '_, '_>) -> Run,
    ) -> Result<Reached, Stop> {
        let (allowance, all) =
            (bench.classifier.limit(Bound::IndividualWork), bench.classifier.limit(Bound::RealisationWork));
        let mut is_built = true;
        loop {
            let stamp = Some((cluster, self.abox.clusters[cluster].size()));
            if completion.of != stamp {
                if completion.of.is_none() {
                    completion.denials.clear();
                    completion.dropped.clear();
                    completion.reached = Reached::default();
                }
                (completion.of, completion.state, is_built) = (stamp, State::Complete, false);
            }
            let effort = &mut bench.classifier.effort;
            let cause = if effort.spent.saturating_add(allowance) > all {
                Bound::RealisationWork
            } else {
                Bound::IndividualWork
            };
            effort.deadline = effort.spent.saturating_add(allowance).min(all);
            let ending = match is_built {
                true if completion.state == State::Contradictory => Ok(()),
                true => work(self, completion, bench),
                false => self.build(cluster, completion, bench),
            };
            match ending {
                Ok(()) if is_built && Some((cluster, self.abox.clusters[cluster].size())) == stamp => {
                    return Ok(Reached::default());
                }
                Ok(()) => is_built = true,
                Err(Halt::Clash(clash)) => is_built = !self.repair(clash, completion, bench),
                Err(Halt::Exhausted) if is_built => {
                    bench.classifier.withdraw(1);
                    completion.state = State::Partial;
                    completion.reached.insert(cause);
                    // What is certain can still be read off.
                    return work(self, completion, bench).or_else(Halt::stop).map(|()| cause.into());
                }
                Err(Halt::Exhausted) => {
                    bench.classifier.withdraw(1);
                    (completion.state, is_built) = (State::Partial, true);
                    completion.reached.insert(cause);
                }
                Err(Halt::Stop(stop)) => return Err(stop),
            }
        }
    }

    fn build(&mut self, cluster: usize, completion: &mut Completion, bench: &mut Bench<'_, '_, '_>) -> Run {
        let kept = self.abox.clusters[cluster].assertions.iter().filter(|it| !completion.dropped.contains(it));
        let assertions = kept.filter_map(|&at| Some((at, self.abox.assertions.get_index(at)?.0)));
        bench.classifier.take_in(self.abox.members(cluster), assertions, &mut completion.given)?;
        // A witness has its facts once its owner is shown to have such a filler.
        let terms = &bench.workspace.terms;
        let is_new = |it: &&Constant| witnesses::owner(it, terms).is_some() && !self.defined.contains(*it);
        let new: Vec<Constant> = self.abox.members(cluster).filter(is_new).cloned().collect();
        new.into_iter().try_for_each(|witness| self.define(witness, completion, bench))
    }

    /// Adds the facts of a witness to the ABox, if its owner has such a filler.
    pub fn define(&mut self, witness: Constant, completion: &Completion, bench: &mut Bench<'_, '_, '_>) -> Run {
        let (classifier, terms) = (&mut *bench.classifier, &bench.workspace.terms);
        let definition = witnesses::definition(&witness, &classifier.descriptions, terms);
        let Some((owner, (role, filler))) = witnesses::owner(&witness, terms).zip(definition) else { return Ok(()) };
        let (existential, subject) = (classifier.descriptions.some(role, filler), [owner.clone()]);
        let Finding::Proved(edge) = classifier.entails(existential, &subject)? else { return Ok(()) };
        let premises = self.premises(edge, completion, bench);
        let source = Source::Witness(proofs::together(&premises, bench.workspace));
        let arguments = role.ends(owner, witness.clone()).into_iter().collect();
        self.abox.insert(Assertion { description: role.relation, arguments }, source);
        if filler != Description::TOP {
            self.abox
                .insert(Assertion { description: filler, arguments: [witness.clone()].into_iter().collect() }, source);
        }
        self.defined.insert(witness);
        Ok(())
    }

    /// Leaves out the facts behind a clash. Says whether it is worth trying again.
    fn repair(&mut self, clash: EdgeId, completion: &mut Completion, bench: &mut Bench<'_, '_, '_>) -> bool {
        let grounds = bench.classifier.graph.grounds(clash);
        let blamed: Vec<usize> = grounds.iter().filter_map(|it| completion.given.get(it).copied()).collect();
        // Where the definitions call for a filler that has no name, `closed` does not deny it.
        let closures = blamed.iter().filter(|&&at| matches!(self.abox.assertions[at], Source::Closure(_)));
        let before = completion.dropped.len();
        completion.dropped.extend(closures);
        if completion.dropped.len() > before {
            return true;
        }
        let premises = self.premises(clash, completion, bench);
        for &at in &blamed {
            let Source::Fact(proof) = self.abox.assertions[at] else { continue };
            let workspace = &mut *bench.workspace;
            let mut denial = workspace.proofs.node(proof, workspace.base.network).conclusion;
            denial.sign = denial.sign.opposite();
            let others: Vec<ProofId> = premises.iter().copied().filter(|&it| it != proof).collect();
            completion
                .denials
                .push((at, workspace.proofs.add(Reason::BuiltIn(&REALISATION), denial.as_literal(), &others)));
        }
        completion.dropped.extend(&blamed);
        completion.reached.insert(Bound::Contradiction);
        // Where there are many contradictions, to find each would take too long. Their individuals are set aside.
        if completion.denials.len() as u64 >= bench.classifier.limit(Bound::Contradiction) {
            let facts = self.abox.assertions.keys();
            let involved: FxHashSet<&Constant> = blamed.iter().flat_map(|&at| &facts[at].arguments).collect();
            let is_involved = |&at: &usize| facts[at].arguments.iter().any(|it| involved.contains(it));
            let own = completion.of.iter().flat_map(|it| &self.abox.clusters[it.0].assertions);
            completion.dropped.extend(own.copied().filter(is_involved));
        }
        if blamed.is_empty() {
            completion.state = State::Contradictory;
        }
        !blamed.is_empty()
    }

    /// The proofs of the facts and the statements that an edge rests on.
    pub fn premises(&self, edge: EdgeId, completion: &Completion, bench: &mut Bench<'_, '_, '_>) -> Vec<ProofId> {
        let fact = |it| completion.given.get(&it).map(|&at| self.abox.assertions[at].proof());
        bench.citations.premises(edge, bench.classifier, fact, bench.workspace)
    }
}

impl Completion {
    fn swap(&mut self, classifier: &mut Classifier<'_>) {
        std::mem::swap(&mut self.graph, &mut classifier.graph);
        std::mem::swap(&mut self.branch, &mut classifier.branch);
    }

    /// Whether the edge only repeats a fact of the world's.
    pub fn is_fact(&self, edge: EdgeId, abox: &ABox) -> bool {
        self.given.get(&edge).is_some_and(|&at| matches!(abox.assertions[at], Source::Fact(_)))
    }
}

impl Halt {
    fn stop(self) -> Result<(), Stop> {
        if let Self::Stop(stop) = self { Err(stop) } else { Ok(()) }
    }
}
