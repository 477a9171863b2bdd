//! Terms and literals as text. A derived term can be of any depth, so nothing here recurses.

use std::cell::RefCell;
use std::rc::Rc;

use semnet_syntax::{MAX_NESTING, Names, path, print};

use crate::{Literal, OrderedSet, Sign, Term, Terms, Value};

/// Prints terms. Witnesses are numbered `_:1`, `_:2`, … in the order in which one printer meets them.
pub struct Printer<'a> {
    pub names: &'a Names,
    pub terms: &'a Terms,
    witnesses: RefCell<Rc<OrderedSet<Term>>>,
    /// The bytes after which a term is cut short.
    longest: usize,
}

impl<'a> Printer<'a> {
    /// A printer for people: it cuts a very long term short.
    pub fn new(names: &'a Names, terms: &'a Terms) -> Self {
        Self { names, terms, witnesses: RefCell::default(), longest: 240 }
    }

    /// A printer for reports: it prints every term whole.
    pub fn unabridged(self) -> Self {
        Self { longest: usize::MAX, ..self }
    }

    /// A printer that has met these witnesses already.
    pub fn numbering(self, witnesses: Rc<OrderedSet<Term>>) -> Self {
        Self { witnesses: RefCell::new(witnesses), ..self }
    }

    /// The term as it would be written in the knowledge base.
    pub fn term(&self, term: Term) -> String {
        self.write(term, true)
    }

    /// The term as an answer shows it: names have no bars.
    pub fn value(&self, term: Term) -> String {
        self.write(term, false)
    }

    fn write(&self, term: Term, with_bars: bool) -> String {
        let mut text = String::new();
        // `None` closes a compound.
        let mut pending = vec![Some(term)];
        while let Some(next) = pending.pop() {
            let Some(term) = next else {
                text.push(')');
                continue;
            };
            if !text.is_empty() && !text.ends_with('(') {
                text.push(' ');
            }
            if text.len() > self.longest {
                return text + "…";
            }
            match self.terms.value(term) {
                Value::Name(name) if with_bars => text += &print::name(name, self.names),
                Value::Name(name) => text += self.names.text(name),
                Value::Quoted(spelling) => text += spelling,
                Value::Number(number) => text += number.as_str(),
                Value::String(content) => text += &print::string(content),
                Value::Compound(parts) if !self.terms.is_witness(term) => {
                    text.push('(');
                    pending.push(None);
                    pending.extend(parts.iter().rev().copied().map(Some));
                }
                Value::Compound(_) | Value::Anonymous(_) => {
                    let witnesses = &mut *self.witnesses.borrow_mut();
                    let at =
                        witnesses.get_index_of(&term).unwrap_or_else(|| Rc::make_mut(witnesses).insert_full(term).0);
                    text += &format!("_:{}", at + 1);
                }
            }
        }
        text
    }

    /// A path, in the form that goes between braces.
    pub fn path(&self, term: Term) -> String {
        path::infix(&self.terms.to_expr(term, MAX_NESTING), self.names)
    }

    pub fn literal(&self, literal: Literal<'_>) -> String {
        let mut parts: Vec<String> = literal.terms.iter().map(|&term| self.term(term)).collect();
        if let [Term::PATH, route, _, _] = *literal.terms {
            parts[1] = format!("{{{}}}", self.path(route));
        }
        Self::signed(literal.sign, Some(literal.relation()), parts)
    }

    /// A literal from its printed parts, the relation first.
    pub fn signed(sign: Sign, relation: Option<Term>, mut parts: Vec<String>) -> String {
        if relation.is_some_and(Term::is_context_marker) {
            let mut fact = parts.split_off(2);
            return match fact.first().map(String::as_str) {
                None => format!("(context {})", parts[1]),
                Some("holds" | "occur" | "is-real") => {
                    fact.push(parts.remove(1));
                    Self::signed(sign, None, fact)
                }
                Some(inner) => {
                    let relation = (inner == "=").then_some(Term::EQUAL);
                    format!("(in-context {} {})", parts[1], Self::signed(sign, relation, fact))
                }
            };
        }
        match sign {
            Sign::Negative if relation == Some(Term::EQUAL) => {
                parts[0] = "/=".into();
                print::list(parts)
            }
            Sign::Negative => format!("(not {})", print::list(parts)),
            Sign::Positive | Sign::Auxiliary => print::list(parts),
        }
    }
}
