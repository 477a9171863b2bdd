//! Datalog in Prolog's syntax. Comments and the order of clauses are kept; what is left out stays as a comment.

mod keep;
mod lexer;
mod parser;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use semnet_syntax::lexer::{TokenKind, tokens};
use semnet_syntax::{MAX_NESTING, print};

use self::parser::{Goal, Item, Term};
use crate::import::Conversion;
use crate::spelling::{comment, spell_apart};
use crate::{Message, lines};

pub(crate) fn convert(text: &str) -> Result<Conversion, Message> {
    let parsed = parser::parse(text)?;
    let items: Vec<&Item> = parsed.iter().map(|(_, item)| item).collect();
    let survey = survey(&items);
    let statements: Vec<String> = items.iter().map(|item| Writer::new(&survey).item(item)).collect();
    let reasons = keep::reasons(&items, |at| depth(&statements[at]) > MAX_NESTING);
    let (mut out, mut end) = (Conversion::default(), 0);
    if survey.compares {
        out.body += "(unique-names) ; in Prolog, different names are different things\n\n";
    }
    for (((range, item), statement), reason) in parsed.iter().zip(statements).zip(reasons) {
        let line_ends = text.get(end..range.start).map_or(1, |gap| lines(gap).count() - 1);
        match (item, line_ends) {
            _ if end == 0 => {}
            (Item::Comment(_), 0) => out.body.push(' '),
            (_, 0 | 1) => out.body.push('\n'),
            _ => out.body += "\n\n",
        }
        reason.inspect(|reason| out.left_out.add(reason));
        out.body += &reason.map_or(statement, |_| format!("; left out: {}", comment(&text[range.clone()])));
        end = range.end;
    }
    out.body.push('\n');
    Ok(out)
}

fn depth(statement: &str) -> usize {
    let depths = tokens(statement).scan(0, |depth, token| {
        *depth = *depth + usize::from(token.kind == TokenKind::Open) - usize::from(token.kind == TokenKind::Close);
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// What is true of the program as a whole.
struct Survey<'a> {
    /// How each name is spelled.
    names: FxHashMap<&'a str, String>,
    compares: bool,
    has_compound_terms: bool,
}

fn survey<'a>(items: &[&'a Item]) -> Survey<'a> {
    // For each name, whether it is only ever a predicate of two arguments.
    let (mut names, mut compares, mut has_compound_terms) = (IndexMap::<&str, bool>::new(), false, false);
    let mut note = |name: Option<&'a str>, terms: &'a [Term], _| {
        match name {
            Some(name) => *names.entry(name).or_insert(true) &= terms.len() == 2,
            None => compares = true,
        }
        for term in terms {
            has_compound_terms |= matches!(term, Term::Apply(_, arguments) if !arguments.is_empty());
            term.walk(&mut |it| {
                names.extend(if let Term::Apply(name, _) = it { Some((&**name, false)) } else { None })
            });
        }
    };
    for item in items {
        if let Item::Clause(name, arguments, _) = item {
            note(Some(name), arguments, false);
        }
        if let Item::Clause(.., body) | Item::Query(body) = item {
            body.walk(false, &mut note);
        }
    }
    let keys: Vec<&str> = names.keys().copied().collect();
    let mut spelled: FxHashMap<&str, String> = keys.iter().copied().zip(spell_apart(&keys)).collect();
    // The language leaves `path` with two arguments free, for the sake of the textbook program.
    if names.get("path") == Some(&true) {
        spelled.insert("path", "path".into());
    }
    Survey { names: spelled, compares, has_compound_terms }
}

/// Writes one clause.
struct Writer<'a> {
    survey: &'a Survey<'a>,
    variables: FxHashMap<&'a str, String>,
    /// The spellings in use, in lower case: KB text does not tell `Xs` from `XS`.
    taken: FxHashSet<String>,
    /// The variables that stand for `_` outside a negation.
    anonymous: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(survey: &'a Survey<'a>) -> Self {
        Self { survey, variables: FxHashMap::default(), taken: FxHashSet::default(), anonymous: Vec::new() }
    }

    fn item(mut self, item: &'a Item) -> String {
        match item {
            Item::Comment(text) => {
                let lines = lines(text.trim()).map(|line| format!("; {}", comment(line)).trim_end().to_owned());
                lines.collect::<Vec<_>>().join("\n")
            }
            Item::Clause(name, arguments, Goal::And(goals)) if goals.is_empty() => self.call(name, arguments),
            Item::Clause(name, arguments, body) => {
                let (head, body) = (self.call(name, arguments), self.goal(body));
                let gap = if head.len() + body.len() > 80 { "\n    " } else { " " };
                format!("(=> {body}{gap}{head})")
            }
            Item::Query(goal) => match self.goal(goal) {
                goal if self.anonymous.is_empty() => format!("(ask {goal})"),
                goal => format!("(ask (exists {} {goal}))", print::list(self.anonymous)),
            },
            Item::Directive | Item::Beyond(..) => String::new(),
        }
    }

    fn goal(&mut self, goal: &'a Goal) -> String {
        let mut joined = |word: &str, goals: &'a [Goal]| {
            print::list([word.to_owned()].into_iter().chain(goals.iter().map(|goal| self.goal(goal))))
        };
        match goal {
            Goal::And(goals) => joined("and", goals),
            Goal::Or(goals) => joined("or", goals),
            Goal::Call(name, arguments) => self.call(name, arguments),
            // `unique-names` speaks of names alone, so nothing proves that two compound terms differ.
            Goal::Compare((_, "/="), [left, right]) if self.survey.has_compound_terms => {
                format!("(fail (= {} {}))", self.term(left), self.term(right))
            }
            Goal::Compare((_, word), [left, right]) => format!("({word} {} {})", self.term(left), self.term(right)),
            Goal::Not(inner) => {
                let outside = self.anonymous.len();
                let inner = self.goal(inner);
                self.anonymous.truncate(outside);
                format!("(fail {inner})")
            }
        }
    }

    fn call(&mut self, name: &str, arguments: &'a [Term]) -> String {
        print::list([self.survey.names[name].clone()].into_iter().chain(arguments.iter().map(|term| self.term(term))))
    }

    fn term(&mut self, term: &'a Term) -> String {
        match term {
            Term::Variable("_") => {
                let variable = self.fresh("_");
                self.anonymous.push(variable.clone());
                variable
            }
            Term::Variable(name) => self.variables.get(name).cloned().unwrap_or_else(|| {
                let variable = self.fresh(name);
                self.variables.insert(name, variable.clone());
                variable
            }),
            Term::Number(digits) => (*digits).to_owned(),
            Term::String(text) => print::string(text),
            Term::Apply(name, arguments) if arguments.is_empty() => self.survey.names[name.as_str()].clone(),
            Term::Apply(name, arguments) => self.call(name, arguments),
        }
    }

    /// No Prolog variable has a hyphen, so one that is given a number clashes with none.
    fn fresh(&mut self, name: &str) -> String {
        let mut variable = format!("?{name}");
        if !self.taken.insert(variable.to_uppercase().to_lowercase()) {
            variable += &format!("-{}", self.taken.len());
            self.taken.insert(variable.clone());
        }
        variable
    }
}
