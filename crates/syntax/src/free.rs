//! The variables of a sentence that no quantifier in it binds.

use rustc_hash::FxHashSet;

use crate::{Expr, Form, Sentence, Variable};

impl Sentence {
    /// The free variables, in order of first appearance.
    pub fn free_variables(&self) -> Vec<Variable> {
        Gathering { enters_fail: true, ..Gathering::default() }.of(self)
    }

    /// The free variables that a rule holds for all values of. One that occurs only inside a `fail` is local to it.
    pub fn universal_variables(&self) -> Vec<Variable> {
        Gathering::default().of(self)
    }
}

#[derive(Default)]
struct Gathering<'s> {
    enters_fail: bool,
    bound: Vec<&'s Variable>,
    seen: FxHashSet<&'s Variable>,
    free: Vec<Variable>,
}

impl<'s> Gathering<'s> {
    fn of(mut self, sentence: &'s Sentence) -> Vec<Variable> {
        self.sentence(sentence);
        self.free
    }

    fn term(&mut self, term: &'s Expr) {
        match term {
            Expr::Variable(it) if !self.bound.contains(&it) && self.seen.insert(it) => self.free.push(it.clone()),
            Expr::Apply(head, arguments) => [&**head].into_iter().chain(arguments).for_each(|it| self.term(it)),
            _ => {}
        }
    }

    fn sentence(&mut self, sentence: &'s Sentence) {
        match &sentence.form {
            Form::Atom(relation, arguments) => [relation].into_iter().chain(arguments).for_each(|it| self.term(it)),
            Form::Fail(_) if !self.enters_fail => {}
            Form::Not(inner) | Form::Fail(inner) => self.sentence(inner),
            Form::And(parts) | Form::Or(parts) => parts.iter().for_each(|part| self.sentence(part)),
            Form::Implies(given, then) => [given, then].into_iter().for_each(|it| self.sentence(it)),
            Form::Forall(variables, body) | Form::Exists(variables, body) => {
                self.bound.extend(variables);
                self.sentence(body);
                self.bound.truncate(self.bound.len() - variables.len());
            }
        }
    }
}
