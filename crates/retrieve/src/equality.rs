//! Equality on ground terms: what is stated or concluded, A.3, congruence, and canonical names.

use semnet_network::{Bound, Goal, Literal, OrderedSet, ProofId, Sign, Term};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A3, CANONICAL, COMPARISON, CONGRUENCE, IDENTITY, SYMMETRY, TRANSITIVITY};
use crate::classes::Application;
use crate::retrieval::{Fact, Index, Retrieval, Retrieved, Row};

impl<S: From<Step>> Retrieval<'_, '_, S> {
    /// Brings the classes of equal terms up to date.
    pub fn survey_equalities(&mut self) -> Retrieved<()> {
        if !self.features.has_equality() {
            return Ok(());
        }
        self.refresh(Index::Classes, |this| {
            for (terms, proof) in this.all_stored(Name::EQUAL)? {
                if this.view.classes.sources.insert(proof) {
                    this.view.classes.equated.insert(terms[1]);
                    this.join(terms[1], terms[2], proof)?;
                }
            }
            for (terms, proof) in this.all_stored(Name::ROLE)? {
                this.enter_role(&terms, proof)?;
            }
            this.close()?;
            while this.name_canonically()? {
                this.close()?;
            }
            Ok(())
        })?;
        self.close()
    }

    fn join(&mut self, a: Term, b: Term, proof: ProofId) -> Retrieved<()> {
        let (terms, classes) = (&self.workspace.terms, &mut self.view.classes);
        classes.has_equal_types |= [a, b].into_iter().any(|it| self.workspace.base.network.is_type(it));
        classes.join(a, b, proof, |term| terms.is_value(term));
        self.trace.hold(128)
    }

    fn enter(&mut self, application: Application) -> Retrieved<()> {
        self.view.classes.add(application, |term| self.workspace.terms.is_value(term));
        self.trace.hold(192)
    }

    fn enter_role(&mut self, role: &[Term], proof: ProofId) -> Retrieved<()> {
        if !self.view.classes.sources.insert(proof) {
            return Ok(());
        }
        self.view.classes.listed.insert(role[3]);
        self.enter(Application { arguments: Row::from_slice(&role[1..3]), value: role[3], role: Some(proof) })
    }

    /// Congruence closure, in which a role is one more function of its owner.
    fn close(&mut self) -> Retrieved<()> {
        let terms = self.workspace.terms.iter();
        let entered = std::mem::replace(&mut self.view.classes.entered, terms.len());
        for value in terms.skip(entered) {
            if let Some(parts) = self.workspace.terms.parts(value) {
                self.enter(Application { arguments: Row::from_slice(parts), value, role: None })?;
            }
        }
        while let Some((first, second)) = self.view.classes.next_collision() {
            let equality = [Term::EQUAL, first.value, second.value];
            let proof = if let Some((one, other)) = first.role.zip(second.role) {
                // A.3: (role o r v) ∧ (role o r w) → v = w
                let role =
                    |it: &Application| Row::from_slice(&[Term::ROLE, it.arguments[0], it.arguments[1], second.value]);
                let other = self.reword(Sign::Positive, &(role(&second), other), &role(&first))?;
                self.affirm(&A3, &equality, &[one, other])?
            } else {
                let differing = first.arguments.iter().zip(&second.arguments).filter(|(a, b)| a != b);
                let premises: Vec<_> = differing.map(|(&a, &b)| self.prove_equal(a, b)).collect::<Retrieved<_>>()?;
                self.affirm(&CONGRUENCE, &equality, &premises)?
            };
            self.join(first.value, second.value, proof)?;
        }
        Ok(())
    }

    /// The paper's preprocessing: each member of a type that is defined by its roles equals `(T filler …)`.
    /// Members that agree on the roles are then equal by congruence. Says whether anything new came of it.
    fn name_canonically(&mut self) -> Retrieved<bool> {
        let before = self.view.classes.sources.len();
        for (definition, declared) in self.all_stored(Name::DEFINED_BY_ROLES)? {
            self.describe_written_names(&definition, declared)?;
            let (class, roles) = (definition[1], &definition[2..]);
            for (member, membership) in self.members(class)? {
                let individual = member[1];
                let is_name = |parts: &[Term]| parts[0] == class && parts.len() == roles.len() + 1;
                let names = self.view.classes.members(individual);
                if member[2] != class || names.iter().any(|&it| self.workspace.terms.parts(it).is_some_and(is_name)) {
                    continue;
                }
                let (mut name, mut premises) = (vec![class], vec![declared, membership]);
                for &role in roles {
                    let fillers =
                        self.read(&Goal::positive([Some(Term::ROLE), Some(individual), Some(role), None]), true)?;
                    let Some((terms, proof)) = fillers.iter().min_by_key(|it| self.workspace.terms.is_witness(it.0[3]))
                    else {
                        break;
                    };
                    name.push(terms[3]);
                    premises.push(*proof);
                }
                if is_name(&name) {
                    let name = self.workspace.terms.compound(&name);
                    let proof = self.affirm(&CANONICAL, &[Term::EQUAL, individual, name], &premises)?;
                    self.view.classes.sources.insert(proof);
                    self.view.classes.listed.insert(name);
                    self.join(individual, name, proof)?;
                }
            }
        }
        Ok(self.view.classes.sources.len() > before)
    }

    /// A canonical name has its type and its roles by its form, whether or not any other name equals it.
    fn describe_written_names(&mut self, definition: &[Term], declared: ProofId) -> Retrieved<()> {
        let lemmas = self.workspace.base.lemmas().iter().flat_map(|(fact, _)| fact.bare().arguments());
        let mut names: OrderedSet<Term> = lemmas.chain(&self.view.asked).copied().collect();
        names.extend(self.individuals()?);
        for name in names {
            let parts = Row::from_slice(self.workspace.terms.parts(name).unwrap_or_default());
            if parts.len() + 1 != definition.len() || parts[0] != definition[1] {
                continue;
            }
            let typed = Row::from_slice(&[Term::TYPE, name, parts[0]]);
            let roles = definition[2..]
                .iter()
                .zip(&parts[1..])
                .map(|(&role, &filler)| Row::from([Term::ROLE, name, role, filler]));
            for terms in [typed].into_iter().chain(roles) {
                let proof = self.affirm(&CANONICAL, &terms, &[declared])?;
                if self.view.canonical.insert(Literal::positive(&terms), proof) && terms[0] == Term::ROLE {
                    self.enter_role(&terms, proof)?;
                }
            }
        }
        Ok(())
    }

    /// A proof of `(= a b)` or of `(= b a)`, for two terms of one class.
    pub fn prove_equal(&mut self, a: Term, b: Term) -> Retrieved<ProofId> {
        // Walk from b towards a, as far as a term that is already known to equal a.
        let (mut route, mut term, mut so_far) = (Vec::new(), b, None);
        while term != a && so_far.is_none() {
            let Some((nearer, link)) = self.view.classes.towards(a, term) else { break };
            route.push((term, link));
            term = nearer;
            so_far = self.view.concluded.proof_of(Literal::positive(&[Term::EQUAL, a, term])).filter(|_| term != a);
        }
        for (term, link) in route.into_iter().rev() {
            so_far = Some(match so_far {
                Some(so_far) => self.affirm(&TRANSITIVITY, &[Term::EQUAL, a, term], &[so_far, link])?,
                None => link,
            });
        }
        so_far.map_or_else(|| self.affirm(&IDENTITY, &[Term::EQUAL, a, a], &[]), Ok)
    }

    /// `(= a b)`, from a proof of that or of `(= b a)`.
    fn oriented(&mut self, a: Term, b: Term, proof: ProofId) -> Retrieved<Fact> {
        let terms = Row::from_slice(&[Term::EQUAL, a, b]);
        let known = self.workspace.proofs.node(proof, self.workspace.base.network).conclusion;
        let proof =
            if *known.as_literal().bare().terms == *terms { proof } else { self.affirm(&SYMMETRY, &terms, &[proof])? };
        Ok((terms, proof))
    }

    /// The instances of `(= a b)`.
    pub fn equalities(&mut self, a: Option<Term>, b: Option<Term>) -> Retrieved<Vec<Fact>> {
        let mut starts = self.candidates(a.or(b))?;
        if a.or(b).is_none() {
            for class in self.view.classes.joined() {
                // Congruence also joins the terms that a run makes to quote a sentence. Those are no individuals.
                let (terms, classes) = (&self.workspace.terms, &self.view.classes);
                let is_individual = |&it: &Term| {
                    terms.parts(it).is_none()
                        || terms.is_witness(it)
                        || classes.listed.contains(&it)
                        || classes.equated.contains(&it)
                        || starts.contains(&it)
                };
                if let Some(individual) = class.into_iter().find(is_individual) {
                    starts.extend(self.names_for(individual)?);
                }
            }
        }
        let mut pairs = Vec::new();
        for start in starts {
            let others = match a.and(b) {
                Some(b) => Vec::from_iter(self.view.classes.are_same(start, b).then_some(b)),
                None => self.names_for(start)?,
            };
            for other in others {
                let proof = self.prove_equal(start, other)?;
                pairs.push(if a.is_none() && b.is_some() { (other, start, proof) } else { (start, other, proof) });
            }
        }
        pairs.extend(self.clashes()?.into_iter().flat_map(|(x, y, proof)| [(x, y, proof), (y, x, proof)]));
        pairs.retain(|&(x, y, _)| a.is_none_or(|a| a == x) && b.is_none_or(|b| b == y));
        pairs.into_iter().map(|(x, y, proof)| self.oriented(x, y, proof)).collect()
    }

    /// The first name of each class as equal to the others. Then each individual as equal to itself, without a proof.
    pub fn spanning_equalities(&mut self) -> Retrieved<Vec<Fact>> {
        let mut facts = Vec::new();
        for class in self.view.classes.joined() {
            for &other in &class[1..] {
                let proof = self.prove_equal(class[0], other)?;
                facts.push(self.oriented(class[0], other, proof)?);
            }
        }
        let identity = |it| (Row::from_slice(&[Term::EQUAL, it, it]), ProofId::NONE);
        facts.extend(self.individuals()?.into_iter().map(identity));
        Ok(facts)
    }

    /// The equalities that would join two values: each as it was found, and as it bears on those values.
    pub fn clashes(&mut self) -> Retrieved<Vec<(Term, Term, ProofId)>> {
        let mut clashes = Vec::new();
        for (a, b, proof) in self.view.classes.clashes() {
            let Some((x, y)) = self.value_of(a).zip(self.value_of(b)) else { continue };
            let known = self.oriented(a, b, proof)?;
            clashes.extend([(a, b, known.1), (x, y, self.reword(Sign::Positive, &known, &[Term::EQUAL, x, y])?)]);
        }
        Ok(clashes)
    }

    /// The number or string that the term is or equals.
    pub fn value_of(&mut self, term: Term) -> Option<Term> {
        if self.workspace.terms.is_value(term) { Some(term) } else { self.view.classes.value(term) }
    }

    /// The term, and the other names under which an answer gives it. Of the compound terms that equal it there may
    /// be no end, so those are the written ones, and each of them with other names for its arguments.
    pub fn names_for(&mut self, term: Term) -> Retrieved<Vec<Term>> {
        let mut names = OrderedSet::from_iter([term]);
        for member in self.view.classes.members(term) {
            let (terms, written) = (&self.workspace.terms, &self.workspace.base.network.terms);
            if member != term
                && !(written.contains(member) || terms.is_witness(member) || self.view.classes.listed.contains(&member))
            {
                continue;
            }
            names.insert(member);
            let Some(parts) = terms.parts(member).filter(|_| !terms.is_witness(member)).map(Row::from_slice) else {
                continue;
            };
            let mut spellings = vec![Row::from_slice(&parts[..1])];
            for &part in &parts[1..] {
                let mut others = self.view.classes.members(part);
                others.retain(|other| *other == part || terms.parts(*other).is_none());
                let longer =
                    spellings.iter().flat_map(|row| others.iter().map(|&it| row.iter().copied().chain([it]).collect()));
                let most = self.workspace.base.network.bounds.count(Bound::Spellings);
                if spellings.len().saturating_mul(others.len()) > most.max(1) {
                    self.trace.reach(Bound::Spellings);
                }
                spellings = longer.take(most.max(1)).collect();
            }
            names.extend(spellings.iter().map(|spelling| self.workspace.terms.compound(spelling)));
        }
        self.close()?;
        Ok(names.into_iter().collect())
    }

    /// A comparison of the values that two terms equal.
    pub fn compare(&mut self, sign: Sign, terms: [Term; 3]) -> Retrieved<Vec<Fact>> {
        let Some((a, b)) = self.value_of(terms[1]).zip(self.value_of(terms[2])) else { return Ok(Vec::new()) };
        let values = Row::from_slice(&[terms[0], a, b]);
        let comparison = Literal { sign, terms: &values };
        if !self.workspace.terms.satisfy(comparison) {
            return Ok(Vec::new());
        }
        let proof = self.step(&COMPARISON, comparison, &[])?;
        Ok(vec![(Row::from_slice(&terms), self.reword(sign, &(values, proof), &terms)?)])
    }
}
