//! The graphs that are checked. A family makes them in batches, and a batch is one input stream.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::process::Command;
use std::sync::LazyLock;

use rand::Rng;
use rand::seq::SliceRandom;

use super::Random;
use super::graph::{Ends, Graph};

pub struct Family {
    pub name: &'static str,
    pub batches: usize,
    /// So many of the first batches get every check with every engine. The others are light.
    pub full_batches: usize,
    /// Whether it is colored by palettes, and asked nothing else.
    pub has_palettes: bool,
    source: Source,
}

enum Source {
    /// Every simple graph of degree at most 3, up to [`CENSUS_VERTICES`].
    Census,
    /// Every multigraph of degree at most 3, up to [`MULTIGRAPH_VERTICES`].
    Multigraphs,
    Random {
        batch_size: usize,
        graph: fn(&mut Random) -> Graph,
    },
}

const CENSUS_VERTICES: usize = 12;
const MULTIGRAPH_VERTICES: usize = 5;
const LABELLINGS: usize = 20;
const BATCHES_PER_LABELLING: usize = 4;

pub const FAMILIES: &[Family] = &[
    Family::new("palette-census", 8, Source::Multigraphs).with_palettes(),
    Family::random("palette-small", 8, 20, |random| subcubic(6..=10, random)).with_palettes(),
    Family::random("palette-cubic", 8, 15, |random| cubic(6..=12, random)).with_palettes(),
    Family::random("palette-glued", 8, 12, |random| glued(2..=4, snark_or_other, random))
        .with_palettes(),
    Family::random("small", 7, 600, |random| subcubic(0..=10, random)),
    Family::random("cubic", 7, 100, |random| cubic(2..=30, random)),
    Family::random("components", 4, 300, |random| with_small_components(4..=12, random)),
    Family::random("large-cubic", 5, 8, |random| cubic(32..=80, random)),
    Family::random("large", 4, 12, |random| subcubic(11..=80, random)),
    Family::random("large-components", 3, 12, |random| with_small_components(13..=50, random)),
    Family::random("glued", 7, 100, |random| {
        glued(2..=4, |random| loopless(2..=8, random), random)
    }),
    Family::random("large-glued", 4, 12, |random| {
        glued(3..=6, |random| loopless(6..=16, random), random)
    }),
    Family::random("planar", 4, 60, |random| planar(1..=25, random)),
    // Only from about this size does a tight memory limit make a sweep split its work.
    Family::random("wide", 1, 1, |random| paired(104, 156, is_simple, random)),
    Family {
        full_batches: BATCHES_PER_LABELLING,
        ..Family::new("census", LABELLINGS * BATCHES_PER_LABELLING, Source::Census)
    },
];

impl Family {
    const fn new(name: &'static str, batches: usize, source: Source) -> Self {
        Self { name, batches, full_batches: batches, has_palettes: false, source }
    }

    const fn random(
        name: &'static str,
        batches: usize,
        batch_size: usize,
        graph: fn(&mut Random) -> Graph,
    ) -> Self {
        Self::new(name, batches, Source::Random { batch_size, graph })
    }

    const fn with_palettes(self) -> Self {
        Self { has_palettes: true, ..self }
    }

    /// The graphs of one batch, in a random order and under random labels.
    pub fn batch(&self, index: usize, random: &mut Random) -> Result<Vec<Graph>, String> {
        let mut graphs: Vec<Graph> = match self.source {
            Source::Random { batch_size, graph } => {
                (0..batch_size).map(|_| graph(random)).collect()
            }
            Source::Multigraphs => (0..=MULTIGRAPH_VERTICES).flat_map(all_multigraphs).collect(),
            Source::Census => {
                let from_first = CENSUS.as_ref()?.iter().skip(index % BATCHES_PER_LABELLING);
                from_first.step_by(BATCHES_PER_LABELLING).cloned().collect()
            }
        };
        graphs.shuffle(random);
        Ok(graphs.iter().map(|graph| graph.shuffled(&[], random)).collect())
    }
}

static CENSUS: LazyLock<Result<Vec<Graph>, String>> = LazyLock::new(|| {
    let mut graphs = Vec::new();
    for vertices in 1..=CENSUS_VERTICES {
        let run = |name| Command::new(name).args(["-q", "-D3", &vertices.to_string()]).output();
        let output = run("nauty-geng").or_else(|_| run("geng")).map_err(|error| {
            format!("the census needs nauty, but neither nauty-geng nor geng runs: {error}")
        })?;
        if !output.status.success() {
            return Err(format!("geng failed: {}", String::from_utf8_lossy(&output.stderr)));
        }
        graphs.extend(String::from_utf8_lossy(&output.stdout).lines().map(Graph::from_graph6));
    }
    Ok(graphs)
});

/// One of each isomorphism class. Each round adds an edge to those of the round before.
fn all_multigraphs(vertices: usize) -> Vec<Graph> {
    let pairs = || (0..vertices).flat_map(|v| (0..=v).map(move |u| [u, v]));
    let with_an_edge_more = |round: &BTreeSet<Vec<Ends>>| {
        let larger = round.iter().flat_map(|edges| {
            pairs().map(|pair| Graph::new(vertices, edges.iter().copied().chain([pair])))
        });
        let subcubic = larger.filter(|graph| graph.links().iter().all(|links| links.len() <= 3));
        Some(BTreeSet::from_iter(subcubic.map(|graph| graph.canonical_edges())))
    };
    let rounds = std::iter::successors(Some(BTreeSet::from([Vec::new()])), with_an_edge_more);
    rounds.take(vertices * 3 / 2 + 1).flatten().map(|edges| Graph::new(vertices, edges)).collect()
}

fn cubic(vertices: RangeInclusive<usize>, random: &mut Random) -> Graph {
    let vertices = random.random_range(vertices) / 2 * 2;
    multigraph(vertices, vertices * 3 / 2, random)
}

/// Most of these lack only a few edges, because a sparse graph seldom has a Hamiltonian cycle.
fn subcubic(vertices: RangeInclusive<usize>, random: &mut Random) -> Graph {
    let vertices = random.random_range(vertices);
    let most_edges = vertices * 3 / 2;
    let most_missing = if random.random_ratio(2, 3) { most_edges.min(3) } else { most_edges };
    multigraph(vertices, most_edges - random.random_range(0..=most_missing), random)
}

/// One graph of the given size beside up to seven small ones. Many of those are a lone vertex or a
/// single edge, where an engine finds no two edges that meet.
fn with_small_components(vertices: RangeInclusive<usize>, random: &mut Random) -> Graph {
    let mut graph = subcubic(vertices, random);
    for _ in 0..random.random_range(1..=7) {
        graph = graph.union(match random.random_range(0..10) {
            0..4 => Graph::new(1, []),
            4..8 => Graph::new(2, [[0, 1]]),
            8 => cubic(2..=4, random),
            _ => subcubic(2..=4, random),
        });
    }
    graph
}

fn loopless(vertices: RangeInclusive<usize>, random: &mut Random) -> Graph {
    let vertices = random.random_range(vertices) / 2 * 2;
    paired(vertices, vertices * 3 / 2, |graph| !graph.has_loop(), random)
}

/// Petersen's graph, or a small cubic graph. Hardly any random graph is a snark.
fn snark_or_other(random: &mut Random) -> Graph {
    match random.random_ratio(1, 3) {
        true => Graph::from_graph6("IheA@GUAo").shuffled(&[], random),
        false => loopless(2..=6, random),
    }
}

/// Small cubic graphs, glued along cuts of up to three edges. Some edges may then be subdivided.
fn glued(
    pieces: RangeInclusive<usize>,
    piece: fn(&mut Random) -> Graph,
    random: &mut Random,
) -> Graph {
    let mut graph = piece(random);
    for _ in 1..random.random_range(pieces) {
        let (old_vertices, old_edges) = (graph.vertices, graph.edges.len());
        let Graph { mut vertices, mut edges, .. } = graph.union(piece(random));
        let [old, new] =
            [0..old_edges, old_edges..edges.len()].map(|range| random.random_range(range));
        match random.random_range(0..12) {
            0 => {}
            1 => {
                let bridge = [old, new].map(|edge| subdivide(&mut edges, edge, &mut vertices));
                edges.push(bridge);
            }
            2..5 => (edges[old][0], edges[new][0]) = (edges[new][0], edges[old][0]),
            // A vertex of the old graph gives way to the new piece, less its last vertex. The piece's
            // edges are sorted, so that vertex is always a larger end.
            _ => {
                let (replaced, last) = (random.random_range(0..old_vertices), vertices - 1);
                let mut inner: Vec<_> =
                    edges.extract_if(.., |[_, end]| *end == last).map(|[end, _]| end).collect();
                for end in edges.iter_mut().flatten().filter(|end| **end == replaced) {
                    *end = inner.pop().unwrap_or(replaced);
                }
                edges
                    .iter_mut()
                    .flatten()
                    .filter(|end| **end == last - 1)
                    .for_each(|end| *end = replaced);
                vertices -= 2;
            }
        }
        graph = Graph::new(vertices, edges);
    }
    let Graph { mut vertices, mut edges, .. } = graph;
    for _ in 0..random.random_range(-4..4) {
        let edge = random.random_range(0..edges.len());
        subdivide(&mut edges, edge, &mut vertices);
    }
    Graph::new(vertices, edges)
}

/// Puts a new vertex on an edge, and returns it.
fn subdivide(edges: &mut Vec<Ends>, edge: usize, vertices: &mut usize) -> usize {
    let middle = std::mem::replace(vertices, *vertices + 1);
    let far = std::mem::replace(&mut edges[edge][1], middle);
    edges.push([middle, far]);
    middle
}

/// From a triple edge, it joins the middles of two edges of a face so many times. It then drops a few edges.
fn planar(chords: RangeInclusive<usize>, random: &mut Random) -> Graph {
    // Half-edge `h` starts at `starts[h]`, runs against `h ^ 1`, and is followed round its face by `next[h]`.
    let (mut starts, mut next) = (vec![0, 1, 0, 1, 0, 1], vec![3, 4, 5, 0, 1, 2]);
    for _ in 0..random.random_range(chords) {
        let first = random.random_range(0..next.len());
        let second = (0..random.random_range(1..5)).fold(first, |half, _| next[half]);
        let middles = [first, second].map(|half| {
            let (middle, new) = (starts.iter().max().map_or(0, |last| last + 1), next.len());
            let before = next.iter().position(|&other| other == half ^ 1).unwrap_or(half);
            starts.extend([middle, starts[half ^ 1]]);
            next.extend([next[half], half ^ 1]);
            (starts[half ^ 1], next[half], next[before]) = (middle, new, new + 1);
            (half, middle)
        });
        let [(a, u), (b, v)] =
            if first == second { [middles[1], (next[first], middles[0].1)] } else { middles };
        starts.extend([u, v]);
        next.extend([next[b], next[a]]);
        (next[a], next[b]) = (next.len() - 2, next.len() - 1);
    }
    let mut edges: Vec<Ends> = starts.as_chunks().0.to_vec();
    edges.shuffle(random);
    let missing = random.random_range(-3..4i32).max(0) as usize;
    Graph { is_drawn: true, ..Graph::new(starts.len() / 3, edges.into_iter().skip(missing)) }
}

/// One loop leaves no coloring, so most of these have no loop, and some no parallel edges either.
fn multigraph(vertices: usize, edges: usize, random: &mut Random) -> Graph {
    match random.random_range(0..4) {
        0 if vertices >= 4 => paired(vertices, edges, is_simple, random),
        0..3 if vertices >= 2 => paired(vertices, edges, |graph| !graph.has_loop(), random),
        _ => paired(vertices, edges, |_| true, random),
    }
}

fn is_simple(graph: &Graph) -> bool {
    !graph.has_loop() && !graph.has_parallel_edges()
}

/// Gives each vertex three half-edges and joins random pairs of them, until the graph is wanted.
fn paired(
    vertices: usize,
    edges: usize,
    is_wanted: fn(&Graph) -> bool,
    random: &mut Random,
) -> Graph {
    let mut half_edges: Vec<usize> = (0..3 * vertices).map(|half| half / 3).collect();
    loop {
        half_edges.shuffle(random);
        let graph = Graph::new(vertices, half_edges.as_chunks().0[..edges].iter().copied());
        if is_wanted(&graph) {
            return graph;
        }
    }
}
