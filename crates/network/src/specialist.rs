//! The one interface between the process graph and the reasoners that it calls on demand.
//!
//! This is tabling with an oracle, as in Alferes, Knorr and Swift's SLG(O). A specialist is a monotonic function of a
//! [`World`]: more facts never take an answer away. What rests on absence it asks of the world, with
//! [`Base::exhaust`](crate::Base::exhaust), and the process graph gives that its well-founded meaning.

use semnet_syntax::Name;

use crate::{Found, Goal, LiteralBuf, Reached, Sign, Statement, Stop, Term, Terms, Trace, Workspace};

/// Whether a specialist's answers are all that there are. It cannot return without saying.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub enum Coverage {
    /// Nothing more follows from the world as it is.
    Exhaustive,
    /// It has put work off, to wait for the rules or to hand over what it has so far. The goal will be asked again.
    Waiting,
    /// Any instance may have been missed.
    Cut(Reached),
}

impl From<Reached> for Coverage {
    fn from(reached: Reached) -> Self {
        if reached.is_empty() { Self::Exhaustive } else { Self::Cut(reached) }
    }
}

/// A reasoner at work in one world of one query. `S` is the type of the query's steps.
pub trait Specialist<S> {
    /// Finds the instances of `goal`, each with its proof. It may find other literals of the same arity too.
    fn find(&mut self, goal: &Goal, world: &mut World<'_, '_, S>, found: &mut Found) -> Result<Coverage, Stop>;
}

/// A reasoner that joins the process graph, as it is before any query. Making one must not reason.
///
/// Its specialist is asked when the rules have come to rest.
pub trait Expertise<S>: std::fmt::Debug {
    /// Whether it could prove an instance of `goal` that the rules, the retriever and paths do not, in any context
    /// and with these facts supposed. It is asked of every goal, so it must be quick.
    ///
    /// Besides literals, a goal may be [`Goal::contradictions`] or [`Goal::sentence`].
    fn covers(&self, goal: &Goal, supposed: &[LiteralBuf], terms: &Terms) -> bool;

    /// Whether it knows by itself all that this statement says. The rule of such a statement does not consult it.
    fn knows(&self, statement: &Statement) -> bool;

    /// The topics of the facts that it concludes and the retriever and paths are to want from it.
    fn concludes(&self) -> Vec<Goal>;

    fn specialist(&self) -> Box<dyn Specialist<S> + '_>;
}

/// What a specialist's findings are for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Use {
    #[default]
    Answers,
    /// Links for the retriever and paths to follow. One that skips others would make a path too short.
    Links,
    /// The same, where they go beyond what the text is taken to mean. They are worth only a brief search.
    Extras,
}

/// What a specialist sees: the facts of one context, with what is supposed and what the rules have concluded so far.
pub struct World<'a, 'n, S> {
    pub workspace: &'a mut Workspace<'n>,
    /// Reporting work and memory to it is what keeps the specialist within the query's budget.
    pub trace: &'a mut Trace<S>,
    below: Option<&'a mut dyn Specialist<S>>,
    concluded: &'a [Goal],
    supposed: &'a [LiteralBuf],
    asker: (usize, Use),
}

impl<'a, 'n, S> World<'a, 'n, S> {
    /// A world with only the stated facts and the lemmas.
    pub fn new(workspace: &'a mut Workspace<'n>, trace: &'a mut Trace<S>) -> Self {
        Self { workspace, trace, below: None, concluded: &[], supposed: &[], asker: Default::default() }
    }

    /// The same world, whose facts are read through the reasoners `below`, and added to by rules.
    #[must_use]
    pub fn above(self, below: &'a mut dyn Specialist<S>, concluded: &'a [Goal]) -> Self {
        Self { below: Some(below), concluded, ..self }
    }

    #[must_use]
    pub fn supposing(self, supposed: &'a [LiteralBuf]) -> Self {
        Self { supposed, ..self }
    }

    #[must_use]
    pub fn asked_by(self, asker: usize, purpose: Use) -> Self {
        Self { asker: (asker, purpose), ..self }
    }

    /// Tells those that ask apart. What is wanted on behalf of one stays wanted for all its goals.
    pub fn asker(&self) -> usize {
        self.asker.0
    }

    pub fn purpose(&self) -> Use {
        self.asker.1
    }

    /// What the query supposes. [`World::read`] gives these facts with the others.
    pub fn supposed(&self) -> &'a [LiteralBuf] {
        self.supposed
    }

    /// The consequents of the rules that the specialist does not [know](Expertise::knows). It
    /// [wants](crate::Base::want) those that bear on its work.
    pub fn concluded(&self) -> &'a [Goal] {
        self.concluded
    }

    /// Adds the facts that match `goal` to `found`.
    ///
    /// They are the facts that are stated, supposed or concluded so far, the arcs of roles and of path rules, and
    /// for `(= ? ?)` enough equalities to join all equal names. What the hierarchy makes of them is left out.
    pub fn read(&mut self, goal: &Goal, found: &mut Found) -> Result<Coverage, Stop> {
        let Some(below) = &mut self.below else {
            found.extend(self.workspace.base.peek(goal));
            return Ok(Coverage::Exhaustive);
        };
        below.find(goal, &mut World::new(self.workspace, self.trace), found)
    }
}

impl Goal {
    /// The goal for each individual whose facts contradict each other. An answer's proof is a
    /// [part](crate::Reason::Part) with two premises: a fact, and its negation.
    pub fn contradictions() -> Self {
        Self::new(Sign::Auxiliary, [Some(Name::NOT.into()), None])
    }

    /// The goal for the arguments of which a sentence follows by cases, though no one case of it does.
    ///
    /// The sentence is a term of `and`, `or`, `not` and atoms, such as `(or (type ?0 Man) (child ?0 ?c))`. Its
    /// variables are [quoted](crate::Value::Quoted): `?0`, `?1`, … are the arguments, and any other is existential.
    /// An answer's proof concludes the sentence, with the arguments put in, as a positive literal.
    pub fn sentence(sentence: Term, arguments: impl IntoIterator<Item = Option<Term>>) -> Self {
        Self::new(Sign::Auxiliary, [Some(Name::OR.into()), Some(sentence)].into_iter().chain(arguments))
    }

    /// The sentence and the arguments, if this is a [`Goal::sentence`].
    pub fn as_sentence(&self) -> Option<(Term, &[Option<Term>])> {
        match (self.sign, &self.slots[..]) {
            (Sign::Auxiliary, [Some(head), Some(sentence), arguments @ ..]) if *head == Name::OR.into() => {
                Some((*sentence, arguments))
            }
            _ => None,
        }
    }
}
