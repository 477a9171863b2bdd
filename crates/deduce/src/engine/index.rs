//! The rows of a table, grouped by the digest of some of their terms. Rows with different terms may share a group.

use semnet_network::{DenseMap, Term, make_room};

/// The digest of one term is that term, so names that are near in the text are near in an index.
#[inline(always)]
pub(super) fn digest(terms: impl IntoIterator<Item = Term>) -> u32 {
    let mut digest = 0_u32;
    for term in terms {
        digest = digest.wrapping_mul(0x9e37_79b1).rotate_left(15) ^ term.bits();
    }
    digest
}

#[derive(Debug, Default)]
pub(super) struct Index {
    /// One more than each group's first row.
    firsts: DenseMap,
    /// For each row, the next of its group, or 0.
    next: Vec<u32>,
    /// For a group's first row, its last.
    lasts: Vec<u32>,
}

impl Index {
    /// How many of the table's rows have been pushed.
    pub(super) fn len(&self) -> usize {
        self.next.len()
    }

    /// Files the table's next row under `key`, or nowhere.
    pub(super) fn push(&mut self, key: Option<u32>) {
        let at = self.next.len();
        make_room(&mut self.next, 1);
        make_room(&mut self.lasts, 1);
        self.next.push(0);
        self.lasts.push(at as u32);
        let Some(key) = key else { return };
        let first = self.firsts.entry(key);
        match first.checked_sub(1) {
            None => *first = at as u32 + 1,
            Some(first) => {
                self.next[std::mem::replace(&mut self.lasts[first as usize], at as u32) as usize] = at as u32
            }
        }
    }

    #[inline(always)]
    pub(super) fn first(&self, key: u32) -> Option<usize> {
        (self.firsts.get(key) as usize).checked_sub(1)
    }

    #[inline(always)]
    pub(super) fn after(&self, at: usize) -> Option<usize> {
        Some(self.next[at] as usize).filter(|&next| next > 0)
    }
}

#[cfg(test)]
mod tests {
    use super::Index;

    #[test]
    fn a_group_lists_its_rows_in_order_whether_its_key_came_early_or_late() {
        let keys: Vec<_> = (0..600_u32).map(|at| (at % 11 != 0).then_some(at * at % 701)).collect();
        let mut index = Index::default();
        keys.iter().for_each(|&key| index.push(key));
        for key in 0..702 {
            let listed = std::iter::successors(index.first(key), |&at| index.after(at));
            assert!(listed.eq((0..keys.len()).filter(|&at| keys[at] == Some(key))));
        }
    }
}
