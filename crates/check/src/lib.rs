//! A proof checker for the tests. It shares the reader with the reasoners, and no inference code.
//!
//! A stated fact is checked against the text at its span, a rule's use against the rule as written, and an axiom's
//! use against that axiom's own small check. A `fail` leaf claims that something has no proof, which no proof can
//! show: the property tests hold those against a naive evaluator.
//!
//! ```
//! use semnet::{Budget, KnowledgeBase, Sources};
//!
//! let text = "(parent ann bob) (=> (parent ?x ?y) (child ?y ?x)) (ask (child ?c ann))";
//! let kb = KnowledgeBase::load(Sources::single("family.kb", text), &[]);
//! let query = &kb.queries[0];
//! assert_eq!(semnet_check::check_run(&kb, query, &kb.run(query, Budget::default())), Ok(1));
//! ```

mod classify;
mod connect;
mod paths;
mod retrieve;
mod rules;

use std::cell::RefCell;

use semnet::{KnowledgeBase, Query, Run};
use semnet_network::{Literal, Network, Proof, Reason, Sign, StatementId, Term, Terms};
use semnet_syntax::{Name, Names, Parser, Sentence, Sexp, Sources, Span, read};

pub use classify::Semantics;

pub type Verdict = Result<(), String>;

/// Checks every proof of a run, and gives how many there were.
pub fn check_run(kb: &KnowledgeBase, query: &Query, run: &Run<'_>) -> Result<usize, String> {
    match run {
        Run::Ask(run) => retrieve::check_ask(kb, query, run),
        Run::Connect(run) => connect::check_run(kb, query, run),
        Run::Classify(run) => classify::check_run(kb, query, run),
    }
}

/// One step of a proof.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub conclusion: Literal<'a>,
    pub premises: &'a [Literal<'a>],
}

pub struct Checker<'a> {
    pub network: &'a Network,
    pub terms: &'a Terms,
    names: RefCell<Names>,
}

impl<'a> Checker<'a> {
    pub fn new(network: &'a Network, terms: &'a Terms) -> Self {
        Self { network, terms, names: RefCell::new(network.names.clone()) }
    }

    /// Reads the statement at `span` again, from the text.
    pub fn reread<T>(&self, span: Span, parse: impl FnOnce(&Sexp, &mut Parser<'_>) -> Option<T>) -> Option<T> {
        let names = &mut *self.names.borrow_mut();
        let forms = read(&Sources::single("", self.network.sources.text(span)), names, &mut Vec::new());
        parse(forms.first()?, &mut Parser::new(names))
    }

    fn sentence(&self, id: StatementId) -> Option<Sentence> {
        let statement = self.network.statement(id);
        match statement.implied_by {
            Some(_) => statement.sentence.as_deref().cloned(),
            None => self.reread(statement.span, |form, parser| parser.sentence(form).ok()),
        }
    }

    pub fn proof(&self, proof: &Proof) -> Verdict {
        for (at, node) in proof.nodes.iter().enumerate() {
            let shown =
                || semnet_network::Printer::new(&self.network.names, self.terms).literal(node.conclusion.as_literal());
            if node.premises.iter().any(|&premise| premise >= at) {
                return Err(format!("{} rests on something that comes after it", shown()));
            }
            let premises: Vec<_> =
                node.premises.iter().map(|&premise| proof.nodes[premise].conclusion.as_literal()).collect();
            let claim = Claim { conclusion: node.conclusion.as_literal(), premises: &premises };
            if !classify::by_classifier(self, proof, node).unwrap_or_else(|| self.follows(claim, node.reason)) {
                return Err(format!(
                    "{} does not follow from its {} premises by {:?}",
                    shown(),
                    premises.len(),
                    node.reason
                ));
            }
        }
        Ok(())
    }

    fn follows(&self, claim: Claim<'_>, reason: Reason) -> bool {
        match reason {
            Reason::Stated(statement) | Reason::Rule(statement) => match self.sentence(statement) {
                Some(sentence) => rules::concludes(self, &sentence, claim),
                None => paths::by_definition(self, statement, claim),
            },
            Reason::BuiltIn(inference) => (self.by_rule_engine(inference.name, claim))
                .or_else(|| retrieve::by_axiom(self, inference.name, claim))
                .or_else(|| paths::by_operator(self, inference.name, claim))
                .unwrap_or(false),
            Reason::Part => false,
        }
    }

    fn by_rule_engine(&self, name: &str, Claim { conclusion, premises }: Claim<'_>) -> Option<bool> {
        let is = |literal: Literal<'_>, name: Name| literal.sign == Sign::Positive && literal.relation() == name.into();
        Some(match (name, premises) {
            ("fail", []) => is(conclusion, Name::FAIL),
            ("comparison", []) => self.is_true_comparison(conclusion) == Some(conclusion.sign == Sign::Positive),
            ("closed", [closed, .., failed]) => {
                let subject = conclusion.terms[if conclusion.relation() == Term::TYPE { 2 } else { 0 }];
                let fails = is(*failed, Name::FAIL) && self.terms.parts(failed.terms[1]) == Some(conclusion.terms);
                conclusion.sign == Sign::Negative && is(*closed, Name::CLOSED) && closed.terms[1] == subject && fails
            }
            _ => return None,
        })
    }

    fn is_true_comparison(&self, literal: Literal<'_>) -> Option<bool> {
        let &[relation, a, b] = literal.terms else { return None };
        let order = self.terms.compare(a, b)?;
        match self.network.names.text(relation.as_name()?) {
            "<" => Some(order.is_lt()),
            "<=" => Some(order.is_le()),
            ">" => Some(order.is_gt()),
            ">=" => Some(order.is_ge()),
            _ => None,
        }
    }
}
