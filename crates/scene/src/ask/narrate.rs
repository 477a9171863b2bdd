//! Each step of the process graph in one sentence, in the knowledge base's own words.

use semnet::ask::Run;
use semnet::{KnowledgeBase, Span};
use semnet_classify::{CLASSIFICATION, REALISATION};
use semnet_deduce::inferences::UNDECIDED;
use semnet_deduce::{Describer, Graph, ProcessId, ProcessKind, Step, Substitution, Test};
use semnet_network::{Literal, ProofId, ProofNode, Reason, Sign};
use semnet_syntax::print;

use crate::Phrase;
use crate::moment::Narration;
use crate::phrase::say;

pub(crate) struct Narrator<'a> {
    kb: &'a KnowledgeBase,
    run: &'a Run<'a>,
    graph: &'a Graph,
    pub describer: Describer<'a>,
}

impl<'a> Narrator<'a> {
    pub(crate) fn new(kb: &'a KnowledgeBase, run: &'a Run<'a>) -> Self {
        Self { kb, run, graph: &run.deduction.graph, describer: run.deduction.describer() }
    }

    fn node(&self, proof: ProofId) -> ProofNode<ProofId> {
        self.run.deduction.workspace.proofs.node(proof, &self.kb.network)
    }

    fn claim(&self, literal: Literal<'_>) -> Phrase {
        match literal.sign {
            Sign::Auxiliary => Phrase::code(self.describer.literal(literal)),
            _ => Phrase::of_literal(literal, &self.describer.printer),
        }
    }

    pub(crate) fn fact(&self, proof: ProofId) -> String {
        self.describer.literal(self.node(proof).conclusion.as_literal())
    }

    fn span(&self, proof: ProofId) -> Option<Span> {
        let (Reason::Stated(statement) | Reason::Rule(statement)) = self.node(proof).reason else { return None };
        Some(self.kb.network.statement(statement).span)
    }

    fn line(&self, span: Span) -> Phrase {
        Phrase::words(format!("line {}", self.kb.network.sources.line(span)))
    }

    /// The sentence, with these facts lit, and their statements after those in `spans`.
    pub(crate) fn about(
        &self,
        sentence: Phrase,
        spans: impl IntoIterator<Item = Span>,
        facts: &[ProofId],
    ) -> Narration {
        let stated = facts.iter().filter(|proof| proof.as_stated().is_some()).filter_map(|&proof| self.span(proof));
        Narration {
            sentence: sentence.capitalised(),
            spans: spans.into_iter().chain(stated).collect(),
            facts: facts.iter().map(|&proof| self.fact(proof)).collect(),
        }
    }

    /// "P and Q, so R", with the premises and the conclusion lit. `after` follows it, and ends the sentence.
    pub(crate) fn inference(&self, proof: ProofId, after: Phrase) -> Narration {
        let node = self.node(proof);
        let mut facts = self.run.deduction.workspace.proofs.without_parts(&node.premises, &self.kb.network);
        let premises =
            Phrase::list(facts.iter().map(|&premise| self.claim(self.node(premise).conclusion.as_literal())));
        let conclusion = self.claim(node.conclusion.as_literal());
        let is_bare = |phrase: &Phrase| phrase.0.last().is_some_and(|part| part.text.starts_with('('));
        let so = if is_bare(&premises) && is_bare(&conclusion) { "from {} follows {}" } else { "{}, so {}" };
        let sentence = if facts.is_empty() { conclusion } else { say!(so, premises, conclusion) };
        facts.push(proof);
        self.about(sentence.then(after), self.span(proof), &facts)
    }

    /// An INFER's formula, a CHAIN's consequent, or a query's conjuncts.
    pub(crate) fn formula(&self, id: ProcessId) -> String {
        let pattern = |pattern| self.describer.pattern(pattern, &self.graph[id].variables);
        match &self.graph[id].kind {
            ProcessKind::Infer { formula, .. } | ProcessKind::Chain { consequent: formula, .. } => pattern(formula),
            ProcessKind::Query { clause, .. } => {
                let conjuncts = clause.antecedents.iter().map(|it| self.antecedent(id, &it.pattern, &it.test));
                conjuncts.collect::<Vec<_>>().join(" ")
            }
            ProcessKind::Switch { source: binding } | ProcessKind::Filter { keeps: binding } => {
                self.describer.binding(binding, &self.graph[id].variables)
            }
        }
    }

    pub(crate) fn antecedent(&self, chain: ProcessId, pattern: &semnet_deduce::Pattern, test: &Test) -> String {
        let text = self.describer.pattern(pattern, &self.graph[chain].variables);
        match test {
            Test::Fail { .. } => format!("(fail {text})"),
            Test::IsType => format!("{} is a type", text.trim_matches(['(', ')'])),
            _ => text,
        }
    }

    /// The statement that a CHAIN or a query uses.
    pub(crate) fn rule(&self, id: ProcessId) -> Option<Span> {
        match &self.graph[id].kind {
            ProcessKind::Chain { clause, .. } => Some(self.kb.program.clause(*clause).span),
            ProcessKind::Query { clause, .. } => Some(clause.span),
            _ => None,
        }
    }

    fn name(&self, id: ProcessId) -> Phrase {
        match (&self.graph[id].kind, self.rule(id)) {
            (ProcessKind::Query { refutes: false, .. }, _) => say!("the question"),
            (ProcessKind::Query { .. }, _) => say!("the search for a refutation"),
            (ProcessKind::Chain { consequent, .. }, _) if consequent.sign == Sign::Auxiliary => {
                say!("a CHAIN for {}", self.formula(id))
            }
            (_, Some(rule)) => say!("the rule on {}", self.line(rule)),
            _ => say!("the INFER for {}", self.formula(id)),
        }
    }

    /// `?y = bob and ?z = cid`.
    fn values(&self, values: &Substitution) -> Phrase {
        Phrase::list(
            values
                .iter()
                .map(|(variable, term)| Phrase::code(format!("{variable} = {}", self.describer.printer.term(*term)))),
        )
    }

    pub(crate) fn tell(&self, step: &Step) -> Narration {
        self.building(step).or_else(|| self.deciding(step)).or_else(|| self.passing(step)).unwrap_or_default()
    }

    /// The steps that make the graph, and send questions down it.
    fn building(&self, step: &Step) -> Option<Narration> {
        let (sentence, span) = match step {
            Step::Start { query } => match self.graph[*query].kind {
                ProcessKind::Query { refutes: true, .. } => (
                    say!("It could also be known to be false, so {} is sought too.", self.formula(*query)),
                    self.rule(*query),
                ),
                _ => (say!("The question is {}.", self.formula(*query)), self.rule(*query)),
            },
            Step::NewInfer { infer, boss, replaces, span } => {
                let made = match span {
                    Some(_) => {
                        say!("{} needs {}, so an INFER is made to find it.", self.name(*boss), self.formula(*infer))
                    }
                    None => say!(
                        "To match {}, the matcher needs what the rules say of {}, so an INFER is made for that.",
                        self.formula(*boss),
                        self.formula(*infer)
                    ),
                };
                let narrower = Phrase::list(replaces.iter().map(|&old| Phrase::code(self.formula(old))));
                let taken = say!(
                    " That is more general than {}, so it takes over, with all the answers and bosses so far.",
                    narrower
                );
                (if replaces.is_empty() { made } else { made.then(taken) }, *span)
            }
            Step::NewBoss { infer, boss, filter, collected, span } => {
                let through = say!(if filter.is_some() { ", through a FILTER" } else { "" });
                let late = match collected {
                    0 => say!("."),
                    1 => say!(", and will be sent the answer found so far."),
                    _ => say!(
                        ", and will be sent the {} found so far.",
                        Phrase::words(print::counted(*collected as u64, "answer"))
                    ),
                };
                (
                    say!(
                        "There is already an INFER for {}, so {} becomes its boss too{}{}",
                        self.formula(*infer),
                        self.name(*boss),
                        through,
                        late
                    ),
                    *span,
                )
            }
            Step::NewSwitch { infer, chain, is_new_chain, .. } => {
                let rule = match &self.graph[*chain].kind {
                    ProcessKind::Chain { consequent, .. } if consequent.sign == Sign::Auxiliary => {
                        say!("this part of it")
                    }
                    _ => self.name(*chain),
                };
                let how = say!(if *is_new_chain {
                    "a CHAIN is made to use it"
                } else {
                    "the CHAIN that already uses it gets another boss"
                });
                (
                    say!("{} could give {}, so {}, with a SWITCH between them.", rule, self.formula(*infer), how),
                    self.rule(*chain),
                )
            }
            Step::Question { boss, infer, given, span } => {
                let asker = if span.is_some() { self.name(*boss) } else { say!("the matcher") };
                (say!("{} asks for {} where {}.", asker, self.formula(*infer), self.values(given)), *span)
            }
            _ => return None,
        };
        Some(self.about(sentence, span, &[]))
    }

    /// The steps in which a CHAIN combines, tests and concludes.
    fn deciding(&self, step: &Step) -> Option<Narration> {
        Some(match step {
            Step::Combined { chain, bound, span } => {
                let with = if bound.is_empty() { say!("") } else { say!(" with {}", self.values(bound)) };
                let next = print::one_line(&print::shortened(self.kb.network.sources.text(*span), 200));
                self.about(say!("{} holds so far{}, and goes on to {}.", self.name(*chain), with, next), [*span], &[])
            }
            Step::Compared { comparison, holds, span, .. } => {
                let verdict = if *holds { "{} is true." } else { "{} is not true, so this attempt ends." };
                self.about(say!(verdict, self.describer.literal(comparison.as_literal())), [*span], &[])
            }
            Step::Decided { blocked: Some(leaf), fail, span, .. }
                if self.node(*leaf).reason == Reason::BuiltIn(&UNDECIDED) =>
            {
                let sought = self.describer.printer.term(fail.terms[1]);
                let told = "{} can be neither proved nor ruled out, so the {} is undecided, and so is this attempt.";
                self.about(say!(told, sought, "fail".to_owned()), [*span], &[])
            }
            Step::Decided { blocked: Some(proof), span, .. } => self.about(
                say!(
                    "{} is proved, so the {} does not hold, and this attempt ends.",
                    self.fact(*proof),
                    "fail".to_owned()
                ),
                [*span],
                &[*proof],
            ),
            Step::Decided { fail, span, .. } => {
                let sought = self.describer.printer.term(fail.terms[1]);
                self.about(
                    say!(
                        "Everything that could prove {} has been tried, and nothing did, so the {} holds.",
                        sought,
                        "fail".to_owned()
                    ),
                    [*span],
                    &[],
                )
            }
            Step::Concluded { chain, proof, is_new: true } => match self.node(*proof).reason {
                Reason::Part => self.inference(*proof, say!(".")),
                _ => self.inference(*proof, say!(" ({}).", self.name(*chain))),
            },
            Step::Concluded { chain, proof, .. } => self.about(
                say!(
                    "{} gives {} again. Its CHAIN has sent that already, so it goes no further.",
                    self.name(*chain),
                    self.fact(*proof)
                ),
                self.rule(*chain),
                &[*proof],
            ),
            Step::Answered { query, answer, proof, is_new } => {
                let sentence = match (&self.graph[*query].kind, answer.is_empty(), is_new) {
                    (ProcessKind::Query { refutes: true, .. }, ..) => say!("That refutes the question."),
                    (_, true, _) => say!("That proves the question."),
                    (_, _, true) => say!("An answer: {}.", self.values(answer)),
                    (_, _, false) => say!("{} again, which is listed only once.", self.values(answer)),
                };
                self.about(
                    sentence,
                    self.rule(*query),
                    &self.run.deduction.workspace.proofs.without_parts(&[*proof], &self.kb.network),
                )
            }
            _ => return None,
        })
    }

    /// The steps that carry an answer up the graph.
    fn passing(&self, step: &Step) -> Option<Narration> {
        let is_classified =
            |proof| [&REALISATION, &CLASSIFICATION].map(Reason::BuiltIn).contains(&self.node(proof).reason);
        let (sentence, span, proof) = match *step {
            Step::Matched { proof, .. } if is_classified(proof) => {
                let told = self.inference(proof, say!("."));
                return Some(Narration { sentence: say!("The classifier is asked: {}", told.sentence), ..told });
            }
            Step::Matched { infer, proof } => match self.span(proof).filter(|_| proof.as_stated().is_some()) {
                Some(span) => (
                    say!(
                        "{} is stated on {}, and {} collects it.",
                        self.fact(proof),
                        self.line(span),
                        self.name(infer)
                    ),
                    None,
                    proof,
                ),
                None => (
                    say!("The matcher has {}, and {} collects it.", self.fact(proof), self.name(infer)),
                    self.span(proof),
                    proof,
                ),
            },
            Step::Filtered { filter, proof, passed, .. } => {
                let verdict = if passed {
                    "{} fits {}, so the FILTER passes it on."
                } else {
                    "{} does not fit {}, so the FILTER keeps it out."
                };
                (say!(verdict, self.fact(proof), self.formula(filter)), self.span(proof), proof)
            }
            Step::Heard { chain, proof, span, .. } => {
                (say!("{} is sent {}.", self.name(chain), self.fact(proof)), Some(span), proof)
            }
            Step::Switched { chain, ref from, ref to, proof, .. } => {
                let (from, to) = (self.describer.substitution(from), self.describer.substitution(to));
                (
                    say!("The SWITCH puts {} in its INFER's variables: {} becomes {}.", self.fact(proof), from, to),
                    self.rule(chain),
                    proof,
                )
            }
            Step::Collected { infer, proof, is_new, .. } => {
                let verdict = if is_new {
                    "{} is new to {}, which keeps it for its bosses."
                } else {
                    "{} is not new to {}, so it goes no further."
                };
                (say!(verdict, self.fact(proof), self.name(infer)), self.span(proof), proof)
            }
            Step::Learned { chain, proof } => (
                say!("The matcher takes {} from {}, and will look again.", self.fact(proof), self.name(chain)),
                self.rule(chain),
                proof,
            ),
            _ => return None,
        };
        Some(self.about(sentence, span, &[proof]))
    }
}
