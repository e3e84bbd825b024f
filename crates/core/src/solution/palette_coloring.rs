//! A coloring by a palette, as users see it.

use std::fmt;

use super::Marks;
use crate::{Edge, Graph, Palette, Weight};

/// A coloring by a [`Palette`].
///
/// It is displayed as the color of each edge, with spaces between.
#[derive(Clone, Copy, Debug)]
pub struct PaletteColoring<'a> {
    pub(super) graph: &'a Graph,
    pub(super) marks: &'a Marks,
    pub(super) palette: &'a Palette,
}

impl<'a> PaletteColoring<'a> {
    /// The number in the palette of an edge's color, at its smaller end.
    #[inline]
    pub fn color(&self, edge: Edge) -> usize {
        self.marks.color(edge).into()
    }

    /// The name of each edge's color, in the order of the edges.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        let coloring = *self;
        self.graph.edges().map(move |edge| coloring.palette.color_name(coloring.color(edge)))
    }

    /// The sum of the weights of its edges' colors.
    pub fn weight(&self) -> Weight {
        self.graph.edges().map(|edge| self.palette.weight(self.color(edge))).sum()
    }
}

impl fmt::Display for PaletteColoring<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.names()).join(" "))
    }
}
