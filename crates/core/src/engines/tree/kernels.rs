//! Following paths through the edges that two parts share.
//!
//! Say that one part has paths from its cut edge x to the shared edge 0 and from y to 1, and the other a
//! path from 0 to 1. Their union has a path from x to y. If both had a path from 0 to 1, a cycle would
//! close, and the pair would be dead. The portable twin walks along each path. The vector kernel follows
//! all paths at once, and doubles the distance with each byte shuffle.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;

#[cfg(target_arch = "x86_64")]
use avx2 as avx512;
#[cfg(target_arch = "aarch64")]
use portable as neon;

use super::state::Unions;
use crate::engines::sweep::mates::Mates;
use crate::plan::Slots;
use crate::simd::{Lanes, dispatch};

/// Is set where a path ends at the cut of the union. The low bits are its slot there.
pub(super) const END: u8 = 0x80;

/// Where the paths of one part lead: to a shared slot, or to an [`END`]. An unused slot leads to
/// [`UNUSED`](crate::engines::sweep::mates::UNUSED), which is an end in the spare slot.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PathEnds {
    /// For each shared slot.
    pub from_seam: Mates,
    /// For each slot of the union's cut. Those of the other part are unused.
    pub from_cut: Mates,
}

/// How the slots of one part are seen from its union with another. Each is a table of slots.
pub(super) struct Renaming {
    /// A shared slot keeps its name, and any other becomes an [`END`].
    pub names: Mates,
    /// The part's slot for each shared slot, and for each slot of the union's cut.
    pub seam: Mates,
    pub cut: Mates,
}

#[inline(always)]
pub(super) fn path_ends(lanes: Lanes, state: &Mates, renaming: &Renaming) -> PathEnds {
    dispatch!(lanes, path_ends(state, renaming))
}

/// Offers the union of `own` with each of `others`, unless a cycle closes. All use these shared slots.
#[inline(always)]
pub(super) fn follow_paths(
    lanes: Lanes,
    used: Slots,
    own: &PathEnds,
    others: &[PathEnds],
    unions: &mut Unions<Mates>,
) {
    // A shuffle looks among 16 bytes.
    match used >> 16 {
        0 => dispatch!(lanes, follow_paths(used, own, others, unions)),
        _ => portable::follow_paths(used, own, others, unions),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::tree::Packing;
    use crate::engines::tree::state::{Seam, State};
    use crate::random::Random;

    /// A random pairing of the shared slots and of some of the next six.
    fn random_state(shared: u8, random: &mut Random) -> Mates {
        let mut slots: Vec<u8> = (0..shared + 6).collect();
        slots.truncate(usize::from(shared + shared % 2) + 2 * random.below(3));
        let mut mates = Mates::EMPTY;
        while let Some(slot) = slots.pop() {
            mates.join::<0>(slot, slots.swap_remove(random.below(slots.len())));
        }
        mates
    }

    #[test]
    fn the_kernels_agree() {
        let (mut random, mut verdicts) = (Random(5), [0; 2]);
        for shared in (0..=18).cycle().take(400) {
            let slots = [0b0110_1001_0011, 0b1001_0110_1100];
            let seam = Seam {
                shared: (1 << shared) - 1,
                slots,
                is_last: false,
                packing: Packing::of_bits(2),
            };
            let mut draw = |side| {
                let (state, renaming) =
                    (random_state(shared, &mut random), Mates::mover(&seam, side));
                let expected = portable::path_ends(&state, &renaming);
                Lanes::all_for_test()
                    .for_each(|lanes| assert!(path_ends(lanes, &state, &renaming) == expected));
                expected
            };
            let (own, others) = (draw(0), Vec::from_iter((0..50).map(|_| draw(1))));
            let mut expected = Unions::with_room(50);
            portable::follow_paths(seam.shared, &own, &others, &mut expected);
            for lanes in Lanes::all_for_test() {
                let mut found = Unions::with_room(50);
                follow_paths(lanes, seam.shared, &own, &others, &mut found);
                assert_eq!(found.places[..found.len], expected.places[..expected.len]);
                assert_eq!(found.states[..found.len], expected.states[..expected.len]);
            }
            verdicts = [verdicts[0] + expected.len, verdicts[1] + 50 - expected.len];
        }
        assert!(verdicts.iter().all(|&pairs| pairs > 2000), "{verdicts:?}");
    }
}
