//! The first levels of a diagram, with all their paths written out.

use std::ops::Range;

use super::buckets::group;
use super::cursor::Level;
use crate::solution::{Marks, set_mark};

/// Levels are written out while their paths take at most so many pairs of words, each and in all.
const WIDEST: usize = 8;
const LARGEST: usize = 1 << 16;

/// The marks of every path to each state of one level. A list reads one row here for each solution,
/// where it would otherwise walk through all these levels.
pub(super) struct Trunk {
    /// The pairs of words in a row.
    width: usize,
    rows: Vec<[u64; 2]>,
    /// Where each state's rows begin.
    starts: Vec<u32>,
}

impl Trunk {
    /// The one empty path before the first level.
    pub fn root(edges: usize) -> Self {
        let mut empty = Marks::default();
        empty.reset(edges);
        Self { width: empty.words().len(), rows: empty.words().to_vec(), starts: vec![0, 1] }
    }

    #[inline]
    pub fn paths(&self, state: usize) -> Range<usize> {
        group(&self.starts, state)
    }

    #[inline]
    pub fn row(&self, path: usize) -> &[[u64; 2]] {
        &self.rows[path * self.width..][..self.width]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.rows.as_slice()) + size_of_val(self.starts.as_slice())
    }

    /// The trunk that includes the next level, unless that is too large.
    pub fn grown(&self, level: &Level) -> Option<Self> {
        let paths: usize =
            level.parents.iter().map(|&parent| self.paths(parent as usize).len()).sum();
        if !(1..=WIDEST).contains(&self.width) || paths * self.width > LARGEST {
            return None;
        }
        let (mut rows, mut starts) =
            (vec![[0; 2]; paths * self.width], Vec::with_capacity(level.marks.len() + 1));
        // What each combination of marks adds to a row, worked out when it is first met.
        let mut additions = [None; 64];
        let (mut targets, mut len) = (rows.chunks_exact_mut(self.width), 0);
        starts.push(0);
        for (state, &marks) in level.marks.iter().enumerate() {
            let addition = additions[usize::from(marks % 64)].get_or_insert_with(|| {
                let mut row = [[0; 2]; WIDEST];
                level.marked(marks).for_each(|(edge, mark)| set_mark(&mut row, edge, mark));
                row
            });
            for &parent in &level.parents[level.arcs(state)] {
                for (path, target) in self.paths(parent as usize).zip(&mut targets) {
                    for ((new, old), more) in target.iter_mut().zip(self.row(path)).zip(&*addition)
                    {
                        *new = [old[0] | more[0], old[1] | more[1]];
                    }
                    len += 1;
                }
            }
            starts.push(len);
        }
        Some(Self { width: self.width, rows, starts })
    }
}
