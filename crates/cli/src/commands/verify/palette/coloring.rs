//! Checking a written coloring by a palette.

use std::slice;

use tait_core::{Edge, Vertex, Weight};
use tait_formats::{Entry, printable};

use super::{Color, HalfEdge, PaletteRules, half_edges};

impl PaletteRules {
    /// The number of each edge's color. The error says what is wrong.
    pub fn check(
        &self,
        entry: &Entry,
        names: &[String],
        stated_weight: Option<Weight>,
    ) -> Result<Vec<Color>, String> {
        let graph = &entry.graph;
        let named = |name: &String| match self.by_name.get(name) {
            Some(colors) => Ok(&colors[..]),
            None => Err(format!("{name:?} is no color of the palette")),
        };
        let candidates = names.iter().map(named).collect::<Result<Vec<_>, _>>()?;
        if names.len() != graph.edge_count() {
            return Err(format!(
                "there are {} colors for {} edges",
                names.len(),
                graph.edge_count()
            ));
        }
        for vertex in graph.vertices() {
            self.check_vertex(entry, vertex, &candidates)?;
        }
        let colors = match candidates.iter().all(|colors| colors.len() == 1) {
            true => candidates.iter().map(|colors| colors[0]).collect(),
            false => self.tell_apart(entry, &candidates)?,
        };
        let weight: Weight = colors.iter().map(|&color| self.palette.weight(color.into())).sum();
        match stated_weight.filter(|&stated| stated != weight) {
            Some(stated) => Err(format!("its weight is {weight}, and not {stated}")),
            None => Ok(colors),
        }
    }

    fn check_vertex(
        &self,
        entry: &Entry,
        vertex: Vertex,
        candidates: &[&[Color]],
    ) -> Result<(), String> {
        let halves = half_edges(&entry.graph, vertex);
        if self.has_way(&halves, |edge| candidates[edge], |_| true) {
            return Ok(());
        }
        let name = |&half: &HalfEdge| {
            self.palette.color_name(self.seen(half, candidates[half.edge][0]).into())
        };
        let seen = printable(&Vec::from_iter(halves.iter().map(name)).join(" "));
        let vertex = entry.labels.get(vertex);
        Err(format!("vertex {vertex} sees the colors `{seen}`, which no triple of the palette has"))
    }

    /// Finds the one color of each edge among several of its name. A candidate goes if one of the edge's
    /// ends has no way with it, until no more go.
    fn tell_apart(&self, entry: &Entry, named: &[&[Color]]) -> Result<Vec<Color>, String> {
        let Entry { graph, labels, .. } = entry;
        let fault = |edge: Edge, fault: &str| {
            let [u, v] = graph.ends(edge).map(|end| labels.get(end));
            format!("the color of edge {u}-{v} {fault}")
        };
        let mut candidates = Vec::from_iter(named.iter().map(|colors| colors.to_vec()));
        let mut waiting = Vec::from_iter(graph.vertices().rev());
        while let Some(vertex) = waiting.pop() {
            let halves = half_edges(graph, vertex);
            for &HalfEdge { edge, .. } in &halves {
                let suits = |color: &&Color| {
                    let only = slice::from_ref(*color);
                    let of =
                        |other: Edge| if other == edge { only } else { &candidates[other][..] };
                    self.has_way(&halves, of, |_| true)
                };
                let left = Vec::from_iter(candidates[edge].iter().filter(suits).copied());
                if left.len() < candidates[edge].len() {
                    waiting.extend(graph.ends(edge).into_iter().filter(|&end| end != vertex));
                }
                candidates[edge] = left;
            }
            if let Some(half) = halves.iter().find(|half| candidates[half.edge].is_empty()) {
                return Err(fault(half.edge, "does not suit the colors around it"));
            }
        }
        let only = |edge: Edge| match candidates[edge][..] {
            [color] => Ok(color),
            _ => Err(fault(edge, "could be any of several that have its name")),
        };
        graph.edges().map(only).collect()
    }
}
