//! Interned names. Bare ones ignore letter case; barred ones are exact.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::unicode::{nfc, nfd};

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
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Whether the language gives this relation its meaning. `path` is not counted: with two arguments it is free.
    #[inline]
    pub fn is_built_in_relation(self) -> bool {
        self.index() < BUILT_IN_RELATIONS
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Name::LESS | Name::AT_MOST | Name::GREATER | Name::AT_LEAST)
    }
}

/// Where a spelling starts and ends in [`Names::spellings`].
type Place = (u32, u32);

#[derive(Clone, Debug)]
struct Entry {
    shown: Place,
    /// The spelling that it is found by, which is case-folded unless the name is barred.
    key: Place,
    is_barred: bool,
    is_reserved: OnceCell<bool>,
    uses: u32,
}

#[derive(Clone, Debug)]
pub struct Names {
    entries: Vec<Entry>,
    spellings: String,
    /// With the hashes of their keys, so that growing reads no spelling.
    known: HashTable<(Name, u32)>,
    has_barred: bool,
}

fn hash(key: &str) -> u32 {
    FxBuildHasher.hash_one(key.as_bytes()) as u32
}

/// A hash table reads a hash at both ends, and at 32 or 64 bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

impl Default for Names {
    fn default() -> Self {
        let mut names =
            Self { entries: Vec::new(), spellings: String::new(), known: HashTable::new(), has_barred: false };
        for spelling in KNOWN {
            names.word(spelling);
        }
        names.entries.iter_mut().for_each(|entry| entry.uses = 0);
        names
    }
}

fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(nfc(text)) }
}

pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        Cow::Borrowed(text)
    } else if text.is_ascii() {
        Cow::Owned(text.to_ascii_lowercase())
    } else {
        Cow::Owned(nfc(&caseless::default_case_fold_str(&nfd(text))))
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
        let name = self.get(&folded, false).unwrap_or_else(|| self.push(&folded, false));
        let Entry { uses, shown, .. } = self.entries[name.index()];
        if uses == 0 && !name.is_built_in_relation() && self.spelling(shown) != spelling {
            self.entries[name.index()].shown = self.keep(&composed(spelling));
        }
        self.used(name)
    }

    pub fn barred(&mut self, spelling: &str) -> Name {
        let name = self.declare_barred(spelling);
        self.used(name)
    }

    /// Makes a barred name known ahead of its uses, so that statement order does not matter.
    pub(crate) fn declare_barred(&mut self, spelling: &str) -> Name {
        self.has_barred = true;
        self.find_barred(spelling).unwrap_or_else(|| self.push(&composed(spelling), true))
    }

    #[inline]
    pub(crate) fn find_barred(&self, spelling: &str) -> Option<Name> {
        if self.has_barred { self.get(&composed(spelling), true) } else { None }
    }

    /// What [`Names::bare`] would give, if that name exists.
    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.find_barred(spelling).or_else(|| self.get(&fold(spelling), false))
    }

    #[inline]
    fn spelling(&self, (start, end): Place) -> &str {
        &self.spellings[start as usize..end as usize]
    }

    fn get(&self, key: &str, is_barred: bool) -> Option<Name> {
        let hash = hash(key);
        let has_key = |entry: &Entry| entry.is_barred == is_barred && self.spelling(entry.key) == key;
        let found = self.known.find(widened(hash), |&(name, it)| it == hash && has_key(&self.entries[name.index()]));
        found.map(|&(name, _)| name)
    }

    fn keep(&mut self, spelling: &str) -> Place {
        let start = self.spellings.len() as u32;
        self.spellings.push_str(spelling);
        (start, self.spellings.len() as u32)
    }

    fn push(&mut self, key: &str, is_barred: bool) -> Name {
        let (name, place, hash) = (Name::from_index(self.entries.len()), self.keep(key), hash(key));
        self.entries.push(Entry { shown: place, key: place, is_barred, is_reserved: OnceCell::new(), uses: 0 });
        self.known.insert_unique(widened(hash), (name, hash), |&(_, hash)| widened(hash));
        name
    }

    fn used(&mut self, name: Name) -> Name {
        self.entries[name.index()].uses += 1;
        name
    }

    /// The name as first written, without bars.
    pub fn text(&self, name: Name) -> &str {
        self.spelling(self.entries[name.index()].shown)
    }

    /// The lower-case spelling of a bare name, to match against the language's words. A barred name is never one.
    #[inline]
    pub fn as_word(&self, name: Name) -> Option<&str> {
        let entry = &self.entries[name.index()];
        (!entry.is_barred).then(|| self.spelling(entry.key))
    }

    /// Whether the name, at the head of a list, is a word of the language.
    #[inline]
    pub fn is_reserved(&self, name: Name) -> bool {
        *self.entries[name.index()]
            .is_reserved
            .get_or_init(|| self.as_word(name).is_some_and(crate::words::is_reserved))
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
