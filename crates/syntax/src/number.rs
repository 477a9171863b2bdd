//! Exact numbers. The language compares numbers and never computes with them, so digits are all it needs.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// An integer or a decimal of any length. It is shown as written and compared by value: `1.50` equals `1.5`.
#[derive(Clone, Debug)]
pub struct Number(Rc<str>);

fn split(text: &str) -> (&str, &str) {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    unsigned.split_once('.').unwrap_or((unsigned, ""))
}

impl Number {
    pub fn is_spelled_by(text: &str) -> bool {
        let (whole, fraction) = split(text);
        text.ends_with(|last: char| last.is_ascii_digit())
            && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::is_spelled_by(text).then(|| Self(text.into()))
    }

    /// Whether it is below zero, and its significant digits on each side of the point.
    fn parts(&self) -> (bool, &str, &str) {
        let (whole, fraction) = split(&self.0);
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        (self.0.starts_with('-') && !(whole.is_empty() && fraction.is_empty()), whole, fraction)
    }

    pub fn is_integer(&self) -> bool {
        self.parts().2.is_empty()
    }

    pub fn to_i64(&self) -> Option<i64> {
        let (negative, whole, fraction) = self.parts();
        let size = if whole.is_empty() { 0 } else { whole.parse::<i64>().ok()? };
        fraction.is_empty().then_some(if negative { -size } else { size })
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(value.to_string().into())
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let ((negative, whole, fraction), (other_negative, other_whole, other_fraction)) =
            (self.parts(), other.parts());
        let by_size = (whole.len(), whole, fraction).cmp(&(other_whole.len(), other_whole, other_fraction));
        other_negative.cmp(&negative).then(if negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
