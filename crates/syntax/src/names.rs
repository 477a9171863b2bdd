//! Interned names. Bare ones ignore letter case; barred ones are exact.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

macro_rules! known_names {
    (relations: $($relation:ident $relation_text:literal)* ; others: $($other:ident $other_text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($relation,)* $($other,)* }
        const KNOWN: &[&str] = &[$($relation_text,)* $($other_text,)*];
        const BUILT_IN_RELATIONS: usize = [$($relation_text),*].len();
        impl Name {
            $(pub const $relation: Name = Name(Known::$relation as u32);)*
            $(pub const $other: Name = Name(Known::$other as u32);)*
        }
    };
}

// No text can spell the names in parentheses: they mark goals that the reasoners put to each other.
known_names! {
    relations:
    TYPE "type" SUBTYPE "subtype" DTYPE "dtype" DSUBTYPE "dsubtype" PARTITION "partition"
    DISJOINT_SET "disjoint-set" ROLE "role" EQUAL "=" LESS "<" AT_MOST "<=" GREATER ">" AT_LEAST ">="
    UNIQUE_NAMES "unique-names" DEFINED_BY_ROLES "defined-by-roles" CLOSED "closed" HOLDS "holds" OCCUR "occur"
    IS_REAL "is-real" SUBCONTEXT "subcontext" IN_CONTEXT "in-context" DURING "during"
    WITHIN "(within)" DENIED "(denied)";
    others:
    PATH "path" AND "and" OR "or" NOT "not" FAIL "fail" T_CONCEPT "t-concept" TIMED "timed"
    INTEGER "Integer" NUMBER "Number" ISA "isa" ANY "(any)"
    CONVERSE "converse" COMPOSE "compose" KSTAR "kstar" KPLUS "kplus" RELATIVE_COMPLEMENT "relative-complement"
    IRREFLEXIVE_RESTRICT "irreflexive-restrict" EXCEPTION "exception" DOMAIN_RESTRICT "domain-restrict"
    RANGE_RESTRICT "range-restrict"
}

impl Name {
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Whether the language gives this relation its meaning. `path` is not counted: with two arguments it is free.
    pub fn is_built_in_relation(self) -> bool {
        self.index() < BUILT_IN_RELATIONS
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Name::LESS | Name::AT_MOST | Name::GREATER | Name::AT_LEAST)
    }
}

#[derive(Clone, Debug)]
struct Entry {
    shown: Rc<str>,
    /// The case-folded spelling. A barred name has none.
    folded: Option<Rc<str>>,
    uses: u32,
}

#[derive(Clone, Debug)]
pub struct Names {
    entries: Vec<Entry>,
    bare: FxHashMap<Rc<str>, Name>,
    barred: FxHashMap<Rc<str>, Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { entries: Vec::new(), bare: FxHashMap::default(), barred: FxHashMap::default() };
        for spelling in KNOWN {
            names.word(spelling);
        }
        names.entries.iter_mut().for_each(|entry| entry.uses = 0);
        names
    }
}

fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    if !text.is_ascii() {
        Cow::Owned(caseless::default_case_fold_str(&text.nfd().collect::<String>()).nfc().collect())
    } else if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(text.to_ascii_lowercase())
    } else {
        Cow::Borrowed(text)
    }
}

impl Names {
    /// The name that this spelling means without bars: a barred one spelled exactly so, if there is one.
    pub fn bare(&mut self, spelling: &str) -> Name {
        match self.find_barred(spelling) {
            Some(name) => self.used(name),
            None => self.word(spelling),
        }
    }

    /// The case-blind name with this spelling, whatever barred names there are.
    pub fn word(&mut self, spelling: &str) -> Name {
        let folded = fold(spelling);
        if let Some(&name) = self.bare.get(&*folded) {
            let entry = &mut self.entries[name.index()];
            if entry.uses == 0 && !name.is_built_in_relation() {
                entry.shown = composed(spelling).into();
            }
            return self.used(name);
        }
        let key: Rc<str> = folded.into();
        let shown = if *key == *spelling { key.clone() } else { composed(spelling).into() };
        let name = self.push(shown, Some(key.clone()));
        self.bare.insert(key, name);
        self.used(name)
    }

    pub fn barred(&mut self, spelling: &str) -> Name {
        let name = self.declare_barred(spelling);
        self.used(name)
    }

    /// Makes a barred name known ahead of its uses, so that statement order does not matter.
    pub(crate) fn declare_barred(&mut self, spelling: &str) -> Name {
        self.find_barred(spelling).unwrap_or_else(|| {
            let shown: Rc<str> = composed(spelling).into();
            let name = self.push(shown.clone(), None);
            self.barred.insert(shown, name);
            name
        })
    }

    pub(crate) fn find_barred(&self, spelling: &str) -> Option<Name> {
        if self.barred.is_empty() { None } else { self.barred.get(&*composed(spelling)).copied() }
    }

    /// What [`Names::bare`] would give, if that name exists.
    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.find_barred(spelling).or_else(|| self.bare.get(&*fold(spelling)).copied())
    }

    fn push(&mut self, shown: Rc<str>, folded: Option<Rc<str>>) -> Name {
        self.entries.push(Entry { shown, folded, uses: 0 });
        Name::from_index(self.entries.len() - 1)
    }

    fn used(&mut self, name: Name) -> Name {
        self.entries[name.index()].uses += 1;
        name
    }

    /// The name as first written, without bars.
    pub fn text(&self, name: Name) -> &str {
        &self.entries[name.index()].shown
    }

    /// The lower-case spelling of a bare name, to match against the language's words. A barred name is never one.
    pub fn as_word(&self, name: Name) -> Option<&str> {
        self.entries[name.index()].folded.as_deref()
    }

    /// How many times the name was written.
    pub fn uses(&self, name: Name) -> u32 {
        self.entries[name.index()].uses
    }

    /// One more than the largest [`Name::index`].
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Every name that was written.
    pub fn iter(&self) -> impl Iterator<Item = Name> {
        (0..self.count()).map(Name::from_index).filter(|&name| self.uses(name) > 0)
    }
}
