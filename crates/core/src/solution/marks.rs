//! A solution as the engines see it: two bits for each edge.

use std::ops::ControlFlow;

use crate::question::Mark;
use crate::{Edge, Graph};

/// Where an engine sends solutions. The receiver may overwrite them.
pub(crate) type RawSink<'a> = dyn FnMut(&mut Marks) -> ControlFlow<()> + 'a;

/// The low and the high bits of the edges' marks, 64 edges to a pair of words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Marks(Vec<[u64; 2]>);

impl Marks {
    /// Gives each of so many edges the mark 0.
    pub fn reset(&mut self, edges: usize) {
        self.0.clear();
        self.0.resize(edges.div_ceil(64), [0; 2]);
    }

    /// Copies other marks into this memory.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// How many copies for this graph take about so many bytes. It is at least one.
    pub fn fitting_in(bytes: usize, graph: &Graph) -> usize {
        1 + bytes / (128 + graph.edge_count() / 3)
    }

    /// Takes the marks of all edges, in order.
    #[inline]
    pub fn fill(&mut self, mut marks: impl ExactSizeIterator<Item = Mark>) {
        self.reset(marks.len());
        for words in &mut self.0 {
            *words = (0..64).zip(&mut marks).fold([0; 2], |[low, high], (bit, mark)| {
                [low | u64::from(mark & 1) << bit, high | u64::from(mark >> 1) << bit]
            });
        }
    }

    #[inline]
    pub fn words(&self) -> &[[u64; 2]] {
        &self.0
    }

    #[inline]
    pub fn words_mut(&mut self) -> &mut [[u64; 2]] {
        &mut self.0
    }

    #[inline]
    pub fn get(&self, edge: Edge) -> Mark {
        let [low, high] = self.0[edge.index() / 64].map(|word| word >> (edge.0 % 64) & 1);
        (low | high << 1) as Mark
    }

    #[inline]
    pub fn set(&mut self, edge: Edge, mark: Mark) {
        set_mark(&mut self.0, edge, mark);
    }

    /// Takes the marks of some sets that agree wherever two have one.
    #[inline]
    pub fn set_union<const N: usize>(&mut self, sets: [&[[u64; 2]]; N]) {
        for (index, words) in self.0.iter_mut().enumerate() {
            *words = sets
                .iter()
                .fold([0; 2], |all, set| [all[0] | set[index][0], all[1] | set[index][1]]);
        }
    }

    /// Becomes the cycle `next`, and visits each edge that this adds or removes.
    #[inline]
    pub fn follow(&mut self, next: &Self, mut visit: impl FnMut(Edge)) {
        for (first, ([used, _], [next, _])) in (0..).step_by(64).zip(self.0.iter_mut().zip(&next.0))
        {
            let mut changed = std::mem::replace(used, *next) ^ next;
            while changed != 0 {
                visit(Edge(first + changed.trailing_zeros()));
                changed &= changed - 1;
            }
        }
    }

    /// Turns a coloring into the Tait cycle that leaves out `color`.
    #[inline]
    pub fn drop_color(&mut self, color: Mark) {
        for words in &mut self.0 {
            *words = [(words[0] | words[1]) & !class(*words, color), 0];
        }
    }

    /// Renames the colors so that they first appear as 1, 2, 3.
    #[inline]
    pub fn rename_colors(&mut self) {
        if self.0.is_empty() {
            return;
        }
        let first = self.get(Edge(0));
        let others = |words: [u64; 2]| (words[0] | words[1]) & !class(words, first);
        let second = self.0.iter().find(|&&words| others(words) != 0).map_or(0, |&words| {
            let [low, high] = words.map(|word| word >> others(words).trailing_zeros() & 1);
            (low | high << 1) as Mark
        });
        for words in &mut self.0 {
            *words = [(words[0] | words[1]) & !class(*words, second), others(*words)];
        }
    }
}

#[inline]
pub(crate) fn set_mark(words: &mut [[u64; 2]], edge: Edge, mark: Mark) {
    let bit = edge.0 % 64;
    for (word, value) in words[edge.index() / 64].iter_mut().zip([mark & 1, mark >> 1]) {
        *word = *word & !(1 << bit) | u64::from(value) << bit;
    }
}

/// The edges that have this mark.
#[inline]
fn class([low, high]: [u64; 2], mark: Mark) -> u64 {
    let all_if_clear = |bit: Mark| u64::from(bit).wrapping_sub(1);
    (low ^ all_if_clear(mark & 1)) & (high ^ all_if_clear(mark >> 1))
}
