//! The paper's second run: paint the edges in order, and back up on a conflict.

use crate::control::Control;
use crate::method::FirstRun;
use crate::question::Mark;
use crate::random::Random;
use crate::solution::Marks;
use crate::{Error, Graph, Vertex};

/// A set of colors: color `c` is bit `c - 1`.
type ColorSet = u8;

#[derive(Clone, Copy)]
struct EdgeState {
    ends: [Vertex; 2],
    allowed: ColorSet,
    /// The color that the edge has now, and those that it has yet to try.
    color: ColorSet,
    untried: ColorSet,
}

impl EdgeState {
    #[inline]
    fn painted(&self) -> ([Vertex; 2], Mark) {
        // The palettes 1, 2 and 4 are the colors 1, 2 and 3.
        (self.ends, self.color - (self.color >> 2))
    }
}

/// Walks the tree of partial colorings depth first, trying red, then green, then blue.
///
/// At a rigid vertex one color is free, and at a soft vertex two are free for its first edge. So
/// trying every free color on every edge makes just the paper's choices.
#[derive(Default)]
pub(crate) struct Painter {
    edges: Vec<EdgeState>,
    /// The colors of the painted edges at each vertex.
    used: Vec<ColorSet>,
    /// The edges before `floor` are never unpainted, and those before `depth` are painted.
    floor: usize,
    depth: usize,
    /// How many edges have kept their colors since the last report.
    kept: usize,
    state: State,
    /// Edges painted without a conflict.
    pub steps: u64,
    /// It ends early, as if nothing were left, soon after `steps` has passed this.
    pub most_steps: Option<u64>,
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
    /// It asks its control whether to go on after this many steps.
    const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

    /// Paints the first edges with `marks`, of which the first `fixed` stay as they are.
    pub fn start(&mut self, graph: &Graph, run: &FirstRun, marks: &[Mark], fixed: usize) {
        self.edges.clear();
        self.edges.extend(run.edges.iter().map(|&edge| EdgeState {
            ends: graph.ends(edge),
            allowed: 0b111,
            color: 0,
            untried: 0,
        }));
        // Every plan makes sure that the first two edges meet. So fixing their colors leaves one coloring of each six.
        for (edge, color) in self.edges.iter_mut().zip([0b001, 0b010]) {
            edge.allowed = color;
        }
        self.used.clear();
        self.used.resize(graph.vertex_count(), 0);
        (self.floor, self.depth, self.steps, self.state) = (fixed, 0, 0, State::Fresh);
        let mut tables = Tables { edges: &mut self.edges, used: &mut self.used };
        for &mark in marks {
            let (free, color) = (tables.free(self.depth), 1 << (mark - 1));
            if free & color == 0 {
                self.state = State::Exhausted;
                return;
            }
            tables.paint(self.depth, free & !(color - 1));
            self.depth += 1;
        }
    }

    /// Goes on to the next way of painting the first `goal` edges. Returns false if there is none.
    #[inline]
    pub fn advance(&mut self, goal: usize, control: &dyn Control) -> Result<bool, Error> {
        let (floor, mut depth, mut steps) = (self.floor, self.depth, self.steps);
        let mut tables = Tables { edges: &mut self.edges, used: &mut self.used };
        let mut options = match std::mem::replace(&mut self.state, State::Exhausted) {
            State::Exhausted => return Ok(false),
            State::Fresh if depth == goal => None,
            State::Fresh => Some(tables.free(depth)),
            State::Reported => Some(0),
        };
        let mut kept = if options == Some(0) { depth } else { 0 };
        while let Some(mut colors) = options {
            while colors == 0 {
                if depth == floor {
                    self.steps = steps;
                    return Ok(false);
                }
                depth -= 1;
                colors = tables.unpaint(depth);
            }
            kept = kept.min(depth);
            tables.paint(depth, colors);
            (depth, steps) = (depth + 1, steps + 1);
            if steps.is_multiple_of(Self::STEPS_BETWEEN_CHECKS) {
                control.check()?;
                if self.most_steps.is_some_and(|most| steps > most) {
                    self.steps = steps;
                    return Ok(false);
                }
            }
            options = (depth < goal).then(|| tables.free(depth));
        }
        (self.depth, self.kept, self.steps, self.state) = (depth, kept, steps, State::Reported);
        Ok(true)
    }

    /// Knuth's estimate of the size of the tree below here, from one random descent.
    pub fn probe(&mut self, random: &mut Random) -> f64 {
        let mut tables = Tables { edges: &mut self.edges, used: &mut self.used };
        let (mut depth, mut nodes, mut total) = (self.depth, 1.0, 1.0);
        while depth < tables.edges.len() && tables.free(depth) != 0 && total < 1e200 {
            let mut options = tables.free(depth);
            nodes *= f64::from(options.count_ones());
            total += nodes;
            for _ in 0..random.below(options.count_ones() as usize) {
                options &= options - 1;
            }
            tables.paint(depth, options);
            depth += 1;
        }
        for depth in self.depth..depth {
            tables.unpaint(depth);
        }
        total
    }

    /// The ends and the color of each painted edge, in painting order.
    pub fn painted(&self) -> impl Iterator<Item = ([Vertex; 2], Mark)> + '_ {
        self.edges[..self.depth].iter().map(EdgeState::painted)
    }

    /// The same for the edges that the last `advance` painted.
    #[inline]
    pub fn repainted(&self) -> impl Iterator<Item = ([Vertex; 2], Mark)> + '_ {
        self.edges[self.kept..self.depth].iter().map(EdgeState::painted)
    }

    /// Writes the colors of the painted edges.
    pub fn write(&self, run: &FirstRun, marks: &mut Marks) {
        marks.reset(run.edges.len());
        for (&edge, (_, color)) in run.edges.iter().zip(self.painted()) {
            marks.set(edge, color);
        }
    }
}

/// The painter's two tables, borrowed so that its loop keeps them in registers.
struct Tables<'a> {
    edges: &'a mut [EdgeState],
    used: &'a mut [ColorSet],
}

impl Tables<'_> {
    #[inline]
    fn free(&self, depth: usize) -> ColorSet {
        let EdgeState { ends: [u, v], allowed, .. } = self.edges[depth];
        allowed & !(self.used[u] | self.used[v])
    }

    /// Paints an edge with the first of `options`, and keeps the others for later.
    #[inline]
    fn paint(&mut self, depth: usize, options: ColorSet) {
        let edge = &mut self.edges[depth];
        edge.untried = options & (options - 1);
        edge.color = options ^ edge.untried;
        let EdgeState { ends, color, .. } = *edge;
        ends.into_iter().for_each(|end| self.used[end] |= color);
    }

    #[inline]
    fn unpaint(&mut self, depth: usize) -> ColorSet {
        let EdgeState { ends, color, untried, .. } = self.edges[depth];
        ends.into_iter().for_each(|end| self.used[end] &= !color);
        untried
    }
}
