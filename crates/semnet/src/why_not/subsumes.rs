//! Why `(subsumes A B)` has no proof: each part of A's exact definition is made a relation of its own, and the
//! classifier is asked which of them subsume B.

use semnet_network::Budget;
use semnet_syntax::{Name, Parser, Sentence, Span, Variable, print, read};

use super::{Draft, Gap, MOST_ATTEMPTS};
use crate::classify::Found;
use crate::{Citation, KnowledgeBase, Line, Query, Run, Status};

/// A definition with more parts than this is not taken apart.
const MOST_PARTS: usize = 24;

/// Whether a subsumption holds only because nothing can be in the specific relation.
pub(super) fn is_vacuous(run: &Run<'_>) -> bool {
    matches!(run, Run::Classify(run) if matches!(&run.found, Found::Verdict { verdict, .. } if verdict.is_unsatisfiable))
}

pub(super) fn drafts(kb: &KnowledgeBase, query: &Query, run: &Run<'_>, budget: &Budget) -> Vec<Draft> {
    let Run::Classify(run) = run else { return Vec::new() };
    let &Found::Verdict { general, specific, .. } = &run.found else { return Vec::new() };
    let [above, below] = [general, specific].map(|it| print::name(it.name, &kb.network.names));
    let definitions = exact_definitions(kb, general.name, general.arity);
    let mut drafts: Vec<Draft> =
        definitions.iter().take(MOST_ATTEMPTS - 1).filter_map(|it| it.compared(kb, query, &below, budget)).collect();
    drafts.sort_by_key(|draft| draft.facts.len());

    let variables: Vec<String> = (1..=general.arity).map(|at| format!("?x{at}")).collect();
    let link = match variables.join(" ") {
        _ if general.arity == 1 => format!("(subtype {below} {above})"),
        all => format!("(=> ({below} {all}) ({above} {all}))"),
    };
    let says = match definitions.is_empty() {
        true => format!("missing: {above} has no :iff-def, so nothing is recognised as one by its parts"),
        false => "missing: nothing states it".to_owned(),
    };
    let draft = Draft { facts: vec![link.clone()], ..Draft::default() };
    drafts.push(draft.topped(Gap::Missing.line(link, says, Vec::new())));
    drafts
}

struct Definition {
    span: Span,
    variables: String,
    /// Each conjunct, and the concept that it names if it is only that.
    parts: Vec<(String, Option<String>)>,
}

fn exact_definitions(kb: &KnowledgeBase, name: Name, arity: usize) -> Vec<Definition> {
    let mut names = kb.network.names.clone();
    let forms = read(&kb.network.sources, &mut names, &mut Vec::new());
    let definition = |form: &semnet_syntax::Sexp| {
        let ("defconcept" | "defrelation", [defined, binders, kind, body]) = form.as_form(&names)? else { return None };
        if defined.as_name() != Some(name) || kind.as_word(&names) != Some(":iff-def") {
            return None;
        }
        let mut parser = Parser::new(&mut names);
        let (variables, mut parts) = parser.binders(binders).ok()?;
        parts.extend(parser.sentence(body).ok()?.conjuncts().into_iter().cloned());
        let part = |part: &Sentence| {
            let concept =
                part.as_atom().filter(|(_, it)| arity == 1 && matches!(it, [semnet_syntax::Expr::Variable(_)]));
            (print::sentence(part, &names), concept.map(|(concept, _)| print::name(concept, &names).into_owned()))
        };
        (variables.len() == arity && parts.len() <= MOST_PARTS).then(|| Definition {
            span: form.span,
            variables: print::list(variables.iter().map(Variable::to_string)),
            parts: parts.iter().map(part).collect(),
        })
    };
    forms.iter().filter_map(definition).collect()
}

impl Definition {
    fn compared(&self, kb: &KnowledgeBase, query: &Query, below: &str, budget: &Budget) -> Option<Draft> {
        let Self { span, variables, parts } = self;
        let probe = |(at, (part, _))| format!("(defrelation |(part {at})| {variables} :iff-def {part})\n");
        let asked: Vec<String> = (0..parts.len()).map(|at| format!("(subsumes |(part {at})| {below})")).collect();
        let probes: String = parts.iter().map(|(part, concept)| (part, concept)).enumerate().map(probe).collect();
        let probed = kb.supposing(&probes, &asked.iter().map(String::as_str).collect::<Vec<_>>());

        let (mut draft, mut premises) = (Draft::default(), Vec::new());
        for ((part, concept), test) in parts.iter().zip(probed.queries_to_run()) {
            let line = if probed.run(test, budget.clone()).result(test, 0).status == Status::Yes {
                let says = Some(format!("It holds of every {below}."));
                Line {
                    conclusion: part.clone(),
                    reason: "subsumption".into(),
                    says,
                    source: None,
                    premises: Vec::new(),
                }
            } else {
                draft.facts.push(match concept {
                    Some(concept) => format!("(subtype {below} {concept})"),
                    None => format!("(defrelation {below} {variables} :def {part})"),
                });
                Gap::Missing.line(part.clone(), format!("missing: it found no partner in {below}"), Vec::new())
            };
            premises.push(draft.push(line));
        }
        let source = Citation::new(*span, &kb.network.sources);
        let says = format!("would follow by the definition on line {}", source.line);
        let top = Line { source: Some(source), ..Gap::Unfinished.line(query.text.clone(), says, premises) };
        (!draft.facts.is_empty()).then(|| draft.topped(top))
    }
}
