//! Grouping by counting sort.

use std::ops::Range;

use super::block::Buffer;
use super::problem::Problem;
use crate::plan::Slots;
use crate::random::GOLDEN;
use crate::simd::Lanes;

/// The places of some items, grouped by key. Each group keeps the items' order.
#[derive(Default)]
pub(crate) struct Buckets {
    /// Group `k` is `places[starts[k]..starts[k + 1]]`.
    pub starts: Buffer<u32>,
    /// The groups, then [`Self::PADDING`] more entries of any value.
    pub places: Buffer<u32>,
}

impl Buckets {
    pub const PADDING: usize = 8;

    pub fn sort(&mut self, keys: &[u32], groups: usize) {
        let starts = self.starts.set_len(groups + 1);
        starts.fill(0);
        keys.iter().for_each(|&key| starts[key as usize] += 1);
        let mut end = 0;
        for start in starts.iter_mut() {
            end += *start;
            *start = end;
        }
        let places = self.places.set_len(keys.len() + Self::PADDING);
        for (place, &key) in keys.iter().enumerate().rev() {
            starts[key as usize] -= 1;
            places[starts[key as usize] as usize] = place as u32;
        }
    }

    pub fn bytes(&self) -> usize {
        self.starts.bytes() + self.places.bytes()
    }
}

#[inline(always)]
pub(crate) fn group(starts: &[u32], key: usize) -> Range<usize> {
    starts[key] as usize..starts[key + 1] as usize
}

/// Which bits of a signature's hash make a key.
#[derive(Clone, Copy)]
pub(super) struct Keying {
    pub slots: Slots,
    /// Top bits that are passed over, because the states were already divided by them.
    pub skip: u32,
    pub bits: u32,
}

impl Keying {
    pub fn groups(self) -> usize {
        1 << self.bits
    }

    /// Returns the slots whose low mark bit is set in some signature.
    pub fn write<P: Problem>(
        self,
        lanes: Lanes,
        states: &[P::State],
        keys: &mut Buffer<u32>,
    ) -> Slots {
        let keys = keys.set_len(states.len());
        lanes.vectorized(
            #[inline(always)]
            move || {
                let mut all = 0;
                for (key, state) in keys.iter_mut().zip(states) {
                    let signature = P::signature(state, self.slots);
                    *key = (signature.wrapping_mul(GOLDEN) << self.skip >> 1 >> (63 - self.bits))
                        as u32;
                    all |= signature as Slots;
                }
                all
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simd;
    use crate::engines::sweep::mates::{Mates, ODD};
    use crate::kinds::{Cycles, EvenFactors, Matchings, Renamed};

    fn keys<P: Problem>(states: &[P::State]) -> Vec<u32> {
        let (keying, mut keys) =
            (Keying { slots: Slots::MAX, skip: 0, bits: 11 }, Buffer::default());
        keying.write::<P>(Lanes::new(Simd::Auto).unwrap(), states, &mut keys);
        keys.to_vec()
    }

    /// A checkpoint that was saved during a join records which parts are done, by these keys.
    #[test]
    fn the_parts_of_a_join_are_those_of_checkpoint_format_1() {
        let mut paths = Mates::EMPTY;
        paths.join::<ODD>(0, 30);
        paths.join::<ODD>(7, 12 | ODD);
        assert_eq!(keys::<Cycles>(&[paths]), [1163]);
        assert_eq!(keys::<EvenFactors>(&[paths]), [1163]);
        assert_eq!(keys::<Matchings>(&[0b1011, 0x7000_0001]), [1635, 1583]);
        assert_eq!(keys::<Renamed>(&[0x0000_00f3_0000_003d, 0x7000_0f01_1000_00ff]), [1323, 1840]);
    }
}
