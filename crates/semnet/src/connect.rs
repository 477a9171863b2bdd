//! The seam between the library and `semnet-connect`.

use std::marker::PhantomData;

use semnet_network::{Budget, Builder, Network, Stop};
use semnet_syntax::{Diagnostic, Parser, Sexp};
use serde::Serialize;

use crate::{Details, Explanation, KnowledgeBase, Status};

#[derive(Default)]
pub(crate) struct Declarations {}

/// What the knowledge base keeps for this reasoner.
pub struct Loaded {}

pub enum Query {}

pub struct Run<'k>(Query, PhantomData<&'k ()>);

/// What the report says of these queries, after `query`, `status` and `stop`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub enum Outcome {}

impl Declarations {
    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        _form: &Sexp,
        _parser: &mut Parser<'_>,
        _builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        None
    }

    pub(crate) fn read_query(&mut self, form: &Sexp, _parser: &mut Parser<'_>) -> Result<Query, Diagnostic> {
        Err(Diagnostic::error(form.span, "this kind of query is not supported"))
    }

    /// Adds what the declarations imply, once every statement and query is read.
    pub(crate) fn imply(
        &mut self,
        _parser: &mut Parser<'_>,
        _builder: &mut Builder,
        _diagnostics: &mut Vec<Diagnostic>,
    ) {
    }

    pub(crate) fn finish(self, _network: &Network, _diagnostics: &mut Vec<Diagnostic>) -> Loaded {
        Loaded {}
    }
}

pub(crate) fn run<'k>(_kb: &'k KnowledgeBase, query: &'k Query, _budget: Budget) -> Run<'k> {
    match *query {}
}

impl Run<'_> {
    pub fn steps(&self) -> u64 {
        match self.0 {}
    }

    pub fn stop(&self) -> Stop {
        match self.0 {}
    }

    pub fn result(&self, _most: usize) -> (Status, Stop, Details) {
        match self.0 {}
    }

    pub fn explain(&self, _kb: &KnowledgeBase, _answer: usize) -> Option<Explanation> {
        match self.0 {}
    }
}

impl Outcome {
    /// The outcome as a table for people: its headings, its rows, and how many rows there are in all.
    pub fn table(&self) -> crate::Table {
        match *self {}
    }
}
