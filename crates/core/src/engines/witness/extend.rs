//! One Hamiltonian cycle: extend a path at random, follow all that this forces, and restart often.

use super::SearchResult;
use crate::control::Control;
use crate::partial_cycle::{Moment, PartialCycle, Port};
use crate::question::Pin;
use crate::random::Random;
use crate::solution::Marks;
use crate::{Error, Graph, Vertex};

#[derive(Default)]
pub(super) struct Extender {
    cycle: PartialCycle,
    /// The edges that were used by choice. If one fails, it is dropped.
    guesses: Vec<(Port, Moment)>,
    is_refuted: bool,
    restarts: u64,
    random: Random,
}

impl Extender {
    pub fn start(&mut self, graph: &Graph, pins: &[Pin], seed: u64) {
        self.guesses.clear();
        (self.restarts, self.random) = (0, Random(seed));
        self.is_refuted = self.cycle.start(graph, pins).is_err();
    }

    pub fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        self.cycle.steps = 0;
        while !self.is_refuted && self.cycle.steps < budget {
            // Luby's sequence 1, 1, 2, 1, 1, 2, 4, .. has runs of every length, so the search is complete.
            self.restarts += 1;
            let conflicts = luby(self.restarts) * (32 + graph.vertex_count() as u64 / 8);
            if self.descend(graph, conflicts, budget, control)? {
                self.cycle.write(graph, marks);
                return Ok(SearchResult::Found);
            }
            if let Some((_, moment)) = self.guesses.drain(..).next() {
                self.cycle.undo(moment);
            }
        }
        Ok(if self.is_refuted { SearchResult::Refuted } else { SearchResult::GaveUp })
    }

    /// Searches from a random vertex until it succeeds or has met so many conflicts.
    fn descend(
        &mut self,
        graph: &Graph,
        mut conflicts: u64,
        budget: u64,
        control: &dyn Control,
    ) -> Result<bool, Error> {
        let mut tip = Vertex(self.random.below(graph.vertex_count()) as u32);
        while !self.cycle.is_complete() {
            if conflicts == 0 || self.cycle.steps >= budget {
                return Ok(false);
            }
            let port = self.cycle.onward(tip, |ways| self.random.below(ways));
            self.guesses.push((port, self.cycle.remember()));
            let mut state = self.cycle.decide(port, 1);
            tip = port.vertex();
            while state.is_err() {
                let Some((port, moment)) = self.guesses.pop() else {
                    self.is_refuted = true;
                    return Ok(false);
                };
                self.cycle.undo(moment);
                (state, tip) = (self.cycle.decide(port, 0), port.vertex());
                conflicts = conflicts.saturating_sub(1);
                if conflicts % 4096 == 31 {
                    control.check()?;
                }
            }
        }
        Ok(true)
    }
}

/// Term `index` of 1, 1, 2, 1, 1, 2, 4, .., from 1.
pub(super) fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
