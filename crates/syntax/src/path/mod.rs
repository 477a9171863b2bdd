//! Path expressions. A path is held as a term, so that rules can carry one like any other argument.
//!
//! | Term | Between braces |
//! |---|---|
//! | a name or a variable | `r` |
//! | `(converse P)` | `P^c`, `r-` |
//! | `(compose P Q …)`, `(or P Q …)`, `(and P Q …)` | `P/Q`, `P or Q`, `P & Q` |
//! | `(kstar P)`, `(kplus P)`, `(irreflexive-restrict P)` | `P*`, `P+`, `P^r` |
//! | `(not P)`, `(exception P Q)` | `~P`, `P \ Q` |
//! | `(domain-restrict Q z P)`, `(range-restrict P Q z)` | `(Q z)P`, `P(Q z)` |
//!
//! `(relative-complement P Q)` is read as `(and P (not Q))`.

mod braces;
mod printed;

pub use printed::{Printed, infix};

use crate::{Diagnostic, Expr, Kind, Name, Parser, Sexp, Span};

/// How deep operators may nest in one path.
pub const MAX_DEPTH: usize = 64;

type Parsed = Result<Expr, Diagnostic>;

/// Each operator's word, and what follows the word.
const OPERATORS: &[(&str, Name, &str)] = &[
    ("converse", Name::CONVERSE, "PATH"),
    ("compose", Name::COMPOSE, "PATH …"),
    ("kstar", Name::KSTAR, "PATH"),
    ("kplus", Name::KPLUS, "PATH"),
    ("or", Name::OR, "PATH …"),
    ("and", Name::AND, "PATH …"),
    ("not", Name::NOT, "PATH"),
    ("relative-complement", Name::RELATIVE_COMPLEMENT, "PATH PATH"),
    ("irreflexive-restrict", Name::IRREFLEXIVE_RESTRICT, "PATH"),
    ("exception", Name::EXCEPTION, "PATH PATH"),
    ("domain-restrict", Name::DOMAIN_RESTRICT, "(PATH NODE) PATH"),
    ("range-restrict", Name::RANGE_RESTRICT, "PATH (PATH NODE)"),
];

/// Whether the path has a length of its own: a complement has none, unless it is intersected with a path that has.
fn has_length(path: &Expr) -> bool {
    match path.as_apply() {
        None => true,
        Some((Name::NOT, _)) => false,
        Some((Name::AND, parts)) => parts.iter().any(has_length),
        Some((Name::DOMAIN_RESTRICT, [.., inner]) | (Name::RANGE_RESTRICT, [inner, ..])) => has_length(inner),
        Some((_, parts)) => parts.iter().all(has_length),
    }
}

fn depth(path: &Expr) -> usize {
    path.as_apply().map_or(0, |(_, parts)| 1 + parts.iter().map(depth).max().unwrap_or(0))
}

fn apply(operator: Name, mut operands: Vec<Expr>, span: Span) -> Parsed {
    if operands.len() == 1 && matches!(operator, Name::COMPOSE | Name::OR | Name::AND) {
        return Ok(operands.remove(0));
    }
    if operands.iter().any(|operand| depth(operand) >= MAX_DEPTH) {
        return Err(Diagnostic::error(span, format!("the operators of a path may nest at most {MAX_DEPTH} deep")));
    }
    if operator == Name::EXCEPTION && !operands.iter().all(has_length) {
        let message = "an exception compares lengths, and a bare complement has none: intersect it, as in `{P & ~Q}`";
        return Err(Diagnostic::error(span, message));
    }
    Ok(Expr::apply(operator, operands))
}

impl Parser<'_> {
    /// Reads a path: an arc, an S-expression, or the infix form between braces.
    pub fn path(&mut self, sexp: &Sexp) -> Parsed {
        match &sexp.kind {
            Kind::Name(name) => Ok(self.arc(*name)),
            Kind::Variable(variable) => Ok(Expr::Variable(variable.clone())),
            Kind::Braces(items) => self.infix(items, sexp.span),
            Kind::List(_) => self.operation(sexp),
            _ => Err(Diagnostic::error(sexp.span, "expected a path, such as `isa`, `(kstar isa)` or `{isa*/prop}`")),
        }
    }

    /// A bare name that ends in `-` is its arc, followed backwards.
    fn arc(&mut self, name: Name) -> Expr {
        let text = self.names.text(name).to_owned();
        let stem = text.trim_end_matches('-');
        let is_marked = self.names.as_word(name).is_some() && !stem.is_empty() && stem.len() < text.len();
        let label = if is_marked { self.names.bare(stem) } else { name };
        let arc = Expr::Name(match self.names.as_word(label) {
            Some("instance") => Name::TYPE,
            Some("subclass-of") => Name::SUBTYPE,
            _ => label,
        });
        if is_marked && (text.len() - stem.len()) % 2 == 1 { Expr::apply(Name::CONVERSE, vec![arc]) } else { arc }
    }

    fn operation(&mut self, sexp: &Sexp) -> Parsed {
        let (span, form) = (sexp.span, sexp.as_form(self.names));
        let known = form.and_then(|(word, rest)| Some((OPERATORS.iter().find(|it| it.0 == word)?, rest)));
        let Some((&(word, operator, shape), rest)) = known else {
            let words: Vec<_> = OPERATORS.iter().map(|operator| operator.0).collect();
            let message = format!("expected a path operator: {}; the infix form goes between braces", words.join(", "));
            return Err(Diagnostic::error(span, message));
        };
        let misshapen = || Diagnostic::error(span, format!("`{word}` is written `({word} {shape})`"));
        let pair = |parser: &mut Self, restriction: &Sexp| match restriction.as_list() {
            Some([side, node]) => Ok(vec![parser.path(side)?, parser.term(node)?]),
            _ => Err(misshapen()),
        };
        let operands = match (operator, shape, rest) {
            (Name::DOMAIN_RESTRICT, _, [side, inner]) => [pair(self, side)?, vec![self.path(inner)?]].concat(),
            (Name::RANGE_RESTRICT, _, [inner, side]) => [vec![self.path(inner)?], pair(self, side)?].concat(),
            (Name::RELATIVE_COMPLEMENT, _, [kept, removed]) => {
                let operands = vec![self.path(kept)?, apply(Name::NOT, vec![self.path(removed)?], span)?];
                return apply(Name::AND, operands, span);
            }
            (_, "PATH", [_]) | (_, "PATH PATH", [_, _]) | (_, "PATH …", [_, ..]) => {
                rest.iter().map(|operand| self.path(operand)).collect::<Result<_, _>>()?
            }
            _ => return Err(misshapen()),
        };
        apply(operator, operands, span)
    }
}
