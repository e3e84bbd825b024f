//! A count that is partly done, as a checkpoint keeps it.

use serde::{Deserialize, Serialize};

use super::block::Block;
use super::counts::Counts;
use super::layer::Layer;
use super::layout::Route;
use super::problem::Problem;
use crate::{Count, Error};

/// The layers of one task's sweep.
///
/// It holds states as they lie in memory, so the slots of `layout.rs`, the states of each problem
/// and the hash that divides a join into parts all belong to the checkpoint format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    layers: [SavedLayer; 2],
    joined: Joined,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedLayer {
    done: usize,
    blocks: Vec<SavedBlock>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedBlock {
    states: Vec<u64>,
    limbs: usize,
    counts: Vec<u64>,
}

/// How far a join has come: the sum over the first `parts` of `2^bits`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Joined {
    pub bits: u32,
    pub parts: usize,
    pub sum: Count,
}

impl Snapshot {
    pub(super) fn of<P: Problem>(layers: &[Layer<P>; 2], joined: &Joined) -> Self {
        let save = |block: &Block<P::State>| SavedBlock {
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
            let words = size_of::<P::State>() / 8;
            let len = saved.states.len() / words;
            if saved.limbs == 0 || len.checked_mul(saved.limbs) != Some(saved.counts.len()) {
                return Err(MISFIT);
            }
            let states = saved.states.chunks_exact(words).map(bytemuck::cast_slice);
            let states: Vec<P::State> = states.map(bytemuck::pod_read_unaligned).collect();
            Ok(Block {
                states: states.into(),
                counts: Counts::from_words(saved.counts, saved.limbs),
            })
        };
        for ((saved, route), layer) in self.layers.into_iter().zip(routes).zip(layers) {
            if saved.done > route.steps.len() || saved.blocks.is_empty() || self.joined.bits > 20 {
                return Err(MISFIT);
            }
            layer.done = saved.done;
            layer.blocks = saved.blocks.into_iter().map(load).collect::<Result<_, _>>()?;
        }
        Ok(self.joined)
    }
}
