//! The colors that each edge may still take, kept arc consistent, with a trail by which changes are undone.

use std::ops::Range;

use super::network::{NO_NODE, Network, SCALE};
use super::queue::Queue;
use crate::Edge;
use crate::palette::{ColorId, ColorSet, CostClass, Narrower, Prices};
use crate::solution::Marks;
use crate::tuning::consistency::{EDGES_PER_STEP, SCANNED_WAYS_PER_STEP};
use crate::weight::Cost;

pub(super) struct Domains<'a, const WORDS: usize> {
    pub network: Network<'a>,
    pub sets: Vec<ColorSet<WORDS>>,
    /// A bit for each edge that a choice has narrowed, and that still has several colors.
    frontier: Vec<u64>,
    /// The least that each node will pay, and what the bound leaves over all of that.
    least: Vec<Cost>,
    slack: Cost,
    /// The classes of the costs of all nodes, and the place of each node's own.
    classes: Vec<CostClass>,
    classes_of: Vec<Range<usize>>,
    /// The first `changes` entries are the changes so far. The cost trail has each node's old least cost.
    trail: Vec<Change<WORDS>>,
    changes: usize,
    cost_trail: Vec<(u32, Cost)>,
    waiting: Queue,
    /// A step is one narrowing at one node.
    pub steps: u64,
}

// The order of a list depends on these two, so they must not change.
/// A choice compares about this many edges at most.
const MOST_COMPARED: u64 = 256;
/// A node whose edges all have more colors left than this has too many ways to go through, and waits.
const MOST_NARROWED: u32 = 64;

/// An edge, with what it had before a change.
#[derive(Clone, Copy)]
struct Change<const WORDS: usize> {
    edge: u32,
    was_in_frontier: bool,
    set: ColorSet<WORDS>,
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
        let (classes, classes_of) = network.cost_classes();
        Self {
            classes,
            classes_of,
            sets: Vec::new(),
            frontier: vec![0; edges.div_ceil(64)],
            least: vec![0; if network.costs.is_empty() { 0 } else { nodes }],
            slack: 0,
            trail: Vec::new(),
            changes: 0,
            cost_trail: Vec::new(),
            waiting: Queue::new(nodes),
            steps: 0,
            network,
        }
    }

    /// Begins anew, for the colorings that cost at most `bound`. Returns false if there is plainly none.
    #[inline(always)]
    pub fn reset(&mut self, bound: Cost) -> bool {
        let all = ColorSet::from_iter(0..self.network.problem.palette.color_count() as ColorId);
        let first_set = |ends: &[u32; 2]| if ends[0] == NO_NODE { ColorSet::of(0) } else { all };
        self.sets.clear();
        self.sets.extend(self.network.ends.iter().map(first_set));
        self.least.fill(0);
        self.slack = bound * SCALE - self.network.base;
        for node in 0..self.network.nodes.len() {
            // Until it is narrowed, a node is taken to pay nothing.
            let is_free = self.least.is_empty()
                || self.network.costs[self.network.nodes[node].costs.clone()].contains(&0);
            self.waiting
                .offer(node as u32, !(is_free && self.network.ways(node).allows_each_color));
        }
        let is_possible = self.propagate().is_ok() && self.slack >= 0;
        self.frontier.fill(0);
        self.changes = 0;
        self.cost_trail.clear();
        is_possible
    }

    #[inline(always)]
    pub fn level(&self) -> Level {
        Level { sets: self.changes as u32, costs: self.cost_trail.len() as u32 }
    }

    #[inline(always)]
    pub fn undo(&mut self, level: Level) {
        let end = std::mem::replace(&mut self.changes, level.sets as usize);
        for &Change { edge, was_in_frontier, set } in self.trail[self.changes..end].iter().rev() {
            self.sets[edge as usize] = set;
            set_bit(&mut self.frontier, edge, was_in_frontier);
        }
        while self.cost_trail.len() > level.costs as usize
            && let Some((node, least)) = self.cost_trail.pop()
        {
            self.slack += std::mem::replace(&mut self.least[node as usize], least) - least;
        }
    }

    /// Leaves an edge only these of its colors, of which there is one at least, and follows what that forces.
    #[inline(always)]
    pub fn restrict(&mut self, edge: u32, set: ColorSet<WORDS>) -> Result<(), Conflict> {
        self.make_room();
        self.replace(edge, set);
        self.network.ends[edge as usize]
            .into_iter()
            .for_each(|node| self.waiting.offer(node, true));
        self.propagate()
    }

    /// Makes room on the trail for three changes.
    #[inline(always)]
    fn make_room(&mut self) {
        if self.changes + 3 > self.trail.len() {
            let unused = Change { edge: 0, was_in_frontier: false, set: ColorSet::EMPTY };
            self.trail.resize(2 * self.changes + 4 * self.sets.len(), unused);
        }
    }

    /// Returns whether the set is another. The trail is written either way, which saves a hard branch.
    #[inline(always)]
    fn replace(&mut self, edge: u32, set: ColorSet<WORDS>) -> bool {
        let old = std::mem::replace(&mut self.sets[edge as usize], set);
        let (is_new, was_in_frontier) =
            (old != set, self.frontier[edge as usize / 64] >> (edge % 64) & 1 == 1);
        set_bit(&mut self.frontier, edge, (is_new | was_in_frontier) & (set.len() > 1));
        self.trail[self.changes] = Change { edge, was_in_frontier, set: old };
        self.changes += usize::from(is_new);
        is_new
    }

    #[inline(always)]
    fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(node) = self.waiting.pop() {
            if !self.narrow_at(node) {
                while self.waiting.pop().is_some() {}
                return Err(Conflict(node));
            }
        }
        Ok(())
    }

    /// Returns false if no way is left.
    #[inline(always)]
    fn narrow_at(&mut self, number: u32) -> bool {
        let node = &self.network.nodes[number as usize];
        let (edges, others, narrower) =
            (node.edges, node.others, self.network.tables[node.table].narrower());
        let mut sets = [ColorSet::EMPTY; 3];
        (0..3).for_each(|slot| sets[slot] = self.sets[edges[slot] as usize]);
        if WORDS > 1 && sets.iter().all(|set| set.len() > MOST_NARROWED) {
            return true;
        }
        self.steps += match narrower {
            Narrower::Lookup(_) => 1,
            Narrower::Scan(scan) => 2 + (scan.length(&sets) / SCANNED_WAYS_PER_STEP) as u64,
        };
        if self.least.is_empty() {
            if narrower.narrow(&mut sets, Prices::FREE).is_none() {
                return false;
            }
        } else {
            let paid = self.least[number as usize];
            let prices = Prices {
                costs: &self.network.costs[node.costs.clone()],
                classes: &self.classes[self.classes_of[number as usize].clone()],
                most: paid + self.slack,
            };
            let Some(least) = narrower.narrow(&mut sets, prices) else { return false };
            self.steps += prices.classes.len() as u64 / 4;
            if least > paid {
                self.cost_trail.push((number, paid));
                (self.least[number as usize], self.slack) = (least, self.slack - (least - paid));
            }
        }
        self.make_room();
        for slot in 0..3 {
            let is_new = self.replace(edges[slot], sets[slot]);
            self.waiting.offer(others[slot], is_new);
        }
        true
    }

    /// Visits the first edges of the frontier, each with the number of its colors.
    #[inline(always)]
    pub fn for_frontier(&mut self, mut visit: impl FnMut(u32, u32)) {
        let (mut words, mut edges) = (0, 0);
        for (first, mut word) in (0..).step_by(64).zip(self.frontier.iter().copied()) {
            while word != 0 {
                let edge = first + word.trailing_zeros();
                visit(edge, self.sets[edge as usize].len());
                (word, edges) = (word & (word - 1), edges + 1);
            }
            words += 1;
            if edges >= MOST_COMPARED {
                break;
            }
        }
        self.steps += (edges + words / 4) / EDGES_PER_STEP;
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

#[inline(always)]
fn set_bit(words: &mut [u64], place: u32, bit: bool) {
    let (word, shift) = (&mut words[place as usize / 64], place % 64);
    *word = *word & !(1 << shift) | u64::from(bit) << shift;
}
