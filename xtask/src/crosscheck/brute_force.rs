//! Every solution of a graph, by backtracking straight from the definitions.
//!
//! A solution is a mark for each edge: its color from 1 to 3, or else 1 for used and 0 for unused.

use super::graph::Graph;

/// The search was given up, because it had used all its steps.
pub struct TooLong;

pub struct BruteForce<'a> {
    graph: &'a Graph,
    links: Vec<Vec<(usize, usize)>>,
    marks: Vec<u8>,
    steps_left: usize,
    visit: &'a mut dyn FnMut(&[u8]),
}

impl<'a> BruteForce<'a> {
    pub fn new(graph: &'a Graph, steps: usize, visit: &'a mut dyn FnMut(&[u8])) -> Self {
        let marks = vec![0; graph.edges.len()];
        Self { graph, links: graph.links(), marks, steps_left: steps, visit }
    }

    pub fn colorings(&mut self) -> Result<(), TooLong> {
        if self.graph.has_loop() {
            return Ok(());
        }
        // Any order is right. One that keeps neighbours together meets its conflicts early.
        let mut order = Vec::new();
        for vertex in self.graph.components().concat() {
            for &(edge, _) in &self.links[vertex] {
                if !order.contains(&edge) {
                    order.push(edge);
                }
            }
        }
        self.color(&order, 0)
    }

    pub fn cycles(&mut self) -> Result<(), TooLong> {
        if self.graph.vertices < 2 {
            return Ok(());
        }
        self.extend_path(0, &mut Vec::new())
    }

    pub fn matchings(&mut self) -> Result<(), TooLong> {
        self.cover(&self.graph.components().concat())
    }

    pub fn paths(&mut self) -> Result<(), TooLong> {
        (0..self.graph.vertices).try_for_each(|start| self.extend_open_path([start; 2], 1))
    }

    /// A new color is always the lowest unused one, so each coloring comes under one naming only.
    fn color(&mut self, edges: &[usize], colors_used: u8) -> Result<(), TooLong> {
        self.step()?;
        let Some((&edge, rest)) = edges.split_first() else {
            (self.visit)(&self.marks);
            return Ok(());
        };
        for color in 1..=(colors_used + 1).min(3) {
            if self.graph.edges[edge].iter().all(|&end| !self.has_mark(end, color)) {
                self.marks[edge] = color;
                self.color(rest, colors_used.max(color))?;
                self.marks[edge] = 0;
            }
        }
        Ok(())
    }

    /// The edges of `path` lead from vertex 0 to `end`. Of a cycle's two directions, only the one
    /// whose first edge has a lower number than its last is visited.
    fn extend_path(&mut self, end: usize, path: &mut Vec<usize>) -> Result<(), TooLong> {
        self.step()?;
        for link in 0..self.links[end].len() {
            let (edge, next) = self.links[end][link];
            if path.len() + 1 == self.graph.vertices && next == 0 && path[0] < edge {
                self.marks[edge] = 1;
                (self.visit)(&self.marks);
                self.marks[edge] = 0;
            } else if next != end && !self.has_mark(next, 1) {
                self.marks[edge] = 1;
                path.push(edge);
                self.extend_path(next, path)?;
                path.pop();
                self.marks[edge] = 0;
            }
        }
        Ok(())
    }

    /// The marked edges lead from `start` to `end` through so many vertices. A path is visited only
    /// from its smaller end.
    fn extend_open_path(&mut self, [start, end]: [usize; 2], length: usize) -> Result<(), TooLong> {
        self.step()?;
        if length == self.graph.vertices && start <= end {
            (self.visit)(&self.marks);
        }
        for link in 0..self.links[end].len() {
            let (edge, next) = self.links[end][link];
            if next != end && !self.has_mark(next, 1) {
                self.marks[edge] = 1;
                self.extend_open_path([start, next], length + 1)?;
                self.marks[edge] = 0;
            }
        }
        Ok(())
    }

    /// Matches the first uncovered one of `vertices` in every way.
    fn cover(&mut self, vertices: &[usize]) -> Result<(), TooLong> {
        self.step()?;
        let Some((&vertex, rest)) = vertices.split_first() else {
            (self.visit)(&self.marks);
            return Ok(());
        };
        if self.has_mark(vertex, 1) {
            return self.cover(rest);
        }
        for link in 0..self.links[vertex].len() {
            let (edge, other) = self.links[vertex][link];
            if other != vertex && !self.has_mark(other, 1) {
                self.marks[edge] = 1;
                self.cover(rest)?;
                self.marks[edge] = 0;
            }
        }
        Ok(())
    }

    fn has_mark(&self, vertex: usize, mark: u8) -> bool {
        self.links[vertex].iter().any(|&(edge, _)| self.marks[edge] == mark)
    }

    fn step(&mut self) -> Result<(), TooLong> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(TooLong)?;
        Ok(())
    }
}
