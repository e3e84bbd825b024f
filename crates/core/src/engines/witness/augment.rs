//! One perfect matching, by Edmonds's method: match greedily, and then grow the matching along
//! alternating paths. An odd cycle on the way, a *blossom*, counts as one vertex. It never gives up.

use std::collections::VecDeque;

use super::{QuickSearch, SearchResult};
use crate::control::Control;
use crate::question::Pin;
use crate::random::Random;
use crate::solution::Marks;
use crate::{Error, Graph, Link, Vertex};

/// What the search from one root knows of a vertex.
#[derive(Clone, Copy)]
struct Visit {
    /// Whether an alternating path of even length leads here.
    is_even: bool,
    /// The unmatched edge by which a path towards the root goes on from here.
    back: Option<Link>,
    /// A vertex nearer to the base of its blossom, or the base itself.
    above: Vertex,
    stamp: u64,
}

#[derive(Default)]
pub(crate) struct Augmenter {
    mates: Vec<Option<Link>>,
    is_open: Vec<bool>,
    is_refuted: bool,
    visits: Vec<Visit>,
    touched: Vec<Vertex>,
    queue: VecDeque<Vertex>,
    clock: u64,
}

impl QuickSearch for Augmenter {
    fn start(&mut self, graph: &Graph, pins: &[Pin], seed: u64) {
        self.is_open.clear();
        self.is_open.extend(graph.edges().map(|edge| graph.ends(edge)).map(|[u, v]| u != v));
        for &(edge, mark) in pins {
            // A forbidden edge is closed. So are the others at the ends of a required one.
            for link in graph.ends(edge).into_iter().flat_map(|end| graph.links(end)) {
                self.is_open[link.edge] &= (link.edge == edge) == (mark == 1);
            }
        }
        self.is_refuted = pins.iter().any(|&(edge, mark)| mark == 1 && !self.is_open[edge]);
        self.visits.clear();
        self.visits.extend(graph.vertices().map(Visit::new));
        self.mates.clear();
        self.mates.resize(graph.vertex_count(), None);
        let mut random = Random(seed);
        for vertex in graph.vertices() {
            let links = graph.links(vertex);
            let (early, late) = links.split_at(random.below(links.len()));
            let is_free = |link: &&Link| self.is_open[link.edge] && self.mates[link.to].is_none();
            if let (None, Some(&link)) =
                (self.mates[vertex], late.iter().chain(early).find(is_free))
            {
                self.pair(vertex, link);
            }
        }
    }

    fn run(
        &mut self,
        graph: &Graph,
        _: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        for root in graph.vertices() {
            if self.mates[root].is_none() && !self.is_refuted {
                control.check()?;
                self.is_refuted = !self.augment(graph, root);
                self.touched.drain(..).for_each(|vertex| self.visits[vertex] = Visit::new(vertex));
            }
        }
        marks.reset(graph.edge_count());
        self.mates.iter().flatten().for_each(|link| marks.set(link.edge, 1));
        Ok(if self.is_refuted { SearchResult::Refuted } else { SearchResult::Found })
    }
}

impl Visit {
    fn new(vertex: Vertex) -> Self {
        Self { is_even: false, back: None, above: vertex, stamp: 0 }
    }
}

impl Augmenter {
    fn pair(&mut self, vertex: Vertex, link: Link) {
        (self.mates[vertex], self.mates[link.to]) = (Some(link), Some(Link { to: vertex, ..link }));
    }

    /// Matches the root, if any matching that has all the matched vertices has it too.
    fn augment(&mut self, graph: &Graph, root: Vertex) -> bool {
        self.queue.clear();
        self.make_even(root);
        while let Some(vertex) = self.queue.pop_front() {
            for &link in graph.links(vertex) {
                let (back, Visit { is_even, back: known, .. }) =
                    (Link { to: vertex, ..link }, self.visits[link.to]);
                if !self.is_open[link.edge] || self.base(vertex) == self.base(link.to) {
                    continue;
                } else if is_even {
                    let base = self.common_base([vertex, link.to]);
                    let blossom =
                        [self.reroute(vertex, link, base), self.reroute(link.to, back, base)];
                    blossom.concat().into_iter().for_each(|inner| self.visits[inner].above = base);
                } else if known.is_none() {
                    self.visits[link.to].back = Some(back);
                    self.touched.push(link.to);
                    let Some(mate) = self.mates[link.to] else {
                        self.flip_from(link.to);
                        return true;
                    };
                    self.make_even(mate.to);
                }
            }
        }
        false
    }

    fn make_even(&mut self, vertex: Vertex) {
        if !std::mem::replace(&mut self.visits[vertex].is_even, true) {
            self.touched.push(vertex);
            self.queue.push_back(vertex);
        }
    }

    fn base(&mut self, mut vertex: Vertex) -> Vertex {
        while self.visits[vertex].above != vertex {
            self.visits[vertex].above = self.visits[self.visits[vertex].above].above;
            vertex = self.visits[vertex].above;
        }
        vertex
    }

    /// Where the ways from two even vertices to the root meet. They take steps in turn.
    fn common_base(&mut self, starts: [Vertex; 2]) -> Vertex {
        self.clock += 1;
        let mut places = starts.map(Some);
        loop {
            if let Some(base) = places[0].map(|vertex| self.base(vertex)) {
                if std::mem::replace(&mut self.visits[base].stamp, self.clock) == self.clock {
                    return base;
                }
                places[0] =
                    self.mates[base].and_then(|mate| self.visits[mate.to].back).map(|link| link.to);
            }
            places.swap(0, 1);
        }
    }

    /// Lets the vertices on one side of a new blossom reach its base the other way round, and makes them
    /// even. Returns the bases of the blossoms that it passes.
    fn reroute(&mut self, mut vertex: Vertex, mut across: Link, base: Vertex) -> Vec<Vertex> {
        let mut passed = Vec::new();
        while self.base(vertex) != base {
            let Some(mate) = self.mates[vertex].map(|link| link.to) else { break };
            let Some(onward) = self.visits[mate].back else { break };
            self.visits[vertex].back = Some(across);
            self.make_even(mate);
            passed.extend([self.base(vertex), self.base(mate)]);
            (vertex, across) = (onward.to, Link { to: mate, ..onward });
        }
        passed
    }

    fn flip_from(&mut self, unmatched: Vertex) {
        let mut next = Some(unmatched);
        while let Some((vertex, back)) =
            next.and_then(|vertex| Some((vertex, self.visits[vertex].back?)))
        {
            next = self.mates[back.to].map(|link| link.to);
            self.pair(vertex, back);
        }
    }
}
