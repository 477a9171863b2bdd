//! Definitions and the queries about them: reads them, and starts the runs of `semnet-classify`.

mod join;
mod outcome;

pub use semnet_classify::Query;
use semnet_classify::{
    Classifier, DECLARATIONS, Declaration, Derivation, Expert, Mention, RelationName, Rule, Taxonomy, Terminology,
    Verdict,
};
use semnet_network::{Budget, Builder, Network, Reached, Reason, Stop};
use semnet_paths::PathRules;
use semnet_syntax::{Diagnostic, Parser, Sexp, print};

pub use self::outcome::{Finding, Outcome, Placement};
use crate::{Citation, Explanation, KnowledgeBase, Line};

#[derive(Default)]
pub(crate) struct Declarations {
    declarations: Vec<Declaration>,
    /// The two names of each `subsumes`, and `None` for each `classify`.
    asked: Vec<Option<[Mention; 2]>>,
}

/// What the knowledge base keeps for this reasoner. It is empty if nothing is defined and nothing is classified.
pub type Loaded = Terminology;

impl Declarations {
    /// Reads the form if it is one of this reasoner's.
    pub(crate) fn read(
        &mut self,
        form: &Sexp,
        parser: &mut Parser<'_>,
        builder: &mut Builder,
    ) -> Option<Result<(), Diagnostic>> {
        form.as_form(parser.names).filter(|(word, _)| DECLARATIONS.contains(word))?;
        Some(Declaration::read(form, parser, builder).map(|declaration| self.declarations.push(declaration)))
    }

    pub(crate) fn read_query(&mut self, form: &Sexp, parser: &mut Parser<'_>) -> Result<Query, Diagnostic> {
        Query::read(form, parser).inspect(|query| self.asked.push(query.pair))
    }

    /// Gives the network back with what the definitions imply, and the expert that an `ask` consults. Without an
    /// `ask`, their stated subtypes are all that is needed.
    pub(crate) fn finish(
        self,
        network: Network,
        paths: &PathRules,
        has_ask: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Network, Loaded, Expert) {
        let (mut terminology, path_rules) = (Terminology::default(), join::as_rules(paths, &network));
        if self.declarations.iter().any(|it| it.sentence.is_some()) || !self.asked.is_empty() {
            terminology = Terminology::new(&network, &self.declarations, &path_rules);
        }
        for &pair in self.asked.iter().flatten() {
            let mismatch = terminology.resolve(pair, &network.names).err();
            diagnostics.extend(mismatch.map(|it| Diagnostic::warning(it.span, it.message)));
        }
        let (expert, rules) = Expert::new(&network, &terminology, self.declarations, &join::FIRST_ORDER, path_rules);
        let implied = terminology.stated_subtypes(&network).into_iter().chain(rules.into_iter().filter(|_| has_ask));
        (join::imply(implied, network), terminology, expert)
    }
}

/// What a query found.
pub enum Found {
    Verdict {
        general: RelationName,
        specific: RelationName,
        verdict: Verdict,
    },
    Taxonomy(Taxonomy),
    /// The two names have no arity in common.
    Mismatch(String),
}

pub struct Run<'k> {
    pub kb: &'k KnowledgeBase,
    pub query: &'k Query,
    /// As the run left it.
    pub classifier: Classifier<'k>,
    pub found: Found,
}

pub(crate) fn run<'k>(kb: &'k KnowledgeBase, query: &'k Query, mut budget: Budget) -> Run<'k> {
    budget.steps = budget.steps.min(query.steps.unwrap_or(u64::MAX));
    let mut classifier = Classifier::new(&kb.terminology, &kb.network.names, query.switches, budget);
    let found = match query.pair.map(|pair| kb.terminology.resolve(pair, &kb.network.names)) {
        None => Found::Taxonomy(classifier.classify()),
        Some(Ok([general, specific])) => {
            Found::Verdict { general, specific, verdict: classifier.subsumes(general, specific) }
        }
        Some(Err(mismatch)) => Found::Mismatch(mismatch.message),
    };
    Run { kb, query, classifier, found }
}

impl Run<'_> {
    pub fn steps(&self) -> u64 {
        self.classifier.trace().count()
    }

    pub fn stop(&self) -> Stop {
        match &self.found {
            Found::Verdict { verdict, .. } => verdict.stop,
            Found::Taxonomy(taxonomy) if taxonomy.stop == Stop::Complete && !taxonomy.unfinished.is_empty() => {
                Stop::StepLimit
            }
            Found::Taxonomy(taxonomy) => taxonomy.stop,
            Found::Mismatch(_) => Stop::Complete,
        }
    }

    /// The bounds that may have hidden a subsumption.
    pub fn reached(&self) -> Reached {
        match &self.found {
            Found::Verdict { verdict: Verdict { proof: Some(_), .. }, .. } => Reached::default(),
            _ => self.classifier.reached(),
        }
    }

    /// What the row at this position claims, general relation first, and its proof. A taxonomy keeps no proofs: the
    /// test is run again.
    pub fn proof(&self, row: usize) -> Option<([RelationName; 2], Derivation)> {
        match &self.found {
            Found::Verdict { general, specific, verdict } => {
                Some(([*general, *specific], verdict.proof.clone().filter(|_| row == 0)?))
            }
            _ => self.prove(*self.findings().get(row)?),
        }
    }

    pub fn prove(&self, Finding { general, specific, .. }: Finding) -> Option<([RelationName; 2], Derivation)> {
        let mut classifier =
            Classifier::new(&self.kb.terminology, &self.kb.network.names, self.query.switches, Budget::default());
        Some(([general, specific], classifier.subsumes(general, specific).proof?))
    }

    pub fn explain(&self, kb: &KnowledgeBase, row: usize) -> Option<Explanation> {
        Some(explanation(self.proof(row)?.1, &kb.network))
    }
}

/// The reason for a line of the classifier's, as a phrase. What other lines say is a sentence about their axiom.
pub fn phrase(line: &Line) -> Option<&str> {
    line.says.as_deref().filter(|says| !says.ends_with('.') && Rule::all().any(|rule| rule.word() == line.reason))
}

/// A line that uses an axiom, or several statements, has them as premises, each in its own words.
pub fn explanation(derivation: Derivation, network: &Network) -> Explanation {
    let (mut lines, mut placed) = (Vec::new(), Vec::new());
    for step in derivation {
        let mut premises: Vec<usize> = step.premises.iter().map(|&premise| placed[premise]).collect();
        let cite = |&statement| Citation::new(network.statement(statement).span, &network.sources);
        let quotes = step.statements.len() > 1 || step.rule == Rule::Axiom;
        for statement in step.statements.iter().filter(|_| quotes) {
            let text = print::one_line(&print::shortened(network.sources.text(cite(statement).span), 2000));
            premises.push(lines.len());
            lines.push(Line::new(text, Reason::Stated(*statement), network));
        }
        let source = step.statements.first().filter(|_| step.statements.len() == 1).map(cite);
        let conclusion = if step.sentence == "(or)" { "a contradiction".to_owned() } else { step.sentence };
        placed.push(lines.len());
        lines.push(Line { conclusion, reason: step.rule.word().to_owned(), says: Some(step.reason), source, premises });
    }
    Explanation { roots: placed.pop().into_iter().collect(), lines }
}
