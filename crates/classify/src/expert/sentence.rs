//! A [sentence goal](semnet_network::Goal::sentence) as a description.

use semnet_network::{OrderedSet, Sign, Term, Terms, Value};
use semnet_syntax::Name;

use super::reading::describe;
use super::vocabulary::{View, relation_of};
use crate::description::{Description, Descriptions, Formula, RelationName};

/// The literals of a sentence: each one's sign, relation and arguments.
pub(super) fn literals(sentence: Term, terms: &Terms) -> Vec<(Sign, Option<RelationName>, &[Term])> {
    let (mut literals, mut pending) = (Vec::new(), vec![(Sign::Positive, sentence)]);
    while let Some((sign, parts)) = pending.pop().and_then(|it| Some((it.0, terms.parts(it.1)?))) {
        match parts[0].as_name() {
            Some(Name::AND | Name::OR) => pending.extend(parts[1..].iter().map(|&it| (sign, it))),
            Some(Name::NOT) => pending.push((sign.opposite(), parts[1])),
            _ => {
                let (relation, arguments) = atom(parts);
                literals.push((sign, relation, arguments));
            }
        }
    }
    literals
}

fn atom(parts: &[Term]) -> (Option<RelationName>, &[Term]) {
    let relation = relation_of(&Vec::from_iter(parts.iter().copied().map(Some)));
    (relation, relation.map_or(&parts[1..], |it| &parts[1..=it.arity]))
}

/// A variable's spelling, without its `?`.
fn spelling(term: Term, terms: &Terms) -> Option<&str> {
    if let Value::Quoted(spelling) = terms.value(term) { spelling.strip_prefix('?') } else { None }
}

fn is_local(term: Term, terms: &Terms) -> bool {
    spelling(term, terms).is_some_and(|it| it.parse::<usize>().is_err())
}

pub(super) fn has_locals(sentence: Term, terms: &Terms) -> bool {
    literals(sentence, terms).iter().flat_map(|it| it.2).any(|&it| is_local(it, terms))
}

/// Whether the sentence could follow though no one case of it does.
pub(super) fn is_covered(sentence: Term, view: View<'_>, terms: &Terms) -> bool {
    let literals = literals(sentence, terms);
    let is_variable = |it: Value<'_>| matches!(it, Value::Quoted(it) if it.starts_with('?'));
    let is_plain = |&it: &Term| terms.parts(it).is_none() || !terms.mentions(it, is_variable);
    let has_cases = terms.mentions(sentence, |it| it == Value::Name(Name::OR)) || has_locals(sentence, terms);
    has_cases
        && literals.iter().all(|it| it.1.is_some() && it.2.iter().all(is_plain))
        && literals.iter().any(|&(sign, relation, _)| {
            let has_opposite = literals
                .iter()
                .any(|it| it.0 != sign && (view.is_general(it.1) || it.1.is_some_and(|it| it.name == Name::EQUAL)));
            view.covers_literal(sign, relation) || (has_opposite && view.is_general(relation))
        })
}

/// A sentence as a description of its arguments and the individuals that it names.
pub(super) struct Translation {
    pub description: Description,
    /// For each argument of the description: the position of one of the sentence's, or an individual.
    pub places: Vec<Result<usize, Term>>,
}

pub(super) fn translate(sentence: Term, table: &mut Descriptions, terms: &Terms) -> Translation {
    fn formula(sentence: Term, places: &mut OrderedSet<Term>, table: &mut Descriptions, terms: &Terms) -> Formula {
        let parts = terms.parts(sentence).unwrap_or_default();
        let mut inner = || parts[1..].iter().map(|&it| formula(it, places, table, terms)).collect::<Vec<_>>();
        match (parts[0].as_name(), atom(parts)) {
            (Some(word @ (Name::AND | Name::OR)), _) => {
                let parts = inner();
                if word == Name::AND { table.and(parts) } else { table.or(parts) }
            }
            (Some(Name::NOT), _) => !inner().remove(0),
            (_, (Some(relation), arguments)) => {
                let variables = arguments.iter().map(|&it| places.insert_full(it).0 as u32);
                Formula::new(describe(Sign::Positive, relation, table), variables)
            }
            _ => Formula::new(Description::BOTTOM, []),
        }
    }
    let mut places = OrderedSet::default();
    let body = formula(sentence, &mut places, table, terms);
    let locals: Vec<u32> = (0..places.len() as u32).filter(|&at| is_local(places[at as usize], terms)).collect();
    // A `forsome` goes into each case of an `or`, where it may become a restriction on a role.
    let cases = table.conjuncts(!body).into_iter().map(|it| table.exists(&locals, !it)).collect::<Vec<_>>();
    let whole = table.or(cases);
    let place =
        |&at: &u32| spelling(places[at as usize], terms).and_then(|it| it.parse().ok()).ok_or(places[at as usize]);
    Translation { description: whole.description, places: whole.variables.iter().map(place).collect() }
}

/// The sentence, with these terms for its arguments.
pub(super) fn instantiate(sentence: Term, arguments: &[Term], terms: &mut Terms) -> Term {
    if let Some(spelling) = spelling(sentence, terms) {
        return match spelling.parse::<usize>() {
            Ok(at) => arguments[at],
            Err(_) => {
                let own = format!("?{}", spelling.rsplit_once('′').map_or(spelling, |it| it.0));
                terms.intern(Value::Quoted(&own))
            }
        };
    }
    let Some(parts) = terms.parts(sentence).map(<[Term]>::to_vec) else { return sentence };
    let parts: Vec<Term> = parts.into_iter().map(|it| instantiate(it, arguments, terms)).collect();
    terms.compound(&parts)
}
