//! The statements of the texts, as read. Most of a large text is plain facts, and those are kept as mere names.

use semnet_network::Builder;
use semnet_syntax::{Diagnostic, FileId, Name, Names, Sexp, Sources, Span, read_each, words};

use crate::connect;

#[derive(Default)]
pub(crate) struct Forms {
    /// All but the plain facts.
    pub others: Vec<Sexp>,
    /// Each plain fact's place, and how many names it has.
    plain: Vec<(Span, u32)>,
    pub plain_names: Vec<Name>,
}

pub(crate) fn is_query(form: &Sexp, names: &Names) -> bool {
    form.as_form(names).is_some_and(|(head, _)| words::QUERIES.contains(&head))
}

/// The form's parts, if they are all names, of which the first is the user's own. No reasoner need look at such a form.
fn as_plain_fact<'s>(form: &'s Sexp, names: &Names) -> Option<&'s [Sexp]> {
    let parts = form.as_list().filter(|parts| parts.iter().all(|part| part.as_name().is_some()))?;
    let head = parts.first()?.as_name()?;
    (!names.is_reserved(head) && !names.as_word(head).is_some_and(connect::is_predicate)).then_some(parts)
}

impl Forms {
    /// The sources from `first_asked` on hold only queries.
    pub(crate) fn read(
        sources: &Sources,
        first_asked: FileId,
        names: &mut Names,
        faults: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut forms = Self::default();
        read_each(sources, names, faults, &mut |form, names| match as_plain_fact(&form, names) {
            Some(parts) if form.span.file < first_asked => {
                forms.plain.push((form.span, parts.len() as u32));
                forms.plain_names.extend(parts.iter().filter_map(Sexp::as_name));
            }
            _ => forms.others.push(form),
        });
        forms
    }

    pub(crate) fn plain_facts(&self) -> PlainFacts<'_> {
        PlainFacts { facts: &self.plain, names: &self.plain_names }
    }
}

/// The plain facts that are still to be asserted.
pub(crate) struct PlainFacts<'a> {
    facts: &'a [(Span, u32)],
    names: &'a [Name],
}

impl PlainFacts<'_> {
    /// Asserts those that are written before `next`, or else all, so that statements keep the order of the text.
    pub(crate) fn assert_before(&mut self, next: Option<&Sexp>, builder: &mut Builder) {
        let count = self.facts.iter().take_while(|(span, _)| next.is_none_or(|next| *span < next.span)).count();
        let (facts, later) = self.facts.split_at(count);
        self.facts = later;
        builder.assert_plain(facts.iter().map(|&(span, length)| {
            let (names, later) = self.names.split_at(length as usize);
            self.names = later;
            (span, names)
        }));
    }
}
