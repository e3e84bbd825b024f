//! A solution as the engines see it: two bits for each edge, or for a palette, 16.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::ops::ControlFlow;

use crate::palette::ColorId;
use crate::question::Mark;
use crate::random::GOLDEN;
use crate::{Edge, Graph, Question};

/// Where an engine sends solutions. The receiver may overwrite them.
pub(crate) type RawSink<'a> = dyn FnMut(&mut Marks) -> ControlFlow<()> + 'a;

/// The low and the high bits of the edges' marks, 64 edges to a pair of words.
///
/// A coloring by a palette has the numbers of eight colors in each pair, and its own three methods below.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks(Vec<[u64; 2]>);

/// A set of solutions. A list looks each of its solutions up in one, so the hash takes a product for each
/// pair of words and no more.
pub(crate) type MarksSet = HashSet<Marks, BuildHasherDefault<ProductHasher>>;

impl Hash for Marks {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|&[low, high]| hasher.write_u64(low ^ high.rotate_left(29)));
    }
}

#[derive(Default)]
pub(crate) struct ProductHasher(u64);

impl Hasher for ProductHasher {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * u128::from(GOLDEN);
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl From<Vec<[u64; 2]>> for Marks {
    fn from(words: Vec<[u64; 2]>) -> Self {
        Self(words)
    }
}

impl Marks {
    /// Makes it `edges` marks long, all 0.
    pub fn reset(&mut self, edges: usize) {
        self.0.clear();
        self.0.resize(edges.div_ceil(64), [0; 2]);
    }

    /// Copies other marks into this memory.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// About the memory that a copy takes in a collection.
    pub fn bytes_to_keep(&self) -> usize {
        128 + size_of_val(self.words())
    }

    /// The length of [`words`](Self::words) in a solution of a question.
    pub fn words_for(graph: &Graph, question: &Question) -> usize {
        graph.edge_count().div_ceil(if question.palette.is_some() { 8 } else { 64 })
    }

    /// How many solutions of a question fit in about `bytes`. It is at least one.
    pub fn fitting_in(bytes: usize, graph: &Graph, question: &Question) -> usize {
        1 + bytes / (128 + Self::words_for(graph, question) * size_of::<[u64; 2]>())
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

    /// Takes the colors of all edges, each from 0 to 2. It does eight at once.
    pub fn fill_colors(&mut self, colors: &[u8]) {
        const LOW_BITS: u64 = 0x0101_0101_0101_0101;
        // The product moves bit 8i to bit 56 + i, so the bytes 1, 0, 1, 0, .. give 0b101.
        let gather = |bytes: u64| (bytes & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        self.reset(colors.len());
        let (eights, rest) = colors.as_chunks::<8>();
        for (index, eight) in eights.iter().enumerate() {
            let (marks, words) = (u64::from_le_bytes(*eight) + LOW_BITS, &mut self.0[index / 8]);
            words[0] |= gather(marks) << (index % 8 * 8);
            words[1] |= gather(marks >> 1) << (index % 8 * 8);
        }
        (8 * eights.len() as u32..)
            .zip(rest)
            .for_each(|(edge, color)| self.set(Edge(edge), color + 1));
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

    /// Makes it a coloring by a palette, in which each of `edges` edges has the color 0.
    pub fn reset_colors(&mut self, edges: usize) {
        self.reset(8 * edges);
    }

    #[inline]
    pub fn color(&self, edge: Edge) -> ColorId {
        (self.0.as_flattened()[edge.index() / 4] >> (edge.0 % 4 * 16)) as ColorId
    }

    #[inline]
    pub fn set_color(&mut self, edge: Edge, color: ColorId) {
        let change = u64::from(self.color(edge) ^ color) << (edge.0 % 4 * 16);
        self.0.as_flattened_mut()[edge.index() / 4] ^= change;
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
