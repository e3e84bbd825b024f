//! A walk through the solutions of a diagram, in the order of their ranks.

use std::ops::ControlFlow;

use super::TreeDiagram;
use super::leaves::LOOP_SLOT;
use crate::Count;
use crate::engines::sweep::route::mark_in;
use crate::solution::{Marks, RawSink};

/// One partial solution of each root. The first node's choice changes fastest.
pub(super) struct Cursor<'a> {
    diagram: &'a TreeDiagram,
    /// The state of each node. The caller sets those of the roots.
    pub states: Vec<u32>,
    /// The arc that each merge has taken, and the state that each node had when it was last entered.
    arcs: Vec<usize>,
    entered: Vec<Option<u32>>,
    pub marks: Marks,
    /// A copy of the marks, which the sink may overwrite.
    sent: Marks,
}

impl<'a> Cursor<'a> {
    pub fn new(diagram: &'a TreeDiagram) -> Self {
        let (nodes, mut marks) = (diagram.levels.len(), Marks::default());
        match diagram.loops {
            Some(_) => marks.reset_colors(diagram.edges),
            None => marks.reset(diagram.edges),
        }
        let (states, arcs, entered) = (vec![0; nodes], vec![0; nodes], vec![None; nodes]);
        Self { diagram, states, arcs, entered, sent: marks.clone(), marks }
    }

    /// Sends out the solutions for the roots' states from this rank on, until the sink has had enough.
    pub fn list(&mut self, rank: Count, sink: &mut RawSink) -> ControlFlow<()> {
        match rank.is_zero() {
            true => self.take_first_arcs(self.states.len()),
            false => self.seek(rank),
        }
        loop {
            self.sent.set_union([self.marks.words()]);
            sink(&mut self.sent)?;
            let has_more = |&node: &usize| {
                let end = self.diagram.levels[node].starts.get(self.states[node] as usize + 1);
                end.is_some_and(|&end| self.arcs[node] + 1 < end as usize)
            };
            let Some(node) = (0..self.states.len()).find(has_more) else {
                return ControlFlow::Continue(());
            };
            self.enter(node, self.arcs[node] + 1);
            self.take_first_arcs(node);
        }
    }

    /// Goes to a rank that is below the product of the roots' counts.
    fn seek(&mut self, mut rank: Count) {
        let TreeDiagram { forest, levels, .. } = self.diagram;
        let mut ranks = Vec::new();
        for &root in &forest.roots {
            let own;
            (rank, own) = rank.div_rem(&levels[root].counts[self.states[root] as usize]);
            ranks.push(own);
        }
        for (node, level) in levels.iter().enumerate().rev() {
            let mut rank = ranks.pop().unwrap_or_default();
            let Some(children) = forest.children(node) else {
                self.enter(node, 0);
                continue;
            };
            let count = |arc: usize, side: usize| {
                &levels[children[side]].counts[level.arcs[arc][side] as usize]
            };
            let mut arcs = level.arcs_of(self.states[node]);
            while arcs.len() > 1
                && rank.try_subtract(&(count(arcs.start, 0) * count(arcs.start, 1)))
            {
                arcs.start += 1;
            }
            let (second, first) = rank.div_rem(count(arcs.start, 0));
            ranks.extend([first, second]);
            self.enter(node, arcs.start);
        }
    }

    /// Takes the first arc at each node before `end`.
    fn take_first_arcs(&mut self, mut end: usize) {
        while let Some(node) = end.checked_sub(1) {
            let (level, state) = (&self.diagram.levels[node], self.states[node]);
            // A subtree that has only one solution in its state need not be gone through again.
            if self.entered[node] == Some(state)
                && level.counts[state as usize].to_u128() == Some(1)
            {
                end = self.diagram.forest.subtree(node).start;
            } else {
                self.enter(node, level.starts.get(state as usize).map_or(0, |&arc| arc as usize));
                end = node;
            }
        }
    }

    /// Gives a merge's children their states from an arc, or a leaf's edges their marks.
    #[inline]
    fn enter(&mut self, node: usize, arc: usize) {
        let (forest, level) = (&self.diagram.forest, &self.diagram.levels[node]);
        (self.arcs[node], self.entered[node]) = (arc, Some(self.states[node]));
        match forest.children(node) {
            Some([first, second]) => [self.states[first], self.states[second]] = level.arcs[arc],
            None => {
                let marks = level.marks[self.states[node] as usize];
                let cut = (0..).zip(forest.cut(node).iter().copied());
                let Some(loops) = &self.diagram.loops else {
                    return cut.for_each(|(slot, edge)| self.marks.set(edge, mark_in(marks, slot)));
                };
                let own_loop = forest.nodes[node].vertex.and_then(|vertex| loops[vertex]);
                for (slot, edge) in cut.chain(own_loop.map(|edge| (LOOP_SLOT, edge))) {
                    self.marks.set_color(edge, self.diagram.packing.color_in(marks, slot));
                }
            }
        }
    }
}
