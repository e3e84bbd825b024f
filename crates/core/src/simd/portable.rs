//! The kernels in plain Rust.

use crate::search::Stage;
use crate::sweep::{Mates, Pair, keep_pairs};

#[inline]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

pub(super) fn run_stage(stage: &Stage, parents: &[u64], children: &mut [u64]) -> usize {
    let mut count = 0;
    for &parent in parents {
        let color = (parent >> stage.shift & 3) as usize;
        let mut lanes = [0, 4].map(|choice| parent & stage.keep | stage.paint[choice + color]);
        let mut alive = [true; 2];
        for fold in &stage.folds {
            for (lane, alive) in lanes.iter_mut().zip(&mut alive) {
                *lane ^= lane.rotate_left(fold.rotation as u32) & fold.target;
                *alive &= *lane & fold.target != 0;
            }
        }
        for (lane, alive) in lanes.into_iter().zip(alive) {
            children[count] = lane;
            count += usize::from(alive);
        }
    }
    count
}

pub(super) fn keep_cycles(left: &[Mates], right: &[Mates], pairs: &mut [Pair]) -> usize {
    keep_pairs(left, right, pairs, |left, right| {
        let used = left.used();
        if used == 0 || used != right.used() {
            return false;
        }
        // A walk over one path of each side in turn must not come home before the last path.
        let start = used.trailing_zeros() as u8;
        let (mut end, mut early) = (start, false);
        for _ in 1..used.count_ones() / 2 {
            end = right.mate(left.mate(end));
            early |= end == start;
        }
        !early
    })
}
