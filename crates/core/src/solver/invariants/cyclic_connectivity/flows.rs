//! Whether a cubic graph has a cyclic cut of k edges, where k is below the girth, and no smaller cut is cyclic.
//!
//! A forest of k − 1 vertices or more has over k edges that leave it. So any cut of k edges between two sets
//! of k − 1 vertices is cyclic, and a maximum flow finds it. Such sets are tried until they must have been on
//! the two sides of any cut:
//!
//! - Of k + 1 trees that share no edge, one is not cut.
//! - Each vertex has two neighbours on its own side. So a path of k − 1 vertices begins at the first vertex
//!   of a side, and stays there.

use std::collections::VecDeque;

use crate::control::Control;
use crate::{Error, Graph, Link, Vertex};

pub(super) fn has_cut(graph: &Graph, size: usize, control: &dyn Control) -> Result<bool, Error> {
    let len = (size - 1).max(1);
    let sources =
        disjoint_trees(graph, len, size + 1).unwrap_or_else(|| paths_from(graph, Vertex(0), len));
    let mut flow = Flow::new(graph);
    for start in graph.vertices() {
        control.report(start.index() as f64 / graph.vertex_count() as f64);
        for sink in paths_from(graph, start, len) {
            control.check()?;
            let mut apart =
                sources.iter().filter(|source| source.iter().all(|v| !sink.contains(v)));
            if apart.any(|source| flow.is_at_most(size, source, &sink)) {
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

/// Paths that share no edge.
struct Flow<'a> {
    graph: &'a Graph,
    /// The end that each edge flows to, if it is in use.
    heads: Vec<Option<Vertex>>,
    /// The last search that reached each vertex, and the way back from there.
    reached: Vec<(u64, Option<Link>)>,
    searches: u64,
    queue: VecDeque<Vertex>,
}

impl<'a> Flow<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (heads, reached) =
            (vec![None; graph.edge_count()], vec![(0, None); graph.vertex_count()]);
        Self { graph, heads, reached, searches: 0, queue: VecDeque::new() }
    }

    fn is_at_most(&mut self, size: usize, source: &[Vertex], sink: &[Vertex]) -> bool {
        self.heads.fill(None);
        (0..=size).any(|_| !self.augment(source, sink))
    }

    /// Adds a path, if there is room for one.
    fn augment(&mut self, source: &[Vertex], sink: &[Vertex]) -> bool {
        self.searches += 1;
        self.queue.clear();
        self.queue.extend(source);
        source.iter().for_each(|&vertex| self.reached[vertex] = (self.searches, None));
        while let Some(mut vertex) = self.queue.pop_front() {
            if sink.contains(&vertex) {
                while let Some(back) = self.reached[vertex].1 {
                    self.heads[back.edge] = self.heads[back.edge].is_none().then_some(vertex);
                    vertex = back.to;
                }
                return true;
            }
            for &link in self.graph.links(vertex) {
                if self.reached[link.to].0 != self.searches
                    && self.heads[link.edge] != Some(link.to)
                {
                    self.reached[link.to] = (self.searches, Some(Link { to: vertex, ..link }));
                    self.queue.push_back(link.to);
                }
            }
        }
        false
    }
}
