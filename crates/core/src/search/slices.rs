//! Tait cycles in bulk: hundreds of colorings side by side, one bit of each in a word.
//!
//! Everything here is inlined into [`Lanes::vectorized`](crate::simd::Lanes::vectorized).

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, ControlFlow, Not};

use super::program::Program;
use crate::first_run::FirstRun;
use crate::paper::Visit;
use crate::solution::{Marks, Outlet};

const WORDS: usize = 4;

/// One bit for each coloring of a batch. Coloring `i` is bit `i / WORDS` of word `i % WORDS`.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Slice([u64; WORDS]);

impl Slice {
    #[inline(always)]
    fn all(bit: bool) -> Self {
        Self([u64::from(bit).wrapping_neg(); WORDS])
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) != 0
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        self.0[index % WORDS] >> (index / WORDS) & 1 == 1
    }

    #[inline(always)]
    pub fn count(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

macro_rules! bitwise {
    ($($name:ident :: $method:ident),*) => {$(
        impl $name for Slice {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}
bitwise!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl Not for Slice {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::all(true)
    }
}

/// Swaps bit `j` of row `i` with bit `i` of row `j`, in each word.
#[inline(always)]
fn transpose(rows: &mut [Slice; 64]) {
    /// Swaps the off-diagonal quarters of each square block of side `2 * HALF`.
    #[inline(always)]
    fn swap_quarters<const HALF: usize>(rows: &mut [Slice; 64]) {
        // The low half of each group of bits: 0x5555.., 0x3333.., 0x0f0f..
        let mask = u64::MAX / ((1 << HALF) + 1);
        for block in rows.chunks_exact_mut(2 * HALF) {
            let (upper, lower) = block.split_at_mut(HALF);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differ: [u64; WORDS] = from_fn(|w| (upper.0[w] >> HALF ^ lower.0[w]) & mask);
                *upper = *upper ^ Slice(from_fn(|w| differ[w] << HALF));
                *lower = *lower ^ Slice(differ);
            }
        }
    }
    swap_quarters::<32>(rows);
    swap_quarters::<16>(rows);
    swap_quarters::<8>(rows);
    swap_quarters::<4>(rows);
    swap_quarters::<2>(rows);
    swap_quarters::<1>(rows);
}

/// The three Tait cycles, in the paper's order: without color 3, without 2, and without 1.
type Factors = [Slice; 3];

/// An edge lies on the Tait cycle without 2 if its color is odd, that is, if its low bit is set.
#[inline(always)]
fn factors(low: Slice, high: Slice) -> Factors {
    [low ^ high, low, high]
}

#[derive(Default)]
pub(super) struct Slices {
    /// The Tait cycles through each edge. Entries 1 and 2 are the bits of its color.
    edges: Vec<Factors>,
    /// The Tait cycles along which each vertex is joined to the unfinished part.
    reached: Vec<Factors>,
    /// How many turns are replayed, and of how many colorings.
    turns: usize,
    len: usize,
    /// The low and high color bits of 64 edges at a time, a word for each coloring.
    rows: Vec<[[Slice; 64]; 2]>,
    marks: Marks,
}

impl Slices {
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
    pub fn open_factors(&mut self, visit: &Visit) -> Factors {
        let Visit { graph, run, .. } = *visit;
        let inner = &run.turns[..self.turns.min(run.turns.len() - 1)];
        self.reached.clear();
        self.reached.resize(run.turns.len(), [Slice::all(true); 3]);
        let (edges, reached) = (self.edges.as_slice(), self.reached.as_mut_slice());
        inner.iter().for_each(|turn| reached[turn.vertex] = Factors::default());
        let present = Slice(from_fn(|word| {
            let lanes = (self.len + WORDS - 1 - word) / WORDS;
            ((1u128 << lanes) - 1) as u64
        }));
        for pass in 0.. {
            let mut grew = Slice::default();
            for index in 0..inner.len() {
                // Paths run both ways through the order, so the passes do too.
                let vertex =
                    inner[if pass % 2 == 0 { inner.len() - 1 - index } else { index }].vertex;
                let &[a, b, c] = graph.links(vertex) else { continue };
                for factor in 0..3 {
                    let now = reached[a.to][factor] & edges[a.edge][factor]
                        | reached[b.to][factor] & edges[b.edge][factor]
                        | reached[c.to][factor] & edges[c.edge][factor];
                    grew = grew | (now ^ reached[vertex][factor]);
                    reached[vertex][factor] = now;
                }
            }
            if !(grew & present).any() {
                break;
            }
        }
        let mut open = [present; 3];
        for turn in inner {
            open = from_fn(|factor| open[factor] & reached[turn.vertex][factor]);
        }
        if self.turns == run.turns.len() {
            for &(edge, mark) in visit.pins {
                open =
                    from_fn(|factor| open[factor] & (edges[edge][factor] ^ Slice::all(mark == 0)));
            }
        }
        open
    }

    /// Sends out the given Tait cycles of the batch, or else all its colorings.
    #[inline(always)]
    pub fn list(&mut self, cycles: Option<Factors>, outlet: &mut Outlet) -> ControlFlow<()> {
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
                outlet(self.coloring(index))?;
                continue;
            };
            for (factor, color) in cycles.iter().zip([3, 2, 1]) {
                if factor.get(index) {
                    self.coloring(index).drop_color(color);
                    outlet(&mut self.marks)?;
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
