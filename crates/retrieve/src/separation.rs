//! Disjoint types: what an individual is not, what it must then be, and where a contradiction can show.

use rustc_hash::FxHashMap;
use semnet_network::{Goal, Inference, OrderedMap, OrderedSet, ProofId, Sign, Term};
use semnet_syntax::Name;

use crate::Step;
use crate::axioms::{A4, DISJOINT, LAST_PART, NUMBERS};
use crate::hierarchy::{Direction, Reached, SUBTYPES};
use crate::retrieval::{Fact, Index, Retrieval, Retrieved, Row};

/// The `partition` and `disjoint-set` facts, by the types that they mention.
#[derive(Default)]
pub(crate) struct Separations {
    facts: Vec<Fact>,
    by_part: FxHashMap<Term, Vec<usize>>,
    by_whole: FxHashMap<Term, Vec<usize>>,
}

fn is_partition(terms: &[Term]) -> bool {
    terms[0] == Name::PARTITION.into()
}

fn parts(terms: &[Term]) -> &[Term] {
    &terms[1 + usize::from(is_partition(terms))..]
}

/// A set of types of which no two share a member.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Family {
    /// The distinct subtypes of this type.
    Under(Term),
    /// The types that this one of the [`Separations`] lists.
    Listed(usize),
}

/// Says that a type belongs to a family.
#[derive(Clone, Copy)]
struct Mark {
    family: Family,
    class: Term,
    proof: ProofId,
}

/// An individual's types that belong to families, each with the proof that it has that type.
type Marks = OrderedMap<Family, Vec<(Mark, ProofId)>>;

impl Mark {
    /// The axiom and the facts that make two marks of one family disjoint.
    fn apart_from(self, other: Mark) -> (&'static Inference, Vec<ProofId>) {
        match self.family {
            Family::Under(_) => (&A4, vec![self.proof, other.proof]),
            Family::Listed(_) => (&DISJOINT, vec![self.proof]),
        }
    }

    /// Among `marks`, one of another type of this family.
    fn rival(self, marks: &Marks) -> Option<(Mark, ProofId)> {
        marks.get(&self.family)?.iter().copied().find(|(other, _)| other.class != self.class)
    }
}

pub(crate) fn negative(slots: &[Option<Term>]) -> Goal {
    Goal::new(Sign::Negative, slots.iter().copied())
}

impl<S: From<Step>> Retrieval<'_, '_, S> {
    fn survey_separations(&mut self) -> Retrieved<()> {
        self.refresh(Index::Separations, |this| {
            let mut index = Separations { facts: this.all_stored(Name::PARTITION)?, ..Separations::default() };
            index.facts.extend(this.all_stored(Name::DISJOINT_SET)?);
            for (at, (terms, _)) in index.facts.iter().enumerate() {
                parts(terms).iter().for_each(|&part| index.by_part.entry(part).or_default().push(at));
                if is_partition(terms) {
                    index.by_whole.entry(terms[1]).or_default().push(at);
                }
            }
            this.view.separations = index;
            Ok(())
        })
    }

    /// The partitions that have this part and this whole.
    pub fn partitions(&mut self, part: Option<Term>, whole: Option<Term>) -> Retrieved<Vec<Fact>> {
        self.survey_separations()?;
        let Separations { facts, by_part, by_whole } = &self.view.separations;
        let positions = match (part, whole) {
            (Some(part), _) => by_part.get(&part).cloned().unwrap_or_default(),
            (None, Some(whole)) => by_whole.get(&whole).cloned().unwrap_or_default(),
            (None, None) => (0..facts.len()).collect(),
        };
        let fits = |(terms, _): &&Fact| is_partition(terms) && whole.is_none_or(|whole| whole == terms[1]);
        Ok(positions.into_iter().map(|at| &facts[at]).filter(fits).cloned().collect())
    }

    fn marks_of_type(&mut self, class: Term) -> Retrieved<Vec<Mark>> {
        self.survey_separations()?;
        let Separations { facts, by_part, .. } = &self.view.separations;
        let listed = by_part.get(&class).into_iter().flatten();
        let mut marks: Vec<_> =
            listed.map(|&at| Mark { family: Family::Listed(at), class, proof: facts[at].1 }).collect();
        if self.features.has(Name::DSUBTYPE) {
            let links = self.stored(&Goal::arc(Name::DSUBTYPE.into(), Some(class), None), true)?;
            marks.extend(links.into_iter().map(|(link, proof)| Mark { family: Family::Under(link[2]), class, proof }));
        }
        self.trace.work(marks.len())?;
        Ok(marks)
    }

    /// The marks of the types in `reached`, under any of their names. `claim` is what its proofs prove of a type.
    fn marks(&mut self, claim: [Term; 2], reached: &Reached) -> Retrieved<Marks> {
        let mut marks = Marks::default();
        for (&class, &proof) in reached {
            for name in self.view.classes.members(class) {
                for mark in self.marks_of_type(name)? {
                    let known = (Row::from_slice(&[claim[0], claim[1], class]), proof);
                    let proof = self.reword(Sign::Positive, &known, &[claim[0], claim[1], name])?;
                    marks.entry(mark.family).or_default().push((mark, proof));
                }
            }
        }
        Ok(marks)
    }

    fn marks_of(&mut self, individual: Term) -> Retrieved<Marks> {
        if !self.features.has_disjointness() {
            return Ok(Marks::default());
        }
        let types = self.types_of(individual)?;
        self.marks([Term::TYPE, individual], &types)
    }

    /// A.4, said of one individual: it is in no subtype of a type that is disjoint from one of its own.
    fn exclude(&mut self, individual: Term, marks: &Marks, class: Term) -> Retrieved<Option<ProofId>> {
        let terms = [Term::TYPE, individual, class];
        if let Some((_, proof)) = self.read(&negative(&terms.map(Some)), true)?.pop() {
            return Ok(Some(proof));
        } else if let Some(proof) = self.exclude_value(individual, class)? {
            return Ok(Some(proof));
        } else if marks.is_empty() {
            return Ok(None);
        }
        let own = self.marks_of_type(class)?;
        let mut clash = own.into_iter().find_map(|mark| Some((mark, None, mark.rival(marks)?)));
        if clash.is_none() {
            let supertypes = self.beyond(SUBTYPES, class, Direction::Up, None)?;
            let inherited = self.marks([Term::SUBTYPE, class], &supertypes)?.into_values().flatten();
            clash = inherited.into_iter().find_map(|(mark, link)| Some((mark, Some(link), mark.rival(marks)?)));
        }
        let Some((mark, link, (rival, membership))) = clash else { return Ok(None) };
        let (axiom, declarations) = rival.apart_from(mark);
        let premises: Vec<_> = [membership].into_iter().chain(link).chain(declarations).collect();
        self.deny(axiom, &terms, &premises).map(Some)
    }

    /// A string is no `Number`, and a fraction no `Integer`.
    fn exclude_value(&mut self, individual: Term, class: Term) -> Retrieved<Option<ProofId>> {
        let Some(value) = self.value_of(individual) else { return Ok(None) };
        let is_outside = match class.as_name() {
            Some(Name::INTEGER) => self.number_type(value) != Some(class),
            Some(Name::NUMBER) => self.number_type(value).is_none(),
            _ => false,
        };
        if !is_outside {
            return Ok(None);
        }
        let terms = Row::from_slice(&[Term::TYPE, value, class]);
        let proof = self.deny(&NUMBERS, &terms, &[])?;
        self.reword(Sign::Negative, &(terms, proof), &[Term::TYPE, individual, class]).map(Some)
    }

    /// The instances of `(not (type individual class))`.
    pub fn exclusions(&mut self, individual: Option<Term>, class: Option<Term>) -> Retrieved<Vec<Fact>> {
        let mut facts = self.read(&negative(&[Some(Term::TYPE), individual, class]), true)?;
        if !self.features.has_disjointness() && !self.features.has_number_types {
            return Ok(facts);
        }
        let classes: Vec<Term> =
            class.map_or_else(|| self.workspace.base.network.types().map(Term::of).collect(), |it| vec![it]);
        let mut individuals = self.candidates(individual)?;
        if individual.is_none() {
            individuals.extend(self.read(&Goal::arc(Term::TYPE, None, None), true)?.iter().map(|it| it.0[1]));
        }
        for individual in individuals {
            let marks = self.marks_of(individual)?;
            for &class in &classes {
                let proof = self.exclude(individual, &marks, class)?;
                facts.extend(proof.map(|proof| (Row::from_slice(&[Term::TYPE, individual, class]), proof)));
            }
        }
        Ok(facts)
    }

    /// `(partition t a b …) ∧ (type i t) ∧ (not (type i b)) ∧ … → (type i a)`. Adds those parts to `reached`.
    pub fn eliminate(&mut self, individual: Term, reached: &mut Reached) -> Retrieved<()> {
        if !self.features.has(Name::PARTITION) {
            return Ok(());
        }
        for (whole, membership) in reached.clone() {
            for (partition, declaration) in self.partitions(None, Some(whole))? {
                // Being in two parts is a contradiction, and must not put it in a third.
                if parts(&partition).iter().any(|part| reached.contains_key(part)) {
                    continue;
                }
                let marks = self.marks([Term::TYPE, individual], reached)?;
                let mut refutations = Vec::new();
                for &part in parts(&partition) {
                    refutations.push((part, self.exclude(individual, &marks, part)?));
                }
                let mut open = refutations.iter().filter(|(_, refutation)| refutation.is_none());
                if let (last, None) = (open.next().unwrap_or(&refutations[0]).0, open.next()) {
                    let others = refutations.iter().filter(|(part, _)| *part != last).filter_map(|it| it.1);
                    let premises: Vec<_> = [declaration, membership].into_iter().chain(others).collect();
                    reached.insert(last, self.affirm(&LAST_PART, &[Term::TYPE, individual, last], &premises)?);
                }
            }
        }
        Ok(())
    }

    /// A.4: `(dsubtype s t) ∧ (dsubtype u t) ∧ (type a s) ∧ (type b u) ∧ ¬IDENTICAL(s, u) → a ≠ b`.
    pub fn typed_apart(&mut self, a: Term, b: Term) -> Retrieved<Option<ProofId>> {
        let (own, others) = (self.marks_of(a)?, self.marks_of(b)?);
        let clash = own.into_values().flatten().find_map(|(mark, proof)| Some((mark, proof, mark.rival(&others)?)));
        let Some((mark, first, (rival, second))) = clash else { return Ok(None) };
        let (axiom, declarations) = mark.apart_from(rival);
        self.deny(axiom, &[Term::EQUAL, a, b], &[&[first, second], &declarations[..]].concat()).map(Some)
    }

    /// The instances of a negative goal that a search for contradictions has to try: every contradiction that the
    /// axioms can show, shows at one of these. They are far fewer than all its instances.
    pub fn denials(&mut self, goal: &Goal) -> Retrieved<Vec<Fact>> {
        let mut facts = self.read(goal, true)?;
        match goal.relation().and_then(Term::as_name) {
            Some(Name::TYPE) => {
                let typed = self.read(&Goal::arc(Term::TYPE, None, None), true)?;
                for individual in typed.iter().map(|it| it.0[1]).collect::<OrderedSet<_>>() {
                    let types = self.types_of(individual)?;
                    let marks = self.marks([Term::TYPE, individual], &types)?;
                    let clashing = marks.values().flatten().find(|(mark, _)| mark.rival(&marks).is_some());
                    let numbers =
                        [Name::INTEGER, Name::NUMBER].map(Term::of).into_iter().filter(|it| types.contains_key(it));
                    for class in clashing.map(|(mark, _)| mark.class).into_iter().chain(numbers) {
                        let proof = self.exclude(individual, &marks, class)?;
                        facts.extend(proof.map(|proof| (Row::from_slice(&[Term::TYPE, individual, class]), proof)));
                    }
                }
            }
            Some(Name::EQUAL) => {
                let mut pairs: Vec<_> = self.clashes()?.into_iter().map(|(a, b, _)| (a, b)).collect();
                for class in self.view.classes.joined() {
                    let names = self.telling_names(class[0])?;
                    let mut all =
                        names.iter().enumerate().flat_map(|(at, &a)| names[..at].iter().map(move |&b| (b, a)));
                    let mut is_apart = |(a, b)| self.spelled_apart(a, b).map(|proof| proof.map(|_| (a, b))).transpose();
                    pairs.extend(all.find_map(&mut is_apart).transpose()?);
                }
                for (a, b) in pairs {
                    facts.extend(self.spelled_apart(a, b)?.map(|proof| (Row::from_slice(&[Term::EQUAL, a, b]), proof)));
                }
            }
            Some(Name::HOLDS) => facts = self.propositions(Sign::Negative, None)?,
            _ => {}
        }
        Ok(facts)
    }
}
