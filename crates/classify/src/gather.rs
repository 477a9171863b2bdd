//! Reads a knowledge base into a [`Terminology`]. Each sentence goes where the fewest edges will set it off.

use rustc_hash::FxHashMap;
use semnet_network::theory::{self, Commitment};
use semnet_network::{Bound, Literal, LiteralBuf, Network, OrderedSet, Sign, StatementId, Term, Terms};
use semnet_syntax::{Form, Name, Sentence};

use crate::chains::Chain;
use crate::description::{Argument, Citation, Constant, Description, Formula, Relation, RelationName, Shape, Variable};
use crate::implied::is_implied_by_a_definition;
use crate::terminology::{Consequence, Meaning, Terminology};
use crate::translate::{Dialect, Translator, single_valued};
use crate::{Declaration, Rule};

pub(crate) const ROLE: RelationName = RelationName { name: Name::ROLE, arity: 3 };

pub(crate) struct Gatherer<'a> {
    network: &'a Network,
    pub terminology: Terminology,
    /// Axioms about one variable, each as a description of nothing. They wait until every name is known.
    pub denials: Vec<(Description, Citation)>,
    chains: Vec<Chain>,
    constants: OrderedSet<Constant>,
    functions: OrderedSet<RelationName>,
    /// The disjoint set of each type's distinct subtypes, and that of its distinct members.
    families: FxHashMap<(Term, bool), usize>,
    /// The statement at hand, and its constants.
    citation: Citation,
    mentioned: OrderedSet<Constant>,
}

impl<'a> Gatherer<'a> {
    pub fn new(network: &'a Network, declarations: &[Declaration]) -> Self {
        let (terminology, denials, chains, constants, functions, families, citation, mentioned) = Default::default();
        let mut this =
            Self { network, terminology, denials, chains, constants, functions, families, citation, mentioned };
        this.terminology.bounds = network.bounds.clone();
        for name in network.types().filter(|name| !matches!(*name, Name::INTEGER | Name::NUMBER)) {
            this.terminology.descriptions.named(name, 1);
        }
        declarations.iter().for_each(|declaration| this.declaration(declaration));
        this
    }

    /// Reads the network's rules, and some more, as implications.
    pub fn rules(&mut self, more: &[(StatementId, Sentence)]) {
        let network = self.network;
        let own = network.rules().filter(|&(id, _)| !is_implied_by_a_definition(network.statement(id)));
        own.chain(more.iter().map(|(id, rule)| (*id, rule))).for_each(|(id, rule)| self.rule(id, rule));
    }

    /// Takes in the stated facts, and `others` that hold in some world. Those are cited by numbers that run on from
    /// the network's statements.
    pub fn finish(mut self, others: &[LiteralBuf], terms: &Terms) -> Terminology {
        // A.3
        if self.terminology.description(ROLE).is_some() {
            self.citation = Citation::default();
            self.function(ROLE);
        }
        let network = self.network;
        self.terminology.declared = self.terminology.descriptions.count();
        self.terminology.constants = self.constants.clone();
        self.follow_facts();
        for (fact, proof) in network.facts.iter() {
            let statement = network.origin(proof).filter(|&it| !is_implied_by_a_definition(network.statement(it)));
            let Some(statement) = statement else { continue };
            self.fact(statement, fact, terms);
            if let (Sign::Positive, &[Term::EQUAL, one, other]) = (fact.sign, fact.terms)
                && network.is_type(one)
            {
                self.fact(statement, Literal::positive(&[Term::SUBTYPE, one, other]), terms);
                self.fact(statement, Literal::positive(&[Term::SUBTYPE, other, one]), terms);
            }
        }
        for (number, fact) in (network.statements().count() as u32..).zip(others) {
            self.fact(StatementId(number), fact.as_literal(), terms);
        }
        self.terminology.descriptions.relation(Relation::Equal);
        self.terminology.index_chains(&self.chains);
        self.absorb();
        self.terminology.survey();
        self.terminology
    }

    fn function(&mut self, function: RelationName) {
        if self.functions.insert(function) {
            let axiom = single_valued(&mut self.terminology.descriptions, function);
            self.deny(Vec::new(), vec![!axiom]);
        }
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
        functions.into_iter().for_each(|function| self.function(function));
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
    pub fn rule(&mut self, statement: StatementId, rule: &Sentence) {
        let mut translator = Translator::new(&mut self.terminology.descriptions, &self.network.names, Dialect::Rule);
        let translated = translator.rule(rule);
        let Translator { constants, is_partial, has_absence, .. } = translator;
        if (is_partial || translated.is_err()) && !has_absence {
            self.note_unread(rule);
        }
        let Ok((variables, body)) = translated else { return };
        self.cite(statement);
        self.mention(constants);
        self.deny(variables, vec![!body]);
    }

    /// Notes the relations of a rule's conditions. A graph that has none of them would not have set it off.
    fn note_unread(&mut self, mut rule: &Sentence) {
        while let Form::Forall(_, body) = &rule.form {
            rule = body;
        }
        let Terminology { descriptions, unread, .. } = &mut self.terminology;
        let Form::Implies(given, _) = &rule.form else { return unread.push(Description::TOP) };
        given.for_each_atom(&mut |relation, arguments| {
            let mut name =
                |name, arity| unread.extend(descriptions.find(Relation::Named(RelationName { name, arity })));
            match (relation.as_name(), arguments) {
                (Some(Name::TYPE), [_, class]) if class.as_name().is_some() => {
                    name(class.as_name().unwrap_or(Name::TYPE), 1)
                }
                (Some(Name::PATH), [path, _, _]) => {
                    let mut pending = vec![path];
                    while let Some(part) = pending.pop() {
                        part.as_name().into_iter().for_each(|label| name(label, 2));
                        pending.extend(part.as_apply().into_iter().flat_map(|it| it.1));
                    }
                }
                (Some(Name::TYPE) | None, _) => unread.push(Description::TOP),
                (Some(relation), _) => name(relation, arguments.len()),
            }
        });
    }

    /// Counts as mentioned the individuals that arcs lead to from those that are, unless there are too many arcs.
    fn follow_facts(&mut self) {
        if self.constants.is_empty() {
            return;
        }
        let mut arcs = FxHashMap::<Constant, Vec<Constant>>::default();
        for (fact, _) in self.network.facts.iter() {
            let (Some(name), &[from, to]) = (fact.relation().as_name(), fact.arguments()) else { continue };
            if self.terminology.description(RelationName { name, arity: 2 }).is_some() {
                let [from, to] = [from, to].map(|it| Constant::of(it, &self.network.terms));
                arcs.entry(from).or_default().push(to);
            }
        }
        let (mut reached, mut at, mut followed) = (self.constants.clone(), 0, 0);
        while let Some(next) = reached.get_index(at) {
            let ends = arcs.remove(next).unwrap_or_default();
            (at, followed) = (at + 1, followed + ends.len());
            reached.extend(ends);
        }
        if followed <= self.network.bounds.count(Bound::NamedFacts) {
            self.constants = reached;
        }
    }

    fn concept(&mut self, term: Term) -> Option<Description> {
        Some(self.terminology.descriptions.as_predicate(RelationName { name: term.as_name()?, arity: 1 }))
    }

    fn concepts(&mut self, terms: &[Term]) -> Option<Vec<Description>> {
        terms.iter().map(|&it| self.concept(it)).collect()
    }

    fn fact(&mut self, statement: StatementId, fact: Literal<'_>, terms: &Terms) {
        if fact == Literal::positive(&[Name::UNIQUE_NAMES.into()]) {
            self.terminology.unique_names = Some(self.terminology.descriptions.cite([statement]));
        }
        for (commitment, _) in theory::meaning(fact) {
            self.commit(statement, commitment, terms);
        }
        if !self.constants.is_empty() {
            self.fact_about_constants(statement, fact, terms);
        }
    }

    fn commit(&mut self, statement: StatementId, commitment: Commitment<'_>, terms: &Terms) -> Option<()> {
        let of_subject = |description| Formula::new(description, [0]);
        self.cite(statement);
        match commitment {
            Commitment::Subtype { below, above } => {
                let (below, above) = (self.concept(below)?, self.concept(above)?);
                self.require(below, of_subject(above), false);
            }
            Commitment::Cover { whole, parts } => {
                let (whole, parts) = (self.concept(whole)?, self.concepts(parts)?);
                let cases = self.terminology.descriptions.or(parts.into_iter().map(of_subject));
                self.require(whole, cases, false);
            }
            Commitment::Disjoint(types) => {
                let set = self.terminology.disjoint_sets.len();
                self.terminology.disjoint_sets.push(Vec::new());
                types.iter().for_each(|&it| _ = self.concept(it).map(|member| self.keep_apart(set, member)));
            }
            Commitment::DistinctType { class, family } => {
                let (member, set) = (self.concept(class)?, self.family(family, false));
                self.keep_apart(set, member);
            }
            Commitment::DistinctMember { individual, family } if theory::is_spelled_out(individual, terms) => {
                let (member, set) =
                    (self.terminology.descriptions.being(Constant::of(individual, terms)), self.family(family, true));
                self.keep_apart(set, member);
            }
            Commitment::Member { individual, class } if !self.constants.is_empty() => {
                self.fact_about_constants(statement, Literal::positive(&[Term::TYPE, individual, class]), terms);
            }
            Commitment::Arc { label, from, to } if !self.constants.is_empty() => {
                self.fact_about_constants(statement, Literal::positive(&[label, from, to]), terms);
            }
            _ => {}
        }
        Some(())
    }

    fn family(&mut self, family: Term, is_of_members: bool) -> usize {
        let sets = &mut self.terminology.disjoint_sets;
        *self.families.entry((family, is_of_members)).or_insert_with(|| {
            sets.push(Vec::new());
            sets.len() - 1
        })
    }

    fn keep_apart(&mut self, set: usize, member: Description) {
        self.terminology.disjoint_sets[set].push(member);
        self.terminology.uses_mut(member).disjoint_sets.push((set, self.citation));
    }

    /// Keeps a fact if it is about nothing but constants that definitions mention.
    fn fact_about_constants(&mut self, statement: StatementId, fact: Literal<'_>, terms: &Terms) -> Option<()> {
        let (head, arguments) = match fact.terms {
            [Term::TYPE, _, class] => (*class, &fact.terms[1..2]),
            _ => (fact.relation(), fact.arguments()),
        };
        let constants: Vec<_> = arguments.iter().map(|&it| Constant::of(it, terms)).collect();
        let mentioned = constants.iter().filter(|&it| self.constants.contains(it)).count();
        if mentioned < constants.len() {
            let is_known = head == Term::EQUAL
                || self
                    .terminology
                    .description(RelationName { name: head.as_name()?, arity: arguments.len() })
                    .is_some();
            self.terminology.has_unread_facts |= mentioned > 0 && is_known;
            return None;
        }
        let relation = match (head.as_name()?, constants.len()) {
            (Name::EQUAL, 2) => self.terminology.descriptions.relation(Relation::Equal),
            (name, _) if name.is_built_in_relation() && name != Name::ROLE => return None,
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
                Shape::Relation(Relation::In(length)) => self.membership_lengths.push(length),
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
        let bodies = self.meanings.iter().filter(|it| it.defines.is_some()).map(|it| it.body.description);
        let parts = self.descriptions.all_parts(bodies);
        self.has_general_quantifiers = parts.iter().any(|&it| matches!(self.descriptions.shape(it), Shape::Exists(..)));
    }
}
