//! S-expressions with their places in the text.

use std::rc::Rc;

use crate::{Name, Names, Number, Span, Variable};

#[derive(Clone, Debug)]
pub struct Sexp {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Name(Name),
    Variable(Variable),
    Number(Number),
    String(Rc<str>),
    List(Vec<Sexp>),
    Braces(Vec<Sexp>),
    /// A path operator between braces. `^c` is `'c'` and `^r` is `'r'`.
    Operator(char),
}

impl Sexp {
    #[inline]
    pub fn as_name(&self) -> Option<Name> {
        if let Kind::Name(name) = self.kind { Some(name) } else { None }
    }

    #[inline]
    pub fn as_list(&self) -> Option<&[Sexp]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }

    /// The lower-case spelling of a bare name.
    #[inline]
    pub fn as_word<'n>(&self, names: &'n Names) -> Option<&'n str> {
        names.as_word(self.as_name()?)
    }

    /// For a list that starts with a bare name: that name in lower case, and the rest of the list.
    #[inline]
    pub fn as_form<'n>(&self, names: &'n Names) -> Option<(&'n str, &[Sexp])> {
        let (head, rest) = self.as_list()?.split_first()?;
        Some((head.as_word(names)?, rest))
    }

    /// Visits this expression and everything inside it, in the order written.
    pub fn walk(&self, visit: &mut impl FnMut(&Sexp)) {
        visit(self);
        if let Kind::List(items) | Kind::Braces(items) = &self.kind {
            items.iter().for_each(|item| item.walk(visit));
        }
    }
}
