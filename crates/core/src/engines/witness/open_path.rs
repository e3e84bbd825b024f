//! One Hamiltonian path: guess its ends, join them by a new edge, and search for a cycle through that.

use super::{CycleSearch, QuickSearch, SearchResult, extend::luby};
use crate::control::Control;
use crate::question::{PathConstraints, Pin, fixed_marks};
use crate::random::Random;
use crate::solution::Marks;
use crate::tuning::witness::{LEAST_PATH_TURN, first_budget};
use crate::work::Work;
use crate::{Edge, Error, Graph, Vertex};

/// A path in a bipartite graph changes sides at each step. So two sides of the same size have an end each,
/// and else one side has a vertex more, and both ends.
pub(crate) fn sides_allow_path(graph: &Graph, ends: &[Vertex]) -> bool {
    let Some(sides) = graph.sides() else { return true };
    match sides.iter().map(|&side| if side { 1 } else { -1 }).sum::<i64>() {
        0 => !matches!(*ends, [u, v] if sides[u] == sides[v]),
        excess @ (-1 | 1) => ends.iter().all(|&end| sides[end] == (excess == 1)),
        _ => false,
    }
}

#[derive(Default)]
pub(crate) struct PathSearch {
    constraints: PathConstraints,
    pins: Vec<Pin>,
    cycles: CycleSearch,
    guesses: u64,
    random: Random,
}

impl QuickSearch for PathSearch {
    fn constrain(&mut self, constraints: PathConstraints) {
        self.constraints = constraints;
    }

    fn start(&mut self, _: &Graph, pins: &[Pin], seed: u64) {
        self.pins.clear();
        self.pins.extend(pins);
        // Of the parallel edges that may serve, one that is required anyway is best.
        for edges in &self.constraints.bundles {
            let open = edges.iter().filter(|&&edge| !pins.contains(&(edge, 0)));
            self.pins.extend(open.map(|&edge| (edge, 1)).max_by_key(|pin| pins.contains(pin)));
        }
        (self.guesses, self.random) = (0, Random(seed));
    }

    fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        let mut spent = 0;
        while spent < budget {
            control.check()?;
            self.guesses += 1;
            let share = luby(self.guesses) * first_budget(graph.vertex_count());
            if self.try_ends(graph, share, marks, control)? {
                return Ok(SearchResult::Found);
            }
            spent += share;
        }
        Ok(SearchResult::GaveUp)
    }

    fn unit(&self, graph: &Graph) -> Work {
        self.cycles.unit(graph)
    }

    fn first_turn(&self, graph: &Graph) -> Work {
        self.cycles.first_turn(graph).max(LEAST_PATH_TURN)
    }
}

impl PathSearch {
    fn try_ends(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<bool, Error> {
        marks.reset(graph.edge_count());
        let mut fixed = fixed_marks(graph, self.pins.iter().copied());
        let usable =
            |vertex: Vertex| graph.links(vertex).iter().filter(|link| fixed[link.edge] != Some(0));
        let leaves = graph
            .vertices()
            .filter(|&v| usable(v).count() < 2 && !self.constraints.ends.contains(&v));
        let guessed = [(); 2].map(|()| Vertex(self.random.below(graph.vertex_count()) as u32));
        let ends = Vec::from_iter(
            self.constraints.ends.iter().copied().chain(leaves).chain(guessed).take(2),
        );
        if ends[0] == ends[1] {
            return Ok(graph.vertex_count() == 1);
        }
        // An end that has three edges gives up one of them.
        for links in ends.iter().map(|&end| graph.links(end)) {
            if links.len() == 3 && links.iter().all(|link| fixed[link.edge] != Some(0)) {
                let dropped = links[self.random.below(3)].edge;
                if fixed[dropped].replace(0).is_some() {
                    return Ok(false);
                }
            }
        }
        let kept = graph.edge_list(|edge| fixed[edge] != Some(0)).into_iter();
        let added = (None, [ends[0].min(ends[1]).0, ends[0].max(ends[1]).0]);
        let mut edges = Vec::from_iter(kept.map(|(edge, ends)| (Some(edge), ends)).chain([added]));
        edges.sort_by_key(|&(_, ends)| ends);
        let closed =
            Graph::from_edges(graph.vertex_count(), edges.iter().map(|&(_, ends)| ends.into()));
        let closed = closed.map_err(|_| Error::Inconsistent("an end of a path has four edges"))?;
        let originals = || (0..).map(Edge).zip(edges.iter().map(|&(original, _)| original));
        let required =
            originals().filter(|&(_, original)| original.is_none_or(|edge| fixed[edge] == Some(1)));
        self.cycles.start(
            &closed,
            &Vec::from_iter(required.map(|(edge, _)| (edge, 1))),
            self.random.next(),
        );
        let mut cycle = Marks::default();
        let is_found =
            self.cycles.run(&closed, budget, &mut cycle, control)? == SearchResult::Found;
        for (edge, original) in originals().filter(|_| is_found) {
            original.inspect(|&original| marks.set(original, cycle.get(edge)));
        }
        Ok(is_found)
    }
}
