//! What the classifier reads of a world.

use semnet_network::{
    Bound, Found, Goal, Literal, OrderedMap, OrderedSet, ProofId, Reached, Sign, Stop, Term, Terms, WantId, World,
    theory,
};
use semnet_syntax::Name;

use super::Others;
use super::abox::Source;
use super::scope::Scope;
use super::vocabulary::relation_of;
use super::{Assertion, proofs, witnesses};
use crate::description::{Constant, Descriptions, Formula, Relation, RelationName, Role};

/// About what an assertion costs, with its edges.
const ASSERTION_BYTES: usize = 400;

/// A reading of a world, which holds until that grows.
pub(super) struct Reading {
    revision: usize,
    wants: OrderedSet<WantId>,
    reached: Reached,
    /// Those that depend on all its wants already.
    askers: OrderedSet<usize>,
}

impl Reading {
    /// Calls `read` unless the world is as it was. Either way, whoever is asking comes to depend on what it wanted.
    fn renew<S>(
        last: &mut Option<Self>,
        world: &mut World<'_, '_, S>,
        read: impl FnOnce(&mut Reader<'_, '_, '_, S>) -> Result<(), Stop>,
    ) -> Result<Reached, Stop> {
        let revision = world.workspace.base.revision();
        if let Some(last) = last.as_mut().filter(|it| it.revision == revision) {
            // For one of those, a single want shows that the answer rests on the rules.
            let count = if last.askers.insert(world.asker()) { usize::MAX } else { 1 };
            world.workspace.base.reread(&last.wants.iter().copied().take(count).collect());
            return Ok(last.reached);
        }
        let earlier = world.workspace.base.take_reads();
        let mut reader = Reader { world, reached: Reached::default() };
        read(&mut reader)?;
        let (reached, askers) = (reader.reached, OrderedSet::from_iter([world.asker()]));
        let base = &mut world.workspace.base;
        let wants = base.take_reads();
        base.reread(&earlier);
        base.reread(&wants);
        *last = (!base.has_unexhausted()).then_some(Self { revision, wants, reached, askers });
        Ok(reached)
    }
}

struct Reader<'r, 'a, 'n, S> {
    world: &'r mut World<'a, 'n, S>,
    reached: Reached,
}

fn every(sign: Sign, relation: Term, arity: usize) -> Goal {
    Goal::new(sign, [Some(relation)].into_iter().chain(vec![None; arity]))
}

impl<S> Reader<'_, '_, '_, S> {
    /// Has the rules derive the goal, here or in any context that can be seen from here.
    fn want(&self, goal: &Goal) {
        self.world.workspace.base.want(goal);
        self.world.workspace.base.want(&goal.placed(Term::IN_CONTEXT, None));
    }

    fn stated(&mut self, goal: &Goal) -> Found {
        let mut found = Found::default();
        found.extend(self.world.workspace.base.network.facts.matching(goal));
        self.reached.insert(Bound::PathArcs);
        found
    }

    fn read(&mut self, goal: &Goal) -> Result<Found, Stop> {
        let mut found = Found::default();
        if let semnet_network::Coverage::Cut(reached) = self.world.read(goal, &mut found)? {
            self.reached |= reached;
        }
        self.world.trace.work(1 + found.len())?;
        Ok(found)
    }
}

/// Adds to `others` the declarations of this world that are not stated of all.
pub(super) fn declarations<S>(
    last: &mut Option<Reading>,
    others: &mut Others,
    world: &mut World<'_, '_, S>,
) -> Result<Reached, Stop> {
    Reading::renew(last, world, |reader| {
        let (network, concluded) = (reader.world.workspace.base.network, reader.world.concluded());
        let stated = network.facts.iter().filter_map(|it| Some(it.0.in_context()?.1.key()));
        let supposed = reader.world.supposed().iter().map(|it| it.as_literal().bare().key());
        let keys: OrderedSet<_> = stated.chain(supposed).chain(concluded.iter().filter_map(Goal::key)).collect();
        for key in keys.into_iter().filter(|it| it.sign == Sign::Positive && it.relation != Term::ROLE) {
            if key.relation.as_name().is_some_and(|it| theory::DECLARATIONS.contains(&it)) {
                let goal = every(key.sign, key.relation, key.arity);
                reader.want(&goal);
                for (terms, proof) in reader.read(&goal)?.iter() {
                    if network.facts.proof_of(Literal::positive(terms)).is_none() {
                        others.entry(Literal::positive(terms).to_buf()).or_insert(proof);
                    }
                }
            }
        }
        // Equal types are subtypes of each other.
        for (terms, proof) in reader.read(&Goal::arc(Term::EQUAL, None, None))?.iter() {
            if let &[_, one, other] = terms
                && one != other
                && (network.is_type(one) || network.is_type(other))
            {
                for link in [[Term::SUBTYPE, one, other], [Term::SUBTYPE, other, one]] {
                    others.entry(Literal::positive(&link).to_buf()).or_insert(proof);
                }
            }
        }
        Ok(())
    })
}

/// The goal for the facts of a relation.
pub(super) fn goal_of(sign: Sign, relation: RelationName, is_type: bool) -> Goal {
    match is_type {
        true => Goal::new(sign, [Some(Term::TYPE), None, Some(relation.name.into())]),
        false => every(sign, relation.name.into(), relation.arity),
    }
}

/// The description of a relation, or of its negation.
pub(super) fn describe(
    sign: Sign,
    relation: RelationName,
    table: &mut Descriptions,
) -> crate::description::Description {
    let description = match (relation.name, crate::description::Order::named(relation.name)) {
        (Name::EQUAL, _) if relation.arity == 2 => table.relation(Relation::Equal),
        (_, Some(order)) if relation.arity == 2 => table.relation(Relation::Order(order)),
        _ => table.as_predicate(relation),
    };
    if sign == Sign::Negative { !description } else { description }
}

impl Scope {
    /// Brings the ABox up to date.
    pub(super) fn read<S>(&mut self, table: &mut Descriptions, world: &mut World<'_, '_, S>) -> Result<Reached, Stop> {
        let (mut last, before) = (self.reading.take(), self.abox.assertions.len());
        let reached = Reading::renew(&mut last, world, |reader| {
            self.want(reader);
            self.read_facts(table, reader)
        })?;
        self.reading = last;
        self.close(table, world);
        world.trace.hold((self.abox.assertions.len() - before) * ASSERTION_BYTES)?;
        Ok(reached)
    }

    fn want<S>(&self, reader: &Reader<'_, '_, '_, S>) {
        let network = reader.world.workspace.base.network;
        let is_type = |relation: RelationName| relation.arity == 1 && network.is_type(relation.name.into());
        for topic in reader.world.concluded() {
            let is_wanted = match (relation_of(&topic.slots), topic.relation()) {
                (Some(relation), _) => self.contains(relation),
                (None, Some(head)) => head == Term::TYPE,
                (None, None) => {
                    let own = self.relations.iter().filter(|it| it.arity == topic.arity() && !is_type(**it));
                    own.for_each(|&it| reader.want(&goal_of(topic.sign, it, false)));
                    false
                }
            };
            if is_wanted {
                reader.want(topic);
            }
        }
        let closed = self.closed.iter().filter(|it| it.0.arity == 1);
        closed.for_each(|&(it, _)| reader.want(&goal_of(Sign::Negative, it, is_type(it))));
    }

    fn read_facts<S>(&mut self, table: &mut Descriptions, reader: &mut Reader<'_, '_, '_, S>) -> Result<(), Stop> {
        let network = reader.world.workspace.base.network;
        let own = self.relations.iter().filter(|it| it.arity != 1 || !network.is_type(it.name.into()));
        let heads = [(Term::TYPE, 2)].into_iter().chain(own.map(|it| (it.name.into(), it.arity)));
        let goals: Vec<Goal> =
            heads.flat_map(|(head, arity)| [Sign::Positive, Sign::Negative].map(|it| every(it, head, arity))).collect();
        let equalities = every(Sign::Positive, Term::EQUAL, 2);
        for goal in goals.iter().filter(|&it| *it != equalities) {
            let is_unread =
                goal.sign == Sign::Positive && relation_of(&goal.slots).is_some_and(|it| self.unread.contains(&it));
            for (terms, proof) in if is_unread { reader.stated(goal) } else { reader.read(goal)? }.iter() {
                self.take_in(Literal { sign: goal.sign, terms }, proof, table, &reader.world.workspace.terms);
            }
        }
        let (found, terms) = (reader.read(&equalities)?, &reader.world.workspace.terms);
        self.everyone =
            found.iter().filter(|it| it.1 == ProofId::NONE).map(|it| Constant::of(it.0[1], terms)).collect();
        // Congruence also joins the terms that a run makes to quote a sentence. Those are no individuals.
        let is_individual = |&it: &Term| {
            terms.parts(it).is_none()
                || terms.is_witness(it)
                || self.abox.individuals.contains_key(&Constant::of(it, terms))
        };
        let links = || found.iter().filter(|it| it.1 != ProofId::NONE);
        let classes: OrderedSet<Term> =
            links().filter(|it| it.0[1..].iter().any(is_individual)).map(|it| it.0[1]).collect();
        for (link, proof) in links().filter(|it| classes.contains(&it.0[1])) {
            self.take_in(Literal::positive(link), proof, table, terms);
        }
        Ok(())
    }

    fn take_in(&mut self, fact: Literal<'_>, proof: ProofId, table: &mut Descriptions, terms: &Terms) {
        let Some(relation) = relation_of(&Goal::from(fact).slots).filter(|&it| self.contains(it)) else { return };
        let arguments = fact.terms[1..=relation.arity].iter().map(|&it| Constant::of(it, terms)).collect();
        let assertion = Assertion { description: describe(fact.sign, relation, table), arguments };
        assertion.arguments.iter().for_each(|it| witnesses::admit(it, &mut self.abox, terms));
        self.abox.insert(assertion, Source::Fact(proof));
    }

    /// Says of each individual that it has no fillers of a closed relation but those that are proved.
    fn close<S>(&mut self, table: &mut Descriptions, world: &mut World<'_, '_, S>) {
        let roles = self.closed.iter().filter(|it| it.0.arity == 2).copied().collect::<Vec<_>>();
        if !roles.is_empty() {
            self.everyone.iter().for_each(|it| _ = self.abox.join(std::slice::from_ref(it)));
        }
        for (relation, declared) in roles {
            let Some(instances) = world.workspace.base.exhaust(&goal_of(Sign::Positive, relation, false)) else {
                continue;
            };
            let (arc, done) = (table.named(relation.name, 2), self.closed_up_to.entry(relation).or_default());
            let new = std::mem::replace(done, self.abox.individuals.len())..self.abox.individuals.len();
            for is_inverse in [false, true].into_iter().filter(|_| !new.is_empty()) {
                let mut fillers = OrderedMap::<Term, Vec<(Term, ProofId)>>::default();
                for (fact, proof) in &instances.facts {
                    let [from, to] = Role { relation: arc, is_inverse }.ends(fact.terms[1], fact.terms[2]);
                    fillers.entry(from).or_default().push((to, *proof));
                }
                for at in new.clone() {
                    let (subject, workspace) = (self.abox.individuals.keys()[at].clone(), &mut *world.workspace);
                    let term = subject.to_term(&mut workspace.terms);
                    // More may be known of an arbitrary individual, and a witness may be anybody.
                    if !theory::is_spelled_out(term, &workspace.terms) {
                        continue;
                    }
                    let own = fillers.get(&term).map_or(&[][..], |it| it);
                    let being = |it: &(Term, _)| Formula::new(table.being(Constant::of(it.0, &workspace.terms)), [0]);
                    let cases: Vec<_> = own.iter().map(being).collect();
                    let listed = table.or(cases).description;
                    let description = !table.some(Role { relation: arc, is_inverse }, !listed);
                    let premises = [declared].into_iter().chain(instances.doubt);
                    let proof = proofs::no_others((relation.name, is_inverse), term, own, premises, workspace);
                    self.abox.insert(
                        Assertion { description, arguments: [subject].into_iter().collect() },
                        Source::Closure(proof),
                    );
                }
            }
        }
    }
}
