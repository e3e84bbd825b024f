//! Finding the number of a coloring among millions.

use std::iter::once;

use crate::random::{GOLDEN, mix};

/// A hash table of the numbers of some colorings. It is at most half full.
pub(super) struct Index<'a> {
    /// All colorings, each of `length` pairs of words.
    words: &'a [[u64; 2]],
    length: usize,
    /// The low half of a hash, which is made odd, and a number. A free place has zeros.
    places: Vec<(u32, u32)>,
    /// The hashes that are being looked up, each with what is at its first place.
    sought: Vec<(u64, (u32, u32))>,
}

impl<'a> Index<'a> {
    pub fn new(words: &'a [[u64; 2]], length: usize) -> Self {
        let places = vec![(0, 0); (2 * words.len() / length).next_power_of_two()];
        Self { words, length, places, sought: Vec::new() }
    }

    fn coloring(&self, number: u32) -> &'a [[u64; 2]] {
        &self.words[number as usize * self.length..][..self.length]
    }

    /// The places at which a hash may be, in turn.
    fn places_of(&self, hash: u64) -> impl Iterator<Item = usize> + use<> {
        let mask = self.places.len() - 1;
        ((hash >> (64 - self.places.len().ilog2())) as usize..).map(move |place| place & mask)
    }

    pub fn add(&mut self, number: u32) {
        let hash = hash(self.coloring(number));
        let free = self.places_of(hash).find(|&place| self.places[place].0 == 0);
        free.inspect(|&place| self.places[place] = (hash as u32, number));
    }

    /// Visits the number of each of these colorings that has been added. The first places are all read
    /// before any is used, so that their cache misses overlap.
    pub fn visit_known(&mut self, colorings: &[[u64; 2]], mut visit: impl FnMut(u32)) {
        let mut sought = std::mem::take(&mut self.sought);
        sought.clear();
        for hash in colorings.chunks(self.length).map(hash) {
            sought.extend(self.places_of(hash).next().map(|place| (hash, self.places[place])));
        }
        for (coloring, &(hash, first)) in colorings.chunks(self.length).zip(&sought) {
            let entries =
                once(first).chain(self.places_of(hash).skip(1).map(|place| self.places[place]));
            let mut taken = entries.take_while(|&(half, _)| half != 0);
            let known = taken
                .find(|&(half, number)| half == hash as u32 && self.coloring(number) == coloring);
            known.inspect(|&(_, number)| visit(number));
        }
        self.sought = sought;
    }
}

fn hash(coloring: &[[u64; 2]]) -> u64 {
    coloring.iter().fold(0, |hash, &[low, high]| mix(hash ^ low ^ high.wrapping_mul(GOLDEN))) | 1
}
