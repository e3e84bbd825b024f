//! A sweep of a small graph, in which no states are merged. So each has the count 1, and none is kept.

use std::ops::ControlFlow::Continue;

use super::block::Buffer;
use super::join::Index;
use super::problem::{Children, Problem};
use crate::plan::Step;
use crate::simd::Lanes;
use crate::tuning::small::{MOST_STATES, most_pairs};

pub(super) struct Unmerged<P: Problem> {
    /// The last layer of each half, and one that is being written.
    layers: [Buffer<P::State>; 3],
    parents: Buffer<u32>,
    index: Index<P>,
}

impl<P: Problem> Default for Unmerged<P> {
    fn default() -> Self {
        let (layers, parents, index) = Default::default();
        Self { layers, parents, index }
    }
}

impl<P: Problem> Unmerged<P> {
    /// The solutions, unless there are so many partial ones that merging would be faster. The states that
    /// met a vertex are added to `steps`. Each half begins at a vertex with two edges or more.
    pub fn count(&mut self, lanes: Lanes, halves: &[Vec<Step>; 2], steps: &mut u64) -> Option<u64> {
        for (half, route) in halves.iter().enumerate() {
            *steps += lanes.vectorized(
                #[inline(always)]
                || self.sweep(half, route),
            )?;
        }
        let mut states = [&*self.layers[0], &*self.layers[1]];
        states.sort_by_key(|states| states.len());
        self.index.build(lanes, states, 0);
        let most = most_pairs(states[0].len() + states[1].len());
        if states[0].len() * states[1].len() > most && self.index.candidates() > most {
            return None;
        }
        let mut solutions = 0;
        _ = self.index.pairs::<()>(lanes, states, 0, |pairs| {
            solutions += u64::from(pairs.weight[..pairs.len].iter().sum::<u32>());
            Continue(())
        });
        Some(solutions)
    }

    #[inline(always)]
    fn sweep(&mut self, half: usize, route: &[Step]) -> Option<u64> {
        let [layer, next] = self.layers.get_disjoint_mut([half, 2]).ok()?;
        let mut stepped = 0;
        layer.set_len(1)[0] = P::EMPTY;
        for (index, step) in route.iter().enumerate() {
            if layer.len() > MOST_STATES {
                return None;
            }
            let room = layer.len() * P::MOST_CHILDREN[step.ins.len()] + 2;
            let (states, parents) = (next.set_len(room), self.parents.set_len(room));
            let mut children = Children { states, parents, len: 0 };
            P::expand(step, layer, &mut children);
            // At the first vertex, one naming of the colors stands for all.
            let len = if P::RENAMES && index == 0 { 1 } else { children.len };
            stepped += layer.len() as u64;
            next.set_len(len);
            std::mem::swap(layer, next);
        }
        Some(stepped)
    }
}
