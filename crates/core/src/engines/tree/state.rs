//! The two shapes of state, and how the states of two parts make one of their union.

use arrayvec::ArrayVec;
use bytemuck::Pod;

use super::kernels::{self, END, PathEnds, Renaming};
use super::leaves::Packing;
use crate::Graph;
use crate::engines::AutoTraits;
use crate::engines::sweep::mates::{Mates, UNUSED};
use crate::engines::sweep::route::{Planes, place};
use crate::plan::{Forest, Slot, Slots};
use crate::question::Mark;
use crate::simd::Lanes;

/// Where two parts meet. The edges that they share are in the first slots of both.
pub(super) struct Seam {
    pub shared: Slots,
    /// For each part, the slots of the union that its other edges take, in order.
    pub slots: [Slots; 2],
    /// Whether the union is the whole graph, so that a cycle may close.
    pub is_last: bool,
    pub packing: Packing,
}

impl Seam {
    pub fn of(graph: &Graph, forest: &Forest, node: usize, packing: Packing) -> Self {
        let (shared, slots) = ((1 << forest.nodes[node].shared) - 1, forest.nodes[node].slots);
        Self { shared, slots, is_last: forest.size(node) == graph.vertex_count(), packing }
    }

    /// The bits of a part's states that are about its edges that are not shared.
    pub fn unshared_bits(&self, side: usize) -> Planes {
        self.packing.bits_of(self.moves(side).map(|(from, _)| 1 << from).sum())
    }

    /// Each slot of a part that is not shared, with its slot in the union.
    fn moves(&self, side: usize) -> impl Iterator<Item = (Slot, Slot)> {
        let rest = |slots: &Slots| Some(slots & slots.wrapping_sub(1));
        let left =
            std::iter::successors(Some(self.slots[side]), rest).take_while(|&slots| slots != 0);
        (self.shared.count_ones() as Slot..).zip(left.map(|slots| slots.trailing_zeros() as Slot))
    }
}

/// What a part of the graph passes on to the rest.
pub(super) trait State: Pod + Eq + AutoTraits + 'static {
    /// A state in the slots of the union, ready to be combined.
    type Moved: Copy + Send + Sync;
    /// What [`moved`](Self::moved) needs to know of one side of a seam.
    type Mover: Sync;

    /// The state of a single vertex whose edges have these marks.
    fn of_vertex(marks: &[Mark]) -> Self;

    fn marks(&self) -> Planes;

    fn mover(seam: &Seam, side: usize) -> Self::Mover;

    fn moved(&self, lanes: Lanes, mover: &Self::Mover) -> Self::Moved;

    /// Combines a state with others that have the same marks, `key`, on the shared edges. For each pair
    /// that lives, it appends the place of the other state and the state of the union.
    fn combine(
        lanes: Lanes,
        seam: (&Seam, Planes),
        own: Self::Moved,
        others: &[Self::Moved],
        unions: &mut Unions<Self>,
    );
}

/// The result of [`State::combine`]. The buffers are at least as long as its `others`.
pub(super) struct Unions<S> {
    pub states: Vec<S>,
    pub places: Vec<u32>,
    pub len: usize,
}

impl<S: Pod> Unions<S> {
    pub fn with_room(pairs: usize) -> Self {
        Self { states: vec![S::zeroed(); pairs], places: vec![0; pairs], len: 0 }
    }

    /// Adds a union if it is `alive`. It is written either way, which saves a hard branch.
    #[inline(always)]
    pub fn offer(&mut self, place: u32, state: S, alive: bool) {
        (self.states[self.len], self.places[self.len]) = (state, place);
        self.len += usize::from(alive);
    }
}

/// The colors of the cut's edges, or those that a matching uses.
impl State for Planes {
    type Moved = Self;
    /// The bits that move equally far, with that distance.
    type Mover = ArrayVec<(Planes, u32), 32>;

    fn of_vertex(marks: &[Mark]) -> Self {
        (0..).zip(marks).map(|(slot, &mark)| place(mark, slot)).sum()
    }

    #[inline(always)]
    fn marks(&self) -> Planes {
        *self
    }

    fn mover(seam: &Seam, side: usize) -> Self::Mover {
        let mut runs = Self::Mover::new();
        for (from, to) in seam.moves(side) {
            let (bits, distance) =
                (seam.packing.bits_of(1 << from), u32::from(to.wrapping_sub(from) % 64));
            match runs.last_mut().filter(|run| run.1 == distance) {
                Some(run) => run.0 |= bits,
                None => runs.push((bits, distance)),
            }
        }
        runs
    }

    #[inline(always)]
    fn moved(&self, _: Lanes, runs: &Self::Mover) -> Self {
        runs.iter().fold(0, |all, &(bits, distance)| all | (self & bits).rotate_left(distance))
    }

    #[inline(always)]
    fn combine(
        _: Lanes,
        _: (&Seam, Planes),
        own: Self,
        others: &[Self],
        unions: &mut Unions<Self>,
    ) {
        (0..).zip(others).for_each(|(place, other)| unions.offer(place, own | other, true));
    }
}

/// The cut edges that a cycle uses, and how paths pair them.
impl State for Mates {
    type Moved = PathEnds;
    type Mover = Renaming;

    fn of_vertex(marks: &[Mark]) -> Self {
        let used: ArrayVec<Slot, 3> = (0..).zip(marks).filter(|m| *m.1 == 1).map(|m| m.0).collect();
        let mut mates = Self::EMPTY;
        mates.join::<0>(used[0], used[1]);
        mates
    }

    #[inline(always)]
    fn marks(&self) -> Planes {
        self.used().into()
    }

    fn mover(seam: &Seam, side: usize) -> Self::Mover {
        let mut renaming = Renaming { names: Self::EMPTY, seam: Self::EMPTY, cut: Self::EMPTY };
        for slot in 0..seam.shared.count_ones() as Slot {
            renaming.names.set(slot, slot);
            renaming.seam.set(slot, slot);
        }
        for (from, to) in seam.moves(side) {
            renaming.names.set(from, END | to);
            renaming.cut.set(to, from);
        }
        renaming
    }

    #[inline(always)]
    fn moved(&self, lanes: Lanes, renaming: &Renaming) -> PathEnds {
        kernels::path_ends(lanes, self, renaming)
    }

    #[inline(always)]
    fn combine(
        lanes: Lanes,
        (seam, key): (&Seam, Planes),
        mut own: PathEnds,
        others: &[PathEnds],
        unions: &mut Unions<Self>,
    ) {
        if seam.is_last {
            // With one path taken out, a Hamiltonian cycle is a single path, and no cycle closes.
            let first = key.trailing_zeros() as Slot;
            [own.from_seam.mate(first), first]
                .into_iter()
                .for_each(|end| own.from_seam.set(end, UNUSED));
        }
        kernels::follow_paths(lanes, key as Slots, &own, others, unions);
    }
}
