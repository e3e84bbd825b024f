//! Counts as the rows of a table, or as lines of JSON.

use tait_core::{Count, EdgeCounts, Kind, Tally, Weight};
use tait_formats::Entry;
use tait_parallel::Summary;

use crate::args::Weighing;
use crate::names::{Names, join, put, put_each, put_number};

/// What a row is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Graphs,
    Edges,
    Summary,
    Nothing,
}

/// How counts are written.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub kinds: &'a [Kind],
    /// With any, there is one kind, and a column for the weight before it.
    pub weighing: Option<Weighing>,
    pub shape: Shape,
    pub json: bool,
}

impl Table<'_> {
    pub fn header(&self) -> String {
        let weight = if self.weighing.is_some() { "weight\t" } else { "" };
        let counts = join(self.kinds, "\t");
        match self.shape {
            _ if self.json => String::new(),
            Shape::Graphs => format!("graph\tvertices\t{weight}{counts}\n"),
            Shape::Edges => format!("graph\tfrom\tto\t{counts}\n"),
            Shape::Summary => format!("vertices\t{weight}{counts}\tgraphs\n"),
            Shape::Nothing => String::new(),
        }
    }

    /// The row of a graph, or its row for each weight.
    pub fn put_graph(&self, text: &mut Vec<u8>, number: u64, vertices: u64, tally: &Tally) {
        if self.weighing == Some(Weighing::Each) {
            for (weight, count) in tally.by_weight() {
                self.put_row(text, [number, vertices], Some(weight), [count]);
            }
        } else {
            self.put_row(text, [number, vertices], best_weight(tally), self.columns(tally));
        }
    }

    /// The rows of a graph's edges, from the counts of each kind.
    pub fn put_edges(&self, text: &mut Vec<u8>, entry: &Entry, counts: &[EdgeCounts]) {
        let (graph, names) = (&entry.graph, Names::new(entry, self.json));
        if self.json {
            self.put_start(text, [entry.number, graph.vertex_count() as u64]);
            self.put_counts(text, counts.iter().map(|kind| &kind.total));
            put!(text, r#","per_edge":["#);
        }
        put_each(text, graph.edges(), if self.json { b"," } else { b"" }, |text, edge| {
            if self.json {
                put!(text, r#"{{"edge":["#)
            } else {
                put!(text, "{}\t", entry.number)
            }
            names.put_ends(text, graph.ends(edge), if self.json { b',' } else { b'\t' });
            text.extend(self.json.then_some(b']'));
            self.put_counts(text, counts.iter().map(|kind| &kind.edges[edge]));
            text.push(if self.json { b'}' } else { b'\n' });
        });
        text.extend_from_slice(if self.json { b"]}\n" } else { b"" });
    }

    /// The rows of a summary, in ascending order of their columns. No weight comes after any.
    pub fn summary(&self, summary: &Summary) -> Vec<u8> {
        let all = Vec::from_iter(summary.rows());
        let mut rows = Vec::from_iter(all.iter().map(|row| {
            let (weight, counts) = (best_weight(&row.tally), self.columns(&row.tally));
            (row.vertices, weight.is_none(), weight, Vec::from_iter(counts), row.graphs)
        }));
        rows.sort();
        let mut text = Vec::new();
        for (vertices, _, weight, counts, graphs) in rows {
            put!(&mut text, "{}{vertices}", if self.json { r#"{"vertices":"# } else { "" });
            self.put_weight(&mut text, weight);
            self.put_counts(&mut text, counts);
            if self.json {
                put!(&mut text, ",\"graphs\":{graphs}}}\n")
            } else {
                put!(&mut text, "\t{graphs}\n")
            }
        }
        text
    }

    fn columns<'t>(&self, tally: &'t Tally) -> impl Iterator<Item = &'t Count> {
        self.kinds.iter().filter_map(|&kind| tally.get(kind))
    }

    fn put_row<'c>(
        &self,
        text: &mut Vec<u8>,
        start: [u64; 2],
        weight: Option<Weight>,
        counts: impl IntoIterator<Item = &'c Count>,
    ) {
        self.put_start(text, start);
        self.put_weight(text, weight);
        self.put_counts(text, counts);
        text.extend_from_slice(if self.json { b"}\n" } else { b"\n" });
    }

    fn put_start(&self, text: &mut Vec<u8>, [number, vertices]: [u64; 2]) {
        text.extend_from_slice(if self.json { br#"{"graph":"# } else { b"" });
        put_number(text, number);
        text.extend_from_slice(if self.json { br#","vertices":"# } else { b"\t" });
        put_number(text, vertices);
    }

    fn put_weight(&self, text: &mut Vec<u8>, weight: Option<Weight>) {
        match (weight, self.json) {
            _ if self.weighing.is_none() => {}
            (Some(weight), true) => put!(text, r#","weight":"{weight}""#),
            (Some(weight), false) => put!(text, "\t{weight}"),
            (None, true) => put!(text, r#","weight":null"#),
            (None, false) => put!(text, "\tnone"),
        }
    }

    fn put_counts<'c>(&self, text: &mut Vec<u8>, counts: impl IntoIterator<Item = &'c Count>) {
        for (kind, count) in self.kinds.iter().zip(counts) {
            if self.json { put!(text, r#","{kind}":"{count}""#) } else { put!(text, "\t{count}") }
        }
    }
}

/// The one weight of a tally under `--min` or `--max`, if there is a solution.
fn best_weight(tally: &Tally) -> Option<Weight> {
    tally.by_weight().next().map(|(weight, _)| weight)
}
