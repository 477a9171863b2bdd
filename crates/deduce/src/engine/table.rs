//! The registers of data collectors: sets of rows, kept in the order in which they came.

use std::cell::RefCell;

use hashbrown::HashTable;
use semnet_network::{ProofId, Rows, Term};

use super::index::digest;
use super::pairs::Pairs;
use crate::template::Row;

/// A hash table reads a hash at both ends, and at 32 or 64 bits, so all four must be well mixed.
fn hash(row: &[Term]) -> u64 {
    let digest = digest(row.iter().copied()).wrapping_mul(0x9e37_79b1);
    u64::from(digest ^ (digest >> 16)) * 0x1_0000_0001
}

/// How many of its latest rows a table looks at to choose the column that groups its pairs.
const SAMPLE: usize = 512;

/// A row of at most two columns, as a pair.
fn pair(row: &[Term]) -> [Term; 2] {
    match *row {
        [first, second] => [first, second],
        _ => [Term::TYPE, row.first().copied().unwrap_or(Term::TYPE)],
    }
}

/// Rows without repeats, each with its first proof.
#[derive(Debug, Default)]
pub(crate) struct Table {
    rows: Rows,
    /// The first `paired` rows, if they have at most two columns. The others were appended as known to be new.
    pairs: Pairs,
    paired: usize,
    /// The length at which to choose the column again.
    next_review: usize,
    /// What finds a wider row. For the others it is built only as far as [`Table::position`] needs it.
    positions: RefCell<HashTable<u32>>,
}

impl Table {
    pub(super) fn new(width: usize) -> Self {
        Self { rows: Rows::new(width), ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> (&[Term], ProofId) {
        self.rows.get(at)
    }

    #[inline(always)]
    pub(super) fn row(&self, at: usize) -> &[Term] {
        self.get(at).0
    }

    pub(super) fn proof(&self, at: usize) -> Option<ProofId> {
        (at < self.len()).then(|| self.get(at).1)
    }

    /// Says whether the row is new.
    pub(super) fn collect(&mut self, row: &[Term], proof: ProofId) -> bool {
        self.collect_with(|column| row[column], proof)
    }

    /// Like [`Table::collect`], for the row that has `term(column)` in each column.
    #[inline(always)]
    pub(super) fn collect_with(&mut self, term: impl Fn(usize) -> Term, proof: ProofId) -> bool {
        let is_new = self.admit(&term);
        if is_new {
            self.append_with(term, proof);
        }
        is_new
    }

    /// Says whether the row is new. If so it must be appended next.
    #[inline(always)]
    pub(super) fn admit(&mut self, term: impl Fn(usize) -> Term) -> bool {
        if self.rows.width() != 2 || self.paired != self.len() || self.paired == self.next_review {
            return self.admit_any(&(0..self.rows.width()).map(term).collect::<Row>());
        }
        let is_new = self.pairs.insert([term(0), term(1)]);
        self.paired += usize::from(is_new);
        is_new
    }

    #[inline(never)]
    fn admit_any(&mut self, row: &[Term]) -> bool {
        if row.len() > 2 {
            return self.find(row).is_none();
        }
        if self.len() >= self.next_review {
            self.review();
        }
        let mut is_new = true;
        for at in self.paired..=self.len() {
            is_new = self.pairs.insert(pair(if at < self.len() { self.rows.get(at).0 } else { row }));
        }
        self.paired = self.len() + usize::from(is_new);
        is_new
    }

    /// Groups the pairs by the other column, if that changes far less often in the latest rows.
    #[cold]
    fn review(&mut self) {
        let (len, near) = (self.len(), usize::from(self.pairs.is_by_second));
        self.next_review = SAMPLE.max(2 * len);
        let term = |at: usize, column: usize| pair(self.row(at))[column];
        let changes = |column| (len - SAMPLE + 1..len).filter(|&at| term(at, column) != term(at - 1, column)).count();
        if len >= SAMPLE && 3 * changes(1 - near) < 2 * changes(near) {
            (self.pairs, self.paired) = (Pairs::new(near == 0), 0);
        }
    }

    /// Adds a row that was admitted, or that cannot be there already.
    #[inline(always)]
    pub(super) fn append_with(&mut self, term: impl Fn(usize) -> Term, proof: ProofId) {
        self.rows.push_with(term, proof);
    }

    /// Takes on the rows of `source` up to `len`, and shares their memory. It must hold only the first of them.
    pub(super) fn catch_up(&mut self, source: &Self, len: usize) {
        self.rows.catch_up(&source.rows, len);
    }

    fn find(&self, row: &[Term]) -> Option<usize> {
        let (positions, count) = (&mut *self.positions.borrow_mut(), self.len());
        // Left to grow by itself, the table would read the rows in no order.
        if positions.capacity() < count {
            *positions = HashTable::with_capacity(count + count / 2);
        }
        for at in positions.len()..count {
            positions.insert_unique(hash(self.row(at)), at as u32, |&at| hash(self.row(at as usize)));
        }
        positions.find(hash(row), |&at| self.row(at as usize).iter().eq(row)).map(|&at| at as usize)
    }

    /// Where a row of the table is. Only a step that is kept and an estimate need to know.
    pub(super) fn position(&self, row: &[Term]) -> usize {
        self.find(row).unwrap_or(0)
    }

    /// The proof that a row of the table has.
    #[cold]
    pub(super) fn first_proof(&self, row: &[Term]) -> ProofId {
        self.get(self.position(row)).1
    }

    /// About what one more row costs, with its share of spare room, its proof and its place in an index.
    #[inline(always)]
    pub(super) fn row_bytes(&self) -> usize {
        6 * self.rows.width() + 32
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use semnet_syntax::Name;

    use super::{ProofId, Table, Term};

    #[test]
    fn a_table_of_any_width_agrees_with_an_ordered_map_whichever_column_is_dense() {
        for (width, dense) in [(0, 0), (1, 0), (2, 0), (2, 1), (3, 1)] {
            let (mut table, mut oracle) = (Table::new(width), BTreeMap::new());
            for turn in 0..6000_usize {
                // Runs of near terms in one column and far ones in the others, which change places, with repeats.
                let (at, dense) = (turn * 7 % 4999 % 100 + turn / 150 * 100, if turn < 3000 { dense } else { 0 });
                let term = |column| Term::of(Name::from_index(if column == dense { at } else { at / 50 * 64 }));
                let (row, next): (Vec<Term>, _) = ((0..width).map(term).collect(), oracle.len());
                let is_new = !oracle.contains_key(&row);
                if is_new && turn % 97 == 0 {
                    table.append_with(term, ProofId::NONE);
                } else {
                    assert_eq!(table.collect(&row, ProofId::NONE), is_new);
                }
                assert_eq!(table.position(&row), *oracle.entry(row.clone()).or_insert(next));
            }
            assert_eq!(table.len(), oracle.len());
        }
    }
}
