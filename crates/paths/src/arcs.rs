//! The network as a search sees it: the base arcs at a node, with their lengths, and the nodes.

use std::ops::Range;

use rustc_hash::FxHashMap;
use semnet_network::{DenseMap, Found, Goal, Network, OrderedSet, ProofId, Reason, Stop, Term, Trace, Workspace};
use semnet_syntax::{Expr, Name};

use crate::{Direction, End};

/// The rest of the match routine, whose arcs paths follow.
pub trait Retrieve<S> {
    /// Finds the instances of `goal`, and perhaps other literals of its arity.
    fn retrieve(
        &mut self,
        goal: &Goal,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop>;

    /// Whether two names may be one node. If so, the arcs labelled `=` say which.
    fn has_equality(&mut self, _workspace: &Workspace<'_>) -> bool {
        false
    }

    /// The labels for which it finds an arc wherever there is a chain of them.
    fn transitive(&self) -> &'static [Name] {
        &[]
    }
}

/// A match routine that finds only what is stated.
pub struct Stated;

impl<S> Retrieve<S> for Stated {
    fn retrieve(
        &mut self,
        goal: &Goal,
        at: &mut Workspace<'_>,
        _: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<(), Stop> {
        found.extend(at.base.network.facts.matching(goal));
        Ok(())
    }
}

/// What a search works with while it answers one goal.
pub(crate) struct Outside<'a, 'n, S> {
    pub retriever: &'a mut dyn Retrieve<S>,
    pub workspace: &'a mut Workspace<'n>,
    pub trace: &'a mut Trace<S>,
    pub has_equality: bool,
}

/// The base arcs that have been read.
#[derive(Default)]
pub(crate) struct Arcs {
    /// For each direction, by label: one more than the position in `at_node`.
    of_label: [DenseMap; 2],
    /// By node: one more than the position in `ranges`.
    at_node: Vec<DenseMap>,
    ranges: Vec<Range<u32>>,
    far_ends: Vec<(Term, End)>,
    /// How many links of a hierarchy each of the retriever's proofs crosses.
    lengths: FxHashMap<ProofId, u32>,
    found: Found,
    /// Whether to have the rules derive all the arcs of a label at once, and not those at one node after another.
    pub wants_all: bool,
}

/// Whether the retriever makes arcs with this label out of chains of others.
fn is_link(label: Term) -> bool {
    matches!(
        label.as_name(),
        Some(Name::TYPE | Name::SUBTYPE | Name::DTYPE | Name::DSUBTYPE | Name::SUBCONTEXT | Name::DURING)
    )
}

impl Arcs {
    /// Forgets the arcs, since rules may add to them.
    pub(crate) fn clear(&mut self) {
        self.of_label = Default::default();
        self.at_node.clear();
        self.ranges.clear();
        self.far_ends.clear();
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> usize {
        24 * self.ranges.len() + 16 * (self.far_ends.len() + self.lengths.len())
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: u32) -> (Term, End) {
        self.far_ends[at as usize]
    }

    /// The positions of the base arcs that lead on from `node`.
    #[inline(always)]
    pub(crate) fn at<S>(
        &mut self,
        node: Term,
        label: Term,
        direction: Direction,
        outside: &mut Outside<'_, '_, S>,
    ) -> Result<Range<u32>, Stop> {
        let table = (self.of_label[direction as usize].get(label.bits()) as usize).wrapping_sub(1);
        match self.at_node.get(table).and_then(|at_node| at_node.get(node.bits()).checked_sub(1)) {
            Some(known) => Ok(self.ranges[known as usize].clone()),
            None => self.read_at(node, label, direction, outside),
        }
    }

    #[inline(never)]
    fn read_at<S>(
        &mut self,
        node: Term,
        label: Term,
        direction: Direction,
        outside: &mut Outside<'_, '_, S>,
    ) -> Result<Range<u32>, Stop> {
        let [from, to] = direction.ordered(Some(node), None);
        // Rules that build terms may have no end of arcs, so those at a compound node are wanted alone.
        if self.wants_all && label != Term::EQUAL && outside.workspace.terms.size(node) == 1 {
            outside.workspace.base.want(&Goal::arc(label, None, None));
        }
        let (goal, first) = (Goal::arc(label, from, to), self.far_ends.len() as u32);
        read(&goal, outside, &mut self.found)?;
        for (terms, proof) in self.found.iter() {
            if let (true, [near, far]) = (terms[0] == label, direction.ordered(terms[1], terms[2]))
                && near == node
            {
                let length = if is_link(label) { links(proof, &mut self.lengths, outside.workspace) } else { 1 };
                self.far_ends.push((far, End { length, proof }));
            }
        }
        let arcs = first..self.far_ends.len() as u32;
        self.ranges.push(arcs.clone());
        let table = self.of_label[direction as usize].entry(label.bits());
        if *table == 0 {
            self.at_node.push(DenseMap::default());
            *table = self.at_node.len() as u32;
        }
        *self.at_node[*table as usize - 1].entry(node.bits()) = self.ranges.len() as u32;
        Ok(arcs)
    }

    /// The other names of a node, each with the proof that it is one.
    pub(crate) fn aliases<S>(
        &mut self,
        node: Term,
        direction: Direction,
        outside: &mut Outside<'_, '_, S>,
    ) -> Result<Vec<(Term, ProofId)>, Stop> {
        let equal = if outside.has_equality { self.at(node, Term::EQUAL, direction, outside)? } else { 0..0 };
        Ok(equal.map(|at| self.get(at)).filter(|arc| arc.0 != node).map(|(alias, arc)| (alias, arc.proof)).collect())
    }

    /// Adds the nodes from which some base arc with this label leads on.
    pub(crate) fn near_ends<S>(
        &mut self,
        label: Term,
        direction: Direction,
        outside: &mut Outside<'_, '_, S>,
        nodes: &mut OrderedSet<Term>,
    ) -> Result<(), Stop> {
        read(&Goal::arc(label, None, None), outside, &mut self.found)?;
        nodes.extend(self.found.iter().map(|(terms, _)| direction.ordered(terms[1], terms[2])[0]));
        Ok(())
    }
}

fn read<S>(goal: &Goal, outside: &mut Outside<'_, '_, S>, found: &mut Found) -> Result<(), Stop> {
    found.clear();
    outside.retriever.retrieve(goal, outside.workspace, outside.trace, found)?;
    let base = &outside.workspace.base;
    base.want(goal);
    found.extend(base.lemmas().matching(goal));
    outside.trace.work(1 + found.len())
}

/// The number of stated or rule-derived links behind one of the retriever's: `subtype` over three levels is 3 long.
fn links(root: ProofId, known: &mut FxHashMap<ProofId, u32>, workspace: &Workspace<'_>) -> u32 {
    let node = |proof| workspace.proofs.node(proof, workspace.base.network);
    let mut pending = vec![root];
    while let Some(&proof) = pending.last() {
        let mut step = node(proof);
        let is_axiom = matches!(step.reason, Reason::BuiltIn(_));
        step.premises
            .retain(|&premise| is_axiom && node(premise).conclusion.terms.first().is_some_and(|&it| is_link(it)));
        match step.premises.iter().find(|premise| !known.contains_key(premise)) {
            Some(&unknown) => pending.push(unknown),
            None => {
                let sum = step.premises.iter().fold(0_u32, |sum, premise| sum.saturating_add(known[premise]));
                known.insert(proof, sum.max(1));
                pending.pop();
            }
        }
    }
    known[&root]
}

/// The nodes of the network: what its facts and rules speak of.
pub(crate) fn nodes(network: &Network) -> OrderedSet<Term> {
    let is_node = |relation: Option<Name>, arity: usize, at: usize| match relation {
        Some(Name::CLOSED) => false,
        Some(Name::PATH) => arity != 3 || at > 0,
        Some(Name::ROLE) => at != 1,
        Some(Name::DEFINED_BY_ROLES | Name::IN_CONTEXT) => at == 0,
        _ => true,
    };
    let mut nodes = OrderedSet::default();
    for (fact, _) in network.facts.iter() {
        let (relation, arguments) = (fact.relation().as_name(), fact.arguments());
        nodes.extend((0..arguments.len()).filter(|&at| is_node(relation, arguments.len(), at)).map(|at| arguments[at]));
    }
    for (_, rule) in network.rules() {
        rule.for_each_atom(&mut |relation, arguments| {
            let kept = (0..arguments.len()).filter(|&at| is_node(relation.as_name(), arguments.len(), at));
            nodes.extend(kept.filter_map(|at| Expr::as_name(&arguments[at])).map(Term::from));
        });
    }
    nodes
}
