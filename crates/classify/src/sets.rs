//! Table 1's cardinality and contained-in rules.

use crate::Rule;
use crate::canonical::round;
use crate::classifier::{Classifier, Run, by};
use crate::description::{Constant, Descriptions, Order, Relation, Set, Variables};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};

impl Classifier<'_> {
    /// The node that a `setof`, `cardinality` or `intersection` edge gives a value to.
    pub(crate) fn value_of(&self, edge: EdgeId) -> NodeId {
        let nodes = &self.graph[edge].nodes;
        if matches!(self.relation_of(edge), Some(Relation::SetOf(_))) { nodes[0] } else { nodes[nodes.len() - 1] }
    }

    /// The edge that gives one of those functions its value for these inputs.
    pub(crate) fn application(&self, function: Relation, inputs: &[NodeId]) -> Option<EdgeId> {
        let first = usize::from(matches!(function, Relation::SetOf(_)));
        let edges = self.graph.labelled(self.descriptions.find(function)?).iter().copied();
        edges.into_iter().find(|&edge| {
            self.graph[edge].nodes[first..][..inputs.len()] == *inputs && self.graph.is_alive(self.value_of(edge))
        })
    }

    /// The same, with a new node for the value if there is none.
    pub(crate) fn skolemise(&mut self, function: Relation, inputs: &[NodeId], rule: Rule) -> Run<EdgeId> {
        if let Some(edge) = self.application(function, inputs) {
            return Ok(edge);
        }
        let origin = if function == Relation::Cardinality { Origin::Cardinality } else { Origin::Set };
        let (value, mut nodes) = (self.graph.add_node(origin, inputs.iter().copied().max()), Nodes::from_slice(inputs));
        nodes.insert(if matches!(function, Relation::SetOf(_)) { 0 } else { inputs.len() }, value);
        let description = self.descriptions.relation(function);
        self.add(description, &nodes, by(rule, &[]))
    }

    /// The current edges that `wanted` accepts, given their relation and nodes.
    fn edges_at(&self, node: NodeId, wanted: impl Fn(Relation, &[NodeId]) -> bool) -> Vec<EdgeId> {
        let is_wanted = |&edge: &EdgeId| self.relation_of(edge).is_some_and(|it| wanted(it, &self.graph[edge].nodes));
        let edges = self.graph[node].labels.iter().chain(&self.graph[node].links).copied();
        edges.filter(is_wanted).filter(|&edge| self.graph.is_current(edge)).collect()
    }

    /// The edges that define a set node, each with its set.
    pub(crate) fn definitions_of(&self, node: NodeId) -> Vec<(EdgeId, Set)> {
        let as_set =
            |edge| if let Some(Relation::SetOf(set)) = self.relation_of(edge) { Some((edge, set)) } else { None };
        self.edges_at(node, |_, nodes| nodes[0] == node).into_iter().filter_map(as_set).collect()
    }

    fn memberships(&self, set: NodeId) -> Vec<EdgeId> {
        self.edges_at(set, |relation, nodes| matches!(relation, Relation::In(_)) && nodes.last() == Some(&set))
    }

    /// The `contained-in` edges with the set on this side, each with the other set.
    pub(crate) fn containments(&self, set: NodeId, side: usize) -> Vec<(EdgeId, NodeId)> {
        let edges = self.edges_at(set, |relation, nodes| relation == Relation::ContainedIn && nodes[side] == set);
        edges.into_iter().map(|edge| (edge, self.graph[edge].nodes[1 - side])).filter(|it| it.1 != set).collect()
    }

    pub(crate) fn cardinality(&self, set: NodeId) -> Option<(EdgeId, NodeId)> {
        self.application(Relation::Cardinality, &[set]).map(|edge| (edge, self.value_of(edge)))
    }

    pub(crate) fn elaborate_set_edge(&mut self, edge: EdgeId, relation: Relation, nodes: &[NodeId]) -> Run {
        let (description, last) = (self.graph[edge].description, nodes[nodes.len() - 1]);
        if let Relation::In(length) = relation {
            let members = &nodes[..length as usize];
            if let Origin::Constant(Constant::Name(name)) = self.graph[last].origin {
                let named = self.descriptions.named(name, members.len()).signed_like(description);
                self.derive(named, members, by(Rule::Realisation, &[edge]))?;
            }
            self.definitions_of(last)
                .into_iter()
                .try_for_each(|(definition, set)| self.unfold_membership(edge, definition, set))?;
        }
        if description.is_negated() {
            return Ok(());
        }
        match relation {
            Relation::SetOf(set) => self.elaborate_definition(edge, set, nodes[0])?,
            Relation::Cardinality => {
                // cardinality(S, I) ⇒ Integer(I) and I >= 0
                self.relate(Relation::Integer, &[last], by(Rule::IntegerCardinality, &[edge]))?;
                self.tighten(last, Order::AT_LEAST, 0.into(), Rule::NonNegativeCardinality, &[edge])?;
                if let Some((first, size)) = self.cardinality(nodes[0]).filter(|&(_, size)| size != last) {
                    self.relate(Relation::Equal, &[size, last], by(Rule::SetsHaveCardinalities, &[first, edge]))?;
                }
            }
            Relation::ContainedIn => {
                self.relate(Relation::Contains, &[last, nodes[0]], by(Rule::InverseContainedIn, &[edge]))?
            }
            Relation::Contains => {
                return self.relate(Relation::ContainedIn, &[last, nodes[0]], by(Rule::InverseContains, &[edge]));
            }
            Relation::Intersection => {
                for &set in &nodes[..2] {
                    self.relate(Relation::ContainedIn, &[last, set], by(Rule::IntersectionInside, &[edge]))?;
                }
            }
            _ => {}
        }
        let sets = match relation {
            Relation::SetOf(_) | Relation::Cardinality => &nodes[..1],
            Relation::In(length) => &nodes[length as usize..],
            _ => nodes,
        };
        sets.iter().try_for_each(|&set| self.revisit(set))
    }

    /// What is in a set satisfies its definition, and what is not does not.
    fn unfold_membership(&mut self, membership: EdgeId, definition: EdgeId, set: Set) -> Run {
        let (members, captured) = (&self.graph[membership].nodes, &self.graph[definition].nodes[1..]);
        if members.len() != set.members as usize + 1 {
            return Ok(());
        }
        let body = self.descriptions.body(set);
        let nodes = body.bind(&[&members[..members.len() - 1], captured].concat());
        let said = body.description.signed_like(self.graph[membership].description);
        self.derive(said, &nodes, by(Rule::Realisation, &[membership, definition]))
    }

    fn elaborate_definition(&mut self, definition: EdgeId, set: Set, node: NodeId) -> Run {
        self.branch.agenda.sets.push(definition);
        for link in self.graph[node].links.clone() {
            let is_membership =
                matches!(self.descriptions.as_relation(self.graph[link].description.unsigned()), Some(Relation::In(_)));
            if is_membership && self.graph[link].nodes.last() == Some(&node) {
                self.unfold_membership(link, definition, set)?;
            }
        }
        // S1 = S2 ⇒ contained-in(S1, S2). Equal sets are one node, with two definitions that imply each other.
        for (other, equal) in
            self.definitions_of(node).into_iter().filter(|it| it.0 != definition && it.1.members == set.members)
        {
            let nodes = [&self.graph[definition].nodes[1..], &self.graph[other].nodes[1..]].concat();
            let variables: Variables = (0..nodes.len() as u32).collect();
            let (own, its) = variables.split_at(set.captured as usize);
            for (part, whole) in [((set, own), (equal, its)), ((equal, its), (set, own))] {
                let forall = self.descriptions.inclusion(part, whole);
                self.derive(forall.description, &forall.bind(&nodes), by(Rule::Reflexivity, &[definition, other]))?;
            }
        }
        Ok(())
    }

    pub(crate) fn revisit_sets_counted_by(&mut self, size: NodeId) -> Run {
        let counts = self.edges_at(size, |relation, nodes| relation == Relation::Cardinality && nodes[1] == size);
        counts.into_iter().try_for_each(|count| self.revisit(self.graph[count].nodes[0]))
    }

    /// Applies every rule that speaks of this set.
    fn revisit(&mut self, set: NodeId) -> Run {
        self.spend(self.graph[set].links.len())?;
        // set(S) ⇒ exists(I) cardinality(S, I)
        if self.is_on(Rule::SetsHaveCardinalities) && !matches!(self.graph[set].origin, Origin::Constant(_)) {
            self.skolemise(Relation::Cardinality, &[set], Rule::SetsHaveCardinalities)?;
        }
        let (supersets, subsets) = (self.containments(set, 0), self.containments(set, 1));
        for &(up, superset) in &supersets {
            self.elaborate_containment(up, set, superset)?;
        }
        for &(down, subset) in &subsets {
            self.elaborate_containment(down, subset, set)?;
            for &(up, superset) in &supersets {
                if subset != superset {
                    // contained-in(S1, S2) and contained-in(S2, S3) ⇒ contained-in(S1, S3)
                    self.relate(Relation::ContainedIn, &[subset, superset], by(Rule::Transitivity, &[down, up]))?;
                } else {
                    // contained-in(S1, S2) and contained-in(S2, S1) ⇒ S1 = S2
                    self.equate_sets(subset, set, Rule::TwoWayContainment, &[down, up])?;
                }
            }
        }
        for meet in self.edges_at(set, |relation, _| relation == Relation::Intersection) {
            self.elaborate_intersection(meet)?;
        }
        self.cardinality(set).map_or(Ok(()), |(count, size)| self.elaborate_cardinality(set, count, size))
    }

    fn equate_sets(&mut self, one: NodeId, other: NodeId, rule: Rule, premises: &[EdgeId]) -> Run {
        // Two names of relations may differ though the relations hold of the same things.
        if [one, other].iter().any(|&set| matches!(self.graph[set].origin, Origin::Constant(_))) {
            return Ok(());
        }
        self.relate(Relation::Equal, &[one, other], by(rule, premises))
    }

    /// The nodes of a membership edge, with another set in place of its own.
    fn moved(&self, membership: EdgeId, set: NodeId) -> Nodes {
        let nodes = &self.graph[membership].nodes;
        nodes[..nodes.len() - 1].iter().copied().chain([set]).collect()
    }

    fn elaborate_containment(&mut self, containment: EdgeId, subset: NodeId, superset: NodeId) -> Run {
        // contained-in(S1, S2) and in(I, S1) ⇒ in(I, S2)
        for membership in self.memberships(subset) {
            let nodes = self.moved(membership, superset);
            self.derive(self.graph[membership].description, &nodes, by(Rule::MembersUp, &[containment, membership]))?;
        }
        let Some(((small, lesser), (large, greater))) = self.cardinality(subset).zip(self.cardinality(superset)) else {
            return Ok(());
        };
        let premises = [containment, small, large];
        if lesser != greater {
            // contained-in(S1, S2) ⇒ cardinality(S1) <= cardinality(S2)
            self.relate(Relation::Order(Order::AT_MOST), &[lesser, greater], by(Rule::GreaterSuperset, &premises))
        } else if let Some(finite) = self.bound(greater, false) {
            // contained-in(S1, S2) and cardinality(S1) = cardinality(S2) <= MAX ⇒ S1 = S2
            self.equate_sets(
                subset,
                superset,
                Rule::EqualSuperset,
                &premises.into_iter().chain(finite.edge).collect::<Premises>(),
            )
        } else {
            Ok(())
        }
    }

    fn elaborate_intersection(&mut self, meet: EdgeId) -> Run {
        let [one, other, both] = self.graph[meet].nodes[..] else { return Ok(()) };
        // contained-in(S1, S2) and contained-in(S1, S3) and intersection(S2, S3, S4) ⇒ contained-in(S1, S4)
        for (first, subset) in self.containments(one, 1).into_iter().filter(|it| it.1 != both) {
            if let Some(second) = self.related(Relation::ContainedIn, &[subset, other]) {
                self.relate(
                    Relation::ContainedIn,
                    &[subset, both],
                    by(Rule::InIntersectionSet, &[first, second, meet]),
                )?;
            }
        }
        for (inner, outer) in [(one, other), (other, one)] {
            if let Some(inside) = self.related(Relation::ContainedIn, &[inner, outer]).filter(|_| inner != both) {
                self.relate(Relation::ContainedIn, &[inner, both], by(Rule::InIntersectionSet, &[inside, meet]))?;
            }
        }
        // in(I, S1) and in(I, S2) and intersection(S1, S2, S3) ⇒ in(I, S3)
        for first in self.memberships(one) {
            let description = self.graph[first].description;
            if let Some(second) = self.graph.find(description, &self.moved(first, other)) {
                self.derive(
                    description,
                    &self.moved(first, both),
                    by(Rule::IntersectionMember, &[first, second, meet]),
                )?;
            }
        }
        Ok(())
    }

    fn elaborate_cardinality(&mut self, set: NodeId, count: EdgeId, size: NodeId) -> Run {
        let memberships = self.memberships(set);
        let most = self.bound(size, false);
        if let Some((&first, others)) = memberships.split_first() {
            // in(I, S) ⇒ cardinality(S) >= 1
            self.tighten(size, Order::AT_LEAST, 1.into(), Rule::NonEmptySet, &[first, count])?;
            // cardinality(S) <= 1 and in(I, S) and in(J, S) ⇒ I = J
            if let Some(most) = most.as_ref().filter(|it| it.number <= 1.into()) {
                for &other in others
                    .iter()
                    .filter(|&&it| self.graph[it].description == self.graph[first].description)
                    .collect::<Vec<_>>()
                {
                    let premises: Premises = [first, other, count].into_iter().chain(most.edge).collect();
                    for (one, another) in
                        self.graph[first].nodes.clone().into_iter().zip(self.graph[other].nodes.clone())
                    {
                        if one != another {
                            self.relate(Relation::Equal, &[one, another], by(Rule::Singleton, &premises))?;
                        }
                    }
                }
            }
        }
        let singles = memberships.iter().filter(|&&edge| self.graph[edge].nodes.len() == 2);
        let members: Vec<_> = singles.map(|&edge| (self.graph[edge].nodes[0], Premises::from_slice(&[edge]))).collect();
        let (different, mut premises) = self.different(members.into_iter(), usize::MAX)?;
        if different.len() > 1 {
            premises.push(count);
            self.tighten(size, Order::AT_LEAST, (different.len() as i64).into(), Rule::DistinctMembers, &premises)?;
        }
        for (definition, defined) in self.definitions_of(set) {
            self.bound_definition(definition, defined, count, size)?;
        }
        Ok(())
    }

    /// Says a set's bounds of what satisfies its definition, so that members get nodes and fillers get counted.
    fn bound_definition(&mut self, definition: EdgeId, set: Set, count: EdgeId, size: NodeId) -> Run {
        let (captured, variables) = (self.graph[definition].nodes.clone(), (1..=set.captured).collect::<Variables>());
        for (is_above, rule) in [(true, Rule::HasMember), (false, Rule::Bounded)] {
            let Some(bound) = self.bound(size, is_above) else { continue };
            // A strict bound is about to be rounded. One that came from members promises no others.
            let is_counted =
                bound.edge.is_some_and(|it| matches!(self.graph[it].rule, Rule::NonEmptySet | Rule::DistinctMembers));
            if bound.order.is_strict || is_counted {
                continue;
            }
            let Some(least) = round(if is_above { bound.order } else { bound.order.opposite() }, &bound.number) else {
                continue;
            };
            let or_one = |table: &mut Descriptions| table.at_least(1, set, &variables).filter(|_| is_above);
            if let Some(formula) =
                self.descriptions.at_least(least, set, &variables).or_else(|| or_one(&mut self.descriptions))
            {
                let (formula, premises) =
                    (if is_above { formula } else { !formula }, [definition, count].into_iter().chain(bound.edge));
                self.derive(formula.description, &formula.bind(&captured), by(rule, &premises.collect::<Premises>()))?;
            }
        }
        Ok(())
    }
}
