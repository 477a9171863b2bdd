//! Tests between nested sets. To see what contains a set, take any member of it and elaborate.

use crate::Rule;
use crate::canonical::round;
use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Order, Relation, Role, Set, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Origin, Premises};
use crate::pattern::Reach;

/// Sets within sets within sets are not compared.
pub(crate) const DEEPEST_NESTING: usize = 2;

/// What is true of any member of a set.
#[derive(Default)]
struct Findings {
    /// Other sets that it is in, each with the edge that says so.
    supersets: Vec<(NodeId, EdgeId)>,
    /// How many things it could be, by which rule and from which edges.
    counts: Vec<(i64, Rule, Premises)>,
}

impl Classifier<'_> {
    fn set_of(&self, definition: EdgeId) -> Option<Set> {
        if let Some(Relation::SetOf(set)) = self.relation_of(definition) { Some(set) } else { None }
    }

    /// Restates a `forall` or a count as an edge between set nodes.
    pub(crate) fn open(&mut self, edge: EdgeId) -> Run {
        let Some(formula) = self.descriptions.as_sets(self.graph[edge].description) else { return Ok(()) };
        self.derive(formula.description, &formula.bind(&self.graph[edge].nodes), by(Rule::AsSets, &[edge]))
    }

    /// Opens the restrictions that may bear on a set.
    fn open_around(&mut self, definition: EdgeId, set: Set) -> Run {
        let captured = Nodes::from_slice(&self.graph[definition].nodes[1..]);
        let own = self.descriptions.set_as_fillers(set, &(0..set.captured).collect::<Vec<_>>()).map(|it| it.role);
        let is_below = |lower: Role, upper: Role| self.terminology.roles_above(lower).contains_key(&upper);
        let bears = |&edge: &EdgeId| {
            let description = self.graph[edge].description;
            match (self.descriptions.shape(description), own) {
                // What the set rules concluded is said of sets already.
                _ if matches!(self.graph[edge].rule, Rule::Bounded | Rule::Reflexivity) => false,
                (&Shape::Some(role, _) | &Shape::AtLeast(_, role, _), Some(own)) => {
                    let either_way = self.branch.cursors.compares_sets;
                    (is_below(own, role) && (either_way || description.is_negated()))
                        || (is_below(role, own) && (either_way || !description.is_negated()))
                }
                _ => true,
            }
        };
        let edges = captured.iter().flat_map(|&node| self.graph[node].labels.iter().chain(&self.graph[node].links));
        let edges: Vec<_> = edges.copied().filter(|&it| self.graph.is_current(it)).filter(bears).collect();
        edges.into_iter().try_for_each(|edge| self.open(edge))
    }

    /// Compares each new set with the others. Says whether there was one.
    pub(crate) fn examine_sets(&mut self) -> Run<bool> {
        let (new, before) = (self.branch.cursors.examined, self.graph.live.len());
        if new == self.branch.agenda.sets.len() || self.tests.nesting >= DEEPEST_NESTING {
            return Ok(false);
        }
        let sets = self.branch.agenda.sets.iter().enumerate().filter(|(_, edge)| self.graph.is_current(**edge));
        let sets: Vec<_> = sets.filter_map(|(at, &edge)| Some((at >= new, edge, self.set_of(edge)?))).collect();
        for &(_, definition, set) in sets.iter().filter(|it| it.0) {
            self.open_around(definition, set)?;
        }
        if self.graph.live.len() > before {
            return Ok(true);
        }
        self.branch.cursors.examined = self.branch.agenda.sets.len();
        for &(is_new, definition, set) in &sets {
            // A relation is compared with another only when the structural test needs it.
            let is_worth = |other: EdgeId| {
                self.branch.cursors.compares_sets
                    || (set.captured > 0 && self.graph[other].nodes[1..] == self.graph[definition].nodes[1..])
            };
            let others = sets.iter().filter(|it| (is_new || it.0) && is_worth(it.1));
            let others: Vec<NodeId> = others.map(|it| self.graph[it.1].nodes[0]).collect();
            if !others.is_empty() && self.graph.is_current(definition) {
                self.examine(self.graph[definition].nodes[0], &others)?;
                self.propagate()?;
            }
        }
        Ok(true)
    }

    /// Adds `contained-in` edges from a set to those of `others` that contain it, and bounds it if its members are few.
    pub(crate) fn examine(&mut self, node: NodeId, others: &[NodeId]) -> Run {
        let Some(&(_, set)) = self.definitions_of(node).first().filter(|_| self.tests.nesting < DEEPEST_NESTING) else {
            return Ok(());
        };
        let is_news = |&other: &NodeId| other != node && self.related(Relation::ContainedIn, &[node, other]).is_none();
        let is_alike = |&other: &NodeId| self.definitions_of(other).iter().any(|it| it.1.members == set.members);
        let others: Vec<NodeId> = others.iter().copied().filter(is_news).filter(is_alike).collect();

        let (before, depth) = (self.checkpoint(), self.branch.suppositions.len() + 1);
        self.tests.nesting += 1;
        let findings = self.quietly(|this| this.take_any_member(node, set, &others));
        self.tests.nesting -= 1;
        let supposition = self.branch.suppositions.get(depth - 1).map(|it| it.1);
        let findings = match findings {
            // There is no member, so the set is in every other.
            Err(Halt::Clash(clash)) if self.branch.supports.newest(self.graph[clash].support) == depth => Findings {
                supersets: others.iter().map(|&other| (other, clash)).collect(),
                counts: vec![(0, Rule::Enumeration, Premises::from_slice(&[clash]))],
            },
            other => other?,
        };
        self.restore(before);

        for (other, membership) in findings.supersets {
            let rule = if self.is_relation(other) { Rule::DomainVariable } else { Rule::NestedSets };
            let premises: Premises = supposition.into_iter().chain([membership]).collect();
            let support = self.branch.supports.below(depth, self.graph[membership].support);
            self.relate(Relation::ContainedIn, &[node, other], by(rule, &premises).resting_on(support))?;
        }
        for (most, rule, found) in findings.counts {
            let Some((count, size)) = self.cardinality(node) else { continue };
            if self.bound(size, false).is_none_or(|known| known.number > most.into()) && self.is_on(rule) {
                let mut premises: Premises = supposition.into_iter().chain(found).chain([count]).collect();
                let limit = self.constant(&crate::description::Constant::Number(most.into()), &mut premises)?;
                let support = premises
                    .iter()
                    .fold(Default::default(), |all, &it| self.branch.supports.union(all, self.graph[it].support));
                let why = by(rule, &premises).resting_on(self.branch.supports.below(depth, support));
                self.relate(Relation::Order(Order::AT_MOST), &[size, limit], why)?;
            }
        }
        Ok(())
    }

    /// Whether a set node captures nothing, as a named relation does.
    pub(crate) fn is_relation(&self, node: NodeId) -> bool {
        self.definitions_of(node).iter().any(|(_, set)| set.captured == 0)
    }

    /// domain-variable(S1, I1) and in(I1, S2) ⇒ contained-in(S1, S2)
    fn take_any_member(&mut self, node: NodeId, set: Set, others: &[NodeId]) -> Run<Findings> {
        let members: Nodes = (0..set.members).map(|_| self.add_individual(Origin::Member, None)).collect::<Run<_>>()?;
        let within = |set: NodeId| members.iter().copied().chain([set]).collect::<Nodes>();
        let is_in = self.descriptions.relation(Relation::In(set.members));
        self.suppose(is_in, &within(node), Rule::AnyMember)?;
        self.elaborate()?;
        let mut findings = Findings::default();
        if let [member] = members[..] {
            findings.counts.extend(self.count_values(member));
        }
        for &other in others {
            let mut membership = self.holds(is_in, &within(other), Reach::Asking)?;
            if membership.is_none()
                && self.branch.cursors.compares_sets
                && self.tests.nesting == 1
                && self.has_arcs_of(&members, other)
            {
                membership = self.refute(is_in, &within(other), |_| {})?;
            }
            findings.supersets.extend(membership.map(|edge| (other, edge)));
        }
        Ok(findings)
    }

    /// Whether the nodes have the arcs that a nested set asks of its members. If not, splitting cases seldom pays.
    fn has_arcs_of(&self, members: &[NodeId], set: NodeId) -> bool {
        self.definitions_of(set).into_iter().any(|(definition, set)| {
            let nodes = [members, &self.graph[definition].nodes[1..]].concat();
            let parts = self.descriptions.conjuncts(self.descriptions.body(set));
            let mut arcs =
                parts.iter().filter(|it| it.variables.len() > 1 && self.descriptions.is_guard(it.description));
            set.captured > 0
                && set.members as usize == members.len()
                && arcs.all(|arc| self.graph.find(arc.description, &arc.bind(&nodes)).is_some())
        })
    }

    /// The most values that a node could have.
    fn count_values(&self, member: NodeId) -> Option<(i64, Rule, Premises)> {
        let mut premises = Premises::new();
        let node = self.graph.resolve(member, &mut premises);
        if node != member {
            // An older node is one thing. A younger one may be another thing for each member.
            let is_fixed = node < member || matches!(self.graph[node].origin, Origin::Constant(_));
            return is_fixed.then_some((1, Rule::Enumeration, premises));
        }
        // Integer(I) and MIN <= I <= MAX and domain-variable(S, I) ⇒ cardinality(S) <= max(0, MAX − MIN + 1)
        let in_range = || {
            let (integer, least, most) =
                (self.related(Relation::Integer, &[node])?, self.bound(node, true)?, self.bound(node, false)?);
            let span =
                round(most.order, &most.number)?.checked_sub(round(least.order, &least.number)?)?.checked_add(1)?;
            Some((span.max(0), Rule::IntegerRange, [integer].into_iter().chain(least.edge).chain(most.edge).collect()))
        };
        let listed = self.graph[node].labels.iter().filter_map(|&label| {
            let or = self.graph[label].description;
            let Shape::And(denials) = self.descriptions.shape(or) else { return None };
            let is_list =
                or.is_negated() && denials.iter().all(|it| self.descriptions.as_being(!it.description).is_some());
            is_list.then(|| (denials.len() as i64, Rule::Enumeration, Premises::from_slice(&[label])))
        });
        listed.chain(in_range()).min_by_key(|it| it.0)
    }
}
