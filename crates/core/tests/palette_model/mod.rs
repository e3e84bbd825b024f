//! Palettes as the manual defines them, in code that shares nothing with the library.
//!
//! The crosscheck in `xtask` includes this module too, so it must use nothing else of these tests.

mod built_in;
mod counting;
mod random;
mod rules;

pub use built_in::BUILT_IN;
pub use counting::count_by_weight;
pub use rules::Rules;

/// A weight, in billionths.
pub type Billionths = i128;

/// The color of each edge at its smaller end, if it has one yet.
pub type Partial = Vec<Option<u16>>;

const ONE: Billionths = 1_000_000_000;

pub struct Model {
    pub source: Source,
    colors: Vec<Color>,
    /// Whether three colors may meet, by [`Model::place`]. Any of the three may be missing.
    may_meet: Vec<bool>,
    /// Whether each edge, with those that meet it, must also have 3 or 5 colors.
    is_normal: bool,
}

/// How `tait` is told of a palette.
#[derive(Clone, Debug)]
pub enum Source {
    Name(String),
    /// The lines of a palette file.
    File(Vec<String>),
}

struct Color {
    name: String,
    opposite: usize,
    weight: Billionths,
}

impl Model {
    fn new(source: Source, colors: Vec<Color>, triples: &[[usize; 3]]) -> Self {
        let may_meet = vec![false; (colors.len() + 1).pow(3)];
        let mut model = Self { source, colors, may_meet, is_normal: false };
        for &[a, b, c] in triples {
            for order in [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]] {
                for kept in 0..8 {
                    let part = [0, 1, 2].map(|i| (kept >> i & 1 == 1).then_some(order[i]));
                    let place = model.place(part);
                    model.may_meet[place] = true;
                }
            }
        }
        model
    }

    fn place(&self, colors: [Option<usize>; 3]) -> usize {
        let missing = self.colors.len();
        colors.iter().fold(0, |place, color| place * (missing + 1) + color.unwrap_or(missing))
    }

    /// The colors that are written. Those of `normal:K` are fewer than the library's.
    pub fn color_count(&self) -> usize {
        self.colors.len()
    }

    pub fn has_weights(&self) -> bool {
        self.colors.iter().any(|color| color.weight != 0)
    }

    pub fn needs_cubic_graphs(&self) -> bool {
        self.is_normal
    }
}

/// A weight with the fewest digits, such as `12` or `-3.5`.
pub fn decimal(weight: Billionths) -> String {
    let sign = if weight < 0 { "-" } else { "" };
    match [weight.abs() / ONE, weight.abs() % ONE] {
        [whole, 0] => format!("{sign}{whole}"),
        [whole, part] => format!("{sign}{whole}.{part:09}").trim_end_matches('0').into(),
    }
}
