//! The registers of data collectors: sets of rows, kept in the order in which they came.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHashMap;
use semnet_network::{ProofId, Term};

#[inline]
fn mix(hash: u32, term: Term) -> u32 {
    (hash.rotate_left(15) ^ term.bits()).wrapping_mul(0x9e37_79b1)
}

#[inline]
pub(super) fn digest(terms: impl Iterator<Item = Term>) -> u32 {
    terms.fold(0, mix)
}

/// The table reads a hash at both ends, and at 32 or 64 bits, so all four must be well mixed.
#[inline]
fn hash(row: &[Term]) -> u64 {
    let digest = digest(row.iter().copied());
    let folded = u64::from(digest ^ (digest >> 16));
    folded << 32 | folded
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    width: usize,
    cells: Vec<Term>,
    known: HashTable<u32>,
}

impl Table {
    pub(super) fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), known: HashTable::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    #[inline]
    pub(super) fn row(&self, at: usize) -> &[Term] {
        &self.cells[at * self.width..][..self.width]
    }

    /// The row's position, and whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, row: &[Term]) -> (usize, bool) {
        let (next, cells, width) = (self.len(), &self.cells, self.width);
        let stored = |at: &u32| &cells[*at as usize * width..][..width];
        // Comparing slices with `==` would call `memcmp`, which is slow for two or three words.
        let same = |at: &u32| stored(at).iter().zip(row).all(|(a, b)| a == b);
        match self.known.entry(hash(row), same, |at| hash(stored(at))) {
            Entry::Occupied(entry) => (*entry.get() as usize, false),
            Entry::Vacant(entry) => {
                entry.insert(next as u32);
                row.iter().for_each(|&term| self.cells.push(term));
                (next, true)
            }
        }
    }

    /// About what one more row costs, with its share of spare room, its proof and its place in an index.
    pub(super) fn row_bytes(&self) -> usize {
        6 * self.width + 24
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
        let is_new = self.rows.insert(row).1;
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
