//! The facts of one world, in clusters that no fact joins. Each cluster gets a graph of its own.

use semnet_network::{OrderedMap, ProofId};

use super::Assertion;
use crate::description::Constant;

/// Why an assertion holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    /// The proof concludes it.
    Fact(ProofId),
    /// It says that a closed relation has no other fillers.
    Closure(ProofId),
    /// It defines a witness. The proof is a part, whose premises show that there is such a thing.
    Witness(ProofId),
}

impl Source {
    pub fn proof(self) -> ProofId {
        let (Self::Fact(proof) | Self::Closure(proof) | Self::Witness(proof)) = self;
        proof
    }
}

/// Positions in the [`ABox`].
#[derive(Default)]
pub(super) struct Cluster {
    pub individuals: Vec<usize>,
    pub assertions: Vec<usize>,
}

impl Cluster {
    pub fn size(&self) -> usize {
        self.individuals.len() + self.assertions.len()
    }
}

/// The cluster of what has no individuals. If the ABox is joined, it is the only one.
pub(super) const COMMON: usize = 0;

/// It only grows.
pub(super) struct ABox {
    pub assertions: OrderedMap<Assertion, Source>,
    /// Each with its cluster.
    pub individuals: OrderedMap<Constant, usize>,
    /// One that has been merged into another is empty.
    pub clusters: Vec<Cluster>,
    is_joined: bool,
}

impl ABox {
    pub fn new(is_joined: bool) -> Self {
        let (assertions, individuals) = Default::default();
        Self { assertions, individuals, clusters: vec![Cluster::default()], is_joined }
    }

    /// Adds the individuals that are new, and makes one cluster of theirs.
    pub fn join(&mut self, individuals: &[Constant]) -> usize {
        let mut joined = self.is_joined.then_some(COMMON);
        for individual in individuals {
            let own = self.individuals.get(individual).copied().unwrap_or_else(|| {
                let cluster = joined.unwrap_or(self.clusters.len());
                self.clusters.resize_with(self.clusters.len().max(cluster + 1), Cluster::default);
                self.clusters[cluster].individuals.push(self.individuals.insert_full(individual.clone(), cluster).0);
                cluster
            });
            joined = Some(joined.map_or(own, |other| self.merge(own, other)));
        }
        joined.unwrap_or(COMMON)
    }

    fn merge(&mut self, one: usize, other: usize) -> usize {
        let is_larger = self.clusters[one].size() > self.clusters[other].size();
        let (kept, merged) = if is_larger { (one, other) } else { (other, one) };
        if kept != merged {
            let Cluster { individuals, assertions } = std::mem::take(&mut self.clusters[merged]);
            individuals.iter().for_each(|&it| self.individuals[it] = kept);
            self.clusters[kept].individuals.extend(individuals);
            self.clusters[kept].assertions.extend(assertions);
        }
        kept
    }

    pub fn insert(&mut self, assertion: Assertion, source: Source) {
        if !self.assertions.contains_key(&assertion) {
            let cluster = self.join(&assertion.arguments);
            self.clusters[cluster].assertions.push(self.assertions.insert_full(assertion, source).0);
        }
    }

    /// The cluster that a question about these individuals is put to.
    pub fn cluster_of(&self, individuals: &[Constant]) -> usize {
        individuals.iter().find_map(|it| self.individuals.get(it).copied()).unwrap_or(COMMON)
    }

    pub fn members(&self, cluster: usize) -> impl Iterator<Item = &Constant> {
        self.clusters[cluster]
            .individuals
            .iter()
            .map(|&it| self.individuals.get_index(it).expect("a position in the ABox").0)
    }

    pub fn occupied(&self) -> Vec<usize> {
        (0..self.clusters.len()).filter(|&it| self.clusters[it].size() > 0).collect()
    }
}
