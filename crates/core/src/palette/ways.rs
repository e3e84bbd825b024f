//! The ways to color the edges of one vertex, or those that leave one piece.

use std::sync::{Arc, OnceLock};

use arrayvec::ArrayVec;

use super::narrow::Narrower;
use super::{ColorId, Palette};
use crate::graph::DisjointSets;
use crate::{Edge, Graph, Vertex};

/// A color for each of up to three edges, as it is at the edge's smaller end. A slot with no edge has 0.
pub(crate) type Way = [ColorId; 3];

pub(crate) struct Ways {
    /// In rising order.
    pub list: Vec<Way>,
    /// The number of edges.
    pub slots: usize,
    /// Whether there are several colors, and each is in some way at each of three slots. Nothing can then be
    /// narrowed before one of the edges has been.
    pub allows_each_color: bool,
    colors: usize,
    narrower: OnceLock<Narrower>,
    orbits: OnceLock<Orbits>,
}

/// The orbits of some ways under the palette's symmetries.
pub(crate) struct Orbits {
    /// The place of the first way in each, in rising order.
    pub firsts: Vec<u32>,
    /// The number of each way's orbit.
    pub of_way: Vec<u32>,
}

/// What the ways of a vertex depend on. Its edges come in this order.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Shape {
    /// The edges of which it is the larger end, its loops, and the edges of which it is the smaller end.
    incoming: usize,
    loops: usize,
    outgoing: usize,
}

/// More than the [`index`](Shape::index) of any shape.
pub(crate) const SHAPES: usize = 32;

impl Shape {
    #[inline]
    pub fn index(self) -> usize {
        self.incoming + 4 * self.outgoing + 16 * self.loops
    }

    /// The slot of its loop, if it has one.
    pub fn loop_slot(self) -> Option<usize> {
        (self.loops > 0).then_some(self.incoming)
    }
}

impl Palette {
    /// The edges of a vertex, each once, and its shape.
    #[inline]
    pub(crate) fn star(&self, graph: &Graph, vertex: Vertex) -> (ArrayVec<Edge, 3>, Shape) {
        let (mut edges, mut shape) = (ArrayVec::new(), Shape::default());
        for link in graph.links(vertex) {
            if edges.last() != Some(&link.edge) {
                edges.push(link.edge);
                shape.incoming += usize::from(link.to < vertex);
                shape.loops += usize::from(link.to == vertex);
                shape.outgoing += usize::from(link.to > vertex);
            }
        }
        if !self.0.has_opposites && shape.loops == 0 {
            shape = Shape { outgoing: edges.len(), ..Shape::default() };
        }
        (edges, shape)
    }

    pub(crate) fn ways(&self, shape: Shape) -> &Arc<Ways> {
        self.0.ways[shape.index()].get_or_init(|| {
            let orders = self.0.triples.iter().flat_map(|&[a, b, c]| {
                [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]]
            });
            let list = orders.filter_map(|seen| self.way(shape, seen)).collect();
            Arc::new(Ways::new(self, shape.incoming + shape.loops + shape.outgoing, list))
        })
    }

    /// About the memory that the ways of this graph's vertices take, with their tables.
    pub(crate) fn bytes_of_ways(&self, graph: &Graph) -> usize {
        let shapes = graph.vertices().fold(0u32, |all, v| all | 1 << self.star(graph, v).1.index());
        let way_bytes = size_of::<Way>() + 5 * size_of::<u32>();
        shapes.count_ones() as usize * 6 * self.0.triples.len() * way_bytes
    }

    /// The way in which a vertex sees the first of these colors, unless they do not suit its loop.
    fn way(&self, shape: Shape, seen: [ColorId; 3]) -> Option<Way> {
        let opposite = |color: ColorId| self.opposite(color.into()) as ColorId;
        let (mut way, mut seen) = ([0; 3], seen.into_iter());
        for (slot, color) in
            way.iter_mut().enumerate().take(shape.incoming + shape.loops + shape.outgoing)
        {
            let own = seen.next()?;
            *color = if slot < shape.incoming { opposite(own) } else { own };
            if shape.loop_slot() == Some(slot) && seen.next()? != opposite(own) {
                return None;
            }
        }
        Some(way)
    }
}

impl Ways {
    pub fn new(palette: &Palette, slots: usize, mut list: Vec<Way>) -> Self {
        list.sort_unstable();
        list.dedup();
        list.shrink_to_fit();
        let (narrower, orbits) = Default::default();
        let colors = palette.color_count();
        let mut is_used = vec![[false; 3]; colors];
        list.iter()
            .for_each(|way| (0..3).for_each(|slot| is_used[usize::from(way[slot])][slot] = true));
        let allows_each_color = colors > 1 && !is_used.as_flattened().contains(&false);
        Self { list, slots, allows_each_color, colors, narrower, orbits }
    }

    pub fn position(&self, way: Way) -> Option<usize> {
        self.list.binary_search(&way).ok()
    }

    #[inline]
    pub fn narrower(&self) -> &Narrower {
        self.narrower.get_or_init(|| Narrower::new(&self.list, self.colors))
    }

    pub fn orbits(&self, palette: &Palette) -> &Orbits {
        self.orbits.get_or_init(|| {
            let mut orbits = DisjointSets::new(self.list.len());
            for map in palette.symmetries() {
                for (place, mut way) in (0..).zip(self.list.iter().copied()) {
                    way[..self.slots]
                        .iter_mut()
                        .for_each(|color| *color = map[usize::from(*color)]);
                    self.position(way).inspect(|&image| orbits.unite(image as u32, place));
                }
            }
            let (mut firsts, mut numbers) = (Vec::new(), vec![None; self.list.len()]);
            let number = |place: u32| {
                *numbers[orbits.find(place) as usize].get_or_insert_with(|| {
                    firsts.push(place);
                    firsts.len() as u32 - 1
                })
            };
            let of_way = (0..self.list.len() as u32).map(number).collect();
            Orbits { firsts, of_way }
        })
    }
}
