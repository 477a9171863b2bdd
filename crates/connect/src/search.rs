//! One search, from a set of nodes to a set of nodes: `int-find-sh-path` and `ontology-advance` (figures 8 and 11).
//!
//! DIVERGENCE: TULE extends paths. This extends *states*, each of which stands for all the equally long paths that no
//! check can tell apart, so a hierarchy of diamonds takes linear time. The price is that a state does not know every
//! node that it has passed. That mostly does no harm: a walk that comes back to a node is dominated by its own first
//! visit. But if a check hindered the first visit, a loop may be a way around the check. So a state *remembers* such
//! nodes, and refuses to come back to them. To remember all of them could take exponential time again, so a search
//! that has grown large remembers only the *critical* ones: those that an earlier attempt's best walks looped through.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{OrderedMap, OrderedSet, Stop, Trace};
use smallvec::SmallVec;

use crate::checks::{Checker, Context};
use crate::ties::Ties;
use crate::{Check, Fault, Label, Leg, Length, Link, NodeId, Refusal, StateId, Step};

/// What one search is asked.
pub(crate) struct Task<'a> {
    pub checker: &'a Checker<'a>,
    pub from: &'a [NodeId],
    pub to: &'a OrderedSet<NodeId>,
    pub avoided_nodes: &'a OrderedSet<NodeId>,
    /// As they would appear in the result, where a first half is reversed.
    pub avoided_labels: &'a [Label],
    pub leg: Leg,
    pub is_fallback: bool,
    /// How many states a search may have before it remembers only critical nodes.
    pub small: usize,
}

type Memory = SmallVec<[NodeId; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    node: NodeId,
    context: Context,
    /// Sorted. Every path of the state has passed these.
    memory: Memory,
}

pub(crate) struct State {
    key: Key,
    pub length: Length,
    /// The last arc of each of its paths, after the state that the arc extends.
    pub ways_in: SmallVec<[(StateId, Link); 1]>,
}

impl State {
    pub fn node(&self) -> NodeId {
        self.key.node
    }

    /// Whether this state, which no check hindered, does better than a path to its node wherever that may go (§3.3).
    fn dominates(&self, context: Context, memory: &[NodeId], length: Length) -> bool {
        let own = self.key.context;
        let may_turn = own.label.is_some_and(Label::is_taxonomic) && own.label != context.label;
        Length { cost: self.length.cost + u32::from(may_turn), ..self.length } < length
            && (own.foot.is_none() || (own.foot, own.label) == (context.foot, context.label))
            && (context.origin.is_none() || own.origin == context.origin)
            && self.key.memory.iter().all(|node| memory.binary_search(node).is_ok())
    }
}

impl Task<'_> {
    /// All the shortest paths that pass the checks.
    pub fn run(&self, trace: &mut Trace<Step>) -> Result<Option<Ties>, Stop> {
        let mut critical = FxHashSet::default();
        loop {
            let Some(ties) = Search::new(self, &critical, trace)?.run()? else { return Ok(None) };
            let repeated = ties.repeated_nodes(trace)?;
            let Some(&node) = repeated.first() else { return Ok(Some(ties)) };
            critical.extend(repeated);
            trace.step(|| Step::Detour { node })?;
        }
    }
}

struct Search<'a> {
    task: &'a Task<'a>,
    checker: &'a Checker<'a>,
    critical: &'a FxHashSet<NodeId>,
    trace: &'a mut Trace<Step>,
    states: Vec<State>,
    known: FxHashMap<(Key, Length), StateId>,
    extended: FxHashSet<Key>,
    waiting: BTreeMap<Length, Vec<StateId>>,
    /// By node, the states that were extended with no hindrance from how they came there.
    unhindered: FxHashMap<NodeId, SmallVec<[StateId; 2]>>,
    /// For `prune-rels`: the relations that have had a round, and the arcs by which the dropped ones were reached.
    relations_met: FxHashSet<NodeId>,
    closed: FxHashMap<(NodeId, Label, NodeId), Fault>,
}

impl<'a> Search<'a> {
    fn new(task: &'a Task<'a>, critical: &'a FxHashSet<NodeId>, trace: &'a mut Trace<Step>) -> Result<Self, Stop> {
        let Task { checker, from, to, leg, is_fallback, .. } = *task;
        trace.step(|| Step::Begin { from: from.to_vec(), to: to.iter().copied().collect(), leg, is_fallback })?;
        let mut search = Self {
            task,
            checker,
            critical,
            trace,
            states: Vec::new(),
            known: FxHashMap::default(),
            extended: FxHashSet::default(),
            waiting: BTreeMap::new(),
            unhindered: FxHashMap::default(),
            relations_met: FxHashSet::default(),
            closed: FxHashMap::default(),
        };
        for &node in from {
            search.add(Key { node, context: checker.start(node), memory: Memory::new() }, Length::default())?;
        }
        Ok(search)
    }

    fn state(&self, id: StateId) -> &State {
        &self.states[id.0]
    }

    fn add(&mut self, key: Key, length: Length) -> Result<StateId, Stop> {
        // The same figure on every machine: a state, its key in two tables, and its place in the lists.
        self.trace.hold(320 + 12 * key.memory.len())?;
        let id = StateId(self.states.len());
        self.known.insert((key.clone(), length), id);
        self.states.push(State { key, length, ways_in: SmallVec::new() });
        self.waiting.entry(length).or_default().push(id);
        Ok(id)
    }

    /// Figure 8.
    fn run(mut self) -> Result<Option<Ties>, Stop> {
        while let Some((length, round)) = self.waiting.pop_first() {
            let ends = |states: &[State], ids: &[StateId]| ids.iter().map(|&id| (id, states[id.0].node())).collect();
            self.trace.step(|| Step::Round { length, states: ends(&self.states, &round) })?;
            let round = self.sift(round, Self::is_useless)?;
            let round = self.prune_rels(round)?;
            let found: Vec<StateId> =
                round.iter().copied().filter(|&id| self.task.to.contains(&self.state(id).node())).collect();
            if !found.is_empty() {
                self.trace.step(|| Step::Reach { states: ends(&self.states, &found), length })?;
                return Ok(Some(Ties::new(&self.states, &found)));
            }
            for id in self.sift(round, Self::is_at_datum)? {
                self.advance(id)?;
            }
        }
        self.trace.step(|| Step::Exhausted)?;
        Ok(None)
    }

    /// Drops the states that `refusal` has a reason against, and gives the rest.
    fn sift(
        &mut self,
        round: Vec<StateId>,
        refusal: impl Fn(&Self, StateId) -> Option<Refusal>,
    ) -> Result<Vec<StateId>, Stop> {
        let mut kept = Vec::with_capacity(round.len());
        for state in round {
            match refusal(self, state) {
                Some(why) => self.trace.step(|| Step::Drop { state, node: self.states[state.0].node(), why })?,
                None => kept.push(state),
            }
        }
        Ok(kept)
    }

    /// A start may be avoided, and a better path may have come by while a state waited.
    fn is_useless(&self, id: StateId) -> Option<Refusal> {
        let State { key, length, .. } = self.state(id);
        if self.task.avoided_nodes.contains(&key.node) {
            return Some(Refusal::AvoidedNode);
        }
        let is_worse = self.extended.contains(key) || self.is_dominated(key.node, key.context, &key.memory, *length);
        is_worse.then(|| dominated(key.node))
    }

    /// A value that the query itself starts from is extended.
    fn is_at_datum(&self, id: StateId) -> Option<Refusal> {
        let state = self.state(id);
        self.checker.check_end(state.node()).filter(|_| state.length.arcs > 0).map(Refusal::Check)
    }

    fn is_dominated(&self, node: NodeId, context: Context, memory: &[NodeId], length: Length) -> bool {
        let rivals = self.unhindered.get(&node).map_or(&[][..], |rivals| rivals);
        rivals.iter().any(|&rival| self.state(rival).dominates(context, memory, length))
    }

    /// Drops the paths that end in a relation, if a restriction of it is first reached in the same round as it is.
    /// Longer paths over the same last arcs would only bring the dropped ones back, so those arcs are closed.
    fn prune_rels(&mut self, round: Vec<StateId>) -> Result<Vec<StateId>, Stop> {
        if !self.checker.checks.has(Check::PruneRels) {
            return Ok(round);
        }
        let (beaten, mut dropped) = (self.more_general(&round)?, FxHashMap::default());
        for &id in &round {
            let mut ways_in = std::mem::take(&mut self.states[id.0].ways_in);
            let arc = |&(parent, link): &(StateId, Link)| (self.states[parent.0].node(), link.label, link.to);
            let mut fault = beaten.get(&self.state(id).node()).copied();
            self.closed.extend(ways_in.iter().filter_map(|way| Some((arc(way), fault?))));
            // An arc may also have been closed while the state waited.
            ways_in.retain(|way| self.closed.get(&arc(way)).inspect(|&&closed| fault = Some(closed)).is_none());
            dropped.extend(fault.filter(|_| ways_in.is_empty()).map(|fault| (id, fault)));
            self.states[id.0].ways_in = ways_in;
        }
        self.checker.beaten.borrow_mut().extend(beaten);
        self.sift(round, |_, id| dropped.get(&id).copied().map(Refusal::Check))
    }

    /// The relations that are first reached in this round, as a restriction of theirs is.
    ///
    /// DIVERGENCE: a goal gives way only to another goal. The point of the check is not to go *on* from a relation.
    fn more_general(&mut self, round: &[StateId]) -> Result<OrderedMap<NodeId, Fault>, Stop> {
        let (checker, goals) = (self.checker, self.task.to);
        let has_kin =
            |&node: &NodeId| [Label::Restricts, Label::RestrictedBy].iter().any(|&it| checker.ontology.has(node, it));
        let ends = round.iter().map(|id| self.states[id.0].node());
        let new: OrderedSet<NodeId> = ends.filter(has_kin).filter(|&node| self.relations_met.insert(node)).collect();
        let mut faults = OrderedMap::default();
        for &special in new.iter().filter(|_| new.len() > 1) {
            for general in checker.ontology.closure(special, Label::Restricts) {
                let may_lose = new.contains(&general) && (goals.contains(&special) || !goals.contains(&general));
                if may_lose && !checker.is_restriction_of(general, special) {
                    faults.entry(general).or_insert(Fault { check: Check::PruneRels, about: [general, special] });
                }
                self.trace.work(1 + checker.work.take())?;
            }
        }
        Ok(faults)
    }

    /// Figure 11: tries every arc at the end of a state.
    fn advance(&mut self, parent: StateId) -> Result<(), Stop> {
        let (ontology, end) = (self.checker.ontology, self.state(parent).node());
        let disjoint = (!self.checker.checks.has(Check::NotALink)).then(|| ontology.disjoint_links(end));
        let links = ontology.links(end).iter().copied().chain(disjoint.into_iter().flatten());
        let (mut verdicts, mut is_hindered) = (Vec::new(), false);
        for link in links {
            let (refusal, hinders) = self.judge(self.state(parent), link);
            self.trace.work(1 + self.checker.work.take())?;
            verdicts.push((link, refusal));
            is_hindered |= hinders;
        }
        self.extended.insert(self.state(parent).key.clone());
        let memory = self.memory_after(self.state(parent), is_hindered);
        if !is_hindered && self.checker.checks.has(Check::Dominance) {
            self.unhindered.entry(end).or_default().push(parent);
        }
        for (link, refusal) in verdicts {
            match refusal {
                Some(why) => self.prune(parent, link, why)?,
                None => self.extend(parent, link, &memory)?,
            }
        }
        Ok(())
    }

    /// Why `link` may not extend `state`, if so, and whether another path to the same end might gain by taking it.
    fn judge(&self, state: &State, link: Link) -> (Option<Refusal>, bool) {
        let (checker, task, Key { node: end, context, memory }) = (self.checker, self.task, &state.key);
        let label_in_result = if task.leg == Leg::FirstHalf { link.dual } else { link.label };
        let refusal = if link.to == *end || memory.binary_search(&link.to).is_ok() {
            Some(Refusal::Loop)
        } else if task.avoided_nodes.contains(&link.to) {
            Some(Refusal::AvoidedNode)
        } else if task.avoided_labels.contains(&label_in_result) {
            Some(Refusal::AvoidedLabel)
        } else {
            let closed = || self.closed.get(&(*end, link.label, link.to)).copied();
            checker
                .check_arc(*end, link)
                .or_else(|| checker.check_origin(*context, link))
                .or_else(closed)
                .map(Refusal::Check)
        };
        if refusal.is_some() {
            return (refusal, false);
        }
        let length = state.length.then(context.label, link.label);
        let is_dominated = self.is_dominated(link.to, checker.after(*context, *end, link), memory, length);
        match checker.check_sequence(*context, *end, link) {
            Some(fault) => (Some(Refusal::Check(fault)), !is_dominated),
            None => (is_dominated.then(|| dominated(link.to)), false),
        }
    }

    /// What the extensions of a state remember.
    fn memory_after(&self, state: &State, is_hindered: bool) -> Memory {
        let Key { node: end, context, memory } = &state.key;
        let is_small = self.states.len() < self.task.small;
        // With no dominance to stop them, only memory keeps walks from looping.
        let keeps_all = !self.checker.checks.has(Check::Dominance);
        let mut memory = memory.clone();
        if !is_small && !keeps_all {
            memory.retain(|node| self.critical.contains(node));
        }
        // A loop also resets the foot of a climb, which check (g) may hold against the path later.
        if keeps_all || self.critical.contains(end) || (is_small && (is_hindered || context.foot.is_some())) {
            memory.insert(memory.partition_point(|node| node < end), *end);
        }
        memory
    }

    fn extend(&mut self, parent: StateId, link: Link, memory: &Memory) -> Result<(), Stop> {
        let State { key: Key { node: from, context, .. }, length: before, .. } = *self.state(parent);
        let length = before.then(context.label, link.label);
        let key = Key { node: link.to, context: self.checker.after(context, from, link), memory: memory.clone() };
        if self.extended.contains(&key) {
            return self.prune(parent, link, dominated(link.to));
        }
        let (state, ties) = match self.known.get(&(key.clone(), length)) {
            Some(&known) => (known, true),
            None => (self.add(key, length)?, false),
        };
        self.trace.hold(40)?;
        self.states[state.0].ways_in.push((parent, link));
        self.trace.step(|| Step::Extend {
            parent,
            from,
            link,
            state,
            length,
            is_free: length.cost == before.cost,
            ties,
        })
    }

    fn prune(&mut self, parent: StateId, link: Link, why: Refusal) -> Result<(), Stop> {
        let states = &self.states;
        let (state, from) = (&states[parent.0], states[parent.0].node());
        // Every path could go back along the arc that it came by. That it does not is not worth a step.
        if state.ways_in.first().is_some_and(|(before, last)| last.reversed(states[before.0].node()) == link) {
            return Ok(());
        }
        self.trace.step(|| {
            let mut passed = std::iter::successors(Some(state), |it| it.ways_in.first().map(|way| &states[way.0.0]));
            let loops = why == dominated(link.to) && passed.any(|state| state.node() == link.to);
            Step::Prune { parent, from, link, why: if loops { Refusal::Loop } else { why } }
        })
    }
}

fn dominated(node: NodeId) -> Refusal {
    Refusal::Check(Fault { check: Check::Dominance, about: [node, node] })
}
