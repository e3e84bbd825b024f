//! Palettes: a set of colors, and the triples of them that may meet at a vertex.
//!
//! `built_in.rs` is the list of those that have a name. `builder.rs` makes a user's own, and `file.rs` reads
//! one from text. The engines take a `problem.rs`, and from it the `ways.rs` to color the edges of each vertex.

mod builder;
mod built_in;
mod color_set;
mod file;
mod narrow;
mod problem;
mod ways;

use std::fmt;
use std::sync::{Arc, OnceLock};

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

use crate::Graph;
use crate::weight::{Cost, CostScale, Optimum, Weight};
pub use builder::PaletteBuilder;
pub(crate) use color_set::ColorSet;
pub(crate) use narrow::{CostClass, Narrower, Prices};
use problem::Costs;
pub(crate) use problem::PaletteProblem;
pub(crate) use ways::{SHAPES, Shape, Way, Ways};

/// The number of a color in its palette.
pub(crate) type ColorId = u16;

/// A set of colors, and the triples of them that may meet at a vertex.
///
/// A coloring gives each edge a color. At a vertex of lower degree, the colors must be part of some triple,
/// and a loop is at its vertex twice. A color may have a weight. It may also have an *opposite*, which the
/// edge then shows at its larger end. No renaming of the colors is divided out.
///
/// ```
/// use tait_core::{Kind, Palette, Question, Solver, named};
///
/// let covers = Question::new(Kind::Colorings).palette(&Palette::named("fulkerson")?);
/// let tally = Solver::new().count(&named::graph("petersen")?, &covers)?;
/// assert_eq!(tally.get(Kind::Colorings), Some(&720.into()));
///
/// let matchings = Palette::builder().triple(["in", "out", "out"]).build()?;
/// assert!(Solver::new().exists(&named::graph("cube")?, &covers.palette(&matchings))?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A copy is cheap, and shares the tables that the engines have made for it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Palette(Arc<Data>);

#[derive(Default)]
struct Data {
    /// The name of a built-in one, or else the lines of a file.
    definition: String,
    colors: Vec<ColorData>,
    /// Each is in rising order, and so is the list.
    triples: Vec<[ColorId; 3]>,
    /// Permutations of the colors that keep the triples, the opposites and the weights. They need not be all.
    symmetries: Vec<Vec<ColorId>>,
    needs_cubic: bool,
    /// Whether a cubic graph with a bridge has no coloring.
    forbids_bridges: bool,
    /// See [`Palette::raise_least_cost`].
    raise: Option<fn(&Graph, Cost) -> Cost>,
    /// The rest follows from the above, and is worked out when it is first needed.
    has_opposites: bool,
    ways: [OnceLock<Arc<Ways>>; SHAPES],
    costs: [OnceLock<Costs>; 2],
}

struct ColorData {
    name: String,
    opposite: ColorId,
    weight: Weight,
}

/// Why a [`Palette`] cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", line.map_or(String::new(), |line| format!("line {line}: ")))]
#[non_exhaustive]
pub struct PaletteError {
    /// The line of the text that has the fault, from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl PaletteError {
    fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }
}

impl Palette {
    /// The most colors that a palette can have.
    pub const MAX_COLORS: usize = 1024;
    /// The most triples that a palette can have.
    pub const MAX_TRIPLES: usize = 1 << 24;

    /// A built-in palette, such as `"petersen"`, `"cdc:5"` or `"flow:9/2"`.
    pub fn named(name: &str) -> Result<Self, PaletteError> {
        built_in::named(name).map(Self::new)
    }

    /// The forms of the built-in names, such as `"cdc:K"`, each with a line that describes it.
    pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
        built_in::FAMILIES.iter().map(|family| (family.form, family.description))
    }

    /// Begins a palette of your own.
    pub fn builder() -> PaletteBuilder {
        PaletteBuilder::default()
    }

    /// Reads the text of a palette file. Each line has a triple such as `a b c`, or `weight: COLOR N`, or
    /// `opposite: A B`. A `#` begins a comment.
    pub fn parse(text: &str) -> Result<Self, PaletteError> {
        file::parse(text)
    }

    fn new(mut data: Data) -> Self {
        data.triples.iter_mut().for_each(|triple| triple.sort_unstable());
        data.triples.sort_unstable();
        data.triples.dedup();
        data.has_opposites = (0..).zip(&data.colors).any(|(own, color)| color.opposite != own);
        Self(Arc::new(data))
    }

    /// The name, if it is built in.
    pub fn name(&self) -> Option<&str> {
        Some(self.definition()).filter(|text| !text.contains('\n'))
    }

    /// The name if it is built in, and else a text that [`parse`](Self::parse) reads. Equal palettes have the same.
    pub fn definition(&self) -> &str {
        &self.0.definition
    }

    /// The number of colors. They are numbered from 0. Like a slice, the methods that take a number panic on
    /// one that is out of range.
    pub fn color_count(&self) -> usize {
        self.0.colors.len()
    }

    /// How a color is written. Several colors have one name only where the names of a whole coloring tell them
    /// apart, as in `normal:K`.
    pub fn color_name(&self, color: usize) -> &str {
        &self.0.colors[color].name
    }

    /// What an edge shows at its larger end, if it has this color at its smaller end.
    pub fn opposite(&self, color: usize) -> usize {
        self.0.colors[color].opposite.into()
    }

    /// What an edge weighs that has this color at its smaller end.
    pub fn weight(&self, color: usize) -> Weight {
        self.0.colors[color].weight
    }

    /// The triples, in rising order, and each with its colors in rising order.
    pub fn triples(&self) -> impl ExactSizeIterator<Item = [usize; 3]> + '_ {
        self.0.triples.iter().map(|triple| triple.map(usize::from))
    }

    /// Whether it is defined only on cubic graphs.
    pub fn is_only_for_cubic_graphs(&self) -> bool {
        self.0.needs_cubic
    }

    /// Whether a theorem says that a cubic graph with a bridge has no coloring.
    pub(crate) fn forbids_bridges(&self) -> bool {
        self.0.forbids_bridges
    }

    /// The bits that the number of a color needs.
    pub(crate) fn bits(&self) -> u32 {
        self.color_count().next_power_of_two().ilog2()
    }

    pub(crate) fn symmetries(&self) -> &[Vec<ColorId>] {
        &self.0.symmetries
    }

    /// Whether some triple has these colors.
    #[inline]
    pub(crate) fn has_in_a_triple(&self, colors: &[ColorId]) -> bool {
        let &[a, b, c] = colors else {
            let times = |all: &[ColorId], color| all.iter().filter(|&own| own == color).count();
            let has_all = |triple: &[ColorId; 3]| {
                colors.iter().all(|color| times(colors, color) <= times(triple, color))
            };
            return self.0.triples.iter().any(has_all);
        };
        // As one number, a triple is compared with no branch.
        let key =
            |&[a, b, c]: &[ColorId; 3]| u64::from(a) << 32 | u64::from(b) << 16 | u64::from(c);
        let (least, most) = (a.min(b).min(c), a.max(b).max(c));
        self.0
            .triples
            .binary_search_by_key(&key(&[least, a + b + c - least - most, most]), key)
            .is_ok()
    }

    pub(crate) fn costs(&self, optimum: Optimum) -> &Costs {
        self.0.costs[optimum as usize].get_or_init(|| {
            let weights = Vec::from_iter(self.0.colors.iter().map(|color| color.weight));
            let scale = CostScale::new(&weights, optimum);
            let of_color = Vec::from_iter(weights.iter().map(|&weight| scale.cost(weight)));
            let mut at_a_vertex = vec![Cost::MAX; weights.len()];
            for triple in self.triples() {
                let cost = triple.iter().map(|&color| of_color[color]).sum::<Cost>();
                triple
                    .into_iter()
                    .for_each(|color| at_a_vertex[color] = cost.min(at_a_vertex[color]));
            }
            Costs { scale, of_color, at_a_vertex }
        })
    }

    /// The least cost of a coloring is at least `least`. A theorem may then show that it is at least this.
    pub(crate) fn raise_least_cost(&self, graph: &Graph, optimum: Optimum, least: Cost) -> Cost {
        let theorem = self.0.raise.filter(|_| optimum == Optimum::Min && graph.is_cubic());
        theorem.map_or(least, |raise| raise(graph, least))
    }

    /// The first triple whose colors cost nothing and are their own opposites, if there is one.
    pub(crate) fn free_triple(&self, costs: &[Cost]) -> Option<[ColorId; 3]> {
        let suits = |&color: &ColorId| {
            self.opposite(color.into()) == color.into() && self.can_be_free(color, costs)
        };
        self.0.triples.iter().copied().find(|triple| triple.iter().all(suits))
    }

    /// Whether each coloring of a graph that costs nothing is a 3-edge coloring in the colors of `triple`.
    pub(crate) fn is_only_free_triple(
        &self,
        triple: [ColorId; 3],
        costs: &[Cost],
        graph: &Graph,
    ) -> bool {
        let is_cubic = graph.is_cubic();
        let is_harmless = |other: &[ColorId; 3]| {
            let free = ArrayVec::<_, 3>::from_iter(
                other.iter().filter(|&&color| self.can_be_free(color, costs)),
            );
            // At a vertex of lower degree, a part of a triple is enough.
            is_cubic && !free.is_full()
                || free.iter().all(|color| triple.contains(color))
                    && free.windows(2).all(|pair| pair[0] != pair[1])
        };
        self.0.triples.iter().all(is_harmless)
    }

    /// Whether an edge that shows this color at one of its ends may cost nothing.
    fn can_be_free(&self, color: ColorId, costs: &[Cost]) -> bool {
        [color.into(), self.opposite(color.into())]
            .iter()
            .any(|&own| costs.get(own).is_none_or(|&cost| cost == 0))
    }
}

impl TryFrom<String> for Palette {
    type Error = PaletteError;

    /// Reads a [definition](Palette::definition).
    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.contains('\n') { Self::parse(&text) } else { Self::named(&text) }
    }
}

impl From<Palette> for String {
    fn from(palette: Palette) -> Self {
        palette.definition().into()
    }
}

impl PartialEq for Palette {
    fn eq(&self, other: &Self) -> bool {
        self.definition() == other.definition()
    }
}

impl Eq for Palette {}

/// The name, or else `own:` and a hash of the definition. Checkpoints know a job by this, so it never changes.
impl fmt::Display for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "own:{:016x}", crate::random::hash(self.definition().as_bytes())),
        }
    }
}

impl fmt::Debug for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Palette").field(&self.definition()).finish()
    }
}
