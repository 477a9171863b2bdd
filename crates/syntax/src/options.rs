//! The `:option value` pairs at the end of a form.

use crate::parser::Parsed;
use crate::{Diagnostic, Kind, Parser, Sexp};

impl Parser<'_> {
    /// Reads `:option value …`, of which `allowed` are the ones that the form takes.
    pub fn options<'s>(&self, items: &'s [Sexp], allowed: &[&'static str]) -> Parsed<Options<'s>> {
        let mut options = Options(Vec::new());
        for pair in items.chunks(2) {
            let word = pair[0].as_word(self.names);
            let Some(&option) = allowed.iter().find(|&&option| Some(option) == word) else {
                return Err(Diagnostic::error(
                    pair[0].span,
                    format!("expected an option here: {}", allowed.join(", ")),
                ));
            };
            match pair.get(1) {
                None => return Err(Diagnostic::error(pair[0].span, format!("`{option}` needs a value after it"))),
                Some(_) if options.get(option).is_some() => {
                    return Err(Diagnostic::error(pair[0].span, format!("`{option}` is given twice")));
                }
                Some(value) => options.0.push((option, value)),
            }
        }
        Ok(options)
    }
}

/// The options given to a form.
pub struct Options<'s>(Vec<(&'static str, &'s Sexp)>);

impl<'s> Options<'s> {
    pub fn get(&self, option: &str) -> Option<&'s Sexp> {
        self.0.iter().find(|(given, _)| *given == option).map(|&(_, value)| value)
    }

    /// The value of an option that takes a whole number, `least` or more.
    pub fn count(&self, option: &str, least: u64) -> Parsed<Option<u64>> {
        let Some(value) = self.get(option) else { return Ok(None) };
        let count = match &value.kind {
            Kind::Number(number) => number.to_i64().and_then(|count| u64::try_from(count).ok()),
            _ => None,
        };
        let error = || Diagnostic::error(value.span, format!("`{option}` takes a whole number, {least} or more"));
        count.filter(|&count| count >= least).map(Some).ok_or_else(error)
    }
}
