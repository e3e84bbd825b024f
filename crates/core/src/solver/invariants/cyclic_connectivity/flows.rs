//! Whether a cubic graph has a cyclic cut of at most k edges, where k is below the girth.
//!
//! A forest of k − 1 vertices or more has over k edges that leave it. So any such cut between two sets
//! of k − 1 vertices is cyclic, and a maximum flow finds it. Such sets are tried until they must have been on
//! the two sides of a smallest one:
//!
//! - Of k + 1 trees that share no edge, one is not cut.
//! - Each vertex has two neighbours on its own side. So a path of k − 1 vertices begins at the first vertex
//!   of a side, and stays there.
//!
//! Those paths are the sinks. Each is near the one before, so a flow is not made anew but led on from there,
//! which takes only a few steps where the graph has short cycles everywhere.

use std::collections::VecDeque;

use crate::control::Control;
use crate::graph::DepthFirstForest;
use crate::{Edge, Error, Graph, Vertex};

pub(super) fn has_cut(graph: &Graph, size: usize, control: &dyn Control) -> Result<bool, Error> {
    let len = (size - 1).max(1);
    let sources =
        disjoint_trees(graph, len, size + 1).unwrap_or_else(|| paths_from(graph, Vertex(0), len));
    let mut flows = Vec::from_iter(sources.into_iter().map(|source| Flow {
        ends: vec![source[0]; size + 1],
        heads: vec![None; graph.edge_count()],
        source,
    }));
    let mut search = Search::new(graph);
    let starts = DepthFirstForest::new(graph.vertex_count(), &graph.edge_list(|_| true)).vertices;
    for (done, &start) in starts.iter().enumerate() {
        control.report(done as f64 / starts.len() as f64);
        for sink in paths_from(graph, Vertex(start), len) {
            control.check()?;
            let mut apart =
                flows.iter_mut().filter(|flow| flow.source.iter().all(|v| !sink.contains(v)));
            if apart.any(|flow| (0..=size).any(|path| !search.lead_on(flow, path, &sink))) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The paths of so many vertices that have no smaller one than their start.
fn paths_from(graph: &Graph, start: Vertex, len: usize) -> Vec<Vec<Vertex>> {
    (1..len).fold(vec![vec![start]], |paths, last| {
        let longer = |path: &Vec<Vertex>| -> Vec<_> {
            let onward = graph.links(path[last - 1]).iter().map(|link| link.to);
            onward
                .filter(|to| *to > start && !path.contains(to))
                .map(|to| [path, &[to][..]].concat())
                .collect()
        };
        paths.iter().flat_map(longer).collect()
    })
}

/// So many trees of `len` vertices that share no edge, if a greedy search finds them.
fn disjoint_trees(graph: &Graph, len: usize, wanted: usize) -> Option<Vec<Vec<Vertex>>> {
    let mut is_taken = vec![false; graph.edge_count()];
    let grow = |root| {
        let (mut tree, mut edges) = (vec![root], Vec::new());
        while tree.len() < len {
            let mut links = tree.iter().flat_map(|&vertex| graph.links(vertex));
            let link = *links.find(|link| !is_taken[link.edge] && !tree.contains(&link.to))?;
            tree.push(link.to);
            edges.push(link.edge);
        }
        edges.into_iter().for_each(|edge| is_taken[edge] = true);
        Some(tree)
    };
    Some(Vec::from_iter(graph.vertices().filter_map(grow).take(wanted)))
        .filter(|trees| trees.len() == wanted)
}

/// Paths from a set of vertices that share no edge.
struct Flow {
    source: Vec<Vertex>,
    /// Where each path ends.
    ends: Vec<Vertex>,
    /// The end that each edge flows to, if it is in use.
    heads: Vec<Option<Vertex>>,
}

/// A breadth-first search along the edges that have room.
struct Search<'a> {
    graph: &'a Graph,
    /// For each vertex, the last search that reached it, and from where. Within the source that takes no edge.
    reached: Vec<(u64, Vertex, Option<Edge>)>,
    searches: u64,
    queue: VecDeque<Vertex>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        let reached = vec![(0, Vertex(0), None); graph.vertex_count()];
        Self { graph, reached, searches: 0, queue: VecDeque::new() }
    }

    /// Leads one path of a flow on to the sink. It can always go back to the source. So if this fails, the
    /// vertices that it reaches are one side of a cut, which only the other paths cross.
    fn lead_on(&mut self, flow: &mut Flow, path: usize, sink: &[Vertex]) -> bool {
        let (start, mut has_source) = (flow.ends[path], false);
        self.searches += 1;
        self.queue.clear();
        self.reach(start, start, None);
        while let Some(mut vertex) = self.queue.pop_front() {
            if sink.contains(&vertex) {
                flow.ends[path] = vertex;
                while vertex != start {
                    let (_, from, edge) = self.reached[vertex];
                    if let Some(edge) = edge {
                        flow.heads[edge] = flow.heads[edge].is_none().then_some(vertex);
                    }
                    vertex = from;
                }
                return true;
            }
            if !has_source && flow.source.contains(&vertex) {
                has_source = true;
                flow.source.iter().for_each(|&other| self.reach(other, vertex, None));
            }
            for link in self.graph.links(vertex) {
                if flow.heads[link.edge] != Some(link.to) {
                    self.reach(link.to, vertex, Some(link.edge));
                }
            }
        }
        false
    }

    fn reach(&mut self, vertex: Vertex, from: Vertex, edge: Option<Edge>) {
        if self.reached[vertex].0 != self.searches {
            self.reached[vertex] = (self.searches, from, edge);
            self.queue.push_back(vertex);
        }
    }
}
