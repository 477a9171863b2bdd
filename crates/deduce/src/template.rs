//! Terms and literals with variables in them.

use semnet_network::{Goal, LiteralBuf, OrderedSet, Sign, Term, Terms, unrolled};
use semnet_syntax::Name;
use smallvec::SmallVec;

/// A variable, by its position in the clause or process that it belongs to.
pub type Var = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    Term(Term),
    Variable(Var),
    Compound(Box<[Template]>),
}

impl Template {
    pub fn as_term(&self) -> Option<Term> {
        if let Self::Term(term) = self { Some(*term) } else { None }
    }

    pub fn as_variable(&self) -> Option<Var> {
        if let Self::Variable(variable) = self { Some(*variable) } else { None }
    }

    pub(crate) fn collect_variables(&self, into: &mut OrderedSet<Var>) {
        match self {
            Self::Term(_) => {}
            Self::Variable(variable) => drop(into.insert(*variable)),
            Self::Compound(parts) => parts.iter().for_each(|part| part.collect_variables(into)),
        }
    }

    pub(crate) fn all_variables(&self, test: &impl Fn(Var) -> bool) -> bool {
        match self {
            Self::Term(_) => true,
            Self::Variable(variable) => test(*variable),
            Self::Compound(parts) => parts.iter().all(|part| part.all_variables(test)),
        }
    }

    pub(crate) fn substitute(&self, replace: &mut impl FnMut(Var) -> Template) -> Template {
        match self {
            Self::Term(_) => self.clone(),
            Self::Variable(variable) => replace(*variable),
            Self::Compound(parts) => Self::Compound(parts.iter().map(|part| part.substitute(replace)).collect()),
        }
    }

    /// The ground term, where `values` has a value for each variable.
    #[inline(always)]
    pub(crate) fn instantiate(&self, values: &[Term], terms: &mut Terms) -> Term {
        match self {
            Self::Variable(variable) => values[*variable],
            Self::Term(term) => *term,
            Self::Compound(parts) => Self::build(parts, values, terms),
        }
    }

    #[inline(never)]
    fn build(parts: &[Template], values: &[Term], terms: &mut Terms) -> Term {
        let parts = instantiate(parts, values, terms);
        terms.compound(&parts)
    }

    /// The parts of a compound, whether it is written as a template or interned as a term.
    pub(crate) fn parts(&self, terms: &Terms) -> Option<Vec<Template>> {
        match self {
            Self::Term(term) => Some(terms.parts(*term)?.iter().copied().map(Self::Term).collect()),
            Self::Variable(_) => None,
            Self::Compound(parts) => Some(parts.to_vec()),
        }
    }
}

pub(crate) type Row = SmallVec<[Term; 6]>;

#[inline]
pub(crate) fn instantiate(templates: &[Template], values: &[Term], terms: &mut Terms) -> Row {
    let mut row = Row::new();
    for template in templates {
        row.push(template.instantiate(values, terms));
    }
    row
}

/// The variables of some templates, in order of first appearance.
pub(crate) fn variables_of<'t>(templates: impl IntoIterator<Item = &'t Template>) -> OrderedSet<Var> {
    let mut variables = OrderedSet::default();
    templates.into_iter().for_each(|template| template.collect_variables(&mut variables));
    variables
}

/// A literal with variables. `slots[0]` is the relation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub sign: Sign,
    pub slots: Vec<Template>,
}

impl Pattern {
    pub fn relation(&self) -> Option<Term> {
        self.slots[0].as_term()
    }

    pub(crate) fn variables(&self) -> OrderedSet<Var> {
        variables_of(&self.slots)
    }

    pub(crate) fn substitute(&self, mut replace: impl FnMut(Var) -> Template) -> Pattern {
        Pattern { sign: self.sign, slots: self.slots.iter().map(|slot| slot.substitute(&mut replace)).collect() }
    }

    pub(crate) fn is_comparison(&self) -> bool {
        self.relation().and_then(Term::as_name).is_some_and(Name::is_comparison)
    }

    pub(crate) fn is_path(&self) -> bool {
        self.relation() == Some(Term::PATH) && self.slots.len() == 4
    }

    /// How many slots only say which context the fact is in.
    pub(crate) fn context_slots(&self) -> usize {
        if self.relation().is_some_and(Term::is_context_marker) && self.slots.len() > 2 { 2 } else { 0 }
    }

    /// The fact, whether or not it is in a context.
    pub(crate) fn bare(&self) -> Pattern {
        Pattern { sign: self.sign, slots: self.slots[self.context_slots()..].to_vec() }
    }

    /// The pattern for the same fact being provable in a context.
    pub(crate) fn placed(&self, context: Template) -> Pattern {
        Pattern { sign: self.sign, slots: [&[Template::Term(Term::WITHIN), context], &self.slots[..]].concat() }
    }

    /// The pattern as a condition, for which a fact need only be provable in its context, and not stated of it.
    pub(crate) fn asked(self) -> Pattern {
        if self.context_slots() > 0 { self.bare().placed(self.slots[1].clone()) } else { self }
    }

    /// The literal, if the pattern has no variables.
    pub(crate) fn ground(&self, terms: &mut Terms) -> Option<LiteralBuf> {
        self.variables()
            .is_empty()
            .then(|| LiteralBuf { sign: self.sign, terms: instantiate(&self.slots, &[], terms)[..].into() })
    }

    /// The goal that keeps this pattern's constants.
    pub fn goal(&self) -> Goal {
        Goal::new(self.sign, self.slots.iter().map(Template::as_term))
    }

    /// The pattern with a variable of its own in each open slot of `goal`.
    pub(crate) fn of_goal(goal: &Goal) -> Pattern {
        let mut fresh = 0..;
        let mut open = || Template::Variable(fresh.next().unwrap_or_default());
        Pattern {
            sign: goal.sign,
            slots: goal.slots.iter().map(|slot| slot.map_or_else(&mut open, Template::Term)).collect(),
        }
    }
}

/// A template compiled for matching ground terms, given which variables have values by then.
#[derive(Clone, Debug)]
pub(crate) enum Match {
    Is(Term),
    Bind(Var),
    Same(Var),
    Parts(Box<[Match]>),
}

impl Match {
    pub(crate) fn compile<'t>(
        templates: impl IntoIterator<Item = &'t Template>,
        bound: &mut OrderedSet<Var>,
    ) -> Box<[Match]> {
        let one = |template: &Template| match template {
            Template::Term(term) => Self::Is(*term),
            Template::Variable(variable) if bound.insert(*variable) => Self::Bind(*variable),
            Template::Variable(variable) => Self::Same(*variable),
            Template::Compound(parts) => Self::Parts(Self::compile(&parts[..], bound)),
        };
        templates.into_iter().map(one).collect()
    }

    /// Matches `row`, and writes what it binds into `values`.
    #[inline(always)]
    pub(crate) fn all(matches: &[Match], row: &[Term], values: &mut [Term], terms: &Terms) -> bool {
        unrolled!(at in matches.len().min(row.len()) => {
            // The usual steps are tested for first, since wasm's jump tables and calls are slow.
            match matches[at] {
                Self::Bind(variable) => values[variable] = row[at],
                Self::Is(wanted) if wanted == row[at] => {}
                ref other if other.one(row[at], values, terms) => {}
                _ => return false,
            }
        });
        true
    }

    #[inline(never)]
    fn one(&self, term: Term, values: &mut [Term], terms: &Terms) -> bool {
        match self {
            Self::Bind(variable) => {
                values[*variable] = term;
                true
            }
            Self::Same(variable) => values[*variable] == term,
            Self::Is(wanted) => *wanted == term,
            Self::Parts(matches) => {
                terms.parts(term).is_some_and(|it| it.len() == matches.len() && Self::all(matches, it, values, terms))
            }
        }
    }
}
