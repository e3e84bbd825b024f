//! Part of a Hamiltonian cycle, with all that it forces.
//!
//! The edges in use form paths. Three rules force more: a vertex with two edges in use drops its
//! third; a vertex with just two left uses both; and an edge that would close a short cycle is dropped.
//! The planner reduces a graph by these rules, and the searches for cycles guess between them.
//!
//! An edge is dropped at once, and one that must be used waits on a stack. So there are only two
//! conflicts: an edge on the stack has been dropped, or it closes a short cycle.

use crate::question::{Mark, Pin};
use crate::solution::Marks;
use crate::{Edge, Graph, Vertex};

/// An edge as one of its ends sees it: four times the vertex, plus the edge's place among its links.
#[derive(Clone, Copy, Default)]
pub(crate) struct Port(u32);

impl Port {
    /// It leads to no vertex.
    const VACANT: Self = Self(u32::MAX);

    /// The first of some places, a bit for each.
    #[inline(always)]
    fn first(vertex: Vertex, places: u8) -> Self {
        Self(vertex.0 << 2 | (places | 8).trailing_zeros())
    }

    #[inline(always)]
    pub fn vertex(self) -> Vertex {
        Vertex(self.0 >> 2)
    }

    #[inline(always)]
    fn place(self) -> usize {
        self.0 as usize & 3
    }

    #[inline(always)]
    fn bit(self) -> u8 {
        1 << self.place()
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct VertexState {
    /// The other end of the path that ends here. It is left as it was when the vertex became inner.
    far: Vertex,
    /// The places of the edges that are not decided, and of those in use.
    open: u8,
    used: u8,
}

/// No cycle agrees with the decisions.
pub(crate) struct Conflict;

/// A moment that [`PartialCycle::undo`] can go back to.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    trail: usize,
    missing: usize,
}

#[derive(Default)]
pub(crate) struct PartialCycle {
    /// The other port of each port's edge.
    opposite: Vec<[Port; 4]>,
    states: Vec<VertexState>,
    /// How many more edges a cycle needs.
    missing: usize,
    /// Edges that must be used. The vertex of each port has no more than two edges left.
    forced: Vec<Port>,
    /// Each vertex that was changed, as it was before.
    trail: Vec<(Vertex, VertexState)>,
    /// How many edges have been decided, also those that were undone.
    pub steps: u64,
}

impl PartialCycle {
    /// Begins with just these pins. The graph has two vertices or more.
    pub fn start(&mut self, graph: &Graph, pins: &[Pin]) -> Result<(), Conflict> {
        self.opposite.clear();
        self.opposite.resize(graph.vertex_count(), [Port::VACANT; 4]);
        self.states.clear();
        self.states.extend(graph.vertices().map(|far| VertexState { far, open: 0, used: 0 }));
        // The links of a vertex are in the order of the edges, so each takes the first free place.
        for edge in graph.edges() {
            let [from, to] = graph.ends(edge).map(|end| {
                let port = Port::first(end, !self.states[end].open);
                self.states[end].open |= port.bit();
                port
            });
            self.opposite[from.vertex()][from.place()] = to;
            self.opposite[to.vertex()][to.place()] = from;
        }
        self.forced.clear();
        (self.missing, self.steps) = (graph.vertex_count(), 0);
        for vertex in graph.vertices() {
            match *graph.links(vertex) {
                [a, b, c] if a.to != vertex && b.to != vertex && c.to != vertex => {}
                [a, _] if a.to != vertex => self.force_all(vertex),
                _ => return Err(Conflict),
            }
        }
        self.propagate()?;
        for &(edge, mark) in pins {
            let port = port_of(graph, edge);
            match self.mark(port) {
                None => self.decide(port, mark)?,
                Some(known) if known == mark => {}
                Some(_) => return Err(Conflict),
            }
        }
        self.trail.clear();
        Ok(())
    }

    /// Gives an open edge its mark, and follows all that this forces.
    #[inline]
    pub fn decide(&mut self, port: Port, mark: Mark) -> Result<(), Conflict> {
        self.forced.clear();
        if mark == 0 {
            self.drop_edge(port);
            self.force_all(port.vertex());
        } else {
            self.use_edge(port)?;
            self.drop_third(port.vertex());
        }
        self.propagate()
    }

    #[inline]
    pub fn is_complete(&self) -> bool {
        self.missing == 0
    }

    #[inline]
    pub fn now(&self) -> Moment {
        Moment { trail: self.trail.len(), missing: self.missing }
    }

    #[inline]
    pub fn undo(&mut self, moment: Moment) {
        for (vertex, state) in self.trail.drain(moment.trail..).rev() {
            self.states[vertex] = state;
        }
        self.missing = moment.missing;
    }

    /// The decided edges, with their marks.
    pub fn pins<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Pin> + 'a {
        graph.edges().filter_map(|edge| Some((edge, self.mark(port_of(graph, edge))?)))
    }

    /// Gives the edges in use the mark 1, and all others 0.
    pub fn write(&self, graph: &Graph, marks: &mut Marks) {
        marks.reset(graph.edge_count());
        let words = marks.words_mut();
        for (vertex, state) in graph.vertices().zip(&self.states) {
            for (place, link) in graph.links(vertex).iter().enumerate() {
                let is_used = u64::from(state.used >> place & 1);
                words[link.edge.index() / 64][0] |= is_used << (link.edge.0 % 64);
            }
        }
    }

    /// An open edge at an end of the path through a vertex, which may be that vertex alone. `choose` is
    /// given the number of such edges, which is 2 or 3. The cycle is not complete.
    #[inline]
    pub fn onward(&self, mut vertex: Vertex, choose: impl FnOnce(usize) -> usize) -> Port {
        while self.states[vertex].open == 0 {
            vertex = self.states[vertex].far;
        }
        let open = self.states[vertex].open;
        let skipped = choose(2 + usize::from(open == 7));
        Port::first(vertex, (0..skipped).fold(open, |open, _| open & (open - 1)))
    }

    /// The first open edge of the first vertex that ends a path, or else of any. `None` if the cycle is
    /// complete. Saved tasks and lists depend on this choice.
    #[inline]
    pub fn next_choice(&self) -> Option<Port> {
        let ends_a_path = |state: &VertexState| (state.open != 0) & (state.used != 0);
        let any = || self.states.iter().position(|state| state.open != 0);
        let vertex = self.states.iter().position(ends_a_path).or_else(any)?;
        Some(Port::first(Vertex(vertex as u32), self.states[vertex].open))
    }

    fn mark(&self, port: Port) -> Option<Mark> {
        let VertexState { open, used, .. } = self.states[port.vertex()];
        (open & port.bit() == 0).then_some((used & port.bit() != 0).into())
    }

    #[inline(always)]
    fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(port) = self.forced.pop() {
            match self.mark(port) {
                None => self.use_edge(port)?,
                Some(0) => return Err(Conflict),
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Uses an open edge, and applies the rules everywhere but at the port's own vertex.
    #[inline(always)]
    fn use_edge(&mut self, from: Port) -> Result<(), Conflict> {
        let to = self.opposite[from.vertex()][from.place()];
        let changed = [from.vertex(), to.vertex()];
        let [a, b] = changed.map(|end| self.states[end].far);
        if a == to.vertex() && self.missing > 1 {
            return Err(Conflict);
        }
        self.trail
            .extend([changed[0], changed[1], a, b].map(|vertex| (vertex, self.states[vertex])));
        for port in [from, to] {
            let state = &mut self.states[port.vertex()];
            (state.open, state.used) = (state.open & !port.bit(), state.used | port.bit());
        }
        (self.states[a].far, self.states[b].far) = (b, a);
        (self.missing, self.steps) = (self.missing - 1, self.steps + 1);
        self.drop_third(to.vertex());
        let towards_b = |place: usize| u8::from(self.opposite[a][place].vertex() == b) << place;
        let closing = self.states[a].open & (towards_b(0) | towards_b(1) | towards_b(2));
        if closing != 0 && self.missing > 1 {
            self.drop_edge(Port::first(a, closing));
            self.force_all(a);
        }
        Ok(())
    }

    /// Drops the open edge of a vertex that has two in use.
    #[inline(always)]
    fn drop_third(&mut self, vertex: Vertex) {
        let VertexState { open, used, .. } = self.states[vertex];
        if (used & (used - 1) != 0) & (open != 0) {
            self.drop_edge(Port::first(vertex, open));
        }
    }

    /// Drops an open edge, and forces the others at its far end.
    #[inline(always)]
    fn drop_edge(&mut self, from: Port) {
        let to = self.opposite[from.vertex()][from.place()];
        self.trail.extend([from, to].map(|port| (port.vertex(), self.states[port.vertex()])));
        [from, to].into_iter().for_each(|port| self.states[port.vertex()].open &= !port.bit());
        self.steps += 1;
        self.force_all(to.vertex());
    }

    /// Puts the open edges of a vertex on the stack. There are at most two.
    #[inline(always)]
    fn force_all(&mut self, vertex: Vertex) {
        let (open, height) = (self.states[vertex].open, self.forced.len());
        let second = open & open.wrapping_sub(1);
        // Both are pushed either way, which saves two hard branches.
        self.forced.extend([Port::first(vertex, open), Port::first(vertex, second)]);
        self.forced.truncate(height + usize::from(open != 0) + usize::from(second != 0));
    }
}

fn port_of(graph: &Graph, edge: Edge) -> Port {
    let [vertex, _] = graph.ends(edge);
    let place = graph.links(vertex).iter().take_while(|link| link.edge != edge).count();
    Port::first(vertex, 1 << place)
}
