//! A growing set of finished vertices, in which a step is cheap to try and to take back.

use crate::{Graph, Vertex};

/// Added to the gain of a finished vertex, to put it out of reach of the tests on the others.
const DONE: i8 = 64;

/// Taking a vertex that does not widen the cut never hurts, so all such vertices are taken at once.
/// The only choices are then among soft vertices, each at the far end of one cut edge.
#[derive(Default)]
pub(crate) struct Frontier {
    /// A missing edge or a loop leads back to the vertex itself, where it changes nothing.
    neighbours: Vec<[Vertex; 3]>,
    /// The gains when nothing is done.
    degree: Vec<i8>,
    /// By how much taking each vertex would widen the cut.
    gain: Vec<i8>,
    /// The vertices of the last step, then room for one more.
    step: Vec<Vertex>,
    step_len: usize,
}

impl Frontier {
    pub fn load(&mut self, graph: &Graph) {
        self.neighbours.clear();
        self.degree.clear();
        self.neighbours.extend(graph.vertices().map(|vertex| {
            let links = graph.links(vertex);
            [0, 1, 2].map(|i| links.get(i).map_or(vertex, |link| link.to))
        }));
        let degree = |(vertex, around): (Vertex, &[Vertex; 3])| {
            around.iter().map(|&other| i8::from(other != vertex)).sum::<i8>()
        };
        self.degree.extend(graph.vertices().zip(&self.neighbours).map(degree));
        self.step.resize(graph.vertex_count() + 1, Vertex(0));
        self.clear();
    }

    pub fn clear(&mut self) {
        self.gain.clone_from(&self.degree);
    }

    pub fn vertex_count(&self) -> usize {
        self.neighbours.len()
    }

    #[inline]
    pub fn neighbours(&self, vertex: Vertex) -> [Vertex; 3] {
        self.neighbours[vertex]
    }

    /// Whether a vertex has two edges or more that are not loops.
    pub fn branches(&self, vertex: Vertex) -> bool {
        self.degree[vertex] >= 2
    }

    #[inline]
    pub fn is_done(&self, vertex: Vertex) -> bool {
        self.gain[vertex] > DONE / 2
    }

    /// Whether a vertex is soft and waiting.
    #[inline]
    fn is_waiting(&self, vertex: Vertex) -> bool {
        self.gain[vertex] == 1
    }

    /// How many neighbours taking a soft vertex would make rigid.
    #[inline(always)]
    pub fn made_rigid(&self, vertex: Vertex) -> u32 {
        let [a, b, c] = self.neighbours[vertex];
        u32::from(self.gain[a] < 3) + u32::from(self.gain[b] < 3) + u32::from(self.gain[c] < 3)
    }

    /// How many waiting vertices are two edges from this one. Each will soon make another rigid.
    #[inline(always)]
    pub fn lookahead(&self, vertex: Vertex) -> u32 {
        let near = |next: Vertex| -> u32 {
            let waiting = self.neighbours[next].map(|far| self.is_waiting(far) & (far != vertex));
            waiting.into_iter().map(u32::from).sum::<u32>() * u32::from(!self.is_done(next))
        };
        self.neighbours[vertex].into_iter().map(near).sum()
    }

    /// Takes a vertex and all that then cost nothing. Returns by how much the cut grows.
    #[inline(always)]
    pub fn take(&mut self, vertex: Vertex) -> isize {
        let (gain, step) = (self.gain.as_mut_slice(), self.step.as_mut_slice());
        step[0] = vertex;
        let (mut next, mut len, mut growth) = (0, 1, 0);
        while next < len {
            let vertex = step[next];
            next += 1;
            growth += isize::from(gain[vertex]);
            gain[vertex] += DONE;
            for other in self.neighbours[vertex] {
                gain[other] -= 2;
                step[len] = other;
                // A gain passes 0 just once.
                len += usize::from(matches!(gain[other], -1 | 0));
            }
        }
        self.step_len = len;
        growth
    }

    /// The vertices that the last [`take`](Self::take) took.
    #[inline]
    pub fn taken(&self) -> &[Vertex] {
        &self.step[..self.step_len]
    }

    /// Takes back the last [`take`](Self::take).
    #[inline]
    pub fn undo(&mut self) {
        for &vertex in &self.step[..self.step_len] {
            self.gain[vertex] -= DONE;
            self.neighbours[vertex].into_iter().for_each(|other| self.gain[other] += 2);
        }
    }

    /// The edges from the last step to unfinished vertices.
    #[inline]
    pub fn opened(&self) -> impl Iterator<Item = CutEdge> + '_ {
        let edges = self.taken().iter().flat_map(|&inside| {
            self.neighbours[inside].into_iter().map(move |outside| CutEdge { inside, outside })
        });
        edges.filter(|edge| !self.is_done(edge.outside))
    }

    /// From a clear state, acts as if all behind `cut` were done. Only its edges can lead back there.
    #[inline]
    pub fn enter(&mut self, cut: &[CutEdge]) {
        for edge in cut {
            self.gain[edge.inside] = DONE;
            self.gain[edge.outside] -= 2;
        }
    }

    /// Undoes [`enter`](Self::enter).
    #[inline]
    pub fn leave(&mut self, cut: &[CutEdge]) {
        for vertex in cut.iter().flat_map(|edge| [edge.inside, edge.outside]) {
            self.gain[vertex] = self.degree[vertex];
        }
    }

    /// Takes exactly these vertices.
    pub fn assume(&mut self, vertices: &[Vertex]) {
        for &vertex in vertices {
            self.gain[vertex] += DONE;
            self.neighbours[vertex].into_iter().for_each(|other| self.gain[other] -= 2);
        }
    }

    /// Takes, after [`assume`](Self::assume), the vertices that cost nothing.
    pub fn settle(&mut self, order: &mut Vec<Vertex>) {
        for vertex in (0..self.vertex_count() as u32).map(Vertex) {
            if self.gain[vertex] <= 0 {
                self.take(vertex);
                order.extend_from_slice(self.taken());
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct CutEdge {
    pub inside: Vertex,
    pub outside: Vertex,
}
