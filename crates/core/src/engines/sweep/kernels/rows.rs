//! A few states side by side in vectors, with a byte for each slot.

use crate::engines::sweep::mates::Mates;
use crate::simd::{Bytes, Part};

/// This many states go together, so that their long chains of instructions overlap.
pub(super) const ABREAST: usize = 4;

/// The first 16 slots of [`ABREAST`] states, or with two halves all 32. Each vector has the same half of
/// as many states as it has parts, and only as many are in use as that takes.
#[derive(Clone, Copy)]
pub(super) struct Rows<B, const HALVES: usize>([[B; HALVES]; ABREAST]);

/// Defines methods that combine the vectors of two sets of rows, one by one.
macro_rules! by_vector {
    ($($name:ident),*) => {$(
        #[inline(always)]
        pub fn $name(mut self, other: Self) -> Self {
            for (own, other) in self.0.iter_mut().zip(other.0).take(Self::VECTORS) {
                for half in 0..HALVES {
                    own[half] = own[half].$name(other[half]);
                }
            }
            self
        }
    )*};
}

impl<B: Bytes, const HALVES: usize> Rows<B, HALVES> {
    const VECTORS: usize = ABREAST / B::PARTS;

    /// `part` gives a half of a row.
    #[inline(always)]
    pub fn gather(vector: B, part: impl Fn(usize, usize) -> Part) -> Self {
        let mut rows = [[vector; HALVES]; ABREAST];
        for (index, halves) in rows.iter_mut().enumerate().take(Self::VECTORS) {
            for (half, own) in halves.iter_mut().enumerate() {
                *own = vector.gather(|row| part(index * B::PARTS + row, half));
            }
        }
        Self(rows)
    }

    #[inline(always)]
    pub fn of(vector: B, states: [&Mates; ABREAST]) -> Self {
        Self::gather(vector, |row, half| states[row].half(half))
    }

    #[inline(always)]
    pub fn repeat(self, state: &Mates) -> Self {
        Self::of(self.0[0][0], [state; ABREAST])
    }

    #[inline(always)]
    pub fn splat(self, byte: u8) -> Self {
        Self([[self.0[0][0].splat(byte); HALVES]; ABREAST])
    }

    /// The first half of a row.
    #[inline(always)]
    pub fn row(self, row: usize) -> Part {
        self.0[row / B::PARTS][0].part(row % B::PARTS)
    }

    by_vector!(and, or, xor, min, eq, add_words);

    /// All bits are set in the rows that have none set.
    #[inline(always)]
    pub fn clear_rows(self) -> Rows<B, 1> {
        let mut rows = [[self.0[0][0]]; ABREAST];
        for ([clear], halves) in rows.iter_mut().zip(self.0).take(Self::VECTORS) {
            *clear = halves[0].or(halves[HALVES - 1]).clear_parts();
        }
        Rows(rows)
    }

    /// Each row looks in the same row of the tables.
    #[inline(always)]
    pub fn look_up<const TABLES: usize>(mut self, tables: Rows<B, TABLES>) -> Self {
        for (halves, table) in self.0.iter_mut().zip(tables.0).take(Self::VECTORS) {
            for half in halves {
                *half = match TABLES {
                    1 => half.look_up(table[0]),
                    _ => half.look_up_in_two([table[0], table[TABLES - 1]]),
                };
            }
        }
        self
    }

    /// For each row, the top bit of each slot.
    #[inline(always)]
    pub fn top_bits(self) -> [u32; ABREAST] {
        let mut bits = [0; ABREAST];
        for (row, bits) in bits.iter_mut().enumerate() {
            for half in 0..HALVES {
                let own = (self.0[row / B::PARTS][half].top_bits() >> (row % B::PARTS * 16)) as u16;
                *bits |= u32::from(own) << (half * 16);
            }
        }
        bits
    }
}
