//! A narrow cut into two halves of about the same size, by simulated annealing.

use super::Frontier;
use crate::Vertex;
use crate::random::Random;
use crate::tuning::ordering::{COLD, HOT};

#[derive(Default)]
pub(crate) struct Bisection {
    /// 1 or -1.
    side: Vec<i8>,
    best: Vec<i8>,
}

impl Bisection {
    /// Sets `half` to one side of the best cut met in `tries` runs of annealing, each of `passes` passes.
    pub fn search(
        &mut self,
        graph: &Frontier,
        tries: usize,
        passes: usize,
        random: &mut Random,
        half: &mut Vec<Vertex>,
    ) {
        (0..tries).fold(i32::MAX, |lowest, _| self.anneal(graph, passes, random, lowest));
        half.clear();
        half.extend((0..).map(Vertex).zip(&self.best).filter(|v| *v.1 > 0).map(|v| v.0));
    }

    /// Keeps a cut if its energy is below `lowest`, and returns the lowest energy so far.
    fn anneal(
        &mut self,
        graph: &Frontier,
        passes: usize,
        random: &mut Random,
        mut lowest: i32,
    ) -> i32 {
        let vertices = || (0..graph.vertex_count() as u32).map(Vertex);
        self.side.clear();
        self.side.extend(vertices().map(|vertex| 1 - 2 * (vertex.0 % 2) as i8));
        self.best.resize(self.side.len(), 0);
        let side = self.side.as_mut_slice();
        // The cut is measured from where it started. `excess` is one side's size less the other's.
        let (mut cut, mut excess) = (0, graph.vertex_count() as i32 % 2);
        for pass in 0..passes {
            let chance = HOT + (COLD - HOT) * pass as f64 / passes as f64;
            let odds = odds(chance);
            for vertex in vertices() {
                let own = side[vertex];
                let growth: i8 = (graph.neighbours(vertex).iter())
                    .map(|&other| own * side[other] * i8::from(other != vertex))
                    .sum();
                let (new_cut, new_excess) = (cut + i32::from(growth), excess - 2 * i32::from(own));
                let rise = energy(new_cut, new_excess) - energy(cut, excess);
                let moves = (random.next() as u32) < odds[rise.clamp(0, 31) as usize];
                side[vertex] = std::hint::select_unpredictable(moves, -own, own);
                (cut, excess) =
                    std::hint::select_unpredictable(moves, (new_cut, new_excess), (cut, excess));
                if 2 * pass >= passes && energy(cut, excess) < lowest {
                    lowest = energy(cut, excess);
                    self.best.copy_from_slice(side);
                }
            }
        }
        lowest
    }
}

/// In eighths of a cut edge. A lopsided cut is narrower, but leaves one large half to sweep.
#[inline]
fn energy(cut: i32, excess: i32) -> i32 {
    8 * cut + excess * excess / 8
}

/// The chance of each rise in energy, out of 2^32.
fn odds(chance: f64) -> [u32; 32] {
    let per_eighth = chance.sqrt().sqrt().sqrt();
    let mut odds = f64::from(u32::MAX) / per_eighth;
    std::array::from_fn(|_| {
        odds *= per_eighth;
        odds as u32
    })
}
