//! A tree of cuts while it is being planned.

use super::model::{Extent, TreeModel};
use crate::plan::{MAX_WIDTH, Postfix};
use crate::question::Mark;
use crate::{Edge, Graph, Vertex};

/// An edge in a cut: twice its number, plus one if it is forced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CutEdge(u32);

impl CutEdge {
    pub fn edge(self) -> Edge {
        Edge(self.0 >> 1)
    }

    /// Its place in [`Extent::edges`].
    #[inline]
    pub fn class(self) -> usize {
        self.0 as usize & 1
    }
}

#[derive(Clone, Default)]
pub(super) struct Part {
    pub children: Option<[usize; 2]>,
    /// In order.
    pub cut: Vec<CutEdge>,
    pub extent: Extent,
    /// The block in which the greedy draft made it.
    pub block: usize,
}

impl Part {
    /// Makes this the union of two parts. Its cut is the edges that just one of them has.
    #[inline]
    pub fn set_union(&mut self, a: &Self, b: &Self) {
        let (left, right) = (a.cut.as_slice(), b.cut.as_slice());
        self.cut.resize(left.len() + right.len(), CutEdge(0));
        let (mut i, mut j, mut len) = (0, 0, 0);
        while let (Some(&x), Some(&y)) = (left.get(i), right.get(j)) {
            self.cut[len] = x.min(y);
            (i, j, len) =
                (i + usize::from(x <= y), j + usize::from(y <= x), len + usize::from(x != y));
        }
        self.cut.truncate(len);
        self.cut.extend(if i < left.len() { &left[i..] } else { &right[j..] });
        self.extent =
            Extent { growth: a.extent.growth + b.extent.growth, edges: classes(&self.cut) };
    }
}

#[inline]
fn classes(cut: &[CutEdge]) -> [i64; 2] {
    let forced = cut.iter().map(|edge| edge.0 & 1).sum::<u32>().into();
    [cut.len() as i64 - forced, forced]
}

/// The first parts are the vertices, in order.
#[derive(Clone)]
pub(super) struct TreeDraft {
    pub parts: Vec<Part>,
    pub roots: Vec<usize>,
}

impl TreeDraft {
    pub fn of_leaves(graph: &Graph, model: &TreeModel, fixed: &[Option<Mark>]) -> Self {
        let leaf = |vertex| {
            let edges =
                graph.links(vertex).iter().map(|link| link.edge).filter(|&e| fixed[e] != Some(0));
            let cut =
                Vec::from_iter(edges.map(|e| CutEdge(2 * e.0 + u32::from(fixed[e].is_some()))));
            Part { extent: model.of_vertex(classes(&cut)), cut, ..Part::default() }
        };
        Self { parts: graph.vertices().map(leaf).collect(), roots: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    pub fn width(&self) -> usize {
        self.parts.iter().map(|part| part.cut.len()).max().unwrap_or(0)
    }

    /// The seconds of the merge that makes a part.
    #[inline]
    pub fn seconds_of(&self, model: &TreeModel, part: usize) -> f64 {
        let Part { children, extent, .. } = &self.parts[part];
        children
            .map_or(0.0, |both| model.seconds(both.map(|child| &self.parts[child].extent), extent))
    }

    /// The seconds of all merges, or infinity if the draft has been given up.
    pub fn seconds(&self, model: &TreeModel) -> f64 {
        match self.roots.iter().all(|&root| self.parts[root].cut.is_empty()) {
            true => (0..self.len()).map(|part| self.seconds_of(model, part)).sum(),
            false => f64::INFINITY,
        }
    }

    /// The parts below these, each before its children.
    fn downwards(&self, tops: &[usize]) -> Vec<usize> {
        let (mut order, mut waiting) = (Vec::new(), tops.to_vec());
        while let Some(part) = waiting.pop() {
            order.push(part);
            waiting.extend(self.parts[part].children.into_iter().flatten());
        }
        order
    }

    /// The seconds of each part's whole subtree. They are infinite if it has a cut that is too wide.
    fn subtree_seconds(&self, model: &TreeModel) -> Vec<f64> {
        let mut seconds = vec![0.0; self.len()];
        for part in self.downwards(&self.roots).into_iter().rev() {
            let Part { children, cut, .. } = &self.parts[part];
            let own =
                if cut.len() > MAX_WIDTH { f64::INFINITY } else { self.seconds_of(model, part) };
            seconds[part] = children.iter().flatten().fold(own, |sum, &child| sum + seconds[child]);
        }
        seconds
    }

    /// The subtrees of some parts. The cheaper ones come first, since one empty table settles everything.
    fn write(&self, mut waiting: Vec<usize>, seconds: &[f64]) -> Postfix {
        let cheapest_first =
            |parts: &mut [usize]| parts.sort_by(|&a, &b| seconds[a].total_cmp(&seconds[b]));
        cheapest_first(&mut waiting);
        let mut reversed = Postfix::new();
        while let Some(part) = waiting.pop() {
            reversed.push(self.parts[part].children.is_none().then_some(Vertex(part as u32)));
            if let Some(mut children) = self.parts[part].children {
                cheapest_first(&mut children);
                waiting.extend(children);
            }
        }
        reversed.reverse();
        reversed
    }

    pub fn postfix(&self, model: &TreeModel) -> Postfix {
        self.write(self.roots.clone(), &self.subtree_seconds(model))
    }

    /// The largest parts outside the core that have a cut of at most three edges, and are cheap.
    pub fn pieces(&self, model: &TreeModel, core: usize, most_seconds: f64) -> Postfix {
        let (seconds, mut waiting, mut pieces) =
            (self.subtree_seconds(model), self.roots.clone(), Vec::new());
        while let Some(index) = waiting.pop() {
            let part = &self.parts[index];
            let Some(children) = part.children else { continue };
            match part.cut.len() <= 3 && part.block < core && seconds[index] <= most_seconds {
                true => pieces.push(index),
                false => waiting.extend(children),
            }
        }
        self.write(pieces, &seconds)
    }
}
