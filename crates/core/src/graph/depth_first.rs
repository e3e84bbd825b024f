//! A depth-first spanning forest of any multigraph.

use std::ops::AddAssign;

use super::Edge;

/// The vertices are numbered anew, in the order in which the search enters them. So a parent comes
/// before its children, and the subtree of `node` is `node..node + sizes[node]`.
pub(crate) struct DepthFirstForest {
    /// The vertex of each node, and the node of each vertex.
    pub vertices: Vec<u32>,
    pub nodes: Vec<usize>,
    /// The parent of each node, with the edge that leads there.
    pub parents: Vec<Option<(usize, Edge)>>,
    pub sizes: Vec<usize>,
    /// The other edges, in the order of their lower ends. Loops are left out.
    pub back_edges: Vec<BackEdge>,
}

/// An edge from a node to one of its ancestors.
#[derive(Clone, Copy)]
pub(crate) struct BackEdge {
    pub edge: Edge,
    pub lower: usize,
    pub upper: usize,
}

impl DepthFirstForest {
    pub fn new(vertices: usize, edges: &[(Edge, [u32; 2])]) -> Self {
        const UNSEEN: usize = usize::MAX;
        // The edges at each vertex, as a linked list of their ends. End `2i + k` is end `k` of edge `i`.
        let (mut first, mut next) = (vec![None; vertices], Vec::with_capacity(2 * edges.len()));
        for (end, &vertex) in (0u32..).zip(edges.iter().flat_map(|(_, ends)| ends)) {
            next.push(first[vertex as usize].replace(end));
        }
        let mut forest = Self {
            vertices: Vec::with_capacity(vertices),
            nodes: vec![UNSEEN; vertices],
            parents: Vec::with_capacity(vertices),
            sizes: Vec::new(),
            back_edges: Vec::new(),
        };
        let mut waiting = Vec::new();
        for root in 0..vertices as u32 {
            waiting.push((root, None));
            while let Some((vertex, parent)) = waiting.pop() {
                if forest.nodes[vertex as usize] != UNSEEN {
                    continue;
                }
                let node = forest.vertices.len();
                forest.nodes[vertex as usize] = node;
                forest.vertices.push(vertex);
                forest.parents.push(parent);
                for end in std::iter::successors(first[vertex as usize], |&end| next[end as usize])
                {
                    let (edge, ends) = edges[end as usize / 2];
                    let other = ends[1 - end as usize % 2];
                    match forest.nodes[other as usize] {
                        UNSEEN => waiting.push((other, Some((node, edge)))),
                        upper if upper == node || parent == Some((upper, edge)) => {}
                        upper => forest.back_edges.push(BackEdge { edge, lower: node, upper }),
                    }
                }
            }
        }
        forest.sizes = forest.subtree_sums(vec![1; vertices]);
        forest
    }

    /// Each node that has a parent, with that parent and the edge to it. Parents come first.
    pub fn tree_edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize, Edge)> + '_ {
        let nodes = self.parents.iter().enumerate();
        nodes.filter_map(|(node, parent)| parent.map(|(parent, edge)| (node, parent, edge)))
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.parents.len()).filter(|&node| self.parents[node].is_none())
    }

    pub fn is_in_subtree(&self, node: usize, top: usize) -> bool {
        (top..top + self.sizes[top]).contains(&node)
    }

    /// Turns a value for each node into the sum over its subtree.
    pub fn subtree_sums<T: Copy + AddAssign>(&self, mut values: Vec<T>) -> Vec<T> {
        for (node, parent, _) in self.tree_edges().rev() {
            let sum = values[node];
            values[parent] += sum;
        }
        values
    }

    /// Each bridge, with the node below it.
    pub fn bridges(&self) -> Vec<(usize, Edge)> {
        let mut leaving = vec![0i32; self.parents.len()];
        for back in &self.back_edges {
            leaving[back.lower] += 1;
            leaving[back.upper] -= 1;
        }
        let leaving = self.subtree_sums(leaving);
        let bridges = self.tree_edges().filter(|&(node, ..)| leaving[node] == 0);
        bridges.map(|(node, _, edge)| (node, edge)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;

    #[test]
    fn a_double_edge_is_no_bridge() {
        let graph = Graph::from_edges(5, [(0, 1), (0, 1), (1, 2), (3, 3)]).unwrap();
        let forest = DepthFirstForest::new(5, &graph.edge_list(|_| true));
        assert_eq!((forest.roots().count(), forest.bridges()), (3, vec![(2, Edge(2))]));
    }
}
