//! The layers of a diagram, and a walk through the partial solutions that end in one state.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::buckets::group;
use super::counts::Counts;
use crate::solution::Marks;
use crate::{Count, Edge};

/// A layer without its states: what each chose, and where it came from.
pub(super) struct Level {
    /// The edges that the step opened.
    pub edges: ArrayVec<Edge, 3>,
    /// Their marks in each state, two bits each.
    pub marks: Vec<u8>,
    pub counts: Counts,
    /// The parent of each arc. Arcs are grouped by child.
    pub parents: Vec<u32>,
    /// Where each state's arcs begin. It is empty if each state has one.
    pub starts: Vec<u32>,
}

impl Level {
    #[inline]
    pub fn arcs(&self, state: usize) -> Range<usize> {
        if self.starts.is_empty() { state..state + 1 } else { group(&self.starts, state) }
    }

    pub fn bytes(&self) -> usize {
        let tables = self.marks.len() + 4 * (self.parents.len() + self.starts.len());
        size_of::<Self>() + tables + self.counts.bytes()
    }
}

/// A path from a state of the last level back to the start. Every state has one, so none is a dead end.
pub(super) struct Cursor<'a> {
    levels: &'a [Level],
    /// At each level, the arc in use and those after it.
    arcs: Vec<Range<usize>>,
    /// The marks along the path.
    pub marks: Marks,
}

impl<'a> Cursor<'a> {
    pub fn new(levels: &'a [Level], edges: usize) -> Self {
        let mut marks = Marks::default();
        marks.reset(edges);
        Self { levels, arcs: vec![0..0; levels.len()], marks }
    }

    /// Goes to the first path that ends in `state`.
    #[inline]
    pub fn first(&mut self, state: usize) {
        self.descend(self.levels.len(), state);
    }

    /// Goes to the path of this rank, which is below the state's count.
    pub fn seek(&mut self, mut state: usize, mut rank: Count) {
        for depth in (0..self.levels.len()).rev() {
            self.enter(depth, state);
            let (level, arcs) = (&self.levels[depth], &mut self.arcs[depth]);
            while arcs.len() > 1 {
                let parent = level.parents[arcs.start] as usize;
                let below = self.levels[..depth].last().map_or(1.into(), |l| l.counts.get(parent));
                if !rank.try_subtract(&below) {
                    break;
                }
                arcs.start += 1;
            }
            state = level.parents[arcs.start] as usize;
        }
    }

    /// Goes to the next path that ends in the same state, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let Some(depth) = self.arcs.iter().position(|arcs| arcs.start + 1 < arcs.end) else {
            return false;
        };
        self.arcs[depth].start += 1;
        self.descend(depth, self.levels[depth].parents[self.arcs[depth].start] as usize);
        true
    }

    #[inline]
    fn descend(&mut self, levels: usize, mut state: usize) {
        for depth in (0..levels).rev() {
            self.enter(depth, state);
            state = self.levels[depth].parents[self.arcs[depth].start] as usize;
        }
    }

    #[inline]
    fn enter(&mut self, depth: usize, state: usize) {
        let level = &self.levels[depth];
        self.arcs[depth] = level.arcs(state);
        for (index, &edge) in level.edges.iter().enumerate() {
            self.marks.set(edge, level.marks[state] >> (2 * index) & 3);
        }
    }
}
