//! Reading a solution as `list` writes it.

use std::collections::HashMap;

use serde_json::value::RawValue;
use tait_core::Weight;
use tait_formats::Label;

use crate::args::{Listed, One};
use crate::names::take_label;

/// What the lines are solutions of.
#[derive(Clone, Copy)]
pub enum Form {
    Plain(One),
    PaletteColoring,
}

impl Form {
    pub fn new(what: One, has_palette: bool) -> Self {
        if has_palette { Self::PaletteColoring } else { Self::Plain(what) }
    }
}

/// What a line says is a solution.
pub enum Claim {
    Coloring(String),
    /// The name of each edge's color, and the weight if the line has one.
    PaletteColoring {
        names: Vec<String>,
        weight: Option<Weight>,
    },
    /// A cycle or a path through the vertices, or a matching of the first two, the next two, and so on.
    Edges {
        what: One,
        vertices: Vec<Label>,
        edges: Option<Vec<usize>>,
    },
}

impl Claim {
    /// The number of the graph, and the claim unless the line says that there is no solution.
    pub fn parse_line(line: &str, form: Form) -> Result<(u64, Option<Self>), String> {
        if line.starts_with('{') {
            return Self::parse_json(line, form)
                .ok_or_else(|| "expected a JSON object as list writes it".into());
        }
        let split =
            line.split_once('\t').and_then(|(number, rest)| Some((number.parse().ok()?, rest)));
        match split.ok_or("expected the number of a graph, a tab, and a solution")? {
            (number, "none") => Ok((number, None)),
            (number, rest) => Ok((number, Some(Self::parse(rest, form)?))),
        }
    }

    /// A solution without its graph's number.
    pub fn parse(text: &str, form: Form) -> Result<Self, String> {
        let what = match form {
            Form::PaletteColoring => {
                let names = text.split_whitespace().map(String::from).collect();
                return Ok(Self::PaletteColoring { names, weight: None });
            }
            Form::Plain(One::Coloring) => return Ok(Self::Coloring(text.trim().into())),
            Form::Plain(what) => what,
        };
        let (mut rest, edges) =
            text.split_once('\t').map_or((text, None), |(vertices, edges)| (vertices, Some(edges)));
        let mut vertices = Vec::new();
        while !rest.trim_start_matches(' ').is_empty() {
            rest = rest.trim_start_matches(' ');
            if what == One::Matching {
                let pair = take_label(rest, '-')
                    .and_then(|(first, rest)| Some((first, rest.strip_prefix('-')?)));
                let (first, second) = pair.ok_or("expected pairs of vertices, such as 0-1 2-3")?;
                vertices.push(first);
                rest = second;
            }
            let label;
            (label, rest) = take_label(rest, ' ')
                .ok_or("a label is missing, or is quoted and not a JSON string")?;
            vertices.push(label);
        }
        let edges =
            edges.map(|edges| edges.split_whitespace().map(str::parse).collect()).transpose();
        Ok(Self::Edges {
            what,
            vertices,
            edges: edges.map_err(|_| "the third column must be numbers of edges")?,
        })
    }

    fn parse_json(line: &str, form: Form) -> Option<(u64, Option<Self>)> {
        let fields: HashMap<&str, &RawValue> = serde_json::from_str(line).ok()?;
        let field = |name: &str| fields.get(name).map(|value| value.get());
        let number = field("graph")?.parse().ok()?;
        let what = if let Form::Plain(what) = form { what } else { One::Coloring };
        let claim = match field(Listed::from(what).key())? {
            "null" => return Some((number, None)),
            names if matches!(form, Form::PaletteColoring) => Self::PaletteColoring {
                names: serde_json::from_str(names).ok()?,
                weight: field("weight").map(serde_json::from_str).transpose().ok()?,
            },
            letters if what == One::Coloring => Self::Coloring(serde_json::from_str(letters).ok()?),
            labels => {
                // Labels are kept as they are written, since a number may be too long for a float.
                let labels: Vec<&RawValue> = match what {
                    One::Matching => {
                        serde_json::from_str::<Vec<[&RawValue; 2]>>(labels).ok()?.concat()
                    }
                    _ => serde_json::from_str(labels).ok()?,
                };
                let vertices = labels
                    .iter()
                    .map(|label| Some(take_label(label.get(), ' ')?.0))
                    .collect::<Option<_>>()?;
                Self::Edges {
                    what,
                    vertices,
                    edges: field("edges").map(serde_json::from_str).transpose().ok()?,
                }
            }
        };
        Some((number, Some(claim)))
    }
}
