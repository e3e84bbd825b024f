//! A batch of candidate pairs of states, one from each half.

/// The places of two states, and how many solutions each of their paths make together.
pub(crate) struct Pairs {
    pub left: [u32; Self::CAPACITY],
    pub right: [u32; Self::CAPACITY],
    pub weight: [u32; Self::CAPACITY],
    pub len: usize,
}

impl Pairs {
    /// A power of two, so that taking a place modulo this spares a bounds check.
    pub const CAPACITY: usize = 512;

    pub fn new() -> Self {
        let zeros = [0; Self::CAPACITY];
        Self { left: zeros, right: zeros, weight: zeros, len: 0 }
    }

    /// Weighs each pair, and keeps those whose weight is not 0.
    #[inline(always)]
    pub fn weigh<S>(&mut self, [left, right]: [&[S]; 2], weigh: impl Fn(&S, &S) -> u32) {
        let len = self.len.min(Self::CAPACITY);
        for index in 0..len {
            self.weight[index] =
                weigh(&left[self.left[index] as usize], &right[self.right[index] as usize]);
        }
        // In a loop of its own, so that no load waits for a weight that is still being worked out.
        let mut kept = 0;
        for index in 0..len {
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
