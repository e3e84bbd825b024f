//! Sets of colors.

use super::ColorId;

/// A bit for each color, in `WORDS` words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ColorSet<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> ColorSet<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    pub fn of(color: ColorId) -> Self {
        let mut set = Self::EMPTY;
        set.insert(color);
        set
    }

    #[inline(always)]
    pub fn insert(&mut self, color: ColorId) {
        self.0[usize::from(color) / 64 % WORDS] |= 1 << (color % 64);
    }

    #[inline(always)]
    pub fn without(mut self, color: ColorId) -> Self {
        self.0[usize::from(color) / 64 % WORDS] &= !(1 << (color % 64));
        self
    }

    #[inline(always)]
    pub fn contains(&self, color: ColorId) -> bool {
        self.0[usize::from(color) / 64 % WORDS] >> (color % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The members, in rising order.
    #[inline(always)]
    pub fn iter(mut self) -> impl Iterator<Item = ColorId> {
        let mut place = 0;
        std::iter::from_fn(move || {
            while *self.0.get(place)? == 0 {
                place += 1;
            }
            let bit = self.0[place].trailing_zeros() as usize;
            self.0[place] &= self.0[place] - 1;
            Some((64 * place + bit) as ColorId)
        })
    }
}

impl<const WORDS: usize> FromIterator<ColorId> for ColorSet<WORDS> {
    fn from_iter<I: IntoIterator<Item = ColorId>>(colors: I) -> Self {
        let mut set = Self::EMPTY;
        colors.into_iter().for_each(|color| set.insert(color));
        set
    }
}
