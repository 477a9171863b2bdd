//! The classifier as a specialist of the process graph. It answers what follows from the declarations, the
//! definitions and the axioms only by cases, by counting, or through unnamed things.
//!
//! Rules are no part of its theory, since `ask` never runs one backwards. It sees their conclusions as facts, and
//! they see its unnamed fillers as witnesses.

mod abox;
mod closures;
mod completion;
mod proofs;
mod reading;
mod realiser;
mod scope;
mod search;
mod sentence;
mod subtypes;
mod vocabulary;
mod witnesses;

use std::cell::OnceCell;
use std::rc::Rc;

use semnet_network::{
    Coverage, Expertise, Found, Goal, Inference, LiteralBuf, Network, OrderedMap, ProofId, Specialist, Statement,
    StatementId, Stop, Term, Terms, World,
};
use semnet_syntax::{Name, Names, Sentence};

pub(crate) use self::completion::{Assertion, Finding};
pub use self::proofs::{CLASSIFICATION, NO_OTHERS, REALISATION};
use self::realiser::Realiser;
use self::subtypes::Subtypes;
use self::vocabulary::Vocabulary;
use crate::gather::{Gatherer, ROLE};
use crate::implied::is_implied_by_a_definition;
use crate::{Classifier, Declaration, Implied, Switches, Terminology};

/// What the classifier brings to every `ask`. Making it does no reasoning.
#[derive(Debug)]
pub struct Expert {
    declarations: Vec<Declaration>,
    /// The inferences by which other declarations imply rules that are first-order sentences.
    first_order: &'static [&'static Inference],
    /// The rules that are kept outside the network.
    more_rules: Vec<(StatementId, Sentence)>,
    vocabulary: Vocabulary,
    /// For each [`Purpose`], the terminology of a world that has only the stated declarations.
    terminologies: [OnceCell<Rc<Terminology>>; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Individuals,
    /// `subtype` agrees with `subsumes`, which reads a rule as an implication.
    Subtypes,
}

/// The declarations that hold in a world and are not stated of every world, each with its proof.
type Others = OrderedMap<LiteralBuf, ProofId>;

self_cell::self_cell!(
    /// A quiet classifier with a terminology of its own.
    struct Reasoner {
        owner: (Rc<Terminology>, Names),
        #[covariant]
        dependent: Classifier,
    }
);

impl Expert {
    /// The expert, and the rules that the process graph is to run for the definitions. `terminology` is that of the
    /// same declarations, and may be empty if there are none.
    pub fn new(
        network: &Network,
        terminology: &Terminology,
        declarations: Vec<Declaration>,
        first_order: &'static [&'static Inference],
        more_rules: Vec<(StatementId, Sentence)>,
    ) -> (Self, Vec<Implied>) {
        let (vocabulary, rules) = Vocabulary::new(network, terminology, |it| is_among(it, first_order));
        (Self { declarations, first_order, more_rules, vocabulary, terminologies: Default::default() }, rules)
    }

    fn terminology(&self, purpose: Purpose, others: &[LiteralBuf], network: &Network, terms: &Terms) -> Terminology {
        let mut gatherer = Gatherer::new(network, &self.declarations);
        if purpose == Purpose::Subtypes {
            gatherer.rules(&self.more_rules);
            return gatherer.finish(others, terms);
        }
        let first_order = network.rules().filter(|&(id, _)| is_among(network.statement(id), self.first_order));
        first_order.for_each(|(id, rule)| gatherer.rule(id, rule));
        if self.vocabulary.counts_roles() {
            gatherer.terminology.descriptions.named(ROLE.name, ROLE.arity);
        }
        gatherer.finish(others, terms)
    }

    fn reasoner<S>(&self, purpose: Purpose, others: &Others, world: &World<'_, '_, S>) -> Reasoner {
        let (network, facts) = (world.workspace.base.network, Vec::from_iter(others.keys().cloned()));
        let make = || Rc::new(self.terminology(purpose, &facts, network, &world.workspace.terms));
        let terminology =
            if facts.is_empty() { self.terminologies[purpose as usize].get_or_init(make).clone() } else { make() };
        // Its edges are not steps of the query's, so the watch hears of the query's own count.
        let (budget, count) = (world.trace.budget(), world.trace.count());
        let watch = budget.watch.clone().map(|watch| Rc::new(move |_| watch(count)) as _);
        let budget = semnet_network::Budget { watch, bytes: budget.bytes, ..Default::default() };
        Reasoner::new((terminology, Names::default()), |(terminology, names)| Classifier {
            is_quiet: true,
            ..Classifier::new(terminology, names, Switches::default(), budget)
        })
    }
}

fn is_among(statement: &Statement, inferences: &[&'static Inference]) -> bool {
    statement.implied_by.is_some_and(|it| inferences.contains(&it))
}

impl<S> Expertise<S> for Expert {
    fn covers(&self, goal: &Goal, supposed: &[LiteralBuf], terms: &Terms) -> bool {
        self.vocabulary.supposing(supposed).covers(goal, terms)
    }

    fn knows(&self, statement: &Statement) -> bool {
        // It reads no facts of a variable relation, or of a built-in one that the retriever has axioms for.
        let mut is_plain = true;
        if let Some(sentence) = statement.sentence.as_deref().filter(|_| statement.implied_by.is_some()) {
            sentence.for_each_atom(&mut |relation, _| {
                is_plain &= relation.as_name().is_some_and(|it| {
                    !it.is_built_in_relation() || it.is_comparison() || matches!(it, Name::TYPE | Name::EQUAL)
                });
            });
        }
        is_plain && (is_implied_by_a_definition(statement) || is_among(statement, self.first_order))
    }

    fn concludes(&self) -> Vec<Goal> {
        self.vocabulary.concludes()
    }

    fn specialist(&self) -> Box<dyn Specialist<S> + '_> {
        Box::new(Consultant { expert: self, others: Others::default(), read_at: None, realiser: None, subtypes: None })
    }
}

/// The expert at work in one world.
struct Consultant<'e> {
    expert: &'e Expert,
    others: Others,
    read_at: Option<reading::Reading>,
    realiser: Option<Realiser>,
    subtypes: Option<Subtypes>,
}

impl<S> Specialist<S> for Consultant<'_> {
    fn find(&mut self, goal: &Goal, world: &mut World<'_, '_, S>, found: &mut Found) -> Result<Coverage, Stop> {
        let (expert, wants) = (self.expert, world.workspace.base.wants());
        let (view, mut reached) = (expert.vocabulary.supposing(world.supposed()), semnet_network::Reached::default());
        if view.is_open {
            let known = self.others.len();
            reached |= reading::declarations(&mut self.read_at, &mut self.others, world)?;
            if world.workspace.base.wants() > wants {
                return Ok(Coverage::Waiting);
            } else if self.others.len() > known {
                (self.realiser, self.subtypes) = (None, None);
            }
        }
        for goal in view.spell_out(goal, &world.workspace.terms) {
            let others = &self.others;
            if goal.relation() == Some(Term::SUBTYPE) {
                let new = || Subtypes::new(expert.reasoner(Purpose::Subtypes, others, world), others, world);
                match self.subtypes.get_or_insert_with(new).find(&goal, view, world, found)? {
                    Coverage::Waiting => return Ok(Coverage::Waiting),
                    Coverage::Cut(more) => reached |= more,
                    _ => {}
                }
                continue;
            }
            let unread = || closures::too_large(world.workspace.base.network, &expert.more_rules);
            let new = || Realiser::new(expert.reasoner(Purpose::Individuals, others, world), unread(), others, world);
            reached |= self.realiser.get_or_insert_with(new).find(&goal, view, world, found)?;
        }
        Ok(if world.workspace.base.wants() > wants { Coverage::Waiting } else { reached.into() })
    }
}
