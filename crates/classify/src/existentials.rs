//! The tableau's generating rules: nodes for `forsome` and "at least", with equality blocking where a tree of fillers
//! repeats itself.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::Bound;

use crate::Rule;
use crate::classifier::{Classifier, Run, by};
use crate::description::{Description, Formula, Relation, Role, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises, mix};

impl Classifier<'_> {
    /// What decides all that can follow below a filler.
    fn signature(&self, node: NodeId) -> u64 {
        let own = self.graph[node].signature;
        let Some(parent) = self.graph[node].parent.filter(|_| self.terminology.counts_backwards) else { return own };
        let arcs = self.graph[node].links.iter().map(|&arc| &self.graph[arc]).filter(|arc| arc.nodes.contains(&parent));
        let arcs = arcs.map(|arc| mix(arc.description.index() as u64 * 2 + u64::from(arc.nodes[0] == node)));
        own ^ mix(arcs.fold(mix(self.graph[parent].signature), u64::wrapping_add))
    }

    /// A filler is blocked if an older one, here or in an earlier graph, has its signature. It would only repeat that
    /// one. Gives the blocked nodes, each with whether it is the topmost, and the signatures of the other fillers.
    pub(crate) fn blocking(&self) -> (FxHashMap<NodeId, bool>, Vec<u64>) {
        let (mut blocked, mut seen, mut signatures) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
        for &node in self.graph.present.iter().filter(|&&node| self.graph.is_alive(node)) {
            if self.graph[node].parent.is_some_and(|parent| blocked.contains_key(&parent)) {
                blocked.insert(node, false);
            } else if self.graph[node].origin == Origin::Filler {
                let signature = self.signature(node);
                if self.memo.satisfiable.contains(&signature) || !seen.insert(signature) {
                    blocked.insert(node, true);
                } else {
                    signatures.push(signature);
                }
            }
        }
        (blocked, signatures)
    }

    /// Satisfies the existentials that stand now, but for those on blocked nodes. Says whether that added anything.
    pub(crate) fn generate(&mut self) -> Run<bool> {
        let (waiting, before) =
            (self.branch.cursors.existentials..self.branch.agenda.existentials.len(), self.graph.live.len());
        if waiting.is_empty() {
            return Ok(false);
        }
        self.spend(self.graph.present.len() / 4 + waiting.len() / 8)?;
        let (blocked, _) = self.blocking();
        for at in waiting {
            let existential = self.branch.agenda.existentials[at];
            if !self.graph[existential].is_expanded && self.graph.is_current(existential) {
                if self.graph[existential].nodes.iter().any(|node| blocked.contains_key(node)) {
                    continue;
                }
                self.graph.set_expanded(existential);
                self.satisfy(existential)?;
                self.propagate()?;
            }
            self.branch.cursors.existentials += usize::from(self.branch.cursors.existentials == at);
        }
        Ok(self.graph.live.len() > before)
    }

    fn satisfy(&mut self, existential: EdgeId) -> Run {
        let (description, nodes) = (self.graph[existential].description, self.graph[existential].nodes.clone());
        match self.descriptions.shape(description).clone() {
            Shape::Some(role, filler) => {
                let fits = |(node, _)| filler == Description::TOP || self.graph.find(filler, &[node]).is_some();
                if !self.graph.fillers(nodes[0], role).any(fits) {
                    self.add_fillers(existential, 1, role, filler, Rule::Witness)?;
                }
            }
            Shape::AtLeast(count, role, filler) if self.is_on(Rule::HasMember) => {
                // A larger count is compared as a number.
                let is_large = u64::from(count) > self.limit(Bound::Fillers);
                if is_large || self.terminology.compares_values {
                    self.open(existential)?;
                }
                if self.has_enough(nodes[0], count as usize, role, filler)? {
                    return Ok(());
                } else if is_large {
                    self.branch.cursors.reached.insert(Bound::Fillers);
                }
                self.add_fillers(
                    existential,
                    if is_large { count.min(2) } else { count },
                    role,
                    filler,
                    Rule::HasMember,
                )?;
            }
            Shape::Exists(count, body) if !self.has_instance(count, &body, &nodes)? => {
                self.add_locals(existential, count, &body, nodes)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether so many named fillers are known to differ.
    fn has_enough(&mut self, owner: NodeId, count: usize, role: Role, filler: Description) -> Run<bool> {
        let fits = |&node: &NodeId| {
            self.constant_of(node).is_some()
                && (filler == Description::TOP || self.graph.find(filler, &[node]).is_some())
        };
        let named: Vec<_> = self.graph.fillers(owner, role).map(|it| it.0).filter(fits).collect();
        Ok(named.len() >= count
            && self.different(named.into_iter().map(|it| (it, Premises::new())), count)?.0.len() == count)
    }

    /// Whether the facts about named individuals satisfy a `forsome` already.
    fn has_instance(&mut self, count: u32, body: &Formula, given: &[NodeId]) -> Run<bool> {
        let is_plain = self
            .descriptions
            .conjuncts(body.clone())
            .iter()
            .all(|it| self.descriptions.as_named(it.description).is_some());
        let are_named = given.iter().all(|&it| self.constant_of(it).is_some());
        Ok(is_plain && are_named && !self.bindings(body.clone(), given, count)?.is_empty())
    }

    fn add_fillers(&mut self, existential: EdgeId, count: u32, role: Role, filler: Description, rule: Rule) -> Run {
        let (subject, mut fillers) = (self.graph[existential].nodes[0], Nodes::new());
        for _ in 0..count {
            let node = self.add_individual(Origin::Filler, Some(subject))?;
            self.add(role.relation, &role.ends(subject, node), by(rule, &[existential]))?;
            self.derive(filler, &[node], by(rule, &[existential]))?;
            self.recall(filler, node)?;
            for &other in &fillers {
                let differ = !self.descriptions.relation(Relation::Equal);
                self.add(differ, &[other, node], by(rule, &[existential]))?;
            }
            fillers.push(node);
        }
        Ok(())
    }

    /// Gives a filler what its name's own graph showed. Then it may repeat that graph's root, and be blocked at once.
    fn recall(&mut self, name: Description, filler: NodeId) -> Run {
        let Some((known, label)) = self.memo.recognised.get(&name).cloned().zip(self.graph.find(name, &[filler]))
        else {
            return Ok(());
        };
        known.iter().try_for_each(|&description| self.derive(description, &[filler], by(Rule::Recognition, &[label])))
    }

    /// Keeps what other graphs can use of this one, which is the graph of `name` with no case left open.
    pub(crate) fn remember(&mut self, name: Description) {
        let [root] = self.roots[..] else { return };
        let labels = self.graph[root].labels.iter().map(|&label| &self.graph[label]);
        let from_fillers = labels.filter(|edge| {
            edge.support.is_empty()
                && edge.rule == Rule::Recognition
                && edge.premises.iter().any(|&it| self.graph[it].nodes.len() == 2)
        });
        let known: Rc<[Description]> = from_fillers.map(|edge| edge.description).collect();
        self.memo.recognised.insert(name, known);
    }

    fn add_locals(&mut self, existential: EdgeId, count: u32, body: &Formula, mut values: Nodes) -> Run {
        let (origin, parent) = (Origin::Local(self.graph[existential].description), values.iter().copied().max());
        let above = std::iter::successors(parent, |&node| self.graph[node].parent).map(|node| &self.graph[node].origin);
        let locals: Vec<_> = above.filter(|origin| matches!(origin, Origin::Local(_))).collect();
        if locals.len() as u64 >= self.limit(Bound::Nesting) || locals.iter().filter(|it| ***it == origin).count() >= 2
        {
            self.branch.cursors.reached.insert(Bound::Nesting);
            return Ok(());
        }
        for _ in 0..count {
            values.push(self.add_individual(origin.clone(), parent)?);
        }
        for part in self.descriptions.conjuncts(body.clone()) {
            self.derive(part.description, &part.bind(&values), by(Rule::Witness, &[existential]))?;
        }
        Ok(())
    }
}
