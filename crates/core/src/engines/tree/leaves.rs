//! What the vertices allow, and how the marks or colors of a cut are packed into a word.

use arrayvec::ArrayVec;

use super::number::Number;
use super::state::State;
use super::table::{Sums, Table};
use crate::engines::sweep::Context;
use crate::engines::sweep::route::Planes;
use crate::kind::Coverage;
use crate::palette::{ColorId, PaletteProblem};
use crate::plan::{MAX_WIDTH, Scheme, Slot, Slots};
use crate::question::Mark;
use crate::{Edge, Error, Palette, Vertex};

/// Where the tables of the single vertices come from.
#[derive(Clone, Copy)]
pub(crate) enum Leaves<'a> {
    /// A kind with marks. `fixed` has the mark of each edge that is pinned.
    Marks { coverage: Coverage, scheme: Scheme, fixed: &'a [Option<Mark>] },
    /// A palette. The costs in the tables are twice the true ones, as both ends pay for an edge.
    Colors(PaletteProblem<'a>),
}

/// A loop is in no cut. The leaf of its vertex keeps its color in this slot, which no merge looks at.
pub(super) const LOOP_SLOT: Slot = 2;

impl Leaves<'_> {
    pub(super) fn packing(self) -> Packing {
        match self {
            Self::Marks { .. } => Packing::of_bits(2),
            Self::Colors(problem) => Packing::of(problem.palette),
        }
    }

    pub(super) fn table<S: State, N: Number>(
        self,
        context: &Context,
        vertex: Vertex,
        cut: &[Edge],
    ) -> Result<Table<S>, Error> {
        let problem = match self {
            Self::Marks { coverage, fixed, .. } => {
                let fixed: ArrayVec<_, 3> = cut.iter().map(|&edge| fixed[edge]).collect();
                let states = coverage.patterns(&fixed).iter().map(|p| S::of_vertex(p)).collect();
                return Ok(Table::of_states(states));
            }
            Self::Colors(problem) => problem,
        };
        let (edges, shape) = problem.palette.star(problem.graph, vertex);
        let slot =
            |edge| cut.iter().position(|own| own == edge).map_or(LOOP_SLOT, |slot| slot as Slot);
        let (slots, packing) =
            (ArrayVec::<_, 3>::from_iter(edges.iter().map(slot)), self.packing());
        let ways = &problem.palette.ways(shape).list;
        let mut sums = Sums::<S, N>::new(ways.len().min(1 << 12), 1);
        for way in ways.iter().map(|way| &way[..edges.len()]) {
            if edges.iter().zip(way).all(|(&edge, &color)| problem.allows(edge, color)) {
                let state: Planes =
                    way.iter().zip(&slots).map(|(&color, &slot)| packing.place(color, slot)).sum();
                sums.add(bytemuck::cast_ref(&state), problem.twice_cost(shape, way), &[1], &[1]);
                context.check_memory(sums.bytes())?;
            }
        }
        Ok(sums.finish())
    }
}

/// A word is divided evenly into a *plane* for each bit of a color, and a slot has one bit in each plane. With
/// two planes, slot 3 has the bits 3 and 35.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    planes: u32,
    /// The bits in a plane, and the lowest bit of each.
    stride: u32,
    lowest: Planes,
}

impl Packing {
    pub fn of(palette: &Palette) -> Self {
        Self::of_bits(palette.bits().max(2))
    }

    pub(super) fn of_bits(planes: u32) -> Self {
        let stride = Planes::BITS / planes;
        Self { planes, stride, lowest: (0..planes).map(|plane| 1 << (plane * stride)).sum() }
    }

    /// The widest cut that it holds.
    pub fn most_width(self) -> usize {
        MAX_WIDTH.min(self.stride as usize)
    }

    /// The bits of these slots.
    #[inline(always)]
    pub(super) fn bits_of(self, slots: Slots) -> Planes {
        Planes::from(slots) * self.lowest
    }

    #[inline]
    pub(super) fn place(self, color: ColorId, slot: Slot) -> Planes {
        let bit = |plane: u32| Planes::from(color >> plane & 1) << (plane * self.stride);
        (0..self.planes).map(bit).sum::<Planes>() << slot
    }

    #[inline]
    pub(super) fn color_in(self, state: Planes, slot: Slot) -> ColorId {
        let bit = |plane: u32| ((state >> slot >> (plane * self.stride)) as ColorId & 1) << plane;
        (0..self.planes).map(bit).sum()
    }
}
