//! Beam search over the choices of soft vertices.

use std::ops::Range;

use super::Greedy;
use super::frontier::{CutEdge, Frontier};
use crate::Vertex;
use crate::plan::Model;
use crate::random::{Random, mix};
use crate::tuning::ordering::{BEAM_WINDOW, HORIZON, LOOKAHEAD_BONUS};

/// The sum of the sizes of all layers, which a beam tries to make small.
pub(crate) struct Objective<'a> {
    pub model: Model,
    /// Whether the work runs from both ends to the middle, or from the first vertex to the last.
    pub from_both_ends: bool,
    /// Taking one of these vertices multiplies the cost of all later layers by `penalty`.
    pub wanted_early: &'a [Vertex],
    pub penalty: f64,
}

/// A partial order. Its cut stands for its whole set of finished vertices.
#[derive(Clone, Copy)]
struct Node {
    score: f64,
    cost: f64,
    penalty: f64,
    /// A hash of the set of finished vertices.
    key: u64,
    done: u32,
    cut: u32,
    /// The node before, in its generation, and the soft vertex that led here.
    parent: u32,
    choice: Vertex,
}

/// The nodes after the same number of choices, and their cuts.
#[derive(Default)]
struct Generation {
    nodes: Vec<(Node, Range<usize>)>,
    cuts: Vec<CutEdge>,
}

#[derive(Default)]
pub(crate) struct Beam {
    generation: Generation,
    next: Generation,
    candidates: Vec<Node>,
    seen: Vec<u64>,
    /// The parent and the choice of each node of each generation.
    history: Vec<(u32, Vertex)>,
    generation_starts: Vec<usize>,
    choices: Vec<Vertex>,
    greedy: Greedy,
    /// The candidates tried so far: a measure of time that is the same on every machine.
    pub work: u64,
}

impl Beam {
    /// Completes `order`, which may be empty, keeping the best `width` partial orders at each choice.
    pub fn extend(
        &mut self,
        frontier: &mut Frontier,
        objective: &Objective,
        width: usize,
        random: &mut Random,
        order: &mut Vec<Vertex>,
    ) {
        frontier.clear();
        frontier.assume(order);
        if !order.is_empty() {
            frontier.settle(order);
        }
        self.start_from(frontier, order);
        frontier.clear();
        let salt = random.next();
        if order.is_empty() {
            self.seed(frontier, objective, width, random, salt);
        }
        self.history.clear();
        self.generation_starts.clear();
        let mut best: Option<(Node, usize)> = None;
        while !self.generation.nodes.is_empty() {
            self.propose(frontier, objective, salt);
            let depth = self.generation_starts.len();
            for node in self.candidates.extract_if(.., |node| node.cut == 0) {
                // Where the graph falls apart, a large component beats a cheap one.
                let rank = |node: &Node| (std::cmp::Reverse(node.done), node.cost);
                if best.is_none_or(|(best, _)| rank(&node) < rank(&best)) {
                    best = Some((node, depth));
                }
            }
            self.select(frontier, width);
        }
        frontier.assume(order);
        if let Some((last, depth)) = best {
            self.retrace(last, depth);
            for &choice in self.choices.iter().rev() {
                frontier.take(choice);
                order.extend_from_slice(frontier.taken());
            }
        }
        self.greedy.extend(frontier, order);
    }

    /// Makes the generation of the one node that has done `order`.
    fn start_from(&mut self, frontier: &Frontier, order: &[Vertex]) {
        let Generation { nodes, cuts } = &mut self.generation;
        cuts.clear();
        for &inside in order {
            let outside = frontier.neighbours(inside).into_iter().filter(|&v| !frontier.is_done(v));
            cuts.extend(outside.map(|outside| CutEdge { inside, outside }));
        }
        let (done, cut) = (order.len() as u32, cuts.len() as u32);
        let root = Node {
            score: 0.0,
            cost: 0.0,
            penalty: 1.0,
            key: 0,
            done,
            cut,
            parent: 0,
            choice: Vertex(0),
        };
        nodes.clear();
        nodes.push((root, 0..cuts.len()));
    }

    /// Proposes random first vertices. They have two edges or more, as the painter needs.
    fn seed(
        &mut self,
        frontier: &mut Frontier,
        objective: &Objective,
        width: usize,
        random: &mut Random,
        salt: u64,
    ) {
        for _ in 0..width.div_ceil(2).min(2 * frontier.vertex_count()) {
            let start = Vertex(random.below(frontier.vertex_count()) as u32);
            if frontier.branches(start) {
                let root = &self.generation.nodes[0].0;
                self.candidates.push(child(frontier, objective, root, 0, start, salt));
            }
        }
    }

    fn propose(&mut self, frontier: &mut Frontier, objective: &Objective, salt: u64) {
        for (index, (node, cut)) in (0..).zip(&self.generation.nodes) {
            let cut = &self.generation.cuts[cut.clone()];
            frontier.enter(cut);
            for edge in cut.iter().take(BEAM_WINDOW) {
                self.candidates.push(child(frontier, objective, node, index, edge.outside, salt));
            }
            frontier.leave(cut);
        }
        self.work += self.candidates.len() as u64 + 4;
    }

    /// Makes the next generation of the best candidates, one for each set of finished vertices.
    fn select(&mut self, frontier: &mut Frontier, width: usize) {
        // A total order, so that the result does not depend on how the library sorts.
        let rank = |node: &Node| (node.score.to_bits(), node.key, node.parent, node.choice);
        if self.candidates.len() > 3 * width {
            self.candidates.select_nth_unstable_by_key(3 * width, rank);
            self.candidates.truncate(3 * width);
        }
        self.candidates.sort_unstable_by_key(rank);
        self.seen.clear();
        self.seen.resize((8 * width).next_power_of_two(), 0);
        self.generation_starts.push(self.history.len());
        self.next.nodes.clear();
        self.next.cuts.clear();
        for node in self.candidates.drain(..) {
            let place = node.key as usize & (self.seen.len() - 1);
            if std::mem::replace(&mut self.seen[place], node.key) == node.key {
                continue;
            }
            let before =
                &self.generation.cuts[self.generation.nodes[node.parent as usize].1.clone()];
            let first = self.next.cuts.len();
            frontier.enter(before);
            frontier.take(node.choice);
            self.next.cuts.extend(before.iter().filter(|edge| !frontier.is_done(edge.outside)));
            frontier.opened().for_each(|edge| self.next.cuts.push(edge));
            frontier.undo();
            frontier.leave(before);
            self.next.nodes.push((node, first..self.next.cuts.len()));
            self.history.push((node.parent, node.choice));
            if self.next.nodes.len() == width {
                break;
            }
        }
        std::mem::swap(&mut self.generation, &mut self.next);
    }

    /// Collects the choices that led to a node with `depth` generations above it, last first.
    fn retrace(&mut self, last: Node, depth: usize) {
        self.choices.clear();
        self.choices.push(last.choice);
        let mut index = last.parent;
        for start in self.generation_starts[..depth].iter().rev() {
            let (parent, choice) = self.history[start + index as usize];
            self.choices.push(choice);
            index = parent;
        }
    }
}

#[inline]
fn child(
    frontier: &mut Frontier,
    objective: &Objective,
    node: &Node,
    parent: u32,
    choice: Vertex,
    salt: u64,
) -> Node {
    let vertices = frontier.vertex_count();
    let size = |done: u32, cut: u32| {
        let done = done as usize;
        let depth = if objective.from_both_ends { done.min(vertices - done) } else { done };
        objective.model.size(depth, cut as usize)
    };
    let mut child = Node { parent, choice, ..*node };
    let lookahead = frontier.lookahead(choice);
    let growth = frontier.take(choice);
    for (index, &vertex) in frontier.taken().iter().enumerate() {
        child.key ^= mix(salt.wrapping_add(vertex.0.into()));
        child.done += 1;
        if objective.wanted_early.contains(&vertex) {
            child.penalty *= objective.penalty;
        }
        // The soft vertex widens the cut by one, and each rigid one narrows it by about one.
        child.cost += child.penalty * size(child.done, (node.cut + 1).saturating_sub(index as u32));
    }
    frontier.undo();
    child.cut = node.cut.saturating_add_signed(growth as i32);
    let ahead = HORIZON * child.penalty * size(child.done, child.cut);
    child.score = child.cost + ahead * (1.0 - LOOKAHEAD_BONUS * f64::from(lookahead));
    child
}
