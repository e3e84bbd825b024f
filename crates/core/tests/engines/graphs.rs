//! Random graphs, made by pairing the ends of edges. Loops and parallel edges come naturally.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use tait_core::Graph;

fn paired(vertices: usize) -> impl Strategy<Value = Vec<(u32, u32)>> {
    let ends: Vec<u32> = (0..3 * vertices as u32).map(|end| end / 3).collect();
    Just(ends).prop_shuffle().prop_map(|ends| ends.chunks_exact(2).map(|e| (e[0], e[1])).collect())
}

/// Cubic multigraphs with twice so many vertices.
pub fn cubic(pairs: RangeInclusive<usize>) -> impl Strategy<Value = Graph> {
    pairs.prop_flat_map(|n| paired(2 * n).prop_map(move |e| Graph::from_edges(2 * n, e).unwrap()))
}

pub fn loopless_cubic(pairs: RangeInclusive<usize>) -> impl Strategy<Value = Graph> {
    cubic(pairs).prop_filter("has a loop", |graph| !graph.has_loop())
}

pub fn simple_cubic(pairs: RangeInclusive<usize>) -> impl Strategy<Value = Graph> {
    loopless_cubic(pairs).prop_filter("has parallel edges", |graph| !graph.has_parallel_edges())
}

/// Multigraphs that lack up to so many of the edges that would make them cubic.
pub fn subcubic(vertices: RangeInclusive<usize>, missing: usize) -> impl Strategy<Value = Graph> {
    (vertices, 0..=missing).prop_flat_map(|(n, missing)| {
        paired(n)
            .prop_map(move |edges| Graph::from_edges(n, edges.into_iter().skip(missing)).unwrap())
    })
}

/// A graph, and the same graph under other labels.
pub fn with_relabelling(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = [Graph; 2]> {
    graphs.prop_flat_map(|graph| {
        Just(graph.vertices().map(|v| v.0).collect::<Vec<_>>()).prop_shuffle().prop_map(
            move |labels| {
                let edges =
                    graph.edges().map(|edge| graph.ends(edge).map(|end| labels[end]).into());
                [Graph::from_edges(labels.len(), edges).unwrap(), graph.clone()]
            },
        )
    })
}

/// Two multigraphs with up to three edges between them. It is cubic unless the parities forbid that.
pub fn in_two_pieces(vertices: RangeInclusive<usize>) -> impl Strategy<Value = Graph> {
    (vertices.clone(), vertices, 0..=3usize).prop_flat_map(|(left, right, cut)| {
        let ends = |first: usize, count: usize| {
            Just(Vec::from_iter((0..3 * count).map(|end| (first + end / 3) as u32))).prop_shuffle()
        };
        (ends(0, left), ends(left, right)).prop_map(move |(a, b)| {
            let across = a.iter().copied().zip(b.iter().copied()).take(cut);
            let within = a[cut..].chunks_exact(2).chain(b[cut..].chunks_exact(2));
            Graph::from_edges(left + right, across.chain(within.map(|e| (e[0], e[1])))).unwrap()
        })
    })
}
