//! The searches of one run, and the order in which they work.

mod between;
mod goal;
mod moves;
mod openings;
mod progress;
mod rivals;

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use semnet_network::{Goal, OrderedMap, OrderedSet, ProofId, Reason, Sign, Stop, Term};
use smallvec::SmallVec;

use self::openings::Opening;
use self::progress::Progress;
use crate::arcs::{Arcs, Outside};
use crate::automaton::{Automata, Automaton, AutomatonId, Conclusion, Language, START, State};
use crate::inferences::{EXCEPTION, PATH};
use crate::path::Operator;
use crate::{Direction, End, PathRules, Step, Subject};

type SearchId = usize;

/// How far a search has come.
#[derive(Clone, Copy)]
struct Visit {
    node: Term,
    state: State,
    length: u32,
    /// What was shown before the last move, and what that move showed.
    trail: [Option<ProofId>; 2],
}

/// A visit that waits, at one of its transitions, for another search.
#[derive(Clone, Copy)]
struct Caller {
    search: SearchId,
    transition: usize,
    visit: Visit,
}

/// An automaton, where it starts, and for one that could end anywhere, the only end that is of interest.
type Key = (AutomatonId, Term, Option<Term>);

struct Search {
    number: usize,
    automaton: Rc<Automaton>,
    start: Term,
    target: Option<Term>,
    progress: Progress,
    /// Those that hear of every end, and those that wait for one.
    callers: Vec<Caller>,
    waiting: FxHashMap<Term, SmallVec<[Caller; 1]>>,
    is_on_agenda: bool,
}

/// Follows paths for the match routine, and keeps what it has found for as long as no rule can add to it.
#[derive(Default)]
pub struct Follower {
    rules: Rc<PathRules>,
    automata: Automata,
    openings: FxHashMap<AutomatonId, Rc<[Opening]>>,
    arcs: Arcs,
    nodes: Option<Rc<OrderedSet<Term>>>,
    searches: OrderedMap<Key, Search>,
    /// The searches before this one are over.
    first_open: SearchId,
    agenda: VecDeque<SearchId>,
    /// The complements and exceptions to decide once nothing else moves, by rank, each with its rival.
    decisions: BTreeMap<usize, VecDeque<(Caller, SearchId)>>,
    has_decided: bool,
    /// Whether it leaves what rests on absence to the process graph.
    defers: bool,
    /// The length of each rival path that it has found for the process graph.
    rival_lengths: FxHashMap<ProofId, u32>,
    /// How often each goal that rests on node-based rules has been matched.
    rounds: FxHashMap<Goal, u32>,
    spare: Progress,
    begun: usize,
    visits: usize,
    /// The most memory that has been reported to the trace.
    peak_bytes: usize,
}

/// About what a search and a visit cost, with their share of indexes, and what a proof node does.
const SEARCH_BYTES: usize = 512;
const VISIT_BYTES: usize = 96;
const PROOF_BYTES: usize = 48;

impl Follower {
    pub fn new(rules: Rc<PathRules>) -> Self {
        Self { defers: rules.recurs_through_absence, rules, ..Self::default() }
    }

    /// From now on a complement or an exception is not decided here, from the arcs as they are. Its rival path
    /// becomes a goal to [exhaust](semnet_network::Base::exhaust), and so gets its well-founded meaning.
    pub fn defer(&mut self) {
        self.defers = true;
    }

    /// Drops this search and all that were begun after it. The older ones are over, and so wait for none of them.
    fn drop_from(&mut self, first: SearchId) {
        while self.searches.len() > first {
            let Some((_, Search { progress, .. })) = self.searches.pop() else { break };
            self.visits -= progress.visits.len();
            self.spare = progress;
        }
        self.first_open = self.first_open.min(first);
        self.agenda.clear();
        self.decisions.clear();
    }
}

/// A [`Follower`] at work on one goal.
struct Work<'a, 'n, S> {
    it: &'a mut Follower,
    rules: &'a PathRules,
    outside: Outside<'a, 'n, S>,
}

impl<S: From<Step>> Work<'_, '_, S> {
    /// The search for the automaton from `start`, which is begun unless there is one.
    fn search(&mut self, id: AutomatonId, start: Term, target: Option<Term>) -> Result<SearchId, Stop> {
        let target = target.filter(|_| !self.it.automata.has_length(id));
        if let Some(known) = self.it.searches.get_index_of(&(id, start, target)) {
            return Ok(known);
        }
        self.it.spare.clear();
        let (automaton, progress) = (self.it.automata.get(id, self.rules), std::mem::take(&mut self.it.spare));
        let (callers, waiting) = (Vec::new(), FxHashMap::default());
        self.it.begun += 1;
        let search =
            Search { number: self.it.begun, automaton, start, target, progress, callers, waiting, is_on_agenda: false };
        let at = self.it.searches.insert_full((id, start, target), search).0;
        self.reach(at, Visit { node: start, state: START, length: 0, trail: [None, None] });
        // Arcs come with every name of their ends. A path of no arcs has to be given them.
        if self.outside.has_equality && self.it.searches[at].automaton.has_star {
            for (node, proof) in
                self.it.arcs.aliases(start, self.it.searches[at].automaton.direction, &mut self.outside)?
            {
                self.reach(at, Visit { node, state: START, length: 0, trail: [None, Some(proof)] });
            }
        }
        Ok(at)
    }

    /// Adds the visit to the search's frontier, and gives its position, unless it has been there by a way as short.
    #[inline]
    fn reach(&mut self, id: SearchId, visit: Visit) -> Option<usize> {
        let search = &mut self.it.searches[id];
        let before = search.progress.visits.len();
        let at = search.progress.reach(visit)?;
        if at < before {
            return Some(at);
        }
        self.it.visits += 1;
        if !std::mem::replace(&mut search.is_on_agenda, true) {
            self.it.agenda.push_back(id);
        }
        Some(at)
    }

    /// Works until every search is over, and says whether it got there before `should_pause` said to stop.
    fn run(&mut self, should_pause: impl Fn(&Follower) -> bool) -> Result<bool, Stop> {
        loop {
            while let Some(id) = self.it.agenda.pop_front() {
                let automaton = self.it.searches[id].automaton.clone();
                self.announce(id, &automaton)?;
                while let Some(visit) = self.next_visit(id) {
                    self.expand(id, &automaton, visit)?;
                    self.account()?;
                    if should_pause(self.it) {
                        return Ok(false);
                    }
                }
                self.it.searches[id].is_on_agenda = false;
            }
            // Nothing moves and no lower decision waits, so the rival search is over.
            let Some(mut lowest) = self.it.decisions.first_entry() else { break };
            match lowest.get_mut().pop_front() {
                Some((caller, rival)) => self.decide(caller, rival)?,
                None => drop(lowest.remove()),
            }
        }
        self.it.first_open = self.it.searches.len();
        Ok(true)
    }

    /// Reports a search that is about to take its first move, unless that move only hands over to an operand.
    fn announce(&mut self, id: SearchId, automaton: &Automaton) -> Result<(), Stop> {
        let subject = match &automaton.language {
            _ if self.it.searches[id].progress.expanded > 0 => return Ok(()),
            Language::Arcs { label, .. } => Subject::Arcs(*label),
            Language::Path(path) => match path.operator {
                Operator::And | Operator::Not | Operator::Irreflexive | Operator::Exception => return Ok(()),
                _ => Subject::Path { term: path.term, place: path.place },
            },
        };
        let (&Search { number: search, start, .. }, direction) = (&self.it.searches[id], automaton.direction);
        self.outside.trace.step(|| Step::Began { search, subject, start, direction })
    }

    #[inline(always)]
    fn next_visit(&mut self, id: SearchId) -> Option<Visit> {
        let progress = &mut self.it.searches[id].progress;
        let visit = *progress.visits.get(progress.expanded)?;
        progress.expanded += 1;
        Some(visit)
    }

    #[inline(always)]
    fn account(&mut self) -> Result<(), Stop> {
        let it = &mut *self.it;
        let bytes = it.searches.len() * SEARCH_BYTES + it.visits * VISIT_BYTES + it.arcs.bytes();
        let more = bytes.saturating_sub(it.peak_bytes);
        it.peak_bytes += more;
        self.outside.trace.hold(more)
    }

    /// Records a proof whose premises are the visit's trail, in the order in which the path is written.
    #[inline(always)]
    fn prove(&mut self, reason: Reason, terms: &[Term], visit: &Visit, way: Direction) -> Result<ProofId, Stop> {
        let (premises, count) = match visit.trail {
            [Some(before), Some(last)] => (way.ordered(Some(before), Some(last)), 2),
            [before, last] => ([before.or(last), None], usize::from(before.or(last).is_some())),
        };
        let premise = |at: usize| premises[at].expect("a counted premise");
        let proofs = &mut self.outside.workspace.proofs;
        let proof = proofs.add_with(reason, Sign::Positive, (terms.len(), |at| terms[at]), (count, premise));
        self.outside.trace.hold(PROOF_BYTES).map(|()| proof)
    }

    /// The visit with its trail in one piece, so that another move can be added.
    #[inline(always)]
    fn settled(&mut self, visit: Visit, direction: Direction) -> Result<Visit, Stop> {
        let trail = match visit.trail {
            [Some(_), Some(_)] => Some(self.prove(Reason::Part, &[], &visit, direction)?),
            [before, last] => before.or(last),
        };
        Ok(Visit { trail: [trail, None], ..visit })
    }

    /// Makes the visit's node an end of the search, and tells those that wait for it.
    fn conclude(&mut self, id: SearchId, conclusion: Conclusion, visit: &Visit) -> Result<(), Stop> {
        let search = &self.it.searches[id];
        if search.progress.end_at(visit.node).is_some_and(|known| known.length <= visit.length) {
            return Ok(());
        }
        let way = search.automaton.direction;
        let [from, to] = way.ordered(search.start, visit.node);
        let proof = match (conclusion, visit.trail[1]) {
            (Conclusion::AsFound, Some(proof)) => proof,
            (Conclusion::AsFound, None) => return Ok(()),
            (Conclusion::Path(path), _) => {
                self.prove(Reason::BuiltIn(&PATH), &[Term::PATH, path, from, to], visit, way)?
            }
            (Conclusion::Exception(path), _) => {
                self.prove(Reason::BuiltIn(&EXCEPTION), &[Term::PATH, path, from, to], visit, way)?
            }
            (Conclusion::VirtualArc(rule, label), _) => {
                let arc = self.prove(Reason::Rule(self.rules.rule(rule).statement), &[label, from, to], visit, way)?;
                self.outside.trace.step(|| Step::Inferred { rule, arc })?;
                arc
            }
        };
        let (search, end) = (&mut self.it.searches[id], End { length: visit.length, proof });
        search.progress.set_end(visit.node, end);
        if search.callers.is_empty() && search.waiting.is_empty() {
            return Ok(());
        }
        self.tell_callers(id, visit.node, end)
    }

    #[inline(never)]
    fn tell_callers(&mut self, id: SearchId, node: Term, end: End) -> Result<(), Stop> {
        let search = &self.it.searches[id];
        let waiting = search.waiting.get(&node).into_iter().flatten();
        let callers: SmallVec<[Caller; 2]> = search.callers.iter().chain(waiting).copied().collect();
        callers.into_iter().try_for_each(|caller| self.resume(caller, node, end))
    }

    /// Has the caller hear of the callee's ends, or of `only` one: those so far now, and the others as they come.
    fn listen(&mut self, caller: Caller, callee: SearchId, only: Option<Term>) -> Result<(), Stop> {
        let search = &mut self.it.searches[callee];
        match only {
            _ if callee < self.it.first_open => {}
            Some(node) => search.waiting.entry(node).or_default().push(caller),
            None => search.callers.push(caller),
        }
        let just = |node| search.progress.position_of_end(node).map_or(0..0, |at| at..at + 1);
        for at in only.map_or(0..search.progress.ends.len(), just) {
            let (node, end) = self.it.searches[callee].progress.ends[at];
            self.resume(caller, node, end)?;
        }
        Ok(())
    }
}
