//! Solutions as lines of text or of JSON.

use std::sync::OnceLock;

use tait_core::Color::{Blue, Green, Red};
use tait_core::{Coloring, Cycle, Edge, Kind, Matching, PaletteColoring, Path, Solution, Weight};
use tait_formats::Entry;

use super::color_names::ColorNames;
use crate::args::Listed;
use crate::names::{Names, put, put_each, put_number};

/// Prints the solutions of one graph.
pub struct Printer<'a> {
    entry: &'a Entry,
    what: Listed,
    json: bool,
    names: Names,
    /// Whether the numbers of edges follow the vertices, which alone do not tell parallel edges apart.
    shows_edges: bool,
    colors: Option<&'a ColorNames>,
    /// If only the best solutions are printed, their weight and how JSON has it, once one has come.
    best: Option<OnceLock<(Weight, String)>>,
}

impl<'a> Printer<'a> {
    pub fn new(entry: &'a Entry, what: Listed, json: bool) -> Self {
        let shows_edges =
            json || what.kind() != Kind::Colorings && entry.graph.has_parallel_edges();
        Self {
            entry,
            what,
            json,
            names: Names::new(entry, json),
            shows_edges,
            colors: None,
            best: None,
        }
    }

    pub fn with_palette(self, colors: Option<&'a ColorNames>, are_best: bool) -> Self {
        Self { colors, best: are_best.then(OnceLock::new), ..self }
    }

    /// The weight of the best solutions, if such have been printed.
    pub fn weight(&self) -> Option<Weight> {
        self.best.as_ref()?.get().map(|&(weight, _)| weight)
    }

    #[inline]
    pub fn put(&self, text: &mut Vec<u8>, solution: Solution) {
        match solution {
            Solution::Coloring(coloring) if self.what == Listed::Factors => {
                self.put_factors(text, coloring)
            }
            Solution::Coloring(coloring) => {
                self.put_coloring(text, coloring);
                self.put_either(text, "\n", "\"}\n");
            }
            Solution::Cycle(cycle) => self.put_cycle(text, cycle),
            Solution::Path(path) => self.put_path(text, path),
            Solution::Matching(matching) => self.put_matching(text, matching),
            Solution::PaletteColoring(coloring) => self.put_palette_coloring(text, coloring),
            _ => {}
        }
    }

    pub fn put_none(&self, text: &mut Vec<u8>) {
        self.put_graph(text);
        let edges = if self.what.kind() == Kind::Colorings { "" } else { r#","edges":null"# };
        let weight = if self.best.is_some() { r#","weight":null"# } else { "" };
        match self.json {
            true => put!(text, "\"{}\":null{edges}{weight}}}\n", self.what.key()),
            false => put!(text, "none\n"),
        }
    }

    /// The edges, in the order of a coloring's colors. It is a comment, which `verify` passes over.
    pub fn put_edge_order(&self, text: &mut Vec<u8>) {
        put!(text, "# edges of graph {}: ", self.entry.number);
        let graph = &self.entry.graph;
        put_each(text, graph.edges(), b" ", |text, edge| {
            self.names.put_ends(text, graph.ends(edge), b'-')
        });
        text.push(b'\n');
    }

    #[inline]
    fn put_either(&self, text: &mut Vec<u8>, plain: &str, json: &str) {
        if self.json {
            text.extend_from_slice(json.as_bytes())
        } else {
            text.extend_from_slice(plain.as_bytes())
        }
    }

    #[inline]
    fn put_graph(&self, text: &mut Vec<u8>) {
        self.put_either(text, "", "{\"graph\":");
        put_number(text, self.entry.number);
        self.put_either(text, "\t", ",");
    }

    #[inline]
    fn separator(&self) -> u8 {
        if self.json { b',' } else { b' ' }
    }

    /// In JSON, it leaves the string open.
    #[inline]
    fn put_coloring(&self, text: &mut Vec<u8>, coloring: Coloring) {
        self.put_graph(text);
        self.put_either(text, "", "\"coloring\":\"");
        coloring.write_letters(text);
    }

    fn put_palette_coloring(&self, text: &mut Vec<u8>, coloring: PaletteColoring) {
        self.put_graph(text);
        self.put_either(text, "", "\"coloring\":[");
        self.colors.inspect(|colors| colors.put(text, &self.entry.graph, coloring));
        self.put_either(text, "", "]");
        if let Some(best) = &self.best {
            let with_json = |weight| (weight, format!(r#","weight":"{weight}""#));
            self.put_either(text, "", &best.get_or_init(|| with_json(coloring.weight())).1);
        }
        self.put_either(text, "\n", "}\n");
    }

    fn put_factors(&self, text: &mut Vec<u8>, coloring: Coloring) {
        for colors in [[Red, Green], [Red, Blue], [Green, Blue]] {
            self.put_coloring(text, coloring);
            self.put_either(text, "\t", "\",\"colors\":\"");
            text.extend(colors.map(|color| color.letter() as u8));
            self.put_either(text, "\t", "\",\"components\":[");
            put_each(
                text,
                coloring.factor(colors).unwrap_or_default(),
                if self.json { b"," } else { b" | " },
                |text, component| {
                    self.put_either(text, "", "[");
                    self.names.put_all(text, component.into_iter(), self.separator());
                    self.put_either(text, "", "]");
                },
            );
            self.put_either(text, "\n", "]}\n");
        }
    }

    #[inline]
    fn put_cycle(&self, text: &mut Vec<u8>, cycle: Cycle) {
        self.put_graph(text);
        self.put_either(text, "", "\"cycle\":[");
        self.names.put_tour(text, cycle.vertices(), self.separator());
        self.put_edges(text, || cycle.edges());
    }

    fn put_path(&self, text: &mut Vec<u8>, path: Path) {
        self.put_graph(text);
        self.put_either(text, "", "\"path\":[");
        self.names.put_all(text, path.vertices(), self.separator());
        self.put_edges(text, || path.edges());
    }

    fn put_matching(&self, text: &mut Vec<u8>, matching: Matching) {
        self.put_graph(text);
        self.put_either(text, "", "\"matching\":[");
        put_each(text, matching.pairs(), &[self.separator()], |text, ends| {
            self.put_either(text, "", "[");
            self.names.put_ends(text, ends, if self.json { b',' } else { b'-' });
            self.put_either(text, "", "]");
        });
        self.put_edges(text, || matching.edges());
    }

    /// Ends the line of a solution that is a set of edges.
    #[inline]
    fn put_edges<I: Iterator<Item = Edge>>(&self, text: &mut Vec<u8>, edges: impl FnOnce() -> I) {
        if self.shows_edges {
            self.put_either(text, "\t", "],\"edges\":[");
            put_each(text, edges(), &[self.separator()], |text, edge| put_number(text, edge.0));
        }
        self.put_either(text, "\n", "]}\n");
    }
}
