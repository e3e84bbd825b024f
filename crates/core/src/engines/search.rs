//! The `search` engine: the paper's second run on batches of partial colorings, in vector lanes.
//!
//! With the colors as 1, 2 and 3, the third color at a vertex is the XOR of the other two, and 0 is a
//! conflict. A partial coloring needs only the colors on its cut and its choices so far, which fit a
//! 64-bit lane. The scalar [`Painter`] walks the top of the tree, down to where that is so.
//!
//! Below that, each [`Stage`] is a soft vertex and the rigid ones after it. A lane that arrives on
//! color 1 leaves as two, with 2, 3 and with 3, 2 on the new edges, and the rigid vertices drop those
//! that conflict. The survivors wait in the next stage's queue until they make a batch. Batches keep
//! their order, so solutions come out just as the painter alone would find them.
//!
//! `program.rs` compiles the stages, `kernels` runs them, and `bulk.rs` tests the Tait cycles.

mod bulk;
mod kernels;
mod program;
mod reach;
mod slice;

use std::ops::ControlFlow;

use crate::Error;
use crate::engines::paper::{Subtree, Totals};
use crate::method::Painter;
use crate::plan::Model;
use crate::simd::Lanes;
use crate::solution::Marks;
use crate::tuning::hand_over::UNJUDGED_LANES;
use crate::tuning::search::{BATCH, CYCLE_TEST, LANE_NODE, SCALAR_NODE};
use crate::work::Work;
use bulk::Bulk;
#[cfg(any(test, target_arch = "x86_64"))]
use program::Fold;
use program::Program;
use program::Stage;

/// Partial colorings that wait for a stage.
struct Queue {
    lanes: Box<[u64; Self::CAPACITY]>,
    len: usize,
}

impl Queue {
    /// A queue just short of a batch may receive the children of a whole batch.
    const CAPACITY: usize = 3 * BATCH + kernels::SLACK;

    fn new() -> Self {
        Self { lanes: Box::new([0; Self::CAPACITY]), len: 0 }
    }

    fn push(&mut self, lane: u64) {
        self.lanes[self.len] = lane;
        self.len += 1;
    }
}

/// The two sets of queues.
#[derive(Clone, Copy, PartialEq)]
enum Track {
    /// Its colorings will be listed, or have their Tait cycles tested.
    Examined,
    /// Its colorings need only be counted. If cycles are wanted, the sieve has proved that all
    /// three of their Tait cycles are disconnected.
    Counted,
}

/// Why a descent ended early.
enum Halt {
    /// The sink has had enough, or the budget is spent.
    Enough,
    Failed(Error),
}

#[derive(Default)]
pub(crate) struct Search {
    painter: Painter,
    program: Program,
    /// The colors that the painter has chosen.
    top: Marks,
    queues: [Vec<Queue>; 2],
    bulk: Bulk,
    totals: Totals,
    batches: u32,
}

impl Search {
    /// Visits a subtree. The graph is cubic and has no loop.
    pub fn run(&mut self, lanes: Lanes, subtree: &mut Subtree) -> Result<Totals, Error> {
        self.totals = Totals::default();
        self.program.compile(subtree.run, subtree.prefix.len(), subtree.wants_cycles);
        let levels = self.program.stages.len() + 1;
        for queues in &mut self.queues {
            queues.iter_mut().for_each(|queue| queue.len = 0);
            queues.resize_with(levels.max(queues.len()), Queue::new);
        }
        let examines = subtree.wants_cycles || subtree.sink.is_some();
        let track = if examines { Track::Examined } else { Track::Counted };
        self.painter.start(subtree.graph, subtree.run, subtree.prefix, subtree.prefix.len());
        self.painter.most_steps = Some(subtree.budget.steps_of(SCALAR_NODE));
        while self
            .painter
            .advance(subtree.run.painted_before(self.program.start), subtree.control)?
        {
            self.painter.write(subtree.run, &mut self.top);
            self.queues[track as usize][0].push(self.program.seed(&self.top));
            let flushed = [Track::Examined, Track::Counted].into_iter().try_for_each(|track| {
                (0..levels).try_for_each(|level| self.drain(lanes, subtree, track, level))
            });
            match flushed {
                Ok(()) => {}
                Err(Halt::Enough) => break,
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
        self.totals.steps += self.painter.steps;
        self.totals.work += SCALAR_NODE * self.painter.steps;
        Ok(self.totals)
    }

    /// Empties a queue into the next, and that one too whenever it fills. There are under 64.
    fn drain(
        &mut self,
        lanes: Lanes,
        subtree: &mut Subtree,
        track: Track,
        level: usize,
    ) -> Result<(), Halt> {
        if self.queues[track as usize][level].len == 0 {
            return Ok(());
        }
        self.charge(subtree, track, level)?;
        if track == Track::Examined && self.program.sieve == Some(level) {
            self.sieve(lanes, subtree, level)?;
        }
        let len = std::mem::take(&mut self.queues[track as usize][level].len);
        if level == self.program.stages.len() {
            self.totals.colorings += len as u64;
            return if track == Track::Examined {
                self.examine(lanes, subtree, len)
            } else {
                Ok(())
            };
        }
        self.totals.steps += len as u64;
        self.batches = self.batches.wrapping_add(1);
        if self.batches.is_multiple_of(1024) {
            subtree.control.check().map_err(Halt::Failed)?;
        }
        for first in (0..len).step_by(BATCH) {
            let (above, below) = self.queues[track as usize].split_at_mut(level + 1);
            let (parents, next) =
                (&above[level].lanes[first..len.min(first + BATCH)], &mut below[0]);
            let stage = &self.program.stages[level];
            next.len += kernels::run_stage(lanes, stage, parents, &mut next.lanes[next.len..]);
            if next.len >= BATCH {
                self.drain(lanes, subtree, track, level + 1)?;
            }
        }
        Ok(())
    }

    /// Accounts for a queue that is about to be emptied. A tree that has outgrown the planner's model at
    /// one stage is likely to stay that much larger, so the whole budget is then taken as spent.
    fn charge(&mut self, subtree: &Subtree, track: Track, level: usize) -> Result<(), Halt> {
        let (lanes, turn) = (self.queues[track as usize][level].len, self.program.turn_of[level]);
        let is_tested = track == Track::Examined
            && subtree.wants_cycles
            && (level == self.program.stages.len() || self.program.sieve == Some(level));
        // A stage takes a lane through a soft vertex, and its two children through about one more.
        self.totals.work += if is_tested { CYCLE_TEST } else { LANE_NODE * 3 } * lanes as u64;
        if subtree.budget < Work::MAX && lanes > UNJUDGED_LANES {
            let expected = Model::SEARCH.paths(turn, subtree.run.cut_after(turn)).ceil() as u64;
            if subtree.estimate * (lanes - UNJUDGED_LANES) as u64 > subtree.budget * expected {
                self.totals.work += subtree.budget;
            }
        }
        if self.totals.work > subtree.budget { Err(Halt::Enough) } else { Ok(()) }
    }

    /// Moves to the other track the partial colorings that close a cycle in each pair of colors.
    fn sieve(&mut self, lanes: Lanes, subtree: &mut Subtree, level: usize) -> Result<(), Halt> {
        let [examined, counted] = self.queues.each_mut().map(|queues| &mut queues[level]);
        let len = std::mem::take(&mut examined.len);
        for first in (0..len).step_by(Bulk::LANES) {
            let batch = first..len.min(first + Bulk::LANES);
            let bulk = &mut self.bulk;
            let open = lanes.vectorized(
                #[inline(always)]
                || {
                    let batch = &examined.lanes[batch.clone()];
                    bulk.replay(subtree.run, &self.program, &self.top, level, batch);
                    bulk.open_factors(subtree)
                },
            );
            for index in batch {
                let lane = examined.lanes[index];
                if open.iter().any(|factor| factor.get(index - first)) {
                    examined.push(lane);
                } else if subtree.wants_colorings {
                    counted.push(lane);
                }
            }
        }
        self.drain(lanes, subtree, Track::Counted, level)
    }

    /// Tests or lists the `len` finished colorings.
    fn examine(&mut self, lanes: Lanes, subtree: &mut Subtree, len: usize) -> Result<(), Halt> {
        let level = self.program.stages.len();
        let finished = &self.queues[Track::Examined as usize][level].lanes[..len];
        for batch in finished.chunks(Bulk::LANES) {
            let bulk = &mut self.bulk;
            let flow = lanes.vectorized(
                #[inline(always)]
                || {
                    bulk.replay(subtree.run, &self.program, &self.top, level, batch);
                    let cycles = subtree.wants_cycles.then(
                        #[inline(always)]
                        || bulk.open_factors(subtree),
                    );
                    self.totals.cycles += cycles.iter().flatten().map(|c| c.count()).sum::<u64>();
                    match &mut subtree.sink {
                        Some(sink) => bulk.list(cycles, sink),
                        None => ControlFlow::Continue(()),
                    }
                },
            );
            if flow.is_break() {
                return Err(Halt::Enough);
            }
        }
        Ok(())
    }
}
