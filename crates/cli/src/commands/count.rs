//! `tait count`: for each graph, for each edge, or as a summary.

mod table;

use tait_core::Kind;
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use super::Scope;
use crate::args::{self, Weighing};
use crate::identity::Identity;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};
pub use table::{Shape, Table};

pub fn run(args: &args::Count, session: &Session) -> Result<Status, Failure> {
    let args::Count { query, long_run, .. } = args;
    let weighing = args.by_weight.then_some(Weighing::Each).or(query.weights.weighing());
    let scope = &query.scope()?.weighed(weighing);
    let kinds = scope.kinds(&args.what, args.per_edge)?;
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
        if args.by_weight {
            return refuse(
                "--summary goes with --min or --max, and not with --by-weight, which gives a graph several rows",
            );
        }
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
    let table = Table { kinds: &kinds, weighing, shape, json: query.json };
    let is_streamed = single_graph.is_none() && shape != Shape::Summary;
    let identity = Identity::Count { args, scope, kinds: &kinds, is_streamed };
    let mut stream_job = StreamJob {
        single_graph,
        ..StreamJob::new(&query.input, &query.method, long_run, identity)
    };
    if args.summary {
        stream_job.job = stream_job.job.summary(&kinds);
    } else if single_graph.is_some() {
        stream_job.job = stream_job.job.count_of_one_graph(&kinds);
    }
    let command = Counting { table, scope };
    session.stream(
        stream_job,
        table.header(),
        &command,
        |report| Ok(table.summary(&report.summary)),
    )
}

struct Counting<'a> {
    table: Table<'a>,
    scope: &'a Scope<'a>,
}

impl Command for Counting<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let (Self { table, scope }, graph) = (self, &entry.graph);
        if table.shape == Shape::Edges {
            let count = |&kind: &Kind| backend.count_by_edge(graph, &scope.question(entry, kind)?);
            let counts = table.kinds.iter().map(count).collect::<Result<Vec<_>, _>>()?;
            table.put_edges(backend.text(), entry, &counts);
            return Ok(());
        }
        let (first, second) = scope.questions(entry, table.kinds)?;
        let mut tally = backend.count(graph, &first)?;
        if let Some(second) = second {
            tally += &backend.count(graph, &second)?;
        }
        let vertices = graph.vertex_count() as u64;
        match table.shape {
            Shape::Graphs => table.put_graph(backend.text(), entry.number, vertices, &tally),
            Shape::Summary => backend.add_to_summary(tally),
            Shape::Edges | Shape::Nothing => {}
        }
        Ok(())
    }
}
