//! A count that is partly done, as a checkpoint keeps it.

use bytemuck::Pod;

use super::block::Block;
use super::counts::Counts;
use super::layer::{Layer, MOST_PART_BITS};
use super::problem::Problem;
use super::route::Route;
use crate::weight::Cost;
use crate::{Count, Error};

/// The layers of one task's sweep.
///
/// It holds states as they lie in memory, so the slots of `plan/layout.rs`, the states of each problem
/// and the hash that divides a join into parts all belong to the checkpoint format.
#[derive(Clone, Debug)]
pub(crate) struct SavedSweep {
    /// The layer of each half.
    pub layers: [SavedLayer; 2],
    /// How far the join has come.
    pub joined: Joined,
}

/// The states of one half.
#[derive(Clone, Debug)]
pub(crate) struct SavedLayer {
    /// The steps that are behind it.
    pub done: usize,
    /// Its states, in any grouping.
    pub blocks: Vec<SavedBlock>,
}

/// Some states, with their counts.
#[derive(Clone, Debug)]
pub(crate) struct SavedBlock {
    /// The words of each state in turn.
    pub states: Vec<u64>,
    /// The words in a count.
    pub limbs: usize,
    /// The words of each count in turn, the least significant first.
    pub counts: Vec<u64>,
    /// The cost of each entry, if the table has costs.
    pub costs: Vec<Cost>,
}

impl SavedBlock {
    /// Its states, the words of their counts, and the words in a count. `None` if these do not agree.
    pub(crate) fn unpack<S: Pod>(self) -> Option<(Vec<S>, Vec<u64>, usize)> {
        let words = size_of::<S>() / 8;
        let len = self.states.len() / words;
        let fits = self.limbs > 0
            && len * words == self.states.len()
            && len.checked_mul(self.limbs) == Some(self.counts.len());
        let states = self.states.chunks_exact(words).map(bytemuck::cast_slice);
        // An empty block could claim any width of counts, and so ask for any amount of memory.
        let limbs = if len == 0 { 1 } else { self.limbs };
        fits.then(|| (states.map(bytemuck::pod_read_unaligned).collect(), self.counts, limbs))
    }
}

/// How far a join has come.
#[derive(Clone, Debug, Default)]
pub(crate) struct Joined {
    /// The join has 2 to this power of parts.
    pub bits: u32,
    /// The parts that are done.
    pub parts: usize,
    /// Their sum.
    pub sum: Count,
}

impl SavedSweep {
    pub(super) fn of<P: Problem>(layers: &[Layer<P>; 2], joined: &Joined) -> Self {
        let save = |block: &Block<P::State>| SavedBlock {
            costs: Vec::new(),
            states: bytemuck::cast_slice(&block.states).to_vec(),
            limbs: block.counts.limbs(),
            counts: block.counts.words().to_vec(),
        };
        let layers = (layers.each_ref()).map(|layer| SavedLayer {
            done: layer.done,
            blocks: layer.blocks.iter().map(save).collect(),
        });
        Self { layers, joined: joined.clone() }
    }

    pub(super) fn restore<P: Problem>(
        self,
        routes: [Route; 2],
        layers: &mut [Layer<P>; 2],
    ) -> Result<Joined, Error> {
        const MISFIT: Error = Error::Inconsistent("the saved sweep does not fit its plan");
        let load = |saved: SavedBlock| {
            let (states, words, limbs) = saved.unpack::<P::State>().ok_or(MISFIT)?;
            Ok::<_, Error>(Block {
                states: states.into(),
                counts: Counts::from_words(words, limbs),
            })
        };
        let Joined { bits, parts, .. } = self.joined;
        if bits > MOST_PART_BITS || parts > 1 << bits {
            return Err(MISFIT);
        }
        for ((saved, route), layer) in self.layers.into_iter().zip(routes).zip(layers) {
            let least_done = if parts > 0 { route.steps.len() } else { 0 };
            if !(least_done..=route.steps.len()).contains(&saved.done) || saved.blocks.is_empty() {
                return Err(MISFIT);
            }
            layer.done = saved.done;
            layer.blocks = saved.blocks.into_iter().map(load).collect::<Result<_, _>>()?;
        }
        Ok(self.joined)
    }
}
