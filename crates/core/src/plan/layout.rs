//! A first run, compiled to steps over the slots of a state.

use arrayvec::ArrayVec;

use crate::method::FirstRun;
use crate::{Edge, Vertex};

/// Where a state keeps an edge, for as long as it is in the cut.
pub(crate) type Slot = u8;

/// A set of slots, a bit for each.
pub(crate) type Slots = u32;

/// A vertex: it takes edges out of the cut, and puts others in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Step {
    pub ins: ArrayVec<Slot, 3>,
    /// If there are both, the first of `outs` is the first of `ins`.
    pub outs: ArrayVec<Slot, 3>,
    /// The edge in each of `outs`.
    pub edges: ArrayVec<Edge, 3>,
    /// Whether to look for equal states after this step.
    pub merges: bool,
    /// Its own vertex, and whether it is in the second half.
    pub vertex: Vertex,
    pub is_backward: bool,
    /// What a question about paths asks here: whether the vertex is an end, and that one of some slots be used.
    pub ending: Ending,
    pub one_of: Slots,
}

/// Whether a vertex is an end of a Hamiltonian path.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ending {
    #[default]
    May,
    Must,
    Never,
}

impl Step {
    pub fn closed(&self) -> Slots {
        self.ins.iter().fold(0, |slots, slot| slots | 1 << slot)
    }

    pub fn opened(&self) -> Slots {
        self.outs.iter().fold(0, |slots, slot| slots | 1 << slot)
    }

    /// A soft step is one to one, and the only common step that makes a layer grow.
    pub fn is_soft(&self) -> bool {
        self.ins.len() == 1 && self.outs.len() == 2
    }
}

/// The steps from each end of the order to the middle cut, whose edges have the same slots in both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub halves: [Vec<Step>; 2],
    slot_of: Vec<Slot>,
}

impl Layout {
    /// The number of edges in the graph.
    pub fn edge_count(&self) -> usize {
        self.slot_of.len()
    }

    /// Slots are handed out from the middle backwards. No cut is wider than [`MAX_WIDTH`].
    pub fn compile(&mut self, run: &FirstRun, edges: usize, middle: usize) {
        const NONE: Slot = Slot::MAX;
        let (left, right) = run.turns.split_at(middle);
        self.slot_of.clear();
        self.slot_of.resize(edges, NONE);
        right.iter().flat_map(|turn| turn.closed()).for_each(|&edge| self.slot_of[edge] = 0);
        let mut width = 0;
        for &edge in left.iter().flat_map(|turn| turn.opened()) {
            if self.slot_of[edge] != NONE {
                self.slot_of[edge] = width;
                width += 1;
            }
        }
        self.compile_half(
            0,
            width,
            left.iter().rev().map(|turn| (turn.vertex, turn.closed(), turn.opened())),
        );
        self.compile_half(
            1,
            width,
            right.iter().map(|turn| (turn.vertex, turn.opened(), turn.closed())),
        );
    }

    fn compile_half<'a>(
        &mut self,
        half: usize,
        width: Slot,
        backwards: impl Iterator<Item = (Vertex, &'a [Edge], &'a [Edge])>,
    ) {
        let steps = &mut self.halves[half];
        steps.clear();
        let mut taken: Slots = (1 << width) - 1;
        for (vertex, ins, outs) in backwards {
            let mut step = Step {
                edges: outs.iter().copied().collect(),
                vertex,
                is_backward: half == 1,
                ..Step::default()
            };
            step.outs = outs.iter().map(|&edge| self.slot_of[edge]).collect();
            taken &= !step.opened();
            for (index, &edge) in ins.iter().enumerate() {
                let reused = step.outs.first().filter(|_| index == 0);
                let slot = reused.copied().unwrap_or(taken.trailing_ones() as Slot);
                self.slot_of[edge] = slot;
                taken |= 1 << slot;
                step.ins.push(slot);
            }
            // Of several rigid steps in a row, only the last merges.
            step.merges = !step.is_soft() && steps.last().is_none_or(|next| next.ins.len() < 2);
            steps.push(step);
        }
        steps.reverse();
    }
}
