//! How questions are answered.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::tuning::race::FIRST_LIST_TURN;
use crate::work::Work;

/// A method of counting and listing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engine {
    /// Whichever is expected to be fastest.
    #[default]
    Auto,
    /// The published method, to the letter. It takes connected cubic graphs without loops.
    Paper,
    /// The published method with a tuned order, in vector lanes. It visits every coloring.
    Search,
    /// Breadth first, merging partial solutions that agree on the cut.
    Sweep,
    /// Depth first, following all that each choice forces. It takes only cycles.
    Backtrack,
    /// Kasteleyn's method. It only counts the perfect matchings of planar graphs.
    Pfaffian,
    /// Clause learning. It finds and lists, and cannot count or sample.
    Sat,
}

impl Engine {
    /// All of them. Later releases may add more.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Paper,
        Self::Search,
        Self::Sweep,
        Self::Backtrack,
        Self::Pfaffian,
        Self::Sat,
    ];

    /// The name in lower case, such as `"sweep"`.
    pub fn name(self) -> &'static str {
        ["auto", "paper", "search", "sweep", "backtrack", "pfaffian", "sat"][self as usize]
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What a sweep follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SweepShape {
    /// Whichever is expected to be faster.
    #[default]
    Auto,
    /// An order of the vertices, from both ends.
    Order,
    /// A tree of cuts.
    Tree,
}

impl SweepShape {
    /// All of them. Later releases may add more.
    pub const ALL: &[Self] = &[Self::Auto, Self::Order, Self::Tree];

    /// The name in lower case, such as `"tree"`.
    pub fn name(self) -> &'static str {
        ["auto", "order", "tree"][self as usize]
    }
}

/// A way to make a graph easier before an engine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// Components are counted apart.
    Components,
    /// Marks follow from vertices of low degree and from the constraints.
    ForcedEdges,
    /// Counting the ends of edges shows that there is no solution.
    Parity,
    /// A bridge has a forced mark, or leaves no solution, and the part behind it is contracted.
    Bridges,
    /// The part behind a cut of two edges is contracted.
    TwoEdgeCuts,
    /// The part behind a cut of three edges is contracted.
    ThreeEdgeCuts,
    /// Of several sets of solutions that automorphisms map to one another, one is counted.
    Symmetry,
}

impl Reduction {
    /// All of them. Later releases may add more.
    pub const ALL: &[Self] = &[
        Self::Components,
        Self::ForcedEdges,
        Self::Parity,
        Self::Bridges,
        Self::TwoEdgeCuts,
        Self::ThreeEdgeCuts,
        Self::Symmetry,
    ];

    /// The one for each size of a cut, from 0 edges to 3.
    pub(crate) const OF_CUT: [Self; 4] =
        [Self::Components, Self::Bridges, Self::TwoEdgeCuts, Self::ThreeEdgeCuts];

    /// The name in lower case, such as `"2-cuts"`.
    pub fn name(self) -> &'static str {
        ["components", "forced", "parity", "bridges", "2-cuts", "3-cuts", "symmetry"][self as usize]
    }
}

/// A set of vector instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// The best that the processor has.
    #[default]
    Auto,
    /// AVX-512: Skylake Xeons, Zen 4 and later. With VBMI2, from Ice Lake on, it is faster still.
    Avx512,
    /// AVX2 with BMI2: Haswell, Zen and later.
    Avx2,
    /// What every processor has.
    Portable,
    /// NEON: every 64-bit ARM processor.
    Neon,
}

impl Simd {
    /// All of them: `Auto`, and then the fastest first. Later releases may add more.
    pub const ALL: &[Self] = &[Self::Auto, Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    /// The name in lower case, such as `"avx2"`.
    pub fn name(self) -> &'static str {
        ["auto", "avx512", "avx2", "portable", "neon"][self as usize]
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Settings that change how fast an answer comes, and never a count.
///
/// ```
/// use tait_core::{Engine, Options};
///
/// let options = Options::default().engine(Engine::Sweep).memory(500 << 20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) simd: Simd,
    pub(crate) memory: u64,
    pub(crate) split_depth: Option<usize>,
    pub(crate) sweep_shape: SweepShape,
    /// A bit for each that was chosen. `None` leaves it to the planner.
    pub(crate) reductions: Option<u8>,
    pub(crate) planning: Option<Duration>,
    list_turn: Option<Duration>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Auto,
            simd: Simd::Auto,
            memory: 4 << 30,
            split_depth: None,
            sweep_shape: SweepShape::Auto,
            reductions: None,
            planning: None,
            list_turn: None,
        }
    }
}

impl Options {
    /// Chooses the engine. The default is [`Engine::Auto`].
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Chooses the vector instructions. The default is [`Simd::Auto`].
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Limits the engines' tables to this many bytes. The default is 4 GiB.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Splits the tree of `paper` or `search` into tasks at this many soft vertices.
    pub fn split_depth(self, soft_vertices: usize) -> Self {
        Self { split_depth: Some(soft_vertices), ..self }
    }

    /// Chooses what a sweep follows. The default is [`SweepShape::Auto`].
    pub fn sweep_shape(self, sweep_shape: SweepShape) -> Self {
        Self { sweep_shape, ..self }
    }

    /// Applies just these reductions, and to every graph. By default all are applied, to the graphs that
    /// are hard enough to repay the time. [`Engine::Paper`] takes none.
    pub fn reductions(self, reductions: &[Reduction]) -> Self {
        let bits = reductions.iter().fold(0, |bits, &reduction| bits | 1 << reduction as u8);
        Self { reductions: Some(bits), ..self }
    }

    /// Lets the planner spend up to about this long on each method, where the default is 3 seconds. It
    /// still spends only a small share of what the job is expected to take. The time is counted in work,
    /// so the plan is the same on every machine.
    pub fn planning(self, most: Duration) -> Self {
        Self { planning: Some(most), ..self }
    }

    /// Replaces the first turn of a list's race. A tiny one lets tests see a race on a small graph. This is no
    /// part of the public interface.
    #[doc(hidden)]
    pub fn list_turn(self, turn: Duration) -> Self {
        Self { list_turn: Some(turn), ..self }
    }

    pub(crate) fn first_list_turn(&self) -> Work {
        self.list_turn.map_or(FIRST_LIST_TURN, |turn| {
            Work::of_seconds(turn.as_secs_f64()).max(Work::nanos(1))
        })
    }

    /// Whether no option says how an answer is to be found.
    #[inline]
    pub(crate) fn leaves_the_method_open(&self) -> bool {
        self.engine == Engine::Auto
            && self.sweep_shape == SweepShape::Auto
            && self.reductions.is_none()
            && self.split_depth.is_none()
    }

    /// Whether no option names an engine.
    pub(crate) fn leaves_the_engine_open(&self) -> bool {
        self.engine == Engine::Auto
    }

    /// The most planning for one method, if that was chosen.
    pub(crate) fn most_planning(&self) -> Option<Work> {
        self.planning.map(|most| Work::of_seconds(most.as_secs_f64()))
    }

    pub(crate) fn reduces(&self, reduction: Reduction) -> bool {
        self.reductions.is_none_or(|bits| bits >> reduction as u8 & 1 == 1)
    }

    /// The memory limit, in bytes.
    pub fn memory_limit(&self) -> u64 {
        self.memory
    }
}
