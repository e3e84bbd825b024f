//! A multigraph as a list of edges. It shares no code with the libraries under test.

use rand::seq::{IndexedRandom, SliceRandom};

use super::Random;

/// The two ends of an edge.
pub type Ends = [usize; 2];

#[derive(Clone)]
pub struct Graph {
    pub vertices: usize,
    /// In the manual's order: by smaller end, then by larger end.
    pub edges: Vec<Ends>,
    /// Whether it was made in the plane. Others may be planar too.
    pub is_drawn: bool,
}

pub fn smaller_first([u, v]: Ends) -> Ends {
    [u.min(v), u.max(v)]
}

impl Graph {
    pub fn new(vertices: usize, edges: impl IntoIterator<Item = Ends>) -> Self {
        let mut edges: Vec<Ends> = edges.into_iter().map(smaller_first).collect();
        edges.sort_unstable();
        Self { vertices, edges, is_drawn: false }
    }

    /// The two graphs side by side.
    pub fn union(self, other: Self) -> Self {
        let moved = other.edges.iter().map(|ends| ends.map(|end| end + self.vertices));
        Self::new(self.vertices + other.vertices, self.edges.iter().copied().chain(moved))
    }

    /// For each vertex, the number and the other end of each of its edges. A loop comes twice.
    pub fn links(&self) -> Vec<Vec<(usize, usize)>> {
        let mut links = vec![Vec::new(); self.vertices];
        for (edge, &[u, v]) in self.edges.iter().enumerate() {
            links[u].push((edge, v));
            links[v].push((edge, u));
        }
        links
    }

    /// The vertices of each component, in breadth-first order.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let links = self.links();
        let mut is_seen = vec![false; self.vertices];
        let mut components = Vec::new();
        while let Some(start) = is_seen.iter().position(|&is_seen| !is_seen) {
            is_seen[start] = true;
            let (mut component, mut next) = (vec![start], 0);
            while let Some(&vertex) = component.get(next) {
                for &(_, other) in &links[vertex] {
                    if !std::mem::replace(&mut is_seen[other], true) {
                        component.push(other);
                    }
                }
                next += 1;
            }
            components.push(component);
        }
        components
    }

    /// No degree is above 3, so the number of edges tells.
    pub fn is_cubic(&self) -> bool {
        2 * self.edges.len() == 3 * self.vertices
    }

    pub fn has_loop(&self) -> bool {
        self.edges.iter().any(|[u, v]| u == v)
    }

    pub fn has_parallel_edges(&self) -> bool {
        self.edges.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// The same graph under random labels, except that the vertices in `kept` keep theirs.
    pub fn shuffled(&self, kept: &[usize], random: &mut Random) -> Self {
        let labels = (0..self.vertices).map(|vertex| kept.contains(&vertex).then_some(vertex));
        self.relabelled(labels.collect(), random)
    }

    /// The same graph under random labels that make each of `wanted` an edge. It gives up if an
    /// early choice leaves no edge for a later one.
    pub fn with_edges_at(&self, wanted: &[Ends], random: &mut Random) -> Option<Self> {
        let mut labels = vec![None; self.vertices];
        for &[from, to] in wanted {
            let can_take = |vertex: usize, label: usize| match labels[vertex] {
                Some(given) => given == label,
                None => label < self.vertices && !labels.contains(&Some(label)),
            };
            let arcs = self.edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]);
            let fitting: Vec<Ends> = arcs
                .filter(|&[u, v]| (u == v) == (from == to) && can_take(u, from) && can_take(v, to))
                .collect();
            let &[u, v] = fitting.choose(random)?;
            (labels[u], labels[v]) = (Some(from), Some(to));
        }
        Some(self.relabelled(labels, random))
    }

    /// Deals the unused labels at random to the vertices that have none yet.
    fn relabelled(&self, given: Vec<Option<usize>>, random: &mut Random) -> Self {
        let mut unused: Vec<usize> =
            (0..self.vertices).filter(|&label| !given.contains(&Some(label))).collect();
        unused.shuffle(random);
        let labels: Vec<usize> =
            given.iter().filter_map(|label| label.or_else(|| unused.pop())).collect();
        let edges = self.edges.iter().map(|ends| ends.map(|end| labels[end]));
        Self { is_drawn: self.is_drawn, ..Self::new(self.vertices, edges) }
    }

    /// The least list of edges under any labels. It tries them all, so it suits only a few vertices.
    pub fn canonical_edges(&self) -> Vec<Ends> {
        let mut labellings = vec![Vec::new()];
        for label in 0..self.vertices {
            let insert = |old: &[usize], place| [&old[..place], &[label], &old[place..]].concat();
            let longer =
                labellings.iter().flat_map(|old| (0..=label).map(|place| insert(old, place)));
            labellings = longer.collect();
        }
        let edges_under = |labels: Vec<usize>| {
            Self::new(self.vertices, self.edges.iter().map(|ends| ends.map(|end| labels[end])))
                .edges
        };
        labellings.into_iter().map(edges_under).min().unwrap_or_default()
    }

    /// Reads a line of graph6 with at most 62 vertices.
    pub fn from_graph6(line: &str) -> Self {
        let mut sextets = line.bytes().map(|byte| usize::from(byte - 63));
        let vertices = sextets.next().unwrap_or(0);
        let bits = sextets.flat_map(|sextet| bits(sextet, 6));
        let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| [u, v]));
        Self::new(vertices, pairs.zip(bits).filter_map(|(ends, is_edge)| is_edge.then_some(ends)))
    }

    /// Writes sparse6, as nauty's `formats.txt` defines it.
    pub fn to_sparse6(&self) -> String {
        let mut code: Vec<bool> = match self.vertices {
            ..63 => bits(self.vertices, 6).collect(),
            _ => bits(63, 6).chain(bits(self.vertices, 18)).collect(),
        };
        let width = self.vertices.next_power_of_two().ilog2();
        let mut edges = self.edges.clone();
        edges.sort_unstable_by_key(|&[u, v]| [v, u]);
        let mut current = 0;
        for [u, v] in edges {
            if v > current + 1 {
                code.push(true);
                code.extend(bits(v, width));
            }
            code.push(v == current + 1);
            code.extend(bits(u, width));
            current = v;
        }
        // Here a padding of ones alone would read as a loop at the last vertex.
        let padding = code.len().next_multiple_of(6) - code.len();
        if self.vertices == 1 << width && current + 2 == self.vertices && padding > width as usize {
            code.push(false);
        }
        code.resize(code.len().next_multiple_of(6), true);
        let letter = |sextet: &[bool]| 63 + sextet.iter().fold(0, |n, &bit| 2 * n + u8::from(bit));
        std::iter::once(b':').chain(code.chunks(6).map(letter)).map(char::from).collect()
    }
}

/// The lowest `width` bits of a number, the highest of them first.
fn bits(number: usize, width: u32) -> impl Iterator<Item = bool> {
    (0..width).rev().map(move |place| number >> place & 1 == 1)
}
