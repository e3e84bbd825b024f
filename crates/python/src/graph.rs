//! A graph whose edges keep the order in which Python gave them.

use std::sync::OnceLock;

use pyo3::prelude::*;
use tait_core::{Edge, GraphError, named};

use crate::error::refusal;

/// The length of graph6 is quadratic, and at this order it is 8 MB.
const MOST_GRAPH6_VERTICES: usize = 10_000;

/// Python knows an edge by its *place* in `pairs`. The libraries number the edges in sorted order.
#[pyclass(frozen, module = "pytait._native")]
pub struct Graph {
    pub graph: tait_core::Graph,
    /// The ends of each edge.
    #[pyo3(get)]
    pairs: Vec<(u32, u32)>,
    /// For each of the libraries' edges, its place.
    places: OnceLock<Vec<u32>>,
}

impl From<tait_core::Graph> for Graph {
    fn from(graph: tait_core::Graph) -> Self {
        let pairs = graph.edges().map(|edge| graph.ends(edge).map(|end| end.0).into()).collect();
        Self { graph, pairs, places: OnceLock::new() }
    }
}

#[pymethods]
impl Graph {
    /// The labels give the number of vertices, and name one in an error.
    #[new]
    fn new(labels: &Bound<PyAny>, pairs: Vec<(u32, u32)>) -> PyResult<Self> {
        match tait_core::Graph::from_edges(labels.len()?, pairs.iter().copied()) {
            Ok(graph) => Ok(Self { graph, pairs, places: OnceLock::new() }),
            Err(GraphError::Degree(vertex)) => {
                let label = labels.get_item(vertex.0)?.repr()?;
                Err(refusal(format!("vertex {label} has degree above 3")))
            }
            Err(error) => Err(refusal(error)),
        }
    }

    #[staticmethod]
    fn named(name: &str) -> PyResult<Self> {
        named::graph(name).map(Self::from).map_err(|error| {
            let families = named::FAMILIES.iter().map(|family| family.0);
            let names = Vec::from_iter(named::names().chain(families)).join(", ");
            refusal(format!("{name:?}: {error}; the built-in graphs are {names}"))
        })
    }

    #[staticmethod]
    fn from_text(text: &[u8]) -> PyResult<Self> {
        tait_formats::from_graph6(text).map(Self::from).map_err(|cause| {
            match str::from_utf8(text).ok().filter(|name| named::graph(name).is_ok()) {
                Some(name) => {
                    refusal(format!("for a built-in graph, write pytait.graph({name:?})"))
                }
                None => refusal(format!(
                    "the text is read as graph6 or sparse6: {cause}; for a file, use pytait.read"
                )),
            }
        })
    }

    #[getter]
    fn order(&self) -> usize {
        self.graph.vertex_count()
    }

    #[getter]
    fn has_parallel_edges(&self) -> bool {
        self.graph.has_parallel_edges()
    }

    fn graph6(&self) -> PyResult<String> {
        if self.order() > MOST_GRAPH6_VERTICES {
            return Err(refusal(format!(
                "graph6 takes {MOST_GRAPH6_VERTICES} vertices at most; take sparse6"
            )));
        }
        tait_formats::to_graph6(&self.graph)
            .ok_or_else(|| refusal("graph6 has no loops or parallel edges; take sparse6"))
    }

    fn sparse6(&self) -> String {
        tait_formats::to_sparse6(&self.graph)
    }
}

impl Graph {
    pub fn places(&self) -> &[u32] {
        self.places.get_or_init(|| {
            let mut places = Vec::from_iter(0..self.pairs.len() as u32);
            places.sort_by_key(|&place| {
                let (u, v) = self.pairs[place as usize];
                (u.min(v), u.max(v))
            });
            places
        })
    }

    /// The edge at a place.
    pub fn edge(&self, place: u32) -> PyResult<Edge> {
        let first_end = self.pairs.get(place as usize).map(|pair| tait_core::Vertex(pair.0));
        let links = first_end.into_iter().flat_map(|end| self.graph.links(end));
        let mut edges = links.map(|link| link.edge);
        edges.find(|&edge| self.places()[edge] == place).ok_or_else(|| refusal("no such edge"))
    }
}
