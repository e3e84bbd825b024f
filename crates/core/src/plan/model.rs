//! How many partial solutions to expect at a cut.
//!
//! If edges were independent, each finished vertex would multiply the partial solutions by 2/√3,
//! and each cut edge by √3 for colorings or by (1 + √2)/√3 for matchings and cycles. Random graphs
//! and cages follow this closely. A sweep merges them, so it never has more than the cut has states.

use super::Scheme;
use crate::Graph;
use crate::tuning::sizes::{
    FORCED_CUT_SHARE, FORCED_EDGE_VERTICES, JOIN_MARGIN, MISSING_END, OPEN_ENDS, PER_COLORED_EDGE,
    PER_MATCHED_EDGE, PER_PAIRED_EDGE, PER_SIGNED_EDGE, PER_VERTEX,
};

/// `scale * base^i`. Multiplication, unlike `powi`, rounds the same way on every machine.
const fn powers<const N: usize>(scale: f64, base: f64) -> [f64; N] {
    let mut table = [scale; N];
    let mut i = 1;
    while i < N {
        table[i] = table[i - 1] * base;
        i += 1;
    }
    table
}

type ByCut = [f64; 128];

// By parity, a cut has only a quarter of the colorings of its edges, and half of their subsets. Renaming
// the colors leaves a sixth.
static BY_VERTICES: [f64; 2048] = powers(1.0, PER_VERTEX);
static RENAMED: ByCut = powers(1.0 / 6.0, PER_COLORED_EDGE);
static RENAMED_STATES: ByCut = powers(1.0 / 24.0, 3.0);
static LABELLED: ByCut = powers(1.0, PER_COLORED_EDGE);
static LABELLED_STATES: ByCut = powers(1.0 / 4.0, 3.0);
static MATCHED: ByCut = powers(1.0, PER_MATCHED_EDGE);
static MATCHED_STATES: ByCut = powers(1.0 / 2.0, 2.0);
static PAIRED_STATES: ByCut = powers(1.0, PER_PAIRED_EDGE);
static SIGNED_STATES: ByCut = powers(1.0, PER_SIGNED_EDGE);
static OPEN: ByCut = powers(OPEN_ENDS[0], PER_MATCHED_EDGE);
static OPEN_STATES: ByCut = powers(OPEN_ENDS[1], PER_PAIRED_EDGE);
static NO_MARGIN: ByCut = [1.0; 128];
static MARGIN: ByCut = powers(1.0, JOIN_MARGIN);
static UNMERGED: ByCut = [f64::MAX; 128];

#[derive(Clone, Copy)]
pub(crate) struct Model {
    by_cut: &'static ByCut,
    states: &'static ByCut,
    /// How many times more states a full layer may have, in a graph that is far from planar. A join
    /// grows with the square of that, so it is planned for the worse case.
    join_margin: &'static ByCut,
    /// A vertex counts for this many sixteenths of a vertex of degree 3.
    stretch: usize,
}

impl Model {
    /// The nodes of the search tree of a cubic graph.
    pub const SEARCH: Self =
        Self { by_cut: &RENAMED, states: &UNMERGED, join_margin: &NO_MARGIN, stretch: 16 };

    pub fn search(graph: &Graph) -> Self {
        Self { stretch: Self::coloring_stretch(graph), ..Self::SEARCH }
    }

    /// The states of a sweep.
    pub fn sweep(graph: &Graph, scheme: Scheme) -> Self {
        let (by_cut, states) = match scheme {
            Scheme::Renamed => (&RENAMED, &RENAMED_STATES),
            Scheme::Labelled => (&LABELLED, &LABELLED_STATES),
            Scheme::EvenFactors => (&MATCHED, &SIGNED_STATES),
            Scheme::Pairings => (&MATCHED, &PAIRED_STATES),
            Scheme::EdgeSets | Scheme::ColorBits => (&MATCHED, &MATCHED_STATES),
            Scheme::OpenPairings => (&OPEN, &OPEN_STATES),
        };
        let stretch = if scheme.ways() == 3 { Self::coloring_stretch(graph) } else { 16 };
        let join_margin = if scheme.pairs_paths() { &MARGIN } else { &NO_MARGIN };
        Self { by_cut, states, join_margin, stretch }
    }

    /// Vertices of low degree leave more colorings.
    fn coloring_stretch(graph: &Graph) -> usize {
        16 + MISSING_END * (3 * graph.vertex_count() - 2 * graph.edge_count())
            / graph.vertex_count().max(1)
    }

    /// The partial solutions after `done` vertices, if none are merged.
    #[inline]
    pub fn paths(&self, done: usize, cut: usize) -> f64 {
        BY_VERTICES[(done * self.stretch / 16).min(BY_VERTICES.len() - 1)]
            * self.by_cut[cut.min(127)]
    }

    /// The most that are left after merging.
    #[inline]
    pub fn states(&self, cut: usize) -> f64 {
        self.states[cut.min(127)]
    }

    #[inline]
    pub fn size(&self, done: usize, cut: usize) -> f64 {
        self.paths(done, cut).min(self.states(cut))
    }

    /// How many pairs of states a join of these two halves will test.
    #[inline]
    pub fn pairs(&self, halves: [Half; 2]) -> f64 {
        let Half { cut, state_cut, .. } = halves[0];
        let (by_cut, most) = (
            self.by_cut[cut.min(127)],
            self.states(state_cut) * self.join_margin[state_cut.min(127)],
        );
        let [left, right] = halves.map(|half| self.paths(half.done, cut).min(most));
        left * right * self.by_cut[0] / (by_cut * by_cut)
    }

    #[inline]
    pub fn size_of(&self, half: Half) -> f64 {
        self.paths(half.done, half.cut).min(self.states(half.state_cut))
    }
}

/// The vertices on one side of a cut, as the sizes that would give the same layer with no forced edge.
#[derive(Clone, Copy)]
pub(crate) struct Half {
    pub done: usize,
    /// The edges that multiply the partial solutions, and those that multiply the states.
    pub cut: usize,
    pub state_cut: usize,
}

impl Half {
    /// `forced` has the forced edges inside it and in its cut.
    #[inline]
    pub fn new(done: usize, cut: usize, forced: [u32; 2]) -> Self {
        let [inside, crossing] = forced.map(|edges| edges as usize);
        Self {
            done: done.saturating_sub((2 * inside + crossing) * FORCED_EDGE_VERTICES / 32),
            cut: cut - crossing,
            state_cut: cut - crossing * (16 - FORCED_CUT_SHARE) / 16,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    #[test]
    fn a_layer_has_no_more_states_than_its_cut() {
        let model = Model::sweep(&named::graph("cube").unwrap(), Scheme::EdgeSets);
        // Half of the subsets of ten edges have the right parity.
        assert_eq!(model.size(1_000_000, 10), 512.0);
        assert!(model.size(8, 10) < 512.0);
    }

    #[test]
    fn forced_edges_shrink_a_half() {
        let model = Model::sweep(&named::graph("cube").unwrap(), Scheme::Pairings);
        let size = |forced| model.size_of(Half::new(40, 16, forced));
        assert_eq!(size([0, 0]), model.size(40, 16));
        assert!(size([5, 3]) < size([5, 0]) && size([5, 0]) < size([0, 0]));
    }
}
