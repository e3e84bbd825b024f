//! The `paper` engine: the published method, to the letter.
//!
//! The [`Painter`] finds every coloring. In each, the edges of two colors form a Tait cycle, a set of
//! even cycles through all vertices. The engine walks along the two colors in turn from vertex 0, and
//! has found a Hamiltonian cycle if it meets every vertex before it returns. The cube has 4 colorings
//! and so 12 Tait cycles, of which 6 are connected.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::control::Control;
use crate::method::FirstRun;
use crate::method::Painter;
use crate::plan::Searched;
use crate::question::{Mark, Pin};
use crate::solution::{Marks, RawSink};
use crate::tuning::search::SCALAR_NODE;
use crate::{Error, Graph, Vertex};

/// The colors of the three Tait cycles.
const PAIRS: [[usize; 2]; 3] = [[1, 2], [1, 3], [2, 3]];

/// A subtree of partial colorings, and what to do at its leaves. `search` takes the same.
pub(crate) struct Subtree<'a, 'b> {
    pub graph: &'a Graph,
    pub run: &'a FirstRun,
    /// The colors of the first edges.
    pub prefix: &'a [Mark],
    pub wants_colorings: bool,
    pub wants_cycles: bool,
    /// What a cycle must satisfy.
    pub pins: &'a [Pin],
    /// Receives the cycles if they are wanted, else the colorings.
    pub sink: Option<&'a mut RawSink<'b>>,
    /// It [overruns](Error::Overrun) after the work of so many seconds.
    pub budget: f64,
    /// The seconds that the planner expected.
    pub estimate: f64,
    pub control: &'a dyn Control,
}

/// What a [`Subtree`] met.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub colorings: u64,
    pub cycles: u64,
    pub steps: u64,
    /// The same work, in the seconds of the planner's model.
    pub seconds: f64,
}

impl Totals {
    /// Accounts for work that is about to be done, unless it overruns the budget.
    #[inline]
    pub fn charge(&mut self, seconds: f64, budget: f64) -> Result<(), Error> {
        self.seconds += seconds;
        if self.seconds > budget { Err(Error::Overrun) } else { Ok(()) }
    }

    pub fn count(&self, searched: Searched) -> u64 {
        match searched {
            Searched::Colorings => self.colorings,
            Searched::ConnectedFactors => self.cycles,
        }
    }
}

/// Stops a painter that overruns its budget without finding a coloring.
struct Budgeted<'a> {
    inner: &'a dyn Control,
    budget: f64,
    checks: AtomicU64,
}

impl Control for Budgeted<'_> {
    fn check(&self) -> Result<(), Error> {
        let steps =
            (self.checks.fetch_add(1, Ordering::Relaxed) + 1) * Painter::STEPS_BETWEEN_CHECKS;
        if steps as f64 * SCALAR_NODE > self.budget {
            Err(Error::Overrun)
        } else {
            self.inner.check()
        }
    }
}

#[derive(Default)]
pub(crate) struct Paper {
    painter: Painter,
    /// The neighbour of each vertex along each color.
    across: Vec<[Vertex; 4]>,
    marks: Marks,
}

impl Paper {
    pub fn run(&mut self, subtree: &mut Subtree) -> Result<Totals, Error> {
        let mut totals = Totals::default();
        self.across.resize(subtree.graph.vertex_count(), Default::default());
        self.painter.start(subtree.graph, subtree.run, subtree.prefix, subtree.prefix.len());
        let control =
            &Budgeted { inner: subtree.control, budget: subtree.budget, checks: 0.into() };
        while self.painter.advance(subtree.run.edges.len(), control)? {
            let steps =
                self.painter.steps - std::mem::replace(&mut totals.steps, self.painter.steps);
            totals.charge(steps as f64 * SCALAR_NODE, subtree.budget)?;
            totals.colorings += 1;
            if self.examine(subtree, &mut totals).is_break() {
                break;
            }
        }
        totals.steps = self.painter.steps;
        Ok(totals)
    }

    fn examine(&mut self, subtree: &mut Subtree, totals: &mut Totals) -> ControlFlow<()> {
        if !subtree.wants_cycles {
            let Some(sink) = &mut subtree.sink else { return ControlFlow::Continue(()) };
            self.painter.write(subtree.run, &mut self.marks);
            return sink(&mut self.marks);
        }
        for ([u, v], color) in self.painter.repainted() {
            self.across[u][usize::from(color & 3)] = v;
            self.across[v][usize::from(color & 3)] = u;
        }
        for ([first, second], is_connected) in PAIRS.into_iter().zip(self.are_connected()) {
            if !is_connected {
                continue;
            }
            self.painter.write(subtree.run, &mut self.marks);
            self.marks.drop_color((first ^ second) as Mark);
            if subtree.pins.iter().all(|&(edge, mark)| self.marks.get(edge) == mark) {
                totals.cycles += 1;
                if let Some(sink) = &mut subtree.sink {
                    sink(&mut self.marks)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// For each pair of colors, whether the walk from vertex 0 along them in turn meets every vertex
    /// before it returns. The three walks go side by side, as each step waits for the one before.
    fn are_connected(&self) -> [bool; 3] {
        let across = self.across.as_slice();
        let (mut walkers, mut are_away) = ([Vertex(0); 3], [true; 3]);
        for _ in 1..across.len() / 2 {
            for (walk, [first, second]) in PAIRS.into_iter().enumerate() {
                walkers[walk] = across[across[walkers[walk]][first]][second];
                are_away[walk] &= walkers[walk] != Vertex(0);
            }
            if are_away == [false; 3] {
                break;
            }
        }
        are_away
    }
}
