//! Which goals need the classifier, and which facts bear on them.
//!
//! Relations that share a first-order statement are in one *module*. Facts of one module entail nothing of another,
//! except through equality.

use petgraph::unionfind::UnionFind;
use semnet_network::theory::{self, Commitment};
use semnet_network::{Goal, Literal, LiteralBuf, Network, OrderedSet, Sign, Statement, Term, Terms, Use, slots_of};
use semnet_syntax::{Expr, Form, Name, Sentence};

use super::sentence;
use crate::description::{Description, Descriptions, Relation, RelationName, Shape};
use crate::terminology::Meaning;
use crate::{Implied, Terminology};

/// What some statements can do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Traits(u8);

impl Traits {
    /// They say something of everything in some relation.
    const GENERAL: Self = Self(1);
    /// One of them is a definition or an axiom.
    const DEFINED: Self = Self(2);
    /// They entail positive facts that rules do not find.
    const NOT_HORN: Self = Self(4);
    /// They can entail a negation.
    const DENIES: Self = Self(8);
    /// They count, or speak of equality or of particular individuals.
    pub const EQUATES: Self = Self(16);
    /// Through them, a fact may bear on an individual that no arcs lead to.
    pub const JOINS: Self = Self(32);

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::default() }
    }

    fn of(commitment: Commitment<'_>) -> Self {
        match commitment {
            Commitment::Subtype { .. } => Self::GENERAL,
            Commitment::Disjoint(_) | Commitment::DistinctType { .. } => Self::GENERAL | Self::DENIES,
            Commitment::Cover { .. } => Self::GENERAL | Self::DENIES | Self::NOT_HORN,
            _ => Self::default(),
        }
    }
}

impl std::ops::BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Debug, Default)]
pub(super) struct Vocabulary {
    relations: OrderedSet<RelationName>,
    /// For each relation, the position of one that stands for its module.
    modules: Vec<usize>,
    /// At the positions that stand for modules.
    traits: Vec<Traits>,
    all: Traits,
    /// Whether a rule or a context may declare more, so that any two modules may turn out to be one.
    is_open: bool,
    has_roles: bool,
    has_unique_names: bool,
}

/// The statements, as they are gathered: each is some relations and what it can do.
#[derive(Default)]
struct Survey {
    vocabulary: Vocabulary,
    links: Vec<(usize, usize)>,
}

/// The relation that a goal, or a fact with these slots, is about. A type is a relation of one argument.
pub(super) fn relation_of(slots: &[Option<Term>]) -> Option<RelationName> {
    let (head, arity) = match *slots {
        [Some(Term::TYPE), _, class] => (class, 1),
        _ => (slots[0], slots.len() - 1),
    };
    Some(RelationName { name: head?.as_name()?, arity })
}

fn concept(term: Term) -> Option<RelationName> {
    Some(RelationName { name: term.as_name()?, arity: 1 })
}

impl Survey {
    fn note(&mut self, relations: impl IntoIterator<Item = RelationName>, traits: Traits) {
        let (vocabulary, mut first) = (&mut self.vocabulary, None);
        vocabulary.all = vocabulary.all | traits;
        for relation in relations {
            let at = vocabulary.relations.insert_full(relation).0;
            vocabulary.traits.resize(vocabulary.relations.len(), Traits::default());
            vocabulary.traits[at] = vocabulary.traits[at] | traits;
            self.links.push((*first.get_or_insert(at), at));
        }
    }

    fn meaning(&mut self, meaning: &Meaning, is_horn: bool, table: &Descriptions) {
        let parts = table.all_parts(meaning.defines.map(|it| it.0).into_iter().chain([meaning.body.description]));
        let (mut equates, mut joins) = (false, false);
        for &part in &parts {
            match table.shape(part) {
                Shape::Relation(Relation::Named(name)) => joins |= name.arity == 0,
                Shape::Relation(_) | Shape::AtLeast(2.., ..) => equates = true,
                Shape::Apply(..) => (equates, joins) = (true, true),
                Shape::Exists(..) => {
                    joins |= meaning.defines.is_some() || part != !meaning.body.description || !table.is_local(part)
                }
                _ => {}
            }
        }
        let denies = equates || !holds_of_one_thing(meaning.body.description, table);
        let traits = Traits::GENERAL
            | Traits::DEFINED
            | Traits::NOT_HORN.when(!is_horn)
            | Traits::DENIES.when(denies)
            | Traits::EQUATES.when(equates)
            | Traits::JOINS.when(joins);
        self.note(parts.iter().filter_map(|&it| table.as_named(it)), traits);
    }

    fn declaration(&mut self, fact: Literal<'_>) {
        for (commitment, _) in theory::meaning(fact) {
            let types = match commitment {
                Commitment::Subtype { below, above } => &[below, above][..],
                Commitment::DistinctType { class, .. } => &[class],
                Commitment::Disjoint(types) | Commitment::Cover { parts: types, .. } => types,
                _ => continue,
            };
            self.note(types.iter().copied().filter_map(concept), Traits::of(commitment));
        }
    }

    /// Takes account of a fact or a consequent that may hold in some worlds and not in others.
    fn possibility(&mut self, sign: Sign, slots: &[Option<Term>], network: &Network) {
        let slots = if slots[0].is_some_and(Term::is_context_marker) && slots.len() > 2 { &slots[2..] } else { slots };
        let terms: Vec<Term> = slots.iter().map(|it| it.unwrap_or(Term::TYPE)).collect();
        let may_be_type = |slot: &Option<Term>| slot.is_none_or(|it| network.is_type(it));
        match (sign, relation_of(slots)) {
            (Sign::Negative, Some(relation)) => self.note([relation], Traits::DENIES),
            (Sign::Negative, None) => {
                self.vocabulary.is_open = true;
                self.note([], Traits::DENIES);
            }
            _ if slots[0] == Some(Term::ROLE) => self.vocabulary.has_roles = true,
            _ if slots[0] == Some(Term::EQUAL) => self.vocabulary.is_open |= slots[1..].iter().any(may_be_type),
            _ if slots[0].is_some() => {
                for (commitment, _) in theory::meaning(Literal::positive(&terms)) {
                    self.vocabulary.is_open = true;
                    self.note([], Traits::of(commitment));
                }
            }
            _ => {}
        }
    }

    fn consequents(&mut self, sentence: &Sentence, sign: Sign, network: &Network) {
        match &sentence.form {
            Form::Atom(relation, arguments) => {
                let slots: Vec<_> = slots_of(relation, arguments).map(|it| Expr::as_name(it).map(Term::of)).collect();
                self.possibility(sign, &slots, network);
            }
            Form::Not(inner) => self.consequents(inner, sign.opposite(), network),
            Form::And(parts) | Form::Or(parts) => parts.iter().for_each(|it| self.consequents(it, sign, network)),
            Form::Implies(_, inner) | Form::Forall(_, inner) | Form::Exists(_, inner) => {
                self.consequents(inner, sign, network);
            }
            Form::Fail(_) => {}
        }
    }

    fn facts(&mut self, network: &Network) {
        let mut closed = Vec::new();
        for key in network.facts.relations() {
            let all = Goal::new(key.sign, [Some(key.relation)].into_iter().chain(vec![None; key.arity]));
            let facts = network.facts.matching(&all).map(|it| it.0);
            match key.relation.as_name().filter(|_| key.sign == Sign::Positive) {
                Some(Name::ROLE) => self.vocabulary.has_roles = true,
                Some(Name::UNIQUE_NAMES) => self.vocabulary.has_unique_names = true,
                Some(Name::CLOSED) => closed.extend(facts.filter_map(|it| it.terms.get(1)?.as_name())),
                Some(name) if theory::DECLARATIONS.contains(&name) => facts.for_each(|it| self.declaration(it)),
                Some(Name::IN_CONTEXT | Name::EQUAL) | None => {
                    facts.for_each(|it| self.possibility(it.sign, &Goal::from(it).slots, network));
                }
                _ => {}
            }
        }
        let is_closed = |it: &&RelationName| closed.contains(&it.name);
        for relation in self.vocabulary.relations.iter().filter(is_closed).copied().collect::<Vec<_>>() {
            self.note([relation], Traits::DENIES);
        }
    }
}

/// Whether the description is true in a world of one thing, of which every relation holds. No negation follows from
/// statements that all are.
fn holds_of_one_thing(description: Description, table: &Descriptions) -> bool {
    let holds = |part| holds_of_one_thing(part, table);
    description.is_negated()
        != match table.shape(description) {
            Shape::And(parts) => parts.iter().all(|it| holds(it.description)),
            Shape::Exists(_, body) => holds(body.description),
            &Shape::Some(_, filler) | &Shape::AtLeast(1, _, filler) => holds(filler),
            Shape::AtLeast(..) => false,
            Shape::Relation(_) | Shape::Apply(..) => true,
        }
}

impl Vocabulary {
    /// The vocabulary, and the rules that the definitions give.
    pub fn new(
        network: &Network,
        terminology: &Terminology,
        is_first_order: impl Fn(&Statement) -> bool,
    ) -> (Self, Vec<Implied>) {
        let (mut survey, mut implied) = (Survey::default(), Vec::new());
        for meaning in &terminology.meanings {
            let (rules, is_horn) = terminology.rules_of(meaning, network);
            survey.meaning(meaning, is_horn, &terminology.descriptions);
            implied.extend(rules);
        }
        for (id, rule) in network.rules() {
            if !is_first_order(network.statement(id)) {
                survey.consequents(rule, Sign::Positive, network);
                continue;
            }
            let mut relations = Vec::new();
            rule.for_each_atom(&mut |relation, arguments| {
                let slots: Vec<_> = slots_of(relation, arguments).map(|it| it.as_name().map(Term::of)).collect();
                relations.extend(relation_of(&slots));
            });
            survey.note(relations, Traits::GENERAL);
        }
        survey.facts(network);

        let (mut this, mut modules) = (survey.vocabulary, UnionFind::new(0));
        this.relations.iter().for_each(|_| _ = modules.new_set());
        survey.links.into_iter().for_each(|(one, other)| _ = modules.union(one, other));
        this.modules = modules.into_labeling();
        for (at, &module) in this.modules.iter().enumerate() {
            this.traits[module] = this.traits[module] | this.traits[at];
        }
        (this, implied)
    }

    /// Whether A.3 can bear on a count, or on a denial.
    pub fn counts_roles(&self) -> bool {
        self.has_roles && (self.all.has(Traits::EQUATES) || self.all.has(Traits::DENIES))
    }

    pub fn supposing(&self, supposed: &[LiteralBuf]) -> View<'_> {
        let mut view = View { vocabulary: self, more: Traits::default(), is_open: self.is_open };
        for fact in supposed.iter().map(|it| it.as_literal().bare()) {
            view.more = view.more | Traits::DENIES.when(fact.sign == Sign::Negative);
            let is_type = |&it: &Term| concept(it).is_some_and(|it| self.relations.contains(&it));
            view.is_open |= fact.relation() == Term::EQUAL && fact.arguments().iter().any(is_type);
            for (commitment, _) in theory::meaning(fact).into_iter().filter(|_| fact.relation() != Term::ROLE) {
                (view.is_open, view.more) = (true, view.more | Traits::of(commitment));
            }
        }
        view
    }

    /// The topics that it can add positive facts to.
    pub fn concludes(&self) -> Vec<Goal> {
        let view = self.supposing(&[]);
        let roles = self.relations.iter().filter(|it| it.arity == 2 && view.traits(Some(**it)).has(Traits::NOT_HORN));
        let equates = !self.has_unique_names && view.may_equate();
        let labels = [
            (Term::EQUAL, equates),
            (Term::TYPE, self.all.has(Traits::NOT_HORN)),
            (Term::SUBTYPE, view.classifies(None)),
        ];
        let labels = labels.into_iter().filter(|it| it.1).map(|it| it.0).chain(roles.map(|it| it.name.into()));
        labels.map(|label| Goal::arc(label, None, None)).collect()
    }
}

/// The vocabulary of a world in which some facts are supposed.
#[derive(Clone, Copy)]
pub(super) struct View<'v> {
    vocabulary: &'v Vocabulary,
    more: Traits,
    pub is_open: bool,
}

/// The relations whose facts are read together.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Extent {
    /// `None` for every module.
    pub module: Option<usize>,
    /// Relations of no module, which a question brings in.
    pub others: Vec<RelationName>,
    /// Whether all its individuals go into one graph.
    pub is_joined: bool,
}

impl View<'_> {
    /// What the statements about a relation can do, or for `None` all statements.
    pub fn traits(self, relation: Option<RelationName>) -> Traits {
        let Vocabulary { relations, modules, traits, all, .. } = self.vocabulary;
        let own = match relation.map(|it| (it.arity, relations.get_index_of(&it))) {
            None => *all,
            Some((arity, known)) if self.is_open && (arity == 1 || known.is_some()) => *all,
            Some((_, known)) => known.map_or_else(Traits::default, |at| traits[modules[at]]),
        };
        own | self.more
    }

    fn may_equate(self) -> bool {
        let Vocabulary { traits, all, .. } = self.vocabulary;
        let both = Traits::NOT_HORN | Traits::EQUATES;
        // An axiom may speak of equality and of no relation.
        traits.iter().any(|it| it.has(both)) || (all.has(both) && !traits.iter().any(|it| it.has(Traits::EQUATES)))
    }

    pub fn covers_literal(self, sign: Sign, relation: Option<RelationName>) -> bool {
        let traits = self.traits(relation);
        let is_open_to_cases = |it| self.knows(it) || self.vocabulary.all.has(Traits::JOINS | Traits::EQUATES);
        match (relation.map(|it| it.name), sign) {
            (Some(Name::EQUAL), Sign::Positive) => self.may_equate(),
            (Some(Name::EQUAL), _) => self.traits(None).has(Traits::DENIES),
            // What holds of each of some individuals holds of one that must be among them.
            (_, Sign::Positive) => {
                traits.has(Traits::NOT_HORN) || (relation.is_some_and(is_open_to_cases) && self.may_equate())
            }
            _ => traits.has(Traits::GENERAL | Traits::DENIES),
        }
    }

    pub fn is_general(self, relation: Option<RelationName>) -> bool {
        self.traits(relation).has(Traits::GENERAL)
    }

    /// Whether a type can have supertypes that no chain of `subtype` facts gives.
    pub fn classifies(self, class: Option<Term>) -> bool {
        let traits = self.traits(class.and_then(concept));
        class.is_none_or(|it| it.as_name().is_some())
            && (traits.has(Traits::DEFINED) || traits.has(Traits::GENERAL | Traits::DENIES))
    }

    /// Whether a definition or an axiom bears on the type, so that it may be above types of other modules.
    pub fn is_defined(self, class: Option<Term>) -> bool {
        self.traits(class.and_then(concept)).has(Traits::DEFINED)
    }

    /// Whether `ask` is to have a link that reads a rule as an implication. Only the statements about the two types
    /// count, so that no others change the answer. An extra is of use only where rules cannot find the members.
    pub fn may_read_rules(self, [below, above]: [Term; 2], purpose: Use) -> bool {
        let own = View { vocabulary: self.vocabulary, more: Traits::default(), is_open: false };
        let has_cases = |class| concept(class).is_some_and(|it| own.traits(Some(it)).has(Traits::NOT_HORN));
        let is_classified = own.classifies(Some(below)) || own.is_defined(Some(above));
        is_classified && (purpose != Use::Extras || has_cases(below) || has_cases(above))
    }

    pub fn covers(self, goal: &Goal, terms: &Terms) -> bool {
        let all = self.traits(None);
        if all == Traits::default() {
            return false;
        } else if let Some((sentence, _)) = goal.as_sentence() {
            return sentence::is_covered(sentence, self, terms);
        }
        match (goal.sign, &goal.slots[..]) {
            // The retriever finds the contradictions of a plain hierarchy.
            (Sign::Auxiliary, _) => {
                let is_rich = all.has(Traits::DEFINED) || all.has(Traits::NOT_HORN);
                *goal == Goal::contradictions() && is_rich && all.has(Traits::DENIES)
            }
            (Sign::Positive, &[Some(Term::SUBTYPE), below, above]) => self.classifies(below) || self.is_defined(above),
            (sign, &[None, ..]) => {
                self.covers_literal(sign, None)
                    || (goal.arity() == 2 && sign == Sign::Positive && self.classifies(None))
            }
            (Sign::Negative, &[Some(Term::ROLE), _, _, _]) => self.vocabulary.has_roles && all.has(Traits::DENIES),
            (sign, &[Some(Term::TYPE), _, None]) => self.covers_literal(sign, None),
            (sign, slots) => relation_of(slots).is_some_and(|it| {
                let is_own = !it.name.is_built_in_relation()
                    || it.name == Name::EQUAL
                    || self.vocabulary.relations.contains(&it);
                is_own && self.covers_literal(sign, Some(it))
            }),
        }
    }

    /// The goals with a relation that together make this one, as far as they are covered.
    pub fn spell_out(self, goal: &Goal, terms: &Terms) -> Vec<Goal> {
        if goal.relation().is_some() {
            return vec![goal.clone()];
        }
        let own =
            self.vocabulary.relations.iter().filter(|it| it.arity == goal.arity() && !it.name.is_built_in_relation());
        let heads = [Term::TYPE, Term::SUBTYPE].into_iter().filter(|_| goal.arity() == 2);
        let spell = |head| Goal::new(goal.sign, [Some(head)].into_iter().chain(goal.slots[1..].iter().copied()));
        heads.chain(own.map(|it| it.name.into())).map(spell).filter(|it| self.covers(it, terms)).collect()
    }

    /// The extent that bears on a relation, or for `None` on anything.
    pub fn extent(self, relation: Option<RelationName>) -> Extent {
        let (vocabulary, traits) = (self.vocabulary, self.traits(relation));
        let is_apart =
            !self.is_open && !traits.has(Traits::EQUATES) && !vocabulary.all.has(Traits::EQUATES | Traits::NOT_HORN);
        let at = relation.and_then(|it| vocabulary.relations.get_index_of(&it)).filter(|_| is_apart);
        let is_joined = (if at.is_some() { traits } else { vocabulary.all }).has(Traits::JOINS);
        Extent { module: at.map(|at| vocabulary.modules[at]), others: Vec::new(), is_joined }
    }

    pub fn relations(self, extent: &Extent) -> impl Iterator<Item = RelationName> {
        let Vocabulary { relations, modules, .. } = self.vocabulary;
        let members = relations.iter().zip(modules).filter(|it| extent.module.is_none_or(|module| *it.1 == module));
        members.map(|it| *it.0).chain(extent.others.iter().copied())
    }

    pub fn knows(self, relation: RelationName) -> bool {
        self.vocabulary.relations.contains(&relation)
    }
}
