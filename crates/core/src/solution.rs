//! Solutions, and the [`Sink`] that receives them.

mod coloring;
mod cycle;
mod marks;
mod matching;
mod owned;
mod palette_coloring;
mod path;

use std::ops::ControlFlow;

use crate::{Graph, Palette, Question};
pub use coloring::{Color, Coloring};
pub use cycle::Cycle;
pub(crate) use marks::{Marks, MarksSet, RawSink, set_mark};
pub use matching::Matching;
pub use owned::OwnedSolution;
pub use palette_coloring::PaletteColoring;
pub use path::Path;

/// Receives solutions one at a time. Any closure of the right shape is a sink.
pub trait Sink {
    /// Takes a solution, and says whether to go on.
    fn accept(&mut self, solution: Solution<'_>) -> ControlFlow<()>;
}

impl<F: FnMut(Solution<'_>) -> ControlFlow<()>> Sink for F {
    #[inline]
    fn accept(&mut self, solution: Solution<'_>) -> ControlFlow<()> {
        self(solution)
    }
}

/// A solution, borrowed from the engine that found it. [`into_owned`](Self::into_owned) copies it out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Solution<'a> {
    /// A 3-edge coloring.
    Coloring(Coloring<'a>),
    /// A Hamiltonian cycle.
    Cycle(Cycle<'a>),
    /// A perfect matching.
    Matching(Matching<'a>),
    /// A Hamiltonian path.
    Path(Path<'a>),
    /// A coloring by a palette.
    PaletteColoring(PaletteColoring<'a>),
}

impl<'a> Solution<'a> {
    pub(crate) fn marks(self) -> &'a Marks {
        match self {
            Self::Coloring(Coloring { marks, .. })
            | Self::Cycle(Cycle { marks, .. })
            | Self::Matching(Matching { marks, .. })
            | Self::Path(Path { marks, .. })
            | Self::PaletteColoring(PaletteColoring { marks, .. }) => marks,
        }
    }
}

/// The method of [`Presenter`] for one kind of solution.
pub(crate) type Present = for<'a> fn(&'a mut Presenter, &'a Graph, &'a mut Marks) -> Solution<'a>;

/// Turns an engine's marks into a [`Solution`].
#[derive(Default)]
pub(crate) struct Presenter {
    /// The last cycle. The next is often much like it, so only the difference is worked out.
    last: Marks,
    turns: Vec<u32>,
    palette: Option<Palette>,
}

impl Presenter {
    /// Gets ready for the solutions of a question about `graph`.
    pub fn prepare(&mut self, graph: &Graph, question: &Question) {
        self.palette.clone_from(&question.palette);
        self.last.reset(graph.edge_count());
        self.turns.clear();
        self.turns.resize(graph.vertex_count(), 0);
    }

    pub fn coloring<'a>(&'a mut self, graph: &'a Graph, marks: &'a mut Marks) -> Solution<'a> {
        if let Some(palette) = &self.palette {
            return Solution::PaletteColoring(PaletteColoring { graph, marks, palette });
        }
        marks.rename_colors();
        Solution::Coloring(Coloring { graph, marks })
    }

    pub fn matching<'a>(&'a mut self, graph: &'a Graph, marks: &'a mut Marks) -> Solution<'a> {
        Solution::Matching(Matching { graph, marks })
    }

    pub fn path<'a>(&'a mut self, graph: &'a Graph, marks: &'a mut Marks) -> Solution<'a> {
        Solution::Path(Path { graph, marks })
    }

    pub fn cycle<'a>(&'a mut self, graph: &'a Graph, marks: &'a mut Marks) -> Solution<'a> {
        let turns = self.turns.as_mut_slice();
        self.last.follow(marks, |edge| {
            let [u, v] = graph.ends(edge);
            turns[u] ^= v.0;
            turns[v] ^= u.0;
        });
        Solution::Cycle(Cycle { graph, marks, turns })
    }
}
