//! Section 6: the match routine's goals, answered by following paths from whichever end is cheaper.

use semnet_network::{Bound, Found, Goal, ProofId, Sign, Stop, Term, Trace, Workspace};

use super::{Follower, Work};
use crate::arcs::Outside;
use crate::automaton::{AutomatonId, Language};
use crate::path::Path;
use crate::{Direction, Retrieve, Step};

/// A goal is matched again for each node further along a chain of rule-derived arcs. After this many rounds the
/// rules are asked for all such arcs at once.
const PATIENT_ROUNDS: u32 = 32;
/// How many visits a search between two given nodes may make before it is tried from the other end.
const FIRST_ALLOWANCE: usize = 256;

/// The same path, to follow in each direction.
#[derive(Clone, Copy)]
struct Ways {
    forward: AutomatonId,
    backward: AutomatonId,
}

impl Ways {
    fn get(self, direction: Direction) -> AutomatonId {
        direction.ordered(self.forward, self.backward)[0]
    }
}

/// Writes answers: the terms before the two ends are the same in all.
struct Answers<'a> {
    terms: &'a mut [Term],
    found: &'a mut Found,
}

impl Follower {
    /// Finds the instances of a `path` atom, and the arcs of each defined label that fits the goal.
    ///
    /// Says whether a complement or an exception took part, so that more base arcs could mean fewer answers.
    pub fn find<S: From<Step>>(
        &mut self,
        goal: &Goal,
        retriever: &mut dyn Retrieve<S>,
        workspace: &mut Workspace<'_>,
        trace: &mut Trace<S>,
        found: &mut Found,
    ) -> Result<bool, Stop> {
        let (path, labels, is_rival) = (Self::path_of(goal), self.rules.answering(goal), Self::is_rival(goal));
        let is_ours = path.is_some() || !labels.is_empty() || is_rival;
        let (true, &[.., from, to]) = (is_ours, &goal.slots[..]) else { return Ok(false) };
        self.has_decided = false;
        self.arcs.wants_all = self.rounds.get(goal).is_some_and(|&rounds| rounds >= PATIENT_ROUNDS);
        let earlier = workspace.base.take_reads();

        self.automata.transitive = retriever.transitive();
        let (rules, has_equality) = (&self.rules.clone(), retriever.has_equality(workspace));
        let mut work = Work { it: self, rules, outside: Outside { retriever, workspace, trace, has_equality } };
        if let Some(path) = path {
            let parsed = Path::asked(path, &work.outside.workspace.terms);
            if parsed.is_cut(&work.outside.workspace.terms) {
                work.outside.trace.reach(Bound::PathSize);
            }
            let answers = &mut Answers { terms: &mut [Term::PATH, path, path, path], found };
            work.answer(Language::Path(parsed), [from, to], answers)?;
        } else if is_rival {
            work.find_rival(goal, found)?;
        }
        for label in labels {
            let language = Language::Arcs { label, without: None };
            work.answer(language, [from, to], &mut Answers { terms: &mut [label; 3], found })?;
        }

        // What rests on arcs that rules may add to cannot be kept, since the next goal must want them for itself.
        let reads = workspace.base.take_reads();
        if !reads.is_empty() || workspace.base.has_unexhausted() || !trace.reached().is_empty() {
            self.drop_from(0);
            self.arcs.clear();
            *self.rounds.entry(goal.clone()).or_default() += 1;
        }
        earlier.into_iter().chain(reads).for_each(|want| workspace.base.want(&workspace.base.wanted(want)));
        Ok(self.has_decided)
    }

    /// Whether [`Follower::find`] gives all the instances of the goal, the retriever's among them.
    pub fn finds_all(&self, goal: &Goal) -> bool {
        Self::path_of(goal).is_some() || (goal.relation().is_some() && !self.rules.answering(goal).is_empty())
    }

    /// Whether [`Follower::find`] is sure to give each instance of the goal once: one search has each end once.
    pub fn never_repeats(goal: &Goal) -> bool {
        Self::path_of(goal).is_some()
    }

    /// The path of a `path` atom.
    fn path_of(goal: &Goal) -> Option<Term> {
        match (goal.sign, &goal.slots[..]) {
            (Sign::Positive, &[Some(Term::PATH), path, _, _]) => path,
            _ => None,
        }
    }
}

impl Answers<'_> {
    #[inline(always)]
    fn push(&mut self, ends: [Term; 2], proof: ProofId) {
        let first = self.terms.len() - 2;
        (self.terms[first], self.terms[first + 1]) = (ends[0], ends[1]);
        self.found.push(self.terms, proof);
    }
}

impl<S: From<Step>> Work<'_, '_, S> {
    fn answer(&mut self, language: Language, ends: [Option<Term>; 2], answers: &mut Answers<'_>) -> Result<(), Stop> {
        let [forward, backward] =
            [Direction::Forward, Direction::Backward].map(|way| self.it.automata.id(language.clone(), way, self.rules));
        let ways = Ways { forward, backward };
        match ends {
            [Some(from), Some(to)] => self.join(ways, [from, to], answers),
            [Some(from), None] => self.list(ways, Direction::Forward, from, answers),
            [None, Some(to)] => self.list(ways, Direction::Backward, to, answers),
            [None, None] => {
                let direction = self.cheaper(ways, ends);
                let mut starts = self.starts(ways.get(direction))?;
                if self.may_stay(forward) {
                    starts.extend(self.starts(ways.get(direction.reversed()))?);
                }
                starts.into_iter().try_for_each(|start| self.list(ways, direction, start, answers))
            }
        }
    }

    fn cheaper(&mut self, ways: Ways, [from, to]: [Option<Term>; 2]) -> Direction {
        let is_narrower_behind = self.fan_out(ways.backward, to) < self.fan_out(ways.forward, from);
        if is_narrower_behind { Direction::Backward } else { Direction::Forward }
    }

    /// P\[n\]: every node that the path leads to from `start`.
    fn list(&mut self, ways: Ways, direction: Direction, start: Term, answers: &mut Answers<'_>) -> Result<(), Stop> {
        let before = self.it.searches.len();
        let search = self.search(ways.get(direction), start, None)?;
        self.run(|_| false)?;
        for &(node, end) in &self.it.searches[search].progress.ends {
            answers.push(direction.ordered(start, node), end.proof);
        }
        // A search that called no other is as quickly done again as kept.
        if self.it.searches.len() == before + 1 {
            self.it.drop_from(before);
        }
        Ok(())
    }

    /// Whether the path joins two nodes. The search changes ends whenever it has doubled its work, so that it costs
    /// a small multiple of what it would from the better end.
    fn join(&mut self, ways: Ways, ends: [Term; 2], answers: &mut Answers<'_>) -> Result<(), Stop> {
        let (mut direction, mut allowance) = (self.cheaper(ways, ends.map(Some)), FIRST_ALLOWANCE);
        loop {
            let (before, most_visits) = (self.it.searches.len(), self.it.visits.saturating_add(allowance));
            let [start, target] = direction.ordered(ends[0], ends[1]);
            let search = self.search(ways.get(direction), start, Some(target))?;
            let arrival = |it: &Follower| it.searches[search].progress.end_at(target);
            let is_over = self.run(|it| it.visits > most_visits || arrival(it).is_some())?;
            let end = arrival(self.it);
            if !is_over {
                self.it.drop_from(before);
            }
            if let Some(end) = end {
                answers.push(ends, end.proof);
            }
            if is_over || end.is_some() {
                return Ok(());
            }
            (direction, allowance) = (direction.reversed(), allowance.saturating_mul(2));
        }
    }
}
