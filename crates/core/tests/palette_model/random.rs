//! Random palettes, with weights and opposites.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::{Billionths, Color, Model, ONE, Source, decimal};

const HEAVIEST: Billionths = ONE * ONE - 1;

/// A palette takes all its weights from one of these, so ties are common.
const WEIGHTS: &[&[Billionths]] = &[
    &[0],
    &[-7 * ONE],
    &[0, 0, ONE],
    &[0, ONE, 2 * ONE],
    &[-3 * ONE, -ONE, 0, 2 * ONE, 5 * ONE],
    &[-3 * ONE / 2, ONE / 10, ONE / 5, 3 * ONE / 10],
    &[0, ONE, 100 * ONE, 70_000 * ONE],
    &[-HEAVIEST, -1, 0, 1, HEAVIEST - 1, HEAVIEST],
];

struct Dice(ChaCha8Rng);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

impl Model {
    /// Most have up to 6 colors. A few are many copies of such a one, so that their colors pass 64 and 256.
    pub fn random(seed: u64) -> Self {
        let dice = &mut Dice(ChaCha8Rng::seed_from_u64(seed));
        let size = dice.pick(&[1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6]);
        let (triples, opposites) = (triples(size, dice), opposites(size, dice));
        let total = if dice.below(10) == 0 { dice.pick(&[20, 70, 270]) } else { size };
        let firsts = (0..total.div_ceil(size)).map(|copy| copy * size);

        let weights = dice.pick(WEIGHTS);
        let opposites = firsts.clone().flat_map(|first| opposites.iter().map(move |c| first + c));
        let colors = Vec::from_iter(opposites.enumerate().map(|(color, opposite)| Color {
            name: format!("{}{color}", dice.pick(&["", "c", "-", "é"])),
            opposite,
            weight: dice.pick(weights),
        }));
        let copies = firsts.flat_map(|first| triples.iter().map(move |t| t.map(|c| first + c)));
        let triples = Vec::from_iter(copies);
        Self::new(Source::File(lines(&colors, &triples, dice)), colors, &triples)
    }
}

/// Each color is in one at least. Some may come twice.
fn triples(size: usize, dice: &mut Dice) -> Vec<[usize; 3]> {
    let mut triples = Vec::new();
    let least = 1 + dice.below(2 * size);
    while triples.len() < least || (0..size).any(|color| !triples.as_flattened().contains(&color)) {
        triples.push([(); 3].map(|()| dice.below(size)));
    }
    triples
}

fn opposites(size: usize, dice: &mut Dice) -> Vec<usize> {
    let mut opposites = Vec::from_iter(0..size);
    for _ in 0..dice.pick(&[0, 0, 2, 8]) {
        let [a, b] = [(); 2].map(|()| dice.below(size));
        if opposites[a] == a && opposites[b] == b {
            opposites.swap(a, b);
        }
    }
    opposites
}

/// The lines of its file, in a random order.
fn lines(colors: &[Color], triples: &[[usize; 3]], dice: &mut Dice) -> Vec<String> {
    let written = |triple: &[usize; 3]| triple.map(|color| colors[color].name.as_str()).join(" ");
    let mut lines = Vec::from_iter(triples.iter().map(written));
    for (color, Color { name, opposite, weight }) in colors.iter().enumerate() {
        if *weight != 0 {
            lines.push(format!("weight: {name} {}", decimal(*weight)));
        }
        if *opposite > color {
            lines.push(format!("opposite: {name} {}", colors[*opposite].name));
        }
    }
    lines.sort_by_cached_key(|_| dice.0.next_u32());
    lines
}
