//! Writing foreign names so that they read back as themselves, and no two as one.

use rustc_hash::FxHashMap;
use semnet_syntax::{Name, Names, print};

/// Names that mean something to a reasoner, though they are not words of the language.
const MEANINGFUL: &[&str] = &["integer", "number"];

/// The name as it must be written, if no other differs from it in letter case alone.
pub(crate) fn spell(name: &str) -> String {
    // `:x` would be an option, and `x-` in a path the converse of `x`.
    let misleads = name.starts_with(':') || name.ends_with('-');
    let meaningful = MEANINGFUL.iter().any(|word| word.eq_ignore_ascii_case(name));
    if misleads || meaningful || print::needs_bars(name) { print::barred(name) } else { name.to_owned() }
}

/// Spells each of these distinct names, with bars on those that differ from another only in letter case.
pub(crate) fn spell_apart(names: &[&str]) -> Vec<String> {
    let mut reader = Names::default();
    let folded: Vec<Name> = names.iter().map(|name| reader.word(name)).collect();
    let mut sharing = FxHashMap::<Name, usize>::default();
    folded.iter().for_each(|&name| *sharing.entry(name).or_default() += 1);
    let spelled = |(name, key): (&&str, &Name)| if sharing[key] > 1 { print::barred(name) } else { spell(name) };
    names.iter().zip(&folded).map(spelled).collect()
}

/// Text from a file, made fit to follow `;` or `#`: on one line, and with nothing that a terminal would obey.
pub(crate) fn comment(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|c: char| c.is_control() || c.is_whitespace()).filter(|it| !it.is_empty()).collect();
    print::shortened(&words.join(" "), 300).into_owned()
}
