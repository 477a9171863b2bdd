//! Which clauses can be kept, so that every answer is one that Prolog would give.
//!
//! Losing a clause only loses answers, with two exceptions. After a cut, the predicate's later clauses were meant
//! only for what the cut let through. And `\+ p` succeeds wrongly once p has lost an answer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::{Goal, Item, Term};

/// Prolog's own predicates, unless the program defines them.
#[rustfmt::skip]
const BUILT_INS: &[&str] = &[
    "append", "arg", "assert", "asserta", "assertz", "atom", "atom_chars", "atom_codes", "atom_concat", "atom_length",
    "atomic", "bagof", "between", "call", "catch", "clause", "compare", "compound", "display", "fail", "false",
    "findall", "float", "forall", "format", "functor", "ground", "halt", "integer", "is_list", "last", "length",
    "maplist", "member", "memberchk", "msort", "nl", "nonvar", "nth0", "nth1", "number", "once", "plus", "print",
    "read", "repeat", "retract", "retractall", "reverse", "select", "setof", "sort", "succ", "tab", "throw", "var",
    "write", "write_ln", "writeln", "writeq",
];

type Variables<'t> = FxHashSet<&'t str>;

impl<'t> Term<'t> {
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term<'t>)) {
        visit(self);
        if let Self::Apply(_, arguments) = self {
            arguments.iter().for_each(|argument| argument.walk(visit));
        }
    }
}

fn variables<'t>(terms: &[Term<'t>]) -> Variables<'t> {
    let mut found = Variables::default();
    for term in terms {
        term.walk(&mut |it| found.extend(if let Term::Variable(name) = it { Some(*name) } else { None }));
    }
    found
}

impl<'t> Goal<'t> {
    /// Visits each call and comparison: its predicate if it is a call, its terms, and whether it is negated.
    pub(super) fn walk<'a>(&'a self, negated: bool, visit: &mut impl FnMut(Option<&'a str>, &'a [Term<'t>], bool)) {
        match self {
            Self::Call(name, arguments) => visit(Some(name), arguments, negated),
            Self::Compare(_, sides) => visit(None, sides, negated),
            Self::Not(inner) => inner.walk(true, visit),
            Self::And(goals) | Self::Or(goals) => goals.iter().for_each(|goal| goal.walk(negated, visit)),
        }
    }

    /// The variables that have a value whenever the goal holds.
    fn binds(&self) -> Variables<'t> {
        let mut bound = match self {
            Self::Call(_, terms) => variables(terms),
            Self::Compare(..) => self.equated(&Variables::default()),
            Self::Not(_) => Variables::default(),
            Self::And(goals) => {
                let mut bound: Variables = goals.iter().flat_map(Self::binds).collect();
                goals.iter().for_each(|goal| bound.extend(goal.equated(&bound)));
                bound
            }
            Self::Or(goals) => goals.iter().map(Self::binds).reduce(|all, one| &all & &one).unwrap_or_default(),
        };
        bound.remove("_");
        bound
    }

    /// The variable that `=` gives a value, if its other side has one.
    fn equated(&self, bound: &Variables<'t>) -> Variables<'t> {
        let Self::Compare(("=", _), [left, right]) = self else { return Variables::default() };
        let gets = |(side, other): (&Term<'t>, _)| match side {
            Term::Variable(name) => variables(std::slice::from_ref(other)).is_subset(bound).then_some(*name),
            _ => None,
        };
        [(left, right), (right, left)].into_iter().filter_map(gets).collect()
    }

    /// Whether each comparison has values to compare. `outer` holds what the enclosing goals bind.
    fn is_safe(&self, outer: &mut Vec<Variables<'t>>) -> bool {
        outer.push(self.binds());
        let is_safe = match self {
            Self::Call(..) => true,
            Self::Compare(_, sides) => variables(sides).iter().all(|it| outer.iter().any(|bound| bound.contains(it))),
            Self::Not(inner) => inner.is_safe(outer),
            Self::And(goals) | Self::Or(goals) => goals.iter().all(|goal| goal.is_safe(outer)),
        };
        outer.pop();
        is_safe
    }
}

impl<'t> Item<'t> {
    fn head(&self) -> Option<&str> {
        match self {
            Self::Clause(name, ..) | Self::Beyond(Some(name), _) => Some(name),
            _ => None,
        }
    }

    /// The predicates that the body calls, and whether each is negated.
    fn calls(&self) -> Vec<(&str, bool)> {
        let mut calls = Vec::new();
        if let Self::Clause(.., body) | Self::Query(body) = self {
            body.walk(false, &mut |name, _, negated| calls.extend(name.map(|name| (name, negated))));
        }
        calls
    }

    fn is_safe(&self) -> bool {
        match self {
            Self::Clause(_, head, body) => variables(head).is_subset(&body.binds()) && body.is_safe(&mut Vec::new()),
            Self::Query(goal) => goal.is_safe(&mut Vec::new()),
            _ => true,
        }
    }
}

/// For each item, why it is left out, if it is. `too_deep` says which cannot be written.
pub(super) fn reasons(items: &[&Item], too_deep: impl Fn(usize) -> bool) -> Vec<Option<&'static str>> {
    let defined: FxHashSet<&str> = items.iter().filter_map(|item| item.head()).collect();
    let is_built_in = |(name, _): &(&str, bool)| BUILT_INS.contains(name) && !defined.contains(name);
    let (mut reasons, mut cut) = (Vec::new(), FxHashSet::default());
    for (at, item) in items.iter().enumerate() {
        reasons.push(match item {
            Item::Directive => Some(crate::left_out::DIRECTIVES),
            Item::Beyond(head, has_cut) => {
                cut.extend(head.as_deref().filter(|_| *has_cut));
                Some("clauses with cuts, lists, arithmetic or other operators")
            }
            Item::Clause(name, ..) if cut.contains(name.as_str()) => Some("clauses that follow a cut"),
            _ if item.calls().iter().any(is_built_in) => Some("clauses that call a built-in predicate"),
            _ if !item.is_safe() => Some("clauses with a variable that no goal binds"),
            _ if too_deep(at) => Some("clauses whose brackets would nest over 256 deep"),
            _ => None,
        });
    }
    let mut callers = FxHashMap::<&str, Vec<(usize, bool)>>::default();
    for (at, item) in items.iter().enumerate() {
        item.calls().into_iter().for_each(|(name, negated)| callers.entry(name).or_default().push((at, negated)));
    }
    let mut incomplete: Vec<&str> = items.iter().zip(&reasons).filter_map(|(item, why)| why.and(item.head())).collect();
    while let Some(name) = incomplete.pop() {
        for (at, negated) in callers.remove(name).unwrap_or_default() {
            reasons[at] = reasons[at].or(negated.then_some("clauses that negate something that was left out"));
            incomplete.extend(items[at].head());
        }
    }
    reasons
}
