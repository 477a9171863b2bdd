//! The taxonomy: each relation's direct parents and equivalents.

use petgraph::graph::{DiGraph, NodeIndex};
use semnet_network::{Bound, OrderedMap, Stop};

use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Description, RelationName};
use crate::graph::EdgeId;
use crate::{Rule, Step, Terminology};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// The relations right above it, each with its equivalents.
    pub parents: Vec<RelationName>,
    pub equivalents: Vec<RelationName>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Taxonomy {
    /// Every relation but the unsatisfiable ones.
    pub positions: OrderedMap<RelationName, Position>,
    pub unsatisfiable: Vec<RelationName>,
    /// The relations that used up their allowance. What was found of them is right, but there may be more.
    pub unfinished: Vec<RelationName>,
    /// How many pairs needed a test of their own.
    pub tests: u64,
    pub stop: Stop,
}

impl Taxonomy {
    /// Each relation with each of its parents and equivalents that nothing states to be above it.
    pub fn inferred_links<'a>(
        &'a self,
        terminology: &'a Terminology,
    ) -> impl Iterator<Item = (RelationName, RelationName)> {
        self.positions.iter().flat_map(|(&below, position)| {
            let stated = terminology.stated_parents(below);
            let above = position.equivalents.iter().chain(&position.parents);
            above.filter(move |it| !stated.contains(it)).map(move |&above| (below, above))
        })
    }
}

/// What is known of one relation.
#[derive(Clone, Default)]
struct Findings {
    subsumers: Vec<RelationName>,
    is_unsatisfiable: bool,
    is_unfinished: bool,
    tests: u64,
}

impl Terminology {
    /// Every name, each after those that its definitions use, as far as cycles allow.
    pub(crate) fn in_order_of_use(&self) -> Vec<Description> {
        let table = &self.descriptions;
        let (mut order, mut is_seen) = (Vec::new(), vec![false; table.count()]);
        let mut pending: Vec<_> =
            self.relations.keys().rev().filter_map(|&it| Some((self.description(it)?, false))).collect();
        while let Some((next, is_ready)) = pending.pop() {
            if is_ready {
                order.push(next);
            } else if !std::mem::replace(&mut is_seen[next.index()], true) {
                let is_name = table.as_named(next).is_some();
                pending.extend(is_name.then_some((next, true)));
                let conditions =
                    self.uses(next).consequences.iter().filter(|_| is_name).map(|it| it.formula.description);
                pending.extend(conditions.chain(table.parts(next)).rev().map(|used| (used.unsigned(), false)));
            }
        }
        order
    }

    /// The names that need no graph: nothing is said of them, or of any name below them, but one parent each.
    fn plain_names(&self) -> Vec<bool> {
        let table = &self.descriptions;
        let mut mentions = vec![0_usize; table.count()];
        let all = || table.iter().flat_map(|it| [it, !it]);
        let consequences = all().flat_map(|it| &self.uses(it).consequences).chain(&self.universals);
        for mentioned in
            table.iter().flat_map(|it| table.parts(it)).chain(consequences.map(|it| it.formula.description))
        {
            mentions[mentioned.unsigned().index()] += 1;
        }
        let only_parent = |name: Description| {
            let uses = self.uses(name);
            let [condition] = &uses.consequences[..] else { return None };
            let parent = condition.formula.description;
            let is_plain =
                uses.definitions.is_empty() && uses.disjoint_sets.is_empty() && condition.formula.is_of_subject();
            (is_plain && table.as_named(name)?.arity == 1 && table.as_named(parent).is_some()).then_some(parent)
        };
        let mut is_plain = vec![false; table.count()];
        let mut leaves: Vec<Description> = table.iter().filter(|it| mentions[it.index()] == 0).collect();
        while let Some(leaf) = leaves.pop() {
            if let Some(parent) = only_parent(leaf) {
                is_plain[leaf.index()] = true;
                mentions[parent.index()] -= 1;
                leaves.extend((mentions[parent.index()] == 0).then_some(parent));
            }
        }
        is_plain
    }
}

impl Classifier<'_> {
    /// Classifies every relation. One graph for each finds most of its subsumers, and rules out most of the rest.
    pub fn classify(&mut self) -> Taxonomy {
        self.classify_within(self.limit(Bound::TaxonomyWork), 64)
    }

    /// Each definition may have one of so many `shares` of what is left of the `total`.
    pub(crate) fn classify_within(&mut self, total: u64, shares: u64) -> Taxonomy {
        let (terminology, is_plain) = (self.terminology, self.terminology.plain_names());
        let stated = |&relation: &RelationName| Findings {
            subsumers: terminology.stated_parents(relation),
            ..Findings::default()
        };
        let mut findings: Vec<Findings> = terminology.relations.keys().map(stated).collect();
        let mut names = terminology.in_order_of_use().into_iter().filter(|name| !is_plain[name.index()]);
        let stop = names.try_for_each(|name| {
            match terminology.descriptions.as_named(name).and_then(|it| terminology.relations.get_full(&it)) {
                Some((at, &relation, _)) => {
                    let allowance = (total.saturating_sub(self.effort.spent) / shares).max(100);
                    self.classify_one(relation, allowance, &mut findings[at])
                }
                None => Ok(()),
            }
        });
        let mut taxonomy = arrange(terminology, &findings);
        taxonomy.stop = stop.and_then(|()| self.report(&taxonomy)).err().unwrap_or(Stop::Complete);
        taxonomy
    }

    /// Reports each relation that does not end up where it was stated to be.
    fn report(&mut self, taxonomy: &Taxonomy) -> Result<(), Stop> {
        for (&relation, position) in &taxonomy.positions {
            if !position.equivalents.is_empty() || position.parents != self.terminology.stated_parents(relation) {
                self.step(|_| Step::Places { relation, position: position.clone() })?;
            }
        }
        Ok(())
    }

    fn classify_one(&mut self, relation: RelationName, allowance: u64, found: &mut Findings) -> Result<(), Stop> {
        let own = self.limit(Bound::DefinitionWork);
        match self.within(allowance.min(own), |this| this.quietly(|this| this.find_subsumers(relation, found))) {
            Ok(()) => {}
            Err(Halt::Clash(_)) => found.is_unsatisfiable = true,
            Err(Halt::Exhausted) => {
                found.is_unfinished = true;
                self.effort.reached.insert(if allowance < own { Bound::TaxonomyWork } else { Bound::DefinitionWork });
                let certain = self.model().candidates().into_iter().filter(|it| it.1);
                found.subsumers.extend(certain.filter_map(|it| self.descriptions.as_named(it.0)));
            }
            Err(Halt::Stop(stop)) => return Err(stop),
        }
        self.trace.hold(found.subsumers.len() * 32)?;
        if found.is_unsatisfiable {
            self.step(|_| Step::FindsUnsatisfiable { relation })?;
        } else if found.is_unfinished {
            self.step(|_| Step::GivesUp { relation })?;
        }
        Ok(())
    }

    /// Makes the relation's graph. Gives the names that may subsume it, each with whether it certainly does.
    pub(crate) fn candidate_subsumers(&mut self, relation: RelationName) -> Run<Vec<(Description, bool)>> {
        self.begin(relation)?;
        self.elaborate()?;
        self.search()?;
        let mut model = self.model();
        let (candidates, satisfiable) = (model.candidates(), model.satisfiable());
        self.memo.satisfiable.extend(satisfiable);
        self.note_gaps();
        self.terminology.description(relation).into_iter().for_each(|name| self.remember(name));
        self.withdraw(1);
        Ok(candidates)
    }

    fn find_subsumers(&mut self, relation: RelationName, found: &mut Findings) -> Run {
        let candidates = self.candidate_subsumers(relation)?;
        let (certain, mut doubtful): (Vec<_>, Vec<_>) = candidates.into_iter().partition(|it| it.1);
        let known = found.subsumers.len();
        let news = certain.iter().filter_map(|it| self.descriptions.as_named(it.0));
        found.subsumers.extend(news.filter(|it| *it != relation && !found.subsumers.contains(it)).collect::<Vec<_>>());
        let (edges, recognised, open) = (self.graph.live.len(), &found.subsumers[known..], doubtful.len());
        self.step(|_| Step::Elaborates { relation, edges, recognised: recognised.into(), open })?;

        doubtful.reverse();
        while let Some((name, _)) = doubtful.pop() {
            let Some(general) = self.descriptions.as_named(name) else { continue };
            let mut is_proved = self.graph.find(name, &self.roots).is_some();
            if !is_proved {
                found.tests += 1;
                let before = self.checkpoint();
                is_proved = match self.decide(name, &mut doubtful) {
                    Err(Halt::Exhausted) if self.effort.spent <= self.effort.deadline => {
                        self.restore(before);
                        found.is_unfinished = true;
                        self.effort.reached.insert(Bound::TestWork);
                        false
                    }
                    other => other?.is_some(),
                };
                found.subsumers.extend(is_proved.then_some(general));
                self.step(|_| Step::Decides { general, specific: relation, is_proved })?;
                self.elaborate()?;
            } else {
                found.subsumers.push(general);
            }
        }
        Ok(())
    }

    /// The edge that puts the domain variables in the relation. If there is none, the model that shows it thins out `doubtful`.
    pub(crate) fn decide(&mut self, name: Description, doubtful: &mut Vec<(Description, bool)>) -> Run<Option<EdgeId>> {
        let roots = self.roots.clone();
        if let Some(edge) = self.test_aside(name, &roots)? {
            return self.add(name, &roots, by(Rule::Structural, &[edge])).map(Some);
        }
        let thin_out = |this: &mut Self| {
            let mut model = this.model();
            model.thin_out(doubtful);
            let satisfiable = model.satisfiable();
            this.memo.satisfiable.extend(satisfiable);
            this.note_gaps();
        };
        self.within(self.limit(Bound::TestWork), |this| this.refute(name, &roots, thin_out))
    }
}

/// Gathers equivalent relations, and keeps of each one's subsumers the most specific.
fn arrange(terminology: &Terminology, findings: &[Findings]) -> Taxonomy {
    let relation_at =
        |node: NodeIndex| *terminology.relations.get_index(node.index()).expect("a node for each relation").0;
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = findings.iter().map(|_| graph.add_node(())).collect();
    for (&node, found) in nodes.iter().zip(findings) {
        for above in found.subsumers.iter().filter_map(|it| terminology.relations.get_index_of(it)) {
            graph.add_edge(node, nodes[above], ());
        }
    }
    // Each class of equivalents comes after the classes above it.
    let classes = petgraph::algo::kosaraju_scc(&graph);
    let (mut class_of, mut parents) = (vec![0; nodes.len()], Vec::<Vec<usize>>::new());
    let (mut is_empty, mut reached_from) = (Vec::new(), vec![usize::MAX; classes.len()]);
    for (class, members) in classes.iter().enumerate() {
        members.iter().for_each(|member| class_of[member.index()] = class);
        let mut above: Vec<usize> =
            members.iter().flat_map(|&it| graph.neighbors(it)).map(|it| class_of[it.index()]).collect();
        above.retain(|&other| other != class);
        above.sort_unstable_by(|one, other| other.cmp(one));
        above.dedup();
        is_empty.push(
            members.iter().any(|it| findings[it.index()].is_unsatisfiable) || above.iter().any(|&it| is_empty[it]),
        );
        let (lowest, mut direct) = (above.last().copied().unwrap_or(0), Vec::new());
        for other in above {
            if reached_from[other] != class {
                direct.push(other);
                let mut pending = vec![other];
                while let Some(next) = pending.pop() {
                    let unseen =
                        |&&it: &&usize| it >= lowest && std::mem::replace(&mut reached_from[it], class) != class;
                    pending.extend(parents[next].iter().filter(unseen));
                }
            }
        }
        parents.push(direct);
    }
    let names = |nodes: &mut dyn Iterator<Item = &NodeIndex>| {
        let mut names: Vec<RelationName> = nodes.copied().map(relation_at).collect();
        names.sort_unstable();
        names
    };
    let position = |&node: &NodeIndex| {
        let class = class_of[node.index()];
        let parents = names(&mut parents[class].iter().flat_map(|&parent| &classes[parent]));
        (
            relation_at(node),
            Position { parents, equivalents: names(&mut classes[class].iter().filter(|&&it| it != node)) },
        )
    };
    let (empty, placed): (Vec<NodeIndex>, Vec<NodeIndex>) =
        nodes.iter().partition(|node| is_empty[class_of[node.index()]]);
    Taxonomy {
        positions: placed.iter().map(position).collect(),
        unsatisfiable: names(&mut empty.iter()),
        unfinished: names(&mut placed.iter().filter(|node| findings[node.index()].is_unfinished)),
        tests: findings.iter().map(|found| found.tests).sum(),
        stop: Stop::Complete,
    }
}
