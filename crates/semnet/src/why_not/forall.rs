//! Why a `forall` has no proof. As in the retriever, its restrictions are supposed of arbitrary individuals, and its
//! body is asked of them. A fact that is missing about those is offered as a rule about all.

use semnet_network::Budget;
use semnet_retrieve::axioms::ASSUMPTION;
use semnet_syntax::lexer::tokens;
use semnet_syntax::{FileId, Form, Names, Parser, Sentence, Sources, print, read};

use super::expected::{amended, parts, replaced};
use super::{Draft, Gap};
use crate::ask::Written;
use crate::{KnowledgeBase, Query, QueryKind};

#[derive(Default)]
struct Arbitrary {
    /// Each quantified variable, and the name that stands for it.
    names: Vec<(String, String)>,
    /// The restrictions, as written.
    given: Vec<String>,
}

impl Arbitrary {
    /// Leaves only the body of each `forall` that has to be proved.
    fn strip(&mut self, sentence: &mut Sentence, names: &Names, taken: &Names) {
        match &mut sentence.form {
            Form::And(parts) | Form::Or(parts) => parts.iter_mut().for_each(|part| self.strip(part, names, taken)),
            Form::Exists(_, body) => self.strip(body, names, taken),
            Form::Forall(variables, body) => {
                for variable in variables {
                    let mut name = variable.as_str().replacen('?', "any-", 1);
                    while taken.find(&name).is_some() {
                        name.push('′');
                    }
                    self.names.push((variable.to_string(), name));
                }
                *sentence = match &body.form {
                    Form::Implies(given, then) => {
                        self.given.push(print::sentence(given, names));
                        (**then).clone()
                    }
                    _ => (**body).clone(),
                };
                self.strip(sentence, names, taken);
            }
            _ => {}
        }
    }

    fn named(&self, text: &str) -> String {
        replaced(text, self.names.iter().map(|(variable, name)| (&variable[..], &name[..])))
    }

    /// The fact as it is, or if it is about an arbitrary individual, a rule about all that meet the restrictions.
    fn generalised(&self, fact: &str) -> String {
        if !tokens(fact).any(|token| self.names.iter().any(|(_, name)| name == token.text(fact))) {
            return fact.to_owned();
        }
        let then = replaced(fact, self.names.iter().map(|(variable, name)| (&name[..], &variable[..])));
        match &self.given[..] {
            [only] => format!("(=> {only} {then})"),
            all => format!("(=> (and {}) {then})", all.join(" ")),
        }
    }
}

/// `None` if the query has no `forall` to prove.
pub(super) fn drafts(
    kb: &KnowledgeBase,
    query: &Query,
    budget: &Budget,
    notes: &mut Vec<String>,
) -> Option<Vec<Draft>> {
    let (text, mut names) = (amended(&query.text, ":expect", &[]), Names::default());
    let form = read(&Sources::single("query", &*text), &mut names, &mut Vec::new()).pop()?;
    let mut sentence = Written::read(form.span, form.as_list()?.get(1..)?, &mut Parser::new(&mut names)).ok()?.sentence;
    let mut arbitrary = Arbitrary::default();
    arbitrary.strip(&mut sentence, &names, &kb.network.names);
    arbitrary.names.first()?;

    let (whole, body) = (parts(&text), arbitrary.named(&print::sentence(&sentence, &names)));
    let asked = format!("(ask {body} {})", whole.get(2..)?.join(" "));
    let supposed = kb.supposing(&arbitrary.named(&arbitrary.given.join("\n")), &[&asked]);
    let inner = supposed.queries_to_run().next()?;
    let QueryKind::Ask(ask) = &inner.kind else { return None };
    let added = FileId(kb.network.sources.iter().count() as u32);
    let says = format!(
        "needs this, whatever {} may be",
        Vec::from_iter(arbitrary.names.iter().map(|it| &it.1[..])).join(" and ")
    );
    let general = |mut draft: Draft| {
        for line in draft.tree.lines.iter_mut().filter(|it| it.source.as_ref().is_some_and(|it| it.span.file == added))
        {
            (line.reason, line.says, line.source) =
                (ASSUMPTION.name.to_owned(), Some(ASSUMPTION.gloss.to_owned()), None);
        }
        draft.facts = draft.facts.iter().map(|fact| arbitrary.generalised(fact)).collect();
        let roots = draft.tree.roots.clone();
        draft.topped(Gap::Unfinished.line(whole[1].to_owned(), &says, roots))
    };
    Some(super::ask::drafts(&supposed, inner, ask, budget, notes).into_iter().map(general).collect())
}
