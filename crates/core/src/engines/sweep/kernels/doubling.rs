//! The cycles that two sets of paths close into, found by pointer doubling on all slots at once.
//!
//! Each end takes the smallest name within 2, 4, 8 and then 16 paths along its cycle. So on each
//! cycle just one end, the leader, keeps its own. What a lookup gives at unused slots does not matter.
//!
//! Everything here is inlined into a function that is compiled for the vectors' instructions.

use crate::engines::sweep::mates::{Mates, ODD};
use crate::engines::sweep::pairs::Pairs;
use crate::simd::Bytes;

/// So many pairs are weighed together, so that their long chains of instructions overlap.
const ABREAST: usize = 4;

/// Sets the weight of each pair, as [`cycle`] does if `PARITY` is 0, and else as [`factor`] does.
///
/// # Safety
/// The processor must have the instructions of `B`.
#[inline(always)]
pub(super) unsafe fn weigh<B: Bytes, const PARITY: u8>(states: [&[Mates]; 2], pairs: &mut Pairs) {
    // SAFETY: the caller has made sure of the instructions.
    unsafe {
        match B::PART == 32 || pairs.slots >> 16 == 0 {
            true => weigh_in_parts::<B, PARITY, 1>(states, pairs),
            false => weigh_in_parts::<B, PARITY, 2>(states, pairs),
        }
    }
}

#[inline(always)]
unsafe fn weigh_in_parts<B: Bytes, const PARITY: u8, const PARTS: usize>(
    states: [&[Mates]; 2],
    pairs: &mut Pairs,
) {
    let names = &const { Mates::multiples(if PARITY == 0 { 1 } else { 2 }) };
    pairs.weigh_abreast::<_, ABREAST>(
        states,
        #[inline(always)]
        |left, right| {
            // SAFETY: the caller has made sure of the instructions.
            let (left, right, names) = unsafe {
                (Rows::<B, PARTS>::load(left), Rows::load(right), Rows::load([names; ABREAST]))
            };
            if PARITY == 0 { cycle(left, right, names) } else { factor(left, right, names) }
        },
    );
}

/// For each pair, 1 if there is just one cycle.
#[inline(always)]
fn cycle<B: Bytes, const PARTS: usize>(
    left: Rows<B, PARTS>,
    right: Rows<B, PARTS>,
    slots: Rows<B, PARTS>,
) -> [u32; ABREAST] {
    let (mut jump, mut names) = (left.look_up(right), slots.min(left));
    for _ in 0..Rows::<B, PARTS>::DOUBLINGS {
        names = names.min(jump.look_up(names));
        jump = jump.look_up(jump);
    }
    // Both sides use an even number of slots. So if those differ, they do in two or more.
    let leaders = names.eq(slots).and(left.xor(left.splat(0xff)));
    leaders.or(left.xor(right)).top_bits().map(|bits| u32::from(bits.is_power_of_two()))
}

/// For each pair, 2 to the number of cycles, or 0 if one is odd.
///
/// A name is twice a slot, plus the parity of the way there. Only on an even cycle can each end's
/// name agree with that of the next.
#[inline(always)]
fn factor<B: Bytes, const PARTS: usize>(
    left: Rows<B, PARTS>,
    right: Rows<B, PARTS>,
    own: Rows<B, PARTS>,
) -> [u32; ABREAST] {
    let step = left.then(right);
    let (mut jump, mut names) = (step, own.min(left.name_in(own)));
    for _ in 0..Rows::<B, PARTS>::DOUBLINGS {
        names = names.min(jump.name_in(names));
        jump = jump.then(jump);
    }
    let (all, mut weights) = (left.splat(0xff), [0; ABREAST]);
    let (used, disagree) = (left.xor(all), names.eq(step.name_in(names)).xor(all));
    let leaders = names.eq(own).and(used).top_bits();
    let faults = disagree.and(used).or(left.xor(right)).top_bits();
    for (pair, weight) in weights.iter_mut().enumerate() {
        *weight = u32::from(faults[pair] == 0) << leaders[pair].count_ones();
    }
    weights
}

/// The first parts of [`ABREAST`] states. Only as many vectors are in use as those fill.
#[derive(Clone, Copy)]
struct Rows<B, const PARTS: usize>([[B; PARTS]; ABREAST]);

/// Defines methods that combine the vectors of two sets of rows, one by one.
macro_rules! by_vector {
    ($($name:ident),*) => {$(
        #[inline(always)]
        fn $name(mut self, other: Self) -> Self {
            for group in 0..Self::GROUPS {
                for part in 0..PARTS {
                    self.0[group][part] = self.0[group][part].$name(other.0[group][part]);
                }
            }
            self
        }
    )*};
}

impl<B: Bytes, const PARTS: usize> Rows<B, PARTS> {
    const GROUPS: usize = ABREAST / B::ROWS;
    /// Enough for half as many paths as there are slots.
    const DOUBLINGS: u32 = (PARTS * B::PART / 2).ilog2();

    #[inline(always)]
    unsafe fn load(states: [&Mates; ABREAST]) -> Self {
        let rows = states.map(Mates::bytes);
        // SAFETY: the caller has made sure of the instructions.
        unsafe {
            let mut vectors = [[B::load(&rows, 0); PARTS]; ABREAST];
            for (parts, rows) in vectors.iter_mut().zip(rows.chunks_exact(B::ROWS)) {
                for (part, vector) in parts.iter_mut().enumerate() {
                    *vector = B::load(rows, part);
                }
            }
            Self(vectors)
        }
    }

    by_vector!(and, or, xor, min, eq);

    #[inline(always)]
    fn splat(self, byte: u8) -> Self {
        Self([[self.0[0][0].splat(byte); PARTS]; ABREAST])
    }

    #[inline(always)]
    fn look_up(mut self, tables: Self) -> Self {
        for (parts, table) in self.0.iter_mut().zip(&tables.0).take(Self::GROUPS) {
            for part in parts {
                *part = match PARTS {
                    1 => part.look_up(table[0]),
                    _ => part.look_up_in_two([table[0], table[PARTS - 1]]),
                };
            }
        }
        self
    }

    /// The jumps that follow these and then the next, with their parities added.
    #[inline(always)]
    fn then(self, next: Self) -> Self {
        self.look_up(next).xor(self.and(self.splat(ODD)))
    }

    /// The names at the ends of these jumps, as they are seen from here.
    #[inline(always)]
    fn name_in(self, names: Self) -> Self {
        self.look_up(names).xor(self.and(self.splat(ODD)).min(self.splat(1)))
    }

    /// For each state, the top bit of each slot.
    #[inline(always)]
    fn top_bits(self) -> [u32; ABREAST] {
        let mut bits = [0; ABREAST];
        for (state, bits) in bits.iter_mut().enumerate() {
            for part in 0..PARTS {
                let all = self.0[state / B::ROWS][part].top_bits();
                let own = all >> (state % B::ROWS * B::PART) & ((1 << B::PART) - 1);
                *bits |= (own << (part * B::PART)) as u32;
            }
        }
        bits
    }
}
