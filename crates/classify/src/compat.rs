//! Items that the [`Expert`](crate::Expert) has superseded. They work on a snapshot of the facts, and see no context.

#![allow(deprecated)]

use semnet_network::{Bound, Literal, Network, OrderedMap, OrderedSet, Sign, Term, Terms};
use semnet_syntax::{Name, Sentence, Span};

use crate::classifier::{Classifier, Halt, Run};
use crate::description::{Constant, Description, Formula, Relation, RelationName, Role};
use crate::expert::{Assertion, CLASSIFICATION, Finding, REALISATION};
use crate::implied::inclusion;
use crate::{Implied, Taxonomy, Terminology};

/// What the knowledge base proves of the relations in a terminology.
#[deprecated(note = "the process graph consults an `Expert` on demand")]
#[derive(Default)]
pub struct Knowledge {
    facts: OrderedSet<Assertion>,
    closed: OrderedSet<Description>,
}

/// A rule about one individual: its conditions are the facts that the proof used.
#[deprecated(note = "the process graph consults an `Expert` on demand")]
#[derive(Clone, Debug, PartialEq)]
pub struct Realised {
    pub rule: Implied,
    /// The closed relations that it rests on, each with how many facts it had.
    closures: Vec<(Description, usize)>,
}

impl Knowledge {
    /// Takes in a literal, if the terminology speaks of its relation.
    pub fn learn(&mut self, literal: Literal<'_>, terms: &Terms, terminology: &Terminology) {
        let (head, arguments) = match literal.terms {
            [Term::TYPE, _, class] => (*class, &literal.terms[1..2]),
            _ => (literal.relation(), literal.arguments()),
        };
        let relation = head.as_name().map(|name| match name {
            Name::EQUAL => Relation::Equal,
            _ => Relation::Named(RelationName { name, arity: arguments.len() }),
        });
        let Some(description) = relation.and_then(|it| terminology.descriptions.find(it)) else { return };
        let description = if literal.sign == Sign::Negative { !description } else { description };
        if arguments.iter().all(|&it| it.as_name().is_some() || terms.is_value(it)) {
            self.facts.insert(Assertion {
                description,
                arguments: arguments.iter().map(|&it| Constant::of(it, terms)).collect(),
            });
        }
    }

    /// Says that every fact of the relation has been learnt, and that there are no others.
    pub fn close(&mut self, relation: RelationName, _has_rules: bool, terminology: &Terminology) {
        self.closed.extend(terminology.description(relation).filter(|_| relation.arity <= 2));
    }

    pub fn is_empty(&self) -> bool {
        self.facts.iter().all(|it| it.arguments.is_empty())
    }

    fn of(&self, relation: Description) -> impl Iterator<Item = &Assertion> {
        self.facts.iter().filter(move |it| it.description == relation)
    }

    /// Whether the closed relations that a conclusion counted on have gained no facts since.
    pub fn upholds(&self, realised: &Realised) -> bool {
        realised.closures.iter().all(|&(it, count)| self.closed.contains(&it) && self.of(it).count() <= count)
    }
}

/// The assertions of a graph, each with the closed relation that it comes from, if it is no fact.
type Assertions = OrderedMap<Assertion, Option<Description>>;

impl Classifier<'_> {
    /// Like [`Classifier::classify`], with an allowance that is in step with the size of the terminology.
    #[deprecated(note = "loading no longer classifies; use `classify`, which keeps to the run's budget")]
    pub fn classify_briefly(&mut self) -> Taxonomy {
        let total = 3_000_000 + 4_000 * self.terminology.relations.len() as u64;
        self.classify_within(total.min(self.limit(Bound::TaxonomyWork)), 8)
    }

    /// The types of each individual beyond what is known, and the individuals that were left for lack of time.
    /// Facts that contradict the definitions are left out.
    #[deprecated(note = "the process graph consults an `Expert` on demand")]
    pub fn realise(&mut self, knowledge: &Knowledge, network: &Network) -> (Vec<Realised>, Vec<Name>) {
        let individuals: OrderedSet<Constant> = knowledge.facts.iter().flat_map(|it| it.arguments.clone()).collect();
        let mut assertions: Assertions = knowledge.facts.iter().map(|it| (it.clone(), None)).collect();
        for (&relation, subject) in knowledge.closed.iter().flat_map(|it| individuals.iter().map(move |of| (it, of))) {
            let arguments = || [subject.clone()].into_iter().collect();
            let closures = self.closures(relation, subject, knowledge).into_iter();
            assertions.extend(
                closures.map(|description| (Assertion { description, arguments: arguments() }, Some(relation))),
            );
        }
        let (mut realised, mut done, allowance) = (Vec::new(), 0, self.limit(Bound::RealisationWork));
        self.is_quiet = true;
        _ = self.within(allowance, |this| -> Run {
            let mut given = Default::default();
            while let Err(halt) = this.take_in(individuals.iter(), assertions.keys().enumerate(), &mut given) {
                let Halt::Clash(clash) = halt else { return Err(halt) };
                let blamed: Vec<_> = this.graph.grounds(clash).iter().filter_map(|it| given.get(it).copied()).collect();
                let has_closures = blamed.iter().any(|&at| assertions[at].is_some());
                let mut numbers = 0..;
                assertions.retain(|_, it| {
                    !(numbers.next().is_some_and(|at| blamed.contains(&at)) && it.is_some() == has_closures)
                });
                blamed.first().ok_or(halt)?;
            }
            for subject in &individuals {
                let node = this.place(subject)?;
                let labels = this.graph[node].labels.iter().map(|&it| this.graph[it].description);
                for description in labels.chain(this.model().suggested(&[node])).collect::<Vec<_>>() {
                    let fact = Assertion { description, arguments: [subject.clone()].into_iter().collect() };
                    if this.descriptions.as_named(description).is_some()
                        && !knowledge.facts.contains(&fact)
                        && let Finding::Proved(edge) = this.entails(description, &fact.arguments)?
                    {
                        let grounds = this.graph.grounds(edge);
                        let used = grounds.iter().filter_map(|it| assertions.get_index(*given.get(it)?));
                        let mut cited =
                            grounds.iter().rev().flat_map(|&it| this.descriptions.cited(this.graph[it].citation));
                        let declared =
                            cited.find(|&&it| this.terminology.meanings.iter().any(|meaning| meaning.statement == it));
                        realised.extend(
                            declared.map(|&it| this.as_rule(&fact, used, knowledge, network.statement(it).span)),
                        );
                    }
                }
                done += 1;
            }
            Ok(())
        });
        let left = individuals
            .iter()
            .skip(done)
            .filter_map(|it| if let Constant::Name(name) = it { Some(*name) } else { None });
        (realised, left.collect())
    }

    /// That the subject is not in a closed type, or that each of its fillers is one of those that are known.
    fn closures(&mut self, relation: Description, subject: &Constant, knowledge: &Knowledge) -> Vec<Description> {
        let own = |place: usize| knowledge.of(relation).filter(move |it| it.arguments[place] == *subject);
        if self.descriptions.arity(relation) == 1 {
            return Vec::from_iter(own(0).next().is_none().then_some(!relation));
        }
        let closure = |place: usize| {
            let being = |it: &Assertion| Formula::new(self.descriptions.being(it.arguments[1 - place].clone()), [0]);
            let cases: Vec<_> = own(place).map(being).collect();
            let listed = self.descriptions.or(cases).description;
            !self.descriptions.some(Role { relation, is_inverse: place == 1 }, !listed)
        };
        [0, 1].map(closure).into()
    }

    fn as_rule<'a>(
        &self,
        fact: &Assertion,
        used: impl Iterator<Item = (&'a Assertion, &'a Option<Description>)>,
        knowledge: &Knowledge,
        span: Span,
    ) -> Realised {
        let name = |it: Description| self.descriptions.as_named(it.unsigned()).map_or(Name::EQUAL, |it| it.name);
        let literal = |it: &Assertion| {
            let atom = Sentence::atom(span, name(it.description), it.arguments.iter().map(Constant::to_expr).collect());
            if it.description.is_negated() { atom.negated() } else { atom }
        };
        let (mut given, mut closed) = (Vec::new(), OrderedSet::default());
        for (assertion, relation) in used {
            match relation {
                Some(relation) => _ = closed.insert(*relation),
                None => given.push(literal(assertion)),
            }
        }
        given.extend(
            closed.iter().map(|&it| Sentence::atom(span, Name::CLOSED, vec![Constant::Name(name(it)).to_expr()])),
        );
        let rule = match given.is_empty() {
            true => literal(fact),
            false => Sentence::implies(span, Sentence::and(span, given), literal(fact)),
        };
        Realised {
            rule: (rule, &REALISATION),
            closures: closed.iter().map(|&it| (it, knowledge.of(it).count())).collect(),
        }
    }
}

impl Terminology {
    /// The links of a taxonomy that nothing states.
    #[deprecated(note = "the process graph consults an `Expert` on demand")]
    pub fn inferred_subtypes(&self, taxonomy: &Taxonomy, network: &Network) -> Vec<Implied> {
        let as_implied = |(below, above)| {
            let span = network.statement(self.statement_about(below, above)?).span;
            Some((inclusion(span, below, above), &CLASSIFICATION))
        };
        taxonomy.inferred_links(self).filter_map(as_implied).collect()
    }
}
