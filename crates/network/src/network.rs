//! A loaded knowledge base.

use semnet_syntax::{Name, Names, Parser, Sentence, Sources, Span, read};

use crate::{Bounds, Builder, Facts, Inference, OrderedSet, Printer, ProofId, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

/// Something that the text says, or that one of its declarations implies.
#[derive(Clone, Debug)]
pub struct Statement {
    pub span: Span,
    /// The sentence, unless it is only facts as written or a declaration.
    pub sentence: Option<Box<Sentence>>,
    /// How the sentence follows from the declaration at `span`, if it is not written there.
    pub implied_by: Option<&'static Inference>,
}

#[derive(Clone, Debug)]
pub struct Network {
    pub sources: Sources,
    pub names: Names,
    pub terms: Terms,
    pub facts: Facts,
    pub bounds: Bounds,
    pub(crate) statements: Vec<Statement>,
    /// The statement of each fact.
    pub(crate) origins: Vec<StatementId>,
    pub(crate) rules: Vec<StatementId>,
    pub(crate) types: OrderedSet<Name>,
}

impl Network {
    /// The facts and rules of a text that holds nothing else, for tests and examples.
    ///
    /// # Panics
    /// If a statement is faulty. `semnet::KnowledgeBase` is the loader that reports faults.
    pub fn from_text(text: &str) -> Self {
        let (sources, mut names, mut faults) = (Sources::single("text", text), Names::default(), Vec::new());
        let mut builder = Builder::default();
        for form in read(&sources, &mut names, &mut faults) {
            match Parser::new(&mut names).sentence(&form) {
                Ok(sentence) => drop(builder.assert(sentence)),
                Err(fault) => faults.push(fault),
            }
        }
        assert!(faults.is_empty(), "{faults:?}");
        builder.finish(sources, names)
    }

    pub fn statement(&self, id: StatementId) -> &Statement {
        &self.statements[id.0 as usize]
    }

    pub fn statements(&self) -> impl Iterator<Item = (StatementId, &Statement)> {
        (0..).map(StatementId).zip(&self.statements)
    }

    /// The statements that say more than ground facts.
    pub fn rules(&self) -> impl Iterator<Item = (StatementId, &Sentence)> {
        self.rules.iter().filter_map(|&id| Some((id, self.statement(id).sentence.as_deref()?)))
    }

    /// The statement of a stated fact.
    pub fn origin(&self, proof: ProofId) -> Option<StatementId> {
        proof.as_stated().map(|fact| self.origins[fact])
    }

    /// Whether some statement uses this name as a type, so that `(A a)` is `(type a A)`.
    pub fn is_type(&self, term: Term) -> bool {
        term.as_name().is_some_and(|name| self.types.contains(&name))
    }

    pub fn types(&self) -> impl Iterator<Item = Name> {
        self.types.iter().copied()
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.names, &self.terms)
    }
}
