//! Names for the fillers that the definitions call for, so that answers can list them and rules can apply to them.
//!
//! A witness is a Skolem term. Its symbol tells the existential that it satisfies, and its argument is the owner.

use semnet_network::{Term, Terms, Value};

use super::abox::ABox;
use crate::description::{Constant, Description, Descriptions, Role, Shape};
use crate::graph::{NodeId, Origin};
use crate::{Classifier, Rule};

/// The process graph numbers its own symbols from 0.
const FIRST: u32 = 1 << 30;
/// From here on, a symbol stands for any filler of a role.
const ANY_FILLER: u32 = FIRST + (1 << 29);
const END: u32 = 1 << 31;

pub(super) fn for_existential(existential: Description, owner: &Constant, terms: &mut Terms) -> Constant {
    make(FIRST + existential.index() as u32, owner, terms)
}

pub(super) fn for_role(role: Role, owner: &Constant, terms: &mut Terms) -> Constant {
    make(ANY_FILLER + role.relation.index() as u32 + u32::from(role.is_inverse), owner, terms)
}

fn make(symbol: u32, owner: &Constant, terms: &mut Terms) -> Constant {
    let parts = [terms.intern(Value::Anonymous(symbol)), owner.to_term(terms)];
    Constant::Other(terms.compound(&parts))
}

fn parts(witness: &Constant, terms: &Terms) -> Option<(u32, Term)> {
    let &Constant::Other(term) = witness else { return None };
    let &[head, owner] = terms.parts(term)? else { return None };
    if let Value::Anonymous(symbol @ FIRST..END) = terms.value(head) { Some((symbol, owner)) } else { None }
}

pub(super) fn owner(witness: &Constant, terms: &Terms) -> Option<Constant> {
    Some(Constant::of(parts(witness, terms)?.1, terms))
}

/// How many fillers away from a name it is.
pub(super) fn depth(individual: &Constant, terms: &Terms) -> usize {
    std::iter::successors(owner(individual, terms), |it| owner(it, terms)).count()
}

/// The role and the filler of the existential that the witness satisfies.
pub(super) fn definition(witness: &Constant, table: &Descriptions, terms: &Terms) -> Option<(Role, Description)> {
    let symbol = parts(witness, terms)?.0;
    if let Some(index) = symbol.checked_sub(ANY_FILLER) {
        return Some((Role { relation: table.at(index as usize & !1)?, is_inverse: index & 1 == 1 }, Description::TOP));
    }
    match *table.shape(table.at((symbol - FIRST) as usize)?) {
        Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => Some((role, filler)),
        _ => None,
    }
}

/// Puts a witness into the cluster of its owner. Anything else is left alone.
pub(super) fn admit(individual: &Constant, abox: &mut ABox, terms: &Terms) {
    if let Some(owner) = owner(individual, terms).filter(|_| !abox.individuals.contains_key(individual)) {
        admit(&owner, abox, terms);
        abox.join(&[owner, individual.clone()]);
    }
}

impl Classifier<'_> {
    pub(super) fn is_anonymous(&self, node: NodeId) -> bool {
        matches!(self.graph[node].origin, Origin::Filler | Origin::Local(_))
    }

    pub(super) fn has_fillers(&self) -> bool {
        self.graph.individuals().any(|it| self.is_anonymous(it))
    }

    /// Whether some individual certainly fills the owner's role.
    pub(super) fn has_named_filler(&self, owner: &Constant, role: Role) -> bool {
        let mut fillers = self.living(owner).into_iter().flat_map(|it| self.graph.fillers(it, role));
        fillers.any(|(filler, arc)| !self.is_anonymous(filler) && self.graph[arc].support.is_empty())
    }

    /// Whether the named fillers of a node are enough for an existential, as far as their number goes.
    pub(super) fn may_have_named(&self, node: NodeId, existential: Description) -> bool {
        let (count, role, filler) = match *self.descriptions.shape(existential) {
            Shape::Some(role, filler) => (1, role, filler),
            Shape::AtLeast(count, role, filler) => (count as usize, role, filler),
            _ => return false,
        };
        let is_certain = |it: crate::graph::EdgeId| self.graph[it].support.is_empty();
        let may_fit = |&(other, arc): &(NodeId, _)| {
            !self.is_anonymous(other) && is_certain(arc) && !self.graph.find(!filler, &[other]).is_some_and(is_certain)
        };
        self.graph.fillers(node, role).filter(may_fit).count() >= count
    }

    /// The existentials that certainly hold of a node, and that no individual is known to satisfy.
    pub(super) fn unnamed_fillers(&self, node: NodeId) -> impl Iterator<Item = (Description, Role)> {
        self.graph[node].labels.iter().map(|&it| &self.graph[it]).filter_map(move |edge| {
            let (Shape::Some(role, filler) | Shape::AtLeast(2.., role, filler)) =
                *self.descriptions.shape(edge.description)
            else {
                return None;
            };
            let is_certain = |it: crate::graph::EdgeId| self.graph[it].support.is_empty();
            let fits = |(other, arc)| {
                let is_in = filler == Description::TOP || self.graph.find(filler, &[other]).is_some_and(is_certain);
                !self.is_anonymous(other) && is_certain(arc) && is_in
            };
            // One that was recognised from a filler calls for no other.
            let is_recognised = matches!(edge.rule, Rule::Structural | Rule::TransitiveRole | Rule::RoleChain)
                || (edge.rule == Rule::Recognition && edge.citation == Default::default());
            let is_own = !edge.description.is_negated() && edge.description.index() < self.terminology.declared;
            let is_met = self.graph.fillers(node, role).any(fits) && self.may_have_named(node, edge.description);
            (is_own && edge.support.is_empty() && !is_recognised && !is_met).then_some((edge.description, role))
        })
    }
}
