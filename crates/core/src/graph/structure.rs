//! Girth, components, blocks and sides.

use super::{DepthFirstForest, DisjointSets, Graph, Vertex};

impl Graph {
    /// The vertices of each connected component, in order. Components are in order of their first vertex.
    pub fn components(&self) -> Vec<Vec<Vertex>> {
        let (mut components, mut seen) = (Vec::new(), vec![false; self.vertex_count()]);
        for root in self.vertices() {
            let (mut component, mut waiting) = (Vec::new(), vec![root]);
            while let Some(vertex) = waiting.pop() {
                if !std::mem::replace(&mut seen[vertex], true) {
                    component.push(vertex);
                    waiting.extend(self.links(vertex).iter().map(|link| link.to));
                }
            }
            component.sort_unstable();
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    /// Whether it has just one component.
    pub(crate) fn is_connected(&self) -> bool {
        let mut sets = DisjointSets::new(self.vertex_count());
        self.ends.iter().for_each(|[u, v]| sets.unite(u.0, v.0));
        self.vertices().filter(|vertex| sets.find(vertex.0) == vertex.0).count() == 1
    }

    pub(crate) fn has_bridge(&self) -> bool {
        self.bridges().contains(&true)
    }

    /// Whether each edge is a bridge.
    pub(crate) fn bridges(&self) -> Vec<bool> {
        let mut is_bridge = vec![false; self.edge_count()];
        let forest = DepthFirstForest::new(self.vertex_count(), &self.edge_list(|_| true));
        forest.bridges().into_iter().for_each(|(_, edge)| is_bridge[edge] = true);
        is_bridge
    }

    /// Each component as a graph.
    pub(crate) fn component_graphs(&self) -> Vec<Graph> {
        self.parts(&Vec::from_iter(self.edges().map(|edge| self.ends(edge).map(|end| end.0))))
    }

    /// The side of each vertex, if the graph is bipartite but for its loops.
    pub(crate) fn sides(&self) -> Option<Vec<bool>> {
        let edges = self.edge_list(|_| true);
        let forest = DepthFirstForest::new(self.vertex_count(), &edges);
        let mut is_odd = vec![false; self.vertex_count()];
        forest.tree_edges().for_each(|(node, parent, _)| is_odd[node] = !is_odd[parent]);
        let sides = Vec::from_iter(forest.nodes.iter().map(|&node| is_odd[node]));
        edges.iter().all(|&(_, [u, v])| sides[u as usize] != sides[v as usize]).then_some(sides)
    }

    /// The components that have an edge once the loops and the bridges are gone, each as a graph.
    pub(crate) fn blocks(&self) -> Vec<Graph> {
        let is_bridge = self.bridges();
        let kept = self.edge_list(|edge| !is_bridge[edge]).into_iter().map(|(_, ends)| ends);
        let mut blocks = self.parts(&Vec::from_iter(kept));
        blocks.retain(|block| block.edge_count() > 0);
        blocks
    }

    /// The components that some of its edges make, each as a graph. Vertices keep their order.
    fn parts(&self, edges: &[[u32; 2]]) -> Vec<Graph> {
        let mut sets = DisjointSets::new(self.vertex_count());
        edges.iter().for_each(|&[u, v]| sets.unite(u, v));
        let mut parts = vec![(0, Vec::new()); self.vertex_count()];
        let numbers = Vec::from_iter(self.vertices().map(|vertex| {
            let (size, _) = &mut parts[sets.find(vertex.0) as usize];
            std::mem::replace(size, *size + 1)
        }));
        for &[u, v] in edges {
            parts[sets.find(u) as usize].1.push((numbers[u as usize], numbers[v as usize]));
        }
        let parts = parts.into_iter().filter(|&(size, _)| size > 0);
        parts.flat_map(|(size, edges)| Graph::from_edges(size as usize, edges)).collect()
    }

    /// The cubic graph that is left when leaves are removed again and again, and each path through vertices of
    /// degree 2 becomes an edge. Components with at most one cycle leave nothing.
    pub(crate) fn cubic_core(&self) -> Graph {
        let degree = Core::new(self).degree;
        let kept = Vec::from_iter(self.vertices().filter(|&vertex| degree[vertex] == 3));
        let (mut edges, mut is_walked) = (Vec::new(), vec![false; self.edge_count()]);
        for (number, &vertex) in (0..).zip(&kept) {
            for &(mut link) in self.links(vertex) {
                while !std::mem::replace(&mut is_walked[link.edge], true) {
                    let onward = self
                        .links(link.to)
                        .iter()
                        .find(|next| next.edge != link.edge && degree[next.to] > 0);
                    match (kept.binary_search(&link.to), onward) {
                        (Err(_), Some(&next)) => link = next,
                        (other, _) => edges.extend(other.map(|other| (number, other as u32))),
                    }
                }
            }
        }
        Graph::from_edges(kept.len(), edges).unwrap_or_default()
    }

    /// The length of a shortest cycle (1 for a loop, 2 for a double edge), or `None` in a forest.
    pub fn girth(&self) -> Option<usize> {
        let mut core = Core::new(self);
        let mut girth = usize::MAX;
        // The root whose search last saw each vertex, and the distance from it.
        let mut seen = vec![(None, 0); self.vertex_count()];
        let mut queue = Vec::new();
        for root in self.vertices() {
            if core.degree[root] == 0 {
                continue;
            }
            queue.clear();
            queue.push((root, None));
            seen[root] = (Some(root), 0);
            let mut next = 0;
            while let Some(&(vertex, came_by)) = queue.get(next) {
                next += 1;
                let distance = seen[vertex].1;
                if 2 * distance + 1 >= girth {
                    break;
                }
                for link in self.links(vertex) {
                    if Some(link.edge) == came_by || core.degree[link.to] == 0 {
                        continue;
                    }
                    if seen[link.to].0 == Some(root) {
                        girth = girth.min(distance + seen[link.to].1 + 1);
                    } else {
                        seen[link.to] = (Some(root), distance + 1);
                        queue.push((link.to, Some(link.edge)));
                    }
                }
            }
            core.remove(self, root);
        }
        (girth != usize::MAX).then_some(girth)
    }
}

/// What is left of a graph when leaves are removed again and again, so that a long cycle is searched only once.
struct Core {
    /// 0 for a vertex that is gone.
    degree: Vec<u8>,
}

impl Core {
    fn new(graph: &Graph) -> Self {
        let mut core =
            Self { degree: graph.vertices().map(|v| graph.links(v).len() as u8).collect() };
        for vertex in graph.vertices() {
            if core.degree[vertex] == 1 {
                core.remove(graph, vertex);
            }
        }
        core
    }

    fn remove(&mut self, graph: &Graph, vertex: Vertex) {
        let mut leaves = vec![vertex];
        while let Some(vertex) = leaves.pop() {
            self.degree[vertex] = 0;
            for link in graph.links(vertex) {
                self.degree[link.to] = self.degree[link.to].saturating_sub(1);
                if self.degree[link.to] == 1 {
                    leaves.push(link.to);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    #[test]
    fn girth_of_cages_and_corners() {
        for (name, girth) in [("k4", 3), ("petersen", 5), ("mcgee", 7), ("tutte-12", 12)] {
            assert_eq!(named::graph(name).unwrap().girth(), Some(girth), "{name}");
        }
        let girth = |edges: &[_]| Graph::from_edges(3, edges.iter().copied()).unwrap().girth();
        assert_eq!(girth(&[(0, 1), (1, 2)]), None);
        assert_eq!(girth(&[(0, 1), (1, 2), (1, 2)]), Some(2));
        assert_eq!(girth(&[(0, 1), (0, 1), (1, 2), (2, 2)]), Some(1));
        let ring = Graph::from_edges(100_000, (0..100_000).map(|v| (v, (v + 1) % 100_000)));
        assert_eq!(ring.unwrap().girth(), Some(100_000));
    }

    #[test]
    fn components_are_sorted() {
        let graph = Graph::from_edges(6, [(0, 5), (5, 2), (1, 4), (1, 4), (3, 3)]).unwrap();
        let expected = [&[0, 2, 5][..], &[1, 4], &[3]];
        assert_eq!(
            graph.components(),
            expected.map(|all| Vec::from_iter(all.iter().copied().map(Vertex)))
        );
    }
}
