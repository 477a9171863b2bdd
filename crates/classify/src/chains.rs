//! Transitive roles and role chains.
//!
//! Adding every composed arc would make a graph quadratic, and would miss what lies below a blocked node. So a
//! restriction is unfolded instead: where `r` then `s` gives `t`, "some `r` has some `s` in C" gives "some `t` in C".

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::OrderedMap;

use crate::Rule;
use crate::description::{Citation, Description, Descriptions, Role, Shape};
use crate::terminology::Terminology;

/// How many chains one restriction is unfolded through, at their first roles, and how many chains there may be for
/// that. The unfoldings of many chains multiply, and chains that define each other would go on for ever. With more
/// chains than any of these allow, the depth is 1.
const DEPTHS: [(usize, usize); 3] = [(4, 3), (3, 6), (2, 12)];

/// `first` and then `second` give `head`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub first: Role,
    pub second: Role,
    pub head: Role,
    pub citation: Citation,
}

impl Chain {
    pub fn rule(self) -> Rule {
        if self.first == self.head && self.second == self.head { Rule::TransitiveRole } else { Rule::RoleChain }
    }
}

/// Each chain is held forwards and backwards.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chains {
    /// The chains whose head is at or below a role, each citing the way up too.
    below: FxHashMap<Role, Vec<Chain>>,
    /// By first role, each with whether unfolding would miss some of its arcs.
    starting: FxHashMap<Role, Vec<(Chain, bool)>>,
    depth: usize,
}

impl Chains {
    pub fn starting_with(&self, role: Role) -> &[(Chain, bool)] {
        self.starting.get(&role).map_or(&[], |chains| chains)
    }

    /// Whether so many are in use that only the cheapest reasoning about them is done.
    pub fn are_many(&self) -> bool {
        self.depth == 1
    }

    /// The chains that give arcs of this role.
    pub fn giving(&self, role: Role) -> &[Chain] {
        self.below.get(&role).map_or(&[], |chains| chains)
    }

    /// Whether some arcs of this role follow from chains, and so may be missing from a graph.
    pub fn compose(&self, role: Role) -> bool {
        self.below.contains_key(&role)
    }
}

impl Terminology {
    /// The role and the roles above it, each with the role just below it on the way, and the statement between.
    pub(crate) fn roles_above(&self, role: Role) -> OrderedMap<Role, Option<(usize, Citation)>> {
        let mut above = OrderedMap::from_iter([(role, None)]);
        let mut at = 0;
        while let Some((&lower, _)) = above.get_index(at) {
            for condition in &self.uses(lower.relation).consequences {
                if let Some((_, upper)) = self.descriptions.as_role(&condition.formula, 1) {
                    let upper = if lower.is_inverse { upper.inverse() } else { upper };
                    above.entry(upper).or_insert(Some((at, condition.citation)));
                }
            }
            at += 1;
        }
        above
    }

    /// The relations that can have arcs to fillers: those that restrictions name, and all that follow from them.
    fn relations_of_fillers(&self, chains: &[Chain]) -> FxHashSet<Description> {
        let as_role = |description| match *self.descriptions.shape(description) {
            Shape::Some(role, _) | Shape::AtLeast(_, role, _) => Some(role),
            _ => None,
        };
        let (mut found, mut pending) =
            (FxHashSet::default(), self.descriptions.iter().filter_map(as_role).collect::<Vec<_>>());
        while let Some(role) = pending.pop() {
            if found.insert(role.relation) {
                pending.extend(self.roles_above(role).keys());
                let is_ready =
                    |chain: &&Chain| found.contains(&chain.first.relation) && found.contains(&chain.second.relation);
                pending.extend(chains.iter().filter(is_ready).map(|chain| chain.head));
            }
        }
        found
    }

    pub(crate) fn index_chains(&mut self, stated: &[Chain]) {
        let in_use = self.relations_of_fillers(stated);
        let is_in_use =
            |chain: &Chain| in_use.contains(&chain.first.relation) && in_use.contains(&chain.second.relation);
        let count = stated.iter().filter(|chain| is_in_use(chain) && chain.rule() == Rule::RoleChain).count();
        self.chains.depth = DEPTHS.iter().find(|(_, most)| count <= *most).map_or(1, |(depth, _)| *depth);
        let is_transitive =
            |role: Role| stated.iter().any(|it| it.rule() == Rule::TransitiveRole && it.head.relation == role.relation);
        for &forwards in stated {
            let Chain { first, second, head, citation } = forwards;
            let backwards = Chain { first: second.inverse(), second: first.inverse(), head: head.inverse(), citation };
            let above = self.roles_above(head);
            let repeats = |looped, other| above.contains_key(&looped) && !is_transitive(other);
            let needs_arcs = repeats(first, second) || repeats(second, first);
            for chain in [forwards, backwards] {
                self.chains.starting.entry(chain.first).or_default().push((chain, needs_arcs));
                let mut citations: Vec<Citation> = Vec::new();
                for (upper, way) in self.roles_above(chain.head).into_iter().filter(|_| is_in_use(&chain)) {
                    let citation =
                        way.map_or(citation, |(lower, step)| self.descriptions.cite_both(citations[lower], step));
                    citations.push(citation);
                    self.chains.below.entry(upper).or_default().push(Chain { citation, ..chain });
                }
            }
        }
    }
}

/// A description that is enough for a restriction, and why.
pub(crate) type Unfolding = (Description, Rule, Citation);

#[derive(Clone, Debug, Default)]
pub(crate) struct Unfoldings {
    known: FxHashMap<Description, Rc<[Unfolding]>>,
    /// For a restriction that unfolding made: how many unfoldings lengthened its path, and those of its own role.
    lineage: FxHashMap<Description, (usize, Vec<[Role; 2]>)>,
    /// Whether some restriction was not unfolded as far as it could be.
    pub is_cut: bool,
}

impl Unfoldings {
    /// The ways of reaching a filler of `restriction`, a `forsome`, through one chain.
    pub fn of(&mut self, restriction: Description, chains: &Chains, table: &mut Descriptions) -> Rc<[Unfolding]> {
        if let Some(known) = self.known.get(&restriction) {
            return known.clone();
        }
        let Shape::Some(role, filler) = *table.shape(restriction) else { return Rc::new([]) };
        let Some(below) = chains.below.get(&role) else { return Rc::new([]) };
        let (count, used) = self.lineage.get(&restriction).cloned().unwrap_or_default();
        let mut unfoldings = Vec::new();
        // One more unfolding of a transitive role adds nothing.
        let is_left = |it: &Chain| count >= chains.depth || used.contains(&[it.first, it.second]);
        self.is_cut |= below.iter().any(|it| it.rule() == Rule::RoleChain && is_left(it));
        for chain in below.iter().filter(|it| !is_left(it)) {
            let known = table.count();
            let inner = table.some(chain.second, filler);
            let outer = table.some(chain.first, inner);
            if inner.index() >= known {
                self.lineage.insert(inner, (count, Vec::new()));
            }
            if outer.index() >= known {
                self.lineage.insert(outer, (count + 1, [&used[..], &[[chain.first, chain.second]]].concat()));
            }
            unfoldings.push((outer, chain.rule(), chain.citation));
        }
        self.known.entry(restriction).or_insert(unfoldings.into()).clone()
    }
}
