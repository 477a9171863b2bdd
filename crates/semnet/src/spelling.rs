//! Warnings for a query that is probably mistyped, and so would quietly answer "unknown".

use rustc_hash::FxHashSet;
use semnet_network::{Network, OrderedMap, OrderedSet};
use semnet_syntax::{Diagnostic, Kind, Name, Names, Sexp, Span, print, words};

use crate::forms::{Forms, is_query};
use crate::{Query, connect};

/// Each warning compares a name with every other, so there is a limit to them.
const MOST_WARNINGS: usize = 50;
/// The options whose values are names in the knowledge base, and not words.
const NAMING_OPTIONS: [&str; 3] = [":via", ":avoid", ":context"];

/// The names that the statements use, and with how many arguments each heads a list.
#[derive(Default)]
struct Vocabulary {
    is_used: Vec<bool>,
    arities: OrderedMap<Name, OrderedSet<usize>>,
}

fn spelling(name: Name, names: &Names) -> String {
    print::shortened(names.text(name), 64).to_lowercase()
}

impl Vocabulary {
    fn new(forms: &Forms, network: &Network) -> Self {
        let mut vocabulary = Self { is_used: vec![false; network.names.count()], ..Self::default() };
        let mut note = |name: Name| vocabulary.is_used[name.index()] = true;
        forms.plain_names.iter().copied().for_each(&mut note);
        for statement in forms.others.iter().filter(|form| !is_query(form, &network.names)) {
            statement.walk(&mut |sexp| sexp.as_name().into_iter().for_each(&mut note));
        }
        let mut note = |relation: Option<Name>, arity| {
            if let Some(relation) = relation {
                vocabulary.is_used[relation.index()] = true;
                vocabulary.arities.entry(relation).or_default().insert(arity);
            }
        };
        network.facts.relations().for_each(|key| note(key.relation.as_name(), key.arity));
        network.rules().for_each(|(_, rule)| {
            rule.for_each_atom(&mut |relation, arguments| note(relation.as_name(), arguments.len()))
        });
        vocabulary
    }

    fn knows(&self, name: Name, names: &Names) -> bool {
        let is_converse = |word: &str| {
            word.strip_suffix('-').and_then(|arc| names.find(arc)).is_some_and(|arc| self.is_used[arc.index()])
        };
        let without_arity = names.text(name).rsplit_once('/').filter(|(_, arity)| arity.parse::<u8>().is_ok());
        self.is_used[name.index()]
            || without_arity.and_then(|(relation, _)| names.find(relation)).is_some_and(|it| self.is_used[it.index()])
            || matches!(name, Name::INTEGER | Name::NUMBER)
            || names
                .as_word(name)
                .is_some_and(|word| words::is_reserved(word) || is_converse(word) || connect::is_word(word))
    }

    fn nearest(&self, name: Name, names: &Names) -> Option<Name> {
        let key = |name| spelling(name, names);
        let (wanted, candidates) = (key(name), names.iter().filter(|other| self.is_used[other.index()]));
        let candidates = candidates
            .filter(|&other| !names.as_word(other).is_some_and(words::is_reserved) || other.is_built_in_relation());
        candidates.min_by_key(|&other| strsim::osa_distance(&wanted, &key(other)))
    }

    /// Whether the name looks like a slip for one that is used.
    fn is_near_miss(&self, name: Name, names: &Names) -> bool {
        let (own, near) = (spelling(name, names), self.nearest(name, names).map(|near| spelling(near, names)));
        near.is_some_and(|near| strsim::osa_distance(&own, &near) <= (own.chars().count() / 3).min(2))
    }

    fn unknown(&self, name: Name, span: Span, names: &Names) -> Diagnostic {
        let hint =
            self.nearest(name, names).map(|near| format!("; the nearest spelling is `{}`", print::name(near, names)));
        let shown = print::name(name, names);
        Diagnostic::warning(
            span,
            format!("`{}` occurs nowhere else{}", print::shortened(&shown, 80), hint.unwrap_or_default()),
        )
    }

    /// A warning if the atom has a number of arguments that its relation never has.
    fn misapplied(&self, atom: &Sexp, network: &Network) -> Option<Diagnostic> {
        let (head, arguments) = atom.as_list()?.split_first()?;
        let (relation, names) = (head.as_name()?, &network.names);
        let arities = self.arities.get(&relation).filter(|arities| !arities.contains(&arguments.len()))?;
        let is_special = names.as_word(relation).is_some_and(words::is_reserved) || network.is_type(relation.into());
        let (name, usual) = (print::name(relation, names), arities.first()?);
        let message = format!(
            "`{name}` has {} here, but {usual} everywhere else",
            print::counted(arguments.len() as u64, "argument")
        );
        (!is_special).then(|| Diagnostic::warning(atom.span, message))
    }
}

/// The parts of a query that hold the knowledge base's names.
fn subjects<'s>(query: &'s Sexp, names: &Names) -> Vec<&'s Sexp> {
    let (mut subjects, mut parts) = (Vec::new(), query.as_list().unwrap_or_default().iter().skip(1));
    while let Some(part) = parts.next() {
        match part.as_word(names).filter(|word| word.starts_with(':')) {
            Some(option) => subjects.extend(parts.next().filter(|_| NAMING_OPTIONS.contains(&option))),
            None => subjects.push(part),
        }
    }
    subjects
}

pub(crate) fn warnings(forms: &Forms, queries: &[Query], network: &Network) -> Vec<Diagnostic> {
    if queries.is_empty() {
        return Vec::new();
    }
    let names = &network.names;
    let vocabulary = Vocabulary::new(forms, network);
    let sound: FxHashSet<Span> = queries.iter().map(|query| query.span).collect();
    // A query with `:expect` may be a task, and then it names what is yet to be written.
    let tasks: FxHashSet<Span> = queries.iter().filter(|it| it.expectation.is_some()).map(|it| it.span).collect();
    let (mut warnings, mut compared) = (Vec::new(), 0);
    for query in forms.others.iter().filter(|form| is_query(form, names) && sound.contains(&form.span)) {
        let (mut seen, subjects) = (FxHashSet::default(), subjects(query, names));
        if query.as_form(names).is_some_and(|(head, _)| head == "ask") {
            warnings.extend(subjects.first().and_then(|sentence| vocabulary.misapplied(sentence, network)));
        }
        let mut check = |sexp: &Sexp| match sexp.kind {
            Kind::Name(name) if compared < MOST_WARNINGS && !vocabulary.knows(name, names) && seen.insert(name) => {
                compared += 1;
                if !tasks.contains(&query.span) || vocabulary.is_near_miss(name, names) {
                    warnings.push(vocabulary.unknown(name, sexp.span, names));
                }
            }
            _ => {}
        };
        subjects.into_iter().for_each(|subject| subject.walk(&mut check));
    }
    warnings
}
