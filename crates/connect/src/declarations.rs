//! Reads TULE's declarations (§2), and those that state what TULE hard-codes for its own domains.

use semnet_network::{Builder, StatementId};
use semnet_syntax::{Diagnostic, Expr, Kind, Name, Parser, Sexp, Span};

type Parsed<T> = Result<T, Diagnostic>;

/// The words that start a declaration, each with the rest of its form.
const FORMS: [(&str, &str); 12] = [
    ("relation", "NAME (domain CLASS) (range CLASS) (restricts RELATION) (funct 1 N)"),
    ("rel-restr", "NAME (restricts RELATION) (domain CLASS) (range CLASS)"),
    ("inverse", "RELATION RELATION"),
    ("relinstance", "NAME RELATION ARGUMENT VALUE"),
    ("needed-value-for", "CLASS RELATION"),
    ("disjoint-concepts", "CLASS CLASS [PARENT]"),
    ("relconstr", "NAME …"),
    ("too-general", "CLASS …"),
    ("only-from", "NODE START …"),
    ("topic-relation", "RELATION …"),
    ("unrelated-instances", "CLASS …"),
    ("never-follow", "LABEL …"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Domain,
    Range,
}

/// One name in a domain or a range.
#[derive(Clone, Debug)]
pub(crate) enum Member {
    /// A class. TULE's files also name a single instance this way.
    Class(Name),
    /// From `one-of`.
    Individual(Expr),
    /// From `someval`: a class that the relation needs a value from, though it may have others.
    Needed(Name),
}

/// What a declaration says. One statement may say several of these.
#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Relation(Name),
    /// A domain or a range: the union of its members.
    End(Name, Side, Vec<Member>),
    Restricts(Name, Name),
    /// The most arguments for one value, and the most values for one argument.
    Funct(Name, [Option<usize>; 2]),
    Inverse(Name, Name),
    Relinstance {
        id: Name,
        relation: Name,
        ends: [Expr; 2],
    },
    Disjoint(Name, Name),
    TooGeneral(Name),
    OnlyFrom {
        node: Name,
        start: Name,
    },
    TopicRelation(Name),
    UnrelatedInstances(Name),
    NeverFollow(Name),
}

/// The declarations of a knowledge base, in the order written.
#[derive(Clone, Debug, Default)]
pub struct Declarations(pub(crate) Vec<(Declaration, StatementId)>);

impl Declarations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads `form` if it is a declaration of this crate's, and says whether it was.
    pub fn read(
        &mut self,
        form: &Sexp,
        parser: &mut Parser<'_>,
        builder: &mut Builder,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> bool {
        if let Some(message) = unused(form, parser) {
            diagnostics.push(Diagnostic::note(form.span, message));
            return true;
        }
        let Some((head, rest)) = form.as_form(parser.names) else { return false };
        let Some(&(word, shape)) = FORMS.iter().find(|(word, _)| *word == head) else { return false };
        let misshapen = || {
            let message =
                format!("`{word}` is written `({word} {shape})`; write `|{word}|` for a relation of your own");
            Err(Diagnostic::error(form.span, message))
        };
        match (Reader { parser, builder, diagnostics }).declarations(word, rest).unwrap_or_else(misshapen) {
            Ok(said) => {
                let statement = builder.declare(form.span);
                self.0.extend(said.into_iter().map(|declaration| (declaration, statement)));
            }
            Err(error) => diagnostics.push(error),
        }
        true
    }
}

/// What to say about a form that TULE's files hold and that nothing here uses.
fn unused(form: &Sexp, parser: &Parser<'_>) -> Option<&'static str> {
    match form.as_list()? {
        [head, _, ..] if head.as_word(parser.names) == Some("relconstr") => {
            Some("`relconstr` is kept but not used: no search or query enforces the constraint")
        }
        [_, sets] if matches!(sets.as_form(parser.names), Some(("disjoint-sets", _))) => {
            Some("`disjoint-sets` is kept but not used: a `disjoint-set` statement lists its own members")
        }
        _ => None,
    }
}

struct Reader<'a, 'n> {
    parser: &'a mut Parser<'n>,
    builder: &'a mut Builder,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_, '_> {
    /// Gives `None` if the form has the wrong number of parts.
    fn declarations(&mut self, word: &str, rest: &[Sexp]) -> Option<Parsed<Vec<Declaration>>> {
        Some(match (word, rest) {
            ("relation" | "rel-restr", [name, clauses @ ..]) => self.relation(name, clauses),
            ("inverse", [first, second]) => self.inverse(first, second),
            ("relinstance", [id, relation, argument, value]) => self.relinstance(id, relation, [argument, value]),
            ("needed-value-for", [class, relation]) => self.needed_value(class, relation),
            ("disjoint-concepts", [_, _] | [_, _, _]) => self.disjoint_concepts(rest),
            ("only-from", [_, _, ..]) => self
                .names(rest)
                .map(|names| names[1..].iter().map(|&start| Declaration::OnlyFrom { node: names[0], start }).collect()),
            ("too-general", [_, ..]) => self.each(rest, Declaration::TooGeneral),
            ("topic-relation", [_, ..]) => self.each(rest, Declaration::TopicRelation),
            ("unrelated-instances", [_, ..]) => self.each(rest, Declaration::UnrelatedInstances),
            ("never-follow", [_, ..]) => self.each(rest, Declaration::NeverFollow),
            _ => return None,
        })
    }

    fn names(&self, items: &[Sexp]) -> Parsed<Vec<Name>> {
        items.iter().map(|item| self.parser.name(item, "a name")).collect()
    }

    fn each(&self, items: &[Sexp], declare: fn(Name) -> Declaration) -> Parsed<Vec<Declaration>> {
        Ok(self.names(items)?.into_iter().map(declare).collect())
    }

    fn relation_name(&self, sexp: &Sexp) -> Parsed<Name> {
        let name = self.parser.name(sexp, "the name of a relation")?;
        if name.is_built_in_relation() {
            let word = self.parser.names.text(name);
            let message = format!("`{word}` is built in; write `|{word}|` for a relation of your own");
            return Err(Diagnostic::error(sexp.span, message));
        }
        Ok(name)
    }

    fn class_name(&self, sexp: &Sexp) -> Parsed<Name> {
        self.parser.name(sexp, "the name of a class")
    }

    fn individual(&mut self, sexp: &Sexp) -> Parsed<Expr> {
        let term = self.parser.term(sexp)?;
        match self.builder.terms.ground(&term) {
            Some(_) => Ok(term),
            None => Err(Diagnostic::error(sexp.span, "expected a name or a value")),
        }
    }

    fn relation(&mut self, name: &Sexp, clauses: &[Sexp]) -> Parsed<Vec<Declaration>> {
        let relation = self.relation_name(name)?;
        let mut said = vec![Declaration::Relation(relation)];
        for clause in clauses {
            match clause.as_form(self.parser.names) {
                Some(("domain", [class])) => said.push(self.end(relation, Side::Domain, class)?),
                Some(("range", [class])) => said.push(self.end(relation, Side::Range, class)?),
                Some(("someval", [_, ..])) => said.push(self.end(relation, Side::Range, clause)?),
                Some(("restricts", general @ [_, ..])) => {
                    for general in general {
                        said.push(Declaration::Restricts(relation, self.relation_name(general)?));
                    }
                }
                Some(("inverse", [other])) => said.push(Declaration::Inverse(relation, self.relation_name(other)?)),
                Some(("funct", [arguments, values])) => {
                    said.push(Declaration::Funct(relation, [bound(arguments)?, bound(values)?]));
                }
                Some((word @ ("constraints" | "db-implements"), _)) => {
                    self.diagnostics.push(Diagnostic::note(clause.span, format!("`{word}` is kept but not used")));
                }
                _ => return Err(unknown_clause(clause.span)),
            }
        }
        Ok(said)
    }

    fn end(&mut self, relation: Name, side: Side, classes: &Sexp) -> Parsed<Declaration> {
        Ok(Declaration::End(relation, side, self.members(classes, side)?))
    }

    /// Appendix B's `merge-compounds`: the names in a description, without its operators.
    fn members(&mut self, sexp: &Sexp, side: Side) -> Parsed<Vec<Member>> {
        match sexp.as_form(self.parser.names) {
            Some(("union", parts @ [_, ..])) => {
                let parts: Parsed<Vec<_>> = parts.iter().map(|part| self.members(part, side)).collect();
                Ok(parts?.concat())
            }
            Some(("one-of", items @ [_, ..])) => {
                items.iter().map(|item| self.individual(item).map(Member::Individual)).collect()
            }
            Some(("someval", parts @ [_, ..])) if side == Side::Range => {
                let parts: Parsed<Vec<_>> = parts.iter().map(|part| self.members(part, side)).collect();
                let needed = |member| if let Member::Class(class) = member { Member::Needed(class) } else { member };
                Ok(parts?.into_iter().flatten().map(needed).collect())
            }
            _ => {
                let what = "a class, `(union CLASS …)`, `(one-of INSTANCE …)` or, as a range, `(someval CLASS)`";
                Ok(vec![Member::Class(self.parser.name(sexp, what)?)])
            }
        }
    }

    fn inverse(&self, first: &Sexp, second: &Sexp) -> Parsed<Vec<Declaration>> {
        Ok(vec![Declaration::Inverse(self.relation_name(first)?, self.relation_name(second)?)])
    }

    fn relinstance(&mut self, id: &Sexp, relation: &Sexp, ends: [&Sexp; 2]) -> Parsed<Vec<Declaration>> {
        let (id, relation) = (self.parser.name(id, "a name for the relation instance")?, self.relation_name(relation)?);
        let ends = [self.individual(ends[0])?, self.individual(ends[1])?];
        Ok(vec![Declaration::Relinstance { id, relation, ends }])
    }

    fn needed_value(&self, class: &Sexp, relation: &Sexp) -> Parsed<Vec<Declaration>> {
        let needed = vec![Member::Needed(self.class_name(class)?)];
        Ok(vec![Declaration::End(self.relation_name(relation)?, Side::Range, needed)])
    }

    /// The parent says in what respect the two differ. It does not make them its subclasses.
    fn disjoint_concepts(&mut self, classes: &[Sexp]) -> Parsed<Vec<Declaration>> {
        let classes = classes.iter().map(|class| self.class_name(class)).collect::<Parsed<Vec<_>>>()?;
        classes.iter().for_each(|&class| self.builder.declare_type(class));
        Ok(vec![Declaration::Disjoint(classes[0], classes[1])])
    }
}

fn unknown_clause(span: Span) -> Diagnostic {
    Diagnostic::error(span, "expected `(domain CLASS)`, `(range CLASS)`, `(restricts RELATION)` or `(funct 1 N)`")
}

/// One side of a `funct` ratio.
fn bound(sexp: &Sexp) -> Parsed<Option<usize>> {
    let most = match &sexp.kind {
        Kind::Name(_) => return Ok(None),
        Kind::Number(number) => number.to_i64().and_then(|most| u32::try_from(most).ok()).filter(|&most| most > 0),
        _ => None,
    };
    let error = || Diagnostic::error(sexp.span, "expected a bound such as `1`, or a letter for no bound");
    most.map(|most| Some(most as usize)).ok_or_else(error)
}
