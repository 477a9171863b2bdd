//! A compiled `ask`.

use std::rc::Rc;

use semnet_network::{LiteralBuf, Reached, Term};
use semnet_syntax::{Diagnostic, Expr, Form, Parser, Sentence, Sexp, Span, Variable};

use crate::Clause;

/// An `ask` as written.
#[derive(Clone, Debug)]
pub struct Written {
    pub sentence: Sentence,
    pub limits: Limits,
    pub mode: Mode,
    /// The working context, and where it is written.
    pub context: Option<(Expr, Span)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Stop after this many answers.
    pub limit: Option<u64>,
    /// Find every answer, and list this many.
    pub show: Option<u64>,
    pub steps: Option<u64>,
}

/// Allen and Frisch's three modes of retrieval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Does it follow?
    #[default]
    Provability,
    /// Could it be added without a contradiction?
    Consistency,
    /// Would it follow, if some names were equal or unequal?
    Compatibility,
}

impl Mode {
    pub const ALL: [Mode; 3] = [Mode::Provability, Mode::Consistency, Mode::Compatibility];

    /// As `:mode` spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Provability => "provability",
            Self::Consistency => "consistency",
            Self::Compatibility => "compatibility",
        }
    }

    fn read(sexp: &Sexp, parser: &Parser<'_>) -> Result<Self, Diagnostic> {
        let mode = Self::ALL.into_iter().find(|mode| sexp.as_word(parser.names) == Some(mode.as_str()));
        mode.ok_or_else(|| {
            Diagnostic::error(sexp.span, "`:mode` takes `provability`, `consistency` or `compatibility`")
        })
    }
}

impl Written {
    /// Reads what follows `ask` in the form at `span`.
    pub fn read(span: Span, rest: &[Sexp], parser: &mut Parser<'_>) -> Result<Self, Diagnostic> {
        let [sentence, options @ ..] = rest else {
            return Err(Diagnostic::error(span, "`ask` is written `(ask SENTENCE)`"));
        };
        if let Some(second) = options.first().filter(|option| option.as_list().is_some()) {
            parser.sentence(sentence)?;
            return Err(Diagnostic::error(second.span, "`ask` takes one sentence; join several with `(and …)`"));
        }
        // `:expect` is taken off before a query comes here. It is listed for the message about a mistyped option.
        let options = parser.options(options, &[":limit", ":show", ":steps", ":context", ":time", ":mode", ":expect"]);
        let mut sentence = parser.sentence_during(sentence, options.as_ref().ok().and_then(|it| it.get(":time")))?;
        if let Form::Implies(..) = sentence.form {
            // As in a rule, the variables of a bare `=>` are universal.
            sentence =
                Sentence { span: sentence.span, form: Form::Forall(sentence.free_variables(), Box::new(sentence)) };
        }
        let options = options?;
        let limits = Limits {
            limit: options.count(":limit", 1)?,
            show: options.count(":show", 0)?,
            steps: options.count(":steps", 1)?,
        };
        let mode = options.get(":mode").map_or(Ok(Mode::default()), |mode| Mode::read(mode, parser))?;
        let context = options.get(":context").map(|it| parser.term(it).map(|term| (term, it.span))).transpose()?;
        Ok(Self { sentence, limits, mode, context })
    }
}

#[derive(Clone, Debug)]
pub struct Ask {
    /// The free variables, in order of first appearance.
    pub variables: Vec<Variable>,
    pub limits: Limits,
    pub mode: Mode,
    pub context: Option<Term>,
    /// The clause whose consequent lists the variables.
    pub(crate) proof: Rc<Clause>,
    /// For a query without free variables, the clause that refutes it, if anything could.
    pub(crate) refutation: Option<Rc<Clause>>,
    /// Its `forall`s, inner ones first.
    pub(crate) generalisations: Vec<Generalisation>,
    /// In consistency mode, the ways in which it could be true.
    pub(crate) cases: Vec<Case>,
    /// What is supposed throughout a run in provability mode.
    pub(crate) supposed: Vec<LiteralBuf>,
    /// The ground terms that it mentions.
    pub(crate) terms: Vec<Term>,
}

/// A `forall`, which is proved by proving its body of arbitrary individuals.
#[derive(Clone, Debug)]
pub(crate) struct Generalisation {
    /// What its restrictions say of those individuals.
    pub assumed: Vec<LiteralBuf>,
    pub body: Rc<Clause>,
    /// The auxiliary relation under which the query asks for the answers to `body`.
    pub relation: Term,
    /// Why its restrictions say more than is assumed, if they do.
    pub left_out: Reached,
}

/// One way for a sentence to be true: some facts, and the clause that would refute the rest of it.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub assumed: Vec<LiteralBuf>,
    pub refutation: Option<Rc<Clause>>,
}

impl Ask {
    /// The plain query for the answers to a clause.
    pub(crate) fn of(proof: Clause) -> Self {
        let variables = proof.consequent.variables().iter().map(|&it| proof.variables[it].clone()).collect();
        let (limits, mode, context, refutation, generalisations, cases, supposed, terms) = Default::default();
        Self {
            variables,
            limits,
            mode,
            context,
            proof: Rc::new(proof),
            refutation,
            generalisations,
            cases,
            supposed,
            terms,
        }
    }

    /// The same query in a working context, and with some facts supposed.
    pub fn supposing(self, context: Option<Term>, supposed: Vec<LiteralBuf>) -> Self {
        Self { context, supposed, ..self }
    }

    /// Whether one run of the process graph answers it, with nothing supposed.
    pub fn is_one_run(&self) -> bool {
        self.mode == Mode::Provability && self.generalisations.is_empty() && self.supposed.is_empty()
    }

    /// The clause that it runs as: its antecedents are the query's conditions.
    pub fn clause(&self) -> &Rc<Clause> {
        &self.proof
    }

    /// Every clause that a run of it may start from.
    pub(crate) fn roots(&self) -> impl Iterator<Item = &Rc<Clause>> {
        let bodies = self.generalisations.iter().map(|it| &it.body);
        self.refutation.iter().chain([&self.proof]).chain(bodies).chain(self.cases.iter().flat_map(|it| &it.refutation))
    }
}
