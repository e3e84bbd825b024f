//! The kernel in plain Rust.

use crate::engines::search::Stage;

pub(super) fn run_stage(stage: &Stage, parents: &[u64], children: &mut [u64]) -> usize {
    let mut count = 0;
    for &parent in parents {
        let color = (parent >> stage.shift & 3) as usize;
        let mut lanes = [0, 4].map(|choice| parent & stage.keep | stage.paint[choice + color]);
        let mut alive = [true; 2];
        for fold in &stage.folds {
            for (lane, alive) in lanes.iter_mut().zip(&mut alive) {
                *lane ^= *lane >> fold.shift & fold.target;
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
