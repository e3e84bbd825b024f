//! A tree of cuts while it is being planned.

use super::model::{Extent, Log, TreeModel};
use crate::plan::Postfix;
use crate::question::Mark;
use crate::tuning::reduction::MOST_PIECE_SECONDS;
use crate::tuning::tree::NODE_SECONDS;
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
    /// A bit for each edge of the cut, by a hash. Parts with no bit in common share no edge.
    pub signature: u64,
    pub extent: Extent,
    /// Whether it is a piece: outside the core, and behind a cut of at most three edges. It then has no
    /// more states than a vertex, and no rotation takes it apart.
    pub is_piece: bool,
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
        self.signature = signature(&self.cut);
        self.extent =
            Extent { growth: a.extent.growth + b.extent.growth, edges: classes(&self.cut) };
    }
}

#[inline]
fn signature(cut: &[CutEdge]) -> u64 {
    cut.iter().fold(0, |bits, edge| bits | 1 << (edge.0 >> 1 & 63))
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
            Part {
                extent: model.of_vertex(classes(&cut)),
                signature: signature(&cut),
                cut,
                ..Part::default()
            }
        };
        Self { parts: graph.vertices().map(leaf).collect(), roots: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// The growth of the largest component.
    pub fn growth(&self) -> Log {
        self.roots
            .iter()
            .flat_map(|&root| self.parts[root].children)
            .map(|both| both.iter().map(|&child| self.parts[child].extent.growth).sum())
            .max()
            .unwrap_or(0)
    }

    pub fn width(&self) -> usize {
        self.parts.iter().map(|part| part.cut.len()).max().unwrap_or(0)
    }

    /// The seconds of the merge that makes a part.
    #[inline]
    pub fn seconds_of(&self, model: &TreeModel, part: usize) -> f64 {
        let Part { children, extent, .. } = &self.parts[part];
        children.map_or(0.0, |both| {
            NODE_SECONDS + model.seconds(both.map(|child| &self.parts[child].extent), extent)
        })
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
    pub fn subtree_seconds(&self, model: &TreeModel) -> Vec<f64> {
        let mut seconds = vec![0.0; self.len()];
        for part in self.downwards(&self.roots).into_iter().rev() {
            let Part { children, cut, .. } = &self.parts[part];
            let own = if cut.len() > model.most_width {
                f64::INFINITY
            } else {
                self.seconds_of(model, part)
            };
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

    /// The largest pieces that are cheap, and of the others the largest that are `wanted`. That is given
    /// a piece and the size of its cut. A cheap piece takes at most `vertex_seconds` for each vertex.
    pub fn pieces(
        &self,
        model: &TreeModel,
        vertex_seconds: f64,
        wanted: impl Fn(&Postfix, usize) -> bool,
    ) -> [Postfix; 2] {
        let (seconds, mut waiting) = (self.subtree_seconds(model), self.roots.clone());
        let mut sizes = vec![1.0; self.len()];
        for part in self.downwards(&self.roots).into_iter().rev() {
            self.parts[part].children.inspect(|&[a, b]| sizes[part] = sizes[a] + sizes[b]);
        }
        let (mut cheap, mut others) = (Vec::new(), Vec::new());
        while let Some(index) = waiting.pop() {
            let Part { children, cut, is_piece, .. } = &self.parts[index];
            if *is_piece && seconds[index] <= MOST_PIECE_SECONDS.min(vertex_seconds * sizes[index])
            {
                cheap.push(index);
            } else if *is_piece
                && seconds[index].is_finite()
                && self.is_worth_trying(index, &seconds)
                && wanted(&self.write(vec![index], &seconds), cut.len())
            {
                others.push(index);
            } else {
                waiting.extend(children.iter().flatten());
            }
        }
        [cheap, others].map(|pieces| self.write(pieces, &seconds))
    }

    /// Whether a piece has a costly merge of its own, outside the pieces within it. Else those can be
    /// taken apart from it, and a long chain of pieces is not written out again for each link.
    fn is_worth_trying(&self, piece: usize, seconds: &[f64]) -> bool {
        let (mut inner, mut waiting) =
            (0.0, Vec::from_iter(self.parts[piece].children.into_iter().flatten()));
        while let Some(part) = waiting.pop() {
            match self.parts[part].is_piece {
                true => inner += seconds[part],
                false => waiting.extend(self.parts[part].children.into_iter().flatten()),
            }
        }
        seconds[piece] - inner > MOST_PIECE_SECONDS / 2.0
    }
}
