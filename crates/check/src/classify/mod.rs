//! Checks what `semnet-classify` claims.
//!
//! A proof must discharge its suppositions and keep its new nodes new. Then no line may have a counter-model of a few
//! elements: a way for its premises, and the statements that it cites, to be true while it is false. So the check
//! knows nothing of the classifier's rules, and would miss only a fault that needs a larger model to show.

mod consulted;
mod models;

use std::collections::BTreeSet;

use semnet::{KnowledgeBase, Query, classify};
use semnet_classify::{Line, RelationName, Rule};
use semnet_network::{Network, StatementId};
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{Expr, Form, Name, Names, Number, Parser, Sentence, Sexp, Sources, Variable, print, read};

pub(crate) use self::consulted::by_classifier;
use self::models::Question;
use crate::Verdict;

/// How many things a counter-model to one line may have. Numbers take the place of all but two of them.
const ELEMENTS: usize = 4;
const MOST_NUMBERS: usize = 4;

/// Checks every answer of a run, and gives how many there were.
pub(crate) fn check_run(kb: &KnowledgeBase, _: &Query, run: &classify::Run<'_>) -> Result<usize, String> {
    let mut proofs = Vec::from_iter(run.proof(0).filter(|_| run.findings().is_empty()));
    for finding in run.findings().into_iter().filter(|finding| !finding.is_stated) {
        proofs.push(run.prove(finding).ok_or(format!(
            "no proof that {} is under {}",
            run.name(finding.specific),
            run.name(finding.general)
        ))?);
    }
    let mut semantics = Semantics::new(&kb.network);
    proofs.iter().try_for_each(|(claim, proof)| semantics.check(*claim, proof))?;
    Ok(proofs.len())
}

/// What the statements of a knowledge base mean, read again from its text.
pub struct Semantics<'a> {
    network: &'a Network,
    names: Names,
}

fn variables_of(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| token.kind == TokenKind::Variable).map(|token| token.text(text))
}

fn variables_in(text: &str) -> BTreeSet<&str> {
    variables_of(text).collect()
}

/// The numbers that a text compares with anything but a cardinality, each with its neighbours.
fn numbers_in(text: &str) -> Vec<Number> {
    let (mut numbers, mut counts) = (Vec::new(), vec![false]);
    let mut pending: Vec<Vec<&str>> = vec![Vec::new()];
    for token in tokens(text) {
        match (token.kind, token.text(text)) {
            (TokenKind::Open, _) => {
                counts.push(false);
                pending.push(Vec::new());
            }
            (TokenKind::Close, _) if counts.len() > 1 => {
                let (is_count, found) = (counts.pop(), pending.pop());
                numbers.extend(found.into_iter().flatten().filter(|_| is_count == Some(false)));
            }
            (TokenKind::Number, number) => pending.last_mut().into_iter().for_each(|it| it.push(number)),
            (_, word) if word == "cardinality" || word == "the-relation" || word.starts_with("?card") => {
                counts.iter_mut().rev().take(1 + usize::from(word == "cardinality")).for_each(|it| *it = true);
            }
            _ => {}
        }
    }
    let values: Vec<f64> = numbers.iter().filter_map(|it| it.parse().ok()).collect();
    let near = [0.0, 1.0, -1.0, 0.5]
        .into_iter()
        .flat_map(|by| values.iter().map(move |it| if by == 0.0 { *it } else { it.floor() + by }));
    let mut near: Vec<Number> = near.filter_map(|it| Number::parse(&it.to_string())).collect();
    let mut seen = BTreeSet::new();
    near.retain(|it| seen.insert(it.clone()));
    near.truncate(MOST_NUMBERS.max(numbers.iter().collect::<BTreeSet<_>>().len()));
    near
}

impl<'a> Semantics<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, names: network.names.clone() }
    }

    fn parse(&mut self, text: &str) -> Result<Sentence, String> {
        let forms = read(&Sources::single("", text), &mut self.names, &mut Vec::new());
        let form = forms.first().ok_or(format!("cannot read {text}"))?;
        Parser::new(&mut self.names).sentence(form).map_err(|fault| format!("{text}: {}", fault.message))
    }

    fn text_of(&self, id: StatementId) -> String {
        let statement = self.network.statement(id);
        match &statement.sentence {
            Some(implied) if statement.implied_by.is_some() => print::sentence(implied, &self.names),
            _ => self.network.sources.text(statement.span).to_owned(),
        }
    }

    fn statements(&mut self, ids: impl Iterator<Item = StatementId>) -> Vec<String> {
        let texts: Vec<String> = ids.map(|id| self.text_of(id)).collect();
        self.theory(&texts)
    }

    /// Some statements as closed sentences, with what A.4 and A.6 say of each two.
    fn theory(&mut self, texts: &[String]) -> Vec<String> {
        let mut sentences: Vec<String> = texts.iter().map(|text| self.meaning(text.clone())).collect();
        let mut distinct = Vec::new();
        for text in texts {
            let forms = read(&Sources::single("", text), &mut self.names, &mut Vec::new());
            if let Some((word @ ("dsubtype" | "dtype"), [own, family])) = forms[0].as_form(&self.names) {
                let [own, family] = [own, family].map(|it| text[it.span.range()].to_lowercase());
                distinct.push((word == "dtype", family, own));
            }
        }
        for (one, other) in distinct.iter().flat_map(|one| distinct.iter().map(move |other| (one, other))) {
            if (one.0, &one.1) == (other.0, &other.1) && one.2 < other.2 {
                sentences.push(match one.0 {
                    true => format!("(not (= {} {}))", one.2, other.2),
                    false => format!("(forall (?x) (not (and ({} ?x) ({} ?x))))", one.2, other.2),
                });
            }
        }
        sentences
    }

    /// A statement as one closed sentence.
    fn meaning(&mut self, text: String) -> String {
        let forms = read(&Sources::single("", &text), &mut self.names, &mut Vec::new());
        let of = |part: &Sexp| &text[part.span.range()];
        let within = |below: &Sexp, above: String| format!("(forall (?x) (implies ({} ?x) {above}))", of(below));
        let disjoint = |types: &[Sexp]| {
            let pairs = (0..types.len()).flat_map(|at| types[..at].iter().map(move |other| (other, &types[at])));
            pairs.map(|(one, other)| within(one, format!("(not ({} ?x))", of(other)))).collect::<String>()
        };
        match forms[0].as_form(&self.names) {
            Some(("axiom", [sentence])) => of(sentence).to_owned(),
            Some(("defconcept" | "defrelation", [name, variables, keyword, body])) => {
                let bare = Vec::from_iter(variables_of(of(variables))).join(" ");
                let (atom, typed) =
                    (format!("({} {bare})", of(name)), format!("(forall {} (implies {} ", of(variables), of(body)));
                let back =
                    if of(keyword).eq_ignore_ascii_case(":def") { String::new() } else { format!("{typed}{atom}))") };
                let types =
                    variables.as_list().unwrap_or_default().iter().filter_map(|binder| match binder.as_list()? {
                        [variable, class] => Some(format!("({} {})", of(class), of(variable))),
                        _ => None,
                    });
                format!(
                    "(and (forall ({bare}) (implies {atom} (and {} {}))) {back})",
                    types.collect::<String>(),
                    of(body)
                )
            }
            Some(("defconcept" | "defrelation", _)) => "(and)".to_owned(),
            Some(("define-path", [arc, path])) => {
                format!("(forall (?x ?y) (implies (path {} ?x ?y) ({} ?x ?y)))", of(path), of(arc))
            }
            Some(("subtype" | "subclass-of" | "dsubtype", [below, above])) => {
                within(below, format!("({} ?x)", of(above)))
            }
            Some(("=", [one, other])) if one.as_name().is_some_and(|it| self.network.is_type(it.into())) => {
                let [down, up] = [(one, other), (other, one)].map(|it| within(it.0, format!("({} ?x)", of(it.1))));
                format!("(and {text} {down} {up})")
            }
            Some(("dtype", [individual, class])) => format!("({} {})", of(class), of(individual)),
            Some(("disjoint-set", all @ [.., last])) => format!("(and {})", disjoint(last.as_list().unwrap_or(all))),
            Some(("partition", [whole, parts @ ..])) => {
                let cases: String = parts.iter().map(|part| format!("({} ?x)", of(part))).collect();
                let inside: String = parts.iter().map(|part| within(part, format!("({} ?x)", of(whole)))).collect();
                format!("(and {} {inside} {})", disjoint(parts), within(whole, format!("(or {cases})")))
            }
            _ => {
                let variables = if text.starts_with("(forall") { BTreeSet::new() } else { variables_in(&text) };
                format!("(forall ({}) {text})", Vec::from_iter(variables).join(" "))
            }
        }
    }

    /// Whether the texts can all be true, with this many things beside the numbers that they speak of.
    fn has_model(
        &mut self,
        texts: &[String],
        abbreviations: &[(Variable, Expr)],
        elements: usize,
    ) -> Result<bool, String> {
        let a3 = "(forall (?o ?r ?v ?w) (implies (and (role ?o ?r ?v) (role ?o ?r ?w)) (= ?v ?w)))".to_owned();
        let a3 = texts.iter().any(|text| text.contains("(role ")).then_some(&a3);
        let sentences = texts.iter().chain(a3).map(|text| self.parse(text)).collect::<Result<_, _>>()?;
        let numbers = numbers_in(&texts.concat());
        let elements = if numbers.is_empty() { elements } else { elements.min(2) };
        let question = Question { sentences, abbreviations: abbreviations.into(), numbers, elements };
        Ok(question.has_model(&self.names))
    }

    fn atom(&self, relation: RelationName, variables: &str) -> String {
        if relation.name == Name::OR {
            "(or)".to_owned()
        } else {
            format!("({} {variables})", print::name(relation.name, &self.names))
        }
    }

    /// Whether the whole knowledge base has a model of this size in which `general` does not subsume `specific`.
    pub fn has_counter_model(
        &mut self,
        [general, specific]: [RelationName; 2],
        elements: usize,
    ) -> Result<bool, String> {
        let written = self.network.statements().filter(|(_, it)| it.implied_by.is_none());
        let mut texts = self.statements(written.map(|it| it.0));
        let variables: String = (0..specific.arity).map(|at| format!(" ?free{at}")).collect();
        texts.extend([self.atom(specific, &variables), format!("(not {})", self.atom(general, &variables))]);
        self.has_model(&texts, &[], elements)
    }

    /// Checks a proof that the first relation subsumes the second.
    pub fn check(&mut self, [general, specific]: [RelationName; 2], proof: &[Line]) -> Verdict {
        // For each line, the lines that it assumes. For each node that stands for a term, the term.
        let (mut assumed, mut abbreviations) = (Vec::<BTreeSet<usize>>::new(), Vec::new());
        for (at, line) in proof.iter().enumerate() {
            let fault = |what: &str| format!("{} by {}: {what}", line.sentence, line.rule.word());
            if line.premises.iter().any(|&premise| premise >= at) {
                return Err(fault("it rests on something that comes after it"));
            }
            let mut open: BTreeSet<usize> =
                line.premises.iter().flat_map(|&premise| &assumed[premise]).copied().collect();
            match line.rule {
                Rule::Given | Rule::Supposition | Rule::AnyMember => drop(open.insert(at)),
                Rule::Skolem | Rule::AutoSocratic | Rule::SetsHaveCardinalities if line.premises.is_empty() => {
                    let (short, long) = self.abbreviation(&line.sentence).ok_or_else(|| fault("it defines no node"))?;
                    if proof[..at].iter().any(|earlier| variables_in(&earlier.sentence).contains(short.as_str())) {
                        return Err(fault("the node is not new"));
                    }
                    abbreviations.push((short, long));
                }
                _ => {
                    let mut texts =
                        premises_of(line, proof, &mut open).ok_or_else(|| fault("the member is not arbitrary"))?;
                    texts.extend(self.statements(line.statements.iter().copied()));
                    texts.push(format!("(not {})", claim_of(at, proof)));
                    if self.has_model(&texts, &abbreviations, ELEMENTS)? {
                        return Err(fault(&format!("it does not follow; these can all be true: {}", texts.join(" "))));
                    }
                }
            }
            assumed.push(open);
        }
        let (last, open) = proof.last().zip(assumed.last()).ok_or("an empty proof")?;
        let given = open.iter().map(|&at| &proof[at]).collect::<Vec<_>>();
        let variables = Vec::from_iter(variables_of(&given.first().unwrap_or(&last).sentence)).join(" ");
        let is_general =
            variables_in(&variables).len() == specific.arity || (given.is_empty() && last.sentence == "(or)");
        let starts_right =
            given.iter().all(|line| line.rule == Rule::Given && line.sentence == self.atom(specific, &variables));
        match is_general && starts_right && (last.sentence == "(or)" || last.sentence == self.atom(general, &variables))
        {
            true => Ok(()),
            false => Err(format!("the proof of {} assumes too much, or proves something else", last.sentence)),
        }
    }

    /// The node that a line defines, and its term.
    fn abbreviation(&mut self, text: &str) -> Option<(Variable, Expr)> {
        let Sentence { form: Form::Atom(relation, terms), .. } = self.parse(text).ok()? else { return None };
        match (self.names.as_word(relation.as_name()?)?, &terms[..]) {
            ("=", [Expr::Variable(short), long @ Expr::SetOf(..)]) => Some((short.clone(), long.clone())),
            ("cardinality" | "intersection", [inputs @ .., Expr::Variable(short)]) => {
                Some((short.clone(), Expr::Apply(Box::new(relation), inputs.into())))
            }
            _ => None,
        }
    }
}

/// A line's premises. If it discharges the first, they are one sentence: the others follow from that, for any member.
fn premises_of(line: &Line, proof: &[Line], open: &mut BTreeSet<usize>) -> Option<Vec<String>> {
    let texts: Vec<String> = line.premises.iter().map(|&premise| proof[premise].sentence.clone()).collect();
    let discharges = matches!(
        line.rule,
        Rule::CaseSplit
            | Rule::Refutation
            | Rule::DomainVariable
            | Rule::NestedSets
            | Rule::IntegerRange
            | Rule::Enumeration
    );
    let Some(&first) = line.premises.first().filter(|_| discharges) else { return Some(texts) };
    open.remove(&first);
    let mut members: Vec<&str> = variables_of(&texts[0]).collect();
    members.truncate(if proof[first].rule == Rule::AnyMember { members.len() - 1 } else { 0 });
    let mut elsewhere = open.iter().map(|&at| &proof[at]).chain([line]).flat_map(|it| variables_in(&it.sentence));
    // What the last premises say of the set's own node holds whether or not it has a member.
    let (inside, outside): (Vec<&String>, Vec<&String>) =
        texts[1..].iter().partition(|it| !it.starts_with("(cardinality"));
    let inside: String = inside.into_iter().cloned().collect();
    let all = format!("(forall ({}) (implies {} (and {inside})))", members.join(" "), texts[0]);
    (!elsewhere.any(|it| members.contains(&it)))
        .then(|| [all].into_iter().chain(outside.into_iter().cloned()).collect())
}

/// What a line claims. One that names a witness claims, with its fellows, only that there is such a thing.
fn claim_of(at: usize, proof: &[Line]) -> String {
    let line = &proof[at];
    if !matches!(line.rule, Rule::Witness | Rule::HasMember) {
        return line.sentence.clone();
    }
    let is_fellow = |other: &&Line| other.rule == line.rule && other.premises == line.premises;
    let first = proof.iter().position(|it| is_fellow(&it)).unwrap_or(at);
    let fellows: String = proof.iter().filter(is_fellow).map(|it| &it.sentence[..]).collect();
    let older: BTreeSet<&str> = proof[..first].iter().flat_map(|it| variables_in(&it.sentence)).collect();
    let new: Vec<&str> = variables_in(&fellows)
        .into_iter()
        .filter(|it| it.starts_with("?y") && it.len() > 2 && !older.contains(it))
        .collect();
    format!("(forsome ({}) (and {fellows}))", new.join(" "))
}
