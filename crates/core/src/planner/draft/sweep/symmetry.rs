//! Counting only one of several sets of solutions that automorphisms map to one another.
//!
//! At each vertex of a cubic graph, a cycle or a factor leaves out just one edge, and a matching has just
//! one. Call that edge *chosen*. If automorphisms take one open edge of a vertex to each of the others, and
//! keep all that is pinned so far, then each is chosen equally often. So one is pinned, and the count is
//! multiplied. In Foster's graph that can be done at three vertices, for a multiplicity of 3 · 2 · 2.
//!
//! It is sound only for a plain count, as an automorphism need not keep weights. A sweep along an order has none.

use std::collections::VecDeque;

use arrayvec::ArrayVec;

use crate::graph::Marked;
use crate::plan::Scheme;
use crate::question::{Mark, Pin};
use crate::{Edge, Graph, Link, Vertex};

/// There are `multiplicity` times as many solutions as obey the pins.
pub(super) struct Symmetry {
    pub pins: Vec<Pin>,
    pub multiplicity: u64,
}

impl Symmetry {
    /// The pins around an edge that is chosen first. `None` if that gains nothing.
    pub fn around(graph: &Graph, scheme: Scheme, edge: Edge) -> Option<Self> {
        let chosen = match scheme {
            _ if !graph.is_cubic() || graph.has_loop() || graph.has_parallel_edges() => {
                return None;
            }
            Scheme::Pairings | Scheme::EvenFactors => 0,
            Scheme::EdgeSets => 1,
            Scheme::Labelled | Scheme::Renamed | Scheme::OpenPairings | Scheme::ColorBits => {
                return None;
            }
        };
        let mut pinner =
            Pinner { graph, chosen, marks: vec![None; graph.edge_count()], near: VecDeque::new() };
        let mut multiplicity = match scheme {
            // A count of even factors leaves out one edge in any case.
            Scheme::EvenFactors => 1,
            _ => {
                graph.ends(edge).into_iter().find_map(|end| pinner.equal_choices(end))?.len() as u64
            }
        };
        pinner.choose(edge);
        while let Some(vertex) = pinner.near.pop_front().filter(|_| multiplicity < u64::MAX / 3) {
            if let Some(choices) = pinner.equal_choices(vertex) {
                multiplicity *= choices.len() as u64;
                pinner.choose(choices[0].edge);
            }
        }
        let pins = graph.edges().filter_map(|edge| Some((edge, pinner.marks[edge]?))).collect();
        (multiplicity > 1).then_some(Self { pins, multiplicity })
    }
}

/// About how many times faster symmetry will make a sweep, so that planning can take its share of what is
/// left. The order is not known yet, so any edge is tried. Each half gets about half of the pins.
pub(super) fn expected_gain(graph: &Graph, schemes: &[Scheme]) -> f64 {
    let symmetry = schemes.iter().find_map(|&scheme| Symmetry::around(graph, scheme, Edge(0)));
    symmetry.map_or(1.0, |symmetry| (symmetry.multiplicity as f64).sqrt())
}

struct Pinner<'a> {
    graph: &'a Graph,
    /// The mark of a chosen edge. The edges that meet it have the other.
    chosen: Mark,
    marks: Vec<Option<Mark>>,
    /// The vertices at pinned edges that have not been tried.
    near: VecDeque<Vertex>,
}

impl Pinner<'_> {
    /// The open edges of a vertex, if there are several and each is chosen equally often.
    fn equal_choices(&self, vertex: Vertex) -> Option<ArrayVec<Link, 3>> {
        let Self { graph, marks, .. } = self;
        let open: ArrayVec<_, 3> =
            graph.links(vertex).iter().copied().filter(|link| marks[link.edge].is_none()).collect();
        let is_like_the_first =
            |link: &Link| Marked { graph, marks }.maps([vertex, open[0].to], [vertex, link.to]);
        (open.len() > 1 && open[1..].iter().all(is_like_the_first)).then_some(open)
    }

    fn choose(&mut self, edge: Edge) {
        self.marks[edge] = Some(self.chosen);
        // The two ends take turns, so that both halves of a sweep gain.
        let [near, far] = self
            .graph
            .ends(edge)
            .map(|end| self.graph.links(end).iter().filter(move |link| link.edge != edge));
        for link in near.zip(far).flat_map(<[&Link; 2]>::from) {
            self.marks[link.edge] = Some(1 - self.chosen);
            self.near.push_back(link.to);
        }
    }
}
