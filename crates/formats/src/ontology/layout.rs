//! Statements as readable text: gathered under the name that they are about, and broken into lines.

use std::borrow::Cow;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use semnet_syntax::print;

use super::names::{LABEL, spellings, split};
use super::{Entity, Iri};
use crate::spelling::comment;
use crate::{ANNOTATIONS, LeftOut, MAX_TEXT_BYTES};

const WIDTH: usize = 88;

/// An S-expression whose names are not yet spelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tree {
    Word(Cow<'static, str>),
    Name(Iri),
    /// `Integer` or `Number`, which an imported name may be spelled like.
    BuiltIn(&'static str),
    List(Vec<Tree>),
    Set(Vec<Tree>),
}

impl Tree {
    pub(super) fn form(head: &'static str, rest: impl IntoIterator<Item = Tree>) -> Self {
        Self::List([Self::Word(head.into())].into_iter().chain(rest).collect())
    }

    fn parts(&self) -> &[Tree] {
        if let Self::List(parts) | Self::Set(parts) = self { parts } else { &[] }
    }

    pub(super) fn depth(&self) -> usize {
        let own = usize::from(matches!(self, Self::List(_) | Self::Set(_)));
        own + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    fn names<'t>(&'t self, visit: &mut impl FnMut(&'t Iri)) {
        if let Self::Name(iri) = self {
            visit(iri);
        }
        self.parts().iter().for_each(|part| part.names(visit));
    }

    fn head(&self) -> &str {
        if let [Self::Word(head), ..] = self.parts() { head } else { "" }
    }
}

/// What a statement is filed under. General axioms and rules have no subject.
pub(super) type Subject = Option<(Entity, Iri)>;

#[derive(Default)]
pub(super) struct Statements {
    pub(super) by_subject: IndexMap<Subject, IndexSet<Tree, FxBuildHasher>, FxBuildHasher>,
    pub(super) labels: FxHashMap<Iri, (u8, Rc<str>)>,
}

impl Statements {
    /// The text, or as much of it as shows that it is over the limit.
    pub(super) fn text(&self, prefixes: &[(String, String)], left_out: &mut LeftOut) -> String {
        let mut iris = IndexSet::default();
        self.by_subject.values().flatten().for_each(|tree| tree.names(&mut |iri| _ = iris.insert(iri.clone())));
        let used = iris.len();
        iris.extend(self.by_subject.keys().flatten().map(|(_, iri)| iri.clone()));
        let spelled =
            spellings(&iris, prefixes, |iri| self.by_subject.contains_key(&Some((Entity::Class, iri.clone()))));
        let built_ins = ["Integer", "Number"].map(|word| {
            let free = |spelling: &String| !spelled.contains(&print::barred(spelling));
            let spelling = [word.to_owned(), word.to_lowercase()].into_iter().find(free);
            (word, spelling.unwrap_or_else(|| word.to_uppercase()))
        });
        let unlabelled = self.labels.clone();
        let mut page = Page { text: String::new(), iris, used, spelled, built_ins, labels: &self.labels, unlabelled };
        let sections = [
            (Some(Entity::Class), "Classes"),
            (Some(Entity::Property), "Properties"),
            (None, "General axioms and rules"),
            (Some(Entity::Individual), "Individuals"),
        ];
        for (entity, title) in sections {
            let mut heading = Some(format!("\n;;; {title}\n"));
            for (subject, statements) in self.by_subject.iter().filter(|it| it.0.as_ref().map(|it| it.0) == entity) {
                let start = page.text.len();
                page.paragraph(subject, statements);
                if page.text.len() > start {
                    page.text.insert_str(start, &(heading.take().unwrap_or_default() + "\n"));
                }
            }
        }
        (0..page.unlabelled.len()).for_each(|_| left_out.add(ANNOTATIONS));
        page.text
    }
}

struct Page<'a> {
    text: String,
    iris: IndexSet<Iri, FxBuildHasher>,
    /// How many of `iris`, from the first, occur in a statement. The rest are only declared.
    used: usize,
    /// Parallel to `iris`.
    spelled: Vec<String>,
    built_ins: [(&'static str, String); 2],
    labels: &'a FxHashMap<Iri, (u8, Rc<str>)>,
    /// The labels that are still to be written.
    unlabelled: FxHashMap<Iri, (u8, Rc<str>)>,
}

impl Page<'_> {
    fn paragraph(&mut self, subject: &Subject, statements: &IndexSet<Tree, FxBuildHasher>) {
        let about = subject.as_ref().map(|(_, iri)| iri);
        if let Some((entity, iri)) = subject {
            let name = || Tree::Name(iri.clone());
            if let Some((_, label)) = self.unlabelled.remove(iri).filter(|(_, label)| **label != *split(iri).1) {
                self.text += &format!("({LABEL} {} {})\n", self.leaf(&name()), print::string(&label));
            }
            match entity {
                Entity::Class if !statements.iter().any(|it| matches!(it.head(), "subtype" | "defconcept")) => {
                    self.statement(&Tree::form("defconcept", [name()]), about);
                }
                Entity::Property if self.iris.get_index_of(iri) >= Some(self.used) => {
                    self.statement(&Tree::form("relation", [name()]), about)
                }
                _ => {}
            }
        }
        arranged(statements).iter().for_each(|tree| self.statement(tree, about));
    }

    /// A name such as `GO_0008150` says nothing to a reader, so its label follows in a comment.
    fn statement(&mut self, tree: &Tree, about: Option<&Iri>) {
        self.write(tree, 0);
        let mut glosses = IndexSet::new();
        tree.names(&mut |iri| {
            let is_code = iri.bytes().rev().take_while(u8::is_ascii_digit).count() >= 3;
            if let Some((_, label)) = self.labels.get(iri).filter(|_| is_code && Some(iri) != about) {
                glosses.insert(print::shortened(label, 60));
            }
        });
        if !glosses.is_empty() {
            self.text += &format!(" ; {}", comment(&glosses.into_iter().collect::<Vec<_>>().join(", ")));
        }
        self.text.push('\n');
    }

    fn leaf<'t>(&'t self, tree: &'t Tree) -> &'t str {
        match tree {
            Tree::Word(word) => word,
            Tree::Name(iri) => &self.spelled[self.iris.get_index_of(iri).expect("every name was collected")],
            Tree::BuiltIn(word) => self.built_ins.iter().find(|it| it.0 == *word).map_or(word, |it| &it.1),
            Tree::List(_) | Tree::Set(_) => "",
        }
    }

    /// The room that is left after `tree` on one line, if it fits.
    fn fit(&self, tree: &Tree, room: usize) -> Option<usize> {
        let room = room.checked_sub(self.leaf(tree).len() + 1)?;
        tree.parts().iter().try_fold(room, |room, part| self.fit(part, room))
    }

    fn write(&mut self, tree: &Tree, indent: usize) {
        let (open, close) = match tree {
            _ if self.text.len() > MAX_TEXT_BYTES => return,
            Tree::List(_) => ('(', ')'),
            Tree::Set(_) => ('{', '}'),
            _ => {
                let word = self.leaf(tree).to_owned();
                return self.text.push_str(&word);
            }
        };
        let fits = self.fit(tree, WIDTH.saturating_sub(indent)).is_some();
        let inner = (indent + 2).min(WIDTH / 2);
        let (mut broken, mut line_start) = (false, self.text.len());
        self.text.push(open);
        for (at, part) in tree.parts().iter().enumerate() {
            // Words and variable lists stay with what comes before them; each sentence gets a line.
            let is_sentence = matches!(part.parts(), [head, ..] if !self.leaf(head).starts_with('?'));
            let is_full = self.text.len() - line_start + indent + self.leaf(part).len() > WIDTH;
            if at > 0 && !fits && (broken || is_sentence || is_full) {
                broken |= is_sentence;
                self.text.push('\n');
                line_start = self.text.len();
                self.text.extend(std::iter::repeat_n(' ', inner));
            } else if at > 0 {
                self.text.push(' ');
            }
            match (part, self.leaf(part)) {
                (Tree::Name(_), name) if open == '{' && is_path_syntax(name) => self.text += &print::barred(name),
                _ => self.write(part, inner),
            }
        }
        self.text.push(close);
    }
}

/// Between braces these would be read as path operators.
fn is_path_syntax(spelling: &str) -> bool {
    !spelling.starts_with('|') && (spelling == "&" || spelling.contains(['/', '*', '+', '^', '~', '\\', '∨']))
}

/// Parents first, and one `relation` form for as many of a relation's parts as it can hold.
fn arranged(statements: &IndexSet<Tree, FxBuildHasher>) -> Vec<Cow<'_, Tree>> {
    let mut sorted: Vec<&Tree> = statements.iter().collect();
    sorted.sort_by_key(|it| ["instance", "subtype", "relation", "defconcept"].map(|head| it.head() != head));
    let mut arranged: Vec<Cow<Tree>> = Vec::new();
    for tree in sorted {
        match (arranged.first_mut().filter(|first| first.head() == "relation").map(Cow::to_mut), tree.parts()) {
            (Some(Tree::List(parts)), [_, _, part])
                if tree.head() == "relation" && parts.iter().all(|it| it.head() != part.head()) =>
            {
                parts.push(part.clone());
                parts[2..].sort_by(|a, b| a.head().cmp(b.head()));
            }
            _ => arranged.push(Cow::Borrowed(tree)),
        }
    }
    arranged
}
