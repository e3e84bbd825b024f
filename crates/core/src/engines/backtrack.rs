//! The `backtrack` engine: Hamiltonian cycles depth first, following all that each choice forces.
//!
//! It uses an edge at the end of a path, and later drops it. Where many edges are forced, as in a graph
//! with vertices of degree 2, a choice decides dozens of others, and there are only a few dead ends for
//! each cycle. It needs no narrow cut. A task fixes the first choices.

use crate::control::Control;
use crate::partial_cycle::{Moment, PartialCycle, Port};
use crate::question::{Mark, Pin};
use crate::solution::{Marks, RawSink};
use crate::tuning::backtrack::STEP;
use crate::work::Work;
use crate::{Edge, Error, Graph};

/// The steps between two looks at the control and the budget, at most.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;

/// The cycles that agree with some pins and begin with some choices.
#[derive(Clone, Copy)]
pub(crate) struct Branch<'a> {
    pub graph: &'a Graph,
    pub pins: &'a [Pin],
    /// The edges to choose at first, best first, and the marks of the first choices.
    pub preferred: &'a [Edge],
    pub choices: &'a [Mark],
    /// It gives up after this much work.
    pub budget: Work,
    pub control: &'a dyn Control,
}

#[derive(Default)]
pub(crate) struct Backtrack {
    cycle: PartialCycle,
    preferred: Vec<Port>,
    /// The edges that were used by choice, and have yet to be dropped.
    guesses: Vec<(Port, Moment)>,
    marks: Marks,
}

impl Backtrack {
    /// The edges that the last run decided.
    pub fn steps(&self) -> u64 {
        self.cycle.steps
    }

    /// The same as work. If it is over the budget, the run was given up.
    pub fn work(&self) -> Work {
        STEP * self.cycle.steps
    }

    /// Counts the cycles, or those that the budget reaches, and sends them to the sink if there is one.
    pub fn run(&mut self, branch: Branch, mut sink: Option<&mut RawSink>) -> Result<u64, Error> {
        let (most_steps, mut next_check) = (branch.budget.steps_of(STEP), 0);
        let (mut cycles, mut is_alive) = (0, self.enter(branch));
        self.guesses.clear();
        loop {
            if self.cycle.steps > most_steps {
                return Ok(cycles);
            } else if self.cycle.steps >= next_check {
                branch.control.check()?;
                next_check = self.cycle.steps + STEPS_BETWEEN_CHECKS;
            }
            if is_alive && !self.cycle.is_complete() {
                let port = self
                    .cycle
                    .next_choice(&self.preferred)
                    .ok_or(Error::Inconsistent("no edge is open"))?;
                self.guesses.push((port, self.cycle.remember()));
                is_alive = self.cycle.decide(port, 1).is_ok();
                continue;
            }
            cycles += u64::from(is_alive);
            if is_alive && let Some(sink) = &mut sink {
                self.cycle.write(branch.graph, &mut self.marks);
                if sink(&mut self.marks).is_break() {
                    return Ok(cycles);
                }
            }
            let Some((port, moment)) = self.guesses.pop() else { return Ok(cycles) };
            self.cycle.undo(moment);
            is_alive = self.cycle.decide(port, 0).is_ok();
        }
    }

    /// Makes the branch's choices, and says whether that left no conflict. A cycle that is complete
    /// sooner belongs to the branch whose other choices are all 1.
    fn enter(&mut self, branch: Branch) -> bool {
        self.preferred.clear();
        self.preferred.extend(branch.preferred.iter().map(|&edge| Port::of(branch.graph, edge)));
        self.cycle.start(branch.graph, branch.pins).is_ok()
            && branch.choices.iter().all(|&mark| match self.cycle.next_choice(&self.preferred) {
                Some(port) => self.cycle.decide(port, mark).is_ok(),
                None => mark == 1,
            })
    }
}
