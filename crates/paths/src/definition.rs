//! `(define-path DEFINED DEFINING)` as it is written.

use semnet_syntax::{Diagnostic, Expr, Form, Name, Parser, Sentence, Sexp, Span, Variable};

use crate::Direction;

#[derive(Clone, Debug)]
pub struct Definition {
    pub span: Span,
    /// The arcs of the defined path, in order. A single one runs forward.
    pub defined: Vec<(Name, Direction)>,
    pub defining: Expr,
}

/// The built-in relations that hold between two nodes, and that a rule may conclude.
const BUILT_IN_ARCS: [Name; 7] =
    [Name::TYPE, Name::SUBTYPE, Name::DTYPE, Name::DSUBTYPE, Name::EQUAL, Name::SUBCONTEXT, Name::DURING];

fn arcs(path: &Expr) -> Option<Vec<(Name, Direction)>> {
    match path.as_apply() {
        Some((Name::COMPOSE, parts)) => Some(parts.iter().map(arcs).collect::<Option<Vec<_>>>()?.concat()),
        Some((Name::CONVERSE, [inner])) => {
            Some(arcs(inner)?.into_iter().rev().map(|(label, direction)| (label, direction.reversed())).collect())
        }
        _ => Some(vec![(path.as_name()?, Direction::Forward)]),
    }
}

impl Definition {
    /// Reads what follows `define-path` in the form at `span`.
    pub fn read(span: Span, rest: &[Sexp], parser: &mut Parser<'_>) -> Result<Self, Diagnostic> {
        let [left, right] = rest else {
            let message = "`define-path` is written `(define-path ARC PATH)`, as in `(define-path prop {isa*/prop})`";
            return Err(Diagnostic::error(span, message));
        };
        let Some(mut defined) = arcs(&parser.path(left)?) else {
            let message = "only an arc or a composition of arcs can be defined, such as `isa` or `{sub-/sup}`";
            return Err(Diagnostic::error(left.span, message));
        };
        let is_unfit = |label: &Name| label.is_built_in_relation() && !BUILT_IN_ARCS.contains(label);
        if let Some(label) = defined.iter().map(|arc| arc.0).find(is_unfit) {
            let word = parser.names.text(label);
            let message = format!("`{word}` is built in, and is no arc; write `|{word}|` for an arc of that name");
            return Err(Diagnostic::error(left.span, message));
        }
        let mut defining = parser.path(right)?;
        if let [(_, direction @ Direction::Backward)] = &mut defined[..] {
            (*direction, defining) = (Direction::Forward, Expr::apply(Name::CONVERSE, vec![defining]));
        }
        Ok(Self { span, defined, defining })
    }

    /// Whether it adds to a relation that the retriever reads, and so must be given as a node-based rule.
    pub fn is_for_retriever(&self) -> bool {
        self.defined.iter().any(|(label, _)| label.is_built_in_relation())
    }

    /// The node-based rule that concludes the defined path from `?x` to `?y` wherever the defining one runs.
    pub fn as_node_rule(&self) -> Sentence {
        let [from, to] = ends();
        self.concluded_from(Sentence::atom(self.span, Name::PATH, vec![self.defining.clone(), from, to]))
    }

    /// `(=> ANTECEDENT (exists (?n1 …) (and (a ?x ?n1) … (z ?nk ?y))))`
    pub(crate) fn concluded_from(&self, antecedent: Sentence) -> Sentence {
        let (span, [from, to]) = (self.span, ends());
        let between: Vec<_> = (1..self.defined.len()).map(|at| Variable::new(&format!("?n{at}"))).collect();
        let nodes: Vec<_> = [from].into_iter().chain(between.iter().cloned().map(Expr::Variable)).chain([to]).collect();
        let arcs = self.defined.iter().zip(nodes.windows(2)).map(|(&(label, direction), pair)| {
            Sentence::atom(span, label, direction.ordered(pair[0].clone(), pair[1].clone()).into())
        });
        let mut consequent = Sentence::and(span, arcs.collect());
        if !between.is_empty() {
            consequent = Sentence { span, form: Form::Exists(between, Box::new(consequent)) };
        }
        Sentence::implies(span, antecedent, consequent)
    }
}

/// The variables for the two ends of a path in a node-based rule.
pub(crate) fn ends() -> [Expr; 2] {
    ["?x", "?y"].map(|spelling| Expr::Variable(Variable::new(spelling)))
}
