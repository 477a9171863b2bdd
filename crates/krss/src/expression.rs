//! Concept and role expressions, as sentences about variables.

use std::collections::{BTreeMap, BTreeSet};

use semnet_syntax::{Diagnostic, Kind, Name, Names, Sexp, Sources, print};

pub(crate) type Written<T = String> = Result<T, Diagnostic>;

pub(crate) const TOP: &str = "(and)";
const BOTTOM: &str = "(or)";

pub(crate) struct Writer<'a> {
    sources: &'a Sources,
    pub names: &'a Names,
    /// The groups of `define-disjoint-primitive-concept`, each with its members.
    pub groups: BTreeMap<String, BTreeSet<String>>,
    pub distinct_individuals: Vec<String>,
}

/// The variable of the restrictions that are nested this deep.
fn variable(depth: usize) -> String {
    ["?x", "?y", "?z"].get(depth).map_or_else(|| format!("?v{depth}"), |&it| it.into())
}

pub(crate) fn and(mut parts: Vec<String>) -> String {
    parts.retain(|part| part != TOP);
    joined("and", parts)
}

fn joined(word: &str, mut parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.remove(0) } else { print::list([word.to_owned()].into_iter().chain(parts)) }
}

impl<'a> Writer<'a> {
    pub fn new(sources: &'a Sources, names: &'a Names) -> Self {
        Self { sources, names, groups: BTreeMap::new(), distinct_individuals: Vec::new() }
    }

    /// A KRSS symbol as a name, between bars if it would otherwise mean something else.
    pub fn name(&self, sexp: &Sexp) -> Written {
        match sexp.kind {
            Kind::Name(name) => {
                let text = self.names.text(name);
                let is_taken = matches!(name, Name::INTEGER | Name::NUMBER) || print::needs_bars(text);
                Ok(if is_taken || self.names.as_word(name).is_none() { print::barred(text) } else { text.into() })
            }
            Kind::Variable(_) | Kind::Number(_) => Ok(print::barred(self.sources.text(sexp.span))),
            _ => Err(Diagnostic::error(sexp.span, "expected a name")),
        }
    }

    /// The name of a concept, unless it is top, bottom or an expression.
    pub fn concept_name(&self, sexp: &Sexp) -> Option<String> {
        self.extreme(sexp).is_none().then(|| self.name(sexp).ok()).flatten()
    }

    fn extreme(&self, sexp: &Sexp) -> Option<&'static str> {
        match sexp.as_word(self.names)? {
            "top" | "*top*" => Some(TOP),
            "bottom" | "*bottom*" => Some(BOTTOM),
            _ => None,
        }
    }

    /// The sentence that says that the variable of this depth is in the concept.
    pub fn concept(&self, sexp: &Sexp, depth: usize) -> Written {
        self.concept_of(sexp, &variable(depth), depth)
    }

    /// The same for any subject. Variables deeper than `depth` are free to use.
    pub fn concept_of(&self, sexp: &Sexp, x: &str, depth: usize) -> Written {
        if let Some(extreme) = self.extreme(sexp) {
            return Ok(extreme.into());
        } else if sexp.as_list().is_none() {
            return Ok(format!("({} {x})", self.name(sexp)?));
        }
        let y = variable(depth + 1);
        let each = |parts: &[Sexp]| parts.iter().map(|it| self.concept_of(it, x, depth)).collect::<Written<Vec<_>>>();
        let arc = |role| self.role(role, x, &y, depth + 1);
        let fillers = |role, concept: &[Sexp]| -> Written {
            let qualities = concept.iter().map(|it| self.concept(it, depth + 1));
            Ok(and([arc(role)].into_iter().chain(qualities).collect::<Written<_>>()?))
        };
        Ok(match sexp.as_form(self.names) {
            Some(("and", parts)) => and(each(parts)?),
            Some(("or", parts)) => joined("or", each(parts)?),
            Some(("not", [inner])) => format!("(not {})", self.concept_of(inner, x, depth)?),
            Some(("some" | "a" | "an", [role, concept @ ..])) if concept.len() < 2 => {
                format!("(forsome ({y}) {})", fillers(role, concept)?)
            }
            Some(("no" | "none", [role, concept @ ..])) if concept.len() < 2 => {
                format!("(not (forsome ({y}) {}))", fillers(role, concept)?)
            }
            Some(("all", [role, concept])) => {
                format!("(forall ({y}) (implies {} {}))", arc(role)?, self.concept(concept, depth + 1)?)
            }
            Some((
                word @ ("at-least" | "atleast" | "at-most" | "atmost" | "exactly"),
                [Sexp { kind: Kind::Number(count), .. }, role, concept @ ..],
            )) if concept.len() < 2 => {
                let comparison = match word {
                    "exactly" => "=",
                    "at-most" | "atmost" => "<=",
                    _ => ">=",
                };
                format!("({comparison} (cardinality (setof ({y}) {})) {count})", fillers(role, concept)?)
            }
            Some(("one-of" | "set", members)) => {
                let equal = |member| Ok(format!("(= {x} {})", self.name(member)?));
                joined("or", members.iter().map(equal).collect::<Written<_>>()?)
            }
            Some(("fillers" | "fills", [role, members @ ..])) => {
                and(members.iter().map(|it| self.role(role, x, &self.name(it)?, depth)).collect::<Written<_>>()?)
            }
            _ => {
                let message = "expected a concept: a name, or `and`, `or`, `not`, `some`, `all`, `at-least`, \
                               `at-most`, `exactly`, `one-of` or `fillers` with its parts";
                return Err(Diagnostic::error(sexp.span, message));
            }
        })
    }

    /// The sentence that says that the role runs from `x` to `y`.
    pub fn role(&self, sexp: &Sexp, x: &str, y: &str, depth: usize) -> Written {
        if sexp.as_list().is_none() {
            return Ok(format!("({} {x} {y})", self.name(sexp)?));
        }
        let each = |parts: &[Sexp]| parts.iter().map(|it| self.role(it, x, y, depth)).collect::<Written<Vec<_>>>();
        Ok(match sexp.as_form(self.names) {
            Some(("inv" | "inverse", [role])) => self.role(role, y, x, depth)?,
            Some(("and", parts)) => and(each(parts)?),
            Some(("or", parts)) => joined("or", each(parts)?),
            Some(("domain", [concept])) => self.concept_of(concept, x, depth)?,
            Some(("range", [concept])) => self.concept_of(concept, y, depth)?,
            Some(("restrict", [role, concept])) => {
                and(vec![self.role(role, x, y, depth)?, self.concept_of(concept, y, depth)?])
            }
            Some(("compose", steps @ [_, _, ..])) => {
                let between: Vec<String> = (1..steps.len()).map(|at| variable(depth + at)).collect();
                let stops: Vec<&str> = [x].into_iter().chain(between.iter().map(String::as_str)).chain([y]).collect();
                let arcs = steps.iter().zip(stops.windows(2));
                let arcs = arcs.map(|(step, ends)| self.role(step, ends[0], ends[1], depth + steps.len()));
                format!("(forsome ({}) {})", between.join(" "), and(arcs.collect::<Written<_>>()?))
            }
            _ => {
                let message = "expected a role: a name, or `inv`, `and`, `or`, `domain`, `range`, `restrict` or \
                               `compose` with its parts";
                return Err(Diagnostic::error(sexp.span, message));
            }
        })
    }
}
