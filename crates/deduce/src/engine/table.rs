//! The registers of data collectors: sets of rows, kept in the order in which they came.

use std::cell::RefCell;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use semnet_network::{ProofId, Term};

use crate::template::Row;

#[inline]
fn mix(hash: u32, word: u32) -> u32 {
    (hash.rotate_left(15) ^ word).wrapping_mul(0x9e37_79b1)
}

#[inline]
pub(super) fn digest(terms: impl Iterator<Item = Term>) -> u32 {
    terms.map(Term::bits).fold(0, mix)
}

/// A hash table reads a hash at both ends, and at 32 or 64 bits, so all four must be well mixed.
#[inline]
fn spread(digest: u32) -> u64 {
    let folded = u64::from(digest ^ (digest >> 16));
    folded << 32 | folded
}

/// Rows that differ only in the low five bits of their last term, as one bit each. A large relation is mostly waiting
/// for memory, and this keeps a dense one within the processor's cache.
#[derive(Debug)]
struct Block {
    /// For up to two columns, the rows' terms without those bits. For more, their digest and one row's position.
    key: [u32; 2],
    members: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    width: usize,
    length: usize,
    cells: Vec<Term>,
    blocks: HashTable<Block>,
    /// How many of the rows are in `blocks`. The others were appended as known to be new.
    blocked: usize,
    /// Built only as far as [`Table::position`] needs it.
    positions: RefCell<HashTable<u32>>,
}

impl Table {
    pub(super) fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(super) fn row(&self, at: usize) -> &[Term] {
        &self.cells[at * self.width..][..self.width]
    }

    /// Says whether the row is new.
    #[inline]
    pub(super) fn insert(&mut self, row: &[Term]) -> bool {
        if self.blocked < self.length {
            self.catch_up();
        }
        let is_new = self.mark(row);
        if is_new {
            self.append(row);
        }
        is_new
    }

    /// Adds a row that cannot be there already.
    #[inline]
    pub(super) fn append(&mut self, row: &[Term]) {
        row.iter().for_each(|&term| self.cells.push(term));
        self.length += 1;
    }

    #[cold]
    fn catch_up(&mut self) {
        for at in self.blocked..self.length {
            self.mark(&Row::from(self.row(at)));
        }
    }

    /// Sets the row's bit, and says whether it was clear. If it was, the row is the one at position `blocked`.
    #[inline]
    fn mark(&mut self, row: &[Term]) -> bool {
        let (last, first) = row.split_last().map_or((0, row), |(last, first)| (last.bits(), first));
        let (cells, width) = (&self.cells, self.width);
        let entry = if let [] | [_] = first {
            let key = [first.first().map_or(0, |term| term.bits()), last >> 5];
            let hash = |[first, last]: [u32; 2]| spread(mix(mix(0, first), last));
            self.blocks
                .entry(hash(key), |block| block.key == key, |block| hash(block.key))
                .or_insert(Block { key, members: 0 })
        } else {
            let key = [mix(digest(first.iter().copied()), last >> 5), self.blocked as u32];
            let same = |block: &Block| {
                let other = &cells[block.key[1] as usize * width..][..width];
                block.key[0] == key[0] && other.starts_with(first) && other[width - 1].bits() >> 5 == last >> 5
            };
            self.blocks.entry(spread(key[0]), same, |block| spread(block.key[0])).or_insert(Block { key, members: 0 })
        };
        let (block, bit) = (entry.into_mut(), 1 << (last & 31));
        let is_new = block.members & bit == 0;
        block.members |= bit;
        self.blocked += usize::from(is_new);
        is_new
    }

    /// Where a row of the table is. Only a step that is kept needs to know.
    pub(super) fn position(&self, row: &[Term]) -> usize {
        let (positions, hash) = (&mut *self.positions.borrow_mut(), |row: &[Term]| spread(digest(row.iter().copied())));
        for at in positions.len()..self.length {
            positions.insert_unique(hash(self.row(at)), at as u32, |&at| hash(self.row(at as usize)));
        }
        positions.find(hash(row), |&at| self.row(at as usize) == row).map_or(0, |&at| at as usize)
    }

    /// About what one more row costs, with its share of spare room, its proof and its place in an index.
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

    #[inline]
    pub(crate) fn get(&self, at: usize) -> (&[Term], ProofId) {
        (self.rows.row(at), self.proofs[at])
    }

    /// Says whether the answer is new.
    #[inline]
    pub(super) fn collect(&mut self, row: &[Term], proof: ProofId) -> bool {
        let is_new = self.rows.insert(row);
        if is_new {
            self.proofs.push(proof);
        }
        is_new
    }
}

const END: u32 = u32::MAX;

/// The rows of a table, grouped by the digest of some of their terms. Rows with different terms may share a group.
#[derive(Debug, Default)]
pub(super) struct Index {
    /// Each group's first and last row.
    groups: FxHashMap<u32, (u32, u32)>,
    next: Vec<u32>,
}

impl Index {
    /// How many of the table's rows have been pushed.
    pub(super) fn len(&self) -> usize {
        self.next.len()
    }

    /// Files the table's next row under `key`, or nowhere.
    #[inline]
    pub(super) fn push(&mut self, key: Option<u32>) {
        let at = self.next.len() as u32;
        self.next.push(END);
        if let Some(key) = key {
            let (_, last) = self.groups.entry(key).or_insert((at, at));
            if *last != at {
                self.next[std::mem::replace(last, at) as usize] = at;
            }
        }
    }

    #[inline]
    pub(super) fn first(&self, key: u32) -> Option<usize> {
        self.groups.get(&key).map(|&(first, _)| first as usize)
    }

    #[inline]
    pub(super) fn after(&self, at: usize) -> Option<usize> {
        Some(self.next[at]).filter(|&next| next != END).map(|next| next as usize)
    }
}
