//! Pictures of a graph, as SVG and for Graphviz. Their look may change between releases.
//!
//! ```
//! use tait_formats::picture::{Picture, Subject};
//!
//! let cube = tait_core::named::graph("cube")?.into();
//! let svg = Picture::new(&cube, Subject::Graph).unwrap().to_svg();
//! assert!(svg.contains("<svg"));
//! assert!(Picture::new(&cube, Subject::Cycle(vec![true; 3])).is_none());
//! # Ok::<(), tait_core::named::NameError>(())
//! ```

mod dot;
mod geometry;
mod palette;
mod stress;
mod svg;
mod tutte;

use std::fmt;

use tait_core::{Color, Edge, Graph, Palette, Vertex};

use crate::{Entry, Label};
use geometry::Point;
use palette::Tag;

/// The layouts take quadratic time, and a larger picture could not be read anyway.
pub const MOST_VERTICES: usize = 2000;

/// What a picture shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Just the vertices and the edges.
    Graph,
    /// The soft vertices.
    Partition(Vec<Vertex>),
    /// The color of each edge.
    Coloring(Vec<Color>),
    /// Whether each edge is on a Hamiltonian cycle.
    Cycle(Vec<bool>),
    /// Whether each edge is on a Hamiltonian path.
    Path(Vec<bool>),
    /// Whether each edge is in a perfect matching.
    Matching(Vec<bool>),
    /// The number of each edge's color in a palette, at the edge's smaller end.
    PaletteColoring(Palette, Vec<usize>),
}

/// How an edge is drawn. Colors are from Okabe and Ito's palette for color-blind readers, and each
/// has its own dashes too, for print in gray.
#[derive(Clone, Copy, PartialEq)]
struct Stroke {
    name: &'static str,
    color: Rgb,
    width: f64,
    dashes: Dashes,
}

#[derive(Clone, Copy, PartialEq)]
struct Rgb(u32);

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Dashes {
    Solid,
    Dashed,
    Dotted,
}

const PLAIN: Stroke =
    Stroke { name: "edge", color: Rgb(0x555555), width: 1.6, dashes: Dashes::Solid };
const COLORED: [Stroke; 3] = [
    Stroke { name: "red", color: Rgb(0xd55e00), width: 3.2, dashes: Dashes::Solid },
    Stroke { name: "green", color: Rgb(0x009e73), width: 3.2, dashes: Dashes::Dashed },
    Stroke { name: "blue", color: Rgb(0x0072b2), width: 3.2, dashes: Dashes::Dotted },
];
const ON_CYCLE: Stroke =
    Stroke { name: "Hamiltonian cycle", color: Rgb(0xd55e00), width: 4.0, dashes: Dashes::Solid };
const ON_PATH: Stroke = Stroke { name: "Hamiltonian path", ..ON_CYCLE };
const MATCHED: Stroke = Stroke { name: "perfect matching", ..ON_CYCLE };
const UNUSED: Stroke =
    Stroke { name: "other edges", color: Rgb(0x999999), width: 1.3, dashes: Dashes::Solid };

/// How a vertex is drawn.
#[derive(Clone, Copy, PartialEq)]
struct Fill {
    name: &'static str,
    color: &'static str,
    ink: &'static str,
}

const BLANK: Fill = Fill { name: "vertex", color: "#ffffff", ink: "#000000" };
const RIGID: Fill = Fill { name: "rigid", color: "#0072b2", ink: "#ffffff" };
const SOFT: Fill = Fill { name: "soft", color: "#f0e442", ink: "#000000" };

/// A graph that is laid out and styled.
pub struct Picture<'a> {
    graph: &'a Graph,
    /// In pixels, from the top left corner.
    points: Vec<Point>,
    names: Vec<String>,
    fills: Vec<Fill>,
    strokes: Vec<Stroke>,
    /// One for each edge, or none at all.
    tags: Vec<Tag>,
    legend: (&'static [Fill], &'static [Stroke]),
}

/// The radius of a vertex, in pixels.
const RADIUS: f64 = 11.0;
const FONT_SIZE: f64 = 11.0;
/// The width of a letter, as a share of the font size.
const LETTER: f64 = 0.62;

impl<'a> Picture<'a> {
    /// A 3-connected planar graph gets Tutte's layout, which has no crossing. Otherwise a cycle is
    /// drawn as a circle, and anything else so that distances on paper follow those in the graph.
    ///
    /// `None` if the graph has more than [`MOST_VERTICES`], or the subject is not one of this graph.
    pub fn new(entry: &'a Entry, subject: Subject) -> Option<Self> {
        Self::unless_stopped(entry, subject, &|| false)
    }

    /// As [`new`](Self::new), which can take seconds. This gives up with `None` soon after `is_stopped`
    /// begins to hold.
    pub fn unless_stopped(
        entry: &'a Entry,
        subject: Subject,
        is_stopped: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let graph = &entry.graph;
        let fits = match &subject {
            Subject::Graph => true,
            Subject::Partition(soft) => {
                soft.iter().all(|vertex| vertex.index() < graph.vertex_count())
            }
            Subject::Coloring(colors) => colors.len() == graph.edge_count(),
            Subject::PaletteColoring(palette, colors) => {
                colors.len() == graph.edge_count()
                    && colors.iter().all(|&color| color < palette.color_count())
            }
            Subject::Cycle(uses) | Subject::Path(uses) | Subject::Matching(uses) => {
                uses.len() == graph.edge_count()
            }
        };
        if !fits || graph.vertex_count() > MOST_VERTICES {
            return None;
        }
        let points = tutte::layout(graph, is_stopped).unwrap_or_else(|| match &subject {
            Subject::Cycle(uses) => circle(graph, uses),
            _ => stress::layout(graph, is_stopped),
        });
        if is_stopped() {
            return None;
        }
        let name = |vertex| match entry.labels.get(vertex) {
            Label::Number(number) => number.to_string(),
            Label::Text(text) => legible(&text),
        };
        let (mut fills, mut strokes) =
            (vec![BLANK; graph.vertex_count()], vec![PLAIN; graph.edge_count()]);
        let mut tags = Vec::new();
        let mut highlight = |uses: &[bool], choices: &'static [Stroke]| {
            strokes = uses.iter().map(|&is_used| choices[usize::from(!is_used)]).collect();
            (&[][..], choices)
        };
        let legend: (&[Fill], &[Stroke]) = match subject {
            Subject::Graph => (&[], &[]),
            Subject::Partition(soft) => {
                fills.fill(RIGID);
                soft.into_iter().for_each(|vertex| fills[vertex] = SOFT);
                (&[RIGID, SOFT], &[])
            }
            Subject::Coloring(colors) => {
                strokes = colors.into_iter().map(|color| COLORED[color as usize]).collect();
                (&[], &COLORED)
            }
            Subject::PaletteColoring(palette, colors) => {
                (strokes, tags) = palette::style(&palette, &colors);
                (&[], &[])
            }
            Subject::Cycle(uses) => highlight(&uses, &[ON_CYCLE, UNUSED]),
            Subject::Path(uses) => highlight(&uses, &[ON_PATH, UNUSED]),
            Subject::Matching(uses) => highlight(&uses, &[MATCHED, UNUSED]),
        };
        Some(Self {
            graph,
            points: to_pixels(points, tags.iter().map(Tag::room).fold(0.0, f64::max)),
            names: graph.vertices().map(name).collect(),
            fills,
            strokes,
            tags,
            legend,
        })
    }

    /// An edge's place among those parallel to it, and their number.
    fn bundle(&self, edge: Edge) -> (usize, usize) {
        let [from, to] = self.graph.ends(edge);
        let parallel = self.graph.links(from).iter().filter(|link| link.to == to);
        (parallel.clone().take_while(|link| link.edge != edge).count(), parallel.count())
    }
}

/// A user's text, without the characters that XML forbids.
fn legible(text: &str) -> String {
    crate::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The vertices in the order of a Hamiltonian cycle.
fn circle(graph: &Graph, uses: &[bool]) -> Vec<Point> {
    let mut points = vec![Point::ORIGIN; graph.vertex_count()];
    let (mut vertex, mut came_by) = (Vertex(0), None);
    for step in 0..points.len() {
        points[vertex] = Point::on_polygon(step, graph.vertex_count());
        let onward =
            graph.links(vertex).iter().find(|link| uses[link.edge] && Some(link.edge) != came_by);
        (vertex, came_by) = onward.map_or((vertex, None), |link| (link.to, Some(link.edge)));
    }
    points
}

/// Scales a layout so that its vertices are well apart, and farther by `room`, within a sensible size.
fn to_pixels(points: Vec<Point>, room: f64) -> Vec<Point> {
    let (low, high) = geometry::bounds(&points);
    let extent = (high.x - low.x).max(high.y - low.y).max(1e-9);
    let side = ((3.4 * RADIUS + room) * extent / geometry::closest(&points))
        .clamp(if points.len() > 4 { 320.0 } else { 180.0 }, 8000.0);
    points.into_iter().map(|point| (point - low) * (side / extent)).collect()
}
