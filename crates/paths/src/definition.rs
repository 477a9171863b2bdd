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

    /// The same thing as a node-based rule: `(=> (path P ?x ?y) (exists (?n1 …) (and (a ?x ?n1) … (z ?nk ?y))))`.
    pub fn as_node_rule(&self) -> Sentence {
        let (span, last) = (self.span, self.defined.len());
        let variable = |at: usize| match at {
            0 => Variable::new("?x"),
            _ if at == last => Variable::new("?y"),
            _ => Variable::new(&format!("?n{at}")),
        };
        let node = |at| Expr::Variable(variable(at));
        let arcs = self.defined.iter().enumerate().map(|(at, &(label, direction))| {
            Sentence::atom(span, label, direction.ordered(node(at), node(at + 1)).into())
        });
        let mut consequent = Sentence::and(span, arcs.collect());
        if last > 1 {
            consequent = Sentence { span, form: Form::Exists((1..last).map(variable).collect(), Box::new(consequent)) };
        }
        let antecedent = Sentence::atom(span, Name::PATH, vec![self.defining.clone(), node(0), node(last)]);
        Sentence::implies(span, antecedent, consequent)
    }
}
