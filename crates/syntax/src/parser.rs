//! S-expressions to sentences and terms.

use crate::situate::{in_context, in_time, is_about_reality};
use crate::{Diagnostic, Expr, Form, Kind, Name, Names, Sentence, Sexp, Span, Variable, words};

pub(crate) type Parsed<T> = Result<T, Diagnostic>;

/// A built-in relation: its spellings, the name it is stored under, how many arguments it takes, and its form.
struct BuiltIn(&'static [&'static str], Name, std::ops::RangeInclusive<usize>, &'static str);

const MANY: usize = usize::MAX;

const BUILT_INS: &[BuiltIn] = &[
    BuiltIn(&["type", "instance"], Name::TYPE, 2..=2, "INDIVIDUAL TYPE"),
    BuiltIn(&["subtype", "subclass-of"], Name::SUBTYPE, 2..=2, "TYPE SUPERTYPE"),
    BuiltIn(&["dtype"], Name::DTYPE, 2..=2, "INDIVIDUAL TYPE"),
    BuiltIn(&["dsubtype"], Name::DSUBTYPE, 2..=2, "TYPE SUPERTYPE"),
    BuiltIn(&["partition"], Name::PARTITION, 2..=MANY, "TYPE PART …"),
    BuiltIn(&["role"], Name::ROLE, 3..=3, "INDIVIDUAL ROLE FILLER"),
    BuiltIn(&["=", "/="], Name::EQUAL, 2..=2, "A B"),
    BuiltIn(&["<"], Name::LESS, 2..=2, "A B"),
    BuiltIn(&["<="], Name::AT_MOST, 2..=2, "A B"),
    BuiltIn(&[">"], Name::GREATER, 2..=2, "A B"),
    BuiltIn(&[">="], Name::AT_LEAST, 2..=2, "A B"),
    BuiltIn(&["unique-names"], Name::UNIQUE_NAMES, 0..=0, ""),
    BuiltIn(&["defined-by-roles"], Name::DEFINED_BY_ROLES, 2..=MANY, "TYPE ROLE …"),
    BuiltIn(&["closed"], Name::CLOSED, 1..=1, "RELATION"),
    BuiltIn(&["holds"], Name::HOLDS, 1..=2, "PROPOSITION [CONTEXT]"),
    BuiltIn(&["occur"], Name::OCCUR, 1..=2, "EVENT [CONTEXT]"),
    BuiltIn(&["is-real"], Name::IS_REAL, 1..=2, "OBJECT [CONTEXT]"),
    BuiltIn(&["subcontext"], Name::SUBCONTEXT, 2..=2, "CONTEXT SUPERCONTEXT"),
    BuiltIn(&["during"], Name::DURING, 2..=2, "INTERVAL INTERVAL"),
];

fn misshapen(span: Span, word: &str, shape: &str) -> Diagnostic {
    let form = format!("({word} {shape}");
    Diagnostic::error(span, format!("`{word}` is written `{})`", form.trim_end()))
}

/// Reads the parts of a statement. The reasoners use it for the forms that are theirs.
pub struct Parser<'a> {
    pub names: &'a mut Names,
}

impl<'a> Parser<'a> {
    pub fn new(names: &'a mut Names) -> Self {
        Self { names }
    }

    /// `what` completes "expected …", as in "the name of a type".
    pub fn name(&self, sexp: &Sexp, what: &str) -> Parsed<Name> {
        sexp.as_name().ok_or_else(|| Diagnostic::error(sexp.span, format!("expected {what}")))
    }

    pub fn term(&mut self, sexp: &Sexp) -> Parsed<Expr> {
        Ok(match &sexp.kind {
            Kind::Name(name) => Expr::Name(*name),
            Kind::Variable(variable) => Expr::Variable(variable.clone()),
            Kind::Number(number) => Expr::Number(number.clone()),
            Kind::String(text) => Expr::String(text.clone()),
            Kind::Braces(items) => Expr::Set(self.terms(items)?),
            Kind::Operator(_) => {
                return Err(Diagnostic::error(sexp.span, "a path is asked about with `(path {…} FROM TO)`"));
            }
            Kind::List(_) => match sexp.as_form(self.names) {
                Some(("setof", [variables, body])) if variables.as_list().is_some() => {
                    let (variables, mut parts) = self.binders(variables)?;
                    parts.push(self.sentence(body)?);
                    Expr::SetOf(variables, Box::new(Sentence::and(body.span, parts)))
                }
                _ => {
                    let (head, arguments) = self.application(sexp, "a compound term, such as `(mother-of ann)`")?;
                    Expr::Apply(Box::new(head), arguments)
                }
            },
        })
    }

    pub fn terms(&mut self, items: &[Sexp]) -> Parsed<Vec<Expr>> {
        let mut terms = Vec::with_capacity(items.len());
        for item in items {
            terms.push(self.term(item)?);
        }
        Ok(terms)
    }

    fn application(&mut self, sexp: &Sexp, what: &str) -> Parsed<(Expr, Vec<Expr>)> {
        match sexp.as_list() {
            Some([head @ Sexp { kind: Kind::Name(_) | Kind::Variable(_), .. }, arguments @ ..]) => {
                Ok((self.term(head)?, self.terms(arguments)?))
            }
            Some([head, ..]) => Err(Diagnostic::error(head.span, format!("expected a name here, to start {what}"))),
            _ => Err(Diagnostic::error(sexp.span, format!("expected {what}"))),
        }
    }

    pub fn sentence(&mut self, sexp: &Sexp) -> Parsed<Sentence> {
        let span = sexp.span;
        let head = sexp.as_list().and_then(|parts| parts.first()?.as_name());
        let reserved = head.filter(|&head| self.names.is_reserved(head)).and_then(|_| {
            let (head, rest) = sexp.as_form(self.names)?;
            let known = [words::CONNECTIVES, words::STATEMENTS, words::QUERIES];
            Some((*known.into_iter().flatten().find(|&&word| word == head)?, rest))
        });
        let form = match reserved {
            Some(("and", parts)) => Form::And(self.sentences(parts)?),
            Some(("or", parts)) => Form::Or(self.sentences(parts)?),
            Some(("not", [inner])) => Form::Not(self.boxed(inner)?),
            Some(("fail", [inner])) => Form::Fail(self.boxed(inner)?),
            Some((word @ ("not" | "fail"), _)) => return Err(misshapen(span, word, "SENTENCE")),
            Some(("=>" | "implies", [given, then])) => Form::Implies(self.boxed(given)?, self.boxed(then)?),
            Some((word @ ("=>" | "implies"), _)) => {
                let mut error = misshapen(span, word, "ANTECEDENT CONSEQUENT");
                error.message += "; join several with `(and …)`";
                return Err(error);
            }
            Some((word @ ("forall" | "exists" | "forsome"), rest)) => self.quantified(span, word, rest)?,
            Some(("path", [path, from, to])) => {
                Form::Atom(Expr::Name(Name::PATH), vec![self.path(path)?, self.term(from)?, self.term(to)?])
            }
            // Textbook Datalog calls its own relation `path`, with two arguments.
            Some(("path", [first, _])) if !matches!(first.kind, Kind::Braces(_)) => self.predication(sexp)?,
            Some(("path", _)) => return Err(misshapen(span, "path", "PATH FROM TO")),
            Some(("in-context", [context, facts @ ..])) => {
                return in_context(&self.term(context)?, Sentence::and(span, self.sentences(facts)?), span);
            }
            Some(("in-context", _)) => return Err(misshapen(span, "in-context", "CONTEXT FACT …")),
            Some(("in-time", [time, facts @ ..])) => {
                return Ok(in_time(&self.term(time)?, Sentence { span, form: Form::And(self.sentences(facts)?) }));
            }
            Some(("in-time", _)) => return Err(misshapen(span, "in-time", "INTERVAL FACT …")),
            Some((word @ ("type" | "instance" | "dtype"), [individual, _, roles @ ..]))
                if roles.first().is_some_and(|role| role.as_list().is_some()) =>
            {
                let typed = self.built_in(span, word, &sexp.as_list().unwrap_or_default()[1..3])?;
                let individual = self.term(individual)?;
                let roles = roles.iter().map(|role| self.role(&individual, role));
                Form::And([Ok(typed)].into_iter().chain(roles).collect::<Parsed<_>>()?)
            }
            Some(("disjoint-set", rest)) => self.disjoint_set(span, rest)?,
            Some((word, arguments)) => return self.built_in(span, word, arguments),
            None => self.predication(sexp)?,
        };
        Ok(Sentence { span, form })
    }

    fn sentences(&mut self, items: &[Sexp]) -> Parsed<Vec<Sentence>> {
        items.iter().map(|item| self.sentence(item)).collect()
    }

    fn boxed(&mut self, sexp: &Sexp) -> Parsed<Box<Sentence>> {
        self.sentence(sexp).map(Box::new)
    }

    fn predication(&mut self, sexp: &Sexp) -> Parsed<Form> {
        let (relation, arguments) = self.application(sexp, "a sentence, such as `(parent ann bob)`")?;
        Ok(Form::Atom(relation, arguments))
    }

    fn built_in(&mut self, span: Span, word: &str, arguments: &[Sexp]) -> Parsed<Sentence> {
        let Some(BuiltIn(_, relation, arity, shape)) = BUILT_INS.iter().find(|entry| entry.0.contains(&word)) else {
            let message =
                format!("`{word}` starts a statement of its own; write `|{word}|` for a relation of that name");
            return Err(Diagnostic::error(span, message));
        };
        if !arity.contains(&arguments.len()) {
            let mut error = misshapen(span, word, shape);
            if word.starts_with(char::is_alphabetic) {
                error.message += &format!("; write `|{word}|` for a relation of your own");
            }
            return Err(error);
        }
        let mut arguments = self.terms(arguments)?;
        if is_about_reality(*relation) {
            let context = (arguments.len() == 2).then(|| arguments.remove(1));
            // No stored fact matches `(not ?p)`, so here the negation moves through `holds` at once.
            let atom = match arguments[0].as_apply() {
                Some((Name::NOT, open @ [Expr::Variable(_)])) if *relation == Name::HOLDS => {
                    Sentence::atom(span, *relation, open.to_vec()).negated()
                }
                _ => Sentence::atom(span, *relation, arguments),
            };
            return match context {
                Some(context) => in_context(&context, atom, span),
                None => Ok(atom),
            };
        }
        let atom = Sentence::atom(span, *relation, arguments);
        Ok(if word == "/=" { atom.negated() } else { atom })
    }

    fn quantified(&mut self, span: Span, word: &str, rest: &[Sexp]) -> Parsed<Form> {
        let [binders, body] = rest else { return Err(misshapen(span, word, "(VARIABLE …) SENTENCE")) };
        let ((variables, mut restrictions), body) = (self.binders(binders)?, self.sentence(body)?);
        if word != "forall" {
            restrictions.push(body);
            Ok(Form::Exists(variables, Box::new(Sentence::and(span, restrictions))))
        } else if restrictions.is_empty() {
            Ok(Form::Forall(variables, Box::new(body)))
        } else {
            let rule = Sentence::implies(span, Sentence::and(binders.span, restrictions), body);
            Ok(Form::Forall(variables, Box::new(rule)))
        }
    }

    /// Reads `(?x (?y Type (role filler) …) …)`: the variables, and the atoms that restrict them.
    pub fn binders(&mut self, sexp: &Sexp) -> Parsed<(Vec<Variable>, Vec<Sentence>)> {
        let expected = |span| Diagnostic::error(span, "expected variables, as in `(?x ?y)` or `((?x Bird))`");
        let (mut variables, mut restrictions) = (Vec::new(), Vec::new());
        for binder in sexp.as_list().unwrap_or(std::slice::from_ref(sexp)) {
            let parts = binder.as_list().unwrap_or(std::slice::from_ref(binder));
            let [Sexp { kind: Kind::Variable(variable), .. }, rest @ ..] = parts else {
                return Err(expected(binder.span));
            };
            for (at, part) in rest.iter().enumerate() {
                let subject = Expr::Variable(variable.clone());
                let is_type =
                    at == 0 && (part.as_list().is_none() || matches!(part.as_form(self.names), Some(("timed", _))));
                restrictions.push(match is_type {
                    true => Sentence::atom(binder.span, Name::TYPE, vec![subject, self.term(part)?]),
                    false => self.role(&subject, part)?,
                });
            }
            variables.push(variable.clone());
        }
        Ok((variables, restrictions))
    }

    /// Reads a sentence under a working time, as `(in-time TIME SENTENCE)` would.
    pub fn sentence_during(&mut self, sexp: &Sexp, time: Option<&Sexp>) -> Parsed<Sentence> {
        let sentence = self.sentence(sexp)?;
        match time {
            Some(time) => Ok(in_time(&self.term(time)?, sentence)),
            None => Ok(sentence),
        }
    }

    /// Reads `(role filler)`, said of `subject`.
    fn role(&mut self, subject: &Expr, sexp: &Sexp) -> Parsed<Sentence> {
        let Some([role, filler]) = sexp.as_list() else {
            return Err(Diagnostic::error(sexp.span, "expected a role and its filler, as in `(actor jack)`"));
        };
        Ok(Sentence::atom(sexp.span, Name::ROLE, vec![subject.clone(), self.term(role)?, self.term(filler)?]))
    }

    fn disjoint_set(&mut self, span: Span, rest: &[Sexp]) -> Parsed<Form> {
        match rest {
            [Sexp { kind: Kind::List(types), .. }]
            | [Sexp { kind: Kind::Name(_), .. }, Sexp { kind: Kind::List(types), .. }] => {
                Ok(Form::Atom(Expr::Name(Name::DISJOINT_SET), self.terms(types)?))
            }
            _ => Err(misshapen(span, "disjoint-set", "[NAME] (TYPE …)")),
        }
    }
}
