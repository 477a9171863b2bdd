//! The classifier's statements and queries, as they are written.

use semnet_network::{Builder, Network, StatementId};
use semnet_syntax::{Diagnostic, Name, Names, Parser, Sentence, Sexp, Sources, Span, Variable, read};

use crate::Switches;
use crate::description::{Descriptions, RelationName};
use crate::translate::{Dialect, Translator};

/// The words that start a [`Declaration`].
pub const DECLARATIONS: &[&str] = &["defconcept", "defrelation", "axiom"];

/// A name for a relation, with what is necessary for it, and sufficient too if it is exact.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub variables: Vec<Variable>,
    pub is_exact: bool,
}

impl Definition {
    pub fn relation(&self) -> RelationName {
        RelationName { name: self.name, arity: self.variables.len() }
    }
}

/// A definition, or a general axiom.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub statement: StatementId,
    pub span: Span,
    /// `None` for an axiom.
    pub defines: Option<Definition>,
    /// `None` if the name is only declared.
    pub sentence: Option<Sentence>,
}

impl Declaration {
    /// Reads a form that starts with one of [`DECLARATIONS`]. Each name that it uses with one argument is a type.
    pub fn read(form: &Sexp, parser: &mut Parser<'_>, builder: &mut Builder) -> Result<Self, Diagnostic> {
        let (defines, sentence) = match form.as_form(parser.names) {
            Some(("axiom", [sentence])) => (None, Some(parser.sentence(sentence)?)),
            Some(("defconcept", [name])) => {
                let (name, variables) = (defined_name(name, parser)?, vec![Variable::new("?x")]);
                (Some(Definition { name, variables, is_exact: false }), None)
            }
            Some((word @ ("defconcept" | "defrelation"), [name, variables, body @ ..])) => {
                let is_concept = word == "defconcept";
                let (definition, sentence) = read_definition(name, variables, body, parser)?;
                if is_concept && definition.variables.len() != 1 {
                    return Err(Diagnostic::error(
                        variables.span,
                        "a concept has one variable; use `defrelation` for more",
                    ));
                }
                (Some(definition), sentence)
            }
            Some(("axiom", _)) => return Err(Diagnostic::error(form.span, "`axiom` is written `(axiom SENTENCE)`")),
            _ => {
                let message = "a definition is written `(defrelation NAME (?v …) :def SENTENCE)`, or with `:iff-def`";
                return Err(Diagnostic::error(form.span, message));
            }
        };
        if let Some(sentence) = &sentence {
            let mut descriptions = Descriptions::default();
            let variables = defines.as_ref().map_or(&[][..], |it| &it.variables);
            Translator::new(&mut descriptions, parser.names, Dialect::Definition).within(variables, sentence)?;
            let used = descriptions.iter().filter_map(|it| descriptions.as_named(it));
            used.filter(|it| it.arity == 1 && !it.name.is_built_in_relation())
                .for_each(|it| builder.declare_type(it.name));
        }
        defines.iter().filter(|it| it.variables.len() == 1).for_each(|it| builder.declare_type(it.name));
        Ok(Self { statement: builder.declare(form.span), span: form.span, defines, sentence })
    }
}

fn defined_name(sexp: &Sexp, parser: &Parser<'_>) -> Result<Name, Diagnostic> {
    const SET_WORDS: &[&str] =
        &["setof", "cardinality", "contained-in", "contains", "in", "intersection", "the-relation"];
    let name = parser.name(sexp, "the name that is being defined")?;
    let word = parser.names.as_word(name);
    let is_word = |word| {
        [semnet_syntax::words::CONNECTIVES, semnet_syntax::words::STATEMENTS, SET_WORDS].concat().contains(&word)
    };
    if word.is_some_and(is_word) && name != Name::PATH {
        let text = parser.names.text(name);
        return Err(Diagnostic::error(
            sexp.span,
            format!("`{text}` is built in; write `|{text}|` for a name of your own"),
        ));
    }
    Ok(name)
}

fn read_definition(
    name: &Sexp,
    binders: &Sexp,
    body: &[Sexp],
    parser: &mut Parser<'_>,
) -> Result<(Definition, Option<Sentence>), Diagnostic> {
    let (defined, (variables, mut parts)) = (defined_name(name, parser)?, parser.binders(binders)?);
    if variables.is_empty() || (1..variables.len()).any(|at| variables[..at].contains(&variables[at])) {
        return Err(Diagnostic::error(binders.span, "a definition needs one or more variables, all different"));
    } else if matches!(defined, Name::INTEGER | Name::NUMBER) && variables.len() == 1 {
        let text = parser.names.text(defined);
        return Err(Diagnostic::error(
            name.span,
            format!("`{text}` is built in; write `|{text}|` for a name of your own"),
        ));
    }
    let options = parser.options(body, &[":def", ":iff-def"])?;
    if let [_, _, second, ..] = body {
        return Err(Diagnostic::error(second.span, "give `:def` or `:iff-def`; for both, define the name twice"));
    }
    let exact = options.get(":iff-def");
    if let Some(sentence) = exact.or(options.get(":def")) {
        parts.push(parser.sentence(sentence)?);
    }
    let span = body.last().unwrap_or(binders).span;
    let sentence = (!parts.is_empty()).then(|| Sentence::and(span, parts));
    Ok((Definition { name: defined, variables, is_exact: exact.is_some() }, sentence))
}

/// A relation in a query: a name, `name/2`, `(the-relation name 2)`, or `(or)` for nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: Name,
    pub arity: Option<usize>,
    pub span: Span,
}

impl Mention {
    fn read(sexp: &Sexp, parser: &Parser<'_>) -> Result<Self, Diagnostic> {
        let span = sexp.span;
        if let Some(("or", [])) = sexp.as_form(parser.names) {
            return Ok(Self { name: Name::OR, arity: None, span });
        } else if let Some(("the-relation", [name, Sexp { kind: semnet_syntax::Kind::Number(arity), .. }])) =
            sexp.as_form(parser.names)
            && let Some(arity @ 1..=255) = arity.to_i64()
        {
            return Ok(Self { name: parser.name(name, "the name of a relation")?, arity: Some(arity as usize), span });
        }
        Ok(Self { name: parser.name(sexp, "the name of a concept or a relation")?, arity: None, span })
    }

    /// The relation that `name/2` means, unless that whole spelling is one of `known`.
    pub(crate) fn without_suffix(self, names: &Names, is_known: impl Fn(Name) -> bool) -> Self {
        let split = names.text(self.name).rsplit_once('/').filter(|_| self.arity.is_none() && !is_known(self.name));
        let parts =
            split.and_then(|(name, arity)| Some((names.find(name)?, arity.parse::<u8>().ok().filter(|&it| it > 0)?)));
        parts.map_or(self, |(name, arity)| Self { name, arity: Some(arity.into()), ..self })
    }
}

/// `(classify)`, or `(subsumes A B)`.
#[derive(Clone, Debug)]
pub struct Query {
    /// A and B.
    pub pair: Option<[Mention; 2]>,
    pub switches: Switches,
    /// The most steps that it may take.
    pub steps: Option<u64>,
}

impl Query {
    pub fn read(form: &Sexp, parser: &mut Parser<'_>) -> Result<Self, Diagnostic> {
        let (pair, options) = match form.as_form(parser.names) {
            Some(("classify", options)) => (None, options),
            Some(("subsumes", [general, specific, options @ ..])) => {
                (Some([Mention::read(general, parser)?, Mention::read(specific, parser)?]), options)
            }
            _ => return Err(Diagnostic::error(form.span, "`subsumes` is written `(subsumes GENERAL SPECIFIC)`")),
        };
        let options = parser.options(options, &[":without", ":steps", ":expect"])?;
        let mut switches = Switches::default();
        for rule in options.get(":without").map_or(&[][..], |it| it.as_list().unwrap_or(std::slice::from_ref(it))) {
            let message = "expected a rule or a group of rules, such as `integer-range` or `beyond-the-paper`";
            let known = rule.as_word(parser.names).and_then(|word| switches.without(word));
            switches = known.ok_or_else(|| Diagnostic::error(rule.span, message))?;
        }
        Ok(Self { pair, switches, steps: options.count(":steps", 1)? })
    }
}

/// The network and the declarations of a text that holds only facts, rules and those, for tests and examples.
/// `semnet::KnowledgeBase` is the loader for whole knowledge bases.
pub fn load(text: &str) -> Result<(Network, Vec<Declaration>), Diagnostic> {
    let (sources, mut names, mut faults) = (Sources::single("text", text), Names::default(), Vec::new());
    let (mut builder, mut declarations) = (Builder::default(), Vec::new());
    for form in read(&sources, &mut names, &mut faults) {
        let is_declaration = form.as_form(&names).is_some_and(|(word, _)| DECLARATIONS.contains(&word));
        let mut parser = Parser::new(&mut names);
        if is_declaration {
            declarations.push(Declaration::read(&form, &mut parser, &mut builder)?);
        } else {
            builder.assert(parser.sentence(&form)?);
        }
    }
    faults.pop().map_or_else(|| Ok((builder.finish(sources, names), declarations)), Err)
}
