//! The steps of a sweep through a graph of up to 64 vertices, planned in well under a microsecond.

use std::hint::select_unpredictable as select;

use super::{MAX_WIDTH, Slot, Slots, Step};
use crate::graph::{Masks, VertexSet, members};
use crate::tuning::small::{CUT_EDGE_WEIGHT, MIDDLE_RANGE, SOFT_NEIGHBOUR_WEIGHT};
use crate::{Graph, Vertex};

const MOST: usize = Masks::MOST_VERTICES;
/// No edge has this number. It stands for an edge that does not arrive, so that no branch is needed.
const SPARE: usize = 2 * MOST - 1;

pub(crate) struct SmallPlan {
    /// The steps from each end of the order to the middle cut, whose edges have the same slots in both.
    pub halves: [Vec<Step>; 2],
    order: [u8; MOST],
    /// The size of the cut after each vertex of the order.
    cuts: [u8; MOST],
    /// The slot of each edge, while it is in the cut.
    slots: [Slot; 2 * MOST],
}

impl Default for SmallPlan {
    fn default() -> Self {
        Self { halves: Default::default(), order: [0; MOST], cuts: [0; MOST], slots: [0; 2 * MOST] }
    }
}

impl SmallPlan {
    /// Returns false if the order is too wide.
    #[inline(always)]
    pub fn compile(&mut self, graph: &Graph, masks: &Masks) -> bool {
        let vertices = graph.vertex_count();
        self.choose_order(masks);
        // The masks show parallel edges as one. The edges that this hides may be in any cut.
        let hidden =
            graph.edge_count() - (3 * vertices - masks.of_degree_2.count_ones() as usize) / 2;
        if self.cuts[..vertices].iter().any(|&cut| usize::from(cut) + hidden >= MAX_WIDTH) {
            return false;
        }
        let around = (vertices / 2).saturating_sub(MIDDLE_RANGE).max(1)
            ..vertices.min(vertices / 2 + MIDDLE_RANGE);
        let cost = |&middle: &usize| {
            CUT_EDGE_WEIGHT * usize::from(self.cuts[middle - 1]) + middle.abs_diff(vertices / 2)
        };
        self.lay_out(graph, masks, around.min_by_key(cost).unwrap_or(1));
        true
    }

    /// Takes a rigid vertex if there is one, and else the soft one that brings the next rigid ones nearest.
    #[inline(always)]
    fn choose_order(&mut self, graph: &Masks) {
        let (mut left, mut reached, mut rigid, mut cut) = (graph.vertices, 0, 0, 0);
        // Of equally good vertices, the one that has waited longest comes first.
        let mut ranks = [0u16; MOST];
        for place in 0..graph.vertices.count_ones() as usize {
            let vertex = match (rigid & left, reached & left) {
                (0, 0) => left.trailing_zeros() as usize,
                (0, soft) => best_soft(graph, (soft, left), &ranks),
                (rigid, _) => rigid.trailing_zeros() as usize,
            };
            let neighbours = graph.neighbours(vertex);
            left ^= 1 << vertex;
            // Only a vertex that is reached for the first time can be soft.
            let ahead = neighbours & left;
            for other in [ahead.trailing_zeros(), 63u32.wrapping_sub(ahead.leading_zeros())] {
                ranks[other as usize % MOST] = (MOST - 1 - place) as u16;
            }
            cut = cut + 2 * ahead.count_ones() - neighbours.count_ones();
            (rigid, reached) =
                (rigid | neighbours & (reached | graph.of_degree_2), reached | neighbours);
            (self.order[place % MOST], self.cuts[place % MOST]) = (vertex as u8, cut as u8);
        }
    }

    /// Slots are handed out from the middle backwards, as in a [`Layout`](super::Layout).
    #[inline(always)]
    fn lay_out(&mut self, graph: &Graph, masks: &Masks, middle: usize) {
        let (left, right) = self.order[..graph.vertex_count()].split_at(middle);
        let first_half: VertexSet = left.iter().map(|&vertex| 1 << vertex).sum();
        let mut width = 0;
        for edge in graph.edges() {
            let [u, v] = graph.ends(edge);
            self.slots[edge.index() % (2 * MOST)] = width;
            width += ((first_half >> u.0 ^ first_half >> v.0) & 1) as Slot;
        }
        let [forward, backward] = &mut self.halves;
        let (halves, slots) = ([first_half, masks.vertices ^ first_half], &mut self.slots);
        compile_half(graph, (halves[0], width), left.iter().rev(), slots, forward);
        compile_half(graph, (halves[1], width), right.iter(), slots, backward);
        backward.iter_mut().for_each(|step| step.is_backward = true);
    }
}

#[inline(always)]
fn best_soft(graph: &Masks, (soft, left): (VertexSet, VertexSet), ranks: &[u16; MOST]) -> usize {
    let (mut near, mut shared) = (0, 0);
    for vertex in members(soft) {
        let ahead = graph.neighbours(vertex) & left;
        (near, shared) = (near | ahead, shared | near & ahead);
    }
    let score = |vertex: usize| {
        let neighbours = graph.neighbours(vertex);
        let gain = SOFT_NEIGHBOUR_WEIGHT * (neighbours & soft).count_ones()
            + (neighbours & shared).count_ones();
        (gain as usize * MOST + usize::from(ranks[vertex])) * MOST + vertex
    };
    members(soft).map(score).max().unwrap_or(0) % MOST
}

/// `backwards` goes through the vertices of `earlier`, from a middle cut that has this width.
#[inline(always)]
fn compile_half<'a>(
    graph: &Graph,
    (mut earlier, width): (VertexSet, Slot),
    backwards: impl ExactSizeIterator<Item = &'a u8>,
    slots: &mut [Slot; 2 * MOST],
    steps: &mut Vec<Step>,
) {
    let mut taken: Slots = (1 << width) - 1;
    steps.resize_with(backwards.len(), Step::default);
    for (step, &vertex) in steps.iter_mut().rev().zip(backwards) {
        earlier ^= 1 << vertex;
        // Each edge takes its place among those that arrive or those that go on. No branch tells which.
        let (mut arriving, mut ins, mut outs, mut lens) = ([SPARE; 4], [0; 3], [0; 4], [0; 2]);
        for link in graph.links(Vertex(vertex.into())) {
            let (arrives, edge) = (earlier >> link.to.0 & 1 == 1, link.edge.index() % (2 * MOST));
            (arriving[lens[0] % 4], outs[lens[1] % 4]) =
                (select(arrives, edge, SPARE), slots[edge]);
            taken &= !(Slots::from(!arrives).wrapping_shl(slots[edge].into()));
            lens = [lens[0] + usize::from(arrives), lens[1] + usize::from(!arrives)];
        }
        for (place, slot) in ins.iter_mut().enumerate() {
            *slot = select(place == 0 && lens[1] > 0, outs[0], taken.trailing_ones() as Slot);
            slots[arriving[place] % (2 * MOST)] = *slot;
            taken |= Slots::from(place < lens[0]).wrapping_shl((*slot).into());
        }
        (step.ins, step.outs) = (ins.into(), [outs[0], outs[1], outs[2]].into());
        step.ins.truncate(lens[0]);
        step.outs.truncate(lens[1]);
    }
}
