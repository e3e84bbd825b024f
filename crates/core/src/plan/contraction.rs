//! A graph with its pieces contracted.
//!
//! A *piece* is a part of the graph behind a cut of at most three edges. It can stand as one vertex if it
//! allows the same marks on its cut as a vertex would, and has equally many partial solutions for each.
//! A triangle is such a piece for colorings and cycles, but not for matchings, which can use all three
//! edges of its cut. The *contracted graph* is what is left, without the edges that no solution uses, and without
//! the pieces that are whole components.

use std::sync::Arc;

use super::Forest;
use crate::kind::Pattern;
use crate::question::{Pin, fixed_marks};
use crate::{Count, Edge, Graph, Question, Vertex};

/// Each pattern of marks that a piece allows on its cut, with its number of partial solutions.
pub(crate) type PieceTable = Vec<(Pattern, Count)>;

#[derive(Clone, Debug)]
pub(crate) struct Contraction {
    pub graph: Graph,
    /// The original of each of its edges.
    pub edges: Vec<Edge>,
    /// What each original vertex has become, if anything.
    pub vertices: Vec<Option<Vertex>>,
    /// The pins on the original graph under which the pieces were counted.
    pub pins: Vec<Pin>,
    pub pieces: Arc<Forest>,
    /// Each solution of the contracted graph stands for this many solutions of the original.
    pub factor: Count,
    /// Pieces that are too costly to count while planning. Before a count runs, each is counted as a
    /// graph of its own, and multiplies the factor.
    pub uncounted: Vec<(Graph, Question)>,
}

impl Contraction {
    /// Saved plans depend on how this numbers the vertices and edges. `None` if a piece is too wide.
    pub fn new(graph: &Graph, pins: Vec<Pin>, pieces: Forest, factor: Count) -> Option<Self> {
        let mut piece_of = vec![None; graph.vertex_count()];
        for (piece, &root) in pieces.roots.iter().enumerate() {
            pieces.vertices(root).for_each(|vertex| piece_of[vertex] = Some(piece));
        }
        let (mut numbers, mut count) = (vec![None; pieces.roots.len()], 0);
        let mut next = || {
            count += 1;
            Vertex(count - 1)
        };
        let vertices: Vec<_> = (piece_of.into_iter())
            .map(|piece| match piece {
                None => Some(next()),
                Some(piece) if pieces.cut(pieces.roots[piece]).is_empty() => None,
                Some(piece) => Some(*numbers[piece].get_or_insert_with(&mut next)),
            })
            .collect();
        let (graph, edges) = quotient(graph, &pins, &vertices)?;
        Some(Self {
            graph,
            edges,
            vertices,
            pins,
            pieces: Arc::new(pieces),
            factor,
            uncounted: Vec::new(),
        })
    }
}

/// The graph on the images of the vertices, with the original of each edge. It has no loop, and no edge
/// that is pinned as unused. `None` if it has a degree above 3.
pub(crate) fn quotient(
    graph: &Graph,
    pins: &[Pin],
    images: &[Option<Vertex>],
) -> Option<(Graph, Vec<Edge>)> {
    let fixed = fixed_marks(graph, pins.iter().copied());
    let ends = |edge: Edge| match graph.ends(edge).map(|end| images[end]) {
        [Some(u), Some(v)] if u != v && fixed[edge] != Some(0) => {
            Some(((u.min(v).0, u.max(v).0), edge))
        }
        _ => None,
    };
    let mut kept: Vec<_> = graph.edges().filter_map(ends).collect();
    kept.sort_unstable();
    let (ends, originals): (Vec<_>, _) = kept.into_iter().unzip();
    let vertices = images.iter().flatten().max().map_or(0, |last| last.index() + 1);
    Some((Graph::from_edges(vertices, ends).ok()?, originals))
}

/// Those of some pins on a graph that are on these `originals`, by their places among them.
pub(crate) fn translate(graph: &Graph, pins: &[Pin], originals: &[Edge]) -> Vec<Pin> {
    let fixed = fixed_marks(graph, pins.iter().copied());
    (0..)
        .map(Edge)
        .zip(originals)
        .filter_map(|(edge, &original)| Some((edge, fixed[original]?)))
        .collect()
}
