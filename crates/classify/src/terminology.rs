//! The definitions and axioms of a knowledge base, indexed by the edge that sets each one off.

use rustc_hash::FxHashMap;
use semnet_network::{Bounds, Network, OrderedMap, OrderedSet, StatementId, theory};
use semnet_syntax::{Diagnostic, Form, Name, Names, Sentence, Variable};

use crate::chains::{Chains, Unfoldings};
use crate::description::{Citation, Constant, Description, Descriptions, Formula, Relation, RelationName, Role};
use crate::gather::Gatherer;
use crate::{Declaration, Mention, Rule};

/// An edge to add, over the nodes of the edge that set it off.
#[derive(Clone, Debug)]
pub(crate) struct Consequence {
    pub formula: Formula,
    pub rule: Rule,
    pub citation: Citation,
}

/// A declaration, translated. The variables of a definition are numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    pub statement: StatementId,
    /// The name that it defines, and whether exactly.
    pub defines: Option<(Description, bool)>,
    pub body: Formula,
}

/// What an edge with some description takes part in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Uses {
    pub consequences: Vec<Consequence>,
    /// The conjunctions about one node that it is part of.
    pub conjunctions: Vec<Description>,
    /// The watched restrictions that it is the filler of.
    pub restrictions: Vec<(Role, Description)>,
    /// Positions in [`Terminology::disjoint_sets`], each with what puts it there.
    pub disjoint_sets: Vec<(usize, Citation)>,
    /// The defined names that recognition cannot settle, and that are worth a test only where this edge is.
    pub suggests: Vec<Description>,
    /// Its exact definitions, if it is a name.
    pub definitions: Vec<(Description, Citation)>,
    /// Whether recognition adds this edge wherever it holds.
    pub is_watched: bool,
    /// Whether it is a name that stands for its definition and is never recognised, only tested for.
    pub is_abbreviation: bool,
}

static UNUSED: Uses = Uses {
    consequences: Vec::new(),
    conjunctions: Vec::new(),
    restrictions: Vec::new(),
    disjoint_sets: Vec::new(),
    suggests: Vec::new(),
    definitions: Vec::new(),
    is_watched: false,
    is_abbreviation: false,
};

/// Everything that the classifier knows before it looks at any one definition.
#[derive(Clone, Debug, Default)]
pub struct Terminology {
    pub(crate) descriptions: Descriptions,
    uses: Vec<Uses>,
    /// What holds whatever the graph: of each individual, or with no argument.
    pub(crate) universals: Vec<Consequence>,
    /// What is stated of the constants that definitions mention.
    pub(crate) about: FxHashMap<Constant, Vec<Consequence>>,
    pub(crate) disjoint_sets: Vec<Vec<Description>>,
    /// The constants that definitions, axioms and rules mention.
    pub(crate) constants: OrderedSet<Constant>,
    /// Whether `about` lacks some fact that bears on those.
    pub(crate) has_unread_facts: bool,
    /// For each rule that was not taken in whole, a relation without which it cannot apply, or else the top.
    pub(crate) unread: Vec<Description>,
    /// How many descriptions the definitions, axioms and rules gave. Facts make no difference to their numbers.
    pub(crate) declared: usize,
    /// The lengths of the tuples that are said to be in a variable relation or a set.
    pub(crate) membership_lengths: Vec<u32>,
    pub(crate) bounds: Bounds,
    pub(crate) chains: Chains,
    pub(crate) unfoldings: Unfoldings,
    /// The defined names that no edge suggests.
    pub(crate) always_suggested: Vec<Description>,
    pub(crate) unique_names: Option<Citation>,
    /// What each definition and axiom says.
    pub(crate) meanings: Vec<Meaning>,
    /// The names to classify, with the variables of their first definitions.
    pub(crate) relations: OrderedMap<RelationName, Vec<Variable>>,
    /// Whether some sentence speaks of numbers that are not counts of fillers.
    pub(crate) compares_values: bool,
    /// Whether some definition has a quantifier that is more than a restriction on a role.
    pub(crate) has_general_quantifiers: bool,
    /// Whether a node's parent can be one of the fillers that it counts.
    pub(crate) counts_backwards: bool,
}

impl Terminology {
    /// Takes in the declarations, the network's subtypes, disjoint types and rules, and rules that are kept elsewhere.
    pub fn new(network: &Network, declarations: &[Declaration], more_rules: &[(StatementId, Sentence)]) -> Self {
        let mut gatherer = Gatherer::new(network, declarations);
        gatherer.rules(more_rules);
        // It sees the stated declarations only.
        if network.rules().any(|(_, rule)| concludes_a_declaration(rule)) {
            gatherer.terminology.unread.push(Description::TOP);
        }
        gatherer.finish(&[], &network.terms)
    }

    pub(crate) fn uses(&self, description: Description) -> &Uses {
        self.uses.get(description.index()).unwrap_or(&UNUSED)
    }

    pub(crate) fn uses_mut(&mut self, description: Description) -> &mut Uses {
        if self.uses.len() <= description.index() {
            self.uses.resize_with(self.descriptions.count(), Uses::default);
        }
        &mut self.uses[description.index()]
    }

    pub(crate) fn description(&self, relation: RelationName) -> Option<Description> {
        self.descriptions.find(Relation::Named(relation))
    }

    pub(crate) fn variables_of(&self, relation: Option<RelationName>) -> &[Variable] {
        relation.and_then(|it| self.relations.get(&it)).map_or(&[], |variables| variables)
    }

    /// The relations that a definition or a statement puts right above this one, in so many words.
    pub fn stated_parents(&self, relation: RelationName) -> Vec<RelationName> {
        let conditions = self.description(relation).into_iter().flat_map(|it| &self.uses(it).consequences);
        let in_order = conditions.filter(|it| it.formula.variables.iter().copied().eq(0..relation.arity as u32));
        let mut parents: Vec<_> =
            in_order.filter_map(|it| self.descriptions.as_named(it.formula.description)).collect();
        parents.sort_unstable();
        parents.dedup();
        parents.retain(|parent| *parent != relation && self.relations.contains_key(parent));
        parents
    }

    /// Every relation that it has a name for.
    pub fn relations(&self) -> impl Iterator<Item = RelationName> {
        self.relations.keys().copied()
    }

    /// Whether the relation has an exact definition.
    pub fn is_defined(&self, relation: RelationName) -> bool {
        self.description(relation).is_some_and(|it| !self.uses(it).definitions.is_empty())
    }

    /// The two relations that a `subsumes` query means: those of the least arity that both names have.
    pub fn resolve(&self, pair: [Mention; 2], names: &Names) -> Result<[RelationName; 2], Diagnostic> {
        let known = |name| self.relations.keys().filter(move |it| it.name == name).map(|it| it.arity);
        let pair = pair.map(|it| it.without_suffix(names, |name| known(name).next().is_some()));
        let [general, specific] = pair.map(|it| it.arity.map_or_else(|| known(it.name).collect(), |arity| vec![arity]));
        let shared = match (general.is_empty(), specific.is_empty()) {
            (true, true) => Some(1),
            (false, false) => general.iter().copied().filter(|it| specific.contains(it)).min(),
            _ => general.iter().chain(&specific).copied().min(),
        };
        let arity = shared.ok_or_else(|| {
            let [one, other] = pair.map(|it| names.text(it.name));
            let message = format!("`{one}` and `{other}` do not take the same number of arguments");
            Diagnostic::error(pair[0].span.to(pair[1].span), message)
        })?;
        Ok(pair.map(|it| RelationName { name: it.name, arity }))
    }
}

fn concludes_a_declaration(rule: &Sentence) -> bool {
    match &rule.form {
        Form::Implies(_, then) | Form::Forall(_, then) | Form::Exists(_, then) => concludes_a_declaration(then),
        Form::And(parts) => parts.iter().any(concludes_a_declaration),
        _ => rule.as_atom().is_some_and(|it| it.0 != Name::ROLE && theory::DECLARATIONS.contains(&it.0)),
    }
}
