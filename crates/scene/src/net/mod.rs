//! The Hierarchy and Network views: facts as nodes and arcs.
//!
//! A term's node has the term's text as its key, and a fact's arc has the fact's. A reasoner's view starts from a
//! [`Net`], adds what its run infers, draws it, and then changes the diagram as it needs.

mod contexts;
mod draw;
mod focus;
mod merge;
mod properties;
mod selection;

use semnet::{KnowledgeBase, Span};
use semnet_network::{Goal, Literal, LiteralBuf, OrderedMap, OrderedSet, Printer, ProofId, Sign, Term};
use semnet_syntax::Name;

pub(crate) use self::contexts::{DURING, MOST_CONTEXTS, SUBCONTEXT};
use crate::diagram::{Diagram, Emphasis, Flow};
use crate::moment::Drawing;
use crate::{Action, Control, Cue, View};

/// The option that holds the relation that the Hierarchy view follows, in place of the usual ones.
const RELATION: &str = "relation";
/// The option that puts a relation's first argument on top.
const FLIPPED: &str = "flipped";
const MOST_RELATIONS: usize = 40;

const HIERARCHICAL: [Name; 5] = [Name::SUBTYPE, Name::TYPE, Name::ISA, Name::DSUBTYPE, Name::DTYPE];

/// A fact to draw.
#[derive(Clone)]
pub(crate) struct Fact {
    pub literal: LiteralBuf,
    pub is_inferred: bool,
    /// Whether it is inferred only after the step shown.
    pub is_to_come: bool,
    /// Its statement, or the rule that inferred it.
    pub span: Option<Span>,
}

pub(crate) struct Net<'a> {
    pub kb: &'a KnowledgeBase,
    pub cue: &'a Cue,
    pub printer: Printer<'a>,
    /// Whether a stated fact is drawn.
    pub admits: Box<dyn Fn(Literal<'_>) -> bool + 'a>,
    /// What is drawn beside the stated facts, the most important first.
    pub added: OrderedMap<LiteralBuf, Fact>,
    /// The terms to keep in view when not everything fits, the most important first.
    pub seeds: OrderedSet<Term>,
    /// The facts to light, as printed.
    pub lit: OrderedMap<String, Emphasis>,
    /// The context that is drawn, and those whose facts it sees.
    pub context: Option<Term>,
    pub seen: OrderedSet<Term>,
    /// The relation that the Hierarchy view follows unless the user chooses, in place of the usual ones.
    pub follows: Option<Term>,
}

impl<'a> Net<'a> {
    /// The stated facts, where no run has made terms of its own.
    pub(crate) fn stated(kb: &'a KnowledgeBase, cue: &'a Cue) -> Self {
        Self::new(kb, cue, kb.network.printer())
    }

    pub(crate) fn new(kb: &'a KnowledgeBase, cue: &'a Cue, printer: Printer<'a>) -> Self {
        Self::within(kb, cue, printer, None)
    }

    /// The facts as they are seen from `context`, unless the user has chosen another.
    pub(crate) fn within(kb: &'a KnowledgeBase, cue: &'a Cue, printer: Printer<'a>, context: Option<Term>) -> Self {
        let (added, seeds, lit, seen, follows) = Default::default();
        let mut net = Self { kb, cue, printer, admits: Box::new(|_| true), added, seeds, lit, context, seen, follows };
        net.enter(context);
        net.link_partitions();
        net
    }

    /// A partition states that its parts are subtypes, so it is drawn as those links.
    fn link_partitions(&mut self) {
        let facts = &self.kb.network.facts;
        for key in facts.relations().filter(|key| key.relation == Name::PARTITION.into() && key.sign == Sign::Positive)
        {
            let goal = Goal::positive((0..=key.arity).map(|at| (at == 0).then_some(key.relation)));
            for (partition, proof) in facts.matching(&goal) {
                let links = partition.terms[2..].iter().map(|&part| [Term::SUBTYPE, part, partition.terms[1]]);
                for link in links.filter(|link| facts.proof_of(Literal::positive(link)).is_none()) {
                    let fact =
                        Fact { literal: Literal::positive(&link).to_buf(), ..self.stated_fact((partition, proof)) };
                    self.added.insert(fact.literal.clone(), fact);
                }
            }
        }
    }

    /// Adds an inferred fact, unless it is stated or was added before.
    pub(crate) fn infer(&mut self, literal: LiteralBuf, is_to_come: bool, span: Option<Span>) {
        if self.kb.network.facts.proof_of(literal.as_literal()).is_none() {
            self.added.entry(literal.clone()).or_insert(Fact { literal, is_inferred: true, is_to_come, span });
        }
    }

    /// Lights a fact at least this brightly.
    pub(crate) fn light(&mut self, fact: &str, emphasis: Emphasis) {
        let lit = self.lit.entry(fact.to_owned()).or_insert(emphasis);
        *lit = emphasis.max(*lit);
    }

    /// Lights `shown` whenever `fact` is lit.
    pub(crate) fn light_as(&mut self, fact: &LiteralBuf, shown: &LiteralBuf) {
        if let Some(&emphasis) = self.lit.get(&self.printer.literal(fact.as_literal())) {
            self.light(&self.printer.literal(shown.as_literal()), emphasis);
        }
    }

    /// Leaves out an inferred fact that says no more than `shown`, which is lit in its place.
    pub(crate) fn draw_as(&mut self, fact: &LiteralBuf, shown: &LiteralBuf) {
        self.light_as(fact, shown);
        if self.added.get(fact).is_some_and(|it| it.is_inferred) {
            self.added.shift_remove(fact);
        }
    }

    fn stated_fact(&self, (literal, proof): (Literal<'_>, ProofId)) -> Fact {
        let statement = self.kb.network.origin(proof).map(|id| self.kb.network.statement(id));
        let is_inferred = statement.is_some_and(|statement| statement.implied_by.is_some());
        Fact {
            literal: literal.to_buf(),
            is_inferred,
            is_to_come: false,
            span: statement.map(|statement| statement.span),
        }
    }

    /// The binary relations, with how many facts each has.
    fn arcs(&self) -> OrderedMap<Term, usize> {
        let facts = &self.kb.network.facts;
        let stated = facts.relations().map(|key| (key, facts.count(key)));
        let all = stated.chain(self.added.keys().map(|literal| (literal.as_literal().key(), 1)));
        let mut arcs = OrderedMap::default();
        all.filter(|(key, _)| key.arity == 2 && key.sign == Sign::Positive)
            .for_each(|(key, count)| *arcs.entry(key.relation).or_default() += count);
        arcs
    }

    pub(crate) fn has_hierarchy(&self) -> bool {
        let arcs = self.arcs();
        HIERARCHICAL.iter().any(|&name| arcs.contains_key(&Term::of(name)))
    }

    pub(crate) fn draw(&self, view: View) -> Drawing {
        let mut drawing = if view == View::Hierarchy { self.hierarchy() } else { self.network() };
        selection::show(self, &mut drawing);
        self.offer_contexts(&mut drawing);
        drawing
    }

    fn network(&self) -> Drawing {
        // Where contexts lie, and which names are disjoint, are statements about the network and not part of it.
        let is_part = |literal: Literal<'_>| {
            let about = [Name::SUBCONTEXT, Name::DISJOINT_SET, Name::PARTITION, Name::DEFINED_BY_ROLES, Name::CLOSED];
            let is_about = literal.relation().is_context_marker() || about.map(Term::of).contains(&literal.relation());
            literal.terms.len() > 1 && !is_about
        };
        let when_empty = match self.kb.program.contexts().next() {
            Some(_) => "No facts are seen from here. Choose another context to draw.",
            None => "There are no facts to draw yet. Try (likes ann bob).",
        };
        let flow = if self.has_hierarchy() { Flow::Up } else { Flow::Right };
        self.picture(&is_part, flow, when_empty)
    }

    fn hierarchy(&self) -> Drawing {
        let mut arcs = self.arcs();
        arcs.retain(|&relation, _| {
            !relation.is_built_in_relation() || [Name::SUBCONTEXT, Name::DURING].map(Term::of).contains(&relation)
        });
        arcs.sort_by(|_, a, _, b| b.cmp(a));
        let named = |name| arcs.keys().copied().find(|&it| self.printer.term(it) == name);
        let named = self.cue.option(RELATION).map_or(self.follows, named);
        let has_usual = self.has_hierarchy();
        let chosen = named.or(arcs.keys().copied().next().filter(|_| !has_usual));

        let is_link = |literal: Literal<'_>| {
            let follows =
                chosen.map_or(HIERARCHICAL.map(Term::of).contains(&literal.relation()), |it| it == literal.relation());
            follows && literal.terms.len() == 3 && literal.sign == Sign::Positive
        };
        let is_flipped = chosen.is_some() && self.cue.option(FLIPPED).is_some();
        let flow = if is_flipped { Flow::Down } else { Flow::Up };
        let mut drawing = self.picture(&is_link, flow, "There is no hierarchy yet. Try (subtype Canary Bird).");
        chosen.into_iter().for_each(|relation| self.fill_places(relation, &mut drawing.diagram));

        let relations = arcs.keys().take(MOST_RELATIONS).chain(&chosen).copied().collect::<OrderedSet<_>>();
        let usual = has_usual.then(|| ("subtype, type, isa".to_owned(), Action::set(RELATION, "")));
        let others = relations
            .iter()
            .map(|&relation| self.printer.term(relation))
            .map(|name| (name.clone(), Action::set(RELATION, name)));
        let choices: Vec<_> = usual.into_iter().chain(others).collect();
        let at = chosen.and_then(|it| relations.get_index_of(&it)).map_or(0, |at| at + usize::from(has_usual));
        if choices.len() > 1 {
            drawing.controls.push(Control::Choice { label: "Follow".to_owned(), choices, chosen: at });
        }
        if chosen.is_some() {
            let action = if is_flipped { Action::clear(FLIPPED) } else { Action::set(FLIPPED, "yes") };
            drawing.controls.push(Control::Toggle { label: "Arcs point down".to_owned(), is_on: is_flipped, action });
        }
        drawing
    }

    fn picture(&self, belongs: &dyn Fn(Literal<'_>) -> bool, flow: Flow, when_empty: &str) -> Drawing {
        let focus = focus::choose(self, belongs);
        if focus.facts.is_empty() && focus.note.is_none() {
            return Diagram::empty(when_empty).into();
        }
        let controls = focus
            .note
            .iter()
            .map(|_| Control::Search { label: "Find".to_owned(), option: focus::FIND.to_owned() })
            .collect();
        let diagram = Diagram { flow, note: focus.note, ..draw::diagram(self, &focus.facts) };
        let mut drawing = Drawing { diagram, controls, ..Drawing::default() };
        self.merge(&focus.facts, &mut drawing);
        drawing
    }
}
