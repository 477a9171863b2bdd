//! Allen and Frisch's axioms, and what it is to answer an `ask`.

mod answers;

use semnet_network::{Literal, Sign, Term, Value};
use semnet_syntax::Name;

pub(crate) use self::answers::check_ask;
use crate::{Checker, Claim};

const TYPE: Term = Term::TYPE;
const SUBTYPE: Term = Term::SUBTYPE;
const EQUAL: Term = Term::EQUAL;
const ROLE: Term = Term::ROLE;
const DTYPE: Term = Term::of(Name::DTYPE);
const DSUBTYPE: Term = Term::of(Name::DSUBTYPE);
const PARTITION: Term = Term::of(Name::PARTITION);
const DISJOINT_SET: Term = Term::of(Name::DISJOINT_SET);
const DEFINED_BY_ROLES: Term = Term::of(Name::DEFINED_BY_ROLES);
const SUBCONTEXT: Term = Term::of(Name::SUBCONTEXT);
const DURING: Term = Term::of(Name::DURING);
const HOLDS: Term = Term::of(Name::HOLDS);
const T_CONCEPT: Term = Term::of(Name::T_CONCEPT);
const TIMED: Term = Term::of(Name::TIMED);
const INTEGER: Term = Term::of(Name::INTEGER);
const NUMBER: Term = Term::of(Name::NUMBER);

/// A literal in the form that patterns can take apart: whether it is positive, and its terms.
type Said<'a> = (bool, &'a [Term]);

fn said(literal: Literal<'_>) -> Said<'_> {
    (literal.sign == Sign::Positive, literal.terms)
}

/// Whether the claim is a use of the axiom, or `None` if the retriever has none of that name.
pub(crate) fn by_axiom(checker: &Checker<'_>, name: &str, Claim { conclusion, premises }: Claim<'_>) -> Option<bool> {
    let placed = conclusion.in_context();
    match (name, premises) {
        ("A.9", [link, fact]) => {
            let links = |((c, ours), (d, theirs))| ours == theirs && said(*link) == (true, &[SUBCONTEXT, c, d]);
            return Some(placed.zip(fact.in_context()).is_some_and(links));
        }
        ("every context", [fact]) => return Some(placed.is_some_and(|(_, ours)| ours == *fact)),
        // Which context is the working one, and what may be supposed, depend on the query: `check_ask` sees to them.
        ("working context", [fact]) => return Some(fact.in_context().is_some_and(|(_, theirs)| theirs == conclusion)),
        ("in context", [fact]) => return Some(placed.is_some_and(|(_, ours)| ours == *fact)),
        ("assumption", []) => return Some(true),
        _ => {}
    }
    // An axiom holds in every context, and its premises must hold in the same one or outside any.
    let is_here = |premise: &Literal<'_>| premise.in_context().is_none_or(|(c, _)| placed.is_some_and(|it| it.0 == c));
    let bare: Vec<Said<'_>> = premises.iter().map(|premise| said(premise.bare())).collect();
    let (axioms, conclusion) = (Axioms(checker), said(conclusion.bare()));
    let checks = [Axioms::of_hierarchies, Axioms::of_disjointness, Axioms::of_equality, Axioms::of_holds];
    let follows = checks.into_iter().find_map(|check| check(&axioms, name, &bare, conclusion))?;
    Some(follows && premises.iter().all(is_here))
}

struct Axioms<'a>(&'a Checker<'a>);

/// Whether the two terms are the same, or one of the premises equates them.
fn equates(premises: &[Said<'_>], a: Term, b: Term) -> bool {
    a == b || premises.contains(&(true, &[EQUAL, a, b])) || premises.contains(&(true, &[EQUAL, b, a]))
}

fn are_equated(premises: &[Said<'_>], first: &[Term], second: &[Term]) -> bool {
    first.len() == second.len() && first.iter().zip(second).all(|(&a, &b)| equates(premises, a, b))
}

impl Axioms<'_> {
    fn parts(&self, term: Term) -> &[Term] {
        self.0.terms.parts(term).unwrap_or_default()
    }

    fn of_hierarchies(&self, name: &str, premises: &[Said<'_>], conclusion: Said<'_>) -> Option<bool> {
        let is = |terms: &[Term]| conclusion == (true, terms);
        let is_timed = |timed, untimed| *self.parts(timed) == [TIMED, untimed];
        Some(match (name, premises) {
            ("A.1", &[(true, &[r @ SUBTYPE, a, b]), second])
            | ("A.8", &[(true, &[r @ SUBCONTEXT, a, b]), second])
            | ("A.10", &[(true, &[r @ DURING, a, b]), second]) => {
                matches!(second, (true, &[s, from, c]) if (s, from) == (r, b) && is(&[r, a, c]))
            }
            ("A.2", &[(true, &[TYPE, o, a]), (true, &[SUBTYPE, below, b])]) => a == below && is(&[TYPE, o, b]),
            ("A.5", &[(true, &[DSUBTYPE, a, b])]) => is(&[SUBTYPE, a, b]),
            ("A.7", &[(true, &[DTYPE, i, t])]) => is(&[TYPE, i, t]),
            ("partition", &[(true, &[PARTITION, whole, ref parts @ ..])]) => {
                parts.iter().any(|&part| is(&[SUBTYPE, part, whole]))
            }
            ("role arc", &[(true, &[ROLE, owner, role, filler])]) => is(&[role, owner, filler]),
            ("timed type", &[(true, &[SUBTYPE, a, b])]) => {
                matches!(conclusion, (true, &[SUBTYPE, below, above]) if is_timed(below, a) && is_timed(above, b))
            }
            ("timed type", &[(true, &[TYPE, x, t])]) => matches!(conclusion, (true, &[TYPE, concept, class])
                if is_timed(class, t) && matches!(*self.parts(concept), [T_CONCEPT, of, _] if of == x)),
            ("number types", []) => match (conclusion, conclusion.1.get(1).map(|&it| self.0.terms.value(it))) {
                ((true, [SUBTYPE, INTEGER, NUMBER]), _) | ((true, [TYPE, _, NUMBER]), Some(Value::Number(_))) => true,
                ((is_so, [TYPE, _, INTEGER]), Some(Value::Number(number))) => is_so == number.is_integer(),
                ((false, [TYPE, _, INTEGER | NUMBER]), Some(Value::String(_))) => true,
                _ => false,
            },
            _ => return None,
        })
    }

    fn of_disjointness(&self, name: &str, premises: &[Said<'_>], conclusion: Said<'_>) -> Option<bool> {
        let has = |terms: &[Term]| premises.contains(&(true, terms));
        let are_disjoint = |s: Term, u: Term| {
            let declares = |premise: &Said<'_>| match (name, *premise) {
                ("A.4", (true, &[DSUBTYPE, first, whole])) => first == s && has(&[DSUBTYPE, u, whole]),
                ("disjointness", (true, [PARTITION, _, types @ ..] | [DISJOINT_SET, types @ ..])) => {
                    types.contains(&s) && types.contains(&u)
                }
                _ => false,
            };
            s != u && premises.iter().any(declares)
        };
        Some(match (name, premises, conclusion) {
            ("A.4" | "disjointness", &[(true, &[TYPE, a, s]), (true, &[TYPE, b, u]), ..], (false, &[EQUAL, x, y])) => {
                (a, b) == (x, y) && are_disjoint(s, u)
            }
            ("A.4" | "disjointness", &[(true, &[TYPE, a, s]), link, ..], (false, &[TYPE, x, class])) => {
                let is_below = matches!(link, (true, &[SUBTYPE, below, u]) if below == class && are_disjoint(s, u));
                a == x && (is_below || are_disjoint(s, class))
            }
            ("elimination", &[(true, &[PARTITION, whole, ref parts @ ..]), ..], (true, &[TYPE, i, last])) => {
                let is_out = |&part: &Term| part == last || premises.contains(&(false, &[TYPE, i, part]));
                has(&[TYPE, i, whole]) && parts.contains(&last) && parts.iter().all(is_out)
            }
            ("A.6", &[(true, &[DTYPE, a, s]), (true, &[DTYPE, b, t])], _) => {
                s == t && a != b && conclusion == (false, &[EQUAL, a, b])
            }
            ("values", [], (false, &[EQUAL, a, b])) => a != b && self.0.terms.is_value(a) && self.0.terms.is_value(b),
            ("unique names", &[(true, &[declared])], (false, &[EQUAL, a, b])) => {
                let is_constant = |term: Term| term.as_name().is_some() || self.0.terms.is_value(term);
                declared == Name::UNIQUE_NAMES.into() && a != b && is_constant(a) && is_constant(b)
            }
            ("closed in context", &[(true, &[closed, subject]), .., (true, &[fail, failed])], (false, terms)) => {
                [closed, fail] == [Name::CLOSED, Name::FAIL].map(Term::of)
                    && subject == terms[if terms[0] == TYPE { 2 } else { 0 }]
                    && self.parts(failed) == terms
            }
            _ => return None,
        })
    }

    fn of_equality(&self, name: &str, premises: &[Said<'_>], conclusion: Said<'_>) -> Option<bool> {
        Some(match (name, premises, conclusion) {
            ("identity", [], (true, &[EQUAL, a, b])) => a == b,
            ("symmetry", &[premise], (is_so, &[EQUAL, a, b])) => premise == (is_so, &[EQUAL, b, a]),
            ("transitivity", &[(true, &[EQUAL, x, y]), _], (true, &[EQUAL, a, b])) => {
                [x, y].into_iter().any(|middle| equates(premises, a, middle) && equates(premises, middle, b))
            }
            ("congruence", _, (true, &[EQUAL, a, b])) => {
                !self.parts(a).is_empty() && are_equated(premises, self.parts(a), self.parts(b))
            }
            // A.4 and A.6 are about names as they are spelled, so what they start from cannot be reworded.
            ("substitution", &[(was_so, known), ref rest @ ..], (is_so, terms)) => {
                was_so == is_so
                    && known[0] == terms[0]
                    && !matches!(known[0], DTYPE | DSUBTYPE)
                    && are_equated(rest, known, terms)
            }
            ("A.3", &[(true, &[ROLE, o, r, v]), second], (true, &[EQUAL, a, w])) => {
                a == v && second == (true, &[ROLE, o, r, w])
            }
            ("A.3", &[(true, &[ROLE, o, r, v]), (false, &[EQUAL, a, w])], _) => {
                a == v && conclusion == (false, &[ROLE, o, r, w])
            }
            ("A.3", &[(true, &[ROLE, a, r, v]), (true, &[ROLE, b, s, w]), differs], _) => {
                r == s && differs == (false, &[EQUAL, v, w]) && conclusion == (false, &[EQUAL, a, b])
            }
            ("canonical name", &[(true, &[DEFINED_BY_ROLES, class, ref roles @ ..]), ref rest @ ..], (true, terms)) => {
                let name = self.parts(terms[if terms[0] == EQUAL { 2 } else { 1 }]);
                let mut fillers = roles.iter().copied().zip(name.iter().copied().skip(1));
                let fits = match *terms {
                    [EQUAL, i, _] => {
                        rest.contains(&(true, &[TYPE, i, class]))
                            && fillers.all(|(r, v)| rest.contains(&(true, &[ROLE, i, r, v])))
                    }
                    [TYPE, _, of] => of == class,
                    [ROLE, _, role, filler] => fillers.any(|pair| pair == (role, filler)),
                    _ => false,
                };
                fits && name.first() == Some(&class) && name.len() == roles.len() + 1
            }
            _ => return None,
        })
    }

    fn of_holds(&self, name: &str, premises: &[Said<'_>], conclusion: Said<'_>) -> Option<bool> {
        let (is_so, &[HOLDS, proposition]) = conclusion else { return None };
        let has = |is_so, proposition| premises.contains(&(is_so, &[HOLDS, proposition]));
        let connective = match name {
            "holds not" => Name::NOT,
            "holds and" => Name::AND,
            "holds or" => Name::OR,
            "A.11" => {
                let (&[(true, &[HOLDS, longer]), link], &[T_CONCEPT, p, s]) = (premises, self.parts(proposition))
                else {
                    return Some(false);
                };
                return Some(
                    is_so
                        && matches!(*self.parts(longer), [T_CONCEPT, q, t] if p == q && link == (true, &[DURING, s, t])),
                );
            }
            _ => return None,
        };
        // A connective is the same within a time as around it.
        let parts_of = |term| match *self.parts(term) {
            [T_CONCEPT, whole, time] => {
                let timed = |&part| self.0.terms.find(semnet_network::Value::Compound(&[T_CONCEPT, part, time]));
                self.parts(whole).strip_prefix(&[connective.into()])?.iter().map(timed).collect()
            }
            ref parts => parts.strip_prefix(&[connective.into()]).map(<[Term]>::to_vec),
        };
        // A conjunction that holds, or a disjunction that does not, says the same of every part.
        let is_all = is_so == (connective == Name::AND);
        let is_composed = parts_of(proposition).is_some_and(|parts| match connective {
            Name::NOT => parts.len() == 1 && has(!is_so, parts[0]),
            _ if is_all => parts.iter().all(|&part| has(is_so, part)),
            _ => parts.iter().any(|&part| has(is_so, part)),
        });
        let Some(&(was_so, &[HOLDS, whole])) = premises.first() else { return Some(is_composed) };
        let is_part =
            parts_of(whole).filter(|parts| parts.contains(&proposition)).is_some_and(|parts| match connective {
                Name::NOT => parts.len() == 1 && was_so != is_so,
                _ => was_so == is_so && (is_all || parts.iter().all(|&part| part == proposition || has(!is_so, part))),
            });
        Some(is_composed || is_part)
    }
}
