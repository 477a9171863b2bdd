//! Sentences in which the knowledge base's own text is marked, so that it can be set as code and is never markup.

use std::fmt;

use semnet_network::{Literal, Printer, Sign, Term};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub text: String,
    pub is_code: bool,
    /// The part of a formula that is in use.
    pub is_lit: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Phrase(pub Vec<Part>);

/// A [`Phrase`] from a template with `{}` for each argument. A `String` is set as code; a `Phrase` as it is.
macro_rules! say {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::Phrase::fill(&$template, vec![$($crate::Phrase::from($argument)),*])
    };
}
pub(crate) use say;

impl Phrase {
    pub fn words(text: impl Into<String>) -> Self {
        Self(vec![Part { text: text.into(), is_code: false, is_lit: false }])
    }

    pub fn code(text: impl Into<String>) -> Self {
        Self(vec![Part { text: text.into(), is_code: true, is_lit: false }])
    }

    /// The template is ours: the user's text goes only in the arguments.
    pub fn fill(template: &str, arguments: Vec<Phrase>) -> Self {
        let (mut parts, mut arguments) = (Vec::new(), arguments.into_iter());
        for words in template.split("{}") {
            parts.extend(Self::words(words).0.into_iter().filter(|part| !part.text.is_empty()));
            parts.extend(arguments.next().unwrap_or_default().0);
        }
        Self(parts)
    }

    pub fn then(mut self, next: Phrase) -> Self {
        self.0.extend(next.0);
        self
    }

    /// `a`, `a and b`, `a, b and c`. A long list ends with a count of the rest.
    pub fn list(items: impl IntoIterator<Item = Phrase>) -> Self {
        const MOST: usize = 5;
        let mut items: Vec<Phrase> = items.into_iter().collect();
        if items.len() > MOST {
            let rest = items.split_off(MOST - 1).len();
            items.push(Self::words(format!("{rest} more")));
        }
        let last = items.len().saturating_sub(1);
        let joint = |at: usize| {
            if at == 0 {
                ""
            } else if at == last {
                " and "
            } else {
                ", "
            }
        };
        items
            .into_iter()
            .enumerate()
            .fold(Self::default(), |all, (at, item)| all.then(Self::fill(joint(at), vec![])).then(item))
    }

    /// With a capital, unless it starts with the knowledge base's own text.
    pub fn capitalised(mut self) -> Self {
        if let Some(first) = self.0.first_mut().filter(|first| !first.is_code) {
            first.text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        }
        self
    }

    /// A literal as people would say it, where the language gives it a meaning, and otherwise as it is written.
    pub fn of_literal(literal: Literal<'_>, printer: &Printer<'_>) -> Self {
        let name = |term| printer.term(term);
        let a = |term| {
            let name = printer.term(term);
            say!(if name.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an {}" } else { "a {}" }, name)
        };
        match (literal.sign, literal.terms) {
            (Sign::Positive, &[Term::TYPE, individual, class]) => say!("{} is {}", name(individual), a(class)),
            (Sign::Negative, &[Term::TYPE, individual, class]) => say!("{} is not {}", name(individual), a(class)),
            (Sign::Positive, &[Term::SUBTYPE, below, above]) => say!("every {} is {}", name(below), a(above)),
            (Sign::Positive, &[Term::EQUAL, one, other]) => say!("{} is {}", name(one), name(other)),
            (Sign::Negative, &[Term::EQUAL, one, other]) => say!("{} is not {}", name(one), name(other)),
            (Sign::Positive, &[fail, inner]) if fail == semnet_syntax::Name::FAIL.into() => {
                say!("nothing proves {}", name(inner))
            }
            _ => crate::retrieve::in_words(literal, printer).unwrap_or_else(|| Self::code(printer.literal(literal))),
        }
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self::code(text)
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| f.write_str(&part.text))
    }
}
