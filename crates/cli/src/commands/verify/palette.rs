//! What a palette allows at one vertex, from its public definition alone.
//!
//! `coloring.rs` checks a coloring with that, and `formula.rs` the clauses of a proof.

mod coloring;
mod formula;
mod symmetry;

use std::collections::HashMap;

use tait_core::{Edge, Graph, Palette, Vertex};

pub use formula::PaletteFormula;

/// The number of a color in its palette.
type Color = u16;

/// The colors of the edges at a vertex, in the order of the edges, each as it is at its smaller end. A loop
/// comes twice.
type Way<'a> = &'a [Color];

pub struct PaletteRules {
    pub palette: Palette,
    /// All colors, and those of each name. Like each list of colors here, they are in rising order.
    all: Vec<Color>,
    by_name: HashMap<String, Vec<Color>>,
    /// For each two colors, those that make a triple with them.
    thirds: Vec<Vec<Vec<Color>>>,
}

/// An edge, as one of its ends sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HalfEdge {
    edge: Edge,
    is_at_larger_end: bool,
}

/// The half edges at a vertex, in the order of the edges. A loop has its smaller and its larger end there.
fn half_edges(graph: &Graph, vertex: Vertex) -> Vec<HalfEdge> {
    let both = |edge| [false, true].map(|is_at_larger_end| HalfEdge { edge, is_at_larger_end });
    let is_here =
        |half: &HalfEdge| graph.ends(half.edge)[usize::from(half.is_at_larger_end)] == vertex;
    let links = graph.links(vertex).iter();
    let mut halves = Vec::from_iter(links.flat_map(|link| both(link.edge)).filter(is_here));
    halves.sort_unstable();
    halves.dedup();
    halves
}

impl PaletteRules {
    pub fn new(palette: &Palette) -> Self {
        let all = Vec::from_iter(0..palette.color_count() as Color);
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for &color in &all {
            by_name.entry(palette.color_name(color.into()).into()).or_default().push(color);
        }
        let mut thirds = vec![vec![Vec::new(); all.len()]; all.len()];
        for [a, b, c] in palette.triples() {
            for [a, b, c] in [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]] {
                thirds[a][b].push(c as Color);
            }
        }
        for colors in thirds.iter_mut().flatten() {
            colors.sort_unstable();
            colors.dedup();
        }
        Self { palette: palette.clone(), all, by_name, thirds }
    }

    fn opposite(&self, color: Color) -> Color {
        self.palette.opposite(color.into()) as Color
    }

    fn thirds(&self, a: Color, b: Color) -> &[Color] {
        &self.thirds[usize::from(a)][usize::from(b)]
    }

    /// The color that a vertex sees on an edge of this color, and also the other way round.
    fn seen(&self, half: HalfEdge, color: Color) -> Color {
        if half.is_at_larger_end { self.opposite(color) } else { color }
    }

    /// Whether the palette allows a way to color the half edges at a vertex that `is_wanted`, and in which
    /// each edge has one of its `candidates`.
    fn has_way<'a>(
        &'a self,
        halves: &[HalfEdge],
        candidates: impl Fn(Edge) -> &'a [Color],
        mut is_wanted: impl FnMut(Way) -> bool,
    ) -> bool {
        // A vertex has three places. One that has no edge takes any color.
        let choices = [0, 1, 2]
            .map(|place| halves.get(place).map_or(&self.all[..], |half| candidates(half.edge)));
        let seen = |place, color| halves.get(place).map_or(color, |&half| self.seen(half, color));
        let suits_loop = |way: Way| {
            (1..way.len()).all(|i| halves[i - 1].edge != halves[i].edge || way[i - 1] == way[i])
        };
        // The two places with the fewest choices are tried, and the third is looked up.
        let mut places = [0, 1, 2];
        places.sort_by_key(|&place| choices[place].len());
        let [first, second, third] = places;
        let mut pairs =
            choices[first].iter().flat_map(|&a| choices[second].iter().map(move |&b| (a, b)));
        pairs.any(|(a, b)| {
            let thirds = self.thirds(seen(first, a), seen(second, b)).iter();
            let mut colors = [0; 3];
            thirds.map(|&c| seen(third, c)).any(|c| {
                (colors[first], colors[second], colors[third]) = (a, b, c);
                let way = &colors[..halves.len()];
                choices[third].binary_search(&c).is_ok() && suits_loop(way) && is_wanted(way)
            })
        })
    }
}
