//! `tait count`: for each graph, for each edge, or as a summary.

use tait_core::{Count, Kind, Tally};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error, Summary};

use crate::args::{self, Constraints};
use crate::identity::Identity;
use crate::names::{Names, join, put, put_each, put_number};
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};

pub fn run(args: &args::Count, session: &Session) -> Result<Status, Failure> {
    let args::Count { query, long_run, .. } = args;
    let kinds = query.constraints.kinds(&args.what, args.per_edge)?;
    let has_output = session.output_file().is_some();
    let (mut shape, mut single_graph) = (Shape::Graphs, None);
    if args.per_edge {
        if kinds.contains(&Kind::Colorings) {
            return refuse(
                "--per-edge counts cycles, matchings or paths; every coloring uses every edge",
            );
        }
        long_run.forbid_division("count --per-edge")?;
        long_run.require_output(has_output, "count --per-edge")?;
        shape = Shape::Edges;
    } else if args.summary {
        long_run.forbid_division("count --summary")?;
        shape = Shape::Summary;
    } else if long_run.divides_work() {
        if long_run.checkpoint.is_none() || has_output {
            return refuse(
                "count --shard prints nothing, so it takes no -o, \
                 and needs --checkpoint FILE for `tait merge`",
            );
        }
        (shape, single_graph) = (
            Shape::Nothing,
            Some("--shard divides one graph's work; add --shard-by graph to divide a stream"),
        );
    } else if long_run.shard.is_some() {
        long_run.require_output(has_output, "count --shard-by graph")?;
    } else if long_run.checkpoint.is_some() && !has_output {
        single_graph =
            Some("the count of several graphs with --checkpoint needs -o FILE, or --summary");
    }
    let table = Table { kinds: &kinds, shape, json: query.json };
    let is_streamed = single_graph.is_none() && shape != Shape::Summary;
    let identity = Identity::Count { args, kinds: &kinds, is_streamed };
    let mut stream_job = StreamJob {
        single_graph,
        ..StreamJob::new(&query.input, &query.method, long_run, identity)
    };
    if args.summary {
        stream_job.job = stream_job.job.summary(&kinds);
    } else if single_graph.is_some() {
        stream_job.job = stream_job.job.count_of_one_graph(&kinds);
    }
    let command = Counting { table, constraints: &query.constraints };
    session.stream(
        stream_job,
        table.header(),
        &command,
        |report| Ok(table.summary(&report.summary)),
    )
}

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
    pub shape: Shape,
    pub json: bool,
}

impl Table<'_> {
    pub fn header(&self) -> String {
        let counts = join(self.kinds, "\t");
        match self.shape {
            _ if self.json => String::new(),
            Shape::Graphs => format!("graph\tvertices\t{counts}\n"),
            Shape::Edges => format!("graph\tfrom\tto\t{counts}\n"),
            Shape::Summary => format!("vertices\t{counts}\tgraphs\n"),
            Shape::Nothing => String::new(),
        }
    }

    pub fn put_row(&self, text: &mut Vec<u8>, number: u64, vertices: u64, tally: &Tally) {
        self.put_start(text, number, vertices, self.columns(tally));
        text.extend_from_slice(if self.json { b"}\n" } else { b"\n" });
    }

    /// The rows of a summary, in ascending order of their columns.
    pub fn summary(&self, summary: &Summary) -> Vec<u8> {
        let all = Vec::from_iter(summary.rows());
        let mut rows = Vec::from_iter(
            all.iter()
                .map(|row| (row.vertices, Vec::from_iter(self.columns(&row.tally)), row.graphs)),
        );
        rows.sort();
        let mut text = Vec::new();
        for (vertices, counts, graphs) in rows {
            put!(&mut text, "{}{vertices}", if self.json { r#"{"vertices":"# } else { "" });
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

    fn put_start<'c>(
        &self,
        text: &mut Vec<u8>,
        number: u64,
        vertices: u64,
        counts: impl IntoIterator<Item = &'c Count>,
    ) {
        text.extend_from_slice(if self.json { br#"{"graph":"# } else { b"" });
        put_number(text, number);
        text.extend_from_slice(if self.json { br#","vertices":"# } else { b"\t" });
        put_number(text, vertices);
        self.put_counts(text, counts);
    }

    fn put_counts<'c>(&self, text: &mut Vec<u8>, counts: impl IntoIterator<Item = &'c Count>) {
        for (kind, count) in self.kinds.iter().zip(counts) {
            if self.json { put!(text, r#","{kind}":"{count}""#) } else { put!(text, "\t{count}") }
        }
    }
}

struct Counting<'a> {
    table: Table<'a>,
    constraints: &'a Constraints,
}

impl Command for Counting<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        if self.table.shape == Shape::Edges {
            return self.answer_by_edge(entry, backend);
        }
        let tally =
            backend.count(&entry.graph, &self.constraints.question(entry, self.table.kinds)?)?;
        let vertices = entry.graph.vertex_count() as u64;
        match self.table.shape {
            Shape::Graphs => self.table.put_row(backend.text(), entry.number, vertices, &tally),
            Shape::Summary => backend.add_to_summary(tally),
            Shape::Edges | Shape::Nothing => {}
        }
        Ok(())
    }
}

impl Counting<'_> {
    fn answer_by_edge(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let (table, graph) = (&self.table, &entry.graph);
        let count = |&kind: &Kind| {
            backend.count_by_edge(graph, &self.constraints.question(entry, &[kind])?)
        };
        let counts = table.kinds.iter().map(count).collect::<Result<Vec<_>, _>>()?;
        let (names, text) = (Names::new(entry, table.json), backend.text());
        if table.json {
            table.put_start(
                text,
                entry.number,
                graph.vertex_count() as u64,
                counts.iter().map(|kind| &kind.total),
            );
            put!(text, r#","per_edge":["#);
        }
        put_each(text, graph.edges(), if table.json { b"," } else { b"" }, |text, edge| {
            if table.json {
                put!(text, r#"{{"edge":["#)
            } else {
                put!(text, "{}\t", entry.number)
            }
            names.put_ends(text, graph.ends(edge), if table.json { b',' } else { b'\t' });
            text.extend(table.json.then_some(b']'));
            table.put_counts(text, counts.iter().map(|kind| &kind.edges[edge]));
            text.push(if table.json { b'}' } else { b'\n' });
        });
        text.extend_from_slice(if table.json { b"]}\n" } else { b"" });
        Ok(())
    }
}
