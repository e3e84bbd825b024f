//! A graph of up to 64 vertices, as a bit mask of neighbours for each.

use super::{Graph, Vertex};

/// A set of vertices, a bit for each.
pub(crate) type VertexSet = u64;

/// The members of a set, in order.
#[inline(always)]
pub(crate) fn members(mut set: VertexSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize % Masks::MOST_VERTICES);
        set &= set.wrapping_sub(1);
        member
    })
}

#[derive(Clone)]
pub(crate) struct Masks {
    pub vertices: VertexSet,
    /// The vertices that have only two neighbours.
    pub of_degree_2: VertexSet,
    neighbours: [VertexSet; Self::MOST_VERTICES],
}

impl Default for Masks {
    fn default() -> Self {
        Self { vertices: 0, of_degree_2: 0, neighbours: [0; Self::MOST_VERTICES] }
    }
}

impl Masks {
    pub const MOST_VERTICES: usize = VertexSet::BITS as usize;

    /// Takes a graph, if it is small enough, has no loop, and has two or three neighbours at each vertex.
    /// Parallel edges count as one.
    #[inline(always)]
    pub fn load(&mut self, graph: &Graph) -> bool {
        if !(1..=Self::MOST_VERTICES).contains(&graph.vertex_count()) {
            return false;
        }
        self.vertices = VertexSet::MAX >> (Self::MOST_VERTICES - graph.vertex_count());
        let (mut of_degree_2, mut is_fit) = (0, true);
        for (vertex, (star, neighbours)) in graph.stars.iter().zip(&mut self.neighbours).enumerate()
        {
            let bit = |to: Vertex| (1 as VertexSet).wrapping_shl(to.0);
            let [a, b, c] = star.links;
            *neighbours = bit(a.to) | bit(b.to) | bit(if star.degree == 3 { c.to } else { b.to });
            of_degree_2 |= VertexSet::from(neighbours.count_ones() == 2) << vertex;
            is_fit &= (star.degree >= 2)
                & (neighbours.count_ones() >= 2)
                & (*neighbours >> vertex & 1 == 0);
        }
        self.of_degree_2 = of_degree_2;
        is_fit
    }

    /// The same for a simple graph, from the lower triangle of its matrix. Each row has its first entry
    /// in the top bit, so the vertices are numbered from the last bit down.
    #[inline(always)]
    pub fn load_triangle(&mut self, rows: &[VertexSet]) -> bool {
        const LAST: usize = Masks::MOST_VERTICES - 1;
        if !(1..=Self::MOST_VERTICES).contains(&rows.len()) {
            return false;
        }
        self.vertices = VertexSet::MAX << (Self::MOST_VERTICES - rows.len());
        for (vertex, &row) in (0..=LAST).rev().zip(rows) {
            self.neighbours[vertex] = row;
            // A row with more entries is refused below. One with fewer changes nothing in their place.
            let mut rest = row;
            for _ in 0..3 {
                let other = rest.trailing_zeros() as usize % Self::MOST_VERTICES;
                self.neighbours[other] |= VertexSet::from(rest != 0) << vertex;
                rest &= rest.wrapping_sub(1);
            }
        }
        let (mut of_degree_2, mut is_fit) = (0, true);
        for vertex in Self::MOST_VERTICES - rows.len()..=LAST {
            let degree = self.neighbours[vertex].count_ones();
            of_degree_2 |= VertexSet::from(degree == 2) << vertex;
            is_fit &= degree / 2 == 1;
        }
        self.of_degree_2 = of_degree_2;
        is_fit
    }

    #[inline(always)]
    pub fn neighbours(&self, vertex: usize) -> VertexSet {
        self.neighbours[vertex % Self::MOST_VERTICES]
    }

    /// The neighbours of the first member of a set.
    #[inline(always)]
    pub fn around(&self, set: VertexSet) -> VertexSet {
        self.neighbours(set.trailing_zeros() as usize)
    }
}
