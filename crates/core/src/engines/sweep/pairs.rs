//! A batch of candidate pairs of states, one from each half.

use std::array::from_fn;

use crate::plan::Slots;

/// The places of two states, and how many solutions each of their paths make together.
pub(crate) struct Pairs {
    pub left: [u32; Self::CAPACITY],
    pub right: [u32; Self::CAPACITY],
    pub weight: [u32; Self::CAPACITY],
    pub len: usize,
    /// No state of either half uses any other slot.
    pub slots: Slots,
}

impl Pairs {
    /// A power of two, so that taking a place modulo this spares a bounds check.
    pub const CAPACITY: usize = 512;

    pub fn new() -> Self {
        let zeros = [0; Self::CAPACITY];
        Self { left: zeros, right: zeros, weight: zeros, len: 0, slots: Slots::MAX }
    }

    /// Sets the weight of each pair.
    #[inline(always)]
    pub fn weigh<S>(&mut self, states: [&[S]; 2], weigh: impl Fn(&S, &S) -> u32) {
        self.weigh_abreast(states, |[left], [right]| [weigh(left, right)]);
    }

    /// The same for `N` pairs at a time, whose long chains of instructions can then overlap.
    #[inline(always)]
    pub fn weigh_abreast<S, const N: usize>(
        &mut self,
        [left, right]: [&[S]; 2],
        weigh: impl Fn([&S; N], [&S; N]) -> [u32; N],
    ) {
        let padding = self.len..self.len.next_multiple_of(N);
        self.left[padding.clone()].fill(0);
        self.right[padding.clone()].fill(0);
        let places = self.left.as_chunks::<N>().0.iter().zip(self.right.as_chunks::<N>().0);
        for (weights, (l, r)) in self.weight[..padding.end].as_chunks_mut().0.iter_mut().zip(places)
        {
            *weights = weigh(from_fn(|i| &left[l[i] as usize]), from_fn(|i| &right[r[i] as usize]));
        }
    }

    /// Drops the pairs that weigh nothing.
    pub fn keep_solutions(&mut self) {
        let mut kept = 0;
        for index in 0..self.len.min(Self::CAPACITY) {
            let (place, weight) = (kept % Self::CAPACITY, self.weight[index]);
            (self.left[place], self.right[place], self.weight[place]) =
                (self.left[index], self.right[index], weight);
            kept += usize::from(weight != 0);
        }
        self.len = kept;
    }

    /// The two places and the weight of each pair.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = ([usize; 2], u32)> + '_ {
        let places = self.left.iter().zip(&self.right).map(|(&l, &r)| [l as usize, r as usize]);
        places.zip(self.weight.iter().copied()).take(self.len)
    }
}
