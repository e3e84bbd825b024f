//! The pieces of a graph under a palette: what each allows on its cut, and a best way to color its inside.

use super::TreeDiagram;
use super::cursor::Cursor;
use crate::engines::consistency::Piece;
use crate::palette::Way;
use crate::solution::Marks;
use crate::{Count, Error, Graph};

/// For a forest whose roots have cuts of at most three edges.
impl TreeDiagram {
    /// One for each root. `None` if some piece has no coloring.
    pub fn pieces(&self) -> Option<Vec<Piece>> {
        let piece = |&root: &usize| {
            let level = self.levels.get(root)?;
            let cost = |state: usize| level.costs.get(state).copied().unwrap_or(0);
            let mut ways = Vec::from_iter(
                (0..level.marks.len()).map(|state| (self.way(root, state), cost(state))),
            );
            ways.sort_unstable();
            let (vertices, cut) =
                (self.forest.vertices(root).collect(), self.forest.cut(root).to_vec());
            Some(Piece { vertices, cut, ways })
        };
        self.forest.roots.iter().map(piece).collect()
    }

    fn way(&self, root: usize, state: usize) -> Way {
        [0, 1, 2].map(|slot| self.packing.color_in(self.levels[root].marks[state], slot))
    }

    /// Colors the edges inside the pieces, to suit the colors that their cuts have.
    pub fn color_insides(&self, graph: &Graph, marks: &mut Marks) -> Result<(), Error> {
        let mut cursor = Cursor::new(self);
        for &root in &self.forest.roots {
            let mut way = Way::default();
            way.iter_mut()
                .zip(self.forest.cut(root))
                .for_each(|(color, &edge)| *color = marks.color(edge));
            let state =
                (0..self.levels[root].marks.len()).find(|&state| self.way(root, state) == way);
            cursor.states[root] =
                state.ok_or(Error::Inconsistent("a piece does not fit its cut"))? as u32;
        }
        graph.edges().for_each(|edge| cursor.marks.set_color(edge, marks.color(edge)));
        _ = cursor.list(Count::ZERO, &mut |whole: &mut Marks| {
            marks.copy_from(whole);
            std::ops::ControlFlow::Break(())
        });
        Ok(())
    }
}
