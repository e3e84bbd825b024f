//! The `paper` engine: find every coloring, and check which of its Tait cycles are connected.

use std::ops::ControlFlow;

use crate::first_run::FirstRun;
use crate::host::Host;
use crate::painter::Painter;
use crate::question::{Mark, Pin};
use crate::solution::{Marks, Outlet};
use crate::{Error, Graph, Kind, Vertex};

/// A subtree of partial colorings, and what to do at its leaves. `search` takes the same.
pub(crate) struct Visit<'a, 'b> {
    pub graph: &'a Graph,
    pub run: &'a FirstRun,
    /// The colors of the first edges.
    pub prefix: &'a [Mark],
    pub wants_colorings: bool,
    pub wants_cycles: bool,
    /// What a cycle must satisfy.
    pub pins: &'a [Pin],
    /// Receives the cycles if they are wanted, else the colorings.
    pub outlet: Option<&'a mut Outlet<'b>>,
    pub host: &'a dyn Host,
}

/// What a [`Visit`] met.
#[derive(Clone, Copy, Default)]
pub(crate) struct Visited {
    pub colorings: u64,
    pub cycles: u64,
    pub steps: u64,
}

impl Visited {
    pub fn count(&self, kind: Kind) -> u64 {
        if kind == Kind::Colorings { self.colorings } else { self.cycles }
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
    pub fn run(&mut self, visit: &mut Visit) -> Result<Visited, Error> {
        let mut visited = Visited::default();
        self.across.resize(visit.graph.vertex_count(), Default::default());
        self.painter.start(visit.graph, visit.run, visit.prefix, visit.prefix.len());
        while self.painter.advance(visit.run.edges.len(), visit.host)? {
            visited.colorings += 1;
            if self.examine(visit, &mut visited).is_break() {
                break;
            }
        }
        visited.steps = self.painter.steps;
        Ok(visited)
    }

    fn examine(&mut self, visit: &mut Visit, visited: &mut Visited) -> ControlFlow<()> {
        if !visit.wants_cycles {
            let Some(outlet) = &mut visit.outlet else { return ControlFlow::Continue(()) };
            self.painter.write(visit.run, &mut self.marks);
            return outlet(&mut self.marks);
        }
        for ([u, v], color) in self.painter.painted() {
            self.across[u][usize::from(color & 3)] = v;
            self.across[v][usize::from(color & 3)] = u;
        }
        for [first, second] in [[1, 2], [1, 3], [2, 3]] {
            if !self.is_connected(first, second) {
                continue;
            }
            self.painter.write(visit.run, &mut self.marks);
            self.marks.drop_color((first ^ second) as Mark);
            if visit.pins.iter().all(|&(edge, mark)| self.marks.get(edge) == mark) {
                visited.cycles += 1;
                if let Some(outlet) = &mut visit.outlet {
                    outlet(&mut self.marks)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether the walk from vertex 0 along two colors in turn meets every vertex.
    fn is_connected(&self, first: usize, second: usize) -> bool {
        let (mut vertex, mut length) = (Vertex(0), 0);
        loop {
            vertex = self.across[self.across[vertex][first]][second];
            length += 2;
            if vertex == Vertex(0) {
                return length == self.across.len();
            }
        }
    }
}
