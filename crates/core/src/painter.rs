//! The paper's second run: paint the edges in order, and back up on a conflict.

use crate::first_run::FirstRun;
use crate::question::Mark;
use crate::random::Random;
use crate::solution::Marks;
use crate::{Error, Graph, Vertex, host::Host};

/// A set of colors: color `c` is bit `c - 1`.
type Palette = u8;

#[derive(Clone, Copy)]
struct Stroke {
    ends: [Vertex; 2],
    allowed: Palette,
    /// The color that the edge has now, and those that it has yet to try.
    color: Palette,
    untried: Palette,
}

/// Walks the tree of partial colorings depth first, trying red, then green, then blue.
///
/// At a rigid vertex one color is free, and at a soft vertex two are free for its first edge. So
/// trying every free color on every edge makes just the paper's choices.
#[derive(Default)]
pub(crate) struct Painter {
    strokes: Vec<Stroke>,
    /// The colors of the painted edges at each vertex.
    used: Vec<Palette>,
    /// The edges before `floor` are never unpainted, and those before `depth` are painted.
    floor: usize,
    depth: usize,
    state: State,
    /// Edges painted without a conflict.
    pub steps: u64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// The present partial coloring has not been reported yet.
    Fresh,
    Reported,
    #[default]
    Exhausted,
}

impl Painter {
    /// Paints the first edges with `marks`, of which the first `fixed` stay as they are.
    pub fn start(&mut self, graph: &Graph, run: &FirstRun, marks: &[Mark], fixed: usize) {
        self.strokes.clear();
        self.strokes.extend(run.edges.iter().map(|&edge| Stroke {
            ends: graph.ends(edge),
            allowed: 0b111,
            color: 0,
            untried: 0,
        }));
        // The first two edges meet, so fixing their colors leaves one coloring of each six.
        for (stroke, color) in self.strokes.iter_mut().zip([0b001, 0b010]) {
            stroke.allowed = color;
        }
        self.used.clear();
        self.used.resize(graph.vertex_count(), 0);
        (self.floor, self.depth, self.steps, self.state) = (fixed, 0, 0, State::Fresh);
        for &mark in marks {
            let (free, color) = (self.free(self.depth), 1 << (mark - 1));
            if free & color == 0 {
                self.state = State::Exhausted;
                return;
            }
            self.paint(self.depth, free & !(color - 1));
            self.depth += 1;
        }
    }

    /// Goes on to the next way of painting the first `goal` edges. Returns false if there is none.
    #[inline]
    pub fn advance(&mut self, goal: usize, host: &dyn Host) -> Result<bool, Error> {
        let mut depth = self.depth;
        let mut options = match std::mem::replace(&mut self.state, State::Reported) {
            State::Exhausted => return Ok(self.give_up()),
            State::Fresh if depth == goal => return Ok(true),
            State::Fresh => self.free(depth),
            State::Reported => 0,
        };
        loop {
            while options == 0 {
                if depth == self.floor {
                    return Ok(self.give_up());
                }
                depth -= 1;
                options = self.unpaint(depth);
            }
            self.paint(depth, options);
            depth += 1;
            self.steps += 1;
            if self.steps.is_multiple_of(1 << 18) {
                host.check()?;
            }
            if depth == goal {
                self.depth = depth;
                return Ok(true);
            }
            options = self.free(depth);
        }
    }

    fn give_up(&mut self) -> bool {
        self.state = State::Exhausted;
        false
    }

    /// Knuth's estimate of the size of the tree below here, from one random descent.
    pub fn probe(&mut self, random: &mut Random) -> f64 {
        let (mut depth, mut nodes, mut total) = (self.depth, 1.0, 1.0);
        while depth < self.strokes.len() && self.free(depth) != 0 && total < 1e200 {
            let mut options = self.free(depth);
            nodes *= f64::from(options.count_ones());
            total += nodes;
            for _ in 0..random.below(options.count_ones() as usize) {
                options &= options - 1;
            }
            self.paint(depth, options);
            depth += 1;
        }
        for depth in self.depth..depth {
            self.unpaint(depth);
        }
        total
    }

    #[inline]
    fn free(&self, depth: usize) -> Palette {
        let Stroke { ends: [u, v], allowed, .. } = self.strokes[depth];
        allowed & !(self.used[u] | self.used[v])
    }

    /// Paints an edge with the first of `options`, and keeps the others for later.
    #[inline]
    fn paint(&mut self, depth: usize, options: Palette) {
        let stroke = &mut self.strokes[depth];
        stroke.untried = options & (options - 1);
        stroke.color = options ^ stroke.untried;
        let Stroke { ends, color, .. } = *stroke;
        ends.into_iter().for_each(|end| self.used[end] |= color);
    }

    #[inline]
    fn unpaint(&mut self, depth: usize) -> Palette {
        let Stroke { ends, color, untried, .. } = self.strokes[depth];
        ends.into_iter().for_each(|end| self.used[end] &= !color);
        untried
    }

    /// The ends and the color of each painted edge, in painting order.
    #[inline]
    pub fn painted(&self) -> impl Iterator<Item = ([Vertex; 2], Mark)> + '_ {
        // The palettes 1, 2 and 4 are the colors 1, 2 and 3.
        self.strokes[..self.depth].iter().map(|s| (s.ends, s.color - (s.color >> 2)))
    }

    /// Writes the colors of the painted edges.
    pub fn write(&self, run: &FirstRun, marks: &mut Marks) {
        marks.reset(run.edges.len());
        for (&edge, (_, color)) in run.edges.iter().zip(self.painted()) {
            marks.set(edge, color);
        }
    }
}
