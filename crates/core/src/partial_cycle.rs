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
use crate::tuning::backtrack::MOST_COPIED;
use crate::{Edge, Graph, Vertex};

/// An edge as one of its ends sees it: four times the vertex, plus the edge's place among its links.
#[derive(Clone, Copy, Default)]
pub(crate) struct Port(u32);

impl Port {
    /// It leads to no vertex.
    const VACANT: Self = Self(u32::MAX);

    /// An edge as its smaller end sees it.
    pub fn of(graph: &Graph, edge: Edge) -> Self {
        let [vertex, _] = graph.ends(edge);
        Self::first(
            vertex,
            1 << graph.links(vertex).iter().take_while(|link| link.edge != edge).count(),
        )
    }

    pub fn edge(self, graph: &Graph) -> Edge {
        graph.links(self.vertex())[self.place()].edge
    }

    /// The first of some places, a bit for each.
    #[inline(always)]
    fn first(vertex: Vertex, places: u32) -> Self {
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
}

/// From the low bits up: the places of a vertex's open edges, four bits; those of its edges in use, four
/// bits; and the other end of the path that ends here. That is left as it was when the vertex became inner.
#[derive(Clone, Copy, Default)]
struct VertexState(u32);

impl VertexState {
    #[inline(always)]
    fn open(self) -> u32 {
        self.0 & 7
    }

    #[inline(always)]
    fn used(self) -> u32 {
        self.0 >> 4 & 7
    }

    #[inline(always)]
    fn far(self) -> Vertex {
        Vertex(self.0 >> 8)
    }

    #[inline(always)]
    fn with_far(self, far: Vertex) -> Self {
        Self(self.0 & 0xff | far.0 << 8)
    }

    /// With an open edge decided.
    #[inline(always)]
    fn with_mark(self, port: Port, mark: Mark) -> Self {
        Self(self.0 ^ (1 | u32::from(mark) << 4) << port.place())
    }

    #[inline(always)]
    fn mark(self, port: Port) -> Option<Mark> {
        (self.open() >> port.place() & 1 == 0).then_some((self.used() >> port.place() & 1) as Mark)
    }
}

/// No cycle agrees with the decisions.
pub(crate) struct Conflict;

/// A moment that [`PartialCycle::undo`] can go back to, if it has not gone back beyond it.
pub(crate) struct Moment(Level);

/// How deep the search is.
#[derive(Clone, Copy, Default)]
struct Level {
    /// The length of the trail, or of the copies.
    kept: usize,
    /// How many more edges a cycle needs.
    missing: usize,
}

#[derive(Default)]
pub(crate) struct PartialCycle {
    /// The other port of each port's edge.
    opposite: Vec<[Port; 4]>,
    states: Vec<VertexState>,
    /// Room for the stack of edges that must be used.
    forced: Vec<Port>,
    /// To undo, a large graph keeps each vertex that was changed, as it was before. A small one has no
    /// trail, and keeps a copy of all states for each moment.
    trail: Vec<(Vertex, VertexState)>,
    copies: Vec<VertexState>,
    level: Level,
    /// About how many edges have been decided, also those that were undone.
    pub steps: u64,
}

impl PartialCycle {
    /// Begins with just these pins. The graph has two vertices or more.
    pub fn start(&mut self, graph: &Graph, pins: &[Pin]) -> Result<(), Conflict> {
        let vertices = graph.vertex_count();
        self.opposite.clear();
        self.opposite.resize(vertices, [Port::VACANT; 4]);
        self.states.clear();
        self.states.extend(graph.vertices().map(|far| VertexState::default().with_far(far)));
        // The links of a vertex are in the order of the edges, so each takes the first free place.
        let (states, opposite) = (self.states.as_mut_slice(), self.opposite.as_mut_slice());
        for edge in graph.edges() {
            let [from, to] = graph.ends(edge).map(|end| {
                let port = Port::first(end, !states[end].open());
                states[end].0 |= 1 << port.place();
                port
            });
            opposite[from.vertex()][from.place()] = to;
            opposite[to.vertex()][to.place()] = from;
        }
        // A vertex is forced when it has two edges left, and again with one. Each edge changes two
        // vertices, and each of the n in use two more.
        self.forced.resize(3 * vertices + 1, Port::VACANT);
        let changes = if vertices > MOST_COPIED { 2 * (graph.edge_count() + vertices) } else { 0 };
        self.trail.resize(changes, Default::default());
        self.copies.clear();
        (self.level, self.steps) = (Level { kept: 0, missing: vertices }, 0);
        if !graph.is_cubic() || graph.has_loop() {
            let is_passable = |vertex| {
                graph.links(vertex).len() >= 2
                    && graph.links(vertex).iter().all(|link| link.to != vertex)
            };
            if !graph.vertices().all(is_passable) {
                return Err(Conflict);
            }
            let pairs =
                graph.vertices().map(|vertex| graph.links(vertex)).filter(|links| links.len() == 2);
            pairs.flatten().try_for_each(|link| self.pin(graph, (link.edge, 1)))?;
        }
        pins.iter().try_for_each(|&pin| self.pin(graph, pin))
    }

    fn pin(&mut self, graph: &Graph, (edge, mark): Pin) -> Result<(), Conflict> {
        let port = Port::of(graph, edge);
        match self.states[port.vertex()].mark(port) {
            None => self.decide(port, mark),
            Some(known) if known == mark => Ok(()),
            Some(_) => Err(Conflict),
        }
    }

    /// Gives an open edge its mark, and follows all that this forces.
    #[inline]
    pub fn decide(&mut self, port: Port, mark: Mark) -> Result<(), Conflict> {
        match self.trail.is_empty() {
            true => self.propagate::<false>(port, mark),
            false => self.propagate::<true>(port, mark),
        }
    }

    fn propagate<const HAS_TRAIL: bool>(&mut self, port: Port, mark: Mark) -> Result<(), Conflict> {
        let Self { opposite, states, forced, trail, level, .. } = self;
        let opposite = &opposite[..states.len()];
        let mut propagation =
            Propagation::<HAS_TRAIL> { opposite, states, forced, waiting: 0, trail, level: *level };
        let result = propagation.run(port, mark);
        // A cycle drops one edge for every two that it uses.
        self.steps += 1 + 3 * (level.missing - propagation.level.missing) as u64 / 2;
        *level = propagation.level;
        result
    }

    #[inline]
    pub fn is_complete(&self) -> bool {
        self.level.missing == 0
    }

    #[inline]
    pub fn remember(&mut self) -> Moment {
        let moment = Moment(self.level);
        if self.trail.is_empty() {
            self.copies.extend_from_slice(&self.states);
            self.level.kept = self.copies.len();
        }
        moment
    }

    #[inline]
    pub fn undo(&mut self, Moment(then): Moment) {
        let states = self.states.as_mut_slice();
        if self.trail.is_empty() {
            states.copy_from_slice(&self.copies[then.kept..][..states.len()]);
            self.copies.truncate(then.kept);
        } else {
            let changes = self.trail[then.kept..self.level.kept].iter().rev();
            changes.for_each(|&(vertex, state)| states[vertex] = state);
        }
        self.level = then;
    }

    #[inline]
    pub fn is_open(&self, port: Port) -> bool {
        self.states[port.vertex()].mark(port).is_none()
    }

    /// An open edge at each vertex that ends a path.
    pub fn choices(&self) -> impl Iterator<Item = Port> + '_ {
        let ends =
            (0..).zip(&self.states).filter(|(_, state)| state.open() != 0 && state.used() != 0);
        ends.map(|(vertex, state)| Port::first(Vertex(vertex), state.open()))
    }

    /// The decided edges, with their marks.
    pub fn pins<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Pin> + 'a {
        let ports = graph.edges().map(|edge| (edge, Port::of(graph, edge)));
        ports.filter_map(|(edge, port)| Some((edge, self.states[port.vertex()].mark(port)?)))
    }

    /// Gives the edges in use the mark 1, and all others 0.
    pub fn write(&self, graph: &Graph, marks: &mut Marks) {
        marks.reset(graph.edge_count());
        let words = marks.words_mut();
        for (vertex, state) in graph.vertices().zip(&self.states) {
            for (place, link) in graph.links(vertex).iter().enumerate() {
                let is_used = u64::from(state.used() >> place & 1);
                words[link.edge.index() / 64][0] |= is_used << (link.edge.0 % 64);
            }
        }
    }

    /// An open edge at an end of the path through a vertex, which may be that vertex alone. `choose` is
    /// given the number of such edges, which is 2 or 3. The cycle is not complete.
    #[inline]
    pub fn onward(&self, mut vertex: Vertex, choose: impl FnOnce(usize) -> usize) -> Port {
        while self.states[vertex].open() == 0 {
            vertex = self.states[vertex].far();
        }
        let open = self.states[vertex].open();
        let skipped = choose(2 + usize::from(open == 7));
        Port::first(vertex, (0..skipped).fold(open, |open, _| open & (open - 1)))
    }

    /// The first of some edges that is open. Else the first open edge of the first vertex that ends a path,
    /// or of any vertex. `None` if the cycle is complete. Saved tasks and lists depend on this choice.
    #[inline]
    pub fn next_choice(&mut self, preferred: &[Port]) -> Option<Port> {
        if let Some(&port) = preferred.iter().find(|&&port| self.is_open(port)) {
            return Some(port);
        }
        let ends_a_path = |state: &VertexState| (state.open() != 0) & (state.used() != 0);
        let any = || self.states.iter().position(|state| state.open() != 0);
        let vertex = self.states.iter().position(ends_a_path).or_else(any)?;
        // In a huge graph, the search for the vertex is most of the work.
        self.steps += vertex as u64 / 32;
        Some(Port::first(Vertex(vertex as u32), self.states[vertex].open()))
    }
}

/// A [`PartialCycle`] while the rules are applied. Its counters can stay in registers.
struct Propagation<'a, const HAS_TRAIL: bool> {
    opposite: &'a [[Port; 4]],
    states: &'a mut [VertexState],
    /// The first `waiting` are edges that must be used. The vertex of each has at most two edges left.
    forced: &'a mut [Port],
    waiting: usize,
    trail: &'a mut [(Vertex, VertexState)],
    level: Level,
}

impl<const HAS_TRAIL: bool> Propagation<'_, HAS_TRAIL> {
    #[inline(always)]
    fn run(&mut self, first: Port, mark: Mark) -> Result<(), Conflict> {
        if mark == 0 {
            self.drop_edge(first);
            self.force_all(first.vertex());
        } else {
            self.use_edge(first)?;
            self.drop_third(first.vertex());
        }
        while self.waiting > 0 {
            self.waiting -= 1;
            let port = self.forced[self.waiting];
            match self.states[port.vertex()].mark(port) {
                None => self.use_edge(port)?,
                Some(0) => return Err(Conflict),
                Some(_) => {}
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn change(&mut self, vertex: Vertex, to: impl FnOnce(VertexState) -> VertexState) {
        if HAS_TRAIL {
            self.trail[self.level.kept] = (vertex, self.states[vertex]);
            self.level.kept += 1;
        }
        self.states[vertex] = to(self.states[vertex]);
    }

    /// Uses an open edge, and applies the rules everywhere but at the port's own vertex.
    #[inline(always)]
    fn use_edge(&mut self, from: Port) -> Result<(), Conflict> {
        let to = self.opposite[from.vertex()][from.place()];
        let (a, b) = (self.states[from.vertex()].far(), self.states[to.vertex()].far());
        if a == to.vertex() && self.level.missing > 1 {
            return Err(Conflict);
        }
        self.change(from.vertex(), |state| state.with_mark(from, 1));
        self.change(to.vertex(), |state| state.with_mark(to, 1));
        self.change(a, |state| state.with_far(b));
        self.change(b, |state| state.with_far(a));
        self.level.missing -= 1;
        self.drop_third(to.vertex());
        let towards_b = |place: usize| u32::from(self.opposite[a][place].vertex() == b) << place;
        let closing = self.states[a].open() & (towards_b(0) | towards_b(1) | towards_b(2));
        if closing != 0 && self.level.missing > 1 {
            self.drop_edge(Port::first(a, closing));
            self.force_all(a);
        }
        Ok(())
    }

    /// Drops the open edge of a vertex that has two in use.
    #[inline(always)]
    fn drop_third(&mut self, vertex: Vertex) {
        let (open, used) = (self.states[vertex].open(), self.states[vertex].used());
        if (used & (used - 1) != 0) & (open != 0) {
            self.drop_edge(Port::first(vertex, open));
        }
    }

    /// Drops an open edge, and forces the others at its far end.
    #[inline(always)]
    fn drop_edge(&mut self, from: Port) {
        let to = self.opposite[from.vertex()][from.place()];
        self.change(from.vertex(), |state| state.with_mark(from, 0));
        self.change(to.vertex(), |state| state.with_mark(to, 0));
        self.force_all(to.vertex());
    }

    /// Puts the open edges of a vertex on the stack. There are at most two.
    #[inline(always)]
    fn force_all(&mut self, vertex: Vertex) {
        let open = self.states[vertex].open();
        // Both are written either way, which saves two hard branches.
        for places in [open, open & open.wrapping_sub(1)] {
            self.forced[self.waiting] = Port::first(vertex, places);
            self.waiting += usize::from(places != 0);
        }
    }
}
