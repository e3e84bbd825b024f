//! Pictures as SVG. The Python half has checked that what they show is a solution.

use pyo3::prelude::*;
use tait_core::Color;
use tait_formats::picture::{MOST_VERTICES, Picture, Subject};
use tait_formats::{Entry, Label};

use crate::error::refusal;
use crate::graph::Graph;
use crate::limits::{Limits, Watch};

/// For a `coloring`, `numbers` has 0, 1 or 2 for each [place](Graph). For a `cycle`, a `path` or a
/// `matching`, it has the places of their edges.
#[pyfunction]
pub fn draw(
    py: Python,
    graph: &Graph,
    labels: Vec<String>,
    kind: &str,
    numbers: Vec<u32>,
    limits: &Limits,
) -> PyResult<String> {
    let uses = || graph.places().iter().map(|place| numbers.contains(place)).collect();
    let color = |&place: &u32| {
        [Color::Red, Color::Green, Color::Blue].get(*numbers.get(place as usize)? as usize).copied()
    };
    if graph.graph.vertex_count() > MOST_VERTICES {
        return Err(refusal(format!("draw takes at most {MOST_VERTICES} vertices")));
    }
    let subject = match kind {
        "coloring" => Subject::Coloring(graph.places().iter().map_while(color).collect()),
        "cycle" => Subject::Cycle(uses()),
        "path" => Subject::Path(uses()),
        "matching" => Subject::Matching(uses()),
        _ => Subject::Graph,
    };
    let mut entry = Entry::from(graph.graph.clone());
    entry.labels = labels.iter().map(|label| Label::new(label)).collect();
    let watch = Watch::default();
    let is_stopped = || watch.cancel.is_cancelled() || limits.is_late();
    let to_svg = || Picture::unless_stopped(&entry, subject, &is_stopped).map(|it| it.to_svg());
    let svg = limits.supervise(py, &watch, to_svg)?;
    limits.check(py)?;
    svg.ok_or_else(|| refusal("the solution is not one of this graph"))
}
