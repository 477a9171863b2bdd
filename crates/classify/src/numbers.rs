//! Table 1's inequality rules, and what is true of constants.

use semnet_syntax::Number;

use crate::Rule;
use crate::canonical::round;
use crate::classifier::{Classifier, Run, by};
use crate::description::{Citation, Constant, Description, Order, Relation};
use crate::graph::{EdgeId, NodeId, Origin, Premises};

/// A constant that a node is known to be above, or below.
pub(crate) struct Bound {
    pub number: Number,
    pub order: Order,
    /// `None` if the node is that constant.
    pub edge: Option<EdgeId>,
}

impl Bound {
    /// Whether everything within this bound is in `order` to `number`. Both face the same way.
    fn implies(&self, order: Order, number: &Number) -> bool {
        Order { is_strict: order.is_strict && !self.order.is_strict, ..order }.admits(self.number.cmp(number))
    }
}

impl Classifier<'_> {
    /// The number or string that the node is.
    pub(crate) fn value(&self, node: NodeId) -> Option<&Constant> {
        match &self.graph[node].origin {
            Origin::Constant(value @ (Constant::Number(_) | Constant::String(_))) => Some(value),
            _ => None,
        }
    }

    fn number(&self, node: NodeId) -> Option<&Number> {
        if let Some(Constant::Number(number)) = self.value(node) { Some(number) } else { None }
    }

    /// Whether a built-in relation holds of these nodes, if what they are settles it.
    pub(crate) fn evaluate(&self, relation: Relation, nodes: &[NodeId]) -> Option<(bool, Citation)> {
        let is_constant = |node: NodeId| matches!(&self.graph[node].origin, Origin::Constant(it) if !matches!(it, Constant::Other(_)));
        let truth = match (relation, nodes) {
            (Relation::Equal, &[one, other]) if one == other => true,
            (Relation::Equal, &[one, other]) if self.value(one).is_some() && self.value(other).is_some() => false,
            (Relation::Equal, &[one, other]) if is_constant(one) && is_constant(other) => {
                return Some((false, self.terminology.unique_names?));
            }
            (Relation::Order(order), &[one, other]) if one == other && order.is_strict => false,
            (Relation::Order(order), &[one, other]) => match (self.value(one)?, self.value(other)?) {
                (Constant::Number(one), Constant::Number(other)) => order.admits(one.cmp(other)),
                (Constant::String(one), Constant::String(other)) => order.admits(one.cmp(other)),
                _ => false,
            },
            (Relation::Integer, &[node]) => matches!(self.value(node)?, Constant::Number(it) if it.is_integer()),
            (Relation::Number, &[node]) => matches!(self.value(node)?, Constant::Number(_)),
            _ => return None,
        };
        Some((truth, Citation::default()))
    }

    /// The edge that says that two nodes differ.
    pub(crate) fn inequality(&mut self, one: NodeId, other: NodeId) -> Run<Option<EdgeId>> {
        let differ = !self.descriptions.relation(Relation::Equal);
        match self.evaluate(Relation::Equal, &[one, other]) {
            Some((false, citation)) => {
                self.add(differ, &[one, other], by(Rule::Values, &[]).citing(citation)).map(Some)
            }
            _ => Ok(self.graph.find(differ, &[one, other]).or_else(|| self.graph.find(differ, &[other, one]))),
        }
    }

    pub(crate) fn elaborate_built_in(&mut self, edge: EdgeId, relation: Relation, nodes: &[NodeId]) -> Run {
        let is_denied = self.graph[edge].description.is_negated();
        match (self.evaluate(relation, nodes), relation, is_denied) {
            (Some((truth, citation)), ..) if truth == is_denied => {
                self.derive(Description::BOTTOM, &[], by(Rule::Values, &[edge]).citing(citation))
            }
            (Some(_), ..) => Ok(()),
            (_, Relation::Equal, false) => self.merge(edge, nodes[0], nodes[1]),
            (_, Relation::Order(order), false) => self.elaborate_order(edge, order, nodes[0], nodes[1]),
            (_, Relation::Order(order), true) => {
                // Numbers are totally ordered. Other things are not.
                let Some([left, right]) =
                    self.shown_number(nodes[0]).zip(self.shown_number(nodes[1])).map(<[_; 2]>::from)
                else {
                    return Ok(());
                };
                let premises: Premises = [edge].into_iter().chain(left).chain(right).collect();
                self.relate(Relation::Order(order.opposite()), nodes, by(Rule::Numbers, &premises))
            }
            (_, Relation::Integer | Relation::Number, false) => {
                if self.graph[nodes[0]].origin != Origin::Cardinality
                    || self.descriptions.find(Relation::Number).is_some()
                {
                    self.relate(Relation::Number, nodes, by(Rule::Numbers, &[edge]))?;
                }
                for link in self.graph[nodes[0]].links.clone() {
                    if let Some(order @ Relation::Order(_)) =
                        self.descriptions.as_relation(self.graph[link].description.unsigned())
                        && self.graph.is_current(link)
                    {
                        self.elaborate_built_in(link, order, &self.graph[link].nodes.clone())?;
                    }
                }
                Ok(())
            }
            (_, Relation::Equal | Relation::Integer | Relation::Number, true) => Ok(()),
            _ => self.elaborate_set_edge(edge, relation, nodes),
        }
    }

    /// If the node is known to be a number: the edge that says so, unless it is a constant.
    fn shown_number(&self, node: NodeId) -> Option<Option<EdgeId>> {
        let edge = || self.related(Relation::Integer, &[node]).or_else(|| self.related(Relation::Number, &[node]));
        if self.number(node).is_some() { Some(None) } else { edge().map(Some) }
    }

    /// The comparisons that have the node on this side: the edge, its order, and the other node.
    fn comparisons(&self, node: NodeId, side: usize) -> Vec<(EdgeId, Order, NodeId)> {
        let links = self.graph[node].links.iter().copied().filter(|&link| self.graph.is_current(link));
        let as_comparison = |link: EdgeId| match self.relation_of(link)? {
            Relation::Order(order) if self.graph[link].nodes[side] == node => {
                Some((link, order, self.graph[link].nodes[1 - side]))
            }
            _ => None,
        };
        links.filter_map(as_comparison).collect()
    }

    /// The tightest lower bound of a node, or the tightest upper one.
    pub(crate) fn bound(&self, node: NodeId, is_above: bool) -> Option<Bound> {
        if let Some(number) = self.number(node) {
            return Some(Bound { number: number.clone(), order: Order { is_above, is_strict: false }, edge: None });
        }
        let facing = self.comparisons(node, 0).into_iter().filter(|(_, order, _)| order.is_above == is_above);
        let bounds = facing.filter_map(|(edge, order, other)| {
            Some(Bound { number: self.number(other)?.clone(), order, edge: Some(edge) })
        });
        bounds.reduce(|best, next| if best.implies(next.order, &next.number) { best } else { next })
    }

    /// Bounds a node by a number, unless it has a bound that is as tight.
    pub(crate) fn tighten(
        &mut self,
        node: NodeId,
        order: Order,
        number: Number,
        rule: Rule,
        premises: &[EdgeId],
    ) -> Run {
        if !self.is_on(rule) || self.bound(node, order.is_above).is_some_and(|it| it.implies(order, &number)) {
            return Ok(());
        }
        let mut premises = Premises::from_slice(premises);
        let limit = self.constant(&Constant::Number(number), &mut premises)?;
        self.relate(Relation::Order(order), &[node, limit], by(rule, &premises))
    }

    fn elaborate_order(&mut self, edge: EdgeId, order: Order, left: NodeId, right: NodeId) -> Run {
        // I1 >= I2 ⇒ I2 <= I1, and the like. A constant goes on the right, and stays there.
        if self.value(right).is_none() && left != right {
            let rules = [[Rule::InverseAtMost, Rule::InverseLess], [Rule::InverseAtLeast, Rule::InverseGreater]];
            let rule = rules[usize::from(order.is_above)][usize::from(order.is_strict)];
            self.relate(Relation::Order(order.inverse()), &[right, left], by(rule, &[edge]))?;
        }
        if self.value(left).is_some() || left == right {
            return Ok(());
        }
        if let (None, Some(number)) = (self.shown_number(left), self.shown_number(right))
            && self.graph[left].origin != Origin::Cardinality
        {
            self.relate(
                Relation::Number,
                &[left],
                by(Rule::Numbers, &[edge].into_iter().chain(number).collect::<Premises>()),
            )?;
        }
        for (before, earlier, first) in self.comparisons(left, 1) {
            self.chain(first, (before, earlier), (edge, order), right)?;
        }
        match self.number(right).cloned() {
            Some(number) => self.elaborate_bound(edge, left, order, &number),
            None => self
                .comparisons(right, 0)
                .into_iter()
                .try_for_each(|(after, later, last)| self.chain(left, (edge, order), (after, later), last)),
        }
    }

    /// I2 >= I1 and I1 >= MIN ⇒ I2 >= MIN, and its five sisters.
    fn chain(
        &mut self,
        from: NodeId,
        (one, first): (EdgeId, Order),
        (other, second): (EdgeId, Order),
        to: NodeId,
    ) -> Run {
        if first.is_above != second.is_above || self.value(from).is_some() {
            return Ok(());
        }
        let (order, premises) = (Order { is_strict: first.is_strict || second.is_strict, ..first }, [one, other]);
        if let Some(number) = self.number(to).cloned() {
            let rules = match order.is_above {
                true => [Rule::LowerBound, Rule::StrictLowerBound, Rule::LowerBoundStrictly],
                false => [Rule::UpperBound, Rule::StrictUpperBound, Rule::UpperBoundStrictly],
            };
            let rule = rules[if first.is_strict { 2 } else { usize::from(second.is_strict) }];
            self.tighten(from, order, number, rule, &premises)
        } else if from != to {
            self.relate(Relation::Order(order), &[from, to], by(Rule::OrderTransitivity, &premises))
        } else if order.is_strict {
            self.clash(Rule::Contradiction, &premises)
        } else {
            // I1 >= I2 and I2 >= I1 ⇒ I1 = I2
            self.relate(Relation::Equal, &self.graph[one].nodes.clone(), by(Rule::EquateBounds, &premises))
        }
    }

    fn elaborate_bound(&mut self, edge: EdgeId, node: NodeId, order: Order, number: &Number) -> Run {
        // I > MIN and Integer(I) ⇒ I >= floor(MIN) + 1, and its three sisters.
        if (order.is_strict || !number.is_integer())
            && let Some(integer) = self.related(Relation::Integer, &[node])
            && let Some(rounded) = round(order, number)
        {
            let rules = [
                [Rule::RoundUpperBound, Rule::RoundStrictUpperBound],
                [Rule::RoundLowerBound, Rule::RoundStrictLowerBound],
            ];
            let rule = rules[usize::from(order.is_above)][usize::from(order.is_strict)];
            self.tighten(node, Order { is_strict: false, ..order }, rounded.into(), rule, &[edge, integer])?;
        }
        if let Some(facing @ Bound { edge: Some(other), .. }) = self.bound(node, !order.is_above) {
            if facing.implies(order.opposite(), number) {
                self.clash(Rule::Contradiction, &[other, edge])?;
            } else if facing.number == *number {
                self.relate(Relation::Equal, &self.graph[edge].nodes.clone(), by(Rule::EquateBounds, &[other, edge]))?;
            }
        }
        self.revisit_sets_counted_by(node)
    }

    /// Conditions 4a to 4d: the edges that show the comparison, by a bound that is at least as tight.
    pub(crate) fn compare(&self, order: Order, left: NodeId, right: NodeId) -> Option<Premises> {
        let stated = |order: Order| {
            self.related(Relation::Order(order), &[left, right])
                .or_else(|| self.related(Relation::Order(order.inverse()), &[right, left]))
        };
        if let Some(edge) = stated(order).or_else(|| stated(Order { is_strict: true, ..order })) {
            return Some(Premises::from_slice(&[edge]));
        } else if left == right && !order.is_strict {
            return Some(self.shown_number(left)?.into_iter().collect());
        }
        let (near, far) = (self.bound(left, order.is_above)?, self.bound(right, !order.is_above)?);
        let needed = Order { is_strict: order.is_strict && !far.order.is_strict, ..order };
        near.implies(needed, &far.number).then(|| near.edge.into_iter().chain(far.edge).collect())
    }
}
