//! Reading a solution as `list` writes it.

use std::collections::HashMap;

use serde_json::value::RawValue;
use tait_formats::Label;

use crate::args::One;
use crate::names::take_label;

/// What a line says is a solution.
pub enum Claim {
    Coloring(String),
    Cycle { vertices: Vec<Label>, edges: Option<Vec<usize>> },
}

impl Claim {
    /// The number of the graph, and the claim unless the line says that there is no solution.
    pub fn parse_line(line: &str, what: One) -> Result<(u64, Option<Self>), String> {
        if line.starts_with('{') {
            return Self::parse_json(line, what)
                .ok_or_else(|| "expected a JSON object as list writes it".into());
        }
        let split =
            line.split_once('\t').and_then(|(number, rest)| Some((number.parse().ok()?, rest)));
        match split.ok_or("expected the number of a graph, a tab, and a solution")? {
            (number, "none") => Ok((number, None)),
            (number, rest) => Ok((number, Some(Self::parse(rest, what)?))),
        }
    }

    /// A solution without its graph's number.
    pub fn parse(text: &str, what: One) -> Result<Self, String> {
        if what == One::Coloring {
            return Ok(Self::Coloring(text.trim().into()));
        }
        let (mut rest, edges) =
            text.split_once('\t').map_or((text, None), |(cycle, edges)| (cycle, Some(edges)));
        let mut vertices = Vec::new();
        while !rest.trim_start_matches(' ').is_empty() {
            let label;
            (label, rest) = take_label(rest.trim_start_matches(' '), ' ')
                .ok_or("a quoted label is not a JSON string")?;
            vertices.push(label);
        }
        let edges =
            edges.map(|edges| edges.split_whitespace().map(str::parse).collect()).transpose();
        Ok(Self::Cycle {
            vertices,
            edges: edges.map_err(|_| "the third column must be numbers of edges")?,
        })
    }

    fn parse_json(line: &str, what: One) -> Option<(u64, Option<Self>)> {
        let fields: HashMap<&str, &RawValue> = serde_json::from_str(line).ok()?;
        let field = |name: &str| fields.get(name).map(|value| value.get());
        let number = field("graph")?.parse().ok()?;
        let claim = match field(if what == One::Cycle { "cycle" } else { "coloring" })? {
            "null" => return Some((number, None)),
            letters if what == One::Coloring => Self::Coloring(serde_json::from_str(letters).ok()?),
            labels => {
                // Labels are kept as they are written, since a number may be too long for a float.
                let labels: Vec<&RawValue> = serde_json::from_str(labels).ok()?;
                let vertices = labels
                    .iter()
                    .map(|label| Some(take_label(label.get(), ' ')?.0))
                    .collect::<Option<_>>()?;
                Self::Cycle {
                    vertices,
                    edges: field("edges").map(serde_json::from_str).transpose().ok()?,
                }
            }
        };
        Some((number, Some(claim)))
    }
}
