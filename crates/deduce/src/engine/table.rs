//! The registers of data collectors: sets of rows, kept in the order in which they came.

use std::cell::RefCell;

use hashbrown::HashTable;
use semnet_network::{PairMap, ProofId, Term, make_room};

use super::index::digest;

/// A hash table reads a hash at both ends, and at 32 or 64 bits, so all four must be well mixed.
fn hash(row: &[Term]) -> u64 {
    let digest = digest(row.iter().copied()).wrapping_mul(0x9e37_79b1);
    u64::from(digest ^ (digest >> 16)) * 0x1_0000_0001
}

/// How many of its latest rows a table looks at to choose its blocked column.
const SAMPLE: usize = 512;

/// The rows of at most two columns, as bits. Those that differ only in the low five bits of one column's term share a
/// word. A large relation is mostly waiting for memory, and this keeps a dense one within the processor's cache.
#[derive(Debug, Default)]
struct Blocks {
    words: PairMap,
    /// Whether that column is the first.
    is_swapped: bool,
}

impl Blocks {
    /// Sets the row's bit, and says whether it was clear.
    #[inline(always)]
    fn mark(&mut self, [first, second]: [Term; 2]) -> bool {
        let (whole, blocked) = if self.is_swapped { (second, first) } else { (first, second) };
        let (word, bit) = (self.words.entry([whole.bits(), blocked.bits() >> 5]), 1 << (blocked.bits() & 31));
        let was = *word;
        *word = was | bit;
        was & bit == 0
    }

    fn of(pairs: &[Term], is_swapped: bool) -> Self {
        let mut blocks = Self { words: PairMap::default(), is_swapped };
        pairs.chunks_exact(2).for_each(|pair| _ = blocks.mark([pair[0], pair[1]]));
        blocks
    }

    /// Changes the column if the latest rows would have touched far fewer words with the other.
    #[cold]
    fn review(&mut self, pairs: &[Term]) {
        let touched = |is_swapped| Self::of(&pairs[pairs.len() - 2 * SAMPLE..], is_swapped).words.len();
        if 8 * self.words.len() > pairs.len() / 2 && 2 * touched(!self.is_swapped) < touched(self.is_swapped) {
            *self = Self::of(pairs, !self.is_swapped);
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    width: usize,
    length: usize,
    cells: Vec<Term>,
    blocks: Blocks,
    /// How many of the rows are in `blocks`. The others were appended as known to be new.
    blocked: usize,
    /// What finds a wider row. For the others it is built only as far as [`Table::position`] needs it.
    positions: RefCell<HashTable<u32>>,
}

impl Table {
    pub(super) fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub(super) fn row(&self, at: usize) -> &[Term] {
        &self.cells[at * self.width..][..self.width]
    }

    /// Says whether the row is new.
    pub(super) fn insert(&mut self, row: &[Term]) -> bool {
        self.insert_with(|column| row[column])
    }

    /// Like [`Table::insert`], for the row that has `term(column)` in each column.
    #[inline(always)]
    pub(super) fn insert_with(&mut self, mut term: impl FnMut(usize) -> Term) -> bool {
        if self.width != 2 || self.blocked < self.length {
            self.append_with(term);
            return self.keep_last_if_new();
        }
        let row = [term(0), term(1)];
        if !self.blocks.mark(row) {
            return false;
        }
        make_room(&mut self.cells, 2);
        self.cells.push(row[0]);
        self.cells.push(row[1]);
        self.length += 1;
        self.blocked = self.length;
        if self.length & (self.length - 1) == 0 && self.length >= SAMPLE {
            self.blocks.review(&self.cells);
        }
        true
    }

    /// Adds a row that cannot be there already.
    #[inline(always)]
    pub(super) fn append_with(&mut self, mut term: impl FnMut(usize) -> Term) {
        make_room(&mut self.cells, self.width);
        for column in 0..self.width {
            self.cells.push(term(column));
        }
        self.length += 1;
    }

    #[inline(never)]
    fn keep_last_if_new(&mut self) -> bool {
        let (last, mut is_new) = (self.length - 1, true);
        if self.width > 2 {
            is_new = self.find_among(last, self.row(last)).is_none();
        } else {
            for at in self.blocked..self.length {
                let term = |column: usize| self.row(at).get(column).copied().unwrap_or(Term::TYPE);
                is_new = self.blocks.mark(if self.width == 2 { [term(0), term(1)] } else { [Term::TYPE, term(0)] });
            }
        }
        self.length -= usize::from(!is_new);
        self.blocked = self.length;
        self.cells.truncate(self.length * self.width);
        is_new
    }

    /// Where the row is among the first `count`.
    fn find_among(&self, count: usize, row: &[Term]) -> Option<usize> {
        let positions = &mut *self.positions.borrow_mut();
        // Left to grow by itself, the table would read the rows in no order.
        if positions.capacity() < count {
            *positions = HashTable::with_capacity(count + count / 2);
        }
        for at in positions.len()..count {
            positions.insert_unique(hash(self.row(at)), at as u32, |&at| hash(self.row(at as usize)));
        }
        positions.find(hash(row), |&at| self.row(at as usize).iter().eq(row)).map(|&at| at as usize)
    }

    /// Where a row of the table is. Only a step that is kept needs to know.
    pub(super) fn position(&self, row: &[Term]) -> usize {
        self.find_among(self.length, row).unwrap_or(0)
    }

    /// About what one more row costs, with its share of spare room, its proof and its place in an index.
    #[inline(always)]
    pub(super) fn row_bytes(&self) -> usize {
        6 * self.width + 32
    }
}

/// The answers of a data collector, each with its first proof.
#[derive(Debug, Default)]
pub(crate) struct Collection {
    pub(super) rows: Table,
    pub(super) proofs: Vec<ProofId>,
}

impl Collection {
    pub(super) fn new(width: usize) -> Self {
        Self { rows: Table::new(width), proofs: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.proofs.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> (&[Term], ProofId) {
        (self.rows.row(at), self.proofs[at])
    }

    /// Says whether the answer is new.
    pub(super) fn collect(&mut self, row: &[Term], proof: ProofId) -> bool {
        self.collect_with(|column| row[column], proof)
    }

    #[inline(always)]
    pub(super) fn collect_with(&mut self, term: impl FnMut(usize) -> Term, proof: ProofId) -> bool {
        let is_new = self.rows.insert_with(term);
        if is_new {
            self.add_proof(proof);
        }
        is_new
    }

    /// Gives the latest row its proof.
    #[inline(always)]
    pub(super) fn add_proof(&mut self, proof: ProofId) {
        make_room(&mut self.proofs, 1);
        self.proofs.push(proof);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use semnet_syntax::Name;

    use super::{Table, Term};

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
                    table.append_with(term);
                } else {
                    assert_eq!(table.insert(&row), is_new);
                }
                assert_eq!(table.position(&row), *oracle.entry(row.clone()).or_insert(next));
            }
            assert_eq!(table.len(), oracle.len());
        }
    }
}
