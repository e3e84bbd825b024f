//! The kernels in plain code.

use super::{END, PathEnds, Renaming, Unions};
use crate::engines::sweep::mates::{Mates, UNUSED};
use crate::plan::{Slot, Slots};

pub(super) fn path_ends(state: &Mates, Renaming { names, seam, cut }: &Renaming) -> PathEnds {
    let ends = |slots: &Mates| {
        bytemuck::cast(std::array::from_fn::<_, 32, _>(|i| {
            names.mate(state.mate(slots.mate(i as Slot)))
        }))
    };
    PathEnds { from_seam: ends(seam), from_cut: ends(cut) }
}

pub(super) fn follow_paths(
    used: Slots,
    own: &PathEnds,
    others: &[PathEnds],
    unions: &mut Unions<Mates>,
) {
    for (place, other) in (0..).zip(others) {
        let [own_ends, other_ends] =
            [own, other].map(|part| bytemuck::cast::<_, [u8; 32]>(part.from_cut));
        // Paths that stay inside one part are right as they are. The others are set below.
        let plain = |end: u8| if end == UNUSED { end } else { end & !END };
        let mut union: Mates = bytemuck::cast::<[u8; 32], _>(std::array::from_fn(|i| {
            plain(own_ends[i].min(other_ends[i]))
        }));
        let (parts, mut unseen) = ([&own.from_seam, &other.from_seam], used);
        for side in 0..2 {
            // The shared slots from which a path leads straight to an end on this side.
            while let starts @ 1.. = unseen & !parts[side].used() {
                let (mut slot, mut towards) = (starts.trailing_zeros() as Slot, 1 - side);
                let start = parts[side].mate(slot);
                while slot & END == 0 && unseen >> (slot % 32) & 1 == 1 {
                    unseen ^= 1 << (slot % 32);
                    (slot, towards) = (parts[towards].mate(slot), 1 - towards);
                }
                union.set(start, plain(slot));
                union.set(slot, plain(start));
            }
        }
        unions.offer(place, union, unseen == 0);
    }
}
