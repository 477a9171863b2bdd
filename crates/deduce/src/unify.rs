//! Comparing formulas: the factored unifier of a question and a consequent, and "is more general than".

use semnet_network::{OrderedSet, Stop, Terms};

use crate::template::{Pattern, Template, Var};

/// The most general unifier of a question Q and a consequent T, factored so that neither needs renaming: Qσ = Tτ.
///
/// Both bindings give terms over T's variables. A variable of Q that lands inside one of those terms is numbered on
/// from T's, and `borrowed` says which it was.
#[derive(Debug, PartialEq)]
pub(crate) struct Unifier {
    /// σ: a term for each variable of Q.
    pub source: Vec<Template>,
    /// τ: a term for each variable of T's rule.
    pub target: Vec<Template>,
    pub borrowed: Vec<Var>,
}

/// A unifier can be exponentially larger than its formulas. This many steps are far more than a sane rule needs.
const MOST_WORK: usize = 1 << 16;
const MOST_DEPTH: usize = 1 << 10;

struct Bindings<'a> {
    values: Vec<Option<Template>>,
    terms: &'a Terms,
    work: usize,
}

impl Bindings<'_> {
    fn spend(&mut self, depth: usize) -> Result<(), Stop> {
        self.work += 1;
        if self.work > MOST_WORK || depth > MOST_DEPTH { Err(Stop::MemoryLimit) } else { Ok(()) }
    }

    fn resolve(&mut self, template: &Template, depth: usize) -> Result<Template, Stop> {
        self.spend(depth)?;
        Ok(match template {
            Template::Variable(variable) => match self.values[*variable].clone() {
                Some(value) => self.resolve(&value, depth + 1)?,
                None => template.clone(),
            },
            Template::Compound(parts) => {
                Template::Compound(parts.iter().map(|part| self.resolve(part, depth + 1)).collect::<Result<_, _>>()?)
            }
            Template::Term(_) => template.clone(),
        })
    }

    fn unify(&mut self, mut pairs: Vec<(Template, Template)>) -> Result<bool, Stop> {
        while let Some((left, right)) = pairs.pop() {
            let (variable, value) = match (self.resolve(&left, 0)?, self.resolve(&right, 0)?) {
                (left, right) if left == right => continue,
                // Q's variables have the higher numbers, so this keeps T's.
                (Template::Variable(a), Template::Variable(b)) => (a.max(b), Template::Variable(a.min(b))),
                (Template::Variable(variable), value) | (value, Template::Variable(variable)) => (variable, value),
                (Template::Term(_), Template::Term(_)) => return Ok(false),
                (left, right) => match (left.parts(self.terms), right.parts(self.terms)) {
                    (Some(left), Some(right)) if left.len() == right.len() => {
                        pairs.extend(left.into_iter().zip(right));
                        continue;
                    }
                    _ => return Ok(false),
                },
            };
            if !value.all_variables(&|inner| inner != variable) {
                return Ok(false);
            }
            self.values[variable] = Some(value);
        }
        Ok(true)
    }
}

/// `question` has variables `0..asked`, and the rule of `consequent` has `0..own`.
pub(crate) fn factored(
    (question, asked): (&Pattern, usize),
    (consequent, own): (&Pattern, usize),
    terms: &Terms,
) -> Result<Option<Unifier>, Stop> {
    let mut bindings = Bindings { values: vec![None; own + asked], terms, work: 0 };
    let shifted = question.substitute(|variable| Template::Variable(own + variable));
    if !bindings.unify(shifted.slots.into_iter().zip(consequent.slots.iter().cloned()).collect())? {
        return Ok(None);
    }
    let mut borrowed = OrderedSet::default();
    let mut renumber = |variable| match variable < own {
        true => Template::Variable(variable),
        false => Template::Variable(own + borrowed.insert_full(variable - own).0),
    };
    let mut value = |variable| Ok(bindings.resolve(&Template::Variable(variable), 0)?.substitute(&mut renumber));
    let mut target = (0..own + asked).map(&mut value).collect::<Result<Vec<_>, Stop>>()?;
    let source = target.split_off(own);
    Ok(Some(Unifier { source, target, borrowed: borrowed.into_iter().collect() }))
}

/// The terms for the `width` variables of `general` that turn it into `specific`, if there are any.
/// A repeated variable counts: `(p ?v ?v)` is not more general than `(p a ?z)`.
pub(crate) fn specialise(general: &Pattern, width: usize, specific: &Pattern, terms: &Terms) -> Option<Vec<Template>> {
    fn fit(general: &[Template], specific: &[Template], values: &mut [Option<Template>], terms: &Terms) -> bool {
        general.len() == specific.len()
            && general.iter().zip(specific).all(|(general, specific)| match general {
                Template::Term(_) => general == specific,
                Template::Variable(variable) => values[*variable].get_or_insert_with(|| specific.clone()) == specific,
                Template::Compound(parts) => {
                    specific.parts(terms).is_some_and(|inner| fit(parts, &inner, values, terms))
                }
            })
    }
    let clashes = |(a, b): (&Template, &Template)| a.as_term().is_some() && a != b;
    if general.slots.iter().zip(&specific.slots).any(clashes) {
        return None;
    }
    let mut values = vec![None; width];
    fit(&general.slots, &specific.slots, &mut values, terms).then(|| values.into_iter().collect())?
}

#[cfg(test)]
mod tests {
    use semnet_network::{Sign, Term};
    use semnet_syntax::Name;

    use super::*;
    use Template::Variable as V;

    fn name(index: usize) -> Template {
        Template::Term(Term::of(Name::from_index(100 + index)))
    }

    fn p(arguments: impl IntoIterator<Item = Template>) -> Pattern {
        Pattern { sign: Sign::Positive, slots: [name(9)].into_iter().chain(arguments).collect() }
    }

    #[test]
    fn the_papers_unifier_is_factored_as_it_says() {
        let (a, b, x, y) = (name(0), name(1), 0, 1);
        let (question, consequent) = (p([V(x), a.clone(), V(y)]), p([b.clone(), V(y), V(x)]));
        let unifier = factored((&question, 2), (&consequent, 2), &Terms::default()).unwrap().unwrap();
        // σ = {b/x, x/y} and τ = {x/x, a/y}
        assert_eq!(unifier, Unifier { source: vec![b, V(x)], target: vec![V(x), a], borrowed: vec![] });
    }

    #[test]
    fn a_term_cannot_hold_itself() {
        let consequent = p([V(0), Template::Compound([name(0), V(0)].into())]);
        assert_eq!(factored((&p([V(0), V(0)]), 1), (&consequent, 1), &Terms::default()), Ok(None));
    }

    #[test]
    fn a_repeated_variable_makes_a_formula_less_general() {
        let (specific, terms) = (p([name(0), V(0), name(1)]), Terms::default());
        assert_eq!(specialise(&p([V(0), V(1), V(1)]), 2, &specific, &terms), None);
        assert_eq!(specialise(&p([V(0), V(1), V(2)]), 3, &specific, &terms), Some(vec![name(0), V(0), name(1)]));
    }
}
