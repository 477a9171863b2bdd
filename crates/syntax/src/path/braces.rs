//! The paper's infix form. Tightest first: the postfix operators, `~`, restrictions, `/`, `&`, `or`, `\`.

use super::{MAX_DEPTH, Parsed, apply};
use crate::{Diagnostic, Kind, Name, Parser, Sexp, Span};

/// The operators that stand between paths, loosest first.
const BETWEEN: [Name; 4] = [Name::EXCEPTION, Name::OR, Name::AND, Name::COMPOSE];

fn postfix(item: &Sexp) -> Option<Name> {
    match item.kind {
        Kind::Operator('*') => Some(Name::KSTAR),
        Kind::Operator('+') => Some(Name::KPLUS),
        Kind::Operator('c') => Some(Name::CONVERSE),
        Kind::Operator('r') => Some(Name::IRREFLEXIVE_RESTRICT),
        _ => None,
    }
}

fn is_tilde(item: &Sexp) -> bool {
    matches!(item.kind, Kind::Operator('~'))
}

/// Whether parentheses nest more than `room` deep.
fn is_deeper(items: &[Sexp], room: usize) -> bool {
    items.iter().filter_map(Sexp::as_list).any(|inner| room == 0 || is_deeper(inner, room - 1))
}

impl Parser<'_> {
    pub(super) fn infix(&mut self, items: &[Sexp], span: Span) -> Parsed {
        if is_deeper(items, MAX_DEPTH) {
            return Err(Diagnostic::error(span, format!("parentheses in a path may nest at most {MAX_DEPTH} deep")));
        }
        self.joined(items, 0, span)
    }

    fn between(&self, item: &Sexp) -> Option<Name> {
        match item.kind {
            Kind::Operator('\\') => Some(Name::EXCEPTION),
            Kind::Operator('∨') => Some(Name::OR),
            Kind::Operator('&') => Some(Name::AND),
            Kind::Operator('/') => Some(Name::COMPOSE),
            // Only its bars tell an arc `|or|` from the operator.
            Kind::Name(name) if item.span.range().len() == 2 => {
                self.names.text(name).eq_ignore_ascii_case("or").then_some(Name::OR)
            }
            _ => None,
        }
    }

    /// Reads operands joined by `BETWEEN[level]` or by anything tighter.
    fn joined(&mut self, items: &[Sexp], level: usize, around: Span) -> Parsed {
        let (Some(first), Some(last)) = (items.first(), items.last()) else {
            return Err(Diagnostic::error(around, "a path is missing here"));
        };
        let span = first.span.to(last.span);
        let occurs = |&level: &usize| items.iter().any(|item| self.between(item) == Some(BETWEEN[level]));
        let Some(level) = (level..BETWEEN.len()).find(occurs) else { return self.restricted(items, span) };
        let operator = BETWEEN[level];
        let marks: Vec<usize> = (0..items.len()).filter(|&at| self.between(&items[at]) == Some(operator)).collect();
        let (mut operands, mut start) = (Vec::new(), 0);
        for end in marks.into_iter().chain([items.len()]) {
            let mark = items.get(end).unwrap_or(last).span;
            operands.push(self.joined(&items[start..end], level + 1, mark)?);
            if operator == Name::EXCEPTION && operands.len() == 2 {
                operands = vec![apply(operator, operands, span)?];
            }
            start = end + 1;
        }
        if operands.len() == 1 { Ok(operands.remove(0)) } else { apply(operator, operands, span) }
    }

    /// The `Q` and `z` of `(Q z)`. A compound `z` would read as a restriction on `Q`, so it is written `(Q = (f a))`.
    fn restriction<'s>(&self, item: &'s Sexp) -> Option<(&'s [Sexp], &'s Sexp)> {
        let (node, side) = item.as_list()?.split_last()?;
        let side = match &node.kind {
            Kind::List(_) => side.split_last().filter(|(mark, _)| mark.as_name() == Some(Name::EQUAL))?.1,
            Kind::Operator(_) => return None,
            _ => side,
        };
        // In `((R w)P)`, what comes before `P` is not yet a path.
        let end = side.iter().rfind(|item| self.restriction(item).is_none())?;
        (self.between(end).is_none() && !is_tilde(end)).then_some((side, node))
    }

    /// Reads a path with restrictions on either side. As in the paper, `P(Q z)R` is `P(Q z)/R`.
    fn restricted(&mut self, items: &[Sexp], span: Span) -> Parsed {
        let (mut composed, mut rest) = (Vec::new(), items);
        while !rest.is_empty() {
            let is_followed = |at: usize| rest.get(at + 1).is_some_and(|next| postfix(next).is_none());
            let leading = (0..).take_while(|&at| is_followed(at) && self.restriction(&rest[at]).is_some()).count();
            let before = &rest[..leading];
            let mut path;
            (path, rest) = self.operand(&rest[leading..], span)?;
            let unrestricted = rest.len();
            while let Some((side, node)) = rest.first().and_then(|item| self.restriction(item)) {
                path = apply(Name::RANGE_RESTRICT, vec![path, self.joined(side, 0, span)?, self.term(node)?], span)?;
                rest = &rest[1..];
            }
            if let Some(next) = rest.first().filter(|_| rest.len() == unrestricted) {
                return Err(Diagnostic::error(next.span, "expected an operator before this, such as `/`"));
            }
            for item in before.iter().rev() {
                let Some((side, node)) = self.restriction(item) else { continue };
                path = apply(Name::DOMAIN_RESTRICT, vec![self.joined(side, 0, span)?, self.term(node)?, path], span)?;
            }
            composed.push(path);
        }
        apply(Name::COMPOSE, composed, span)
    }

    /// Reads an arc or a group with its `~` and postfix operators, and gives what follows it too.
    fn operand<'s>(&mut self, items: &'s [Sexp], span: Span) -> Result<(crate::Expr, &'s [Sexp]), Diagnostic> {
        let complements = items.iter().take_while(|item| is_tilde(item)).count();
        let Some((core, mut rest)) = items[complements..].split_first() else {
            return Err(Diagnostic::error(span, "a path is missing after `~`"));
        };
        let mut path = match &core.kind {
            Kind::List(group) => self.joined(group, 0, core.span)?,
            Kind::Operator(_) => {
                return Err(Diagnostic::error(core.span, "expected an arc or a path in parentheses before this"));
            }
            Kind::Braces(_) => return Err(Diagnostic::error(core.span, "inside braces, group with parentheses")),
            _ => self.path(core)?,
        };
        while let Some(operator) = rest.first().and_then(postfix) {
            (path, rest) = (apply(operator, vec![path], span)?, &rest[1..]);
        }
        if let Some(caret) = rest.first().filter(|item| matches!(item.kind, Kind::Operator('^'))) {
            return Err(Diagnostic::error(caret.span, "`^` is written `^c` for the converse or `^r` for irreflexive"));
        }
        Ok(((0..complements).try_fold(path, |path, _| apply(Name::NOT, vec![path], span))?, rest))
    }
}
