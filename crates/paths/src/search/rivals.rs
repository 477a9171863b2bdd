//! Complements and exceptions that the process graph decides, since the arcs under them are not simply there or not.
//!
//! The rival path becomes the goal `[PATH, rival, from, to, tag]`, with an auxiliary sign. The tag says where the rival
//! is written, and how long it may be.

use std::rc::Rc;

use semnet_network::theory::is_spelled_out;
use semnet_network::{Found, Goal, Sign, Stop, Term, Terms, Value};
use semnet_syntax::Name;

use super::{Caller, Follower, Work};
use crate::automaton::{AutomatonId, Language, Move, Transition};
use crate::path::Path;
use crate::{Direction, End, Place, RuleId, Step};

fn tag(Place { whole, rule, part }: Place, longest: u32, terms: &mut Terms) -> Term {
    let numbers = [rule.map_or(0, |rule| rule.0 as u32 + 1), part as u32, longest];
    let [rule, part, longest] = numbers.map(|number| terms.intern(Value::Anonymous(number)));
    terms.compound(&[Name::EXCEPTION.into(), whole, rule, part, longest])
}

impl Follower {
    /// Whether the goal asks for the rival of a complement or an exception.
    pub fn is_rival(goal: &Goal) -> bool {
        goal.sign == Sign::Auxiliary && goal.relation() == Some(Term::PATH) && goal.slots.len() == 5
    }
}

impl<S: From<Step>> Work<'_, '_, S> {
    /// The path of a tag, and how long it may be.
    fn untag(&self, tag: Term) -> Option<(Rc<Path>, u32)> {
        let terms = &self.outside.workspace.terms;
        let &[_, whole, rule, part, longest] = terms.parts(tag)? else { return None };
        let number = |term| if let Value::Anonymous(number) = terms.value(term) { Some(number) } else { None };
        let whole = match number(rule)?.checked_sub(1) {
            Some(rule) => self.rules.rule(RuleId(rule as usize)).defining.clone(),
            None => Path::asked(whole, terms),
        };
        Some((whole.part(number(part)? as usize)?, number(longest)?))
    }

    pub(super) fn find_rival(&mut self, goal: &Goal, found: &mut Found) -> Result<(), Stop> {
        let &[_, Some(rival), Some(from), Some(to), Some(tag)] = &goal.slots[..] else { return Ok(()) };
        let Some((path, longest)) = self.untag(tag) else { return Ok(()) };
        let automaton = self.it.automata.id(Language::Path(path), Direction::Forward, self.rules);
        let search = self.search(automaton, from, Some(to))?;
        self.run(|_| false)?;
        if let Some(end) = self.it.searches[search].progress.end_at(to).filter(|end| end.length <= longest) {
            self.it.rival_lengths.insert(end.proof, end.length);
            found.push(&[Term::PATH, rival, from, to, tag], end.proof);
        }
        Ok(())
    }

    /// Decides a complement or an exception if the process graph has, and asks it to if it has not.
    pub(super) fn defer(&mut self, caller: Caller, rival: AutomatonId) -> Result<(), Stop> {
        let Language::Path(path) = self.it.automata.language(rival) else { return Ok(()) };
        let (search, visit) = (&self.it.searches[caller.search], caller.visit);
        let [from, to] = search.automaton.direction.ordered(search.start, visit.node);
        let longest = match search.automaton.transitions[caller.transition].action {
            Move::UnlessAsShort(..) => visit.length,
            _ => u32::MAX - 1,
        };
        let tag = tag(path.place, longest, &mut self.outside.workspace.terms);
        let goal = Goal::new(Sign::Auxiliary, [Term::PATH, path.term, from, to, tag].map(Some));
        let Some(rivals) = self.outside.workspace.base.exhaust(&goal) else { return Ok(()) };
        let end = |proof| End { length: self.it.rival_lengths.get(&proof).map_or(0, |&it| it.min(longest)), proof };
        self.judge(caller, rivals.facts.first().map(|&(_, proof)| end(proof)), rivals.doubt)
    }

    /// The irreflexive restriction: the visit passes if nothing proves that it is back at the start.
    pub(super) fn defer_difference(
        &mut self,
        caller: Caller,
        transition: &Transition,
        start: Term,
    ) -> Result<(), Stop> {
        let (Caller { search, visit, .. }, workspace) = (caller, &*self.outside.workspace);
        let are_names = [start, visit.node].iter().all(|&node| is_spelled_out(node, &workspace.terms));
        let (has_returned, doubt) = if are_names && !self.outside.has_equality {
            (start == visit.node, None)
        } else {
            let same = Goal::arc(Term::EQUAL, Some(start), Some(visit.node));
            let Some(equalities) = workspace.base.exhaust(&same) else { return Ok(()) };
            (!equalities.facts.is_empty(), equalities.doubt)
        };
        match transition.place {
            Some(place) if has_returned => {
                self.outside.trace.step(|| Step::Returned { place, ends: [start, visit.node] })
            }
            _ => {
                self.reach(search, visit.passed(transition, doubt));
                Ok(())
            }
        }
    }
}
