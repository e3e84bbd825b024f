//! What a merge is expected to cost.
//!
//! As for an order, the partial solutions of a part are estimated as if its edges were independent, and
//! a table has no more than those, nor more than its cut has states. Give each end of an edge the weight
//! √p for a mark that has the chance p. A vertex then multiplies the partial solutions by the sum, over
//! its patterns, of the product of their weights. A forced edge has one mark, with the weight 1.
//!
//! Sizes are kept as logarithms in whole units, which add up alike on every machine and never overflow.

use crate::Palette;
use crate::engines::tree::Packing;
use crate::kind::Coverage;
use crate::plan::MAX_WIDTH;
use crate::tuning::sizes::{PER_FORCED_EDGE, PER_PAIRED_EDGE};
use crate::tuning::tree::{PAIR_SECONDS, STATE_PAIRS};

/// A logarithm to the base 2, in 256ths.
pub(super) type Log = i64;

/// Squaring a number doubles its logarithm, and so moves the next bit of that before the point.
const fn log(mut number: f64) -> Log {
    let (mut units, mut bit) = (0, 256);
    while number < 1.0 {
        (number, units) = (2.0 * number, units - 256);
    }
    while bit > 0 {
        while number >= 2.0 {
            (number, units) = (number / 2.0, units + bit);
        }
        (number, bit) = (number * number, bit / 2);
    }
    units
}

/// The number that has this logarithm, to within 6%, and at most 2^500.
#[inline]
fn exp(units: Log) -> f64 {
    // The bits of a floating-point number are nearly its logarithm.
    f64::from_bits(((units.clamp(0, 500 << 8) + (1023 << 8)) as u64) << 44)
}

/// What the model needs to know of a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// The sum over its vertices.
    pub growth: Log,
    /// The open edges of its cut, and the forced ones.
    pub edges: [i64; 2],
}

#[derive(Clone)]
pub(super) struct TreeModel {
    /// For a vertex, by its open and its forced edges.
    growth: [[Log; 4]; 4],
    /// What an open edge of the cut does to the partial solutions.
    per_open_edge: Log,
    /// What an open and a forced edge do to the states, and the share of those that parity allows.
    pub per_state_edge: [Log; 2],
    parity: Log,
    /// Every part is taken to have at least this growth.
    least_growth: Log,
    /// The widest cut that a state holds.
    pub most_width: usize,
}

impl TreeModel {
    pub fn new(coverage: Coverage) -> Self {
        let used = coverage.degree().unwrap_or(1) as f64 / 3.0;
        let weight = |mark: u8| if mark == 0 { 1.0 - used } else { used }.sqrt();
        let growth = |open: usize, forced: usize| {
            let fixed =
                Vec::from_iter((0..(open + forced).min(3)).map(|i| (i >= open).then_some(1)));
            let product =
                |marks: &[u8]| marks.iter().take(open).map(|&m| weight(m)).product::<f64>();
            log(coverage.patterns(&fixed).iter().map(|marks| product(marks)).sum::<f64>().max(0.5))
        };
        let (per_state_edge, parity) = match coverage {
            Coverage::EveryEdge | Coverage::Palette => ([3.0, 1.0], 0.25),
            Coverage::OneAtEachVertex => ([2.0, 1.0], 0.5),
            Coverage::TwoAtEachVertex | Coverage::Path => ([PER_PAIRED_EDGE, PER_FORCED_EDGE], 1.0),
        };
        Self {
            growth: std::array::from_fn(|open| std::array::from_fn(|forced| growth(open, forced))),
            per_open_edge: log(coverage.marks().map(weight).sum()),
            per_state_edge: per_state_edge.map(log),
            parity: log(parity),
            least_growth: 0,
            most_width: MAX_WIDTH,
        }
    }

    /// Each color is taken to be as likely as any other. No edge is forced.
    pub fn of_palette(palette: &Palette) -> Self {
        let (colors, ways) =
            (palette.color_count() as f64, 6.0 * palette.triples().len().max(1) as f64);
        let per_open_edge = log(colors) / 2;
        let growth =
            |open: usize| log(ways).min(open as Log * log(colors)) - open as Log * per_open_edge;
        Self {
            growth: std::array::from_fn(|open| [growth(open); 4]),
            per_open_edge,
            per_state_edge: [log(colors.max(2.0)), 0],
            parity: log(0.25),
            least_growth: 0,
            most_width: Packing::of(palette).most_width(),
        }
    }

    /// The model to anneal by, for a graph of this growth and a tree of this width.
    ///
    /// If half of the graph fills the table of its widest cut, every table is taken to be full. That is a
    /// true bound, and annealing finds far narrower trees by it, as no part is cheap for being small.
    pub fn for_annealing(&self, growth: Log, width: usize) -> Self {
        let half = Extent { growth: growth / 2, edges: [width as i64, 0] };
        let is_full = self.log_size(&half) == self.weight(half.edges) + self.parity;
        Self { least_growth: if is_full { Log::MAX / 2 } else { 0 }, ..self.clone() }
    }

    pub fn of_vertex(&self, edges: [i64; 2]) -> Extent {
        Extent { growth: self.growth[edges[0] as usize][edges[1] as usize], edges }
    }

    /// The states of a cut, but for parity.
    #[inline]
    pub fn weight(&self, [open, forced]: [i64; 2]) -> Log {
        open * self.per_state_edge[0] + forced * self.per_state_edge[1]
    }

    /// A part that has any partial solution is taken to have as many as its cut alone suggests.
    #[inline]
    fn log_size(&self, part: &Extent) -> Log {
        let unmerged = part.growth.max(self.least_growth) + part.edges[0] * self.per_open_edge;
        unmerged.min(self.weight(part.edges) + self.parity).max(0)
    }

    /// The states in a part's table.
    pub fn size(&self, part: &Extent) -> f64 {
        exp(self.log_size(part))
    }

    /// The seconds that the tables of a merge take. A cut that is too wide counts as very slow.
    #[inline]
    pub fn seconds(&self, [a, b]: [&Extent; 2], union: &Extent) -> f64 {
        let [left, right, whole] = [a, b, union].map(|part| self.log_size(part));
        // Two states agree on an open edge with the chance that the square of its factor gives.
        let twice_shared = a.edges[0] + b.edges[0] - union.edges[0];
        let pairs = exp(left + right - twice_shared * self.per_open_edge);
        let excess = (union.edges[0] + union.edges[1] - self.most_width as i64).max(0);
        let states = exp(left) + exp(right) + exp(whole + (excess << 10));
        PAIR_SECONDS * (pairs + STATE_PAIRS * states)
    }
}
