//! Dividing a graph along its cuts of up to three edges.
//!
//! The smaller side of each cut is contracted in turn, the smallest first. The vertices and earlier
//! pieces that one step joins are a *block*. Blocks form a tree, which is then hung from its largest
//! block, the *core*. That is likely to be the hardest, and so should be what reductions leave.

use arrayvec::ArrayVec;

use crate::control::Control;
use crate::graph::{DisjointSets, small_cuts};
use crate::question::Mark;
use crate::{Edge, Error, Graph, Options, Reduction, Vertex};

pub(super) struct Blocks {
    /// The block that each edge is in. A block's number is above those of the blocks that hang from it.
    pub of_edge: Vec<usize>,
    /// The highest number.
    pub core: usize,
}

struct Block {
    cut: ArrayVec<Edge, 3>,
    /// The vertices and pieces that it joins.
    members: usize,
    parent: Option<usize>,
}

/// A graph in which some pieces have been contracted.
struct Contracted<'a> {
    graph: &'a Graph,
    pieces: DisjointSets,
    /// By the name of a piece: the edges that leave it, its outermost block, and the last step to see it.
    cuts: Vec<ArrayVec<Edge, 3>>,
    outermost: Vec<Option<usize>>,
    seen_by: Vec<usize>,
    steps: usize,
    blocks: Vec<Block>,
    of_edge: Vec<usize>,
}

impl Blocks {
    /// It uses the sizes of cut that the options allow, and ignores edges that are fixed as unused.
    pub fn new(
        graph: &Graph,
        options: &Options,
        fixed: &[Option<Mark>],
        control: &dyn Control,
    ) -> Result<Self, Error> {
        let edges = graph.edge_list(|edge| fixed[edge] != Some(0));
        let mut contracted = Contracted::new(graph, &edges);
        let is_wanted = |size: &usize| options.reduces(Reduction::OF_CUT[*size]);
        if let Some(widest) = (1..=3).rfind(is_wanted) {
            let cuts = small_cuts(graph, &edges, widest, &|| control.check())?;
            for cut in cuts.iter().filter(|cut| is_wanted(&cut.edges.len())) {
                contracted.contract(cut.inside, &cut.edges);
            }
        }
        graph.vertices().for_each(|vertex| contracted.contract(vertex, &[]));
        let Contracted { blocks, mut of_edge, .. } = contracted;
        // The blocks from the core to the old root come last, in reverse. Each takes the cut above it.
        let core = (0..blocks.len()).max_by_key(|&block| blocks[block].members);
        let path = Vec::from_iter(std::iter::successors(core, |&block| blocks[block].parent));
        let mut numbers = Vec::from_iter(0..blocks.len());
        for (number, &block) in (blocks.len()..).zip(path.iter().rev()) {
            numbers[block] = number;
            blocks[block].cut.iter().for_each(|&edge| of_edge[edge] = block);
        }
        edges.iter().for_each(|&(edge, _)| of_edge[edge] = numbers[of_edge[edge]]);
        Ok(Self { of_edge, core: core.map_or(0, |core| numbers[core]) })
    }
}

impl<'a> Contracted<'a> {
    fn new(graph: &'a Graph, edges: &[(Edge, [u32; 2])]) -> Self {
        let vertices = graph.vertex_count();
        let mut cuts = vec![ArrayVec::new(); vertices];
        for &(edge, ends) in edges {
            ends.into_iter().for_each(|end| cuts[end as usize].push(edge));
        }
        Self {
            graph,
            pieces: DisjointSets::new(vertices),
            cuts,
            outermost: vec![None; vertices],
            seen_by: vec![0; vertices],
            steps: 0,
            blocks: Vec::new(),
            of_edge: vec![0; graph.edge_count()],
        }
    }

    fn ends(&mut self, edge: Edge) -> [usize; 2] {
        self.graph.ends(edge).map(|end| self.pieces.find(end.0) as usize)
    }

    /// Contracts the side of a cut that has this vertex, unless the cut crosses an earlier one.
    fn contract(&mut self, inside: Vertex, cut: &[Edge]) {
        if cut.iter().any(|&edge| matches!(self.ends(edge), [a, b] if a == b)) {
            return;
        }
        let (name, mut next) = (self.pieces.find(inside.0) as usize, 0);
        let (mut members, mut inner) = (vec![name], Vec::new());
        self.steps += 1;
        self.seen_by[name] = self.steps;
        while let Some(&member) = members.get(next) {
            for edge in self.cuts[member].clone().into_iter().filter(|edge| !cut.contains(edge)) {
                inner.push(edge);
                for end in self.ends(edge) {
                    if std::mem::replace(&mut self.seen_by[end], self.steps) != self.steps {
                        members.push(end);
                    }
                }
            }
            next += 1;
        }
        let leaves = |&edge: &Edge| {
            let [a, b] = self.ends(edge).map(|end| self.seen_by[end] == self.steps);
            a != b
        };
        if members.len() == 1 || !cut.iter().all(leaves) {
            return;
        }
        let block = self.blocks.len();
        inner.into_iter().for_each(|edge| self.of_edge[edge] = block);
        for &member in &members {
            self.pieces.unite(member as u32, name as u32);
            self.outermost[member].inspect(|&child| self.blocks[child].parent = Some(block));
        }
        (self.cuts[name], self.outermost[name]) = (cut.iter().copied().collect(), Some(block));
        self.blocks.push(Block {
            cut: self.cuts[name].clone(),
            members: members.len(),
            parent: None,
        });
    }
}
