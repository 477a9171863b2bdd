//! The steps that the classifier gives the process graph. None may have a counter-model of a few elements.
//!
//! One kind of step is taken on trust: one with a premise about a filler that the classifier named. What defines
//! that filler is not in the proof.

use semnet_network::{Literal, OrderedSet, Printer, Proof, ProofNode, Reason, Sign, Term, Value};
use semnet_syntax::Name;

use super::{ELEMENTS, Semantics};
use crate::Checker;

/// Whether the node follows, or `None` if it is not one of the classifier's.
pub(crate) fn by_classifier(checker: &Checker<'_>, proof: &Proof, node: &ProofNode) -> Option<bool> {
    let premises: Vec<&ProofNode> = node.premises.iter().map(|&it| &proof.nodes[it]).collect();
    match node.reason {
        Reason::Stated(statement) => {
            let text = checker.network.sources.text(checker.network.statement(statement).span);
            let quote = quote(checker, node)?.split_whitespace().next().unwrap_or_default();
            Some(premises.is_empty() && text.contains(quote))
        }
        Reason::BuiltIn(inference) => match inference.name {
            "realisation" | "classification" => Some(is_entailed(checker, node.conclusion.as_literal(), &premises)),
            "no others" => Some(lists_a_closed_relation(checker, node.conclusion.as_literal(), &premises)),
            _ => None,
        },
        _ => None,
    }
}

/// The text of a leaf that only quotes a statement.
fn quote<'a>(checker: &Checker<'a>, node: &ProofNode) -> Option<&'a str> {
    let [only] = node.conclusion.terms[..] else { return None };
    if let Value::Quoted(text) = checker.terms.value(only) { Some(text) } else { None }
}

/// Like a `fail`, it says that something has no proof. What can be checked is that it lists just what is proved.
fn lists_a_closed_relation(checker: &Checker<'_>, conclusion: Literal<'_>, premises: &[&ProofNode]) -> bool {
    let parts = |term| checker.terms.parts(term).unwrap_or_default();
    let ([closed, facts @ ..], &[_, _, body]) = (premises, conclusion.terms) else { return false };
    let arc = parts(parts(body)[1]);
    let is_listed = |fact: &&ProofNode| {
        let mut pairs = fact.conclusion.terms.iter().zip(arc).filter(|(own, general)| own != general);
        pairs.next().is_some_and(|(&filler, _)| checker.terms.mentions(body, |it| it == checker.terms.value(filler)))
    };
    closed.conclusion.terms[..] == [Name::CLOSED.into(), arc[0]] && facts.iter().all(is_listed)
}

/// Writes literals as sentences in which each individual without a plain name is a free variable.
struct Writer<'a> {
    checker: &'a Checker<'a>,
    unnamed: OrderedSet<Term>,
    locals: OrderedSet<String>,
}

impl Writer<'_> {
    fn individual(&mut self, term: Term) -> String {
        let printer = Printer::new(&self.checker.network.names, self.checker.terms).unabridged();
        match self.checker.terms.value(term) {
            Value::Quoted(spelling) if spelling.starts_with('?') => {
                self.locals.insert(spelling.to_owned());
                spelling.to_owned()
            }
            Value::Name(_) | Value::Number(_) | Value::String(_) => printer.term(term),
            _ => format!("?unnamed{}", self.unnamed.insert_full(term).0),
        }
    }

    fn sentence(&mut self, terms: &[Term]) -> String {
        let table = self.checker.terms;
        let (head, is_connective) = match table.value(terms[0]) {
            Value::Quoted(word) => (word.to_owned(), true),
            value => (self.individual(terms[0]), matches!(value, Value::Name(Name::AND | Name::OR | Name::NOT))),
        };
        let part = |(at, &part): (usize, &Term)| match table.parts(part) {
            Some(&[variable]) if head == "forall" && at == 0 => format!("({})", self.individual(variable)),
            Some(inner) if is_connective => self.sentence(inner),
            _ => self.individual(part),
        };
        let parts: Vec<String> = terms[1..].iter().enumerate().map(part).collect();
        format!("({head} {})", parts.join(" "))
    }

    fn literal(&mut self, literal: Literal<'_>) -> String {
        let atom = self.sentence(literal.terms);
        if literal.sign == Sign::Negative { format!("(not {atom})") } else { atom }
    }
}

fn is_entailed(checker: &Checker<'_>, conclusion: Literal<'_>, premises: &[&ProofNode]) -> bool {
    let is_filler = |&term: &Term| checker.terms.mentions(term, |it| matches!(it, Value::Anonymous(1_073_741_824..)));
    let mut semantics = Semantics::new(checker.network);
    let mut writer = Writer { checker, unnamed: OrderedSet::default(), locals: OrderedSet::default() };
    let (mut declarations, mut texts) = (Vec::new(), Vec::new());
    for premise in premises {
        let fact = premise.conclusion.as_literal();
        match (premise.reason, quote(checker, premise), fact.terms) {
            (Reason::Stated(statement), Some(_), _) => declarations.push(semantics.text_of(statement)),
            (.., &[Term::EQUAL, one, other]) if checker.network.is_type(one) || checker.network.is_type(other) => {
                texts.push(writer.literal(fact));
                declarations.extend([[one, other], [other, one]].map(|[a, b]| writer.sentence(&[Term::SUBTYPE, a, b])));
            }
            _ if fact
                .relation()
                .as_name()
                .is_some_and(|it| it != Name::ROLE && semnet_network::theory::DECLARATIONS.contains(&it)) =>
            {
                declarations.push(writer.literal(fact));
            }
            _ => texts.push(writer.literal(fact)),
        }
    }
    if writer.unnamed.iter().any(is_filler) {
        return true;
    }
    writer.locals.clear();
    let claim = match conclusion.relation() {
        Term::SUBTYPE => semantics.meaning(writer.literal(conclusion)),
        _ => writer.literal(conclusion),
    };
    let fillers =
        (0..writer.unnamed.len()).filter(|&at| is_filler(&writer.unnamed[at])).map(|at| format!("?unnamed{at}"));
    let some: Vec<String> = fillers.chain(writer.locals.iter().cloned()).collect();
    texts.push(if some.is_empty() {
        format!("(not {claim})")
    } else {
        format!("(not (forsome ({}) {claim}))", some.join(" "))
    });
    texts.extend(semantics.theory(&declarations));
    semantics.has_model(&texts, &[], ELEMENTS) == Ok(false)
}
