//! A lower bound on the cost, by moving costs along the edges. This is known as min-sum diffusion.
//!
//! If one end of an edge pays 1 more whenever the edge is red, and the other 1 less, no coloring's cost
//! changes. Say that the first end would pay at least 0 with a red edge and the second at least 2, and that
//! it is the other way round for green. After a shift each pays at least 1 whatever the color, so every
//! coloring costs at least 2. That goes into the base, and the ways keep only what they cost above it.

use std::collections::VecDeque;

use super::network::{NO_NODE, Network, SCALE};
use crate::Error;
use crate::control::Control;
use crate::tuning::consistency::WAY;
use crate::weight::Cost;
use crate::work::Work;

/// The cost of a way that is in no coloring. Sums of a few such do not overflow.
const IMPOSSIBLE: Cost = Cost::MAX / 8;

impl Network<'_> {
    /// No coloring costs less than this.
    pub fn lower_bound(&self) -> Cost {
        (self.base + SCALE - 1) / SCALE
    }

    /// Shifts costs until nothing changes, or for `budget`. Returns the work that this took.
    pub fn shift_costs(&mut self, budget: Work, control: &dyn Control) -> Result<Work, Error> {
        let is_shared =
            |&edge: &u32| matches!(self.ends[edge as usize], [a, b] if a != b && b != NO_NODE);
        let mut queue = VecDeque::from_iter((0..self.spare_edge()).filter(is_shared));
        let ways: usize = self.nodes.iter().map(|node| node.costs.len()).sum();
        let (mut steps, most) = (ways as u64, budget.steps_of(WAY));
        if ways == 0 || steps > most {
            return Ok(Work::ZERO);
        }
        self.give_each_node_its_own_costs();
        let mut is_queued = vec![true; self.ends.len()];
        let mut least = [(); 2].map(|()| vec![0; self.problem.palette.color_count()]);
        for round in 0usize.. {
            let Some(edge) = queue.pop_front().filter(|_| steps < most) else { break };
            is_queued[edge as usize] = false;
            let ends = self.ends[edge as usize].map(|node| node as usize);
            steps += 3 * ends.iter().map(|&node| self.nodes[node].costs.len() as u64).sum::<u64>();
            if self.shift(edge, ends, &mut least) {
                for other in ends.into_iter().flat_map(|node| self.nodes[node].edges) {
                    if other != edge && !std::mem::replace(&mut is_queued[other as usize], true) {
                        queue.push_back(other);
                    }
                }
            }
            if round % 1024 == 0 {
                control.check()?;
            }
        }
        Ok(WAY * steps)
    }

    fn give_each_node_its_own_costs(&mut self) {
        let shared = std::mem::take(&mut self.costs);
        for node in 0..self.nodes.len() {
            let start = self.costs.len();
            self.costs.extend(&shared[self.nodes[node].costs.clone()]);
            self.nodes[node].costs = start..self.costs.len();
            self.move_least_to_base(node);
        }
    }

    fn move_least_to_base(&mut self, node: usize) {
        let costs = &mut self.costs[self.nodes[node].costs.clone()];
        let least = costs.iter().copied().filter(|&cost| cost < IMPOSSIBLE).min().unwrap_or(0);
        costs.iter_mut().filter(|cost| **cost < IMPOSSIBLE).for_each(|cost| *cost -= least);
        self.base += least;
    }

    /// Makes the two ends of an edge agree on the least that each color costs. Returns whether they did not.
    fn shift(&mut self, edge: u32, ends: [usize; 2], least: &mut [Vec<Cost>; 2]) -> bool {
        let slots =
            ends.map(|node| self.nodes[node].edges.iter().take_while(|&&own| own != edge).count());
        for side in 0..2 {
            least[side].fill(IMPOSSIBLE);
            let costs = &self.costs[self.nodes[ends[side]].costs.clone()];
            for (way, &cost) in self.ways(ends[side]).list.iter().zip(costs) {
                let own = &mut least[side][usize::from(way[slots[side]])];
                *own = cost.min(*own);
            }
        }
        let mut has_changed = false;
        for side in 0..2 {
            let node = &self.nodes[ends[side]];
            for (way, cost) in
                self.tables[node.table].list.iter().zip(&mut self.costs[node.costs.clone()])
            {
                let color = usize::from(way[slots[side]]);
                let (own, other) = (least[side][color], least[1 - side][color]);
                let new = if other.max(*cost) == IMPOSSIBLE {
                    IMPOSSIBLE
                } else {
                    *cost + (other - own) / 2
                };
                has_changed |= std::mem::replace(cost, new) != new;
            }
            self.move_least_to_base(ends[side]);
        }
        has_changed
    }
}
