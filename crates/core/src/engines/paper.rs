//! The `paper` engine: the published method, to the letter.
//!
//! The [`Painter`] finds every coloring. In each, the edges of two colors form a Tait cycle, a set of
//! even cycles through all vertices. The engine walks along the two colors in turn from vertex 0, and
//! has found a Hamiltonian cycle if it meets every vertex before it returns. The cube has 4 colorings
//! and so 12 Tait cycles, of which 6 are connected.

use std::ops::ControlFlow;

use crate::control::Control;
use crate::method::FirstRun;
use crate::method::Painter;
use crate::question::{Mark, Pin};
use crate::solution::{Marks, RawSink};
use crate::tuning::search::SCALAR_NODE;
use crate::work::Work;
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
    /// It gives up after this much work.
    pub budget: Work,
    /// The work that the planner expected.
    pub estimate: Work,
    pub control: &'a dyn Control,
}

/// What a [`Subtree`] met.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub colorings: u64,
    pub cycles: u64,
    pub steps: u64,
    /// If it is over the budget, the subtree was given up, and the counts are only those so far.
    pub work: Work,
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
        let most_steps = subtree.budget.steps_of(SCALAR_NODE);
        self.painter.most_steps = Some(most_steps);
        while self.painter.advance(subtree.run.edges.len(), subtree.control)?
            && self.painter.steps <= most_steps
        {
            totals.colorings += 1;
            if self.examine(subtree, &mut totals).is_break() {
                break;
            }
        }
        (totals.steps, totals.work) = (self.painter.steps, SCALAR_NODE * self.painter.steps);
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
