//! A set of pairs of terms, which is how a data collector knows an arc that it has had.
//!
//! A large relation is mostly waiting for memory. But answers come in runs that agree at one end, so the pairs are
//! grouped by that end, and a run works in one small table however large the relation grows.

use semnet_network::{DenseMap, Term, make_room};

/// A bit for each of the 32 terms that differ only in their low bits. It is free while it has none.
#[derive(Clone, Copy, Debug, Default)]
struct Block {
    key: u32,
    bits: u32,
}

/// The far ends that go with one near end.
#[derive(Debug)]
struct Group {
    /// All that most groups of a sparse relation need.
    first: Block,
    /// A hash table of no blocks or a power of two, at most half full.
    others: Box<[Block]>,
    /// How many more it can take.
    room: u32,
}

/// The key's block, or the free one that it would take. There is none in an empty table.
#[inline(always)]
fn position(blocks: &[Block], key: u32) -> usize {
    // Near keys come together, so they are tried in near places first.
    let (mut at, mask) = (key as usize, blocks.len().wrapping_sub(1));
    while blocks.get(at & mask).is_some_and(|block| block.key != key && block.bits != 0) {
        at = at.wrapping_add((key.wrapping_mul(0x9e37_79b1).rotate_left(16) | 1) as usize);
    }
    at & mask
}

impl Group {
    #[inline(always)]
    fn bits(&mut self, key: u32) -> &mut u32 {
        if self.first.key == key {
            return &mut self.first.bits;
        }
        let mut at = position(&self.others, key);
        if self.others.get(at).is_none_or(|block| block.bits == 0) {
            at = self.take_block(at, key);
        }
        &mut self.others[at].bits
    }

    #[inline(never)]
    fn take_block(&mut self, mut at: usize, key: u32) -> usize {
        if self.room == 0 {
            let (taken, size) = (self.others.len() / 2, (2 * self.others.len()).max(4));
            for block in std::mem::replace(&mut self.others, vec![Block::default(); size].into()) {
                if block.bits != 0 {
                    self.others[position(&self.others, block.key)] = block;
                }
            }
            (self.room, at) = ((size / 2 - taken) as u32, position(&self.others, key));
        }
        self.room -= 1;
        self.others[at].key = key;
        at
    }
}

#[derive(Debug, Default)]
pub(super) struct Pairs {
    /// One more than the position of each near end's group.
    places: DenseMap,
    groups: Vec<Group>,
    /// Whether the near end is a pair's second term.
    pub is_by_second: bool,
}

impl Pairs {
    pub(super) fn new(is_by_second: bool) -> Self {
        Self { is_by_second, ..Self::default() }
    }

    /// Says whether the pair is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, [first, second]: [Term; 2]) -> bool {
        let (near, far) = if self.is_by_second { (second.bits(), first.bits()) } else { (first.bits(), second.bits()) };
        let (key, bit) = (far >> 5, 1 << (far & 31));
        let Some(group) = self.groups.get_mut((self.places.get(near) as usize).wrapping_sub(1)) else {
            self.add_group(near, Block { key, bits: bit });
            return true;
        };
        let bits = group.bits(key);
        std::mem::replace(bits, *bits | bit) & bit == 0
    }

    #[inline(never)]
    fn add_group(&mut self, near: u32, first: Block) {
        make_room(&mut self.groups, 1);
        self.groups.push(Group { first, others: Box::default(), room: 0 });
        *self.places.entry(near) = self.groups.len() as u32;
    }
}
