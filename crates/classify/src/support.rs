//! Which suppositions an edge rests on, so that a contradiction withdraws the one that is to blame.

use smallvec::SmallVec;

/// A set of depths in the stack of suppositions, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Support(u32);

impl Support {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The sets, as lists that share their tails. Each list starts with its greatest depth.
#[derive(Debug, Default)]
pub(crate) struct Supports(Vec<(u32, Support)>);

impl Supports {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    fn split(&self, support: Support) -> (u32, Support) {
        support.0.checked_sub(1).map_or((0, support), |at| self.0[at as usize])
    }

    /// The greatest depth, or 0.
    pub fn newest(&self, support: Support) -> usize {
        self.split(support).0 as usize
    }

    /// `rest` with a depth that is greater than any in it.
    pub fn with(&mut self, depth: usize, rest: Support) -> Support {
        self.0.push((depth as u32, rest));
        Support(self.0.len() as u32)
    }

    /// The part that is less than `depth`.
    pub fn below(&self, depth: usize, mut support: Support) -> Support {
        while self.newest(support) >= depth {
            support = self.split(support).1;
        }
        support
    }

    pub fn union(&mut self, one: Support, other: Support) -> Support {
        let (mut left, mut right, mut depths) = (one, other, SmallVec::<[u32; 16]>::new());
        let (mut is_one, mut is_other) = (true, true);
        while left != right && !left.is_empty() && !right.is_empty() {
            let ((first, after_first), (second, after_second)) = (self.split(left), self.split(right));
            depths.push(first.max(second));
            (is_one, is_other) = (is_one && first >= second, is_other && second >= first);
            (left, right) =
                (if first >= second { after_first } else { left }, if second >= first { after_second } else { right });
        }
        let tail = if left.is_empty() { right } else { left };
        if is_one && tail == left {
            one
        } else if is_other && tail == right {
            other
        } else {
            depths.into_iter().rev().fold(tail, |rest, depth| self.with(depth as usize, rest))
        }
    }
}
