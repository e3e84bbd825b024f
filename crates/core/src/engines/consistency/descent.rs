//! The depth-first walk. A choice gives an edge a color, and when that is done with, takes that color away.

use super::domains::{Conflict, Domains, Level};
use crate::palette::{ColorId, ColorSet};

/// How the choices are made.
pub(super) trait Heuristic {
    /// Of the edges that have been narrowed, that with the fewest colors for its urgency is chosen.
    fn urgency(&self, edge: u32) -> f32;

    fn color<const WORDS: usize>(&mut self, edge: u32, set: ColorSet<WORDS>) -> ColorId;

    /// Hears that a choice has left no way at the node that has these edges.
    fn note_conflict(&mut self, edges: [u32; 3]);
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    /// Each edge has one color.
    Coloring,
    /// All below the first level has been tried.
    Exhausted,
    Paused,
}

#[derive(Clone, Copy)]
struct Choice {
    before: Level,
    edge: u32,
    color: ColorId,
    /// The value that `settled` had.
    settled: u32,
}

#[derive(Default)]
pub(super) struct Descent {
    choices: Vec<Choice>,
    /// Each edge before this one has just one color.
    settled: u32,
    /// Whether the last choice is done with.
    must_retreat: bool,
}

impl Descent {
    /// Makes the present sets the first level.
    pub fn reset(&mut self) {
        self.choices.clear();
        (self.settled, self.must_retreat) = (0, false);
    }

    /// Goes on to the next coloring, or until the steps of the domains reach `end`.
    #[inline(always)]
    pub fn advance<const WORDS: usize>(
        &mut self,
        domains: &mut Domains<WORDS>,
        heuristic: &mut impl Heuristic,
        end: u64,
    ) -> Stop {
        while domains.steps < end {
            let (edge, set) = if self.must_retreat {
                let Some(Choice { before, edge, color, settled }) = self.choices.pop() else {
                    return Stop::Exhausted;
                };
                domains.undo(before);
                self.settled = settled;
                (edge, domains.sets[edge as usize].without(color))
            } else {
                let Some(edge) = self.next_edge(domains, heuristic) else {
                    self.must_retreat = true;
                    return Stop::Coloring;
                };
                let color = heuristic.color(edge, domains.sets[edge as usize]);
                self.choices.push(Choice {
                    before: domains.level(),
                    edge,
                    color,
                    settled: self.settled,
                });
                (edge, ColorSet::of(color))
            };
            let result = domains.restrict(edge, set);
            self.must_retreat = result.is_err();
            if let Err(Conflict(node)) = result {
                heuristic.note_conflict(domains.network.nodes[node as usize].edges);
            }
        }
        Stop::Paused
    }

    /// The edge to choose a color for. `None` if each has just one.
    #[inline(always)]
    pub fn next_edge<const WORDS: usize>(
        &mut self,
        domains: &mut Domains<WORDS>,
        heuristic: &impl Heuristic,
    ) -> Option<u32> {
        let mut best = u64::MAX;
        domains.for_frontier(|edge, colors| {
            // The bits of positive numbers are in the same order as the numbers.
            let ratio = colors as f32 / heuristic.urgency(edge);
            best = best.min(u64::from(ratio.to_bits()) << 32 | u64::from(edge));
        });
        (best != u64::MAX).then_some(best as u32).or_else(|| {
            let rest = &domains.sets[self.settled as usize..];
            self.settled += rest.iter().position(|set| set.len() > 1)? as u32;
            Some(self.settled)
        })
    }
}
