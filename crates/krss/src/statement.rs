//! KRSS statements, each as the lines that say the same.

use semnet_syntax::{Diagnostic, Sexp, print};

use crate::expression::{TOP, Writer, Written, and};

/// Words that start a statement in KRSS only.
#[rustfmt::skip]
pub(crate) const DEFINERS: &[&str] = &[
    "define-concept", "define-primitive-concept", "define-disjoint-primitive-concept", "defprimconcept",
    "define-role", "define-primitive-role", "defprimrole",
    "define-attribute", "define-primitive-attribute", "defprimattribute",
];

/// Commands to a reasoner, which say nothing about the terminology.
const COMMANDS: &[&str] = &["in-tbox", "in-abox", "in-knowledge-base", "in-package", "signature", "init-tbox"];

/// Saying that n things differ takes n² statements, so only this many are written out.
const MOST_IN_PAIRS: usize = 300;

fn too_many(at: &Sexp) -> Diagnostic {
    Diagnostic::warning(
        at.span,
        format!("this is left out: the limit for things that differ in pairs is {MOST_IN_PAIRS}"),
    )
}

/// A definition, on one line if it is short.
fn definition(head: String, keyword: &str, sentence: &str) -> String {
    match sentence {
        TOP if keyword == ":def" => format!("({head})"),
        _ if head.len() + sentence.len() > 88 => format!("({head}\n  {keyword} {sentence})"),
        _ => format!("({head} {keyword} {sentence})"),
    }
}

fn axiom(variables: &str, given: &str, then: &str) -> String {
    match given {
        TOP => format!("(axiom (forall ({variables}) {then}))"),
        _ => format!("(axiom (forall ({variables}) (implies {given} {then})))"),
    }
}

impl Writer<'_> {
    pub fn statement(&mut self, form: &Sexp) -> Written<Vec<String>> {
        let Some((word, rest)) = form.as_form(self.names) else {
            return Err(Diagnostic::error(form.span, "expected a KRSS statement, such as `(define-concept …)`"));
        };
        Ok(match (word, rest) {
            ("define-primitive-concept" | "defprimconcept", [name]) => {
                vec![format!("(defconcept {})", self.name(name)?)]
            }
            ("define-primitive-concept" | "defprimconcept" | "implies" | "implies_c", [below, above]) => {
                vec![self.inclusion(below, above)?]
            }
            ("define-concept" | "defconcept" | "equivalent" | "equal_c", [one, other]) => self.equation(one, other)?,
            ("define-disjoint-primitive-concept", [name, groups, above]) => {
                let line = self.inclusion(name, above)?;
                self.join_groups(name, groups)?;
                vec![line]
            }
            ("disjoint", concepts @ [_, _, ..]) => self.disjoint(concepts)?,
            ("define-primitive-role" | "defprimrole", [name, options @ ..]) => self.primitive_role(name, options)?,
            ("define-primitive-attribute" | "defprimattribute", [name, options @ ..]) => {
                [self.primitive_role(name, options)?, vec![self.functional(name)?]].concat()
            }
            ("define-role" | "defrole" | "roles-equivalent" | "equal_r", [name, role]) => {
                vec![self.relation(name, ":iff-def", &self.arc(role)?)?]
            }
            ("define-attribute", [name, role]) => {
                vec![self.relation(name, ":iff-def", &self.arc(role)?)?, self.functional(name)?]
            }
            ("implies-role" | "implies_r", [below, above]) => {
                vec![axiom("?x ?y", &self.arc(below)?, &self.arc(above)?)]
            }
            ("inverse", [role, other]) => vec![self.inverse(role, other)?],
            ("transitive", [role]) => vec![self.transitive(role)?],
            ("functional", [role]) => vec![self.functional(role)?],
            ("domain", [role, concept]) => vec![axiom("?x ?y", &self.arc(role)?, &self.concept_of(concept, "?x", 1)?)],
            ("range", [role, concept]) => vec![axiom("?x ?y", &self.arc(role)?, &self.concept(concept, 1)?)],
            ("instance", [individual, concept]) => vec![self.instance(individual, concept)?],
            ("related", [from, to, role]) => vec![self.role(role, &self.name(from)?, &self.name(to)?, 0)?],
            ("define-distinct-individual", [_]) if self.distinct_individuals.len() == MOST_IN_PAIRS => {
                return Err(too_many(form));
            }
            ("define-distinct-individual", [name]) => {
                self.distinct_individuals.push(self.name(name)?);
                Vec::new()
            }
            ("define-individual", [_]) => Vec::new(),
            _ if COMMANDS.contains(&word) => Vec::new(),
            _ if DEFINERS.contains(&word) || matches!(word, "implies" | "equivalent" | "disjoint") => {
                return Err(Diagnostic::error(form.span, format!("`{word}` has too many parts, or too few")));
            }
            _ => return Err(Diagnostic::warning(form.span, format!("`{word}` is left out: it is not read in KRSS"))),
        })
    }

    /// What can be said only when the whole file has been read.
    pub fn closing_statements(&self) -> Vec<String> {
        let groups = self.groups.iter().filter(|(_, members)| members.len() > 1);
        let mut lines: Vec<_> = groups
            .map(|(group, members)| format!("(disjoint-set {group} {})", print::list(members.iter().cloned())))
            .collect();
        for (at, one) in self.distinct_individuals.iter().enumerate() {
            let others = self.distinct_individuals[..at].iter().filter(|&other| other != one);
            lines.extend(others.map(|other| format!("(/= {other} {one})")));
        }
        lines
    }

    fn inclusion(&self, below: &Sexp, above: &Sexp) -> Written {
        let then = self.concept(above, 0)?;
        Ok(match (self.concept_name(below), self.concept_name(above)) {
            (Some(below), Some(above)) if below != above => format!("(subtype {below} {above})"),
            (Some(name), _) if then == TOP => format!("(defconcept {name})"),
            (Some(name), _) => definition(format!("defconcept {name} (?x)"), ":def", &then),
            (None, _) => axiom("?x", &self.concept(below, 0)?, &then),
        })
    }

    fn equation(&self, one: &Sexp, other: &Sexp) -> Written<Vec<String>> {
        Ok(match (self.concept_name(one), self.concept_name(other), one, other) {
            (Some(name), _, _, body) | (_, Some(name), body, _) => {
                vec![definition(format!("defconcept {name} (?x)"), ":iff-def", &self.concept(body, 0)?)]
            }
            _ => vec![self.inclusion(one, other)?, self.inclusion(other, one)?],
        })
    }

    fn join_groups(&mut self, name: &Sexp, groups: &Sexp) -> Written<()> {
        let member = self.name(name)?;
        for group in self.one_or_more(groups) {
            self.groups.entry(self.name(group)?).or_default().insert(member.clone());
        }
        Ok(())
    }

    fn disjoint(&self, concepts: &[Sexp]) -> Written<Vec<String>> {
        if let Some(names) = concepts.iter().map(|it| self.concept_name(it)).collect::<Option<Vec<_>>>() {
            return Ok(vec![format!("(disjoint-set ({}))", names.join(" "))]);
        }
        if let Some(extra) = concepts.get(MOST_IN_PAIRS) {
            return Err(too_many(extra));
        }
        let sentences = concepts.iter().map(|it| self.concept(it, 0)).collect::<Written<Vec<_>>>()?;
        let pairs = (0..sentences.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        Ok(pairs
            .map(|(first, second)| axiom("?x", &sentences[first], &format!("(not {})", sentences[second])))
            .collect())
    }

    fn instance(&self, individual: &Sexp, concept: &Sexp) -> Written {
        let individual = self.name(individual)?;
        Ok(match self.concept_name(concept) {
            Some(class) => format!("(type {individual} {class})"),
            None => format!("(axiom {})", self.concept_of(concept, &individual, 0)?),
        })
    }

    /// The items of a list, none for `nil`, or else the one item.
    fn one_or_more<'s>(&self, sexp: &'s Sexp) -> &'s [Sexp] {
        match (sexp.as_list(), sexp.as_form(self.names)) {
            _ if sexp.as_word(self.names) == Some("nil") => &[],
            (None, _) | (_, Some(("inv" | "and", _))) => std::slice::from_ref(sexp),
            (Some(items), _) => items,
        }
    }

    fn arc(&self, role: &Sexp) -> Written {
        self.role(role, "?x", "?y", 1)
    }

    fn relation(&self, name: &Sexp, keyword: &str, sentence: &str) -> Written {
        Ok(definition(format!("defrelation {} (?x ?y)", self.name(name)?), keyword, sentence))
    }

    fn inverse(&self, role: &Sexp, other: &Sexp) -> Written {
        self.relation(role, ":iff-def", &self.role(other, "?y", "?x", 1)?)
    }

    fn transitive(&self, role: &Sexp) -> Written {
        let arc = |from, to| self.role(role, from, to, 2);
        Ok(axiom("?x ?y ?z", &and(vec![arc("?x", "?y")?, arc("?y", "?z")?]), &arc("?x", "?z")?))
    }

    fn functional(&self, role: &Sexp) -> Written {
        Ok(axiom("?x", TOP, &format!("(<= (cardinality (setof (?y) {})) 1)", self.arc(role)?)))
    }

    fn primitive_role(&self, name: &Sexp, mut options: &[Sexp]) -> Written<Vec<String>> {
        let (mut conditions, mut lines) = (Vec::new(), Vec::new());
        if let [parent, rest @ ..] = options
            && !parent.as_word(self.names).is_some_and(|word| word.starts_with(':'))
        {
            if !matches!(parent.as_word(self.names), Some("nil" | "top" | "*top*")) {
                conditions.push(self.arc(parent)?);
            }
            options = rest;
        }
        for pair in options.chunks(2) {
            match (pair[0].as_word(self.names), pair.get(1)) {
                (_, Some(value)) if value.as_word(self.names) == Some("nil") => {}
                (Some(":parents" | ":parent" | ":supers"), Some(parents)) => {
                    for parent in self.one_or_more(parents) {
                        conditions.push(self.arc(parent)?);
                    }
                }
                (Some(":domain"), Some(concept)) => conditions.push(self.concept_of(concept, "?x", 1)?),
                (Some(":range"), Some(concept)) => conditions.push(self.concept(concept, 1)?),
                (Some(":symmetric"), Some(_)) => conditions.push(self.role(name, "?y", "?x", 1)?),
                (Some(":reflexive"), Some(_)) => lines.push(axiom("?x", TOP, &self.role(name, "?x", "?x", 1)?)),
                (Some(":inverse"), Some(other)) => lines.push(self.inverse(name, other)?),
                (Some(":transitive"), Some(_)) => lines.push(self.transitive(name)?),
                (Some(":feature" | ":attribute" | ":functional"), Some(_)) => lines.push(self.functional(name)?),
                _ => {
                    let message = "expected a role option and its value: :parents, :domain, :range, :inverse, \
                                   :transitive, :feature, :symmetric or :reflexive";
                    return Err(Diagnostic::error(pair[0].span, message));
                }
            }
        }
        lines.insert(0, self.relation(name, ":def", &and(conditions))?);
        Ok(lines)
    }
}
