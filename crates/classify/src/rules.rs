//! Every rule that adds an edge. The first part is the paper's Table 1, row by row.

use semnet_network::Inference;

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Table 1.
    Inequality,
    /// Table 1.
    Cardinality,
    /// Table 1.
    ContainedIn,
    /// Table 1.
    Other,
    /// The paper describes or names it outside the table.
    Elaboration,
    /// Not in the paper.
    Beyond,
    /// What a graph means. These cannot be switched off.
    Logic,
}

impl Group {
    pub const SWITCHABLE: [Group; 6] =
        [Self::Inequality, Self::Cardinality, Self::ContainedIn, Self::Other, Self::Elaboration, Self::Beyond];

    /// The word that switches the whole group off.
    pub fn word(self) -> &'static str {
        match self {
            Self::Inequality => "inequality-rules",
            Self::Cardinality => "cardinality-rules",
            Self::ContainedIn => "contained-in-rules",
            Self::Other => "other-rules",
            Self::Elaboration => "elaborations",
            Self::Beyond => "beyond-the-paper",
            Self::Logic => "logic",
        }
    }
}

macro_rules! rules {
    ($($group:ident { $($rule:ident $word:literal $gloss:literal)* })*) => {
        /// A way of adding an edge to a graph.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($(#[doc = $gloss] $rule,)*)* }

        static TABLE: &[(Rule, Group, Inference)] =
            &[$($((Rule::$rule, Group::$group, Inference { name: $word, gloss: $gloss }),)*)*];
    };
}

rules! {
    Inequality {
        LowerBound "propagate-lower-bound" "I1 ≥ MIN and I2 ≥ I1 give I2 ≥ MIN"
        StrictLowerBound "propagate-strict-lower-bound" "I1 > MIN and I2 ≥ I1 give I2 > MIN"
        LowerBoundStrictly "propagate-lower-bound-strictly" "I1 ≥ MIN and I2 > I1 give I2 > MIN"
        UpperBound "propagate-upper-bound" "I1 ≤ MAX and I2 ≤ I1 give I2 ≤ MAX"
        StrictUpperBound "propagate-strict-upper-bound" "I1 < MAX and I2 ≤ I1 give I2 < MAX"
        UpperBoundStrictly "propagate-upper-bound-strictly" "I1 ≤ MAX and I2 < I1 give I2 < MAX"
        RoundStrictLowerBound "round-strict-lower-bound-up" "an integer above MIN is at least floor(MIN) + 1"
        RoundLowerBound "round-lower-bound-up" "an integer that is at least a fraction MIN is at least floor(MIN) + 1"
        RoundStrictUpperBound "round-strict-upper-bound-down" "an integer below MAX is at most ceiling(MAX) − 1"
        RoundUpperBound "round-upper-bound-down" "an integer that is at most a fraction MAX is at most ceiling(MAX) − 1"
        EquateBounds "equate-two-way-greater-or-equal" "I1 ≥ I2 and I2 ≥ I1 give I1 = I2"
        InverseAtLeast "inverse-greater-or-equal" "I1 ≥ I2 gives I2 ≤ I1"
        InverseAtMost "inverse-lesser-or-equal" "I1 ≤ I2 gives I2 ≥ I1"
        InverseGreater "inverse-greater" "I1 > I2 gives I2 < I1"
        InverseLess "inverse-lesser" "I1 < I2 gives I2 > I1"
    }
    Cardinality {
        SetsHaveCardinalities "sets-have-cardinalities" "every set has one cardinality"
        IntegerCardinality "integer-cardinality" "a cardinality is an integer"
        NonNegativeCardinality "non-negative-cardinality" "a cardinality is at least 0"
        GreaterSuperset "greater-cardinality-superset" "a set is no larger than a set that contains it"
        // DIVERGENCE: the paper prints MAX − MIN, which is one too few.
        IntegerRange "integer-range" "a set of integers from MIN to MAX has at most MAX − MIN + 1 members"
        NonEmptySet "non-empty-set" "a set with a member has cardinality at least 1"
        Singleton "equate-members-of-singleton-set" "the members of a set of cardinality at most 1 are equal"
    }
    ContainedIn {
        MembersUp "propagate-members-up" "a member of a set is in every set that contains it"
        // DIVERGENCE: only where an upper bound is known, for the even numbers are as many as the integers.
        EqualSuperset "equate-equal-cardinality-superset" "a finite set equals a subset of the same cardinality"
        Transitivity "transitivity-of-contained-in" "S1 in S2 and S2 in S3 give S1 in S3"
        TwoWayContainment "equate-two-way-containment" "sets that contain each other are equal"
        Reflexivity "reflexivity-of-contained-in" "equal sets contain each other"
        InIntersectionSet "contained-in-intersection-set" "a set inside two sets is inside their intersection"
        InverseContainedIn "inverse-contained-in" "S1 contained in S2 gives S2 contains S1"
        InverseContains "inverse-contains" "S1 contains S2 gives S2 contained in S1"
    }
    Other {
        IntersectionMember "member-of-intersection-set" "a member of two sets is in their intersection"
        DomainVariable "domain-variable-in-set" "if any member at all of S1 is in S2, then S1 is contained in S2"
    }
    Elaboration {
        Expansion "expansion" "an exact definition says what its name means"
        PrimitiveExpansion "primitive-expansion" "what is necessary for a relation holds wherever the relation does"
        Recognition "recognition" "whatever has the edges of a description is in it"
        Realisation "realisation" "a node that satisfies a set's definition is a member, and a member satisfies it"
        NestedSets "nested-set-test" "one nested set's definition specialises another's"
        AutoSocratic "auto-socratic" "any set may be named, to ask how it stands to the others"
    }
    Beyond {
        HasMember "has-a-member" "a set of cardinality one or more has that many different members"
        AtMost "at-most" "among more fillers than a bound allows, two are equal"
        Bounded "bounded-set" "a bound on a set's cardinality bounds what satisfies its definition"
        DistinctMembers "distinct-members" "a set is at least as large as a list of different members"
        Enumeration "enumerated-set" "a set is no larger than a list of all its members"
        IntersectionInside "intersection-inside" "an intersection is contained in both of its sets"
        OrderTransitivity "transitivity-of-order" "I1 ≥ I2 and I2 ≥ I3 give I1 ≥ I3"
        Numbers "numbers" "integers are numbers, what compares with a number is one, and any two numbers compare"
        Disjointness "disjointness" "disjoint types have no common member"
        RoleHierarchy "role-hierarchy" "an arc of one relation is an arc of every relation above it"
        InverseRole "inverse-role" "an arc of one relation is a backward arc of its inverse"
        DomainAndRange "domain-and-range" "the ends of an arc are in the relation's domain and range"
        TransitiveRole "transitive-role" "two arcs of a transitive relation, end to end, give a third"
        RoleChain "role-chain" "two arcs end to end give an arc of the relation that they compose"
        FunctionalRole "functional-role" "where there is at most one filler, any two are equal"
        Axiom "axiom" "a general axiom holds of everything"
        LastCase "last-case" "when all cases of an `or` but one are false, that one holds"
        CaseSplit "case-split" "a case that leads to a contradiction is false"
        Refutation "refutation" "what cannot be denied without a contradiction holds"
    }
    Logic {
        Given "given" "take anything at all that the definition is true of"
        Known "known" "the knowledge base proves it"
        Supposition "supposition" "suppose so, to see what follows"
        AnyMember "any-member" "take any member at all of the set"
        Conjunct "conjunct" "each part of an `and` holds"
        Witness "witness" "what `forsome` promises gets a node of its own"
        Skolem "skolem-node" "a set or a function's value gets a node of its own"
        Terms "terms" "what holds of a term holds of its node"
        AsSets "as-sets" "a `forall` or a count says the same of set nodes"
        Equality "equality" "equal nodes have the same edges"
        Values "values" "numbers, strings and unique names are what they are"
        Bounds "conditions-4" "a tighter bound implies a looser one"
        Specialisation "conditions-3" "a set within a relation is within every relation above that one"
        Structural "structural-test" "every edge of the definition's graph has a partner"
        Contradiction "contradiction" "these cannot all hold"
    }
}

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn group(self) -> Group {
        TABLE[self as usize].1
    }

    pub fn inference(self) -> &'static Inference {
        &TABLE[self as usize].2
    }

    /// Its name in proofs and in `:without`.
    pub fn word(self) -> &'static str {
        self.inference().name
    }
}

/// Which rules are switched off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches(u128);

impl Switches {
    pub fn is_on(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 0
    }

    pub fn toggled(self, rule: Rule) -> Self {
        Self(self.0 ^ 1 << rule as u32)
    }

    /// Switches off the rule or the group with this word, if there is one.
    pub fn without(self, word: &str) -> Option<Self> {
        let is_meant = |rule: &Rule| rule.group() != Group::Logic && [rule.word(), rule.group().word()].contains(&word);
        let off = Rule::all().filter(is_meant).fold(0, |off, rule| off | 1 << rule as u32);
        (off != 0).then_some(Self(self.0 | off))
    }

    /// The fewest words that say which rules are off.
    pub fn words(self) -> Vec<&'static str> {
        let of_group = |group: Group| {
            let (on, off): (Vec<_>, Vec<_>) =
                Rule::all().filter(|it| it.group() == group).partition(|&it| self.is_on(it));
            if on.is_empty() { vec![group.word()] } else { off.into_iter().map(Rule::word).collect() }
        };
        Group::SWITCHABLE.into_iter().flat_map(of_group).collect()
    }
}
