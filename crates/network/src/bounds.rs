//! Every reason, other than the [`Budget`](crate::Budget), for which a search may end before it has found everything.
//!
//! A reasoner reads its limit from [`Bounds`]. When it reaches the limit it says so, in its
//! [`Coverage`](crate::Coverage) or with [`Trace::reach`](crate::Trace::reach), and the result is not exhaustive.

/// A row is a name, its limit (or `-` for a known incompleteness, which has no number), and the note for the reader.
macro_rules! bounds {
    (@limit -) => { None };
    (@limit $limit:literal) => { Some($limit) };
    ($($bound:ident $limit:tt $note:literal)*) => {
        /// A limit on a search, or a kind of inference that is known to be incomplete.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Bound { $(#[doc = $note] $bound,)* }

        const TABLE: &[(Option<u64>, &str)] = &[$((bounds!(@limit $limit), $note),)*];

        impl Bound {
            pub const ALL: &[Bound] = &[$(Self::$bound,)*];
        }
    };
}

bounds! {
    // The process graph
    WitnessDepth 6
        "An `exists` goes on without end, and only the unnamed things nearest to a name were made."
    EstimateSteps 8_000_000
        "Too much might follow to tell what is absent, so what rests on absence was left undecided."
    Cases 256
        "The question has too many cases to try them all."
    Closings 64
        "Too many quantifiers are nested to use `closed` for them all."
    AnyContext -
        "An `or` is proved by cases only in a context that is named."
    Restriction -
        "A restriction of the `forall` is not a fact, so it could not be supposed."

    // The retriever and compatibility mode
    Spellings 256
        "A compound term has too many other names to list them all."
    Readings 512
        "Not every rule and path that an assumption could set off was tried."

    // Paths
    PathSize -
        "A rule built a path that is too large to follow."

    // The classifier
    TestWork 600_000
        "A test of the classifier's took too much work, and was given up."
    DefinitionWork 2_000_000
        "A definition took too much work to classify, and was given up."
    TaxonomyWork 200_000_000
        "The definitions took too much work to classify them all."
    Fillers 12
        "A count is too large for the classifier to give each filler a node."
    Nesting 8
        "A `forsome` repeats itself in a way that the classifier cannot follow to the end."
    SetsAndNumbers -
        "The classifier's rules for sets, unknown numbers and variable relations may miss a conclusion."
    Chains -
        "The classifier follows chains of relations only a little way among unnamed things."
    NamedFacts 200
        "The definitions name individuals, and not every fact that bears on those was used."
    UnreadRules -
        "The classifier cannot use every rule in full."
    Switches -
        "Some of the classifier's rules are switched off."

    // The classifier, on individuals
    IndividualWork 3_000_000
        "An individual is tied to too many facts for the classifier to use them all."
    RealisationWork 30_000_000
        "The classifier ran out of its allowance for individuals."
    PathArcs 30_000
        "A path rule gives too many arcs for the classifier to use them."
    UnnamedFillers 3
        "The definitions call for further unnamed things, which are not listed."
    UnknownEquals -
        "Some names are equal, but it is not known which, so something may follow whichever they are."
    Contradiction 16
        "Some facts contradict the declarations, so the classifier drew no conclusion from those facts."

    // Connecting concepts
    InferredArcs 5_000_000
        "The rules took too long to infer arcs, so some may be missing."
}

impl Bound {
    /// What to tell the reader when it has been reached, in one plain sentence.
    pub fn note(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The limit unless another is set. A known incompleteness has none.
    pub fn default_limit(self) -> Option<u64> {
        TABLE[self as usize].0
    }
}

/// The limit of each [`Bound`].
///
/// ```
/// use semnet_network::{Bound, Bounds};
///
/// let bounds = Bounds::default().with(Bound::Cases, 2);
/// assert_eq!((bounds.get(Bound::Cases), bounds.get(Bound::WitnessDepth)), (2, 6));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds([u64; TABLE.len()]);

impl Default for Bounds {
    fn default() -> Self {
        Self(std::array::from_fn(|at| TABLE[at].0.unwrap_or(u64::MAX)))
    }
}

impl Bounds {
    #[inline]
    pub fn get(&self, bound: Bound) -> u64 {
        self.0[bound as usize]
    }

    /// The limit, as a number of things in memory.
    #[inline]
    pub fn count(&self, bound: Bound) -> usize {
        self.get(bound).try_into().unwrap_or(usize::MAX)
    }

    #[must_use]
    pub fn with(mut self, bound: Bound, limit: u64) -> Self {
        self.0[bound as usize] = limit;
        self
    }
}

/// The bounds that a search has reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reached(u64);

const _: () = assert!(TABLE.len() <= 64);

impl Reached {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn insert(&mut self, bound: Bound) {
        self.0 |= 1 << bound as usize;
    }

    /// In the order of the table.
    pub fn iter(self) -> impl Iterator<Item = Bound> {
        Bound::ALL.iter().copied().filter(move |&bound| self.0 >> bound as usize & 1 == 1)
    }
}

impl From<Bound> for Reached {
    fn from(bound: Bound) -> Self {
        Self(1 << bound as usize)
    }
}

impl std::ops::BitOrAssign for Reached {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<Bound> for Reached {
    fn from_iter<I: IntoIterator<Item = Bound>>(bounds: I) -> Self {
        Self(bounds.into_iter().fold(0, |all, bound| all | Self::from(bound).0))
    }
}
