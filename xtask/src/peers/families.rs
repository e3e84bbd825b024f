//! Graphs that are built from pieces. Each is the same in every run, and has shuffled labels.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tait_core::{Edge, Graph, Kind, Question, Solver, Subgraph, Vertex, named};

/// Edges, between vertices with any numbers.
pub type Edges = Vec<[u32; 2]>;

fn random() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

pub fn edges_of(graph: &Graph) -> Edges {
    graph.edges().map(|edge| graph.ends(edge).map(|end| end.0)).collect()
}

pub fn shuffled(edges: &Edges) -> Result<Graph> {
    let mut vertices = Vec::from_iter(BTreeSet::from_iter(edges.iter().flatten()));
    vertices.shuffle(&mut random());
    let labels: BTreeMap<_, _> = vertices.into_iter().zip(0..).collect();
    Ok(Graph::from_edges(labels.len(), edges.iter().map(|[u, v]| (labels[u], labels[v])))?)
}

/// A cubic graph whose vertices can be replaced.
struct Growing(Vec<[u32; 3]>);

impl Growing {
    fn new(graph: &Graph) -> Self {
        Self(graph.vertices().map(|v| std::array::from_fn(|i| graph.links(v)[i].to.0)).collect())
    }

    /// Puts a graph less its vertex 0 in place of a vertex.
    fn replace(&mut self, old: u32, piece: &Graph) {
        let (first, outside) = (self.0.len() as u32, self.0[old as usize]);
        let name = |vertex: Vertex| if vertex.0 == 1 { old } else { first + vertex.0 - 2 };
        self.0.resize(self.0.len() + piece.vertex_count() - 2, [0; 3]);
        let mut outside = outside.into_iter();
        for vertex in piece.vertices().skip(1) {
            for (place, link) in piece.links(vertex).iter().enumerate() {
                let other = if link.to.0 == 0 { outside.next() } else { None };
                self.0[name(vertex) as usize][place] = other.unwrap_or_else(|| name(link.to));
                let back =
                    other.into_iter().flat_map(|other| (0..3).map(move |i| (other as usize, i)));
                if let Some((other, i)) =
                    back.into_iter().find(|&(other, i)| self.0[other][i] == old)
                {
                    self.0[other][i] = name(vertex);
                }
            }
        }
    }

    fn edges(&self) -> Edges {
        let arcs = (0..).zip(&self.0).flat_map(|(u, neighbours)| neighbours.map(|v| [u, v]));
        arcs.filter(|[u, v]| u < v).collect()
    }
}

/// K4, in which random vertices give way to some of these graphs until there are so many vertices.
pub fn nested(vertices: usize, pieces: &[&str]) -> Result<Edges> {
    let pieces = pieces.iter().map(|name| named::graph(name)).collect::<Result<Vec<_>, _>>()?;
    let (mut graph, mut random) = (Growing::new(&named::graph("k4")?), random());
    while graph.0.len() < vertices {
        let piece = &pieces[random.random_range(0..pieces.len())];
        graph.replace(random.random_range(0..graph.0.len() as u32), piece);
    }
    Ok(graph.edges())
}

/// A cubic graph in which another, less one vertex, takes the place of vertex 0.
pub fn with_piece(graph: &Graph, piece: &Graph) -> Edges {
    let mut growing = Growing::new(graph);
    growing.replace(0, piece);
    growing.edges()
}

/// A cubic graph with a piece that has no coloring, behind a cut of four edges. The piece is Blanuša's
/// snark less two edges, whose ends are joined to those of two edges of the graph.
pub fn with_snark(graph: &Graph) -> Result<Edges> {
    let (snark, first) = (named::graph("blanusa-1")?, graph.vertex_count() as u32);
    let mut pairs = snark.edges().flat_map(|a| snark.edges().map(move |b| [a, b]));
    let is_fit = |pair: &[Edge; 2]| {
        let is_colorable =
            |rest: Subgraph| Solver::new().exists(&rest.graph, &Question::new(Kind::Colorings));
        BTreeSet::from_iter(pair.iter().flat_map(|&edge| snark.ends(edge))).len() == 4
            && snark.without(&[], pair).is_ok_and(|rest| is_colorable(rest) == Ok(false))
    };
    let pair = pairs.find(is_fit).context("each two edges leave the snark colorable")?;
    let inner = |edge: Edge| snark.ends(edge).map(|end| first + end.0);
    let mut edges = edges_of(graph);
    let outer = [edges.swap_remove(edges.len() / 2), edges.swap_remove(0)];
    edges.extend(snark.edges().filter(|edge| !pair.contains(edge)).map(inner));
    edges.extend(
        outer.into_iter().flatten().zip(pair.into_iter().flat_map(inner)).map(<[u32; 2]>::from),
    );
    Ok(edges)
}

/// Every vertex made a triangle.
pub fn truncated(graph: &Graph) -> Result<Edges> {
    let (mut growing, k4) = (Growing::new(graph), named::graph("k4")?);
    graph.vertices().for_each(|vertex| growing.replace(vertex.0, &k4));
    Ok(growing.edges())
}

/// A random plane tree with all inner degrees 3, and a cycle through its leaves.
pub fn halin(vertices: usize) -> Edges {
    let (mut edges, mut leaves, mut random) =
        (vec![[0, 1], [0, 2], [0, 3]], vec![1, 2, 3], random());
    for child in (4..vertices as u32).step_by(2) {
        let place = random.random_range(0..leaves.len());
        edges.extend([[leaves[place], child], [leaves[place], child + 1]]);
        leaves.splice(place..=place, [child, child + 1]);
    }
    edges.extend(leaves.iter().zip(leaves.iter().cycle().skip(1)).map(|(&u, &v)| [u, v]));
    edges
}

/// The positions of the Tower of Hanoi, and the moves between them.
pub fn hanoi(discs: u32) -> Edges {
    let mut edges = Edges::new();
    for size in (0..discs).map(|disc| 3u32.pow(disc)) {
        let copies =
            (0..3).flat_map(|peg| edges.iter().map(move |ends| ends.map(|end| end + peg * size)));
        // The largest disc moves while all others lie on the third peg.
        let moves = [[0, 1], [0, 2], [1, 2]]
            .map(|[a, b]| [a, b].map(|peg| peg * size + (3 - a - b) * (size - 1) / 2));
        edges = copies.chain(moves).collect();
    }
    edges
}

pub fn binary_tree(vertices: u32) -> Edges {
    (1..vertices).map(|vertex| [vertex / 2, vertex]).collect()
}

/// The dual of a stacked triangulation in which random edges were flipped, once for each vertex.
pub fn planar(vertices: usize) -> Edges {
    let (mut faces, mut random) = (vec![[0, 1, 2], [0, 2, 1]], random());
    for new in 3..vertices as u32 / 2 + 2 {
        let face = random.random_range(0..faces.len());
        let [a, b, c] = faces.swap_remove(face);
        faces.extend([[a, b, new], [b, c, new], [c, a, new]]);
    }
    let sides = |[a, b, c]: [u32; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
    // For each directed edge, the face on its left and that face's third corner.
    let mut left = BTreeMap::new();
    for (face, &corners) in faces.iter().enumerate() {
        left.extend(sides(corners).map(|(side, corner)| (side, (face, corner))));
    }
    for _ in 0..vertices {
        let face = random.random_range(0..faces.len());
        let ([a, b], c) = sides(faces[face])[random.random_range(0..3)];
        let (other, d) = left[&[b, a]];
        if c != d && !left.contains_key(&[c, d]) {
            [[a, b], [b, a]].iter().for_each(|side| _ = left.remove(side));
            for (face, corners) in [(face, [c, a, d]), (other, [d, b, c])] {
                faces[face] = corners;
                left.extend(sides(corners).map(|(side, corner)| (side, (face, corner))));
            }
        }
    }
    let once = left.iter().filter(|([a, b], _)| a < b);
    once.map(|(&[a, b], &(face, _))| [face as u32, left[&[b, a]].0 as u32]).collect()
}

/// So many edges, no two of which meet, get a vertex in the middle.
pub fn subdivided(graph: &Graph, count: usize) -> Edges {
    let (mut edges, mut touched) = (edges_of(graph), BTreeSet::new());
    edges.shuffle(&mut random());
    let mut middles = (graph.vertex_count() as u32..).take(count);
    let halves = |[u, v]: [u32; 2]| {
        let is_free = !touched.contains(&u) && !touched.contains(&v);
        let Some(middle) = is_free.then(|| middles.next()).flatten() else { return vec![[u, v]] };
        touched.extend([u, v]);
        vec![[u, middle], [middle, v]]
    };
    edges.into_iter().flat_map(halves).collect()
}

/// The dual of some triangles, each cut into `side`² small ones. Their corners are numbered.
fn dual_of_divided(triangles: &[[u32; 3]], side: u32) -> Edges {
    // A point is a weighted sum of corners, so two triangles give the points of a shared side one name.
    let (mut cells_at, mut cells) = (BTreeMap::<_, Vec<u32>>::new(), 0..);
    for corners in triangles {
        let point = |[i, j]: [u32; 2]| {
            let weighted =
                corners.iter().zip([i, j, side - i - j]).filter(|&(_, weight)| weight > 0);
            BTreeSet::from_iter(weighted.map(|(&corner, weight)| (corner, weight)))
        };
        for (i, j) in (0..side).flat_map(|i| (0..side - i).map(move |j| (i, j))) {
            let apexes = [[i, j], [i + 1, j + 1]].into_iter().filter(|[i, j]| i + j <= side);
            for (apex, cell) in apexes.zip(&mut cells) {
                let [a, b, c] = [apex, [i + 1, j], [i, j + 1]];
                for ends in [[a, b], [b, c], [c, a]] {
                    cells_at.entry(BTreeSet::from(ends.map(point))).or_default().push(cell);
                }
            }
        }
    }
    cells_at.into_values().filter_map(|cells| cells.try_into().ok()).collect()
}

/// The icosahedral fullerene on 20·side² atoms.
pub fn fullerene(side: u32) -> Edges {
    let ring = |i: u32| [[10, i, (i + 2) % 10], [i, (i + 1) % 10, (i + 2) % 10]];
    let caps = |(i, [mut cap, band]): (u32, [[u32; 3]; 2])| {
        cap[0] += i % 2;
        [cap, band]
    };
    dual_of_divided(&Vec::from_iter((0..10).map(|i| (i, ring(i))).flat_map(caps)), side)
}

/// The benzenoid in the shape of a hexagon, with so many rings along each side.
pub fn benzenoid(side: u32) -> Edges {
    dual_of_divided(&Vec::from_iter((0..6).map(|i| [6, i, (i + 1) % 6])), side)
}
