//! What each move of an automaton does to a search's frontier.

use std::rc::Rc;

use semnet_network::{Literal, OrderedSet, ProofId, Reason, Stop, Term};

use super::{Caller, PROOF_BYTES, SearchId, Visit, Work};
use crate::automaton::{Automaton, Move, Transition};
use crate::inferences::COMPLEMENT;
use crate::{Direction, End, Step, arcs};

impl Visit {
    /// The visit after a move that leads on to `node`.
    #[inline(always)]
    pub(super) fn moved(&self, transition: &Transition, node: Term, by: End) -> Self {
        let (length, trail) = (self.length.saturating_add(by.length), [self.trail[0], Some(by.proof)]);
        Self { node, state: transition.to, length, trail }
    }

    /// The visit after a test that it passed. A test adds no length.
    pub(super) fn passed(&self, transition: &Transition, proof: Option<ProofId>) -> Self {
        Self { state: transition.to, trail: [self.trail[0], proof], ..*self }
    }
}

impl<S: From<Step>> Work<'_, '_, S> {
    /// Takes a visit off the frontier: concludes what it shows, and makes every move from it.
    #[inline(never)]
    pub(super) fn expand(&mut self, id: SearchId, automaton: &Automaton, mut visit: Visit) -> Result<(), Stop> {
        let choices = automaton.choices(visit.state);
        if let Some(conclusion) = choices.conclusion {
            self.conclude(id, conclusion, &visit)?;
        }
        for &at in &choices.transitions {
            let transition = &automaton.transitions[at];
            let Move::Cross(label, direction) = transition.action else {
                visit = self.settled(visit, automaton.direction)?;
                self.make_move(Caller { search: id, transition: at, visit }, transition)?;
                continue;
            };
            let arcs = self.it.arcs.at(visit.node, label, direction, &mut self.outside)?;
            self.outside.trace.work(1 + arcs.len())?;
            for arc in arcs {
                let (node, arc) = self.it.arcs.get(arc);
                // Most arcs of a dense network lead nowhere new, and those need no proof.
                if let Some(at) = self.reach(id, visit.moved(transition, node, arc)) {
                    visit = self.settled(visit, automaton.direction)?;
                    self.it.searches[id].progress.visits[at].trail[0] = visit.trail[0];
                    self.report_crossing(id, at, transition)?;
                }
            }
        }
        Ok(())
    }

    /// Reports the visit at this position, which has just crossed an arc.
    #[inline(always)]
    fn report_crossing(&mut self, id: SearchId, at: usize, by: &Transition) -> Result<(), Stop> {
        let search = &self.it.searches[id];
        let Visit { node, state, length, trail: [_, Some(arc)] } = search.progress.visits[at] else { return Ok(()) };
        self.outside.trace.step(move || {
            let is_end = search.automaton.choices(state).conclusion.is_some();
            Step::Crossed { search: search.number, start: search.start, place: by.place, arc, node, length, is_end }
        })
    }

    #[inline(never)]
    fn make_move(&mut self, caller: Caller, transition: &Transition) -> Result<(), Stop> {
        let (search, node) = (&self.it.searches[caller.search], caller.visit.node);
        let (start, target) = (search.start, search.target.filter(|_| transition.is_last));
        self.outside.trace.work(1)?;
        match transition.action {
            Move::Cross(..) => Ok(()),
            Move::CrossAny(callee) | Move::Call(callee) => {
                let callee = self.search(callee, node, target)?;
                self.listen(caller, callee, target)
            }
            Move::CrossBetween(rule, at, along) => self.call_between(caller, rule, at, along),
            Move::Jump => self.jump(caller, transition, target),
            Move::Restrict(side, far, way) => {
                let [from, to] = way.ordered(node, far);
                let side = self.search(side, from, Some(to))?;
                self.listen(caller, side, Some(to))
            }
            Move::Also(other) => {
                let other = self.search(other, start, Some(node))?;
                self.listen(caller, other, Some(node))
            }
            Move::Unless(rival, ..) | Move::UnlessAsShort(rival, _) if self.it.defers => self.defer(caller, rival),
            Move::Differ if self.it.defers => self.defer_difference(caller, transition, start),
            Move::Unless(rival, rank, _) | Move::UnlessAsShort(rival, rank) => {
                let rival = self.search(rival, start, Some(node))?;
                self.it.decisions.entry(rank).or_default().push_back((caller, rival));
                Ok(())
            }
            Move::Differ => self.differ(caller, transition, start),
        }
    }

    fn differ(
        &mut self,
        Caller { search, visit, .. }: Caller,
        transition: &Transition,
        start: Term,
    ) -> Result<(), Stop> {
        let aliases = self.it.arcs.aliases(start, Direction::Forward, &mut self.outside)?;
        // A rule may yet conclude that the two are one.
        self.it.has_decided |= self.outside.has_equality;
        match transition.place {
            Some(place) if visit.node == start || aliases.iter().any(|alias| alias.0 == visit.node) => {
                self.outside.trace.step(|| Step::Returned { place, ends: [start, visit.node] })
            }
            _ => {
                self.reach(search, visit.passed(transition, None));
                Ok(())
            }
        }
    }

    pub(super) fn nodes(&mut self) -> Rc<OrderedSet<Term>> {
        self.it.nodes.get_or_insert_with(|| Rc::new(arcs::nodes(self.outside.workspace.base.network))).clone()
    }

    /// Goes to every node of the network, or only to the one that is asked about.
    fn jump(&mut self, caller: Caller, transition: &Transition, target: Option<Term>) -> Result<(), Stop> {
        let (nodes, terms) = (self.nodes(), &self.outside.workspace.terms);
        // Rules build compound nodes and witnesses that the text does not hold.
        let is_node = |node: Term| nodes.contains(&node) || terms.parts(node).is_some();
        if !is_node(caller.visit.node) || !target.is_none_or(is_node) {
            return Ok(());
        }
        let listed = if target.is_some() { 0 } else { nodes.len() };
        for node in nodes.iter().copied().take(listed).chain(target) {
            self.reach(caller.search, Visit { node, ..caller.visit.passed(transition, None) });
        }
        self.outside.trace.work(listed)
    }

    /// Goes on with a visit, now that the search that it called has ended at `node`.
    pub(super) fn resume(&mut self, caller: Caller, node: Term, end: End) -> Result<(), Stop> {
        let (Caller { search: id, visit, .. }, search) = (caller, &self.it.searches[caller.search]);
        let (automaton, start) = (search.automaton.clone(), search.start);
        let transition = &automaton.transitions[caller.transition];
        self.outside.trace.work(1)?;
        match (transition.action, transition.place, visit.trail[0]) {
            (Move::CrossAny(_), ..) => match self.reach(id, visit.moved(transition, node, end)) {
                Some(at) => self.report_crossing(id, at, transition),
                None => Ok(()),
            },
            (Move::CrossBetween(rule, at, along), ..) => {
                let Some((far, arc)) = self.arc_between((rule, at, along), visit.node, node, end)? else {
                    return Ok(());
                };
                self.reach(id, visit.moved(transition, far, arc));
                Ok(())
            }
            (Move::Restrict(..), Some(place), _) => match self.reach(id, visit.passed(transition, Some(end.proof))) {
                Some(_) => self.outside.trace.step(|| Step::Admitted { place, node: visit.node, proof: end.proof }),
                None => Ok(()),
            },
            (Move::Also(other), Some(place), Some(so_far)) => {
                let length =
                    if self.it.automata.has_length(other) { visit.length.min(end.length) } else { visit.length };
                let ends = automaton.direction.ordered(start, node);
                match self.reach(id, Visit { length, ..visit.passed(transition, Some(end.proof)) }) {
                    Some(_) => self.outside.trace.step(|| Step::Met { place, ends, proofs: [so_far, end.proof] }),
                    None => Ok(()),
                }
            }
            _ => {
                self.reach(id, visit.moved(transition, node, end));
                Ok(())
            }
        }
    }

    /// Decides a complement or an exception, now that the search for its rival path is over.
    pub(super) fn decide(&mut self, caller: Caller, rival: SearchId) -> Result<(), Stop> {
        self.it.has_decided = true;
        self.judge(caller, self.it.searches[rival].progress.end_at(caller.visit.node), None)
    }

    /// Lets the visit pass a complement or an exception, unless the `rival` path overrules it.
    pub(super) fn judge(&mut self, caller: Caller, rival: Option<End>, doubt: Option<ProofId>) -> Result<(), Stop> {
        let (Caller { search: id, visit, .. }, search) = (caller, &self.it.searches[caller.search]);
        let (transition, progress) = (search.automaton.transitions[caller.transition], &search.progress);
        // A shorter way here has a decision of its own.
        if progress.has_outdone(&visit) {
            return Ok(());
        }
        let ends @ [from, to] = search.automaton.direction.ordered(search.start, visit.node);
        match (transition.action, transition.place, visit.trail[0]) {
            (Move::Unless(_, _, complement), Some(place), _) => {
                if rival.is_none() {
                    let terms = [Term::PATH, complement, from, to];
                    let proofs = &mut self.outside.workspace.proofs;
                    let proof = proofs.add(Reason::BuiltIn(&COMPLEMENT), Literal::positive(&terms), doubt.as_slice());
                    self.outside.trace.hold(PROOF_BYTES)?;
                    self.reach(id, visit.passed(&transition, Some(proof)));
                }
                self.outside.trace.step(|| Step::Complemented { place, ends, rival: rival.map(|it| it.proof) })
            }
            (_, Some(place), Some(proof)) => {
                let own = End { length: visit.length, proof };
                let is_blocked = rival.is_some_and(|rival| rival.length <= own.length);
                if !is_blocked {
                    self.reach(id, visit.passed(&transition, doubt));
                }
                self.outside.trace.step(|| Step::Compared { place, ends, own, rival, is_blocked })
            }
            _ => Ok(()),
        }
    }
}
