//! One Hamiltonian cycle of a large graph: take any cycles through all vertices, and splice them.
//!
//! The edges that such cycles leave out are a matching. Flipping it along an alternating cycle gives
//! other cycles, and the flip is kept unless it gives more. Two cycles that run along opposite sides of
//! a square, for example, become one when they take its other two sides instead.
//!
//! A search by paths can make a part of the graph unreachable early, and notice only at its end. Here
//! every separate cycle is known at all times. But this can never prove a "no".

use std::collections::VecDeque;

use crate::control::Control;
use crate::question::Pin;
use crate::random::Random;
use crate::solution::Marks;
use crate::tuning::witness::{MOST_IDLE_FLIPS, STEPS_PER_UNIT};
use crate::{Error, Graph, Vertex};

const NONE: Vertex = Vertex(u32::MAX);

#[derive(Clone, Copy)]
struct VertexState {
    /// The two neighbours on its cycle, then the one that is left out, or `NONE` if there is no third.
    around: [Vertex; 3],
    /// The number of its cycle. Numbers are never used again.
    cycle: u32,
    /// The last search or count that saw it, and where that search came from.
    stamp: u32,
    came_from: Vertex,
}

/// It takes graphs without loops and parallel edges.
#[derive(Default)]
pub(super) struct Splicer {
    states: Vec<VertexState>,
    /// Whether each vertex has an edge to leave out; and the edges that must stay in, sorted.
    is_free: Vec<bool>,
    required: Vec<[Vertex; 2]>,
    /// The vertices that have yet to leave out an edge.
    unmatched: Vec<Vertex>,
    /// A vertex of each cycle, with that cycle's number. Entries of cycles that are gone stay a while.
    anchors: Vec<(Vertex, u32)>,
    cycles: usize,
    fewest: usize,
    idle_flips: u32,
    clock: u32,
    queue: VecDeque<Vertex>,
    /// An alternating cycle: each vertex at an even place is to be matched with the next.
    flip: Vec<Vertex>,
    random: Random,
    steps: u64,
}

impl Splicer {
    /// Returns false if this graph is not for splicing.
    pub fn start(&mut self, graph: &Graph, pins: &[Pin], seed: u64) -> bool {
        let ends =
            |wanted| pins.iter().filter(move |pin| pin.1 == wanted).map(|pin| graph.ends(pin.0));
        let forbidden: Vec<_> = ends(0).collect();
        *self = Self { required: ends(1).collect(), random: Random(seed), ..Self::default() };
        for vertex in graph.vertices() {
            let neighbours = graph.links(vertex).iter().map(|link| link.to);
            let mut allowed = neighbours
                .filter(|&to| forbidden.binary_search(&[vertex.min(to), vertex.max(to)]).is_err());
            let around = [(); 3].map(|()| allowed.next().unwrap_or(NONE));
            self.states.push(VertexState { around, cycle: 0, stamp: 0, came_from: NONE });
            self.is_free.push(around[2] != NONE);
        }
        self.restart();
        !graph.has_loop()
            && !graph.has_parallel_edges()
            && self.states.iter().all(|state| state.around[1] != NONE)
    }

    fn restart(&mut self) {
        self.unmatched.clear();
        for (vertex, state) in (0..).map(Vertex).zip(&mut self.states) {
            (state.cycle, state.stamp) = (u32::from(!self.is_free[vertex]), 0);
            self.unmatched.extend(self.is_free[vertex].then_some(vertex));
        }
        self.anchors.clear();
        (self.cycles, self.fewest, self.idle_flips, self.clock) = (0, usize::MAX, 0, 1);
    }

    /// Returns whether it found a cycle.
    pub fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<bool, Error> {
        self.steps = 0;
        while self.cycles != 1 {
            control.check()?;
            if self.steps / STEPS_PER_UNIT > budget {
                return Ok(false);
            } else if self.idle_flips > MOST_IDLE_FLIPS || self.clock > u32::MAX / 2 {
                self.restart();
            } else if self.cycles == 0 {
                self.match_more();
            } else {
                self.try_flip();
            }
        }
        marks.fill(
            graph
                .edges()
                .map(|edge| graph.ends(edge))
                .map(|[u, v]| self.states[u].around[..2].contains(&v).into()),
        );
        Ok(true)
    }

    #[inline]
    fn may_leave_out(&self, u: Vertex, v: Vertex) -> bool {
        self.is_free[v]
            && (self.required.is_empty()
                || self.required.binary_search(&[u.min(v), u.max(v)]).is_err())
    }

    #[inline]
    fn leave_out(&mut self, u: Vertex, v: Vertex) {
        for (end, other) in [(u, v), (v, u)] {
            let around = &mut self.states[end].around;
            let place = usize::from(around[1] == other) + 2 * usize::from(around[2] == other);
            around.swap(place, 2);
        }
    }

    /// An unmatched vertex takes an unmatched neighbour, or else any neighbour from its mate, who goes
    /// on in its place. Until all are matched, a vertex's `cycle` only says whether it is.
    fn match_more(&mut self) {
        for _ in 0..self.states.len().min(1 << 16) {
            self.steps += 3;
            let Some(vertex) = self.unmatched.pop() else {
                self.flip = (0..self.states.len() as u32).map(Vertex).collect();
                self.cycles = self.renumber();
                return;
            };
            let VertexState { around, cycle: 0, .. } = self.states[vertex] else { continue };
            let is_single = |&other: &Vertex| {
                self.states[other].cycle == 0 && self.may_leave_out(vertex, other)
            };
            let other =
                around.into_iter().find(is_single).unwrap_or_else(|| around[self.random.below(3)]);
            if !self.may_leave_out(vertex, other) {
                self.unmatched.push(vertex);
                continue;
            }
            if let VertexState { around: [.., mate], cycle: 1, .. } = self.states[other] {
                self.states[mate].cycle = 0;
                self.unmatched.push(mate);
            }
            self.leave_out(vertex, other);
            (self.states[vertex].cycle, self.states[other].cycle) = (1, 1);
        }
    }

    fn try_flip(&mut self) {
        self.idle_flips += 1;
        if !self.pick_vertex().is_some_and(|vertex| self.find_flip(vertex)) {
            return;
        }
        let mut before: Vec<u32> =
            self.flip.iter().map(|&vertex| self.states[vertex].cycle).collect();
        before.sort_unstable();
        before.dedup();
        self.apply(0);
        let after = self.renumber();
        self.cycles = self.cycles + after - before.len();
        // A step back now and then leads out of a dead end.
        if after > before.len() && self.random.below(16) != 0 {
            self.apply(1);
            self.cycles = self.cycles + self.renumber() - after;
        }
        if self.cycles < self.fewest {
            (self.fewest, self.idle_flips) = (self.cycles, 0);
        }
    }

    /// Matches along `flip` from its first vertex, or from its second to undo that.
    fn apply(&mut self, first: usize) {
        for place in (first..self.flip.len()).step_by(2) {
            self.leave_out(self.flip[place], self.flip[(place + 1) % self.flip.len()]);
        }
    }

    /// Gives new numbers to the cycles through `flip`, and returns how many there are.
    fn renumber(&mut self) -> usize {
        let oldest_new = self.clock + 1;
        for &anchor in &self.flip {
            if self.states[anchor].cycle >= oldest_new {
                continue;
            }
            self.clock += 1;
            self.anchors.push((anchor, self.clock));
            let (mut previous, mut vertex) = (self.states[anchor].around[0], anchor);
            while self.states[vertex].cycle != self.clock {
                let state = &mut self.states[vertex];
                state.cycle = self.clock;
                (previous, vertex) =
                    (vertex, Vertex(state.around[0].0 ^ state.around[1].0 ^ previous.0));
                self.steps += 1;
            }
        }
        (self.clock + 1 - oldest_new) as usize
    }

    /// A vertex of a random cycle, however short, that is matched to another cycle.
    fn pick_vertex(&mut self) -> Option<Vertex> {
        let (mut vertex, cycle) = loop {
            let place = self.random.below(self.anchors.len());
            let (anchor, cycle) = self.anchors[place];
            if self.states[anchor].cycle == cycle {
                break (anchor, cycle);
            }
            self.anchors.swap_remove(place);
        };
        let (mut previous, mut wanted) =
            (self.states[vertex].around[self.random.below(2)], self.random.below(24));
        for _ in 0..self.states.len() {
            let [a, b, mate] = self.states[vertex].around;
            if mate != NONE && self.states[mate].cycle != cycle {
                if wanted == 0 {
                    return Some(vertex);
                }
                wanted -= 1;
            }
            (previous, vertex) = (vertex, Vertex(a.0 ^ b.0 ^ previous.0));
            self.steps += 1;
        }
        None
    }

    /// Sets `flip` to a short alternating cycle through the edge that `start` leaves out.
    fn find_flip(&mut self, start: Vertex) -> bool {
        let goal = self.states[start].around[2];
        self.clock += 1;
        self.states[start].stamp = self.clock;
        self.queue.clear();
        self.queue.push_back(start);
        while let Some(mut vertex) = self.queue.pop_front() {
            self.steps += 3;
            let [a, b, _] = self.states[vertex].around;
            for other in if self.random.below(2) == 0 { [a, b] } else { [b, a] } {
                // No edge of the matching is entered twice, so the cycle that is found is simple.
                if !self.may_leave_out(vertex, other) || self.states[other].stamp == self.clock {
                    continue;
                }
                if other == goal {
                    self.flip.clear();
                    self.flip.extend([goal, vertex]);
                    while vertex != start {
                        self.flip.push(self.states[vertex].around[2]);
                        vertex = self.states[vertex].came_from;
                        self.flip.push(vertex);
                    }
                    return true;
                }
                let mate = self.states[other].around[2];
                self.states[other].stamp = self.clock;
                (self.states[mate].stamp, self.states[mate].came_from) = (self.clock, vertex);
                self.queue.push_back(mate);
            }
        }
        false
    }
}
