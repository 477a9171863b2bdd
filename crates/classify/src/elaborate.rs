//! Elaboration: adds to a graph the edges that follow from those that it has.

use crate::Rule;
use crate::classifier::{Classifier, Run, by};
use crate::description::{Argument, Citation, Constant, Description, Relation, Role, Shape};
use crate::graph::{EdgeId, Fate, NodeId, Nodes, Origin, Premises};

/// Looking at this many edges is as much work as adding one.
const LOOKS_A_UNIT: usize = 32;

impl Classifier<'_> {
    /// Applies the rules until none adds anything. Nothing is supposed, so the graph keeps its meaning.
    pub(crate) fn elaborate(&mut self) -> Run {
        while self.propagate()? || self.sweep()? || self.generate()? || self.examine_sets()? {}
        Ok(())
    }

    /// Looks once at each new edge. Says whether there was one.
    pub(crate) fn propagate(&mut self) -> Run<bool> {
        let start = self.branch.cursors.elaborated;
        while let Some(&edge) = self.graph.live.get(self.branch.cursors.elaborated) {
            self.branch.cursors.elaborated += 1;
            if self.graph.is_current(edge) { self.elaborate_edge(edge)? } else { self.substitute(edge)? }
        }
        Ok(self.branch.cursors.elaborated > start)
    }

    fn elaborate_edge(&mut self, edge: EdgeId) -> Run {
        let (description, nodes) = (self.graph[edge].description, Nodes::from_slice(&self.graph[edge].nodes));
        for consequence in &self.terminology.uses(description).consequences {
            self.conclude(consequence, &nodes, &[edge])?;
        }
        if let [node] = nodes[..] {
            self.recognise_around(edge, node)?;
        }
        self.expand(edge, &nodes)
    }

    /// Draws out what the edge's own description says.
    fn expand(&mut self, edge: EdgeId, nodes: &[NodeId]) -> Run {
        let (description, rule) = (self.graph[edge].description, self.graph[edge].rule);
        // Such an edge came from its parts, so they are there already.
        let is_recognised = matches!(rule, Rule::Structural | Rule::TransitiveRole | Rule::RoleChain)
            || (rule == Rule::Recognition && self.graph[edge].citation == Citation::default());
        match (self.descriptions.shape(description), description.is_negated()) {
            (Shape::Relation(Relation::Named(name)), is_negated) => {
                if name.arity == 2 && !is_negated {
                    let role = Role { relation: description, is_inverse: false };
                    self.follow_arc(edge, role, nodes[0], nodes[1])?;
                    self.follow_arc(edge, role.inverse(), nodes[1], nodes[0])?;
                }
            }
            (&Shape::Relation(relation), _) => self.elaborate_built_in(edge, relation, nodes)?,
            (Shape::Apply(applied, arguments), _) => {
                let (applied, arguments) = (applied.signed_like(description), arguments.clone());
                self.branch.cursors.compares_sets |=
                    rule != Rule::AsSets && self.descriptions.parts(description).len() > 1;
                let mut premises = Premises::from_slice(&[edge]);
                let values =
                    arguments.iter().map(|it| self.node_of(it, nodes, &mut premises)).collect::<Run<Nodes>>()?;
                self.derive(applied, &values, by(Rule::Terms, &premises))?;
            }
            (Shape::And(_) | Shape::Some(..) | Shape::Exists(..), false) if is_recognised => {}
            (Shape::And(parts), false) => {
                for part in parts.clone().iter() {
                    self.derive(part.description, &part.bind(nodes), by(Rule::Conjunct, &[edge]))?;
                }
            }
            (Shape::And(_), true) => {
                self.branch.agenda.cases.push(edge);
                self.take_last_case(edge)?;
            }
            (&Shape::AtLeast(1, role, filler), _) => {
                let some = self.descriptions.some(role, filler).signed_like(description);
                self.derive(
                    some,
                    nodes,
                    by(if description.is_negated() { Rule::Bounded } else { Rule::HasMember }, &[edge]),
                )?;
            }
            (Shape::Some(..) | Shape::Exists(..) | Shape::AtLeast(..), false) => {
                self.branch.agenda.existentials.push(edge)
            }
            (Shape::Exists(..), true) => self.branch.agenda.foralls.push(edge),
            (&Shape::Some(role, _) | &Shape::AtLeast(_, role, _), true) => {
                if self.terminology.chains.compose(role)
                    && matches!(self.descriptions.shape(description), Shape::Some(..))
                {
                    let chains = &self.terminology.chains;
                    for &(path, rule, citation) in
                        self.memo.unfoldings.of(!description, chains, &mut self.descriptions).iter()
                    {
                        self.derive(!path, nodes, by(rule, &[edge]).citing(citation))?;
                    }
                }
                let fillers: Vec<_> = self.graph.fillers(nodes[0], role).collect();
                fillers.into_iter().try_for_each(|(filler, arc)| self.restrict(edge, arc, filler))?;
            }
        }
        Ok(())
    }

    /// The node of a term. The edges that say so go into `premises`.
    fn node_of(&mut self, argument: &Argument, values: &[NodeId], premises: &mut Premises) -> Run<NodeId> {
        let edge = match argument {
            Argument::Variable(variable) => return Ok(values[*variable as usize]),
            Argument::Constant(constant) => return self.constant(constant, premises),
            Argument::Set(set, captured) => {
                let captured: Nodes = captured.iter().map(|&it| values[it as usize]).collect();
                self.skolemise(Relation::SetOf(*set), &captured, Rule::Skolem)?
            }
            Argument::Cardinality(set) => {
                let set = self.node_of(set, values, premises)?;
                self.skolemise(Relation::Cardinality, &[set], Rule::Skolem)?
            }
            Argument::Intersection(sets) => {
                let sets = [self.node_of(&sets[0], values, premises)?, self.node_of(&sets[1], values, premises)?];
                self.skolemise(Relation::Intersection, &sets, Rule::Skolem)?
            }
        };
        premises.push(edge);
        Ok(self.value_of(edge))
    }

    /// Recognition: the watched descriptions that a new label completes, here and one arc away.
    fn recognise_around(&mut self, label: EdgeId, node: NodeId) -> Run {
        let description = self.graph[label].description;
        let uses = self.terminology.uses(description);
        for &conjunction in &uses.conjunctions {
            if let Some(cases) = self.graph.find(!conjunction, &[node]) {
                self.take_last_case(cases)?;
            } else if self.terminology.uses(conjunction).is_watched
                && let Shape::And(parts) = self.descriptions.shape(conjunction)
                && let Some(found) =
                    parts.iter().map(|part| self.graph.find(part.description, &[node])).collect::<Option<Premises>>()
            {
                self.derive(conjunction, &[node], by(Rule::Recognition, &found))?;
            }
        }
        for &(role, restriction) in &uses.restrictions {
            if !self.graph.labelled(role.relation).is_empty() {
                self.look_over(node)?;
                for (subject, arc) in self.graph.fillers(node, role.inverse()).collect::<smallvec::SmallVec<[_; 4]>>() {
                    self.derive(restriction, &[subject], by(Rule::Recognition, &[arc, label]))?;
                }
            }
        }
        for &(set, citation) in &uses.disjoint_sets {
            if let Some((other, its)) = self.rival(set, description, node) {
                let citation = self.descriptions.cite_both(citation, its);
                self.derive(Description::BOTTOM, &[], by(Rule::Disjointness, &[other, label]).citing(citation))?;
            }
        }
        Ok(())
    }

    /// A label of the node that is in a disjoint set beside `member`, and what puts it there.
    fn rival(&self, set: usize, member: Description, node: NodeId) -> Option<(EdgeId, Citation)> {
        let place = |other: Description| {
            let found = self.terminology.uses(other).disjoint_sets.iter().find(|it| it.0 == set && other != member)?;
            Some((self.graph.find(other, &[node])?, found.1))
        };
        let (members, labels) = (&self.terminology.disjoint_sets[set], &self.graph[node].labels);
        match members.len() <= labels.len() {
            true => members.iter().copied().find_map(place),
            false => labels.iter().find_map(|&label| place(self.graph[label].description)),
        }
    }

    /// Counts the work of looking through a node's arcs. Individuals can have hundreds, and few lead to a new edge.
    fn look_over(&mut self, node: NodeId) -> Run {
        self.spend(self.graph[node].links.len() / LOOKS_A_UNIT)
    }

    /// What a new arc of `role` means for the node that it runs from.
    fn follow_arc(&mut self, arc: EdgeId, role: Role, from: NodeId, to: NodeId) -> Run {
        for at in 0..self.graph[from].restrictions.len() {
            let restriction = self.graph[from].restrictions[at];
            let shape = self.descriptions.shape(self.graph[restriction].description);
            if matches!(shape, Shape::Some(along, _) | Shape::AtLeast(2.., along, _) if *along == role) {
                self.restrict(restriction, arc, to)?;
            }
        }
        self.spend(self.graph[to].labels.len() / LOOKS_A_UNIT)?;
        let watched =
            |description| self.terminology.uses(description).restrictions.iter().filter(move |it| it.0 == role);
        let mut found: Vec<_> = watched(role.relation).map(|it| (it.1, arc)).collect();
        for &label in &self.graph[to].labels {
            found.extend(watched(self.graph[label].description).map(|it| (it.1, label)));
        }
        for (restriction, label) in found {
            self.derive(restriction, &[from], by(Rule::Recognition, &[arc, label][..1 + usize::from(label != arc)]))?;
        }
        self.compose_arcs(arc, role, from, to)
    }

    /// Adds the arcs that chains give, where unfolding restrictions is not enough.
    fn compose_arcs(&mut self, arc: EdgeId, role: Role, from: NodeId, between: NodeId) -> Run {
        let may_be_asked = self.terminology.has_general_quantifiers || self.graph[between].origin != Origin::Filler;
        for &(chain, _) in self.terminology.chains.starting_with(role).iter().filter(|it| it.1 || may_be_asked) {
            self.look_over(between)?;
            for (to, second) in self.graph.fillers(between, chain.second).collect::<Vec<_>>() {
                self.spend(1)?;
                let premises = [arc, second];
                self.derive(
                    chain.head.relation,
                    &chain.head.ends(from, to),
                    by(chain.rule(), &premises).citing(chain.citation),
                )?;
            }
        }
        Ok(())
    }

    /// Applies a `forall` or an "at most" to one filler.
    fn restrict(&mut self, restriction: EdgeId, arc: EdgeId, filler: NodeId) -> Run {
        match *self.descriptions.shape(self.graph[restriction].description) {
            Shape::Some(_, excluded) => self.derive(!excluded, &[filler], by(Rule::MembersUp, &[restriction, arc])),
            _ => {
                self.branch.agenda.cases.extend(
                    (self.branch.agenda.cases[self.branch.cursors.cases..].last() != Some(&restriction))
                        .then_some(restriction),
                );
                self.count_fillers(restriction, false).map(drop)
            }
        }
    }

    /// Makes two equal nodes one. The more definite stays, and takes the other's edges.
    pub(crate) fn merge(&mut self, equality: EdgeId, one: NodeId, other: NodeId) -> Run {
        let rank = |node: NodeId| match &self.graph[node].origin {
            Origin::Constant(Constant::Other(_)) => (2, node),
            Origin::Constant(constant) => (usize::from(!constant.is_value()), node),
            Origin::Filler => (4, node),
            _ => (3, node),
        };
        let (kept, merged) = if rank(one) < rank(other) { (one, other) } else { (other, one) };
        self.graph.set_fate(merged, Fate::Merged(kept, equality));
        // Its fillers go too. Were they kept, making and merging fillers could take turns for ever.
        let younger = self.graph.present.partition_point(|&node| node <= merged);
        for at in younger..self.graph.present.len() {
            let node = self.graph.present[at];
            let is_orphan =
                self.graph[node].parent.is_some_and(|it| it == merged || self.graph[it].fate == Fate::Dropped);
            if is_orphan && self.graph[node].origin == Origin::Filler && self.graph.is_alive(node) {
                self.graph.set_fate(node, Fate::Dropped);
            }
        }
        let edges = [&self.graph[merged].labels[..], &self.graph[merged].links].concat();
        edges.into_iter().try_for_each(|edge| self.substitute(edge))?;
        // A set whose cardinality was merged may have gained bounds without gaining an edge.
        if self.graph[merged].origin == Origin::Cardinality { self.revisit_sets_counted_by(kept) } else { Ok(()) }
    }

    /// Says again of the living nodes what an edge says of merged ones.
    fn substitute(&mut self, edge: EdgeId) -> Run {
        let mut premises = Premises::from_slice(&[edge]);
        let nodes: Nodes = self.graph[edge].nodes.iter().map(|&node| self.graph.resolve(node, &mut premises)).collect();
        let is_idle =
            self.relation_of(edge).and_then(|it| self.evaluate(it, &nodes)).is_some_and(|(is_true, _)| is_true);
        if is_idle || !nodes.iter().all(|&node| self.graph.is_alive(node)) {
            return Ok(());
        }
        self.derive(self.graph[edge].description, &nodes, by(Rule::Equality, &premises))
    }
}
