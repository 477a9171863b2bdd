//! Reads a knowledge base into a [`Terminology`]. Each sentence goes where the fewest edges will set it off.

use rustc_hash::FxHashMap;
use semnet_network::{Literal, Network, OrderedSet, Sign, StatementId, Term};
use semnet_syntax::{Name, Sentence};

use crate::chains::Chain;
use crate::description::{Argument, Citation, Constant, Description, Formula, Relation, RelationName, Shape, Variable};
use crate::terminology::{Consequence, Meaning, Terminology};
use crate::translate::{Dialect, Translator, single_valued};
use crate::{Declaration, Rule};

/// How many arcs may lead on from the individuals that definitions name. A graph that meets one takes them all in.
const MOST_FOLLOWED: usize = 200;

pub(crate) struct Gatherer<'a> {
    network: &'a Network,
    pub terminology: Terminology,
    /// Axioms about one variable, each as a description of nothing. They wait until every name is known.
    pub denials: Vec<(Description, Citation)>,
    chains: Vec<Chain>,
    constants: OrderedSet<Constant>,
    functions: OrderedSet<RelationName>,
    /// The statement at hand, and its constants.
    citation: Citation,
    mentioned: OrderedSet<Constant>,
}

impl<'a> Gatherer<'a> {
    pub fn gather(
        network: &'a Network,
        declarations: &[Declaration],
        more_rules: &[(StatementId, Sentence)],
    ) -> Terminology {
        let (terminology, denials, chains, constants, functions, citation, mentioned) = Default::default();
        let mut this = Self { network, terminology, denials, chains, constants, functions, citation, mentioned };
        for name in network.types().filter(|name| !matches!(*name, Name::INTEGER | Name::NUMBER)) {
            this.terminology.descriptions.named(name, 1);
        }
        declarations.iter().for_each(|declaration| this.declaration(declaration));
        network.rules().for_each(|(statement, rule)| this.rule(statement, rule));
        more_rules.iter().for_each(|(statement, rule)| this.rule(*statement, rule));
        this.follow_facts();
        for (fact, proof) in network.facts.iter() {
            network.origin(proof).into_iter().for_each(|statement| this.fact(statement, fact));
        }
        this.terminology.descriptions.relation(Relation::Equal);
        this.terminology.index_chains(&this.chains);
        this.absorb();
        this.terminology.survey();
        this.terminology
    }

    fn cite(&mut self, statement: StatementId) {
        self.citation = self.terminology.descriptions.cite([statement]);
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let variables = declaration.defines.as_ref().map_or(&[][..], |it| &it.variables);
        let defined = declaration.defines.as_ref().map(|definition| {
            self.terminology.relations.entry(definition.relation()).or_insert_with(|| variables.into());
            (self.terminology.descriptions.named(definition.name, variables.len()), definition.is_exact)
        });
        let Some(sentence) = &declaration.sentence else { return };
        let mut translator =
            Translator::new(&mut self.terminology.descriptions, &self.network.names, Dialect::Definition);
        let Ok((variables, body)) = translator.within(variables, sentence) else { return };
        let Translator { functions, constants, .. } = translator;
        self.cite(declaration.statement);
        self.mention(constants);
        for function in functions {
            if self.functions.insert(function) {
                let axiom = single_valued(&mut self.terminology.descriptions, function);
                self.deny(Vec::new(), vec![!axiom]);
            }
        }
        self.terminology.meanings.push(Meaning {
            statement: declaration.statement,
            defines: defined,
            body: body.clone(),
        });
        let Some((name, is_exact)) = defined else { return self.deny(Vec::new(), vec![!body]) };
        self.require(name, body.clone(), is_exact);
        if is_exact {
            let definition = (self.terminology.descriptions.over(body.clone(), &variables), self.citation);
            self.terminology.uses_mut(name).definitions.push(definition);
            if variables.len() > 1 {
                self.deny(variables.clone(), vec![body, !Formula::new(name, variables)]);
            }
        }
    }

    fn mention(&mut self, constants: OrderedSet<Constant>) {
        self.constants.extend(constants.iter().cloned());
        self.mentioned = constants;
    }

    /// A rule informs the classifier if it is plain predicate calculus.
    fn rule(&mut self, statement: StatementId, rule: &Sentence) {
        let mut translator = Translator::new(&mut self.terminology.descriptions, &self.network.names, Dialect::Rule);
        let Ok((variables, body)) = translator.rule(rule) else { return };
        let constants = translator.constants;
        self.cite(statement);
        self.mention(constants);
        self.deny(variables, vec![!body]);
    }

    /// Counts as mentioned the individuals that arcs lead to from those that are, unless there are too many arcs.
    fn follow_facts(&mut self) {
        if self.constants.is_empty() {
            return;
        }
        let mut arcs = FxHashMap::<Constant, Vec<Constant>>::default();
        for (fact, _) in self.network.facts.iter() {
            let (Some(name), &[from, to]) = (fact.relation().as_name(), fact.arguments()) else { continue };
            if self.terminology.description(RelationName { name, arity: 2 }).is_some()
                && let [Some(from), Some(to)] = [from, to].map(|it| Constant::of(self.network.terms.value(it)))
            {
                arcs.entry(from).or_default().push(to);
            }
        }
        let (mut reached, mut at, mut followed) = (self.constants.clone(), 0, 0);
        while let Some(next) = reached.get_index(at) {
            let ends = arcs.remove(next).unwrap_or_default();
            (at, followed) = (at + 1, followed + ends.len());
            reached.extend(ends);
        }
        if followed <= MOST_FOLLOWED {
            self.constants = reached;
        }
    }

    fn concept(&mut self, term: Term) -> Option<Description> {
        Some(self.terminology.descriptions.as_predicate(RelationName { name: term.as_name()?, arity: 1 }))
    }

    fn fact(&mut self, statement: StatementId, fact: Literal<'_>) {
        let word = fact.relation().as_name().filter(|_| fact.sign == Sign::Positive);
        match word {
            Some(Name::UNIQUE_NAMES) => {
                self.terminology.unique_names = Some(self.terminology.descriptions.cite([statement]))
            }
            Some(word @ (Name::SUBTYPE | Name::DSUBTYPE | Name::PARTITION | Name::DISJOINT_SET)) => {
                let Some(types) = fact.arguments().iter().map(|&it| self.concept(it)).collect::<Option<Vec<_>>>()
                else {
                    return;
                };
                self.cite(statement);
                let of_subject = |description| Formula::new(description, [0]);
                match (word, &types[..]) {
                    (Name::DISJOINT_SET, _) => self.disjoint(&types),
                    (Name::PARTITION, [whole, parts @ ..]) => {
                        self.disjoint(parts);
                        parts.iter().for_each(|&part| self.require(part, of_subject(*whole), false));
                        let cases = self.terminology.descriptions.or(parts.iter().copied().map(of_subject));
                        self.require(*whole, cases, false);
                    }
                    (_, &[below, above]) => self.require(below, of_subject(above), false),
                    _ => {}
                }
            }
            _ if self.constants.is_empty() => {}
            _ => drop(self.fact_about_constants(statement, fact)),
        }
    }

    fn disjoint(&mut self, types: &[Description]) {
        let at = self.terminology.disjoint_sets.len();
        self.terminology.disjoint_sets.push((types.into(), self.citation));
        types.iter().for_each(|&member| self.terminology.uses_mut(member).disjoint_sets.push(at));
    }

    /// Keeps a fact if it is about nothing but constants that definitions mention.
    fn fact_about_constants(&mut self, statement: StatementId, fact: Literal<'_>) -> Option<()> {
        let (head, terms) = match fact.terms {
            [Term::TYPE, _, class] => (*class, &fact.terms[1..2]),
            _ => (fact.relation(), fact.arguments()),
        };
        let constant = |&term: &Term| Constant::of(self.network.terms.value(term));
        let constants: Vec<_> =
            terms.iter().map(|it| constant(it).filter(|it| self.constants.contains(it))).collect::<Option<_>>()?;
        let relation = match (head.as_name()?, constants.len()) {
            (Name::EQUAL, 2) => self.terminology.descriptions.relation(Relation::Equal),
            (name, _) if name.is_built_in_relation() => return None,
            (_, 1) => self.concept(head)?,
            (name, arity) => self.terminology.descriptions.find(Relation::Named(RelationName { name, arity }))?,
        };
        let arguments: Vec<_> = constants.iter().cloned().map(Argument::Constant).collect();
        let formula = self.terminology.descriptions.apply(relation, &arguments);
        self.cite(statement);
        self.mentioned = constants.into_iter().collect();
        self.assert(if fact.sign == Sign::Positive { formula } else { !formula });
        Some(())
    }

    /// Files a closed sentence under the constants of its statement.
    fn assert(&mut self, formula: Formula) {
        let consequence = Consequence { formula, rule: Rule::Axiom, citation: self.citation };
        if self.mentioned.is_empty() {
            self.terminology.universals.push(consequence.clone());
        }
        for constant in &self.mentioned {
            self.terminology.about.entry(constant.clone()).or_default().push(consequence.clone());
        }
    }

    /// Makes `condition` necessary for `relation`. Its variables are the relation's, from 0.
    fn require(&mut self, relation: Description, condition: Formula, is_exact: bool) {
        let is_role = self.terminology.descriptions.arity(relation) == 2;
        for formula in self.terminology.descriptions.conjuncts(condition) {
            let is_named = self.terminology.descriptions.as_named(formula.description).is_some();
            let rule = match formula.variables[..] {
                [1, 0] if is_role && is_named => Rule::InverseRole,
                _ if is_exact => Rule::Expansion,
                [0, 1] if is_role && is_named => Rule::RoleHierarchy,
                [_] if is_role => Rule::DomainAndRange,
                _ => Rule::PrimitiveExpansion,
            };
            let consequence = Consequence { formula, rule, citation: self.citation };
            self.terminology.uses_mut(relation).consequences.push(consequence);
        }
    }

    /// Takes in the axiom that no values of `locals` satisfy all of `parts`.
    fn deny(&mut self, mut locals: Vec<Variable>, parts: Vec<Formula>) {
        let mut parts = self.flatten(&mut locals, parts);
        let table = &mut self.terminology.descriptions;
        let is_or =
            |part: &Formula| part.description.is_negated() && matches!(table.shape(part.description), Shape::And(_));
        let ors: Vec<usize> = (0..parts.len()).filter(|&at| is_or(&parts[at])).collect();
        if let [at] | [at, _] = ors[..]
            && (locals.len() > 1 || parts.len() == 1)
        {
            for case in table.conjuncts(!parts.remove(at)) {
                self.deny(locals.clone(), [&parts[..], &[!case]].concat());
            }
            return;
        }
        if self.as_condition(&locals, &parts).or_else(|| self.as_chain(&parts)).is_some() {
            return;
        }
        let table = &mut self.terminology.descriptions;
        table.roll_up(&mut locals, &mut parts);
        if locals.len() > 1 {
            let guard = parts.iter().rev().map(|part| part.description).find(|&it| table.as_named(it).is_some());
            let formula = !table.quantify(&locals, parts);
            let consequence = Consequence { formula, rule: Rule::Axiom, citation: self.citation };
            return match guard {
                Some(guard) => self.terminology.uses_mut(guard).consequences.push(consequence),
                None => self.terminology.universals.push(consequence),
            };
        }
        let denied = table.and(parts);
        if locals.is_empty() {
            self.assert(!denied);
        } else {
            self.denials.push((table.over(denied, &locals), self.citation));
        }
    }

    /// The conjuncts of `parts`, with the variables of each `forsome` among them made locals.
    fn flatten(&mut self, locals: &mut Vec<Variable>, mut pending: Vec<Formula>) -> Vec<Formula> {
        let (table, mut parts) = (&self.terminology.descriptions, Vec::new());
        while let Some(part) = pending.pop() {
            match table.shape(part.description) {
                Shape::And(_) if !part.description.is_negated() => pending.extend(table.conjuncts(part)),
                Shape::Exists(count, body) if !part.description.is_negated() => {
                    let first = locals.iter().max().map_or(0, |last| last + 1);
                    locals.extend(first..first + count);
                    let values: Vec<Variable> = part.variables.iter().copied().chain(first..first + count).collect();
                    pending.push(Formula::new(body.description, body.bind(&values)));
                }
                _ => parts.push(part),
            }
        }
        parts.sort();
        parts
    }

    /// An axiom whose antecedent is one edge over all of its variables is a necessary condition of that relation.
    fn as_condition(&mut self, locals: &[Variable], parts: &[Formula]) -> Option<()> {
        let table = &mut self.terminology.descriptions;
        let (mut guards, mut rest): (Vec<_>, Vec<_>) =
            parts.iter().cloned().partition(|part| table.as_named(part.description).is_some());
        if locals.len() == 1 && parts.len() <= 2 && guards.len() == 2 {
            rest.extend(guards.pop());
        }
        let [guard] = &guards[..] else { return None };
        let covers = guard.variables.len() == locals.len() && locals.iter().all(|it| guard.variables.contains(it));
        if !covers || locals.is_empty() || (locals.len() == 1 && parts.len() > 2) {
            return None;
        }
        let Formula { description, variables } = !table.and(rest);
        let places = variables.iter().filter_map(|variable| guard.variables.iter().position(|it| it == variable));
        self.require(guard.description, Formula::new(description, places.map(|at| at as u32)), false);
        Some(())
    }

    /// `(r ?x ?y)` and `(s ?y ?z)` give `(t ?x ?z)`, whichever way each arc points.
    fn as_chain(&mut self, parts: &[Formula]) -> Option<()> {
        let table = &self.terminology.descriptions;
        let (heads, arcs): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.description.is_negated());
        let (&[head], &[one, other]) = (&heads[..], &arcs[..]) else { return None };
        let [_, to] = head.variables[..] else { return None };
        let (from, head) = table.as_role(&!head.clone(), to)?;
        let (first, last) = if one.variables.contains(&from) { (one, other) } else { (other, one) };
        let (between, second) = table.as_role(last, to)?;
        let (start, first) = table.as_role(first, between)?;
        (start == from).then(|| self.chains.push(Chain { first, second, head, citation: self.citation }))
    }
}

impl Terminology {
    /// Lists the names, and notes which costly features are used at all.
    fn survey(&mut self) {
        let (mut has_inverses, mut has_counts) = (false, false);
        for description in self.descriptions.iter() {
            let conditions = &self.uses(description).consequences;
            has_inverses |= conditions.iter().any(|it| it.rule == Rule::InverseRole);
            match self.descriptions.shape(description).clone() {
                Shape::Relation(Relation::Named(name)) if name.arity > 0 && !name.name.is_built_in_relation() => {
                    self.relations.entry(name).or_default();
                }
                Shape::Relation(Relation::Order(_) | Relation::Integer | Relation::Number) => {
                    self.compares_values = true
                }
                Shape::Some(role, _) => has_inverses |= role.is_inverse,
                Shape::AtLeast(_, role, _) => (has_inverses, has_counts) = (has_inverses || role.is_inverse, true),
                Shape::And(parts) if self.descriptions.arity(description) == 1 => {
                    for part in parts.iter().filter(|part| part.is_of_subject()) {
                        self.uses_mut(part.description).conjunctions.push(description);
                    }
                }
                _ => {}
            }
        }
        self.counts_backwards = has_inverses && has_counts;
        let mut parts: OrderedSet<Description> =
            self.meanings.iter().filter(|it| it.defines.is_some()).map(|it| it.body.description).collect();
        let mut at = 0;
        while let Some(&part) = parts.get_index(at) {
            self.has_general_quantifiers |= matches!(self.descriptions.shape(part), Shape::Exists(..));
            parts.extend(self.descriptions.parts(part));
            at += 1;
        }
    }
}
