//! Paths as automata. Their moves cross arcs, call other automata, and test the node that has been reached.

use std::cell::OnceCell;
use std::rc::Rc;

use semnet_network::{OrderedMap, OrderedSet, Term};
use semnet_syntax::Name;

use crate::path::{Operator, Path};
use crate::{Direction, PathRules, Place, RuleId, shortcuts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AutomatonId(usize);

pub(crate) type State = u32;
pub(crate) const START: State = 0;

/// What an automaton accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Language {
    /// The base arcs with this label, and the virtual arcs that any rule makes but the one left out.
    Arcs {
        label: Term,
        without: Option<RuleId>,
    },
    Path(Rc<Path>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Crosses a base arc.
    Cross(Term, Direction),
    /// Crosses a base arc or a virtual one: goes where the other automaton ends.
    CrossAny(AutomatonId),
    /// Crosses the arc at this position of a rule's defined composition, along the composition or against it.
    CrossBetween(RuleId, usize, Direction),
    /// Goes where the other automaton ends.
    Call(AutomatonId),
    /// Goes to any node at all.
    Jump,
    /// Stays, if the side path joins this node to that one. It is followed out from here, or back from there.
    Restrict(AutomatonId, Term, Direction),
    /// Stays, if the other automaton too gets here from where the search started.
    Also(AutomatonId),
    /// Stays, if it does not. Like the next, this has the rank of its operator, and the operator's term.
    Unless(AutomatonId, usize, Term),
    /// Stays, if it does not by a way that is as short.
    UnlessAsShort(AutomatonId, usize),
    /// Stays, if the search did not start here.
    Differ,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub action: Move,
    pub to: State,
    pub place: Option<Place>,
    /// Whether only tests can follow, so that the node moved to is where the search ends.
    pub is_last: bool,
}

/// What has been shown when a search reaches an accepting state.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Conclusion {
    /// Whatever the only move showed.
    AsFound,
    Path(Term),
    Exception(Term),
    VirtualArc(RuleId, Term),
}

/// What can be done in a state, or in any that it slips into without a move.
#[derive(Debug)]
pub(crate) struct Choices {
    pub transitions: Vec<usize>,
    pub conclusion: Option<Conclusion>,
}

#[derive(Debug, Default)]
struct Node {
    transitions: Vec<usize>,
    slips: Vec<State>,
    conclusion: Option<Conclusion>,
    choices: OnceCell<Choices>,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub language: Language,
    pub direction: Direction,
    pub transitions: Vec<Transition>,
    pub has_star: bool,
    states: Vec<Node>,
}

impl Automaton {
    #[inline(always)]
    pub(crate) fn choices(&self, state: State) -> &Choices {
        self.states[state as usize].choices.get_or_init(|| {
            let (mut reached, mut choices) =
                (OrderedSet::from_iter([state]), Choices { transitions: Vec::new(), conclusion: None });
            let mut at = 0;
            while let Some(node) = reached.get_index(at).map(|&state| &self.states[state as usize]) {
                choices.transitions.extend(&node.transitions);
                choices.conclusion = choices.conclusion.or(node.conclusion);
                reached.extend(&node.slips);
                at += 1;
            }
            choices
        })
    }
}

/// The automata of one run. Each is built when a search first needs it, so that no chain of rules is recursed over.
#[derive(Default)]
pub(crate) struct Automata {
    entries: OrderedMap<(Language, Direction), Entry>,
    /// The labels of which a single base arc does for a chain.
    pub transitive: &'static [Name],
}

struct Entry {
    has_length: bool,
    built: Option<Rc<Automaton>>,
}

impl Automata {
    pub(crate) fn id(&mut self, language: Language, direction: Direction, rules: &PathRules) -> AutomatonId {
        let entry = self.entries.entry((language.clone(), direction));
        let id = AutomatonId(entry.index());
        entry.or_insert_with(|| {
            let has_length = match language {
                Language::Arcs { label, .. } => rules.is_measured(label),
                Language::Path(path) => rules.has_length(&path),
            };
            Entry { has_length, built: None }
        });
        id
    }

    /// Whether it keeps to arcs. One that does not may jump to every node, unless it is told where to end.
    pub(crate) fn has_length(&self, id: AutomatonId) -> bool {
        self.entries[id.0].has_length
    }

    pub(crate) fn language(&self, id: AutomatonId) -> Language {
        self.entries.keys()[id.0].0.clone()
    }

    pub(crate) fn get(&mut self, id: AutomatonId, rules: &PathRules) -> Rc<Automaton> {
        if let Some(built) = &self.entries[id.0].built {
            return built.clone();
        }
        let (language, direction) = self.entries.keys()[id.0].clone();
        let states = vec![Node::default()];
        let automaton =
            Automaton { language: language.clone(), direction, transitions: Vec::new(), has_star: false, states };
        let mut builder = Builder { automata: self, rules, automaton, idle: Vec::new() };
        match language {
            Language::Arcs { label, without } => builder.arcs(label, without),
            Language::Path(path) => builder.whole(&path),
        }
        let built = Rc::new(builder.automaton);
        self.entries[id.0].built.insert(built).clone()
    }
}

/// The stretch of an automaton that a path is to fill.
#[derive(Clone, Copy)]
struct Gap {
    from: State,
    to: State,
    direction: Direction,
    is_last: bool,
    /// The closure of which the path is a whole alternative.
    closure: Option<Operator>,
}

struct Builder<'a> {
    automata: &'a mut Automata,
    rules: &'a PathRules,
    automaton: Automaton,
    /// Where the rule that is being built in need not use itself.
    idle: Vec<Place>,
}

impl Builder<'_> {
    fn state(&mut self) -> State {
        self.automaton.states.push(Node::default());
        self.automaton.states.len() as State - 1
    }

    /// The gap from the start to a new accepting state.
    fn accepting(&mut self, conclusion: Conclusion) -> Gap {
        let to = self.state();
        self.automaton.states[to as usize].conclusion = Some(conclusion);
        Gap { from: START, to, direction: self.automaton.direction, is_last: true, closure: None }
    }

    fn slip(&mut self, from: State, to: State) {
        self.automaton.states[from as usize].slips.push(to);
    }

    fn add(&mut self, action: Move, place: Option<Place>, gap: Gap) {
        self.automaton.states[gap.from as usize].transitions.push(self.automaton.transitions.len());
        self.automaton.transitions.push(Transition { action, to: gap.to, place, is_last: gap.is_last });
    }

    fn callee(&mut self, path: &Rc<Path>, direction: Direction) -> AutomatonId {
        self.automata.id(Language::Path(path.clone()), direction, self.rules)
    }

    /// A base arc, or the defining path of one of the label's rules.
    fn arcs(&mut self, label: Term, without: Option<RuleId>) {
        let found = self.accepting(Conclusion::AsFound);
        self.add(Move::Cross(label, found.direction), None, found);
        for &id in self.rules.defining(label).iter().filter(|&&id| Some(id) != without) {
            let rule = self.rules.rule(id);
            if rule.defined.len() == 1 {
                self.idle = shortcuts::idle_places(rule, found.direction);
                let gap = self.accepting(Conclusion::VirtualArc(id, label));
                self.path(&rule.defining, gap);
                continue;
            }
            for (at, &(_, way)) in rule.defined.iter().enumerate().filter(|(_, arc)| arc.0 == label) {
                let along = if way == found.direction { Direction::Forward } else { Direction::Backward };
                self.add(Move::CrossBetween(id, at, along), Some(rule.defining.place), found);
            }
        }
    }

    /// An operator that speaks of both ends has an automaton to itself: one move to the far end, and then tests.
    fn whole(&mut self, path: &Rc<Path>) {
        let (direction, operands, here) = (self.automaton.direction, &path.operands, path.place);
        if let Some(rule) = here.rule {
            self.idle = shortcuts::idle_places(self.rules.rule(rule), direction);
        }
        let (conclusion, moves) = match path.operator {
            // x ~P y ↔ there is no path P from x to y
            Operator::Not => (Conclusion::AsFound, vec![(Move::Jump, here), self.unless(path)]),
            // x P^r y ↔ x P y ∧ x ≠ y
            Operator::Irreflexive => {
                let inner = Move::Call(self.callee(&operands[0], direction));
                (Conclusion::Path(path.term), vec![(inner, here), (Move::Differ, here)])
            }
            // x P\Q y ↔ x P y, and no path Q from x to y is as short as the shortest P
            Operator::Exception => {
                let [own, rival] = [0, 1].map(|at| self.callee(&operands[at], direction));
                let test = Move::UnlessAsShort(rival, self.rules.rank(path));
                (Conclusion::Exception(path.term), vec![(Move::Call(own), here), (test, here)])
            }
            // x P&Q y ↔ x P y ∧ x Q y
            Operator::And => (Conclusion::Path(path.term), self.intersection(path)),
            _ => {
                let gap = self.accepting(Conclusion::Path(path.term));
                return self.path(path, gap);
            }
        };
        let (whole, mut from) = (self.accepting(conclusion), START);
        for (count, &(action, place)) in (1..).zip(&moves) {
            let to = if count == moves.len() { whole.to } else { self.state() };
            self.add(action, Some(place), Gap { from, to, ..whole });
            from = to;
        }
    }

    fn unless(&mut self, complement: &Path) -> (Move, Place) {
        let rival = self.callee(&complement.operands[0], self.automaton.direction);
        (Move::Unless(rival, self.rules.rank(complement), complement.term), complement.place)
    }

    /// An operand that keeps to arcs finds the far ends, so that the complement in `P & ~Q` is never listed.
    fn intersection(&mut self, path: &Path) -> Vec<(Move, Place)> {
        let (direction, operands) = (self.automaton.direction, &path.operands);
        let leader = operands.iter().find(|operand| self.rules.has_length(operand)).unwrap_or(&operands[0]);
        let mut moves = vec![(Move::Call(self.callee(leader, direction)), path.place)];
        for operand in operands.iter().filter(|&operand| operand != leader) {
            moves.push(match operand.operator {
                Operator::Not => self.unless(operand),
                _ => (Move::Also(self.callee(operand, direction)), path.place),
            });
        }
        moves
    }

    fn path(&mut self, path: &Rc<Path>, gap: Gap) {
        let operands = &path.operands;
        match path.operator {
            Operator::Arc | Operator::BaseArc => {
                let action = self.arc(path, gap);
                self.add(action, Some(path.place), gap);
            }
            // x P^c y ↔ y P x
            Operator::Converse => self.path(&operands[0], Gap { direction: gap.direction.reversed(), ..gap }),
            // x P∨Q y ↔ x P y ∨ x Q y
            Operator::Or => operands.iter().for_each(|operand| self.path(operand, gap)),
            Operator::Compose => self.composition(operands, gap),
            Operator::Star | Operator::Plus => self.closure(path, gap),
            // x (Q z)P y ↔ x Q z ∧ x P y
            Operator::Domain(node) => self.restriction(&operands[1], (&operands[0], node), Direction::Forward, gap),
            // x P(Q z) y ↔ x P y ∧ y Q z
            Operator::Range(node) => self.restriction(&operands[0], (&operands[1], node), Direction::Backward, gap),
            Operator::And | Operator::Not | Operator::Irreflexive | Operator::Exception => {
                let callee = self.callee(path, gap.direction);
                self.add(Move::Call(callee), Some(path.place), gap);
            }
        }
    }

    fn arc(&mut self, path: &Path, gap: Gap) -> Move {
        let label = path.term;
        let without = (path.place.rule.filter(|_| self.idle.contains(&path.place)))
            .or_else(|| shortcuts::idle_rule(label, gap.closure?, self.rules));
        if path.operator == Operator::BaseArc || self.rules.defining(label).iter().all(|&rule| Some(rule) == without) {
            return Move::Cross(label, gap.direction);
        }
        Move::CrossAny(self.automata.id(Language::Arcs { label, without }, gap.direction, self.rules))
    }

    /// x P/Q y ↔ ∃z (x P z ∧ z Q y)
    fn composition(&mut self, operands: &[Rc<Path>], gap: Gap) {
        let mut from = gap.from;
        for (count, left) in (0..operands.len()).zip((0..operands.len()).rev()) {
            let to = if left == 0 { gap.to } else { self.state() };
            let operand = &operands[gap.direction.ordered(count, left)[0]];
            self.path(operand, Gap { from, to, is_last: gap.is_last && left == 0, closure: None, ..gap });
            from = to;
        }
    }

    /// P composed with itself: zero or more times for `P*`, and one or more for `P+`.
    fn closure(&mut self, path: &Path, gap: Gap) {
        let (inner, is_star) = (&path.operands[0], path.operator == Operator::Star);
        self.automaton.has_star |= is_star;
        let arc = if inner.operator == Operator::Converse { &inner.operands[0] } else { inner };
        if arc.term.as_name().is_some_and(|label| self.automata.transitive.contains(&label)) {
            if is_star {
                self.slip(gap.from, gap.to);
            }
            return self.path(inner, gap);
        }
        let from = self.state();
        let to = if is_star { from } else { self.state() };
        self.path(inner, Gap { from, to, is_last: false, closure: Some(path.operator), ..gap });
        for (before, after) in [(gap.from, from), (to, from), (to, gap.to)] {
            self.slip(before, after);
        }
    }

    /// The restricted end is the one at which a search that goes in direction `first_when` starts.
    fn restriction(&mut self, inner: &Rc<Path>, (side, node): (&Rc<Path>, Term), first_when: Direction, gap: Gap) {
        // A single arc is quickly checked at each node. Anything longer is followed back from its end once for all.
        let is_arc = side.operands.is_empty() && self.rules.defining(side.term).is_empty();
        let way = if is_arc { Direction::Forward } else { Direction::Backward };
        let (test, middle) = (Move::Restrict(self.callee(side, way), node, way), self.state());
        let [first, second] = [Gap { to: middle, closure: None, ..gap }, Gap { from: middle, closure: None, ..gap }];
        let [tested, followed] = if gap.direction == first_when { [first, second] } else { [second, first] };
        self.add(test, Some(side.place), tested);
        self.path(inner, followed);
    }
}
