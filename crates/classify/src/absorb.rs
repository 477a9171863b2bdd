//! Decides what recognition watches for.
//!
//! A description is *recognisable* if edges alone can show it: names, `and`, `or` and `forsome` along a role.
//! Recognition is the structural test for those, run from the leaves up while a graph is elaborated, and so shared
//! by all definitions at once. For any other description, its *cue* is the recognisable part: where the cue is
//! missing, no test is needed.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Rule;
use crate::description::{Citation, Description, Formula, Role, Shape};
use crate::gather::Gatherer;
use crate::terminology::{Consequence, Terminology};

/// An abbreviation passes no cue on that is deeper or wider than this.
const LARGEST_CUE: usize = 12;

struct Absorber<'a> {
    terminology: &'a mut Terminology,
    cues: FxHashMap<Description, Description>,
}

impl Gatherer<'_> {
    pub fn absorb(&mut self) {
        let mut absorber = Absorber { terminology: &mut self.terminology, cues: FxHashMap::default() };
        absorber.find_abbreviations();
        for description in absorber.terminology.descriptions.iter() {
            absorber.definitions(description);
        }
        for &(denied, citation) in &self.denials {
            absorber.deny(denied, Rule::Axiom, citation);
        }
        // With dozens of chains this would double every graph.
        if absorber.terminology.chains.are_many() {
            return;
        }
        for relation in absorber.terminology.descriptions.iter() {
            [false, true].into_iter().for_each(|is_inverse| absorber.domains(Role { relation, is_inverse }));
        }
    }
}

impl Absorber<'_> {
    fn of_subject(&self, description: Description) -> Formula {
        self.terminology.descriptions.formula(description)
    }

    /// The names that have one exact definition, and of which nothing else is said.
    fn only_defined(&self) -> Vec<Description> {
        let (terminology, table) = (&*self.terminology, &self.terminology.descriptions);
        let bodies =
            table.iter().filter_map(|it| if let Shape::Exists(_, body) = table.shape(it) { Some(body) } else { None });
        let guards: FxHashSet<_> =
            bodies.flat_map(|body| table.conjuncts(body.clone())).map(|it| it.description).collect();
        let is_only_defined = |&name: &Description| {
            let uses = terminology.uses(name);
            matches!(uses.definitions[..], [(_, citation)] if uses.consequences.iter().all(|it| it.citation == citation && it.rule == Rule::Expansion))
                && uses.disjoint_sets.is_empty()
                && table.arity(name) == 1
                && !guards.contains(&name)
        };
        table.iter().filter(is_only_defined).collect()
    }

    /// Marks those of them that are not recursive and not recognisable, each after the names in its definition.
    fn find_abbreviations(&mut self) {
        let names = self.only_defined();
        let mut users: FxHashMap<Description, Vec<usize>> = names.iter().map(|&name| (name, Vec::new())).collect();
        let mut waiting = vec![0; names.len()];
        for (at, &name) in names.iter().enumerate() {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![self.terminology.uses(name).definitions[0].0]);
            while let Some(part) = pending.pop().map(Description::unsigned) {
                if seen.insert(part) {
                    pending.extend(self.terminology.descriptions.parts(part));
                    waiting[at] += users.get_mut(&part).map_or(0, |users| (users.push(at), 1).1);
                }
            }
        }
        let mut ready: Vec<usize> = (0..names.len()).filter(|&at| waiting[at] == 0).collect();
        while let Some(name) = ready.pop().map(|at| names[at]) {
            let definition = self.terminology.uses(name).definitions[0].0;
            let cue = self.cue(definition);
            if cue != definition {
                let table = &mut self.terminology.descriptions;
                let is_shallow = |part: &Formula| table.depth(part.description) as usize <= LARGEST_CUE;
                let parts: Vec<_> =
                    table.conjuncts(table.formula(cue)).into_iter().filter(is_shallow).take(LARGEST_CUE).collect();
                self.cues.insert(name, table.and(parts).description);
                self.terminology.uses_mut(name).is_abbreviation = true;
            }
            for &user in &users[&name] {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
    }

    /// A recognisable description that `description` implies. It is the description itself if that is recognisable.
    fn cue(&mut self, description: Description) -> Description {
        if let Some(&cue) = self.cues.get(&description) {
            return cue;
        }
        let table = &self.terminology.descriptions;
        let cue = match (table.shape(description).clone(), description.is_negated()) {
            _ if description == Description::BOTTOM => description,
            _ if table.arity(description) != 1 => Description::TOP,
            _ if table.as_named(description).is_some() || table.as_being(description).is_some() => description,
            (Shape::And(parts), is_or) => {
                let cue_of = |part: &Formula| match part.is_of_subject() {
                    true => self.cue(part.description.signed_like(description)),
                    false => Description::TOP,
                };
                let cues: Vec<_> = parts.iter().map(cue_of).collect();
                let cues: Vec<_> = cues.into_iter().map(|cue| self.of_subject(cue)).collect();
                let table = &mut self.terminology.descriptions;
                (if is_or { table.or(cues) } else { table.and(cues) }).description
            }
            (Shape::AtLeast(1, _, filler), false) if self.cue(filler) == filler => description,
            (Shape::Some(role, filler) | Shape::AtLeast(_, role, filler), false) => {
                let filler = self.cue(filler);
                self.terminology.descriptions.some(role, filler)
            }
            _ => Description::TOP,
        };
        self.cues.insert(description, cue);
        cue
    }

    /// Makes each exact definition of a name sufficient for it.
    fn definitions(&mut self, name: Description) {
        if let Shape::Exists(_, body) = self.terminology.descriptions.shape(name) {
            // So that a `forall` can tell which of its conditions hold without a case split.
            for part in self.terminology.descriptions.conjuncts(body.clone()) {
                if self.cue(part.description) == part.description {
                    self.watch(part.description);
                }
            }
        }
        let (uses, is_concept) = (self.terminology.uses(name), self.terminology.descriptions.arity(name) == 1);
        let is_abbreviation = uses.is_abbreviation;
        for (definition, citation) in uses.definitions.clone() {
            if is_abbreviation || !is_concept {
                self.add(!name, !definition, Rule::Expansion, citation);
            } else {
                let denied = [self.of_subject(definition), !self.of_subject(name)];
                let denied =
                    self.terminology.descriptions.conjuncts(denied[0].clone()).into_iter().chain([denied[1].clone()]);
                self.deny_all(denied.collect(), Rule::Recognition, citation);
            }
            match self.cue(definition) {
                cue if cue == definition && is_concept => {}
                Description::TOP => self.terminology.always_suggested.push(name),
                cue => {
                    self.watch(cue);
                    self.terminology.uses_mut(cue).suggests.push(name);
                }
            }
        }
    }

    /// What holds wherever an arc of this role starts.
    fn domains_of(&self, role: Role) -> impl Iterator<Item = &Consequence> {
        let conditions = self.terminology.uses(role.relation).consequences.iter();
        conditions.filter(move |it| it.formula.variables[..] == [u32::from(role.is_inverse)])
    }

    /// The arcs that a chain gives between fillers are never added, so its domain waits for a restriction instead.
    /// One that the chain's first arc gives anyway need not.
    fn domains(&mut self, role: Role) {
        let is_given = |first: Role, domain: Description| {
            let above = self.terminology.roles_above(first);
            above.keys().flat_map(|&it| self.domains_of(it)).any(|it| it.formula.description == domain)
        };
        let chains = self.terminology.chains.giving(role);
        let is_needed = |it: &&Consequence| chains.iter().any(|chain| !is_given(chain.first, it.formula.description));
        for domain in self.domains_of(role).filter(is_needed).cloned().collect::<Vec<_>>() {
            let restriction = self.terminology.descriptions.some(role, Description::TOP);
            self.watch(restriction);
            self.add(restriction, domain.formula.description, Rule::DomainAndRange, domain.citation);
        }
    }

    fn deny(&mut self, denied: Description, rule: Rule, citation: Citation) {
        self.deny_all(self.terminology.descriptions.conjuncts(self.of_subject(denied)), rule, citation);
    }

    /// Nothing is in all of `parts`. So wherever the recognisable ones are seen, the others are not all true.
    fn deny_all(&mut self, parts: Vec<Formula>, rule: Rule, citation: Citation) {
        let (mut seen, mut rest, mut cues) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            let cue = if part.is_of_subject() { self.cue(part.description) } else { Description::TOP };
            if cue == part.description {
                seen.push(part);
            } else {
                cues.push(self.of_subject(cue));
                rest.push(part);
            }
        }
        // A conclusion with several cases is worth putting off for as long as possible.
        if seen.is_empty() || rest.len() > 1 {
            seen.extend(cues);
        }
        let table = &mut self.terminology.descriptions;
        let (trigger, formula) = (table.and(seen).description, !table.and(rest));
        let consequence = Consequence { formula, rule, citation };
        if trigger == Description::TOP {
            self.terminology.universals.push(consequence);
        } else {
            self.watch(trigger);
            self.terminology.uses_mut(trigger).consequences.push(consequence);
        }
    }

    fn add(&mut self, trigger: Description, conclusion: Description, rule: Rule, citation: Citation) {
        let formula = self.of_subject(conclusion);
        self.terminology.uses_mut(trigger).consequences.push(Consequence { formula, rule, citation });
    }

    /// Has recognition add this recognisable description wherever it holds.
    fn watch(&mut self, description: Description) {
        let mut pending = vec![description];
        while let Some(whole) = pending.pop() {
            if whole.unsigned() == Description::TOP
                || std::mem::replace(&mut self.terminology.uses_mut(whole).is_watched, true)
            {
                continue;
            }
            let mut enough = Vec::new();
            match self.terminology.descriptions.shape(whole).clone() {
                Shape::And(parts) if whole.is_negated() => {
                    enough.extend(parts.iter().map(|part| (!part.description, Rule::Recognition, Citation::default())));
                }
                Shape::And(parts) => pending.extend(parts.iter().map(|part| part.description)),
                Shape::AtLeast(_, role, filler) => {
                    enough.push((
                        self.terminology.descriptions.some(role, filler),
                        Rule::NonEmptySet,
                        Citation::default(),
                    ));
                }
                Shape::Some(role, filler) => {
                    let by = if filler == Description::TOP { role.relation } else { filler };
                    self.terminology.uses_mut(by).restrictions.push((role, whole));
                    pending.push(filler);
                    let Terminology { unfoldings, chains, descriptions, .. } = self.terminology;
                    enough.extend(unfoldings.of(whole, chains, descriptions).iter().copied());
                }
                Shape::Relation(_) | Shape::Apply(..) | Shape::Exists(..) => {}
            }
            for (part, rule, citation) in enough {
                self.add(part, whole, rule, citation);
                pending.push(part);
            }
        }
    }
}
