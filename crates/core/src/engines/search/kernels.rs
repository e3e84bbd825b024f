//! The search's kernel: one [`Stage`] on a batch of lanes.
//!
//! Each parent has two children, one for each way to paint the soft vertex. Each fold is a rigid
//! vertex: it XORs one color into another, and the child dies if that gives 0. So colors 1 and 2 leave
//! 3 for the third edge, while 2 and 2 are a conflict. The survivors are packed together, in order.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

#[cfg(target_arch = "aarch64")]
use portable as neon;

use super::Stage;
use crate::simd::{Lanes, dispatch};

/// How far past its last result the kernel may write.
pub(super) const SLACK: usize = 8;

/// Writes the surviving children of `parents`, in order, and returns how many there are.
#[inline]
pub(super) fn run_stage(
    lanes: Lanes,
    stage: &Stage,
    parents: &[u64],
    children: &mut [u64],
) -> usize {
    assert!(children.len() >= 2 * parents.len() + SLACK);
    dispatch!(lanes, run_stage(stage, parents, children))
}

/// Calls `$kernel` with the stage's folds, unrolled if they are few.
#[cfg(target_arch = "x86_64")]
macro_rules! with_unrolled_folds {
    ($kernel:ident($stage:expr, $($argument:expr),*)) => {
        match *$stage.folds.as_slice() {
            [] => $kernel($stage, [], $($argument),*),
            [a] => $kernel($stage, [a], $($argument),*),
            [a, b] => $kernel($stage, [a, b], $($argument),*),
            [a, b, c] => $kernel($stage, [a, b, c], $($argument),*),
            _ => $kernel($stage, $stage.folds.iter().copied(), $($argument),*),
        }
    };
}
#[cfg(target_arch = "x86_64")]
use with_unrolled_folds;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simd;
    use crate::engines::search::Fold;
    use crate::random::Random;

    #[test]
    fn stages_agree() {
        let mut random = Random(1);
        for length in 0..200 {
            let mut slot = || 2 * random.below(20) as u32;
            let mut stage = Stage::new(slot(), 40, 50);
            stage.folds.extend((0..length % 6).map(|_| Fold::new(slot(), slot())));
            let parents: Vec<u64> = (0..length).map(|_| random.next()).collect();
            let run = |lanes: Lanes| {
                let mut children = vec![0; 2 * length + SLACK];
                let count = run_stage(lanes, &stage, &parents, &mut children);
                children[..count].to_vec()
            };
            Lanes::all_for_test()
                .for_each(|lanes| assert_eq!(run(lanes), run(Lanes::new(Simd::Portable).unwrap())));
        }
    }
}
