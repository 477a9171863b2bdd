//! The examples and lessons that the site ships. A file is named `NN-name.kb`: an example's first digit is its section.

pub struct Example {
    file: &'static str,
    pub text: &'static str,
}

pub const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
pub const LESSONS: &[Example] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

impl Example {
    /// As a link names it.
    pub fn name(&self) -> &'static str {
        self.file.split_once('-').map_or(self.file, |(_, name)| name)
    }

    pub fn section(&self) -> &'static str {
        match self.file.as_bytes().first() {
            Some(b'0') => "Start here",
            Some(b'1' | b'2') => "Rules and recursion",
            Some(b'3') => "Types, roles and equality",
            Some(b'4') => "Paths",
            Some(b'5') => "Connecting concepts",
            _ => "Definitions",
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().chain(LESSONS).find(|example| example.name().eq_ignore_ascii_case(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_opens_its_own_text() {
        for example in EXAMPLES.iter().chain(LESSONS) {
            assert_eq!(Example::named(example.name()).map(|it| it.file), Some(example.file));
        }
    }
}
