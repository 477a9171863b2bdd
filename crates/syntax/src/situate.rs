//! Putting a sentence in a context or a time, which Allen and Frisch do by rewriting its atoms.

use crate::{Diagnostic, Expr, Form, Name, Sentence, Span};

/// Whether the relation says how a concept stands to the world, and so takes a context and a time.
pub(crate) fn is_about_reality(relation: Name) -> bool {
    matches!(relation, Name::HOLDS | Name::OCCUR | Name::IS_REAL)
}

/// The sentence with each atom put in the context, as `(in-context c ATOM)`. An atom that has a context keeps it.
pub(crate) fn in_context(context: &Expr, sentence: Sentence, span: Span) -> Result<Sentence, Diagnostic> {
    let one = |inner: Sentence| {
        let span = inner.span;
        in_context(context, inner, span)
    };
    let form = match sentence.form {
        Form::Atom(Expr::Name(name), _) if name == Name::IN_CONTEXT || name.is_comparison() => sentence.form,
        Form::Atom(Expr::Name(Name::SUBCONTEXT), _) => {
            return Err(Diagnostic::error(
                sentence.span,
                "`subcontext` is the same in every context: write it outside",
            ));
        }
        Form::Atom(relation, arguments) => {
            Form::Atom(Expr::Name(Name::IN_CONTEXT), vec![context.clone(), Expr::Apply(Box::new(relation), arguments)])
        }
        Form::Not(inner) => Form::Not(Box::new(one(*inner)?)),
        Form::Fail(inner) => Form::Fail(Box::new(one(*inner)?)),
        Form::Exists(variables, body) => Form::Exists(variables, Box::new(one(*body)?)),
        Form::And(parts) => Form::And(parts.into_iter().map(one).collect::<Result<_, _>>()?),
        Form::Or(parts) => Form::Or(parts.into_iter().map(one).collect::<Result<_, _>>()?),
        Form::Implies(..) | Form::Forall(..) => {
            return Err(Diagnostic::error(sentence.span, "only facts go in a context; a rule holds in all of them"));
        }
    };
    Ok(Sentence { span, form })
}

/// The sentence with a working time: what `holds`, `occur` and `is-real` speak of becomes `(t-concept x time)`.
pub(crate) fn in_time(time: &Expr, Sentence { span, form }: Sentence) -> Sentence {
    fn timed(time: &Expr, relation: &Expr, arguments: &mut [Expr]) {
        match (relation.as_name(), arguments) {
            (Some(Name::IN_CONTEXT), [_, Expr::Apply(relation, arguments)]) => timed(time, relation, arguments),
            (_, [concept]) if matches!(concept.as_apply(), Some((Name::T_CONCEPT, _))) => {}
            (Some(name), [concept]) if is_about_reality(name) => {
                *concept = Expr::apply(Name::T_CONCEPT, vec![concept.clone(), time.clone()]);
            }
            _ => {}
        }
    }
    let one = |inner: Box<Sentence>| Box::new(in_time(time, *inner));
    let each = |parts: Vec<Sentence>| parts.into_iter().map(|part| in_time(time, part)).collect();
    let form = match form {
        Form::Atom(relation, mut arguments) => {
            timed(time, &relation, &mut arguments);
            Form::Atom(relation, arguments)
        }
        Form::Not(inner) => Form::Not(one(inner)),
        Form::Fail(inner) => Form::Fail(one(inner)),
        Form::Exists(variables, body) => Form::Exists(variables, one(body)),
        Form::Forall(variables, body) => Form::Forall(variables, one(body)),
        Form::Implies(antecedent, consequent) => Form::Implies(one(antecedent), one(consequent)),
        Form::And(parts) => Form::And(each(parts)),
        Form::Or(parts) => Form::Or(each(parts)),
    };
    Sentence { span, form }
}
