//! The table that the reasoners' innermost loops probe.

/// A map from two words to one, in which every key has the value 0 until it is given another.
///
/// A general hash table keeps its tags apart from its entries, and in wasm it searches them without SIMD. Here a probe
/// is one comparison in one cache line.
///
/// ```
/// let mut map = semnet_network::PairMap::default();
/// *map.entry([1, 2]) |= 4;
/// assert_eq!((map.get([1, 2]), map.get([2, 1])), (4, 0));
/// ```
#[derive(Clone, Debug, Default)]
pub struct PairMap {
    /// None, or a power of two of them, of which some are always empty.
    slots: Vec<Slot>,
    len: usize,
    /// The length at which it grows.
    limit: usize,
    /// What leaves of a hash just the bits of a position.
    shift: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: [u32; 2],
    value: u32,
}

const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
/// Up to this many slots stay in the processor's cache, where a short probe matters more than room.
const CACHED: usize = 1 << 15;

impl PairMap {
    /// How many keys have a value.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The key's slot, or the empty one that it would take.
    #[inline(always)]
    fn position(&self, [first, second]: [u32; 2]) -> usize {
        // Keys that differ only in their last two bits tend to come together, so they share a cache line or two.
        let hash = (u64::from(first) << 32 | u64::from(second >> 2)).wrapping_mul(GOLDEN_RATIO);
        let mut at = ((hash ^ hash >> 32).wrapping_mul(GOLDEN_RATIO) >> self.shift) as usize ^ (second & 3) as usize;
        loop {
            let Slot { key, value } = self.slots[at];
            if (key[0] ^ first) | (key[1] ^ second) == 0 || value == 0 {
                return at;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    pub fn get(&self, key: [u32; 2]) -> u32 {
        if self.len == 0 { 0 } else { self.slots[self.position(key)].value }
    }

    /// The key's value, which must not be left 0.
    #[inline(always)]
    pub fn entry(&mut self, key: [u32; 2]) -> &mut u32 {
        if self.len >= self.limit {
            self.grow();
        }
        let at = self.position(key);
        let slot = &mut self.slots[at];
        slot.key = key;
        self.len += usize::from(slot.value == 0);
        &mut slot.value
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let size = (2 * self.slots.len()).max(8);
        let old = std::mem::replace(&mut self.slots, vec![Slot::default(); size]);
        (self.limit, self.shift) = (if size <= CACHED { size / 2 } else { size / 4 * 3 }, 64 - size.ilog2());
        for slot in old {
            if slot.value != 0 {
                let at = self.position(slot.key);
                self.slots[at] = slot;
            }
        }
    }

    pub(crate) fn into_entries(self) -> impl Iterator<Item = ([u32; 2], u32)> {
        self.slots.into_iter().filter(|slot| slot.value != 0).map(|slot| (slot.key, slot.value))
    }

    /// Empties the map, in time that follows what it held and not what it once grew to.
    pub fn clear(&mut self) {
        if self.slots.len() > 64 + 16 * self.len {
            *self = Self::default();
        }
        self.slots.fill(Slot::default());
        self.len = 0;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::PairMap;

    #[test]
    fn it_agrees_with_an_ordered_map_as_it_grows_and_is_cleared() {
        let (mut map, mut seed) = (PairMap::default(), 1_u32);
        for (count, range) in [(3, 2), (60_000, 300), (20, 3), (500, 40)] {
            let mut oracle = BTreeMap::<[u32; 2], u32>::new();
            let mut word = || {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                (seed >> 12) % range
            };
            for _ in 0..count {
                let (key, other) = ([word(), word()], [word(), word()]);
                *map.entry(key) += 1;
                *oracle.entry(key).or_default() += 1;
                assert_eq!((map.get(other), map.len()), (oracle.get(&other).copied().unwrap_or(0), oracle.len()));
            }
            map.clear();
        }
    }
}
