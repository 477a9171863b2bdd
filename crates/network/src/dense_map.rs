//! A table for keys that are mostly the numbers of names.

use crate::PairMap;

/// A map from one word to one, in which every key has the value 0 until it is given another.
///
/// As far as its keys are dense it is an array, so names that are near in the text are near in memory.
///
/// ```
/// let mut map = semnet_network::DenseMap::default();
/// *map.entry(7) = 1;
/// assert_eq!((map.get(7), map.get(1 << 30)), (1, 0));
/// ```
#[derive(Clone, Debug, Default)]
pub struct DenseMap {
    near: Vec<u32>,
    /// The keys beyond `near`.
    far: PairMap,
    len: usize,
}

/// The array may have this many places for each key.
const SPARSEST: usize = 16;

impl DenseMap {
    #[inline(always)]
    pub fn get(&self, key: u32) -> u32 {
        self.near.get(key as usize).copied().unwrap_or_else(|| self.get_far(key))
    }

    #[inline(never)]
    fn get_far(&self, key: u32) -> u32 {
        self.far.get([0, key])
    }

    /// The key's value, which must not be left 0.
    #[inline(always)]
    pub fn entry(&mut self, key: u32) -> &mut u32 {
        if key as usize >= self.near.len() {
            return self.entry_beyond(key);
        }
        let value = &mut self.near[key as usize];
        self.len += usize::from(*value == 0);
        value
    }

    #[inline(never)]
    fn entry_beyond(&mut self, key: u32) -> &mut u32 {
        if key as usize / SPARSEST < self.len {
            self.near.resize((key as usize + 1).next_power_of_two(), 0);
            for (key, value) in std::mem::take(&mut self.far).into_entries() {
                *self.near.get_mut(key[1] as usize).unwrap_or_else(|| self.far.entry(key)) = value;
            }
        }
        let value = self.near.get_mut(key as usize).unwrap_or_else(|| self.far.entry([0, key]));
        self.len += usize::from(*value == 0);
        value
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::DenseMap;

    #[test]
    fn it_agrees_with_an_ordered_map_as_far_keys_become_near() {
        let (mut map, mut oracle) = (DenseMap::default(), BTreeMap::<u32, u32>::new());
        let key = |turn: u32| (turn * turn % 9001) | (u32::from(turn.is_multiple_of(7)) << 31);
        for turn in 0..5000 {
            *map.entry(key(turn)) += 1;
            *oracle.entry(key(turn)).or_default() += 1;
            for other in [key(turn / 2), turn] {
                assert_eq!(map.get(other), oracle.get(&other).copied().unwrap_or(0));
            }
        }
        assert!(map.near.len() > 9000 && !map.far.is_empty());
    }
}
