//! Statements of the knowledge-base language as axioms.

use semnet_network::theory::DECLARATIONS;
use semnet_syntax::{Expr, Form, Name, Names, Parser, Sentence, Sexp, Sources, Variable, words};

use super::classes::Translator;
use super::declarations::Declarations;
use crate::ontology::names::LABEL;
use crate::ontology::{Atom, Axiom, Characteristic, Class, Comparison, Entity, Ontology, Role, Value};

const RULES: &str = "rules with negation, disjunction, `exists`, compound terms or three arguments";
const FACTS: &str = "facts that are not about one or two names";
const FAULTY: &str = "faulty statements";

/// The kind of statement that could not be expressed.
type Outcome = Result<(), &'static str>;

/// The axioms, and whether all names differ.
pub(super) fn read(sources: &Sources) -> (Ontology, bool) {
    let (mut names, mut faults) = (Names::default(), Vec::new());
    let forms = semnet_syntax::read(sources, &mut names, &mut faults);
    let (ontology, declarations) = Default::default();
    let mut reader = Reader { names, ontology, declarations, has_unique_names: false };
    for form in &forms {
        if let Err(kind) = reader.statement(form) {
            reader.ontology.left_out.add(kind);
        }
    }
    reader.declarations.finish(&mut reader.ontology);
    let errors = faults.iter().filter(|fault| fault.severity == semnet_syntax::Severity::Error);
    errors.for_each(|_| reader.ontology.left_out.add(FAULTY));
    (reader.ontology, reader.has_unique_names)
}

struct Reader {
    names: Names,
    ontology: Ontology,
    declarations: Declarations,
    has_unique_names: bool,
}

impl Reader {
    fn translator(&self) -> Translator<'_> {
        Translator { names: &self.names }
    }

    fn sentence(&mut self, sexp: &Sexp) -> Result<Sentence, &'static str> {
        Parser::new(&mut self.names).sentence(sexp).or(Err(FAULTY))
    }

    fn role(&self, sexp: &Sexp) -> Result<Role, &'static str> {
        Ok(Role::named(self.translator().iri(sexp.as_name().ok_or(FAULTY)?)))
    }

    fn add(&mut self, axiom: Axiom) -> Outcome {
        self.ontology.add(axiom);
        Ok(())
    }

    fn statement(&mut self, form: &Sexp) -> Outcome {
        let head = form.as_form(&self.names).map(|(word, rest)| (word.to_owned(), rest));
        match head.as_ref().map(|(word, rest)| (word.as_str(), *rest)) {
            Some((word, _)) if words::QUERIES.contains(&word) => Err(crate::left_out::QUERIES),
            Some(("defconcept" | "defrelation", [name, rest @ ..])) => {
                self.definition(name.as_name().ok_or(FAULTY)?, rest)
            }
            Some(("relation", [name, parts @ ..])) => self.relation(self.role(name)?, parts),
            Some(("inverse", [first, second])) => {
                self.add(Axiom::Inverse(self.role(first)?.name, self.role(second)?.name))
            }
            Some(("rel-restr", _)) => Err("`rel-restr` statements"),
            Some(("define-path", [name, path])) => self.path_rule(name, path).ok_or("path rules that are not chains"),
            Some(("relinstance", [_, relation, from, to])) => {
                let ends = Parser::new(&mut self.names).terms(&[from.clone(), to.clone()]).or(Err(FAULTY))?;
                self.assertion(&Sentence::atom(form.span, relation.as_name().ok_or(FAULTY)?, ends))
            }
            Some(("axiom", [sentence])) => self.sentence(sentence).and_then(|it| self.assertion(&it)),
            _ => self.sentence(form).and_then(|it| self.assertion(&it)),
        }
    }

    fn definition(&mut self, name: Name, rest: &[Sexp]) -> Outcome {
        let (binders, options) = rest.split_first().filter(|(first, _)| first.as_list().is_some()).unzip();
        let mut parser = Parser::new(&mut self.names);
        let (variables, mut given) = binders.map_or(Ok(Default::default()), |it| parser.binders(it)).or(Err(FAULTY))?;
        let options = parser.options(options.unwrap_or(rest), &[":def", ":iff-def"]).or(Err(FAULTY))?;
        let (exact, iri) = (options.get(":iff-def"), self.translator().iri(name));
        if let Some(body) = exact.or(options.get(":def")) {
            given.push(self.sentence(body)?);
        }
        match &variables[..] {
            [] => self.add(Axiom::Declare(Entity::Class, iri)),
            [it] => {
                self.ontology.add(Axiom::Declare(Entity::Class, iri.clone()));
                let class = self.translator().all_of(given.iter(), &Expr::Variable(it.clone()));
                self.add(if exact.is_some() { Axiom::Equivalent } else { Axiom::SubClass }(Class::Named(iri), class))
            }
            [from, to] => {
                let parts: Vec<&Sentence> = given.iter().flat_map(Sentence::conjuncts).collect();
                self.binary_definition(Role::named(iri), [from, to], &parts);
                if exact.is_some() { Err("sufficient conditions of relations") } else { Ok(()) }
            }
            _ => Err("relations of three or more arguments"),
        }
    }

    /// Each conjunct that names a wider relation, or says something of one end.
    fn binary_definition(&mut self, role: Role, ends: [&Variable; 2], parts: &[&Sentence]) {
        self.ontology.add(Axiom::Declare(Entity::Property, role.name.clone()));
        let [from, to] = ends.map(|it| Expr::Variable(it.clone()));
        for part in parts {
            let translator = self.translator();
            let of_range = translator.class(part, &to);
            let axiom = match translator.fillers(std::slice::from_ref(ends[1]), part, &from) {
                Some((wider, _)) => Axiom::SubRole(vec![role.clone()], wider),
                None if of_range.first_unknown().is_none() => Axiom::Domain(role.clone().inverted(), of_range),
                None => Axiom::Domain(role.clone(), translator.class(part, &from)),
            };
            self.ontology.add(axiom);
        }
    }

    fn relation(&mut self, role: Role, parts: &[Sexp]) -> Outcome {
        self.ontology.add(Axiom::Declare(Entity::Property, role.name.clone()));
        for part in parts {
            match part.as_form(&self.names) {
                Some(("domain", [class])) => self.ontology.add(Axiom::Domain(role.clone(), self.end(class))),
                Some(("range", [class])) => self.ontology.add(Axiom::Domain(role.clone().inverted(), self.end(class))),
                Some(("restricts", [wider])) => {
                    self.ontology.add(Axiom::SubRole(vec![role.clone()], self.role(wider)?))
                }
                _ => self.ontology.left_out.add("`funct` ratios, which only warn"),
            }
        }
        Ok(())
    }

    /// A domain or a range.
    fn end(&self, class: &Sexp) -> Class {
        let translator = self.translator();
        let names =
            |items: &[Sexp]| items.iter().map(Sexp::as_name).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty());
        let compound = || match class.as_form(&self.names)? {
            ("union", items) => Some(Class::or(names(items)?.into_iter().map(|it| translator.named_class(it)))),
            ("one-of", items) => {
                Some(Class::OneOf(names(items)?.into_iter().map(|it| Value::Name(translator.iri(it))).collect()))
            }
            _ => None,
        };
        class.as_name().map(|it| translator.named_class(it)).or_else(compound).unwrap_or(Class::Unknown(FAULTY))
    }

    fn path_rule(&mut self, name: &Sexp, path: &Sexp) -> Option<()> {
        let (role, path) = (self.role(name).ok()?, Parser::new(&mut self.names).path(path).ok()?);
        let axiom = match path.as_apply() {
            Some((Name::KPLUS, [step])) if self.chain(step)? == [role.clone()] => {
                Axiom::Is(Characteristic::Transitive, role)
            }
            _ => Axiom::SubRole(self.chain(&path)?, role),
        };
        self.add(axiom).ok()
    }

    fn chain(&self, path: &Expr) -> Option<Vec<Role>> {
        match (path.as_name(), path.as_apply()) {
            (Some(name), _) if !name.is_built_in_relation() => Some(vec![Role::named(self.translator().iri(name))]),
            (_, Some((Name::CONVERSE, [inner]))) => {
                Some(self.chain(inner)?.into_iter().rev().map(Role::inverted).collect())
            }
            (_, Some((Name::COMPOSE, steps))) => {
                Some(steps.iter().map(|it| self.chain(it)).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    fn assertion(&mut self, sentence: &Sentence) -> Outcome {
        let translator = self.translator();
        match &sentence.form {
            Form::And(parts) if parts.iter().all(|it| it.as_atom().is_some()) => {
                parts.iter().try_for_each(|it| self.assertion(it))
            }
            Form::Forall(variables, body) => {
                let about = |it: &Variable| general(translator, body, it);
                match (variables.first().and_then(about), &body.form) {
                    (Some(axiom), _) if variables.len() == 1 && axiom.first_unknown().is_none() => self.add(axiom),
                    _ => self.about_individual(sentence).or_else(|_| self.rule(body)),
                }
            }
            Form::Implies(..) => self.rule(sentence),
            _ => self.fact(sentence).or_else(|kind| self.about_individual(sentence).or(Err(kind))),
        }
    }

    /// A sentence that says of one name in it what a class could.
    fn about_individual(&mut self, sentence: &Sentence) -> Outcome {
        let mut candidates = Vec::new();
        let mut note = |_: &Expr, terms: &[Expr]| candidates.extend(terms.iter().filter_map(Expr::as_name));
        sentence.for_each_atom(&mut |relation, terms| match terms.first().and_then(Expr::as_apply) {
            Some((_, [Expr::SetOf(_, body)])) => body.for_each_atom(&mut note),
            _ => note(relation, terms),
        });
        let translator = self.translator();
        // The subject is in the first atom.
        let mut facts = candidates.into_iter().take(2).map(|name| {
            Axiom::Fact(Atom::Instance(
                Value::Name(translator.iri(name)),
                translator.class(sentence, &Expr::Name(name)),
            ))
        });
        let fact = facts.find(|fact| fact.first_unknown().is_none()).ok_or(FACTS)?;
        self.add(fact)
    }

    fn rule(&mut self, rule: &Sentence) -> Outcome {
        let (translator, Form::Implies(given, then)) = (self.translator(), &rule.form) else { return Err(RULES) };
        let atoms =
            |side: &Sentence| side.conjuncts().into_iter().map(|it| translator.atom(it)).collect::<Option<Vec<_>>>();
        let body = atoms(given).ok_or(RULES)?;
        let denied = if let Form::Not(inner) = &then.form { translator.atom(inner) } else { None };
        let is_variable = |it: &Value| matches!(it, Value::Variable(_));
        let axiom = match (&body[..], denied) {
            ([Atom::Arc(role, x, y)], Some(Atom::Arc(other, u, v))) if x != y && is_variable(x) && is_variable(y) => {
                match [&u, &v] {
                    ends if ends == [x, y] => Axiom::DisjointRoles(role.clone(), other),
                    ends if ends == [y, x] && other == *role => Axiom::Is(Characteristic::Asymmetric, other),
                    ends if ends == [y, x] => Axiom::DisjointRoles(role.clone(), other.inverted()),
                    _ => return Err(RULES),
                }
            }
            _ => Axiom::Rule(body, atoms(then).ok_or(RULES)?),
        };
        self.add(axiom)
    }

    fn fact(&mut self, sentence: &Sentence) -> Outcome {
        let translator = Translator { names: &self.names };
        let axiom = match sentence.as_atom() {
            Some((relation, arguments)) if DECLARATIONS.contains(&relation) => {
                let axioms = self.declarations.read(relation, arguments, translator).ok_or(FACTS)?;
                return axioms.into_iter().try_for_each(|axiom| self.add(axiom));
            }
            Some((Name::UNIQUE_NAMES, _)) => {
                self.has_unique_names = true;
                return Ok(());
            }
            Some((Name::CLOSED, _)) => return Err("`closed` statements"),
            Some((relation, [Expr::Name(of), Expr::String(text)])) if self.names.text(relation) == LABEL => {
                Axiom::Label { of: translator.iri(*of), text: text.clone(), rank: 0 }
            }
            Some((relation, _)) if relation.is_built_in_relation() && !matches!(relation, Name::TYPE | Name::EQUAL) => {
                return Err("statements about contexts, time and identity by roles");
            }
            _ => ground_fact(translator, sentence).ok_or(FACTS)?,
        };
        self.add(axiom)
    }
}

/// `(forall (?x) S)` as one class below another.
fn general(translator: Translator, body: &Sentence, variable: &Variable) -> Option<Axiom> {
    let it = Expr::Variable(variable.clone());
    Some(match &body.form {
        Form::Implies(given, then) => match (translator.class(given, &it), translator.class(then, &it)) {
            (Class::Some(role, filler), class) if *filler == Class::THING => Axiom::Domain(role, class),
            (sub, sup) => Axiom::SubClass(sub, sup),
        },
        _ => match translator.class(body, &it) {
            Class::Count(Comparison::AtMost, 1, role, filler) if *filler == Class::THING => {
                Axiom::Is(Characteristic::Functional, role)
            }
            Class::All(role, filler) => Axiom::Domain(role.inverted(), *filler),
            class => Axiom::SubClass(Class::THING, class),
        },
    })
}

fn ground_fact(translator: Translator, sentence: &Sentence) -> Option<Axiom> {
    let is_ground = |atom: &Atom| atom.variables().next().is_none();
    match (translator.atom(sentence), &sentence.form) {
        (Some(atom), _) => Some(atom).filter(is_ground).map(Axiom::Fact),
        (_, Form::Not(inner)) => match translator.atom(inner).filter(is_ground)? {
            Atom::Arc(role, from, to) => Some(Axiom::NoArc(role, from, to)),
            Atom::Instance(it, class) => Some(Axiom::Fact(Atom::Instance(it, class.complement()))),
            _ => None,
        },
        _ => None,
    }
}
