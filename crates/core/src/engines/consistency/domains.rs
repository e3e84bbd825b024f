//! The colors that each edge may still take, kept arc consistent, with a trail by which changes are undone.

use super::network::{NO_NODE, Network, SCALE};
use crate::Edge;
use crate::palette::{ColorId, ColorSet, Narrower, Prices};
use crate::solution::Marks;
use crate::tuning::consistency::SCANNED_WAYS_PER_STEP;
use crate::weight::Cost;

pub(super) struct Domains<'a, const WORDS: usize> {
    pub network: Network<'a>,
    pub sets: Vec<ColorSet<WORDS>>,
    /// A bit for each edge that a choice has narrowed, and that still has several colors.
    frontier: Vec<u64>,
    /// The least that each node will pay, and what the bound leaves over all of that.
    least: Vec<Cost>,
    slack: Cost,
    /// Each change, with the old set and the old bit of the frontier; and each old least cost.
    trail: Vec<(u32, bool, ColorSet<WORDS>)>,
    cost_trail: Vec<(u32, Cost)>,
    /// The nodes at which a set has changed.
    waiting: Vec<u32>,
    is_waiting: Vec<bool>,
    /// A step is one narrowing at one node.
    pub steps: u64,
}

/// A place on the trails.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    sets: u32,
    costs: u32,
}

/// The node at which no way was left.
pub(super) struct Conflict(pub u32);

impl<'a, const WORDS: usize> Domains<'a, WORDS> {
    pub fn new(network: Network<'a>) -> Self {
        let (edges, nodes) = (network.ends.len(), network.nodes.len());
        Self {
            sets: Vec::new(),
            frontier: vec![0; edges.div_ceil(64)],
            least: vec![0; if network.costs.is_empty() { 0 } else { nodes }],
            slack: 0,
            trail: Vec::with_capacity(4 * edges),
            cost_trail: Vec::new(),
            waiting: Vec::with_capacity(nodes),
            is_waiting: vec![false; nodes],
            steps: 0,
            network,
        }
    }

    /// Begins anew, for the colorings that cost at most `bound`. Returns false if there is plainly none.
    pub fn reset(&mut self, bound: Cost) -> bool {
        let (problem, spare) = (self.network.problem, self.network.spare_edge());
        let all = ColorSet::from_iter(0..problem.palette.color_count() as ColorId);
        let first_set = |ends: &[u32; 2]| if ends[0] == NO_NODE { ColorSet::of(0) } else { all };
        self.sets.clear();
        self.sets.extend(self.network.ends.iter().map(first_set));
        for &(edge, _) in problem.fixed_bits.iter().filter(|(edge, _)| edge.0 < spare) {
            self.sets[edge] = all.iter().filter(|&color| problem.allows(edge, color)).collect();
        }
        self.least.fill(0);
        self.slack = bound * SCALE - self.network.base;
        (0..self.network.nodes.len() as u32).for_each(|node| self.wake(node));
        let is_possible = self.propagate().is_ok() && self.slack >= 0;
        self.frontier.fill(0);
        self.trail.clear();
        self.cost_trail.clear();
        is_possible
    }

    #[inline(always)]
    pub fn level(&self) -> Level {
        Level { sets: self.trail.len() as u32, costs: self.cost_trail.len() as u32 }
    }

    #[inline(always)]
    pub fn undo(&mut self, level: Level) {
        for (edge, was_in_frontier, set) in self.trail.drain(level.sets as usize..).rev() {
            self.sets[edge as usize] = set;
            set_bit(&mut self.frontier, edge, was_in_frontier);
        }
        for (node, least) in self.cost_trail.drain(level.costs as usize..).rev() {
            self.slack += std::mem::replace(&mut self.least[node as usize], least) - least;
        }
    }

    /// Leaves an edge only these of its colors, of which there is one at least, and follows what that forces.
    #[inline(always)]
    pub fn restrict(&mut self, edge: u32, set: ColorSet<WORDS>) -> Result<(), Conflict> {
        self.replace(edge, set);
        self.network.ends[edge as usize].into_iter().for_each(|node| self.wake(node));
        self.propagate()
    }

    #[inline(always)]
    fn replace(&mut self, edge: u32, set: ColorSet<WORDS>) {
        let was_in_frontier = set_bit(&mut self.frontier, edge, set.len() > 1);
        self.trail.push((
            edge,
            was_in_frontier,
            std::mem::replace(&mut self.sets[edge as usize], set),
        ));
    }

    #[inline(always)]
    fn wake(&mut self, node: u32) {
        if !std::mem::replace(&mut self.is_waiting[node as usize], true) {
            self.waiting.push(node);
        }
    }

    #[inline(always)]
    fn propagate(&mut self) -> Result<(), Conflict> {
        let (mut next, mut result) = (0, Ok(()));
        while let Some(&node) = self.waiting.get(next) {
            if result.is_ok() && !self.narrow_at(node) {
                result = Err(Conflict(node));
            }
            self.is_waiting[node as usize] = false;
            next += 1;
        }
        self.waiting.clear();
        result
    }

    /// Returns false if no way is left. The node itself is still marked as waiting.
    #[inline(always)]
    fn narrow_at(&mut self, number: u32) -> bool {
        let node = &self.network.nodes[number as usize];
        let (edges, narrower) = (node.edges, self.network.tables[node.table].narrower());
        let sets = [0, 1, 2].map(|slot| self.sets[edges[slot] as usize]);
        self.steps += match narrower {
            Narrower::Lookup(_) => 1,
            Narrower::Scan(scan) => 1 + (scan.length(&sets) / SCANNED_WAYS_PER_STEP) as u64,
        };
        let paid = self.least.get(number as usize).copied().unwrap_or(0);
        let prices =
            Prices { costs: &self.network.costs[node.costs.clone()], most: paid + self.slack };
        let Some((narrowed, least)) = narrower.narrow(sets, prices) else { return false };
        if least > paid {
            self.cost_trail.push((number, paid));
            (self.least[number as usize], self.slack) = (least, self.slack - (least - paid));
        }
        for slot in 0..3 {
            if narrowed[slot] != sets[slot] {
                self.replace(edges[slot], narrowed[slot]);
                let [a, b] = self.network.ends[edges[slot] as usize];
                self.wake(a ^ b ^ number);
            }
        }
        true
    }

    /// The edges that a choice has narrowed, and that still have several colors.
    #[inline(always)]
    pub fn for_frontier(&mut self, mut visit: impl FnMut(u32, u32)) {
        for (first, mut word) in (0..).step_by(64).zip(self.frontier.iter().copied()) {
            while word != 0 {
                let edge = first + word.trailing_zeros();
                visit(edge, self.sets[edge as usize].len());
                word &= word - 1;
            }
        }
    }

    /// The cost of the coloring, once each edge has one color. `bound` is that of the last reset.
    pub fn cost(&self, bound: Cost) -> Cost {
        bound - self.slack / SCALE
    }

    /// The first color that an edge may take.
    #[inline(always)]
    pub fn color(&self, edge: u32) -> ColorId {
        self.sets[edge as usize].iter().next().unwrap_or(0)
    }

    /// Writes the coloring, once each edge has one color. The edges inside pieces get 0.
    pub fn write(&self, marks: &mut Marks) {
        marks.reset_colors(self.network.spare_edge() as usize);
        (0..self.network.spare_edge())
            .for_each(|edge| marks.set_color(Edge(edge), self.color(edge)));
    }
}

/// Returns the old bit.
#[inline(always)]
fn set_bit(words: &mut [u64], place: u32, bit: bool) -> bool {
    let (word, shift) = (&mut words[place as usize / 64], place % 64);
    let old = *word >> shift & 1;
    *word ^= (old ^ u64::from(bit)) << shift;
    old == 1
}
