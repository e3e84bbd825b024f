//! Tait cycles in bulk: hundreds of colorings side by side, one bit of each in a word.
//!
//! The colors of all edges are replayed from the choices in the lanes. Each edge then has, for each
//! pair of colors, a word whose bit i says that it lies on that Tait cycle of coloring i. One AND and
//! one OR carry "is joined to the last vertex" across an edge for all the colorings at once.
//!
//! Everything here is inlined into [`Lanes::vectorized`](crate::simd::Lanes::vectorized).

use std::array::from_fn;
use std::ops::ControlFlow;

use super::program::Program;
use super::reach::Reach;
use super::slice::{Slice, WORDS, transpose};
use crate::engines::paper::Subtree;
use crate::method::FirstRun;
use crate::solution::{Marks, RawSink};

/// The three Tait cycles, in the paper's order: without color 3, without 2, and without 1.
type Factors = [Slice; 3];

/// An edge lies on the Tait cycle without 2 if its color is odd, that is, if its low bit is set.
#[inline(always)]
fn factors(low: Slice, high: Slice) -> Factors {
    [low ^ high, low, high]
}

/// A batch that has at most this many colorings in each word is small.
const NARROW: usize = 64 / 3;

#[derive(Default)]
pub(super) struct Bulk {
    /// The Tait cycles through each edge. Entries 1 and 2 are the bits of its color.
    edges: Vec<Factors>,
    packed: Vec<[Slice; 1]>,
    wide: Reach<3>,
    narrow: Reach<1>,
    /// How many turns are replayed, and of how many colorings.
    turns: usize,
    len: usize,
    /// The low and high color bits of 64 edges at a time, a word for each coloring.
    rows: Vec<[[Slice; 64]; 2]>,
    marks: Marks,
}

impl Bulk {
    /// The most colorings in a batch.
    pub const LANES: usize = 64 * WORDS;

    /// Recovers the colors of all painted edges from the choices in lanes that wait for `stage`.
    #[inline(always)]
    pub fn replay(
        &mut self,
        run: &FirstRun,
        program: &Program,
        top: &Marks,
        stage: usize,
        batch: &[u64],
    ) {
        let mut choices = [Slice::default(); 64];
        let (whole, rest) = batch.as_chunks();
        for (row, &lanes) in choices.iter_mut().zip(whole) {
            *row = Slice(lanes);
        }
        if !rest.is_empty() {
            choices[whole.len()].0[..rest.len()].copy_from_slice(rest);
        }
        transpose(&mut choices);

        (self.turns, self.len) = (program.turn_of[stage], batch.len());
        self.edges.resize(run.edges.len(), Factors::default());
        let edges = self.edges.as_mut_slice();
        for &edge in &run.edges[..run.painted_before(program.start)] {
            let color = top.get(edge);
            edges[edge] = factors(Slice::all(color & 1 != 0), Slice::all(color & 2 != 0));
        }
        let mut stage = 0;
        for turn in &run.turns[program.start..self.turns] {
            match (turn.closed(), turn.opened()) {
                (&[old], &[first, second]) => {
                    let ([_, low, high], choice) =
                        (edges[old], choices[Program::choice_bit(stage)]);
                    // Colors 1, 2, 3 go on as 2, 1, 1 under choice 0, and as 3, 3, 2 under 1.
                    let (first_low, first_high) = (!low | (high ^ choice), !high | choice);
                    edges[first] = factors(first_low, first_high);
                    edges[second] = factors(first_low ^ low, first_high ^ high);
                    stage += 1;
                }
                (&[a, b], &[third]) => edges[third] = from_fn(|f| edges[a][f] ^ edges[b][f]),
                _ => {}
            }
        }
    }

    /// The Tait cycles that can still be, or at the end are, Hamiltonian cycles that obey the pins:
    /// those along which every finished vertex reaches an unfinished one, or the last one.
    #[inline(always)]
    pub fn open_factors(&mut self, subtree: &Subtree) -> Factors {
        let Subtree { graph, run, .. } = *subtree;
        let inner = &run.turns[..self.turns.min(run.turns.len() - 1)];
        let present =
            Slice(from_fn(|word| ((1u128 << ((self.len + WORDS - 1 - word) / WORDS)) - 1) as u64));
        let mut open = if self.len <= NARROW * WORDS {
            // The three Tait cycles of a small batch fit side by side in one slice.
            let side_by_side = |factors: Factors| {
                let [a, b, c] = [factors[0] & present, factors[1] & present, factors[2] & present];
                [Slice(from_fn(|w| a.0[w] | b.0[w] << NARROW | c.0[w] << (2 * NARROW)))]
            };
            self.packed.resize(self.edges.len(), Default::default());
            for (packed, &edge) in self.packed.iter_mut().zip(&self.edges) {
                *packed = side_by_side(edge);
            }
            let [open] = self.narrow.connected(graph, inner, &self.packed, Slice::all(true));
            from_fn(|factor| Slice(from_fn(|w| open.0[w] >> (factor * NARROW))) & present)
        } else {
            self.wide.connected(graph, inner, &self.edges, present)
        };
        if self.turns == run.turns.len() {
            for &(edge, mark) in subtree.pins {
                open = from_fn(|factor| {
                    open[factor] & (self.edges[edge][factor] ^ Slice::all(mark == 0))
                });
            }
        }
        open
    }

    /// Sends out the given Tait cycles of the batch, or else all its colorings.
    #[inline(always)]
    pub fn list(&mut self, cycles: Option<Factors>, sink: &mut RawSink) -> ControlFlow<()> {
        if cycles.is_some_and(|[a, b, c]| !(a | b | c).any()) {
            return ControlFlow::Continue(());
        }
        self.rows.clear();
        self.rows.resize(self.edges.len().div_ceil(64), [[Slice::default(); 64]; 2]);
        for (edges, [low, high]) in self.edges.chunks(64).zip(&mut self.rows) {
            for (row, edge) in edges.iter().enumerate() {
                (low[row], high[row]) = (edge[1], edge[2]);
            }
            transpose(low);
            transpose(high);
        }
        self.marks.reset(self.edges.len());
        for index in 0..self.len {
            let Some(cycles) = &cycles else {
                sink(self.coloring(index))?;
                continue;
            };
            for (factor, color) in cycles.iter().zip([3, 2, 1]) {
                if factor.get(index) {
                    self.coloring(index).drop_color(color);
                    sink(&mut self.marks)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn coloring(&mut self, index: usize) -> &mut Marks {
        for (words, [low, high]) in self.marks.words_mut().iter_mut().zip(&self.rows) {
            *words = [low, high].map(|rows| rows[index / WORDS].0[index % WORDS]);
        }
        &mut self.marks
    }
}
