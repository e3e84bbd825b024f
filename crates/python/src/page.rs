//! Solutions that wait for Python to take them.

use pyo3::prelude::*;
use tait_core::OwnedSolution;

use crate::graph::Graph;

/// An iterator over some solutions of one graph and kind. Each is a list of numbers: the color at each
/// [place](Graph), the vertices of a cycle or a path, or the places of a matching's edges.
#[pyclass(module = "pytait._native")]
#[derive(Default)]
pub struct Page {
    /// All the lists, end to end. They are equally long.
    numbers: Vec<u32>,
    pub solutions: usize,
    taken: usize,
}

impl Page {
    pub fn push(&mut self, graph: &Graph, solution: OwnedSolution) {
        let (numbers, start) = (&mut self.numbers, self.solutions);
        match solution {
            OwnedSolution::Coloring(colors) => {
                numbers.resize(numbers.len() + colors.len(), 0);
                for (&place, &color) in graph.places().iter().zip(&colors) {
                    numbers[start * colors.len() + place as usize] = color as u32;
                }
            }
            OwnedSolution::Cycle { vertices, .. } | OwnedSolution::Path { vertices, .. } => {
                numbers.extend(vertices.iter().map(|vertex| vertex.0));
            }
            OwnedSolution::Matching { edges, .. } => {
                numbers.extend(edges.iter().map(|&edge| graph.places()[edge]));
                numbers[start * edges.len()..].sort_unstable();
            }
            _ => unreachable!("the package asks for no other kind"),
        }
        self.solutions += 1;
    }
}

#[pymethods]
impl Page {
    fn __iter__(page: PyRef<Self>) -> PyRef<Self> {
        page
    }

    fn __next__(&mut self) -> Option<Vec<u32>> {
        (self.taken < self.solutions).then(|| {
            let length = self.numbers.len() / self.solutions;
            self.taken += 1;
            self.numbers[(self.taken - 1) * length..][..length].to_vec()
        })
    }

    fn __len__(&self) -> usize {
        self.solutions - self.taken
    }
}
